//! Carrying out commands: from keys and widgets to the editor. It knows no panel.
//!
//! Keys and widgets only queue commands, and [`run_queued`] runs them.

mod analysis;
mod enabled;
mod keys;
mod network;
mod run;
mod sections;
mod segments;
pub mod widgets;

pub use self::keys::read_keys;
pub use self::run::run_queued;
