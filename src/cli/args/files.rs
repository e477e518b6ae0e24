//! The arguments that say what to write, and those of the commands that are only about files.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::one_of;
use super::player::PlayerArgs;
use crate::formats::Format;
use crate::formats::export::ExportOptions;
use crate::game::{JumpSize, PlayDirection, Role, Stamina};

const ASKED_ROLES: [Role; 3] = [Role::Start, Role::Goal, Role::Deadly];

#[derive(Debug, Args)]
pub struct OutputArgs {
    /// A file, whose extension picks the format, or a folder [default: standard output]
    #[arg(long = "out", value_name = "PATH")]
    pub path: Option<PathBuf>,
    #[command(flatten)]
    pub contents: ContentArgs,
}

#[derive(Debug, Args)]
pub struct ContentArgs {
    /// The format to write, where no extension says [default: txt]
    #[arg(long, value_parser = one_of(Format::ALL, Format::name))]
    pub format: Option<Format>,
    /// A Tiled map to draw the level into, or an LDtk project to add the levels to. Everything
    /// else in it is kept. With no other file to write, it is changed in place
    #[arg(long, value_name = "FILE")]
    pub into: Option<PathBuf>,
    /// Include the route: as a polyline, a line on a picture, or x in text
    #[arg(long)]
    pub draw_route: bool,
    /// Include the solution in the same way
    #[arg(long)]
    pub draw_solution: bool,
    /// Put a text level's path layer in a file of its own, NAME.path.txt
    #[arg(long)]
    pub separate_path: bool,
    /// No effect: LDtk's auto-layers are always drawn
    #[arg(long, hide = true)]
    pub redraw_auto_layers: bool,
    /// Replace files that already exist
    #[arg(long)]
    pub force: bool,
}

impl ContentArgs {
    pub fn options(&self, layer: Option<&str>) -> ExportOptions {
        ExportOptions {
            route: self.draw_route,
            solution: self.draw_solution,
            separate_path: self.separate_path,
            base: self.into.clone(),
            layer: layer.map(String::from),
            redraw_auto_layers: self.redraw_auto_layers,
        }
    }
}

#[derive(Debug, Args)]
pub struct ConvertArgs {
    /// The levels' game [default: a built-in game that fits, or else one made from the input]
    #[arg(long, value_name = "GAME")]
    pub game: Option<PathBuf>,
    /// The layer of a Tiled or LDtk file that holds the gameplay [default: the likeliest]
    #[arg(long, value_name = "NAME")]
    pub layer: Option<String>,
    /// A file, one level of a file (world.ldtk/Cave), or a folder
    #[arg(value_name = "IN")]
    pub input: PathBuf,
    /// A file, whose extension picks the format, or a folder
    #[arg(value_name = "OUT")]
    pub output: PathBuf,
    #[command(flatten)]
    pub contents: ContentArgs,
}

#[derive(Debug, Args)]
pub struct NewGameArgs {
    /// Tiled maps, LDtk or Godot projects, text or CSV levels, folders of them, and any legend. Or
    /// one game's folder, to read its maps again and upgrade it to whole maps
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The folder to save the game in [default: only show what it would be]
    #[arg(long, value_name = "FOLDER")]
    pub out: Option<PathBuf>,
    /// What to call the game [default: after the examples]
    #[arg(long)]
    pub title: Option<String>,
    /// The layer that holds the ground [default: guessed]
    #[arg(long, value_name = "NAME")]
    pub layer: Option<String>,
    /// A role for a name or a symbol (water=deadly, Door=none), or for the parts of maps that meet
    /// some conditions (layer:Ground,tileset:rock,id:5=solid). The conditions are layer:, value:,
    /// tileset:, id:, property:, has:, is:, class:, shapes:, object: and name:. A later flag wins
    #[arg(long = "role", value_name = "WHAT=ROLE", value_parser = tile_role, allow_hyphen_values = true)]
    pub roles: Vec<RoleAssignment>,
    /// Guess no roles: whatever no --role names is scenery
    #[arg(long)]
    pub only_given: bool,
    /// Answer a question about the start, the goal or what is deadly with "none": no part that is
    /// in doubt has this role
    #[arg(long = "none", value_name = "ROLE", value_parser = one_of(&ASKED_ROLES, Role::name))]
    pub none_has: Vec<Role>,
    /// Answer the question of what is solid, with a key that it lists, like layer:Walls or shapes
    #[arg(long, value_name = "KEY", conflicts_with_all = ["layer", "only_given"])]
    pub ground: Option<String>,
    /// What the cells with no tile in any layer are, seen from above [default: guessed]
    #[arg(long, value_name = "ROLE", value_parser = one_of(&[Role::Solid, Role::Open], Role::name))]
    pub no_floor: Option<Role>,
    /// How the player moves [default: guessed from the examples]
    #[arg(long, value_enum)]
    pub movement: Option<MovementKind>,
    /// The highest wall and the widest pit that a jump clears, in cells [default: 4,6, or
    /// what the example maps need]
    #[arg(long, value_name = "HEIGHT,DISTANCE", value_parser = jump)]
    pub jump: Option<JumpSize>,
    #[command(flatten)]
    pub player: PlayerArgs,
    /// A top-down player's stamina at the start, and what one food adds [default: no limit]
    #[arg(long, value_name = "START,FOOD", value_parser = stamina)]
    pub stamina: Option<Stamina>,
    /// The edge to make for in examples that have no goal [default: guessed]
    #[arg(long, value_parser = one_of(&PlayDirection::ALL, PlayDirection::name))]
    pub heading: Option<PlayDirection>,
    /// Print one line of JSON, with the questions that are open
    #[arg(long)]
    pub json: bool,
    /// Replace a game that is already in the folder
    #[arg(long)]
    pub force: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum MovementKind {
    Jumping,
    Digging,
    TopDown,
}

/// The value of `--role`.
#[derive(Clone, Debug)]
pub struct RoleAssignment {
    pub tile: String,
    pub role: Option<Role>,
}

fn tile_role(text: &str) -> Result<RoleAssignment, String> {
    let roles = Role::ALL.map(Role::name).join(", ");
    let usage = || format!("write a tile, =, and one of {roles} or none");
    let (tile, name) = text.rsplit_once('=').ok_or_else(usage)?;
    let role = Role::ALL.into_iter().find(|role| role.name().eq_ignore_ascii_case(name));
    (role.is_some() || name == "none")
        .then(|| RoleAssignment { tile: tile.to_owned(), role })
        .ok_or_else(usage)
}

fn pair<T: std::str::FromStr>(text: &str) -> Option<(T, T)> {
    let (first, second) = text.split_once(',')?;
    first.trim().parse().ok().zip(second.trim().parse().ok())
}

fn jump(text: &str) -> Result<JumpSize, String> {
    let jump = pair(text).map(|(height, distance)| JumpSize { height, distance });
    jump.filter(|jump| jump.is_possible()).ok_or_else(|| {
        let (high, far) = (JumpSize::MAX_HEIGHT, JumpSize::MAX_DISTANCE);
        format!("write a height from 1 to {high} and a distance from the height to {far}, like 4,6")
    })
}

fn stamina(text: &str) -> Result<Stamina, &'static str> {
    pair(text).map(|(start, food)| Stamina { start, food }).ok_or("write two numbers, like 30,30")
}
