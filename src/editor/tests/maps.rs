//! Levels that are whole maps.

use super::*;
use crate::editor::document::history::StepId;
use crate::editor::document::reshape::{self, ResizeAnchor};
use crate::editor::files::export::{self, ExportTask};
use crate::editor::files::path_request::PathRequest;
use crate::editor::tasks::checking::CheckTask;
use crate::editor::tasks::growth::GrowthTask;
use crate::editor::tasks::map_drawing::MapDrawingTask;
use crate::editor::tasks::variations::VariationsTask;
use crate::editor::workspaces::game::GameEditor;
use crate::game::Role;
use crate::generate::Difficulty;
use crate::level::{Region, Size};
use crate::map::Map;
use crate::testing::Folder;

impl TestEditor {
    /// Starts on a new project in the sample game, whose files are in the folder.
    fn cavern() -> (Self, Folder) {
        let (folder, _) = Folder::with_cavern_game();
        let mut editor = Self::new("digger", "M.G bbb");
        editor.leave_project(NextProject::New(GameSource::File(folder.path("game"))));
        editor.finish_files();
        editor.settle();
        (editor, folder)
    }

    /// The same, on an example that has been imported.
    fn entrance() -> (Self, Folder) {
        let (mut editor, folder) = Self::cavern();
        editor.files.ask_path(PathRequest::ImportLevel);
        editor.with_files(|files, cx| {
            files.answer_path(&folder.path("maps/entrance.tmx"), false, cx);
        });
        editor.settle();
        (editor, folder)
    }

    /// The level's map, which must be read as the level, and be what the verdict is about.
    #[track_caller]
    fn map(&self) -> Arc<Map> {
        let map = self.document.project_level().map.clone().unwrap();
        assert_eq!(
            self.document.game().structure_of(&map).as_ref(),
            Some(self.document.level().tiles())
        );
        assert!(self.document.project_level().last_drawn.is_none() && self.checked().is_some());
        map
    }

    fn paint(&mut self, role: Role, points: &[(i32, i32)]) {
        self.tools.toolbox.tile = self.document.game().tile_with_role(role).unwrap();
        self.drag(Tool::Brush, points);
    }
}

#[test]
fn a_stroke_shows_a_preview_that_is_no_edit_until_the_level_is_proven() {
    let (mut editor, _folder) = TestEditor::cavern();
    let preview = |editor: &TestEditor| editor.tasks.get::<GrowthTask>().preview().cloned();
    let before = editor.document.level().tiles().clone();
    editor.preferences.is_live = true;
    editor.hold(Tool::Route, &[(3, 13), (12, 13), (20, 8), (30, 12)]);
    editor.inner.update(editor.now);
    while preview(&editor).is_none() {
        assert!(editor.is_busy());
        editor.wait_for_jobs();
        editor.inner.update(editor.now);
    }
    assert_eq!(editor.document.level().tiles(), &before);

    editor.with_tools(Tools::release);
    editor.settle();
    assert!(preview(&editor).is_none() && editor.document.level().tiles() != &before);
    editor.map();
}

/// The columns from `first` on, of every tile layer.
fn tiles_from(first: i32, map: &Map) -> Vec<impl PartialEq + std::fmt::Debug + use<>> {
    let part = Region::new(first, 0, map.size.width - first, map.size.height);
    map.layers.iter().flat_map(|it| it.tile_grids()).map(|grid| grid.crop(part, None)).collect()
}

#[test]
fn growing_rerolling_and_variations_bring_their_maps() {
    let (mut editor, _folder) = TestEditor::cavern();
    let first = editor.map();
    assert!(
        first.is_generated && editor.document.game().maps().iter().any(|it| it.size == first.size)
    );
    assert!(!editor.document.history().is_modified());
    editor.with_task(GrowthTask::reroll);
    editor.settle();
    let second = editor.map();
    editor.with_task(|variations: &mut VariationsTask, cx| variations.pick(0, cx));
    editor.settle();
    assert!(first != second && second != editor.map());
    editor.document.go_to(0);
    editor.settle();
    assert_eq!(editor.map(), first);
}

#[test]
fn paint_is_drawn_nearby_and_is_undone_with_its_art() {
    let (mut editor, _folder) = TestEditor::entrance();
    let (before, steps) = (editor.map(), editor.document.history().len());
    assert!(!before.is_generated);
    editor.paint(Role::Solid, &[(7, 10), (9, 10)]);
    assert!(editor.checked().is_none());
    editor.settle();
    let after = editor.map();
    assert_eq!(
        editor.document.game().role(editor.document.level().tiles()[Cell::new(8, 10)]),
        Role::Solid
    );
    assert_eq!(
        (editor.document.history().len(), tiles_from(20, &after)),
        (steps + 1, tiles_from(20, &before))
    );
    editor.document.undo();
    editor.settle();
    assert_eq!(editor.map(), before);
    editor.document.redo();
    editor.settle();
    assert_eq!(editor.map(), after);
}

#[test]
fn a_step_that_was_overtaken_is_drawn_when_it_is_returned_to_and_can_still_be_redone() {
    let (mut editor, _folder) = TestEditor::entrance();
    editor.paint(Role::Solid, &[(7, 10)]);
    editor.paint(Role::Solid, &[(9, 10)]);
    editor.settle();
    let last = editor.map();
    editor.document.undo();
    editor.settle();
    assert_ne!(editor.map(), last);
    editor.document.redo();
    editor.settle();
    assert_eq!(editor.map(), last);
}

#[test]
fn regrowing_a_selection_and_fixing_keep_the_rest_of_an_opened_map() {
    let (mut editor, _folder) = TestEditor::entrance();
    let before = editor.map();
    editor.document.select(Some(Region::new(6, 6, 8, 11)));
    editor.with_task(GrowthTask::reroll);
    editor.settle();
    assert_eq!(tiles_from(24, &editor.map()), tiles_from(24, &before));

    editor.document.select(None);
    editor.preferences.locks_painted_tiles = false;
    editor.paint(Role::Solid, &[(8, 0), (8, 17)]);
    editor.settle();
    assert!(editor.checked().unwrap().report.solution.is_none());
    editor.with_task(|fix: &mut FixTask, cx| fix.propose(None, cx));
    editor.settle();
    editor.with_task(FixTask::apply);
    editor.settle();
    assert!(editor.checked().unwrap().report.solution.is_some());
    assert_eq!(tiles_from(24, &editor.map()), tiles_from(24, &before));
}

#[test]
fn a_figure_that_is_painted_on_a_ladder_leaves_the_ladder() {
    let (mut editor, _folder) = TestEditor::entrance();
    let game = Arc::clone(editor.document.game());
    editor.paint(Role::Ladder, &[(8, 10), (8, 13)]);
    editor.paint(Role::Bonus, &[(8, 11)]);
    editor.settle();
    let roles = game.cell_roles(game.structure_of(&editor.map()).unwrap()[Cell::new(8, 11)]);
    assert_eq!((roles.terrain, roles.figure), (Role::Ladder, Some(Role::Bonus)));
}

#[test]
fn a_cancelled_drawing_stays_stopped_until_it_is_asked_for() {
    let (mut editor, _folder) = TestEditor::entrance();
    editor.paint(Role::Solid, &[(7, 10)]);
    editor.update(0.0);
    editor.cancel_work();
    editor.settle();
    assert!(editor.document.project_level().last_drawn.is_some() && editor.checked().is_none());
    editor.tasks.get_mut::<MapDrawingTask>().retry();
    editor.tasks.get_mut::<CheckTask>().retry();
    editor.settle();
    editor.map();
}

#[test]
fn a_resized_level_gets_a_map_of_its_size() {
    let (mut editor, _folder) = TestEditor::entrance();
    reshape::resize(
        &mut editor.document,
        Size::new(50, 20),
        ResizeAnchor { column: 0, row: 0 },
        false,
    );
    editor.settle();
    assert_eq!(editor.map().size, Size::new(50, 20));
}

#[test]
fn a_project_keeps_its_maps_and_paint_that_was_not_yet_drawn() {
    let (mut editor, folder) = TestEditor::entrance();
    let generated = editor.document.project().levels[0].map.clone();
    editor.paint(Role::Solid, &[(7, 10), (9, 10)]);
    formats::storage::project::write(&folder.path("a.waytile"), editor.document.project(), None)
        .unwrap();
    editor.settle();
    let painted = editor.map();

    let (project, _) = formats::storage::project::read(&folder.path("a.waytile")).unwrap();
    editor.document.replace(project, "Open");
    editor.document.show_level(1);
    editor.settle();
    assert_eq!((&editor.document.project().levels[0].map, editor.map()), (&generated, painted));
}

#[test]
fn exporting_a_level_over_its_source_keeps_what_another_editor_has_saved_there() {
    let (mut editor, folder) = TestEditor::entrance();
    let paint_and_export = |editor: &mut TestEditor, x| {
        editor.paint(Role::Solid, &[(x, 10)]);
        editor.settle();
        editor.with_files(|files, cx| export::open_dialog(files, None, cx));
        let form = editor.tasks.get_mut::<ExportTask>().form_mut().unwrap();
        (form.path, form.is_into_existing) = (folder.path("maps/entrance.tmx"), true);
        editor.with_files(export::start);
        editor.settle();
        folder.read("maps/entrance.tmx")
    };
    let [first, second] = [7, 9].map(|x| paint_and_export(&mut editor, x));
    assert_ne!(first, second);

    let theirs = second.replace(r#"gid="41" x="48""#, r#"gid="41" x="64""#);
    folder.write("maps/entrance.tmx", &theirs);
    assert!(paint_and_export(&mut editor, 11) == theirs && theirs != second);
    assert!(editor.last_notice().ends_with("entrance-waytile-1.tmx"), "{}", editor.last_notice());
    assert_ne!(folder.read("maps/entrance-waytile-1.tmx"), second);
}

#[test]
fn exporting_a_level_again_updates_it_in_its_ldtk_project() {
    let (folder, game) = Folder::with_caves_game();
    let mut editor = TestEditor::new("digger", "M.G bbb");
    editor.leave_project(NextProject::New(GameSource::File(folder.path("game"))));
    editor.finish_files();
    editor.settle();
    let levels = || formats::storage::in_place::read(&folder.path("caves.ldtk"), &game).unwrap();
    let before = levels().len();
    for is_first in [true, false] {
        editor.with_files(|files, cx| export::open_dialog(files, None, cx));
        let form = editor.tasks.get_mut::<ExportTask>().form_mut().unwrap();
        if is_first {
            (form.path, form.is_into_existing) = (folder.path("caves.ldtk"), true);
        }
        editor.with_files(export::start);
        editor.settle();
        assert_eq!(levels().len(), before + 1);
        assert_eq!(levels()[before].level.tiles(), editor.document.level().tiles());
        editor.with_task(GrowthTask::reroll);
        editor.settle();
    }
}

#[test]
fn a_built_in_game_is_exported_to_a_real_folder() {
    let mut editor = TestEditor::starter("ruins");
    editor.with_files(|files, cx| export::open_dialog(files, None, cx));
    let form = editor.tasks.get::<ExportTask>().form().unwrap();
    assert_eq!(formats::paths::embedded_part(&form.path), None);
}

#[test]
fn with_a_selection_a_new_difficulty_changes_only_that() {
    let (mut editor, _folder) = TestEditor::entrance();
    let before = editor.map();
    editor.preferences.is_live = true;
    editor.document.select(Some(Region::new(6, 4, 10, 13)));
    let step = StepId::new();
    let hard = Some(Difficulty::even(1.0));
    editor
        .document
        .edit_project_level(step, "Change difficulty", |it| it.settings.difficulty = hard);
    editor.document.request_live_growth(step);
    editor.settle();
    assert!(editor.map() != before && tiles_from(24, &editor.map()) == tiles_from(24, &before));
}

#[test]
fn the_maps_of_another_game_are_not_taken_for_levels_of_this_one() {
    let (mut editor, _folder) = TestEditor::cavern();
    let other = Folder::with_caves();
    editor.open_dropped(&other.path("caves.ldtk"));
    editor.settle();
    assert!(
        editor.tasks.get::<GameEditor>().is_open() && editor.document.project().levels.len() == 1
    );
}

#[test]
fn starting_on_a_folder_of_new_maps_opens_the_game_screen() {
    let (mut editor, _folder) = TestEditor::cavern();
    let other = Folder::with_caves();
    editor.with_files(|files, cx| files.open_argument(other.path("."), cx));
    editor.settle();
    assert!(editor.tasks.get::<GameEditor>().is_open());
}
