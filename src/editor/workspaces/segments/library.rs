//! Filling the library of segments: by breeding, by cutting up examples, and from a selection.

use std::sync::Arc;

use super::suggestion::{self, Suggestion};
use crate::editor::document::history::StepId;
use crate::editor::document::{Document, DocumentEvent, timeline};
use crate::editor::notices::Notices;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::tasks::{Task, TaskContext};
use crate::game::Game;
use crate::generate::{self, GramElites};
use crate::jobs::{Job, JobPanic, JobProgress};
use crate::level::{Level, Size};
use crate::link;
use crate::project::{NamedSegment, TimelineEntry};
use crate::solve::Monitor;

/// How many segments are bred between two updates of the library. Fewer shows the grid filling
/// more smoothly, and makes more edits. It was not tuned.
const STEPS_AT_A_TIME: usize = 30;

#[derive(Default)]
pub struct SegmentLibraryTask {
    /// The size of new segments, once the designer has chosen one.
    size: Option<Size>,
    /// How many times breeding has begun, so that each time gives other segments.
    seed: u64,
    breeding: Option<RunningBreeding>,
    /// Cutting examples, or laying new segments of maps.
    adding: Option<Job<Result<Vec<NamedSegment>, generate::Error>>>,
    suggesting: Option<Job<Suggestion>>,
    has_suggested: bool,
    /// The pair that was put on the timeline unasked.
    suggested_pair: Vec<NamedSegment>,
}

struct RunningBreeding {
    /// The one undo step of the whole run.
    step: StepId,
    steps_done: usize,
    job: Job<Result<GramElites, generate::Error>>,
}

impl SegmentLibraryTask {
    /// The size at which segments are bred and cut.
    pub fn segment_size(&self, game: &Game) -> Size {
        self.size.unwrap_or_else(|| GramElites::segment_size(game))
    }

    pub fn set_segment_size(&mut self, size: Size) {
        self.size = Some(size);
    }

    pub fn is_breeding(&self) -> bool {
        self.breeding.is_some()
    }

    /// Begins to replace the library's elites with new ones or, in a game of maps, to add segments made of pieces.
    pub fn breed(&mut self, cx: &mut TaskContext<'_>) {
        let Some(examples) = cx.tasks.get::<LearningTask>().selected_examples(cx.document) else {
            return;
        };
        let game = Arc::clone(cx.document.game());
        let (size, seed) = (self.segment_size(&game), self.seed);
        self.seed += 1;
        if !game.maps().is_empty() {
            // The library that the workspace opens with has the first seed.
            let lay = move |monitor: &Monitor| {
                suggestion::laid_segments(&game, &examples.examples(), (size, seed + 1), monitor)
            };
            self.adding = Some(cx.workers.segments.start("Inventing segments", lay));
            return;
        }
        let breed = move |_: &Monitor| GramElites::new(game, &examples.examples(), size, seed);
        let job = cx.workers.segments.start("Inventing segments", breed);
        self.breeding = Some(RunningBreeding { step: StepId::new(), steps_done: 0, job });
    }

    /// Adds each segment of the examples that can be crossed.
    pub fn cut_examples(&mut self, cx: &mut TaskContext<'_>) {
        let Some(examples) = cx.tasks.get::<LearningTask>().selected_examples(cx.document) else {
            return;
        };
        let game = Arc::clone(cx.document.game());
        let size = self.segment_size(&game);
        let cut = move |monitor: &Monitor| {
            Ok(suggestion::crossable_segments(
                &game,
                &examples.examples(),
                size,
                usize::MAX,
                monitor,
            ))
        };
        self.adding = Some(cx.workers.segments.start("Cutting examples", cut));
    }

    /// Fills a library that has never had a segment, and puts a pair that needs a link on the timeline.
    pub fn suggest(&mut self, cx: &mut TaskContext<'_>) {
        if self.has_suggested || !cx.document.project().segments.is_empty() {
            return;
        }
        if let Some(examples) = cx.tasks.get::<LearningTask>().selected_examples(cx.document) {
            let game = Arc::clone(cx.document.game());
            let size = self.segment_size(&game);
            let suggest = move |monitor: &Monitor| {
                Suggestion::new(&game, &examples.examples(), size, monitor)
            };
            (self.suggesting, self.has_suggested) =
                (Some(cx.workers.segments.start("Making segments", suggest)), true);
        }
    }

    /// Whether the timeline is still the pair that was suggested.
    pub fn is_suggestion_shown(&self, document: &Document) -> bool {
        let timeline = document.project().segments.timeline.iter().map(|entry| &entry.segment);
        !self.suggested_pair.is_empty() && timeline.eq(&self.suggested_pair)
    }

    /// Puts a segment at the end of the timeline, or in place of the suggested pair.
    pub fn pick(&mut self, segment: NamedSegment, cx: &mut TaskContext<'_>) {
        if self.is_suggestion_shown(cx.document) {
            timeline::set(cx.document, "Start a new timeline", [segment]);
        } else {
            timeline::append(cx.document, segment);
        }
        self.suggested_pair.clear();
    }

    /// Removes every segment, and stops making more.
    pub fn clear(&mut self, cx: &mut TaskContext<'_>) {
        self.cancel(cx);
        self.has_suggested = true;
        edit(cx.document, "Empty the library", Vec::clear);
    }

    /// Shows the elites so far in the library, and goes on breeding if there is more to do.
    fn continue_breeding(
        &mut self,
        mut elites: GramElites,
        step: StepId,
        steps_done: usize,
        cx: &mut TaskContext<'_>,
    ) {
        cx.document.edit(step, "Breed segments", |project| {
            let library = &mut project.segments.library;
            let old: Vec<_> = library.extract_if(.., |segment| segment.niche.is_some()).collect();
            let bred = elites.elites().map(|(cell, elite)| {
                // An elite that has kept its cell keeps its thumbnail too.
                let kept = old.iter().find(|segment| {
                    segment.niche == Some(cell) && *segment.level.tiles() == elite.tiles
                });
                let name = format!("Elite {}-{}", cell.x + 1, cell.y + 1);
                kept.cloned().unwrap_or_else(|| NamedSegment {
                    niche: Some(cell),
                    ..NamedSegment::new(name, Level::new(elite.tiles.clone()))
                })
            });
            library.splice(0..0, bred);
        });
        if steps_done < GramElites::STEPS {
            let job = cx.workers.segments.start("Inventing segments", move |monitor| {
                elites.run(STEPS_AT_A_TIME, monitor);
                Ok(elites)
            });
            self.breeding =
                Some(RunningBreeding { step, steps_done: steps_done + STEPS_AT_A_TIME, job });
        } else if elites.elites().next().is_none() {
            cx.notices.error(
                "No segment of that size could be crossed. Try a shorter one, or other examples.",
            );
        }
    }
}

impl Task for SegmentLibraryTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        if let Some(Suggestion { library, pair }) = Job::finish(&mut self.suggesting)?
            && cx.document.project().segments.is_empty()
        {
            // It is not the designer's work, so there is nothing to undo or to save.
            cx.document.fill_empty_segments(|all| {
                all.library.clone_from(&library);
                all.timeline =
                    pair.iter().map(|it| TimelineEntry { segment: it.clone(), link: 0 }).collect();
            });
            self.suggested_pair = pair;
        }
        match Job::finish(&mut self.adding)? {
            Some(Ok(segments)) => add(cx.document, cx.notices, "Add segments", segments),
            Some(Err(error)) => cx.notices.error(format!("No segments, because {error}.")),
            None => {}
        }
        let Some(breeding) = self.breeding.take() else { return Ok(()) };
        match breeding.job.poll().transpose()? {
            Some(Ok(elites)) => {
                self.continue_breeding(elites, breeding.step, breeding.steps_done, cx);
            }
            Some(Err(error)) => cx.notices.error(format!("No segments, because {error}.")),
            None => self.breeding = Some(breeding),
        }
        Ok(())
    }

    fn progress(&self) -> Option<JobProgress> {
        let breeding = self.breeding.as_ref().map(|breeding| JobProgress {
            fraction: breeding.steps_done as f32 / GramElites::STEPS as f32,
            ..breeding.job.progress()
        });
        let adding = self.adding.as_ref().map(Job::progress);
        breeding.or(adding).or(self.suggesting.as_ref().map(Job::progress))
    }

    /// The elites that have been found so far stay.
    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        (self.breeding, self.adding, self.suggesting) = (None, None, None);
    }

    fn on_event(&mut self, event: DocumentEvent, cx: &mut TaskContext<'_>) {
        // The next segments would be a new edit, after which nothing could be redone.
        if event == DocumentEvent::HistoryMoved {
            self.cancel(cx);
        }
    }
}

/// Adds the segments that the library lacks, and says in a notice how many that was.
pub fn add(
    document: &mut Document,
    notices: &mut Notices,
    label: &str,
    segments: impl IntoIterator<Item = NamedSegment>,
) {
    let before = document.project().segments.library.len();
    edit(document, label, |library| {
        for segment in segments {
            if library.iter().all(|old| old.level != segment.level) {
                library.push(segment);
            }
        }
    });
    notices.info(match document.project().segments.library.len() - before {
        0 => "There was no new segment to add.".into(),
        1 => "Added a segment to the library, in the Segments workspace.".into(),
        count => format!("Added {count} segments to the library."),
    });
}

/// Adds the selection or, with none, the whole level.
pub fn add_selection(document: &mut Document, notices: &mut Notices) {
    let (region, own) = (document.selection_or_level(), document.project_level());
    let map = own.map.as_deref().filter(|_| !own.needs_drawing(document.game()));
    let (level, map) = link::cut_region(document.game(), (&own.level, map), region);
    let name = format!("{} at {}, {}", own.name, region.x, region.y);
    add(document, notices, "Add segment", [NamedSegment { map, ..NamedSegment::new(name, level) }]);
}

pub fn remove(document: &mut Document, index: usize) {
    if index < document.project().segments.library.len() {
        edit(document, "Remove segment", |library| drop(library.remove(index)));
    }
}

fn edit(document: &mut Document, label: &str, change: impl FnOnce(&mut Vec<NamedSegment>)) {
    document.edit(StepId::new(), label, |project| change(&mut project.segments.library));
}
