//! Converting levels from one format to another.

use std::path::Path;

use super::export::{Export, ExportItem, ExportOptions, ExportPlan};
use super::{corpus, level_files, project_levels};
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
        let same_editor =
            source.filter(|&(file, own)| own.shares_editor_with(format) && file == self.input);
        if same_editor.is_some()
            && named.is_some()
            && self.options.base.is_none()
            && !self.options.solution
        {
            return self.copy(format);
        }

        let (game, note) = &self.game.map_or_else(guess_game, |game| Ok((game.clone(), None)))?;
        let loaded = corpus::load_layer(self.input, game, self.options.layer.as_deref())?;
        let item = |(path, example): (_, Example)| {
            self.solved(ExportItem { source: Some(path), ..ExportItem::from(example) }, game)
        };
        let items: Vec<_> = loaded.examples.into_iter().map(item).collect();
        let export = Export { game, format, options: self.options };
        let is_file = named.is_some()
            || (items.len() == 1 && self.output.extension().is_some() && !self.output.is_dir());
        let mut plan = if is_file {
            export.to_file(&items, self.output)?
        } else {
            export.to_folder(&items, self.output)?
        };
        let skipped = loaded.skipped.iter().map(|error| format!("skipped {error}"));
        plan.notes.splice(0..0, skipped.chain(loaded.notes).chain(note.clone()));
        Ok(plan)
    }

    fn copy(&self, format: Format) -> Result<ExportPlan, Error> {
        let (input, mut plan) = (level_files::input(self.input, None)?, ExportPlan::default());
        if let Some(game) = self.game {
            corpus::load_layer(self.input, game, self.options.layer.as_deref())?;
        }
        format.codec().copy(&input, self.output, &mut plan)?;
        Ok(plan)
    }

    fn solved(&self, mut item: ExportItem, game: &Game) -> ExportItem {
        if self.options.solution {
            let report = item.example.check(game, CheckOptions::default(), &Monitor::default());
            item.solution = report.solution.iter().flat_map(|solution| solution.cells()).collect();
        }
        item
    }
}
