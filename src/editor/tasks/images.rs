//! Reading the images that maps are drawn with, and keeping their pixels.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Task, TaskContext};
use crate::editor::document::DocumentEvent;
use crate::formats;
use crate::formats::storage::images;
use crate::game::Game;
use crate::jobs::{Job, JobPanic, JobProgress, Worker};
use crate::map::{Image, Pictures};

/// How many more unreadable images a notice has room to name, after the first.
const MOST_NAMED: usize = 8;

#[derive(Default)]
pub struct ImageLoadingTask {
    pictures: Pictures,
    /// It changes whenever a picture that was known may have.
    version: u64,
    /// The images that the next job reads, and the game that they belong to.
    wanted: Option<(Arc<Game>, BTreeSet<Image>)>,
    wants_all_again: bool,
    job: Option<Job<(Pictures, Vec<formats::Error>)>>,
    /// What that job was asked for.
    loading: BTreeSet<Image>,
}

impl ImageLoadingTask {
    pub fn pictures(&self) -> &Pictures {
        &self.pictures
    }

    pub fn version(&self) -> u64 {
        self.version
    }

    /// Has some images read, with those of all the game's examples: a new level may use any.
    pub fn request(&mut self, game: &Arc<Game>, images: impl IntoIterator<Item = Image>) {
        let (_, wanted) = self.wanted.get_or_insert_with(|| (Arc::clone(game), BTreeSet::new()));
        wanted.extend(images);
    }

    /// Has every image read again when it is next needed.
    pub fn forget_all(&mut self) {
        *self = Self { version: self.version + 1, ..Self::default() };
    }

    /// Reads every image again. The old pixels are shown meanwhile.
    pub fn reload(&mut self, game: &Arc<Game>) {
        self.wants_all_again = true;
        self.request(game, []);
    }

    fn start(&mut self, worker: &Worker) {
        let Some((game, mut wanted)) = self.wanted.take() else { return };
        let known = BTreeSet::from_iter(self.pictures.keys().cloned());
        let was_asked = !wanted.is_empty();
        wanted.retain(|image| !known.contains(image));
        if std::mem::take(&mut self.wants_all_again) {
            wanted.extend(known.iter().cloned());
        } else if was_asked && wanted.is_empty() {
            return;
        }
        self.loading.clone_from(&wanted);
        self.job = Some(worker.start("Reading images", move |_| {
            let of_examples = game.maps().iter().flat_map(|map| map.images());
            wanted.extend(of_examples.filter(|it| !known.contains(it)).cloned());
            images::load_all(&wanted, &game)
        }));
    }
}

impl Task for ImageLoadingTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        let finished = Job::finish(&mut self.job).inspect_err(|_| {
            self.pictures.extend(self.loading.iter().map(|image| (image.clone(), None)));
        })?;
        let (pictures, failures) = finished.unwrap_or_default();
        self.version += u64::from(pictures.keys().any(|image| self.pictures.contains_key(image)));
        self.pictures.extend(pictures);
        match &failures[..] {
            [] => {}
            [only] => cx.notices.info(format!("An image is drawn as plain blocks. {only}")),
            [first, others @ ..] => {
                let names = others.iter().filter_map(|it| it.path.file_name()?.to_str());
                let mut names = Vec::from_iter(names.take(MOST_NAMED));
                names.extend((others.len() > MOST_NAMED).then_some("and more"));
                cx.notices.info(format!(
                    "{} images are drawn as plain blocks. The first is {first}. Then come {}.",
                    failures.len(),
                    names.join(", ")
                ));
            }
        }
        if self.job.is_none() {
            self.start(&cx.workers.disk);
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
        if event == DocumentEvent::ProjectReplaced && !cx.document.game().maps().is_empty() {
            self.request(cx.document.game(), []);
        }
    }

    fn needs_game(&self) -> bool {
        false
    }

    fn outlives_project(&self) -> bool {
        true
    }
}
