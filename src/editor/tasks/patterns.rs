//! The pattern library of the corpus, for browsing.

use std::sync::Arc;

use super::learning::Lesson;
use crate::editor::Editor;
use crate::generate::{Pattern, PatternLibrary};
use crate::jobs::{Derived, Progress};

/// A library, with its patterns in order.
pub struct Catalogue {
    pub library: PatternLibrary,
    /// Each pattern and how many windows have it, the commonest first.
    pub ranked: Vec<(Pattern, u64)>,
}

#[derive(Default)]
pub struct Cataloguing(Derived<Lesson, Arc<Catalogue>>);

impl Cataloguing {
    pub fn progress(&self) -> Option<Progress> {
        self.0.progress()
    }
}

impl Editor {
    /// The library that the pattern methods draw on, once it has been put in order.
    ///
    /// That is quick, so it is done on the disk's worker, where no evolution holds it up.
    pub fn watch_catalogue(&mut self) -> Option<Arc<Catalogue>> {
        let (lesson, game) = (self.lesson()?, Arc::clone(self.game()));
        let followed = self.cataloguing.0.follow(lesson, |lesson| {
            let lesson = lesson.clone();
            self.files.disk.start("Counting patterns", move |_| {
                let library = lesson.library(&game, &lesson.examples());
                Arc::new(Catalogue { ranked: library.by_frequency(), library })
            })
        });
        followed.unwrap_or_else(|crash| self.notices.error(crash));
        self.cataloguing.0.fresh().cloned()
    }

    /// Gives up the counting, when nobody is looking any more.
    pub fn stop_watching_catalogue(&mut self) {
        self.cataloguing.0.postpone();
    }
}
