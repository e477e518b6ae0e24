//! Godot 4's text scenes. No script is ever run.
//!
//! A scene is expanded into a `tree` of nodes, with its instances and what it inherits. `contents`
//! says which nodes are layers and objects, and `read` makes a map of them. Each object keeps a
//! `fragment` of the text, from which it can be copied. `write` changes a scene's text only where a
//! map differs from it.

mod cells;
mod contents;
mod edit;
mod file;
mod fragment;
mod frame;
mod imports;
mod layers;
mod levels;
mod node_paths;
mod objects;
mod player;
mod project;
mod read;
mod script;
mod shapes;
mod sprites;
#[cfg(test)]
mod tests;
mod tile_sets;
mod transform;
mod tree;
mod values;
mod write;

use std::path::Path;

pub(crate) use self::levels::{is_left_out, is_scene, levels_among};
pub(crate) use self::player::{StatedPlayer, player_of};
use self::project::GodotProject;
pub(crate) use self::project::{project_file_of, title_of};
use self::read::OpenedScene;
use super::common::codec::{Codec, InputFile, LevelFile, WriteRequest};
use super::common::export::ExportPlan;
use super::common::maps::MapWithRoute;
use crate::formats::Error;
use crate::level::Route;
use crate::map::AuthoringTool;

pub(crate) struct GodotCodec;

impl Codec for GodotCodec {
    fn title(&self) -> &'static str {
        "Godot scene"
    }

    fn extension(&self) -> &'static str {
        "tscn"
    }

    /// A binary scene is looked at only to be refused by name.
    fn input_extensions(&self) -> Vec<&'static str> {
        vec!["tscn", "scn"]
    }

    fn authoring_tool(&self) -> Option<AuthoringTool> {
        Some(AuthoringTool::Godot)
    }

    fn recognises(&self, input: &InputFile<'_>) -> bool {
        input.has_extension(&["tscn", "scn", "tres", "godot"])
    }

    fn read(&self, input: &InputFile<'_>) -> Result<LevelFile, Error> {
        if input.has_extension(&["godot"]) {
            return Err(Error::new(
                input.path,
                "it has only a project's settings; give its folder",
            ));
        }
        let project = GodotProject::around(input.path, input.game, input.files);
        let map = OpenedScene::parse(&project, input.path, &input.text)?.map;
        let (route, layer_lines) = (Route::default(), Vec::new());
        Ok(LevelFile::Maps(vec![MapWithRoute { map, route, place: None, layer_lines }]))
    }

    fn write(&self, request: &WriteRequest<'_>, plan: &mut ExportPlan) -> Result<(), Error> {
        request.maps().try_for_each(|(_, map)| write::write(request, map, plan))
    }

    fn copy(
        &self,
        input: &InputFile<'_>,
        _level: Option<&str>,
        path: &Path,
        plan: &mut ExportPlan,
    ) -> Result<(), Error> {
        let project = GodotProject::around(input.path, input.game, input.files);
        let scene = OpenedScene::parse(&project, input.path, &input.text)?;
        write::copy(&project, &scene, path, plan)
    }
}
