//! Progress bars. They are drawn on standard error, and only if that is a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// How often a bar moves.
pub const TICK: Duration = Duration::from_millis(100);
/// Work that is quicker than this gets no bar, which would only flicker.
const DELAY: Duration = Duration::from_millis(400);
const STEPS: f32 = 10_000.0;

/// A bar that vanishes when it is dropped.
pub struct TerminalProgress(ProgressBar);

impl TerminalProgress {
    pub fn new(label: &'static str) -> Self {
        let style = ProgressStyle::with_template(
            "{prefix} [{bar:24}] {percent}%, about {eta} left {wide_msg}",
        );
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
        let bar = ProgressBar::new(STEPS as u64).with_style(style).with_prefix(label);
        Self(bar.with_finish(ProgressFinish::AndClear))
    }

    pub fn show(&self, fraction: f32) {
        if self.is_shown() {
            self.0.set_position((fraction * STEPS) as u64);
        }
    }

    /// Shows a message beside the bar or, with no terminal, prints it on a line of its own.
    pub fn set_message(&self, message: String) {
        if self.0.is_hidden() {
            super::output::print_status(message);
        } else {
            self.0.set_message(message);
        }
    }

    /// Clears the bar while something is printed.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        if self.is_shown() { self.0.suspend(print) } else { print() }
    }

    fn is_shown(&self) -> bool {
        !self.0.is_hidden() && self.0.elapsed() >= DELAY
    }
}
