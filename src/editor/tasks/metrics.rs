//! Keeping the current level measured, for as long as anyone is looking.

use std::sync::Arc;

use super::learning::Lesson;
use crate::editor::Editor;
use crate::jobs::{Crash, Derived, Progress};
use crate::level::Level;
use crate::metrics::{Measures, ReferenceCorpus};

#[derive(Default)]
pub struct Gauges {
    is_watched: bool,
    corpus: Derived<Lesson, Option<Arc<ReferenceCorpus>>>,
    measures: Derived<(Lesson, Arc<Level>), Measures>,
}

impl Gauges {
    pub fn progress(&self) -> Option<Progress> {
        self.corpus.progress().or_else(|| self.measures.progress())
    }

    pub fn cancel(&mut self) {
        self.corpus.cancel();
        self.measures.cancel();
    }

    pub fn postpone(&mut self) {
        self.corpus.postpone();
        self.measures.postpone();
    }
}

impl Editor {
    /// The level's metrics, which may be an edit behind. Asking is what has them brought up to date.
    pub fn watch_measures(&mut self) -> Option<&Measures> {
        self.gauges.is_watched = true;
        self.gauges.measures.latest()
    }

    pub fn update_gauges(&mut self) -> Result<(), Crash> {
        let is_wanted =
            std::mem::take(&mut self.gauges.is_watched) || self.gauges.progress().is_some();
        if !is_wanted {
            return Ok(());
        }
        let Some((lesson, checked)) = self.lesson().zip(self.checked().cloned()) else {
            self.gauges.postpone();
            return Ok(());
        };
        let (game, worker) = (Arc::clone(self.game()), &self.worker);
        let Gauges { corpus, measures, .. } = &mut self.gauges;
        corpus.follow(lesson.clone(), |lesson| {
            let (game, lesson) = (Arc::clone(&game), lesson.clone());
            worker.start("Measuring", move |_| lesson.reference(&game).map(Arc::new))
        })?;
        let Some(corpus) = corpus.fresh().cloned() else {
            measures.postpone();
            return Ok(());
        };
        measures.follow((lesson, Arc::clone(&checked.level)), |_| {
            worker.start("Measuring", move |monitor| {
                Measures::of(&game, &checked.level, &checked.report, corpus.as_deref(), monitor)
            })
        })
    }
}
