//! What the designer says of parts besides their roles: which are slopes, and how things move.

use super::GameDraft;
use crate::game::{FilledCorner, MotionRule, PartSelector, SlopeRule};

impl GameDraft {
    /// The guessed slopes, and then the designer's, which win.
    pub fn slopes(&self) -> Vec<SlopeRule> {
        let guessed = self.guess().into_iter().flat_map(|guess| &guess.reading.slopes);
        let given = self.given_slopes.iter();
        let given = given
            .filter_map(|(what, &corner)| Some(SlopeRule { what: what.clone(), corner: corner? }));
        guessed
            .filter(|rule| !self.given_slopes.contains_key(&rule.what))
            .cloned()
            .chain(given)
            .collect()
    }

    /// Makes some parts slopes or, with no corner, gives them back their own shapes.
    pub fn set_slope(&mut self, what: PartSelector, corner: Option<FilledCorner>) {
        self.given_slopes.insert(what, corner);
    }

    /// What has been said of how some parts move. The rule may be for other parts too.
    pub fn motion(&self, what: &PartSelector) -> MotionRule {
        let said = self.motions.iter().rfind(|rule| rule.what.includes(what)).cloned();
        said.unwrap_or_else(|| MotionRule { what: what.clone(), speed: None, size: None })
    }

    pub fn set_motion(&mut self, rule: MotionRule) {
        self.motions.retain(|old| old.what != rule.what);
        self.motions.extend(Some(rule).filter(|it| it.speed.is_some() || it.size.is_some()));
    }
}
