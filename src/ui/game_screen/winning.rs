//! Where the player starts in a game's maps, what counts against it, and how it wins.

use egui::{ComboBox, DragValue, Ui};

use crate::draft::GameDraft;
use crate::editor::workspaces::game::{DraftField, GameEditor};
use crate::game::{Movement, WonBy};
use crate::ui::widget;

pub(super) fn ui(ui: &mut Ui, draft: &GameDraft, game_editor: &mut GameEditor) {
    let title = |won_by| match won_by {
        None => "What a map has",
        Some(WonBy::Goal) => "The goal",
        Some(WonBy::Collect) => "Every item",
        Some(WonBy::CollectThenGoal) => "Items, then the goal",
        Some(WonBy::RightEdge) => "The right edge",
        Some(WonBy::Exits) => "A room's exits",
        Some(WonBy::Other) => "Fights or puzzles",
    };
    let (mut won_by, mut has_open_sky) = (draft.won_by, draft.has_open_sky);
    let help = "What the player must reach. In a room, each exit must lead to each other one.";
    widget::setting(ui, "Won by", help, |ui| {
        let all = |ui: &mut Ui| {
            for one in [None].into_iter().chain(WonBy::ALL.map(Some)) {
                ui.selectable_value(&mut won_by, one, title(one));
            }
        };
        let list = ComboBox::from_id_salt("won by").selected_text(title(draft.won_by));
        list.width(ui.available_width()).show_ui(ui, all).response
    });
    if won_by == Some(WonBy::Other) {
        widget::note(ui, "Only a way across each map is proven, and not that it can be won.");
    }
    if matches!(draft.movement(), Movement::Jumping { .. }) {
        ui.checkbox(&mut has_open_sky, "The player may go above the map");
    }
    if (won_by, has_open_sky) != (draft.won_by, draft.has_open_sky) {
        game_editor.change(None, |it| (it.won_by, it.has_open_sky) = (won_by, has_open_sky));
    }
    collision_ui(ui, draft, game_editor);
    start_ui(ui, draft, game_editor);
    if let Some(pairing) = draft.key_pairing() {
        let mut is_paired = !draft.any_key_fits;
        let label = format!("A key opens only the doors {}", pairing.describe());
        let help = "Otherwise any key opens any door, and is used up.";
        if ui.checkbox(&mut is_paired, label).on_hover_text(help).changed() {
            game_editor.change(None, |it| it.any_key_fits = !is_paired);
        }
    }
}

fn collision_ui(ui: &mut Ui, draft: &GameDraft, game_editor: &mut GameEditor) {
    let before = (draft.has_solid_bottom, draft.counts_enemies, draft.has_whole_cells);
    let (mut has_solid_bottom, mut counts_enemies, mut has_whole_cells) = before;
    if draft.movement().body().is_some() {
        let help = "Otherwise a player who falls out of the map is lost.";
        ui.checkbox(&mut has_solid_bottom, "The bottom edge is a floor").on_hover_text(help);
        let help = "They walk their tracks or their ledges, and a solution must get past them.";
        ui.checkbox(&mut counts_enemies, "Count enemies in the proof").on_hover_text(help);
    }
    if draft.movement().player_size().is_some() {
        let help = "For a game whose code ignores the collision shapes in its tilesets.";
        ui.checkbox(&mut has_whole_cells, "Tiles are whole cells").on_hover_text(help);
    }
    let after = (has_solid_bottom, counts_enemies, has_whole_cells);
    if after != before {
        game_editor.change(None, |it| {
            (it.has_solid_bottom, it.counts_enemies, it.has_whole_cells) = after;
        });
    }
}

fn start_ui(ui: &mut Ui, draft: &GameDraft, game_editor: &mut GameEditor) {
    let before = (draft.fixed_start, draft.start_is_from_bottom, draft.start_offset);
    let (mut start, mut is_from_bottom, mut offset) = before;
    let label = (
        "Always starts at the same pixel",
        "For a game whose code always puts the player's centre at one pixel.",
    );
    let names = ["From the left", if is_from_bottom { "From bottom" } else { "From the top" }];
    optional_point_ui(ui, label, names, &mut start, draft.usual_fixed_start());
    if start.is_some() {
        let help = "The start then stays as near to the ground in a taller map.";
        ui.checkbox(&mut is_from_bottom, "Measured from the bottom").on_hover_text(help);
    } else if draft.movement().player_size().is_some() {
        let label = (
            "Starts away from its marker",
            "For a game whose code puts the player's box some way from the start in the map.",
        );
        optional_point_ui(ui, label, ["To the right", "Down"], &mut offset, (0, 0));
    }
    let after = (start, is_from_bottom, offset);
    if after != before {
        game_editor.change(Some(DraftField::Movement), |it| {
            (it.fixed_start, it.start_is_from_bottom, it.start_offset) = after;
        });
    }
}

/// Two numbers of pixels that can be switched off. They start as `usual`.
fn optional_point_ui(
    ui: &mut Ui,
    (label, help): (&str, &str),
    names: [&str; 2],
    point: &mut Option<(i32, i32)>,
    usual: (i32, i32),
) {
    let mut is_on = point.is_some();
    ui.checkbox(&mut is_on, label).on_hover_text(help);
    *point = is_on.then(|| point.unwrap_or(usual));
    for (name, pixels) in names.into_iter().zip(point.iter_mut().flat_map(|(x, y)| [x, y])) {
        let field = DragValue::new(pixels).range(-99_999..=99_999).suffix(" px");
        widget::setting(ui, name, help, |ui| ui.add(field));
    }
}
