//! Levels that are laid out of whole pieces of the example maps. Start at [`lay_out`].
//!
//! A [`PieceLibrary`] studies the examples of one look by playing them. A new level begins as a
//! [`row`] of pieces that reach across the map, and is finished in [`passes`]. In each, [`planning`]
//! says what the way along its [`route`] needs, and [`build`] lays pieces for that. The [`search`]
//! then sets down one [`piece`] at a time, and keeps it if the level's [`cost`] falls: if the level is
//! nearer to being won along the route, and to having the examples' rhythm and parts. A piece ends
//! only where its cells fit their new neighbours, so no step cuts a prop. A long level is laid out
//! in [`stages`].
//!
//! Nothing here proves a level. The costs were set by eye on real games.

mod averages;
mod background;
mod build;
mod cost;
mod edge;
mod examples;
mod goals;
mod ground_kinds;
mod groups;
mod kept;
mod layout;
mod learned;
mod level;
mod library;
mod looks;
mod mark_costs;
mod materials;
mod move_cache;
mod move_proofs;
mod moves;
mod passes;
mod piece;
mod plan;
mod planning;
mod play;
mod playing;
mod proposals;
mod props;
mod reach;
mod route;
mod route_costs;
mod row;
mod search;
mod shapes;
mod side_ways;
mod stages;
mod steps;
mod study;
mod survey;
mod totals;
mod trial;

pub(crate) use self::goals::{LayoutEffort, LevelRequest};
pub(crate) use self::kept::{KeptLevel, Renewal};
pub(crate) use self::level::lay_out;
pub(crate) use self::library::PieceLibrary;
pub(crate) use self::search::Progress;

#[cfg(test)]
mod tests;
