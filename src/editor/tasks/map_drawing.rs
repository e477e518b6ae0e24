//! Keeping a level's map in step with its tiles, in games whose levels are whole maps.
//!
//! An edit changes only the tiles. The map is redrawn in the background and joins the same undo
//! step, and the tiles then become whatever that map is read as. An edit of the map itself is
//! read in the same way.

use std::sync::Arc;

use super::growth::GrowthTask;
use super::learning::LearningTask;
use super::{Task, TaskContext};
use crate::art::ArtGenerator;
use crate::editor::document::Document;
use crate::editor::document::history::StepId;
use crate::formats::corpus;
use crate::game::Game;
use crate::jobs::{Job, JobPanic, JobProgress};
use crate::level::{Grid, Level, Tile};
use crate::project::ProjectLevel;

#[derive(Default)]
pub struct MapDrawingTask {
    running: Option<RunningDrawing>,
    /// A level whose drawing failed or was cancelled, and is not started again unasked.
    given_up: Option<Arc<Level>>,
}

struct RunningDrawing {
    job: Job<ProjectLevel>,
    /// The undo step, and the place in the project of the level, that it is for.
    place: (StepId, usize),
    /// The level as it was when the job started.
    input: ProjectLevel,
}

impl MapDrawingTask {
    /// Draws the map after all, when that was cancelled.
    pub fn retry(&mut self) {
        self.given_up = None;
    }
}

impl Task for MapDrawingTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        let place = (cx.document.history().step_id(), cx.document.level_index());
        // During a drag the running job may finish, or nothing would show until the drag ended.
        let is_wanted = |it: &RunningDrawing| {
            it.place == place && it.input.map == cx.document.project_level().map
        };
        if let Some(running) = self.running.take().filter(is_wanted) {
            match running.job.poll() {
                None => self.running = Some(running),
                Some(Ok(drawn)) if !drawn.needs_drawing(cx.document.game()) => {
                    apply_map(drawn, &running.input, cx);
                }
                Some(failed) => {
                    self.given_up = Some(running.input.level);
                    failed?;
                }
            }
        }
        let is_growing = cx.tasks.get::<GrowthTask>().is_active();
        if self.running.is_none() && !is_growing && self.is_changing_level(cx.document) {
            let (input, game) =
                (cx.document.project_level().clone(), Arc::clone(cx.document.game()));
            let (project_level, art_generator) = (input.clone(), art_generator(cx));
            let job = cx
                .workers
                .main
                .start("Drawing", move |_| with_map_drawn(project_level, &game, &art_generator));
            self.running = Some(RunningDrawing { job, place, input });
        }
        Ok(())
    }

    fn progress(&self) -> Option<JobProgress> {
        self.running.as_ref().map(|running| running.job.progress())
    }

    fn cancel(&mut self, cx: &mut TaskContext<'_>) {
        if self.running.take().is_some() {
            self.given_up = Some(Arc::clone(cx.document.level()));
        }
    }

    fn is_changing_level(&self, document: &Document) -> bool {
        document.project_level().needs_drawing(document.game())
            && self.given_up.as_ref() != Some(document.level())
    }
}

/// The model's art generator, which has learned the art already, or else a new one: painting must
/// work without a model too.
pub fn art_generator(cx: &TaskContext<'_>) -> Arc<ArtGenerator> {
    let trained = cx.tasks.get::<LearningTask>().model().map(|model| model.art_generator());
    let trained = trained.filter(|art_generator| !art_generator.examples().is_empty()).cloned();
    trained.unwrap_or_else(|| Arc::new(ArtGenerator::new(cx.document.game())))
}

/// The level with a map that matches it, and with the tiles that this map is read as.
pub fn with_map_drawn(
    mut project_level: ProjectLevel,
    game: &Game,
    art_generator: &ArtGenerator,
) -> ProjectLevel {
    if !project_level.needs_drawing(game) {
        return project_level;
    }
    // A level that was imported before its game had a reading has its art in its source.
    let of_source = || corpus::load_one(project_level.source.as_ref()?, game, None).ok()?.map;
    let seed = project_level.settings.seed;
    let map = match project_level.map.clone().or_else(of_source) {
        Some(mut map) => {
            if !project_level.replaced.is_empty() {
                map = Arc::new(art_generator.mend_edges(&map, &project_level.replaced));
            }
            let own = game.structure_of(&map).filter(|it| it.size() == project_level.level.size());
            if let Some((own, before)) = own.as_ref().zip(project_level.last_drawn.clone()) {
                take_unpainted(&mut project_level, &before, own);
            }
            let level = &project_level.level;
            Some(if own.as_ref() == Some(level.tiles()) {
                map
            } else {
                Arc::new(art_generator.redraw(&map, level, seed))
            })
        }
        None => art_generator.draw(&project_level.level, seed).map(Arc::new),
    };
    map.into_iter().for_each(|map| project_level.set_map(map, game));
    project_level
}

/// Gives the level a map that was drawn for `input`. The level may have been painted on since.
fn apply_map(drawn: ProjectLevel, input: &ProjectLevel, cx: &mut TaskContext<'_>) {
    let mut project_level = ProjectLevel {
        map: drawn.map,
        replaced: drawn.replaced,
        ..cx.document.project_level().clone()
    };
    take_unpainted(&mut project_level, &input.level, drawn.level.tiles());
    report_lost_paint(input, &drawn.level, cx);
    project_level.last_drawn =
        (project_level.level.tiles() != drawn.level.tiles()).then_some(drawn.level);
    cx.document.amend_project_level(project_level);
}

/// Gives a level some new tiles, but for the cells in which it differs from how it was `before`.
fn take_unpainted(project_level: &mut ProjectLevel, before: &Level, new: &Grid<Tile>) {
    let (own, before) = (project_level.level.tiles(), before.tiles());
    if own.size() == before.size() && own.size() == new.size() {
        let pick = |cell| if own[cell] == before[cell] { new[cell] } else { own[cell] };
        project_level.set_tiles(&Grid::from_fn(own.size(), pick));
    }
}

fn report_lost_paint(input: &ProjectLevel, drawn: &Level, cx: &mut TaskContext<'_>) {
    let (painted, before) = (&input.level, input.last_drawn.as_ref());
    let is_new = |cell| before.is_none_or(|it| it.tiles().get(cell) != painted.tiles().get(cell));
    let is_lost = |&(cell, tile): &_| {
        painted.is_locked(cell) && painted.tiles()[cell] != tile && is_new(cell)
    };
    if let Some((cell, got)) = drawn.tiles().iter().find(is_lost) {
        let [wanted, got] = [painted.tiles()[cell], got].map(|it| cx.document.game().tile_name(it));
        cx.notices.info(format!("The game's art cannot show {wanted} at {cell}, so it is {got}."));
    }
}
