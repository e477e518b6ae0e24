//! A player with a body among boxes, triangles and things that move, as `docs/reference/physics.md`
//! describes them. It looks at every shape on every tick, and moves a little at a time.

use std::collections::{BTreeSet, VecDeque};

const PIXEL: i64 = 3600;

/// Left, top, right and bottom, in pixels.
pub type Pixels = [i64; 4];

/// A level, and a player with no air jumps. Everything is in pixels and seconds.
#[derive(Clone, Debug)]
pub struct World {
    pub size: [i64; 2],
    pub player: [i64; 2],
    pub run: i64,
    pub gravity: i64,
    pub jump: i64,
    /// The middle of the player's feet, in the open.
    pub start: [i64; 2],
    pub goal: Pixels,
    pub solids: Vec<Solid>,
    pub movers: Vec<Mover>,
}

/// A box, or the triangle in it that has its right angle at one of its corners.
#[derive(Clone, Copy, Debug)]
pub struct Solid {
    pub bounds: Pixels,
    /// Whether that corner is on the right, and at the bottom.
    pub corner: Option<[bool; 2]>,
}

/// A box that goes straight across or straight down by some pixels, and back.
#[derive(Clone, Copy, Debug)]
pub struct Mover {
    pub bounds: Pixels,
    pub by: [i64; 2],
    pub speed: i64,
    pub is_platform: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    left: i64,
    feet: i64,
    falling: i64,
    is_standing: bool,
    platform: Option<usize>,
    tick: i64,
}

enum Outcome {
    Goes(State),
    Won,
    Lost,
}

fn overlap(a: [i64; 4], b: [i64; 4]) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

impl Solid {
    /// Its highest and its lowest point between two uprights, if it is there at all.
    fn between(self, from: i64, to: i64) -> Option<(i64, i64)> {
        let [left, top, right, bottom] = self.bounds.map(|it| it * PIXEL);
        let (from, to) = (from.max(left), to.min(right));
        let Some([is_right, is_bottom]) = self.corner else {
            return (from < to).then_some((top, bottom));
        };
        let (first, last) = if is_right == is_bottom { (bottom, top) } else { (top, bottom) };
        let diagonal = first
            + ((last - first) * (if is_right { to } else { from } - left)).div_euclid(right - left);
        (from < to).then_some(if is_bottom { (diagonal, bottom) } else { (top, diagonal) })
    }

    fn overlaps(self, area: [i64; 4]) -> bool {
        self.between(area[0], area[2])
            .is_some_and(|(top, bottom)| top < area[3] && area[1] < bottom)
    }

    fn is_ramp(self) -> bool {
        self.corner.is_some_and(|[_, is_bottom]| is_bottom)
    }

    fn is_steep(self) -> bool {
        let [left, top, right, bottom] = self.bounds;
        self.is_ramp() && bottom - top > right - left + 1
    }
}

impl Mover {
    fn at(self, tick: i64) -> [i64; 4] {
        let length = (self.by[0] + self.by[1]).abs() * PIXEL;
        let along = (tick * self.speed * 60) % (2 * length);
        let out = along.min(2 * length - along);
        std::array::from_fn(|side| self.bounds[side] * PIXEL + out * self.by[side % 2].signum())
    }
}

impl World {
    /// Whether the `inputs` of a line of `--json` win, on their very last tick.
    pub fn is_won_by(&self, inputs: &[(String, usize)]) -> bool {
        let mut outcome = Outcome::Goes(self.first());
        for (keys, ticks) in inputs {
            let side = i64::from(keys.contains('R')) - i64::from(keys.contains('L'));
            for tick in 0..*ticks {
                let Outcome::Goes(state) = outcome else { return false };
                outcome = self.tick(state, side, tick == 0 && keys.contains('J'));
            }
        }
        matches!(outcome, Outcome::Won)
    }

    /// Whether a breadth-first search of at most so many states finds a win.
    pub fn can_be_won(&self, most_states: usize) -> bool {
        let (mut waiting, mut seen) = (VecDeque::from([self.first()]), BTreeSet::new());
        while let Some(from) = waiting.pop_front().filter(|_| seen.len() < most_states) {
            for (side, jumps) in
                [-1, 0, 1].into_iter().flat_map(|side| [(side, false), (side, true)])
            {
                let held = (0..6).fold(Outcome::Goes(from), |outcome, tick| match outcome {
                    Outcome::Goes(state) => self.tick(state, side, jumps && tick == 0),
                    over => over,
                });
                match held {
                    Outcome::Won => return true,
                    Outcome::Goes(it) => {
                        let time = if self.movers.is_empty() { 0 } else { it.tick / 30 % 8 };
                        let key = [
                            it.left / PIXEL / 8,
                            it.feet / PIXEL / 8,
                            it.falling / PIXEL / 2,
                            time,
                        ];
                        waiting.extend(seen.insert((key, it.is_standing)).then_some(it));
                    }
                    Outcome::Lost => {}
                }
            }
        }
        false
    }

    fn first(&self) -> State {
        let left = self.start[0] * PIXEL - self.player[0] * PIXEL / 2;
        State {
            left,
            feet: self.start[1] * PIXEL,
            falling: 0,
            is_standing: false,
            platform: None,
            tick: 0,
        }
    }

    fn area(&self, left: i64, feet: i64) -> [i64; 4] {
        [left, feet - self.player[1] * PIXEL, left + self.player[0] * PIXEL, feet]
    }

    fn is_free(&self, area: [i64; 4]) -> bool {
        !self.solids.iter().any(|solid| solid.overlaps(area))
    }

    fn tick(&self, mut state: State, side: i64, jumps: bool) -> Outcome {
        state.tick += 1;
        let mut is_crushed = false;
        if let Some(platform) = state.platform.take().map(|it| self.movers[it]) {
            let [before, now] = [state.tick - 1, state.tick].map(|tick| platform.at(tick));
            self.go_across(&mut state, now[0] - before[0]);
            match now[1] - before[1] {
                down @ 1.. => _ = self.go_down(&mut state, down),
                up => is_crushed |= !self.go_up(&mut state, -up),
            }
        }
        if jumps && state.is_standing {
            (state.falling, state.is_standing) = (-60 * self.jump, false);
        }
        self.go_across(&mut state, side * 60 * self.run);
        let feet_before = state.feet;
        self.fall_or_rise(&mut state);
        is_crushed |= !self.land_on_platform(&mut state, feet_before);

        let area = self.area(state.left, state.feet);
        let is_hurt =
            self.movers.iter().any(|it| !it.is_platform && overlap(it.at(state.tick), area));
        if is_crushed || is_hurt || area[1] >= self.size[1] * PIXEL {
            Outcome::Lost
        } else if overlap(area, self.goal.map(|it| it * PIXEL)) {
            Outcome::Won
        } else {
            Outcome::Goes(state)
        }
    }

    fn fall_or_rise(&self, state: &mut State) {
        state.falling += self.gravity;
        state.is_standing = false;
        let (speed, wanted) = (state.falling, state.feet + state.falling);
        if speed < 0 && !self.go_up(state, -speed) {
            state.falling = 0;
        } else if let Some((floor, is_steep)) =
            (speed > 0).then(|| self.go_down(state, speed)).flatten()
        {
            let (before, rest) = (state.left, wanted - state.feet);
            if let Some([is_right, _]) = floor.corner.filter(|_| is_steep) {
                let [left, top, right, bottom] = floor.bounds;
                let aside = rest * (right - left) / (bottom - top) + 1;
                self.go_across(state, if is_right { -aside } else { aside });
                self.go_down(state, rest);
            }
            if state.left == before {
                (state.falling, state.is_standing) = (0, true);
            }
        }
    }

    /// Says whether the player lives.
    fn land_on_platform(&self, state: &mut State, feet_before: i64) -> bool {
        let area = self.area(state.left, state.feet);
        let tops = self.movers.iter().enumerate().filter_map(|(number, it)| {
            let (now, was) = (it.at(state.tick), it.at(state.tick - 1)[1]);
            let is_over = now[0] < area[2] && area[0] < now[2];
            (it.is_platform && is_over && feet_before <= now[1].max(was) && now[1] <= area[3])
                .then_some((now[1], number))
        });
        let Some((top, number)) = tops.min() else { return true };
        (state.falling, state.is_standing, state.platform) = (0, true, Some(number));
        self.go_up(state, area[3] - top)
    }

    /// Says whether it got all the way.
    fn go_up(&self, state: &mut State, by: i64) -> bool {
        let [left, head, right, feet] = self.area(state.left, state.feet);
        let above = self.solids.iter().filter(|it| it.overlaps([left, head - by, right, head]));
        let ceilings =
            above.filter_map(|it| it.between(left, right)).map(|(_, bottom)| bottom + feet - head);
        state.feet = ceilings.fold((feet - by).max(PIXEL), i64::max);
        state.feet == feet - by
    }

    /// Gives what stopped it, and whether that is steep there.
    fn go_down(&self, state: &mut State, by: i64) -> Option<(Solid, bool)> {
        let floor = self.highest(state.left, state.feet, state.feet + by);
        state.feet = floor.map_or(state.feet + by, |it| it.0);
        floor.map(|(_, is_steep, solid)| (solid, is_steep))
    }

    /// The top of the highest solid between two heights under a player, and whether it is steep there.
    fn highest(&self, left: i64, from: i64, to: i64) -> Option<(i64, bool, Solid)> {
        let right = left + self.player[0] * PIXEL;
        let tops =
            self.solids.iter().filter(|it| it.overlaps([left, from, right, to])).map(|&it| {
                let is_over_peak = match it.corner {
                    Some([true, _]) => right > it.bounds[2] * PIXEL,
                    _ => left < it.bounds[0] * PIXEL,
                };
                (it.between(left, right).unwrap().0, it.is_steep() && !is_over_peak, it)
            });
        tops.min_by_key(|it| (it.0, it.1))
    }

    fn go_across(&self, state: &mut State, by: i64) {
        let goal = (state.left + by).clamp(0, (self.size[0] - self.player[0]) * PIXEL);
        let (from, feet) = (state.left, state.feet);
        let swept = |to: i64, feet| {
            let [left, top, right, feet] = self.area(from.min(to), feet);
            [left, top, right + (to - from).abs(), feet]
        };
        let reach = (goal - from).abs() * 9 / 8 + PIXEL;
        let [left, _, right, _] = swept(goal, feet);
        let is_by_slope = self.solids.iter().any(|it| {
            it.is_ramp()
                && !it.is_steep()
                && it.overlaps([left, feet - reach, right, feet + reach + 1])
                && it.between(left, right).unwrap().0 >= feet - 2 * reach
        });
        if let Some((ground, false, _)) = self
            .highest(goal, feet - reach, feet + reach + 1)
            .filter(|_| is_by_slope && goal != from)
        {
            let mut boxes = self.solids.iter().filter(|it| it.corner.is_none());
            if ground >= feet - reach
                && (ground < feet || state.is_standing)
                && self.is_free(self.area(goal, ground))
                && !boxes.any(|it| it.overlaps(swept(goal, feet.min(ground))))
            {
                (state.left, state.feet) = (goal, ground);
                return;
            }
        }
        for stride in [(goal - from).abs(), 512, 64, 8, 1] {
            let next = |state: &State| state.left + stride * (goal - from).signum();
            while stride > 0
                && (goal - state.left).abs() >= stride
                && self.is_free(swept(next(state), feet))
            {
                state.left = next(state);
            }
        }
    }
}
