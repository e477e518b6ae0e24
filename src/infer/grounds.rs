//! The ways in which a game might store what is solid, beyond what it marks as solid by name.

mod shapes;

use std::collections::{BTreeMap, BTreeSet};

use super::View;
use super::examples::{Examples, distinct};
use super::inventory::targets::LayerItem;
use super::usage::Usage;
use super::words::Meaning;
use crate::game::{PartSelector, Role, RoleRule, SelectorCondition};

/// How many layers are tried alone.
const LAYERS_TRIED: usize = 6;

/// One such way.
#[derive(Clone, Debug)]
pub(super) struct Ground {
    pub rules: Vec<RoleRule>,
    /// How likely it is before any map has been looked at. Each 1 is worth some clear evidence.
    pub prior: f64,
    /// What is solid, as the subject of a sentence.
    pub subject: String,
    /// What speaks for it.
    pub reason: String,
    /// Whether a cell with no tile at all is solid too.
    pub fills_void: bool,
}

/// The entries of the layers that have one name, in whatever case.
struct LayerGroup<'a> {
    name: &'a str,
    entries: Vec<usize>,
    is_of_objects: bool,
    meaning: Option<Meaning>,
}

pub(super) struct Proposer<'a> {
    pub examples: &'a Examples<'a>,
    pub usage: &'a Usage,
    pub view: View,
}

impl Ground {
    fn new(
        solids: impl IntoIterator<Item = PartSelector>,
        prior: f64,
        subject: String,
        reason: &str,
    ) -> Self {
        let rules = distinct(solids.into_iter().map(|what| (what, Role::Solid)));
        Self { rules, prior, subject, reason: reason.to_owned(), fills_void: false }
    }

    /// Nothing but what has a role already.
    pub fn none(prior: f64, subject: &str) -> Self {
        Self::new([], prior, subject.to_owned(), "")
    }
}

impl Proposer<'_> {
    /// The likely grounds. If a layer is named, they are all of that layer.
    pub fn grounds(&self, only_layer: Option<&str>) -> Vec<Ground> {
        let examples = self.examples;
        let mut layers = self.layers();
        layers.retain(|layer| only_layer.is_none_or(|name| layer.name.eq_ignore_ascii_case(name)));
        let is_marked = |at: &usize| self.named_role(*at) == Some(Role::Solid);
        let has_marks = examples.all().any(|at| is_marked(&at));
        let prior = if examples.has_collision {
            4.0
        } else if has_marks {
            1.5
        } else {
            -1.0
        };
        let mut marked = Ground::none(prior, "The parts that the maps mark so");
        marked.reason = self.describe_marks();
        let void = Ground { fills_void: true, ..Ground::none(0.0, "The cells with no floor") };

        let (of_objects, of_cells): (Vec<_>, Vec<_>) =
            layers.iter().partition(|it| it.is_of_objects);
        let mut alone: Vec<_> =
            of_cells.iter().map(|layer| (self.whole_layer(layer), *layer)).collect();
        alone.sort_by(|a, b| b.0.prior.total_cmp(&a.0.prior));
        alone.truncate(LAYERS_TRIED);
        let mut grounds = Vec::from_iter(only_layer.is_none().then_some(marked));
        grounds.extend((self.view == View::Above && only_layer.is_none()).then_some(void));
        grounds.extend(self.together(&alone));
        grounds.extend(
            alone.iter().take(2).filter_map(|(whole, layer)| self.all_but_floor(whole, layer)),
        );
        grounds.extend(alone.iter().filter_map(|(_, layer)| self.empty_cells_of(layer)));
        grounds.extend(alone.into_iter().map(|(ground, _)| ground));
        grounds.extend(self.described_tiles(&of_cells));
        let shapes: Vec<_> =
            of_objects.into_iter().filter_map(|layer| self.shapes_of(layer)).collect();
        let named: Vec<_> = shapes.iter().filter(|ground| ground.prior > 1.0).collect();
        if let [first, _, ..] = named[..] {
            let rules = named.iter().flat_map(|ground| ground.rules.clone()).collect();
            let subject = "The shapes in the layers that are named as ground".to_owned();
            grounds.push(Ground { rules, subject, prior: first.prior + 0.4, ..first.clone() });
        }
        grounds.extend(shapes);
        grounds.extend(
            grounds.is_empty().then(|| Ground::none(0.0, "The parts that the maps mark so")),
        );
        grounds
    }

    fn named_role(&self, at: usize) -> Option<Role> {
        self.examples.own_role(at, self.view).or(self.examples.role_of_layer(at, self.view))
    }

    fn describe_marks(&self) -> String {
        let examples = self.examples;
        let what = |at| match examples.own_role(at, self.view) {
            Some(_) => PartSelector(examples.labelled_like(at).0.split_off(1)).to_string(),
            None => format!("the layer \"{}\"", examples.layer_name(at)),
        };
        let marked = examples.all().filter(|&at| self.named_role(at) == Some(Role::Solid));
        let marks = Vec::from_iter(marked.map(what).collect::<BTreeSet<_>>().into_iter().take(4));
        if marks.is_empty() {
            String::new()
        } else {
            format!("The maps' own words say what is solid: {}.", marks.join(", "))
        }
    }

    fn layers(&self) -> Vec<LayerGroup<'_>> {
        let (examples, mut groups) = (self.examples, BTreeMap::<_, LayerGroup<'_>>::new());
        for at in examples.all() {
            let (name, is_of_objects) = (examples.layer_name(at), examples.is_object(at));
            let new = || LayerGroup {
                name,
                entries: Vec::new(),
                is_of_objects,
                meaning: examples.labels[at].of_layer,
            };
            groups.entry((name.to_lowercase(), is_of_objects)).or_insert_with(new).entries.push(at);
        }
        groups.into_values().collect()
    }

    fn whole_layer(&self, layer: &LayerGroup<'_>) -> Ground {
        let examples = self.examples;
        let first = &examples.inventory.entries()[layer.entries[0]];
        let (is_values, is_hidden) = (
            matches!(first.sample, LayerItem::Value(_)),
            !examples.inventory.resolve(first).1.is_visible,
        );
        let of_name = match (layer.meaning, self.view) {
            (Some(Meaning::Collision), _) => 3.0,
            (Some(Meaning::Wall), View::Above) => 2.5,
            (Some(Meaning::Ground), View::Side) => 2.2,
            (Some(Meaning::Wall | Meaning::Platform), View::Side) => 1.8,
            (Some(Meaning::Obstacle), View::Above) => 1.5,
            (Some(Meaning::Main), _) => 1.0,
            (None, _) => 0.3,
            (Some(Meaning::Obstacle | Meaning::Water | Meaning::Ground), _) => -1.0,
            _ => -2.5,
        };
        let with = |test: &dyn Fn(usize) -> bool| {
            examples.count(layer.entries.iter().copied().filter(|&at| test(at)))
        };
        let all = with(&|_| true);
        let marked = with(&|at| examples.labels[at].meaning() == Some(Meaning::Collision));
        let shaped = with(&|at| self.has_shapes(at));
        // A designer who marked some of its tiles meant the rest to be open. Shapes on most
        // of them only refine a layer that is solid as a whole.
        let is_all_shaped = 10 * shaped >= 6 * all;
        let is_partly_marked =
            !is_values && (6 * marked > all || 6 * shaped > all && !is_all_shaped);
        let bonuses = [
            (is_values, 1.5),
            (is_hidden, 1.0),
            (is_all_shaped && of_name > 1.0, 1.5),
            (is_partly_marked, -2.0),
        ];
        let size = (all as f64 / self.usage.area as f64).min(0.2);
        let prior = of_name + size + bonuses.iter().filter(|it| it.0).map(|it| it.1).sum::<f64>();
        let reason = match () {
            () if is_values => "It is an IntGrid, which is where LDtk keeps collision.",
            () if is_hidden => "It is hidden, as a layer of collision often is.",
            () if of_name >= 1.0 => "Its name suggests so.",
            () => "",
        };
        let solids = layer.entries.iter().map(|&at| examples.layer_of(at));
        let mut ground =
            Ground::new(solids, prior, format!("The layer \"{}\"", layer.name), reason);
        ground.rules.extend(self.usage.exceptions(examples, &layer.entries, self.view));
        ground
    }

    /// The layers that are all named as solid ones are. From above, any sparse one over the floor.
    fn together(&self, alone: &[(Ground, &LayerGroup<'_>)]) -> Option<Ground> {
        let is_part = |(ground, layer): &&(Ground, &LayerGroup<'_>)| {
            let is_sparse =
                10 * self.examples.count(layer.entries.iter().copied()) < 7 * self.usage.area;
            match (self.view, layer.meaning) {
                (View::Side, Some(Meaning::Platform)) => {
                    !self.usage.is_layer_thin(self.examples, layer.entries[0])
                }
                (View::Side, _) => ground.prior > 1.7 && is_sparse,
                (View::Above, _) => ground.prior > 0.0 && is_sparse,
            }
        };
        let parts: Vec<_> = alone.iter().filter(is_part).collect();
        let [(best, _), (second, _), ..] = parts[..] else { return None };
        let names: Vec<_> = parts.iter().map(|(_, layer)| format!("\"{}\"", layer.name)).collect();
        Some(Ground {
            rules: parts.iter().flat_map(|(ground, _)| ground.rules.clone()).collect(),
            prior: best.prior + if second.prior > 1.4 { 0.4 } else { -0.2 },
            subject: format!("The layers {}", names.join(" and ")),
            ..best.clone()
        })
    }

    /// A layer that covers its maps has the floor or the sky in it too.
    fn all_but_floor(&self, whole: &Ground, layer: &LayerGroup<'_>) -> Option<Ground> {
        let (examples, usage) = (self.examples, self.usage);
        let count = |at: usize| examples.count([at]);
        let is_stood_in = |at: &usize| usage.is_stood_in(*at);
        let stood_in: Vec<_> = layer.entries.iter().copied().filter(is_stood_in).collect();
        let covers = 10 * examples.count(layer.entries.iter().copied()) >= 8 * usage.area;
        let commonest =
            layer.entries.iter().copied().max_by_key(|&at| count(at) * usage.inside_share(at));
        let floors = if stood_in.is_empty() {
            Vec::from_iter(commonest.filter(|_| covers))
        } else {
            stood_in
        };
        if floors.is_empty() || floors.len() == layer.entries.len() {
            return None;
        }
        let mut ground = whole.clone();
        let floors = usage.with_variants(floors, &layer.entries);
        ground
            .rules
            .extend(distinct(floors.into_iter().map(|at| (examples.itself(at), Role::Open))));
        let what = if self.view == View::Side { "sky" } else { "floor" };
        ground.subject = format!("{}, but for its {what},", whole.subject);
        ground.reason =
            format!("Its {what} is the tiles that objects stand in, or else its commonest.");
        Some(Ground { prior: whole.prior.clamp(0.3, 2.5) - 1.0, ..ground })
    }

    /// From above, an IntGrid may have values for its floors, and none for its walls.
    fn empty_cells_of(&self, layer: &LayerGroup<'_>) -> Option<Ground> {
        let (examples, first) = (self.examples, layer.entries[0]);
        let is_values = matches!(examples.inventory.entries()[first].sample, LayerItem::Value(_));
        let has_walls =
            layer.entries.iter().any(|&at| examples.labels[at].meaning() == Some(Meaning::Wall));
        let is_floor = |&at: &usize| {
            let named = [examples.labels[at].meaning(), layer.meaning];
            named.iter().any(|it| matches!(it, Some(Meaning::Ground | Meaning::Passable)))
        };
        let prior = if layer.entries.iter().any(is_floor) && !has_walls { 1.5 } else { 0.0 };
        let empty = examples.in_layer(first, &[SelectorCondition::Value(0)]);
        let subject = format!("The cells that the layer \"{}\" leaves empty", layer.name);
        let mut ground = Ground::new([empty], prior, subject, "Its values are floors.");
        ground.rules.insert(0, RoleRule { what: examples.layer_of(first), role: Role::Open });
        (is_values && self.view == View::Above).then_some(ground)
    }
}
