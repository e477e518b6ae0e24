//! The tiles of a draft: listing them, giving them symbols and suggesting their roles.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{GameDraft, sprites};
use crate::formats::Format;
use crate::formats::codecs::common::parsed::TileKind;
use crate::formats::codecs::text::PATH_SYMBOL;
use crate::formats::one_layer::{GOAL_MARKER, START_MARKER};
use crate::formats::storage::examples::capitalised;
use crate::game::{Game, Role, Roles, TileOrigin};
use crate::infer::{Viewpoint, hints};
use crate::map::{Colour, Picture};

/// The symbols that text levels commonly use for each role. They suggest a role for a symbol, and a
/// symbol for a role.
const USUAL_SYMBOLS: [(Role, &str); 13] = [
    (Role::Open, ".- "),
    (Role::Solid, "#X"),
    (Role::Diggable, "%"),
    (Role::OneWay, "="),
    (Role::Ladder, "H"),
    (Role::Rope, "~"),
    (Role::Deadly, "^"),
    (Role::Item, "*"),
    (Role::Bonus, "o"),
    (Role::Food, "&"),
    (Role::Enemy, "E"),
    (Role::Start, "@{"),
    (Role::Goal, "}"),
];

pub(super) fn usual_role_symbol(role: Role) -> Option<char> {
    USUAL_SYMBOLS.iter().find(|(own, _)| *own == role)?.1.chars().next()
}

pub(super) fn is_usual_symbol(symbol: char) -> bool {
    USUAL_SYMBOLS.iter().any(|(_, own)| own.contains(symbol))
}

/// A kind of tile or object in the examples.
#[derive(Clone, Debug)]
pub(crate) struct DraftTile {
    /// What to call it.
    pub name: String,
    /// How text files spell it.
    pub symbol: char,
    /// What it does. An object that has no role is no part of the game.
    pub role: Option<Role>,
    /// Whether the designer gave it that role.
    pub is_chosen: bool,
    /// How often the examples use it.
    pub count: usize,
    /// What it is in the examples' files.
    pub origin: TileOrigin,
    pub(super) hints: Vec<String>,
    pub(super) art: Option<Arc<Picture>>,
    pub(super) colour: Option<Colour>,
}

impl DraftTile {
    /// Whether it is a Tiled object or an LDtk entity.
    pub fn is_object(&self) -> bool {
        self.origin.is_object()
    }

    /// Its own art, if that could be read.
    pub fn art(&self) -> Option<&Picture> {
        self.art.as_deref()
    }

    /// A tile that no example uses.
    pub(super) fn unused(name: &str, symbol: char, role: Role, origin: TileOrigin) -> Self {
        let (name, role, hints) = (name.to_owned(), Some(role), Vec::new());
        Self {
            name,
            symbol,
            role,
            is_chosen: true,
            count: 0,
            origin,
            hints,
            art: None,
            colour: None,
        }
    }
}

impl GameDraft {
    /// The places in [`GameDraft::tiles`] of those with this symbol, or else with this name.
    pub fn tiles_named(&self, name: &str) -> Vec<usize> {
        let find = |test: &dyn Fn(&DraftTile) -> bool| -> Vec<_> {
            (0..self.tiles.len()).filter(|&at| test(&self.tiles[at])).collect()
        };
        let spelled = find(&|tile| name.parse() == Ok(tile.symbol));
        if spelled.is_empty() {
            find(&|tile| tile.name.eq_ignore_ascii_case(name))
        } else {
            spelled
        }
    }

    /// Lists what the examples use, keeping what is `known` of some tiles already.
    pub(super) fn gather_tiles(&mut self, known: Vec<DraftTile>) {
        let mut tiles: BTreeMap<_, _> = known
            .into_iter()
            .map(|tile| (tile.origin.clone(), DraftTile { count: 0, ..tile }))
            .collect();
        let mut fresh = BTreeSet::new();
        for (tile_kind, count) in self.counted_tile_kinds() {
            let tile = tiles.entry(tile_kind.origin.clone()).or_insert_with(|| {
                fresh.insert(tile_kind.origin.clone());
                self.tile_of(tile_kind)
            });
            tile.count += count;
        }
        self.tiles = tiles.into_values().collect();
        self.tiles.sort_by_key(|tile| (tile.is_object(), Reverse(tile.count)));
        self.suggest_roles();
        self.assign_symbols(|tile| fresh.contains(&tile.origin));
    }

    /// Each kind of tile that a level uses and how often, level by level.
    fn counted_tile_kinds(&self) -> Vec<(&TileKind, usize)> {
        let mut counted = Vec::new();
        for found in self.example_files.examples(self.layer()) {
            let mut counts = BTreeMap::new();
            let objects = found.map.objects.iter().map(|object| &object.tile_kind);
            for &id in found.layer().cells.values().iter().chain(objects) {
                *counts.entry(id).or_insert(0) += 1;
            }
            let tile_kinds = counts.into_iter().map(|(id, count)| (&found.kinds[id], count));
            // In a text level, the only empty cells are those of a marked path. They are no tile of
            // their own.
            counted.extend(tile_kinds.filter(|(own, _)| {
                found.format != Format::Text || own.origin != TileOrigin::Empty
            }));
        }
        counted
    }

    fn tile_of(&self, tile_kind: &TileKind) -> DraftTile {
        let name = match &tile_kind.origin {
            _ if !tile_kind.name.is_empty() => capitalised(&tile_kind.name),
            TileOrigin::Empty => "Empty".to_owned(),
            TileOrigin::Symbol(symbol) => format!("Tile {symbol}"),
            TileOrigin::Number(number) => format!("Tile {number}"),
            other => capitalised(&other.to_string()),
        };
        let cut = |art| {
            sprites::cut(
                art,
                &self.example_files.images,
                self.tile_size(),
                tile_kind.origin.is_object(),
            )
        };
        DraftTile {
            is_chosen: false,
            hints: tile_kind.hints.clone(),
            art: tile_kind.art.as_ref().and_then(cut).map(Arc::new),
            colour: tile_kind.colour,
            ..DraftTile::unused(&name, PATH_SYMBOL, Role::Open, tile_kind.origin.clone())
        }
    }

    /// The side of the game's sprites.
    pub(super) fn tile_size(&self) -> u32 {
        let frame =
            self.example_files.examples(self.layer()).next().map(|found| found.layer().frame);
        let of_maps =
            self.maps().first().map(|it| it.cell_size.width.max(it.cell_size.height) as u32);
        let of_tiles = frame.map(|frame| frame.cell_width.max(frame.cell_height) as u32);
        of_maps.or(of_tiles).unwrap_or(16).clamp(8, 128)
    }

    /// Gives a symbol to each tile that needs one. Those of text levels keep their own.
    fn assign_symbols(&mut self, needs_symbol: impl Fn(&DraftTile) -> bool) {
        let kept = |tile: &DraftTile| {
            if needs_symbol(tile) { tile.origin.symbol() } else { Some(tile.symbol) }
        };
        let mut symbols = SymbolAllocator::besides(self.tiles.iter().filter_map(kept));
        for tile in &mut self.tiles {
            tile.symbol =
                kept(tile).unwrap_or_else(|| symbols.claim(tile.role.unwrap_or(Role::Open)));
        }
    }

    pub(super) fn suggest_roles(&mut self) {
        let view = self.view();
        let hinted: Vec<_> = self.tiles.iter().map(|tile| hints::role(&tile.hints, view)).collect();
        let ground = || self.tiles.iter().zip(&hinted).filter(|(tile, _)| !tile.is_object());
        let has_floors = ground().any(|(_, role)| *role == Some(Role::Open));
        let has_empty = ground().any(|(tile, _)| tile.origin == TileOrigin::Empty);
        // A designer who gave some tiles collision shapes meant the rest to have none.
        let marks_solids =
            ground().any(|(tile, _)| tile.hints.iter().any(|hint| hint == hints::COLLISION));
        let is_scenery = marks_solids || (view == Viewpoint::Above && !has_empty);
        let cells: usize = self.tiles.iter().map(|tile| tile.count).sum();
        let (levels, named) = (self.example_files.examples(self.layer()).count(), hinted.clone());
        // A symbol alone makes no start of what a legend has a start besides, or of what is everywhere.
        let usual = |symbol, count: usize| {
            let &(role, _) = USUAL_SYMBOLS.iter().find(|(_, own)| own.contains(symbol))?;
            let is_plausible = match role {
                Role::Start | Role::Goal => count <= 4 * levels && !named.contains(&Some(role)),
                _ => !Roles::FIGURES.contains(role) || 4 * count <= cells,
            };
            is_plausible.then_some(role)
        };

        for (tile, hinted) in self.tiles.iter_mut().zip(hinted).filter(|(tile, _)| !tile.is_chosen)
        {
            tile.role = match tile.origin {
                TileOrigin::Object(_) => hinted.filter(|&role| role != Role::Open),
                _ if hinted.is_some() => hinted,
                TileOrigin::Empty if view == Viewpoint::Above && has_floors => Some(Role::Solid),
                TileOrigin::Empty | TileOrigin::Number(-1 | 0) => Some(Role::Open),
                TileOrigin::Symbol(symbol) => usual(symbol, tile.count).or(Some(Role::Solid)),
                TileOrigin::Tiled(_) | TileOrigin::Ldtk(_) if is_scenery => Some(Role::Open),
                _ => Some(Role::Solid),
            };
        }
        // A game needs an open tile, and the commonest is the likeliest.
        if !self.tiles.iter().any(|tile| tile.role == Some(Role::Open)) {
            self.tiles
                .iter_mut()
                .take(1)
                .filter(|tile| !tile.is_chosen)
                .for_each(|tile| tile.role = Some(Role::Open));
        }
    }

    /// Takes over a saved game's symbols, names and roles. Its levels must stay valid, so tiles
    /// that the examples no longer have are kept.
    pub(super) fn keep_saved_tiles(&mut self, game: &Game) {
        let mut fresh = std::mem::take(&mut self.tiles);
        for tile in game.tiles() {
            let symbol = game.symbol(tile);
            let origin = game.origin(tile).cloned().unwrap_or(TileOrigin::Symbol(symbol));
            let saved = DraftTile::unused(game.tile_name(tile), symbol, game.role(tile), origin);
            let drawn = game.art().icon(tile).map(|sprite| Arc::new(game.art().cut(sprite)));
            let position = fresh.iter().position(|own| {
                own.origin == saved.origin || own.origin == TileOrigin::Symbol(symbol)
            });
            self.tiles.push(match position.map(|position| fresh.remove(position)) {
                Some(DraftTile { count, hints, art, colour, origin, .. }) => {
                    let art = if origin == saved.origin { art } else { drawn };
                    DraftTile { count, hints, art, colour, ..saved }
                }
                // A start or a goal that was added to the examples is added again on building, if
                // it is still needed.
                None if [START_MARKER, GOAL_MARKER]
                    .map(|kind| TileOrigin::Object(kind.into()))
                    .contains(&saved.origin) =>
                {
                    continue;
                }
                None => DraftTile { art: drawn, ..saved },
            });
        }
        let is_new: BTreeSet<_> = fresh.iter().map(|tile| tile.origin.clone()).collect();
        let leave_out = |tile: DraftTile| match tile.is_object() {
            true => DraftTile { role: None, is_chosen: true, ..tile },
            false => tile,
        };
        self.tiles.extend(fresh.into_iter().map(leave_out));
        self.tiles.sort_by_key(DraftTile::is_object);
        self.suggest_roles();
        self.assign_symbols(|tile| is_new.contains(&tile.origin));
    }
}

/// Gives out symbols that no tile has.
pub(super) struct SymbolAllocator {
    taken: BTreeSet<char>,
    spare: Box<dyn Iterator<Item = char>>,
}

impl SymbolAllocator {
    pub fn besides(taken: impl Iterator<Item = char>) -> Self {
        let alphabets = ['a'..='z', 'A'..='Z', '0'..='9', 'À'..='ɏ', 'А'..='я', '一'..=char::MAX];
        let spare = alphabets.into_iter().flatten().filter(|letter| letter.is_alphanumeric());
        Self { taken: taken.chain([PATH_SYMBOL, ' ']).collect(), spare: Box::new(spare) }
    }

    pub fn claim(&mut self, role: Role) -> char {
        let usual =
            USUAL_SYMBOLS.iter().filter(|(own, _)| *own == role).flat_map(|(_, own)| own.chars());
        usual.chain(&mut self.spare).find(|&symbol| self.taken.insert(symbol)).unwrap_or(char::MAX)
    }
}
