//! Repairing a designer's level with a trained model.

use std::sync::Arc;

use super::{Error, Generated, Model, NO_REPAIR, RedrawnLevel, Repair, Settings};
use crate::game::Role;
use crate::level::{Cell, Level, Region};
use crate::map::Map;
use crate::rules::{JumpingRules, with_rules};
use crate::solve::{self, Monitor, Violation, ViolationKind};

/// How many seeds are tried for a mark. One that they all miss had better be moved.
const SEEDS_FOR_MARK: u64 = 3;

impl Model {
    /// Changes a few unlocked tiles, so that one violation is gone, or all are. Violations are mended
    /// in turn, so fewer changes might have done.
    ///
    /// What could not be repaired is still in the report that comes back.
    pub fn repair(
        &self,
        level: &Level,
        only: Option<&Violation>,
        monitor: &Monitor,
    ) -> Result<Repair, Error> {
        self.repair_map((level, None), only, &Settings::default(), monitor)
    }

    /// The same for a level that has a map, whose art then changes only around the repaired tiles.
    /// What has to be grown anew is grown with the level's `settings`.
    pub(crate) fn repair_map(
        &self,
        (level, map): (&Level, Option<&Map>),
        only: Option<&Violation>,
        settings: &Settings,
        monitor: &Monitor,
    ) -> Result<Repair, Error> {
        if let Some((only, whole)) = only.filter(|it| it.kind == ViolationKind::UnmetMark).zip(map)
            && let Some(met) = self.with_mark_met((level, whole), only, settings, monitor)
        {
            return Ok(met);
        }
        if let Some((only, whole)) = only.filter(|it| it.kind.is_of_map()).zip(map) {
            if let Some(opened) = self.way_into(level, whole, only, monitor) {
                return Ok(opened);
            }
            return Ok(self.pipeline(map, monitor)?.repair_map_fault(
                self.game(),
                level,
                whole,
                only,
            ));
        }
        let repair = with_rules!(
            self.game().movement(),
            |rules| {
                let pipeline = self.pipeline(map, monitor)?;
                let repair = pipeline.repair(&rules, self.game(), level, only);
                // The plan on cells may see nothing wrong with a jump that the body cannot make.
                match JumpingRules::cautious(self.game().movement()) {
                    Some(cautious) if repair.changed.is_empty() => {
                        pipeline.repair(&cautious, self.game(), level, only)
                    }
                    _ => repair,
                }
            },
            |_| return Err(Error::Unsuited(NO_REPAIR))
        );
        if monitor.is_cancelled() { Err(Error::Cancelled) } else { Ok(repair) }
    }

    /// A repair that redraws the level around a mark, or the end of a branch, as if that were new.
    fn with_mark_met(
        &self,
        (level, map): (&Level, &Map),
        unmet: &Violation,
        settings: &Settings,
        monitor: &Monitor,
    ) -> Option<Repair> {
        let (route, cell) = (&level.route, unmet.region.origin());
        let others = route.branches().iter().filter(|it| it.last() != Some(&cell)).cloned();
        let mut old_route = route.with_parts(route.waypoints().iter().copied(), others);
        old_route.remove_mark(cell);
        let redrawn = RedrawnLevel { level: level.clone(), map: Arc::new(map.clone()), old_route };
        let is_met = |it: &Generated| {
            it.report.violations.iter().all(|it| (it.kind, it.region) != (unmet.kind, unmet.region))
        };
        let seeded = (0..SEEDS_FOR_MARK).map(|seed| Settings { seed, ..settings.clone() });
        let mut grown = seeded.filter_map(|it| self.redraw(&redrawn, &it, monitor).ok());
        let Generated { level: new, report, map, .. } = grown.find(is_met)?;
        let differs = |&it: &Cell| it == cell || level.tiles()[it] != new.tiles()[it];
        Some(Repair {
            changed: level.size().cells().filter(differs).collect(),
            level: new,
            report,
            map,
        })
    }

    /// A repair that opens a sealed room to get to a bonus in it, where filling it would lose that.
    fn way_into(
        &self,
        level: &Level,
        map: &Map,
        sealed: &Violation,
        monitor: &Monitor,
    ) -> Option<Repair> {
        let has_bonus =
            |level: &Level, cell| self.game().has_role(level.tiles()[cell], Role::Bonus);
        let mut cells = sealed.region.cells().filter(|_| sealed.kind == ViolationKind::Sealed);
        let bonus = cells.find(|&it| has_bonus(level, it))?;
        let missed = Violation {
            kind: ViolationKind::OutOfReach,
            region: Region::at(bonus),
            ..sealed.clone()
        };
        let repair = self
            .repair_map((level, Some(map)), Some(&missed), &Settings::default(), monitor)
            .ok()?;
        Some(repair).filter(|it| !it.changed.is_empty() && has_bonus(&it.level, bonus))
    }

    /// Repairs a level, and then each fault of sense that it has.
    pub(crate) fn repair_with_warnings(
        &self,
        (level, map): (&Level, Option<&Map>),
        settings: &Settings,
        monitor: &Monitor,
    ) -> Result<Repair, Error> {
        let mut best = self.repair_map((level, map), None, settings, monitor)?;
        solve::add_warnings(
            &mut best.report,
            self.game(),
            (&best.level, best.map.as_deref().or(map)),
            monitor,
        );
        let mut redrawn = Vec::new();
        for warning in best.report.violations.clone().iter().filter(|it| it.kind.is_of_sense()) {
            let latest = (&best.level, best.map.as_deref().or(map));
            let next = self.repair_map(latest, Some(warning), settings, monitor)?;
            redrawn.extend(next.changed.iter().filter(|_| warning.kind.is_of_map()).copied());
            best = Repair { map: next.map.clone().or(best.map), ..next };
        }
        best.changed = level
            .size()
            .cells()
            .filter(|&it| level.tiles()[it] != best.level.tiles()[it] || redrawn.contains(&it))
            .collect();
        Ok(best)
    }
}
