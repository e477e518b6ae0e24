//! Guessing a jumping player's size and physics. A map holds neither, so they are only what the
//! examples need.

use std::sync::Arc;

use crate::budget::{Budget, Monitor};
use crate::game::{Body, Game, JumpMeasurements, MapPart, MapReading, Physics, PlayerSize, Role};
use crate::level::{Level, Size};
use crate::map::Map;
use crate::rules::Board;
use crate::solve::BodySolver;

/// The heights and distances, in cells, of the jumps that are tried, weakest first. An example that
/// needs more has springs or moving platforms, and new levels must not count on those.
const JUMPS: [(f64, f64); 5] = [(2.5, 3.5), (3.5, 4.5), (4.5, 6.0), (5.5, 7.5), (6.5, 9.0)];
/// The position among them of the jump of a game whose examples give no sign.
const USUAL_JUMP: usize = 2;
/// How long a jump one cell high takes. Under the same gravity, time grows with the root of height.
const SECONDS_FOR_ONE_CELL: f64 = 0.38;
/// The lowest and the highest jump that is fitted, and the shortest and the longest, in half cells.
const FITTED_HEIGHTS: (u32, u32) = (3, 17);
const FITTED_DISTANCES: (u32, u32) = (4, 25);
/// The solver's budget for each try. More finds a win of a few more examples, and slows every guess.
const STATES: u64 = 40_000;

/// The size of the start object, held to what is likely of a collision box. A sprite is usually
/// wider than its box, so the player is never guessed to be a whole cell wide.
pub(crate) fn guess_size(reading: &MapReading, maps: &[Arc<Map>]) -> Option<PlayerSize> {
    let cell = maps.first()?.cell_size;
    let start_of = |map: &Arc<Map>| {
        let is_start = |&(layer, object): &(usize, _)| {
            reading.role_of(map, &map.layers[layer], MapPart::Object(object)) == Role::Start
        };
        map.objects().find(is_start).map(|(_, object)| object.bounds())
    };
    let start = maps.iter().find_map(start_of).unwrap_or_default();
    let rows = (start.height / f64::from(cell.height)).round().clamp(1.0, 3.0) as i32;
    let pixels = Size::new((cell.width * 3 / 4).max(1), (cell.height * (8 * rows - 1) / 8).max(1));
    Some(PlayerSize { pixels, cell })
}

/// A body with a middling jump.
pub(crate) fn usual_body(size: PlayerSize) -> Body {
    body_with(size, USUAL_JUMP)
}

/// The body with the weakest jump that wins every example which the strongest wins. The sizes are
/// tried in order, and the first that wins the most is taken.
pub(crate) fn guess_body(game: &Game, sizes: &[PlayerSize], monitor: &Monitor) -> Option<Body> {
    let examples = examples_of(game);
    let mut best: Option<(usize, Body)> = None;
    for &size in sizes {
        let games = (0..JUMPS.len()).map(|jump| game.with_body(body_with(size, jump)));
        let games: Vec<_> = games.collect();
        let (mut needed, mut wins) = (0, 0);
        for (map, level) in &examples {
            let is_won = |&jump: &usize| can_win(&games[jump], (map, level), monitor);
            let strongest = JUMPS.len() - 1;
            if is_won(&needed) {
                wins += 1;
            } else if needed < strongest && is_won(&strongest) {
                (needed, wins) =
                    ((needed + 1..strongest).find(is_won).unwrap_or(strongest), wins + 1);
            }
        }
        if best.is_none_or(|(most, _)| wins > most) {
            best = Some((wins, body_with(size, if wins == 0 { USUAL_JUMP } else { needed })));
        }
        if wins == examples.len() {
            break;
        }
    }
    best.map(|(_, body)| body)
}

/// The body with the lowest and then the shortest jump that wins the hardest examples which any jump
/// wins. Its size, its gravity and its other moves stay. There is none if no jump wins an example.
pub(crate) fn fit_jump(game: &Game, body: Body, monitor: &Monitor) -> Option<Body> {
    let cell = body.size.cell;
    let with = |half_rows: u32, half_columns: u32| {
        let gravity = f64::from(body.physics.gravity.max(1));
        let height = f64::from(half_rows) / 2.0 * f64::from(cell.height);
        let distance = f64::from(half_columns) / 2.0 * f64::from(cell.width);
        let seconds = (8.0 * height / gravity).sqrt();
        let physics = body.physics.with_jump(JumpMeasurements { height, distance, seconds });
        Body { physics, is_guess: true, ..body }
    };
    // Height and distance first grow together, since a very fast player cannot land on a ledge.
    let distance_for = |rows: u32| (rows * 3 / 2).clamp(FITTED_DISTANCES.0, FITTED_DISTANCES.1);
    let wins = |rows, columns, (map, level): &(&Map, Level)| {
        can_win(&game.with_body(with(rows, columns)), (map, level), monitor)
    };
    let ((lowest, highest), mut examples) = (FITTED_HEIGHTS, examples_of(game));
    let mut rows = lowest;
    examples.retain(|example| {
        let is_won = |rows| wins(rows, distance_for(rows), example);
        if is_won(rows) {
            return true;
        }
        let can_be_won = rows < highest && is_won(highest);
        if can_be_won {
            rows = least(rows + 1, highest, is_won);
        }
        can_be_won
    });
    let wins_all = |rows, columns| examples.iter().all(|example| wins(rows, columns, example));
    let columns = distance_for(rows);
    let rows = least(lowest, rows, |rows| wins_all(rows, columns));
    let columns = least(FITTED_DISTANCES.0, columns, |columns| wins_all(rows, columns));
    (!examples.is_empty()).then(|| with(rows, columns))
}

/// The least number of a range that passes a test which its last, and all above any that does, pass.
fn least(mut low: u32, mut high: u32, passes: impl Fn(u32) -> bool) -> u32 {
    while low < high {
        let middle = low.midpoint(high);
        if passes(middle) { high = middle } else { low = middle + 1 }
    }
    high
}

fn examples_of(game: &Game) -> Vec<(&Map, Level)> {
    let maps = game.maps().iter();
    maps.filter_map(|map| Some((&**map, Level::new(game.structure_of(map)?)))).collect()
}

fn can_win(game: &Game, (map, level): (&Map, &Level), monitor: &Monitor) -> bool {
    let solver = BodySolver::new(game, &Board::new(game, level), Some(map), level.markers);
    solver.is_some_and(|solver| solver.wins_quickly(&mut Budget::new(STATES, monitor)))
}

fn body_with(size: PlayerSize, jump: usize) -> Body {
    let (rows, columns) = JUMPS[jump];
    let physics = Physics::default().with_jump(JumpMeasurements {
        height: rows * f64::from(size.cell.height),
        distance: columns * f64::from(size.cell.width),
        seconds: SECONDS_FOR_ONE_CELL * rows.sqrt(),
    });
    Body { size, physics, is_guess: true }
}
