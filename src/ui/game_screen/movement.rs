//! How the player moves and wins.

use std::mem::discriminant;

use egui::{ComboBox, DragValue, Pos2, Rect, ScrollArea, Sense, Slider, Ui, Vec2, vec2};

use super::body::{self, PhysicsUnits};
use super::winning;
use crate::draft::GameDraft;
use crate::editor::workspaces::game::{DraftField, GameEditor};
use crate::game::{ArcStep, JumpSize, Movement, PlayDirection, Role, Stamina};
use crate::level::Region;
use crate::ui::state::UiState;
use crate::ui::theme::{self, mark};
use crate::ui::widget;

const KINDS: [(&str, Movement); 3] = [
    ("Jumping", GameDraft::JUMPING),
    ("Digging", GameDraft::DIGGING),
    ("Top-down", GameDraft::TOP_DOWN),
];

/// The panel of the game's rules.
#[derive(Default)]
pub struct RulesPanel {
    /// For a game of maps, whether the page of the player is open, and not that of the guess.
    shows_player: bool,
    units: PhysicsUnits,
}

impl RulesPanel {
    pub fn show_player(&mut self) {
        self.shows_player = true;
    }

    pub fn ui(&mut self, ui: &mut Ui, state: &mut UiState) {
        let game_editor = state.editor.tasks.get::<GameEditor>();
        let Some(draft) = game_editor.draft().cloned() else { return };
        let has_guess = draft.guess().is_some();
        if has_guess {
            ui.horizontal(|ui| {
                self.shows_player &= !widget::tab(ui, "The maps", !self.shows_player).clicked();
                self.shows_player |= widget::tab(ui, "The player", self.shows_player).clicked();
            });
        }
        let shows_player = self.shows_player || !has_guess;
        ScrollArea::vertical().id_salt(shows_player).auto_shrink(false).show(ui, |ui| {
            if shows_player {
                self.player_ui(ui, &draft, state);
            } else {
                super::guess::ui(ui, &draft, &mut state.editor);
            }
            notes_ui(ui, &draft);
        });
    }

    fn player_ui(&mut self, ui: &mut Ui, draft: &GameDraft, state: &mut UiState) {
        widget::section(ui, "How the player moves");
        let mut movement = draft.movement().clone();
        kind_ui(ui, &mut movement);
        body::ui(ui, draft, &mut state.editor, &mut self.units);
        movement_ui(ui, &mut movement);
        let game_editor = state.editor.tasks.get_mut::<GameEditor>();
        if movement != *draft.movement() {
            let is_same_kind = discriminant(&movement) == discriminant(draft.movement());
            game_editor.change(is_same_kind.then_some(DraftField::Movement), |draft| {
                draft.set_movement(movement);
            });
        }
        widget::section(ui, "Start and goal");
        goal_ui(ui, draft, game_editor);
        if !draft.has_maps() {
            widget::section(ui, "Structures");
            super::structures::ui(ui, draft, state);
        }
    }
}

fn notes_ui(ui: &mut Ui, draft: &GameDraft) {
    if !draft.notes().is_empty() {
        widget::section(ui, "Notes");
        draft
            .notes()
            .iter()
            .take(20)
            .for_each(|note| drop(widget::note(ui, widget::capitalised(note))));
    }
}

fn kind_ui(ui: &mut Ui, movement: &mut Movement) {
    ui.horizontal(|ui| {
        for (name, kind) in KINDS {
            let is_chosen = discriminant(movement) == discriminant(&kind);
            if ui.selectable_label(is_chosen, name).clicked() && !is_chosen {
                *movement = kind;
            }
        }
    });
}

fn movement_ui(ui: &mut Ui, movement: &mut Movement) {
    ui.spacing_mut().slider_width = 112.0;
    let number = |ui: &mut Ui, name, help, value: &mut u16, most| {
        widget::setting(ui, name, help, |ui| {
            ui.add(DragValue::new(value).range(1..=most).speed(0.2))
        });
    };
    match movement {
        // A draft is never of a VGDL game, whose rules are in its own file.
        Movement::Vgdl(_) => {}
        Movement::Jumping { body: Some(_), .. } => {}
        Movement::Jumping { jump, wraps, .. } => {
            if let Some(jump) = jump {
                let help = "The highest wall that the player gets onto, in cells.";
                widget::setting(ui, "Height", help, |ui| {
                    ui.add(Slider::new(&mut jump.height, 1..=JumpSize::MAX_HEIGHT))
                });
                jump.distance = jump.distance.max(jump.height);
                let help = "The widest pit that the player clears. A falling player steers, so it is never less than the height.";
                let range = jump.height..=JumpSize::MAX_DISTANCE;
                widget::setting(ui, "Distance", help, |ui| {
                    ui.add(Slider::new(&mut jump.distance, range))
                });
                arcs_ui(ui, *jump);
            }
            ui.checkbox(wraps, "The sides wrap around");
        }
        Movement::Digging { hole_steps } => {
            number(ui, "Hole lasts", "How many steps a dug hole stays open.", hole_steps, 999);
            widget::note(
                ui,
                "The player walks, climbs, hangs from ropes and digs beside their feet, but cannot jump.",
            );
        }
        Movement::TopDown { stamina, enemy_range, .. } => {
            let (mut tires, mut chases) = (stamina.is_some(), *enemy_range > 0);
            if ui.checkbox(&mut tires, "Each step costs stamina").changed() {
                *stamina = tires.then_some(Stamina { start: 60, food: 30 });
            }
            if let Some(Stamina { start, food }) = stamina {
                number(
                    ui,
                    "At the start",
                    "Steps that the player can take without food.",
                    start,
                    9999,
                );
                number(ui, "Food adds", "Steps that one food is worth.", food, 9999);
            }
            if ui.checkbox(&mut chases, "Enemies chase the player").changed() {
                *enemy_range = if chases { 3 } else { 0 };
            }
            if chases {
                number(
                    ui,
                    "Range",
                    "How near to an enemy's post the player must come, in cells.",
                    enemy_range,
                    99,
                );
            }
        }
    }
}

/// The arcs over a pit as wide as the jump, each followed by the furthest fall from its top.
fn arcs_ui(ui: &mut Ui, jump: JumpSize) {
    let theme = theme::of(ui);
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 124.0), Sense::hover());
    let cells = vec2(f32::from(jump.distance) + 4.0, f32::from(jump.height) + 2.0);
    let side = ((rect.size() - Vec2::splat(8.0)) / cells).min_elem().floor();
    let frame = Rect::from_center_size(rect.center(), cells * side);
    let middle = |at: Vec2| -> Pos2 { frame.left_bottom() + vec2(at.x + 1.5, -at.y - 1.5) * side };
    let painter = ui.painter();
    painter.rect_filled(rect, theme::RADIUS, theme.backdrop);
    for cell in Region::new(-1, -1, cells.x as i32, cells.y as i32).cells() {
        let square = Rect::from_center_size(
            middle(vec2(cell.x as f32, cell.y as f32)),
            Vec2::splat(side - 1.0),
        );
        let is_ground = cell.y < 0 && !(1..=i32::from(jump.distance)).contains(&cell.x);
        painter.rect_filled(square, 1, if is_ground { theme.faint } else { theme.panel });
    }
    let arcs = jump.arcs();
    for (number, arc) in arcs.iter().enumerate() {
        let mut at = Vec2::ZERO;
        let mut points = vec![middle(at)];
        for step in arc.steps() {
            at += if *step == ArcStep::Forward { Vec2::X } else { Vec2::Y };
            points.push(middle(at));
        }
        points.push(middle(vec2(at.x + at.y, 0.0)));
        let is_longest = number + 1 == arcs.len();
        painter.line(
            points,
            if is_longest { (2.0, theme.accent) } else { (1.0, theme.accent.gamma_multiply(0.45)) },
        );
    }
    painter.circle_filled(middle(Vec2::ZERO), (side * 0.3).max(2.5), mark::REACH);
}

fn goal_ui(ui: &mut Ui, draft: &GameDraft, game_editor: &mut GameEditor) {
    let title = |heading| match heading {
        PlayDirection::Right => "From left to right",
        PlayDirection::Left => "From right to left",
        PlayDirection::Up => "From bottom to top",
        PlayDirection::Down => "From top to bottom",
    };
    let mut heading = draft.heading;
    widget::setting(
        ui,
        "Played",
        "Where an example has no start or goal, they are at these edges.",
        |ui| {
            let all = |ui: &mut Ui| {
                for one in PlayDirection::ALL {
                    ui.selectable_value(&mut heading, one, title(one));
                }
            };
            ComboBox::from_id_salt("heading")
                .selected_text(title(draft.heading))
                .width(ui.available_width())
                .show_ui(ui, all)
                .response
        },
    );
    if heading != draft.heading {
        game_editor.change(None, |draft| draft.heading = heading);
    }
    if draft.has_maps() {
        winning::ui(ui, draft, game_editor);
    }
    if draft.won_by.is_some() {
        return;
    }
    let Some(game) = game_editor.preview().map(|preview| &preview.built.game) else { return };
    let finish = match game.movement() {
        _ if game.roles().contains(Role::Goal) => Some("reaching the goal"),
        _ if draft.has_maps() => Some("reaching the far edge"),
        Movement::Jumping { .. } if draft.heading == PlayDirection::Up => Some("reaching the top"),
        Movement::Jumping { .. } => Some("reaching the right edge"),
        _ => None,
    };
    let needs: Vec<_> = game
        .roles()
        .contains(Role::Item)
        .then_some("collecting every item")
        .into_iter()
        .chain(finish)
        .collect();
    widget::note(ui, format!("A level is won by {}.", needs.join(" and ")));
}
