//! Reopening a saved game as a draft, and upgrading a game of one layer to one of whole maps.

use std::path::Path;
use std::sync::Arc;

use super::{DraftTile, GameDraft};
use crate::formats::storage::examples::ExampleFiles;
use crate::formats::{Error, Fault, builtin};
use crate::game::{
    Game, HollowFilling, MapReading, Movement, PartSelector, Role, RoleRule, SelectorCondition,
    TileOrigin,
};
use crate::infer::{GameGuess, TileValueOrObject, UNNAMED, Viewpoint};
use crate::solve::Monitor;

impl GameDraft {
    /// Reopens a saved game. Its examples are read afresh or, if they are gone, from its own
    /// copies.
    pub fn reopen(game: Arc<Game>, monitor: &Monitor) -> Result<Self, Error> {
        if let Some(reading) = game.reading().cloned() {
            return Ok(Self::reopen_maps(game, reading, monitor));
        }
        let definition = game.definition();
        let (Some(source), Some(copies)) = (&definition.source, &definition.starter_levels) else {
            let cause =
                "only a game that was made from examples can be edited here; edit its RON file";
            return Err(Error::new(Path::new(game.name()), cause));
        };
        let with_layer = |mut draft: Self| {
            let chosen = source.layer.as_deref().map_or(Ok(()), |name| draft.choose_layer(name));
            chosen.ok().map(|()| draft)
        };
        let mut draft = match Self::open_one_layer(&source.paths, monitor).ok().and_then(with_layer)
        {
            Some(draft) => draft,
            None => Self::open_one_layer(std::slice::from_ref(copies), monitor)?,
        };
        draft.title.clone_from(&definition.title);
        draft.structures.clone_from(&definition.structures);
        (draft.heading, draft.movement) = (source.heading, stated_movement(&game));
        draft.keep_saved_tiles(&game);

        // A marker that is not where it would be put anyway is one that the designer placed.
        let automatic = draft.build().map(|built| built.examples).unwrap_or_default();
        for saved in builtin::starter_levels(&game).unwrap_or_default() {
            if automatic
                .iter()
                .any(|own| own.name == saved.name && own.level.markers != saved.level.markers)
            {
                draft.markers.insert(saved.name, saved.level.markers);
            }
        }
        Ok(Self { saved: Some(game), ..draft })
    }

    /// Whether a game was made from Tiled or LDtk maps, and generates only one layer of them.
    pub fn can_upgrade(game: &Game) -> bool {
        let is_of_map = |it: &TileOrigin| {
            matches!(it, TileOrigin::Tiled(_) | TileOrigin::Ldtk(_) | TileOrigin::IntGrid(..))
        };
        game.reading().is_none()
            && game.definition().source.is_some()
            && game.tiles().filter_map(|tile| game.origin(tile)).any(is_of_map)
    }

    /// Reopens a game of one layer as one of whole maps. Its roles become rules, and the new game
    /// reads each old symbol as the tile of that role, so its projects and text levels still open.
    pub fn upgrade(game: Arc<Game>, monitor: &Monitor) -> Result<Self, Error> {
        let source = game.definition().source.as_ref().filter(|_| Self::can_upgrade(&game));
        let cause = "only a game that was made from Tiled or LDtk maps can be upgraded";
        let source = source.ok_or_else(|| Error::new(Path::new(game.name()), cause))?;
        let draft = Self::read(&source.paths, monitor)?;
        if !draft.has_maps() {
            return Err(Error::new(Path::new(game.name()), cause));
        }
        let rule = |tile| {
            let selectors =
                game.origin(tile).map(|it| draft.selectors_of(it, source.layer.as_deref()));
            let role = game.role(tile);
            selectors.into_iter().flatten().map(move |what| RoleRule { what, role })
        };
        let rules = game.tiles().flat_map(rule).filter(|rule| rule.role != Role::Open);
        let mut reading = MapReading::default();
        for rule in rules {
            // The old game had a tile for each way of flipping one, but a rule covers them all. The
            // first, which is the commonest, decides.
            if reading.rules.iter().all(|known| known.what != rule.what) {
                reading.rules.push(rule);
            }
        }
        let (maps, view) = (draft.maps().iter().map(|map| &**map), Viewpoint::of(game.movement()));
        reading.filling = HollowFilling::suited_to(maps, &reading, view == Viewpoint::Above);
        Ok(draft.with_saved(game, reading, monitor))
    }

    /// Reopens a game that has a reading. If its maps are gone, its own copies are used.
    pub(super) fn reopen_maps(game: Arc<Game>, reading: MapReading, monitor: &Monitor) -> Self {
        let paths = game.definition().source.as_ref().map_or(&[][..], |source| &source.paths);
        let draft = Self::read(paths, monitor).ok().filter(Self::has_maps).unwrap_or_else(|| {
            let mut example_files = ExampleFiles::of_maps(paths, game.maps().to_vec());
            example_files
                .notes
                .push("Its maps cannot be read, so the game's own copies are used".into());
            Self::of(example_files)
        });
        draft.with_saved(game, reading, monitor)
    }

    /// Makes a saved game's reading the first guess, and the one in use.
    fn with_saved(mut self, game: Arc<Game>, reading: MapReading, monitor: &Monitor) -> Self {
        self.keep_rules_of(&game);
        self.guess_again(None, monitor);
        let (view, open) = (Viewpoint::of(game.movement()), &game.definition().open_questions);
        let alike = self.readings.guesses.iter().find(|it| it.view() == view);
        let questions = alike.into_iter().flat_map(|it| &it.questions);
        let saved = GameGuess {
            ground: String::new(),
            questions: questions.filter(|it| open.contains(&it.topic)).cloned().collect(),
            reading,
            movement: stated_movement(&game),
            heading: game.heading(),
            summary: "The roles that the game was saved with".to_owned(),
            reasons: Vec::new(),
        };
        let others = self.readings.guesses.iter().filter(|it| it.reading != saved.reading).cloned();
        self.readings.guesses = [saved.clone()].into_iter().chain(others).collect();
        self.take_guess(0);
        Self { title: game.title().to_owned(), saved: Some(game), ..self }
    }

    /// The selectors for a plain name, as `--role water=deadly` gives one. It is the label of
    /// something in the maps, or else the name or symbol that a tile would have in a game of one
    /// layer, or else the name of a layer.
    pub fn selectors_named(&self, name: &str) -> Result<Vec<PartSelector>, Fault> {
        let labelled = |is_layer: bool| {
            let role_targets =
                self.role_targets().iter().filter(move |thing| thing.is_layer() == is_layer);
            let named = role_targets.filter(|thing| thing.label.eq_ignore_ascii_case(name));
            named.map(|thing| thing.what.clone()).collect::<Vec<_>>()
        };
        let mut found = labelled(false);
        if found.is_empty() {
            let mut flat =
                Self::open_one_layer(self.paths(), &Monitor::default()).map_err(|it| it.fault)?;
            self.readings.settled.layer.iter().try_for_each(|layer| flat.choose_layer(layer))?;
            let tiles = flat.tiles_named(name).into_iter().map(|at| &flat.tiles()[at]);
            let selectors = |tile: &DraftTile| self.selectors_of(&tile.origin, flat.layer());
            found = tiles.flat_map(selectors).collect();
        }
        Ok(if found.is_empty() { labelled(true) } else { found })
    }

    /// The selectors for what an origin stands for in a layer.
    fn selectors_of(&self, origin: &TileOrigin, layer: Option<&str>) -> Vec<PartSelector> {
        // A game of one layer renamed the layers and tilesets whose names were repeated or empty,
        // so the original names are tried too.
        let spellings = |name: &str| {
            let unnumbered = name.rsplit_once(' ').map(|(name, _)| name);
            [Some(name), unnumbered, Some("")]
                .into_iter()
                .flatten()
                .map(String::from)
                .collect::<Vec<_>>()
        };
        let first_used =
            |all: Vec<PartSelector>| Vec::from_iter(all.into_iter().find(|it| self.is_used(it)));
        match origin {
            TileOrigin::IntGrid(layer, value) => {
                vec![PartSelector(vec![
                    SelectorCondition::Layer(layer.clone()),
                    SelectorCondition::Value(*value as i32),
                ])]
            }
            TileOrigin::Tiled(tile) | TileOrigin::Ldtk(tile) => {
                let in_layer = |layer: String| {
                    spellings(&tile.tileset).into_iter().map(move |tileset| {
                        let layer = SelectorCondition::Layer(layer.clone());
                        PartSelector(vec![
                            layer,
                            SelectorCondition::Tileset(tileset),
                            SelectorCondition::Id(tile.id),
                        ])
                    })
                };
                first_used(spellings(layer.unwrap_or("")).into_iter().flat_map(in_layer).collect())
            }
            TileOrigin::Object(kind) => {
                let own = [
                    SelectorCondition::Object(kind.clone()),
                    SelectorCondition::Name(kind.clone()),
                ];
                let mut found = Vec::from(own.map(|condition| PartSelector(vec![condition])));
                found.retain(|what| self.is_used(what));
                let is_it = |label: &str| label == kind || (kind == "Object" && label == UNNAMED);
                let objects = self
                    .role_targets()
                    .iter()
                    .filter(|it| matches!(it.sample, TileValueOrObject::Object(..)));
                let labelled = objects.filter(|thing| !thing.is_layer() && is_it(&thing.label));
                if found.is_empty() {
                    labelled.map(|thing| thing.what.clone()).collect()
                } else {
                    found
                }
            }
            TileOrigin::Empty => {
                let layer = SelectorCondition::Layer(layer.unwrap_or("").to_owned());
                first_used(vec![PartSelector(vec![layer, SelectorCondition::Value(0)])])
            }
            _ => Vec::new(),
        }
    }
}

/// A game's movement as its file has it, without the arcs that come from its jump.
fn stated_movement(game: &Game) -> Movement {
    let mut movement = game.movement().clone();
    if let Movement::Jumping { arcs, jump, has_roof, .. } = &mut movement {
        arcs.truncate(arcs.len().saturating_sub(jump.map_or(0, |jump| jump.arcs().len())));
        *has_roof = false;
    }
    movement
}
