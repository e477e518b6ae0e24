//! Scoring every likely reading in each view, and playing the best.

use std::collections::BTreeMap;

use super::evidence::{self, ReadingEvidence};
use super::examples::{LabelledExamples, distinct};
use super::grounds::{GroundHypothesis, GroundProposer};
use super::trial::{TrialLevels, TrialResult};
use super::usage::TileUsage;
use super::words::NameMeaning;
use super::{
    DIGGING, GameGuess, MapInventory, SettledChoices, TOP_DOWN, Viewpoint, figures, jumping,
    moving, slopes,
};
use crate::game::{HollowFilling, MapReading, Movement, Role, RoleRule, Roles};
use crate::map::Map;
use crate::solve::Monitor;

/// Readings are tried on at most this many examples, and no more are added once they have
/// `MOST_CELLS` cells. More would make the guess surer, and slower.
const MOST_MAPS: usize = 12;
const MOST_CELLS: usize = 60_000;
/// What winning every example adds to a reading's score, against winning none.
const WEIGHT_OF_WINS: f64 = 1.5;

/// One hypothesis about the ground, from one viewpoint, with its rules and its score.
struct CandidateReading {
    ground: GroundHypothesis,
    view: Viewpoint,
    rules: Vec<RoleRule>,
    evidence: ReadingEvidence,
    score: f64,
}

/// Builds, scores and plays the candidate readings of some examples.
struct GuessRanker<'a> {
    examples: LabelledExamples<'a>,
    settled: &'a SettledChoices,
    /// The maps that readings are tried on.
    maps: Vec<&'a Map>,
    monitor: &'a Monitor,
}

/// The likeliest guesses, best first: at least one, and one for each view unless that is settled.
pub(crate) fn guess(
    inventory: &MapInventory,
    settled: &SettledChoices,
    monitor: &Monitor,
) -> Vec<GameGuess> {
    let (all, mut cells) = (inventory.maps(), 0);
    let spread = all.iter().step_by(all.len().div_ceil(MOST_MAPS).max(1)).map(|map| &**map);
    let has_room = |map: &&Map| {
        let has_room = cells < MOST_CELLS;
        cells += map.size.area();
        has_room
    };
    let maps = spread.take_while(has_room).collect();
    let ranker = GuessRanker { examples: LabelledExamples::new(inventory), settled, maps, monitor };
    let mut candidates = ranker.candidates();
    tiny_sort::stable::sort_by(&mut candidates, |a, b| b.score.total_cmp(&a.score));

    // Nearly any level can be won from above, so wins only rank the readings of the best viewpoint
    // against each other.
    let (view, mut guesses) = (candidates.first().map(|best| best.view), Vec::new());
    let (own, others): (Vec<_>, Vec<_>) =
        candidates.into_iter().partition(|it| Some(it.view) == view);
    let mut seen = Vec::new();
    for candidate in own {
        let roles = ranker.examples.inventory.entry_roles(&candidate.rules);
        let key = (roles, candidate.ground.fills_void);
        if guesses.len() < 2 && !seen.contains(&key) {
            let (guess, share) = ranker.finish(&candidate);
            guesses.push((candidate.score, share, guess));
        }
        seen.push(key);
    }
    let best_share = guesses.iter().map(|it| it.1).fold(0.0, f64::max);
    guesses.extend(
        others
            .first()
            .map(|other| (other.score - WEIGHT_OF_WINS, best_share, ranker.finish(other).0)),
    );
    let total = |(score, share, _): &(f64, f64, GameGuess)| score + WEIGHT_OF_WINS * share;
    tiny_sort::stable::sort_by(&mut guesses, |a, b| total(b).total_cmp(&total(a)));
    guesses.into_iter().map(|(.., guess)| guess).collect()
}

impl GuessRanker<'_> {
    fn candidates(&self) -> Vec<CandidateReading> {
        let Self { examples, settled, .. } = self;
        let views = settled
            .movement
            .as_ref()
            .map_or(vec![Viewpoint::Side, Viewpoint::Above], |it| vec![Viewpoint::of(it)]);
        let (side_prior, mut candidates) = (evidence::side_prior(examples), Vec::new());
        let guessed =
            (!settled.is_only_given).then(|| (TileUsage::of(examples), figures::rules(examples)));
        for view in views {
            let mut add = |ground: GroundHypothesis, rules: Vec<RoleRule>| {
                let filling = if ground.fills_void {
                    HollowFilling::HollowsAndVoid
                } else {
                    HollowFilling::None
                };
                let evidence = ReadingEvidence::gather(
                    self.maps.iter().copied(),
                    &self.with_given(&rules, filling),
                );
                let score = ground.prior
                    + evidence.score(view)
                    + if view == Viewpoint::Side { side_prior } else { 0.0 };
                candidates.push(CandidateReading { ground, view, rules, evidence, score });
            };
            let Some((usage, figures)) = &guessed else {
                add(GroundHypothesis::none(0.0, "The parts that are given that role"), Vec::new());
                continue;
            };
            let mut is_thin = BTreeMap::new();
            let of_layer = |at: usize| {
                let is_thick = examples.labels[at].of_layer == Some(NameMeaning::Platform)
                    && !*is_thin
                        .entry(examples.layer_name(at))
                        .or_insert_with(|| usage.is_layer_thin(examples, at));
                let role = examples.role_of_layer(at, view)?;
                Some((examples.layer_selector(at), if is_thick { Role::Solid } else { role }))
            };
            let own = |at| Some((examples.label_selector(at), examples.own_role(at, view)?));
            let (of_layers, own) = (
                distinct(examples.all().filter_map(of_layer)),
                distinct(examples.all().filter_map(own)),
            );
            let grounds =
                GroundProposer { examples, usage, view }.grounds(settled.layer.as_deref());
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
        MapReading {
            rules: [rules, &self.settled.given].concat(),
            filling,
            ..MapReading::default()
        }
    }

    /// Plays a candidate. Gives it as a guess, with the share of the examples that it wins.
    fn finish(&self, candidate: &CandidateReading) -> (GameGuess, f64) {
        let CandidateReading { ground, view, evidence, .. } = candidate;
        let mut reading = MapReading {
            rules: self.examples.simplified(candidate.rules.clone()),
            filling: HollowFilling::HollowsAndVoid,
            ..MapReading::default()
        };
        if !ground.fills_void {
            let (maps, whole) = (
                self.examples.inventory.maps(),
                self.with_given(&reading.rules, HollowFilling::None),
            );
            reading.filling = HollowFilling::suited_to(
                maps.iter().map(|map| &**map),
                &whole,
                *view == Viewpoint::Above,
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
        let TrialResult { movement, heading, wins } = play;
        if matches!(movement, Movement::Jumping { .. }) {
            reading.slopes =
                slopes::rules(&self.examples, &self.with_given(&reading.rules, reading.filling));
            reading.rules.extend(moving::rules(&self.examples));
        }
        let mut reasons =
            Vec::from_iter((!ground.reason.is_empty()).then(|| ground.reason.clone()));
        reasons.extend(evidence.reasons(*view));
        if reading.filling != HollowFilling::None && !ground.fills_void {
            reasons.push(
                "Collision is only an outline, so what lies behind it counts as solid.".to_owned(),
            );
        }
        let verb = if ["The layers", "The shapes", "The parts", "The cells"]
            .iter()
            .any(|it| ground.what_is_solid.starts_with(it))
        {
            "are"
        } else {
            "is"
        };
        let summary = format!("{} {verb} solid, seen from {}", ground.what_is_solid, view.place());
        (
            GameGuess { reading, movement, heading, summary, reasons },
            wins as f64 / self.maps.len().max(1) as f64,
        )
    }

    fn play(&self, guessed: &MapReading, view: Viewpoint) -> TrialResult {
        let reading = &self.with_given(&guessed.rules, guessed.filling);
        let digs = Roles::of(&[Role::Diggable, Role::Ladder]).is_within(reading.roles());
        let movement = self.settled.movement.clone().unwrap_or(match view {
            Viewpoint::Above => TOP_DOWN,
            Viewpoint::Side if digs => DIGGING,
            Viewpoint::Side => jumping(None),
        });
        let cells = self.maps.iter().map(|map| reading.apply(map)).collect();
        TrialLevels { reading, cells, monitor: self.monitor }.best_result(&movement)
    }
}
