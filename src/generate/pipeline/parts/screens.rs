//! A very large level as rows of screens, which the player passes in turn, back and forth.
//!
//! A jumping level needs none of this: with nothing to tour, its search is linear already.

use super::{JoinedParts, Part, even, without};
use crate::game::{Movement, Role, Roles};
use crate::generate::draft::LevelDraft;
use crate::generate::pipeline::Pipeline;
use crate::generate::{Difficulty, Generated, Settings};
use crate::level::{Cell, Markers, Region, Side, Size};
use crate::play::Action;
use crate::random::HashedRandom;
use crate::rules::CellNeed;
use crate::solve::Solver;

/// Two cells side by side, by which the player leaves one screen and enters the next.
#[derive(Clone, Copy)]
struct Passage {
    exit: Cell,
    action: Action,
    entry: Cell,
}

impl Pipeline<'_> {
    pub(super) fn run_by_screens<R: Solver>(
        self,
        rules: &R,
        draft: &LevelDraft<'_>,
    ) -> Option<Generated> {
        let has_ends = draft.template.markers != Markers::default()
            || draft.kept(Role::Start).chain(draft.kept(Role::Goal)).next().is_some();
        if has_ends || matches!(draft.game.movement(), Movement::Jumping { .. }) {
            return None;
        }
        let screens = screens(draft.size(), draft.game.default_size());
        let passages: Vec<_> = screens
            .array_windows()
            .map(|&[from, to]| Passage::between(from, to, draft))
            .collect::<Option<_>>()?;
        let mut joined = JoinedParts::new(draft);
        for (number, &region) in screens.iter().enumerate() {
            self.monitor.report(number, screens.len());
            let (way_in, way_out) =
                (number.checked_sub(1).map(|it| passages[it]), passages.get(number));
            let ends =
                Markers { start: way_in.map(|it| it.entry), goal: way_out.map(|it| it.exit) };
            if let Some(passage) = way_in {
                // The screen's own solution begins on turn 0, which is the turn after this one.
                joined.wait_for_turn(draft, -1);
                joined.actions.push(passage.action);
            }
            let settings = share_of(draft.settings, number, screens.len());
            let needs = needs(draft, region, ends);
            let part = Part { region, ends, needs, left_out: Vec::new(), settings };
            self.add_part(rules, draft, &part, &mut joined)?;
        }
        // Each screen was won with a fresh player's stamina.
        if let Some(food) = draft.game.tile_with_role(Role::Food) {
            passages
                .iter()
                .flat_map(|it| [it.exit, it.entry])
                .for_each(|cell| joined.level.set_tile(cell, food));
        }
        joined.proven(rules, draft)
    }
}

/// Rectangles of about a usual level's size that fill a level. Each adjoins the one before it.
fn screens(size: Size, usual: Size) -> Vec<Region> {
    let (across, down) = ((size.width / usual.width).max(1), (size.height / usual.height).max(1));
    let edge = |number: i32, count: i32, side: i32| {
        if number == count { side } else { even(number * side / count) }
    };
    let corner =
        |x: i32, y: i32| Cell::new(edge(x, across, size.width), edge(y, down, size.height));
    let screen = |place: Cell| {
        let x = if place.y % 2 == 0 { place.x } else { across - 1 - place.x };
        Region::spanning(corner(x, place.y), corner(x + 1, place.y + 1).offset(-1, -1))
    };
    Size::new(across, down).cells().map(screen).collect()
}

impl Passage {
    fn between(from: Region, to: Region, draft: &LevelDraft<'_>) -> Option<Self> {
        let (action, dx, dy) = match (to.x - from.x).signum() {
            0 => (Action::Down, 0_i32, 1),
            1 => (Action::Walk(Side::Right), 1, 0),
            _ => (Action::Walk(Side::Left), -1, 0),
        };
        // No passage is in a corner.
        let exits =
            from.grown(-dy, -dx.abs()).cells().filter(|cell| to.contains(cell.offset(dx, dy)));
        let free = exits.filter(|&cell| draft.is_free(cell) && draft.is_free(cell.offset(dx, dy)));
        let random = HashedRandom::new(draft.settings.seed).for_purpose("passage");
        let exit = free.min_by_key(|&cell| random.at(cell).below(u32::MAX))?;
        Some(Self { exit, action, entry: exit.offset(dx, dy) })
    }
}

/// What makes a screen play the same among its neighbours as it does alone.
fn needs(draft: &LevelDraft<'_>, screen: Region, ends: Markers) -> Vec<CellNeed> {
    let passages = || ends.start.into_iter().chain(ends.goal);
    let all = |cells: Vec<Cell>, roles: Roles| {
        cells.into_iter().map(move |cell| CellNeed::new(cell, roles))
    };
    let Movement::TopDown { enemy_range, .. } = *draft.game.movement() else {
        // A digger is held on a ladder, and by the bottom edge of a level.
        let bottom = Region { y: screen.bottom() - 1, height: 1, ..screen };
        let floor = all(bottom.cells().collect(), Roles::of(&[Role::Solid, Role::Ladder]));
        return all(passages().collect(), Role::Ladder.into()).chain(floor).collect();
    };
    // No enemy may notice a player who is in the next screen, or get to a passage.
    let range = i32::from(enemy_range);
    let rim = |width: i32| {
        screen.cells().filter(move |&cell| !screen.grown(-width, -width).contains(cell))
    };
    let near_passages = passages()
        .flat_map(|cell| Region::at(cell).grown(2 * range, 2 * range).intersection(screen).cells());
    let calm = without(Role::Enemy, rim(range - 1).chain(near_passages));
    all(passages().collect(), Role::Open.into())
        .chain(all(rim(1).collect(), Roles::SOLID))
        .chain(calm)
        .collect()
}

/// The settings of one screen among so many: its share of each count, and its place on the curve.
fn share_of(settings: &Settings, number: usize, screens: usize) -> Settings {
    let share = |count: u32| ((u64::from(count) + number as u64) / screens as u64) as u32;
    Settings {
        counts: settings
            .counts
            .iter()
            .map(|(&role, &(least, most))| (role, (share(least), share(most))))
            .collect(),
        difficulty: settings.difficulty.map(|it| Difficulty::even(it.at(number, screens))),
        ..settings.clone()
    }
}
