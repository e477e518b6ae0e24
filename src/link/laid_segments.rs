//! New segments for a game of maps. Long levels are laid out of pieces, along a way that comes back to
//! one height after each hill, and are cut there. So no segment has half of a room or of a prop.

use std::sync::Arc;

use super::cutting::cut_example;
use crate::game::{Game, Role};
use crate::generate::{Difficulty, Error, Example, Method, Model, Settings, Slicing, Training};
use crate::level::{Level, Route, Size};
use crate::random::HashedRandom;
use crate::solve::Monitor;

/// How many levels are laid, and how many segments each is meant to give.
const LEVELS: u64 = 2;
const SEGMENTS: usize = 7;
/// The highest hill, as a share of a segment's length and of its breadth.
const HILL_SHARE: usize = 4;

/// Segments of about a size, from easy to hard. They have one look, which the seed picks. Not every
/// one need be crossable.
pub(crate) fn laid_segments(
    game: &Arc<Game>,
    examples: &[Example],
    (size, seed): (Size, u64),
    monitor: &Monitor,
) -> Result<Vec<Example>, Error> {
    let training = Training { method: Method::Pieces, ..Training::default() };
    let model = Model::train(Arc::clone(game), examples, training, &monitor.unreported())?;
    let looks = model.art_generator();
    let like =
        looks.pick(seed, Some(game.default_size())).map(|it| looks.examples()[it].name.clone());
    let mut segments = Vec::new();
    for number in 0..LEVELS {
        monitor.report(number as usize, LEVELS as usize);
        let settings = Settings {
            like: like.clone(),
            difficulty: Some(Difficulty::between(0.2, 0.8)),
            allows_shortcuts: true,
            // Its key would be in another segment.
            without: [Role::Door.name().to_owned()].into(),
            ..Settings::seeded(seed.wrapping_mul(LEVELS).wrapping_add(number))
        };
        let template = template(game, size, HashedRandom::new(settings.seed))?;
        let grown = model.generate(&template, &settings, &monitor.unreported())?;
        let whole =
            Example { map: grown.map, ..Example::new("", Level::new(grown.level.tiles().clone())) };
        // The first and the last have the art of the start and of the goal.
        let mut parts = cut_example(game, &whole, size, ' ');
        parts.pop();
        segments.extend(parts.into_iter().skip(1));
    }
    let named = |(it, number): (Example, u32)| Example { name: format!("segment-{number}"), ..it };
    Ok(segments.into_iter().zip(1..).map(named).collect())
}

/// A blank level with a route over one hill for each segment.
fn template(game: &Game, segment: Size, random: HashedRandom) -> Result<Level, Error> {
    let slicing = Slicing::of(game);
    let (length, breadth) = slicing.length_and_breadth(segment);
    let size = slicing.size(length * (SEGMENTS + 2), breadth);
    Size::checked(size.width.into(), size.height.into())
        .map_err(|_| Error::Unsuited("the segments are too long"))?;
    let base = if game.movement().is_side_scroller() {
        breadth - breadth.min(20) / 4 - 1
    } else {
        breadth / 2
    };
    let hill = |number: usize| {
        random.fork(number as u64).below((length.min(breadth) / HILL_SHARE + 1) as u32) as usize
    };
    let corners = (1..=SEGMENTS).flat_map(|it| {
        [
            (it * length + length / 6, 0),
            (it * length + length / 2, hill(it)),
            ((it + 1) * length - length / 6, 0),
        ]
    });
    let corners = [(length / 3, 0)]
        .into_iter()
        .chain(corners)
        .chain([((SEGMENTS + 2) * length - length / 3 - 1, 0)]);
    let mut level = Level::filled(size, game.empty_tile());
    level.route = Route::through(
        corners.map(|(along, up)| slicing.cell(along as i32, base.saturating_sub(up) as i32, size)),
    );
    Ok(level)
}
