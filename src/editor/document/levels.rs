//! The project's list of levels, and edits to a route as a whole.

use super::StepId;
use crate::editor::{Editor, Layer};
use crate::generate::Settings;
use crate::level::{Level, Route};
use crate::project::ProjectLevel;
use crate::rules::Step;

impl Editor {
    pub fn show_level(&mut self, index: usize) {
        if index != self.document.current() {
            self.put_down_work();
            self.selection = None;
            self.document.show(index);
        }
    }

    /// Adds a level like the current one in size and settings, with another seed.
    pub fn add_level(&mut self) {
        let levels = &self.project().levels;
        let seed = levels.iter().map(|design| design.settings.seed).max().unwrap_or(0);
        let blank = Level::filled(self.level().size(), self.game().empty_tile());
        let step = self.append(
            "Add level",
            ProjectLevel {
                settings: Settings { seed: seed.wrapping_add(1), ..self.design().settings.clone() },
                ..ProjectLevel::new(format!("Level {}", levels.len() + 1), blank)
            },
        );
        self.grow_if_live(step);
    }

    pub fn duplicate_level(&mut self) {
        self.append("Duplicate level", ProjectLevel { source: None, ..self.design().clone() });
    }

    /// Deletes the current level, unless it is the only one.
    pub fn delete_level(&mut self) {
        let current = self.document.current();
        if self.project().levels.len() > 1 {
            self.put_down_work();
            self.selection = None;
            self.edit(StepId::new(), "Delete level", |project| {
                project.levels.remove(current);
            });
        }
    }

    pub fn rename_level(&mut self, name: &str) {
        let name = name.trim();
        if !name.is_empty() {
            self.edit_design(StepId::new(), "Rename level", |design| design.name = name.into());
        }
    }

    /// Moves the current level earlier or later in the list.
    pub fn move_level(&mut self, by: isize) {
        let (from, count) = (self.document.current(), self.project().levels.len());
        let Some(to) = from.checked_add_signed(by).filter(|&to| to < count) else { return };
        self.put_down_work();
        if self.edit(StepId::new(), "Move level", |project| project.levels.swap(from, to)) {
            self.document.show_as_part_of_step(to);
        }
    }

    pub fn append(&mut self, label: &str, mut design: ProjectLevel) -> StepId {
        self.put_down_work();
        self.selection = None;
        design.name = unused_name(&design.name, &self.project().levels);
        let step = StepId::new();
        self.edit(step, label, |project| project.levels.push(design));
        self.document.show_as_part_of_step(self.project().levels.len() - 1);
        step
    }

    /// Takes the solver's solution as the route. The tiles suit it already, so they stay.
    pub fn adopt_solution(&mut self) {
        if let Some(solution) = self.checked().and_then(|checked| checked.report.solution.as_ref())
        {
            let route = Step::route(solution.steps(), self.level().size());
            self.set_route("Use solution as route", route);
        }
    }

    pub fn clear_route(&mut self) {
        self.set_route("Clear route", Route::default());
    }

    pub fn reverse_route(&mut self) {
        let route = Route::through(self.level().route.waypoints().iter().rev().copied());
        self.steer("Reverse route", route);
    }

    /// Replaces the route, and has the level follow it.
    pub fn steer(&mut self, label: &str, route: Route) {
        if self.set_route(label, route) {
            self.grow_if_live(self.document.step_id());
        }
    }

    pub fn set_route(&mut self, label: &str, route: Route) -> bool {
        self.may_edit(Layer::Path) && self.edit_level(label, |level| level.route = route)
    }
}

/// A name, with a number after it if it is taken.
pub fn unused_name(wanted: &str, others: &[ProjectLevel]) -> String {
    let numbered = (2..).map(|number| format!("{wanted} ({number})"));
    let mut names = std::iter::once(wanted.to_owned()).chain(numbered);
    names.find(|name| others.iter().all(|other| other.name != *name)).unwrap_or_default()
}
