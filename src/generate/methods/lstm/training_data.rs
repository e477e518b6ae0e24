//! What a network reads, and in which order. It is taught 70% of the examples, and tested on the rest.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use super::NetworkInfo;
use super::practice::PracticeResult;
use super::tokenized::{TokenizedLevel, TrainingSequence};

const PERCENT_TAUGHT: usize = 70;

#[derive(Default)]
pub(super) struct TrainingSet {
    pub taught: Vec<TrainingSequence>,
    pub held_out: Vec<TrainingSequence>,
    /// The latest of its own levels that are to be imitated. There are never more than `taught`.
    exercises: Vec<TrainingSequence>,
    /// Those of the last practice that have yet to be unlearned.
    mistakes: Vec<TrainingSequence>,
    /// What is left of this round through `taught` and `exercises`.
    unread: Vec<TrainingSequence>,
}

impl TrainingSet {
    /// Teaches the first pages. One straddles the split, so that even a corpus of one has both parts.
    pub fn new(pages: &[TokenizedLevel], card: &NetworkInfo) -> Self {
        let slices: usize = pages.iter().map(|page| page.slices.len()).sum();
        let (mut to_teach, mut syllabus) =
            ((slices * PERCENT_TAUGHT / 100).max(1), Self::default());
        for page in pages {
            let split = to_teach.min(page.slices.len());
            syllabus.taught.extend(page.texts(card, 0..split));
            syllabus.held_out.extend(page.texts(card, split..page.slices.len()));
            to_teach -= split;
        }
        syllabus
    }

    /// Takes in what came of a practice, with as many of its mistakes as weigh less than `allowance`.
    pub fn add_practice(&mut self, all: Vec<PracticeResult>, mut allowance: f32) {
        self.mistakes.clear();
        for marks in all {
            self.exercises.extend(marks.to_imitate);
            self.mistakes.extend(marks.to_unlearn.into_iter().filter(|text| {
                allowance += text.iter().map(|prompt| prompt.weight).sum::<f32>();
                allowance > 0.0
            }));
        }
        self.exercises.drain(..self.exercises.len().saturating_sub(self.taught.len()));
    }

    pub fn next_text(&mut self, rng: &mut impl Rng) -> TrainingSequence {
        if self.unread.is_empty() {
            self.unread.extend(self.taught.iter().chain(&self.exercises).cloned());
            self.unread.shuffle(rng);
        }

        let mistake = self.mistakes.pop_if(|_| rng.random_ratio(1, 3));
        mistake.or_else(|| self.unread.pop()).unwrap_or_default()
    }
}
