//! Finding the start and the goal by where they lie: once in nearly every map, on a floor, at the
//! two ends of the way. What names have made a start or a goal is weighed in the same way.

mod candidates;
mod way;

use self::candidates::EndCandidate;
use self::way::WayPositions;
use super::Viewpoint;
use super::questions::{Answer, AnswerEffect, Question};
use super::survey::{MapSurvey, PartPlace};
use super::weights::{share, total};
use super::words::NameMeaning;
use crate::game::{QuestionTopic, Role, RoleRule, Roles, WonBy};
use crate::level::Region;

/// How many parts a question offers.
const MOST_OFFERED: usize = 4;
/// A goal that this share of the maps have is the game's own, and any other only leads elsewhere.
const NEARLY_ALL: f64 = 0.8;

/// What was made of the start or of the goal.
#[derive(Default)]
struct EndChoice {
    rules: Vec<RoleRule>,
    places: Vec<PartPlace>,
    question: Option<Question>,
}

/// The rules to add to some that names have given, and what is left to ask.
pub(super) fn find(survey: &MapSurvey<'_>, named: &[RoleRule]) -> (Vec<RoleRule>, Vec<Question>) {
    let unnamed = candidates::unnamed(survey);
    let away_from = |places: &[PartPlace]| {
        Vec::from_iter(unnamed.iter().filter(|it| !it.is_beside(places)).cloned())
    };
    let mut start =
        choose(survey, Role::Start, (named, &unnamed), &places_with(survey, Role::Goal));
    let goal = choose(survey, Role::Goal, (named, &away_from(&start.places)), &start.places);
    // The way can now be measured from the goal, which may show where the start is.
    if start.places.is_empty() && !goal.places.is_empty() {
        start = choose(survey, Role::Start, (named, &away_from(&goal.places)), &goal.places);
    }
    ([start.rules, goal.rules].concat(), start.question.into_iter().chain(goal.question).collect())
}

fn places_with(survey: &MapSurvey<'_>, role: Role) -> Vec<PartPlace> {
    let entries = survey.examples.all().filter(|&at| survey.roles[at] == role);
    entries.flat_map(|at| survey.places_of(at)).copied().collect()
}

fn choose(
    survey: &MapSurvey<'_>,
    role: Role,
    (rules, unnamed): (&[RoleRule], &[EndCandidate]),
    other_end: &[PartPlace],
) -> EndChoice {
    let (settled, weights) = (survey.settled, survey.examples.weights);
    if settled.none_has.contains(&role) || settled.given.iter().any(|it| it.role == role) {
        return EndChoice { places: places_with(survey, role), ..EndChoice::default() };
    }
    let (named, way) =
        (candidates::named(survey, rules, role), WayPositions::new(survey, role, other_end));
    let mut ranked =
        Vec::from_iter(named.iter().chain(unnamed).map(|it| (score(survey, it, role, &way), it)));
    ranked.retain(|(score, it)| it.is_named || *score >= weights.end_offered);
    tiny_sort::stable::sort_by(&mut ranked, |a, b| b.0.total_cmp(&a.0));

    // Many games of rooms have a start in only one, so a named start stands wherever it lies.
    let least = match role {
        _ if named.is_empty() => weights.end_taken,
        Role::Goal => weights.end_sure,
        _ => f64::INFINITY,
    };
    let Some(&(best_score, best)) = ranked.iter().find(|(own, it)| it.is_named || *own >= least)
    else {
        let question = Some(question(survey, role, rules, &ranked, &[]));
        return EndChoice { question, ..EndChoice::default() };
    };
    let maps = survey.cells.len();
    let is_everywhere = maps > 1 && best.maps_with_it() as f64 >= NEARLY_ALL * maps as f64;
    let is_close = |score: f64| score + weights.clear_lead > best_score;
    let is_kept = |&&(score, it): &&(f64, &EndCandidate)| {
        // Tiles that touch make one door, but the flag beside a trigger is only its picture.
        let is_tiles = |it: &EndCandidate| !survey.examples.is_object(it.group.entries[0]);
        let is_as_good =
            if it.is_beside(&best.uses) { is_tiles(it) && is_tiles(best) } else { is_close(score) };
        let stands =
            role == Role::Start || !is_everywhere || is_as_good || it.is_ever_without(best, survey);
        std::ptr::eq(it, best) || it.is_named && best.is_named && stands
    };
    let (kept, others): (Vec<&(f64, &EndCandidate)>, Vec<_>) = ranked.iter().partition(is_kept);
    let kept = Vec::from_iter(kept.into_iter().map(|it| it.1));
    let places = Vec::from_iter(kept.iter().flat_map(|it| &it.group.places).copied());

    let has_rival = others.iter().any(|&&(score, it)| {
        is_close(score) && !it.is_beside(&best.uses) && (it.is_named || score >= weights.end_taken)
    });
    let is_rare = 2 * (0..maps).filter(|&map| places.iter().any(|it| it.map == map)).count() < maps;
    let is_doubtful = has_rival
        || if best.is_named {
            role == Role::Goal && is_rare
        } else {
            best_score < weights.end_sure
        };
    let dropped = others.iter().filter(|it| it.1.is_named);
    let added = best.group.rules(role).filter(|_| !best.is_named);
    EndChoice {
        rules: dropped.flat_map(|it| it.1.group.rules(Role::Open)).chain(added).collect(),
        places,
        question: is_doubtful.then(|| question(survey, role, rules, &ranked, &kept)),
    }
}

fn score(survey: &MapSurvey<'_>, it: &EndCandidate, role: Role, way: &WayPositions) -> f64 {
    let (examples, weights, group) = (survey.examples, survey.examples.weights, &it.group);
    let maps = survey.cells.len();
    let uses = |map: usize| it.uses.iter().filter(|place| place.map == map).count();
    let once = (0..maps).filter(|&map| uses(map) == 1).count();
    let meaning = |at: usize| examples.labels[at].meaning().or(examples.labels[at].of_layer);
    let own_words: &[_] = match role {
        Role::Start => &[NameMeaning::Player, NameMeaning::Start],
        _ => &[NameMeaning::Goal],
    };
    let is_door = survey.share_of(group, |at| meaning(at) == Some(NameMeaning::Door));
    let is_otherwise = survey.share_of(group, |at| {
        let is_other = |own: NameMeaning| {
            !own_words.contains(&own) && ![NameMeaning::Door, NameMeaning::Main].contains(&own)
        };
        examples.labels[at].is_in_scenery() || examples.labels[at].meaning().is_some_and(is_other)
    });
    let is_read = survey.share_of(group, |at| {
        let of_layer = examples.labels[at].of_layer;
        examples.is_object(at) || matches!(of_layer, Some(NameMeaning::Start | NameMeaning::Player))
    });
    let is_ground = survey.share_of(group, |at| survey.roles[at] == Role::Solid);
    let (named, unnamed) = (f64::from(it.is_named), f64::from(!it.is_named));
    let at_end = it.uses.iter().map(|&place| way.nearness_to_end(place)).sum::<f64>();
    total(&[
        (weights.named_end, named * (1.0 - is_door)),
        (weights.named_door, is_door * if role == Role::Goal { 1.0 } else { named }),
        (weights.named_otherwise, unnamed * is_otherwise),
        // One map has many things once.
        (weights.once_in_each_map, once as f64 / (maps + 2) as f64),
        (weights.missing_from_maps, 1.0 - it.maps_with_it() as f64 / maps as f64),
        (weights.on_a_floor, share(&it.uses, |&place| is_on_floor(survey, place, is_ground > 0.5))),
        (weights.at_its_end, at_end / it.uses.len().max(1) as f64),
        (weights.read_by_code, is_read),
        (weights.part_of_ground, is_ground),
    ])
}

/// Whether a player could stand there. A part that has been read as ground must stick out of it.
fn is_on_floor(
    survey: &MapSurvey<'_>,
    PartPlace { map, region }: PartPlace,
    is_ground: bool,
) -> bool {
    let any = |strip: Region, roles| strip.cells().any(|cell| survey.has(map, cell, roles));
    let last_row = Region { y: region.bottom() - 1, height: 1, ..region };
    let is_in_open = match is_ground {
        true => any(last_row.grown(1, 0), Roles::PASSABLE),
        // A point that is meant to be on the ground is often just inside it.
        false => any(region.union(Region::at(last_row.origin().above())), Roles::PASSABLE),
    };
    let below = Region { y: region.bottom() - i32::from(!is_ground), height: 2, ..region };
    let is_at_bottom = region.bottom() == survey.cells[map].size().height;
    is_in_open && (survey.view == Viewpoint::Above || is_at_bottom || any(below, Roles::FLOOR))
}

fn question(
    survey: &MapSurvey<'_>,
    role: Role,
    rules: &[RoleRule],
    ranked: &[(f64, &EndCandidate)],
    assumed: &[&EndCandidate],
) -> Question {
    let is_assumed = |it: &EndCandidate| assumed.iter().any(|own| std::ptr::eq(*own, it));
    // An answer takes the role away from whatever has it, or would have it by its name.
    let without_others = |chosen: Option<&EndCandidate>| {
        let others = ranked.iter().map(|it| it.1).filter(|it| it.is_named || is_assumed(it));
        let others = others.filter(|it| !chosen.is_some_and(|own| std::ptr::eq(own, *it)));
        Vec::from_iter(others.flat_map(|it| it.group.rules(it.former_role)).map(AnswerEffect::Role))
    };
    let offer = |&(_, it): &(f64, &EndCandidate)| {
        let answer = survey.answer(&it.group, role, it.uses.first().copied());
        let effects = [without_others(Some(it)), answer.effects].concat();
        Answer { effects, is_assumed: is_assumed(it), ..answer }
    };
    let mut answers = Vec::from_iter(ranked.iter().take(MOST_OFFERED).map(offer));
    let instead = |label, effects: Vec<AnswerEffect>| {
        Answer::plain(label, [without_others(None), effects].concat())
    };
    let won_by = |label, won_by| instead(label, vec![AnswerEffect::WonBy(won_by)]);
    if role == Role::Start {
        answers.push(instead("The code puts it at a pixel", vec![AnswerEffect::FixedStart]));
    } else {
        answers.push(won_by("The right edge", WonBy::RightEdge));
        answers.extend(collecting(rules).map(|effects| instead("Collecting everything", effects)));
        answers.push(Answer::plain("Leaving a room", vec![AnswerEffect::WonBy(WonBy::Exits)]));
        answers.push(won_by("Fights or puzzles", WonBy::Other));
    }
    let none = instead("This game has none", vec![AnswerEffect::NoneHas(role)]);
    answers.push(Answer { is_assumed: assumed.is_empty(), ..none });
    let (topic, text) = match role {
        Role::Start => (QuestionTopic::Start, "What marks where the player starts?"),
        _ => (QuestionTopic::Goal, "What is the goal of a level?"),
    };
    Question { topic, text: text.to_owned(), answers }
}

/// What makes a game one that is won by collecting, if it has anything to collect.
fn collecting(rules: &[RoleRule]) -> Option<Vec<AnswerEffect>> {
    let has = |role| rules.iter().any(|it| it.role == role);
    let bonuses = rules.iter().filter(|it| it.role == Role::Bonus);
    let items = bonuses.map(|it| AnswerEffect::Role(RoleRule { role: Role::Item, ..it.clone() }));
    (has(Role::Item) || has(Role::Bonus))
        .then(|| items.chain([AnswerEffect::WonBy(WonBy::Collect)]).collect())
}
