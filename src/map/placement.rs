//! Pictures that lie apart from what collides, as Godot's sprites and tiles may.

use serde::{Deserialize, Serialize};

use super::{AuthoringTool, Flips, Map, Object, Point, Rect, TileRef};

/// Where a picture is drawn, and how it is mirrored. It has no bearing on collision.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PicturePlacement {
    pub rect: Rect,
    #[serde(default, skip_serializing_if = "Flips::is_none")]
    pub flips: Flips,
}

impl PicturePlacement {
    /// Where an object that has this placement is drawn.
    pub(super) fn in_map(self, object: &Object) -> Rect {
        let Rect { left, top, .. } = object.rect;
        Rect { left: left + self.rect.left, top: top + self.rect.top, ..self.rect }
    }

    /// The same picture, mirrored about the point that it is measured from.
    fn flipped(self, by: Flips) -> Self {
        let (mut rect, mut own) = (self.rect, self.flips);
        if by.diagonal {
            rect = Rect { left: rect.top, top: rect.left, width: rect.height, height: rect.width };
            own = Flips { horizontal: own.vertical, vertical: own.horizontal, ..own };
        }
        let left = if by.horizontal { -rect.right() } else { rect.left };
        let top = if by.vertical { -rect.bottom() } else { rect.top };
        let flips = Flips {
            horizontal: own.horizontal ^ by.horizontal,
            vertical: own.vertical ^ by.vertical,
            diagonal: own.diagonal ^ by.diagonal,
        };
        Self { rect: Rect { left, top, ..rect }, flips }
    }
}

impl Object {
    /// The box around it and its picture.
    pub(super) fn drawn_bounds(&self) -> Rect {
        let Some(placement) = self.placement else { return self.bounds() };
        Rect::around([self.bounds().corners(), placement.in_map(self).corners()].as_flattened())
    }
}

impl Map {
    /// How a tile is drawn, given the rectangle that its tileset and its layer put it in.
    pub(super) fn placement_of_tile(&self, tile: TileRef, place: Rect) -> PicturePlacement {
        let own = (self.tool == AuthoringTool::Godot).then(|| self.tile_info(tile)?.placement);
        let Some(own) = own.flatten() else {
            return PicturePlacement { rect: place, flips: tile.flips };
        };
        let (PicturePlacement { rect, flips }, Point { x, y }) =
            (own.flipped(tile.flips), place.middle());
        let rect = Rect {
            left: x + rect.left * place.width,
            top: y + rect.top * place.height,
            width: rect.width * place.width,
            height: rect.height * place.height,
        };
        PicturePlacement { rect, flips }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cells_flips_come_after_the_pictures_own() {
        let rect = Rect { left: 1.0, top: 2.0, width: 3.0, height: 4.0 };
        let own = PicturePlacement { rect, flips: Flips { horizontal: true, ..Flips::default() } };
        let turned = own.flipped(Flips { diagonal: true, horizontal: true, vertical: false });
        assert_eq!(turned.rect, Rect { left: -6.0, top: 1.0, width: 4.0, height: 3.0 });
        assert_eq!(turned.flips, Flips { horizontal: true, vertical: true, diagonal: true });
    }
}
