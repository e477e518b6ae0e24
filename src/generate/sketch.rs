//! The first picture of a level in a game of maps. It decides which example the level looks like.

mod passages;
mod quality;
mod start_and_goal;

use std::sync::Arc;

use super::Error;
use super::draft::LevelDraft;
use crate::art::{ArtGenerator, MapSketch, MapTheme, ThemeLayouts};
use crate::game::CellRoles;
use crate::level::{Grid, MarkKind, Size};
use crate::map::Map;
use crate::random::HashedRandom;
use crate::solve::roles_for_mark;

/// At most `SKETCHES_TRIED` sketches are made in search of a good one, with at most this many cells
/// in all, and no more than so many of its example have. So a large level gets fewer: its sketches
/// are slow, and differ less in quality. The values were chosen by eye on real games.
const CELLS_FOR_SKETCHES: usize = 100_000;
const SKETCHES_TRIED: usize = 16;

/// The first picture of a draft's level. It keeps what it must of the map that the level has had.
pub(crate) fn first_sketch(
    art_generator: &ArtGenerator,
    draft: &LevelDraft<'_>,
    old: Option<&Map>,
    random: HashedRandom,
) -> Result<MapSketch, Error> {
    let size = draft.size();
    let route: Vec<_> = draft.template.route.cells().collect();
    let is_free = Grid::from_fn(size, |cell| draft.is_free(cell));
    if let Some(old) = kept_map(draft, old) {
        let mut sketch = MapSketch::of_map(&art_generator.layouts_of(old), old, size, random);
        sketch.renew(&is_free, &route);
        return Ok(sketch);
    }
    let layouts = &look_for(art_generator, draft, old)?;
    let theme = &layouts.theme;
    let roles = |cell| (cell, draft.game.cell_roles(draft.template.tiles()[cell]));
    let settled = || is_free.cells_where(|is_free| !is_free).map(roles);
    let new = |number| {
        in_place_of(MapSketch::new(layouts, size, &route, settled(), random.fork(number)), old)
    };
    let (mut best, mut least) = (new(0), usize::MAX);
    // With a route, the first sketch is always taken. If the best were chosen, a longer stroke
    // could change the choice, and with it the whole level.
    if !route.is_empty() && !theme.is_top_down() {
        return Ok(best);
    }
    let cells = CELLS_FOR_SKETCHES.min(SKETCHES_TRIED * theme.main_structure().size().area());
    for number in 0..SKETCHES_TRIED.min(cells / size.area()) as u64 {
        let sketch = if number == 0 { best.clone() } else { new(number) };
        let shortcoming = quality::shortcoming(theme, &sketch.structure());
        if shortcoming < least {
            (best, least) = (sketch, shortcoming);
        }
        if least == 0 {
            break;
        }
    }
    Ok(best)
}

/// The map that a level has had, if some of it is to stay.
pub(crate) fn kept_map<'a>(draft: &LevelDraft<'_>, old: Option<&'a Map>) -> Option<&'a Map> {
    old.filter(|old| {
        (draft.keeps_old_cells() || !old.kept.is_empty())
            && (draft.is_partial || draft.settings.like.as_ref().is_none_or(|it| *it == old.name))
    })
}

/// The look that a draft's level gets.
pub(crate) fn look_for(
    art_generator: &ArtGenerator,
    draft: &LevelDraft<'_>,
    old: Option<&Map>,
) -> Result<Arc<ThemeLayouts>, Error> {
    if let Some(old) = kept_map(draft, old) {
        return Ok(art_generator.layouts_of(old));
    }
    let like = draft.settings.like.as_deref();
    let example = example_asked_for(art_generator, draft, old).map_or_else(
        || example_for(art_generator, like, draft.settings.seed, Some(draft.size())),
        Ok,
    );
    match (example, old.filter(|old| like == Some(&old.name))) {
        (Ok(example), _) => Ok(Arc::clone(art_generator.layouts(example))),
        // A map that is no example can still lend its own look.
        (Err(_), Some(old)) => Ok(art_generator.layouts_of(old)),
        (Err(error), None) => Err(error),
    }
}

/// The example that a level needs, if its look is left to the seed. Themes are numbered for one look,
/// and only a piece's own example is sure to have its layers.
fn example_asked_for(
    art_generator: &ArtGenerator,
    draft: &LevelDraft<'_>,
    old: Option<&Map>,
) -> Option<usize> {
    let (level, examples) = (draft.template, art_generator.examples());
    let has_themes = level.painted_sections().values().iter().any(Option::is_some);
    let of_themes = old.or(examples.first().map(|it| &**it)).filter(|_| has_themes);
    let of_piece = || Some(&*draft.game.pieces().pieces.get(&level.route.pins().next()?.1)?.map);
    match of_themes.or_else(of_piece) {
        _ if draft.settings.like.is_some() => None,
        Some(map) => examples.iter().position(|it| it.name == map.name),
        None => example_for_marks(art_generator, draft),
    }
}

/// Of the examples that this seed and the next ones pick, the first that has all that the route's
/// marks ask for. One of the level's own size comes first.
fn example_for_marks(art_generator: &ArtGenerator, draft: &LevelDraft<'_>) -> Option<usize> {
    let route = &draft.template.route;
    let of_branches = route.branches().first().map(|_| MarkKind::Reward);
    let kinds = route.marks().iter().map(|it| it.kind).chain(of_branches);
    let wanted = Vec::from_iter(
        kinds.filter_map(roles_for_mark).filter(|it| it.overlaps(draft.game.roles())),
    );
    let seeds =
        (0..art_generator.examples().len() as u64).map(|it| draft.settings.seed.wrapping_add(it));
    let picks = |size| seeds.clone().filter_map(move |seed| art_generator.pick(seed, size));
    picks(Some(draft.size())).chain(picks(None)).find(|&example| {
        wanted.iter().all(|it| it.overlaps(art_generator.layouts(example).theme.roles()))
    })
}

/// A new sketch that takes the place of a map, if there was one.
pub(crate) fn in_place_of(sketch: MapSketch, old: Option<&Map>) -> MapSketch {
    // Only a file's ids can be known elsewhere. Those of a map that is rerolled would otherwise
    // depend on how often that was done.
    match old.filter(|old| !old.is_generated) {
        Some(old) => sketch.replacing(old),
        None => sketch,
    }
}

/// The position among an art generator's examples of the one that is named, or else that a seed
/// picks.
pub(crate) fn example_for(
    art_generator: &ArtGenerator,
    like: Option<&str>,
    seed: u64,
    size: Option<Size>,
) -> Result<usize, Error> {
    let Some(name) = like else { return art_generator.pick(seed, size).ok_or(Error::EmptyCorpus) };
    let names = || art_generator.examples().iter().map(|map| &*map.name);
    let stem =
        name.rsplit(['/', '\\']).next().map(|file| file.rsplit_once('.').map_or(file, |it| it.0));
    (names().position(|own| own == name))
        .or_else(|| names().position(|own| stem.is_some_and(|it| it.eq_ignore_ascii_case(own))))
        .ok_or_else(|| Error::NoSuchExample {
            name: name.to_owned(),
            known: names().collect::<Vec<_>>().join(", "),
        })
}

/// Joins a structure's rooms, and gives it one start and one goal.
pub(crate) fn tidy(draft: &mut LevelDraft<'_>, theme: &MapTheme, cells: &mut Grid<CellRoles>) {
    if theme.is_top_down() && !draft.is_partial {
        passages::join_spaces(draft, cells);
    }
    start_and_goal::settle(draft, theme, cells);
}
