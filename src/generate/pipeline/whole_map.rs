//! The steps that make a level a whole map: a sketch before it is sampled, and art afterwards.

use super::constraint::Playability;
use super::resample::ResampledLevel;
use crate::art::{ArtGenerator, MapSketch};
use crate::game::{HollowFilling, Role, Roles};
use crate::generate::Error;
use crate::generate::draft::LevelDraft;
use crate::generate::methods::patches;
use crate::level::{Cell, Grid, Size, Tile};
use crate::map::Map;
use crate::random::HashedRandom;
use crate::rules::{JumpingRules, Solution, needs_of};
use crate::solve::{Monitor, Playthrough, RepairEffort, Solver};

/// How many sketches are tried for one that is new, and as full as its example. A large level gets
/// fewer: its sketches are slow, and differ less in how good they are.
const CELLS_FOR_SKETCHES: usize = 100_000;
const SKETCHES_TRIED: usize = 16;

/// A map, and the structure that it has when it is read.
pub(crate) struct DrawnLevel {
    pub map: Map,
    pub tiles: Grid<Tile>,
}

/// The first picture of a site's level. It keeps what it must of the map that the level has had.
pub(crate) fn sketch(
    artist: &ArtGenerator,
    site: &LevelDraft<'_>,
    old: Option<&Map>,
    dice: HashedRandom,
) -> Result<MapSketch, Error> {
    let (size, like) = (site.size(), site.settings.like.as_deref());
    let route: Vec<_> = site.template.route.cells().collect();
    let is_free = Grid::from_fn(size, |cell| site.is_free(cell));
    let keeps = |old: &&Map| {
        is_free.values().contains(&false)
            && (site.is_partial || like.is_none_or(|it| it == old.name))
    };
    if let Some(old) = old.filter(keeps) {
        let mut sketch = MapSketch::of_map(&artist.theme_of(old), old, size, dice);
        sketch.renew(&is_free, &route);
        return Ok(sketch);
    }
    let theme = artist.theme(example_for(artist, like, site.settings.seed, Some(size))?);
    let roles = |cell| (cell, site.game.cell_roles(site.template.tiles()[cell]));
    let settled = || is_free.cells_where(|is_free| !is_free).map(roles);
    let new = |number| MapSketch::new(theme, size, &route, settled(), dice.fork(number));
    let (mut best, mut least) = (new(0), usize::MAX);
    // One that follows a route is never judged, since a longer stroke could then change it all.
    if !route.is_empty() && !theme.is_top_down() {
        return Ok(best);
    }
    for number in 0..SKETCHES_TRIED.min(CELLS_FOR_SKETCHES / size.area()) as u64 {
        let sketch = if number == 0 { best.clone() } else { new(number) };
        let shortcoming = patches::shortcoming(theme, &sketch.structure());
        if shortcoming < least {
            (best, least) = (sketch, shortcoming);
        }
        if least == 0 {
            break;
        }
    }
    Ok(best)
}

/// The position among an artist's examples of the one that is named, or else that a seed picks.
pub(crate) fn example_for(
    artist: &ArtGenerator,
    like: Option<&str>,
    seed: u64,
    size: Option<Size>,
) -> Result<usize, Error> {
    let Some(name) = like else { return artist.pick(seed, size).ok_or(Error::EmptyCorpus) };
    let names = || artist.examples().iter().map(|map| &*map.name);
    let stem =
        name.rsplit(['/', '\\']).next().map(|file| file.rsplit_once('.').map_or(file, |it| it.0));
    (names().position(|own| own == name))
        .or_else(|| names().position(|own| stem.is_some_and(|it| it.eq_ignore_ascii_case(own))))
        .ok_or_else(|| Error::NoSuchExample {
            name: name.to_owned(),
            known: names().collect::<Vec<_>>().join(", "),
        })
}

/// Draws a finished structure, and proves the map as it is read. The art may first reshape the
/// cells that the solution does not depend on, and only if that spoils the level is it held to all.
pub(crate) fn draw_and_prove<R: Solver>(
    rules: &R,
    site: &LevelDraft<'_>,
    sketch: &MapSketch,
    ResampledLevel { tiles, solution, .. }: &ResampledLevel,
    monitor: &Monitor,
) -> Result<(DrawnLevel, Solution), Error> {
    let actions: Vec<_> = solution.steps().iter().skip(1).map(|step| step.action).collect();
    let proven = |allowed: Option<&Grid<Roles>>| {
        let drawn = draw(site, sketch, tiles, allowed);
        let board = site.board(&drawn.tiles);
        let solution = Solution::replay(rules, &board, board.start()?, &actions).or_else(|| {
            match (Playability { rules, thrift: RepairEffort::Quick, monitor }).trial(site, &board)
            {
                Playthrough::Won(solution) => Some(solution),
                Playthrough::Stuck { .. } => None,
            }
        })?;
        Some((drawn, solution))
    };
    let cause = "the examples have no art for a shape that the way through it needs";
    (proven(Some(&allowed_terrain(rules, site, tiles, solution))).or_else(|| proven(None)))
        .ok_or_else(|| Error::Unmet { cause: cause.into(), region: None })
}

/// Draws a structure, in which the cells may have other terrain if some is `allowed`.
pub(crate) fn draw(
    site: &LevelDraft<'_>,
    sketch: &MapSketch,
    tiles: &Grid<Tile>,
    allowed: Option<&Grid<Roles>>,
) -> DrawnLevel {
    let map = sketch.finish(&tiles.map(|tile| site.game.cell_roles(tile)), allowed);
    DrawnLevel { tiles: site.game.structure_of(&map).unwrap_or_else(|| tiles.clone()), map }
}

/// The terrain that each cell could have without harm to the limits, the figures or a solution.
fn allowed_terrain<R: Solver>(
    rules: &R,
    site: &LevelDraft<'_>,
    tiles: &Grid<Tile>,
    solution: &Solution,
) -> Grid<Roles> {
    let terrain = site.roles & !Roles::FIGURES;
    let is_sealed = |cell: Cell| {
        let mut near = cell.neighbours().into_iter().chain([cell]).filter_map(|it| tiles.get(it));
        near.all(|tile| site.game.role(tile) == Role::Solid)
    };
    let inner = site.size().region().grown(-1, -1);
    let is_outlined = site.game.reading().is_some_and(|it| it.filling != HollowFilling::None);
    let mut allowed = Grid::from_fn(site.size(), |cell| match site.limits.at(cell) & terrain {
        // Open space behind an outline would be read as solid again.
        _ if is_outlined && is_sealed(cell) => Roles::NONE,
        // A gap in the edge would be a new way out of the level.
        _ if !site.is_free(cell) || !inner.contains(cell) => Roles::NONE,
        roles if roles == terrain => Roles::ANY,
        roles => roles,
    });
    for need in needs_of(rules, &site.board(tiles), solution) {
        allowed[need.cell] = allowed[need.cell] & need.roles;
    }
    for (cell, tile) in tiles.iter() {
        let Some(figure) = site.game.cell_roles(tile).figure else { continue };
        allowed[cell] = Roles::NONE;
        if let Some(below) = allowed.get_mut(cell.below()).filter(|_| figure != Role::Bonus) {
            // It keeps its floor, but a ledge may do where the examples have no lone block.
            let has_floor = JumpingRules::FLOOR.contains(site.game.role(tiles[cell.below()]));
            *below = if has_floor { *below & JumpingRules::FLOOR } else { Roles::NONE };
        }
    }
    allowed
}
