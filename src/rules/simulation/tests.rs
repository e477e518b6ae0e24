use proptest::prelude::*;

use super::*;
use crate::formats::builtin;
use crate::level::Grid;
use crate::rules::Playtest;
use crate::testing::{game, level_of, seeded, vgdl_game};

const DIES: &str = "SpriteCounter stype=avatar win=False";

fn simulation(game: &Game, rows: &str, letters: &str) -> Simulation {
    let mut simulation = Simulation::new(game, &level_of(game, rows), 0).unwrap();
    letters.chars().for_each(|letter| simulation.advance(Action::with_letter(letter).unwrap()));
    simulation
}

/// The level after some actions, with the initial of the last sprite in each cell, and the score.
fn after(sprites: &str, interactions: &str, rows: &str, letters: &str) -> String {
    let game = vgdl_game(sprites, interactions, "");
    let Simulation { simulator, world } = simulation(&game, rows, letters);
    let mut picture = Grid::filled(simulator.size, '.');
    for (kind, at) in simulator.sprites(&world, simulator.rulebook.kinds_where(|_| true)) {
        let initial =
            simulator.rulebook.kind_definition(kind).name.replace("avatar", "A").remove(0);
        picture.set(simulator.cell_at(at), initial);
    }
    let rows: Vec<_> = picture.rows().map(String::from_iter).collect();
    format!("{} {}", rows.join(" "), world.score)
}

#[test]
fn nothing_blocks_a_move_but_a_rule() {
    assert_eq!(after("", "", "Aw.", "RR"), ".wA 0");
    assert_eq!(after("", "avatar wall > stepBack scoreChange=-1", "Aw.", "RR"), "Aw. -2");
    assert_eq!(after("", "EOS avatar > stepBack", "A..", "LUR"), ".A. 0");
}

#[test]
fn a_box_is_pushed_until_it_meets_a_wall() {
    let rules = "box avatar > bounceForward; box wall > undoAll";
    assert_eq!(after("box > Passive", rules, "Ab.w", "RRR"), ".Abw 0");
}

#[test]
fn a_missile_rests_for_one_tick_and_keeps_its_cooldown() {
    let missile = "missile > Missile orientation=RIGHT";
    assert_eq!(after(missile, "", "m....", "NNN"), "..m.. 0");
    assert_eq!(after(&format!("{missile} cooldown=2"), "", "m....", "NNNN"), "..m.. 0");
    assert_eq!(after(missile, "missile EOS > wrapAround", "..m", "NNN"), ".m. 0");
    assert_eq!(after(&format!("{missile} timeToLive=2"), "", "m....", "NNN"), "..... 0");
}

#[test]
fn an_oriented_avatar_turns_before_it_walks_and_shoots_ahead() {
    let sprites = "shot > Flicker singleton=True; avatar > ShootAvatar stype=shot";
    assert_eq!(after(sprites, "", "..A", "LLS"), "sA. 0");
    assert_eq!(after(sprites, "", "..A", "LLSNN"), ".A. 0");
}

#[test]
fn a_door_opens_only_to_enough_keys() {
    let sprites = "key > Resource limit=2; door > Door";
    let rules = "key avatar > collectResource scoreChange=1; \
        door avatar > killIfOtherHasMore resource=key limit=2 scoreChange=10; avatar door > stepBack";
    assert_eq!(after(sprites, rules, "Akd", "RR"), ".Ad 1");
    // A door that is only marked still blocks, so it takes a second step to pass.
    assert_eq!(after(sprites, rules, "Akkkd", "RRRRR"), "...kA 12");
}

#[test]
fn a_raft_shields_and_carries() {
    let sprites = "pond > Immovable; raft > Missile orientation=RIGHT speed=0.5";
    let rules = "avatar raft > shieldFrom ftype=killSprite stype=pond; avatar raft > pullWithIt; \
        avatar pond > killSprite";
    let game = vgdl_game(sprites, rules, DIES);
    assert_eq!(simulation(&game, "Arpp", "RNN").avatar(), Some((2.0, 0.0)));
    assert_eq!(simulation(&game, "Arpp", "RRR").status(), Status::Lost);
}

#[test]
fn the_nearest_written_class_above_overrides_a_childs_own() {
    let sprites = "stone > Immovable;  boulder > Missile orientation=RIGHT";
    assert_eq!(after(sprites, "", "b..", "NNN"), "b.. 0");
}

#[test]
fn a_killed_avatar_stays_in_the_way_for_the_rest_of_the_tick() {
    let sprites = "left > Missile orientation=LEFT; right > Missile orientation=RIGHT";
    let game = vgdl_game(sprites, "avatar left right > killSprite scoreChange=-1", DIES);
    let end = simulation(&game, "rAl", "NNNN");
    assert_eq!((end.ticks(), end.score(), end.status(), end.avatar()), (2, -2, Status::Lost, None));
}

#[test]
fn spawners_and_timers_keep_their_beat() {
    let sprites = "egg > Missile orientation=RIGHT; hen > SpawnPoint stype=egg cooldown=3 total=2";
    assert_eq!(after(sprites, "", "h.....", "NNNNN"), ".e..e. 0");
    let rules = "bud avatar > addTimer timer=2 ftype=transformToAll stype=bud stypeTo=flower";
    let sprites = "bud > Immovable; flower > Immovable";
    assert_eq!(after(sprites, rules, "Ab.", "RR"), ".bA 0");
    assert_eq!(after(sprites, rules, "Ab.", "RRN"), ".fA 0");
    let hunger = "avatar TIME > subtractHealthPoints timer=4 repeating=True";
    let game = vgdl_game("avatar > MovingAvatar healthPoints=3", hunger, DIES);
    assert_eq!(simulation(&game, "A", &"N".repeat(20)).ticks(), 9);
}

#[test]
fn a_path_chaser_goes_round_walls_and_a_plain_one_does_not() {
    let rules = "chaser wall > stepBack";
    assert_eq!(after("chaser > Chaser stype=avatar", rules, "cwA ...", "NNN"), "cwA ... 0");
    assert_eq!(after("chaser > PathChaser stype=avatar", rules, "cwA ...", "NNN"), ".wA ..c 0");
}

#[test]
fn a_game_ends_at_its_timeout_or_else_is_lost_at_the_last_tick() {
    let waiting = "N".repeat(3000);
    let timed = simulation(&vgdl_game("", "", "Timeout limit=5 win=True"), "A", &waiting);
    assert_eq!((timed.ticks(), timed.status()), (6, Status::Won));
    let endless = simulation(&vgdl_game("", "", ""), "A", &waiting);
    assert_eq!((endless.ticks(), endless.status()), (2001, Status::Lost));
}

#[test]
fn a_playtest_shows_every_sprite_and_what_is_carried() {
    let game = game("crypt");
    let mut playtest = Playtest::new(game, &level_of(game, "Akd"), None, None).unwrap();
    assert_eq!(playtest.scene().figures.len(), 6);
    playtest.act(Action::Walk(Side::Right));
    let scene = playtest.scene();
    assert_eq!((scene.figures.len(), scene.score), (5, Some(2)));
    assert_eq!(scene.holdings, [("key".to_owned(), 1)]);
    assert_eq!(scene.figures.last().map(|it| (it.from, it.to)), Some(([0.0, 0.0], [1.0, 0.0])));
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_copy_goes_its_own_way_and_a_seed_repeats(
        name in proptest::sample::select(&builtin::VGDL_NAMES[..]),
        seed: u64,
        letters in "[UDLRSN]{60}",
    ) {
        let level = &builtin::starter_levels(game(name)).unwrap()[1].level;
        let [mut plain, mut copied] = [(); 2].map(|()| Simulation::new(game(name), level, seed).unwrap());
        for action in letters.chars().filter_map(Action::with_letter) {
            copied.clone().advance(Action::Use);
            copied = copied.clone();
            plain.advance(action);
            copied.advance(action);
        }
        prop_assert_eq!(format!("{:?}", plain.world), format!("{:?}", copied.world));
    }
}
