//! Editing the layers and the objects of a whole map.

use std::sync::Arc;

use egui::Key;
use egui_kittest::kittest::Queryable;

use super::{CTRL, TestDesigner};
use crate::editor::Editor;
use crate::game::Role;
use crate::level::Cell;
use crate::map::{Map, Object, PropertyValue};
use crate::testing::Folder;

impl TestDesigner {
    /// Starts on one of the maps that a game has been made from.
    pub(super) fn open_entrance() -> (Self, Folder) {
        let (folder, _) = Folder::with_cavern_game();
        let designer = Self::start(&folder.path(""), Some(folder.path("maps/entrance.tmx")));
        (designer, folder)
    }

    pub(super) fn map(&self) -> Arc<Map> {
        Arc::clone(self.editor().document.map().unwrap())
    }

    pub(super) fn role_at(&self, (x, y): (i32, i32)) -> Role {
        let document = &self.editor().document;
        document.game().role(document.level().tiles()[Cell::new(x, y)])
    }

    pub(super) fn paint_solid(&mut self, cell: (i32, i32)) {
        let Editor { document, tools, .. } = &mut self.0.state_mut().state.editor;
        tools.toolbox.choose_tile(document.game().tile_with_role(Role::Solid).unwrap());
        self.dismiss_notices();
        self.drag(&[cell]);
    }

    /// They would cover a part of the canvas.
    pub(super) fn dismiss_notices(&mut self) {
        let notices = &mut self.0.state_mut().state.editor.notices;
        notices.shown().to_vec().iter().for_each(|notice| notices.dismiss(&notice.text));
        self.wait();
    }

    /// Clicks a widget in the list of a map's layers, which may have to be scrolled to.
    fn click_in_list(&mut self, label: &str) {
        self.0.get_by_label(label).scroll_to_me();
        self.0.run_steps(12);
        self.click(label);
    }

    fn object_at(&self, (x, y): (i32, i32)) -> Option<Object> {
        let map = self.map();
        let mut objects = map.objects().map(|(_, it)| it).filter(|it| !it.is_path());
        objects.find(|it| map.cell_at(it.feet(&map)) == Cell::new(x, y)).cloned()
    }
}

#[test]
fn an_object_is_placed_moved_edited_kept_through_a_reroll_and_saved() {
    let (mut designer, folder) = TestDesigner::open_entrance();
    designer.click_in_list("Map layer Things");
    designer.click("Place Gem");
    designer.drag(&[(8, 10)]);
    assert_eq!(designer.role_at((8, 10)), Role::Bonus);

    designer.key(Key::R);
    designer.drag(&[(8, 10), (9, 11)]);
    assert_eq!([(8, 10), (9, 11)].map(|it| designer.role_at(it)), [Role::Open, Role::Bonus]);
    designer.click("points");
    designer.0.get_by_role_and_label(egui::Role::SpinButton, "points").focus();
    designer.wait();
    designer.enter("75");
    let points =
        |it: &TestDesigner| it.object_at((9, 11)).unwrap().properties.get("points").cloned();
    assert_eq!(points(&designer), Some(PropertyValue::Number(75.0)));

    let before = designer.map();
    designer.key(Key::N);
    assert!(
        designer.map().region_unlike(&before).is_some()
            && designer.editor().growth_failure().is_none()
    );
    assert_eq!(points(&designer), Some(PropertyValue::Number(75.0)));
    designer.press(CTRL, Key::S);
    assert!(folder.read("maps/entrance.tmx").contains(r#"name="points" type="int" value="75""#));

    (0..4).for_each(|_| designer.press(CTRL, Key::Z));
    assert!(designer.object_at((8, 10)).is_none() && designer.object_at((9, 11)).is_none());
}

#[test]
fn an_enemy_is_deleted_with_its_path_and_a_second_player_moves_the_first() {
    let (mut designer, _folder) = TestDesigner::open_entrance();
    let count = designer.map().objects().count();
    designer.click_in_list("Map layer Things");
    designer.drag(&[(18, 13)]);
    assert!(designer.sees("OBJECT: ENEMY"));
    designer.key(Key::Delete);
    assert_eq!(
        (designer.map().objects().count(), designer.role_at((18, 13))),
        (count - 2, Role::Open)
    );
    designer.click("Place Player");
    designer.drag(&[(7, 13)]);
    assert_eq!([(3, 13), (7, 13)].map(|it| designer.role_at(it)), [Role::Open, Role::Start]);
}

#[test]
fn a_tile_of_the_art_is_picked_and_painted_and_is_read_as_what_it_is() {
    let (mut designer, _folder) = TestDesigner::open_entrance();
    let (ground, before) = (2, designer.map());
    designer.click_in_list("Map layer Ground");
    designer.key(Key::I);
    designer.drag(&[(3, 14)]);
    designer.drag(&[(7, 8), (8, 8)]);
    let tile = before.top_tile(ground, Cell::new(3, 14));
    assert!(tile.is_some() && designer.role_at((8, 8)) == Role::Solid);
    assert_eq!(designer.map().top_tile(ground, Cell::new(7, 8)), tile);
    designer.key(Key::N);
    assert_eq!(designer.map().top_tile(ground, Cell::new(7, 8)), tile);
    (0..2).for_each(|_| designer.press(CTRL, Key::Z));
    assert_eq!(designer.map(), before);
}

#[test]
fn a_locked_layer_of_the_map_is_left_alone_and_a_hidden_one_is_not_painted_on() {
    let (mut designer, _folder) = TestDesigner::open_entrance();
    let before = designer.map();
    designer.click_in_list("Lock the map layer Props");
    designer.key(Key::N);
    assert!(
        designer.map().layers[1] == before.layers[1]
            && designer.map().layers[2] != before.layers[2]
    );
    designer.press(CTRL, Key::Z);

    designer.click_in_list("Lock the map layer Ground");
    designer.paint_solid((7, 8));
    assert!(
        designer.sees("holds the ground, and is locked") && designer.role_at((7, 8)) == Role::Open
    );
    designer.click_in_list("Map layer Things");
    designer.click_in_list("Hide the map layer Things");
    designer.key(Key::E);
    designer.drag(&[(3, 13)]);
    assert!(designer.sees("Things is hidden") && designer.role_at((3, 13)) == Role::Start);
}

#[test]
fn a_selection_is_pasted_with_its_objects_deleted_whole_and_undone() {
    let (mut designer, _folder) = TestDesigner::open_entrance();
    let before = designer.map();
    let gem = before.objects().map(|it| it.1).find(|it| it.kind(&before) == "Gem").unwrap();
    let Cell { x, y } = before.cell_at(gem.feet(&before));
    designer.dismiss_notices();
    designer.key(Key::R);
    designer.drag(&[(x - 1, y - 1), (x + 1, y + 1)]);
    let text =
        designer.0.state_mut().state.editor.with_tools(|it, cx| it.clipboard.copy(cx.document));
    designer.0.event(egui::Event::Paste(text.unwrap()));
    designer.wait();
    designer.drag(&[(8, 8)]);
    let copy = designer.object_at((8, 8)).unwrap();
    assert!(copy.id != gem.id && copy.properties == gem.properties && copy.tile == gem.tile);
    assert_eq!(designer.role_at((8, 8)), Role::Bonus);

    designer.key(Key::Delete);
    assert!(designer.object_at((8, 8)).is_none() && designer.object_at((x, y)).is_some());
    (0..2).for_each(|_| designer.press(CTRL, Key::Z));
    assert_eq!(designer.map(), before);
}

#[test]
fn a_spur_becomes_a_branch_and_a_mark_is_put_on_the_route() {
    let (mut designer, _folder) = TestDesigner::open_entrance();
    designer.dismiss_notices();
    designer.click("Grow while I draw");
    designer.key(Key::W);
    designer.drag(&[(3, 12), (36, 12)]);
    designer.drag(&[(15, 12), (15, 6)]);
    designer.click("Add a mark…");
    designer.click("Danger");
    designer.drag(&[(25, 11)]);
    let route = crate::formats::route::print(&designer.editor().document.level().route);
    assert_eq!(route, "3,12\n25,12,danger\n36,12\nbranch\n15,12\n15,6\n");
}

#[test]
fn a_set_of_levels_is_added_as_one_step() {
    let (mut designer, _folder) = TestDesigner::open_entrance();
    let count = |designer: &TestDesigner| designer.editor().document.project().levels.len();
    let before = count(&designer);
    designer.command("Add a set of levels");
    designer.click("Add levels");
    assert_eq!(count(&designer), before + 5);
    designer.map();
    designer.press(CTRL, Key::Z);
    assert_eq!(count(&designer), before);
}
