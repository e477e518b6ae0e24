//! The palette of clustered sections, and the commands that work on the high-level map.

use std::sync::Arc;

use egui::{Align2, FontId, Rect, Ui, Vec2, vec2};

use super::palette::{buttons_ui, swatch};
use crate::editor::Layer;
use crate::generate::Clusters;
use crate::ui::command::Command;
use crate::ui::paint::sprites::colour;
use crate::ui::state::Desk;
use crate::ui::theme::mark;
use crate::ui::widget;

const COLUMNS: f32 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SectionCommand {
    Sample,
    Keep,
    Clear,
    Pick,
    Remove,
    Automatic,
}

impl SectionCommand {
    pub const ALL: [Self; 6] =
        [Self::Sample, Self::Keep, Self::Clear, Self::Pick, Self::Remove, Self::Automatic];

    #[rustfmt::skip]
    pub fn label_and_help(self) -> (&'static str, &'static str) {
        match self {
            Self::Sample => ("New layout", "Paint every chunk with a section, as the examples arrange theirs (sample the high-level map)."),
            Self::Keep => ("Keep this layout", "Paint every chunk with the section that it is like, so that a reroll changes only the details."),
            Self::Clear => ("Clear sections", "Leave every section to the generator."),
            Self::Pick => ("Add selection as a section", "Make a section of the chunk at the selection's bottom left corner (a manual hierarchy)."),
            Self::Remove => ("Remove this section", "Take the section in hand out of the palette."),
            Self::Automatic => ("Find sections for me", "Forget the picked sections and what is painted with them, and cluster the examples again."),
        }
    }

    pub fn is_enabled(self, desk: &Desk) -> bool {
        let editor = &desk.editor;
        match (self, editor.clusters()) {
            (Self::Clear, _) => {
                editor.level().painted_sections().values().iter().any(Option::is_some)
            }
            (Self::Automatic, _) => !editor.project().corpus.picked.is_empty(),
            (_, None) => false,
            (Self::Sample | Self::Keep, Some(_)) => true,
            (Self::Pick, Some(_)) => editor.selection().is_some(),
            (Self::Remove, Some(clusters)) => {
                clusters.medoids().len() > 1 && clusters.has(editor.toolbox.section)
            }
        }
    }

    pub fn run(self, desk: &mut Desk) {
        let editor = &mut desk.editor;
        match self {
            Self::Sample => editor.sample_sections(),
            Self::Keep => editor.keep_sections(),
            Self::Clear => editor.clear_sections(),
            Self::Pick => editor.pick_section(),
            Self::Remove => editor.remove_section(),
            Self::Automatic => editor.forget_picked_sections(),
        }
    }
}

pub fn ui(ui: &mut Ui, desk: &mut Desk) {
    widget::section(ui, "Section");
    match desk.editor.clusters().cloned() {
        Some(clusters) => medoids_ui(ui, desk, &clusters),
        None => drop(widget::note(ui, "The sections appear once the examples have been learned.")),
    }
    widget::note(ui, "A chunk that you paint grows like its picture.");
    ui.spacing_mut().item_spacing.y = 3.0;
    buttons_ui(ui, desk, &SectionCommand::ALL.map(Command::Sections));
}

fn medoids_ui(ui: &mut Ui, desk: &mut Desk, clusters: &Clusters) {
    let game = Arc::clone(desk.editor.game());
    let size = (ui.available_width() / COLUMNS).floor() - 4.0;
    let side = size / f32::from(clusters.side());
    let (sheet, toolbox) = (desk.sprites.sheet(ui.ctx(), &game, side), &mut desk.editor.toolbox);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = Vec2::ZERO;
        for (section, tiles) in clusters.medoids() {
            let name = format!("Section {}", section.letter());
            let (response, rect) = swatch(ui, Vec2::splat(size), &name, toolbox.section == section);
            let painter = ui.painter();
            painter.rect_filled(rect, 0, colour(game.art().background()));
            for (cell, _) in tiles.iter() {
                let corner = rect.min + vec2(cell.x as f32, cell.y as f32) * side;
                for sprite in game.art().sprites_at(cell, |near| tiles.get(near)) {
                    sheet.paint(
                        painter,
                        sprite,
                        Rect::from_min_size(corner, Vec2::splat(side)),
                        false,
                    );
                }
            }
            let tag = Rect::from_min_size(rect.min, vec2(10.0, 11.0));
            painter.rect_filled(tag, 0, mark::CASING);
            let (font, tint) = (FontId::proportional(10.0), mark::PLAIN);
            painter.text(tag.center(), Align2::CENTER_CENTER, section.letter(), font, tint);
            if response.on_hover_text(name).clicked() {
                toolbox.section = section;
                toolbox.dip(Layer::Section);
            }
        }
    });
}
