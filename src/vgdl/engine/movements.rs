//! Where the sprites went during a tick, for drawing them on their way.

use super::sprite::PixelPosition;
use super::{Simulator, WorldState};
use crate::vgdl::{SpriteDirection, SpriteKind};

/// One sprite's move. Positions are in cells, and may lie between them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SpriteMovement {
    pub from: [f32; 2],
    pub to: [f32; 2],
    pub orientation: SpriteDirection,
}

impl Simulator {
    /// How each sprite of a kind moved from one world to the next, static sprites first.
    pub fn movements(
        &self,
        before: &WorldState,
        after: &WorldState,
        kind: SpriteKind,
    ) -> impl Iterator<Item = SpriteMovement> {
        let static_sprites =
            self.sprites(after, kind.into()).take(after.static_counts[kind.index()] as usize);
        let static_sprites = static_sprites.map(|(_, at)| (at, at, SpriteDirection::NONE));
        let dynamic = after.dynamic[after.range(kind)].iter().map(move |own| {
            let mut earlier = before.dynamic[before.range(kind)].iter();
            let from = earlier.find(|it| it.serial == own.serial).map_or(own.was, |it| it.at);
            // A leap through a portal or round the edge is not shown as a slide.
            let is_leap = from.distance(own.at) > 2 * self.cell_size;
            (if is_leap { own.at } else { from }, own.at, own.orientation)
        });
        let in_cells =
            |at: PixelPosition| [at.x, at.y].map(|pixels| pixels as f32 / self.cell_size as f32);
        static_sprites.chain(dynamic).map(move |(from, to, orientation)| SpriteMovement {
            from: in_cells(from),
            to: in_cells(to),
            orientation,
        })
    }
}
