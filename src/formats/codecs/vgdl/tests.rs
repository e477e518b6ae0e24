use proptest::prelude::*;

use super::*;
use crate::formats::storage::file::{self, Disk};
use crate::formats::storage::{self, builtin};
use crate::formats::{IfExists, text};
use crate::game::Role;
use crate::level::Level;
use crate::rules::{Action, Simulation};
use crate::testing::{game, seeded, vgdl_game, vgdl_text};
use crate::vgdl::{SpriteClass, SpriteClasses};

const CRYPT: &str = include_str!("../../../../tilesets/crypt/crypt.txt");

fn load(text: &str) -> Result<Game, String> {
    parse(Path::new("g.txt"), text, &Disk).map_err(|error| error.to_string())
}

#[test]
fn faults_name_their_line_and_cause() {
    let cases = [
        ("BasicGame", "GameSpace", "line 2: GameSpace is not supported"),
        ("square_size=20", "no_players=2", "line 2: games for several players"),
        ("RandomNPC", "Teleporter", "line 10: the sprite class Teleporter is not supported"),
        ("img=spikes", "physicstype=CONT", "line 5: continuous physics"),
        ("cooldown=6", "cooldown=soon", "line 11: cooldown=soon: it must be a whole number"),
        ("stype=sword", "stype=axe", "line 14: stype=axe: it must be a sprite"),
        ("coin   >", "coin", "line 6: this line should read \"name > Class key=value\""),
        ("^ > floor", "^^ > floor", "line 23: \"^^\" is not one character"),
        ("collectResource", "juggle", "line 28: the effect juggle is not supported"),
        ("resource=key", "", "line 29: it needs resource=SPRITE"),
        ("coin knight", "coin night", "line 30: the SpriteSet has no sprite \"night\""),
        ("TerminationSet", "Endings", "line 36: \"Endings\" is out of place"),
        ("SpriteCounter stype=door", "StopCounter", "line 38: the termination StopCounter is not"),
    ];
    for (old, new, expected) in cases {
        let fault = load(&CRYPT.replace(old, new)).unwrap_err();
        assert!(fault.starts_with(&format!("g.txt: {expected}")), "{fault}");
    }
}

#[test]
fn an_unknown_sprite_ends_the_reading_with_a_warning_if_the_game_can_still_end() {
    let game = vgdl_game(
        "",
        "avatar wall > stepBack; ghost wall > stepBack; avatar wall > killSprite",
        "Timeout",
    );
    let rulebook = game.rulebook().unwrap();
    assert_eq!(rulebook.collisions.len(), 1);
    assert!(
        rulebook.warnings[0].contains("no sprite \"ghost\"; as in GVGAI, the rest is not read")
    );
}

#[test]
fn a_tab_is_one_step_of_indentation_and_any_character_is_a_symbol() {
    let game = load(
        "BasicGame\n\tSpriteSet\n  a > Door # = > b\n\t\t\tb >\n\tLevelMapping\n  = > b\n  > > a b",
    )
    .unwrap();
    let rulebook = game.rulebook().unwrap();
    assert_eq!(rulebook.kind_definition(rulebook.kind_named("b").unwrap()).class, "Door");
    assert_eq!(game.tile_with_symbol('>').map(|tile| game.tile_name(tile)), Some("A + b"));
}

#[test]
fn tiles_have_roles_from_the_rules_and_the_floor_is_what_an_eraser_leaves() {
    let roles = |name, symbols: &str| -> Vec<_> {
        symbols
            .chars()
            .map(|it| game(name).role(game(name).tile_with_symbol(it).unwrap()))
            .collect()
    };
    use Role::*;
    assert_eq!(roles("crypt", ".wAkd^s"), [Open, Solid, Start, Bonus, Goal, Deadly, Enemy]);
    assert_eq!(roles("quarry", "rg"), [Diggable, Item]);
    assert_eq!(builtin::VGDL_NAMES.map(|it| game(it).symbol(game(it).empty_tile())), ['.'; 3]);
}

#[test]
fn the_published_classes_miss_a_key_and_the_corrected_ones_do_not() {
    let rulebook = game("crypt").rulebook().unwrap();
    let key = rulebook.kind_named("key").unwrap();
    assert_eq!(SpriteClasses::published(rulebook).of(key), SpriteClass::Other);
    assert_eq!(SpriteClasses::corrected(rulebook).of(key), SpriteClass::Collectable);
}

#[test]
fn a_level_is_as_wide_as_its_first_row_and_strange_symbols_are_empty() {
    let reprint = |rows| text::parse(rows, game("crypt")).map(|it| text::print(&it, game("crypt")));
    assert_eq!(reprint("wAw\nw\n\nx.kd").unwrap(), "wAw\nw  \n   \n .k\n");
    assert!(reprint("\nwAw").unwrap_err().cause.contains("first row"));
    assert!(reprint(CRYPT).unwrap_err().cause.contains("a VGDL game, and not a level"));
}

#[test]
fn a_level_with_its_own_mapping_keeps_sprites_that_the_game_has_no_symbol_for() {
    let own = "LevelMapping\n    a > wall\n    b > knight\n\nLevelDescription\nab a\n";
    let tiles = text::parse(own, game("crypt")).unwrap();
    assert_eq!(text::print(&tiles, game("crypt")), own);
    let fault = text::parse(&own.replace("wall", "wall bat"), game("crypt")).unwrap_err();
    assert_eq!(fault.to_string(), "line 2: no symbol of the game stands for \"wall bat\"");
}

#[test]
fn a_game_on_disk_finds_its_levels_and_its_pictures_and_a_folder_gives_a_library() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: &[u8]| {
        file::write(&folder.path().join(name), bytes, IfExists::Refuse).unwrap();
    };
    file::create_folder(&folder.path().join("sprites")).unwrap();
    write("sprites/wall.png", include_bytes!("../../../../tilesets/crossing/sprites/water.png"));
    write("tomb.txt", CRYPT.as_bytes());
    write("tomb_lvl0.txt", b"wwww\nwAkd\nwwww");
    write("odd.txt", vgdl_text("imp > Teleporter", "", "").as_bytes());
    write("odd_lvl0.txt", b"i..\n...\n...");

    let tomb = crate::formats::storage::game::load(&folder.path().join("tomb.txt")).unwrap();
    assert_eq!(builtin::starter_levels(&tomb).unwrap().len(), 1);
    let picture = |game: &Game, symbol| {
        game.art().cut(game.art().icon(game.tile_with_symbol(symbol).unwrap()).unwrap())
    };
    assert_eq!(picture(&tomb, 'w'), picture(game("crossing"), '~'));
    let drawn = ['.', 'A', 'k', 'd', 'c', '^', 's', 'b'].map(|symbol| picture(&tomb, symbol));
    assert!((1..drawn.len()).all(|last| !drawn[..last].contains(&drawn[last])));

    let (library, skipped) = storage::vgdl::read_library(folder.path()).unwrap();
    assert_eq!((library.games(), library.windows(), skipped.len()), (2, 3, 0));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_game_with_words_swapped_is_refused_or_can_be_played(swaps: [(prop::sample::Index, prop::sample::Index); 3]) {
        let mut words: Vec<_> = CRYPT.split_inclusive([' ', '\n', '=']).collect();
        for (to, from) in swaps {
            let place = to.index(words.len());
            words[place] = words[from.index(words.len())];
        }
        match load(&words.concat()) {
            Err(fault) => prop_assert!(fault.contains(": line "), "{fault}"),
            Ok(game) => {
                let level = Level::new(text::parse("sAkb\nc^dw", &game).unwrap());
                let mut simulation = Simulation::new(&game, &level, 0).unwrap();
                "RSDDLLUU".chars().filter_map(Action::with_letter).for_each(|it| simulation.advance(it));
                prop_assert!(simulation.ticks() > 0);
            }
        }
    }
}
