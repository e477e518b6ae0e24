//! Growing a very large level by parts, so that its cost keeps in proportion to what is new.
//!
//! Each part is grown as an ordinary level, between a start marker and a goal marker. Their
//! solutions are joined, and count only if they replay on the whole.

mod screens;
mod unlocked;

use super::Pipeline;
use crate::game::{Movement, Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::generate::{Generated, Resampled, Settings};
use crate::level::{Cell, Level, Markers, Region};
use crate::play::Action;
use crate::random::HashedRandom;
use crate::rules::{CellNeed, Solution};
use crate::solve::{self, Report, Solver, StructureEdges, Violation};

/// A level is very large if it has more than so many times the area of its game's usual one.
const LARGE: usize = 12;
/// The same in a game of rooms, where screens do not show, and a search of the whole is soon slow.
const LARGE_WITH_ROOMS: usize = 3;
/// How many seeds each part is tried with.
const TRIES: u64 = 4;

/// A rectangle of a level, and what is asked of it. All cells are in the level's coordinates.
struct Part {
    region: Region,
    ends: Markers,
    needs: Vec<CellNeed>,
    /// Locked items that the player collects before or after this part.
    left_out: Vec<Cell>,
    settings: Settings,
}

/// A level whose parts are being grown, with the way through those that are done.
struct JoinedParts {
    level: Level,
    actions: Vec<Action>,
    resampled: Vec<Resampled>,
    warnings: Vec<Violation>,
}

impl Pipeline<'_> {
    /// The level, if it is very large and can be grown in parts.
    pub(super) fn run_in_parts<R: Solver>(
        self,
        rules: &R,
        draft: &LevelDraft<'_>,
    ) -> Option<Generated> {
        let times =
            if draft.game.definition().room_sides.is_some() { LARGE_WITH_ROOMS } else { LARGE };
        let is_large = draft.size().area() > times * draft.game.default_size().area();
        // A route leaves nothing to search for, and a map's art is laid out whole.
        if !is_large || !draft.template.route.is_empty() || draft.game.reading().is_some() {
            return None;
        }
        if draft.is_greedy && !draft.is_partial {
            self.run_by_screens(rules, draft)
        } else {
            self.run_unlocked_part(rules, draft)
        }
    }

    /// Grows a part, and adds it and its solution to what has been joined so far.
    fn add_part<R: Solver>(
        self,
        rules: &R,
        draft: &LevelDraft<'_>,
        part: &Part,
        joined: &mut JoinedParts,
    ) -> Option<()> {
        let Region { x, y, .. } = part.region;
        let within = |cell: Cell| cell.offset(-x, -y);
        let mut template =
            Level::new(draft.template.tiles().crop(part.region, draft.game.empty_tile()));
        for cell in part.region.cells() {
            template.set_locked(within(cell), !draft.is_free(cell));
            template.set_section(within(cell), draft.template.painted_sections()[cell]);
        }
        part.left_out.iter().for_each(|&it| template.set_tile(within(it), draft.game.empty_tile()));
        template.markers =
            Markers { start: part.ends.start.map(within), goal: part.ends.goal.map(within) };

        let pipeline = Pipeline { monitor: &self.monitor.unreported(), ..self };
        let random = HashedRandom::new(part.settings.seed).at(part.region.origin());
        let grown = (0..TRIES).find_map(|number| {
            let settings = Settings {
                seed: random.fork(number).below(u32::MAX).into(),
                ..part.settings.clone()
            };
            let mut own =
                LevelDraft::new(draft.game, &template, template.size().region(), &settings);
            own.habits = draft.habits;
            for need in &part.needs {
                own.limits.narrow(CellNeed { cell: within(need.cell), ..*need });
            }
            pipeline.run_whole(rules, own).ok()
        })?;

        let in_level = |region: Region| Region { x: region.x + x, y: region.y + y, ..region };
        for cell in part.region.cells().filter(|&it| draft.is_free(it)) {
            joined.level.set_tile(cell, grown.level.tiles()[within(cell)]);
        }
        joined.actions.extend(grown.report.solution?.actions());
        joined.resampled.extend(
            grown.resampled.into_iter().map(|it| Resampled { region: in_level(it.region), ..it }),
        );
        let warnings = grown.report.violations.into_iter().filter(|it| it.kind.is_of_sense());
        joined.warnings.extend(warnings.map(|it| Violation { region: in_level(it.region), ..it }));
        Some(())
    }
}

impl JoinedParts {
    fn new(draft: &LevelDraft<'_>) -> Self {
        Self {
            level: draft.template.clone(),
            actions: Vec::new(),
            resampled: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Waits until the enemies are at the same point of their pace as on some turn.
    fn wait_for_turn(&mut self, draft: &LevelDraft<'_>, turn: isize) {
        if let Movement::TopDown { enemy_period, .. } = *draft.game.movement() {
            let waits = (turn - self.actions.len() as isize).rem_euclid(enemy_period as isize);
            self.actions.extend(std::iter::repeat_n(Action::Wait, waits as usize));
        }
    }

    /// The level, if its actions win it.
    fn proven<R: Solver>(self, rules: &R, draft: &LevelDraft<'_>) -> Option<Generated> {
        let board = draft.board(self.level.tiles());
        let solution = Solution::replay(rules, &board, board.start()?, &self.actions)?;
        let mut violations =
            solve::static_violations(draft.game, self.level.tiles(), StructureEdges::Whole);
        violations.extend(self.warnings);
        let report = Report { violations, ..Report::won(solution) };
        Some(Generated { resampled: self.resampled, ..Generated::new(self.level, report, None) })
    }
}

/// A part begins at even coordinates, since an enemy's next step depends on whether its own are.
fn even(coordinate: i32) -> i32 {
    coordinate & !1
}

/// Keeps a role out of some cells.
fn without(role: Role, cells: impl Iterator<Item = Cell>) -> impl Iterator<Item = CellNeed> {
    cells.map(move |cell| CellNeed::new(cell, !Roles::from(role)))
}
