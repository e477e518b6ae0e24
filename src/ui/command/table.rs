//! The label, the help and the keys of every command.

use egui::{Key, KeyboardShortcut, Modifiers};

use super::{Command, CommandDescription};
use crate::editor::document::layers::LevelLayer;
use crate::editor::document::reshape::RowsOrColumns;
use crate::editor::files::path_request::QuickExport;
use crate::editor::tools::toolbox::Tool;
use crate::formats::storage::preferences::ThemeChoice;
use crate::map::FlipDirection;
use crate::ui::widget::capitalised;
use crate::ui::workspace::Workspace;

const PLAIN: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);

fn row(
    label: impl Into<String>,
    keys: &[(Modifiers, Key)],
    help: &'static str,
) -> CommandDescription {
    let shortcuts = keys.iter().map(|&(held, key)| KeyboardShortcut::new(held, key)).collect();
    CommandDescription { label: label.into(), help, shortcuts }
}

fn without_keys((label, help): (&'static str, &'static str)) -> CommandDescription {
    row(label, &[], help)
}

impl Command {
    #[rustfmt::skip]
    #[allow(clippy::too_many_lines, reason = "it is one table, with a line for each command")]
    pub fn describe(self) -> CommandDescription {
        match self {
            Self::New => row("New project", &[(CTRL, Key::N)], "Start afresh in the same game."),
            Self::NewIn(game) => row(format!("New {} project", capitalised(game)), &[], "Start afresh in this game."),
            Self::NewFromGameFile => row("New project from a game file…", &[], "Start afresh in a game of your own, from its RON or VGDL file."),
            Self::Open => row("Open…", &[(CTRL, Key::O)], "Open a project, a Tiled map, an LDtk project, a Godot scene or a text level."),
            Self::Save => row("Save", &[(CTRL, Key::S)], "Save every level of the project. Maps that were opened with no project go back into their own files."),
            Self::SaveAs => row("Save as…", &[(CTRL_SHIFT, Key::S)], "Save the project under another name."),
            Self::OpenIn(editor) => row(format!("Open in {}", editor.name()), &[], "Save this map, and open it there. What you save there is reloaded here."),
            Self::ImportLevel => row("Import level…", &[(CTRL, Key::I)], "Add copies of the levels of a Tiled, LDtk, Godot, text, CSV or JSON file to this project."),
            Self::ImportRoute => row("Import route…", &[], "Read a route: one x,y point a line."),
            Self::ExportLevels => row("Export…", &[(CTRL, Key::E)], "Write this level, all of them, or the linked segments, for Tiled, LDtk, Godot or another tool."),
            Self::NewGame => row("New game from examples…", &[(CTRL_SHIFT, Key::N)], "Make a game of your own Tiled, LDtk, Godot or text levels."),
            Self::EditGame => row("Edit game…", &[], "Change the roles, the movement or the examples of a game that you made."),
            Self::UpgradeGame => row("Upgrade game to whole maps…", &[], "Have a game that was made from Tiled or LDtk maps fill all their layers, and not only one."),
            Self::QuickExport(export) => describe_export(export),
            Self::Quit => row("Quit", &[(CTRL, Key::Q)], "Close Waytile."),

            Self::Undo => row("Undo", &[(CTRL, Key::Z)], "Take back the last step."),
            Self::Redo => row("Redo", &[(CTRL_SHIFT, Key::Z), (CTRL, Key::Y)], "Make the undone step again."),
            Self::Cut => row("Cut", &[(CTRL, Key::X)], "Copy the selection, and empty it."),
            Self::Copy => row("Copy", &[(CTRL, Key::C)], "Copy the selection. In other programs it pastes as level text."),
            Self::Paste => row("Paste", &[(CTRL, Key::V)], "Pick up what was copied, or any level text. Click to place it."),
            Self::Delete => row("Delete", &[(PLAIN, Key::Delete), (PLAIN, Key::Backspace)], "Remove the selected object, or empty the selection on every layer that is shown and not locked."),
            Self::SelectAll => row("Select all", &[(CTRL, Key::A)], "Select the whole level."),
            Self::CancelOrDeselect => row("Cancel or deselect", &[(PLAIN, Key::Escape), (CTRL_SHIFT, Key::A)], "Give up the playtest, fix, drag, paste or selection."),
            Self::Flip(FlipDirection::Horizontal) => row("Flip horizontally", &[(PLAIN, Key::X)], "Mirror the selection, or what is being pasted."),
            Self::Flip(FlipDirection::Vertical) => row("Flip vertically", &[(PLAIN, Key::Y)], "Turn the selection, or what is being pasted, upside down."),
            Self::Lock => row("Lock cells", &[(PLAIN, Key::K)], "Keep generators off the selection or, with none, the whole level."),
            Self::Unlock => row("Unlock cells", &[(SHIFT, Key::K)], "Give the selection or, with none, the whole level back to the generator."),
            Self::LockPainted => row("Lock what I paint", &[], "Lock each tile that you paint or paste, so that generating never wipes it out."),
            Self::SavePiece => row("Save selection as a piece…", &[], "Keep all that is selected under a name, to pin on any route of this game."),

            Self::Tool(tool) => describe_tool(tool),
            Self::Layer(layer) => describe_layer(layer),
            Self::LargerBrush => row("Larger brush", &[(PLAIN, Key::CloseBracket)], "Widen the brush, the eraser and the line."),
            Self::SmallerBrush => row("Smaller brush", &[(PLAIN, Key::OpenBracket)], "Narrow the brush, the eraser and the line."),

            Self::AddLevel => row("Add level", &[(CTRL, Key::T)], "Add a level of the same size and settings to the project."),
            Self::AddSeries => row("Add a set of levels…", &[], "Add several levels that get harder from one to the next."),
            Self::DuplicateLevel => row("Duplicate level", &[(CTRL, Key::D)], "Add a copy of this level to the project."),
            Self::RenameLevel => row("Rename level…", &[(PLAIN, Key::F2)], "Give this level another name."),
            Self::DeleteLevel => row("Delete level", &[], "Take this level out of the project. It can be undone."),
            Self::NextLevel => row("Next level", &[(PLAIN, Key::PageDown)], "Turn to the next level."),
            Self::PreviousLevel => row("Previous level", &[(PLAIN, Key::PageUp)], "Turn to the level before."),
            Self::MoveLevelLeft => row("Move level left", &[], "Put this level earlier in the project."),
            Self::MoveLevelRight => row("Move level right", &[], "Put this level later in the project."),
            Self::Resize => row("Resize level…", &[], "Change the width and the height."),
            Self::Insert(RowsOrColumns::Rows) => row("Insert rows", &[(SHIFT, Key::H)], "Add empty rows above the selection, or the pointer."),
            Self::Insert(RowsOrColumns::Columns) => row("Insert columns", &[(SHIFT, Key::J)], "Add empty columns left of the selection, or the pointer."),
            Self::Remove(RowsOrColumns::Rows) => row("Delete rows", &[(CTRL_SHIFT, Key::H)], "Remove the rows of the selection, or the one under the pointer."),
            Self::Remove(RowsOrColumns::Columns) => row("Delete columns", &[(CTRL_SHIFT, Key::J)], "Remove the columns of the selection, or the one under the pointer."),
            Self::UseSolutionAsRoute => row("Use solution as route", &[], "Make the solver's way through the level the route."),
            Self::ReverseRoute => row("Reverse route", &[], "Swap the route's start and end."),
            Self::ClearRoute => row("Clear route", &[], "Remove the route. The tiles stay."),

            Self::Generate => row("Apply changes", &[(PLAIN, Key::G)], "Grow this level again from the same seed, to suit its route, its settings and its locked cells."),
            Self::Reroll => row("Reroll", &[(PLAIN, Key::N), (CTRL, Key::R), (SHIFT, Key::G)], "Grow another level around the same route, from the next seed. With a selection, only that changes."),
            Self::Remix => row("Remix", &[(SHIFT, Key::N)], "Make a variation of this level, with the same start, goal, locks and route."),
            Self::Continue => row("Continue from here", &[(PLAIN, Key::C)], "Keep the level as far as the selection, or the pointer, and grow the rest to follow on."),
            Self::MoreVariations => row("More variations", &[(PLAIN, Key::M)], "Offer another set of variations."),
            Self::GrowWhileDrawing => row("Grow while I draw", &[(SHIFT, Key::L)], "Grow the level again whenever its route, sections or settings change."),
            Self::AddCorpusFolder => row("Add folder of examples…", &[], "Learn from a folder of levels, in any format."),
            Self::LearnFromLevel => row("Learn from this level", &[], "Add a copy of this level to the examples."),
            Self::ReloadCorpus => row("Reload examples", &[], "Read the example files again."),
            Self::Pieces => row("Pieces…", &[(SHIFT, Key::P)], "See your own pieces and those that were learned, and pin, favour or ban them."),
            Self::PatternLibrary => row("Browse the pattern library…", &[], "See the 3x3 patterns that the pattern methods build with, and which games they come from."),
            Self::StopEvolving => row("Stop evolving", &[(SHIFT, Key::Enter)], "End the evolution now, with the best level so far."),
            Self::CancelWork => row("Cancel background work", &[(CTRL, Key::Period)], "Stop learning, growing and solving."),

            Self::Play => row("Play from the start", &[(PLAIN, Key::T), (PLAIN, Key::F5)], "Test the level with the keyboard. Esc returns, with nothing changed."),
            Self::PlayFromHere => row("Play from the pointer", &[(SHIFT, Key::T), (SHIFT, Key::F5)], "Test from the cell under the pointer, or else from the selection."),
            Self::WatchSolution => row("Watch the solution", &[(PLAIN, Key::V)], "Start or pause a player who follows the solution."),
            Self::FixAll => row("Fix all problems", &[(SHIFT, Key::F)], "Preview a repair that changes few tiles, and no locked ones."),
            Self::ApplyFix => row("Apply the fix", &[(PLAIN, Key::Enter)], "Make the changes that are being previewed."),

            Self::Sections(command) => without_keys(command.label_and_help()),
            Self::Network(command) => without_keys(command.label_and_help()),
            Self::Segments(command) => without_keys(command.label_and_help()),
            Self::Analysis(command) => without_keys(command.label_and_help()),

            Self::Workspace(workspace) => describe_workspace(workspace),
            Self::ZoomIn => row("Zoom in", &[(CTRL, Key::Plus), (CTRL, Key::Equals)], "A pinch zooms too, as does the wheel with the same key held."),
            Self::ZoomOut => row("Zoom out", &[(CTRL, Key::Minus)], "A pinch zooms too, as does the wheel with the same key held."),
            Self::Fit => row("Fit to view", &[(CTRL, Key::Num0), (PLAIN, Key::Home)], "Show the whole level."),
            Self::Grid => row("Grid", &[(CTRL, Key::G)], "Draw lines between the cells."),
            Self::PlainStructure => row("Plain structure", &[(PLAIN, Key::O)], "Show what each cell does, in place of the game's art."),
            Self::Overlay(overlay) => row(format!("Show {}", overlay.name().to_lowercase()), &[], overlay.help()),
            Self::Theme(theme) => describe_theme(theme),

            Self::Palette => row("Command palette…", &[(CTRL_SHIFT, Key::P)], "Find any command by typing."),
            Self::Shortcuts => row("Keyboard shortcuts…", &[(PLAIN, Key::F1)], "List every key."),
        }
    }
}

fn describe_export(export: QuickExport) -> CommandDescription {
    let (keys, help): (&[_], _) = match export {
        QuickExport::Picture => (&[(CTRL_SHIFT, Key::E)], "A picture in the game's art."),
        QuickExport::Route => {
            (&[], "One x,y point a line, as `waytile generate --route` reads it.")
        }
    };
    row(format!("{}…", export.title()), keys, help)
}

fn describe_tool(tool: Tool) -> CommandDescription {
    let (key, help) = match tool {
        Tool::Route => (Key::W, "Drag to draw the player's route, and a level grows around it."),
        Tool::Brush => (Key::B, "Drag to paint. Shift+click draws a line; right click picks."),
        Tool::Eraser => (Key::E, "Drag to erase on the active layer."),
        Tool::Line => (Key::L, "Drag from one end of a line to the other."),
        Tool::Rectangle => (Key::P, "Drag from one corner of a rectangle to the other."),
        Tool::Fill => (Key::F, "Click to fill all that is alike and joined."),
        Tool::Stamp => (Key::S, "Click to place a whole structure, or drag up to make it taller."),
        Tool::Picker => (Key::I, "Click a cell to paint with what is in it."),
        Tool::Select => (Key::R, "Drag to select. Drag the selection to move it."),
    };
    row(format!("{} tool", tool.name()), &[(PLAIN, key)], help)
}

fn describe_layer(layer: LevelLayer) -> CommandDescription {
    let (key, help) = match layer {
        LevelLayer::Tiles => (Key::Num1, "The level itself: the structure layer."),
        LevelLayer::Route => (Key::Num2, "Where the player should go: the path layer."),
        LevelLayer::Sections => (
            Key::Num3,
            "Which part of the examples each cell should resemble. In a game of maps, its theme.",
        ),
        LevelLayer::Locks => (Key::Num4, "The cells that no generator or fix may change."),
    };
    row(format!("{} layer", layer.name()), &[(PLAIN, key)], help)
}

fn describe_workspace(workspace: Workspace) -> CommandDescription {
    let (key, help) = match workspace {
        Workspace::Level => (Key::Num1, "Draw, grow, test and fix one level."),
        Workspace::Segments => (Key::Num2, "Link short pieces into a longer level."),
        Workspace::Overview => {
            (Key::Num4, "See all the levels of the game, and which can be beaten.")
        }
        Workspace::Analysis => (Key::Num3, "See what each method can make."),
    };
    row(format!("{} workspace", workspace.name()), &[(CTRL, key)], help)
}

fn describe_theme(theme: ThemeChoice) -> CommandDescription {
    without_keys(match theme {
        ThemeChoice::Dark => ("Dark theme", "Light text on dark panels."),
        ThemeChoice::Light => ("Light theme", "Dark text on light panels."),
        ThemeChoice::System => ("System theme", "Dark or light, as the system is."),
    })
}
