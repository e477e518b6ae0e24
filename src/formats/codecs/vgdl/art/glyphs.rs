//! A picture for a sprite that has none: a shape for what it does, a colour, and its initial.

use crate::map::{Colour, Picture};
use crate::vgdl::{
    Effect, KindDefinition, Rulebook, SpriteBehaviour, SpriteClass, SpriteClasses, SpriteDirection,
    SpriteKind, colour_named, colour_names,
};

pub(super) const SIDE: u32 = 16;

/// Words in a sprite's name that say what colour it should be.
const HINTS: [(&str, &str); 14] = [
    ("water", "BLUE"),
    ("sea", "BLUE"),
    ("sky", "LIGHTBLUE"),
    ("ice", "LIGHTBLUE"),
    ("grass", "GREEN"),
    ("tree", "GREEN"),
    ("fire", "ORANGE"),
    ("explosion", "ORANGE"),
    ("lava", "RED"),
    ("dirt", "BROWN"),
    ("break", "BROWN"),
    ("box", "BROWN"),
    ("coin", "GOLD"),
    ("key", "GOLD"),
];

/// Each letter and digit in five rows of three pixels, the top row in the highest octal digit.
const FONT: [u16; 36] = [
    0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71122, 0o75757, 0o75717,
    0o25755, 0o65656, 0o34443, 0o65556, 0o74647, 0o74644, 0o34553, 0o55755, 0o72227, 0o11152,
    0o55655, 0o44447, 0o57755, 0o65555, 0o25552, 0o65644, 0o25563, 0o65655, 0o34216, 0o72222,
    0o55557, 0o55552, 0o55775, 0o55255, 0o55222, 0o71247,
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Floor,
    Pool,
    Bricks,
    Crate,
    Door,
    Gem,
    Ring,
    Burst,
    Arrow(SpriteDirection),
    Ghost,
    Figure,
}

pub(super) fn draw(rulebook: &Rulebook, classes: &SpriteClasses, kind: SpriteKind) -> Picture {
    let (kind_definition, shape) =
        (rulebook.kind_definition(kind), Shape::of(rulebook, classes, kind));
    let alike = rulebook.kinds().take(kind.index()).filter(|&earlier| {
        rulebook.kind_definition(earlier).is_leaf && classes.of(earlier) == classes.of(kind)
    });
    let colour = colour(kind_definition, classes.of(kind), shape, alike.count());
    let letter = initial(&kind_definition.name).filter(|_| shape.has_room_for_a_letter());
    Picture::from_fn(SIDE, SIDE, |x, y| {
        let (x, y) = (x as i32, y as i32);
        let is_rim =
            [(1, 0), (-1, 0), (0, 1), (0, -1)].iter().any(|(dx, dy)| !shape.covers(x + dx, y + dy));
        let is_inked = letter.is_some_and(|rows| {
            (6..9).contains(&x) && (6..11).contains(&y) && rows >> (3 * (10 - y) + 8 - x) & 1 == 1
        });
        match shape.brightness(x, y) {
            _ if !shape.covers(x, y) => Colour::CLEAR,
            _ if shape == Shape::Ghost && [4, 10].contains(&x) && y == 5 => {
                Colour::rgb(255, 255, 255)
            }
            _ if shape == Shape::Ghost && [4, 10].contains(&x) && y == 6 => shaded(colour, 15),
            _ if is_inked => shaded(colour, 15),
            _ if is_rim => shaded(colour, 55),
            percent => shaded(colour, percent),
        }
    })
}

impl Shape {
    fn of(rulebook: &Rulebook, classes: &SpriteClasses, kind: SpriteKind) -> Self {
        let kind_definition = rulebook.kind_definition(kind);
        let is_pushed = rulebook.subjects_of(Effect::displaces).contains(kind);
        match (&kind_definition.behaviour, classes.of(kind)) {
            (SpriteBehaviour::Avatar(_), _) => Self::Figure,
            (SpriteBehaviour::Walker { .. }, _) => Self::Ghost,
            (SpriteBehaviour::Flicker { .. } | SpriteBehaviour::Spreader { .. }, _) => Self::Burst,
            (SpriteBehaviour::Spawner(_), _) if kind_definition.speed == 0.0 => Self::Ring,
            _ if kind_definition.is_oriented
                && kind_definition.orientation != SpriteDirection::NONE =>
            {
                Self::Arrow(kind_definition.orientation)
            }
            _ if kind_definition.is_portal => Self::Door,
            (SpriteBehaviour::Missile { .. }, _) | (_, SpriteClass::Collectable) => Self::Gem,
            (_, SpriteClass::Solid) => Self::Bricks,
            _ if is_pushed => Self::Crate,
            (_, SpriteClass::Harmful) => Self::Pool,
            _ if rulebook.ground(classes).contains(kind) => Self::Floor,
            _ => Self::Crate,
        }
    }

    fn has_room_for_a_letter(self) -> bool {
        !matches!(self, Self::Floor | Self::Pool | Self::Bricks | Self::Ring | Self::Figure)
    }

    fn covers(self, x: i32, y: i32) -> bool {
        let (dx, dy) = (x - 7, y - 8);
        let within = |reach: i32| dx * dx + dy * dy <= reach;
        match self {
            Self::Floor | Self::Pool | Self::Bricks => true,
            Self::Crate => dx.abs() <= 6 && dy.abs() <= 6,
            Self::Door => dx.abs() <= 6 && (-7..=7).contains(&dy),
            Self::Gem => dx.abs() + dy.abs() <= 6,
            Self::Ring => within(45) && !within(10),
            Self::Burst => within(18) || within(50) && (dx * dy == 0 || dx.abs() == dy.abs()),
            Self::Arrow(way) => {
                let (ahead, aside) = (dx * way.x + dy * way.y, (dx * way.y - dy * way.x).abs());
                ahead >= -6 && aside <= 4 && aside <= 7 - ahead
            }
            Self::Ghost => dx.abs() <= 6 && (within(42) || dy > 0 && dy <= 5 + (x + 3) / 2 % 2),
            Self::Figure => {
                let (is_head, is_arm) =
                    (dx * dx + (dy + 4).pow(2) <= 10, (0..=2).contains(&dy) && dx.abs() <= 5);
                is_head || is_arm || dx.abs() <= 3 && (0..=7).contains(&dy) && (dx != 0 || dy < 5)
            }
        }
    }

    /// How bright a pixel is, in hundredths of the colour.
    fn brightness(self, x: i32, y: i32) -> u32 {
        match self {
            Self::Floor if (x * 7 + y * 11) % 37 == 0 => 42,
            Self::Floor => 34,
            Self::Pool if (y + (x / 2 % 2)) % 5 == 0 => 90,
            Self::Pool => 65,
            Self::Bricks if y % 4 == 3 || (x + y / 4 * 4) % 8 == 7 => 55,
            Self::Bricks => 85,
            Self::Door if (4..=10).contains(&x) && y >= 4 => 100,
            Self::Door if (3..=11).contains(&x) && y >= 3 => 25,
            Self::Door => 70,
            _ => 100,
        }
    }
}

/// The colour that a name suggests, or that is written, or else the next for the class.
fn colour(
    kind_definition: &KindDefinition,
    class: SpriteClass,
    shape: Shape,
    number: usize,
) -> Colour {
    let name = kind_definition.name.to_lowercase();
    let spelled = colour_names().find(|it| name.starts_with(&it.to_lowercase()));
    let hinted = HINTS.iter().find(|(word, _)| name.contains(word)).map(|&(_, colour)| colour);
    // An avatar's name says what it carries, and not what it is.
    let hinted = hinted.filter(|_| class != SpriteClass::Avatar);
    let usual: &[_] = match class {
        SpriteClass::Avatar => &["LIGHTBLUE", "WHITE", "LIGHTGREEN"],
        SpriteClass::Solid => &["GRAY", "BROWN", "DARKBLUE"],
        SpriteClass::Harmful => &["RED", "PINK", "ORANGE", "LIGHTRED"],
        SpriteClass::Collectable => &["GOLD", "LIGHTGREEN", "LIGHTBLUE", "LIGHTYELLOW"],
        SpriteClass::Other if shape == Shape::Floor => &["GRAY", "LIGHTGRAY", "BROWN"],
        SpriteClass::Other => &["LIGHTGRAY", "LIGHTORANGE", "BLUE", "GREEN"],
    };
    (spelled.and_then(colour_named).or(kind_definition.colour).or_else(|| colour_named(hinted?)))
        .or_else(|| colour_named(usual[number % usual.len()]))
        .unwrap_or(Colour::CLEAR)
}

/// The letter that best tells a sprite from its siblings: the first of its last word.
fn initial(name: &str) -> Option<u16> {
    let last_word = name.chars().rfind(|it| it.is_ascii_uppercase() || it.is_ascii_digit());
    Some(FONT[last_word.or(name.chars().next())?.to_digit(36)? as usize])
}

fn shaded(Colour([red, green, blue, _]): Colour, percent: u32) -> Colour {
    let shade = |channel: u8| (u32::from(channel) * percent / 100) as u8;
    Colour::rgb(shade(red), shade(green), shade(blue))
}
