//! Linking the timeline's segments whenever they change, and filling the timeline from the library.

use std::sync::Arc;

use crate::editor::document::{Document, DocumentEvent, levels, timeline};
use crate::editor::tasks::examples::SelectedExamples;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::tasks::{Task, TaskContext};
use crate::game::Game;
use crate::generate::{Difficulty, Model};
use crate::jobs::{BackgroundValue, Job, JobPanic, JobProgress};
use crate::link::{self, GraphWalk, Linked, Linker, Options, Segment, SegmentGraph};
use crate::project::{Corpus, NamedSegment, Project, ProjectGame, ProjectLevel};
use crate::solve::{Monitor, Report, Verdict};

pub struct TimelineTask {
    /// How the timeline is next filled from the library.
    walk: GraphWalk,
    joined: BackgroundValue<LinkInput, Arc<JoinedTimeline>>,
    walking: Option<Job<Result<Vec<NamedSegment>, link::Error>>>,
}

/// The timeline with links, and without.
pub struct JoinedTimeline {
    pub linked: Result<Linked, link::Error>,
    /// There is none if the segments do not even fit end to end.
    pub plain: Option<Linked>,
    /// In a game of maps, the linked timeline as a whole map, with a start and a goal.
    pub whole: Option<Linked>,
}

/// Some segments, and everything else that their links depend on.
#[derive(Clone, PartialEq)]
struct LinkInput {
    game: ProjectGame,
    corpus: Corpus,
    segments: Vec<NamedSegment>,
    options: Options,
}

impl Default for TimelineTask {
    fn default() -> Self {
        let walk =
            GraphWalk { length: 5, difficulty: Some(Difficulty::between(0.0, 1.0)), seed: 0 };
        Self { walk, joined: BackgroundValue::default(), walking: None }
    }
}

impl TimelineTask {
    pub fn walk_mut(&mut self) -> &mut GraphWalk {
        &mut self.walk
    }

    /// The joined timeline. While it is being linked again, this is how it last was.
    pub fn latest(&self, document: &Document) -> Option<&Arc<JoinedTimeline>> {
        self.joined.latest().filter(|_| !document.project().segments.timeline.is_empty())
    }

    /// The timeline as it now is, if that has been worked out.
    pub fn current(&self, document: &Document) -> Option<&Arc<JoinedTimeline>> {
        self.joined.current().and(self.latest(document))
    }

    /// The timeline as it now is, if it could be linked.
    pub fn linked(&self, document: &Document) -> Option<&Linked> {
        self.current(document)?.linked.as_ref().ok()
    }

    /// The linked timeline as a whole level, with a start and a goal.
    pub fn linked_level(&self, document: &Document) -> Option<ProjectLevel> {
        if let Some(whole) = &self.current(document)?.whole {
            return Some(ProjectLevel {
                map: whole.map.clone(),
                ..ProjectLevel::new("Linked", whole.level.clone())
            });
        }
        let Linked { level, report, .. } = self.linked(document)?;
        let level = link::standalone(document.game(), level.tiles(), report.solution.as_ref());
        Some(ProjectLevel::new("Linked", level))
    }

    /// Adds that level to the project.
    pub fn send_to_level(&self, document: &mut Document) {
        if let Some(project_level) = self.linked_level(document) {
            levels::append(document, "Send segments to a level", [project_level]);
        }
    }

    /// Links the timeline again, after that was cancelled.
    pub fn retry(&mut self, cx: &mut TaskContext<'_>) {
        cx.tasks.get_mut::<LearningTask>().retry();
        self.joined.retry();
    }

    /// Begins to replace the timeline with a walk from segment to segment of the library.
    pub fn fill_from_library(&mut self, cx: &mut TaskContext<'_>) {
        let Some(examples) = cx.tasks.get::<LearningTask>().selected_examples(cx.document) else {
            return;
        };
        let project = cx.document.project();
        let mut input = LinkInput::new(project, project.segments.library.clone());
        input.options.choices.clear();
        let model = cx
            .tasks
            .get::<LearningTask>()
            .model()
            .filter(|it| it.game().reading().is_some())
            .cloned();
        let walk = self.walk;
        self.walk.seed += 1;
        self.walking = Some(cx.workers.segments.start("Finding links", move |monitor| {
            let (linker, segments) = input.prepare(&examples);
            let library: Vec<_> = segments.iter().collect();
            let graph = SegmentGraph::new(linker.game(), &library);
            let (numbers, _) = graph.level(
                (&linker, model.as_deref()),
                &library,
                walk,
                &input.options,
                monitor,
            )?;
            Ok(numbers.into_iter().map(|number| input.segments[number].clone()).collect())
        }));
    }
}

impl Task for TimelineTask {
    fn update(&mut self, cx: &mut TaskContext<'_>) -> Result<(), JobPanic> {
        match Job::finish(&mut self.walking)? {
            Some(Ok(segments)) => timeline::set(cx.document, "Make a level of segments", segments),
            Some(Err(error)) => cx.notices.error(format!("No level, because {error}.")),
            None => {}
        }
        let project = cx.document.project();
        let segments: Vec<_> =
            project.segments.timeline.iter().map(|entry| entry.segment.clone()).collect();
        let examples = cx.tasks.get::<LearningTask>().selected_examples(cx.document);
        let Some(examples) = examples.filter(|_| !segments.is_empty()) else {
            self.joined = BackgroundValue::default();
            return Ok(());
        };
        // Only a map needs the model, for the art of its links.
        let (learning, has_maps) =
            (cx.tasks.get::<LearningTask>(), project.game.loaded.reading().is_some());
        if has_maps && learning.progress().is_some() {
            self.joined = BackgroundValue::default();
            return Ok(());
        }
        self.joined.update(LinkInput::new(project, segments), |input| {
            let (input, model) = (input.clone(), learning.model().filter(|_| has_maps).cloned());
            cx.workers.segments.start("Linking", move |monitor| {
                Arc::new(input.join(&examples, model.as_deref(), monitor))
            })
        })
    }

    fn progress(&self) -> Option<JobProgress> {
        self.walking.as_ref().map(Job::progress).or_else(|| self.joined.progress())
    }

    fn cancel(&mut self, _: &mut TaskContext<'_>) {
        self.walking = None;
        self.joined.cancel();
    }

    fn on_event(&mut self, event: DocumentEvent, _: &mut TaskContext<'_>) {
        // The walk would replace the timeline that undo or redo has just brought back.
        if event == DocumentEvent::HistoryMoved {
            self.walking = None;
        }
    }
}

impl LinkInput {
    fn new(project: &Project, segments: Vec<NamedSegment>) -> Self {
        let (game, corpus) = (project.game.clone(), project.corpus.clone());
        Self { game, corpus, segments, options: project.segments.options() }
    }

    fn prepare(&self, examples: &SelectedExamples) -> (Linker, Vec<Segment>) {
        let game: &Arc<Game> = &self.game.loaded;
        let segments = self.segments.iter().map(|segment| segment.prepared(game));
        (Linker::new(Arc::clone(game), &examples.examples()), segments.collect())
    }

    fn join(
        &self,
        examples: &SelectedExamples,
        model: Option<&Model>,
        monitor: &Monitor,
    ) -> JoinedTimeline {
        let (linker, segments) = self.prepare(examples);
        let row: Vec<_> = segments.iter().collect();
        let linked = linker.link(&row, &self.options, monitor);
        let plain = link::join(linker.game(), &row, monitor).ok().map(|plain| Linked {
            map: model.and_then(|it| link::pasted_map(it, &row, &plain)),
            ..plain
        });
        let whole = model
            .zip(linked.as_ref().ok())
            .map(|(model, linked)| link::whole_map(model, &row, linked, monitor));
        JoinedTimeline { linked, plain, whole }
    }
}

/// Whether some joined segments can be won, and have nothing broken.
pub fn is_flawless(report: &Report) -> bool {
    report.verdict == Verdict::Playable && report.violations.is_empty()
}
