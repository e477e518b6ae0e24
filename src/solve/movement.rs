//! The solver for each way of moving.

mod digging;
mod frontier;
mod jumping;
mod top_down;
mod vgdl;

pub(crate) use self::digging::Digs;
pub(crate) use self::frontier::Frontier;
pub(super) use self::vgdl::check_vgdl;
