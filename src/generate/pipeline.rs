//! From a template to a proven level. The steps are the same for every method.

mod add_art;
mod constraint;
mod fit;
mod limit;
mod prove;
mod repair;
mod resample;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use self::add_art::{DrawnLevel, add_art, add_art_exactly};
use self::fit::fit_route;
use self::limit::limit_cells;
use self::prove::prove;
pub use self::repair::Repair;
pub use self::resample::Resampled;
use self::resample::resample;
use super::draft::LevelDraft;
use super::methods::Sampler;
use super::{Error, Generated, Settings, sketch};
use crate::art::{ArtGenerator, MapSketch};
use crate::level::{Grid, Tile};
use crate::map::Map;
use crate::random::HashedRandom;
use crate::solve::{self, CheckOptions, Monitor, Solver};

/// How many times a level is begun afresh when resampling does not finish it. More would save few
/// levels, and make an impossible request that much slower to refuse.
const ATTEMPTS: usize = 4;

/// What the steps share while one level is made or repaired.
#[derive(Clone, Copy)]
pub(super) struct Pipeline<'a> {
    pub sampler: &'a dyn Sampler,
    pub artist: &'a ArtGenerator,
    /// The map that the level has had until now. Its art stays wherever the level does.
    pub old_map: Option<&'a Map>,
    pub monitor: &'a Monitor,
}

impl Pipeline<'_> {
    /// Makes a level, from start to finish.
    fn attempt<R: Solver>(
        self,
        rules: &R,
        mut site: LevelDraft<'_>,
        dice: HashedRandom,
    ) -> Result<Generated, Error> {
        let sketch = self.sketch(&mut site, dice)?;
        let route = fit_route(rules, &mut site, dice, self.monitor)?;
        limit_cells(&mut site, route);
        let tiles = self.sample(&mut site, sketch.as_ref(), dice);
        let level = resample(rules, self.sampler, &mut site, tiles, dice, self.monitor)?;
        let drawings = add_art(rules, &site, sketch, &level);
        prove(rules, &site, &level, drawings, self.monitor)
    }

    /// The level of the first attempt that succeeds. Only the first may search greedily.
    pub fn run<R: Solver>(self, rules: &R, mut site: LevelDraft<'_>) -> Result<Generated, Error> {
        let mut rng = ChaCha8Rng::seed_from_u64(site.settings.seed);
        let mut attempt = |site| self.attempt(rules, site, HashedRandom::new(rng.random()));
        let first = attempt(site.clone());
        site.is_hasty = false;
        (1..ATTEMPTS).fold(first, |outcome, _| outcome.or_else(|_| attempt(site.clone())))
    }

    /// The method's own sample, with no limits and no resampling. It may not be playable.
    pub fn run_raw(self, mut site: LevelDraft<'_>) -> Result<Generated, Error> {
        let dice = first_dice(site.settings);
        let sketch = self.sketch(&mut site, dice)?;
        site.take_route_as_drawn();
        let sample = self.sampler.fill(&site, site.blank_canvas(), dice);
        let DrawnLevel { tiles, map } = add_art_exactly(&site, sketch, &sample);
        let level = site.level_with(&tiles);
        let report = solve::check(site.game, &level, CheckOptions::default(), self.monitor);
        Ok(Generated { level, report, resampled: Vec::new(), map })
    }

    /// In a game of maps, decides the level's look, and rules out the roles that it has no art for.
    fn sketch(
        self,
        site: &mut LevelDraft<'_>,
        dice: HashedRandom,
    ) -> Result<Option<MapSketch>, Error> {
        if site.game.reading().is_none() || self.artist.examples().is_empty() {
            return Ok(None);
        }
        let sketch = sketch::first_sketch(self.artist, site, self.old_map, dice.about("art"))?;
        site.restrict(sketch.theme().roles());
        self.sampler.start_from(site, &sketch);
        Ok(Some(sketch))
    }

    fn sample(
        self,
        site: &mut LevelDraft<'_>,
        sketch: Option<&MapSketch>,
        dice: HashedRandom,
    ) -> Grid<Tile> {
        let tiles = self.sampler.fill(site, site.blank_canvas(), dice);
        // A route places the start and the goal, and tiles that come from a sketch have them already.
        let lacks_ends = site.template.route.is_empty() && site.sketched.is_none();
        let Some(sketch) = sketch.filter(|_| lacks_ends) else { return tiles };
        let mut cells = tiles.map(|tile| site.game.cell_roles(tile));
        sketch::tidy(site, sketch.theme(), &mut cells);
        site.game.tiles_for(&cells)
    }
}

/// Only the first two steps, for a caller who wants to know what the route asks of each cell.
pub(super) fn fit_and_limit<R: Solver>(
    rules: &R,
    site: &mut LevelDraft<'_>,
    monitor: &Monitor,
) -> Result<(), Error> {
    let route = fit_route(rules, site, first_dice(site.settings), monitor)?;
    limit_cells(site, route);
    Ok(())
}

/// The randomness of a level's first attempt.
pub(super) fn first_dice(settings: &Settings) -> HashedRandom {
    HashedRandom::new(ChaCha8Rng::seed_from_u64(settings.seed).random())
}
