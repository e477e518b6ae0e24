//! Reading the images that maps are drawn with, and keeping their pixels.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Task, TaskContext};
use crate::editor::document::DocumentEvent;
use crate::formats;
use crate::formats::storage::images;
use crate::game::Game;
use crate::jobs::{Job, JobPanic, JobProgress};
use crate::map::{Map, Pictures};

#[derive(Default)]
pub struct ImageLoadingTask {
    pictures: Pictures,
    /// A map that lacks some images, which the next update starts to read.
    requested: Option<(Arc<Game>, Arc<Map>)>,
    job: Option<Job<(Pictures, Vec<formats::Error>)>>,
    /// Whether loading has panicked. Maps are then drawn without the images that are not here.
    has_failed: bool,
}

impl ImageLoadingTask {
    /// The pictures to draw a map with. It gives `None`, and has them read, if some are not known.
    pub fn request(&mut self, game: &Arc<Game>, map: &Arc<Map>) -> Option<&Pictures> {
        if self.has_failed || map.images().iter().all(|image| self.pictures.contains_key(image)) {
            return Some(&self.pictures);
        }
        if self.job.is_none() {
            self.requested.get_or_insert_with(|| (Arc::clone(game), Arc::clone(map)));
        }
        None
    }

    /// Has every image read again when it is next needed.
    pub fn forget_all(&mut self) {
        *self = Self::default();
    }
}

impl Task for ImageLoadingTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        let finished = Job::finish(&mut self.job).inspect_err(|_| self.has_failed = true)?;
        let (pictures, failures) = finished.unwrap_or_default();
        self.pictures.extend(pictures);
        match &failures[..] {
            [] => {}
            [only] => cx.notices.info(format!("An image is drawn as plain blocks. {only}")),
            [first, ..] => cx.notices.info(format!(
                "{} images are drawn as plain blocks. The first is {first}",
                failures.len()
            )),
        }
        if let Some((game, map)) = self.requested.take() {
            let known: BTreeSet<_> = self.pictures.keys().cloned().collect();
            self.job = Some(cx.workers.disk.start("Reading images", move |_| {
                // A new level may use the art of any example, so all their images are read now.
                let wanted = game.maps().iter().chain([&map]).flat_map(|map| map.images());
                let wanted: BTreeSet<_> = wanted.filter(|it| !known.contains(it)).collect();
                images::load_all(wanted, &game)
            }));
        }
        Ok(())
    }

    fn progress(&self) -> Option<JobProgress> {
        self.job.as_ref().map(Job::progress)
    }

    /// Like all reading of files, this is left to finish: no map can be shown without it.
    fn cancel(&mut self, _: &mut TaskContext<'_>) {}

    fn on_event(&mut self, event: DocumentEvent, cx: &mut TaskContext<'_>) {
        // The game's images are read while its first level grows, so that it is shown at once.
        if event == DocumentEvent::ProjectReplaced
            && let Some(map) = cx.document.game().maps().first()
        {
            self.request(cx.document.game(), map);
        }
    }

    fn needs_game(&self) -> bool {
        false
    }

    fn outlives_project(&self) -> bool {
        true
    }
}
