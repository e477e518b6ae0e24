//! The row of segments, which is linked again in the background whenever it changes.

use std::sync::Arc;

use crate::editor::Editor;
use crate::editor::tasks::learning::Lesson;
use crate::game::Game;
use crate::jobs::{Crash, Derived, Job, Progress};
use crate::link::{self, GraphWalk, Linked, Linker, Options, Segment, SegmentGraph};
use crate::project::{
    Corpus, NamedSegment, ProjectGame, ProjectLevel, SegmentCollection, TimelineEntry,
};
use crate::solve::Monitor;

pub struct Timeline {
    /// How to make a level of the library next.
    pub walk: GraphWalk,
    joined: Derived<Brief, Arc<Joined>>,
    walking: Option<Job<Result<Walked, link::Error>>>,
    /// Which of a library's segments link. Finding out is slow, so it is kept for the next walk.
    graph: Option<(Brief, Arc<SegmentGraph>)>,
}

/// The timeline with links, and without.
pub struct Joined {
    pub linked: Result<Linked, link::Error>,
    /// There is none if the segments do not even fit end to end.
    pub plain: Option<Linked>,
}

/// Some segments, and everything else that their links depend on.
#[derive(Clone, PartialEq)]
struct Brief {
    game: ProjectGame,
    corpus: Corpus,
    pieces: Vec<NamedSegment>,
    options: Options,
}

struct Walked {
    brief: Brief,
    graph: Arc<SegmentGraph>,
    numbers: Vec<usize>,
}

impl Default for Timeline {
    fn default() -> Self {
        let walk = GraphWalk { length: 5, is_rising: true, seed: 0 };
        Self { walk, joined: Derived::default(), walking: None, graph: None }
    }
}

impl Timeline {
    pub fn progress(&self) -> Option<Progress> {
        self.walking.as_ref().map(Job::progress).or_else(|| self.joined.progress())
    }

    pub fn cancel(&mut self) {
        self.walking = None;
        self.joined.cancel();
    }

    /// Drops a walk that would land on a timeline which has since been undone.
    pub fn stop_walking(&mut self) {
        self.walking = None;
    }
}

impl Editor {
    /// The linked timeline. While it is being linked again, this is how it last was.
    pub fn last_joined(&self) -> Option<&Arc<Joined>> {
        self.timeline.joined.latest().filter(|_| !self.workbench().timeline.is_empty())
    }

    /// The timeline as it now is, if that has been worked out.
    pub fn joined(&self) -> Option<&Arc<Joined>> {
        self.timeline.joined.fresh().filter(|_| !self.workbench().timeline.is_empty())
    }

    /// The timeline as it now is, if it has been linked.
    pub fn linked(&self) -> Option<&Linked> {
        self.joined()?.linked.as_ref().ok()
    }

    /// Links the timeline again, after that was cancelled.
    pub fn relink(&mut self) {
        self.learning.retry();
        self.timeline.joined.retry();
    }

    pub fn append_segment(&mut self, piece: NamedSegment) {
        self.edit_workbench("Add segment to timeline", |bench| {
            bench.timeline.push(TimelineEntry { segment: piece, link: 0 });
        });
    }

    /// Replaces the timeline with these segments.
    pub fn set_timeline(&mut self, label: &str, pieces: impl IntoIterator<Item = NamedSegment>) {
        let stops = pieces.into_iter().map(|piece| TimelineEntry { segment: piece, link: 0 });
        self.edit_workbench(label, |bench| bench.timeline = stops.collect());
    }

    /// Moves a segment to another place on the timeline or, with none, takes it off.
    pub fn move_stop(&mut self, from: usize, to: Option<usize>) {
        let label = if to.is_some() { "Move segment" } else { "Remove segment from timeline" };
        if from < self.workbench().timeline.len() && to != Some(from) {
            self.edit_workbench(label, |SegmentCollection { timeline, .. }| {
                let piece = timeline.remove(from).segment;
                if let Some(to) = to {
                    timeline
                        .insert(to.min(timeline.len()), TimelineEntry { segment: piece, link: 0 });
                }
            });
        }
    }

    /// Picks which of the links that work leads into a segment of the timeline.
    pub fn choose_link(&mut self, stop: usize, link: usize) {
        self.edit_workbench("Choose another link", |bench| {
            bench.timeline.get_mut(stop).into_iter().for_each(|stop| stop.link = link);
        });
    }

    /// Sets the fewest and the most slices. A drag of either is undone as one step.
    pub fn set_link_lengths(&mut self, lengths: (usize, usize)) {
        const LABEL: &str = "Change link length";
        let step = self.adjusting(LABEL);
        self.edit(step, LABEL, |project| project.segments.link_lengths = lengths);
    }

    pub fn set_linking_slices(&mut self, piece: Option<NamedSegment>) {
        self.edit_workbench("Change linking slices", |bench| bench.linking_slices = piece);
    }

    /// Begins to replace the timeline with a walk through the library.
    pub fn walk_library(&mut self) {
        let Some(lesson) = self.lesson() else { return };
        let mut brief = self.brief(self.workbench().library.clone());
        brief.options.choices.clear();
        let known =
            self.timeline.graph.clone().filter(|(old, _)| *old == brief).map(|(_, graph)| graph);
        let walk = self.timeline.walk;
        self.timeline.walk.seed += 1;
        self.timeline.walking = Some(self.worker.start("Finding links", move |monitor| {
            let (linker, segments) = brief.prepare(&lesson);
            let library: Vec<_> = segments.iter().collect();
            let graph = known.map_or_else(
                || SegmentGraph::new(&linker, &library, &brief.options, monitor).map(Arc::new),
                Ok,
            )?;
            let (numbers, _) = graph.level(&linker, &library, walk, &brief.options, monitor)?;
            Ok(Walked { brief, graph, numbers })
        }));
    }

    /// The linked timeline as a whole level, with a start and a goal.
    pub fn linked_level(&self) -> Option<ProjectLevel> {
        let Linked { level, report, .. } = self.linked()?;
        Some(ProjectLevel::new(
            "Linked",
            link::standalone(self.game(), level.tiles(), report.solution.as_ref()),
        ))
    }

    /// Adds that to the project.
    pub fn send_to_level(&mut self) {
        if let Some(design) = self.linked_level() {
            self.append("Send segments to a level", design);
        }
    }

    fn brief(&self, pieces: Vec<NamedSegment>) -> Brief {
        let project = self.project();
        Brief {
            game: project.game.clone(),
            corpus: project.corpus.clone(),
            pieces,
            options: project.segments.options(),
        }
    }

    pub fn update_timeline(&mut self) -> Result<(), Crash> {
        match Job::finish(&mut self.timeline.walking)? {
            Some(Ok(Walked { brief, graph, numbers })) => {
                self.set_timeline(
                    "Make a level of segments",
                    numbers.iter().map(|&number| brief.pieces[number].clone()),
                );
                self.timeline.graph = Some((brief, graph));
            }
            Some(Err(error)) => self.notices.error(format!("No level, because {error}.")),
            None => {}
        }
        let pieces: Vec<_> =
            self.workbench().timeline.iter().map(|stop| stop.segment.clone()).collect();
        let Some(lesson) = self.lesson().filter(|_| !pieces.is_empty()) else {
            self.timeline.joined = Derived::default();
            return Ok(());
        };
        let (brief, worker) = (self.brief(pieces), &self.worker);
        self.timeline.joined.follow(brief, |brief| {
            let brief = brief.clone();
            worker.start("Linking", move |monitor| Arc::new(brief.join(&lesson, monitor)))
        })
    }
}

impl Brief {
    fn prepare(&self, lesson: &Lesson) -> (Linker, Vec<Segment>) {
        let game: &Arc<Game> = &self.game.loaded;
        let segments =
            self.pieces.iter().map(|piece| Segment::new(game, piece.level.tiles().clone()));
        (Linker::new(Arc::clone(game), &lesson.examples()), segments.collect())
    }

    fn join(&self, lesson: &Lesson, monitor: &Monitor) -> Joined {
        let (linker, segments) = self.prepare(lesson);
        let row: Vec<_> = segments.iter().collect();
        Joined {
            linked: linker.link(&row, &self.options, monitor),
            plain: link::join(linker.game(), &row, monitor).ok(),
        }
    }
}
