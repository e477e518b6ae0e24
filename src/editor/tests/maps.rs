//! Levels that are whole maps.

use super::*;
use crate::game::Role;
use crate::level::Size;
use crate::map::Map;
use crate::testing::Folder;

impl Rig {
    /// Starts on a new project in the sample game, whose files are in the folder.
    fn cavern() -> (Self, Folder) {
        let (files, _) = Folder::with_cavern_game();
        let mut rig = Self::new("digger", "M.G bbb");
        rig.request(Intent::New(GameSource::File(files.path("game"))));
        rig.finish_files();
        rig.settle();
        (rig, files)
    }

    /// The same, on an example that has been imported.
    fn entrance() -> (Self, Folder) {
        let (mut rig, files) = Self::cavern();
        rig.receive_dropped(&files.path("maps/entrance.tmx"));
        rig.settle();
        (rig, files)
    }

    /// The level's map, which must be read as the level, and be what the verdict is about.
    #[track_caller]
    fn map(&self) -> Arc<Map> {
        let map = self.design().map.clone().unwrap();
        assert_eq!(self.game().structure_of(&map).as_ref(), Some(self.level().tiles()));
        assert!(self.design().last_drawn.is_none() && self.checked().is_some());
        map
    }

    fn paint(&mut self, role: Role, points: &[(i32, i32)]) {
        self.toolbox.tile = self.game().tile_with_role(role).unwrap();
        self.drag(Tool::Brush, points);
    }
}

/// The columns from `first` on, of every tile layer.
fn tiles_from(first: i32, map: &Map) -> Vec<impl PartialEq + std::fmt::Debug + use<>> {
    let part = Region::new(first, 0, map.size.width - first, map.size.height);
    map.layers.iter().flat_map(|it| it.tile_grids()).map(|grid| grid.crop(part, None)).collect()
}

#[test]
fn growing_rerolling_and_variations_bring_their_maps() {
    let (mut rig, _files) = Rig::cavern();
    let first = rig.map();
    assert!(first.is_generated && rig.game().maps().iter().any(|it| it.size == first.size));
    assert!(!rig.document().is_modified());
    rig.reroll();
    rig.settle();
    let second = rig.map();
    rig.pick_variation(0);
    rig.settle();
    assert!(first != second && second != rig.map());
    rig.travel_to(0);
    rig.settle();
    assert_eq!(rig.map(), first);
}

#[test]
fn paint_is_drawn_nearby_and_is_undone_with_its_art() {
    let (mut rig, _files) = Rig::entrance();
    let (before, steps) = (rig.map(), rig.document().len());
    assert!(!before.is_generated);
    rig.paint(Role::Solid, &[(7, 10), (9, 10)]);
    assert!(rig.checked().is_none());
    rig.settle();
    let after = rig.map();
    assert_eq!(rig.game().role(rig.level().tiles()[Cell::new(8, 10)]), Role::Solid);
    assert_eq!(
        (rig.document().len(), tiles_from(20, &after)),
        (steps + 1, tiles_from(20, &before))
    );
    rig.undo();
    rig.settle();
    assert_eq!(rig.map(), before);
    rig.redo();
    rig.settle();
    assert_eq!(rig.map(), after);
}

#[test]
fn a_step_that_was_overtaken_is_drawn_when_it_is_returned_to_and_can_still_be_redone() {
    let (mut rig, _files) = Rig::entrance();
    rig.paint(Role::Solid, &[(7, 10)]);
    rig.paint(Role::Solid, &[(9, 10)]);
    rig.settle();
    let last = rig.map();
    rig.undo();
    rig.settle();
    assert_ne!(rig.map(), last);
    rig.redo();
    rig.settle();
    assert_eq!(rig.map(), last);
}

#[test]
fn regrowing_a_selection_and_fixing_keep_the_rest_of_an_opened_map() {
    let (mut rig, _files) = Rig::entrance();
    let before = rig.map();
    rig.select(Some(Region::new(6, 6, 8, 11)));
    rig.regenerate_selection();
    rig.settle();
    assert_eq!(tiles_from(24, &rig.map()), tiles_from(24, &before));

    rig.select(None);
    rig.preferences.locks_painted_tiles = false;
    rig.paint(Role::Solid, &[(8, 0), (8, 17)]);
    rig.settle();
    assert!(rig.checked().unwrap().report.solution.is_none());
    rig.propose_fix(None);
    rig.settle();
    rig.apply_fix();
    rig.settle();
    assert!(rig.checked().unwrap().report.solution.is_some());
    assert_eq!(tiles_from(24, &rig.map()), tiles_from(24, &before));
}

#[test]
fn a_figure_that_is_painted_on_a_ladder_leaves_the_ladder() {
    let (mut rig, _files) = Rig::entrance();
    let game = Arc::clone(rig.game());
    rig.paint(Role::Ladder, &[(8, 10), (8, 13)]);
    rig.paint(Role::Bonus, &[(8, 11)]);
    rig.settle();
    let roles = game.cell_roles(game.structure_of(&rig.map()).unwrap()[Cell::new(8, 11)]);
    assert_eq!((roles.terrain, roles.figure), (Role::Ladder, Some(Role::Bonus)));
}

#[test]
fn a_resized_level_gets_a_map_of_its_size() {
    let (mut rig, _files) = Rig::entrance();
    rig.resize(Size::new(50, 20), Anchor { column: 0, row: 0 }, false);
    rig.settle();
    assert_eq!(rig.map().size, Size::new(50, 20));
}

#[test]
fn a_project_keeps_its_maps_and_paint_that_was_not_yet_drawn() {
    let (mut rig, files) = Rig::entrance();
    let generated = rig.project().levels[0].map.clone();
    rig.paint(Role::Solid, &[(7, 10), (9, 10)]);
    formats::storage::project::write(&files.path("a.waytile"), rig.project()).unwrap();
    rig.settle();
    let painted = rig.map();

    let (project, _) = formats::storage::project::read(&files.path("a.waytile")).unwrap();
    rig.take_up(Document::new(project, "Open"));
    rig.show_level(1);
    rig.settle();
    assert_eq!((&rig.project().levels[0].map, rig.map()), (&generated, painted));
}

#[test]
fn the_maps_of_another_game_are_not_taken_for_levels_of_this_one() {
    let (mut rig, _files) = Rig::cavern();
    let other = Folder::with_caves();
    rig.receive_dropped(&other.path("caves.ldtk"));
    rig.settle();
    assert!(rig.workshop.is_some() && rig.project().levels.len() == 1);
}

#[test]
fn starting_on_a_folder_of_new_maps_opens_the_game_screen() {
    let (mut rig, _files) = Rig::cavern();
    let other = Folder::with_caves();
    rig.receive_argument(other.path("."));
    rig.settle();
    assert!(rig.workshop.is_some());
}
