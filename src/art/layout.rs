//! Laying out a new map from pieces of the examples.

use std::sync::PoisonError;

use super::canvas::Canvas;
use super::objects::Presence;
use super::remix::Remix;
use super::strips::{Strips, Wishes, arrange};
use super::terrain::{Overlay, Painter, SEAM, Wanted};
use super::theme::{Direction, Source, Theme};
use crate::game::{Filling, Roles};
use crate::level::{Cell, Grid, Region, Size};
use crate::rules::Dice;

/// What a changed cell is worth when a new map is remixed. It is so little beside a seam that
/// things come and go only whole.
const REMIX_WORTH: i32 = 2;
/// How far around a way out the lead's own art may be put back.
const EXIT_REACH: i32 = 5;

/// A layout that no route has a say in, with its seams removed.
pub(super) fn settled(theme: &Theme, size: Size, dice: Dice) -> Canvas {
    let latest = || theme.latest_layout.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, canvas)) =
        latest().as_ref().filter(|(own, canvas)| *own == dice && canvas.size() == size)
    {
        return canvas.clone();
    }
    let mut canvas = Canvas::copied_from(theme, &by_strips(theme, size, &Wishes::default(), dice));
    // An outline cannot be cut without leaving loose ends.
    if theme.is_top_down && theme.reading.filling == Filling::None {
        let is_free = &Grid::filled(size, true);
        Remix { theme, is_free, worth: REMIX_WORTH, dice: dice.about("remix") }.apply(&mut canvas);
    }
    if theme.is_top_down && size == theme.size_of(0) {
        restore_exits(theme, &mut canvas);
    }
    let inner = size.region().grown(-1, -1);
    let wanted = &Grid::from_fn(size, |cell| {
        let roles = canvas.at(cell).roles;
        let is_loose = inner.contains(cell) && roles.figure.is_none();
        Wanted {
            roles,
            allowed: if is_loose { Roles::ANY } else { roles.terrain.into() },
            may_change: true,
        }
    });
    Painter { theme, canvas: &mut canvas, wanted, settled: None, dice: dice.about("seams") }
        .paint(true);
    *latest() = Some((dice, canvas.clone()));
    canvas
}

/// A level seen from the side is a sequence of columns, or of rows if it is a climb. One seen from
/// above is both in turn.
pub(super) fn by_strips(theme: &Theme, size: Size, wishes: &Wishes, dice: Dice) -> Grid<Source> {
    let lead = theme.size_of(0);
    let by = |direction, size, wishes| arrange(theme, theme.strips(direction), size, wishes, dice);
    if !theme.is_top_down {
        let is_climb = 2 * lead.height > 3 * lead.width && size.width == lead.width;
        return by(if is_climb { Direction::Down } else { Direction::Right }, size, wishes);
    }
    let none = Wishes::default();
    let first_wishes = if size.height == lead.height { wishes } else { &none };
    let columns = by(Direction::Right, Size { height: lead.height, ..size }, first_wishes);
    let rows = Strips::of_maps(theme, &[columns], Direction::Down);
    arrange(theme, &rows, size, wishes, dice.about("rows"))
}

/// Puts back the lead's ways out, so that the map still meets its neighbours in the game.
fn restore_exits(theme: &Theme, canvas: &mut Canvas) {
    let entries = theme.objects.entries.iter();
    for exit in entries.filter(|it| it.example == 0 && it.presence == Presence::AtEdge) {
        let cell = canvas.size().clamp(exit.anchor);
        let source = Source { example: 0, cell };
        let saving = |other: Cell, _| if other.distance(cell) <= 1 { 20 * SEAM } else { -1 };
        if canvas.sources[cell] != Some(source) {
            let window = Region::at(cell).grown(EXIT_REACH, EXIT_REACH);
            Overlay { source, cell }.cut(theme, canvas, window, saving).apply(theme, canvas);
        }
    }
}
