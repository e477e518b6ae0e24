//! Tiled's maps, in XML (TMX) and in JSON (TMJ).
//!
//! Both are held as one XML tree. `read` makes a map of that, and `write` changes it only where a
//! map differs. `save` then changes the file's text only where the tree has changed.

mod additions;
mod cells;
mod classes;
mod file;
mod from_json;
mod gids;
mod object_ids;
mod objects;
mod old_json;
mod pixels;
mod polylines;
mod properties;
mod read;
mod save;
mod shapes;
mod terrains;
mod tileset_files;
mod tilesets;
mod to_json;
mod write;

use std::path::Path;

pub(crate) use self::cells::Gid;
use self::file::TiledFile;
pub(crate) use self::file::TiledSyntax;
use self::read::OpenedMap;
use super::common::codec::{Codec, InputFile, LevelFile, WriteRequest};
use super::common::export::ExportPlan;
use crate::formats::Error;
use crate::map::AuthoringTool;

/// Reads Tiled's maps, and writes them in one of its two syntaxes.
pub(crate) struct TiledCodec(pub TiledSyntax);

impl Codec for TiledCodec {
    fn title(&self) -> &'static str {
        match self.0 {
            TiledSyntax::Xml => "Tiled map (TMX)",
            TiledSyntax::Json => "Tiled map (JSON)",
        }
    }

    fn extension(&self) -> &'static str {
        match self.0 {
            TiledSyntax::Xml => "tmx",
            TiledSyntax::Json => "tmj",
        }
    }

    fn authoring_tool(&self) -> Option<AuthoringTool> {
        Some(AuthoringTool::Tiled)
    }

    fn recognises(&self, input: &InputFile<'_>) -> bool {
        match self.0 {
            TiledSyntax::Xml => input.has_extension(&["tmx", "xml", "tsx", "tx"]),
            TiledSyntax::Json => {
                input.has_extension(&["tmj", "tsj", "tj"]) || input.is_json_with("tilewidth")
            }
        }
    }

    fn read(&self, input: &InputFile<'_>) -> Result<LevelFile, Error> {
        let file = TiledFile::parse_map(input.path, &input.text, input.files)?;
        Ok(LevelFile::Maps(vec![OpenedMap::new(&file)?.into()]))
    }

    fn write(&self, request: &WriteRequest<'_>, plan: &mut ExportPlan) -> Result<(), Error> {
        request.maps().try_for_each(|(item, map)| {
            let file = write::write(request, item, map, plan)?;
            save::plan(file, self.0, map.is_generated, request.path, plan)
        })
    }

    fn copy(
        &self,
        input: &InputFile<'_>,
        _level: Option<&str>,
        path: &Path,
        plan: &mut ExportPlan,
    ) -> Result<(), Error> {
        let file = TiledFile::parse_map(input.path, &input.text, input.files)?;
        OpenedMap::new(&file)?;
        save::plan(file, self.0, false, path, plan)
    }
}
