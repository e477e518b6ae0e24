//! The player's size and physics, in whichever units the designer has them.

use egui::{Button, Checkbox, ComboBox, DragValue, Ui};

use crate::draft::GameDraft;
use crate::editor::Editor;
use crate::editor::workspaces::game::{DraftField, GameEditor};
use crate::game::{Body, Movement, Physics, TICKS_PER_SECOND};
use crate::level::Size;
use crate::ui::{theme, widget};

/// How the three numbers of running and jumping are given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PhysicsUnits {
    #[default]
    PerSecond,
    PerFrame,
    /// As the height, the distance and the time of a jump.
    Measured,
}

impl PhysicsUnits {
    const ALL: [Self; 3] = [Self::PerSecond, Self::PerFrame, Self::Measured];

    fn title(self) -> &'static str {
        match self {
            Self::PerSecond => "Pixels a second",
            Self::PerFrame => "Pixels a frame",
            Self::Measured => "A measured jump",
        }
    }
}

/// The choice between a player of one cell and one with a size, and all that goes with the size.
pub fn ui(ui: &mut Ui, draft: &GameDraft, editor: &mut Editor, units: &mut PhysicsUnits) {
    let mut movement = draft.movement().clone();
    match &mut movement {
        Movement::Jumping { body, .. } => {
            let mut has_body = body.is_some();
            let help = "Prove levels for your game's own player, tick by tick. \
                        It starts as the weakest jump that wins the examples.";
            ui.checkbox(&mut has_body, "Has a size and physics").on_hover_text(help);
            *body = body.filter(|_| has_body);
            let (can_fit, sources) = (draft.has_maps(), draft.physics_sources());
            if body.as_mut().is_some_and(|it| body_ui(ui, it, units, can_fit, sources.as_deref())) {
                return editor.with_task(GameEditor::fit_jump);
            } else if has_body && body.is_none() {
                return editor.with_task(GameEditor::guess_physics);
            }
        }
        Movement::TopDown { size, .. } => {
            let mut has_size = size.is_some();
            let help = "The player then passes only where a box of that size fits.";
            ui.checkbox(&mut has_size, "Has a size").on_hover_text(help);
            *size = has_size.then(|| draft.player_size());
            size.iter_mut().for_each(|size| size_ui(ui, &mut size.pixels));
        }
        Movement::Digging { .. } | Movement::Vgdl(_) => {}
    }
    if movement != *draft.movement() {
        let game_editor = editor.tasks.get_mut::<GameEditor>();
        game_editor.change(Some(DraftField::Movement), |draft| draft.set_movement(movement));
    }
}

/// Says whether the jump is to be fitted to the examples.
fn body_ui(
    ui: &mut Ui,
    body: &mut Body,
    units: &mut PhysicsUnits,
    can_fit: bool,
    sources: Option<&str>,
) -> bool {
    size_ui(ui, &mut body.size.pixels);
    widget::setting(ui, "Given as", "A frame is a sixtieth of a second.", |ui| {
        let list = ComboBox::from_id_salt("units").selected_text(units.title());
        let all = |ui: &mut Ui| {
            for one in PhysicsUnits::ALL {
                ui.selectable_value(units, one, one.title());
            }
        };
        list.width(ui.available_width()).show_ui(ui, all).response
    });
    let before = body.physics;
    let fields = PhysicsFields { is_per_frame: *units == PhysicsUnits::PerFrame };
    match units {
        PhysicsUnits::Measured => measured_ui(ui, &mut body.physics),
        _ => fields.basics_ui(ui, &mut body.physics),
    }
    let jump = body.physics.jump_measurements();
    let [high, far] = [(jump.height, body.size.cell.height), (jump.distance, body.size.cell.width)]
        .map(|(pixels, cell)| pixels / f64::from(cell));
    widget::note(ui, format!("A jump is {high:.1} cells high and {far:.1} long."));
    // It goes at the first change, so it lies below the fields, which must not move.
    if body.is_guess {
        let words = "These are a guess: the weakest jump that wins the examples. \
                     Enter the numbers from your game's code.";
        let text =
            egui::RichText::new(sources.unwrap_or(words)).size(12.0).color(theme::of(ui).accent);
        ui.add(egui::Label::new(text).wrap());
    }
    let help = "The lowest and shortest jump that wins the hardest examples. \
                The size, the gravity and the other moves stay.";
    let (size, button) =
        ([ui.available_width(), 24.0], Button::new("Fit the jump to the examples"));
    let fits = can_fit && ui.add_sized(size, button).on_hover_text(help).clicked();
    ui.collapsing("More moves", |ui| fields.extras_ui(ui, &mut body.physics));
    body.is_guess &= body.physics == before;
    fits
}

fn size_ui(ui: &mut Ui, pixels: &mut Size) {
    let help = "Of the player's collision box, which is often smaller than its picture.";
    for (name, side) in [("Width", &mut pixels.width), ("Height", &mut pixels.height)] {
        let field = DragValue::new(side).range(1..=9999).speed(0.2).suffix(" px");
        widget::setting(ui, name, help, |ui| ui.add(field));
    }
}

fn measured_ui(ui: &mut Ui, physics: &mut Physics) {
    let mut jump = physics.jump_measurements();
    let pixels = |value| DragValue::new(value).range(1..=99_999).max_decimals(0).suffix(" px");
    let time = DragValue::new(&mut jump.seconds).range(0.05..=20.0).speed(0.005);
    let fields = [
        ("Jump height", "How far the feet rise.", pixels(&mut jump.height)),
        (
            "Jump length",
            "How far a running jump goes, on level ground.",
            pixels(&mut jump.distance),
        ),
        ("Jump time", "From take-off to landing.", time.max_decimals(2).suffix(" s")),
    ];
    let edits = fields.map(|(name, help, field)| {
        let field = field.clamp_existing_to_range(false);
        widget::setting(ui, name, help, |ui| ui.add(field)).changed()
    });
    if edits.contains(&true) {
        *physics = physics.with_jump(jump);
    }
}

/// Fields for numbers that are kept per second, and may be shown per frame.
#[derive(Clone, Copy)]
struct PhysicsFields {
    is_per_frame: bool,
}

impl PhysicsFields {
    fn basics_ui(self, ui: &mut Ui, physics: &mut Physics) {
        let fields = [
            ("Run", "The speed to the side.", self.speed(&mut physics.run)),
            ("Jump", "The upward speed at take-off.", self.speed(&mut physics.jump)),
            (
                "Gravity",
                "How quickly the player gains downward speed.",
                self.acceleration(&mut physics.gravity),
            ),
        ];
        for (name, help, field) in fields {
            widget::setting(ui, name, help, |ui| ui.add(field));
        }
    }

    fn extras_ui(self, ui: &mut Ui, physics: &mut Physics) {
        let Physics { run, jump, gravity, .. } = *physics;
        let help = "How many more jumps the player has before landing.";
        let field = DragValue::new(&mut physics.air_jumps).range(0..=8).speed(0.05);
        widget::setting(ui, "Air jumps", help, |ui| ui.add(field));
        let speeds = [
            (
                "Air speed",
                "The speed to the side in the air, if it is not that of running.",
                &mut physics.air_run,
                run,
            ),
            ("Top fall", "The highest falling speed.", &mut physics.max_fall, 2 * jump),
            (
                "Climbing",
                "The speed on a ladder, if it is not that of running.",
                &mut physics.climb,
                run,
            ),
            (
                "Short jumps",
                "The upward speed that is left when jump is let go.",
                &mut physics.jump_cut,
                jump / 2,
            ),
            (
                "Springs",
                "The upward speed that whatever has the role Spring gives.",
                &mut physics.spring,
                jump * 3 / 2,
            ),
        ];
        for (name, help, value, usual) in speeds {
            optional_ui(ui, (name, help), value, usual, |it| self.speed(it));
        }
        let rates = [
            (
                "Speeds up",
                "How quickly the speed to the side changes, if not at once.",
                &mut physics.acceleration,
                6 * run,
            ),
            (
                "Friction",
                "How quickly the player stops when no key is held.",
                &mut physics.friction,
                6 * run,
            ),
            (
                "Air control",
                "How quickly the speed to the side changes in the air.",
                &mut physics.air_acceleration,
                4 * run,
            ),
            (
                "Fall gravity",
                "Gravity on the way down, if that is another.",
                &mut physics.fall_gravity,
                gravity,
            ),
        ];
        for (name, help, value, usual) in rates {
            optional_ui(ui, (name, help), value, usual, |it| self.acceleration(it));
        }
        let label =
            ("Late jumps", "For how long after running off a ledge the player can still jump.");
        optional_ui(ui, label, &mut physics.grace_millis, 100, |it| {
            DragValue::new(it).range(0..=1000).suffix(" ms")
        });
        ui.checkbox(&mut physics.wall_jump, "Jumps off walls");
        ui.checkbox(&mut physics.drop_through, "Drops through platforms");
    }

    fn speed(self, value: &mut u32) -> DragValue<'_> {
        self.field(value, 1).suffix(if self.is_per_frame { " px/f" } else { " px/s" })
    }

    fn acceleration(self, value: &mut u32) -> DragValue<'_> {
        self.field(value, 2).suffix(if self.is_per_frame { " px/f²" } else { " px/s²" })
    }

    /// `power` is that of time in the number's unit.
    fn field(self, value: &mut u32, power: u32) -> DragValue<'_> {
        let scale = f64::from(if self.is_per_frame { TICKS_PER_SECOND.pow(power) } else { 1 });
        let field = DragValue::from_get_set(move |new| {
            *value = new.map_or(*value, |new| (new * scale).round().clamp(0.0, 1e8) as u32);
            f64::from(*value) / scale
        });
        field.speed(f64::from(power * power) / scale).max_decimals(if self.is_per_frame {
            3
        } else {
            0
        })
    }
}

/// A number that can be switched off. It starts as `usual`.
pub(super) fn optional_ui(
    ui: &mut Ui,
    (name, help): (&str, &str),
    value: &mut Option<u32>,
    usual: u32,
    field: impl FnOnce(&mut u32) -> DragValue<'_>,
) {
    widget::setting(ui, name, help, |ui| {
        let mut is_on = value.is_some();
        let response = ui.add(Checkbox::without_text(&mut is_on));
        *value = is_on.then(|| value.unwrap_or(usual));
        if let Some(value) = value {
            ui.add(field(value));
        }
        response
    });
}
