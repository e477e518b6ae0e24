//! Where the levels of one command go: files of any format, or standard output.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::args::OutputArgs;
use super::{CommandError, output};
use crate::formats::export::{Export, ExportItem, ExportOptions, ExportPlan};
use crate::formats::storage::lock::FolderLock;
use crate::formats::storage::{file, level_files};
use crate::formats::{Error, Format, IfExists, paths, text};
use crate::game::Game;
use crate::generate::Example;
use crate::level::Level;
use crate::map::Map;
use crate::project::LevelHash;
use crate::solve::Report;

/// The file, the folder or the standard output that a command's levels are written to.
pub struct Destination<'a> {
    game: &'a Game,
    /// Standard output if there is none.
    path: Option<&'a Path>,
    is_folder: bool,
    format: Format,
    options: ExportOptions,
    if_exists: IfExists,
    /// Levels for a file that holds them all, which is written at the end.
    waiting: Vec<ExportItem>,
    /// The path that the level was read from, and what it was like then.
    source: Option<(PathBuf, LevelHash)>,
    /// The notes that have been printed.
    printed_notes: Vec<String>,
}

impl<'a> Destination<'a> {
    /// Checks, before any work is done, that levels of these names could be written.
    pub fn prepare(
        out: &'a OutputArgs,
        game: &'a Game,
        layer: Option<&str>,
        mut names: impl ExactSizeIterator<Item = String>,
    ) -> Result<Self, CommandError> {
        let options = out.contents.options(layer);
        let path = out.path.as_deref().or(out.contents.into.as_deref());
        let base_format =
            options.base.as_deref().map(level_files::file_of).transpose()?.map(|(_, own)| own);
        let is_named_folder = path.is_some_and(|path| {
            file::is_folder(path) || path.to_string_lossy().ends_with(std::path::is_separator)
        });
        let named = path.filter(|_| !is_named_folder).and_then(Format::of_new_file);
        // A game whose Tiled maps end in `.json` could not load Waytile's own JSON.
        let may_be_map = named == Some(Format::Json) && out.contents.format.is_none();
        let may_be_map = may_be_map && (base_format.is_some() || level_files::has_json_maps(game));
        if may_be_map && names.len() > 1 {
            output::warn(
                "Several levels go in Waytile's own JSON; for Tiled maps, give a folder and --format tmj",
            );
        }
        let named = if may_be_map && names.len() == 1 { Some(Format::Tmj) } else { named };
        let in_place = base_format.filter(|_| out.path.is_none());
        let format =
            out.contents.format.or(in_place).or(named).or(base_format).unwrap_or(Format::Text);
        let is_shared_file = named.is_some() && format.holds_many();
        let destination = Self {
            game,
            path,
            is_folder: is_named_folder || (names.len() > 1 && !is_shared_file),
            format,
            options,
            if_exists: if_exists(out.contents.force || in_place.is_some()),
            waiting: Vec::new(),
            source: None,
            printed_notes: Vec::new(),
        };
        let Some(path) = path else { return Ok(destination) };

        destination.export().check_base()?;
        if destination.is_folder
            && !file::is_folder(path)
            && (file::exists(path) || named.is_some())
        {
            return Err(Error::new(path, "several levels need a folder, not a file").into());
        }
        if !destination.is_folder
            && path.extension().is_some()
            && named.or(out.contents.format).or(in_place).is_none()
        {
            return Err(Format::unknown_extension(path).into());
        }
        let is_taken =
            |path: &PathBuf| file::would_replace(path) && destination.if_exists == IfExists::Refuse;
        match names.find_map(|name| Some(destination.file(path, &name)).filter(is_taken)) {
            Some(file) => Err(already_exists(&file)),
            None => Ok(destination),
        }
    }

    /// Says which file the level came from. If it is written for the same level editor, everything
    /// else in that file is kept.
    pub fn set_source(&mut self, source: &Path, as_read: &Example) {
        self.source =
            Some((source.to_owned(), LevelHash::of(&as_read.level, as_read.map.as_deref())));
    }

    /// Writes a level, and its map if it has one, to its file. With no `--out`, prints it if `may_print`.
    pub fn write(
        &mut self,
        name: &str,
        level: &Level,
        map: Option<&Arc<Map>>,
        report: &Report,
        may_print: bool,
    ) -> Result<(), CommandError> {
        let Some(path) = self.path else {
            if may_print {
                let gap = if self.is_folder { "\n" } else { "" };
                write!(io::stdout(), "{}{gap}", text::print(level.tiles(), self.game))?;
            }
            return Ok(());
        };
        let solution = report.solution.iter().flat_map(|solution| solution.cells()).collect();
        let (source, source_hash) = self.source.clone().unzip();
        self.waiting.push(ExportItem {
            solution,
            source,
            source_hash,
            map: map.cloned(),
            ..ExportItem::new(name, level.clone())
        });
        if self.is_folder { self.flush(&self.file(path, name)) } else { Ok(()) }
    }

    /// Writes whatever has been held back.
    pub fn finish(mut self) -> Result<(), CommandError> {
        self.path.filter(|_| !self.waiting.is_empty()).map_or(Ok(()), |path| self.flush(path))
    }

    fn flush(&mut self, file: &Path) -> Result<(), CommandError> {
        let items = std::mem::take(&mut self.waiting);
        // Another command that writes to the file waits, and then adds to what this one wrote.
        let lock = FolderLock::of(file);
        let mut plan = self.export().to_file(&items, file)?;
        plan.notes.retain(|note| !self.printed_notes.contains(note));
        self.printed_notes.extend(plan.notes.clone());
        refuse_clashes(&plan, self.if_exists)?;
        plan.write_holding(&lock, self.if_exists)?;
        plan.notes.iter().for_each(output::warn);
        Ok(())
    }

    fn export(&self) -> Export<'_> {
        Export { game: self.game, format: self.format, options: &self.options }
    }

    fn file(&self, path: &Path, name: &str) -> PathBuf {
        let in_folder =
            || path.join(paths::file_name(name)).with_added_extension(self.format.extension());
        if self.is_folder { in_folder() } else { path.to_owned() }
    }
}

/// Writes the files of a plan, and prints its notes.
pub fn write_plan(plan: &ExportPlan, if_exists: IfExists) -> Result<(), CommandError> {
    refuse_clashes(plan, if_exists)?;
    plan.write(if_exists)?;
    plan.notes.iter().for_each(output::warn);
    Ok(())
}

fn refuse_clashes(plan: &ExportPlan, if_exists: IfExists) -> Result<(), CommandError> {
    match (if_exists, plan.clashes().first()) {
        (IfExists::Refuse, Some(file)) => Err(already_exists(file)),
        _ => Ok(()),
    }
}

/// The error for a file that would be replaced without `--force`.
pub fn already_exists(file: &Path) -> CommandError {
    Error::new(file, "it already exists; use --force to replace it").into()
}

/// What `--force` asks for.
pub fn if_exists(force: bool) -> IfExists {
    if force { IfExists::Replace } else { IfExists::Refuse }
}
