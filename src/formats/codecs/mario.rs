//! The text levels of the Mario AI Framework.
//!
//! Its legend is a superset of the Video Game Level Corpus's for Super Mario Bros. A game that
//! shares a symbol, and its role, keeps it. Every other tile is translated by role.

use std::collections::BTreeSet;

use super::common::codec::{Codec, InputFile, LevelFile, WriteRequest};
use super::common::export::ExportPlan;
use super::common::parsed::{ParsedFile, try_map};
use super::syntax::text_grid::TextGrid;
use super::text;
use crate::budget::{Budget, Monitor};
use crate::formats::{Error, Fault, Format};
use crate::game::{Game, Movement, Role, TileOrigin};
use crate::level::{Cell, Grid, Level, Markers, Region, Size, Tile};
use crate::rules::{Board, GameRules};
use crate::solve;

/// The height of the framework's own levels.
const HEIGHT: i32 = 16;
/// The most states in which to look for the finish. A level of 200 columns takes some 50,000.
const STATES: u64 = 2_000_000;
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
    /// framework's, and those that the game lacks can be no typing mistake: any at the framework's
    /// own height, and else three, or both its markers.
    fn recognises(&self, input: &InputFile<'_>) -> bool {
        let has_mario_legend = |game: &&Game| {
            matches!(game.movement(), Movement::Jumping { .. })
                && "-X".chars().all(|c| matching_tile(game, c).is_some())
        };
        let Some(game) = input.game.filter(has_mario_legend) else { return false };
        let Ok(TextGrid { symbols, .. }) = grid(&input.text) else { return false };
        let used = BTreeSet::from_iter(symbols.values().iter().copied());
        let foreign =
            Vec::from_iter(used.iter().filter(|&&it| game.tile_with_symbol(it).is_none()));
        let has_markers = foreign.contains(&&START) && foreign.contains(&&EXIT);
        match symbols.size().height {
            HEIGHT => !foreign.is_empty(),
            _ => has_markers || (foreign.len() >= 3 && used.contains(&'X')),
        }
    }

    fn read(&self, input: &InputFile<'_>) -> Result<LevelFile, Error> {
        let TextGrid { symbols, mut notes } =
            grid(&input.text).map_err(|fault| input.error(fault))?;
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
        let written = Markers { start: last(START), goal: last(EXIT) };
        document.maps[0].markers = input.game.map_or(written, |game| {
            let mut level =
                Level::new(own.map(|it| game.tile_with_symbol(it).unwrap_or(game.empty_tile())));
            level.markers = written;
            notes.extend(start_in_first_column(&mut level, game));
            notes.extend(finish_in_exit_column(&mut level, game));
            level.markers
        });
        if !changed.is_empty() {
            let changed = String::from_iter(changed);
            let note =
                format!("read as a Mario AI Framework level, with the nearest tiles for {changed}");
            notes.push(note);
        }
        Ok(LevelFile::Grids(ParsedFile { notes, ..document }))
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

fn grid(text: &str) -> Result<TextGrid, Fault> {
    let unknown = |symbol| format!("{symbol:?} is not a tile of the Mario AI Framework");
    TextGrid::parse(text, |symbol| legend_entry(symbol).is_some(), unknown)
}

/// With no start, the framework's player begins in the first column, even if it has no floor. A
/// game's own rule would look further for one. Says so if that makes a difference.
fn start_in_first_column(level: &mut Level, game: &Game) -> Option<String> {
    let (corner, board) = (Cell::new(0, 0), Board::new(game, level));
    let is_elsewhere = level.markers.start.is_none() && board.start().is_none_or(|it| it.x > 0);
    (is_elsewhere && game.role(level.tiles()[corner]) == Role::Open).then(|| {
        level.markers.start = Some(corner);
        format!("with no {START}, the player drops into the first column, which has no floor")
    })
}

/// The framework's player wins anywhere in the exit's column, and a goal is one cell. So if the
/// player cannot get to the exit, the goal goes to the nearest cell that would win, and this says so.
fn finish_in_exit_column(level: &mut Level, game: &Game) -> Option<String> {
    let GameRules::Jumping(rules) = GameRules::of(game.movement()) else { return None };
    let (exit, monitor) = (level.markers.goal?, Monitor::default());
    let budget = &mut Budget::new(STATES, &monitor);
    let reached = solve::reached_cells(&rules, &Board::new(game, level), budget)?;
    let wins = |cell: &Cell| cell.x >= exit.x && cell.y < level.size().height - 1;
    let goal =
        reached.cells_where(|it| it).filter(wins).min_by_key(|it| (it.x, it.distance(exit)))?;
    level.markers.goal = Some(goal);
    (goal != exit)
        .then(|| format!("the column of {EXIT} wins, so the goal is at {goal}, within reach"))
}

/// The framework's symbols and their roles, as a legend.
pub(crate) fn roles() -> impl Iterator<Item = (char, Role)> {
    let groups =
        LEGEND.iter().flat_map(|&(group, role, _)| group.chars().map(move |it| (it, role)));
    groups.map(|(symbol, role)| match symbol {
        START => (symbol, Role::Start),
        EXIT => (symbol, Role::Goal),
        _ => (symbol, role),
    })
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
