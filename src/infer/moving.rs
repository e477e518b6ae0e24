//! Finding the moving platforms and dangers: objects whose names say what they are, and whose maps
//! say where they go.

use super::examples::{LabelledExamples, distinct};
use super::inventory::targets::image_name;
use super::words::{self, LIFT_WORDS, MOTION_WORDS, NameMeaning, TRACK_WORDS};
use crate::game::{MapPart, PartSelector, Role, RoleRule, SelectorCondition, Track};

/// The rules for them, which come after all other guessed ones.
pub(super) fn rules(examples: &LabelledExamples<'_>) -> Vec<RoleRule> {
    let roles = Vec::from_iter((0..examples.labels.len()).map(|at| role(examples, at)));
    let moving = roles.iter().enumerate().filter_map(|(at, role)| Some((at, (*role)?)));
    let mut chosen: Vec<(PartSelector, Role)> = Vec::new();
    for (at, role) in moving {
        let selects = |what: &PartSelector, at: usize| {
            examples.inventory.selects(what, &examples.inventory.entries()[at])
        };
        if chosen.iter().any(|(what, _)| selects(what, at)) {
            continue;
        }
        let selects_no_other = |what: &PartSelector| {
            examples.all().all(|it| !selects(what, it) || roles[it] == Some(role))
        };
        let shared = shared_selectors(examples, at).into_iter().find(selects_no_other);
        chosen.push((shared.unwrap_or_else(|| examples.own_selector(at)), role));
    }
    distinct(chosen)
}

/// Selectors that would also suit an object of another name, since a name may be only a number.
fn shared_selectors(examples: &LabelledExamples<'_>, at: usize) -> Vec<PartSelector> {
    let MapPart::Object(object) = examples.inventory.resolve_at(at).2 else { return Vec::new() };
    let names = object.properties.0.iter().map(|(name, _)| name);
    let of_motion =
        names.filter(|name| object.class.is_empty() && words::mentions(name, MOTION_WORDS));
    of_motion.map(|name| examples.in_layer(at, &[SelectorCondition::Has(name.clone())])).collect()
}

fn role(examples: &LabelledExamples<'_>, at: usize) -> Option<Role> {
    let (map, layer, MapPart::Object(object)) = examples.inventory.resolve_at(at) else {
        return None;
    };
    let picture = object.tile.and_then(|tile| image_name(map, tile)).unwrap_or_default();
    let flags =
        object.properties.0.iter().map(|(name, _)| name).filter(|it| object.properties.is_true(it));
    let own = Vec::from_iter(
        [object.kind(map), &object.name, &picture].into_iter().chain(flags.map(String::as_str)),
    );
    let role = role_of_names(&own).or_else(|| role_of_names(&[&layer.name]))?;
    let role = Some(role).filter(|&role| role != Role::Enemy)?;

    // Any line or long rectangle could be a track, so something else must say that it is one.
    let says_it_moves = |name: &&str| {
        words::meanings(name).any(|it| it == NameMeaning::Changing)
            || words::mentions(name, TRACK_WORDS)
    };
    let has_speed = object.properties.0.iter().any(|(name, value)| {
        words::mentions(name, MOTION_WORDS) && value.text().is_some_and(|it| it.parse() != Ok(0.0))
    });
    let is_said = has_speed || own.iter().chain([&&*layer.name]).any(says_it_moves);
    // Whatever refers to a line may be called a path, but the line itself is only the track.
    let is_followed = || {
        let mut values = map.objects().flat_map(|(_, other)| other.properties.values());
        map.references().any(|id| id == object.id)
            || values.any(|it| it.text().is_some_and(|it| !it.is_empty() && it == object.name))
    };
    let track = Track::stated(object, map)?;
    (!track.is_drawn_alone || is_said && !(object.is_line() && is_followed())).then_some(role)
}

/// What the names of a thing would make it if it moved.
fn role_of_names(names: &[&str]) -> Option<Role> {
    use NameMeaning::*;
    let meanings = Vec::from_iter(names.iter().flat_map(|name| words::meanings(name)));
    let has = |wanted: &[NameMeaning]| wanted.iter().any(|it| meanings.contains(it));
    // A name in one case, such as "movingplatform", does not fall into words.
    let ends_in_platform =
        |name: &&str| name.to_lowercase().trim_end_matches('s').ends_with("platform");
    let is_lift = names.iter().any(ends_in_platform)
        || has(&[Platform, OneWay])
        || names.iter().any(|name| words::mentions(name, LIFT_WORDS));
    let roles = [
        (has(&[Enemy]), Role::Enemy),
        (has(&[Deadly]), Role::MovingDanger),
        (is_lift, Role::MovingPlatform),
    ];
    roles.into_iter().find_map(|(applies, role)| applies.then_some(role))
}
