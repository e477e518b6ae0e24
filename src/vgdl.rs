//! The Video Game Description Language: its compiler, its forward model, and agents that play it.
//!
//! [`compile`] turns a game's text into a [`Rulebook`], a [`Simulator`] plays a level under those
//! rules, [`search`] looks for a win, and a [`LevelEvaluator`] says how good the level is. Nothing
//! here knows of files, or of Waytile's own games.

mod agents;
mod compiler;
mod engine;
mod evaluation;
mod rulebook;

pub(crate) use agents::{AgentPace, HUMAN_STEPS, WinHeuristic, play, search, shorten};
pub(crate) use compiler::{
    CompileError, NOTHING, colour_named, colour_names, compile, compile_leniently,
    read_level_mapping,
};
pub(crate) use engine::{SEED, Simulator, WorldState};
pub(crate) use evaluation::{LevelEvaluation, LevelEvaluator};
pub(crate) use rulebook::{
    Effect, KindDefinition, MappingSource, Rulebook, SpriteBehaviour, SpriteClass, SpriteClasses,
    SpriteDirection, SpriteKind, SpriteKinds, SymbolMapping, Termination, TerminationTest,
};
