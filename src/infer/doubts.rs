//! The questions about a reading as a whole: its view, its ground, and the cells with no floor.

use super::Viewpoint;
use super::questions::{Answer, AnswerEffect, AnswerPicture, Question};
use crate::game::{HollowFilling, MapReading, QuestionTopic, Roles};
use crate::level::{Grid, Region, Size};
use crate::map::Map;

/// The cells that a picture of the ground shows.
const PICTURE: Size = Size::new(33, 21);
/// Two grounds are the same for a player if they differ in under this share of their cells.
const SAME_GROUND: f64 = 0.1;

/// Which cells of some maps are ground under one reading.
pub(super) struct GroundCells(Vec<Grid<bool>>);

impl GroundCells {
    pub fn of(maps: &[&Map], reading: &MapReading) -> Self {
        let of_map = |map: &&Map| reading.apply(map).map(|it| Roles::GROUND.contains(it.terrain));
        Self(maps.iter().map(of_map).collect())
    }

    pub fn differs_from(&self, other: &Self) -> bool {
        let pairs =
            self.0.iter().zip(&other.0).flat_map(|(a, b)| a.values().iter().zip(b.values()));
        let (unlike, either) = pairs.fold((0, 0), |(unlike, either), (a, b)| {
            (unlike + usize::from(a != b), either + usize::from(*a || *b))
        });
        unlike as f64 > SAME_GROUND * either as f64
    }

    /// An answer whose picture shows this ground in the first map, which is the first example.
    pub fn answer(&self, label: &str, effect: AnswerEffect) -> Answer {
        let picture = self.0.first().map(|cells| {
            let size = cells.size();
            let corner = Region::new(0, size.height - 1, 1, 1);
            let shown = AnswerPicture::window(corner, PICTURE, size);
            let marked = shown.cells().filter(|&cell| cells[cell]).map(Region::at).collect();
            AnswerPicture { map: 0, shown, marked }
        });
        Answer { picture, ..Answer::plain(label, vec![effect]) }
    }
}

pub(super) fn of_view(assumed: Viewpoint) -> Question {
    let other = if assumed == Viewpoint::Side { Viewpoint::Above } else { Viewpoint::Side };
    let answer = |view: Viewpoint| Answer {
        is_assumed: view == assumed,
        ..Answer::plain(&format!("From {}", view.place()), vec![AnswerEffect::View(view)])
    };
    let text = "How is the game seen?".to_owned();
    Question { topic: QuestionTopic::View, text, answers: vec![answer(assumed), answer(other)] }
}

/// The first answer is the one that is assumed.
pub(super) fn of_ground(mut answers: Vec<Answer>) -> Question {
    answers.iter_mut().take(1).for_each(|it| it.is_assumed = true);
    Question { topic: QuestionTopic::Ground, text: "What is solid?".to_owned(), answers }
}

/// The question for a reading that makes cells with no floor solid, if a player could get to them.
pub(super) fn of_void(maps: &[&Map], reading: &MapReading) -> Option<Question> {
    if reading.filling != HollowFilling::HollowsAndVoid {
        return None;
    }
    let hollows = MapReading { filling: HollowFilling::Hollows, ..reading.clone() };
    let (solid, open) = (GroundCells::of(maps, reading), GroundCells::of(maps, &hollows));
    let no = solid.answer("No, that is solid", AnswerEffect::VoidIsSolid(true));
    let yes = open.answer("Yes, only walls block", AnswerEffect::VoidIsSolid(false));
    solid.differs_from(&open).then(|| Question {
        topic: QuestionTopic::Void,
        text: "Can the player walk where no floor is painted?".to_owned(),
        answers: vec![Answer { is_assumed: true, ..no }, yes],
    })
}
