//! The ground of maps whose engine says what collides, as Godot does. It need not be guessed.

use std::collections::BTreeSet;

use super::Viewpoint;
use super::examples::LabelledExamples;
use super::grounds::GroundHypothesis;
use super::words::NameMeaning;
use crate::game::{MapPart, PartSelector, Role, RoleRule, SelectorCondition};
use crate::map::{AuthoringTool, Object, Properties};

/// What stops the player, if the maps are Godot's and any of their tiles does.
pub(super) fn ground(examples: &LabelledExamples<'_>, view: Viewpoint) -> Option<GroundHypothesis> {
    let inventory = examples.inventory;
    inventory.maps().first().filter(|map| map.tool == AuthoringTool::Godot)?;
    let with = |name: &str| PartSelector(vec![SelectorCondition::Property(name.to_owned())]);
    let (solid, one_way) = (with(Properties::SOLID), with(Properties::ONE_WAY));
    let collides = |at: usize| {
        [&solid, &one_way].iter().any(|it| inventory.selects(it, &inventory.entries()[at]))
    };
    examples.all().find(|&at| !examples.is_object(at) && collides(at))?;
    let prior = examples.weights.marked_collision;
    let mut ground = GroundHypothesis::none("collision", prior, "What has collision in Godot");
    ground.reason = "Collision polygons and static bodies say what stops the player.".to_owned();
    ground.rules.push(RoleRule { what: solid, role: Role::Solid });
    ground.rules.extend(
        (view == Viewpoint::Side).then_some(RoleRule { what: one_way, role: Role::OneWay }),
    );
    Some(ground)
}

/// Those of the rules from names that collision does not overrule. A name still tells what is
/// deadly, and what is not always in the way, such as a door. It says nothing of a mere picture.
pub(super) fn other_roles(examples: &LabelledExamples<'_>, named: Vec<RoleRule>) -> Vec<RoleRule> {
    use NameMeaning::{Changing, Door, Goal, Player, Start};
    let gives_way = |&at: &usize| {
        matches!(examples.labels[at].meaning(), Some(Changing | Door | Goal | Player | Start))
    };
    let passable =
        BTreeSet::from_iter(examples.all().filter(gives_way).map(|at| examples.label_selector(at)));
    let is_picture = |&at: &usize| matches!(examples.inventory.resolve_at(at).2, MapPart::Object(it) if it.has_tag(Object::PICTURE_TAG));
    let pictures = BTreeSet::from_iter(
        examples.all().filter(is_picture).map(|at| examples.label_selector(at)),
    );
    let stands = |rule: &RoleRule| match rule.role {
        Role::Solid | Role::OneWay => false,
        Role::Open => passable.contains(&rule.what),
        _ => !pictures.contains(&rule.what),
    };
    named.into_iter().filter(stands).collect()
}
