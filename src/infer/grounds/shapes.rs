//! Grounds that are not whole layers of cells: tiles with shapes or flags, and drawn shapes.

use std::collections::BTreeMap;

use super::{GroundHypothesis, GroundProposer, LAYERS_TRIED, NamedLayer};
use crate::game::{MapPart, PartSelector, Role, SelectorCondition};
use crate::infer::Viewpoint;
use crate::infer::examples::distinct;
use crate::infer::words::NameMeaning;

impl GroundProposer<'_> {
    pub(super) fn has_shapes(&self, at: usize) -> bool {
        let (map, _, part) = self.examples.inventory.resolve_at(at);
        matches!(part, MapPart::Tile(tile) if map.tile_info(tile).is_some_and(|it| !it.shapes.is_empty()))
    }

    /// The hypotheses that the solid tiles are those with collision shapes, or those with some
    /// boolean property whose name is in no list of words.
    pub(super) fn described_tiles(&self, layers: &[&NamedLayer<'_>]) -> Vec<GroundHypothesis> {
        let examples = self.examples;
        let played = layers.iter().flat_map(|layer| layer.entries.iter().copied());
        let played: Vec<_> = played.filter(|&at| !examples.labels[at].is_in_scenery()).collect();
        let is_free = |at: &usize| {
            self.named_role(*at).is_none_or(|it| it == Role::OneWay || it == Role::Solid)
        };
        let shaped = || played.iter().copied().filter(|&at| self.has_shapes(at)).filter(is_free);
        let with = |at, thin_top| examples.in_layer(at, &[SelectorCondition::Shapes { thin_top }]);
        let (what_is_solid, reason) =
            ("Each tile with a collision shape", "The tilesets give tiles collision shapes.");
        let mut shapes = GroundHypothesis::new(
            "shapes".to_owned(),
            shaped().map(|at| with(at, false)),
            examples.weights.tile_shapes,
            what_is_solid.to_owned(),
            reason,
        );
        if self.view == Viewpoint::Side {
            shapes.rules.extend(distinct(shaped().map(|at| (with(at, true), Role::OneWay))));
        }
        let mut flagged: BTreeMap<&str, Vec<PartSelector>> = BTreeMap::new();
        for &at in played.iter().filter(|&&at| examples.labels[at].own.is_none()) {
            let (map, _, MapPart::Tile(tile)) = examples.inventory.resolve_at(at) else {
                continue;
            };
            let Some(properties) = map.tile_info(tile).map(|info| &info.properties) else {
                continue;
            };
            for (name, _) in properties.0.iter().filter(|(name, _)| properties.is_true(name)) {
                flagged
                    .entry(name)
                    .or_default()
                    .push(examples.in_layer(at, &[SelectorCondition::Property(name.clone())]));
            }
        }
        let flagged = flagged.into_iter().take(LAYERS_TRIED).map(|(name, solids)| {
            GroundHypothesis::new(
                format!("property:{name}"),
                solids,
                examples.weights.tile_flag,
                format!("Each tile with the property \"{name}\""),
                "",
            )
        });
        flagged.chain([shapes]).filter(|ground| !ground.rules.is_empty()).collect()
    }

    /// The hypothesis that the unlabelled shapes of an object layer are solid.
    pub(super) fn shapes_of(&self, layer: &NamedLayer<'_>) -> Option<GroundHypothesis> {
        let examples = self.examples;
        let is_bare = |&at: &usize| {
            examples.labels[at].own.is_none() && examples.is_plain_shape(at) == Some(true)
        };
        let is_named = match layer.meaning {
            Some(
                NameMeaning::Wall
                | NameMeaning::Platform
                | NameMeaning::Ground
                | NameMeaning::Obstacle,
            ) => true,
            None | Some(NameMeaning::Main) => false,
            _ => return None,
        };
        let mut kinds: BTreeMap<PartSelector, usize> = BTreeMap::new();
        for at in layer.entries.iter().copied().filter(is_bare) {
            *kinds
                .entry(if is_named {
                    examples.layer_selector(at)
                } else {
                    examples.own_selector(at)
                })
                .or_default() += 1;
        }
        let most = kinds.values().copied().max()?;
        kinds.retain(|_, count| is_named || *count == most);
        let what_is_solid = format!("The shapes in the layer \"{}\"", layer.name);
        let weights = examples.weights;
        let ground = GroundHypothesis::new(
            format!("objects:{}", layer.name),
            kinds.into_keys(),
            if is_named { weights.named_shapes } else { weights.unnamed_shapes },
            what_is_solid,
            "They are drawn to size, as collision is.",
        );
        Some(GroundHypothesis { is_unsupported: !is_named, ..ground })
    }
}
