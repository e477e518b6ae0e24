//! Reads the rules of LDtk's auto-layers.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use serde_json::Value;

use super::lenient_json::LenientJson;
use super::tilesets::tile_counts;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::png;
use crate::map::{
    AutoRule, AutoRules, CheckerOffset, RuleNoise, RuleSpacing, RuleStamp, ValueSet, ValueTest,
};

/// The entry of a pattern that stands for any value.
const ANYTHING: i64 = 1_000_001;
/// The largest pattern that is read. LDtk's own have at most 9 cells a side, so this only guards
/// against damage.
const MAX_PATTERN_SIDE: i64 = 31;

/// Reads the rules of one project. Levels in which the same rules apply share them.
pub(super) struct RuleReader<'a> {
    defs: &'a Value,
    folder: &'a Path,
    files: &'a dyn FileReader,
    /// By the uids of the layer, of the tileset, and of the groups that apply.
    known: BTreeMap<Vec<i64>, Arc<[AutoRule]>>,
}

impl<'a> RuleReader<'a> {
    /// For the project in `folder` that has these definitions.
    pub fn new(defs: &'a Value, folder: &'a Path, files: &'a dyn FileReader) -> Self {
        Self { defs, folder, files, known: BTreeMap::new() }
    }

    /// The rules of one of a level's layer instances, if it has any. `layer_position` and
    /// `tileset_position` find a definition's uid among the layers and the tilesets of the map.
    pub fn read(
        &mut self,
        level: &Value,
        instance: &Value,
        layer_position: impl Fn(i64) -> Option<usize>,
        tileset_position: impl FnOnce(i64) -> Option<u16>,
    ) -> Option<AutoRules> {
        let layer = self.def("layers", &instance["layerDefUid"])?;
        let source = match instance.text("__type") {
            "IntGrid" => layer,
            "AutoLayer" => self.def("layers", &layer["autoSourceLayerDefUid"])?,
            _ => return None,
        };
        let usual = ["tilesetDefUid", "autoTilesetDefUid"].map(|key| &layer[key]);
        let usual = usual.into_iter().find_map(|uid| self.def("tilesets", uid))?;
        let tileset = self.def("tilesets", &instance["overrideTilesetUid"]).unwrap_or(usual);

        let applies = |group: &&Value| applies(group, layer, level, instance);
        let groups: Vec<_> = layer.list("autoRuleGroups").iter().filter(applies).collect();
        let key = [layer, tileset].iter().chain(&groups).map(|it| it.int("uid")).collect();
        let rules = self.known.entry(key).or_insert_with(|| {
            let is_opaque = opaque_tiles(tileset, self.folder, self.files);
            let context = RuleDefinitions { layer, source, tileset, is_opaque };
            let rules = groups.iter().flat_map(|group| group.list("rules"));
            rules.filter_map(|rule| context.rule(rule)).collect()
        });
        Some(AutoRules {
            rules: Arc::clone(rules),
            seed: instance.int("seed"),
            source: layer_position(source.int("uid"))?,
            blocked_by: layer["autoTilesKilledByOtherLayerUid"].as_i64().and_then(&layer_position),
            tileset: tileset_position(tileset.int("uid"))?,
        })
    }

    fn def(&self, kind: &str, uid: &Value) -> Option<&'a Value> {
        self.defs.list(kind).iter().find(|def| !uid.is_null() && def["uid"] == *uid)
    }
}

/// Whether a group of rules applies in a level.
fn applies(group: &Value, layer: &Value, level: &Value, instance: &Value) -> bool {
    let (is_active, required) = (group["active"] != false, group.list("requiredBiomeValues"));
    let is_biome = |field: &&Value| field["defUid"].as_i64() == layer["biomeFieldUid"].as_i64();
    let biome = level.list("fieldInstances").iter().find(is_biome).map(|field| &field["__value"]);
    match biome.filter(|_| is_active && !required.is_empty()) {
        Some(biome) => {
            let values = biome.as_array().map_or(std::slice::from_ref(biome), Vec::as_slice);
            let found = required.iter().filter(|value| values.contains(value)).count();
            if group.int("biomeRequirementMode") == 1 { found == required.len() } else { found > 0 }
        }
        None => {
            is_active && group["isOptional"] != true
                || instance.list("optionalRules").contains(&group["uid"])
        }
    }
}

/// The definitions that a rule is read against.
struct RuleDefinitions<'a> {
    layer: &'a Value,
    source: &'a Value,
    tileset: &'a Value,
    /// By tile id.
    is_opaque: Vec<bool>,
}

impl RuleDefinitions<'_> {
    /// `None` for a rule that can draw nothing.
    fn rule(&self, rule: &Value) -> Option<AutoRule> {
        let real_or = |key: &str, default: f64| rule[key].as_f64().unwrap_or(default);
        let int = |key: &str| rule.int(key) as i32;
        let (side, chance, opacity) =
            (rule.int("size"), rule.real("chance"), real_or("alpha", 1.0));
        let shifts = [
            ["tileXOffset", "tileRandomXMin", "tileRandomXMax"].map(int),
            ["tileYOffset", "tileRandomYMin", "tileRandomYMax"].map(int),
        ];
        let can_hide = opacity >= 1.0 && shifts == [[0; 3]; 2];
        let is_stamp = rule["tileMode"] == "Stamp";
        let stamp = |ids: &Vec<u32>| self.stamp(ids, rule, is_stamp, can_hide);
        let stamps: Vec<_> = tile_lists(rule, is_stamp).iter().map(stamp).collect();
        let is_usable = rule["active"] != false && (1..=MAX_PATTERN_SIDE).contains(&side);
        (is_usable && chance > 0.0 && !stamps.is_empty()).then(|| AutoRule {
            uid: rule.int("uid"),
            radius: (side / 2) as u8,
            pattern: self.pattern(rule.list("pattern"), side),
            outside: rule["outOfBoundsValue"].is_number().then(|| int("outOfBoundsValue")),
            mirrors: ["flipX", "flipY"].map(|key| rule[key] == true),
            spacing: RuleSpacing {
                every: ["xModulo", "yModulo"].map(|key| int(key).max(1)),
                from: ["xOffset", "yOffset"].map(int),
                checker: match rule.text("checker") {
                    "Horizontal" => CheckerOffset::Horizontal,
                    "Vertical" => CheckerOffset::Vertical,
                    _ => CheckerOffset::None,
                },
            },
            chance,
            noise: (rule["perlinActive"] == true).then(|| RuleNoise {
                seed: rule.int("perlinSeed"),
                scale: real_or("perlinScale", 0.2),
                octaves: real_or("perlinOctaves", 2.0) as u8,
            }),
            stamps,
            shift: shifts.map(|[by, least, most]| [least, most].map(|it| it.saturating_add(by))),
            opacity: opacity.clamp(0.0, 1.0) as f32,
            is_final: rule["breakOnMatch"] == true,
        })
    }

    fn pattern(&self, entries: &[Value], side: i64) -> Vec<ValueTest> {
        let test = |(entry, index): (&Value, i64)| {
            let entry = i64::from(entry.as_f64()? as i32);
            let values = match entry.abs() {
                0 => return None,
                ANYTHING => ValueSet::Any,
                value @ ..1000 => ValueSet::Of(vec![value as i32]),
                group => ValueSet::Of(self.values_of_group(group / 1000 - 1)),
            };
            let at = [index % side, index / side].map(|along| (along - side / 2) as i8);
            Some(ValueTest { at, values, is_wanted: entry > 0 })
        };
        let mut tests: Vec<_> = entries.iter().zip(0..side * side).filter_map(test).collect();
        // A test that wants a value fails in most cells, so those go first.
        tests.sort_by_key(|test| !test.is_wanted);
        tests
    }

    fn values_of_group(&self, uid: i64) -> Vec<i32> {
        let values = self.source.list("intGridValues").iter();
        values.filter(|it| it.int("groupUid") == uid).map(|it| it.int("value") as i32).collect()
    }

    fn stamp(&self, ids: &[u32], rule: &Value, is_stamp: bool, can_hide: bool) -> RuleStamp {
        let columns = tile_counts(self.tileset)[0];
        let place = |id: u32| [i64::from(id) % columns, i64::from(id) / columns];
        let offset = |id: u32, axis: usize| {
            let places = || ids.iter().map(|&id| place(id)[axis]);
            let (first, last) = (places().min().unwrap_or(0), places().max().unwrap_or(0));
            let pivot = rule.real(["pivotX", "pivotY"][axis]) * (last - first) as f64;
            let cells = (place(id)[axis] - first) as f64 - pivot
                + self.layer.real(["tilePivotX", "tilePivotY"][axis]);
            if is_stamp { (cells * self.layer.real("gridSize")) as i32 } else { 0 }
        };
        let is_opaque = |&id: &u32| self.is_opaque.get(id as usize) == Some(&true);
        RuleStamp {
            tiles: ids.iter().map(|&id| (id, [offset(id, 0), offset(id, 1)])).collect(),
            hides_cell: can_hide && ids.iter().any(is_opaque),
        }
    }
}

/// The tiles of each stamp. Before LDtk 1.5, a rule had one list: a stamp, or tiles to choose from.
fn tile_lists(rule: &Value, is_stamp: bool) -> Vec<Vec<u32>> {
    let ids = |list: &Value| -> Vec<u32> {
        let ids = list.as_array().into_iter().flatten();
        ids.filter_map(|id| id.as_u64()?.try_into().ok()).collect()
    };
    let old = ids(&rule["tileIds"]);
    match rule["tileIds"] {
        Value::Null => rule.list("tileRectsIds").iter().map(ids).collect(),
        _ if is_stamp && !old.is_empty() => vec![old],
        _ => old.into_iter().map(|id| vec![id]).collect(),
    }
}

/// Whether each tile has no clear pixel: as the project has noted it, or else from the image.
fn opaque_tiles(tileset: &Value, folder: &Path, files: &dyn FileReader) -> Vec<bool> {
    if let Some(noted) = tileset["cachedPixelData"]["opaqueTiles"].as_str() {
        return noted.bytes().map(|digit| digit == b'1').collect();
    }
    let bytes = files.read(&files.resolve(folder, tileset.text("relPath"))).ok();
    let Some(image) = bytes.and_then(|bytes| png::decode(&bytes).ok()) else { return Vec::new() };
    let (side, [columns, rows]) = (tileset.int("tileGridSize"), tile_counts(tileset));
    let pixels = |index: i64| {
        let first = tileset.int("padding") + index * (side + tileset.int("spacing"));
        (first..first + side).map(|at| u32::try_from(at).unwrap_or(u32::MAX))
    };
    let is_opaque = |id: i64| {
        pixels(id / columns).all(|y| pixels(id % columns).all(|x| image.pixel(x, y).0[3] == 255))
    };
    (0..columns.saturating_mul(rows).min(1 << 20)).map(is_opaque).collect()
}

#[cfg(test)]
mod tests;
