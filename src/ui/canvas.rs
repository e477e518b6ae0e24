//! The level as it is seen and painted on. A frame draws only the cells that are in view.

mod actor;
mod input;
mod layers;
mod minimap;
mod overlays;
mod play_keys;
mod still;

use std::sync::Arc;

use egui::{Color32, Role, Sense, Ui, WidgetInfo};

use self::actor::Actor;
use self::layers::Tiles;
use super::paint::map_textures::MapOfGame;
use super::paint::miniature::Miniature;
use super::state::Desk;
use super::theme::{self, mark};
use crate::editor::{Checked, Editor, Grip, Layer, Pointer, RouteInk, Tool};
use crate::level::{Level, Region};
use crate::map::Map;
use crate::project::ProjectLevel;

pub use self::overlays::paint_legend;
pub use self::play_keys::controls_text;
pub use self::still::Still;
pub use super::paint::camera::{Camera, View};
pub use super::paint::pen::Pen;
pub use super::paint::trail::paint_solution;

/// Enough for four pixels to a cell of a level of 256 by 256. No level needs more than six.
const MINIATURE_PIXELS: usize = 1 << 20;

#[derive(Default)]
pub struct Canvas {
    input: input::Input,
    miniature: Option<Miniature>,
}

/// What the canvas shows, which is not always the level as it is.
struct Subject {
    level: Arc<Level>,
    /// The map to show it as, and the structure of that map, which may be an edit behind.
    art: Option<(Arc<Map>, Arc<Level>)>,
    checked: Option<Arc<Checked>>,
    /// Whether this is the level being edited, and not a fix or a variation on offer.
    is_own: bool,
    /// The cells under the tool.
    footprint: Option<Region>,
}

impl Canvas {
    pub fn ui(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Canvas"));
        if !desk.is_modal() {
            play_keys::read(ui, &mut desk.editor);
        }
        let (actor, view_before) = (Actor::of(ui, &desk.editor), desk.camera.view());
        desk.camera.frame(ui, rect, &desk.editor);
        if let Some(place) = actor.as_ref().and_then(Actor::focus) {
            desk.camera.follow(place);
        }
        let minimap = minimap::place(&desk.camera.view(), desk.editor.level().size());
        let pointer = self.input.read(ui, &response, minimap, desk);

        let subject = Subject::of(desk, pointer);
        let (game, view) = (Arc::clone(desk.editor.game()), desk.camera.view());
        if view != view_before {
            // The panels that show the zoom were built before the canvas.
            ui.ctx().request_repaint();
        }
        let kept = self.miniature.take().and_then(|kept| kept.updated(&game, &subject.level));
        let miniature = self.miniature.insert(kept.unwrap_or_else(|| {
            let pixels = MINIATURE_PIXELS.min(36 * subject.level.size().area());
            Miniature::new(ui.ctx(), &game, &subject.level, pixels)
        }));

        let pen = Pen::new(ui.painter_at(rect), view, subject.level.size());
        pen.painter.rect_filled(rect, 0, theme::of(ui).backdrop);
        let cleared = actor.iter().flat_map(Actor::cleared).copied().collect();
        let tiles = Tiles { level: &subject.level, cleared };
        // A simulation has sprites of its own for everything, and the level would only show through.
        let is_simulated = actor.is_some() && game.is_vgdl();
        let has_art = subject.art.as_ref().is_some_and(|art| tiles.paint_map(&pen, desk, art));
        if !is_simulated && !has_art {
            tiles.paint(&pen, desk, miniature);
        }
        if desk.editor.play.is_none() && !is_simulated {
            layers::paint_guides(&pen, &desk.editor, &subject.level);
            overlays::paint_ways(&pen, &desk.editor, &subject);
            if !has_art {
                tiles.paint_figures(&pen, desk);
            }
            overlays::paint_findings(&pen, desk, &subject);
            paint_hand(&pen, &desk.editor, &subject, pointer);
        }
        actor::paint_ends(&pen, desk, &subject, actor.is_some());
        if let Some(actor) = &actor {
            actor.paint(&pen, desk, &subject.level);
        }
        if let Some(place) = minimap {
            let side = place.width() / subject.level.size().width as f32;
            let art = subject.art.as_ref().and_then(|(map, _)| {
                desk.maps.whole(ui.ctx(), &mut desk.editor, MapOfGame { map, game: &game }, side)
            });
            minimap::ui(ui, place, &mut desk.camera, art.unwrap_or(miniature.texture()), &subject);
        }
    }
}

impl Subject {
    fn of(desk: &mut Desk, pointer: Option<Pointer>) -> Self {
        let mut subject = Self::with_art(desk, pointer);
        let size = subject.level.size();
        subject.art.take_if(|(map, _)| desk.shows_structure || map.size != size);
        subject
    }

    fn with_art(desk: &mut Desk, pointer: Option<Pointer>) -> Self {
        let editor = &mut desk.editor;
        let variation =
            desk.peeked.and_then(|index| editor.variations().get(index)?.outcome.as_ref().ok());
        let on_offer = editor.proposal().map(|proposal| &proposal.repaired).or(variation);
        if let Some(checked) = on_offer.filter(|_| editor.play.is_none()).cloned() {
            let level = Arc::clone(&checked.level);
            let art = checked.map.clone().map(|map| (map, Arc::clone(&level)));
            return Self { level, art, checked: Some(checked), is_own: false, footprint: None };
        }
        if let Some((_, generation)) = editor.evolving() {
            let mut level = Level::clone(editor.level());
            generation.tiles.iter().for_each(|(cell, tile)| level.set_tile(cell, tile));
            let level = Arc::new(level);
            return Self { level, art: None, checked: None, is_own: false, footprint: None };
        }
        let preview = editor.preview(pointer);
        let ProjectLevel { level, map, last_drawn, .. } = editor.design();
        Self {
            footprint: preview.as_ref().map(|preview| preview.footprint),
            level: preview.map_or_else(|| Arc::clone(editor.level()), |preview| preview.level),
            art: map.clone().map(|map| (map, Arc::clone(last_drawn.as_ref().unwrap_or(level)))),
            checked: editor.last_checked().cloned(),
            is_own: true,
        }
    }
}

/// The selection, and what the tool is about to do.
fn paint_hand(pen: &Pen, editor: &Editor, subject: &Subject, pointer: Option<Pointer>) {
    if let Some(selection) = editor.selection() {
        pen.dashed_outline(selection, mark::PLAIN);
    }
    let Some(pointer) = pointer.filter(|_| subject.is_own) else { return };
    let toolbox = &editor.toolbox;
    let draws_route = toolbox.tool() == Tool::Route && toolbox.route_ink == RouteInk::Draw;
    let footprint = subject.footprint.unwrap_or(Region::at(pointer.cell));
    if toolbox.tool() != Tool::Select || !editor.is_dragging() || subject.footprint.is_some() {
        pen.outline(footprint, if draws_route { mark::ROUTE } else { Color32::WHITE }, 1.5);
    }
    if draws_route && !editor.is_dragging() && editor.layers[Layer::Path].is_editable() {
        let words = match Grip::at(&editor.level().route, pointer.cell) {
            _ if pointer.joins_last => "Extend to here",
            Grip::Away => "Drag: new route",
            Grip::Start | Grip::End => "Drag: extend",
            Grip::Middle(_) => "Drag: redraw from here",
        };
        pen.tag(footprint, words, mark::ROUTE);
    }
}
