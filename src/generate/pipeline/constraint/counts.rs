//! There are enough tiles of a role, and not too many.

use std::ops::RangeInclusive;

use super::{Assessment, Constraint, Remedy};
use crate::game::{CountRule, Role};
use crate::generate::Error;
use crate::generate::draft::LevelDraft;
use crate::generate::methods::Sampler;
use crate::level::{Cell, Grid, Tile};
use crate::random::HashedRandom;
use crate::rules::{CellNeed, MovementRules, Terrain, with_rules};

/// The default minimum count is capped at one item for this many free cells, so that a short route
/// is not crowded with the usual number of items.
const CELLS_PER_ITEM: usize = 6;
/// How much less likely a tile is to be put where it would hang in the air.
const AIRBORNE_ODDS: f32 = 0.01;

/// A range for the number of tiles that have one role.
pub(crate) struct CountInRange {
    pub role: Role,
    pub label: String,
    pub range: RangeInclusive<u32>,
}

impl CountInRange {
    /// One start and one goal where the game has them, and the game's or the designer's counts.
    pub fn all_of_draft(
        draft: &LevelDraft<'_>,
        first_sample: &Grid<Tile>,
    ) -> Result<Vec<Self>, Error> {
        let game = draft.game;
        let mut counts = Self::start_and_goal(draft);
        for rule in game.counts().iter().filter(|rule| draft.roles.contains(rule.role)) {
            counts.push(Self::of_rule(draft, rule, first_sample)?);
        }
        for (&role, &(min, max)) in &draft.settings.counts {
            if game.roles().contains(role) && counts.iter().all(|count| count.role != role) {
                counts.push(Self { role, label: game.noun(role), range: min..=max });
            }
        }
        Ok(counts)
    }

    /// One start and one goal, where the game has such tiles and the level has no markers.
    pub fn start_and_goal(draft: &LevelDraft<'_>) -> Vec<Self> {
        let markers = draft.template.markers;
        let wanted = [(Role::Start, markers.start), (Role::Goal, markers.goal)].into_iter();
        wanted
            .filter(|&(role, marker)| draft.roles.contains(role) && marker.is_none())
            .map(|(role, _)| Self {
                role,
                label: draft.game.noun(role),
                range: 1..=1.max(draft.kept(role).count() as u32),
            })
            .collect()
    }

    fn of_rule(
        draft: &LevelDraft<'_>,
        rule: &CountRule,
        first_sample: &Grid<Tile>,
    ) -> Result<Self, Error> {
        let (role, label) = (rule.role, rule.label.clone());
        let kept = draft.kept(role).count() as u32;
        let (mut min, mut max) = match draft.settings.counts.get(&role) {
            Some(&(min, max)) if min > max || kept > max => {
                let least = min.max(kept);
                let cause = format!(
                    "the count of {label} must be at most {max}, but cannot be below {least}"
                );
                return Err(Error::Unmet { cause, region: None });
            }
            Some(&asked) => asked,
            None => {
                let room = draft.size().cells().filter(|&cell| {
                    draft.is_free(cell) && draft.limits.meets(CellNeed::new(cell, role))
                });
                let of_game = || draft.game.usual_count(rule, draft.size()).into_inner();
                let (min, max) = draft.usual_counts.get(&role).copied().unwrap_or_else(of_game);
                let roomy = kept + (room.count() / CELLS_PER_ITEM) as u32;
                // Food goes wherever the player would otherwise starve, however much that takes.
                (
                    min.min(roomy).max(rule.allowed.0),
                    if role == Role::Food { u32::MAX } else { max },
                )
            }
        };
        max = max.max(kept);
        if role == Role::Item {
            // Otherwise the easiest way to make gold reachable would be to lose it.
            let sampled = first_sample
                .values()
                .iter()
                .filter(|&&tile| draft.game.has_role(tile, role))
                .count() as u32;
            min = min.max(sampled.min(max));
        }
        Ok(Self { role, label, range: min..=max })
    }

    fn cells(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> impl Iterator<Item = Cell> {
        tiles.cells_where(|tile| draft.game.has_role(tile, self.role))
    }

    /// How many are missing, and how many are too many.
    fn shortfall_and_surplus(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> (usize, usize) {
        let found =
            tiles.values().iter().filter(|&&tile| draft.game.has_role(tile, self.role)).count()
                as u32;
        (
            self.range.start().saturating_sub(found) as usize,
            found.saturating_sub(*self.range.end()) as usize,
        )
    }

    /// The cells that could take one more, each with its odds.
    fn vacancies(
        &self,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        sampler: &dyn Sampler,
    ) -> Vec<(Cell, f32)> {
        let could_take = |&cell: &Cell| {
            draft.is_free(cell) && draft.limits.meets(CellNeed::new(cell, self.role))
        };
        let mut cells: Vec<_> = tiles
            .cells_where(|tile| draft.game.role(tile) == Role::Open)
            .filter(could_take)
            .collect();
        if cells.is_empty() {
            cells = tiles
                .cells_where(|tile| draft.game.role(tile) != self.role)
                .filter(could_take)
                .collect();
        }
        let (affinities, board) =
            (sampler.affinities(draft, tiles, &cells, self.role.into()), draft.board(tiles));
        with_rules!(
            draft.game.movement(),
            |rules| {
                let odds = |cell, affinity| {
                    if rules.can_rest(&board, cell) { affinity } else { affinity * AIRBORNE_ODDS }
                };
                cells
                    .into_iter()
                    .zip(affinities)
                    .map(|(cell, affinity)| (cell, odds(cell, affinity)))
                    .collect()
            },
            |_| cells.into_iter().zip(affinities).collect()
        )
    }
}

impl Constraint for CountInRange {
    fn purpose(&self) -> String {
        format!("Set the count of {}", self.label)
    }

    fn assess(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Assessment {
        let (shortfall, surplus) = self.shortfall_and_surplus(draft, tiles);
        Assessment::costing(shortfall + surplus)
    }

    fn remedy(
        &self,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        _: &Assessment,
        sampler: &dyn Sampler,
        random: HashedRandom,
    ) -> Option<Remedy> {
        let (wanted, role, mut candidates) = match self.shortfall_and_surplus(draft, tiles) {
            (0, surplus) => {
                let may_go = |&cell: &Cell| {
                    draft.is_free(cell) && draft.limits.meets(CellNeed::new(cell, Role::Open))
                };
                (
                    surplus,
                    Role::Open,
                    self.cells(draft, tiles).filter(may_go).map(|cell| (cell, 1.0)).collect(),
                )
            }
            (shortfall, _) => (shortfall, self.role, self.vacancies(draft, tiles, sampler)),
        };
        let random = random.for_purpose(&self.label);
        candidates
            .iter_mut()
            .for_each(|(cell, odds)| *odds = random.at(*cell).weighted_order(*odds));
        candidates.sort_by(|a, b| a.1.total_cmp(&b.1));
        let winners = candidates.get(..wanted)?;
        Some(Remedy::Swap(winners.iter().map(|&(cell, _)| CellNeed::new(cell, role)).collect()))
    }

    fn error(&self, draft: &LevelDraft<'_>, tiles: &Grid<Tile>) -> Error {
        let cause = match self.shortfall_and_surplus(draft, tiles) {
            (0, _) => {
                format!("the count of {} cannot be kept down to {}", self.label, self.range.end())
            }
            _ => format!(
                "there is no room to bring the count of {} up to {}",
                self.label,
                self.range.start()
            ),
        };
        Error::Unmet { cause, region: None }
    }
}
