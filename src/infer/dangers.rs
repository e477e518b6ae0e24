//! Finding dangers that have no name: they line pits, stick out of every side of the ground, look
//! sharp or hot, and nothing stands on them.

use rustc_hash::FxHashSet;

use super::Viewpoint;
use super::looks::{Outline, PartLook};
use super::questions::{Answer, AnswerEffect, Question};
use super::survey::{MapSurvey, PartGroup, PartPlace};
use super::usage::LARGEST_FIGURE;
use super::weights::{share, total};
use super::words::NameMeaning;
use crate::game::{QuestionTopic, Role, Roles};
use crate::level::{Cell, Region, Side};

/// Something that the player can touch in fewer cells than this is too rare to judge.
const FEWEST_CELLS: usize = 4;
/// No jump comes back from so near to the bottom of a drop.
const LOWEST_ROWS: usize = 2;
/// How many parts a question offers.
const MOST_OFFERED: usize = 4;
/// If chance would put so many things on a part, that none is there counts by half.
const EXPECTED_FIGURES: f64 = 6.0;

/// A cell of one of the surveyed maps.
type MapCell = (usize, Cell);

/// Parts that may be deadly.
pub(super) struct DangerCandidate {
    pub group: PartGroup,
    pub score: f64,
    /// Whether it lies low over a drop, so that a player who meets it falls out of the map anyway.
    pub is_over_drop: bool,
    /// A place that shows why.
    shown: PartPlace,
}

/// The parts that are worth asking about, the likeliest first.
pub(super) fn candidates(survey: &MapSurvey<'_>) -> Vec<DangerCandidate> {
    let standing = StandingFigures::of(survey);
    let all = with_turned_copies(survey, survey.groups(|at| survey.is_unexplained(at)));
    let mut all = Vec::from_iter(all.into_iter().filter_map(|it| judge(survey, it, &standing)));
    all.retain(|it| it.score >= survey.examples.weights.danger_asked);
    tiny_sort::stable::sort_by(&mut all, |a, b| b.score.total_cmp(&a.score));
    all
}

/// The question about the candidates that were not taken for dangers.
pub(super) fn question(
    survey: &MapSurvey<'_>,
    open: &[DangerCandidate],
    has_any: bool,
) -> Option<Question> {
    let offer = |it: &DangerCandidate| survey.answer(&it.group, Role::Deadly, Some(it.shown));
    let label = if has_any { "None of these" } else { "This game has none" };
    let none = Answer::plain(label, vec![AnswerEffect::NoneHas(Role::Deadly)]);
    // What lies in a drop changes no verdict. It is of use only to a game that has no other danger to place.
    let open = Vec::from_iter(open.iter().filter(|it| !has_any || !it.is_over_drop));
    let offered = open.iter().copied().take(MOST_OFFERED).map(offer);
    (!open.is_empty()).then(|| Question {
        topic: QuestionTopic::Dangers,
        text: format!("What {}kills the player?", if has_any { "else " } else { "" }),
        answers: offered.chain([Answer { is_assumed: true, ..none }]).collect(),
    })
}

/// Joins the tiles of a layer that look like one picture, turned.
fn with_turned_copies(survey: &MapSurvey<'_>, groups: Vec<PartGroup>) -> Vec<PartGroup> {
    let examples = survey.examples;
    let look = |group: &PartGroup| {
        let at = group.entries[0];
        let look = examples.inventory.look(at).filter(|it| !it.is_full())?;
        (!examples.is_object(at)).then(|| (examples.layer_name(at), look))
    };
    let (mut joined, mut others) = (Vec::<(_, PartGroup)>::new(), Vec::new());
    for group in groups {
        let Some((layer, own)) = look(&group) else {
            others.push(group);
            continue;
        };
        let is_alike = |(name, it): (&str, &PartLook)| name == layer && it.resembles(own);
        match joined.iter_mut().find(|it| is_alike(it.0)) {
            Some((_, first)) => first.absorb(group),
            None => joined.push(((layer, own), group)),
        }
    }
    joined.into_iter().map(|it| it.1).chain(others).collect()
}

/// Where the start, the enemies and the other small objects stand.
struct StandingFigures {
    /// The cell of each one's feet, with its entry.
    feet: Vec<(MapCell, usize)>,
    /// In how many cells they could stand.
    places: usize,
}

impl StandingFigures {
    fn of(survey: &MapSurvey<'_>) -> Self {
        let can_stand = |(map, cell): MapCell| {
            survey.has(map, cell, Roles::PASSABLE)
                && (survey.view == Viewpoint::Above || survey.has(map, cell.below(), Roles::FLOOR))
        };
        let is_figure = |at: usize| match survey.roles[at] {
            Role::Open => survey.examples.is_object(at),
            role => Roles::FIGURES.contains(role),
        };
        let feet_of = |&PartPlace { map, region }: &PartPlace| {
            let feet = (map, Cell::new(region.centre().x, region.bottom() - 1));
            let is_small = f64::from(region.width.max(region.height)) <= LARGEST_FIGURE;
            (is_small && can_stand(feet)).then_some(feet)
        };
        // What mostly hangs in the air, as coins do, may well hang over a danger.
        let mut kinds = survey.groups(is_figure);
        kinds.retain(|kind| share(&kind.places, |it| feet_of(it).is_some()) > 0.7);
        let all_feet = |at| survey.places_of(at).iter().filter_map(feet_of).map(move |it| (it, at));
        let in_map = |map: usize| {
            survey.cells[map].size().cells().filter(|&cell| can_stand((map, cell))).count()
        };
        Self {
            feet: kinds.into_iter().flat_map(|it| it.entries).flat_map(all_feet).collect(),
            places: (0..survey.cells.len()).map(in_map).sum(),
        }
    }
}

/// The cells of a group, and the ground around them.
struct GroupCells<'a> {
    survey: &'a MapSurvey<'a>,
    own: FxHashSet<MapCell>,
    /// Whether it fills cells that are solid, so that it is met only from on top.
    is_block: bool,
}

impl GroupCells<'_> {
    fn is_ground(&self, (map, cell): MapCell) -> bool {
        self.survey.has(map, cell, Roles::GROUND) && !self.own.contains(&(map, cell))
    }

    fn is_exposed(&self, (map, cell): MapCell) -> bool {
        let is_air =
            |near| self.survey.has(map, near, !Roles::SOLID) && !self.own.contains(&(map, near));
        match self.survey.view {
            Viewpoint::Side if self.is_block => is_air(cell.above()),
            _ => cell.neighbours().into_iter().any(is_air),
        }
    }

    /// The side on which it is fixed to the ground: below, above, right or left.
    fn fixed_side(&self, (map, cell): MapCell) -> Option<usize> {
        let [above, right, below, left] = cell.neighbours();
        let bottom = self.survey.cells[map].size().height;
        let holds = |near: Cell| near.y == bottom || self.is_ground((map, near));
        [below, above, right, left].into_iter().position(holds)
    }

    /// Whether its row runs from one bank to another, or along the bottom of the map.
    fn is_in_pit(&self, (map, cell): MapCell) -> bool {
        let size = self.survey.cells[map].size();
        let has_bank = |side: Side| {
            let mut row = std::iter::successors(Some(cell), |it| Some(it.beside(side)));
            let end = row.find(|&it| !self.own.contains(&(map, it))).unwrap_or(cell);
            // A block that is level with its banks is like any piece of floor.
            self.is_ground((map, end)) && (!self.is_block || self.is_ground((map, end.above())))
        };
        let is_under_ground = self.is_ground((map, cell.above()));
        let is_at_bottom = !self.is_block && cell.y == size.height - 1;
        let is_held = self.is_ground((map, cell.below()))
            || self.own.contains(&(map, cell.below()))
            || cell.y == size.height - 1;
        !is_under_ground
            && (is_at_bottom || is_held && has_bank(Side::Left) && has_bank(Side::Right))
    }
}

fn judge(
    survey: &MapSurvey<'_>,
    group: PartGroup,
    standing: &StandingFigures,
) -> Option<DangerCandidate> {
    let (examples, weights) = (survey.examples, survey.examples.weights);
    let area: usize = survey.cells.iter().map(|it| it.size().area()).sum();
    let covered: usize = group.places.iter().map(|it| it.region.size().area()).sum();
    // What covers a quarter of the maps is their sky or their floor.
    if covered < FEWEST_CELLS || 4 * covered > area {
        return None;
    }
    let of_place =
        |&PartPlace { map, region }: &PartPlace| region.cells().map(move |cell| (map, cell));
    let all = Vec::from_iter(group.places.iter().flat_map(of_place));
    let is_in_ground = share(&all, |&(map, cell)| survey.has(map, cell, Roles::GROUND)) > 0.5;
    let is_block = is_in_ground && survey.share_looking(&group, |it| !it.is_full()) < 0.5;
    let cells = GroupCells { survey, own: all.iter().copied().collect(), is_block };
    let exposed = Vec::from_iter(all.into_iter().filter(|&it| cells.is_exposed(it)));
    if exposed.len() < FEWEST_CELLS {
        return None;
    }
    let is_side = survey.view == Viewpoint::Side;
    let in_pits = share(&exposed, |&it| is_side && cells.is_in_pit(it));
    let mut sides = [0; 4];
    exposed.iter().filter_map(|&it| cells.fixed_side(it)).for_each(|side| sides[side] += 1);
    // From above, nothing is fixed to a side, and spikes are not drawn as teeth.
    let fixed = f64::from(is_side) * sides.iter().sum::<usize>() as f64 / exposed.len() as f64;
    let is_common = |&&count: &&usize| count >= 2 && 20 * count >= exposed.len();
    let is_on_every_side = is_side && !is_block && sides.iter().filter(is_common).count() >= 3;

    let others = standing.feet.iter().filter(|(_, at)| !group.entries.contains(at));
    let others = Vec::from_iter(others.map(|it| it.0));
    let is_on_it = |&&(map, feet): &&MapCell| {
        cells.own.contains(&(map, feet)) || is_side && cells.own.contains(&(map, feet.below()))
    };
    let floors = if is_block {
        exposed.len()
    } else if is_side {
        sides[0]
    } else {
        covered
    };
    let expected = (others.len() * floors) as f64 / standing.places.max(1) as f64;
    let stood_on = (others.iter().filter(is_on_it).count() as f64 / expected.max(1.0)).min(1.0);

    let looks = |test: fn(&PartLook) -> bool| survey.share_looking(&group, test);
    let is_water = |at: usize| {
        let labels = &examples.labels[at];
        labels.meaning().or(labels.of_layer) == Some(NameMeaning::Water)
    };
    let score = total(&[
        (weights.teeth, looks(|it| it.outline == Outline::Teeth) * fixed),
        (weights.one_point, looks(|it| it.outline == Outline::Point) * fixed),
        (weights.hot_colour, looks(PartLook::is_hot)),
        (weights.green, looks(|it| it.is_green && !it.is_full())),
        (weights.named_water, survey.share_of(&group, is_water)),
        (weights.on_every_side, f64::from(is_on_every_side) * fixed * looks(|it| !it.is_full())),
        (weights.lines_pits, in_pits),
        (
            weights.avoided,
            expected / (expected + EXPECTED_FIGURES) * (1.0 - 4.0 * stood_on).max(0.0),
        ),
        (weights.stood_on, stood_on),
        (weights.plain_block, f64::from(is_block)),
        (weights.loose, f64::from(is_side) * (1.0 - fixed.max(in_pits))),
        (weights.others_are_named, f64::from(survey.roles.contains(&Role::Deadly))),
        (weights.in_scenery, survey.share_of(&group, |at| examples.labels[at].is_in_scenery())),
    ]);
    let in_pit = exposed.iter().find(|&&it| is_side && cells.is_in_pit(it));
    let &(map, cell) = in_pit.or(exposed.first())?;
    let falls_out = |&(map, cell): &MapCell| {
        let mut below = cell.y..survey.cells[map].size().height;
        below.len() <= LOWEST_ROWS
            && below.all(|y| !survey.has(map, Cell::new(cell.x, y), Roles::FLOOR))
    };
    let is_over_drop = is_side && share(&exposed, falls_out) > 0.9;
    Some(DangerCandidate {
        group,
        score,
        is_over_drop,
        shown: PartPlace { map, region: Region::at(cell) },
    })
}
