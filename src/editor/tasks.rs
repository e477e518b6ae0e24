//! Background tasks.

pub mod checking;
pub mod fix;
pub mod growth;
pub mod images;
pub mod learning;
pub mod map_drawing;
pub mod metrics;
pub mod network;
pub mod patterns;
pub mod sections;
pub mod training;
pub mod variations;
