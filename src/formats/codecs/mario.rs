//! The text levels of the Mario AI Framework.
//!
//! Its legend is a superset of the Video Game Level Corpus's for Super Mario Bros. A game that
//! shares a symbol, and its role, keeps it. Every other tile is translated by role.

use std::collections::BTreeSet;

use super::common::codec::{Codec, InputFile, WriteRequest};
use super::common::export::ExportPlan;
use super::common::parsed::{ParsedFile, try_map};
use super::text;
use crate::formats::{Error, Fault, Format};
use crate::game::{Game, Movement, Role, TileOrigin};
use crate::level::{Cell, Grid, Markers, Region, Size, Tile};

/// The height of the framework's own levels.
const HEIGHT: i32 = 16;
const START: char = 'M';
const EXIT: char = 'F';

/// Groups of symbols, their role, and the nearest symbol in the corpus's legend. The first symbol
/// of the first group of a role is what that role is written as.
const LEGEND: [(&str, Role, char); 11] = [
    ("-|MF12", Role::Open, '-'),
    ("X#D", Role::Solid, 'X'),
    ("SCUL", Role::Solid, 'S'),
    ("?@", Role::Solid, '?'),
    ("Q!", Role::Solid, 'Q'),
    ("tT", Role::Solid, 'X'),
    ("<>[]", Role::Solid, 'X'),
    ("*Bb", Role::Solid, 'X'),
    ("%", Role::OneWay, 'X'),
    ("o", Role::Bonus, 'o'),
    ("EgkryGKRY", Role::Enemy, 'E'),
];

pub(crate) struct MarioCodec;

impl Codec for MarioCodec {
    fn title(&self) -> &'static str {
        "Mario AI Framework"
    }

    fn extension(&self) -> &'static str {
        "txt"
    }

    fn name(&self) -> &'static str {
        "mario"
    }

    /// These files look like any text level. One is recognised if all its symbols are the
    /// framework's, and too many are unknown to the game for a typing mistake: one at the
    /// framework's own height, and else three.
    fn recognises(&self, input: &InputFile<'_>) -> bool {
        let has_mario_legend = |game: &&Game| {
            matches!(game.movement(), Movement::Jumping { .. })
                && "-X".chars().all(|c| matching_tile(game, c).is_some())
        };
        let Some(game) = input.game.filter(has_mario_legend) else { return false };
        let is_foreign = |symbol: &&char| game.tile_with_symbol(**symbol).is_none();
        symbols(&input.text).is_ok_and(|grid| {
            let foreign: BTreeSet<_> = grid.values().iter().filter(is_foreign).collect();
            let enough = if grid.size().height == HEIGHT { 1 } else { 3 };
            foreign.len() >= enough && grid.values().contains(&'X')
        })
    }

    fn read(&self, input: &InputFile<'_>) -> Result<ParsedFile, Error> {
        let symbols = symbols(&input.text).map_err(|fault| input.error(fault))?;
        let cells =
            Grid::from_fn(symbols.size(), |cell| (symbols[cell], resolved_symbol(&symbols, cell)));
        let mut changed = BTreeSet::new();
        let translate = |(written, symbol)| {
            let own = input.game.map_or(Ok(symbol), |game| translate(symbol, game))?;
            changed.extend((own != symbol && ![START, EXIT].contains(&symbol)).then_some(written));
            Ok(own)
        };
        let own = try_map(&cells, translate).map_err(|fault| input.error(fault))?;
        let mut document =
            ParsedFile::of_grid(input.path, Format::Mario, &own, TileOrigin::Symbol)?;
        // If a level has two, the framework takes the last.
        let last = |marker| symbols.cells_where(|symbol| symbol == marker).last();
        document.maps[0].markers = Markers { start: last(START), goal: last(EXIT) };
        if !changed.is_empty() {
            let changed = String::from_iter(changed);
            let note =
                format!("read as a Mario AI Framework level, with the nearest tiles for {changed}");
            document.notes.push(note);
        }
        Ok(document)
    }

    fn write(&self, request: &WriteRequest<'_>, plan: &mut ExportPlan) -> Result<(), Error> {
        let WriteRequest { items, path, .. } = *request;
        let (game, level) = (request.game, items[0].level());
        if !matches!(game.movement(), Movement::Jumping { .. }) {
            return Err(Error::new(
                path,
                "only a jumping game's levels suit the Mario AI Framework",
            ));
        }
        let mut symbols = level.tiles().map(|tile| {
            mario_symbol(tile, game).unwrap_or_else(|| {
                let name = game.tile_name(tile);
                plan.note(format!(
                    "The Mario AI Framework has nothing like \"{name}\", which is left out"
                ));
                '-'
            })
        });
        for (cell, marker) in [(level.markers.start, START), (level.markers.goal, EXIT)] {
            cell.inspect(|&cell| symbols.set(cell, marker));
        }
        let Size { width, height } = symbols.size();
        let sky = (HEIGHT - height).max(0);
        let padded = symbols.crop(Region::new(0, -sky, width, height + sky), '-');
        plan.add(path, text::symbol_rows(&padded).join("\n") + "\n");
        Ok(())
    }
}

/// The role of one of the framework's symbols, and the nearest symbol in the corpus's legend.
fn legend_entry(symbol: char) -> Option<(Role, char)> {
    LEGEND
        .iter()
        .find(|(group, ..)| group.contains(symbol))
        .map(|&(_, role, nearest)| (role, nearest))
}

fn symbols(text: &str) -> Result<Grid<char>, Fault> {
    let unknown = |symbol| format!("{symbol:?} is not a tile of the Mario AI Framework");
    text::symbols(text, |symbol| legend_entry(symbol).is_some(), unknown)
}

/// A cell's symbol. The framework shapes `t`, `T` and `*` by their neighbours, so those become the
/// symbol of the right part of a pipe or a cannon.
fn resolved_symbol(symbols: &Grid<char>, cell: Cell) -> char {
    let is = |cell, group: &str| symbols.get(cell).is_some_and(|symbol| group.contains(symbol));
    let is_pipe = |cell| is(cell, "tT");
    match symbols[cell] {
        '*' if is(cell.above(), "*B") => 'b',
        '*' => 'B',
        't' | 'T' => {
            let before = (1..).take_while(|&dx| is_pipe(cell.offset(-dx, 0))).count();
            match (before % 2 == 0, is_pipe(cell.above())) {
                // There is no symbol for the parts of a pipe that is one cell wide.
                (true, _) if !is_pipe(cell.offset(1, 0)) => 't',
                (true, false) => '<',
                (false, false) => '>',
                (true, true) => '[',
                (false, true) => ']',
            }
        }
        symbol => symbol,
    }
}

/// The game's tile with this symbol, if it means what it does in the framework.
fn matching_tile(game: &Game, symbol: char) -> Option<Tile> {
    let (role, _) = legend_entry(symbol)?;
    game.tile_with_symbol(symbol).filter(|&tile| game.role(tile) == role)
}

/// The symbol of the game's nearest tile.
fn translate(symbol: char, game: &Game) -> Result<char, Fault> {
    let (role, nearest) = legend_entry(symbol).unwrap_or((Role::Open, '-'));
    let fallback = if role == Role::OneWay { Role::Solid } else { Role::Open };
    let tile = (matching_tile(game, symbol).filter(|_| ![START, EXIT].contains(&symbol)))
        .or_else(|| matching_tile(game, nearest).filter(|&tile| game.role(tile) == role))
        .or_else(|| game.tile_with_role(role))
        .or_else(|| game.tile_with_role(fallback).filter(|_| role != Role::Solid));
    let unlike = || Fault::new(format!("{} has no tile like {symbol:?}", game.name()));
    tile.map(|tile| game.symbol(tile)).ok_or_else(unlike)
}

/// The framework's symbol for a tile, if it has anything like it.
fn mario_symbol(tile: Tile, game: &Game) -> Option<char> {
    let role = match game.role(tile) {
        _ if matching_tile(game, game.symbol(tile)).is_some()
            && ![START, EXIT].contains(&game.symbol(tile)) =>
        {
            return Some(game.symbol(tile));
        }
        Role::Start => return Some(START),
        Role::Goal => return Some(EXIT),
        Role::Diggable => return Some('S'),
        Role::Item => Role::Bonus,
        role => role,
    };
    LEGEND.iter().find(|(_, own, _)| *own == role).and_then(|(group, ..)| group.chars().next())
}
