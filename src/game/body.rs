//! A player with a size and physics, in the pixels and seconds of the game's own code.

use serde::{Deserialize, Serialize};

use crate::level::Size;

/// The ticks in a second of play.
pub(crate) const TICKS_PER_SECOND: u32 = 60;

/// The most cells that a player may be across, and may move in one tick.
const MOST_CELLS: i32 = 16;
/// The longest that a jump may take to reach its top, in seconds.
const LONGEST_RISE: u32 = 10;
const MOST_AIR_JUMPS: u8 = 8;
const MOST_GRACE_MILLIS: u32 = 1000;
/// A generated level is planned for, and must be won with, this many hundredths of the speeds.
const SLOWED_PERCENT: u64 = 95;

/// How large the player is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PlayerSize {
    /// The player's collision box, in pixels.
    pub pixels: Size,
    /// A cell of the game's levels, in pixels.
    pub cell: Size,
}

/// A jumping player's size and physics.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Body {
    pub size: PlayerSize,
    pub physics: Physics,
    /// Whether Waytile picked the physics to suit the examples, and was not told them.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_guess: bool,
}

/// Speeds in pixels a second, and accelerations in pixels a second squared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Physics {
    pub run: u32,
    pub gravity: u32,
    /// The upward speed at take-off.
    pub jump: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_fall: Option<u32>,
    /// How many more jumps the player has before landing.
    pub air_jumps: u8,
    /// The speed on a ladder, if it is not `run`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub climb: Option<u32>,
    /// How quickly the sideways speed changes. With none, it changes at once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub acceleration: Option<u32>,
    /// How quickly the player stops when no key is held, if that is not `acceleration`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub friction: Option<u32>,
    /// The sideways speed in the air, if it is not `run`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub air_run: Option<u32>,
    /// How quickly the sideways speed changes in the air, if not as on the ground.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub air_acceleration: Option<u32>,
    /// Gravity on the way down, if it is not `gravity`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fall_gravity: Option<u32>,
    /// For how many milliseconds after running off a ledge the player can still jump.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grace_millis: Option<u32>,
    /// The upward speed that is left when the player lets go of jump. With none, nothing changes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub jump_cut: Option<u32>,
    /// Whether a player in the air can jump off a wall.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub wall_jump: bool,
    /// Whether holding down drops the player through a one-way platform.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub drop_through: bool,
    /// The upward speed that a spring gives. With none, springs do nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spring: Option<u32>,
}

/// A jump as a designer measures it, from take-off to landing at the same height.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct JumpMeasurements {
    /// In pixels.
    pub height: f64,
    /// In pixels.
    pub distance: f64,
    pub seconds: f64,
}

impl PlayerSize {
    /// The columns and rows that the player needs in order to pass.
    pub fn cells(self) -> Size {
        let across = |pixels: i32, cell: i32| (pixels + cell - 1) / cell;
        Size::new(
            across(self.pixels.width, self.cell.width),
            across(self.pixels.height, self.cell.height),
        )
    }

    /// Says what is wrong with it, in a game whose levels usually have this size.
    pub fn check(self, level: Size) -> Result<(), String> {
        let Self { pixels, cell } = self;
        let is_sensible = |side| (1..=100_000).contains(&side);
        if ![pixels.width, pixels.height, cell.width, cell.height].into_iter().all(is_sensible) {
            return Err(format!("a player of {pixels} pixels, in cells of {cell}, makes no sense"));
        }
        let cells = self.cells();
        if cells.width > level.width || cells.height > level.height {
            Err(format!(
                "a player of {pixels} pixels is larger than a level of {level} cells of {cell}"
            ))
        } else if cells.width.max(cells.height) > MOST_CELLS {
            Err(format!("a player of {pixels} pixels is over {MOST_CELLS} cells across"))
        } else {
            Ok(())
        }
    }
}

impl Body {
    /// Says what is wrong with it, in a game whose levels usually have this size.
    pub fn check(self, level: Size) -> Result<(), String> {
        self.size.check(level)?;
        let Physics { run, gravity, jump, max_fall, climb, spring, air_run, .. } = self.physics;
        let cell = self.size.cell.width.min(self.size.cell.height);
        let fastest = (MOST_CELLS * cell).unsigned_abs() * TICKS_PER_SECOND;
        let speeds = [
            ("run", Some(run)),
            ("jump", Some(jump)),
            ("max_fall", max_fall),
            ("climb", climb),
            ("air_run", air_run),
            ("spring", spring),
        ];
        for (name, speed) in speeds {
            if let Some(speed) = speed.filter(|speed| !(1..=fastest).contains(speed)) {
                return Err(format!(
                    "{name} is {speed}, but must be from 1 to {fastest} pixels a second"
                ));
            }
        }
        let Physics { acceleration, friction, air_acceleration, fall_gravity, .. } = self.physics;
        let rates = [
            ("acceleration", acceleration, "move"),
            ("air_acceleration", air_acceleration, "steer"),
            ("friction", friction, "stop"),
            ("fall_gravity", fall_gravity, "come down"),
        ];
        if let Some((name, _, verb)) = rates.into_iter().find(|rate| rate.1 == Some(0)) {
            return Err(format!("{name} must be above 0, or the player would never {verb}"));
        }
        let launch = jump.max(spring.unwrap_or(0));
        if gravity == 0 {
            Err("gravity must be above 0, or a jump would never come down".into())
        } else if launch / gravity >= LONGEST_RISE {
            Err(format!(
                "with a gravity of {gravity}, a jump would rise for {} s",
                launch / gravity
            ))
        } else if gravity / TICKS_PER_SECOND >= jump {
            Err(format!("with a gravity of {gravity}, a jump of {jump} never leaves the ground"))
        } else if self.physics.air_jumps > MOST_AIR_JUMPS {
            Err(format!("air_jumps must be at most {MOST_AIR_JUMPS}"))
        } else if self.physics.grace_millis > Some(MOST_GRACE_MILLIS) {
            Err("grace must be at most 1 second".into())
        } else {
            Ok(())
        }
    }

    /// The same player with [`SLOWED_PERCENT`] of the run and the jump speed.
    pub fn slowed(self) -> Self {
        let slowed = |speed: u32| (u64::from(speed) * SLOWED_PERCENT / 100).max(1) as u32;
        let Physics { run, jump, climb, air_run, .. } = self.physics;
        let (climb, air_run) = (climb.or(Some(run)), air_run.map(slowed));
        Self {
            physics: Physics {
                run: slowed(run),
                jump: slowed(jump),
                climb,
                air_run,
                ..self.physics
            },
            ..self
        }
    }
}

impl Physics {
    /// The same physics with the run, gravity and jump speed that give a jump.
    pub fn with_jump(self, jump: JumpMeasurements) -> Self {
        let JumpMeasurements { height, distance, seconds } = jump;
        Self {
            run: (distance / seconds).round() as u32,
            gravity: (8.0 * height / (seconds * seconds)).round() as u32,
            jump: (4.0 * height / seconds).round() as u32,
            ..self
        }
    }

    /// One jump as a parabola, which leaves out the top falling speed.
    pub fn jump_measurements(self) -> JumpMeasurements {
        let seconds = 2.0 * f64::from(self.jump) / f64::from(self.gravity.max(1));
        let height = f64::from(self.jump) * seconds / 4.0;
        JumpMeasurements { height, distance: f64::from(self.run) * seconds, seconds }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn body(physics: Physics) -> Body {
        let size = PlayerSize { pixels: Size::new(14, 28), cell: Size::new(16, 16) };
        Body { size, physics, is_guess: false }
    }

    #[test]
    fn absurd_settings_are_refused_with_their_cause() {
        let usual = Physics { run: 120, gravity: 900, jump: 330, ..Physics::default() };
        let level = Size::new(40, 20);
        assert_eq!(body(usual).check(level), Ok(()));
        for (physics, cause) in [
            (Physics { gravity: 0, ..usual }, "gravity must be above 0"),
            (Physics { gravity: 1, ..usual }, "would rise for 330 s"),
            (Physics { gravity: 1_000_000, ..usual }, "never leaves the ground"),
            (Physics { run: 1_000_000, ..usual }, "run is 1000000"),
            (Physics { climb: Some(0), ..usual }, "climb is 0"),
        ] {
            assert!(body(physics).check(level).unwrap_err().contains(cause), "{cause}");
        }
        assert!(body(usual).check(Size::new(40, 1)).unwrap_err().contains("larger than a level"));
    }

    #[test]
    fn a_measured_jump_gives_the_physics_that_make_it() {
        let jump = JumpMeasurements { height: 64.0, distance: 96.0, seconds: 0.8 };
        let physics = Physics::default().with_jump(jump);
        assert_eq!((physics.run, physics.gravity, physics.jump), (120, 800, 320));
        assert_eq!(physics.jump_measurements(), jump);
    }
}
