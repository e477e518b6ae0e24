//! Keeping a level's map in step with its structure.
//!
//! An edit changes only the level. The map is redrawn in the background and joins the same step of
//! the history, and the level then becomes what that map is read as.

use std::sync::Arc;

use crate::art::ArtGenerator;
use crate::editor::Editor;
use crate::editor::document::StepId;
use crate::formats::corpus;
use crate::game::Game;
use crate::jobs::{Crash, Job, Progress};
use crate::level::Level;
use crate::project::ProjectLevel;

#[derive(Default)]
pub struct Drawing {
    running: Option<Running>,
    /// A level that could not be drawn, and is not tried again.
    given_up: Option<Arc<Level>>,
}

struct Running {
    job: Job<ProjectLevel>,
    /// The step of the history and the place in the project that it is for.
    place: (StepId, usize),
    asked: ProjectLevel,
}

impl Drawing {
    pub fn progress(&self) -> Option<Progress> {
        self.running.as_ref().map(|running| running.job.progress())
    }
}

/// A level with a map that has caught up with it, and with the tiles that this map is read as.
pub fn drawn(mut design: ProjectLevel, game: &Game, art_generator: &ArtGenerator) -> ProjectLevel {
    if !design.needs_drawing(game) {
        return design;
    }
    // A level that was imported before its game had a reading has its art in its source.
    let of_source = || corpus::load_one(design.source.as_ref()?, game, None).ok()?.map;
    let (level, seed) = (&design.level, design.settings.seed);
    let map = match design.map.clone().or_else(of_source) {
        Some(map) if game.structure_of(&map).as_ref() == Some(level.tiles()) => Some(map),
        Some(map) => Some(Arc::new(art_generator.redraw(&map, level, seed))),
        None => art_generator.draw(level, seed).map(Arc::new),
    };
    map.into_iter().for_each(|map| design.set_map(map, game));
    design
}

impl Editor {
    /// Whether the level's map is yet to catch up with it.
    pub fn awaits_map(&self) -> bool {
        let is_given_up = self.drawing.given_up.as_ref() == Some(self.level());
        self.design().needs_drawing(self.game()) && !is_given_up
    }

    /// The model's artist has learned the art already. Painting must work without one too.
    pub fn art_generator(&self) -> Arc<ArtGenerator> {
        let trained = self.model().map(|model| model.art_generator());
        let trained = trained.filter(|art_generator| !art_generator.examples().is_empty()).cloned();
        trained.unwrap_or_else(|| Arc::new(ArtGenerator::new(self.game())))
    }

    pub fn update_drawing(&mut self) -> Result<(), Crash> {
        let place = (self.document.step_id(), self.document.current());
        // During a drag the running job may finish, or nothing would show until the drag ended.
        let is_wanted = |it: &Running| it.place == place && it.asked.map == self.design().map;
        let is_wanted = self.drawing.running.as_ref().is_some_and(is_wanted);
        if let Some(running) = self.drawing.running.take().filter(|_| is_wanted) {
            match running.job.poll() {
                None => self.drawing.running = Some(running),
                Some(Ok(drawn)) if !drawn.needs_drawing(self.game()) => {
                    self.land_map(drawn, &running.asked.level);
                }
                Some(failed) => {
                    self.drawing.given_up = Some(running.asked.level);
                    failed?;
                }
            }
        }
        if self.drawing.running.is_none() && !self.is_growing() && self.awaits_map() {
            self.checking.postpone();
            self.gauges.postpone();
            let (asked, game) = (self.design().clone(), Arc::clone(self.game()));
            let (design, art_generator) = (asked.clone(), self.art_generator());
            let job = self.worker.start("Drawing", move |_| drawn(design, &game, &art_generator));
            self.drawing.running = Some(Running { job, place, asked });
        }
        Ok(())
    }

    /// Takes a map that was drawn for the level as it was `asked` for.
    fn land_map(&mut self, drawn: ProjectLevel, asked: &Level) {
        let mut design = ProjectLevel { map: drawn.map, last_drawn: None, ..self.design().clone() };
        if design.level.tiles() == asked.tiles() {
            design.set_tiles(drawn.level.tiles());
            self.tell_of_lost_paint(asked, &drawn.level);
        } else {
            design.last_drawn = Some(drawn.level);
        }
        let current = self.document.current();
        self.document.amend(|project| project.levels[current] = design);
    }

    fn tell_of_lost_paint(&mut self, asked: &Level, drawn: &Level) {
        let is_lost = |&(cell, tile): &_| asked.is_locked(cell) && asked.tiles()[cell] != tile;
        if let Some((cell, got)) = drawn.tiles().iter().find(is_lost) {
            let [wanted, got] = [asked.tiles()[cell], got].map(|it| self.game().tile_name(it));
            let text = format!("The game's art cannot show {wanted} at {cell}, so it is {got}.");
            self.notices.tell(text);
        }
    }
}
