use super::*;
use crate::editor::document::layers::LevelLayer;
use crate::editor::document::reshape::{self, ResizeAnchor, RowsOrColumns};
use crate::editor::tools::selection;
use crate::level::{Region, Section, Size};
use crate::map::FlipDirection;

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
        let mut editor = TestEditor::new("digger", BLANK);
        editor.tools.toolbox.brush_size = size;
        editor.hold(tool, points);
        let preview = editor.with_tools(|tools, cx| tools.preview(None, cx)).unwrap();
        editor.with_tools(Tools::release);
        assert_eq!(editor.rows(), expected, "{tool:?}");
        assert_eq!(
            (&preview.level, editor.document.history().len()),
            (editor.document.level(), 2),
            "{tool:?}"
        );
    }
}

#[test]
fn a_fill_stops_at_other_tiles_and_at_the_selection() {
    let mut editor = TestEditor::new("digger", "..#.. ..#.. ..#..");
    editor.document.select(Some(Region::new(0, 0, 5, 2)));
    editor.drag(Tool::Fill, &[(0, 0)]);
    assert_eq!(editor.rows(), "bb#.. bb#.. ..#..");
}

#[test]
fn shift_draws_a_line_from_the_last_stroke() {
    let mut editor = TestEditor::new("digger", BLANK);
    editor.drag(Tool::Brush, &[(0, 1)]);
    editor.with_tools(|tools, cx| {
        tools.press(CanvasPointer { cell: Cell::new(3, 1), joins_last: true }, cx);
    });
    assert_eq!(editor.rows(), "..... bbbb. .....");
}

#[test]
fn painting_locks_erasing_unlocks_and_a_locked_layer_refuses_both() {
    let mut editor = TestEditor::new("digger", BLANK);
    editor.drag(Tool::Brush, &[(0, 0), (1, 0)]);
    editor.drag(Tool::Eraser, &[(1, 0)]);
    assert_eq!(editor.document.level().locks().values()[..2], [true, false]);

    editor.document.layers_mut()[LevelLayer::Tiles].is_locked = true;
    editor.drag(Tool::Eraser, &[(0, 0)]);
    assert_eq!(editor.rows(), "b.... ..... .....");
    assert!(editor.last_notice().contains("Tiles layer is locked"));
}

#[test]
fn a_stamp_is_as_tall_as_it_is_dragged_and_stays_whole_when_flipped() {
    let mut editor = TestEditor::new("platformer", "---- ---- ---- XXX-");
    editor.drag(Tool::Stamp, &[(0, 2), (0, 0)]);
    assert_eq!(editor.rows(), "<>-- []-- []-- XXX-");
    editor.document.select(Some(Region::new(0, 0, 4, 4)));
    editor.inner.tools.flip(
        FlipDirection::Horizontal,
        &mut editor.inner.document,
        &mut editor.inner.notices,
    );
    assert_eq!(editor.rows(), "--<> --[] --[] -XXX");
}

#[test]
fn moving_a_selection_takes_every_layer_along() {
    let mut editor = TestEditor::new("digger", "MG... bb... .....");
    editor.drag(Tool::Route, &[(0, 0), (1, 0)]);
    editor.tools.toolbox.set_layer(LevelLayer::Sections);
    editor.drag(Tool::Brush, &[(0, 1)]);
    editor.drag(Tool::Select, &[(0, 0), (1, 1)]);
    selection::set_locks(&mut editor.inner.document, &mut editor.inner.notices, true);
    editor.drag(Tool::Select, &[(0, 0), (3, 1)]);

    assert_eq!(editor.rows(), "..... ...MG ...bb");
    assert_eq!(editor.document.selection(), Some(Region::new(3, 1, 2, 2)));
    assert_eq!(editor.document.level().route, testing::route(&[(3, 1), (4, 1)]));
    assert_eq!(editor.document.level().painted_sections()[Cell::new(3, 2)], Some(Section(0)));
    assert!(
        editor.document.level().is_locked(Cell::new(4, 2))
            && !editor.document.level().is_locked(Cell::new(0, 0))
    );
}

#[test]
fn text_from_another_program_pastes_and_other_text_is_refused() {
    let mut editor = TestEditor::new("digger", BLANK);
    editor.with_tools(|tools, cx| tools.paste("G#\r\nbb\r\n", cx));
    editor.drag(Tool::Select, &[(1, 1)]);
    assert_eq!(editor.rows(), "G#... bb... .....");
    editor.with_tools(|tools, cx| tools.paste("b?b", cx));
    assert!(
        editor.last_notice().contains("line 1, column 2") && !editor.tools.toolbox.is_pasting()
    );
}

#[test]
fn resizing_and_changing_lines_move_the_route_with_the_tiles() {
    let mut editor = TestEditor::new("digger", "M.G bbb");
    editor.drag(Tool::Route, &[(0, 0), (2, 0)]);
    reshape::resize(
        &mut editor.document,
        Size::new(4, 3),
        ResizeAnchor { column: 2, row: 2 },
        false,
    );
    reshape::insert_lines(
        &mut editor.inner.document,
        &mut editor.inner.notices,
        RowsOrColumns::Columns,
        Region::new(2, 0, 2, 1),
    );
    assert_eq!(editor.rows(), "...... .M...G .b..bb");
    assert_eq!(editor.document.level().route, testing::route(&[(1, 1), (5, 1)]));

    reshape::delete_lines(
        &mut editor.inner.document,
        &mut editor.inner.notices,
        RowsOrColumns::Rows,
        Region::new(0, 0, 1, 1),
    );
    reshape::delete_lines(
        &mut editor.inner.document,
        &mut editor.inner.notices,
        RowsOrColumns::Rows,
        Region::new(0, 0, 1, 2),
    );
    assert_eq!(editor.rows(), ".M...G .b..bb");
    assert!(editor.last_notice().contains("has no cells"));
}

#[test]
fn escape_takes_back_a_drag_without_a_trace() {
    let mut editor = TestEditor::new("digger", BLANK);
    editor.hold(Tool::Brush, &[(0, 0), (4, 0)]);
    editor.cancel_or_deselect();
    editor.with_tools(Tools::release);
    assert_eq!((editor.rows().as_str(), editor.document.history().len()), (BLANK, 1));
}
