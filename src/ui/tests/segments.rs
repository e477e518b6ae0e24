use tempfile::tempdir;

use super::*;
use crate::editor::workspaces::segments::timeline::TimelineTask;
use crate::solve::{CheckOptions, Monitor, Verdict};
use crate::ui::workspace::Workspace;

/// In the Segments workspace of a platformer, with two halves of a gap that is too wide.
fn with_two_segments(folder: &Path) -> TestDesigner {
    let mut designer = TestDesigner::open(folder, "---- XXXX");
    let library = folder.join("library");
    file::create_folder(&library).unwrap();
    for (name, rows) in [("cliff", "-------\nX------"), ("landing", "-------\n------X")] {
        file::write(&library.join(format!("{name}.txt")), rows.as_bytes(), IfExists::Refuse)
            .unwrap();
    }
    designer.press(CTRL, Key::Num2);
    designer.command("Clear the timeline");
    designer.command("Empty the library");
    designer.command("Import a folder of segments");
    designer.enter(&library.to_string_lossy());
    designer
}

fn names(designer: &TestDesigner) -> Vec<&str> {
    designer
        .editor()
        .document
        .project()
        .segments
        .timeline
        .iter()
        .map(|stop| stop.segment.name.as_str())
        .collect()
}

#[test]
fn undoing_an_earlier_edit_leaves_the_suggested_library() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::open(folder.path(), "---- XXXX");
    designer.key(Key::B);
    designer.drag(&[(1, 0)]);
    designer.press(CTRL, Key::Num2);
    let suggested = designer.editor().document.project().segments.clone();
    designer.press(CTRL, Key::Z);
    assert_eq!(designer.rows(), "---- XXXX");
    assert!(!suggested.library.is_empty());
    assert_eq!(designer.editor().document.project().segments, suggested);
}

#[test]
fn two_clicks_give_a_link_beside_the_plain_join_and_it_becomes_a_level() {
    let folder = tempdir().unwrap();
    let mut designer = with_two_segments(folder.path());
    assert!(designer.sees("Click one segment in the library"));
    designer.click("cliff");
    assert!(designer.sees("landing: needs a link of 1") && designer.sees("cliff: joins directly"));
    designer.click("landing");
    assert!(designer.sees("with 1 column added") && designer.sees("no jump gets across"));

    let first = designer.editor().linked_segments().unwrap().level.clone();
    designer.click("Next link at seam 1");
    assert_ne!(designer.editor().linked_segments().unwrap().level, first);

    designer.click("Send to a level");
    assert_eq!(designer.0.state().state.workspace, Workspace::Level);
    assert!(
        designer.editor().document.project_level().name == "Linked" && designer.sees("Beatable in")
    );
}

#[test]
fn the_timeline_is_reordered_undone_saved_and_exported() {
    let folder = tempdir().unwrap();
    let mut designer = with_two_segments(folder.path());
    ["cliff", "landing", "cliff"].into_iter().for_each(|name| designer.click(name));
    designer.click("Move later: segment 2");
    designer.click("Remove: segment 1");
    assert_eq!(names(&designer), ["cliff", "landing"]);
    designer.press(CTRL, Key::Z);
    assert_eq!(names(&designer), ["cliff", "cliff", "landing"]);

    let (project, export) = (folder.path().join("row.waytile"), folder.path().join("row.txt"));
    designer.click("Save as segment…");
    designer.enter(&export.to_string_lossy());
    let linked = text::print(
        designer.editor().linked_segments().unwrap().level.tiles(),
        designer.editor().document.game(),
    );
    assert_eq!(file::read_text(&export).unwrap(), linked);

    designer.press(CTRL, Key::E);
    assert!(designer.sees("The linked segments, as a whole level"));
    designer.enter(&folder.path().join("row.tmx").to_string_lossy());
    let exported = crate::formats::corpus::load_one(
        &folder.path().join("row.tmx"),
        designer.editor().document.game(),
        None,
    );
    assert_eq!(
        exported.unwrap().level.tiles(),
        designer
            .editor()
            .tasks
            .get::<TimelineTask>()
            .linked_level(&designer.editor().document)
            .unwrap()
            .level
            .tiles()
    );

    designer.command("Save as");
    designer.enter(&project.to_string_lossy());
    let reopened = TestDesigner::start(folder.path(), Some(project));
    assert_eq!(
        reopened.editor().document.project().segments,
        designer.editor().document.project().segments
    );
}

#[test]
fn a_segment_of_another_height_is_named() {
    let folder = tempdir().unwrap();
    let mut designer = with_two_segments(folder.path());
    designer.command("Cut examples into segments");
    let tall = designer.editor().document.project().segments.library[2].name.clone();
    designer.click("cliff");
    assert!(designer.sees(&format!("{tall}: no link")));
    designer.click(&tall);
    assert!(designer.sees("Segment 2 is 14 tiles high, but the first is 2"));
}

#[test]
fn breeding_is_one_step_and_a_level_is_made_of_the_elites() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::open(folder.path(), "---- XXXX");
    designer.press(CTRL, Key::Num2);
    let before = designer.editor().document.project().segments.clone();
    designer.click("Invent");
    let bred = designer.editor().document.project().segments.library.len() - before.library.len();
    assert!(bred > 20 && designer.sees(&format!("By kind ({bred})")));

    designer.click("Pick for me");
    assert_eq!(designer.editor().linked_segments().unwrap().link_lengths.len(), 4);
    designer.press(CTRL, Key::Z);
    designer.press(CTRL, Key::Z);
    assert_eq!(designer.editor().document.project().segments, before);
}

#[test]
fn a_selection_becomes_a_segment_and_the_levels_keys_rest_meanwhile() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::open(folder.path(), "--o--- XXXXXX");
    designer.key(Key::R);
    designer.drag(&[(1, 0), (3, 1)]);
    designer.command("Add selection as a segment");
    assert_eq!(
        text::rows(
            designer.editor().document.project().segments.library[0].level.tiles(),
            designer.editor().document.game()
        ),
        ["-o-", "XXX"]
    );

    designer.press(CTRL, Key::Num2);
    designer.key(Key::Delete);
    assert_eq!(designer.rows(), "--o--- XXXXXX");
}

#[test]
fn it_opens_on_a_library_and_a_pair_that_needs_a_link_with_nothing_to_save() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::open(folder.path(), "---- XXXX");
    designer.press(CTRL, Key::Num2);
    assert_ne!(designer.editor().linked_segments().unwrap().link_lengths, [0]);
    assert!(
        designer.sees("Plainly joined segments")
            && !designer.editor().document.history().is_modified()
    );
    let first = designer.editor().document.project().segments.library[0].name.clone();
    designer.click(&first);
    assert_eq!(names(&designer), [&first]);
}

#[test]
fn a_pair_that_needs_no_link_is_shown_once() {
    let folder = tempdir().unwrap();
    let mut designer = with_two_segments(folder.path());
    designer.click("cliff");
    designer.click("cliff");
    assert!(designer.sees("They join directly") && !designer.sees("Plainly joined segments"));
}

#[test]
fn segments_of_a_designers_maps_are_linked_and_exported_with_their_art_and_objects() {
    let (mut designer, folder) = TestDesigner::open_entrance();
    designer.key(Key::R);
    designer.drag(&[(1, 0), (17, 17)]);
    designer.command("Add selection as a segment");
    designer.press(CTRL, Key::Num2);
    (0..2).for_each(|_| designer.click("entrance at 1, 0"));
    designer.press(CTRL, Key::E);
    designer.enter_path(&folder.path("maps/linked.tmx"));
    let game = designer.editor().document.game();
    let read =
        crate::formats::corpus::load_one(&folder.path("maps/linked.tmx"), game, None).unwrap();
    assert_eq!(
        read.check(game, CheckOptions::default(), &Monitor::default()).verdict,
        Verdict::Playable
    );
    let map = read.map.unwrap();
    let count = |class: &str| map.objects().filter(|(_, it)| it.class == class).count();
    // Each example has one sign and one player, so the joined map has too.
    assert_eq!(["Sign", "Player"].map(count), [1, 1]);
    assert!(count("Gem") >= 2 && map.layers[1].is_filled());
}

#[test]
fn picking_segments_of_maps_gives_a_map_that_can_be_won() {
    let (mut designer, _folder) = TestDesigner::open_entrance();
    designer.press(CTRL, Key::Num2);
    designer.click("Pick for me");
    designer.click("Send to a level");
    assert_eq!(designer.editor().document.project().segments.timeline.len(), 5);
    assert!(designer.editor().checked().unwrap().report.solution.is_some());
}
