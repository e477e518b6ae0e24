//! How hard a level should be, from its start to its end.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// A difficulty from 0 to 1 at some evenly spaced points along a level's route, with straight lines
/// between them. The examples are taken to be at one half.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Difficulty {
    percents: [u8; Self::POINTS],
}

impl Difficulty {
    /// How many points the curve has.
    pub(crate) const POINTS: usize = 5;

    /// The same all along.
    pub fn even(difficulty: f32) -> Self {
        Self::between(difficulty, difficulty)
    }

    /// A steady rise or fall.
    pub fn between(first: f32, last: f32) -> Self {
        let share = |point: usize| point as f32 / (Self::POINTS - 1) as f32;
        Self::through(std::array::from_fn(|point| first + (last - first) * share(point)))
    }

    pub(crate) fn through(points: [f32; Self::POINTS]) -> Self {
        Self { percents: points.map(|it| (it.clamp(0.0, 1.0) * 100.0).round() as u8) }
    }

    pub(crate) fn points(self) -> [f32; Self::POINTS] {
        self.percents.map(|percent| f32::from(percent.min(100)) / 100.0)
    }

    /// The difficulty at step `done` of `all`.
    pub(crate) fn at(self, done: usize, all: usize) -> f32 {
        let place = done.min(all) as f32 / all.max(1) as f32 * (Self::POINTS - 1) as f32;
        let (before, points) = ((place as usize).min(Self::POINTS - 2), self.points());
        points[before] + (points[before + 1] - points[before]) * (place - before as f32)
    }

    pub(crate) fn mean(self) -> f32 {
        self.points().iter().sum::<f32>() / Self::POINTS as f32
    }
}

impl FromStr for Difficulty {
    type Err = &'static str;

    /// Reads `0.7`, or `0.2..0.9`.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (first, last) = text.split_once("..").unwrap_or((text, text));
        let number = |part: &str| part.trim().parse().ok().filter(|it| (0.0..=1.0).contains(it));
        let ends = number(first).zip(number(last));
        ends.map(|(first, last)| Self::between(first, last))
            .ok_or("write a number from 0 to 1, or a rise or a fall like 0.2..0.9")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rise_is_read_and_followed_along_the_level() {
        let rise: Difficulty = "0.2..1".parse().unwrap();
        assert_eq!(
            [0, 3, 8, 99].map(|step| (rise.at(step, 8) * 100.0).round()),
            [20.0, 50.0, 100.0, 100.0]
        );
        assert!(
            ["2", "0.2..", "NaN", "easy"].iter().all(|text| text.parse::<Difficulty>().is_err())
        );
    }
}
