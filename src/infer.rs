//! The first guess at a game's reading and its way of moving, from its example maps.

mod inventory;
mod things;

pub(crate) use self::inventory::Inventory;
pub(crate) use self::things::{Sample, Thing, UNNAMED};
use crate::game::{Goal, Heading, Jump, Movement, Reading, RoleRule};
use crate::solve::Monitor;

/// The jump of a game that gives no sign of a stronger one.
pub(crate) const USUAL_JUMP: Jump = Jump { height: 4, distance: 6 };
/// Top-down movement with no stamina, and enemies that stay where they are.
pub(crate) const TOP_DOWN: Movement =
    Movement::TopDown { stamina: None, enemy_range: 0, enemy_period: 2 };
/// The digging that is suggested.
pub(crate) const DIGGING: Movement = Movement::Digging { hole_steps: 30 };

/// One way to read a game's maps and to move through them.
#[derive(Clone, Debug)]
pub(crate) struct Guess {
    pub reading: Reading,
    pub movement: Movement,
    pub heading: Heading,
    /// What sets it apart, in one line.
    pub summary: String,
    /// The evidence for it, as sentences.
    pub reasons: Vec<String>,
}

/// What the designer has settled, which every guess respects.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wishes {
    /// Rules that come after the guessed ones. No guess includes them.
    pub given: Vec<RoleRule>,
    /// Whether nothing else is to have a role.
    pub is_only_given: bool,
    /// The layer that holds the ground.
    pub layer: Option<String>,
    /// If it has no jump, one is found.
    pub movement: Option<Movement>,
}

/// How a game is seen, which changes what some things mean: a floor is stood on, or walked over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum View {
    Side,
    Above,
}

impl View {
    pub fn of(movement: &Movement) -> Self {
        if matches!(movement, Movement::TopDown { .. }) { Self::Above } else { Self::Side }
    }
}

impl Guess {
    pub fn view(&self) -> View {
        View::of(&self.movement)
    }
}

/// Jumping from left to right.
pub(crate) const fn jumping(jump: Option<Jump>) -> Movement {
    Movement::Jumping {
        arcs: Vec::new(),
        jump,
        wraps: false,
        has_roof: false,
        goal: Goal::RightEdge,
    }
}

/// The likeliest guesses, best first. There is at least one.
pub(crate) fn guess(inventory: &Inventory, wishes: &Wishes, _monitor: &Monitor) -> Vec<Guess> {
    let layers =
        inventory.things().iter().filter(|thing| thing.is_layer() && !wishes.is_only_given);
    let named =
        layers.filter(|thing| wishes.layer.as_ref().is_none_or(|name| *name == thing.label));
    let ground =
        named.filter(|it| !matches!(it.sample, Sample::Object(..))).max_by_key(|it| it.count);
    let rule =
        |thing: &Thing| RoleRule { what: thing.what.clone(), role: crate::game::Role::Solid };
    let reading = Reading { rules: ground.map(rule).into_iter().collect(), ..Reading::default() };
    let movement = match wishes.movement.clone() {
        None | Some(Movement::Jumping { jump: None, .. }) => jumping(Some(USUAL_JUMP)),
        Some(settled) => settled,
    };
    let given = Reading { rules: wishes.given.clone(), ..Reading::default() };
    let maps = inventory.maps().iter().map(|map| &**map);
    let filling = crate::game::Filling::suited_to(maps, &given, View::of(&movement) == View::Above);
    let summary = "The fullest layer is solid".to_owned();
    vec![Guess {
        reading: Reading { filling, ..reading },
        movement,
        heading: Heading::Right,
        summary,
        reasons: Vec::new(),
    }]
}
