//! Edits to the timeline: the row of segments that are linked into a level.

use super::Document;
use super::history::StepId;
use crate::project::{NamedSegment, SegmentCollection, TimelineEntry};

pub fn append(document: &mut Document, segment: NamedSegment) {
    edit(document, "Add segment to timeline", |all| {
        all.timeline.push(TimelineEntry { segment, link: 0 });
    });
}

/// Replaces the timeline with these segments.
pub fn set(document: &mut Document, label: &str, segments: impl IntoIterator<Item = NamedSegment>) {
    let entries = segments.into_iter().map(|segment| TimelineEntry { segment, link: 0 });
    edit(document, label, |all| all.timeline = entries.collect());
}

/// Moves a segment to another place on the timeline or, with none, takes it off.
pub fn move_segment(document: &mut Document, from: usize, to: Option<usize>) {
    let label = if to.is_some() { "Move segment" } else { "Remove segment from timeline" };
    if from < document.project().segments.timeline.len() && to != Some(from) {
        edit(document, label, |SegmentCollection { timeline, .. }| {
            let segment = timeline.remove(from).segment;
            if let Some(to) = to {
                timeline.insert(to.min(timeline.len()), TimelineEntry { segment, link: 0 });
            }
        });
    }
}

/// Picks which of the links that work leads into the segment at a place on the timeline.
pub fn choose_link(document: &mut Document, place: usize, link: usize) {
    edit(document, "Choose another link", |all| {
        all.timeline.get_mut(place).into_iter().for_each(|entry| entry.link = link);
    });
}

/// Sets the fewest and the most slices of a link. A drag of either is undone as one step.
pub fn set_link_lengths(document: &mut Document, lengths: (usize, usize)) {
    const LABEL: &str = "Change link length";
    let step = document.adjustment_step(LABEL);
    document.edit(step, LABEL, |project| project.segments.link_lengths = lengths);
}

/// Has links made of the slices of a segment or, with none, of the usual ones.
pub fn set_linking_slices(document: &mut Document, segment: Option<NamedSegment>) {
    edit(document, "Change linking slices", |all| all.linking_slices = segment);
}

fn edit(document: &mut Document, label: &str, change: impl FnOnce(&mut SegmentCollection)) {
    document.edit(StepId::new(), label, |project| change(&mut project.segments));
}
