//! Converting levels from one format to another.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::export::{Export, ExportItem, ExportOptions, ExportPlan};
use super::file::Disk;
use super::snapshot::DiskSnapshot;
use super::{corpus, level_files, project_levels};
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::paths::{self, UniqueNames};
use crate::formats::{Error, Format};
use crate::game::Game;
use crate::generate::Example;
use crate::solve::{CheckOptions, Monitor};

/// What to convert, and how.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conversion<'a> {
    /// A file, one level of a file, or a folder.
    pub input: &'a Path,
    /// A file or, if its extension names no format, a folder.
    pub output: &'a Path,
    /// The format to write, if the output's extension does not settle it.
    pub format: Option<Format>,
    /// The levels' game, if it is known.
    pub game: Option<&'a Game>,
    /// What to include. Its layer is also the one that is read.
    pub options: &'a ExportOptions,
}

impl Conversion<'_> {
    /// Plans the new files. Between files of one level editor, everything is kept.
    ///
    /// If a game is needed and none is given, `guess_game` supplies one, and perhaps a note on it.
    pub fn plan(
        &self,
        guess_game: impl FnOnce() -> Result<(Game, Option<String>), Error>,
    ) -> Result<ExportPlan, Error> {
        let source = (!self.input.is_dir() && !project_levels::is_in_project(self.input))
            .then(|| level_files::file_of(self.input))
            .transpose()?;
        let named = Format::of_new_file(self.output).filter(|_| !self.output.is_dir());
        let format = match (self.format, named, source) {
            (Some(format), ..) => format,
            // Tiled's JSON maps often end in `.json` too, and converting a map to one of those
            // loses nothing.
            (None, Some(Format::Json), Some((_, Format::Tmx | Format::Tmj)))
                if self.game.is_none() =>
            {
                Format::Tmj
            }
            (None, Some(format), _) => format,
            (None, None, _) if self.output.extension().is_none() || self.output.is_dir() => {
                Format::Text
            }
            (None, None, _) => return Err(Format::unknown_extension(self.output)),
        };
        let is_copy = format.has_layers() && self.options.base.is_none() && !self.options.solution;
        if is_copy && source.is_some_and(|(_, own)| own.shares_editor_with(format)) {
            return self.copy(format);
        }

        let (game, note) = &self.game.map_or_else(guess_game, |game| Ok((game.clone(), None)))?;
        let loaded = corpus::load_layer(self.input, game, self.options.layer.as_deref())?;
        let item = |(path, example): (PathBuf, Example)| {
            let item = self.solved(ExportItem::read_from(path, example), game);
            if format == Format::Png { self.with_map_to_draw(item) } else { item }
        };
        let items: Vec<_> = loaded.examples.into_iter().map(item).collect();
        let is_drawn_whole = format == Format::Png && items.iter().all(|item| item.map.is_some());
        let export = Export { game, format, options: self.options };
        let mut plan = if self.is_one_file(items.len()) {
            export.to_file(&items, self.output)?
        } else {
            export.to_folder(&items, self.output)?
        };
        let skipped = loaded.skipped.iter().map(|error| format!("skipped {error}"));
        plan.notes.splice(
            0..0,
            skipped.chain(loaded.notes).chain(note.clone().filter(|_| !is_drawn_whole)),
        );
        if format == Format::Json && self.format.is_none() && level_files::has_json_maps(game) {
            plan.note("That is Waytile's own JSON; for a Tiled map, add --format tmj");
        }
        Ok(plan)
    }

    /// Whether this many levels go into the output as a file, and not as a folder.
    fn is_one_file(&self, levels: usize) -> bool {
        let is_named = Format::of_new_file(self.output).is_some();
        !self.output.is_dir() && (is_named || (levels == 1 && self.output.extension().is_some()))
    }

    /// Copies a level editor's file or one level of it. Into a folder, each level gets its own file.
    fn copy(&self, format: Format) -> Result<ExportPlan, Error> {
        let (files, (file, only)) = (DiskSnapshot::default(), level_files::split(self.input));
        if let Some(game) = self.game {
            corpus::load_from(self.input, game, self.options.layer.as_deref(), &files)?;
        }
        let (input, mut plan) = (level_files::input(file, None, &files)?, ExportPlan::default());
        let maps = format.codec().read(&input)?.into_maps();
        let names =
            maps.iter().map(|it| &*it.map.name).filter(|&name| only.is_none_or(|it| it == name));
        let names = Vec::from_iter(names);
        if let (Some(name), []) = (only, &names[..]) {
            return Err(Error::new(file, format!("it has no level \"{name}\"")));
        }
        if self.is_one_file(names.len()) {
            // A level that is copied on to its own project must not take the others' places.
            let only = only.filter(|_| !files.is_same_file(file, self.output));
            format.codec().copy(&input, only, self.output, &mut plan)?;
        } else {
            let mut taken = UniqueNames::default();
            for name in names {
                let path = self.output.join(taken.claim(&paths::file_name(name), ' '));
                format.codec().copy(
                    &input,
                    Some(name),
                    &path.with_added_extension(format.extension()),
                    &mut plan,
                )?;
            }
        }
        files.record_in(&mut plan);
        Ok(plan)
    }

    /// A level with the map that it is one layer of, so that its picture is what its editor shows.
    /// If a layer was asked for, only that is shown.
    fn with_map_to_draw(&self, item: ExportItem) -> ExportItem {
        let read = || {
            let opened = level_files::open(item.source.as_ref()?, None, &Disk).ok()?;
            let mut map = opened.into_designers_maps().pop()?.map;
            if let Some(name) = &self.options.layer {
                map.layers
                    .iter_mut()
                    .for_each(|it| it.is_visible = it.name.eq_ignore_ascii_case(name));
            }
            Some(Arc::new(map))
        };
        ExportItem { map: item.map.clone().or_else(read), ..item }
    }

    fn solved(&self, mut item: ExportItem, game: &Game) -> ExportItem {
        if self.options.solution {
            let report = item.example.check(game, CheckOptions::default(), &Monitor::default());
            item.solution = report.solution.iter().flat_map(|solution| solution.cells()).collect();
        }
        item
    }
}
