//! What a project says of its player: the size in its scene, and the numbers in that scene, in its
//! scripts and in the project's settings.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::levels::is_scene;
use super::project::{GodotProject, PROJECT_FILE};
use super::read::OpenedScene;
use super::script;
use super::shapes::{self, PlayerMask};
use super::transform::Transform;
use super::tree::{NodeId, NodeTree};
use super::values::PlainValue;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::paths;
use crate::game::{Physics, TICKS_PER_SECOND};
use crate::level::Size;
use crate::map::{AuthoringTool, Map};

/// The names of each number, likeliest first, in small letters and without underscores.
const RUN: &str = "speed movespeed maxspeed runspeed walkspeed movementspeed maxrunspeed playerspeed \
    horizontalspeed basespeed spd";
const JUMP: &str =
    "jumpvelocity jumpspeed jumpforce jumppower jumpstrength jumpimpulse jumpvel jumpspd jump";
const GRAVITY: &str = "gravity gravityforce gravitystrength grav grv";
const MAX_FALL: &str = "maxfallspeed terminalvelocity maxfallvelocity maxfall termvel";
const ACCELERATION: &str = "acceleration accel";
const FRICTION: &str = "friction deceleration decel";

/// The gravity of a project that sets none.
const USUAL_GRAVITY: f64 = 980.0;
/// A gravity under which a jump would rise for more seconds than this is one for each tick.
const LONGEST_RISE: f64 = 3.0;
/// The `motion_mode` of a body that knows no floor.
const FLOATING: f64 = 1.0;

/// Lengths are in a map's pixels, and times in seconds.
#[derive(Clone, Debug)]
pub(crate) struct StatedPlayer {
    pub size: Size,
    pub is_top_down: bool,
    size_source: String,
    run: Option<StatedNumber>,
    jump: Option<StatedNumber>,
    gravity: StatedNumber,
    max_fall: Option<StatedNumber>,
    acceleration: Option<StatedNumber>,
    friction: Option<StatedNumber>,
}

#[derive(Clone, Debug)]
struct StatedNumber {
    name: String,
    value: f64,
    /// Where it is from, as the words that follow "is".
    source: String,
}

impl StatedPlayer {
    pub fn jumps(&self) -> bool {
        self.jump.is_some()
    }

    /// Some physics, with the stated numbers in place of their own. Gravity goes only with a jump.
    pub fn physics(&self, guessed: Physics) -> Physics {
        let whole = |it: &StatedNumber| it.value.round() as u32;
        let jump = self.jump.as_ref();
        Physics {
            run: self.run.as_ref().map_or(guessed.run, whole),
            jump: jump.map_or(guessed.jump, whole),
            gravity: jump.map_or(guessed.gravity, |_| whole(&self.gravity)),
            max_fall: self.max_fall.as_ref().map(whole).or(guessed.max_fall),
            acceleration: self.acceleration.as_ref().map(whole).or(guessed.acceleration),
            friction: self.friction.as_ref().map(whole).or(guessed.friction),
            ..guessed
        }
    }

    /// Sentences that say where each number is from.
    pub fn sources(&self) -> String {
        let gravity = self.jump.as_ref().map(|_| self.gravity.clone());
        let numbers = [
            ("The running speed", &self.run, true),
            ("The jump", &self.jump, true),
            ("Gravity", &gravity, true),
            ("The top falling speed", &self.max_fall, false),
            ("Acceleration", &self.acceleration, false),
            ("Friction", &self.friction, false),
        ];
        let sentence = |(what, number, is_needed): (&str, &Option<StatedNumber>, bool)| match number
        {
            Some(number) => Some(format!(" {what} is {}.", number.source)),
            None => is_needed.then(|| format!(" {what} is a guess.")),
        };
        let size = format!("The size is that of the collision shape in {}.", self.size_source);
        size + &String::from_iter(numbers.into_iter().filter_map(sentence))
    }
}

/// The player of the first of some maps that has one or, if a script adds it, of its project.
pub(crate) fn player_of(maps: &[Arc<Map>], files: &dyn FileReader) -> Option<StatedPlayer> {
    let first = maps.first().filter(|it| it.tool == AuthoringTool::Godot)?;
    let project = GodotProject::around(&first.file, None, files);
    let scenes = maps
        .iter()
        .filter_map(|it| OpenedScene::read(&project, &project.open(&it.file).ok()?).ok());
    let mut from_scene = None;
    for scene in scenes {
        let from_scene = *from_scene.insert(scene.frame.map_from_scene());
        if let Some(player) = scene.player {
            return read(&project, &scene.tree, player.body, from_scene);
        }
    }
    let is_players =
        |path: &&PathBuf| is_scene(path) && paths::stem(path).eq_ignore_ascii_case("player");
    project.all_files().iter().filter(is_players).find_map(|path| {
        project.begin_scene();
        let tree = NodeTree::new(&project, &project.open(path).ok()?).ok()?;
        let body = tree.ids().find(|&it| tree[it].class == "CharacterBody2D")?;
        read(&project, &tree, body, from_scene?)
    })
}

fn read(
    project: &GodotProject<'_>,
    tree: &NodeTree,
    body: NodeId,
    from_scene: Transform,
) -> Option<StatedPlayer> {
    let colliders = shapes::colliders(project, tree, body, from_scene);
    let rect = shapes::collision(tree, body, colliders, PlayerMask::ALL)?.outline.rect;
    let side = |pixels: f64| (pixels - 1e-3).ceil().max(1.0) as i32;
    let (numbers, scripts) = numbers_of(project, tree, body);
    let find = |names: &str| {
        let is_called = |it: &&StatedNumber, name| it.name.to_lowercase().replace('_', "") == name;
        let found = names
            .split_ascii_whitespace()
            .find_map(|name| numbers.iter().find(|it| is_called(it, name)));
        found
            .filter(|it| it.value != 0.0)
            .map(|it| StatedNumber { value: it.value.abs(), ..it.clone() })
    };
    let (run, mut jump) = (find(RUN), find(JUMP));
    let mut gravity = find(GRAVITY).unwrap_or_else(|| gravity_of(project));
    let ticks =
        project.setting("physics/common/physics_ticks_per_second").and_then(|it| it.parse().ok());
    let ticks = ticks.filter(|&it: &u16| it > 0).map_or(f64::from(TICKS_PER_SECOND), f64::from);
    if let Some(jump) = &mut jump {
        if jump.value > LONGEST_RISE * gravity.value {
            gravity.value *= ticks;
            gravity.source += &format!(", taken as added on each of {ticks} ticks a second");
        }
        // Waytile's step adds gravity on every tick, so it needs that much more speed to rise as far.
        if scripts.iter().any(|it| script::skips_gravity_at_take_off(it, &jump.name)) {
            jump.value += gravity.value / ticks;
            jump.source +=
                ", and one tick of gravity more, which the script leaves out at take-off";
        }
    }
    // A smaller number is a share for `lerp`, or one for each tick.
    let rate =
        |names| find(names).filter(|it| run.as_ref().is_some_and(|run| it.value >= run.value));
    let in_map = |it: StatedNumber| StatedNumber { value: it.value * from_scene.y.y.abs(), ..it };
    Some(StatedPlayer {
        size: Size::new(side(rect.width), side(rect.height)),
        is_top_down: tree[body].number("motion_mode") == Some(FLOATING),
        size_source: name_of(&tree[body].parts.first()?.section.file.path),
        max_fall: find(MAX_FALL).map(in_map),
        acceleration: rate(ACCELERATION).map(in_map),
        friction: rate(FRICTION).map(in_map),
        run: run.clone().map(in_map),
        jump: jump.map(in_map),
        gravity: in_map(gravity),
    })
}

/// The numbers of a body and of the plain nodes in it, and the text of their scripts. What a scene sets
/// comes before what a script begins with.
fn numbers_of(
    project: &GodotProject<'_>,
    tree: &NodeTree,
    body: NodeId,
) -> (Vec<StatedNumber>, Vec<String>) {
    let (mut of_scenes, mut of_scripts, mut scripts) = (Vec::new(), Vec::new(), Vec::new());
    let is_part = |&it: &NodeId| it == body || matches!(&*tree[it].class, "Node" | "Node2D");
    for node in tree.subtree(body).filter(is_part).map(|it| &tree[it]) {
        let Some(script) = node.declaration_in("script") else { continue };
        for part in node.parts.iter().rev() {
            // An exported resource, such as a character's data, may hold the numbers.
            let own = part.section.section().props.iter().filter(|it| it.key != "script");
            let held = own.filter_map(|it| {
                project.optional_resource(&part.section.file.declaration_of(&it.value)?)
            });
            for section in
                [part.section.clone()].into_iter().chain(held.filter(|it| it.class() == "Resource"))
            {
                of_scenes.extend(section.section().props.iter().filter_map(|it| {
                    let source = format!("{} in {}", it.key, name_of(&section.file.path));
                    Some(StatedNumber { name: it.key.clone(), value: it.value.number()?, source })
                }));
            }
        }
        let (path, text) = match project.optional_path(&script) {
            Some(path) => (name_of(&path), project.files.read_text(&path).ok()),
            None => {
                let text = script.get("script/source").and_then(|it| it.as_str());
                (
                    format!("the script inside {}", name_of(&script.file.path)),
                    text.map(str::to_owned),
                )
            }
        };
        let Some(text) = text else { continue };
        of_scripts.extend(script::numbers(&text).into_iter().map(|it| StatedNumber {
            source: format!("{} on line {} of {path}", it.name, it.line),
            name: it.name,
            value: it.value,
        }));
        scripts.push(text);
    }
    of_scenes.append(&mut of_scripts);
    (of_scenes, scripts)
}

fn gravity_of(project: &GodotProject<'_>) -> StatedNumber {
    let own = project.setting("physics/2d/default_gravity").and_then(|it| it.parse().ok());
    let (value, source) = match own.filter(|it: &f64| it.is_normal()) {
        Some(value) => (value.abs(), format!("the setting in {PROJECT_FILE}")),
        None => (USUAL_GRAVITY, "Godot's default".to_owned()),
    };
    StatedNumber { name: String::new(), value, source }
}

fn name_of(file: &Path) -> String {
    file.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
