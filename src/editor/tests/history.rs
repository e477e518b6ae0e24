use proptest::prelude::*;

use super::*;
use crate::generate::Settings;
use crate::level::{Side, Size};

/// Makes one of every kind of edit, in a place that the numbers choose.
fn edit(rig: &mut Rig, kind: usize, [a, b]: [(i32, i32); 2]) {
    let region = Region::spanning(Cell::new(a.0, a.1), Cell::new(b.0, b.1));
    let inside = region.intersection(rig.level().size().region());
    let lines = if a.0 % 2 == 0 { Lines::Rows } else { Lines::Columns };
    match kind {
        0..9 => rig.drag(Tool::ALL[kind], &[a, b]),
        9..13 => rig.toolbox.activate(Layer::ALL[kind - 9]),
        13 => {
            rig.toolbox.take(Tool::Route);
            rig.toolbox.route_ink = RouteInk::Dig(Side::Left);
            rig.drag(Tool::Route, &[a]);
        }
        14 => {
            rig.copy().into_iter().for_each(|text| rig.paste(&text));
            rig.drag(Tool::Select, &[b]);
        }
        15 => rig.flip(if a.0 < b.0 { Flip::Horizontal } else { Flip::Vertical }),
        16 => rig.set_locks(a.0 < b.0),
        17 => rig.resize(region.size(), Anchor { column: a.0.rem_euclid(3), row: 1 }, false),
        18 if !inside.is_empty() => rig.insert_lines(lines, inside),
        19 if !inside.is_empty() => rig.delete_lines(lines, inside),
        20 => rig.add_level(),
        21 => rig.duplicate_level(),
        22 => rig.delete_level(),
        23 => rig.move_level(-1),
        24 => rig.show_level(0),
        25 => rig.rename_level(&format!("{a:?}")),
        26 => rig.reverse_route(),
        27 => rig.learn_from_level(),
        28 => {
            rig.adjust("Seed", Settings::seeded(b.0.unsigned_abs().into()));
            rig.finish_adjusting();
        }
        29 => drop(rig.cut()),
        _ => rig.undo(),
    }
}

proptest! {
    #![proptest_config(testing::seeded(96))]

    #[test]
    fn any_edits_undo_through_every_state_to_the_start_and_redo_to_the_end(
        edits in prop::collection::vec((0..31usize, [(-2..9, -2..7), (-2..9, -2..7)]), 1..40)
    ) {
        let mut rig = Rig::new("platformer", "------- --<>--- --[]-o- XXXXX-X");
        // Copies of the contents, which sharing within the history cannot reach.
        let state = |rig: &Rig| format!("{:?}", (&rig.project().levels, &rig.project().corpus));
        let mut states = vec![state(&rig)];
        for (kind, points) in edits {
            edit(&mut rig, kind, points);
            let size: Size = rig.level().size();
            prop_assert!(rig.level().route.cells().all(|cell| size.contains(cell)));
            states.truncate(rig.document().position() + 1);
            if states.len() <= rig.document().position() {
                states.push(state(&rig));
            }
        }
        for expected in states.iter().rev() {
            prop_assert_eq!(&state(&rig), expected);
            rig.undo();
        }
        prop_assert!(!rig.document().is_modified());
        for expected in &states {
            prop_assert_eq!(&state(&rig), expected);
            rig.redo();
        }
    }
}
