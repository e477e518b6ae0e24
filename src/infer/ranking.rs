//! Scoring every likely reading in each view, and playing the best.

use std::collections::BTreeMap;

use super::evidence::{self, Evidence};
use super::examples::{Examples, distinct};
use super::grounds::{Ground, Proposer};
use super::trial::{Levels, Play};
use super::usage::Usage;
use super::words::Meaning;
use super::{DIGGING, Guess, Inventory, TOP_DOWN, View, Wishes, figures, jumping};
use crate::game::{HollowFilling, MapReading, Movement, Role, RoleRule, Roles};
use crate::map::Map;
use crate::solve::Monitor;

/// Readings are tried on at most this many of the examples, and on no more than have this many cells.
const MOST_MAPS: usize = 12;
const MOST_CELLS: usize = 60_000;
/// What winning every example is worth against winning none.
const WORTH_OF_WINS: f64 = 1.5;

struct Candidate {
    ground: Ground,
    view: View,
    rules: Vec<RoleRule>,
    evidence: Evidence,
    score: f64,
}

struct Chooser<'a> {
    examples: Examples<'a>,
    wishes: &'a Wishes,
    /// The maps that readings are tried on.
    maps: Vec<&'a Map>,
    monitor: &'a Monitor,
}

/// The likeliest guesses, best first: at least one, and one for each view unless that is settled.
pub(crate) fn guess(inventory: &Inventory, wishes: &Wishes, monitor: &Monitor) -> Vec<Guess> {
    let (all, mut cells) = (inventory.maps(), 0);
    let spread = all.iter().step_by(all.len().div_ceil(MOST_MAPS).max(1)).map(|map| &**map);
    let has_room = |map: &&Map| {
        let has_room = cells < MOST_CELLS;
        cells += map.size.area();
        has_room
    };
    let maps = spread.take_while(has_room).collect();
    let chooser = Chooser { examples: Examples::new(inventory), wishes, maps, monitor };
    let mut candidates = chooser.candidates();
    candidates.sort_by(|a, b| b.score.total_cmp(&a.score));

    // Winning from above is so much easier that only readings of one view are compared by it.
    let (view, mut guesses) = (candidates.first().map(|best| best.view), Vec::new());
    let (own, others): (Vec<_>, Vec<_>) =
        candidates.into_iter().partition(|it| Some(it.view) == view);
    let mut seen = Vec::new();
    for candidate in own {
        let roles = chooser.examples.roles(&candidate.rules);
        let key = (roles, candidate.ground.fills_void);
        if guesses.len() < 2 && !seen.contains(&key) {
            let (guess, share) = chooser.finish(&candidate);
            guesses.push((candidate.score, share, guess));
        }
        seen.push(key);
    }
    let best_share = guesses.iter().map(|it| it.1).fold(0.0, f64::max);
    guesses.extend(
        others
            .first()
            .map(|other| (other.score - WORTH_OF_WINS, best_share, chooser.finish(other).0)),
    );
    let worth = |(score, share, _): &(f64, f64, Guess)| score + WORTH_OF_WINS * share;
    guesses.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
    guesses.into_iter().map(|(.., guess)| guess).collect()
}

impl Chooser<'_> {
    fn candidates(&self) -> Vec<Candidate> {
        let Self { examples, wishes, .. } = self;
        let views =
            wishes.movement.as_ref().map_or(vec![View::Side, View::Above], |it| vec![View::of(it)]);
        let (side_prior, mut candidates) = (evidence::side_prior(examples), Vec::new());
        let guessed =
            (!wishes.is_only_given).then(|| (Usage::of(examples), figures::rules(examples)));
        for view in views {
            let mut add = |ground: Ground, rules: Vec<RoleRule>| {
                let filling = if ground.fills_void {
                    HollowFilling::HollowsAndVoid
                } else {
                    HollowFilling::None
                };
                let evidence =
                    Evidence::gather(self.maps.iter().copied(), &self.with_given(&rules, filling));
                let score = ground.prior
                    + evidence.score(view)
                    + if view == View::Side { side_prior } else { 0.0 };
                candidates.push(Candidate { ground, view, rules, evidence, score });
            };
            let Some((usage, figures)) = &guessed else {
                add(Ground::none(0.0, "The parts that are given that role"), Vec::new());
                continue;
            };
            let mut is_thin = BTreeMap::new();
            let of_layer = |at: usize| {
                let is_thick = examples.labels[at].of_layer == Some(Meaning::Platform)
                    && !*is_thin
                        .entry(examples.layer_name(at))
                        .or_insert_with(|| usage.is_layer_thin(examples, at));
                let role = examples.role_of_layer(at, view)?;
                Some((examples.layer_of(at), if is_thick { Role::Solid } else { role }))
            };
            let own = |at| Some((examples.labelled_like(at), examples.own_role(at, view)?));
            let (of_layers, own) = (
                distinct(examples.all().filter_map(of_layer)),
                distinct(examples.all().filter_map(own)),
            );
            let grounds = Proposer { examples, usage, view }.grounds(wishes.layer.as_deref());
            for (tried, ground) in grounds.into_iter().enumerate() {
                if tried == 0 || !self.monitor.is_cancelled() {
                    let rules = [&of_layers[..], &ground.rules, &own, figures].concat();
                    add(ground, rules);
                }
            }
        }
        candidates
    }

    fn with_given(&self, rules: &[RoleRule], filling: HollowFilling) -> MapReading {
        MapReading { rules: [rules, &self.wishes.given].concat(), filling }
    }

    /// A candidate as a guess, and the share of the examples that it wins.
    fn finish(&self, candidate: &Candidate) -> (Guess, f64) {
        let Candidate { ground, view, evidence, .. } = candidate;
        let mut reading = MapReading {
            rules: self.examples.simplified(candidate.rules.clone()),
            filling: HollowFilling::HollowsAndVoid,
        };
        if !ground.fills_void {
            let (maps, whole) = (
                self.examples.inventory.maps(),
                self.with_given(&reading.rules, HollowFilling::None),
            );
            reading.filling = HollowFilling::suited_to(
                maps.iter().map(|map| &**map),
                &whole,
                *view == View::Above,
            );
        }
        let mut play = self.play(&reading, *view);
        if reading.roles().contains(Role::Item) && play.wins < self.maps.len() {
            let mut without = reading.clone();
            without
                .rules
                .iter_mut()
                .filter(|it| it.role == Role::Item)
                .for_each(|it| it.role = Role::Bonus);
            let easier = self.play(&without, *view);
            if easier.wins > play.wins {
                (reading, play) = (without, easier);
            }
        }
        let Play { movement, heading, wins } = play;
        let mut reasons =
            Vec::from_iter((!ground.reason.is_empty()).then(|| ground.reason.clone()));
        reasons.extend(evidence.reasons(*view));
        if reading.filling != HollowFilling::None && !ground.fills_void {
            reasons.push(
                "Collision is only an outline, so what lies behind it counts as solid.".to_owned(),
            );
        }
        let with = match &movement {
            Movement::Jumping { jump: Some(it), .. } => {
                format!(" with a jump {} high and {} far", it.height, it.distance)
            }
            _ => String::new(),
        };
        reasons.push(format!(
            "{wins} of the {} examples that were tried can be won{with}.",
            self.maps.len()
        ));
        let verb = if ["The layers", "The shapes", "The parts", "The cells"]
            .iter()
            .any(|it| ground.subject.starts_with(it))
        {
            "are"
        } else {
            "is"
        };
        let summary = format!("{} {verb} solid, seen from {}", ground.subject, view.place());
        (
            Guess { reading, movement, heading, summary, reasons },
            wins as f64 / self.maps.len().max(1) as f64,
        )
    }

    fn play(&self, guessed: &MapReading, view: View) -> Play {
        let reading = &self.with_given(&guessed.rules, guessed.filling);
        let digs = Roles::of(&[Role::Diggable, Role::Ladder]).is_within(reading.roles());
        let movement = self.wishes.movement.clone().unwrap_or(match view {
            View::Above => TOP_DOWN,
            View::Side if digs => DIGGING,
            View::Side => jumping(None),
        });
        let cells = self.maps.iter().map(|map| reading.apply(map)).collect();
        Levels { reading, cells, monitor: self.monitor }.best_play(&movement)
    }
}
