//! From keys to a solution, which has a step for each cell that the player's feet enter.

use super::{BodyLevel, BodyRules, BodyState, Stance};
use crate::level::Side;
use crate::map::Rect;
use crate::rules::body_run::TracePoint;
use crate::rules::{Action, BodyKeys, BodyRun, JumpMargin, Solution, Status, Step, TimedKeys};

impl BodyRules {
    /// The state after each tick of some inputs, for as long as the game goes on.
    pub fn states(
        &self,
        level: &BodyLevel,
        inputs: &[TimedKeys],
    ) -> impl Iterator<Item = (BodyKeys, BodyState)> {
        let mut state = self.start(level);
        inputs.iter().flat_map(|held| held.each_tick()).map_while(move |keys| {
            (state.status == Status::Playing).then(|| {
                self.step(level, &mut state, keys);
                (keys, state.clone())
            })
        })
    }

    fn trace_point(&self, level: &BodyLevel, state: &BodyState) -> TracePoint {
        let Rect { left, top, width, height } = level.boxes.in_cells(self.bounds(state));
        let place = [(left + width / 2.0, level.origin.x), (top + height, level.origin.y)];
        let place = place.map(|(at, origin)| (at * 100.0) as i32 - origin * 100);
        TracePoint { place, is_airborne: !state.is_supported() }
    }

    /// The steps through the cells of a run, from [`Action::Start`] on.
    pub fn steps(
        &self,
        level: &BodyLevel,
        start: &BodyState,
        ticks: impl IntoIterator<Item = (BodyKeys, BodyState)>,
    ) -> Vec<Step> {
        let mut here = level.level_cell(self.cell(level, start));
        let mut steps = vec![Step { cell: here, action: Action::Start }];
        let mut take_off = None;
        for (keys, state) in ticks {
            if keys.jump {
                take_off = Some(if keys.x < 0 { Side::Left } else { Side::Right });
            }
            let target = level.level_cell(self.cell(level, &state));
            while here != target {
                // Sideways comes first, as it does in a tick.
                let (dx, dy) = ((target.x - here.x).signum(), (target.y - here.y).signum());
                let (dx, dy) = if dx == 0 { (0, dy) } else { (dx, 0) };
                here = here.offset(dx, dy);
                let action =
                    take_off.take().map_or_else(|| action_for(state.stance, dx, dy), Action::Jump);
                steps.push(Step { cell: here, action });
            }
        }
        steps
    }

    /// The step into a goal beside the cell of a player who has won. It wins on touching the goal,
    /// before its feet are in that cell.
    fn step_into_goal(&self, level: &BodyLevel, won: &BodyState) -> Option<Step> {
        let (here, body) = (self.cell(level, won), self.bounds(won));
        let touched = level.goals.iter().filter(|goal| goal.overlaps(body));
        let is_in_goal =
            |cell| touched.clone().any(|&it| level.boxes.cells_under(it).contains(cell));
        let dx = [0, 1, -1].into_iter().find(|&dx| is_in_goal(here.offset(dx, 0)))?;
        let (cell, action) = (level.level_cell(here.offset(dx, 0)), action_for(won.stance, dx, 0));
        (dx != 0).then_some(Step { cell, action })
    }
}

fn action_for(stance: Stance, dx: i32, dy: i32) -> Action {
    match (stance, dx, dy) {
        (Stance::Standing | Stance::Climbing, -1, _) => Action::Walk(Side::Left),
        (Stance::Standing | Stance::Climbing, 1, _) => Action::Walk(Side::Right),
        (Stance::Climbing, _, -1) => Action::Up,
        (Stance::Climbing, ..) => Action::Down,
        (_, _, -1) => Action::Rise,
        (_, _, 1) => Action::Fall,
        _ => Action::Glide,
    }
}

impl Solution {
    /// Replays the keys of a run, and keeps it if it wins. Any ticks after the win are dropped.
    pub(crate) fn replay_body(
        rules: &BodyRules,
        level: &BodyLevel,
        inputs: &[TimedKeys],
        hardest_jump: Option<JumpMargin>,
    ) -> Option<Self> {
        let ticks: Vec<_> = rules.states(level, inputs).collect();
        let (_, won) = ticks.last().filter(|(_, state)| state.status == Status::Won)?;
        let last_step = rules.step_into_goal(level, won);
        let inputs = TimedKeys::joined(ticks.iter().map(|&(keys, _)| TimedKeys { keys, ticks: 1 }));
        let trace = ticks.iter().map(|(_, state)| rules.trace_point(level, state)).collect();
        let mut steps = rules.steps(level, &rules.start(level), ticks);
        steps.extend(last_step);
        Some(Self {
            steps,
            body: Some(BodyRun { inputs, hardest_jump, is_timed: !rules.is_top_down, trace }),
        })
    }
}
