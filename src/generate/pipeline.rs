//! The steps from a template to a level, which are the same for every method.

pub(super) mod constraint;
pub(super) mod repair;
pub(super) mod resample;
pub(super) mod route;
pub(super) mod whole_map;

use std::sync::Arc;

use super::draft::LevelDraft;
use super::methods::patches;
use super::{Error, Generated, Model};
use crate::art::MapSketch;
use crate::level::{Grid, Tile};
use crate::map::Map;
use crate::random::HashedRandom;
use crate::solve::{self, CheckOptions, Monitor, Report, Solver, StructureEdges};

impl Model {
    /// The model's own sample, with no limits and no resampling.
    pub(super) fn sample_raw(
        &self,
        mut site: LevelDraft<'_>,
        old_map: Option<&Map>,
        dice: HashedRandom,
        monitor: &Monitor,
    ) -> Result<Generated, Error> {
        let sketch = self.sketch(&mut site, old_map, dice)?;
        site.take_route_as_drawn();
        let mut tiles = self.sampler.fill(&site, site.blank_canvas(), dice);
        let drawn = sketch.map(|sketch| {
            whole_map::draw(&site, &self.fitted(sketch, &site, &tiles), &tiles, None)
        });
        let map = drawn.map(|drawn| {
            tiles = drawn.tiles;
            Arc::new(drawn.map)
        });
        let level = site.level_with(&tiles);
        let report = solve::check(&self.game, &level, CheckOptions::default(), monitor);
        Ok(Generated { level, report, resampled: Vec::new(), map })
    }

    /// Sketches, fits the route, samples, resamples, adds art, and proves the result.
    pub(super) fn attempt<R: Solver>(
        &self,
        rules: &R,
        mut site: LevelDraft<'_>,
        old_map: Option<&Map>,
        dice: HashedRandom,
        monitor: &Monitor,
    ) -> Result<Generated, Error> {
        let sketch = self.sketch(&mut site, old_map, dice)?;
        route::stage(rules, &mut site, dice, monitor)?;
        let tiles = self.sample(&mut site, sketch.as_ref(), dice);
        let constraints = constraint::for_generating(rules, &site, &tiles, monitor)?;
        let mut done =
            resample::satisfy(&*self.sampler, &constraints, &mut site, tiles, dice, monitor)?;
        let mut map = None;
        if let Some(sketch) = sketch {
            let sketch = self.fitted(sketch, &site, &done.tiles);
            let (drawn, solution) =
                whole_map::draw_and_prove(rules, &site, &sketch, &done, monitor)?;
            (done.tiles, done.solution, map) = (drawn.tiles, solution, Some(Arc::new(drawn.map)));
        }
        let mut report = Report::won(done.solution);
        report.violations = solve::flaws(&self.game, &done.tiles, StructureEdges::Whole);
        Ok(Generated {
            level: site.level_with(&done.tiles),
            report,
            resampled: done.resampled,
            map,
        })
    }

    fn sample(
        &self,
        site: &mut LevelDraft<'_>,
        sketch: Option<&MapSketch>,
        dice: HashedRandom,
    ) -> Grid<Tile> {
        let tiles = self.sampler.fill(site, site.blank_canvas(), dice);
        // A route places the start and the goal, and a sketch has them in place already.
        let is_loose = site.template.route.is_empty() && site.sketched.is_none();
        let Some(sketch) = sketch.filter(|_| is_loose) else { return tiles };
        let mut cells = tiles.map(|tile| site.game.cell_roles(tile));
        patches::tidy(site, sketch.theme(), &mut cells);
        site.game.tiles_for(&cells)
    }

    /// In a game of maps, settles the level's look, and keeps the site to what that can draw.
    fn sketch(
        &self,
        site: &mut LevelDraft<'_>,
        old_map: Option<&Map>,
        dice: HashedRandom,
    ) -> Result<Option<MapSketch>, Error> {
        if self.game.reading().is_none() || self.artist.examples().is_empty() {
            return Ok(None);
        }
        let sketch = whole_map::sketch(&self.artist, site, old_map, dice.about("art"))?;
        site.restrict(sketch.theme().roles());
        if self.sampler.starts_from_sketch() {
            patches::adopt(site, &sketch);
        }
        Ok(Some(sketch))
    }

    /// A sketch for tiles that were sampled without one is better made again to suit them.
    fn fitted(&self, sketch: MapSketch, site: &LevelDraft<'_>, tiles: &Grid<Tile>) -> MapSketch {
        if self.sampler.starts_from_sketch() {
            sketch
        } else {
            sketch.suited_to(&tiles.map(|tile| site.game.cell_roles(tile)))
        }
    }
}
