//! Filling the library of segments: by breeding, by cutting, from files and from a selection.

use std::path::PathBuf;
use std::sync::Arc;

use crate::editor::Editor;
use crate::editor::document::StepId;
use crate::formats::corpus;
use crate::generate::{self, GramElites};
use crate::jobs::{Crash, Job, Progress};
use crate::level::{Level, Size};
use crate::link;
use crate::project::{NamedSegment, SegmentCollection};
use crate::solve::{self, CheckOptions, Verdict};

/// How many segments are bred between two looks at the grid.
const STEPS_AT_A_TIME: usize = 30;
/// How many states checking one cut piece may take.
const STATES: u64 = 200_000;

#[derive(Default)]
pub struct Library {
    /// The size of new segments, once the designer has chosen one.
    size: Option<Size>,
    /// How many times breeding has begun, so that each time gives other segments.
    seed: u64,
    breeding: Option<Breeding>,
    cutting: Option<Job<Vec<NamedSegment>>>,
}

struct Breeding {
    step: StepId,
    steps_done: usize,
    job: Job<Result<GramElites, generate::Error>>,
}

impl Library {
    pub fn progress(&self) -> Option<Progress> {
        let breeding = self.breeding.as_ref().map(|breeding| Progress {
            fraction: breeding.steps_done as f32 / GramElites::STEPS as f32,
            ..breeding.job.progress()
        });
        breeding.or_else(|| self.cutting.as_ref().map(Job::progress))
    }

    /// The elites that have been found so far stay.
    pub fn cancel(&mut self) {
        (self.breeding, self.cutting) = (None, None);
    }
}

impl Editor {
    pub fn workbench(&self) -> &SegmentCollection {
        &self.project().segments
    }

    /// The size at which segments are bred and cut.
    pub fn segment_size(&self) -> Size {
        self.library.size.unwrap_or_else(|| GramElites::segment_size(self.game()))
    }

    pub fn set_segment_size(&mut self, size: Size) {
        self.library.size = Some(size);
    }

    pub fn is_breeding(&self) -> bool {
        self.library.breeding.is_some()
    }

    /// Begins to replace the library's elites with new ones.
    pub fn breed_segments(&mut self) {
        let Some(lesson) = self.lesson() else { return };
        let (game, size, seed) = (Arc::clone(self.game()), self.segment_size(), self.library.seed);
        let job = self.worker.start("Breeding segments", move |_| {
            GramElites::new(game, &lesson.examples(), size, seed)
        });
        self.library.seed += 1;
        self.library.breeding = Some(Breeding { step: StepId::new(), steps_done: 0, job });
    }

    /// Adds each piece of the examples that can be crossed.
    pub fn cut_examples(&mut self) {
        let Some(lesson) = self.lesson() else { return };
        let (game, size) = (Arc::clone(self.game()), self.segment_size());
        self.library.cutting = Some(self.worker.start("Cutting examples", move |monitor| {
            let (examples, mut pieces) = (lesson.examples(), Vec::new());
            for (done, example) in examples.iter().enumerate() {
                monitor.report(done, examples.len());
                for (tiles, number) in
                    link::cut(&game, example.level.tiles(), size).into_iter().zip(1..)
                {
                    let (level, options) =
                        (Level::new(tiles), CheckOptions { states: STATES, segment: true });
                    if solve::check(&game, &level, options, monitor).verdict == Verdict::Playable {
                        pieces.push(NamedSegment::new(format!("{} {number}", example.name), level));
                    }
                }
            }
            pieces
        }));
    }

    /// Adds the selection or, with none, the whole level.
    pub fn add_selection_as_segment(&mut self) {
        let (level, game) = (self.level(), self.game());
        let region = self.selection().unwrap_or(level.size().region());
        let whole = link::cut(game, &level.tiles().crop(region, game.empty_tile()), region.size());
        let name = format!("{} at {}, {}", self.design().name, region.x, region.y);
        self.shelve(
            "Add segment",
            whole.into_iter().map(|tiles| NamedSegment::new(&name, Level::new(tiles))).collect(),
        );
    }

    /// Adds the level in a file, or those in a folder.
    pub fn import_segments(&mut self, path: PathBuf) {
        let (game, meant_for) = (Arc::clone(self.game()), self.project().game.clone());
        self.with_disk(
            "Importing",
            move || corpus::load(&path, &game),
            move |editor, loaded| {
                loaded
                    .skipped
                    .iter()
                    .take(1)
                    .for_each(|error| editor.notices.error(format!("Skipped {error}")));
                let piece = |(_, example): (_, generate::Example)| {
                    NamedSegment::new(example.name, Level::new(example.level.tiles().clone()))
                };
                if editor.project().game == meant_for {
                    editor.shelve(
                        "Import segments",
                        loaded.examples.into_iter().map(piece).collect(),
                    );
                }
            },
        );
    }

    pub fn remove_segment(&mut self, index: usize) {
        if index < self.workbench().library.len() {
            self.edit_workbench("Remove segment", |bench| drop(bench.library.remove(index)));
        }
    }

    pub fn clear_library(&mut self) {
        self.library.cancel();
        self.edit_workbench("Empty the library", |bench| bench.library.clear());
    }

    /// Adds the pieces that the library lacks, and says how many that was.
    fn shelve(&mut self, label: &str, pieces: Vec<NamedSegment>) {
        let before = self.workbench().library.len();
        self.edit_workbench(label, |bench| {
            for piece in pieces {
                if bench.library.iter().all(|old| old.level != piece.level) {
                    bench.library.push(piece);
                }
            }
        });
        self.notices.tell(match self.workbench().library.len() - before {
            0 => "There was no new segment to add.".into(),
            1 => "Added a segment to the library, in the Segments workspace.".into(),
            count => format!("Added {count} segments to the library."),
        });
    }

    pub fn edit_workbench(&mut self, label: &str, change: impl FnOnce(&mut SegmentCollection)) {
        self.edit(StepId::new(), label, |project| change(&mut project.segments));
    }

    pub fn update_library(&mut self) -> Result<(), Crash> {
        if let Some(pieces) = Job::finish(&mut self.library.cutting)? {
            self.shelve("Cut examples into segments", pieces);
        }
        let Some(outcome) = self.library.breeding.as_ref().and_then(|breeding| breeding.job.poll())
        else {
            return Ok(());
        };
        let Some(Breeding { step, steps_done, .. }) = self.library.breeding.take() else {
            return Ok(());
        };
        match outcome? {
            Ok(elites) => self.breed_on(elites, step, steps_done),
            Err(error) => self.notices.error(format!("No segments, because {error}.")),
        }
        Ok(())
    }

    /// Shows the elites so far in the library, and goes on breeding if there is more to do.
    fn breed_on(&mut self, mut elites: GramElites, step: StepId, steps_done: usize) {
        self.edit(step, "Breed segments", |project| {
            let library = &mut project.segments.library;
            let old: Vec<_> = library.extract_if(.., |piece| piece.niche.is_some()).collect();
            let bred = elites.elites().map(|(cell, elite)| {
                // An elite that has kept its cell keeps its thumbnail too.
                let kept = old
                    .iter()
                    .find(|piece| piece.niche == Some(cell) && *piece.level.tiles() == elite.tiles);
                let name = format!("Elite {}-{}", cell.x + 1, cell.y + 1);
                kept.cloned().unwrap_or_else(|| NamedSegment {
                    niche: Some(cell),
                    ..NamedSegment::new(name, Level::new(elite.tiles.clone()))
                })
            });
            library.splice(0..0, bred);
        });
        if steps_done < GramElites::STEPS {
            let job = self.worker.start("Breeding segments", move |monitor| {
                elites.run(STEPS_AT_A_TIME, monitor);
                Ok(elites)
            });
            self.library.breeding =
                Some(Breeding { step, steps_done: steps_done + STEPS_AT_A_TIME, job });
        } else if elites.elites().next().is_none() {
            self.notices.error(
                "No segment of that size could be crossed. Try a shorter one, or other examples.",
            );
        }
    }
}
