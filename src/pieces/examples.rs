//! What is known of the examples of one look, before they are played.

use std::sync::{Arc, OnceLock};

use super::ground_kinds::GroundKinds;
use super::groups::{ObjectGroup, find_groups, host_of, is_drawn};
use super::materials::{Material, Materials};
use super::moves::PlayerMoves;
use super::props::{PropPlace, rare_props};
use super::shapes::Shapes;
use crate::art::{ExampleCell, ExampleMap, MapTheme, StackId, StackOrigin, ThemeLayouts};
use crate::game::{Game, Role, Roles, WonBy, terrain_cells};
use crate::level::{Cell, Grid};
use crate::map::PropertyValue;

/// How odd a cell looks whose art the main example lacks: from an example of its look, and of another.
const FOREIGNNESS: [u8; 2] = [0, 6];
/// An example of another look lends pieces if so many in a hundred of its cells can be drawn.
const USABLE_PERCENT: usize = 50;

/// The cells and the objects of some examples, indexed for cutting.
#[derive(Debug)]
pub(super) struct Examples {
    pub layouts: Arc<ThemeLayouts>,
    pub player: PlayerMoves,
    /// See [`PlayerMoves::utmost`].
    pub utmost_player: Option<PlayerMoves>,
    pub materials: Materials,
    pub groups: Vec<ObjectGroup>,
    pub kind_count: usize,
    /// Whether the game's levels are rooms, each of which may have several ways out.
    pub has_rooms: bool,
    pub shapes: Shapes,
    /// One for each material.
    pub rare_props: Vec<Option<PropPlace>>,
    /// For each example, the position in `notes` of what is noted of each cell.
    note_numbers: Vec<Grid<u32>>,
    /// The first three have nothing but a foreignness, and many cells share them.
    notes: Vec<CellNotes>,
    /// For each material, the usable cells that have it beside another.
    pub outlines: Vec<Vec<ExampleCell>>,
    ground_kinds: OnceLock<GroundKinds>,
}

/// What goes with one cell of an example.
#[derive(Clone, Debug, Default)]
pub(super) struct CellNotes {
    /// The groups that it is the host of.
    pub groups: Vec<usize>,
    /// The steps to other cells that come and go with it.
    pub ties: Vec<Cell>,
    /// If an object makes it terrain, what that needs of the cells so far from it.
    pub supports: Vec<(Cell, Roles)>,
    pub is_goal_art: bool,
    pub foreignness: u8,
}

impl Examples {
    pub fn new(game: &Game, layouts: &Arc<ThemeLayouts>) -> Self {
        let (theme, player) = (&layouts.theme, PlayerMoves::new(game.movement()));
        let materials = Materials::learn(theme);
        let (groups, kind_count) = find_groups(theme, &materials, player.size);
        let number = |example: &ExampleMap, id| match theme.origins[materials.of(id).0 as usize] {
            StackOrigin::MainExample => 0,
            _ => 2 - u32::from(example.shares_look),
        };
        let shared = [0, FOREIGNNESS[0], FOREIGNNESS[1]];
        let mut examples = Self {
            layouts: Arc::clone(layouts),
            shapes: Shapes::learn(theme, &materials),
            rare_props: rare_props(theme, &materials),
            note_numbers: theme
                .examples
                .iter()
                .map(|it| it.stacks.map(|id| number(it, id)))
                .collect(),
            notes: shared
                .map(|foreignness| CellNotes { foreignness, ..CellNotes::default() })
                .into(),
            outlines: vec![Vec::new(); theme.stacks.len()],
            ground_kinds: OnceLock::new(),
            player,
            utmost_player: PlayerMoves::utmost(game.movement()),
            materials,
            groups,
            kind_count,
            has_rooms: game.won_by() == Some(WonBy::Exits),
        };
        (0..examples.groups.len()).for_each(|group| examples.index_group(group));
        (0..theme.examples.len()).for_each(|example| examples.index_cells(theme, example));
        examples.index_supports(theme);
        examples
    }

    fn notes_mut(&mut self, source: ExampleCell) -> &mut CellNotes {
        let number = &mut self.note_numbers[source.example][source.cell];
        if *number as usize <= FOREIGNNESS.len() {
            self.notes.push(self.notes[*number as usize].clone());
            *number = self.notes.len() as u32 - 1;
        }
        &mut self.notes[*number as usize]
    }

    fn index_group(&mut self, number: usize) {
        let ObjectGroup { host, art, end, .. } = self.groups[number].clone();
        self.notes_mut(host).groups.push(number);
        let at = |by: Cell| ExampleCell { cell: host.cell.offset(by.x, by.y), ..host };
        let is_goal = end == Some(Role::Goal) && self.player.has_gravity();
        for &(by, _) in &art {
            self.notes_mut(host).ties.push(by);
            self.notes_mut(at(by)).ties.push(Cell::new(-by.x, -by.y));
            self.notes_mut(at(by)).is_goal_art |= is_goal;
        }
    }

    fn index_cells(&mut self, theme: &MapTheme, example: usize) {
        let own = &theme.examples[example];
        let is_usable = |id: StackId| theme.origins[id.index()] != StackOrigin::Unusable;
        let lends = 100 * own.stacks.cells_where(is_usable).count()
            >= USABLE_PERCENT * own.stacks.size().area();
        for (cell, id) in own.stacks.iter() {
            let material = self.materials.of(id);
            let mut near = cell.neighbours().into_iter().filter_map(|it| own.stacks.get(it));
            if lends && is_usable(id) && near.any(|it| self.materials.of(it) != material) {
                self.outlines[material.0 as usize].push(ExampleCell { example, cell });
            }
            let is_loose = matches!(
                self.materials.figure_of(&theme.stacks[id]),
                Some(Role::Bonus | Role::Item)
            );
            if is_loose && !theme.is_top_down {
                let host = host_of(&own.cells, cell);
                self.notes_mut(ExampleCell { cell: host, example })
                    .ties
                    .push(cell.offset(-host.x, -host.y));
            }
        }
    }

    /// Notes what the objects stand on that have a picture and are terrain.
    fn index_supports(&mut self, theme: &MapTheme) {
        for entry in theme.objects.entries.iter().filter(|it| !theme.is_top_down && is_drawn(it)) {
            let own = terrain_cells(&entry.object, entry.role, &theme.examples[entry.example].map);
            let Some(&cell) = own.first() else { continue };
            let source = ExampleCell { example: entry.example, cell };
            let is_rooted = self
                .has_terrain(ExampleCell { cell: entry.anchor, ..source }, Roles::SOLID)
                && !own.contains(&entry.anchor);
            let floor = if is_rooted { entry.anchor } else { entry.anchor.below() };
            if self.has_terrain(ExampleCell { cell: floor, ..source }, Roles::GROUND) {
                let (by, notes) = (floor.offset(-cell.x, -cell.y), self.notes_mut(source));
                notes.supports.push((by, Roles::GROUND));
                notes.ties.push(by);
                self.notes_mut(ExampleCell { cell: floor, ..source })
                    .ties
                    .push(Cell::new(-by.x, -by.y));
            }
        }
    }

    #[inline]
    pub fn theme(&self) -> &MapTheme {
        &self.layouts.theme
    }

    /// They are found on the first call, since few levels have themes.
    pub fn ground_kinds(&self) -> &GroundKinds {
        self.ground_kinds.get_or_init(|| GroundKinds::learn(self.theme()))
    }

    /// The moves that a shortcut may take.
    pub fn best_player(&self) -> &PlayerMoves {
        self.utmost_player.as_ref().unwrap_or(&self.player)
    }

    #[inline]
    pub fn material_at(&self, source: ExampleCell) -> Material {
        self.materials.of(self.theme().stack_at(source))
    }

    #[inline]
    pub fn notes(&self, source: ExampleCell) -> &CellNotes {
        &self.notes[self.note_numbers[source.example][source.cell] as usize]
    }

    /// Whether a new level may have a group. A start or a goal may name the next level, and a person
    /// in the story belongs to one level, so those come only from the main example.
    pub fn may_use(&self, group: &ObjectGroup) -> bool {
        let entries = &self.theme().objects.entries;
        // A room has its doorways, and so can do without a way out that leads nowhere.
        let leads_nowhere = group.members.iter().any(|it| {
            entries[it.entry]
                .object
                .properties
                .values()
                .any(|it| *it == PropertyValue::ObjectElsewhere)
        });
        if self.has_rooms && group.end == Some(Role::Goal) && leads_nowhere {
            return false;
        }
        group.host.example == 0
            || group.end.is_none() && group.members.iter().all(|it| entries[it.entry].is_shared())
    }

    pub fn may_move(&self, group: &ObjectGroup) -> bool {
        self.may_use(group) && !group.is_buried
    }

    /// Every usable cell at an outline that passes a test.
    pub fn outline_cells(&self, test: impl Fn(ExampleCell) -> bool) -> Vec<ExampleCell> {
        self.outlines.iter().flatten().copied().filter(|&it| test(it)).collect()
    }

    pub fn has_terrain(&self, source: ExampleCell, roles: Roles) -> bool {
        let cells = &self.theme().examples[source.example].cells;
        cells.get(source.cell).is_some_and(|it| roles.contains(it.terrain))
    }
}
