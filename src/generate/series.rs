//! A set of levels that get harder, or easier, from the first to the last.
//!
//! How hard a level measures follows what was asked of it only loosely. So several times as many are
//! grown, and those are taken that measure most evenly in the right order.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::without::names_object;
use super::{Difficulty, Error, Generated, Model, Settings, parallel};
use crate::game::{Game, Role};
use crate::level::Level;
use crate::metrics;
use crate::solve::Monitor;

/// How many levels are grown for each that is wanted.
const GROWN_PER_LEVEL: usize = 4;
/// What it costs for a level to lack something that it should be the first to have. Being off by the
/// whole range of difficulty costs 1.
const NOT_INTRODUCED: f32 = 4.0;

/// What is asked of a set of levels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Series {
    pub count: usize,
    /// From the first level to the last.
    pub difficulty: Difficulty,
    /// For some roles and kinds of object, the position of the first level that has them.
    pub introductions: BTreeMap<String, usize>,
}

/// A level of a series.
#[derive(Clone, Debug)]
pub(crate) struct SeriesLevel {
    /// They give this level again.
    pub settings: Settings,
    pub generated: Generated,
    pub measured: f32,
}

impl Series {
    /// The levels in their order. `template` gives the blank level for some settings.
    pub fn grow(
        &self,
        model: &Model,
        (settings, template): (&Settings, &(dyn Fn(&Settings) -> Level + Sync)),
        threads: NonZeroUsize,
        monitor: &Monitor,
    ) -> Result<Vec<SeriesLevel>, Error> {
        let (all, done, quiet) =
            (self.count * GROWN_PER_LEVEL, AtomicUsize::new(0), monitor.unreported());
        let grown = parallel::map(0..all, threads, |number| {
            monitor.report(done.fetch_add(1, Ordering::Relaxed), all);
            let settings = self.settings_for(number, settings);
            let generated = model.generate(&template(&settings), &settings, &quiet)?;
            let (level, known) =
                ((&generated.level, generated.map.as_deref()), &generated.report.solution);
            let measured = known
                .as_ref()
                .map_or(0.0, |it| metrics::difficulty(model.game(), level, it, &quiet));
            Ok(SeriesLevel { settings, generated, measured })
        });
        if monitor.is_cancelled() {
            return Err(Error::Cancelled);
        }
        let pool = Vec::from_iter(grown.iter().flatten());
        let failure = || grown.iter().find_map(|it: &Result<_, Error>| it.as_ref().err().cloned());
        let (wanted, mut chosen) = (self.wanted_difficulties(&pool), Vec::new());
        let positions = Vec::from_iter(0..self.count);
        for group in positions.chunk_by(|&a, &b| self.not_yet(a).eq(self.not_yet(b))) {
            let without = self.settings_for(group[0], settings).without;
            let mut own =
                Vec::from_iter(pool.iter().copied().filter(|it| it.settings.without == without));
            let direction = if self.asked(0) <= self.asked(self.count) { 1.0 } else { -1.0 };
            tiny_sort::stable::sort_by(&mut own, |a, b| {
                (direction * a.measured).total_cmp(&(direction * b.measured))
            });
            let cost = |at: usize, level: usize| {
                self.cost(model.game(), group[at], wanted[group[at]], own[level])
            };
            let best = cheapest_in_order(group.len(), own.len(), &cost);
            chosen.extend(
                best.ok_or_else(|| failure().unwrap_or(Error::Cancelled))?
                    .into_iter()
                    .map(|it| own[it].clone()),
            );
        }
        Ok(chosen)
    }

    fn asked(&self, position: usize) -> f32 {
        self.difficulty.at(position, self.count.saturating_sub(1))
    }

    /// What a level must not have yet.
    fn not_yet(&self, position: usize) -> impl Iterator<Item = &String> {
        self.introductions.iter().filter(move |it| position < *it.1).map(|it| it.0)
    }

    /// The levels that are grown go through the positions in turn, each with a seed of its own.
    fn settings_for(&self, number: usize, settings: &Settings) -> Settings {
        let position = number % self.count;
        Settings {
            seed: settings.seed.wrapping_add(number as u64),
            difficulty: Some(Difficulty::even(self.asked(position))),
            without: settings.without.iter().chain(self.not_yet(position)).cloned().collect(),
            ..settings.clone()
        }
    }

    /// What was asked, squeezed into the range that the game's levels have.
    fn wanted_difficulties(&self, pool: &[&SeriesLevel]) -> Vec<f32> {
        let [least, most] = [f32::min, f32::max]
            .map(|it| pool.iter().map(|it| it.measured).reduce(it).unwrap_or(0.0));
        let [first, last] = [0, self.count].map(|it| self.asked(it).clamp(least, most));
        let steps = self.count.saturating_sub(1).max(1) as f32;
        (0..self.count).map(|it| first + (last - first) * it as f32 / steps).collect()
    }

    fn cost(&self, game: &Game, position: usize, wanted: f32, level: &SeriesLevel) -> f32 {
        let new = self.introductions.iter().filter(|it| *it.1 == position);
        let lacking = new.filter(|it| !has_part(game, &level.generated, it.0)).count();
        (level.measured - wanted).powi(2) + NOT_INTRODUCED * lacking as f32
    }
}

fn has_part(game: &Game, level: &Generated, name: &str) -> bool {
    let role = Role::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(name));
    let as_tile = |&tile| role.is_some_and(|role| game.has_role(tile, role));
    let mut objects = level
        .map
        .iter()
        .flat_map(|map| map.objects().map(|(layer, it)| (&**map, &map.layers[layer], it)));
    level.level.tiles().values().iter().any(as_tile)
        || objects.any(|it| names_object(name, game, it))
}

/// The cheapest choice of one item for each place that keeps the items' order, if there are enough.
fn cheapest_in_order(
    places: usize,
    items: usize,
    cost: &dyn Fn(usize, usize) -> f32,
) -> Option<Vec<usize>> {
    // For each number of places, the cheapest way to fill them from the items so far.
    let mut best: Vec<Option<(f32, Vec<usize>)>> = vec![None; places + 1];
    best[0] = Some((0.0, Vec::new()));
    for (item, place) in
        (0..items).flat_map(|item| (0..places).rev().map(move |place| (item, place)))
    {
        let Some((before, chosen)) = &best[place] else { continue };
        let total = before + cost(place, item);
        if best[place + 1].as_ref().is_none_or(|it| total < it.0) {
            best[place + 1] = Some((total, [&chosen[..], &[item]].concat()));
        }
    }
    Some(best.pop()??.1)
}
