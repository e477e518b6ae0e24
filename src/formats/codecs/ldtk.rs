//! LDtk's projects.
//!
//! A project is held as its JSON. `read` makes maps of that, and `write` changes it only where a
//! level is added or differs. `save` then changes the files' text only where the JSON has changed.

mod definitions;
mod derived;
mod entities;
mod entity_writer;
mod field_types;
mod fields;
mod grid;
mod ids;
mod layers;
mod lenient_json;
mod names;
mod new_level;
mod project;
mod read;
mod references;
mod rules;
mod save;
mod tilesets;
mod write;

use std::collections::BTreeSet;
use std::path::Path;

use self::lenient_json::LenientJson;
use self::project::LdtkProject;
use super::common::codec::{Codec, InputFile, LevelFile, WriteRequest};
use super::common::export::ExportPlan;
use crate::formats::Error;
use crate::map::AuthoringTool;

pub(crate) struct LdtkCodec;

impl Codec for LdtkCodec {
    fn title(&self) -> &'static str {
        "LDtk project"
    }

    fn extension(&self) -> &'static str {
        "ldtk"
    }

    fn holds_many(&self) -> bool {
        true
    }

    fn authoring_tool(&self) -> Option<AuthoringTool> {
        Some(AuthoringTool::Ldtk)
    }

    fn recognises(&self, input: &InputFile<'_>) -> bool {
        input.has_extension(&["ldtk", "ldtkl"]) || input.is_json_with("jsonVersion")
    }

    fn read(&self, input: &InputFile<'_>) -> Result<LevelFile, Error> {
        read::maps(&LdtkProject::parse(input.path, &input.text, input.files)?).map(LevelFile::Maps)
    }

    fn write(&self, request: &WriteRequest<'_>, plan: &mut ExportPlan) -> Result<(), Error> {
        save::plan(write::write(request, plan)?, request.path, plan)
    }

    fn copy(
        &self,
        input: &InputFile<'_>,
        level: Option<&str>,
        path: &Path,
        plan: &mut ExportPlan,
    ) -> Result<(), Error> {
        let mut project = LdtkProject::parse(input.path, &input.text, input.files)?;
        read::maps(&project)?;
        if let Some(name) = level {
            let number = project.level_names().iter().position(|own| own == name);
            let missing = || Error::new(input.path, format!("it has no level \"{name}\""));
            let all = BTreeSet::from_iter(project.levels().map(|it| it.text("iid").to_owned()));
            project.keep_only(Some(number.ok_or_else(missing)?));
            references::mend(&mut project, &all, plan);
            derived::update_contents(&mut project, &all);
            derived::update_neighbours(&mut project);
        }
        save::plan(project, path, plan)
    }
}
