//! Exporting levels: the choices, and writing files without replacing any unasked.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::editor::{Editor, Question};
use crate::formats::export::{Export, ExportItem, ExportOptions, ExportPlan};
use crate::formats::{self, Format, IfExists, paths};
use crate::game::{Game, TileOrigin};
use crate::jobs::{Crash, Job, Progress};
use crate::map::MapEditor;
use crate::project::ProjectLevel;
use crate::rules::Solution;
use crate::solve::{self, CheckOptions, Monitor};

const EXPORTING: &str = "Exporting";

/// What the export dialog has been told.
#[derive(Clone, Debug, PartialEq)]
pub struct ExportForm {
    pub format: Format,
    /// A file or, for several levels in a format that holds one, a folder.
    pub path: PathBuf,
    pub is_all_levels: bool,
    /// A level to write that is not in the project, such as the linked segments.
    pub outsider: Option<ProjectLevel>,
    /// Whether the file at the path is a map or a project that the levels go into.
    pub is_into_existing: bool,
    /// Whether a level that was imported goes back with the rest of its file.
    pub keeps_source: bool,
    pub options: ExportOptions,
}

#[derive(Default)]
pub struct Exporting {
    /// The dialog's contents while it is open.
    pub form: Option<ExportForm>,
    /// The choices of the last export. Its path is not offered again, so that no level is written
    /// over another by habit.
    last: Option<ExportForm>,
    /// Finding the solutions that the last export is to include.
    solving: Option<Job<Vec<ExportItem>>>,
}

impl Exporting {
    pub fn progress(&self) -> Option<Progress> {
        self.solving.as_ref().map(Job::progress)
    }

    pub fn cancel(&mut self) {
        self.solving = None;
    }
}

/// Files that are ready to be written, and what follows from writing them.
#[derive(Debug)]
pub struct Delivery {
    pub plan: ExportPlan,
    pub purpose: Purpose,
}

#[derive(Debug)]
pub enum Purpose {
    Export(PathBuf),
    /// Saving a game in this folder.
    Game(PathBuf),
}

impl ExportForm {
    pub fn is_folder(&self) -> bool {
        self.is_all_levels && !self.format.holds_many()
    }

    /// Whether the levels can go into a file that exists.
    pub fn may_go_into_existing(&self) -> bool {
        self.format.has_layers() && !self.is_folder()
    }

    /// Takes a path, and the format that its extension asks for.
    pub fn set_path(&mut self, path: PathBuf) {
        // Tiled's JSON maps are often named `.json`.
        let is_kept = |named: &Format| {
            named.extension() == self.format.extension()
                || (*named, self.format) == (Format::Json, Format::Tmj)
        };
        let named = Format::of_new_file(&path).filter(|named| !is_kept(named));
        (self.format, self.path) = (named.unwrap_or(self.format), path);
    }

    /// Gives the path the extension of the format, or none if it is a folder.
    pub fn suit_path(&mut self) {
        if Format::of_new_file(&self.path).is_some() {
            self.path.set_extension("");
        }
        if !self.is_folder() {
            self.path.add_extension(self.format.extension());
        }
    }
}

impl Editor {
    /// Opens the export dialog, on the format that is likeliest to be wanted. It is for the
    /// project's levels, unless another is given.
    pub fn begin_export(&mut self, outsider: Option<ProjectLevel>) {
        let mut form = self.exporting.last.clone().unwrap_or_else(|| ExportForm {
            format: self.home_format(),
            path: PathBuf::new(),
            is_all_levels: false,
            outsider: None,
            is_into_existing: false,
            keeps_source: true,
            options: ExportOptions::default(),
        });
        form.is_all_levels &= self.project().levels.len() > 1 && outsider.is_none();
        form.outsider = outsider;
        // Adding to a project loses nothing, however often it is done.
        form.is_into_existing &=
            form.format == Format::Ldtk && Format::of_new_file(&form.path) == Some(Format::Ldtk);
        if !form.is_into_existing {
            let folder = form.path.parent().or(self.maps_file().and_then(Path::parent));
            let name = match self.chosen_levels(&form) {
                [design] => design.name.clone(),
                _ => self.name(),
            };
            form.path = folder
                .map_or_else(|| self.usual_folder(), Path::to_owned)
                .join(paths::file_name(&name));
            form.suit_path();
            let has_json = self.maps_file().is_some_and(|it| paths::has_extension(it, "json"));
            if has_json && form.format == Format::Tmj && !form.is_folder() {
                form.path.set_extension("json");
            }
        }
        self.exporting.form = Some(form);
    }

    /// The map or project that the level is from, or else the first that the game was made from.
    pub fn maps_file(&self) -> Option<&Path> {
        let sources = self.game().definition().source.iter().flat_map(|source| &source.paths);
        let mut maps = self.design().map.iter().chain(self.game().maps()).map(|map| &*map.file);
        let of_sources =
            || self.design().source.iter().chain(sources).find_map(|it| editor_file(it));
        maps.next().or_else(of_sources)
    }

    /// The format of the game's own maps, if its levels are whole maps.
    pub fn format_of_maps(&self) -> Option<Format> {
        let map = self.design().map.as_ref().or(self.game().maps().first())?;
        Some(match map.tool {
            MapEditor::Ldtk => Format::Ldtk,
            MapEditor::Tiled if is_named_as_json(&map.file) => Format::Tmj,
            MapEditor::Tiled => Format::Tmx,
        })
    }

    /// The files whose other contents an export would keep.
    pub fn kept_files<'a>(&'a self, form: &'a ExportForm) -> Vec<&'a Path> {
        let is_kin = |file: &&Path| {
            Format::of_new_file(file).is_some_and(|own| own.shares_editor_with(form.format))
        };
        let sources = self
            .chosen_levels(form)
            .iter()
            .filter_map(|design| editor_file(design.source.as_ref()?));
        let mut files: Vec<_> = sources.filter(is_kin).collect();
        files.dedup();
        files
    }

    /// Whether the game's levels go back into LDtk as the designer's own IntGrid or tiles.
    pub fn is_from_ldtk(&self) -> bool {
        let game = self.game();
        game.tiles().any(|tile| {
            matches!(game.origin(tile), Some(TileOrigin::IntGrid(..) | TileOrigin::Ldtk(_)))
        })
    }

    fn home_format(&self) -> Format {
        let game = self.game();
        let is_from_tiled =
            game.tiles().any(|tile| matches!(game.origin(tile), Some(TileOrigin::Tiled(_))));
        let by_tiles =
            is_from_tiled.then_some(Format::Tmx).or(self.is_from_ldtk().then_some(Format::Ldtk));
        let by_file = self.maps_file().and_then(Format::of_new_file);
        self.format_of_maps().or(by_file).or(by_tiles).unwrap_or(Format::Text)
    }

    fn chosen_levels<'a>(&'a self, form: &'a ExportForm) -> &'a [ProjectLevel] {
        if form.is_all_levels {
            &self.project().levels
        } else {
            std::slice::from_ref(form.outsider.as_ref().unwrap_or(self.design()))
        }
    }

    /// Exports as the dialog says. It stays open until the files are written.
    pub fn export_as_chosen(&mut self) {
        let Some(mut form) = self.exporting.form.clone() else { return };
        if !form.is_folder() && Format::of_new_file(&form.path).is_none() {
            form.suit_path();
        }
        form.is_into_existing &= form.may_go_into_existing();
        form.path = paths::absolute(&form.path);
        let item = |design: &ProjectLevel| ExportItem {
            source: design.source.clone().filter(|_| form.keeps_source),
            map: design.map.clone(),
            ..ExportItem::new(&design.name, (*design.level).clone())
        };
        let items: Vec<_> = self.chosen_levels(&form).iter().map(item).collect();
        let (game, needs_solutions) = (Arc::clone(self.game()), form.options.solution);
        self.exporting.last = Some(form);
        if needs_solutions {
            let solve = move |monitor: &Monitor| solved(items, &game, monitor);
            self.exporting.solving = Some(self.worker.start(EXPORTING, solve));
        } else {
            self.write_export(items);
        }
    }

    pub fn is_exporting(&self) -> bool {
        self.exporting.solving.is_some()
            || self.disk_activity().is_some_and(|work| work.label == EXPORTING)
    }

    pub fn update_exporting(&mut self) -> Result<(), Crash> {
        if self.exporting.form.is_none() {
            self.exporting.cancel();
        }
        if let Some(items) = Job::finish(&mut self.exporting.solving)? {
            self.write_export(items);
        }
        Ok(())
    }

    fn write_export(&mut self, items: Vec<ExportItem>) {
        let Some(form) = self.exporting.last.clone() else { return };
        let game = Arc::clone(self.game());
        self.deliver(EXPORTING, form.is_into_existing, move || {
            Ok(Delivery { plan: plan(&form, &game, &items)?, purpose: Purpose::Export(form.path) })
        });
    }

    /// Gives the export dialog a path that was picked for it.
    pub fn aim_export(&mut self, path: PathBuf) {
        if let Some(form) = &mut self.exporting.form {
            form.set_path(path);
        }
    }

    /// Plans some files off the window's thread, and writes them if that replaces nothing or it
    /// `may_replace`. Otherwise it asks.
    pub fn deliver(
        &mut self,
        label: &'static str,
        may_replace: bool,
        prepare: impl FnOnce() -> Result<Delivery, formats::Error> + Send + 'static,
    ) {
        let work = move || {
            let delivery = prepare()?;
            let clashes: Vec<_> = delivery
                .plan
                .clashes()
                .into_iter()
                .filter(|_| !may_replace)
                .map(Path::to_owned)
                .collect();
            if clashes.is_empty() {
                delivery.plan.write(if may_replace {
                    IfExists::Replace
                } else {
                    IfExists::Refuse
                })?;
            }
            Ok((delivery, clashes))
        };
        self.with_disk(label, work, |editor, (delivery, clashes)| match delivery.purpose {
            _ if !clashes.is_empty() => editor.ask(Question::Replace(Box::new(delivery), clashes)),
            Purpose::Game(folder) => editor.take_up_saved_game(folder),
            Purpose::Export(path) => {
                editor.exporting.form = None;
                editor.notices.clear();
                let notes = delivery
                    .plan
                    .notes
                    .iter()
                    .map(|note| format!("\n{}.", note.trim_end_matches('.')));
                editor.notices.tell(format!(
                    "Exported to {}{}",
                    path.display(),
                    notes.collect::<String>()
                ));
            }
        });
    }
}

fn is_named_as_json(path: &Path) -> bool {
    ["tmj", "json"].iter().any(|extension| paths::has_extension(path, extension))
}

/// The Tiled or LDtk file that a path to a level leads into, going by its name.
fn editor_file(path: &Path) -> Option<&Path> {
    path.ancestors().take(2).find(|file| Format::of_new_file(file).is_some_and(Format::has_layers))
}

/// Each level with its solution, if one is found.
fn solved(mut items: Vec<ExportItem>, game: &Game, monitor: &Monitor) -> Vec<ExportItem> {
    let count = items.len();
    for (done, item) in items.iter_mut().enumerate() {
        monitor.report(done, count);
        let report =
            solve::check(game, &item.example.level, CheckOptions::default(), &monitor.unreported());
        item.solution = report.solution.iter().flat_map(Solution::cells).collect();
    }
    items
}

fn plan(
    form: &ExportForm,
    game: &Game,
    items: &[ExportItem],
) -> Result<ExportPlan, formats::Error> {
    let options = ExportOptions {
        base: form.is_into_existing.then(|| form.path.clone()),
        ..form.options.clone()
    };
    let export = Export { game, format: form.format, options: &options };
    if form.is_folder() {
        export.to_folder(items, &form.path)
    } else {
        export.to_file(items, &form.path)
    }
}
