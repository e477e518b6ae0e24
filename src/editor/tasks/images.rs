//! The pixels of the images that maps show, which are read in the background and then kept.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::editor::Editor;
use crate::formats;
use crate::formats::storage::images;
use crate::game::Game;
use crate::jobs::{Crash, Job, Progress};
use crate::map::{Map, Pictures};

#[derive(Default)]
pub struct LoadedPictures {
    pictures: Pictures,
    job: Option<Job<(Pictures, Vec<formats::Error>)>>,
    /// Whether loading has crashed. Maps are then drawn without the images that are not here.
    has_failed: bool,
}

impl LoadedPictures {
    pub fn progress(&self) -> Option<Progress> {
        self.job.as_ref().map(Job::progress)
    }
}

impl Editor {
    /// The pictures to draw a map with. Until all have been looked for, it gives `None`.
    pub fn pictures_for(&mut self, game: &Arc<Game>, map: &Arc<Map>) -> Option<&Pictures> {
        let LoadedPictures { pictures, job, has_failed } = &mut self.pictures;
        if *has_failed || map.images().iter().all(|image| pictures.contains_key(image)) {
            return Some(pictures);
        }
        job.get_or_insert_with(|| {
            let known: BTreeSet<_> = pictures.keys().cloned().collect();
            let (game, map) = (Arc::clone(game), Arc::clone(map));
            self.files.disk.start("Reading images", move |_| {
                // New levels borrow from every example, and should not have to wait for an image.
                let wanted = game.maps().iter().chain([&map]).flat_map(|map| map.images());
                let wanted: BTreeSet<_> = wanted.filter(|it| !known.contains(it)).collect();
                images::load_all(wanted, &game)
            })
        });
        None
    }

    /// Reads the game's images while its first level grows, so that this is shown in them at once.
    pub fn preload_pictures(&mut self) {
        let game = Arc::clone(self.game());
        if let Some(map) = game.maps().first() {
            self.pictures_for(&game, map);
        }
    }

    pub fn update_pictures(&mut self) -> Result<(), Crash> {
        let loaded = &mut self.pictures;
        let finished = Job::finish(&mut loaded.job).inspect_err(|_| loaded.has_failed = true);
        let Some((pictures, failures)) = finished? else { return Ok(()) };
        loaded.pictures.extend(pictures);
        match &failures[..] {
            [] => {}
            [only] => self.notices.tell(format!("An image is drawn as plain blocks. {only}")),
            [first, ..] => self.notices.tell(format!(
                "{} images are drawn as plain blocks. The first is {first}",
                failures.len()
            )),
        }
        Ok(())
    }
}
