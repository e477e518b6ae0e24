use super::*;
use crate::formats::builtin;
use crate::rules::{Simulation, Status};
use crate::solve::CheckOptions;
use crate::testing::{game, level_of, vgdl_game};

fn report(game: &Game, rows: &str, states: u64) -> Report {
    let options = CheckOptions { states, segment: false };
    crate::solve::check(game, &level_of(game, rows), options, &Monitor::default())
}

fn letters(report: &Report) -> String {
    report.solution.iter().flat_map(|it| it.steps()).filter_map(|it| it.action.letter()).collect()
}

#[test]
fn a_level_with_no_chance_in_it_gets_its_shortest_win_or_a_proof() {
    let rules = "avatar wall EOS > stepBack; box avatar > bounceForward; box wall EOS > undoAll; \
        box hole > killSprite";
    let game =
        vgdl_game("box > Passive; hole > Immovable", rules, "SpriteCounter stype=box win=True");
    assert_eq!(letters(&report(&game, "A.. .b. ... .h.", 100_000)), "RDD");
    assert_eq!(report(&game, "bA. ... ..h", 100_000).verdict, Verdict::Unplayable);
}

#[test]
fn a_level_with_chance_in_it_is_never_called_unplayable() {
    let report = report(game("crypt"), "Ak.wd b..ww", 50_000);
    assert_eq!((report.verdict, &report.solution), (Verdict::Unknown, &None));
    assert_eq!(report.violations[0].message, "This door is walled off from the avatar");
    assert_eq!(report.violations[0].region, Region::new(4, 0, 1, 1));
}

#[test]
fn a_spent_budget_proves_nothing() {
    assert_eq!(report(game("crypt"), "A....k....d", 5).verdict, Verdict::Unknown);
}

#[test]
fn what_a_level_lacks_is_named() {
    let message = |rows| report(game("crypt"), rows, 1000).violations[0].message.clone();
    assert_eq!(message(".kd"), "The level has no avatar");
    assert_eq!(message("Ak."), "The count of door is 0, so the game is won at once");
}

#[test]
fn the_agent_lasts_out_a_game_that_is_won_by_surviving() {
    let rules = "avatar EOS > stepBack; rat EOS > stepBack; avatar rat > killSprite";
    let endings = "SpriteCounter stype=avatar win=False; Timeout limit=300 win=True";
    let game = vgdl_game("rat > RandomNPC", rules, endings);
    assert_eq!(letters(&report(&game, "A..r .... r..r", 500_000)).len(), 301);
}

#[test]
fn every_built_in_level_is_won_and_the_run_replays() {
    for game in builtin::VGDL_NAMES.map(game) {
        let levels = builtin::starter_levels(game).unwrap();
        assert_eq!(levels.len(), 6);
        for example in levels {
            let report = crate::solve::check(
                game,
                &example.level,
                CheckOptions::default(),
                &Monitor::default(),
            );
            assert_eq!(report.violations, [], "{}", example.name);
            let mut simulation = Simulation::new(game, &example.level, Simulation::SEED).unwrap();
            report.solution.unwrap().steps()[1..]
                .iter()
                .for_each(|step| simulation.advance(step.action));
            assert_eq!(simulation.status(), Status::Won, "{}", example.name);
        }
    }
}
