use super::*;
use crate::level::{Section, Size};

const BLANK: &str = "..... ..... .....";

#[test]
fn each_tool_paints_its_shape_just_as_it_was_previewed() {
    for (tool, size, points, expected) in [
        (Tool::Brush, 1, &[(0, 0), (2, 0), (2, 2)][..], "bbb.. ..b.. ..b.."),
        (Tool::Brush, 2, &[(3, 0)], "...bb ...bb ....."),
        (Tool::Line, 1, &[(0, 0), (4, 0), (2, 2)], "b.... .b... ..b.."),
        (Tool::Rectangle, 1, &[(3, 1), (9, 9)], "..... ...bb ...bb"),
        (Tool::Fill, 1, &[(1, 1)], "bbbbb bbbbb bbbbb"),
    ] {
        let mut rig = Rig::new("digger", BLANK);
        rig.toolbox.brush_size = size;
        rig.hold(tool, points);
        let preview = rig.preview(None).unwrap();
        rig.release();
        assert_eq!(rig.rows(), expected, "{tool:?}");
        assert_eq!((&preview.level, rig.document().len()), (rig.level(), 2), "{tool:?}");
    }
}

#[test]
fn a_fill_stops_at_other_tiles_and_at_the_selection() {
    let mut rig = Rig::new("digger", "..#.. ..#.. ..#..");
    rig.select(Some(Region::new(0, 0, 5, 2)));
    rig.drag(Tool::Fill, &[(0, 0)]);
    assert_eq!(rig.rows(), "bb#.. bb#.. ..#..");
}

#[test]
fn shift_draws_a_line_from_the_last_stroke() {
    let mut rig = Rig::new("digger", BLANK);
    rig.drag(Tool::Brush, &[(0, 1)]);
    rig.press(Pointer { cell: Cell::new(3, 1), joins_last: true });
    assert_eq!(rig.rows(), "..... bbbb. .....");
}

#[test]
fn painting_locks_erasing_unlocks_and_a_locked_layer_refuses_both() {
    let mut rig = Rig::new("digger", BLANK);
    rig.drag(Tool::Brush, &[(0, 0), (1, 0)]);
    rig.drag(Tool::Eraser, &[(1, 0)]);
    assert_eq!(rig.level().locks().values()[..2], [true, false]);

    rig.layers[Layer::Structure].is_locked = true;
    rig.drag(Tool::Eraser, &[(0, 0)]);
    assert_eq!(rig.rows(), "b.... ..... .....");
    assert!(rig.last_notice().contains("Tiles layer is locked"));
}

#[test]
fn a_stamp_is_as_tall_as_it_is_dragged_and_stays_whole_when_flipped() {
    let mut rig = Rig::new("platformer", "---- ---- ---- XXX-");
    rig.drag(Tool::Stamp, &[(0, 2), (0, 0)]);
    assert_eq!(rig.rows(), "<>-- []-- []-- XXX-");
    rig.select(Some(Region::new(0, 0, 4, 4)));
    rig.flip(Flip::Horizontal);
    assert_eq!(rig.rows(), "--<> --[] --[] -XXX");
}

#[test]
fn moving_a_selection_takes_every_layer_along() {
    let mut rig = Rig::new("digger", "MG... bb... .....");
    rig.drag(Tool::Route, &[(0, 0), (1, 0)]);
    rig.toolbox.activate(Layer::Section);
    rig.drag(Tool::Brush, &[(0, 1)]);
    rig.drag(Tool::Select, &[(0, 0), (1, 1)]);
    rig.set_locks(true);
    rig.drag(Tool::Select, &[(0, 0), (3, 1)]);

    assert_eq!(rig.rows(), "..... ...MG ...bb");
    assert_eq!(rig.selection(), Some(Region::new(3, 1, 2, 2)));
    assert_eq!(rig.level().route, testing::route(&[(3, 1), (4, 1)]));
    assert_eq!(rig.level().painted_sections()[Cell::new(3, 2)], Some(Section(0)));
    assert!(rig.level().is_locked(Cell::new(4, 2)) && !rig.level().is_locked(Cell::new(0, 0)));
}

#[test]
fn text_from_another_program_pastes_and_other_text_is_refused() {
    let mut rig = Rig::new("digger", BLANK);
    rig.paste("G#\r\nbb\r\n");
    rig.drag(Tool::Select, &[(1, 1)]);
    assert_eq!(rig.rows(), "G#... bb... .....");
    rig.paste("b?b");
    assert!(rig.last_notice().contains("line 1, column 2") && !rig.toolbox.is_pasting());
}

#[test]
fn resizing_and_changing_lines_move_the_route_with_the_tiles() {
    let mut rig = Rig::new("digger", "M.G bbb");
    rig.drag(Tool::Route, &[(0, 0), (2, 0)]);
    rig.resize(Size::new(4, 3), Anchor { column: 2, row: 2 }, false);
    rig.insert_lines(Lines::Columns, Region::new(2, 0, 2, 1));
    assert_eq!(rig.rows(), "...... .M...G .b..bb");
    assert_eq!(rig.level().route, testing::route(&[(1, 1), (5, 1)]));

    rig.delete_lines(Lines::Rows, Region::new(0, 0, 1, 1));
    rig.delete_lines(Lines::Rows, Region::new(0, 0, 1, 2));
    assert_eq!(rig.rows(), ".M...G .b..bb");
    assert!(rig.last_notice().contains("has no cells"));
}

#[test]
fn escape_takes_back_a_drag_without_a_trace() {
    let mut rig = Rig::new("digger", BLANK);
    rig.hold(Tool::Brush, &[(0, 0), (4, 0)]);
    rig.back_out();
    rig.release();
    assert_eq!((rig.rows().as_str(), rig.document().len()), (BLANK, 1));
}
