//! The start and the goal of Godot scenes, whose nodes have many names that only look like those.

use super::SettledChoices;
use super::examples::{LabelledExamples, distinct};
use crate::game::{MapPart, Role, RoleRule};
use crate::map::{AuthoringTool, Object};

/// The guessed rules for figures. The scenes' own player is the start, unless the designer has given
/// one, and a goal that is given is the only one.
pub(super) fn corrected(
    examples: &LabelledExamples<'_>,
    settled: &SettledChoices,
    mut rules: Vec<RoleRule>,
) -> Vec<RoleRule> {
    let inventory = examples.inventory;
    if inventory.maps().iter().all(|map| map.tool != AuthoringTool::Godot) {
        return rules;
    }
    let is_player = |&at: &usize| matches!(inventory.resolve_at(at).2, MapPart::Object(it) if it.has_tag(Object::PLAYER_TAG));
    let starts = distinct(
        examples.all().filter(is_player).map(|at| (examples.own_selector(at), Role::Start)),
    );
    if !starts.is_empty() {
        rules.retain(|it| it.role != Role::Start);
        rules.extend(starts);
    }
    for role in [Role::Start, Role::Goal] {
        if settled.given.iter().any(|it| it.role == role && inventory.has(&it.what)) {
            rules.retain(|it| it.role != role);
        }
    }
    rules
}
