//! The keys of a playtest.

use egui::{InputState, Key, Ui};

use crate::editor::timed_playtest::TimedPlaytest;
use crate::game::Movement;
use crate::level::Side;
use crate::rules::HeldKeys;

/// Steps a playtest with the keys of this frame.
pub fn advance(ui: &Ui, playtest: &mut TimedPlaytest, movement: &Movement) {
    // A button with the focus would take Space and the arrows for itself.
    if let Some(focused) = ui.memory(|memory| memory.focused()) {
        ui.memory_mut(|memory| memory.surrender_focus(focused));
    }
    let up_jumps = matches!(movement, Movement::Jumping { body: None, .. });
    let (now, held, pressed) = ui.input(|input| {
        let held = controls(|key| input.key_down(key), up_jumps);
        (input.time, held, controls(|key| was_pressed(input, key), up_jumps))
    });
    if playtest.advance(now, held, pressed) {
        ui.ctx().request_repaint();
    }
}

/// How to move, for the designer.
pub fn controls_text(movement: &Movement) -> &'static str {
    match movement {
        Movement::Jumping { body: Some(_), .. } => "Arrows move; Space jumps.",
        Movement::Jumping { .. } => "Arrows move; hold Space to jump.",
        Movement::Digging { .. } => "Arrows move; Z and X dig.",
        Movement::TopDown { .. } => "Arrows move; Space waits a turn.",
        Movement::Vgdl(rulebook) if rulebook.is_armed() => "Arrows move; Space fires or strikes.",
        Movement::Vgdl(_) => "Arrows move.",
    }
}

/// Whether a key went down in this frame. Key repeats do not count: the last would add a step
/// after the key was let go.
pub fn was_pressed(input: &InputState, wanted: Key) -> bool {
    input.events.iter().any(|event| {
        matches!(*event, egui::Event::Key { key, pressed: true, repeat: false, .. } if key == wanted)
    })
}

fn controls(is_down: impl Fn(Key) -> bool, up_jumps: bool) -> HeldKeys {
    let any = |keys: [Key; 2]| keys.into_iter().any(&is_down);
    let side = |left, right| match (any(left), any(right)) {
        (true, false) => Some(Side::Left),
        (false, true) => Some(Side::Right),
        _ => None,
    };
    let up = any([Key::ArrowUp, Key::W]);
    HeldKeys {
        side: side([Key::ArrowLeft, Key::A], [Key::ArrowRight, Key::D]),
        up,
        down: any([Key::ArrowDown, Key::S]),
        jump: is_down(Key::Space) || up && up_jumps,
        dig: side([Key::Z, Key::Q], [Key::X, Key::E]),
        wait: is_down(Key::Space),
    }
}
