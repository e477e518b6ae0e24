//! Where each command is in the menus. They are also the list of all commands, for the palette
//! and the keys.

use std::sync::LazyLock;

use super::{AnalysisCommand, Command, NetworkCommand, SectionCommand, SegmentCommand};
use crate::editor::document::layers::LevelLayer;
use crate::editor::document::reshape::RowsOrColumns;
use crate::editor::files::path_request::QuickExport;
use crate::editor::tools::toolbox::Tool;
use crate::formats::builtin;
use crate::formats::storage::preferences::ThemeChoice;
use crate::map::AuthoringTool;
use crate::map::FlipDirection;
use crate::ui::overlay::Overlay;
use crate::ui::workspace::Workspace;

pub struct Menu {
    pub title: &'static str,
    pub entries: Vec<MenuEntry>,
}

pub enum MenuEntry {
    /// Commands that belong together, between separators.
    Group(Vec<Command>),
    Submenu(&'static str, Vec<Command>),
    RecentFiles,
}

pub fn menus() -> &'static [Menu] {
    static MENUS: LazyLock<[Menu; 9]> = LazyLock::new(build_menus);
    &*MENUS
}

#[rustfmt::skip]
fn build_menus() -> [Menu; 9] {
    use Command as C;
    use MenuEntry::{Group, RecentFiles, Submenu};
    let menu = |title, entries| Menu { title, entries };
    [
        menu("File", vec![
            Group(vec![C::New, C::Open]),
            Submenu("New in another game", new_project_commands().collect()),
            RecentFiles,
            Group(vec![C::NewGame, C::EditGame, C::UpgradeGame]),
            Group(vec![C::Save, C::SaveAs, C::OpenIn(AuthoringTool::Tiled), C::OpenIn(AuthoringTool::Ldtk), C::OpenIn(AuthoringTool::Godot)]),
            Group(vec![C::ImportLevel, C::ImportRoute]),
            Group(vec![C::ExportLevels, C::QuickExport(QuickExport::Picture), C::QuickExport(QuickExport::Route)]),
            Group(vec![C::Quit]),
        ]),
        menu("Edit", vec![
            Group(vec![C::Undo, C::Redo]),
            Group(vec![C::Cut, C::Copy, C::Paste, C::Delete, C::SavePiece]),
            Group(vec![C::SelectAll, C::CancelOrDeselect, C::Flip(FlipDirection::Horizontal), C::Flip(FlipDirection::Vertical)]),
            Group(vec![C::Lock, C::Unlock, C::LockPainted]),
        ]),
        menu("Tools", vec![
            Group(Tool::ALL.map(C::Tool).into()),
            Group(vec![C::LargerBrush, C::SmallerBrush]),
            Group(LevelLayer::ALL.map(C::Layer).into()),
        ]),
        menu("Level", vec![
            Group(vec![C::AddLevel, C::AddSeries, C::DuplicateLevel, C::RenameLevel, C::DeleteLevel]),
            Group(vec![C::NextLevel, C::PreviousLevel, C::MoveLevelLeft, C::MoveLevelRight]),
            Group(vec![C::Resize, C::Insert(RowsOrColumns::Rows), C::Insert(RowsOrColumns::Columns), C::Remove(RowsOrColumns::Rows), C::Remove(RowsOrColumns::Columns)]),
            Group(vec![C::UseSolutionAsRoute, C::ReverseRoute, C::ClearRoute]),
        ]),
        menu("Grow", vec![
            Group(vec![C::Generate, C::Reroll, C::Remix, C::Continue, C::MoreVariations, C::GrowWhileDrawing]),
            Group(vec![C::Pieces]),
            Submenu("Sections", SectionCommand::ALL.map(C::Sections).into()),
            Group(vec![C::AddCorpusFolder, C::LearnFromLevel, C::ReloadCorpus, C::PatternLibrary]),
            Submenu("Neural network", NetworkCommand::OF_NETWORKS.map(C::Network).into()),
            Group(vec![C::Network(NetworkCommand::Load), C::Network(NetworkCommand::Save)]),
            Group(vec![C::StopEvolving, C::CancelWork]),
        ]),
        menu("Test", vec![
            Group(vec![C::Play, C::PlayFromHere, C::WatchSolution]),
            Group(vec![C::FixAll, C::ApplyFix]),
            Group(AnalysisCommand::ALL.map(C::Analysis).into()),
        ]),
        menu("Link", SegmentCommand::GROUPS.map(|group| Group(group.iter().copied().map(C::Segments).collect())).into()),
        menu("View", vec![
            Group(Workspace::ALL.map(C::Workspace).into()),
            Group(vec![C::ZoomIn, C::ZoomOut, C::Fit, C::Grid, C::PlainStructure]),
            Group(Overlay::ALL.map(C::Overlay).into()),
            Group([ThemeChoice::Dark, ThemeChoice::Light, ThemeChoice::System].map(C::Theme).into()),
        ]),
        menu("Help", vec![Group(vec![C::Palette, C::Shortcuts])]),
    ]
}

pub fn new_project_commands() -> impl Iterator<Item = Command> {
    builtin::names().map(Command::NewIn).chain([Command::NewFromGameFile])
}

impl Menu {
    pub fn commands(&self) -> impl Iterator<Item = Command> {
        self.entries.iter().flat_map(|entry| match entry {
            MenuEntry::Group(commands) | MenuEntry::Submenu(_, commands) => {
                commands.iter().copied()
            }
            MenuEntry::RecentFiles => [].iter().copied(),
        })
    }
}
