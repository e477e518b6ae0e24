use proptest::prelude::*;

use super::*;
use crate::editor::document::layers::LevelLayer;
use crate::editor::document::reshape::{self, ResizeAnchor, RowsOrColumns};
use crate::editor::document::{corpus, levels, route, settings};
use crate::editor::tools::selection;
use crate::editor::tools::toolbox::RouteMode;
use crate::generate::Settings;
use crate::level::{Region, Side, Size};
use crate::map::FlipDirection;

/// Makes one of every kind of edit, in a place that the numbers choose.
fn edit(editor: &mut TestEditor, kind: usize, [a, b]: [(i32, i32); 2]) {
    let region = Region::spanning(Cell::new(a.0, a.1), Cell::new(b.0, b.1));
    let inside = region.intersection(editor.document.level().size().region());
    let lines = if a.0 % 2 == 0 { RowsOrColumns::Rows } else { RowsOrColumns::Columns };
    match kind {
        0..9 => editor.drag(Tool::ALL[kind], &[a, b]),
        9..13 => editor.tools.toolbox.set_layer(LevelLayer::ALL[kind - 9]),
        13 => {
            editor.tools.toolbox.set_tool(Tool::Route);
            editor.tools.toolbox.route_mode = RouteMode::Dig(Side::Left);
            editor.drag(Tool::Route, &[a]);
        }
        14 => {
            editor
                .inner
                .tools
                .clipboard
                .copy(&editor.inner.document)
                .into_iter()
                .for_each(|text| editor.with_tools(|tools, cx| tools.paste(&text, cx)));
            editor.drag(Tool::Select, &[b]);
        }
        15 => editor.inner.tools.flip(
            if a.0 < b.0 { FlipDirection::Horizontal } else { FlipDirection::Vertical },
            &mut editor.inner.document,
            &mut editor.inner.notices,
        ),
        16 => {
            selection::set_locks(&mut editor.inner.document, &mut editor.inner.notices, a.0 < b.0);
        }
        17 => reshape::resize(
            &mut editor.document,
            region.size(),
            ResizeAnchor { column: a.0.rem_euclid(3), row: 1 },
            false,
        ),
        18 if !inside.is_empty() => reshape::insert_lines(
            &mut editor.inner.document,
            &mut editor.inner.notices,
            lines,
            inside,
        ),
        19 if !inside.is_empty() => reshape::delete_lines(
            &mut editor.inner.document,
            &mut editor.inner.notices,
            lines,
            inside,
        ),
        20 => levels::add(&mut editor.document),
        21 => levels::duplicate(&mut editor.document),
        22 => levels::delete(&mut editor.document),
        23 => levels::move_by(&mut editor.document, -1),
        24 => editor.document.show_level(0),
        25 => levels::rename(&mut editor.document, &format!("{a:?}")),
        26 => route::reverse(&mut editor.inner.document, &mut editor.inner.notices),
        27 => corpus::add_current_level(&mut editor.document),
        28 => {
            settings::set(
                &mut editor.document,
                "Seed",
                Settings::seeded(b.0.unsigned_abs().into()),
            );
            editor.document.finish_adjusting();
        }
        29 => drop(editor.inner.tools.clipboard.cut(&mut editor.inner.document)),
        _ => editor.document.undo(),
    }
}

proptest! {
    #![proptest_config(testing::seeded(96))]

    #[test]
    fn any_edits_undo_through_every_state_to_the_start_and_redo_to_the_end(
        edits in prop::collection::vec((0..31usize, [(-2..9, -2..7), (-2..9, -2..7)]), 1..40)
    ) {
        let mut editor = TestEditor::new("platformer", "------- --<>--- --[]-o- XXXXX-X");
        // Copies of the contents, which sharing within the history cannot reach.
        let state = |editor: &TestEditor| format!("{:?}", (&editor.document.project().levels, &editor.document.project().corpus));
        let mut states = vec![state(&editor)];
        for (kind, points) in edits {
            edit(&mut editor, kind, points);
            let size: Size = editor.document.level().size();
            prop_assert!(editor.document.level().route.cells().all(|cell| size.contains(cell)));
            states.truncate(editor.document.history().position() + 1);
            if states.len() <= editor.document.history().position() {
                states.push(state(&editor));
            }
        }
        for expected in states.iter().rev() {
            prop_assert_eq!(&state(&editor), expected);
            editor.document.undo();
        }
        prop_assert!(!editor.document.history().is_modified());
        for expected in &states {
            prop_assert_eq!(&state(&editor), expected);
            editor.document.redo();
        }
    }
}
