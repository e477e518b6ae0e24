//! A player with a body, in a level with the symbols of `tests/games/body.ron`, and at most one
//! key `k` and one door `D`.

use serde_json::Value;

const PIXEL: i64 = 3600;
const CELL: i64 = 16 * PIXEL;

/// In pixels and seconds.
#[derive(Clone, Copy, Debug)]
pub struct Player {
    pub width: i64,
    pub height: i64,
    pub run: i64,
    pub gravity: i64,
    pub jump: i64,
    pub max_fall: i64,
    pub air_jumps: i64,
}

/// Left, top, right and bottom.
type Area = [i64; 4];

#[derive(Clone, Copy, PartialEq)]
enum Doing {
    Standing,
    Climbing,
    Flying,
}

struct Run {
    player: Player,
    cells: Vec<(char, Area)>,
    level_size: (i64, i64),
    /// Of the player's left side and feet.
    x: i64,
    y: i64,
    speed: i64,
    doing: Doing,
    air_jumps: i64,
    has_key: bool,
}

/// Panics unless the `inputs` in a line of `--json` win the level, on their very last tick.
#[track_caller]
pub fn assert_wins(player: Player, rows: &[String], record: &Value) {
    let inputs: Vec<(String, usize)> = serde_json::from_value(record["inputs"].clone()).unwrap();
    let mut run = Run::new(player, rows);
    let mut outcomes = Vec::new();
    for (keys, ticks) in &inputs {
        outcomes.extend((0..*ticks).map(|tick| run.tick(keys, tick == 0 && keys.contains('J'))));
    }
    let end = outcomes.iter().position(Option::is_some).map(|tick| (tick + 1, outcomes[tick]));
    assert_eq!(
        end,
        Some((outcomes.len(), Some(true))),
        "{player:?} {inputs:?}\n{}",
        rows.join("\n")
    );
}

impl Run {
    fn new(player: Player, rows: &[String]) -> Self {
        let mut cells = Vec::new();
        for (row, y) in rows.iter().zip((0..).step_by(CELL as usize)) {
            let own = row.chars().zip((0..).step_by(CELL as usize));
            cells.extend(own.map(|(symbol, x)| (symbol, [x, y, x + CELL, y + CELL])));
        }
        let [left, _, _, y] = cells.iter().find(|cell| cell.0 == 'S').unwrap().1;
        let level_size = (rows[0].len() as i64 * CELL, rows.len() as i64 * CELL);
        let x = (left + (CELL - player.width * PIXEL) / 2)
            .clamp(0, level_size.0 - player.width * PIXEL);
        let (doing, air_jumps) = (Doing::Flying, player.air_jumps);
        let mut run =
            Self { player, cells, level_size, x, y, speed: 0, doing, air_jumps, has_key: false };
        let (width, height) = (player.width * PIXEL, player.height * PIXEL);
        // Every edge here is on a whole or a half pixel.
        let shifts = (0..=width.max(height)).step_by(PIXEL as usize / 2);
        let mut shifts = shifts.flat_map(|by| [(0, -by), (-by, 0), (by, 0), (0, by)]);
        let is_free = |&(dx, dy): &(i64, i64)| {
            let area = [x + dx, y + dy - height, x + dx + width, y + dy];
            dx.abs() <= width
                && dy.abs() <= height
                && area[0] >= 0
                && area[2] <= level_size.0
                && !run.touches('X', area)
        };
        let (dx, dy) = shifts.find(is_free).unwrap();
        (run.x, run.y) = (x + dx, y + dy);
        run
    }

    fn area(&self) -> Area {
        [self.x, self.y - self.player.height * PIXEL, self.x + self.player.width * PIXEL, self.y]
    }

    fn touching(&self, symbol: char, area: Area) -> impl Iterator<Item = Area> {
        let own = self
            .cells
            .iter()
            .filter(move |cell| cell.0 == symbol || (cell.0, symbol) == ('D', 'X'));
        own.map(|cell| cell.1).filter(move |&other| overlap(area, other))
    }

    fn touches(&self, symbol: char, area: Area) -> bool {
        self.touching(symbol, area).next().is_some()
    }

    /// Says whether the game is won, if it is over.
    fn tick(&mut self, keys: &str, jumps: bool) -> Option<bool> {
        let axis = |less, more| i64::from(keys.contains(more)) - i64::from(keys.contains(less));
        let (across, down) = (axis('L', 'R'), axis('U', 'D'));
        let [left, top, right, feet] = self.area();
        let middle = (left + right) / 2;
        if !self.touches('H', [middle, top, middle + 1, feet + i64::from(down > 0)]) {
            if self.doing == Doing::Climbing {
                (self.doing, self.speed) = (Doing::Flying, 0);
            }
        } else if down != 0 {
            self.doing = Doing::Climbing;
        }
        if jumps && (self.doing != Doing::Flying || self.air_jumps > 0) {
            self.air_jumps -= i64::from(self.doing == Doing::Flying);
            (self.doing, self.speed) = (Doing::Flying, -60 * self.player.jump);
        }
        self.move_across(across * 60 * self.player.run);
        if self.doing == Doing::Climbing {
            self.speed = down * 60 * self.player.run;
        } else {
            self.speed = (self.speed + self.player.gravity).min(60 * self.player.max_fall);
            self.doing = Doing::Flying;
        }
        self.move_up_or_down();
        if self.doing != Doing::Flying {
            self.air_jumps = self.player.air_jumps;
        }

        let area = self.area();
        self.cells.retain(|&(symbol, cell)| symbol != 'K' || !overlap(area, cell));
        self.has_key |= self.touches('k', area);
        if self.has_key && self.touches('D', [area[0] - 1, area[1] - 1, area[2] + 1, area[3] + 1]) {
            self.cells.retain(|cell| cell.0 != 'D');
        }
        if self.touches('^', area) || area[1] >= self.level_size.1 {
            return Some(false);
        }
        (self.touches('F', area) && self.cells.iter().all(|cell| cell.0 != 'K')).then_some(true)
    }

    fn move_across(&mut self, by: i64) {
        let [left, top, right, feet] = self.area();
        let room = if by > 0 {
            let walls = self.touching('X', [right, top, right + by, feet]).map(|wall| wall[0]);
            walls.fold(self.level_size.0, i64::min) - right
        } else {
            left - self
                .touching('X', [left + by, top, left, feet])
                .fold(0, |it, wall| wall[2].max(it))
        };
        self.x += by.signum() * by.abs().min(room);
    }

    fn move_up_or_down(&mut self) {
        let [left, top, right, feet] = self.area();
        let stop = if self.speed < 0 {
            let above = self.touching('X', [left, top + self.speed, right, top]);
            let lowest = above.map(|ceiling| ceiling[3] + feet - top).fold(PIXEL, i64::max);
            (lowest > feet + self.speed).then_some(lowest)
        } else if self.speed > 0 {
            let below = [left, feet, right, feet + self.speed];
            let is_top = |it: &Area| !self.touches('H', [it[0], it[1] - 1, it[2], it[1]]);
            let thin = self.touching('=', below).chain(self.touching('H', below).filter(is_top));
            let thin = thin.filter(|it| it[1] >= feet && self.doing != Doing::Climbing);
            self.touching('X', below).chain(thin).map(|floor| floor[1]).min()
        } else {
            None
        };
        self.y = stop.unwrap_or(feet + self.speed);
        if stop.is_some() {
            self.doing = if self.speed > 0 { Doing::Standing } else { self.doing };
            self.speed = 0;
        }
    }
}

fn overlap(a: Area, b: Area) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}
