//! How far along the way through a map each cell is.

use std::collections::VecDeque;

use crate::game::{Role, Roles};
use crate::infer::Viewpoint;
use crate::infer::survey::{MapSurvey, PartPlace};
use crate::level::{Cell, Grid, Size};

/// Measures how near the places in some maps are to the start's end of the way, or to the goal's.
pub(super) struct WayPositions {
    role: Role,
    view: Viewpoint,
    /// The size of each map and, if its other end is known, the distances from that.
    maps: Vec<(Size, Option<Distances>)>,
}

struct Distances {
    steps: Grid<Option<u32>>,
    /// The most steps to a cell in which the player could stand.
    most: u32,
}

impl WayPositions {
    pub fn new(survey: &MapSurvey<'_>, role: Role, other_end: &[PartPlace]) -> Self {
        let of_map = |map: usize| {
            let own = other_end.iter().filter(|it| it.map == map);
            let from = Vec::from_iter(own.flat_map(|it| it.region.grown(0, 1).cells()));
            (survey.cells[map].size(), Distances::new(survey, map, from))
        };
        Self { role, view: survey.view, maps: (0..survey.cells.len()).map(of_map).collect() }
    }

    /// 1 in the last tenth of the way to its own end, 0 halfway, and -1 at the other end.
    pub fn nearness_to_end(&self, PartPlace { map, region }: PartPlace) -> f64 {
        let scaled = |share: f64| ((share - 0.5) / 0.4).clamp(-1.0, 1.0);
        let (size, distances) = &self.maps[map];
        let walked = distances.as_ref().and_then(|it| {
            let steps = region.grown(1, 1).cells().filter_map(|cell| it.steps.get(cell)?).max()?;
            Some(f64::from(steps) / f64::from(it.most))
        });
        // With nothing to measure from, a level is taken to go right, or up if it is tall. That is
        // less usual from above.
        walked.map(scaled).unwrap_or_else(|| {
            let middle = region.centre();
            let along = match 5 * size.height > 6 * size.width {
                true => 1.0 - (f64::from(middle.y) + 0.5) / f64::from(size.height),
                false => (f64::from(middle.x) + 0.5) / f64::from(size.width),
            };
            let trust = if self.view == Viewpoint::Side { 1.0 } else { 0.5 };
            trust * scaled(if self.role == Role::Start { 1.0 - along } else { along })
        })
    }
}

impl Distances {
    fn new(survey: &MapSurvey<'_>, map: usize, from: Vec<Cell>) -> Option<Self> {
        let is_open = |cell| survey.has(map, cell, !Roles::SOLID);
        let mut steps = Grid::filled(survey.cells[map].size(), None);
        let mut queue = VecDeque::from_iter(from.into_iter().map(|cell| (cell, 0)));
        let mut most = 0;
        while let Some((cell, count)) = queue.pop_front() {
            if is_open(cell) && steps[cell].is_none() {
                steps[cell] = Some(count);
                if survey.view == Viewpoint::Above || survey.has(map, cell.below(), Roles::FLOOR) {
                    most = count;
                }
                queue.extend(cell.neighbours().map(|near| (near, count + 1)));
            }
        }
        (most > 0).then_some(Self { steps, most })
    }
}
