//! Learning from example levels, and growing new ones that are proven playable.
//!
//! A [`Model`] is trained once and sampled many times. Inside, there are three parts:
//!
//! - `pipeline` has the steps that every method shares. Start at `Pipeline::attempt`, which fits
//!   the route, limits the cells, samples, resamples, adds art and proves the level, in that order.
//! - `methods` has each way of choosing tiles, behind the `Sampler` trait.
//! - `experiments` reruns the papers' own tables.
//!
//! Nothing here knows of files, or of the window.

mod difficulty;
mod draft;
mod error;
mod example;
pub(crate) mod experiments;
mod habits;
mod methods;
mod model;
mod named_pieces;
pub(crate) mod parallel;
mod pinning;
mod pipeline;
mod redraw;
mod remix;
mod repairing;
mod retry;
mod series;
mod settings;
mod sketch;
mod slices;
mod without;

pub use difficulty::Difficulty;
pub use error::Error;
pub use example::Example;
pub(crate) use methods::{
    CellClasses, Clusters, EvolutionProgress, Generation, GramElites, NetworkInfo, Pattern,
    PatternLibrary,
};
pub use methods::{Encoding, Epoch, Network, Recipe, Trainer};
pub use model::{Generated, Model, Preview};
pub(crate) use named_pieces::{learned_pieces, piece_of};
pub use pipeline::{Repair, Resampled};
pub(crate) use redraw::RedrawnLevel;
pub(crate) use retry::Retry;
pub(crate) use series::{Series, SeriesLevel};
pub use settings::{Clustering, Distance, Method, Neighbourhood, Settings, Training};
pub(crate) use slices::{Slice, Slicing};
pub(crate) use without::optional_parts;

/// Why a level of a VGDL game has no route.
pub(crate) const NO_ROUTES: &str =
    "the moves of a VGDL game cannot be planned, so no level can be grown around a route";
/// Why a level of a VGDL game is not repaired.
pub(crate) const NO_REPAIR: &str =
    "a VGDL level cannot be repaired tile by tile; lock what you want to keep, and generate";

#[cfg(test)]
mod tests;
