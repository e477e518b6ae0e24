//! The tile layers of a scene, and the tilesets that they use.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use tscn::Value;

use super::cells::{self, CellRecord, LAYER_KEY};
use super::node_paths::ROOT;
use super::project::GodotProject;
use super::shapes::PlayerMask;
use super::tile_sets::{TileSetReader, TileSource};
use super::tree::{Node, NodeId, NodeTree};
use crate::formats::codecs::common::limits::{LAYER_CELLS, LAYERS};
use crate::formats::paths::UniqueNames;
use crate::formats::{Error, Fault};
use crate::level::{Cell, Size};
use crate::map::{Properties, Rect, TileRef, Tileset};

/// A `TileMapLayer`, or one layer of a `TileMap`.
pub(super) struct TileLayer {
    pub node: NodeId,
    /// The property that holds its cells.
    pub key: String,
    pub name: String,
    pub records: Vec<CellRecord>,
    pub is_enabled: bool,
    /// Whether it moves with the camera.
    pub is_backdrop: bool,
    /// What it adds to its node's `z_index`.
    pub z_index: f64,
    /// The position of its tile set in [`SceneTiles::sets`], once that has been read.
    pub set: Option<usize>,
}

/// All the tiles that a scene's layers can have.
#[derive(Default)]
pub(super) struct SceneTiles {
    pub tilesets: Vec<Arc<Tileset>>,
    pub sets: Vec<TileSet>,
}

pub(super) struct TileSet {
    pub tile_size: Size,
    /// The position among the tilesets of each source, by its id.
    pub sources: BTreeMap<u16, u16>,
}

/// Every tile layer of a tree, with those inside objects.
pub(super) fn all_in(tree: &NodeTree) -> Result<Vec<TileLayer>, Error> {
    let (mut layers, mut cells) = (Vec::new(), 0);
    for id in tree.subtree(NodeId::ROOT) {
        let node = &tree[id];
        for number in layer_numbers(node) {
            let prefix = number.map(|it| format!("layer_{it}/")).unwrap_or_default();
            let key = number.map_or(LAYER_KEY.to_owned(), |_| format!("{prefix}tile_data"));
            let records = records_in(node, &key)?;
            cells += records.len() + 1;
            LAYER_CELLS.allow(cells).map_err(|it| it.in_file(&tree.file.path))?;
            let own_name = node.get(&format!("{prefix}name")).and_then(Value::as_str);
            let path = Some(tree.path(id)).filter(|it| it != ROOT).unwrap_or("Tiles".to_owned());
            layers.push(TileLayer {
                node: id,
                key,
                name: match (number, own_name.filter(|it| !it.is_empty())) {
                    (None, _) | (Some(0), None) => path,
                    (_, Some(name)) => format!("{path}/{name}"),
                    (Some(number), None) => format!("{path}/Layer {number}"),
                },
                records,
                is_enabled: node.flag(&format!("{prefix}enabled"), true),
                is_backdrop: tree.ancestors(id).any(|it| moves_with_camera(&tree[it])),
                z_index: number
                    .and_then(|_| node.number(&format!("{prefix}z_index")))
                    .unwrap_or(0.0),
                set: None,
            });
        }
    }
    Ok(layers)
}

/// The numbers of a `TileMap`'s layers, or one `None` for a `TileMapLayer`.
fn layer_numbers(node: &Node) -> BTreeSet<Option<u16>> {
    let keys = node.parts.iter().flat_map(|it| &it.section.section().props).map(|it| &it.key);
    let number = |key: &String| key.strip_prefix("layer_")?.split_once('/')?.0.parse().ok();
    match &*node.class {
        "TileMapLayer" => BTreeSet::from([None]),
        "TileMap" => keys.filter_map(number).chain([0]).map(Some).collect(),
        _ => BTreeSet::new(),
    }
}

fn records_in(node: &Node, key: &str) -> Result<Vec<CellRecord>, Error> {
    let Some((section, value)) = node.setter_of(key).zip(node.get(key)) else {
        return Ok(Vec::new());
    };
    let is_old = key != LAYER_KEY && node.number("format").is_some_and(|it| it < 2.0);
    let records = match is_old {
        true => Err(Fault::new("its cells are as Godot 3 saved them; save the scene in Godot 4")),
        false => cells::decode(key, value),
    };
    records.map_err(|fault| section.error(format!("the node \"{}\": {fault}", node.name)))
}

fn moves_with_camera(node: &Node) -> bool {
    match &*node.class {
        "Parallax2D" | "ParallaxBackground" | "ParallaxLayer" => true,
        "CanvasLayer" => !node.flag("follow_viewport_enabled", false),
        _ => false,
    }
}

impl TileLayer {
    fn has_collision(&self, tree: &NodeTree) -> bool {
        self.is_enabled && !self.is_backdrop && tree[self.node].flag("collision_enabled", true)
    }
}

impl TileSet {
    /// A cell, in its layer's own coordinates.
    pub fn cell_bounds(&self, Cell { x, y }: Cell) -> Rect {
        let (width, height) = (f64::from(self.tile_size.width), f64::from(self.tile_size.height));
        Rect { left: f64::from(x) * width, top: f64::from(y) * height, width, height }
    }

    pub fn tile(&self, record: CellRecord) -> Option<TileRef> {
        let CellRecord { source, id, flips, .. } = record;
        Some(TileRef { tileset: *self.sources.get(&source)?, id, flips })
    }
}

impl SceneTiles {
    /// Reads the tile sets of some layers, and tells each layer which is its own. One set is read
    /// twice if it is used both with collision and without.
    pub fn read(
        project: &GodotProject<'_>,
        tree: &NodeTree,
        layers: &mut [TileLayer],
        mask: PlayerMask,
    ) -> Result<Self, Error> {
        // The first tileset of a name gets it without a number, which must be the same in each level.
        let mut order = Vec::from_iter(0..layers.len());
        order.sort_unstable_by_key(|&it| (!layers[it].has_collision(tree), &layers[it].name, it));
        let (mut groups, mut known) = (Vec::new(), BTreeMap::new());
        for at in order {
            let layer = &layers[at];
            let Some(declaration) = tree[layer.node].declaration_in("tile_set") else { continue };
            let set = match layer.records.is_empty() {
                true => project.optional_resource(&declaration),
                false => Some(project.resource(&declaration)?),
            };
            let Some(set) = set else { continue };
            let key = (set.file.path.clone(), set.index, layer.has_collision(tree));
            let group = *known.entry(key).or_insert(groups.len());
            groups.extend((group == groups.len()).then(|| (set, Vec::new())));
            groups[group].1.push(at);
        }
        LAYERS.allow(groups.len()).map_err(|it| it.in_file(&tree.file.path))?;
        let readers = groups.iter().map(|(set, _)| TileSetReader::new(project, set));
        let readers: Vec<_> = readers.collect::<Result<_, _>>()?;
        // A mask that no tile set meets is one that a script sets.
        let mask = if readers.iter().any(|it| it.meets(mask)) { mask } else { PlayerMask::ALL };
        let (mut tiles, mut names) = (Self::default(), UniqueNames::default());
        for (reader, (section, users)) in readers.iter().zip(&groups) {
            let mut sources =
                reader.sources(layers[users[0]].has_collision(tree).then_some(mask))?;
            for record in users.iter().flat_map(|&it| &layers[it].records) {
                // Godot keeps a cell whose source has been deleted, and shows nothing there.
                let source = sources.entry(record.source).or_insert_with(|| {
                    let mut source = reader.empty_source();
                    source.tileset.name = format!("source {}", record.source);
                    source
                });
                source.failures.remove(&record.id).map_or(Ok(()), Err)?;
            }
            users.iter().for_each(|&it| layers[it].set = Some(tiles.sets.len()));
            tiles.add(reader.tile_size, sources, &mut names).map_err(|it| section.error(it))?;
        }
        Ok(tiles)
    }

    fn add(
        &mut self,
        tile_size: Size,
        sources: BTreeMap<u16, TileSource>,
        names: &mut UniqueNames,
    ) -> Result<(), Fault> {
        let (uid, mut positions) = (Some(self.sets.len() as i64), BTreeMap::new());
        for (id, TileSource { tileset, .. }) in sources {
            let position = u16::try_from(self.tilesets.len());
            positions.insert(id, position.map_err(|_| Fault::new("it has too many sources"))?);
            let name = names.claim(&tileset.name, '#');
            self.tilesets.push(Arc::new(Tileset { name, uid, ..tileset }));
        }
        self.sets.push(TileSet { tile_size, sources: positions });
        Ok(())
    }

    pub fn set_of(&self, layer: &TileLayer) -> Option<&TileSet> {
        self.sets.get(layer.set?)
    }

    /// The cells of a layer whose tiles have a property, such as [`Properties::SOLID`].
    pub fn cells_with<'a>(
        &'a self,
        layer: &'a TileLayer,
        name: &'a str,
    ) -> impl Iterator<Item = Cell> {
        let properties = |record: CellRecord| -> Option<&Properties> {
            let tile = self.set_of(layer)?.tile(record)?;
            Some(&self.tilesets[usize::from(tile.tileset)].tiles.get(&tile.id)?.properties)
        };
        let has =
            move |record: &&CellRecord| properties(**record).is_some_and(|it| it.is_true(name));
        layer.records.iter().filter(has).map(|it| it.cell)
    }
}
