//! A level that is being laid out: where each cell comes from, and where each group of objects is.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use super::examples::Examples;
use super::groups::{GroupMember, ObjectGroup};
use super::materials::Material;
use super::shapes::CellSort;
use crate::art::{ChannelMark, ExampleCell, LayerChannel, MapCanvas, MarkId, StackId};
use crate::game::{CellRoles, Role, Roles};
use crate::level::{Cell, Grid, Region, Section, Size};

/// The cells between two patterns of pickups. Any nearer, and they would be one shapeless clump.
const BETWEEN_PATTERNS: i32 = 2;

/// The cells and the objects of a level.
#[derive(Clone)]
pub(super) struct Layout<'a> {
    pub examples: &'a Examples,
    pub canvas: MapCanvas,
    pub terrain: Grid<Role>,
    pub sorts: Grid<CellSort>,
    pub groups: Vec<PlacedGroup>,
    /// Where the player comes into the stage that is next.
    pub entrance: Option<Cell>,
    /// The kind of ground that is wanted in each cell. It is empty if none is anywhere.
    pub themes: Grid<Option<Section>>,
}

/// One of the examples' groups of objects, with its host in a cell of the level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PlacedGroup {
    pub group: usize,
    pub host: Cell,
}

/// An object or a tile that the player meets.
#[derive(Clone, Copy, Debug)]
pub(super) struct Figure {
    pub role: Role,
    pub cell: Cell,
    pub region: Region,
    /// Whether it is there to be picked up. See [`GroupMember::is_reward`].
    pub is_reward: bool,
}

impl Figure {
    pub fn at(cell: Cell, role: Role) -> Self {
        Self {
            role,
            cell,
            region: Region::at(cell),
            is_reward: matches!(role, Role::Bonus | Role::Item),
        }
    }
}

impl<'a> Layout<'a> {
    /// Some cells with no objects.
    pub fn of_canvas(examples: &'a Examples, canvas: MapCanvas) -> Self {
        let terrain = canvas.stacks.map(|id| canvas.stack(id).roles.terrain);
        let sorts =
            canvas.stacks.map(|id| examples.shapes.sort_of(examples.theme(), id, canvas.stack(id)));
        let themes = Grid::filled(Size::default(), None);
        Self { examples, canvas, terrain, sorts, groups: Vec::new(), entrance: None, themes }
    }

    pub fn set(&mut self, cell: Cell, source: Option<ExampleCell>, id: StackId) {
        (self.canvas.sources[cell], self.canvas.stacks[cell]) = (source, id);
        let stack = self.canvas.stack(id);
        self.terrain[cell] = stack.roles.terrain;
        self.sorts[cell] = self.examples.shapes.sort_of(self.examples.theme(), id, stack);
    }

    /// Gives a cell what another canvas has in one. That may be a stack that has no number here yet.
    pub fn set_from(&mut self, cell: Cell, other: &MapCanvas, own: Cell) {
        self.canvas.set(cell, other.at(own).clone());
        self.set(cell, other.sources[own], self.canvas.stacks[cell]);
    }

    /// Whether a stack would suit the theme of a cell, if the cell has one.
    #[inline]
    pub fn suits_theme(&self, cell: Cell, id: StackId) -> Option<bool> {
        let wanted = self.themes.get(cell)??;
        Some(self.examples.ground_kinds().of(id).is_none_or(|it| it == wanted))
    }

    /// An example just as it is.
    pub fn of_example(examples: &'a Examples, example: usize) -> Self {
        let sources =
            Grid::from_fn(examples.theme().size_of(example), |cell| ExampleCell { example, cell });
        let own = examples.groups.iter().enumerate().filter(|(_, it)| it.host.example == example);
        let groups = own.map(|(group, it)| PlacedGroup { group, host: it.host.cell }).collect();
        Self {
            groups,
            ..Self::of_canvas(examples, MapCanvas::copied_from(examples.theme(), &sources))
        }
    }

    /// Gives the cells the groups that they have in their examples, where those fit.
    pub fn add_groups_of_sources(&mut self) {
        for cell in self.size().cells().filter(|&it| !self.canvas.is_repeat(it)) {
            let hosted =
                self.canvas.sources[cell].map_or(&[][..], |it| &self.examples.notes(it).groups);
            for &group in hosted {
                let (placed, own) =
                    (PlacedGroup { group, host: cell }, &self.examples.groups[group]);
                let is_second = own.end == Some(Role::Start)
                    && self.groups.iter().any(|&it| self.group(it).end == own.end);
                let is_clear =
                    || own.end.is_some() || !self.groups.iter().any(|&it| self.collide(it, placed));
                let may_come =
                    self.examples.may_move(own) || own.end.is_some() && self.examples.may_use(own);
                if may_come && self.suits(placed) && !is_second && is_clear() {
                    let others =
                        self.groups.iter().copied().filter(|&it| !self.is_same_end(it, placed));
                    self.groups = others.chain([placed]).collect();
                }
            }
        }
    }

    pub fn size(&self) -> Size {
        self.terrain.size()
    }

    pub fn group(&self, placed: PlacedGroup) -> &'a ObjectGroup {
        &self.examples.groups[placed.group]
    }

    #[inline]
    pub fn material(&self, cell: Cell) -> Material {
        self.examples.materials.of(self.canvas.stacks[cell])
    }

    #[inline]
    pub fn has(&self, cell: Cell, roles: Roles) -> bool {
        self.terrain.get(cell).is_some_and(|it| roles.contains(it))
    }

    /// Whether a cell of the last row is the upper part of a tall tile, which would lie under the level.
    #[inline]
    pub fn has_lost_its_tile(&self, cell: Cell) -> bool {
        let is_upper_part = |(channel, &mark): (&LayerChannel, &MarkId)| matches!(channel.mark(mark), Some(ChannelMark::UnderTile(_, by)) if by.y != 0);
        cell.y == self.size().height - 1
            && self
                .examples
                .theme()
                .channels
                .iter()
                .zip(&self.canvas.at(cell).marks)
                .any(is_upper_part)
    }

    /// A cell or, if it is in the ground, the first above it that is not.
    pub fn lifted(&self, cell: Cell) -> Cell {
        (0..=cell.y)
            .map(|up| cell.offset(0, -up))
            .find(|&it| !self.has(it, Roles::SOLID))
            .unwrap_or(cell)
    }

    /// Whether a group has all that it needs around it.
    pub fn suits(&self, placed: PlacedGroup) -> bool {
        let (group, at) = (self.group(placed), |by: Cell| placed.host.offset(by.x, by.y));
        group.needs.iter().all(|&(by, roles)| self.has(at(by), roles))
            && group.art.iter().all(|&(by, material)| {
                self.size().contains(at(by)) && self.material(at(by)) == material
            })
    }

    /// Whether two groups are the start, or the same way out. A level has only one of those.
    pub fn is_same_end(&self, a: PlacedGroup, b: PlacedGroup) -> bool {
        let end = self.group(a).end;
        let may_differ = self.examples.has_rooms && end == Some(Role::Goal);
        end.is_some() && end == self.group(b).end && (!may_differ || a.group == b.group)
    }

    /// Whether two groups are in each other's way, and were not just so in an example.
    pub fn collide(&self, a: PlacedGroup, b: PlacedGroup) -> bool {
        let placing = |it: PlacedGroup| {
            let own = self.group(it).host;
            (own.example, it.host.offset(-own.cell.x, -own.cell.y))
        };
        let overlap = || {
            self.members(a).any(|own| {
                self.members(b).any(|other| {
                    let is_danger =
                        [own.role, other.role].iter().any(|it| Roles::DANGERS.contains(*it));
                    let is_start = [own.role, other.role].contains(&Role::Start);
                    let are_pickups = own.is_reward && other.is_reward;
                    let gap = if are_pickups {
                        BETWEEN_PATTERNS
                    } else {
                        i32::from(is_danger && is_start)
                    };
                    !own.region.grown(gap, gap).intersection(other.region).is_empty()
                })
            })
        };
        a == b || placing(a) != placing(b) && overlap()
    }

    /// Each object, with its cells counted in the level.
    pub fn members(&self, placed: PlacedGroup) -> impl Iterator<Item = GroupMember> + use<'a> {
        let Cell { x, y } = placed.host;
        self.group(placed).members.iter().map(move |it| GroupMember {
            offset: it.offset.offset(x, y),
            region: Region { x: it.region.x + x, y: it.region.y + y, ..it.region },
            ..*it
        })
    }

    pub fn all_members(&self) -> impl Iterator<Item = GroupMember> {
        self.groups.iter().flat_map(|&placed| self.members(placed))
    }

    /// The finished canvas. Its background is that of the `old` one, or else the main example's.
    pub fn into_canvas(self, old: Option<&MapCanvas>) -> MapCanvas {
        let mut members = Vec::from_iter(self.all_members());
        members.sort_unstable_by_key(|it| (it.entry, it.offset));
        let mut objects = BTreeMap::<_, Vec<_>>::new();
        members.iter().for_each(|it| objects.entry(it.offset).or_default().push(it.entry));
        let (theme, size, mut canvas) = (self.examples.theme(), self.size(), self.canvas);
        let background = &self.examples.materials.background;
        let of_main = LazyCell::new(|| MapCanvas::of_main_example(theme, size));
        for cell in size.cells().filter(|_| !background.is_empty()) {
            let behind = old.unwrap_or_else(|| &of_main).at(cell);
            let mut stack = canvas.at(cell).clone();
            background.iter().for_each(|&channel| stack.marks[channel] = behind.marks[channel]);
            canvas.set(cell, stack);
        }
        canvas.objects = Some(objects);
        canvas
    }
}

/// Whether a cell's terrain or its figure is one of some roles.
pub(super) fn has_any(cell: CellRoles, roles: Roles) -> bool {
    roles.contains(cell.terrain) || cell.figure.is_some_and(|it| roles.contains(it))
}
