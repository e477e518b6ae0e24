//! The flags of `new-game` that describe the player, what it collides with, and how levels are won.

use clap::Args;

use super::one_of;
use crate::game::{FilledCorner, JumpMeasurements, PartSelector, Physics, WonBy};
use crate::level::Size;

const PHYSICS_KEYS: &str = "run, gravity, jump, max_fall, air_jumps, climb, acceleration, friction, \
                            air_run, air_acceleration, fall_gravity, grace, jump_cut, wall_jump, \
                            drop_through, spring, jump_height, jump_distance and jump_time";

#[derive(Debug, Args)]
pub struct PlayerArgs {
    /// The player's collision box, in pixels [default: guessed from the start object]
    #[arg(long, value_name = "WxH", value_parser = pixels, conflicts_with = "jump")]
    pub player: Option<Size>,
    /// A jumping player's physics, in pixels and seconds, like run=120,gravity=900,jump=330. Or give
    /// jump_height, jump_distance and jump_time in place of those three. The other keys are max_fall,
    /// air_jumps, climb, acceleration, friction, air_run, air_acceleration, fall_gravity, grace,
    /// jump_cut, wall_jump, drop_through and spring [default: the weakest jump that wins the example maps]
    #[arg(long, value_name = "KEY=N,...", value_parser = physics, conflicts_with = "jump")]
    pub physics: Option<Physics>,
    /// Change the jump and the running speed to the least that win the hardest example maps, and keep
    /// the player's other numbers
    #[arg(long, conflicts_with = "jump")]
    pub fit_jump: bool,
    /// The pixel at which the game's code always puts the player's centre
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    pub start: Option<(i32, i32)>,
    /// Measure the Y of --start upwards from the bottom of a map
    #[arg(long, requires = "start")]
    pub start_from_bottom: bool,
    /// How many pixels right and down from a map's start the game puts the player's box
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true, conflicts_with = "start")]
    pub start_offset: Option<(i32, i32)>,
    /// Count the enemies in every proof, as dangers that walk their tracks or their ledges
    #[arg(long)]
    pub count_enemies: bool,
    /// Ignore the tiles' collision shapes, as some games do
    #[arg(long)]
    pub whole_cells: bool,
    /// Make some rectangles slopes, like object:ramp=bottom-right. The corner is the one that is
    /// filled, or none
    #[arg(long, value_name = "WHAT=CORNER", value_parser = slope)]
    pub slope: Vec<(PartSelector, Option<FilledCorner>)>,
    /// The speed of some moving things in pixels a second, like object:Lift=60 [default: as their
    /// properties say, or else two cells a second]
    #[arg(long, value_name = "WHAT=N", value_parser = speed)]
    pub moving_speed: Vec<(PartSelector, u32)>,
    /// The box of some moving things in pixels, like object:Lift=96x16 [default: their objects', or
    /// one cell wide if those are only tracks]
    #[arg(long, value_name = "WHAT=WxH", value_parser = size)]
    pub moving_size: Vec<(PartSelector, Size)>,
    /// How a map is won. Under "other", for fights and puzzles, only a way across it is proven
    /// [default: by its items and then its goal]
    #[arg(long, value_parser = one_of(&WonBy::ALL, WonBy::name))]
    pub won_by: Option<WonBy>,
    /// Let the player go above the top edge of a map
    #[arg(long)]
    pub open_sky: bool,
    /// Make the bottom edge of a map a floor, for a player with physics
    #[arg(long)]
    pub solid_bottom: bool,
    /// Let any key open any door and be used up, even if the maps seem to pair them by a property
    #[arg(long)]
    pub any_key: bool,
}

/// A selector, `=`, and a value.
fn setting<T>(
    text: &str,
    value: impl FnOnce(&str) -> Result<T, String>,
) -> Result<(PartSelector, T), String> {
    let (what, rest) =
        text.rsplit_once('=').ok_or("write what it is for as --role takes it, =, and a value")?;
    Ok((what.parse()?, value(rest)?))
}

fn slope(text: &str) -> Result<(PartSelector, Option<FilledCorner>), String> {
    setting(text, |name| match FilledCorner::ALL.into_iter().find(|it| it.name() == name) {
        None if name != "none" => Err(format!(
            "write one of {} or none",
            FilledCorner::ALL.map(FilledCorner::name).join(", ")
        )),
        corner => Ok(corner),
    })
}

fn speed(text: &str) -> Result<(PartSelector, u32), String> {
    setting(text, |number| {
        number.trim().parse().map_err(|_| "write a whole number of pixels a second".into())
    })
}

fn size(text: &str) -> Result<(PartSelector, Size), String> {
    setting(text, |size| Ok(pixels(size)?))
}

fn numbers(text: &str, separators: &[char]) -> Option<(i32, i32)> {
    let number = |part: &str| part.trim().parse().ok().filter(|it: &f64| it.abs() < 1e9);
    let (first, second) = text.split_once(separators)?;
    Some((number(first)?.round() as i32, number(second)?.round() as i32))
}

fn pixels(text: &str) -> Result<Size, &'static str> {
    let size = numbers(text, &['x', 'X', '×']).filter(|&(width, height)| width > 0 && height > 0);
    size.map(|(width, height)| Size::new(width, height))
        .ok_or("write a width and a height in pixels, like 14x28")
}

fn point(text: &str) -> Result<(i32, i32), &'static str> {
    numbers(text, &[',']).ok_or("write two numbers of pixels, like 64,300")
}

fn physics(text: &str) -> Result<Physics, String> {
    let (mut physics, mut measured) = (Physics::default(), [None; 3]);
    let mut keys = Vec::new();
    for setting in text.split(',') {
        let (key, value) = setting.split_once('=').unwrap_or((setting, "1"));
        let key = key.trim().replace('-', "_");
        let number = value.trim().parse().ok().filter(|it| (0.0..4e9).contains(it));
        let number: f64 =
            number.ok_or(format!("{key} must be a number from 0 up, and not \"{value}\""))?;
        let whole = number.round() as u32;
        match &*key {
            "run" => physics.run = whole,
            "gravity" => physics.gravity = whole,
            "jump" => physics.jump = whole,
            "max_fall" => physics.max_fall = Some(whole),
            "air_jumps" => physics.air_jumps = whole.try_into().unwrap_or(u8::MAX),
            "climb" => physics.climb = Some(whole),
            "acceleration" => physics.acceleration = Some(whole),
            "friction" => physics.friction = Some(whole),
            "air_run" => physics.air_run = Some(whole),
            "air_acceleration" => physics.air_acceleration = Some(whole),
            "fall_gravity" => physics.fall_gravity = Some(whole),
            "grace" => physics.grace_millis = Some((1000.0 * number).round() as u32),
            "jump_cut" => physics.jump_cut = Some(whole),
            "wall_jump" => physics.wall_jump = whole > 0,
            "drop_through" => physics.drop_through = whole > 0,
            "spring" => physics.spring = Some(whole),
            "jump_height" => measured[0] = Some(number),
            "jump_distance" => measured[1] = Some(number),
            "jump_time" => measured[2] = Some(number),
            _ => return Err(format!("there is no key \"{key}\"; there are {PHYSICS_KEYS}")),
        }
        keys.push(key);
    }
    let missing =
        ["run", "gravity", "jump"].into_iter().find(|&key| !keys.iter().any(|it| it == key));
    match (measured, missing) {
        ([None, None, None], None) => Ok(physics),
        ([None, None, None], Some(key)) => {
            Err(format!("{key} is missing; run, gravity and jump are all needed"))
        }
        ([Some(height), Some(distance), Some(seconds)], _) if seconds > 0.0 => {
            Ok(physics.with_jump(JumpMeasurements { height, distance, seconds }))
        }
        _ => Err("give all of jump_height, jump_distance and a jump_time above 0".into()),
    }
}
