//! Repairing a designer's level with few changed tiles.
//!
//! Each violation gets its constraint's remedy, in tiles that the model finds likely there.
//! Remedies can overlap, so each changed tile is then put back in turn, and stays changed only if
//! the level is worse without it.

use std::sync::Arc;

use super::Pipeline;
use super::add_doors::key_on;
use super::constraint::{
    Assessment, Constraint, CountInRange, NoDeadEnds, NoShortcut, Playability, Remedy,
    WholeStructures,
};
use crate::budget::Budget;
use crate::game::{Game, Role, Roles};
use crate::generate::Settings;
use crate::generate::draft::LevelDraft;
use crate::generate::methods::Sampler;
use crate::level::{Cell, Grid, Level, Tile};
use crate::map::Map;
use crate::random::HashedRandom;
use crate::rules::{CellNeed, needs_of};
use crate::solve::{
    self, CheckOptions, Monitor, Playthrough, RepairEffort, Report, Solver, StructureEdges,
    Verdict, Violation, ViolationKind,
};

/// The most remedies that one repair applies.
const ROUNDS: usize = 60;
/// The states for each check along the way. A level that takes more to solve counts as broken, and
/// may get a change that it did not need.
const STATES: u64 = 300_000;

/// A repaired level.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// The level, with its changes.
    pub level: Level,
    /// The cells whose tiles changed, or whose art was mended, in reading order. There are none if
    /// nothing could be done.
    pub changed: Vec<Cell>,
    /// What is known of the level now.
    pub report: Report,
    /// The whole map that the level is the structure of, if it had one and has changed.
    pub(crate) map: Option<Arc<Map>>,
}

impl Pipeline<'_> {
    /// Changes a few unlocked tiles, so that one violation is gone, or all are.
    pub fn repair<R: Solver>(
        self,
        rules: &R,
        game: &Game,
        level: &Level,
        only: Option<&Violation>,
    ) -> Repair {
        let Self { sampler, art_generator, habits, old_map: map, monitor, .. } = self;
        // A low temperature picks the likeliest tile, which is the one least likely to be noticed.
        let settings =
            Settings { temperature: *Settings::TEMPERATURES.start(), ..Settings::default() };
        let mut draft = LevelDraft::new(game, level, level.size().region(), &settings);
        (draft.habits, draft.plays_body) = (habits, true);
        if let Some(map) = map {
            // Otherwise it might be repaired with a ladder that its tilesets have no picture of.
            draft.restrict(art_generator.layouts_of(map).theme.roles() | Roles::FIGURES);
        }
        let playable = Playability::new(rules, RepairEffort::Fewest, monitor);
        let mut repairer = Repairer { sampler, playable, draft, only, monitor };

        let mut before = solve::check_map(game, level, map, CheckOptions::default(), monitor);
        if repairer.is_for_sense() {
            solve::add_warnings(&mut before, game, (level, map), monitor);
            repairer.keep_route();
        }
        let (tiles, report) = repairer.mend(level.tiles().clone(), before.clone());
        let (mut tiles, mut report) = repairer.prune(tiles, report);
        let map = map.filter(|_| tiles != *level.tiles()).map(|old| {
            let map = art_generator.redraw(old, &repairer.draft.level_with(&tiles), settings.seed);
            let map = self.without_new_faults(game, level, old, map);
            tiles = game.structure_of(&map).unwrap_or(tiles.clone());
            report = repairer.check(&tiles, Some(&map));
            Arc::new(map)
        });
        let changed: Vec<_> =
            level.size().cells().filter(|&cell| tiles[cell] != level.tiles()[cell]).collect();
        if repairer.badness(&report) >= repairer.badness(&before) {
            return Repair { level: level.clone(), changed: Vec::new(), report: before, map: None };
        }
        Repair { level: repairer.draft.level_with(&tiles), changed, report, map }
    }
}

/// One repair in progress.
struct Repairer<'a, R> {
    sampler: &'a dyn Sampler,
    playable: Playability<'a, R>,
    draft: LevelDraft<'a>,
    only: Option<&'a Violation>,
    monitor: &'a Monitor,
}

impl<R: Solver> Repairer<'_, R> {
    fn mend(&mut self, mut tiles: Grid<Tile>, mut report: Report) -> (Grid<Tile>, Report) {
        for round in 0..ROUNDS {
            self.monitor.report(round, 2 * (round + report.violations.len()));
            let mut wanted = report.violations.iter().filter(|violation| self.is_wanted(violation));
            let Some(remedy) = wanted.find_map(|violation| self.remedy(&tiles, violation)) else {
                break;
            };
            let mended = remedy.apply(&mut self.draft, &tiles, self.sampler, HashedRandom::new(0));
            if mended == tiles || self.monitor.is_cancelled() {
                break;
            }
            report = self.check(&mended, None);
            tiles = mended;
        }
        (tiles, report)
    }

    fn prune(&self, mut tiles: Grid<Tile>, mut report: Report) -> (Grid<Tile>, Report) {
        let original = self.draft.template.tiles();
        let changed: Vec<_> = original.iter().filter(|&(cell, tile)| tiles[cell] != tile).collect();
        // If only one tile has changed, that change is needed.
        for (done, &(cell, tile)) in changed.iter().enumerate().filter(|_| changed.len() > 1) {
            self.monitor.report(changed.len() + done, 2 * changed.len());
            let mut fewer = tiles.clone();
            fewer[cell] = tile;
            let other = self.check(&fewer, None);
            if self.badness(&other) <= self.badness(&report) {
                (tiles, report) = (fewer, other);
            }
        }
        (tiles, report)
    }

    fn check(&self, tiles: &Grid<Tile>, map: Option<&Map>) -> Report {
        let options =
            CheckOptions { states: STATES.max(100 * tiles.size().area() as u64), segment: false };
        let level = self.draft.level_with(tiles);
        let mut report = solve::check_map(self.draft.game, &level, map, options, self.monitor);
        if self.is_for_sense() {
            solve::add_warnings(&mut report, self.draft.game, (&level, map), self.monitor);
        }
        report
    }

    /// Whether the one thing to repair is a warning, which other repairs leave alone.
    fn is_for_sense(&self) -> bool {
        self.only.is_some_and(|only| only.kind.is_of_sense())
    }

    /// Holds the cells that the level's win on cells depends on, along its route if it has one.
    fn keep_route(&mut self) {
        let (rules, level) = (self.playable.rules, self.draft.template);
        let board = self.draft.board(level.tiles());
        let along =
            solve::follow(rules, &board, &level.route, &mut Budget::new(STATES, self.monitor));
        let any = || match self.playable.playthrough(&self.draft, &board) {
            Playthrough::Won(solution) => Some(solution),
            Playthrough::Stuck { .. } => None,
        };
        for need in along.or_else(any).iter().flat_map(|it| needs_of(rules, &board, it)) {
            self.draft.limits.narrow(need);
        }
    }

    /// How far a level is from what was asked for. Lower is better.
    fn badness(&self, report: &Report) -> (usize, bool, usize) {
        let asked = report
            .violations
            .iter()
            .filter(|violation| self.only.is_some() && self.is_wanted(violation));
        // A level that can no longer be won has no warnings, and is no better for that.
        let is_spoilt = self.is_for_sense() && report.verdict != Verdict::Playable;
        (
            asked.count() + usize::from(is_spoilt) * report.violations.len().max(2),
            report.verdict != Verdict::Playable,
            report.violations.len(),
        )
    }

    fn is_wanted(&self, violation: &Violation) -> bool {
        self.only.is_none_or(|only| {
            match only.kind {
                // A shortcut moves as it is closed, and a trap shrinks.
                ViolationKind::Shortcut => violation.kind == only.kind,
                ViolationKind::Trap => {
                    violation.kind == only.kind
                        && (only.region.x..only.region.right())
                            .contains(&violation.region.centre().x)
                }
                _ => {
                    only.region == violation.region
                        && only.kind.stops_play() == violation.kind.stops_play()
                }
            }
        })
    }

    fn remedy(&self, tiles: &Grid<Tile>, violation: &Violation) -> Option<Remedy> {
        let draft = &self.draft;
        let board = draft.board(tiles);
        match violation.kind {
            ViolationKind::BrokenStructure => {
                let edges = StructureEdges::of(&board);
                let fixes = WholeStructures(edges).fixes(draft, tiles);
                fixes
                    .into_iter()
                    .find(|(region, _)| *region == violation.region)
                    .map(|(_, placed)| Remedy::Place(placed))
            }
            ViolationKind::NoStart if let Some(start) = board.buried_start() => {
                Some(Remedy::Limit(vec![CellNeed::new(start, Role::Open)]))
            }
            ViolationKind::NoStart if !draft.game.roles().contains(Role::Start) => {
                let floor = Cell::new(0, draft.size().height - 1);
                Some(Remedy::Limit(vec![
                    CellNeed::new(floor, Roles::SOLID),
                    CellNeed::new(floor.above(), Role::Open),
                ]))
            }
            ViolationKind::NoStart | ViolationKind::NoGoal | ViolationKind::Count => {
                self.count_remedy(tiles, violation)
            }
            ViolationKind::Trap | ViolationKind::OutOfReach => NoDeadEnds::new(
                self.playable.rules,
                self.monitor,
            )
            .remedy_keeping(violation.region, draft, tiles),
            ViolationKind::Ambush => {
                Some(Remedy::Limit(vec![CellNeed::new(violation.region.origin(), !Roles::DANGERS)]))
            }
            ViolationKind::Shortcut => {
                let rule = draft.game.counts().iter().find(|rule| rule.role == Role::Item);
                let most =
                    rule.map_or(u32::MAX, |it| *draft.game.allowed_count(it, draft.size()).end());
                let constraint = NoShortcut::new(self.playable.rules, most, self.monitor);
                constraint.remedy(
                    draft,
                    tiles,
                    &Assessment::default(),
                    self.sampler,
                    HashedRandom::new(0),
                )
            }
            ViolationKind::Stranded => {
                // One more key, before any door, makes up for the one that is spent there.
                let solution = self.check(tiles, None).solution?;
                let is_before_doors = |cell: &Cell| !draft.game.has_role(tiles[*cell], Role::Door);
                let cells = solution.cells().filter(|&cell| draft.size().contains(cell));
                let trail = cells.take_while(is_before_doors);
                let trail =
                    Vec::from_iter(trail.filter(|&it| self.playable.rules.can_rest(&board, it)));
                let (cell, key) = key_on(&trail, draft, tiles, HashedRandom::new(0))?;
                Some(Remedy::Place(vec![(cell, Some(key))]))
            }
            _ => {
                let Playthrough::Stuck { from, obstacles } =
                    self.playable.playthrough(draft, &board)
                else {
                    return None;
                };
                // A digger's level may be won from anywhere, but repairing needs a place to begin.
                let Some(from) = from else { return self.count_remedy(tiles, violation) };
                let named =
                    obstacles.iter().filter(|obstacle| obstacle.region(&board) == violation.region);
                named
                    .chain(&obstacles)
                    .find_map(|obstacle| self.playable.needs(draft, &board, from, obstacle))
                    .map(Remedy::Limit)
                    .or_else(|| Playability::<R>::key_for(draft, tiles, &obstacles))
            }
        }
    }

    fn count_remedy(&self, tiles: &Grid<Tile>, violation: &Violation) -> Option<Remedy> {
        let (draft, game) = (&self.draft, self.draft.game);
        let first = violation.region.origin();
        if violation.kind == ViolationKind::Count
            && violation.region.size().area() == 1
            && game.role(tiles[first]) == Role::Start
        {
            return draft
                .is_free(first)
                .then(|| Remedy::Swap(vec![CellNeed::new(first, Role::Open)]));
        }
        let mut counts: Vec<_> = (game.counts().iter())
            .map(|rule| CountInRange {
                role: rule.role,
                label: rule.label.clone(),
                range: game.allowed_count(rule, draft.size()),
            })
            .collect();
        if violation.kind.stops_play() {
            counts.splice(
                0..0,
                CountInRange::start_and_goal(draft)
                    .into_iter()
                    .map(|count| CountInRange { range: 1..=u32::MAX, ..count }),
            );
        }
        counts.iter().find_map(|count| {
            let assessment = Some(count.assess(draft, tiles)).filter(|it| it.cost > 0)?;
            count.remedy(draft, tiles, &assessment, self.sampler, HashedRandom::new(0))
        })
    }
}
