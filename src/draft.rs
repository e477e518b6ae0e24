//! Making a game from example levels.
//!
//! [`GameDraft::open`] reads the examples and guesses the rest, the designer corrects the guesses,
//! [`GameDraft::build`] makes a game at any time, and [`BuiltGame::plan`] saves that as a folder.
//!
//! Tiled and LDtk maps make a game with a reading, which `infer` guesses. Text and CSV levels make
//! a game whose tiles are those of the examples, each with a role.
//!
//! It comes after `formats` because it asks that for examples as the designer adds them. It knows
//! no file's syntax, and nothing of the editor or the command line.

mod build;
mod built;
mod conversion;
mod map_tiles;
mod markers;
mod player;
mod questions;
mod reading;
mod shapes;
mod sprites;
mod stated_player;
mod tiles;
mod upgrade;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use self::built::BuiltGame;
pub(crate) use self::conversion::game_for_conversion;
use self::reading::GuessedReadings;
pub(crate) use self::tiles::DraftTile;
use crate::formats::codecs::text::symbol_rows;
use crate::formats::paths::absolute;
use crate::formats::storage::examples::{ExampleFiles, ExampleView, LayerChoice};
use crate::formats::{Error, Fault, paths};
use crate::game::{
    FilledCorner, Game, MotionRule, Movement, PartSelector, PlayDirection, Role,
    StructureDefinition, TileOrigin, WonBy,
};
use crate::infer;
use crate::infer::Viewpoint;
use crate::level::{Grid, Markers};
use crate::solve::Monitor;
/// A game that is being made: its example levels, and what has been guessed or chosen about them so
/// far. Clones share the examples, so they are cheap.
#[derive(Clone, Debug)]
pub(crate) struct GameDraft {
    /// The name to show to people.
    pub title: String,
    /// Which way the examples are played, where they have no start or goal.
    pub heading: PlayDirection,
    /// Things made of several tiles.
    pub structures: Vec<StructureDefinition>,
    /// The starts and goals that the designer has placed, by the name of the example.
    pub markers: BTreeMap<String, Markers>,
    /// How its maps are won, if the designer has said.
    pub won_by: Option<WonBy>,
    /// The pixel at which the game's code always puts the player's centre, if it does.
    pub fixed_start: Option<(i32, i32)>,
    /// Whether that pixel is measured upwards from the bottom of a map.
    pub start_is_from_bottom: bool,
    /// How many pixels right and down from a map's start the game puts the player's box.
    pub start_offset: Option<(i32, i32)>,
    /// Whether a proof must get past the enemies, as they walk.
    pub counts_enemies: bool,
    /// Whether the game ignores its tiles' collision shapes.
    pub has_whole_cells: bool,
    /// Whether a player may go above the top edge of a map.
    pub has_open_sky: bool,
    /// Whether the bottom edge of a map is a floor.
    pub has_solid_bottom: bool,
    /// Whether any key opens any door, even if the examples seem to pair them.
    pub any_key_fits: bool,
    /// Whether the cells with no floor are solid, if the designer has said.
    pub is_void_solid: Option<bool>,
    movement: Movement,
    example_files: Arc<ExampleFiles>,
    layer: Option<String>,
    tiles: Vec<DraftTile>,
    readings: GuessedReadings,
    /// The parts that the designer has said are slopes, or are none.
    given_slopes: BTreeMap<PartSelector, Option<FilledCorner>>,
    motions: Vec<MotionRule>,
    /// The saved game that this is a new version of.
    saved: Option<Arc<Game>>,
    /// Whether it exists only to convert levels between formats. It then adds no start or goal to
    /// them.
    is_for_conversion: bool,
}

impl GameDraft {
    /// The jump that is suggested.
    pub const JUMPING: Movement = infer::jumping(Some(infer::USUAL_JUMP));
    /// The digging that is suggested.
    pub const DIGGING: Movement = infer::DIGGING;
    /// The top-down movement that is suggested: no stamina, and enemies that stay where they are.
    pub const TOP_DOWN: Movement = infer::TOP_DOWN;

    /// Reads maps, text levels or folders of them, and any legend that is among or near them.
    pub fn open(paths: &[PathBuf], monitor: &Monitor) -> Result<Self, Error> {
        let mut draft = Self::read(paths, monitor)?;
        if draft.has_maps() {
            draft.guess_again(None, monitor);
        }
        Ok(draft)
    }

    /// Like [`GameDraft::open`], but whole maps have no reading until [`GameDraft::guess_again`] is
    /// called.
    pub fn read(paths: &[PathBuf], monitor: &Monitor) -> Result<Self, Error> {
        ExampleFiles::read(paths, ExampleView::Whole, monitor).map(Self::of)
    }

    /// Reads examples for a game with no reading, which has the tiles of one layer of each.
    pub(crate) fn open_one_layer(paths: &[PathBuf], monitor: &Monitor) -> Result<Self, Error> {
        ExampleFiles::read(paths, ExampleView::OneLayer, monitor).map(Self::of)
    }

    fn of(example_files: ExampleFiles) -> Self {
        let mut draft = Self {
            title: example_files.title(),
            heading: PlayDirection::default(),
            structures: Vec::new(),
            markers: BTreeMap::new(),
            won_by: None,
            fixed_start: None,
            start_is_from_bottom: false,
            start_offset: None,
            counts_enemies: false,
            has_whole_cells: false,
            given_slopes: BTreeMap::new(),
            motions: Vec::new(),
            has_open_sky: example_files.are_godot_scenes(),
            has_solid_bottom: false,
            any_key_fits: false,
            is_void_solid: None,
            movement: Self::JUMPING,
            layer: example_files.likeliest_layer(),
            example_files: Arc::new(example_files),
            tiles: Vec::new(),
            readings: GuessedReadings::default(),
            saved: None,
            is_for_conversion: false,
        };
        if !draft.has_maps() {
            draft.gather_tiles(Vec::new());
            draft.guess_movement();
        }
        draft
    }

    /// Reads more examples, or a legend. What the designer has chosen stays.
    pub fn add(&mut self, paths: &[PathBuf], monitor: &Monitor) -> Result<(), Error> {
        let is_new = |path: &&PathBuf| !self.paths().contains(&absolute(path));
        let all: Vec<_> = self.paths().iter().chain(paths.iter().filter(is_new)).cloned().collect();
        if self.has_maps() {
            return self.replace_maps(&all, monitor);
        }
        self.example_files = Arc::new(ExampleFiles::read(&all, ExampleView::OneLayer, monitor)?);
        self.layer = self.layer.take().or_else(|| self.example_files.likeliest_layer());
        // Tiles of text levels are listed afresh unless their role was chosen, since a new legend
        // may describe them. Other tiles keep the symbols that they were given.
        let mut known = std::mem::take(&mut self.tiles);
        known.retain(|tile| tile.is_chosen || tile.origin.symbol().is_none());
        self.gather_tiles(known);
        Ok(())
    }

    /// The layers of Tiled and LDtk examples, bottom first.
    pub fn layers(&self) -> &[LayerChoice] {
        &self.example_files.layers
    }

    /// The layer that holds the gameplay, unless the examples have no layers.
    pub fn layer(&self) -> Option<&str> {
        self.layer.as_deref()
    }

    /// Takes the tiles from another layer. Those that are in both keep their roles. With whole
    /// maps, the next guess takes the ground from that layer.
    pub fn choose_layer(&mut self, name: &str) -> Result<(), Fault> {
        if self.has_maps() {
            return self.choose_ground_layer(name);
        }
        let name = self.example_files.layer_named(name)?;
        if self.layer.as_ref() != Some(&name) {
            self.layer = Some(name);
            self.structures.clear();
            let known = std::mem::take(&mut self.tiles);
            self.gather_tiles(known);
            self.tiles.retain(|tile| tile.count > 0);
        }
        Ok(())
    }

    /// How the player moves.
    pub fn movement(&self) -> &Movement {
        &self.movement
    }

    /// Changes how the player moves. If that changes the viewpoint, the roles that were only
    /// guessed are guessed again.
    pub fn set_movement(&mut self, movement: Movement) {
        let view = self.view();
        self.movement = movement;
        if self.view() != view {
            self.readings.is_view_chosen = true;
            self.match_guess_to_viewpoint();
            self.suggest_roles();
        }
    }

    /// Every kind of tile and object in the examples: the commonest tile first, and objects last.
    pub fn tiles(&self) -> &[DraftTile] {
        &self.tiles
    }

    /// Gives a role to the tile at a place in [`GameDraft::tiles`]. An object with none is left
    /// out.
    pub fn set_role(&mut self, index: usize, role: Option<Role>) {
        if let Some(tile) =
            self.tiles.get_mut(index).filter(|tile| role.is_some() || tile.is_object())
        {
            (tile.role, tile.is_chosen) = (role, true);
        }
    }

    /// Calls the tile at a place in [`GameDraft::tiles`] something else.
    pub fn rename(&mut self, index: usize, name: String) {
        if let Some(tile) = self.tiles.get_mut(index) {
            tile.name = name;
        }
    }

    /// Adds a structure: a rectangle of tiles that levels must only ever have whole.
    pub fn add_structure(&mut self, pattern: &Grid<char>) -> Result<(), Fault> {
        let uses = |symbol: char| pattern.values().contains(&symbol);
        let empty = self.tiles.iter().find(|tile| tile.role == Some(Role::Open));
        if pattern.size().area() < 2 {
            return Err(Fault::new("a structure has at least two tiles"));
        }
        if let Some(DraftTile { name, .. }) = empty.filter(|tile| uses(tile.symbol)) {
            return Err(Fault::new(format!(
                "a structure cannot hold \"{name}\", which fills the empty space"
            )));
        }
        let mut rows = symbol_rows(pattern);
        // Equal rows at the bottom show a thing, such as a pipe, that can have any height.
        let mut stretches = false;
        while matches!(&rows[..], [_, .., above, last] if above == last) {
            (_, stretches) = (rows.pop(), true);
        }
        if !self.structures.iter().any(|known| known.rows == rows) {
            let name = format!("Structure {}", self.structures.len() + 1);
            self.structures.push(StructureDefinition { name, rows, stretches });
        }
        Ok(())
    }

    /// The files that were skipped, and whatever was guessed.
    pub fn notes(&self) -> &[String] {
        &self.example_files.notes
    }

    /// The files and folders that the examples are from.
    pub fn paths(&self) -> &[PathBuf] {
        &self.example_files.paths
    }

    /// A name for the game's folder.
    pub fn name(&self) -> String {
        match &self.saved {
            Some(saved) if saved.title() == self.title => saved.name().to_owned(),
            _ => paths::file_name(&self.title).to_lowercase().replace([' ', '_'], "-"),
        }
    }

    /// Whether the examples are text, or were exported in a game's own art.
    pub(crate) fn has_only_symbols(&self) -> bool {
        let is_foreign = |tile: &DraftTile| {
            !matches!(
                tile.origin,
                TileOrigin::Symbol(_) | TileOrigin::Empty | TileOrigin::Object(_)
            )
        };
        !self.tiles.iter().any(is_foreign)
    }

    fn view(&self) -> Viewpoint {
        Viewpoint::of(&self.movement)
    }

    /// Guesses the movement and the direction of play of examples that are not whole maps.
    fn guess_movement(&mut self) {
        let has = |role| self.tiles.iter().any(|tile| tile.role == Some(role));
        let mentions = |word: &str| {
            self.tiles
                .iter()
                .flat_map(|tile| &tile.hints)
                .any(|hint| hint.to_lowercase().contains(word))
        };
        // A side view has sky, which is cells with no tile. Art in every cell suggests a view from
        // above.
        let is_covered = self.tiles.iter().all(|tile| tile.is_object() || tile.art.is_some());
        let sizes =
            self.example_files.examples(self.layer()).map(|found| found.layer().cells.size());
        let is_tall = sizes.map(|size| (size.height - 2 * size.width).signum()).sum::<i32>() > 0;
        self.heading = if is_tall { PlayDirection::Up } else { PlayDirection::Right };
        if has(Role::Diggable) && has(Role::Ladder) {
            self.set_movement(Self::DIGGING);
        } else if (mentions("floor") && mentions("wall"))
            || (is_covered && !self.has_only_symbols())
        {
            self.set_movement(Self::TOP_DOWN);
        }
    }
}

#[cfg(test)]
mod tests;
