//! From one file of levels to another.

use std::path::Path;

use super::export::{Export, ExportItem, ExportOptions, ExportPlan};
use super::{builtin, corpus};
use crate::draft::GameDraft;
use crate::formats::codecs::common::codec::Input;
use crate::formats::codecs::ldtk::Ldtk;
use crate::formats::codecs::tiled::Tiled;
use crate::formats::{Error, Format};
use crate::game::Game;
use crate::generate::Example;
use crate::solve::{self, CheckOptions, Monitor};

/// What to convert, and how.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conversion<'a> {
    /// A file, one level of a file, or a folder.
    pub input: &'a Path,
    /// A file or, if its extension names no format, a folder.
    pub output: &'a Path,
    /// The format to write, if the output's extension does not settle it.
    pub format: Option<Format>,
    /// The levels' game. Without one, a built-in game that fits is used, or one is made up.
    pub game: Option<&'a Game>,
    /// What to include. Its layer is also the one that is read.
    pub options: &'a ExportOptions,
}

impl Conversion<'_> {
    /// Plans the new files. Between files of one level editor, everything is kept.
    pub fn plan(&self) -> Result<ExportPlan, Error> {
        let source = (!self.input.is_dir()).then(|| corpus::file_of(self.input)).transpose()?;
        let named = Format::of_new_file(self.output).filter(|_| !self.output.is_dir());
        let format = match (self.format, named, source) {
            (Some(format), ..) => format,
            // Tiled's JSON used to have this extension, and is the one that loses nothing.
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
        let kin =
            source.filter(|&(file, own)| own.shares_editor_with(format) && file == self.input);
        if kin.is_some() && named.is_some() && self.options.base.is_none() && !self.options.solution
        {
            return self.copy(format);
        }

        let (game, note) =
            &self.game.map_or_else(|| self.guess_game(), |game| Ok((game.clone(), None)))?;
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
        let (input, mut plan) = (Input::open(self.input, None)?, ExportPlan::default());
        if let Some(game) = self.game {
            corpus::load_layer(self.input, game, self.options.layer.as_deref())?;
        }
        match format {
            Format::Tmx => Tiled::Xml.copy(&input, self.output, &mut plan)?,
            Format::Tmj => Tiled::Json.copy(&input, self.output, &mut plan)?,
            _ => Ldtk::copy(&input, self.output, &mut plan)?,
        }
        Ok(plan)
    }

    /// A built-in game that has every tile, or else one made from the input, with a note if that
    /// meant choosing a layer.
    fn guess_game(&self) -> Result<(Game, Option<String>), Error> {
        let layer = self.options.layer.as_deref();
        let mut draft = GameDraft::open_one_layer(&[self.input.to_owned()], &Monitor::default());
        if let (Ok(draft), Some(layer)) = (&mut draft, layer) {
            draft.choose_layer(layer).map_err(|fault| fault.in_file(self.input))?;
        }
        if draft.as_ref().map_or(true, GameDraft::is_spelled_in_symbols) {
            let games = builtin::tile_games();
            let fitting = games.filter_map(|game| {
                Some((corpus::load_layer(self.input, &game, layer).ok()?.examples.len(), game))
            });
            let wanted = draft.as_ref().map_or(0, GameDraft::example_count);
            if let Some((_, game)) = fitting.into_iter().find(|&(levels, _)| levels >= wanted) {
                return Ok((game, None));
            }
        }
        let draft = draft?.for_conversion();
        let note = draft.layer().filter(|_| layer.is_none() && draft.layers().len() > 1);
        let note = note
            .map(|name| format!("Only the layer \"{name}\" is converted; --layer picks another"));
        let built = draft.build().map_err(|fault| fault.in_file(self.input))?;
        Ok((Game::clone(&built.game), note))
    }

    fn solved(&self, mut item: ExportItem, game: &Game) -> ExportItem {
        if self.options.solution {
            let report =
                solve::check(game, item.level(), CheckOptions::default(), &Monitor::default());
            item.solution = report.solution.iter().flat_map(|solution| solution.cells()).collect();
        }
        item
    }
}
