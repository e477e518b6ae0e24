//! The ways in which maps might store what is solid, besides what their names mark as solid.

mod shapes;

use std::collections::{BTreeMap, BTreeSet};

use super::Viewpoint;
use super::examples::{LabelledExamples, distinct};
use super::inventory::targets::TileValueOrObject;
use super::usage::TileUsage;
use super::words::NameMeaning;
use crate::game::{PartSelector, Role, RoleRule, SelectorCondition};

/// How many layers are tried as the ground on their own. Each costs a pass over the maps.
const LAYERS_TRIED: usize = 6;

/// A hypothesis about which parts of the maps are solid.
#[derive(Clone, Debug)]
pub(super) struct GroundHypothesis {
    /// What `--ground` calls it.
    pub key: String,
    pub rules: Vec<RoleRule>,
    /// Its score before the maps' cells are looked at. One point is worth about one clear piece of
    /// evidence.
    pub prior: f64,
    /// What is solid, as the subject of a sentence.
    pub what_is_solid: String,
    /// Why it is likely, as a sentence.
    pub reason: String,
    /// Whether a cell with no tile at all is solid too.
    pub fills_void: bool,
    /// Whether nothing in the maps says which of their tiles or shapes these are.
    pub is_unsupported: bool,
}

/// What a layer's name and kind say of its being solid as a whole.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum LayerSupport {
    Against,
    Nothing,
    For,
}

/// The hypothesis that one layer is solid.
struct SolidLayer<'a> {
    ground: GroundHypothesis,
    layer: &'a NamedLayer<'a>,
    support: LayerSupport,
}

/// The entries of the layers that have one name, in whatever case.
struct NamedLayer<'a> {
    name: &'a str,
    entries: Vec<usize>,
    is_of_objects: bool,
    meaning: Option<NameMeaning>,
}

/// Lists the likely hypotheses about the ground, from one viewpoint.
pub(super) struct GroundProposer<'a> {
    pub examples: &'a LabelledExamples<'a>,
    pub usage: &'a TileUsage,
    pub view: Viewpoint,
}

impl GroundHypothesis {
    fn new(
        key: String,
        solids: impl IntoIterator<Item = PartSelector>,
        prior: f64,
        what_is_solid: String,
        reason: &str,
    ) -> Self {
        let rules = distinct(solids.into_iter().map(|what| (what, Role::Solid)));
        let reason = reason.to_owned();
        Self { key, rules, prior, what_is_solid, reason, fills_void: false, is_unsupported: false }
    }

    /// The hypothesis that nothing is solid but what its name marks so.
    pub fn none(key: &str, prior: f64, what_is_solid: &str) -> Self {
        Self::new(key.to_owned(), [], prior, what_is_solid.to_owned(), "")
    }
}

impl GroundProposer<'_> {
    /// The likely grounds. If a layer is named, they are all of that layer.
    pub fn grounds(&self, only_layer: Option<&str>) -> Vec<GroundHypothesis> {
        let (examples, weights) = (self.examples, self.examples.weights);
        let mut layers = self.layers();
        layers.retain(|layer| only_layer.is_none_or(|name| layer.name.eq_ignore_ascii_case(name)));
        let is_marked = |at: &usize| self.named_role(*at) == Some(Role::Solid);
        let has_marks = examples.all().any(|at| is_marked(&at));
        let prior = if examples.has_collision {
            weights.marked_collision
        } else if has_marks {
            weights.marked_walls
        } else {
            weights.nothing_marked
        };
        let mut marked = GroundHypothesis::none("marked", prior, "The parts that the maps mark so");
        marked.reason = self.describe_marks();
        let void = GroundHypothesis {
            fills_void: true,
            is_unsupported: true,
            ..GroundHypothesis::none("no-floor", 0.0, "The cells with no floor")
        };

        let (of_objects, of_cells): (Vec<_>, Vec<_>) =
            layers.iter().partition(|it| it.is_of_objects);
        let mut alone: Vec<_> = of_cells.iter().map(|layer| self.whole_layer(layer)).collect();
        tiny_sort::stable::sort_by(&mut alone, |a, b| b.ground.prior.total_cmp(&a.ground.prior));
        alone.truncate(LAYERS_TRIED);
        let mut grounds = Vec::from_iter(only_layer.is_none().then_some(marked));
        grounds.extend((self.view == Viewpoint::Above && only_layer.is_none()).then_some(void));
        grounds.extend(self.combined_layers(&alone));
        grounds
            .extend(alone.iter().take(2).filter_map(|it| self.all_but_floor(&it.ground, it.layer)));
        grounds.extend(alone.iter().filter_map(|it| self.empty_cells_of(it.layer)));
        grounds.extend(alone.into_iter().map(|it| it.ground));
        grounds.extend(self.described_tiles(&of_cells));
        let shapes: Vec<_> =
            of_objects.into_iter().filter_map(|layer| self.shapes_of(layer)).collect();
        let named: Vec<_> = shapes.iter().filter(|ground| !ground.is_unsupported).collect();
        if let [first, _, ..] = named[..] {
            let rules = named.iter().flat_map(|ground| ground.rules.clone()).collect();
            let what_is_solid = "The shapes in the layers that are named as ground".to_owned();
            grounds.push(GroundHypothesis {
                key: "objects".to_owned(),
                rules,
                what_is_solid,
                prior: first.prior + weights.named_layers_together,
                ..first.clone()
            });
        }
        grounds.extend(shapes);
        grounds.extend(
            grounds
                .is_empty()
                .then(|| GroundHypothesis::none("marked", 0.0, "The parts that the maps mark so")),
        );
        grounds
    }

    fn named_role(&self, at: usize) -> Option<Role> {
        self.examples.own_role(at, self.view).or(self.examples.role_of_layer(at, self.view))
    }

    fn describe_marks(&self) -> String {
        let examples = self.examples;
        let what = |at| match examples.own_role(at, self.view) {
            Some(_) => PartSelector(examples.label_selector(at).0.split_off(1)).to_string(),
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

    fn layers(&self) -> Vec<NamedLayer<'_>> {
        let (examples, mut groups) = (self.examples, BTreeMap::<_, NamedLayer<'_>>::new());
        for at in examples.all() {
            let (name, is_of_objects) = (examples.layer_name(at), examples.is_object(at));
            let new = || NamedLayer {
                name,
                entries: Vec::new(),
                is_of_objects,
                meaning: examples.labels[at].of_layer,
            };
            groups.entry((name.to_lowercase(), is_of_objects)).or_insert_with(new).entries.push(at);
        }
        groups.into_values().collect()
    }

    /// The hypothesis that everything in one layer is solid.
    fn whole_layer<'a>(&self, layer: &'a NamedLayer<'a>) -> SolidLayer<'a> {
        use {LayerSupport::*, NameMeaning::*};
        let (examples, weights) = (self.examples, self.examples.weights);
        let first = &examples.inventory.entries()[layer.entries[0]];
        let (is_values, is_hidden) = (
            matches!(first.sample, TileValueOrObject::Value(_)),
            !examples.inventory.resolve(first).1.is_visible,
        );
        let (of_name, support) = match (layer.meaning, self.view) {
            (Some(Collision), _) => (weights.collision_layer, For),
            (Some(Wall), Viewpoint::Above) => (weights.wall_layer, For),
            (Some(Ground), Viewpoint::Side) => (weights.ground_layer, For),
            (Some(Wall | Platform), Viewpoint::Side) => (weights.platform_layer, For),
            (Some(Obstacle), Viewpoint::Above) => (weights.obstacle_layer, For),
            (Some(Main), _) => (weights.main_layer, Nothing),
            (None, _) => (weights.unnamed_layer, Nothing),
            (Some(Obstacle | Water | Ground), _) => (weights.other_view_layer, Against),
            _ => (weights.other_layer, Against),
        };
        let with = |test: &dyn Fn(usize) -> bool| {
            examples.count(layer.entries.iter().copied().filter(|&at| test(at)))
        };
        let all = with(&|_| true);
        let marked = with(&|at| examples.labels[at].meaning() == Some(NameMeaning::Collision));
        let shaped = with(&|at| self.has_shapes(at));
        // A designer who marked some of the layer's tiles as solid meant the rest to be open. But
        // if most have collision shapes, those only refine a layer that is solid as a whole.
        let is_all_shaped = 10 * shaped >= 6 * all;
        let is_partly_marked =
            !is_values && (6 * marked > all || 6 * shaped > all && !is_all_shaped);
        let bonuses = [
            (is_values, weights.int_grid),
            (is_hidden, weights.hidden_layer),
            (is_all_shaped && support == For, weights.shaped_layer),
            (is_partly_marked, weights.partly_marked_layer),
        ];
        let size = (all as f64 / self.usage.area as f64).min(0.2);
        let prior = of_name + size + bonuses.iter().filter(|it| it.0).map(|it| it.1).sum::<f64>();
        let reason = match () {
            () if is_values => "It is an IntGrid, which is where LDtk keeps collision.",
            () if is_hidden => "It is hidden, as a layer of collision often is.",
            () if support == For || layer.meaning == Some(Main) => "Its name suggests so.",
            () => "",
        };
        let solids = layer.entries.iter().map(|&at| examples.layer_selector(at));
        let (key, what) =
            (format!("layer:{}", layer.name), format!("The layer \"{}\"", layer.name));
        let mut ground = GroundHypothesis::new(key, solids, prior, what, reason);
        ground.rules.extend(self.usage.exceptions(examples, &layer.entries, self.view));
        let support = match support {
            _ if is_partly_marked => Against,
            Nothing if is_values => For,
            named => named,
        };
        SolidLayer { ground, layer, support }
    }

    /// The hypothesis that several layers are solid together: from the side, those whose names
    /// suggest it, and from above, any that is sparse enough to lie over a floor.
    fn combined_layers(&self, alone: &[SolidLayer<'_>]) -> Option<GroundHypothesis> {
        let is_part = |SolidLayer { layer, support, .. }: &&SolidLayer<'_>| {
            let is_sparse =
                10 * self.examples.count(layer.entries.iter().copied()) < 7 * self.usage.area;
            match (self.view, layer.meaning) {
                (Viewpoint::Side, Some(NameMeaning::Platform)) => {
                    !self.usage.is_layer_thin(self.examples, layer.entries[0])
                }
                (Viewpoint::Side, _) => *support == LayerSupport::For && is_sparse,
                (Viewpoint::Above, _) => *support > LayerSupport::Against && is_sparse,
            }
        };
        let parts: Vec<_> = alone.iter().filter(is_part).collect();
        let [best, second, ..] = parts[..] else { return None };
        let names: Vec<_> = parts.iter().map(|it| format!("\"{}\"", it.layer.name)).collect();
        let together = match second.support {
            LayerSupport::For => self.examples.weights.named_layers_together,
            _ => self.examples.weights.unnamed_layers_together,
        };
        Some(GroundHypothesis {
            key: "layers".to_owned(),
            rules: parts.iter().flat_map(|it| it.ground.rules.clone()).collect(),
            prior: best.ground.prior + together,
            what_is_solid: format!("The layers {}", names.join(" and ")),
            ..best.ground.clone()
        })
    }

    /// The hypothesis that a layer is solid but for its floor or sky tiles, which a layer that
    /// covers its maps must have.
    fn all_but_floor(
        &self,
        whole: &GroundHypothesis,
        layer: &NamedLayer<'_>,
    ) -> Option<GroundHypothesis> {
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
            .extend(distinct(floors.into_iter().map(|at| (examples.own_selector(at), Role::Open))));
        let what = if self.view == Viewpoint::Side { "sky" } else { "floor" };
        ground.what_is_solid = format!("{}, but for its {what},", whole.what_is_solid);
        ground.reason =
            format!("Its {what} is the tiles that objects stand in, or else its commonest.");
        // Whatever a full layer is called, it may hold both.
        let weights = examples.weights;
        let prior = whole.prior.min(weights.wall_layer).max(weights.unnamed_layer);
        let key = format!("split:{}", layer.name);
        Some(GroundHypothesis {
            key,
            prior: prior + weights.split_layer,
            is_unsupported: true,
            ..ground
        })
    }

    /// The hypothesis that an IntGrid's values are floors and its empty cells are walls, as in some
    /// games seen from above.
    fn empty_cells_of(&self, layer: &NamedLayer<'_>) -> Option<GroundHypothesis> {
        let (examples, first) = (self.examples, layer.entries[0]);
        let is_values =
            matches!(examples.inventory.entries()[first].sample, TileValueOrObject::Value(_));
        let has_walls = layer
            .entries
            .iter()
            .any(|&at| examples.labels[at].meaning() == Some(NameMeaning::Wall));
        let is_floor = |&at: &usize| {
            let named = [examples.labels[at].meaning(), layer.meaning];
            named.iter().any(|it| matches!(it, Some(NameMeaning::Ground | NameMeaning::Passable)))
        };
        let prior = if layer.entries.iter().any(is_floor) && !has_walls {
            examples.weights.floor_values
        } else {
            0.0
        };
        let key = format!("empty:{}", layer.name);
        let empty = examples.in_layer(first, &[SelectorCondition::Value(0)]);
        let what_is_solid = format!("The cells that the layer \"{}\" leaves empty", layer.name);
        let mut ground =
            GroundHypothesis::new(key, [empty], prior, what_is_solid, "Its values are floors.");
        ground.rules.insert(0, RoleRule { what: examples.layer_selector(first), role: Role::Open });
        (is_values && self.view == Viewpoint::Above).then_some(ground)
    }
}
