//! From a template to a proven level. The steps are the same for every method of a tile game.
//! VGDL games have no routes or cell rules, and are generated in `methods::vgdl` instead.

mod add_art;
mod add_doors;
mod clear_unused;
mod constraint;
mod fit;
mod fixed_places;
mod ground;
mod lay_pieces;
mod layout_request;
mod limit;
mod mend_map;
mod parts;
mod prove;
mod repair;
mod resample;
mod rooms;
mod set_difficulty;
mod widen_way;
mod without_plan;

use std::cell::LazyCell;
use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use self::add_art::{DrawnLevel, add_art, add_art_exactly};
use self::add_doors::add_doors;
use self::clear_unused::clear_unused;
use self::constraint::LockedReachable;
use self::fit::fit_route;
use self::fixed_places::keep_fixed_places;
use self::limit::limit_cells;
use self::prove::{is_checked_in_full, prove};
pub use self::repair::Repair;
pub use self::resample::Resampled;
use self::resample::{ResampledLevel, resample};
use self::set_difficulty::set_difficulty;
use self::widen_way::wider_way;
use super::draft::LevelDraft;
use super::habits::ExampleHabits;
use super::methods::Sampler;
use super::{Error, Generated, Retry, Settings, sketch};
use crate::art::{ArtGenerator, MapSketch};
use crate::budget::Budget;
use crate::level::{Grid, Size, Tile};
use crate::map::Map;
use crate::random::HashedRandom;
use crate::rules::JumpingRules;
use crate::solve::{self, CheckOptions, Monitor, Solver};

/// How many times a level is begun afresh when resampling does not finish it. More would save few
/// levels, and make an impossible request that much slower to refuse.
const ATTEMPTS: usize = 4;
/// The most states of a search that only improves a level, which bounds its memory. A level of over
/// some 200,000 cells can take more, and is then let be.
const MOST_OPTIONAL_STATES: u64 = 600_000;

/// What the steps share while one level is made or repaired.
#[derive(Clone, Copy)]
pub(super) struct Pipeline<'a> {
    pub sampler: &'a dyn Sampler,
    pub art_generator: &'a ArtGenerator,
    pub habits: &'a ExampleHabits,
    /// The map that the level has had until now. Its art stays wherever the level does.
    pub old_map: Option<&'a Map>,
    /// The pieces that have been laid for it, if they are to be joined up.
    pub laid: Option<&'a MapSketch>,
    pub monitor: &'a Monitor,
}

impl Pipeline<'_> {
    /// Makes a level, from start to finish.
    fn attempt<R: Solver>(
        self,
        rules: &R,
        mut draft: LevelDraft<'_>,
        random: HashedRandom,
    ) -> Result<Generated, Error> {
        let sketch = self.sketch(&mut draft, random)?;
        keep_fixed_places(&mut draft, self.old_map);
        let route = fit_route(rules, &mut draft, random, self.monitor)?;
        limit_cells(&mut draft, route, random);
        let tiles = self.sample(&mut draft, sketch.as_ref(), random);
        let mut level = self.resample(rules, &mut draft, tiles, &[], random)?;
        if let Some(difficulty) = draft.settings.difficulty {
            let partial = set_difficulty(rules, &mut draft, &level, difficulty, random);
            let tiles = self.sampler.fill(&draft, partial, random);
            level = self.resample(rules, &mut draft, tiles, &level.resampled, random)?;
        }
        // Another attempt usually looks better, so a greedy one is not widened.
        let to_widen = (draft.game.body().is_some() && !draft.is_greedy).then(|| level.clone());
        let finished = self.finish(rules, &mut draft, sketch.as_ref(), level, random);
        let generated = finished.or_else(|error| {
            let level = to_widen.ok_or(error)?;
            let wider = wider_way(rules, &draft, &level);
            let tiles = wider.apply(&mut draft, &level.tiles, self.sampler, random);
            let level = self.resample(rules, &mut draft, tiles, &level.resampled, random)?;
            let finished = self.finish(rules, &mut draft, sketch.as_ref(), level, random);
            finished.map(|it| it.after(Retry::WiderWay))
        })?;
        let mended = self.mend_sense(rules, draft, sketch.as_ref(), &generated, random);
        Ok(self.in_old_place(mended.unwrap_or(generated)))
    }

    /// Makes some tiles meet the constraints, and adds its changes to a list of earlier ones.
    fn resample<R: Solver>(
        self,
        rules: &R,
        draft: &mut LevelDraft<'_>,
        tiles: Grid<Tile>,
        earlier: &[Resampled],
        random: HashedRandom,
    ) -> Result<ResampledLevel, Error> {
        let mut level = resample(rules, self.sampler, draft, tiles, random, self.monitor)?;
        level.resampled.splice(0..0, earlier.iter().cloned());
        Ok(level)
    }

    /// The steps from a structure that meets the constraints to a proven level.
    fn finish<R: Solver>(
        self,
        rules: &R,
        draft: &mut LevelDraft<'_>,
        sketch: Option<&MapSketch>,
        mut level: ResampledLevel,
        random: HashedRandom,
    ) -> Result<Generated, Error> {
        clear_unused(rules, draft, &mut level, self.monitor);
        let level = add_doors(rules, draft, sketch, level, random, self.monitor);
        let drawings = add_art(rules, draft, sketch, &level);
        let drawings =
            drawings.flat_map(|it| [self.mended_drawing(draft, &it), Some(it)]).flatten();
        let drawings = drawings.map(|it| it.without_unwanted(draft));
        prove(rules, draft, &level, drawings, self.monitor)
    }

    /// A finished level with fewer warnings, if resampling it once more gives one. Its art may have
    /// reshaped it, and a body may find a trap that its plan on cells did not.
    fn mend_sense<R: Solver>(
        self,
        rules: &R,
        mut draft: LevelDraft<'_>,
        sketch: Option<&MapSketch>,
        finished: &Generated,
        random: HashedRandom,
    ) -> Option<Generated> {
        if finished.warning_count() == 0 || sketch.is_none() && draft.game.body().is_none() {
            return None;
        }
        draft.plays_body = is_checked_in_full(&draft);
        let tiles = finished.level.tiles();
        let level = self.resample(rules, &mut draft, tiles.clone(), &finished.resampled, random);
        let level = level.ok().filter(|level| level.tiles != *tiles)?;
        let mended = self.finish(rules, &mut draft, sketch, level, random).ok()?;
        let retries = [&finished.retries[..], &[Retry::MendedSense]].concat();
        (mended.warning_count() < finished.warning_count())
            .then_some(Generated { retries, ..mended })
    }

    /// A room that is made anew has the neighbours of the one that it replaces.
    fn in_old_place(self, mut generated: Generated) -> Generated {
        if let Some((new, old)) =
            generated.map.as_mut().zip(self.old_map).filter(|(new, old)| new.size == old.size)
        {
            Arc::make_mut(new).beyond_edges.clone_from(&old.beyond_edges);
        }
        generated
    }

    /// Makes a proven level, in parts if it is very large.
    pub fn run<R: Solver>(self, rules: &R, mut draft: LevelDraft<'_>) -> Result<Generated, Error> {
        let library = self.library_for(&draft)?;
        if let Some(generated) =
            library.is_none().then(|| self.run_in_parts(rules, &draft)).flatten()
        {
            return Ok(generated);
        }
        draft.locked_places = LockedReachable { rules, monitor: self.monitor }.places(&draft);
        match library {
            Some(library) => self.run_with_pieces(rules, &library, draft),
            None => self.run_whole(rules, draft),
        }
    }

    /// The level of the first attempt that succeeds, with no warning if that can be had. After a
    /// failure, the search is no longer greedy.
    fn run_whole<R: Solver>(
        self,
        rules: &R,
        mut draft: LevelDraft<'_>,
    ) -> Result<Generated, Error> {
        let mut rng = ChaCha8Rng::seed_from_u64(draft.settings.seed);
        // A plan on cells can ask too much of a body. It is then made again for a weaker one.
        let cautious = LazyCell::new(|| JumpingRules::cautious(draft.game.movement()));
        let mut attempt = |draft: &LevelDraft<'_>| {
            let random = HashedRandom::new(rng.random());
            self.attempt(rules, draft.clone(), random).or_else(|error| match &*cautious {
                Some(cautious) => (self.attempt(cautious, draft.clone(), random))
                    .map(|it| it.after(Retry::CautiousJumps))
                    .map_err(|_| error),
                None => Err(error),
            })
        };
        // Locks may be the cause of a warning, and a map has had its warnings mended already.
        let tries_for_sense =
            draft.is_greedy && !draft.is_partial && draft.game.reading().is_none();
        let mut best = attempt(&draft);
        for _ in 1..ATTEMPTS {
            match &best {
                Ok(level) if tries_for_sense && level.warning_count() > 0 => {
                    let better = attempt(&draft).ok().filter(|it| it.warning_count() == 0);
                    best = better.map_or(best, |it| Ok(it.after(Retry::AttemptForSense)));
                }
                Ok(_) => break,
                Err(_) => {
                    draft.is_greedy = false;
                    best = attempt(&draft).map(|it| it.after(Retry::AnotherAttempt));
                }
            }
        }
        best.or_else(|error| {
            Ok(self.run_without_plan(draft).ok_or(error)?.after(Retry::WithoutPlan))
        })
    }

    /// The method's own sample, with no limits and no resampling. It may not be playable.
    pub fn run_raw(self, draft: LevelDraft<'_>) -> Result<Generated, Error> {
        let random = first_attempt_random(draft.settings);
        self.raw_attempt(draft, random, CheckOptions::default())
    }

    fn raw_attempt(
        self,
        mut draft: LevelDraft<'_>,
        random: HashedRandom,
        options: CheckOptions,
    ) -> Result<Generated, Error> {
        let sketch = self.sketch(&mut draft, random)?;
        draft.take_route_as_drawn();
        let sample = self.sampler.fill(&draft, draft.kept_tiles(), random);
        let DrawnLevel { tiles, map } = add_art_exactly(&draft, sketch.as_ref(), &sample);
        let level = draft.level_with(&tiles);
        let report = solve::check_map(draft.game, &level, map.as_deref(), options, self.monitor);
        Ok(Generated::new(level, report, map))
    }

    /// In a game made from Tiled or LDtk maps, lays out a first picture from pieces of the examples,
    /// and rules out the roles that those have no art for.
    fn sketch(
        self,
        draft: &mut LevelDraft<'_>,
        random: HashedRandom,
    ) -> Result<Option<MapSketch>, Error> {
        if draft.game.reading().is_none() || self.art_generator.examples().is_empty() {
            return Ok(None);
        }
        let sketch = match self.laid {
            Some(laid) => laid.clone(),
            None => sketch::first_sketch(
                self.art_generator,
                draft,
                self.old_map,
                random.for_purpose("art"),
            )?
            .with_pinned(draft.pinned),
        };
        draft.restrict(sketch.theme().roles());
        self.sampler.start_from(draft, &sketch);
        Ok(Some(sketch))
    }

    fn sample(
        self,
        draft: &mut LevelDraft<'_>,
        sketch: Option<&MapSketch>,
        random: HashedRandom,
    ) -> Grid<Tile> {
        let tiles = self.sampler.fill(draft, draft.kept_tiles(), random);
        // A route places the start and the goal, and tiles that come from a sketch have them
        // already.
        let lacks_ends = draft.template.route.is_empty() && draft.sketched.is_none();
        let Some(sketch) = sketch.filter(|_| lacks_ends) else { return tiles };
        let mut cells = tiles.map(|tile| draft.game.cell_roles(tile));
        sketch::tidy(draft, sketch.theme(), &mut cells);
        draft.game.tiles_for(&cells)
    }
}

/// Only the first two steps, for a caller who wants to know what the route asks of each cell.
pub(super) fn fit_and_limit<R: Solver>(
    rules: &R,
    draft: &mut LevelDraft<'_>,
    monitor: &Monitor,
) -> Result<(), Error> {
    let random = first_attempt_random(draft.settings);
    let route = fit_route(rules, draft, random, monitor)?;
    limit_cells(draft, route, random);
    Ok(())
}

/// The budget of a search that only improves a level.
fn optional_budget(size: Size, states_per_cell: u64, monitor: &Monitor) -> Budget<'_> {
    Budget::new(MOST_OPTIONAL_STATES.min(states_per_cell * size.area() as u64), monitor)
}

/// The randomness of a level's first attempt.
pub(super) fn first_attempt_random(settings: &Settings) -> HashedRandom {
    HashedRandom::new(ChaCha8Rng::seed_from_u64(settings.seed).random())
}
