//! The tiles of a game of whole maps: one for each combination of roles that a cell can have, and
//! one for each kind of solid prop.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::sprites;
use super::tiles::{SymbolAllocator, usual_role_symbol};
use crate::game::{CellRoles, Game, MapReading, Role, Roles, Sprite, TileDefinition, TileLook};
use crate::map::{Map, Picture};

/// The symbols of figures on a one-way platform, on a ladder, on a rope and on a spring. They never
/// change, so that a level in text means the same under any reading.
const COMBINED_SYMBOLS: [(Role, &str); 4] = [
    (Role::OneWay, "abcdef"),
    (Role::Ladder, "ghijkl"),
    (Role::Rope, "mnpqrs"),
    (Role::Spring, "tuvwxy"),
];

/// With more kinds of solid prop than this, they are the pieces that the ground is built of.
const MOST_PROPS: usize = 8;

/// The tiles, whose sprites are added to `pictures`. Any symbol of a `saved` game keeps its
/// meaning.
pub(super) fn define(
    reading: &MapReading,
    maps: &[Arc<Map>],
    saved: Option<&Game>,
    pictures: &mut Vec<Picture>,
    side: u32,
) -> Vec<TileDefinition> {
    let kinds = reading.cell_kinds();
    let props = solid_props(reading, maps);
    let old_prop = |kind: &str| {
        saved.and_then(|game| {
            Some(game.symbol(game.tiles().find(|&it| game.object_kind(it) == Some(kind))?))
        })
    };
    let of_props = Vec::from_iter(props.iter().filter_map(|kind| old_prop(kind)));
    let mut old = saved.map(|game| meanings(game, &kinds)).unwrap_or_default();
    old.retain(|(symbol, _)| !of_props.contains(symbol));
    let usual = kinds.iter().filter_map(|&kind| usual_symbol(kind));
    let mut spare = SymbolAllocator::besides(
        old.iter().map(|(symbol, _)| *symbol).chain(usual).chain(of_props),
    );
    let define = |&kind: &CellRoles| {
        let own = old.iter().filter(|(_, meaning)| *meaning == kind).map(|(symbol, _)| *symbol);
        let is_free = |symbol: &char| old.iter().all(|old| old.0 != *symbol || old.1 == kind);
        let symbol = usual_symbol(kind).filter(is_free).or_else(|| own.clone().next());
        let symbol = symbol.unwrap_or_else(|| spare.claim(Role::Open));
        let tile = TileDefinition::of(kind, symbol);
        let sprite = (tile.role != Role::Open).then(|| {
            pictures.push(picture(tile.role, tile.holds, side));
            Sprite(pictures.len() as u16 - 1)
        });
        let other_symbols = own.filter(|&other| other != symbol).collect();
        TileDefinition {
            other_symbols,
            look: sprite.map_or(TileLook::Blank, TileLook::Sprite),
            ..tile
        }
    };
    let mut tiles: Vec<_> = kinds.iter().map(define).collect();
    let look = tiles.iter().find(|tile| tile.role == Role::Solid).map(|tile| tile.look.clone());
    for kind in props {
        let symbol = old_prop(kind).unwrap_or_else(|| spare.claim(Role::Solid));
        let tile = TileDefinition::bare(
            symbol,
            kind.to_owned(),
            Role::Solid,
            look.clone().unwrap_or_default(),
        );
        tiles.push(TileDefinition { object_kind: Some(kind.to_owned()), ..tile });
    }
    tiles
}

/// The kinds of solid object that show a picture, and so are props and not collision shapes.
fn solid_props<'a>(reading: &MapReading, maps: &'a [Arc<Map>]) -> BTreeSet<&'a str> {
    let of_map = |map: &'a Arc<Map>| {
        let props =
            reading.objects_with(map, Role::Solid).filter(|it| it.picture_in(map).is_some());
        props.map(|object| object.kind(map)).filter(|kind| !kind.is_empty())
    };
    let kinds: BTreeSet<_> = maps.iter().flat_map(of_map).collect();
    if kinds.len() <= MOST_PROPS { kinds } else { BTreeSet::new() }
}

/// Every symbol that a saved game reads, with its roles. The symbol of a game that had no reading
/// becomes an open cell if its roles are not among the `kinds`, as happens to a start that was in
/// none of its maps.
fn meanings(game: &Game, kinds: &[CellRoles]) -> Vec<(char, CellRoles)> {
    let mut meanings = Vec::new();
    for (tile, definition) in game.tiles().zip(&game.definition().tiles) {
        let kind = game.cell_roles(tile);
        let kept = if kinds.contains(&kind) { kind } else { CellRoles::OPEN };
        meanings.push((definition.symbol, if game.reading().is_some() { kind } else { kept }));
        meanings.extend(definition.other_symbols.chars().map(|symbol| (symbol, kept)));
    }
    meanings
}

fn usual_symbol(CellRoles { terrain, figure }: CellRoles) -> Option<char> {
    let Some(figure) = figure else {
        return if terrain == Role::Spring { Some('Z') } else { usual_role_symbol(terrain) };
    };
    match COMBINED_SYMBOLS.iter().find(|(holder, _)| *holder == terrain) {
        Some((_, symbols)) => {
            symbols.chars().nth(Roles::FIGURES.iter().position(|it| it == figure)?)
        }
        None if figure == Role::Key => Some('K'),
        None if figure == Role::Door => Some('D'),
        None => usual_role_symbol(figure),
    }
}

fn picture(role: Role, holds: Option<Role>, side: u32) -> Picture {
    let shape = |role| sprites::shape(role, Some(role.colour()), 0, side);
    let (under, over) = (shape(role), holds.map(shape));
    Picture::from_fn(side, side, |x, y| {
        let top = over.as_ref().map(|figure| figure.pixel(x, y)).filter(|colour| colour.0[3] > 0);
        top.unwrap_or(under.pixel(x, y))
    })
}
