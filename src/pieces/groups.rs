//! Objects that come and go together, and what they need of the cells around them.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::materials::{Material, Materials};
use crate::art::{CatalogueEntry, ExampleCell, MapTheme, ObjectPresence};
use crate::game::{CellRoles, Role, Roles, terrain_cells};
use crate::level::{Cell, Grid, Region, Size};
use crate::map::ObjectId;

/// Things of one kind to collect make a pattern if each is this near to the next.
const PATTERN_STEP: i32 = 3;
/// The most objects in such a pattern. A longer trail is several.
const LARGEST_PATTERN: usize = 14;
/// How far to each side an enemy keeps its ledge, and the markers that it turns at.
const PATROL_REACH: i32 = 3;
const MARKER_REACH: i32 = 8;
/// How far a thing in the air may be from the ground that it belongs to.
const HOST_REACH: i32 = 6;
/// How far to each side of a goal its signs go with it.
const GOAL_SURROUNDINGS: i32 = 2;
/// A tile shows a goal, or another object, only if its example has no more than this many.
const MOST_GOAL_TILES: usize = 3;
const MOST_OBJECT_TILES: usize = 10;
/// An object with no picture belongs to the tiles behind it, unless it covers more cells than this.
const LARGEST_DOORWAY: usize = 16;

/// A kind with no role may be a reward if the examples have so many, of at most so many cells a side.
const LEAST_REWARDS: usize = 3;
const LARGEST_REWARD: i32 = 2;

/// Some objects of one example: an enemy with its limits, a row of coins, a lift with its track.
#[derive(Clone, Debug)]
pub(super) struct ObjectGroup {
    /// The cell that it comes and goes with, which from the side is the ground under it. All its
    /// other cells are counted from this one.
    pub host: ExampleCell,
    pub members: Vec<GroupMember>,
    /// The terrain that it needs around it.
    pub needs: Vec<(Cell, Roles)>,
    /// The tiles that show it, such as the doorway of a goal.
    pub art: Vec<(Cell, Material)>,
    /// The cells that those two name lie within this.
    pub bounds: Region,
    /// Whether it lies inside the ground. It is then no part of play, and is not moved about.
    pub is_buried: bool,
    /// Whether it is the start or the goal.
    pub end: Option<Role>,
}

/// One object of a group.
#[derive(Clone, Copy, Debug)]
pub(super) struct GroupMember {
    /// Its position in the theme's catalogue.
    pub entry: usize,
    pub offset: Cell,
    /// The cells that it covers.
    pub region: Region,
    pub role: Role,
    /// The number of its kind.
    pub kind: usize,
    /// Whether it is there to be picked up: by its role, or as one of many small things in the air.
    pub is_reward: bool,
}

/// The groups of all the examples, and how many kinds of object they have.
pub(super) fn find_groups(
    theme: &MapTheme,
    materials: &Materials,
    player: Size,
) -> (Vec<ObjectGroup>, usize) {
    let (mut kinds, mut groups) = (BTreeMap::new(), Vec::new());
    for (number, example) in theme.examples.iter().enumerate() {
        let entries = theme.objects.entries.iter().enumerate();
        let entries = entries.filter(|(_, it)| it.example == number && is_loose(theme, it));
        let members = Vec::from_iter(entries.map(|(index, entry)| {
            let (count, kind) = (kinds.len(), entry.object.kind(theme.main_example()));
            let layer = kind.is_empty().then_some(entry.layer);
            GroupMember {
                entry: index,
                offset: *example.figure_cells.get(&entry.object.id).unwrap_or(&entry.anchor),
                region: entry.object.bounds().cells(&example.map),
                role: entry.role,
                is_reward: matches!(entry.role, Role::Bonus | Role::Item),
                kind: *kinds.entry((kind, layer, entry.role)).or_insert(count),
            }
        }));
        let is_single = |kind: &usize| members.iter().filter(|it| it.kind == *kind).count() == 1;
        let single = members.iter().map(|it| it.kind).filter(is_single).collect();
        let movers = theme.reading.movers(&example.map).into_iter();
        let tracks =
            movers.map(|(object, mover)| (object.id, mover.swept().cells(&example.map))).collect();
        let is_indoors = |it: &GroupMember| {
            let stack = example.stacks.get(it.offset).map(|id| &theme.stacks[id]);
            stack.is_some_and(|it| it.roles == CellRoles::OPEN && materials.has_art(it))
        };
        let outdoors = members.iter().filter(|it| !is_indoors(it)).map(|it| it.kind).collect();
        let finder =
            GroupFinder { theme, materials, example: number, player, single, outdoors, tracks };
        groups.extend(finder.joined(&members).into_iter().map(|members| finder.group(members)));
    }
    mark_rewards(theme, &mut groups, kinds.len());
    (groups, kinds.len())
}

/// In a game that has no known rewards, takes each kind for one that is small, common, and often in
/// the air a little over the ground.
fn mark_rewards(theme: &MapTheme, groups: &mut [ObjectGroup], kind_count: usize) {
    if theme.is_top_down || groups.iter().flat_map(|it| &it.members).any(|it| it.is_reward) {
        return;
    }
    // For each kind: how many there are, how many are small and near the ground, and how many hover.
    let mut counts = vec![[0; 3]; kind_count];
    for (group, member) in
        groups.iter().flat_map(|group| group.members.iter().map(move |it| (group, it)))
    {
        let entry = &theme.objects.entries[member.entry];
        let is_like = member.role == Role::Open
            && !group.is_buried
            && is_drawn(entry)
            && member.region.width.max(member.region.height) <= LARGEST_REWARD;
        let [all, like, hovering] = &mut counts[member.kind];
        (*all, *like, *hovering) =
            (*all + 1, *like + usize::from(is_like), *hovering + usize::from(!entry.stands()));
    }
    for member in groups.iter_mut().flat_map(|it| &mut it.members) {
        let [all, like, hovering] = counts[member.kind];
        member.is_reward = all >= LEAST_REWARDS && like == all && 4 * hovering >= all;
    }
}

/// Whether an object has a place of its own. Keys and doors get theirs once the way is known.
fn is_loose(theme: &MapTheme, entry: &CatalogueEntry) -> bool {
    entry.presence != ObjectPresence::Fixed
        && !Roles::KEY_AND_DOOR.contains(entry.role)
        && terrain_cells(&entry.object, entry.role, &theme.examples[entry.example].map).is_empty()
}

struct GroupFinder<'a> {
    theme: &'a MapTheme,
    materials: &'a Materials,
    example: usize,
    player: Size,
    /// The kinds of which the example has one object.
    single: Vec<usize>,
    /// The kinds of which some have no tiles behind them. Any other needs its wall, as a torch does.
    outdoors: Vec<usize>,
    /// The cells that each moving object sweeps.
    tracks: BTreeMap<ObjectId, Region>,
}

impl GroupFinder<'_> {
    fn entry(&self, member: &GroupMember) -> &CatalogueEntry {
        &self.theme.objects.entries[member.entry]
    }

    fn cells(&self) -> &Grid<CellRoles> {
        &self.theme.examples[self.example].cells
    }

    fn has(&self, cell: Cell, roles: Roles) -> bool {
        self.cells().get(cell).is_some_and(|it| roles.contains(it.terrain))
    }

    fn joined(&self, members: &[GroupMember]) -> Vec<Vec<GroupMember>> {
        let (mut sets, mut sizes) = (UnionFind::new(members.len()), vec![1; members.len()]);
        for (a, first) in members.iter().enumerate() {
            for (b, second) in members[..a].iter().enumerate() {
                let size = sizes[sets.find(a)] + sizes[sets.find(b)];
                let is_tied = self.needs(first, second) || self.needs(second, first);
                if (is_tied || size <= LARGEST_PATTERN && self.is_pattern(first, second))
                    && sets.union(a, b)
                {
                    sizes[sets.find(a)] = size;
                }
            }
        }
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        members
            .iter()
            .enumerate()
            .for_each(|(a, it)| groups.entry(sets.find(a)).or_default().push(*it));
        groups.into_values().collect()
    }

    fn is_pattern(&self, a: &GroupMember, b: &GroupMember) -> bool {
        let apart = (a.offset.x - b.offset.x).abs().max((a.offset.y - b.offset.y).abs());
        a.kind == b.kind
            && apart <= PATTERN_STEP - i32::from(a.role == Role::Enemy)
            && !matches!(a.role, Role::Start | Role::Goal)
    }

    /// Whether one object refers to another, walks up to that marker, or is one thing with it.
    fn needs(&self, own: &GroupMember, other: &GroupMember) -> bool {
        let is_marker = || {
            let on_ledge = |cell: Cell| self.has(cell.below(), Roles::FLOOR);
            own.role == Role::Enemy
                && other.role == Role::Open
                && own.offset.y == other.offset.y
                && own.offset.distance(other.offset) <= MARKER_REACH
                && !is_drawn(self.entry(other))
                && own.offset.line_to(other.offset).filter(|&it| it != other.offset).all(on_ledge)
        };
        // A door may be two objects, one on top of the other, and a goal may have a sign.
        let is_part = || {
            let reach = if own.role == Role::Goal { GOAL_SURROUNDINGS } else { 0 };
            let is_small = |it: &GroupMember| it.region.size().area() <= LARGEST_DOORWAY;
            other.role == Role::Open
                && (own.role == Role::Open
                    || own.role == Role::Goal && self.single.contains(&other.kind))
                && is_small(own)
                && is_small(other)
                && !own.region.grown(reach, 1).intersection(other.region).is_empty()
        };
        let is_end = |member: &GroupMember| matches!(member.role, Role::Start | Role::Goal);
        self.entry(own).object.refers_to(self.entry(other).object.id)
            && !is_end(own)
            && !is_end(other)
            || is_marker()
            || is_part()
    }

    fn group(&self, mut members: Vec<GroupMember>) -> ObjectGroup {
        let lowest = members.iter().map(|it| it.offset).max_by_key(|it| (it.y, it.x));
        let own = self.cells().size().clamp(lowest.unwrap_or_default());
        let host = if self.theme.is_top_down { own } else { host_of(self.cells(), own) };
        let from_host = |cell: Cell| cell.offset(-host.x, -host.y);
        let mut needs = BTreeMap::from([(host, class_of(self.cells()[host].terrain))]);
        if host.x == own.x && host.y > own.y {
            needs.extend((own.y..host.y).map(|y| (Cell { y, ..own }, !Roles::SOLID)));
        }
        members.iter().for_each(|member| needs.extend(self.needs_of(member)));
        let art = members.iter().flat_map(|member| self.art_of(member));
        let art = Vec::from_iter(BTreeMap::from_iter(
            art.map(|(cell, material)| (from_host(cell), material)),
        ));
        let is_buried =
            members.iter().all(|it| self.has(it.offset, Roles::SOLID)) && !self.theme.is_top_down;
        let cells = needs.keys().map(|&it| from_host(it)).chain(art.iter().map(|it| it.0));
        let bounds = Region::bounding(cells).unwrap_or_default();
        for member in &mut members {
            member.offset = from_host(member.offset);
            (member.region.x, member.region.y) =
                (member.region.x - host.x, member.region.y - host.y);
        }
        ObjectGroup {
            host: ExampleCell { example: self.example, cell: host },
            end: members.iter().map(|it| it.role).find(|it| matches!(it, Role::Start | Role::Goal)),
            needs: needs.into_iter().map(|(cell, roles)| (from_host(cell), roles)).collect(),
            members,
            art,
            bounds,
            is_buried,
        }
    }

    fn needs_of(&self, member: &GroupMember) -> Vec<(Cell, Roles)> {
        let (entry, own) = (self.entry(member), member.offset);
        let around = entry.surroundings.iter();
        let mut needs =
            Vec::from_iter(around.map(|&(it, roles)| (entry.anchor.offset(it.x, it.y), roles)));
        let is_clear = |cell: &Cell| self.has(*cell, Roles::PASSABLE);
        let clear = match member.role {
            // A game may put the real player some way from the marker.
            Role::Start => member.region.union(Region::standing_at(own, self.player)).grown(1, 1),
            Role::Goal => member.region.union(Region::standing_at(own, self.player)),
            _ => Region::at(own),
        };
        needs.extend(clear.cells().filter(is_clear).map(|cell| (cell, Roles::PASSABLE)));
        let track = self.tracks.get(&entry.object.id).copied().unwrap_or_default();
        needs.extend(track.cells().filter(is_clear).map(|cell| (cell, Roles::PASSABLE)));
        if member.role == Role::Enemy && entry.stands() {
            for side in [-1, 1] {
                let cells = (1..=PATROL_REACH).map(|steps| own.offset(side * steps, 0));
                for cell in
                    cells.take_while(|it| is_clear(it) && self.has(it.below(), Roles::FLOOR))
                {
                    needs.extend([(cell, Roles::PASSABLE), (cell.below(), Roles::FLOOR)]);
                }
            }
        }
        needs
    }

    fn art_of(&self, member: &GroupMember) -> Vec<(Cell, Material)> {
        let stacks = &self.theme.examples[self.example].stacks;
        let is_prop =
            member.role == Role::Open && is_drawn(self.entry(member)) && !self.theme.is_top_down;
        if is_prop && !self.outdoors.contains(&member.kind) && !self.single.contains(&member.kind) {
            return vec![(member.offset, self.materials.of(stacks[member.offset]))];
        }
        let is_goal = member.role == Role::Goal && !self.theme.is_top_down;
        let is_shown_by_tiles = matches!(member.role, Role::Goal | Role::Open)
            && (is_goal || !is_drawn(self.entry(member)))
            && member.region.size().area() <= LARGEST_DOORWAY;
        let region = member.region.grown(if is_goal { GOAL_SURROUNDINGS } else { 0 }, 0);
        let cells = region.intersection(stacks.size().region()).cells();
        let shows = |cell: &Cell| {
            let stack = &self.theme.stacks[stacks[*cell]];
            self.materials.has_art(stack)
                && (self.theme.is_top_down || stack.roles.terrain == Role::Open)
        };
        // Grass is at the goal by chance, but a tile that is nowhere else is there for it.
        let is_its_own = |cell: &Cell| {
            let material = self.materials.of(stacks[*cell]);
            let most = if is_goal { MOST_GOAL_TILES } else { MOST_OBJECT_TILES };
            stacks.cells_where(|it| self.materials.of(it) == material).count() <= most
        };
        let cells = cells.filter(|_| is_shown_by_tiles).filter(shows).filter(is_its_own);
        cells.map(|cell| (cell, self.materials.of(stacks[cell]))).collect()
    }
}

pub(super) fn is_drawn(entry: &CatalogueEntry) -> bool {
    entry.object.tile.is_some() || entry.object.picture.is_some()
}

fn class_of(terrain: Role) -> Roles {
    if Roles::GROUND.contains(terrain) { Roles::GROUND } else { terrain.into() }
}

/// The ground that a thing in a cell belongs to: that under it, or else the nearest.
pub(super) fn host_of(cells: &Grid<CellRoles>, cell: Cell) -> Cell {
    let is_ground = |it: &Cell| cells.get(*it).is_some_and(|it| it.terrain != Role::Open);
    let near = Region::at(cell).grown(HOST_REACH, HOST_REACH).cells().filter(is_ground);
    let cost = |it: &Cell| {
        let is_under = it.x == cell.x && it.y >= cell.y;
        (it.distance(cell) * if is_under { 1 } else { 3 }, -it.y, it.x)
    };
    near.min_by_key(cost).unwrap_or(cell)
}
