//! How a map is drawn in a game: parts that have no picture get the colour of their role.

use crate::game::{Game, MapPart, Role, Roles};
use crate::level::Cell;
use crate::map::{
    Colour, Layer, LayerContent, LayerVisibility, Map, MapPiece, PieceContent, RenderStyle,
};

/// Shows whatever has no picture in the colour of its role in a game.
pub(crate) struct GameStyle<'a> {
    pub game: &'a Game,
    pub left_out: &'a HiddenParts,
}

/// The parts of a map that are not to be drawn.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct HiddenParts {
    pub layers: LayerVisibility,
    /// The cells whose figures have gone, such as the coins that a player has collected, or whose
    /// moving things have set off.
    pub figures: Vec<Cell>,
}

impl GameStyle<'_> {
    fn role(&self, map: &Map, piece: &MapPiece<'_>) -> Role {
        let part = match piece.subject {
            PieceContent::Tile(tile) => MapPart::Tile(tile),
            PieceContent::Value(value, _) => MapPart::Value(value),
            PieceContent::Object(object) => MapPart::Object(object),
            PieceContent::Scenery => return Role::Open,
        };
        let role =
            self.game.reading().and_then(|reading| reading.given_role(map, piece.layer, part));
        role.unwrap_or(Role::Open)
    }
}

impl RenderStyle for GameStyle<'_> {
    fn visibility(&self) -> LayerVisibility {
        self.left_out.layers.clone()
    }

    fn shows(&self, map: &Map, piece: &MapPiece<'_>) -> bool {
        let figures = &self.left_out.figures;
        let cell = || match piece.subject {
            PieceContent::Object(object) => map.cell_at(object.feet(map)),
            _ => map.cell_at(piece.rect.middle()),
        };
        figures.is_empty()
            || !figures.contains(&cell())
            || !(Roles::FIGURES | Roles::MOVING).contains(self.role(map, piece))
    }

    fn background(&self) -> Colour {
        self.game.art().background()
    }

    fn stand_in(&self, map: &Map, piece: &MapPiece<'_>) -> Option<Colour> {
        Some(match (piece.subject, self.role(map, piece)) {
            (PieceContent::Value(_, Some(colour)), _) => colour,
            // Scenery may cover the whole map, and must not hide the rest.
            (_, Role::Open) => Colour([0x88, 0x91, 0xa5, 0x30]),
            (_, role) => role.colour(),
        })
    }

    /// Most objects that are terrain are only the collision of something that tiles show.
    fn mark(&self, map: &Map, piece: &MapPiece<'_>) -> Option<Colour> {
        let (role, middle) = (self.role(map, piece), map.cell_at(piece.rect.middle()));
        let may_show_it = |layer: &Layer| {
            layer.tile_grids().iter().any(|grid| grid.get(middle) != Some(None))
                || matches!(layer.content, LayerContent::Image { .. })
                || !layer.auto_tiles.is_empty()
        };
        let is_shown = || map.layers.iter().filter(|layer| layer.is_visible).any(may_show_it);
        let is_terrain = role != Role::Open && !Roles::MOVING.contains(role);
        let needs_mark = Roles::FIGURES.contains(role) || is_terrain && !is_shown();
        needs_mark.then(|| role.colour())
    }
}
