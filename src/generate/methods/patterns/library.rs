//! The patterns of many games' levels, and how often each game has each.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::CellClasses;
use super::blocks::{SIDE, SideSet};
use crate::game::Game;
use crate::generate::Example;
use crate::level::{Cell, Grid, Size, Tile};
use crate::vgdl::{Rulebook, SpriteClass, SpriteClasses};

/// The classes of three rows of three cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Pattern(pub [[CellClasses; SIDE as usize]; SIDE as usize]);

impl Pattern {
    pub fn at(&self, cell: Cell) -> CellClasses {
        self.0[cell.y as usize][cell.x as usize]
    }

    pub fn has(&self, class: SpriteClass) -> bool {
        self.0.as_flattened().iter().any(|token| token.has(class))
    }

    /// Whether it could lie along the edge of a walled level.
    pub fn is_border(&self) -> bool {
        self.solid_sides() != SideSet::NONE
    }

    pub(super) fn solid_sides(&self) -> SideSet {
        SideSet::where_all(Size::new(SIDE, SIDE), |cell| self.at(cell).has(SpriteClass::Solid))
    }
}

/// Every pattern of some games' levels.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct PatternLibrary {
    games: BTreeMap<String, GamePatterns>,
}

/// The patterns of one game.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
struct GamePatterns {
    levels: usize,
    windows: u64,
    counts: BTreeMap<Pattern, u64>,
}

impl PatternLibrary {
    /// The patterns of one game's levels. A tile game's tiles are classed by their roles.
    pub fn of(game: &Game, examples: &[Example]) -> Self {
        let (mut library, name) = (Self::default(), game.name());
        for tiles in examples.iter().map(|example| example.level.tiles()) {
            match game.rulebook() {
                Some(rulebook) => library.add_vgdl(name, rulebook, tiles),
                None => {
                    library.add_tokens(name, &tiles.map(|it| CellClasses::of_role(game.role(it))));
                }
            }
        }
        library
    }

    /// Counts the patterns of a level of a VGDL game, which need not be one that can be played.
    pub fn add_vgdl(&mut self, name: &str, rulebook: &Rulebook, tiles: &Grid<Tile>) {
        let classes = SpriteClasses::published(rulebook);
        let token =
            |tile| CellClasses::of(rulebook.contents(tile).iter().map(|&kind| classes.of(kind)));
        self.add_tokens(name, &tiles.map(token));
    }

    fn add_tokens(&mut self, name: &str, tokens: &Grid<CellClasses>) {
        let game_patterns = self.games.entry(name.to_owned()).or_default();
        game_patterns.levels += 1;
        for centre in tokens.size().region().grown(-1, -1).cells() {
            let row = |dy| [-1, 0, 1].map(|dx| tokens[centre.offset(dx, dy)]);
            *game_patterns.counts.entry(Pattern([-1, 0, 1].map(row))).or_default() += 1;
            game_patterns.windows += 1;
        }
    }

    /// Takes in another library's games, but for those of a name that this one has.
    pub fn merge(&mut self, other: &Self) {
        for (name, game_patterns) in &other.games {
            self.games.entry(name.clone()).or_insert_with(|| game_patterns.clone());
        }
    }

    /// Whether its counts add up, as those from a damaged file may not.
    pub fn is_consistent(&self) -> bool {
        let is_count = |count: u64| count > 0 && count <= u32::MAX.into();
        self.games.values().all(|game_patterns| {
            game_patterns.counts.values().all(|&count| is_count(count))
                && game_patterns.counts.values().sum::<u64>() == game_patterns.windows
        })
    }

    pub fn games(&self) -> usize {
        self.games.len()
    }

    pub fn levels(&self) -> usize {
        self.games.values().map(|game_patterns| game_patterns.levels).sum()
    }

    /// How many 3x3 windows its levels have in all.
    pub fn windows(&self) -> u64 {
        self.games.values().map(|game_patterns| game_patterns.windows).sum()
    }

    /// Each pattern and how many windows have it, the commonest first.
    pub fn by_frequency(&self) -> Vec<(Pattern, u64)> {
        let mut all = BTreeMap::<Pattern, u64>::new();
        for (pattern, count) in self.games.values().flat_map(|game_patterns| &game_patterns.counts)
        {
            *all.entry(*pattern).or_default() += count;
        }
        let mut all = Vec::from_iter(all);
        tiny_sort::stable::sort_by_key(&mut all, |&(_, count)| Reverse(count));
        all
    }

    /// For each game, by how much a pattern's share of its windows exceeds the share of all
    /// windows. The most influential game is first.
    pub fn influence(&self, pattern: &Pattern) -> Vec<(&str, f64)> {
        let count =
            |game_patterns: &GamePatterns| game_patterns.counts.get(pattern).copied().unwrap_or(0);
        let share = |part: u64, whole: u64| part as f64 / whole.max(1) as f64;
        let overall = share(self.games.values().map(count).sum(), self.windows());
        let mut games: Vec<_> = (self.games.iter())
            .map(|(name, game_patterns)| {
                (name.as_str(), share(count(game_patterns), game_patterns.windows) - overall)
            })
            .collect();
        tiny_sort::stable::sort_by(&mut games, |a, b| b.1.total_cmp(&a.1));
        games
    }
}
