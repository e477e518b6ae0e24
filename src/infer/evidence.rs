//! How well a reading fits the maps: whether objects stand in the open, and whether there are signs
//! of gravity.

use super::examples::LabelledExamples;
use super::usage::LARGEST_FIGURE;
use super::weights::total;
use super::words::{self, ABOVE_WORDS, SIDE_WORDS};
use super::{Viewpoint, Weights};
use crate::game::{CellRoles, MapPart, MapReading, Role, Roles};
use crate::level::{Cell, Grid, Region};
use crate::map::{Layer, LayerContent, Map, ObjectShape};

const FLOOR: Roles = Roles::SOLID.with(&[Role::OneWay, Role::Ladder]);

/// Statistics of some maps under one reading. Shares are summed over the maps.
#[derive(Clone, Debug, Default)]
pub(super) struct ReadingEvidence {
    maps: f64,
    solid_share: f64,
    /// How near each map comes to being empty or all solid, from 0 to 1.
    implausibility: f64,
    /// The solid share of the map's border. The next is that of its bottom fifth less that of its
    /// top fifth.
    edge_share: f64,
    bottom_excess: f64,
    /// The cells of ground that are one cell thick, and those that are one cell wide.
    ledges: f64,
    posts: f64,
    /// The open cells, and those of them that have a tile in some layer.
    open: f64,
    painted: f64,
    /// Objects, each weighted by how sure it is that it cannot be inside a wall. The next two are
    /// those that are in one, and those that are walled off from most others.
    objects: f64,
    in_walls: f64,
    cut_off: f64,
    /// The weight of the objects that gravity would act on. The next is the weight of those that
    /// have ground below, above and to one side.
    falling: f64,
    touching: [f64; 3],
    /// Plain counts, to tell the designer.
    counted: usize,
    counted_in_walls: usize,
    counted_falling: usize,
    counted_resting: usize,
}

impl ReadingEvidence {
    pub fn gather<'a>(maps: impl IntoIterator<Item = &'a Map>, reading: &MapReading) -> Self {
        let mut evidence = Self::default();
        for map in maps {
            let cells = reading.apply(map);
            evidence.add_shapes(map, &cells);
            evidence.add_objects(map, reading, &cells);
        }
        evidence
    }

    fn add_shapes(&mut self, map: &Map, cells: &Grid<CellRoles>) {
        let (size, floor) =
            (map.size, cells.map(|it| FLOOR.contains(it.terrain) && it.terrain != Role::Ladder));
        let share = |region: Region| {
            let region = region.intersection(size.region());
            region.cells().filter(|&cell| floor[cell]).count() as f64
                / region.size().area().max(1) as f64
        };
        let (whole, rows) =
            (share(size.region()), |y, height| Region::new(0, y, size.width, height));
        let band = (size.height / 5).max(1);
        let column = |x| Region::new(x, 0, 1, size.height);
        self.maps += 1.0;
        self.solid_share += whole;
        self.implausibility += match whole {
            ..0.005 => 0.8,
            ..0.03 => 0.3,
            0.93.. => 1.0,
            0.85.. => 0.2,
            _ => 0.0,
        };
        let edges = [rows(0, 1), rows(size.height - 1, 1), column(0), column(size.width - 1)];
        self.edge_share += edges.map(share).iter().sum::<f64>() / 4.0;
        self.bottom_excess += share(rows(size.height - band, band)) - share(rows(0, band));
        let is_painted = |cell: Cell| {
            let mut grids =
                map.layers.iter().filter(|it| !it.has_parallax).flat_map(Layer::tile_grids);
            grids.any(|grid| grid.get(cell).flatten().is_some())
        };
        // LDtk's rules draw a background in either viewpoint, so the tiles under open cells count
        // only in maps with no IntGrid.
        let has_tiles_only =
            map.layers.iter().all(|it| !matches!(it.content, LayerContent::Values { .. }));
        for (cell, is_floor) in floor.iter() {
            let [above, right, below, left] =
                cell.neighbours().map(|near| floor.get(near) == Some(false));
            self.ledges += f64::from(is_floor && above && below && !(left && right));
            self.posts += f64::from(is_floor && left && right && !(above && below));
            self.open += f64::from(!is_floor && has_tiles_only);
            self.painted += f64::from(!is_floor && has_tiles_only && is_painted(cell));
        }
    }

    fn add_objects(&mut self, map: &Map, reading: &MapReading, cells: &Grid<CellRoles>) {
        let is_solid = |cell| cells.get(cell).is_some_and(|it| Roles::SOLID.contains(it.terrain));
        let mut placed = Vec::new();
        for (at, object) in map.objects() {
            let role = reading.role_of(map, &map.layers[at], MapPart::Object(object));
            let (region, feet) = (object.bounds().cells(map), map.cell_at(object.feet(map)));
            let is_small = f64::from(region.width.max(region.height)) <= LARGEST_FIGURE;
            let has_body =
                is_small && !matches!(object.shape, ObjectShape::Polyline(_) | ObjectShape::Text);
            let (weight, gravity_weight) = match role {
                Role::Start => (3.0, 2.0),
                Role::Enemy => (1.0, 1.0),
                Role::Goal if has_body => (0.5, 1.0),
                Role::Item | Role::Bonus | Role::Food => (0.7, 0.0),
                Role::Open if has_body => (0.15, 0.3),
                _ => continue,
            };
            if !map.size.contains(feet) {
                continue;
            }
            let is_in_wall = is_solid(feet)
                && is_solid(map.cell_at(object.bounds().middle()))
                && (region.height > 1 || object.rect.height > 0.0 || is_solid(feet.above()));
            let (is_sure, would_fall) = (role != Role::Open, gravity_weight > 0.0 && !is_in_wall);
            self.objects += weight;
            self.in_walls += weight * f64::from(is_in_wall);
            self.counted += usize::from(is_sure);
            self.counted_in_walls += usize::from(is_sure && is_in_wall);
            if !is_solid(feet) {
                placed.push((feet, weight));
            }
            if would_fall {
                let touching = touching(region.intersection(map.size.region()), cells);
                self.falling += gravity_weight;
                self.touching
                    .iter_mut()
                    .zip(touching)
                    .for_each(|(sum, it)| *sum += gravity_weight * it);
                self.counted_falling += 1;
                self.counted_resting += usize::from(touching[0] > 0.0);
            }
        }
        let spaces = cells.map(|it| !Roles::SOLID.contains(it.terrain)).connected_groups();
        let (mut space_of, mut weights) = (Grid::filled(map.size, 0), vec![0.0; spaces.len()]);
        for (number, space) in spaces.iter().enumerate() {
            space.iter().for_each(|&cell| space_of[cell] = number);
        }
        placed.iter().for_each(|&(cell, weight)| weights[space_of[cell]] += weight);
        self.cut_off += weights.iter().sum::<f64>() - weights.iter().copied().fold(0.0, f64::max);
    }

    /// How likely the reading is from a viewpoint. It is added to the prior of its ground, and
    /// higher is likelier.
    pub fn score(&self, view: Viewpoint, weights: &Weights) -> f64 {
        let (maps, objects) = (self.maps.max(1.0), self.objects + 1.0);
        let painted = if self.open > 0.0 { self.painted / self.open } else { 0.75 };
        let ([below, above, beside], falling) = (self.touching, self.falling + 3.0);
        let of_view = match view {
            Viewpoint::Above => total(&[
                (weights.from_above, 1.0),
                (weights.walled_edges, self.edge_share / maps),
                (weights.painted_floor, painted - 0.75),
            ]),
            Viewpoint::Side => total(&[
                (weights.resting_objects, (below - above.max(beside)) / falling),
                (weights.hanging_objects, (self.falling - below) / falling),
                (weights.ground_at_bottom, self.bottom_excess / maps),
                (weights.ledges, (self.ledges - self.posts) / (self.ledges + self.posts + 20.0)),
            ]),
        };
        total(&[
            (weights.figures_in_walls, self.in_walls / objects),
            (weights.figures_cut_off, self.cut_off / objects),
            (weights.implausible_share, self.implausibility / maps),
        ]) + of_view
    }

    /// Whether a quarter of the figures are inside walls, or the maps are nearly empty or all solid.
    pub fn is_poor(&self) -> bool {
        4.0 * self.in_walls > self.objects + 1.0 || 4.0 * self.implausibility > self.maps
    }

    /// The evidence as sentences for the designer.
    pub fn reasons(&self, view: Viewpoint) -> Vec<String> {
        let Self { counted, counted_in_walls, counted_falling, counted_resting, .. } = *self;
        let share = 100.0 * self.solid_share / self.maps.max(1.0);
        let mut reasons = vec![match (counted, counted_in_walls) {
            (0, _) => format!("That makes {share:.0}% of the cells ground."),
            (_, 0) => format!(
                "That makes {share:.0}% of the cells ground, and leaves no figure inside a wall."
            ),
            _ => format!(
                "That makes {share:.0}% of the cells ground, with {counted_in_walls} of the {counted} figures inside a wall."
            ),
        }];
        let resting = format!("{counted_resting} of the {counted_falling} objects stand on ground");
        let has_floor = self.painted > 0.75 * self.open;
        let signs = match view {
            Viewpoint::Side => [
                (2 * counted_resting > counted_falling, &*resting),
                (self.bottom_excess > 0.15 * self.maps, "the ground is mostly at the bottom"),
                (self.ledges > 2.0 * self.posts + 5.0, "there are many thin ledges"),
            ],
            Viewpoint::Above => [
                (2 * counted_resting < counted_falling, "few objects stand on ground"),
                (has_floor, "there is a floor under the open cells"),
                (
                    self.bottom_excess < 0.15 * self.maps,
                    "there is as much ground at the top as at the bottom",
                ),
            ],
        };
        let signs: Vec<_> = signs.into_iter().filter(|it| it.0).map(|it| it.1).collect();
        if !signs.is_empty() {
            reasons.push(format!("It is seen from {}: {}.", view.place(), signs.join(", ")));
        }
        reasons
    }
}

/// Whether a region has ground below it and above it, and on what share of its two sides.
fn touching(region: Region, cells: &Grid<CellRoles>) -> [f64; 3] {
    let has_ground = |strip: Region| {
        f64::from(
            strip.cells().any(|it| cells.get(it).is_some_and(|it| FLOOR.contains(it.terrain))),
        )
    };
    // A point that is meant to be on the ground is often just inside it.
    let row = |y, height| has_ground(Region { y, height, ..region });
    let column =
        |x| has_ground(Region { x, width: 1, height: (region.height - 1).max(1), ..region });
    [
        row(region.bottom() - 1, 2),
        row(region.y - 1, 1),
        (column(region.x - 1) + column(region.right())) / 2.0,
    ]
}

/// What to add to the score of a side view, going by the maps' names, backdrops and proportions.
pub(super) fn side_prior(examples: &LabelledExamples<'_>) -> f64 {
    let (targets, maps) = (examples.inventory.role_targets(), examples.inventory.maps());
    let mentions =
        |list| targets.iter().filter(|it| words::mentions(&it.label, list)).count().min(2) as f64;
    let is_backdrop =
        |layer: &Layer| layer.has_parallax || matches!(layer.content, LayerContent::Image { .. });
    let share = |test: &dyn Fn(&Map) -> bool| {
        maps.iter().filter(|map| test(map)).count() as f64 / maps.len().max(1) as f64
    };
    let weights = examples.weights;
    total(&[
        (weights.word_of_view, mentions(SIDE_WORDS) - mentions(ABOVE_WORDS)),
        (weights.backdrop, share(&|map| map.layers.iter().any(is_backdrop))),
        (weights.wide_maps, share(&|map| 2 * map.size.width > 5 * map.size.height)),
    ])
}
