//! Making a level of whole pieces. A layout that is complete is proven just as it was laid. One that
//! is not goes through the steps of every method, which join its pieces up cell by cell.

use std::cmp::Reverse;
use std::sync::Arc;

use super::constraint::{Constraint, NoDeadEnds, Playability};
use super::fixed_places::keep_fixed_places;
use super::layout_request::{free_cells, kept_level, painted_themes, renewal_of};
use super::resample::ResampledLevel;
use super::{Pipeline, first_attempt_random, optional_budget};
use crate::art::{MapCanvas, MapSketch};
use crate::game::{PiecePreference, Role, WonBy};
use crate::generate::draft::LevelDraft;
use crate::generate::without::{pieces_with, unwanted_roles};
use crate::generate::{Difficulty, Error, Generated, Preview, Retry, sketch};
use crate::level::{Cell, Grid, Region};
use crate::map::{Layer, Map};
use crate::pieces::{LayoutEffort, LevelRequest, PieceLibrary, Progress, Renewal, lay_out};
use crate::random::HashedRandom;
use crate::rules::Solution;
use crate::solve::{self, Playthrough, RepairEffort, Solver, ViolationKind};

/// How many layouts are made in search of one that needs no joining up.
const LAYOUTS: u64 = 3;
/// The same with no route, when no stroke is waiting for the level.
const LAYOUTS_WITHOUT_ROUTE: u64 = 6;
/// A level of over so many times its example's area keeps the first layout that can be won. It nearly
/// always has a warning somewhere, and another layout would only move that.
const LARGE: usize = 6;
/// How many states following the route may take, for each cell of the level.
const STATES_PER_CELL: u64 = 100;

/// A level is given out, with a warning, if the player can come near so many in a hundred cells of a
/// route that cannot be followed in full.
const USEFUL_ROUTE_PERCENT: usize = 25;

/// A layout, with its art.
struct LaidSketch {
    sketch: MapSketch,
    progress: Progress,
    random: HashedRandom,
}

impl Pipeline<'_> {
    /// The pieces to make a level of, if the method has them and they suit what is asked.
    pub(super) fn library_for(
        self,
        draft: &LevelDraft<'_>,
    ) -> Result<Option<Arc<PieceLibrary>>, Error> {
        let suits = !draft.keeps_old_cells() || sketch::kept_map(draft, self.old_map).is_some();
        let Some(pieces) = self.sampler.as_pieces().filter(|_| suits) else { return Ok(None) };
        let look = sketch::look_for(self.art_generator, draft, self.old_map)?;
        Ok(Some(pieces.library(draft.game, &look)))
    }

    /// The first layout as it is before the search, if the level is made of pieces.
    pub fn preview(self, draft: &LevelDraft<'_>) -> Option<Preview> {
        let (library, random) =
            (self.library_for(draft).ok()??, first_attempt_random(draft.settings));
        let sketch = self.lay(&library, draft, LayoutEffort::Preview, random.fork(0)).sketch;
        let cells = sketch.structure();
        let level = Arc::new(draft.level_with(&draft.game.tiles_for(&cells)));
        Some(Preview { level, map: Arc::new(sketch.finish(&cells, None)) })
    }

    pub(super) fn run_with_pieces<R: Solver>(
        self,
        rules: &R,
        library: &PieceLibrary,
        draft: LevelDraft<'_>,
    ) -> Result<Generated, Error> {
        let (random, mut layouts, mut best) =
            (first_attempt_random(draft.settings), Vec::new(), None::<Generated>);
        let count = if draft.template.route.is_empty() { LAYOUTS_WITHOUT_ROUTE } else { LAYOUTS };
        let is_large =
            draft.size().area() > LARGE * library.layouts().theme.main_structure().size().area();
        for number in 0..count {
            let laid = self.lay(library, &draft, LayoutEffort::Full, random.fork(number));
            if self.monitor.is_cancelled() {
                return Err(Error::Cancelled);
            }
            let proven = laid
                .progress
                .is_complete()
                .then(|| self.prove_as_laid(rules, draft.clone(), &laid))
                .flatten()
                .map(|it| if number > 0 { it.after(Retry::AnotherLayout) } else { it });
            best = best.into_iter().chain(proven).min_by_key(|it| faults_of(&draft, it));
            let is_good = |it: &Generated| {
                it.report.violations.iter().all(|it| !it.kind.is_of_sense())
                    && unlike_examples(&draft, it) == 0
            };
            if best.as_ref().is_some_and(|it| is_large || is_good(it)) {
                break;
            }
            layouts.push(laid);
        }
        best.map_or_else(|| self.join_up(rules, draft, layouts), Ok)
    }

    /// A level from layouts of which none could be proven as it is.
    fn join_up<R: Solver>(
        self,
        rules: &R,
        draft: LevelDraft<'_>,
        mut layouts: Vec<LaidSketch>,
    ) -> Result<Generated, Error> {
        let by_cells = |draft| self.run_whole(rules, draft).map(|it| it.after(Retry::CellsAlone));
        layouts.retain(|it| it.progress.is_new);
        layouts.sort_unstable_by_key(|it| Reverse(it.progress));
        let Some(best) =
            layouts.first().filter(|_| renewal_of(&draft, self.old_map) != Renewal::Varied)
        else {
            return by_cells(draft);
        };
        let joined = Pipeline { laid: Some(&best.sketch), ..self }.run_whole(rules, draft.clone());
        joined
            .map(|it| it.after(Retry::JoinedByCells))
            .or_else(|_| by_cells(draft.clone()))
            .or_else(|error| {
                // A level that follows some of the route, and says so, is more use than none.
                let is_of_use = |it: &&LaidSketch| {
                    it.progress.is_won && it.progress.route_percent >= USEFUL_ROUTE_PERCENT
                };
                layouts
                    .iter()
                    .filter(is_of_use)
                    .find_map(|it| self.prove_as_laid(rules, draft.clone(), it))
                    .map(|it| it.after(Retry::PartOfRoute))
                    .ok_or(error)
            })
    }

    fn lay(
        self,
        library: &PieceLibrary,
        draft: &LevelDraft<'_>,
        effort: LayoutEffort,
        random: HashedRandom,
    ) -> LaidSketch {
        let (game, route) = (draft.game, Vec::from_iter(draft.template.route.cells()));
        let of_examples = |it: Difficulty| it.points().map(|point| 2.0 * point).to_vec();
        let (old, art_random) = (sketch::kept_map(draft, self.old_map), random.for_purpose("art"));
        let new_sketch = |canvas| {
            sketch::in_place_of(
                MapSketch::of_canvas(library.layouts(), canvas, art_random),
                self.old_map,
            )
        };
        let plain =
            || new_sketch(MapCanvas::of_main_example(&library.layouts().theme, draft.size()));
        let before = old
            .map(|old| MapSketch::of_map(library.layouts(), old, draft.size(), art_random))
            .or_else(|| (!draft.pinned.is_empty()).then(plain))
            .map(|it| it.with_pinned(draft.pinned));
        let kept = before.as_ref().map(|it| kept_level(it, draft, renewal_of(draft, self.old_map)));
        let (is_free, themes) = (free_cells(draft, kept.as_ref()), painted_themes(library, draft));
        let request = LevelRequest {
            game,
            route: &route,
            branches: draft.template.route.branches(),
            marks: draft.template.route.marks(),
            markers: draft.template.markers,
            is_free: &is_free,
            kept: kept.as_ref(),
            difficulty: &draft.settings.difficulty.map(of_examples).unwrap_or_default(),
            counts: &draft.settings.counts,
            without: unwanted_roles(game, draft.settings),
            banned: &library.cells_of(pieces_with(PiecePreference::Banned, draft)),
            themes: themes.as_ref(),
            keeps_edges: game.won_by() == Some(WonBy::Exits)
                && (old.is_some() || self.old_map.is_some_and(|it| !it.beyond_edges.is_empty())),
            effort,
            random,
        };
        let laid = lay_out(library, &request, self.monitor);
        let sketch = match before {
            Some(before) => before.with_canvas(laid.canvas),
            None => new_sketch(laid.canvas),
        };
        LaidSketch { sketch, progress: laid.progress, random }
    }

    fn prove_as_laid<R: Solver>(
        self,
        rules: &R,
        mut draft: LevelDraft<'_>,
        &LaidSketch { ref sketch, random, .. }: &LaidSketch,
    ) -> Option<Generated> {
        let (tiles, monitor) = (draft.game.tiles_for(&sketch.structure()), self.monitor);
        let mut limited = draft.clone();
        let unwanted = unwanted_roles(draft.game, draft.settings);
        let is_allowed = |cell: Cell| match draft.is_free(cell) {
            true => !unwanted.iter().any(|it| draft.game.has_role(tiles[cell], it)),
            false => tiles[cell] == draft.template.tiles()[cell],
        };
        let has_count = |(&role, &(least, most)): (&Role, &(u32, u32))| {
            (least..=most)
                .contains(&(tiles.cells_where(|it| draft.game.has_role(it, role)).count() as u32))
        };
        keep_fixed_places(&mut limited, self.old_map);
        let is_in_world = self.old_map.is_some_and(|it| !it.beyond_edges.is_empty());
        let meets_neighbours = || tiles.iter().all(|(cell, tile)| limited.allows(cell, tile));
        if is_in_world && !meets_neighbours()
            || !draft.size().cells().all(is_allowed)
            || !draft.settings.counts.iter().all(has_count)
        {
            return None;
        }
        draft.restrict(sketch.theme().roles());
        // The way may lead back, and nothing will be changed to make it straight.
        (draft.sketched, draft.is_greedy) = (Some(tiles.clone()), false);
        let board = draft.board(&tiles);
        let budget = &mut optional_budget(draft.size(), STATES_PER_CELL, monitor);
        let warnings = NoDeadEnds::new(rules, monitor).assess(&draft, &tiles).warnings;
        let prove = |mut draft: LevelDraft<'_>, solution: Solution| {
            let (tiles, warnings) = (tiles.clone(), warnings.clone());
            let level = ResampledLevel { tiles, solution, resampled: Vec::new(), warnings };
            self.finish(rules, &mut draft, Some(sketch), level, random).ok()
        };
        let along_route =
            solve::follow(rules, &board, &draft.template.route, budget).and_then(|it| {
                let mut draft = draft.clone();
                draft.take_route_as_drawn();
                prove(draft, it)
            });
        // Keeping close to the drawn line may take harder jumps than the level needs.
        let playability = Playability::new(rules, RepairEffort::Quick, monitor);
        let mut proven = along_route.or_else(|| match playability.playthrough(&draft, &board) {
            Playthrough::Won(solution) => prove(draft.clone(), solution),
            Playthrough::Stuck { .. } => None,
        })?;
        let violations = &mut proven.report.violations;
        if !draft.settings.allows_shortcuts
            && violations.iter().all(|it| it.kind != ViolationKind::Shortcut)
        {
            let win =
                solve::shortest_win(draft.game, (&proven.level, proven.map.as_deref()), monitor);
            violations.splice(0..0, win.and_then(|it| solve::shortcut_warning(&it, &proven.level)));
        }
        Some(self.in_old_place(proven))
    }
}

/// How many faults a level has in play, and how many in its looks, which matter less.
fn faults_of(draft: &LevelDraft<'_>, level: &Generated) -> (usize, usize) {
    let in_looks = level.report.violations.iter().filter(|it| it.kind.is_of_map()).count();
    (level.warning_count() - in_looks, in_looks + unlike_examples(draft, level))
}

/// How many layers a level with no route leaves empty that every example fills, and one more if a
/// ladder leaves by the top, as none of theirs does.
fn unlike_examples(draft: &LevelDraft<'_>, level: &Generated) -> usize {
    let (game, is_all_new) = (draft.game, draft.template.route.is_empty() && !draft.is_partial);
    let Some(map) = level.map.as_deref().filter(|_| is_all_new) else { return 0 };
    let is_filled = |layer: &Layer| {
        !layer.objects().is_empty()
            || layer.tile_grids().iter().flat_map(Grid::values).any(Option::is_some)
    };
    let fills =
        |map: &Map, name: &str| map.layers.iter().any(|it| it.name == name && is_filled(it));
    let empty = map
        .layers
        .iter()
        .filter(|it| !is_filled(it) && game.maps().iter().all(|map| fills(map, &it.name)));
    let has_top_ladder = |map: &Map| {
        let top = Region::new(0, 0, map.size.width, 1);
        game.structure_of(map)
            .is_some_and(|tiles| top.cells().any(|it| game.has_role(tiles[it], Role::Ladder)))
    };
    empty.count()
        + usize::from(has_top_ladder(map) && !game.maps().iter().any(|it| has_top_ladder(it)))
}
