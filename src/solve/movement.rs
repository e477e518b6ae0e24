//! The solver for each way of moving.

mod digging;
mod frontier;
mod jumping;
mod top_down;
mod vgdl;

pub(crate) use self::digging::NearbyHoles;
pub(crate) use self::frontier::SegmentFrontier;
pub(super) use self::vgdl::check_vgdl;
