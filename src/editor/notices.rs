//! Short messages for the designer.

use super::Seconds;

/// How long a notice that is no error is shown: time to read a line, and not tuned. Errors stay
/// until they are dismissed.
const INFO_DURATION: Seconds = 4.0;
const MOST_SHOWN: usize = 4;

#[derive(Default)]
pub struct Notices {
    shown: Vec<Notice>,
    now: Seconds,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub kind: NoticeKind,
    pub text: String,
    posted: Seconds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoticeKind {
    Info,
    Error,
}

impl Notices {
    pub fn info(&mut self, text: impl std::fmt::Display) {
        self.post(NoticeKind::Info, text.to_string());
    }

    pub fn error(&mut self, text: impl std::fmt::Display) {
        self.post(NoticeKind::Error, text.to_string());
    }

    /// The oldest first.
    pub fn shown(&self) -> &[Notice] {
        &self.shown
    }

    pub fn dismiss(&mut self, text: &str) {
        self.shown.retain(|shown| shown.text != text);
    }

    /// Dismisses everything, for when what went wrong has since gone right.
    pub(super) fn clear(&mut self) {
        self.shown.clear();
    }

    pub(super) fn update(&mut self, now: Seconds) {
        self.now = now;
        self.shown.retain(|notice| notice.expiry().is_none_or(|expiry| now < expiry));
    }

    pub(super) fn next_expiry(&self) -> Option<Seconds> {
        self.shown.iter().find_map(Notice::expiry)
    }

    /// A new notice replaces all but the errors, and any with the same text.
    fn post(&mut self, kind: NoticeKind, text: String) {
        self.shown.retain(|old| old.text != text && old.kind == NoticeKind::Error);
        self.shown.drain(..self.shown.len().saturating_sub(MOST_SHOWN - 1));
        self.shown.push(Notice { kind, text, posted: self.now });
    }
}

impl Notice {
    fn expiry(&self) -> Option<Seconds> {
        (self.kind == NoticeKind::Info).then_some(self.posted + INFO_DURATION)
    }
}
