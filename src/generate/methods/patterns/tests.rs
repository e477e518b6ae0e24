use proptest::prelude::*;

use super::*;
use crate::formats::{builtin, text};
use crate::game::{Game, Role, Roles};
use crate::generate::Example;
use crate::level::{Cell, Grid, Size};
use crate::random::RandomStream;
use crate::testing::{game, level_of, seeded, vgdl_game};
use crate::vgdl::SpriteClass;

fn library(game: &Game, rows: &str) -> PatternLibrary {
    PatternLibrary::of(game, &[Example::new("", level_of(game, rows))])
}

fn spelled(pattern: &Pattern) -> String {
    pattern.0.map(|row| row.map(|token| token.to_string()).join(",")).join(" ")
}

fn builder(name: &str) -> PatternBuilder {
    let library = PatternLibrary::of(game(name), &builtin::starter_levels(game(name)).unwrap());
    PatternBuilder::new(game(name).rulebook().unwrap(), &library).unwrap()
}

#[test]
fn windows_are_counted_and_tagged() {
    let ranked = library(game("crypt"), "wwwww ....A .....").by_frequency();
    let described = |(pattern, count): &(Pattern, u64)| {
        (spelled(pattern), *count, pattern.is_border(), pattern.has(SpriteClass::Avatar))
    };
    assert_eq!(
        Vec::from_iter(ranked.iter().map(described)),
        [
            ("S,S,S O,O,O O,O,O".into(), 2, true, false),
            ("S,S,S O,O,AO O,O,O".into(), 1, true, true)
        ]
    );
}

#[test]
fn a_tile_games_levels_give_patterns_through_their_roles() {
    let ranked = library(game("digger"), "M#G .#E bBb").by_frequency();
    assert_eq!(spelled(&ranked[0].0), "A,OO,C O,OO,H S,S,S");
}

#[test]
fn a_games_influence_is_its_share_less_the_share_of_all() {
    let mut all = library(game("crypt"), "..... ..... .....");
    all.merge(&library(game("quarry"), "www www www"));
    assert_eq!(all.influence(&all.by_frequency()[0].0), [("crypt", 0.25), ("quarry", -0.75)]);
}

#[test]
fn a_token_that_the_game_lacks_gets_the_nearest_tile() {
    let nearest = |name, classes: &[SpriteClass]| {
        let tiles = builder(name).nearest(CellClasses::of(classes.iter().copied()), |_| true);
        String::from_iter(tiles.into_iter().map(|tile| game(name).symbol(tile)))
    };
    assert_eq!(
        nearest("crypt", &[SpriteClass::Other, SpriteClass::Harmful, SpriteClass::Harmful]),
        "^sb"
    );
    assert_eq!(nearest("crypt", &[SpriteClass::Other, SpriteClass::Other]), ".");
    assert_eq!(nearest("quarry", &[SpriteClass::Other, SpriteClass::Other]), "r");
}

#[test]
fn a_game_with_no_solids_has_no_border_and_gets_the_goals_that_its_ending_needs() {
    let game = vgdl_game(
        "gem > Immovable",
        "gem avatar > killSprite",
        "SpriteCounter stype=gem limit=3 win=True",
    );
    let builder =
        PatternBuilder::new(game.rulebook().unwrap(), &library(&game, "... ... ...")).unwrap();
    let layout = builder.layout(Grid::filled(Size::new(6, 6), None), false);
    let level = text::print(&builder.construct(&layout, &mut RandomStream::new(0)), &game);
    assert_eq!(['g', 'A', ' '].map(|symbol| level.matches(symbol).count()), [4, 1, 31]);
}

/// How many cells can be walked to from the start, if rubble is blasted away.
fn reachable(roles: &Grid<Role>) -> usize {
    let mut seen = Vec::from_iter(roles.cells_where(|role| role == Role::Start));
    for next in 0..roles.size().area() {
        for cell in seen.get(next).map(|cell| cell.neighbours()).into_iter().flatten() {
            if roles.get(cell).is_some_and(|role| role != Role::Solid) && !seen.contains(&cell) {
                seen.push(cell);
            }
        }
    }
    seen.len()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn built_and_bred_levels_are_walled_and_whole_and_keep_their_locks(
        name in proptest::sample::select(&builtin::VGDL_NAMES[..]),
        (width, height) in (7..20, 7..14),
        seed: u64,
        goes_beyond_paper: bool,
    ) {
        let (game, builder, size) = (game(name), builder(name), Size::new(width, height));
        let (mut settled, locked, rng) = (Grid::filled(size, None), Cell::new(3, 3), &mut RandomStream::new(seed));
        settled[locked] = Some(game.empty_tile());
        let layout = builder.layout(settled, goes_beyond_paper);
        let parents = [(); 2].map(|()| builder.construct(&layout, rng));
        let [mut child, _] = builder.cross(parents.each_ref(), rng);
        (0..5).for_each(|_| builder.mutate(&layout, &mut child, rng));

        for tiles in parents.into_iter().chain([builder.complete(&layout, child, rng)]) {
            let (roles, inside) = (game.role_grid(&tiles), size.region().grown(-1, -1));
            let count = |wanted: Roles| roles.cells_where(|role| wanted.contains(role)).count();
            prop_assert!(roles.iter().all(|(cell, role)| inside.contains(cell) || role == Role::Solid));
            prop_assert_eq!(tiles[locked], game.empty_tile());
            prop_assert_eq!(count(Role::Start.into()), 1);
            prop_assert!(count(Role::Goal.into()) <= 1);
            prop_assert_eq!(reachable(&roles), count(!Roles::from(Role::Solid)));
            let rulebook = game.rulebook().unwrap();
            prop_assert!(rulebook.count_sprites(&tiles, rulebook.counted_by(&rulebook.terminations[1])) > 0);
        }
    }
}
