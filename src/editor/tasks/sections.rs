//! The section layer as a high-level map: sampling it, reading it from the tiles, and picking
//! the chunks that sections stand for.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::editor::document::StepId;
use crate::editor::{Editor, Layer};
use crate::generate::{Clusters, Error, Settings};
use crate::jobs::{Crash, Derived, Job, Progress};
use crate::level::{Cell, Grid, Level, Region, Section, Tile};
use crate::project::ProjectLevel;

#[derive(Default)]
pub struct Sections {
    /// What each chunk of the level is most like.
    likeness: Derived<(Arc<Clusters>, Arc<Level>), Grid<Section>>,
    sampling: Option<Job<Layout>>,
    /// How many layouts have been asked for, so that each is another.
    samples: u64,
}

/// A level as it was when a layout was asked for, and the same with that layout.
type Layout = (Arc<Level>, Result<Level, Error>);

impl Sections {
    pub fn progress(&self) -> Option<Progress> {
        self.sampling.as_ref().map(Job::progress).or_else(|| self.likeness.progress())
    }

    pub fn cancel(&mut self) {
        self.sampling = None;
        self.likeness.cancel();
    }
}

impl Editor {
    /// What the sections stand for, once that is learned, unless they are a grid.
    pub fn clusters(&self) -> Option<&Arc<Clusters>> {
        self.model()?.clusters()
    }

    /// The section that a cell is painted with, or else the one that it has by default or is like.
    pub fn section_at(&self, cell: Cell) -> Option<Section> {
        let level = self.level();
        let Some(clusters) = self.clusters() else {
            return (!self.project().training.is_clustered()).then(|| level.section(cell));
        };
        let chunks = clusters.chunks(level.size());
        let map = self.sections.likeness.latest().filter(|map| map.size() == chunks.size());
        level.painted_sections().get(cell)?.or_else(|| map?.get(chunks.containing(cell)))
    }

    /// Paints the whole section layer with a new high-level map.
    pub fn sample_sections(&mut self) {
        let Some(model) = self.model().cloned() else { return };
        if self.may_edit(Layer::Section) {
            self.sections.samples += 1;
            let ProjectLevel { level, settings, .. } = self.design().clone();
            let seed = settings.seed.wrapping_add(self.sections.samples);
            self.sections.sampling = Some(self.worker.start("Laying out", move |monitor| {
                let laid = model.sample_sections(&level, &Settings { seed, ..settings }, monitor);
                (level, laid)
            }));
        }
    }

    /// Paints every chunk with the section that it is like, so that a reroll keeps the layout.
    pub fn keep_sections(&mut self) {
        let sections = Grid::from_fn(self.level().size(), |cell| self.section_at(cell));
        if self.may_edit(Layer::Section) {
            self.edit_level("Keep this layout", |level| {
                sections.iter().for_each(|(cell, section)| level.set_section(cell, section));
            });
        }
    }

    pub fn clear_sections(&mut self) {
        let clear =
            |level: &mut Level| level.size().cells().for_each(|it| level.set_section(it, None));
        if self.may_edit(Layer::Section) && self.edit_level("Clear sections", clear) {
            self.grow_if_live(self.document.step_id());
        }
    }

    /// Makes a section of the chunk at the selection's bottom left corner, beside those there are.
    pub fn pick_section(&mut self) {
        let (Some(clusters), Some(selection)) = (self.clusters(), self.selection()) else { return };
        let side = i32::from(clusters.side());
        let square = Region::new(selection.x, selection.bottom() - side, side, side);
        let new = self.level().tiles().crop(square, self.game().empty_tile());
        let mut chunks: Vec<_> = clusters.medoids().map(|(_, tiles)| tiles.clone()).collect();
        let place = chunks.iter().position(|known| *known == new).unwrap_or(chunks.len());
        if place >= Section::MOST.into() {
            return self.notices.error("There is no letter left for another section. Remove one.");
        }
        if place == chunks.len() {
            chunks.push(new);
            self.set_picked("Add a section", chunks, Some);
        }
        self.toolbox.section = Section(place as u8);
        self.selection = None;
        self.toolbox.dip(Layer::Section);
    }

    /// Removes the section in hand. Those after it move up a letter, on every level too.
    pub fn remove_section(&mut self) {
        let (Some(clusters), gone) = (self.clusters(), self.toolbox.section) else { return };
        let kept = clusters.medoids().filter(|&(section, _)| section != gone);
        let kept: Vec<_> = kept.map(|(_, tiles)| tiles.clone()).collect();
        if !kept.is_empty() {
            let renamed = |it: Section| (it != gone).then(|| Section(it.0 - u8::from(it > gone)));
            self.set_picked("Remove a section", kept, renamed);
            self.toolbox.section = Section(gone.0.saturating_sub(1));
        }
    }

    /// Leaves the sections to clustering again.
    pub fn forget_picked_sections(&mut self) {
        self.set_picked("Find sections automatically", Vec::new(), |_| None);
    }

    /// Clustered sections are painted a whole chunk at a time.
    pub fn widen_to_chunks(&self, cells: &mut Vec<Cell>) {
        if let Some(clusters) = self.clusters().filter(|_| self.toolbox.layer() == Layer::Section) {
            let chunks = clusters.chunks(self.level().size());
            let touched = BTreeSet::from_iter(cells.iter().map(|&cell| chunks.containing(cell)));
            *cells = touched.into_iter().flat_map(|chunk| chunks.region(chunk).cells()).collect();
        }
    }

    fn set_picked(
        &mut self,
        label: &str,
        chunks: Vec<Grid<Tile>>,
        renamed: impl Fn(Section) -> Option<Section>,
    ) {
        let design = |(tiles, index)| ProjectLevel::new(Section(index).letter(), Level::new(tiles));
        self.edit(StepId::new(), label, |project| {
            project.corpus.picked = chunks.into_iter().zip(0..).map(design).collect();
            for design in &mut project.levels {
                for (cell, old) in design.level.painted_sections().clone().iter() {
                    if old != old.and_then(&renamed) {
                        Arc::make_mut(&mut design.level).set_section(cell, old.and_then(&renamed));
                    }
                }
            }
        });
    }

    pub fn update_sections(&mut self) -> Result<(), Crash> {
        let sampled = Job::finish(&mut self.sections.sampling)?;
        match sampled.filter(|(before, _)| before == self.level()) {
            Some((_, Ok(level))) => {
                let step = StepId::new();
                self.set_level(step, "New layout", level);
                self.grow_if_live(step);
            }
            Some((_, Err(error))) => self.notices.error(error),
            None => {}
        }
        let Some(clusters) = self.clusters().cloned() else {
            self.sections.likeness = Derived::default();
            return Ok(());
        };
        let (level, worker) = (Arc::clone(self.level()), &self.worker);
        self.sections.likeness.follow((clusters, level), |input| {
            let (clusters, level) = input.clone();
            worker.start("Mapping", move |_| clusters.map(level.tiles()))
        })
    }
}
