//! The parts that might be a start or a goal.

use std::collections::{BTreeMap, BTreeSet};

use crate::game::{PartSelector, Role, RoleRule, SelectorCondition};
use crate::infer::survey::{MapSurvey, PartGroup, PartPlace};
use crate::infer::weights::share;

/// A marker such as a door has at most this many tiles.
const MOST_TILES: usize = 12;
/// A map has at most this many of what may be a marker.
const MOST_USES: usize = 2;
/// Parts that are this many cells apart mark the same place, as a door and its sign do.
const BESIDE: i32 = 2;

#[derive(Clone, Debug)]
pub(super) struct EndCandidate {
    pub group: PartGroup,
    /// Its places, with those that touch taken as one.
    pub uses: Vec<PartPlace>,
    /// Whether its name has given it the role already.
    pub is_named: bool,
    /// What it is if it is no start and no goal.
    pub former_role: Role,
}

impl EndCandidate {
    fn new(survey: &MapSurvey<'_>, group: PartGroup, is_named: bool) -> Self {
        let mut uses: Vec<PartPlace> = Vec::new();
        for &(mut place) in &group.places {
            while let Some(at) = uses.iter().position(|&it| is_near(it, place, 1)) {
                place.region = place.region.union(uses.remove(at).region);
            }
            uses.push(place);
        }
        let role = group.entries.first().filter(|_| !is_named).map(|&at| survey.roles[at]);
        Self { group, uses, is_named, former_role: role.unwrap_or(Role::Open) }
    }

    pub fn maps_with_it(&self) -> usize {
        BTreeSet::from_iter(self.uses.iter().map(|it| it.map)).len()
    }

    /// Whether some example, surveyed or not, has it and not another.
    pub fn is_ever_without(&self, other: &Self, survey: &MapSurvey<'_>) -> bool {
        let maps = |it: &Self| {
            let counts =
                it.group.entries.iter().flat_map(|&at| survey.examples.inventory.counts(at));
            BTreeSet::from_iter(counts.map(|&(map, _)| map))
        };
        !maps(self).is_subset(&maps(other))
    }

    /// Whether it mostly marks one of some places.
    pub fn is_beside(&self, others: &[PartPlace]) -> bool {
        share(&self.uses, |&own| others.iter().any(|&it| is_near(own, it, BESIDE))) > 0.5
    }
}

fn is_near(a: PartPlace, b: PartPlace, cells: i32) -> bool {
    a.map == b.map && !a.region.grown(cells, cells).intersection(b.region).is_empty()
}

/// What some rules give a role. Rules that differ only in their layer are for one thing.
pub(super) fn named(survey: &MapSurvey<'_>, rules: &[RoleRule], role: Role) -> Vec<EndCandidate> {
    let inventory = survey.examples.inventory;
    let mut kinds: BTreeMap<&[SelectorCondition], BTreeSet<PartSelector>> = BTreeMap::new();
    for RoleRule { what, .. } in rules.iter().filter(|it| it.role == role) {
        let kind = match &what.0[..] {
            [SelectorCondition::Layer(_), rest @ ..] if !rest.is_empty() => rest,
            whole => whole,
        };
        kinds.entry(kind).or_default().insert(what.clone());
    }
    let candidate = |selectors: BTreeSet<PartSelector>| {
        let is_selected = |&at: &usize| {
            survey.roles[at] == role
                && selectors.iter().any(|it| inventory.selects(it, &inventory.entries()[at]))
        };
        let group = survey.group_of(survey.examples.all().filter(is_selected).collect());
        let is_used = !group.entries.is_empty();
        is_used.then(|| EndCandidate::new(survey, PartGroup { selectors, ..group }, true))
    };
    kinds.into_values().filter_map(candidate).collect()
}

/// What at least half of the maps have once or twice, and nothing says is needed for anything else.
pub(super) fn unnamed(survey: &MapSurvey<'_>) -> Vec<EndCandidate> {
    let (examples, maps) = (survey.examples, survey.cells.len());
    let is_free = |at: usize| {
        survey.is_unexplained(at)
            || matches!(survey.roles[at], Role::Open | Role::Bonus | Role::Item)
                && !survey.is_given(at)
    };
    let is_rare = |group: &PartGroup| group.places.len() <= MOST_TILES * maps;
    let mut groups = layers(survey, &is_free);
    let mut parts = survey.groups(is_free);
    parts.retain(|group| is_rare(group) && 2 * group.places.len() >= maps);
    let (objects, tiles) = parts.into_iter().partition(|it| examples.is_object(it.entries[0]));
    groups.extend::<Vec<_>>(objects);
    groups.extend(joined(survey, tiles));
    groups.retain(is_rare);
    let all = groups.into_iter().map(|group| EndCandidate::new(survey, group, false));
    all.filter(|it| 2 * it.maps_with_it() >= maps && it.uses.len() <= MOST_USES * it.maps_with_it())
        .collect()
}

/// Each layer that holds several kinds of free part and nothing else, since the maps may not all
/// use the same door.
fn layers(survey: &MapSurvey<'_>, is_free: &dyn Fn(usize) -> bool) -> Vec<PartGroup> {
    let examples = survey.examples;
    let mut layers: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    examples.all().for_each(|at| layers.entry(examples.layer_name(at)).or_default().push(at));
    let most = MOST_TILES * examples.inventory.maps().len();
    layers
        .retain(|_, all| examples.count(all.clone()) <= most && all.iter().all(|&it| is_free(it)));
    let whole = |(name, entries): (&str, Vec<usize>)| {
        let selectors = entries.iter().map(|&at| examples.layer_selector(at)).collect();
        let group = survey.group_of(entries);
        let label = format!("The layer {name}");
        (group.selectors.len() > 1).then_some(PartGroup { label, selectors, ..group })
    };
    layers.into_iter().filter_map(whole).collect()
}

/// Joins the tiles of one layer that always touch, as the halves of a door do.
fn joined(survey: &MapSurvey<'_>, tiles: Vec<PartGroup>) -> Vec<PartGroup> {
    let layer = |group: &PartGroup| survey.examples.layer_name(group.entries[0]);
    let always_touches = |a: &PartGroup, b: &PartGroup| {
        a.places.iter().all(|&own| b.places.iter().any(|&it| is_near(own, it, 1)))
    };
    let mut groups: Vec<PartGroup> = Vec::new();
    for mut tile in tiles {
        let is_partner = |a: &PartGroup, b: &PartGroup| {
            let maps = |it: &PartGroup| BTreeSet::from_iter(it.places.iter().map(|it| it.map));
            (always_touches(a, b) || always_touches(b, a))
                && layer(a) == layer(b)
                && maps(a) == maps(b)
        };
        while let Some(at) = groups.iter().position(|it| is_partner(&tile, it)) {
            let mut earlier = groups.remove(at);
            earlier.absorb(tile);
            tile = earlier;
        }
        groups.push(tile);
    }
    groups
}
