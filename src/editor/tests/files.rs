use super::*;
use crate::editor::document::{corpus, levels};
use crate::editor::files::export::{self, ExportTask};
use crate::editor::files::path_request::{PathRequest, QuickExport};
use crate::editor::files::question::Question;
use crate::editor::tasks::learning::LearningTask;
use crate::formats::IfExists;
use crate::formats::codecs::png;
use crate::formats::storage::{file, project};

fn run(editor: &mut TestEditor, request: PathRequest, name: &str) {
    let path = editor.file(name);
    editor.files.ask_path(request);
    editor.with_files(|files, cx| files.answer_path(&path, false, cx));
    editor.finish_files();
}

fn write(editor: &TestEditor, name: &str, text: &str) {
    file::create_folder(editor.file(name).parent().unwrap()).unwrap();
    file::write(&editor.file(name), text.as_bytes(), IfExists::Replace).unwrap();
}

/// An editor whose project is saved, and then changed.
fn modified() -> TestEditor {
    let mut editor = TestEditor::new("digger", "M.G bbb");
    run(&mut editor, PathRequest::SaveAs, "a");
    levels::rename(&mut editor.document, "Changed");
    editor
}

fn name_on_disk(editor: &TestEditor) -> String {
    project::read(&editor.file("a.waytile")).unwrap().0.levels.remove(0).name
}

#[test]
fn quitting_waits_for_the_save_that_it_asked_for() {
    let mut editor = modified();
    editor.leave_project(NextProject::Quit);
    editor.answer(Answer::Cancel);
    editor.finish_files();
    assert!(!editor.files.may_quit());

    editor.leave_project(NextProject::Quit);
    editor.answer(Answer::Yes);
    editor.finish_files();
    assert!(editor.files.may_quit() && name_on_disk(&editor) == "Changed");
}

#[test]
fn a_failed_save_says_why_and_does_not_go_on_to_quit() {
    let mut editor = TestEditor::new("digger", "M.G bbb");
    levels::rename(&mut editor.document, "Changed");
    editor.leave_project(NextProject::Quit);
    editor.answer(Answer::Yes);
    let path = editor.file("nowhere/a.waytile");
    editor.with_files(|files, cx| files.answer_path(&path, false, cx));
    editor.finish_files();
    assert!(
        editor
            .last_notice()
            .ends_with("a.waytile: cannot save it: there is no such file or folder")
    );
    assert!(
        editor.document.history().is_modified()
            && !editor.files.may_quit()
            && editor.files.project_path().is_none()
    );
}

#[test]
fn a_file_changed_on_disk_is_overwritten_only_on_request() {
    let mut editor = modified();
    let theirs =
        file::read_text(&editor.file("a.waytile")).unwrap().replace("\"Level\"", "\"Theirs\"");
    write(&editor, "a.waytile", &theirs);
    editor.files.save();
    editor.finish_files();
    assert!(matches!(editor.files.question(), Some(Question::ChangedOnDisk(_))));
    assert_eq!(name_on_disk(&editor), "Theirs");
    editor.answer(Answer::Yes);
    editor.finish_files();
    assert_eq!(name_on_disk(&editor), "Changed");
}

#[test]
fn saving_twice_in_a_hurry_is_not_taken_for_a_change_on_disk() {
    let mut editor = modified();
    editor.files.save();
    editor.with_files(Files::update);
    levels::rename(&mut editor.document, "Again");
    editor.files.save();
    editor.finish_files();
    assert!(editor.files.question().is_none() && name_on_disk(&editor) == "Again");
}

#[test]
fn a_file_that_cannot_be_opened_leaves_the_work_as_it_was() {
    let mut editor = modified();
    write(&editor, "bad.waytile", "(version: 1,\n oops");
    run(&mut editor, PathRequest::Open, "bad.waytile");
    editor.answer(Answer::No);
    editor.finish_files();
    assert!(editor.last_notice().contains("bad.waytile: line 2"), "{}", editor.last_notice());
    assert_eq!(editor.document.project_level().name, "Changed");
}

#[test]
fn exports_can_be_read_back_and_never_overwrite_unasked() {
    let mut editor = TestEditor::new("digger", "M.G bbb");
    editor.drag(Tool::Route, &[(0, 0), (2, 0)]);
    run(&mut editor, PathRequest::QuickExport(QuickExport::Picture), "a");
    assert_eq!(png::decode(&file::read(&editor.file("a.png")).unwrap()).unwrap().width(), 48);
    run(&mut editor, PathRequest::QuickExport(QuickExport::Route), "route");
    write(&editor, "a.txt", "M.G\nbbb");
    run(&mut editor, PathRequest::QuickExport(QuickExport::Route), "a");
    assert!(matches!(editor.files.question(), Some(Question::ReplaceFile(..))));
    editor.answer(Answer::Cancel);

    run(&mut editor, PathRequest::ImportLevel, "a.txt");
    run(&mut editor, PathRequest::ImportRoute, "route.txt");
    assert_eq!(
        editor.document.project().levels[1].level,
        editor.document.project().levels[0].level
    );
}

#[test]
fn a_corpus_that_has_moved_is_reported_and_can_be_located() {
    let mut editor = TestEditor::new("digger", "M.G bbb");
    write(&editor, "new/one.txt", "MG\nbb");
    let old = editor.file("old");
    corpus::add_folder(&mut editor.document, &old, None);
    editor.settle();
    assert_eq!(
        editor.tasks.get::<LearningTask>().example_groups()[0].failure.as_ref().unwrap().path,
        old
    );

    run(&mut editor, PathRequest::LocateCorpus(old), "new");
    editor.settle();
    assert_eq!(editor.document.project().corpus.paths, [editor.file("new")]);
    assert!(
        editor.tasks.get::<LearningTask>().model().is_some()
            && editor.tasks.get::<LearningTask>().example_groups()[0].examples.len() == 1
    );
}

#[test]
fn the_recovery_copy_is_written_during_unbroken_work_and_goes_with_a_save() {
    let copies =
        |editor: &TestEditor| editor.file("home/recovery").read_dir().map_or(0, Iterator::count);
    let mut editor = modified();
    for second in 0..5 {
        levels::rename(&mut editor.document, &second.to_string());
        editor.update(second.into());
    }
    editor.finish_files();
    assert_eq!(copies(&editor), 1);

    editor.files.save();
    editor.settle();
    assert_eq!(copies(&editor), 0);
}

#[test]
fn recovered_work_knows_its_file_and_discarded_work_is_not_offered() {
    let mut editor = modified();
    editor.with_files(Files::shut_down);
    let restart = |editor: &mut TestEditor| {
        editor.inner = start_in(&editor.folder);
        editor.files.offer_recovery();
        editor.finish_files();
    };
    restart(&mut editor);
    editor.answer(Answer::Yes);
    assert_eq!(
        (editor.files.project_name().as_str(), editor.document.project_level().name.as_str()),
        ("a", "Changed")
    );
    assert_eq!(editor.preferences.recent, [editor.file("a.waytile")]);

    editor.leave_project(NextProject::Quit);
    editor.answer(Answer::No);
    editor.with_files(Files::shut_down);
    restart(&mut editor);
    assert!(editor.files.question().is_none());
}

#[test]
fn a_dropped_level_joins_the_project_unless_it_is_of_another_game() {
    let mut editor = TestEditor::new("digger", "M.G bbb");
    write(&editor, "more/cave.txt", "MG\nbb");
    write(&editor, "hall.txt", "@-O");
    for name in ["more/cave.txt", "more", "hall.txt"] {
        let path = editor.file(name);
        editor.open_dropped(&path);
        editor.finish_files();
    }
    assert_eq!(
        (
            editor.document.project_level().name.as_str(),
            editor.document.project().corpus.paths.len()
        ),
        ("cave", 1)
    );
    editor.answer(Answer::No);
    editor.finish_files();
    assert_eq!((editor.document.game().name(), editor.rows().as_str()), ("dungeon", "@-O"));
}

#[test]
fn an_export_that_is_still_solving_can_be_given_up() {
    let mut editor = TestEditor::new("platformer", "---- XXXX");
    let path = editor.file("a.txt");
    for goes_on in [false, true] {
        editor.with_files(|files, cx| export::open_dialog(files, None, cx));
        let form = editor.tasks.get_mut::<ExportTask>().form_mut().unwrap();
        (form.path, form.options.solution) = (path.clone(), true);
        editor.with_files(export::start);
        assert_eq!(editor.tasks.progress().map(|work| work.label), Some("Exporting"));
        if !goes_on {
            editor.tasks.get_mut::<ExportTask>().close();
        }
        editor.settle();
        assert_eq!(
            std::fs::read_to_string(&path).ok().as_deref(),
            goes_on.then_some("xxxx\nXXXX\n")
        );
    }
}
