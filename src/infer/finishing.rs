//! From a reading of the ground to a whole guess: the parts that only their places tell, the
//! filling, and the way of moving.

use super::evidence::ReadingEvidence;
use super::examples::LabelledExamples;
use super::grounds::GroundHypothesis;
use super::questions::Question;
use super::survey::{EntryPlaces, MapSurvey};
use super::trial::{TrialLevels, TrialResult};
use super::{
    DIGGING, GameGuess, SettledChoices, TOP_DOWN, Viewpoint, dangers, doubts, ends, jumping,
    moving, rewards, slopes,
};
use crate::game::{HollowFilling, MapReading, Movement, Role, RoleRule, Roles};
use crate::map::Map;
use crate::solve::Monitor;

/// One hypothesis about the ground, from one viewpoint, with its rules and its score.
pub(super) struct CandidateReading {
    pub ground: GroundHypothesis,
    pub view: Viewpoint,
    pub rules: Vec<RoleRule>,
    pub evidence: ReadingEvidence,
    pub score: f64,
}

pub(super) struct FinishedGuess {
    pub guess: GameGuess,
    /// The share of the examples that can be won under it.
    pub share_won: f64,
}

/// Completes and plays the candidate readings of some examples.
pub(super) struct GuessFinisher<'a> {
    pub examples: &'a LabelledExamples<'a>,
    pub settled: &'a SettledChoices,
    /// The maps that readings are tried on, and where the parts lie in them.
    pub maps: Vec<&'a Map>,
    pub places: &'a EntryPlaces,
    pub monitor: &'a Monitor,
}

/// A guessed reading, and how the examples are played under it.
struct PlayedReading {
    reading: MapReading,
    result: TrialResult,
}

impl GuessFinisher<'_> {
    pub fn with_given(&self, rules: &[RoleRule], filling: HollowFilling) -> MapReading {
        let rules = [rules, &self.settled.given].concat();
        MapReading { rules, filling, ..MapReading::default() }
    }

    pub fn finish(&self, candidate: &CandidateReading) -> FinishedGuess {
        let CandidateReading { ground, view, evidence, .. } = candidate;
        let mut reasons = Vec::from_iter(Some(ground.reason.clone()).filter(|it| !it.is_empty()));
        reasons.extend(evidence.reasons(*view));
        let (PlayedReading { mut reading, result }, mut questions) =
            match self.settled.is_only_given {
                true => (self.with_filling(Vec::new(), candidate), Vec::new()),
                false => self.with_unnamed_parts(candidate, &mut reasons),
            };
        let whole = self.with_given(&reading.rules, reading.filling);
        if matches!(result.movement, Movement::Jumping { .. }) {
            reading.slopes = slopes::rules(self.examples, &whole);
            reading.rules.extend(moving::rules(self.examples));
        }
        if reading.filling != HollowFilling::None && !ground.fills_void {
            let reason = "Collision is only an outline, so what lies behind it counts as solid.";
            reasons.push(reason.to_owned());
            questions.extend(doubts::of_void(&self.maps, &whole));
        }
        let plurals = ["The layers", "The shapes", "The parts", "The cells"];
        let is_plural = plurals.iter().any(|it| ground.what_is_solid.starts_with(it));
        let verb = if is_plural { "are" } else { "is" };
        let guess = GameGuess {
            reading,
            movement: result.movement,
            heading: result.heading,
            ground: ground.key.clone(),
            summary: format!("{} {verb} solid, seen from {}", ground.what_is_solid, view.place()),
            reasons,
            questions,
        };
        FinishedGuess { guess, share_won: result.wins as f64 / self.maps.len().max(1) as f64 }
    }

    /// Adds the start, the goal, the rewards and the dangers that no name gives away.
    fn with_unnamed_parts(
        &self,
        candidate: &CandidateReading,
        reasons: &mut Vec<String>,
    ) -> (PlayedReading, Vec<Question>) {
        let (examples, view) = (self.examples, candidate.view);
        let named = examples.simplified(candidate.rules.clone());
        let whole = self.with_given(&named, HollowFilling::None);
        let survey = MapSurvey::new(examples, self.places, self.settled, (&whole, view));
        let (ends, mut questions) = ends::find(&survey, &named);
        for role in [Role::Start, Role::Goal] {
            let reason = "is what each map has once, at its end of the way";
            let is_found = ends.iter().any(|it| it.role == role);
            reasons.extend(is_found.then(|| format!("The {} {reason}.", role.name())));
        }
        let rewards = rewards::rules(&survey);
        let rules_with = |dangers: &[RoleRule]| match [&rewards[..], dangers, &ends].concat() {
            added if added.is_empty() => named.clone(),
            added => examples.simplified([&candidate.rules[..], &added].concat()),
        };
        let mut played = self.with_filling(rules_with(&[]), candidate);

        let (mut dangers, mut open) = (Vec::new(), Vec::new());
        for danger in dangers::candidates(&survey) {
            let more =
                Vec::from_iter(dangers.iter().cloned().chain(danger.group.rules(Role::Deadly)));
            // A danger is jumped over. What most ways cannot get past is likelier to be harmless.
            let harder = (danger.score >= examples.weights.danger_taken)
                .then(|| self.with_filling(rules_with(&more), candidate))
                .filter(|harder| 2 * harder.result.wins >= played.result.wins);
            if let Some(harder) = harder {
                let label = &danger.group.label;
                reasons.push(format!("{label} is deadly, going by its look and where it lies."));
                (played, dangers) = (harder, more);
            } else if !self.settled.none_has.contains(&Role::Deadly) {
                open.push(danger);
            }
        }
        let has_dangers = !dangers.is_empty() || survey.roles.contains(&Role::Deadly);
        questions.extend(dangers::question(&survey, &open, has_dangers));
        (self.with_fewer_items(played, view), questions)
    }

    /// Plays some rules with the filling that suits them, unless that is what stops every win.
    fn with_filling(&self, rules: Vec<RoleRule>, candidate: &CandidateReading) -> PlayedReading {
        let (view, fills_void) = (candidate.view, candidate.ground.fills_void);
        let maps = self.examples.inventory.maps().iter().map(|map| &**map);
        let whole = self.with_given(&rules, HollowFilling::None);
        let filling = match fills_void {
            true => HollowFilling::HollowsAndVoid,
            false => HollowFilling::suited_to(maps, &whole, view == Viewpoint::Above),
        };
        let played = self.play(MapReading { rules, filling, ..MapReading::default() }, view);
        if played.result.wins > 0 || fills_void || filling != HollowFilling::HollowsAndVoid {
            return played;
        }
        let unfilled = MapReading { filling: HollowFilling::None, ..played.reading.clone() };
        Some(self.play(unfilled, view)).filter(|it| it.result.wins > 0).unwrap_or(played)
    }

    /// Makes the items bonuses, if more examples can be won without them.
    fn with_fewer_items(&self, played: PlayedReading, view: Viewpoint) -> PlayedReading {
        if !played.reading.roles().contains(Role::Item) || played.result.wins == self.maps.len() {
            return played;
        }
        let mut without = played.reading.clone();
        let items = without.rules.iter_mut().filter(|it| it.role == Role::Item);
        items.for_each(|it| it.role = Role::Bonus);
        let easier = self.play(without, view);
        if easier.result.wins > played.result.wins { easier } else { played }
    }

    fn play(&self, guessed: MapReading, view: Viewpoint) -> PlayedReading {
        let reading = &self.with_given(&guessed.rules, guessed.filling);
        let digs = Roles::of(&[Role::Diggable, Role::Ladder]).is_within(reading.roles());
        let movement = self.settled.movement.clone().unwrap_or(match view {
            Viewpoint::Above => TOP_DOWN,
            Viewpoint::Side if digs => DIGGING,
            Viewpoint::Side => jumping(None),
        });
        let cells = self.maps.iter().map(|map| reading.apply(map)).collect();
        let result = TrialLevels { reading, cells, monitor: self.monitor }.best_result(&movement);
        PlayedReading { reading: guessed, result }
    }
}
