//! The experiment of *Super Mario as a String*: levels primed with three columns, and written
//! until the end mark.

use crate::game::{Game, Roles};
use crate::generate::{Error, Example, Model, Settings};
use crate::level::{Level, Size};
use crate::metrics::{Measures, Metric};
use crate::solve::{self, CheckOptions, Monitor};

/// How many columns of an example prime a level.
const PRIMER: i32 = 3;

/// The columns of the paper's Table 2.
pub(crate) const METRICS: [(&str, Metric); 9] = [
    ("C", Metric::Completable),
    ("e", Metric::Empty),
    ("n", Metric::NegativeSpace),
    ("d", Metric::Decoration),
    ("p", Metric::PathShare),
    ("l", Metric::Leniency),
    ("R²", Metric::Linearity),
    ("j", Metric::Jumps),
    ("jᵢ", Metric::MeaningfulJumps),
];

/// The locked beginnings of the first example that is above ground, and of the first that is below.
pub(crate) fn openings(game: &Game, examples: &[Example]) -> Vec<Level> {
    let height = examples.iter().map(|example| example.level.size().height).max().unwrap_or(1);
    let is_underground = |level: &Level| {
        let is_roofed = |row: &[_]| {
            2 * row.iter().filter(|&&tile| Roles::SOLID.contains(game.role(tile))).count()
                > row.len()
        };
        level.tiles().rows().take(level.size().height as usize / 3).any(is_roofed)
    };
    let first = |is_below| examples.iter().find(|it| is_underground(&it.level) == is_below);
    let opening = |example: &Example| {
        let mut opening = example.level.resized(Size::new(PRIMER, height), game.empty_tile());
        opening.size().cells().for_each(|cell| opening.set_locked(cell, true));
        opening
    };
    [false, true].into_iter().filter_map(first).map(opening).collect()
}

/// The measures of a network's own continuation of an opening.
pub(crate) fn sample(model: &Model, opening: &Level, seed: u64) -> Result<Measures, Error> {
    let (settings, monitor) =
        (Settings { raw: true, ..Settings::seeded(seed) }, Monitor::default());
    let template = model.until_end(opening, &settings).ok_or(Error::Untrained)?;
    let sample = model.generate(&template, &settings, &monitor)?;
    Ok(Measures::of(model.game(), &sample.level, &sample.report, None, &monitor))
}

pub(crate) fn measure(game: &Game, level: &Level) -> Measures {
    let monitor = Monitor::default();
    let report = solve::check(game, level, CheckOptions::default(), &monitor);
    Measures::of(game, level, &report, None, &monitor)
}
