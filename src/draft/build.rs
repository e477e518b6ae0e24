//! From a draft to a game.

use super::built::BuiltGame;
use super::tiles::SymbolAllocator;
use super::{DraftTile, GameDraft, map_tiles, markers, sprites};
use crate::formats::Fault;
use crate::formats::codecs::common::maps;
use crate::formats::codecs::common::parsed::ImageCutout;
use crate::formats::one_layer::{GOAL_MARKER, GameBinding, START_MARKER};
use crate::game::{
    ArtDefinition, Game, GameDefinition, GameError, GameOrigin, GoalEdge, MAX_TILES, MapReading,
    Movement, PlayDirection, Role, Sprite, TileDefinition, TileLook, TileOrigin,
};
use crate::map::{Colour, Flips, Picture};

/// The file of the sprite sheet, in the game's folder.
const SHEET: &str = "sheet.png";
/// The colour behind a game whose examples state none.
const BACKGROUND: Colour = Colour::rgb(0x24, 0x29, 0x3b);
const SHEET_COLUMNS: u32 = 16;
/// In a game that is played upward, reaching any of this many rows at the top wins.
const TOP_ROWS: u16 = 2;

impl GameDraft {
    /// The game as it stands.
    pub fn build(&self) -> Result<BuiltGame, Fault> {
        if self.has_maps() {
            return self.build_with_reading();
        }
        let tiles = self.game_tiles();
        if tiles.len() > MAX_TILES {
            return Err(Fault::new(GameError::TooManyTiles(tiles.len())));
        }
        let (definition, sheet) = self.definition_of_tiles(&tiles);
        let unmeasured = Game::new(definition.clone(), sheet).map_err(Fault::new)?;
        let mut examples = Vec::new();
        for found in self.example_files.examples(self.layer()) {
            let binding =
                GameBinding::new(found.map, found.kinds, &unmeasured, Some(&found.layer().name));
            let mut example = binding?.example()?;
            if let Some(placed) = self.markers.get(&example.name) {
                let own = &mut example.level.markers;
                (own.start, own.goal) = (placed.start.or(own.start), placed.goal.or(own.goal));
            }
            if !self.is_for_conversion {
                markers::add_missing(&mut example.level, &unmeasured, self.heading);
            }
            examples.push(example);
        }
        BuiltGame::measured(definition, &unmeasured, examples)
    }

    fn build_with_reading(&self) -> Result<BuiltGame, Fault> {
        let (reading, mut pictures) = (self.reading(), self.player_and_flag());
        let tiles = map_tiles::define(
            &reading,
            self.maps(),
            self.saved.as_deref(),
            &mut pictures,
            self.tile_size(),
        );
        // The player and the enemies move in a playtest, and should look there as they do in the maps.
        let enemy = tiles.iter().find(|tile| tile.role == Role::Enemy).map(|tile| &tile.look);
        for (role, look) in
            [(Role::Start, Some(&TileLook::Sprite(Sprite(0)))), (Role::Enemy, enemy)]
        {
            if let (Some(TileLook::Sprite(sprite)), Some(own)) =
                (look, self.picture_of(role, &reading))
            {
                pictures[usize::from(sprite.0)] = own;
            }
        }
        let (definition, sheet) = self.definition(tiles, &pictures, TileLook::Blank);
        let definition = GameDefinition { reading: Some(reading), ..definition };
        let unmeasured = Game::new(definition.clone(), sheet).map_err(Fault::new)?;
        let examples =
            self.maps().iter().filter_map(|map| maps::example(map, &unmeasured)).collect();
        BuiltGame::measured(definition, &unmeasured.with_maps(self.maps().to_vec()), examples)
    }

    /// The picture of the first object of a role in the example maps that shows one.
    fn picture_of(&self, role: Role, reading: &MapReading) -> Option<Picture> {
        let mut shown = self
            .maps()
            .iter()
            .flat_map(|map| reading.objects_with(map, role).filter_map(|it| it.picture_in(map)));
        let (image, region) = shown.next()?;
        let cutout = ImageCutout {
            image: image.source.clone(),
            region: Some(region),
            flips: Flips::default(),
            colour_key: None,
        };
        sprites::cut(&cutout, &self.example_files.images, self.tile_size(), true)
    }

    /// The tiles that have a role, and a start and a goal if there must be one and there is none.
    fn game_tiles(&self) -> Vec<DraftTile> {
        let mut tiles: Vec<_> =
            self.tiles.iter().filter(|tile| tile.role.is_some()).cloned().collect();
        let has = |role| tiles.iter().any(|tile| tile.role == Some(role));
        let wants_goal = has(Role::Goal)
            || self.markers.values().any(|placed| placed.goal.is_some())
            || match self.movement {
                Movement::Jumping { .. } => {
                    matches!(self.heading, PlayDirection::Left | PlayDirection::Down)
                }
                Movement::Digging { .. } => !has(Role::Item),
                Movement::TopDown { .. } | Movement::Vgdl(_) => true,
            };
        let wants_start = wants_goal
            || self.movement.digs()
            || self.markers.values().any(|placed| placed.start.is_some());
        let wanted =
            [(Role::Start, START_MARKER, wants_start), (Role::Goal, GOAL_MARKER, wants_goal)];
        let missing: Vec<_> = wanted
            .into_iter()
            .filter(|&(role, _, is)| is && !has(role) && !self.is_for_conversion)
            .collect();
        let mut symbols = SymbolAllocator::besides(self.tiles.iter().map(|tile| tile.symbol));
        for (role, kind, _) in missing {
            tiles.push(DraftTile::unused(
                kind,
                symbols.claim(role),
                role,
                TileOrigin::Object(kind.into()),
            ));
        }
        tiles
    }

    /// The sprites that belong to no tile: the player and the flag.
    fn player_and_flag(&self) -> Vec<Picture> {
        let side = self.tile_size();
        vec![sprites::player(&self.movement, side), sprites::shape(Role::Goal, None, 0, side)]
    }

    fn definition_of_tiles(&self, tiles: &[DraftTile]) -> (GameDefinition, Picture) {
        let (side, mut pictures) = (self.tile_size(), self.player_and_flag());
        let empty = tiles.iter().position(|tile| tile.role == Some(Role::Open));
        let mut defined: Vec<TileDefinition> = Vec::new();
        for (index, tile) in tiles.iter().enumerate() {
            let role = tile.role.unwrap_or(Role::Open);
            let number = defined.iter().filter(|earlier| earlier.role == role).count();
            let is_blank =
                Some(index) == empty || (tile.origin == TileOrigin::Empty && role == Role::Open);
            let picture = match &tile.art {
                Some(art) if art.width() == side => Some(Picture::clone(art)),
                _ if is_blank => None,
                _ if role == Role::Start => Some(pictures[0].clone()),
                _ => Some(sprites::shape(role, tile.colour, number, side)),
            };
            let look = picture
                .as_ref()
                .map_or(TileLook::Blank, |_| TileLook::Sprite(Sprite(pictures.len() as u16)));
            pictures.extend(picture);
            let origin = Some(tile.origin.clone()).filter(|origin| origin.symbol().is_none());
            defined.push(TileDefinition {
                origin,
                ..TileDefinition::bare(tile.symbol, tile.name.clone(), role, look)
            });
        }
        // Objects are drawn over the floor that they stand on.
        let floor = empty.filter(|_| tiles.iter().any(DraftTile::is_object));
        let backdrop = floor.map(|index| defined[index].look.clone()).unwrap_or_default();
        self.definition(defined, &pictures, backdrop)
    }

    fn definition(
        &self,
        tiles: Vec<TileDefinition>,
        pictures: &[Picture],
        backdrop: TileLook,
    ) -> (GameDefinition, Picture) {
        let side = self.tile_size();
        // Examples that are whole maps give no colour here. Their maps are drawn on their own, and
        // their structure is clearest on the default.
        let backgrounds =
            self.example_files.examples(self.layer()).find_map(|found| found.map.background);
        let saved = self.saved.as_ref().map(|game| game.definition());
        let background =
            backgrounds.or(saved.map(|saved| saved.art.background)).unwrap_or(BACKGROUND);
        let art = ArtDefinition {
            sheet: SHEET.to_owned(),
            backdrop,
            goal: Some(Sprite(1)),
            ..ArtDefinition::bare(side, background, Sprite(0))
        };
        let definition = GameDefinition {
            won_by: self.won_by,
            start: self.fixed_start,
            start_is_from_bottom: self.start_is_from_bottom && self.fixed_start.is_some(),
            start_offset: self.start_offset,
            counts_enemies: self.counts_enemies,
            solid_bottom: self.has_solid_bottom,
            open_sky: self.has_open_sky,
            open_questions: self.questions().iter().map(|it| it.topic).collect(),
            name: self.name(),
            title: self.title.trim().to_owned(),
            description: saved.map(|saved| saved.description.clone()).unwrap_or_default(),
            structures: self.structures.clone(),
            room_sides: saved.and_then(|saved| saved.room_sides),
            linking_slices: saved.map(|saved| saved.linking_slices.clone()).unwrap_or_default(),
            source: Some(self.source()),
            ..GameDefinition::bare(self.movement_with_goal(), tiles, art)
        };
        (definition, Picture::sheet(pictures, side, SHEET_COLUMNS))
    }

    fn movement_with_goal(&self) -> Movement {
        let mut movement = self.movement.clone();
        if let Movement::Jumping { goal, .. } = &mut movement {
            *goal = match (self.heading, *goal) {
                (PlayDirection::Up, GoalEdge::TopRows(rows)) => GoalEdge::TopRows(rows),
                (PlayDirection::Up, _) => GoalEdge::TopRows(TOP_ROWS),
                _ => GoalEdge::RightEdge,
            };
        }
        movement
    }

    /// Where the examples came from. If they were read from the game's own copies, the saved paths
    /// of the originals are kept.
    fn source(&self) -> GameOrigin {
        let saved = self.saved.as_ref().map(|game| game.definition());
        let is_from_copies = |saved: &&GameDefinition| {
            saved.starter_levels.as_ref().is_some_and(|own| Some(own) == self.paths().first())
        };
        match saved.filter(is_from_copies).and_then(|saved| saved.source.clone()) {
            Some(source) => GameOrigin { heading: self.heading, ..source },
            None => GameOrigin {
                paths: self.paths().to_vec(),
                layer: self.layer.clone(),
                heading: self.heading,
            },
        }
    }
}
