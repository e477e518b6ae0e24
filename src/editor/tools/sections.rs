//! Adding to and removing from the palette of clustered sections.

use super::ToolContext;
use super::toolbox::Toolbox;
use crate::editor::document::sections::set_picked;
use crate::level::{Region, Section};

/// Adds the chunk at the selection's bottom left corner as a section, and paints with it next.
pub fn add_from_selection(toolbox: &mut Toolbox, cx: &mut ToolContext<'_>) {
    let Some((clusters, selection)) = cx.sections.clusters.zip(cx.document.selection()) else {
        return;
    };
    let side = i32::from(clusters.side());
    let square = Region::new(selection.x, selection.bottom() - side, side, side);
    let new = cx.document.level().tiles().crop(square, cx.document.game().empty_tile());
    let mut chunks: Vec<_> = clusters.medoids().map(|(_, tiles)| tiles.clone()).collect();
    let place = chunks.iter().position(|known| *known == new).unwrap_or(chunks.len());
    if place >= Section::MOST.into() {
        return cx.notices.error("There is no letter left for another section. Remove one.");
    }
    if place == chunks.len() {
        chunks.push(new);
        set_picked(cx.document, "Add a section", chunks, Some);
    }
    cx.document.select(None);
    toolbox.choose_section(Section(place as u8));
}

/// Removes the chosen section. Those after it move up a letter, on every level too.
pub fn remove_chosen(toolbox: &mut Toolbox, cx: &mut ToolContext<'_>) {
    let (Some(clusters), removed) = (cx.sections.clusters, toolbox.section) else { return };
    let kept = clusters.medoids().filter(|&(section, _)| section != removed);
    let kept: Vec<_> = kept.map(|(_, tiles)| tiles.clone()).collect();
    if !kept.is_empty() {
        let renamed = |it: Section| (it != removed).then(|| Section(it.0 - u8::from(it > removed)));
        set_picked(cx.document, "Remove a section", kept, renamed);
        toolbox.section = Section(removed.0.saturating_sub(1));
    }
}
