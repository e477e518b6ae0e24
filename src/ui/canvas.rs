//! The level as it is seen and painted on. A frame draws only the cells that are in view.

mod input;
mod layers;
mod minimap;
mod objects;
mod overlays;
mod static_view;

use std::sync::Arc;

use egui::{Color32, Key, Role, Sense, Ui, WidgetInfo};

use self::layers::TileLayerView;
pub use self::overlays::paint_legend;
pub use self::static_view::StaticLevelView;
use super::paint::level_texture::LevelTexture;
use super::paint::map_textures::MapOfGame;
use super::paint::pen::CellPen;
use super::paint::player::MovingPlayer;
use super::paint::route_lines;
use super::paint::tracks;
use super::play_keys;
use super::state::UiState;
use super::theme::{self, mark};
use crate::editor::Editor;
use crate::editor::document::layers::LevelLayer;
use crate::editor::tasks::checking::CheckedLevel;
use crate::editor::tasks::growth::GrowthTask;
use crate::editor::tasks::variations::VariationsTask;
use crate::editor::tools::CanvasPointer;
use crate::editor::tools::stroke::StrokeOrigin;
use crate::editor::tools::toolbox::{RouteMode, Tool};
use crate::editor::workspaces::level::playtest::PlaytestTask;
use crate::generate::Preview;
use crate::level::{Level, Region};
use crate::map::Map;
use crate::project::ProjectLevel;
use crate::ui::paint::level_texture::FULL_UV;
use crate::ui::paint::map_textures::MapSlot;

/// The most pixels in the texture that stands in for the tiles when zoomed far out: 4x4 a cell for
/// a level of 256 by 256. Smaller levels get 6x6 a cell, which is enough at such a zoom.
const LEVEL_TEXTURE_PIXELS: usize = 1 << 20;

#[derive(Default)]
pub struct LevelCanvas {
    input: input::PointerInput,
    level_texture: Option<LevelTexture>,
}

/// What the canvas shows, which is not always the level as it is.
struct CanvasContent {
    level: Arc<Level>,
    /// The map to show it as, and the structure of that map, which may be an edit behind.
    art: Option<(Arc<Map>, Arc<Level>)>,
    checked: Option<Arc<CheckedLevel>>,
    /// Whether this is the level being edited, and not a preview of a fix or a variation.
    is_own: bool,
    /// The cells under the tool.
    footprint: Option<Region>,
}

impl LevelCanvas {
    pub fn ui(&mut self, ui: &mut Ui, state: &mut UiState) {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Canvas"));
        if !state.is_modal() {
            advance_playtest(ui, &mut state.editor);
        }
        let (player, view_before) = (moving_player(ui, &state.editor), state.camera.view());
        state.camera.frame(ui, rect, &state.editor.document);
        if let Some(place) = player.as_ref().and_then(MovingPlayer::focus) {
            state.camera.follow(place);
        }
        let minimap = minimap::place(&state.camera.view(), state.editor.document.level().size());
        let pointer = self.input.read(ui, &response, minimap, state);

        let content = CanvasContent::of(state, pointer);
        let (game, view) = (Arc::clone(state.editor.document.game()), state.camera.view());
        if view != view_before {
            // The panels that show the zoom were built before the canvas.
            ui.ctx().request_repaint();
        }
        let kept = self.level_texture.take().and_then(|kept| kept.updated(&game, &content.level));
        let level_texture = self.level_texture.insert(kept.unwrap_or_else(|| {
            let pixels = LEVEL_TEXTURE_PIXELS.min(36 * content.level.size().area());
            LevelTexture::new(ui.ctx(), &game, &content.level, pixels)
        }));

        let pen = CellPen::new(ui.painter_at(rect), view, content.level.size());
        pen.painter.rect_filled(rect, 0, theme::of(ui).backdrop);
        let cleared = player.iter().flat_map(MovingPlayer::cleared).copied().collect();
        let tiles = TileLayerView { level: &content.level, cleared };
        // A running VGDL game draws every sprite itself, so the tiles under it are left out.
        let is_simulated = player.is_some() && game.is_vgdl();
        let has_art = content.art.as_ref().is_some_and(|art| tiles.paint_map(&pen, state, art));
        if !is_simulated && !has_art {
            tiles.paint(&pen, state, level_texture);
        }
        if let Some((map, level)) = &content.art {
            tracks::paint(
                &pen,
                (&mut state.icons, &mut state.editor),
                (&game, level, map),
                player.as_ref(),
            );
        }
        if state.editor.playtest().is_none() && !is_simulated {
            layers::paint_guides(&pen, &state.editor, &content.level);
            overlays::paint_reach_and_solution(&pen, &state.editor, &content);
            match content.art.as_ref().filter(|_| has_art) {
                Some((map, _)) => objects::paint_figures(&pen, state, map),
                None => tiles.paint_figures(&pen, state),
            }
            if let Some(pen) = layers::pen_for(&pen, &state.editor, LevelLayer::Route) {
                route_lines::paint_marks(&pen, &content.level.route);
            }
            overlays::paint_annotations(&pen, state, &content);
            if let Some((map, _)) = content.art.as_ref().filter(|_| content.is_own) {
                objects::paint_outlines(&pen, &state.editor, map);
            }
            paint_tool(&pen, &state.editor, &content, pointer);
        }
        overlays::paint_ends(&pen, state, &content, player.is_some());
        if let Some(player) = &player {
            player.paint(&pen, &mut state.sprites, &game, &content.level);
        }
        if let Some(place) = minimap {
            let UiState { camera, maps, editor, .. } = state;
            minimap::ui(ui, place, camera, &content, |painter| {
                let paint = |(map, _): &(Arc<Map>, _)| {
                    maps.paint_at(
                        (painter, MapSlot::Minimap),
                        place,
                        editor.tasks.get_mut(),
                        MapOfGame { map, game: &game },
                        Vec::new(),
                    )
                };
                if !content.art.as_ref().is_some_and(paint) {
                    painter.image(level_texture.texture(), place, FULL_UV, Color32::WHITE);
                }
            });
        }
    }
}

impl CanvasContent {
    fn of(state: &mut UiState, pointer: Option<CanvasPointer>) -> Self {
        let mut content = Self::with_art(state, pointer);
        let size = content.level.size();
        content.art.take_if(|(map, _)| state.shows_structure || map.size != size);
        content
    }

    fn with_art(state: &mut UiState, pointer: Option<CanvasPointer>) -> Self {
        let editor = &mut state.editor;
        let variation = state.highlights.variation.and_then(|index| {
            editor.tasks.get::<VariationsTask>().grown().get(index)?.outcome.as_ref().ok()
        });
        let on_offer = editor.proposed_fix().map(|proposal| &proposal.repaired).or(variation);
        if let Some(checked) = on_offer.filter(|_| editor.playtest().is_none()).cloned() {
            let level = Arc::clone(&checked.level);
            let art = checked.map.clone().map(|map| (map, Arc::clone(&level)));
            return Self { level, art, checked: Some(checked), is_own: false, footprint: None };
        }
        if let Some((_, generation)) = editor.tasks.get::<GrowthTask>().running_evolution() {
            let mut level = Level::clone(editor.document.level());
            generation.tiles.iter().for_each(|(cell, tile)| level.set_tile(cell, tile));
            let level = Arc::new(level);
            return Self { level, art: None, checked: None, is_own: false, footprint: None };
        }
        if let Some(Preview { level, map }) = editor.tasks.get::<GrowthTask>().preview() {
            let mut shown = Level::clone(level);
            shown.route.clone_from(&editor.document.level().route);
            let (art, level) = (Some((Arc::clone(map), Arc::clone(level))), Arc::new(shown));
            return Self { level, art, checked: None, is_own: false, footprint: None };
        }
        let preview = editor.with_tools(|tools, cx| tools.preview(pointer, cx));
        let ProjectLevel { level, map, last_drawn, .. } = editor.document.project_level();
        let edited = preview.as_ref().and_then(|it| Some((it.map.clone()?, Arc::clone(&it.level))));
        let own = || Some((map.clone()?, Arc::clone(last_drawn.as_ref().unwrap_or(level))));
        Self {
            footprint: preview.as_ref().map(|preview| preview.footprint),
            level: preview
                .map_or_else(|| Arc::clone(editor.document.level()), |preview| preview.level),
            art: edited.or_else(own),
            checked: editor.latest_checked().cloned(),
            is_own: true,
        }
    }
}

fn advance_playtest(ui: &Ui, editor: &mut Editor) {
    let Some(playtest) = editor.tasks.get_mut::<PlaytestTask>().running_mut() else { return };
    play_keys::advance(ui, playtest, editor.document.game().movement());
    if ui.input(|input| play_keys::was_pressed(input, Key::R)) {
        editor.with_task(PlaytestTask::restart);
    } else if ui.input(|input| play_keys::was_pressed(input, Key::K)) {
        editor.with_task(PlaytestTask::keep_run);
    }
}

fn moving_player(ui: &Ui, editor: &Editor) -> Option<MovingPlayer> {
    let now = ui.input(|input| input.time);
    let playing = editor.playtest().map(|playtest| MovingPlayer::in_playtest(playtest, now));
    playing.or_else(|| MovingPlayer::in_replay(editor.tasks.get()))
}

/// The selection, and what the tool is about to do.
fn paint_tool(
    pen: &CellPen,
    editor: &Editor,
    content: &CanvasContent,
    pointer: Option<CanvasPointer>,
) {
    if let Some(selection) = editor.document.selection() {
        pen.dashed_outline(selection, mark::PLAIN);
    }
    let Some(pointer) = pointer.filter(|_| content.is_own) else { return };
    let toolbox = &editor.tools.toolbox;
    let draws_route = toolbox.tool() == Tool::Route && toolbox.route_mode == RouteMode::Draw;
    let footprint = content.footprint.unwrap_or(Region::at(pointer.cell));
    if toolbox.tool() != Tool::Select || !editor.tools.is_dragging() || content.footprint.is_some()
    {
        pen.outline(footprint, if draws_route { mark::ROUTE } else { Color32::WHITE }, 1.5);
    }
    if draws_route
        && !editor.tools.is_dragging()
        && editor.document.layers()[LevelLayer::Route].is_editable()
    {
        let words = match StrokeOrigin::at(&editor.document.level().route, pointer.cell) {
            _ if pointer.joins_last => "Extend to here",
            StrokeOrigin::Away => "Drag: new route",
            StrokeOrigin::Start | StrokeOrigin::End => "Drag: extend",
            StrokeOrigin::Middle(_) => "Drag: branch off, or redraw",
            StrokeOrigin::Branch { .. } => "Drag: redraw this branch",
        };
        pen.tag(footprint, words, mark::ROUTE);
    }
}
