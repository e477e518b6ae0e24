//! The guess and its questions beside what real games' code does. Right and frank mean what they do
//! to the judge's `guess.py`, which cannot be given other weights, or answer a question.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use serde_json::Value;

use crate::draft::GameDraft;
use crate::game::{CellRoles, MapReading, QuestionTopic, Role, RoleRule, Roles};
use crate::infer::{Viewpoint, Weights};
use crate::level::{Cell, Grid};
use crate::random::HashedRandom;
use crate::solve::Monitor;
use crate::testing::real_games_in;

/// How many tables of weights are drawn, and by what factor each weight may be off.
const TABLES: u64 = 24;
const MOST_FACTOR: f64 = 1.5;

struct JudgedGame {
    facts: Value,
    draft: GameDraft,
    /// The structure of each map, as the game's code has it.
    truth: Vec<Grid<CellRoles>>,
}

fn games() -> Vec<JudgedGame> {
    let all = ["games", "more-games"].into_iter().flat_map(real_games_in);
    all.map(|real| {
        let draft = GameDraft::read(&real.maps, &Monitor::default()).unwrap();
        let reading = reading_of(&real.facts);
        let truth = draft.maps().iter().map(|map| reading.apply(map)).collect();
        JudgedGame { facts: real.facts, draft, truth }
    })
    .collect()
}

fn reading_of(facts: &Value) -> MapReading {
    let keys = ["solid", "one_way", "ladder", "deadly", "start", "goal", "collect"];
    let roles = [
        Role::Solid,
        Role::OneWay,
        Role::Ladder,
        Role::Deadly,
        Role::Start,
        Role::Goal,
        Role::Item,
    ];
    let mut rules = Vec::new();
    for (key, role) in keys.into_iter().zip(roles) {
        for selector in facts[key].as_array().into_iter().flatten() {
            let named = |key: &str| {
                let name = if key == "sheet" { "tileset" } else { key };
                Some(format!("{name}:{}", selector[key].as_str()?))
            };
            let shared = ["layer", "property", "object", "name", "sheet"].into_iter();
            let shared = Vec::from_iter(shared.filter_map(named));
            let numbers =
                |key: &str| selector[key].as_array().into_iter().flatten().flat_map(Value::as_i64);
            // Every game whose facts list gids has one tileset.
            let of_value = |it: i64| match facts["tool"] == "ldtk" {
                true => format!("value:{it}"),
                false => format!("id:{}", it - 1),
            };
            let own =
                numbers("ids").map(|it| format!("id:{it}")).chain(numbers("values").map(of_value));
            let mut all = Vec::from_iter(own.map(|it| [&shared[..], &[it]].concat()));
            all.extend(all.is_empty().then_some(shared));
            rules.extend(
                all.iter().map(|it| RoleRule { what: it.join(",").parse().unwrap(), role }),
            );
        }
    }
    MapReading { rules, ..MapReading::default() }
}

impl JudgedGame {
    /// For the ground, the open space, the dangers, the starts and the goals: how many a draft finds, and of how many.
    fn counts(&self, draft: &GameDraft) -> [(usize, usize); 5] {
        let reading = draft.reading();
        let mut counts = [(0, 0); 5];
        let mut count = |at: usize, is_found: bool| {
            counts[at] = (counts[at].0 + usize::from(is_found), counts[at].1 + 1);
        };
        for (map, truth) in draft.maps().iter().zip(&self.truth) {
            let read = reading.apply(map);
            for (cell, roles) in truth.iter() {
                let CellRoles { terrain, figure } = read[cell];
                match roles.terrain {
                    Role::Solid => count(0, Roles::GROUND.contains(terrain)),
                    Role::Deadly => {
                        count(2, terrain == Role::Deadly || figure == Some(Role::Enemy));
                    }
                    _ => {}
                }
            }
            let spaces = truth.map(CellRoles::has_room).connected_groups();
            let played =
                spaces.into_iter().filter(|it| it.iter().any(|&it| truth[it].figure.is_some()));
            for cell in played.flatten().filter(|&it| truth[it].terrain != Role::OneWay) {
                count(1, read[cell].terrain != Role::Solid);
            }
            for (at, role) in [(3, Role::Start), (4, Role::Goal)] {
                let with = |grid: &Grid<CellRoles>| {
                    Vec::from_iter(grid.cells_where(|it| it.figure == Some(role)))
                };
                let (wanted, found) = (with(truth), with(&read));
                let is_near = |cell: &Cell| wanted.iter().any(|it| it.distance(*cell) <= 2);
                if !wanted.is_empty() && (role == Role::Start || self.facts["won_by"] != "exits") {
                    count(at, found.iter().any(is_near));
                }
            }
        }
        counts
    }

    /// What a draft has wrong, by the words that questions are about.
    fn faults(&self, draft: &GameDraft) -> BTreeSet<&'static str> {
        let least = [("solid", 90), ("solid", 95), ("deadly", 90), ("start", 90), ("goal", 90)];
        let short = least
            .into_iter()
            .zip(self.counts(draft))
            .filter(|((_, least), (found, all))| 100 * found < least * all);
        let is_side = Viewpoint::of(draft.movement()) == Viewpoint::Side;
        let view = (is_side != (self.facts["view"] == "side")).then_some("movement");
        short.map(|it| it.0.0).chain(view).collect()
    }

    /// Whether the guess under some weights is right, and whether it is frank.
    fn judge(&self, weights: &Weights) -> [bool; 2] {
        let mut draft = self.draft.clone();
        draft.guess_reading(None, weights, &Monitor::default());
        let wrong = self.faults(&draft);
        let asked = BTreeSet::from_iter(draft.questions().iter().map(|it| it.topic.about()));
        [wrong.is_empty(), wrong.is_subset(&asked) && asked.difference(&wrong).count() <= 1]
    }
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn no_real_game_takes_more_than_four_answers() {
    let monitor = Monitor::default();
    for game in games() {
        let (mut draft, mut given) = (game.draft.clone(), Vec::new());
        draft.guess_reading(None, &Weights::USUAL, &monitor);
        while !game.faults(&draft).is_empty() {
            let question =
                draft.questions().into_iter().find(|it| it.topic != QuestionTopic::Physics);
            let failure =
                format!("{}: {:?} after {given:?}", game.facts["name"], game.faults(&draft));
            let question = question.filter(|_| given.len() < 4).expect(&failure);
            // The designer knows the game, and leaves what is assumed unless another answer is better.
            let answered = question.answers.iter().map(|answer| {
                let mut own = draft.clone();
                own.answer(answer, &monitor);
                // It may take several answers to name enough of the dangers.
                let found = (question.topic == QuestionTopic::Dangers)
                    .then(|| Reverse(game.counts(&own)[2].0));
                ((game.faults(&own).len(), found, !answer.is_assumed), &answer.label, own)
            });
            let (_, label, best) = answered.min_by_key(|it| it.0).unwrap();
            given.push(label.clone());
            draft = best;
        }
        println!("{}: {given:?}", game.facts["name"]);
    }
}

/// The usual table is not among those that are drawn, since it was adjusted on every game.
#[test]
#[ignore = "needs WAYTILE_DATA"]
fn weights_that_are_chosen_with_each_game_left_out_serve_that_game() {
    let games = games();
    let judge_all = |weights: &Weights| Vec::from_iter(games.iter().map(|it| it.judge(weights)));
    let totals =
        |results: &[[bool; 2]]| [0, 1].map(|at| results.iter().filter(|it| it[at]).count());
    println!("the usual table: {:?} right and frank", totals(&judge_all(&Weights::USUAL)));
    let draw = |seed: u64| {
        let mut number = 0;
        let results = judge_all(&Weights::USUAL.map(|weight| {
            number += 1;
            let step = HashedRandom::new(seed).at(Cell::new(number, 0)).below(201);
            weight * libm::pow(MOST_FACTOR, f64::from(step) / 100.0 - 1.0)
        }));
        println!("table {seed}: {:?}", totals(&results));
        results
    };
    let tables = Vec::from_iter((0..TABLES).map(draw));
    let mut sums = [0.0; 2];
    for left_out in 0..games.len() {
        let on_others = |results: &Vec<[bool; 2]>| {
            totals(results).iter().sum::<usize>()
                - totals(&results[left_out..=left_out]).iter().sum::<usize>()
        };
        let most = tables.iter().map(on_others).max();
        let best = Vec::from_iter(tables.iter().filter(|it| Some(on_others(it)) == most));
        let own = totals(&Vec::from_iter(best.iter().map(|results| results[left_out])));
        sums = [0, 1].map(|at| sums[at] + own[at] as f64 / best.len() as f64);
    }
    println!("with each game left out: {:.1} right and {:.1} frank", sums[0], sums[1]);
    assert!(sums[0] >= 20.0 && sums[1] >= 18.0);
}
