//! Naming roles, and choosing one.

use egui::Ui;

use crate::game::{Role, Roles};
use crate::ui::widget;

/// A list of roles to choose from. Gives the one that was clicked.
pub fn roles_ui(
    ui: &mut Ui,
    current: Option<Role>,
    offered: Roles,
    may_be_none: bool,
) -> Option<Option<Role>> {
    ui.spacing_mut().item_spacing.y = 1.0;
    let mut clicked = None;
    for role in offered.iter().map(Some).chain(may_be_none.then_some(None)) {
        if ui
            .selectable_label(role == current, role_title(role))
            .on_hover_text(meaning(role))
            .clicked()
        {
            clicked = Some(role);
        }
    }
    clicked
}

pub fn role_title(role: Option<Role>) -> String {
    widget::capitalised(&role.map_or("left out", Role::name).replace("moving-", "moving "))
}

fn meaning(role: Option<Role>) -> &'static str {
    match role {
        None => "No part of the game. It stays in your maps, and is not generated.",
        Some(Role::Open) => "Nothing in the way: air, floor, scenery.",
        Some(Role::Solid) => "Blocks the way, and can be stood on.",
        Some(Role::Diggable) => "Solid, until a digging player digs it.",
        Some(Role::OneWay) => "A floor that can be jumped through from below.",
        Some(Role::Ladder) => "Can be climbed, and stood on.",
        Some(Role::Rope) => "A digging player can hang from it.",
        Some(Role::Spring) => "Throws the player up, if the physics have a spring speed.",
        Some(Role::MovingPlatform) => "Goes along its track, and carries a player with physics.",
        Some(Role::MovingDanger) => "Goes along its track, and must not be touched.",
        Some(Role::Key) => "Opens a door.",
        Some(Role::Door) => "Solid, until the player has a key for it.",
        Some(Role::Deadly) => "Must not be touched.",
        Some(Role::Item) => "Every one must be collected to win.",
        Some(Role::Bonus) => "May be collected, and changes nothing.",
        Some(Role::Food) => "Restores a top-down player's stamina.",
        Some(Role::Enemy) => {
            "Must be avoided from above. From the side, only if enemies are counted."
        }
        Some(Role::Start) => "Where the player starts.",
        Some(Role::Goal) => "Where the player wins.",
    }
}
