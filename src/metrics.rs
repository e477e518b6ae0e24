//! Measures of levels, and of sets of levels. Nothing here changes or generates a level.

mod behaviour;
mod bins;
mod difficulty;
mod measures;
mod metric;
mod set;
mod style;
mod terrain;

pub(crate) use behaviour::SegmentBehaviour;
pub(crate) use bins::Bins;
pub(crate) use difficulty::{
    checked_difficulty, difficulty, difficulty_along, failure_rate, stamina_along,
};
pub use measures::Measures;
pub use metric::Metric;
pub(crate) use set::SetMeasures;
pub use style::{ReferenceCorpus, copied_share, style_distance};

use crate::game::{Game, Role};
use crate::level::{Level, PathMark};

/// The earlier name of [`ReferenceCorpus`].
#[deprecated = "it is now `ReferenceCorpus`"]
#[doc(hidden)]
pub type Reference = ReferenceCorpus;

/// How many tiles of a level have a role.
pub fn count(game: &Game, level: &Level, role: Role) -> usize {
    level.tiles().values().iter().filter(|&&tile| game.role(tile) == role).count()
}

/// How many of the things that must be collected lie on a level's route.
pub fn items_on_route(game: &Game, level: &Level) -> usize {
    let path = level.route.path_layer(level.size());
    let items = level.tiles().cells_where(|tile| game.role(tile) == Role::Item);
    items.filter(|&cell| path[cell] != PathMark::Off).count()
}

/// The mean of some values, if there are any.
pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.into_iter().fold((0.0, 0), |(sum, count), it| (sum + it, count + 1));
    (count > 0).then(|| sum / f64::from(count))
}

#[cfg(test)]
mod tests;
