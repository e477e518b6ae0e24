//! The flags of `new-game` that describe the player, and how levels are won.

use clap::Args;

use super::one_of;
use crate::game::{JumpMeasurements, Physics, WonBy};
use crate::level::Size;

const PHYSICS_KEYS: &str = "run, gravity, jump, max_fall, air_jumps, climb, acceleration, jump_cut, \
                            wall_jump, drop_through, spring, jump_height, jump_distance and jump_time";

#[derive(Debug, Args)]
pub struct PlayerArgs {
    /// The player's collision box, in pixels [default: guessed from the start object]
    #[arg(long, value_name = "WxH", value_parser = pixels, conflicts_with = "jump")]
    pub player: Option<Size>,
    /// A jumping player's physics, in pixels and seconds, like run=120,gravity=900,jump=330. Or give
    /// jump_height, jump_distance and jump_time in place of those three. The other keys are max_fall,
    /// air_jumps, climb, acceleration, jump_cut, wall_jump, drop_through and spring [default: the
    /// weakest jump that wins the example maps]
    #[arg(long, value_name = "KEY=N,...", value_parser = physics, conflicts_with = "jump")]
    pub physics: Option<Physics>,
    /// The pixel at which the game's code always puts the player's centre
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    pub start: Option<(i32, i32)>,
    /// How a map is won [default: by its items and then its goal]
    #[arg(long, value_parser = one_of(&WonBy::ALL, WonBy::name))]
    pub won_by: Option<WonBy>,
    /// Let the player go above the top edge of a map
    #[arg(long)]
    pub open_sky: bool,
    /// Let any key open any door and be used up, even if the maps seem to pair them by a property
    #[arg(long)]
    pub any_key: bool,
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
