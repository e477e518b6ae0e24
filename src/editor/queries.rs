//! The things that a front end asks most often, and that take more than one part to answer.

use std::sync::Arc;

use super::Editor;
use super::tasks::checking::{self, CheckedLevel};
use super::tasks::fix::{FixTask, ProposedFix};
use super::tasks::growth::{GrowthFailure, GrowthTask};
use super::timed_playtest::TimedPlaytest;
use super::workspaces::level::playtest::PlaytestTask;
use super::workspaces::segments::timeline::TimelineTask;
use crate::link::Linked;

impl Editor {
    /// What the solver says of the level exactly as it is.
    pub fn checked(&self) -> Option<&Arc<CheckedLevel>> {
        checking::current(&self.tasks, &self.document)
    }

    /// The same, but it may be an edit behind.
    pub fn latest_checked(&self) -> Option<&Arc<CheckedLevel>> {
        checking::latest(&self.tasks, &self.document)
    }

    pub fn growth_failure(&self) -> Option<&GrowthFailure> {
        self.tasks.get::<GrowthTask>().failure(&self.document, self.tools.is_dragging())
    }

    pub fn proposed_fix(&self) -> Option<&ProposedFix> {
        self.tasks.get::<FixTask>().proposal(&self.document)
    }

    pub fn playtest(&self) -> Option<&TimedPlaytest> {
        self.tasks.get::<PlaytestTask>().running()
    }

    /// The timeline of segments as it now is, if it could be linked.
    pub fn linked_segments(&self) -> Option<&Linked> {
        self.tasks.get::<TimelineTask>().linked(&self.document)
    }
}
