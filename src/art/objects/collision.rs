//! Objects that are terrain: collision rectangles, lines to stand on, crates and spikes.

use std::collections::{BTreeMap, BTreeSet};

use super::{CatalogueEntry, ObjectPlacer, PreviousMap, areas};
use crate::art::theme::{ChannelContent, ChannelMark, LayerChannel, MarkId};
use crate::game::{MapPart, Role, Roles, terrain_cells};
use crate::level::{Cell, Grid, Region};
use crate::map::{Map, Object, ObjectShape, Point};

/// What a new object that covers some cells is made like.
#[derive(Clone, Copy)]
enum CoverModel<'a> {
    /// An object of the map that has been cut into.
    Cut(&'a Object),
    Entry(&'a CatalogueEntry),
}

impl<'a> CoverModel<'a> {
    fn object(self) -> &'a Object {
        match self {
            Self::Cut(object) => object,
            Self::Entry(entry) => &entry.object,
        }
    }
}

impl ObjectPlacer<'_> {
    pub(super) fn place_collision(&mut self, before: &PreviousMap<'_>) {
        for (index, channel) in self.theme.channels.iter().enumerate() {
            if channel.holds != ChannelContent::Objects {
                continue;
            }
            let marks = self.canvas.stacks.map(|id| self.canvas.stack(id).marks[index]);
            let has_changed =
                |cell| before.canvas.is_none_or(|old| old.at(cell).marks[index] != marks[cell]);
            let mut uncovered = Grid::from_fn(marks.size(), |cell| {
                marks[cell] != MarkId::EMPTY && has_changed(cell)
            });

            // What is left of an object that has been cut into is covered again by others like it.
            let reading = &self.theme.reading;
            let cells_of = |map: &Map, object: &Object| {
                let role =
                    reading.role_of(map, &map.layers[channel.layer], MapPart::Object(object));
                terrain_cells(object, role, map)
            };
            let cut = self.remove(|map, layer, object| {
                layer == channel.layer && cells_of(map, object).into_iter().any(has_changed)
            });
            let mut models = BTreeMap::new();
            for (_, object) in &cut {
                for cell in
                    cells_of(self.map, object).into_iter().filter(|&it| marks[it] != MarkId::EMPTY)
                {
                    uncovered[cell] = true;
                    models.extend((!has_changed(cell)).then_some((cell, object)));
                }
            }
            self.copy_whole_objects(channel, &marks, &mut uncovered);
            self.cover_the_rest(channel, &marks, &uncovered, &models);
        }
    }

    /// Copies each object whose cells have all been copied, so that it keeps its very shape.
    fn copy_whole_objects(
        &mut self,
        channel: &LayerChannel,
        marks: &Grid<MarkId>,
        uncovered: &mut Grid<bool>,
    ) {
        let mut tried = BTreeSet::new();
        for cell in marks.size().cells() {
            let Some(source) = self.canvas.sources[cell].filter(|_| uncovered[cell]) else {
                continue;
            };
            let Some(entry) = self.catalogue().covering(channel.layer, source) else { continue };
            let moved = |own: Cell| own.offset(cell.x - source.cell.x, cell.y - source.cell.y);
            if !tried.insert((entry.example, entry.object.id, moved(entry.anchor))) {
                continue;
            }
            let example = &self.theme.examples[entry.example];
            let covered = terrain_cells(&entry.object, entry.role, &example.map);
            let is_area = matches!(channel.mark(marks[cell]), Some(ChannelMark::Area(_)));
            let is_as_in_example = |own: Cell| match self.cells.get(moved(own)) {
                Some(roles) => {
                    roles.terrain == example.cells[own].terrain
                        && (!is_area || marks[moved(own)] != MarkId::EMPTY)
                }
                None => !is_area,
            };
            // An area on the grid is better drawn again, in one piece with those that it now meets.
            if covered.iter().all(|&own| is_as_in_example(own))
                && !(is_area && self.is_on_grid(&entry.object))
            {
                self.copy(entry, moved(entry.anchor));
                covered.into_iter().for_each(|own| uncovered.set(moved(own), false));
            }
        }
    }

    /// Whether drawing it again around its cells would give much the same object.
    fn is_on_grid(&self, object: &Object) -> bool {
        let redrawn = areas::stretched(object, object.bounds().cells(self.map), self.map);
        let slack = f64::from(self.map.cell_size.width) / 8.0;
        let is_near = |(a, b): (&Point, &Point)| (a.x - b.x).abs().max((a.y - b.y).abs()) <= slack;
        let (old, new) = (object.outline(), redrawn.outline());
        old.len() == new.len() && old.iter().zip(&new).all(is_near)
    }

    fn cover_the_rest(
        &mut self,
        channel: &LayerChannel,
        marks: &Grid<MarkId>,
        uncovered: &Grid<bool>,
        models: &BTreeMap<Cell, &Object>,
    ) {
        let (catalogue, canvas) = (self.catalogue(), self.canvas);
        let entry_at = |cell: Cell| catalogue.covering(channel.layer, canvas.sources[cell]?);
        let model_at = |cell: Cell| {
            let cut = models.get(&cell).map(|object| CoverModel::Cut(object));
            cut.or(entry_at(cell).map(CoverModel::Entry))
        };
        let is_area = |mark| matches!(channel.mark(mark), Some(ChannelMark::Area(_)) | None);
        // What remains of a broken crate or slope is covered by a plain rectangle of the same role.
        let plain = |role: Role| {
            let is_plain = |CatalogueEntry { object, .. }: &&CatalogueEntry| {
                object.tile.is_none()
                    && object.shape == ObjectShape::Rectangle
                    && object.is_resizable == [true; 2]
            };
            catalogue
                .entries
                .iter()
                .filter(|it| it.layer == channel.layer && it.role == role)
                .find(is_plain)
        };

        let mut groups = BTreeMap::<_, (CoverModel<'_>, BTreeSet<Cell>)>::new();
        for cell in uncovered.cells_where(|is_uncovered| is_uncovered) {
            let role = self.cells[cell].terrain;
            let model = model_at(cell).filter(|_| is_area(marks[cell]));
            if let Some(model) = model.or_else(|| plain(role).map(CoverModel::Entry)) {
                let key = (
                    Some(marks[cell]).filter(|&mark| is_area(mark)),
                    role,
                    areas::growth(model.object()),
                );
                groups.entry(key).or_insert((model, BTreeSet::new())).1.insert(cell);
            }
        }
        for ((mark, role, growth), (usual, cells)) in groups {
            for region in areas::rectangles(cells, growth) {
                let model = model_at(region.origin()).filter(|_| mark.is_some()).unwrap_or(usual);
                let cost = |cell| self.cost_of_covering(cell, role);
                for part in areas::within_limits(model.object(), region, self.map, &cost) {
                    self.cover(channel.layer, model, part);
                }
            }
        }
    }

    /// How much harm it does to give a cell a terrain, where an object cannot be small enough.
    fn cost_of_covering(&self, cell: Cell, role: Role) -> u32 {
        match self.cells.get(cell) {
            Some(own) if own.terrain == role => 0,
            Some(own) if Roles::SOLID.contains(own.terrain) => 1,
            Some(own) if own.figure.is_none() => 2,
            _ => 100,
        }
    }

    fn cover(&mut self, layer: usize, model: CoverModel<'_>, region: Region) {
        let object = areas::stretched(model.object(), region, self.map);
        match model {
            CoverModel::Entry(entry) => {
                let own = entry.object.bounds().cells(self.map);
                let anchor = entry.anchor.offset(region.x - own.x, region.y - own.y);
                let id = self.copy_as(entry, object, anchor);
                self.unlinked.entry(id).and_modify(|copy| copy.must_stay = true);
            }
            // The first part is still that object, unless the designer's own is to be put back.
            CoverModel::Cut(&Object { id, .. })
                if self.map.object(id).is_none() && !self.map.kept.objects.contains(&id) =>
            {
                if let Some(objects) = self.map.layers[layer].objects_mut() {
                    objects.push(object);
                }
            }
            CoverModel::Cut(whole) => {
                let part = self.add(layer, object);
                self.cut_from.insert(part, whole.id);
            }
        }
    }
}
