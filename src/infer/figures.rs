//! Choosing the start, the goal and the items among everything that might be one.

use std::collections::{BTreeMap, BTreeSet};

use super::examples::{LabelledExamples, distinct};
use super::words::{self, DESTINATION_WORDS, NameMeaning};
use crate::game::{MapPart, PartSelector, Role, RoleRule, SelectorCondition};
use crate::map::{Map, Object, PropertyValue};

/// The most starts, goals and items that a level is believed to have. A kind of object that is
/// commoner is taken for something else.
const MOST_STARTS: usize = 8;
const MOST_GOALS: usize = 16;
const MOST_ITEMS: usize = 4;

/// The rules for the start, the goal and the items, which come after all others.
pub(super) fn rules(examples: &LabelledExamples<'_>) -> Vec<RoleRule> {
    let (starts, goals) =
        doors_by_name(examples).unwrap_or_else(|| (starts(examples), goals(examples)));
    // With no door to open, a key is one more thing to collect.
    let doors = locked_doors(examples, &goals);
    let collected = if doors.is_empty() { Role::Item } else { Role::Key };
    let items = items(examples).into_iter().map(|what| (what, collected));
    let items = items.chain(doors.into_iter().map(|what| (what, Role::Door)));
    let goals = goals.into_iter().map(|what| (what, Role::Goal));
    let starts = starts.into_iter().map(|what| (what, Role::Start));
    [distinct(items.chain(goals)), distinct(starts)].concat()
}

/// The entries that pass a test and are not in a layer of scenery, grouped by their label.
fn groups(
    examples: &LabelledExamples<'_>,
    test: impl Fn(Option<NameMeaning>, usize) -> bool,
) -> Vec<Vec<usize>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (at, labels) in examples.all().map(|at| (at, &examples.labels[at])) {
        let is_overruled = labels.own.as_ref().is_some_and(|it| it.is_from_image_name)
            && labels
                .of_layer
                .is_some_and(|it| it < NameMeaning::Main && Some(it) != labels.meaning());
        if !labels.is_in_scenery() && !is_overruled && test(labels.meaning(), at) {
            groups.entry(examples.label_selector(at).0.split_off(1)).or_default().push(at);
        }
    }
    groups.into_values().collect()
}

/// How many maps have something of a group.
fn maps_with(examples: &LabelledExamples<'_>, group: &[usize]) -> usize {
    let counts = group.iter().flat_map(|&at| examples.inventory.counts(at));
    BTreeSet::from_iter(counts.map(|(map, _)| map)).len()
}

fn has_at_most(examples: &LabelledExamples<'_>, group: &[usize], most: usize) -> bool {
    examples.count(group.iter().copied()) <= most * maps_with(examples, group)
}

fn selectors(
    examples: &LabelledExamples<'_>,
    groups: impl IntoIterator<Item = Vec<usize>>,
) -> Vec<PartSelector> {
    groups.into_iter().flatten().map(|at| examples.label_selector(at)).collect()
}

/// The player, or else what is called a start in most maps, or else what is in a layer so called.
fn starts(examples: &LabelledExamples<'_>) -> Vec<PartSelector> {
    let maps = examples.inventory.maps().len();
    let likely = |test: &dyn Fn(Option<NameMeaning>, usize) -> bool, least: usize| {
        let mut all = groups(examples, test);
        all.retain(|it| has_at_most(examples, it, MOST_STARTS) && maps_with(examples, it) >= least);
        all
    };
    let best = |test: &dyn Fn(Option<NameMeaning>, usize) -> bool, least: usize| {
        likely(test, least).into_iter().rev().max_by_key(|group| maps_with(examples, group))
    };
    let is_in_named_layer = |own: Option<NameMeaning>, at: usize| {
        own.is_none()
            && matches!(
                examples.labels[at].of_layer,
                Some(NameMeaning::Player | NameMeaning::Start)
            )
    };
    let half = maps.div_ceil(2);
    // A layer of spawns may hold anything. Among several, only their places tell which is the start.
    let only_spawn = || {
        let mut all = likely(&is_in_named_layer, half);
        all.retain(|it| has_at_most(examples, it, 2));
        all.pop().filter(|_| all.is_empty())
    };
    let found = (best(&|own, _| own == Some(NameMeaning::Player), half))
        .or_else(|| best(&|own, _| own == Some(NameMeaning::Start), half))
        .or_else(only_spawn)
        .or_else(|| best(&|own, _| own == Some(NameMeaning::Player), 1));
    selectors(examples, found)
}

/// What is called a goal or leads to another level, or else the one door that every map has.
fn goals(examples: &LabelledExamples<'_>) -> Vec<PartSelector> {
    let maps = examples.inventory.maps();
    let is_named = |own: Option<NameMeaning>, at: usize| {
        own == Some(NameMeaning::Goal)
            || own.is_none() && examples.labels[at].of_layer == Some(NameMeaning::Goal)
    };
    let leads_away = |at: usize| {
        let (map, _, part) = examples.inventory.resolve_at(at);
        matches!(part, MapPart::Object(object) if leads_away(object, map, maps))
    };
    let mut found = groups(examples, is_named);
    let others = groups(examples, |own, at| {
        matches!(own, None | Some(NameMeaning::Door | NameMeaning::Main))
            && examples.labels[at].of_layer != Some(NameMeaning::Collision)
    });
    let is_way_out =
        |group: &Vec<usize>| 2 * group.iter().filter(|&&at| leads_away(at)).count() >= group.len();
    found.extend(others.into_iter().filter(is_way_out));
    found.retain(|group| has_at_most(examples, group, MOST_GOALS));
    if found.is_empty() {
        found = groups(examples, |own, at| {
            own.or(examples.labels[at].of_layer) == Some(NameMeaning::Door)
        });
        found.retain(|it| maps_with(examples, it) == maps.len() && has_at_most(examples, it, 1));
    }
    selectors(examples, found)
}

fn leads_away(object: &Object, map: &Map, maps: &[std::sync::Arc<Map>]) -> bool {
    object.properties.0.iter().any(|(name, value)| match value {
        PropertyValue::ObjectElsewhere => true,
        PropertyValue::Text(text) => {
            let is_word =
                text.contains(char::is_alphabetic) && !["true", "false"].contains(&&**text);
            [".tmx", ".tmj", ".ldtk"].iter().any(|ending| text.contains(ending))
                || is_word && maps.iter().any(|other| other.name == *text && other.name != map.name)
                || is_word && words::mentions(name, DESTINATION_WORDS)
        }
        _ => false,
    })
}

/// Some games have no start and no goal, but doors, of which the one called "main" or "start" is
/// the way in. In each map, the named door that is farthest from it is then the way out.
fn doors_by_name(
    examples: &LabelledExamples<'_>,
) -> Option<(Vec<PartSelector>, Vec<PartSelector>)> {
    let inventory = examples.inventory;
    let is_player = |at: usize| examples.labels[at].meaning() == Some(NameMeaning::Player);
    let doors =
        groups(examples, |own, _| matches!(own, Some(NameMeaning::Door | NameMeaning::Goal)));
    let named = |at: usize| match inventory.resolve_at(at).2 {
        MapPart::Object(object) if !object.name.is_empty() && !object.class.is_empty() => {
            Some((at, object))
        }
        _ => None,
    };
    let doors: Vec<_> = doors.into_iter().flatten().filter_map(named).collect();
    let uses = |name: &str| doors.iter().filter(|(_, door)| door.name == name).count();
    let names = doors.iter().map(|(_, door)| &door.name);
    let ways_in = names.filter(|name| {
        matches!(words::meaning(name), Some(NameMeaning::Main | NameMeaning::Start))
    });
    let way_in = ways_in.max_by_key(|name| uses(name))?;
    if 2 * uses(way_in) < inventory.maps().len() || examples.all().any(is_player) {
        return None;
    }
    let selector = |&(at, door): &(usize, &Object)| {
        examples.in_layer(
            at,
            &[
                SelectorCondition::Object(door.class.clone()),
                SelectorCondition::Name(door.name.clone()),
            ],
        )
    };
    let way_out = |&(start, from): &(usize, &Object)| {
        let map = |at: usize| inventory.entries()[at].map;
        let others =
            doors.iter().filter(|(at, door)| map(*at) == map(start) && door.name != *way_in);
        let distance = |to: &Object| {
            (to.rect.left - from.rect.left).abs() + (to.rect.top - from.rect.top).abs()
        };
        others.max_by_key(|(_, door)| (uses(&door.name), distance(door) as i64)).map(selector)
    };
    let starts = || doors.iter().filter(|(_, door)| door.name == *way_in);
    Some((starts().map(selector).collect(), starts().filter_map(way_out).collect()))
}

/// The doors of maps that have keys, if they are not the goal, and no map has more of them than keys.
fn locked_doors(examples: &LabelledExamples<'_>, goals: &[PartSelector]) -> Vec<PartSelector> {
    let with = |meaning| {
        let is_one = |own, at| own == Some(meaning) && examples.is_object(at);
        groups(examples, is_one).concat()
    };
    let (keys, mut doors) = (with(NameMeaning::Key), with(NameMeaning::Door));
    doors.retain(|&at| !goals.contains(&examples.label_selector(at)));
    let count = |entries: &[usize], map: usize| {
        let own = entries.iter().filter(|&&at| examples.inventory.entries()[at].map == map);
        examples.count(own.copied())
    };
    let has_enough_keys = |map| count(&doors, map) <= count(&keys, map);
    let is_likely = !goals.is_empty()
        && has_at_most(examples, &keys, MOST_ITEMS)
        && (0..examples.inventory.maps().len()).all(has_enough_keys);
    selectors(examples, is_likely.then_some(doors))
}

/// Every item must be collected, so only a few keys are taken for items, or a little treasure
/// where there is nothing else to collect.
fn items(examples: &LabelledExamples<'_>) -> Vec<PartSelector> {
    let with = |meaning| groups(examples, move |own, _| own == Some(meaning));
    let (mut found, treasure) = (with(NameMeaning::Key), with(NameMeaning::Treasure));
    if found.is_empty() && treasure.len() == 1 && with(NameMeaning::Bonus).is_empty() {
        found = treasure;
    }
    found.retain(|group| has_at_most(examples, group, MOST_ITEMS));
    selectors(examples, found)
}
