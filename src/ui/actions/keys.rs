//! From key presses to commands.

use egui::{Context, Event, Key, KeyboardShortcut, Modifiers};

use crate::ui::command::Command;
use crate::ui::state::UiState;

/// Queues the commands whose keys were pressed, unless a field, a drag or a playtest has the keys.
pub fn read_keys(ctx: &Context, state: &mut UiState) {
    if egui::Popup::is_any_open(ctx) {
        return;
    }
    let (is_typing, is_playing) = (ctx.text_edit_focused(), state.editor.playtest().is_some());
    let is_dragging = state.editor.tools.is_dragging();
    let is_allowed = |command: &Command| match command {
        Command::Save => true,
        Command::Quit => !is_dragging,
        Command::CancelOrDeselect | Command::ZoomIn | Command::ZoomOut | Command::Fit => !is_typing,
        Command::Play => !is_typing && !is_dragging,
        _ => !is_typing && !is_dragging && !is_playing,
    };
    let mut events = ctx.input_mut(|input| std::mem::take(&mut input.events));
    events.retain(|event| {
        let command = match event {
            Event::Copy => Some(Command::Copy),
            Event::Cut => Some(Command::Cut),
            Event::Paste(text)
                if is_allowed(&Command::Paste) && Command::Paste.is_enabled(state) =>
            {
                state.editor.with_tools(|tools, cx| tools.paste(text, cx));
                None
            }
            Event::Key { key, modifiers, pressed: true, .. } => bound_to(*key, *modifiers),
            _ => None,
        };
        let command = command.filter(|command| is_allowed(command) && command.is_enabled(state));
        state.commands.extend(command);
        command.is_none()
    });
    ctx.input_mut(|input| input.events = events);
}

/// The command for a key. Some keyboards need Shift to type a symbol such as +, so Shift is ignored
/// unless a command is bound to the key with Shift.
fn bound_to(key: Key, held: Modifiers) -> Option<Command> {
    let bindings = Command::all()
        .flat_map(|command| command.describe().shortcuts.into_iter().map(move |s| (command, s)));
    bindings
        .filter(|(_, keys)| keys.logical_key == key && held.matches_logically(keys.modifiers))
        .max_by_key(|(_, keys)| keys.modifiers.shift)
        .map(|(command, _)| command)
}

pub fn shortcut_text(ctx: &Context, keys: KeyboardShortcut) -> String {
    let key = keys.logical_key;
    let short = match key {
        Key::OpenBracket | Key::CloseBracket | Key::Period => key.symbol_or_name(),
        Key::Escape => "Esc",
        _ => key.name(),
    };
    ctx.format_shortcut(&keys).replace(key.name(), short)
}
