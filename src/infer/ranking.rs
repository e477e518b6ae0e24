//! Scoring every likely reading in each view, and completing and playing the best.

use std::collections::BTreeMap;

use super::doubts::{self, GroundCells};
use super::evidence::{self, ReadingEvidence};
use super::examples::{LabelledExamples, distinct};
use super::finishing::{CandidateReading, FinishedGuess, GuessFinisher};
use super::grounds::{GroundHypothesis, GroundProposer};
use super::questions::{AnswerEffect, Question};
use super::survey::EntryPlaces;
use super::usage::TileUsage;
use super::words::NameMeaning;
use super::{
    GameGuess, MapInventory, SettledChoices, Viewpoint, Weights, figures, stated_collision,
    stated_ends,
};
use crate::game::{HollowFilling, Role, RoleRule};
use crate::solve::Monitor;

/// Readings are tried on at most this many examples, and no more are added once they have
/// `MOST_CELLS` cells. More would make the guess surer, and slower.
const MOST_MAPS: usize = 12;
const MOST_CELLS: usize = 60_000;
/// How many readings of the likeliest view are played. One more is if neither wins an example.
const PLAYED: usize = 2;
/// How many grounds a question offers, and among how many of the likeliest they are looked for.
const MOST_OFFERED: usize = 4;
const MOST_COMPARED: usize = 8;

/// The likeliest guesses, best first: at least one, and one for each view unless that is settled.
pub(crate) fn guess(
    inventory: &MapInventory,
    settled: &SettledChoices,
    weights: &Weights,
    monitor: &Monitor,
) -> Vec<GameGuess> {
    let (all, mut cells) = (inventory.maps(), 0);
    let has_room = |&number: &usize| {
        let has_room = cells < MOST_CELLS;
        cells += all[number].size.area();
        has_room
    };
    let spread = (0..all.len()).step_by(all.len().div_ceil(MOST_MAPS).max(1));
    let places = EntryPlaces::of(inventory, spread.take_while(has_room).collect());
    let finisher = GuessFinisher {
        examples: &LabelledExamples::new(inventory, weights),
        settled,
        maps: places.maps.iter().map(|&number| &*all[number]).collect(),
        places: &places,
        monitor,
    };
    let mut candidates = candidates(&finisher);
    let is_settled = |it: &CandidateReading| settled.ground.as_ref() == Some(&it.ground.key);
    if candidates.iter().any(is_settled) {
        candidates.retain(is_settled);
    }
    tiny_sort::stable::sort_by(&mut candidates, |a, b| b.score.total_cmp(&a.score));

    // Nearly any level can be won from above, so wins only rank the readings of the best viewpoint
    // against each other.
    let view = candidates.first().map(|best| best.view);
    let (own, others): (Vec<_>, Vec<_>) = candidates.iter().partition(|it| Some(it.view) == view);
    let (mut played, mut seen) =
        (Vec::<(f64, &CandidateReading, FinishedGuess)>::new(), Vec::new());
    for &candidate in &own {
        let has_winner = played.iter().any(|it| it.2.share_won > 0.0);
        if played.len() >= PLAYED + usize::from(!has_winner) {
            break;
        }
        let key = (inventory.entry_roles(&candidate.rules), candidate.ground.fills_void);
        if !seen.contains(&key) {
            let finished = finisher.finish(candidate);
            let score = candidate.score + score_of_wins(finished.share_won, weights);
            played.push((score, candidate, finished));
            seen.push(key);
        }
    }
    tiny_sort::stable::sort_by(&mut played, |a, b| b.0.total_cmp(&a.0));
    let mut questions = Vec::new();
    if let Some((best, other)) = own.first().zip(others.first()) {
        let is_close = best.score - other.score < weights.clear_lead;
        questions.extend(is_close.then(|| doubts::of_view(best.view)));
    }
    questions.extend(ground_question(&finisher, &played, &own));
    played.iter_mut().take(1).for_each(|it| it.2.guess.questions.append(&mut questions));

    let best_share = played.iter().map(|it| it.2.share_won).fold(0.0, f64::max);
    if let Some(&other) = others.first() {
        let score = other.score - weights.examples_won + score_of_wins(best_share, weights);
        let position = played.iter().skip(1).take_while(|it| it.0 >= score).count() + 1;
        played.insert(position, (score, other, finisher.finish(other)));
    }
    played.into_iter().map(|it| it.2.guess).collect()
}

fn score_of_wins(share: f64, weights: &Weights) -> f64 {
    if share > 0.0 { weights.examples_won * share } else { weights.no_example_won }
}

/// The question about the ground, if another is nearly as likely, or the best has little to go on.
fn ground_question(
    finisher: &GuessFinisher<'_>,
    played: &[(f64, &CandidateReading, FinishedGuess)],
    all: &[&CandidateReading],
) -> Option<Question> {
    let (settled, lead) = (finisher.settled, finisher.examples.weights.clear_lead);
    let &(best_score, best, _) = played.first()?;
    if settled.is_only_given || settled.ground.is_some() || settled.layer.is_some() {
        return None;
    }
    let cells_of = |it: &CandidateReading| {
        GroundCells::of(&finisher.maps, &finisher.with_given(&it.rules, filling_of(&it.ground)))
    };
    let mut offered = vec![(best, cells_of(best))];
    let is_rival = |&(score, it, _): &(f64, &CandidateReading, _)| {
        score + lead > best_score && cells_of(it).differs_from(&offered[0].1)
    };
    if !best.ground.is_unsupported && !best.evidence.is_poor() && !played[1..].iter().any(is_rival)
    {
        return None;
    }
    for &other in played.iter().map(|it| &it.1).chain(all).take(MOST_COMPARED) {
        let cells = cells_of(other);
        if offered.len() < MOST_OFFERED && offered.iter().all(|it| it.1.differs_from(&cells)) {
            offered.push((other, cells));
        }
    }
    let answer = |(it, cells): &(&CandidateReading, GroundCells)| {
        let label = it.ground.what_is_solid.trim_end_matches(',');
        cells.answer(label, AnswerEffect::Ground(it.ground.key.clone()))
    };
    Some(doubts::of_ground(offered.iter().map(answer).collect()))
}

fn filling_of(ground: &GroundHypothesis) -> HollowFilling {
    if ground.fills_void { HollowFilling::HollowsAndVoid } else { HollowFilling::None }
}

fn candidates(finisher: &GuessFinisher<'_>) -> Vec<CandidateReading> {
    let GuessFinisher { examples, settled, .. } = *finisher;
    let views = settled
        .movement
        .as_ref()
        .map_or(vec![Viewpoint::Side, Viewpoint::Above], |it| vec![Viewpoint::of(it)]);
    let (side_prior, mut candidates) = (evidence::side_prior(examples), Vec::new());
    let figures = || stated_ends::corrected(examples, settled, figures::rules(examples));
    let guessed = (!settled.is_only_given).then(|| (TileUsage::of(examples), figures()));
    for view in views {
        let mut add = |ground: GroundHypothesis, rules: Vec<RoleRule>| {
            let reading = finisher.with_given(&rules, filling_of(&ground));
            let evidence = ReadingEvidence::gather(finisher.maps.iter().copied(), &reading);
            let score = ground.prior
                + evidence.score(view, examples.weights)
                + if view == Viewpoint::Side { side_prior } else { 0.0 };
            candidates.push(CandidateReading { ground, view, rules, evidence, score });
        };
        let Some((usage, figures)) = &guessed else {
            let ground = GroundHypothesis::none("given", 0.0, "The parts that are given that role");
            add(ground, Vec::new());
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
        let is_open = settled.layer.is_none() && settled.ground.is_none();
        if let Some(ground) = stated_collision::ground(examples, view).filter(|_| is_open) {
            let named = stated_collision::other_roles(examples, [&of_layers[..], &own].concat());
            let rules = [&ground.rules[..], &named, figures].concat();
            add(ground, rules);
            continue;
        }
        let grounds = GroundProposer { examples, usage, view }.grounds(settled.layer.as_deref());
        for (tried, ground) in grounds.into_iter().enumerate() {
            if tried == 0 || !finisher.monitor.is_cancelled() {
                let rules = [&of_layers[..], &ground.rules, &own, figures].concat();
                add(ground, rules);
            }
        }
    }
    candidates
}
