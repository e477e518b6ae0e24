//! Saving, pinning, favouring and banning pieces, painting themes, and redrawing a part of a route.

use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

use super::{CTRL, TestDesigner};
use crate::formats;
use crate::game::{PieceCollection, PiecePreference, Role};
use crate::level::{Cell, PieceName, Region, Section};
use crate::testing::{Folder, with_turned_ground};

impl TestDesigner {
    fn save_piece(&mut self, name: &str, corners: &[(i32, i32)]) {
        self.dismiss_notices();
        self.key(Key::R);
        self.drag(corners);
        self.click("Save as a piece…");
        self.enter(name);
        self.dismiss_notices();
    }

    fn open_pieces(&mut self) {
        self.press(Modifiers::SHIFT, Key::P);
        self.wait();
    }

    fn tiles_in(&self, region: Region) -> Vec<Role> {
        region.cells().map(|it| self.role_at((it.x, it.y))).collect()
    }
}

fn on_disk(folder: &Folder) -> PieceCollection {
    PieceCollection::clone(formats::game::load(&folder.path("game")).unwrap().pieces())
}

fn name(text: &str) -> PieceName {
    PieceName::new(text).unwrap()
}

#[test]
fn a_selection_is_saved_with_the_game_and_pinned_on_a_route_and_all_is_undone() {
    let (mut designer, folder) = TestDesigner::open_entrance();
    let own = designer.tiles_in(Region::new(10, 8, 11, 9));
    designer.save_piece("Spiked pit", &[(10, 8), (20, 16)]);
    let piece = on_disk(&folder).pieces[&name("spiked-pit")].clone();

    designer.key(Key::W);
    designer.drag(&[(3, 13), (40, 13)]);
    let (before, start) = (designer.map(), designer.tiles_in(Region::new(0, 0, 14, 18)));
    designer.open_pieces();
    designer.click("Pin spiked-pit");
    designer.dismiss_notices();
    designer.drag(&[(28, 13)]);
    let region = piece.region_at(Cell::new(28, 13), before.size).unwrap();
    assert_eq!(designer.tiles_in(region), own);
    assert_eq!(designer.tiles_in(Region::new(0, 0, 14, 18)), start);

    designer.press(CTRL, Key::Z);
    assert_eq!(designer.map(), before);
    designer.press(CTRL, Key::Z);
    designer.press(CTRL, Key::Z);
    assert!(on_disk(&folder).is_empty());
}

#[test]
fn choices_outlive_reading_the_maps_again_and_another_windows_are_kept() {
    let (mut designer, folder) = TestDesigner::open_entrance();
    let mut other = TestDesigner::start(&folder.path("other"), Some(folder.path("maps/pits.tmx")));
    designer.open_pieces();
    for label in ["Favour entrance-1", "Ban entrance-2", "enemy", "Close"] {
        designer.click(label);
    }
    other.save_piece("mine", &[(4, 8), (12, 15)]);
    designer.command("Edit game");
    designer.press(CTRL, Key::S);

    let saved = on_disk(&folder);
    let preferences =
        Vec::from_iter(saved.pieces.iter().map(|(name, it)| (name.to_string(), it.preference)));
    let wanted = [
        ("entrance-1", PiecePreference::Favoured),
        ("entrance-2", PiecePreference::Banned),
        ("mine", PiecePreference::Usual),
    ];
    assert_eq!(preferences, wanted.map(|(name, it)| (name.to_owned(), it)));
    assert_eq!(Vec::from_iter(saved.banned_kinds), ["enemy"]);
}

#[test]
fn a_project_keeps_the_pieces_of_a_built_in_game() {
    let folder = Folder::with(&[]);
    let mut designer = TestDesigner::start(&folder.path(""), None);
    designer.command("New Ruins project");
    designer.save_piece("hill", &[(10, 12), (20, 20)]);
    let project = designer.editor().document.project();
    formats::storage::project::write(&folder.path("a.waytile"), project, None).unwrap();
    let read = formats::storage::project::read(&folder.path("a.waytile")).unwrap().0;
    let [saved, own] = [&read, project]
        .map(|it| it.game.loaded.structure_of(&it.game.loaded.pieces().pieces[&name("hill")].map));
    assert_eq!(saved, own);
}

#[test]
fn redrawing_the_end_of_a_route_leaves_its_beginning() {
    let (mut designer, _folder) = TestDesigner::open_entrance();
    designer.dismiss_notices();
    designer.drag(&[(3, 13), (40, 13)]);
    let beginning = Region::new(0, 0, 22, 18);
    let (before, goal) = (designer.tiles_in(beginning), |it: &TestDesigner| {
        it.editor().checked().unwrap().report.solution.as_ref().unwrap().cells().last().unwrap()
    });
    designer.drag(&[(29, 13), (34, 10), (40, 7)]);
    assert_eq!(designer.tiles_in(beginning), before);
    assert!(goal(&designer).y <= 9);

    // The second stroke comes before the first one's level.
    designer.stroke(&[(3, 6), (20, 13), (40, 14)]);
    designer.stroke(&[(12, 10), (12, 4)]);
    designer.wait();
    assert!(goal(&designer).y >= 12);
}

#[test]
fn the_sections_of_a_game_of_maps_are_themes() {
    let (mut designer, _folder) = TestDesigner::open_entrance();
    designer.click("Themes layer");
    designer.wait();
    assert!(designer.sees("The ground of these examples is all of one kind"));
    assert!(!designer.sees(&format!("Section {}", Section(0).letter())));

    let document = &mut designer.0.state_mut().state.editor.document;
    let mut project = document.project().clone();
    project.game.loaded = with_turned_ground(document.game()).into();
    document.replace_game("Edit game", project);
    designer.wait();
    designer.click("Themes layer");
    designer.wait();
    designer.click("Theme 2");
    designer.dismiss_notices();
    let before = designer.map();
    designer.drag(&[(14, 0), (32, 17)]);
    assert_eq!(
        designer.editor().document.level().painted_sections()[Cell::new(20, 9)],
        Some(Section(1))
    );
    assert_ne!(designer.map(), before);
}

#[test]
fn another_look_leaves_a_size_that_was_chosen() {
    let (mut designer, _folder) = TestDesigner::open_entrance();
    designer.click("44 × 18");
    designer.0.get_by_role_and_label(egui::Role::SpinButton, "Width").set_value_accesskit(51.0);
    designer.wait();
    designer.click("Resize");
    designer.click("Look like");
    designer.0.get_all_by_label_contains("gallery").last().unwrap().click();
    designer.wait();
    assert_eq!((&*designer.map().name, designer.map().size.width), ("gallery", 51));
}
