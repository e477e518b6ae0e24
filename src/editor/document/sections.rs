//! The Sections layer: which section a cell is in, and edits to the layer as a whole.
//!
//! Sections are a fixed grid over the level, or themes, or clusters. A cluster is a kind of small
//! square, or chunk, that the examples are made of, and the layer is then the papers' high-level
//! map.

use std::sync::Arc;

use super::Document;
use super::history::StepId;
use super::layers::LevelLayer;
use crate::editor::notices::Notices;
use crate::generate::{Clusters, Method};
use crate::level::{Cell, Grid, Level, Section, Tile};
use crate::project::ProjectLevel;

/// What is needed, beside the level, to say which section a cell is in.
#[derive(Clone, Copy)]
pub struct SectionLookup<'a> {
    /// What the sections stand for, once that is learned, unless they are a grid.
    pub clusters: Option<&'a Arc<Clusters>>,
    /// The cluster that each chunk of the level is most like. It may be an edit behind.
    pub nearest: Option<&'a Grid<Section>>,
}

impl SectionLookup<'_> {
    /// The section that a cell is painted with, or else the one that it has by default or is like.
    pub fn at(self, document: &Document, cell: Cell) -> Option<Section> {
        let level = document.level();
        let Some(clusters) = self.clusters else {
            if are_themes(document) {
                return level.painted_sections().get(cell)?;
            }
            return (!document.project().training.is_clustered()).then(|| level.section(cell));
        };
        let chunks = clusters.chunks(level.size());
        let nearest = self.nearest.filter(|nearest| nearest.size() == chunks.size());
        level.painted_sections().get(cell)?.or_else(|| nearest?.get(chunks.containing(cell)))
    }
}

/// Whether the sections are themes: the kinds of ground that the example maps have.
pub fn are_themes(document: &Document) -> bool {
    document.project().training.method == Method::Pieces
}

/// Paints every chunk with the section that it is like, so that a reroll keeps the layout.
pub fn keep_layout(document: &mut Document, notices: &mut Notices, lookup: SectionLookup<'_>) {
    let sections = Grid::from_fn(document.level().size(), |cell| lookup.at(document, cell));
    if document.may_edit(LevelLayer::Sections, notices) {
        document.edit_level("Keep this layout", |level| {
            sections.iter().for_each(|(cell, section)| level.set_section(cell, section));
        });
    }
}

pub fn clear(document: &mut Document, notices: &mut Notices) {
    let clear = |level: &mut Level| level.size().cells().for_each(|it| level.set_section(it, None));
    if document.may_edit(LevelLayer::Sections, notices)
        && document.edit_level("Clear sections", clear)
    {
        document.request_live_growth(document.history().step_id());
    }
}

/// Leaves the sections to clustering again.
pub fn forget_picked(document: &mut Document) {
    set_picked(document, "Find sections automatically", Vec::new(), |_| None);
}

/// Sets the chunks that the sections stand for. What is painted on any level is `renamed` to suit.
pub fn set_picked(
    document: &mut Document,
    label: &str,
    chunks: Vec<Grid<Tile>>,
    renamed: impl Fn(Section) -> Option<Section>,
) {
    document.edit(StepId::new(), label, |project| {
        project.corpus.picked = lettered(chunks);
        for project_level in &mut project.levels {
            for (cell, old) in project_level.level.painted_sections().clone().iter() {
                if old != old.and_then(&renamed) {
                    Arc::make_mut(&mut project_level.level)
                        .set_section(cell, old.and_then(&renamed));
                }
            }
        }
    });
}

/// Picked chunks as the project keeps them: each as a small level, named by its section's letter.
pub fn lettered(chunks: Vec<Grid<Tile>>) -> Vec<ProjectLevel> {
    let project_level =
        |(tiles, index)| ProjectLevel::new(Section(index).letter(), Level::new(tiles));
    chunks.into_iter().zip(0..Section::MOST).map(project_level).collect()
}
