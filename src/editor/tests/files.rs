use super::*;
use crate::formats::IfExists;
use crate::formats::codecs::png;
use crate::formats::storage::{file, project};

fn run(rig: &mut Rig, errand: Errand, name: &str) {
    let path = rig.file(name);
    rig.ask_path(errand);
    rig.answer_path(&path, false);
    rig.finish_files();
}

fn write(rig: &Rig, name: &str, text: &str) {
    file::create_folder(rig.file(name).parent().unwrap()).unwrap();
    file::write(&rig.file(name), text.as_bytes(), IfExists::Replace).unwrap();
}

/// A rig whose project is saved, and then changed.
fn modified() -> Rig {
    let mut rig = Rig::new("digger", "M.G bbb");
    run(&mut rig, Errand::SaveAs, "a");
    rig.rename_level("Changed");
    rig
}

fn name_on_disk(rig: &Rig) -> String {
    project::read(&rig.file("a.waytile")).unwrap().0.levels.remove(0).name
}

#[test]
fn quitting_waits_for_the_save_that_it_asked_for() {
    let mut rig = modified();
    rig.request(Intent::Quit);
    rig.answer(Answer::Cancel);
    rig.finish_files();
    assert!(!rig.may_quit());

    rig.request(Intent::Quit);
    rig.answer(Answer::Yes);
    rig.finish_files();
    assert!(rig.may_quit() && name_on_disk(&rig) == "Changed");
}

#[test]
fn a_failed_save_says_why_and_does_not_go_on_to_quit() {
    let mut rig = Rig::new("digger", "M.G bbb");
    rig.rename_level("Changed");
    rig.request(Intent::Quit);
    rig.answer(Answer::Yes);
    let path = rig.file("nowhere/a.waytile");
    rig.answer_path(&path, false);
    rig.finish_files();
    assert!(
        rig.last_notice().ends_with("a.waytile: cannot save it: there is no such file or folder")
    );
    assert!(rig.document().is_modified() && !rig.may_quit() && rig.path().is_none());
}

#[test]
fn a_file_changed_on_disk_is_overwritten_only_on_request() {
    let mut rig = modified();
    let theirs =
        file::read_text(&rig.file("a.waytile")).unwrap().replace("\"Level\"", "\"Theirs\"");
    write(&rig, "a.waytile", &theirs);
    rig.save();
    rig.finish_files();
    assert!(matches!(rig.question(), Some(Question::ChangedOnDisk(_))));
    assert_eq!(name_on_disk(&rig), "Theirs");
    rig.answer(Answer::Yes);
    rig.finish_files();
    assert_eq!(name_on_disk(&rig), "Changed");
}

#[test]
fn saving_twice_in_a_hurry_is_not_taken_for_a_change_on_disk() {
    let mut rig = modified();
    rig.save();
    rig.update_files();
    rig.rename_level("Again");
    rig.save();
    rig.finish_files();
    assert!(rig.question().is_none() && name_on_disk(&rig) == "Again");
}

#[test]
fn a_file_that_cannot_be_opened_leaves_the_work_as_it_was() {
    let mut rig = modified();
    write(&rig, "bad.waytile", "(version: 1,\n oops");
    run(&mut rig, Errand::Open, "bad.waytile");
    rig.answer(Answer::No);
    rig.finish_files();
    assert!(rig.last_notice().contains("bad.waytile: line 2"), "{}", rig.last_notice());
    assert_eq!(rig.design().name, "Changed");
}

#[test]
fn exports_can_be_read_back_and_never_overwrite_unasked() {
    let mut rig = Rig::new("digger", "M.G bbb");
    rig.drag(Tool::Route, &[(0, 0), (2, 0)]);
    run(&mut rig, Errand::Export(Export::Picture), "a");
    assert_eq!(png::decode(&file::read(&rig.file("a.png")).unwrap()).unwrap().width(), 48);
    run(&mut rig, Errand::Export(Export::Route), "route");
    run(&mut rig, Errand::Export(Export::Text), "a");
    run(&mut rig, Errand::Export(Export::Route), "a");
    assert!(matches!(rig.question(), Some(Question::Overwrite(..))));
    rig.answer(Answer::Cancel);

    run(&mut rig, Errand::ImportLevel, "a.txt");
    run(&mut rig, Errand::ImportRoute, "route.txt");
    assert_eq!(rig.project().levels[1].level, rig.project().levels[0].level);
}

#[test]
fn a_corpus_that_has_moved_is_reported_and_can_be_located() {
    let mut rig = Rig::new("digger", "M.G bbb");
    write(&rig, "new/one.txt", "MG\nbb");
    let old = rig.file("old");
    rig.add_to_corpus(&old, None);
    rig.settle();
    assert_eq!(rig.shelves()[0].failure.as_ref().unwrap().path, old);

    run(&mut rig, Errand::LocateCorpus(old), "new");
    rig.settle();
    assert_eq!(rig.project().corpus.paths, [rig.file("new")]);
    assert!(rig.model().is_some() && rig.shelves()[0].specimens.len() == 1);
}

#[test]
fn the_recovery_copy_is_written_during_unbroken_work_and_goes_with_a_save() {
    let copies = |rig: &Rig| rig.file("home/recovery").read_dir().map_or(0, Iterator::count);
    let mut rig = modified();
    for second in 0..5 {
        rig.rename_level(&second.to_string());
        rig.update(second.into());
    }
    rig.finish_files();
    assert_eq!(copies(&rig), 1);

    rig.save();
    rig.settle();
    assert_eq!(copies(&rig), 0);
}

#[test]
fn recovered_work_knows_its_file_and_discarded_work_is_not_offered() {
    let mut rig = modified();
    rig.shut_down();
    let restart = |rig: &mut Rig| {
        rig.editor = start_in(&rig.folder);
        rig.offer_recovery();
        rig.finish_files();
    };
    restart(&mut rig);
    rig.answer(Answer::Yes);
    assert_eq!((rig.name().as_str(), rig.design().name.as_str()), ("a", "Changed"));
    assert_eq!(rig.preferences.recent, [rig.file("a.waytile")]);

    rig.request(Intent::Quit);
    rig.answer(Answer::No);
    rig.shut_down();
    restart(&mut rig);
    assert!(rig.question().is_none());
}

#[test]
fn a_dropped_level_joins_the_project_unless_it_is_of_another_game() {
    let mut rig = Rig::new("digger", "M.G bbb");
    write(&rig, "more/cave.txt", "MG\nbb");
    write(&rig, "hall.txt", "@-O");
    for name in ["more/cave.txt", "more", "hall.txt"] {
        let path = rig.file(name);
        rig.receive_dropped(&path);
        rig.finish_files();
    }
    assert_eq!((rig.design().name.as_str(), rig.project().corpus.paths.len()), ("cave", 1));
    rig.answer(Answer::No);
    rig.finish_files();
    assert_eq!((rig.game().name(), rig.rows().as_str()), ("dungeon", "@-O"));
}

#[test]
fn an_export_that_is_still_solving_can_be_given_up() {
    let mut rig = Rig::new("platformer", "---- XXXX");
    let path = rig.file("a.txt");
    for goes_on in [false, true] {
        rig.begin_export(None);
        let form = rig.exporting.form.as_mut().unwrap();
        (form.path, form.options.solution) = (path.clone(), true);
        rig.export_as_chosen();
        assert_eq!(rig.activity().map(|work| work.label), Some("Exporting"));
        if !goes_on {
            rig.exporting.form = None;
        }
        rig.settle();
        assert_eq!(
            std::fs::read_to_string(&path).ok().as_deref(),
            goes_on.then_some("xxxx\nXXXX\n")
        );
    }
}
