//! The part of a draft that only a game of whole maps has: its reading, guessed and then corrected.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::GameDraft;
use crate::formats::storage::examples::{ExampleFiles, ExampleView};
use crate::formats::{Error, Fault};
use crate::game::{HollowFilling, KeyPairing, MapReading, Movement, PartSelector, Role, RoleRule};
use crate::infer::{self, GameGuess, MapInventory, RoleTarget, SettledChoices, Viewpoint, Weights};
use crate::level::Cell;
use crate::map::Map;
use crate::solve::Monitor;

/// The readings that were guessed, which of them is in use, and the designer's corrections.
#[derive(Clone, Debug, Default)]
pub(super) struct GuessedReadings {
    /// The likeliest first.
    pub guesses: Arc<[GameGuess]>,
    /// The position of the guess that is taken.
    pub taken: usize,
    pub settled: SettledChoices,
    /// The designer's rules when the guesses were made.
    given_when_guessed: Vec<RoleRule>,
    /// Whether the designer has said how the game is seen.
    pub is_view_chosen: bool,
    /// Whether the designer has changed the movement, which later guesses then take over.
    is_movement_chosen: bool,
}

impl GameDraft {
    /// Whether its levels are whole Tiled or LDtk maps. It then has a reading, and no tiles.
    pub fn has_maps(&self) -> bool {
        !self.maps().is_empty()
    }

    /// The example maps.
    pub fn maps(&self) -> &[Arc<Map>] {
        self.inventory().maps()
    }

    pub(super) fn inventory(&self) -> &MapInventory {
        &self.example_files.inventory
    }

    /// What the parts of the maps do, as guessed and corrected. Working out the filling reads
    /// every map.
    pub fn reading(&self) -> MapReading {
        let reading = MapReading { rules: self.rules(), ..MapReading::default() };
        let is_unchanged = self.readings.given_when_guessed == self.readings.settled.given;
        let is_as_guessed = |it: &&GameGuess| is_unchanged && it.view() == self.view();
        let filling = self.guess().filter(is_as_guessed).map(|guess| guess.reading.filling);
        let maps = self.maps().iter().map(|map| &**map);
        let suited = || HollowFilling::suited_to(maps, &reading, self.view() == Viewpoint::Above);
        let pairing = self.key_pairing().filter(|_| !self.any_key_fits);
        let filling = match (filling.unwrap_or_else(suited), self.is_void_solid) {
            (HollowFilling::HollowsAndVoid, Some(false)) => HollowFilling::Hollows,
            (_, Some(true)) => HollowFilling::HollowsAndVoid,
            (filling, _) => filling,
        };
        MapReading {
            filling,
            pairing,
            has_whole_cells: self.has_whole_cells,
            slopes: self.slopes(),
            motions: self.motions.clone(),
            ..reading
        }
    }

    /// What ties keys to doors in the examples, if anything does.
    pub fn key_pairing(&self) -> Option<KeyPairing> {
        let reading = MapReading { rules: self.rules(), ..MapReading::default() };
        reading.roles().contains(Role::Door).then(|| KeyPairing::found_in(self.maps(), &reading))?
    }

    /// The rules of the reading: the guessed ones, and then the designer's, which win.
    pub fn rules(&self) -> Vec<RoleRule> {
        let given = &self.readings.settled.given;
        let guessed = self.guess().into_iter().flat_map(|guess| &guess.reading.rules);
        let stands = |rule: &&RoleRule| given.iter().all(|own| own.what != rule.what);
        guessed.filter(stands).chain(given).cloned().collect()
    }

    /// Everything in the maps that can be given a role, layer by layer from the top.
    pub fn role_targets(&self) -> &[RoleTarget] {
        self.inventory().role_targets()
    }

    /// What is in a cell of the map at a place in [`GameDraft::maps`], topmost first: each single
    /// tile, value or kind of object.
    pub fn role_targets_at(&self, map: usize, cell: Cell) -> Vec<RoleTarget> {
        self.inventory().role_targets_at(map, cell)
    }

    /// The role of each target. One whose parts have different roles has none.
    pub fn roles_of(&self, role_targets: &[RoleTarget]) -> Vec<Option<Role>> {
        self.inventory().roles_of(role_targets, &self.rules())
    }

    /// Gives a role to whatever a selector selects. [`Role::Open`] makes it scenery.
    pub fn give_role(&mut self, what: PartSelector, role: Role) {
        let given = &mut self.readings.settled.given;
        given.retain(|rule| rule.what != what);
        given.push(RoleRule { what, role });
    }

    /// Whether the designer has given a role with this very selector.
    pub fn is_given(&self, what: &PartSelector) -> bool {
        self.readings.settled.given.iter().any(|rule| rule.what == *what)
    }

    /// Whether a selector selects anything in the examples.
    pub fn is_used(&self, what: &PartSelector) -> bool {
        self.inventory().has(what)
    }

    /// From the next guess on, nothing has a role but what the designer has given one.
    pub fn guess_no_roles(&mut self) {
        self.readings.settled.is_only_given = true;
    }

    /// The examples that lack a layer.
    pub fn maps_without(&self, layer: &str) -> impl Iterator<Item = &Map> {
        let lacks =
            move |map: &&Map| !map.layers.iter().any(|it| it.name.eq_ignore_ascii_case(layer));
        self.maps().iter().map(|map| &**map).filter(lacks)
    }

    pub(super) fn choose_ground_layer(&mut self, name: &str) -> Result<(), Fault> {
        let mut names: Vec<_> =
            self.maps().iter().flat_map(|it| &it.layers).map(|it| &it.name).collect();
        names.sort_by_key(|own| (*own != name, *own));
        names.dedup();
        let Some(found) = names.iter().find(|own| own.eq_ignore_ascii_case(name)) else {
            let names: Vec<_> = names.iter().map(|name| format!("{name:?}")).collect();
            return Err(Fault::new(format!(
                "there is no layer \"{name}\"; it has {}",
                names.join(", ")
            )));
        };
        self.readings.settled.layer = Some((*found).clone());
        Ok(())
    }

    /// Guesses the reading and the way of moving anew, in the light of the roles that are given,
    /// and of the movement if that is settled.
    pub fn guess_again(&mut self, movement: Option<&Movement>, monitor: &Monitor) {
        let stated = self.stated_movement(movement);
        let movement = stated.as_ref().or(movement);
        self.guess_reading(movement, &Weights::USUAL, monitor);
        // A jumping player gets a body, unless the designer has given a jump on cells.
        let is_open = movement.is_none_or(|given| *given == infer::jumping(None));
        if is_open && matches!(self.movement, Movement::Jumping { .. }) {
            self.guess_physics(false, monitor);
            if let Some(best) = Arc::make_mut(&mut self.readings.guesses).first_mut() {
                best.movement = self.movement.clone();
            }
        }
    }

    /// The same under any weights, and with a player of one cell.
    pub fn guess_reading(
        &mut self,
        movement: Option<&Movement>,
        weights: &Weights,
        monitor: &Monitor,
    ) {
        let settled =
            SettledChoices { movement: movement.cloned(), ..self.readings.settled.clone() };
        self.readings.guesses = infer::guess(self.inventory(), &settled, weights, monitor).into();
        self.readings.given_when_guessed = settled.given;
        self.take_guess(0);
    }

    /// Guesses again. A view, a movement or a heading that the designer chose stays.
    pub(super) fn guess_again_keeping_choices(&mut self, monitor: &Monitor) {
        let guess = self.guess();
        let heading = Some(self.heading).filter(|&own| guess.is_some_and(|it| it.heading != own));
        let is_changed = guess.is_none_or(|it| it.movement != self.movement);
        self.readings.is_movement_chosen |= is_changed || self.saved.is_some();
        let movement = match self.movement {
            _ if self.readings.is_movement_chosen => Some(self.movement.clone()),
            _ if !self.readings.is_view_chosen => None,
            Movement::Jumping { .. } => Some(infer::jumping(None)),
            _ => Some(self.movement.clone()),
        };
        self.guess_again(movement.as_ref(), monitor);
        self.heading = heading.unwrap_or(self.heading);
    }

    /// Reads the maps at these paths in place of the old ones. The reading is guessed again, unless
    /// the game has been saved or the designer took another guess.
    pub(super) fn replace_maps(
        &mut self,
        paths: &[PathBuf],
        monitor: &Monitor,
    ) -> Result<(), Error> {
        let example_files = ExampleFiles::read(paths, ExampleView::Whole, monitor)?;
        if example_files.inventory.maps().is_empty() {
            let last = paths.last().map_or(Path::new("."), |path| path);
            return Err(Error::new(
                last,
                "a game of Tiled, LDtk or Godot maps takes only more such maps",
            ));
        }
        self.example_files = Arc::new(example_files);
        if self.saved.is_none() && self.readings.taken == 0 {
            self.guess_again_keeping_choices(monitor);
        }
        Ok(())
    }

    /// The guess that is in use, with its reasons.
    pub fn guess(&self) -> Option<&GameGuess> {
        self.readings.guesses.get(self.readings.taken)
    }

    /// The likeliest other guess.
    pub fn runner_up(&self) -> Option<&GameGuess> {
        self.readings.guesses.get(self.runner_up_position())
    }

    /// Takes the runner-up's reading and movement. The roles that the designer gave stay, and the
    /// guess that was taken becomes the runner-up.
    pub fn take_runner_up(&mut self) {
        self.take_guess(self.runner_up_position());
    }

    fn runner_up_position(&self) -> usize {
        usize::from(self.readings.taken == 0)
    }

    pub(super) fn take_guess(&mut self, position: usize) {
        if let Some(guess) = self.readings.guesses.get(position) {
            (self.movement, self.heading) = (guess.movement.clone(), guess.heading);
            self.readings.taken = position;
        }
    }

    /// Switches to the guess that was made for the movement's viewpoint, since a floor is solid
    /// only from the side. The reading of a saved game is kept.
    pub(super) fn match_guess_to_viewpoint(&mut self) {
        let found = self.readings.guesses.iter().position(|guess| guess.view() == self.view());
        let is_saved = self.saved.is_some() && self.readings.taken == 0;
        self.readings.taken = found.filter(|_| !is_saved).unwrap_or(self.readings.taken);
    }
}
