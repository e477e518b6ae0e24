//! Mending what shows only in a whole map: props that float or are cut, space that is walled off, and
//! tracks that run through ground.

use std::sync::Arc;

use super::add_art::DrawnLevel;
use super::{Pipeline, Repair};
use crate::game::{Game, MapChange, MapFault, Role};
use crate::generate::draft::LevelDraft;
use crate::level::{Level, Region};
use crate::map::Map;
use crate::solve::{self, CheckOptions, Verdict, Violation};

/// How deep mending goes. Taking a prop away can leave the one that stood on it floating.
const MOST_ROUNDS: usize = 3;

impl Pipeline<'_> {
    /// Mends one warning of a map, unless it touches a locked cell or the level would be lost.
    pub fn repair_map_fault(
        self,
        game: &Game,
        level: &Level,
        map: &Map,
        only: &Violation,
    ) -> Repair {
        let check = |level: &Level, map: &Map| {
            solve::check_map(game, level, Some(map), CheckOptions::default(), self.monitor)
        };
        let is_wanted = |it: &MapFault| {
            Violation::of_map(it) == *only && it.region.cells().all(|cell| !level.is_locked(cell))
        };
        let repair = self.mended(game, map, &is_wanted).and_then(|mended| {
            let mut after = level.clone();
            game.structure_of(&mended)?.iter().for_each(|(cell, tile)| after.set_tile(cell, tile));
            let is_changed = |&cell: &_| {
                only.region.contains(cell) || after.tiles()[cell] != level.tiles()[cell]
            };
            let (changed, report) =
                (level.size().cells().filter(is_changed).collect(), check(&after, &mended));
            (report.verdict == Verdict::Playable).then(|| Repair {
                level: after,
                changed,
                report,
                map: Some(Arc::new(mended)),
            })
        });
        repair.unwrap_or_else(|| Repair {
            level: level.clone(),
            changed: Vec::new(),
            report: check(level, map),
            map: None,
        })
    }

    /// A map that has been redrawn, without the props that this has cut or left in the air. What the
    /// player meets stays as it is.
    pub(super) fn without_new_faults(self, game: &Game, level: &Level, old: &Map, new: Map) -> Map {
        let known = Vec::from_iter(game.map_faults(old).into_iter().map(|it| it.region));
        let is_new = |it: &MapFault| {
            !known.contains(&it.region) && it.region.cells().all(|cell| !level.is_locked(cell))
        };
        let mended = self.mended(game, &new, &is_new);
        mended.filter(|it| game.structure_of(it) == game.structure_of(&new)).unwrap_or(new)
    }

    /// A drawing without the faults of its free cells, if it has some that can be mended.
    pub(super) fn mended_drawing(
        self,
        draft: &LevelDraft<'_>,
        drawn: &DrawnLevel,
    ) -> Option<DrawnLevel> {
        let is_free = |region: Region| region.cells().all(|cell| draft.is_free(cell));
        let map = self.mended(draft.game, drawn.map.as_deref()?, &|it| is_free(it.region))?;
        let tiles = draft.game.structure_of(&map)?;
        let is_allowed = |cell| {
            let is_counted = |&role: &Role| draft.game.has_role(drawn.tiles[cell], role);
            tiles[cell] == drawn.tiles[cell]
                || draft.is_free(cell) && !draft.settings.counts.keys().any(is_counted)
        };
        draft.size().cells().all(is_allowed).then(|| DrawnLevel { tiles, map: Some(Arc::new(map)) })
    }

    /// A map with some of its faults mended, if any can be without changing what the designer keeps.
    fn mended(self, game: &Game, map: &Map, is_wanted: &dyn Fn(&MapFault) -> bool) -> Option<Map> {
        let mut mended = None;
        for _ in 0..MOST_ROUNDS {
            let latest = mended.as_ref().unwrap_or(map);
            let faults = game.map_faults(latest).into_iter().filter(is_wanted);
            let changes = Vec::from_iter(faults.flat_map(|it| it.changes));
            if changes.is_empty() {
                break;
            }
            let mut next = self.changed(game, latest.clone(), &changes)?;
            next.restore_locked_layers(map);
            mended = Some(next);
        }
        mended.filter(|it| it.keeps_the_same_as(map))
    }

    fn changed(self, game: &Game, mut map: Map, changes: &[MapChange]) -> Option<Map> {
        let mut to_fill = Vec::new();
        for &change in changes {
            match change {
                MapChange::SetTile { layer, cell, tile } => map.set_tile(layer, cell, tile),
                MapChange::RemoveObject(id) => map.remove_object(id),
                MapChange::MoveObject(id, by) => {
                    map.object_mut(id).into_iter().for_each(|it| it.move_by(by));
                }
                MapChange::Fill(cell) => to_fill.push(cell),
            }
        }
        if to_fill.is_empty() {
            return Some(map);
        }
        let (mut level, solid) =
            (Level::new(game.structure_of(&map)?), game.tile_with_role(Role::Solid)?);
        to_fill.into_iter().for_each(|cell| level.set_tile(cell, solid));
        Some(self.art_generator.redraw(&map, &level, 0))
    }
}
