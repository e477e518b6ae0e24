//! How each segment of the library would follow the one that was picked last.

use std::sync::Arc;

use crate::editor::tasks::examples::SelectedExamples;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::tasks::{Task, TaskContext};
use crate::game::Game;
use crate::jobs::{JobPanic, JobProgress, StreamingJob};
use crate::link::{Linker, Options, Segment};
use crate::project::NamedSegment;
use crate::solve::Monitor;

/// How one segment joins another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JoinKind {
    Direct,
    /// By a link of so many slices.
    Linked(usize),
    Impossible,
}

/// It works only while the library is shown.
#[derive(Default)]
pub struct PartnersTask {
    is_requested: bool,
    input: Option<PartnersInput>,
    job: Option<StreamingJob<JoinKind, ()>>,
    /// One for each segment of the library, as far as it has got.
    found: Vec<JoinKind>,
}

#[derive(Clone, PartialEq)]
struct PartnersInput {
    examples: SelectedExamples,
    first: NamedSegment,
    library: Vec<NamedSegment>,
    options: Options,
}

impl PartnersTask {
    /// How the first segments of the library would follow the timeline's last. Asking keeps that up
    /// to date.
    pub fn request(&mut self) -> &[JoinKind] {
        self.is_requested = true;
        &self.found
    }
}

impl Task for PartnersTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        let (found, outcome) = StreamingJob::finish(&mut self.job);
        self.found.extend(found);
        outcome?;
        if !std::mem::take(&mut self.is_requested) {
            return Ok(());
        }
        let segments = &cx.document.project().segments;
        let examples = cx.tasks.get::<LearningTask>().selected_examples(cx.document);
        let input = examples.zip(segments.timeline.last()).map(|(examples, last)| PartnersInput {
            examples,
            first: last.segment.clone(),
            library: segments.library.clone(),
            options: Options { choices: Vec::new(), ..segments.options() },
        });
        if input != self.input {
            let game = Arc::clone(cx.document.game());
            let job = input.clone().map(|input| {
                StreamingJob::start(
                    &cx.workers.background,
                    "Finding links",
                    move |send, monitor| input.run(game, send, monitor),
                )
            });
            *self = Self { input, job, ..Self::default() };
        }
        Ok(())
    }

    fn progress(&self) -> Option<JobProgress> {
        self.job.as_ref().map(StreamingJob::progress)
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.job = None;
    }
}

impl PartnersInput {
    fn run(&self, game: Arc<Game>, send: &dyn Fn(JoinKind), monitor: &Monitor) {
        let (first, linker) =
            (self.first.prepared(&game), Linker::new(game, &self.examples.examples()));
        for (done, second) in
            self.library.iter().enumerate().take_while(|_| !monitor.is_cancelled())
        {
            monitor.report(done, self.library.len());
            send(join_kind(
                &linker,
                [&first, &second.prepared(linker.game())],
                &self.options,
                &monitor.unreported(),
            ));
        }
    }
}

fn join_kind(
    linker: &Linker,
    pair: [&Segment; 2],
    options: &Options,
    monitor: &Monitor,
) -> JoinKind {
    match linker.link(&pair, options, monitor).map(|linked| linked.link_lengths.iter().sum()) {
        Ok(0) => JoinKind::Direct,
        Ok(slices) => JoinKind::Linked(slices),
        Err(_) => JoinKind::Impossible,
    }
}
