//! What the formats of levels share: their interface, and the values that go in and out.

pub(crate) mod codec;
pub mod export;
pub(crate) mod images;
pub(crate) mod limits;
pub(crate) mod maps;
pub(crate) mod parsed;
pub(crate) mod reader;
pub(crate) mod successors;
