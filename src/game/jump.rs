//! Arcs from the two numbers in which designers think of a jump.

use serde::{Deserialize, Serialize};

use super::{ArcStep, JumpArc};

/// How high and how far the player jumps, in cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename = "Jump", deny_unknown_fields)]
pub(crate) struct JumpSize {
    /// The highest wall that the player gets onto.
    pub height: u8,
    /// The widest pit that the player clears. A falling player steers one cell sideways for each
    /// cell down, so it is never less than the height.
    pub distance: u8,
}

impl JumpSize {
    /// The greatest height.
    pub const MAX_HEIGHT: u8 = 12;
    /// The greatest distance.
    pub const MAX_DISTANCE: u8 = 24;

    /// Whether the height and the distance are within their limits.
    pub fn is_possible(self) -> bool {
        (1..=Self::MAX_HEIGHT).contains(&self.height)
            && (self.height..=Self::MAX_DISTANCE).contains(&self.distance)
    }

    /// A standing jump, and a running jump of each height. They end at their tops, from where the
    /// player falls.
    pub fn arcs(self) -> Vec<JumpArc> {
        let height = u32::from(self.height.clamp(1, Self::MAX_HEIGHT));
        let run = u32::from(self.distance.min(Self::MAX_DISTANCE)).saturating_sub(height) + 1;
        let mut arcs = vec![rise(height, 1)];
        for arc in (1..=height).map(|top| rise(top, (run * top).div_ceil(height))) {
            if !arcs.contains(&arc) {
                arcs.push(arc);
            }
        }
        arcs
    }
}

/// The rising half of a parabola.
fn rise(height: u32, run: u32) -> JumpArc {
    let (mut steps, mut forward) = (Vec::new(), 0);
    for risen in 1..=height {
        steps.push(ArcStep::Up);
        // The last step is always forward, so that a ledge as high as the jump can be reached.
        let to_go = (run * run * (height - risen)).div_ceil(height).isqrt();
        let reach = run - if risen < height { to_go.max(1) } else { 0 };
        steps.extend((forward..reach).map(|_| ArcStep::Forward));
        forward = reach;
    }
    JumpArc(steps)
}
