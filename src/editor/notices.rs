//! Short messages for the designer.

use super::Seconds;

/// How long news stays. Errors stay until they are dismissed.
const NEWS_STAYS: Seconds = 4.0;
const MOST_SHOWN: usize = 4;

#[derive(Default)]
pub struct Notices {
    shown: Vec<Notice>,
    now: Seconds,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub severity: Severity,
    pub text: String,
    posted: Seconds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    News,
    Error,
}

impl Notices {
    pub fn tell(&mut self, text: impl std::fmt::Display) {
        self.post(Severity::News, text.to_string());
    }

    pub fn error(&mut self, text: impl std::fmt::Display) {
        self.post(Severity::Error, text.to_string());
    }

    /// The oldest first.
    pub fn shown(&self) -> &[Notice] {
        &self.shown
    }

    pub fn dismiss(&mut self, notice: &Notice) {
        self.shown.retain(|shown| shown != notice);
    }

    /// Dismisses everything, for when what went wrong has since gone right.
    pub fn clear(&mut self) {
        self.shown.clear();
    }

    pub fn update(&mut self, now: Seconds) {
        self.now = now;
        self.shown.retain(|notice| notice.expiry().is_none_or(|expiry| now < expiry));
    }

    pub fn alarm(&self) -> Option<Seconds> {
        self.shown.iter().find_map(Notice::expiry)
    }

    fn post(&mut self, severity: Severity, text: String) {
        self.shown.retain(|old| old.text != text && old.severity == Severity::Error);
        self.shown.drain(..self.shown.len().saturating_sub(MOST_SHOWN - 1));
        self.shown.push(Notice { severity, text, posted: self.now });
    }
}

impl Notice {
    fn expiry(&self) -> Option<Seconds> {
        (self.severity == Severity::News).then_some(self.posted + NEWS_STAYS)
    }
}
