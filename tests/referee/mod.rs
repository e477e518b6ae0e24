//! A second reading of the rules, which shares no code with the program.
//!
//! It knows the built-in games' symbols, and judges a solution by its cells and its digs alone.

pub mod body;
pub mod shapes;

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

pub type Point = (i32, i32);

const ARCS: [&str; 5] = ["UUUFU", "UUUUF", "UFUUUF", "UFUFUFUFFDFFDFD", "UFUFUFUFFFDFDFD"];

/// Panics unless a line of `--json` has a solution that wins the level with these rows.
#[track_caller]
pub fn assert_wins(game: &str, rows: &[String], record: &Value) {
    let steps = record["solution"].as_array().unwrap();
    assert_eq!(steps.first().map(|step| &step["action"]), Some(&"start".into()), "{record}");
    let actions: Vec<_> = steps.iter().map(|step| step["action"].as_str().unwrap()).collect();
    let map = Map(rows.iter().map(|row| row.bytes().collect()).collect());
    let outcome = match game {
        "digger" => dig(map, &cells(record), &actions),
        "dungeon" => crawl(map, &cells(record)),
        _ => jump(&map, &cells(record), game == "climber"),
    };
    if let Err(fault) = outcome {
        panic!("{}: {fault}\n{}", record["name"], rows.join("\n"));
    }
}

/// The cells of the solution in a line of `--json`.
pub fn cells(record: &Value) -> Vec<Point> {
    let number = |value: &Value| value.as_i64().unwrap() as i32;
    record["solution"]
        .as_array()
        .unwrap()
        .iter()
        .map(|step| (number(&step["x"]), number(&step["y"])))
        .collect()
}

/// The rows in a line of `--json`.
pub fn rows(record: &Value) -> Vec<String> {
    serde_json::from_value(record["rows"].clone()).unwrap()
}

struct Map(Vec<Vec<u8>>);

impl Map {
    fn size(&self) -> Point {
        (self.0[0].len() as i32, self.0.len() as i32)
    }

    fn at(&self, (x, y): Point) -> Option<u8> {
        self.0.get(usize::try_from(y).ok()?)?.get(usize::try_from(x).ok()?).copied()
    }

    fn is(&self, point: Point, symbols: &str) -> bool {
        self.at(point).is_some_and(|symbol| symbols.as_bytes().contains(&symbol))
    }

    fn set(&mut self, (x, y): Point, symbol: u8) {
        self.0[y as usize][x as usize] = symbol;
    }

    fn find(&self, symbols: &str) -> Vec<Point> {
        let (width, height) = self.size();
        (0..height)
            .flat_map(|y| (0..width).map(move |x| (x, y)))
            .filter(|&point| self.is(point, symbols))
            .collect()
    }
}

fn require(holds: bool, fault: &str, step: usize) -> Result<(), String> {
    if holds { Ok(()) } else { Err(format!("step {step}: {fault}")) }
}

fn dig(mut map: Map, cells: &[Point], actions: &[&str]) -> Result<(), String> {
    require(map.find("M").first().is_none_or(|&start| start == cells[0]), "not at the start", 0)?;
    let mut holes = BTreeMap::new();
    map.set(cells[0], if map.is(cells[0], "G") { b'.' } else { map.at(cells[0]).unwrap() });
    for (step, &[(x, y), to]) in (1..).zip(cells.array_windows()) {
        require(!map.find("G").is_empty(), "play goes on after the win", step)?;
        let is_solid = |point| map.at(point).is_none() || map.is(point, "bB");
        let is_held = map.is((x, y), "#-") || is_solid((x, y + 1)) || map.is((x, y + 1), "#");
        let is_legal = match (to.0 - x, to.1 - y) {
            (0, 1) => true,
            (0, -1) => map.is((x, y), "#"),
            (-1..=1, 0) => is_held,
            _ => false,
        };
        require(is_legal && !is_solid(to), "illegal move", step)?;
        if let Some(side) = actions[step].strip_prefix("dig_") {
            let brick = (if side == "left" { x - 1 } else { x + 1 }, y + 1);
            require(
                to == (x, y) && map.is(brick, "b") && map.is((brick.0, y), ".EM"),
                "illegal dig",
                step,
            )?;
            map.set(brick, b'.');
            holes.insert(step + 30, brick);
        }
        if map.is(to, "G") {
            map.set(to, b'.');
        }
        if let Some(brick) = holes.remove(&step) {
            require(brick != to, "buried", step)?;
            map.set(brick, b'b');
        }
    }
    require(map.find("G").is_empty(), "gold is left", cells.len())
}

fn jump(map: &Map, cells: &[Point], is_climber: bool) -> Result<(), String> {
    let (solid, one_way) = if is_climber { ("#D", "TM") } else { ("XS?Q<>[]Bb", "") };
    let (width, height) = map.size();
    let wrap = |(x, y): Point| (if is_climber { x.rem_euclid(width) } else { x }, y);
    let can_enter = |point: Point| {
        (0..width).contains(&point.0) && !map.is(point, solid) && !map.is(point, "H")
    };
    let is_open = |point| can_enter(point) && !map.is(point, one_way);
    let stands = |(x, y): Point| map.is((x, y + 1), solid) || map.is((x, y + 1), one_way);
    let is_goal = |(x, y): Point| if is_climber { y < 5 } else { x == width - 1 };

    let floors = (0..width)
        .flat_map(|x| (0..height).map(move |y| (x, y)))
        .filter(|&point| can_enter(point) && stands(point));
    let start = floors.min_by_key(|&(x, y)| if is_climber { (-y, x) } else { (x, -y) });
    require(start == Some(cells[0]), "not at the start", 0)?;

    // Every jump that the player may be in: the rest of its arc, and its direction.
    let mut flights = BTreeSet::<(&str, i32)>::new();
    for (step, &[from @ (x, y), to]) in (1..).zip(cells.array_windows()) {
        require(!is_goal(from) && to.1 < height - 1, "play goes on after its end", step)?;
        if stands(from) {
            flights.extend(ARCS.iter().flat_map(|&arc| [(arc, -1), (arc, 1)]));
        }
        let flies_on = |(arc, side): (&'static str, i32)| {
            let fits = match arc.as_bytes().first()? {
                b'U' => to == (x, y - 1) && can_enter(to),
                b'F' => to == wrap((x + side, y)) && can_enter(to),
                _ => to == (x, y + 1) && is_open(to),
            };
            fits.then(|| (&arc[1..], side))
        };
        flights = flights.into_iter().filter_map(flies_on).collect();
        let walks =
            stands(from) && can_enter(to) && [-1, 1].iter().any(|dx| to == wrap((x + dx, y)));
        let falls =
            is_open((x, y + 1)) && is_open(to) && (-1..=1).any(|dx| to == wrap((x + dx, y + 1)));
        require(walks || falls || !flights.is_empty(), "illegal move", step)?;
    }
    require(is_goal(cells[cells.len() - 1]), "not at the goal", cells.len())
}

fn crawl(mut map: Map, cells: &[Point]) -> Result<(), String> {
    let mut cells = cells.to_vec();
    if map.find("@O").is_empty() {
        map.0.iter_mut().for_each(|row| *row = [b"--", row.as_slice(), b"--"].concat());
        map.set((0, 0), b'@');
        map.set((map.size().0 - 1, map.size().1 - 1), b'O');
        cells.iter_mut().for_each(|cell| cell.0 += 2);
    }
    require(map.find("@").first() == cells.first(), "not at the start", 0)?;
    let homes = map.find("#");
    let (mut enemies, mut stamina) = (homes.clone(), 30);
    for (turn, &[from, to]) in (1..).zip(cells.array_windows()) {
        let is_step = (to.0 - from.0).abs() + (to.1 - from.1).abs() <= 1;
        require(
            is_step && map.is(to, "-#*&@O") && !enemies.contains(&to),
            "illegal or deadly move",
            turn,
        )?;
        if map.is(to, "O") {
            return require(
                map.find("*").is_empty() && turn == cells.len() - 1,
                "the exit is shut",
                turn,
            );
        }
        stamina += if map.is(to, "&") { 30 } else { 0 } - 1;
        map.set(to, b'-');
        for (number, home) in homes.iter().enumerate().filter(|_| turn % 2 == 0) {
            let target =
                if (to.0 - home.0).pow(2) + (to.1 - home.1).pow(2) <= 9 { to } else { *home };
            let (x, y) = enemies[number];
            let (dx, dy) = (target.0 - x, target.1 - y);
            let mut steps = [(x + dx.signum(), y), (x, y + dy.signum())];
            if dy.abs() > dx.abs() || dy.abs() == dx.abs() && (x + y) % 2 == 0 {
                steps.reverse();
            }
            enemies[number] = steps
                .into_iter()
                .find(|&step| map.is(step, "-#@") && !enemies.contains(&step))
                .unwrap_or((x, y));
        }
        require(stamina > 0 && !enemies.contains(&to), "starved or caught", turn)?;
    }
    Err("not at the exit".into())
}
