//! Cutting and setting down pieces of the sample Tiled project.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use proptest::prelude::*;

use super::layout::{Figure, Layout};
use super::move_cache::MoveCache;
use super::moves::PlayerMoves;
use super::piece::{Cut, Cutter, Piece, PieceSource, Placing};
use super::reach::Reach;
use super::study::{Ledge, things_at};
use super::totals::{CellTargets, CellTotals};
use super::*;
use crate::art::{ArtGenerator, CellStack, ExampleCell, MapCanvas, MarkId};
use crate::game::{Game, Role, Roles};
use crate::level::{Cell, Grid, Region, Size};
use crate::random::HashedRandom;
use crate::testing::{BODY_PHYSICS, Folder, body_game, seeded};

fn library() -> &'static PieceLibrary {
    static LIBRARY: LazyLock<PieceLibrary> = LazyLock::new(|| {
        let game = Folder::with_cavern_game().1;
        PieceLibrary::learn(&game, ArtGenerator::new(&game).layouts(0))
    });
    &LIBRARY
}

fn first_example() -> Layout<'static> {
    Layout::of_example(&library().examples, 0)
}

fn cut(
    layout: &Layout<'_>,
    is_free: &Grid<bool>,
    source: PieceSource,
    seed: Cell,
) -> Option<Piece> {
    let cut = Cut { source, seeds: vec![seed], takes_whole_shapes: true };
    Cutter::new(is_free).cut(layout, &cut, usize::MAX)
}

/// The cell just right of a ledge that hangs in the air.
fn beside_ledge(layout: &Layout<'_>) -> Cell {
    let is_beside = |&cell: &Cell| {
        let is_air = |dx, dy| layout.has(cell.offset(dx, dy), Role::Open.into());
        (1..=3).all(|dx| layout.has(cell.offset(-dx, 0), Roles::GROUND) && is_air(-dx, 1))
            && (-1..=1).all(|dy| is_air(0, dy) && is_air(1, dy))
    };
    layout.size().cells().find(is_beside).unwrap()
}

#[test]
fn a_ledge_is_stretched_without_a_seam_unless_it_must_stay() {
    let (mut layout, source) = (first_example(), PieceSource::Moved(Cell::new(1, 0)));
    let (cell, all) = (beside_ledge(&layout), layout.terrain.map(|_| true));
    assert!(cut(&layout, &all.map(|_| false), source, cell).is_none());

    cut(&layout, &all, source, cell).unwrap().set_down(&mut layout);
    assert!(layout.has(cell, Roles::GROUND));
    assert_eq!(CellTotals::of(&layout, CellTargets::default()).counts.seams, 0);
}

#[test]
fn only_the_utmost_moves_drift_far_from_a_ledge() {
    let game = body_game(BODY_PHYSICS);
    let feet = game.movement().player_cells().height;
    let terrain = Grid::from_fn(Size::new(20, 12), |Cell { x, y }| {
        // The ceiling leaves no room to jump.
        if y == 0 || y == 11 || x < 2 && y > feet { Role::Solid } else { Role::Open }
    });
    let furthest = |player: PlayerMoves| {
        let moves = MoveCache::new(&player, &terrain).moves(&terrain, Cell::new(1, feet));
        moves.all.iter().map(|it| it.to.x).max().unwrap()
    };
    assert_eq!(furthest(PlayerMoves::new(game.movement())), 2);
    assert!(furthest(PlayerMoves::utmost(game.movement()).unwrap()) > 3);
}

#[test]
fn a_ledge_of_an_example_can_be_laid_at_any_width() {
    let (example, air) = (first_example(), library().examples.theme().sources.plain[&Role::Open]);
    let end = beside_ledge(&example).above();
    let is_own = |it: &&Ledge| it.first.example == 0 && it.first.cell.offset(it.width, 0) == end;
    let (ledge, at) = (library().study.ledges.iter().find(is_own).unwrap(), Cell::new(5, 8));
    for width in 3..12 {
        let canvas =
            MapCanvas::copied_from(example.examples.theme(), &example.terrain.map(|_| air));
        let mut layout = Layout::of_canvas(example.examples, canvas);
        let (stretch_after, stretch) = (Cell::new(1, 0), Cell::new(width - ledge.width, 0));
        let placing = Placing { stretch_after, stretch, ..Placing::new(ledge.first, at) };
        cut(&layout, &layout.terrain.map(|_| true), placing.into(), at.below())
            .unwrap()
            .set_down(&mut layout);
        let floor = (0..).take_while(|&dx| layout.has(at.offset(dx, 1), Roles::GROUND)).count();
        assert_eq!(
            (floor as i32, CellTotals::of(&layout, CellTargets::default()).counts.seams),
            (width, 0)
        );
    }
}

#[test]
fn no_step_of_a_plan_needs_a_cell_to_be_two_things() {
    for step in &library().study.plan_steps {
        assert_eq!(step.path.last(), Some(&step.to));
        for need in &step.needs {
            let mut same_cell = step.needs.iter().filter(|it| it.cell == need.cell);
            assert!(same_cell.all(|it| it.roles.overlaps(need.roles)), "{step:?}");
        }
    }
}

#[test]
fn a_stage_brings_along_the_stacks_that_only_it_has() {
    let (mut whole, mut part, cell) = (first_example(), first_example(), Cell::new(4, 4));
    let marks = whole.canvas.at(cell).marks.iter().map(|_| MarkId(1)).collect();
    part.canvas.set(cell, CellStack { marks, ..whole.canvas.at(cell).clone() });
    stages::paste(&mut whole, &part, part.size().region());
    assert_eq!(whole.canvas.at(cell), part.canvas.at(cell));
}

#[test]
fn playing_the_examples_finds_their_jumps() {
    let (study, theme) = (&library().study, library().examples.theme());
    assert!(study.levels.iter().any(|level| level.hardness.effort > 0));
    assert!(study.crossings.iter().any(|it| it.exit.y < 0));
    for crossing in &study.crossings {
        let (cells, entry) = (&theme.examples[crossing.entry.example].cells, crossing.entry.cell);
        assert!(cells[entry.offset(crossing.exit.x, crossing.exit.y)].has_room());
    }
}

#[test]
fn things_beside_the_start_are_counted_with_or_without_a_role() {
    let figures =
        [(3, Role::Start), (4, Role::Open), (5, Role::Bonus), (5, Role::Enemy), (12, Role::Bonus)];
    let figures = figures.map(|(x, role)| Figure::at(Cell::new(x, 9), role));
    assert_eq!(Vec::from_iter(things_at(Cell::new(3, 9), &figures).map(|it| it.x)), [4, 5]);
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn a_piece_is_counted_and_played_as_if_afresh_and_can_be_taken_up(
        example in 0..3_usize,
        from in (0..44, 0..18),
        to in (0..44, 0..18),
    ) {
        let (mut layout, player) = (first_example(), &library().examples.player);
        let (size, theme) = (layout.size(), library().examples.theme());
        let source = ExampleCell { example, cell: theme.size_of(example).clamp(Cell::new(from.0, from.1)) };
        let to = size.clamp(Cell::new(to.0, to.1));
        let piece = cut(&layout, &Grid::filled(size, true), Placing::new(source, to).into(), to).unwrap();
        let start = size.cells().find(|&it| player.can_stand(&layout.terrain, it)).unwrap();
        let places = |layout: &Layout<'_>, cache: &mut MoveCache<'_>| {
            let reach = Reach::from(start, &layout.terrain, cache, None);
            Vec::from_iter(reach.places.iter().map(|it| it.cell))
        };
        let (mut totals, mut cache) = (CellTotals::of(&layout, CellTargets::default()), MoveCache::new(player, &layout.terrain));
        let before = (totals.counts, layout.canvas.stacks.clone(), layout.groups.clone());
        places(&layout, &mut cache);

        let (reshaped, undo) = (piece.reshaped(&layout), piece.set_down(&mut layout));
        cache.update(&layout.terrain, reshaped);
        let near = piece.cells.iter().flat_map(|it| Region::at(it.0).grown(2, 2).intersection(size.region()).cells());
        let old = totals.update(&layout, &Vec::from_iter(near));
        prop_assert_eq!(totals.counts, CellTotals::of(&layout, CellTargets::default()).counts);
        prop_assert_eq!(places(&layout, &mut cache), places(&layout, &mut MoveCache::new(player, &layout.terrain)));
        prop_assert!(layout.groups.iter().all(|&group| layout.suits(group)));

        undo.restore(&mut layout);
        totals.restore(old);
        prop_assert_eq!((totals.counts, layout.canvas.stacks, layout.groups), before);
    }
}

/// A request for a level that is all new, of which nothing is asked.
fn request<'a>(game: &'a Game, is_free: &'a Grid<bool>, seed: u64) -> LevelRequest<'a> {
    static NO_COUNTS: BTreeMap<Role, (u32, u32)> = BTreeMap::new();
    static NO_CELLS: BTreeSet<ExampleCell> = BTreeSet::new();
    LevelRequest {
        game,
        route: &[],
        branches: &[],
        marks: &[],
        markers: Default::default(),
        is_free,
        kept: None,
        difficulty: &[],
        counts: &NO_COUNTS,
        without: Roles::NONE,
        banned: &NO_CELLS,
        themes: None,
        keeps_edges: false,
        effort: LayoutEffort::Full,
        random: HashedRandom::new(seed),
    }
}

#[test]
fn a_banned_piece_is_not_laid() {
    let (game, is_free) = (Folder::with_cavern_game().1, Grid::filled(Size::new(44, 18), true));
    let cells = library().cells_of(library().learned_pieces(&game).iter().take(2).map(|it| &it.1));
    let copies = |banned: &BTreeSet<ExampleCell>, seed: u64| {
        let request = LevelRequest { banned, ..request(&game, &is_free, seed) };
        let sources = lay_out(library(), &request, &Default::default()).canvas.sources;
        sources.cells_where(|it| it.is_some_and(|it| cells.contains(&it))).count()
    };
    let [allowed, banned] = [&BTreeSet::new(), &cells].map(|it| copies(it, 0) + copies(it, 1));
    // Painting may still take a single tile from there.
    assert!(allowed >= 20 && banned <= allowed / 5, "{allowed} {banned}");
}

#[test]
fn a_way_is_led_across_the_gap_at_which_the_player_is_stuck() {
    let (game, mut layout) = (Folder::with_cavern_game().1, first_example());
    let is_free = layout.terrain.map(|_| true);
    let request = &request(&game, &is_free, 0);
    let is_wall = |cell: Cell| (18..26).contains(&cell.x);
    let needs =
        Grid::from_fn(layout.size(), |it| if is_wall(it) { Roles::SOLID } else { Roles::ANY });
    build::paint(library(), request, &needs, &mut layout);
    let line_of = |layout: &Layout<'_>| {
        let figures = play::figures_of(layout, std::iter::empty()).0;
        let objectives = play::Objectives::of(&game, layout, &figures, Default::default());
        let cache = &mut MoveCache::new(&library().examples.player, &layout.terrain);
        play::PlayResult::of(layout, &objectives, cache, None).unwrap().line_across_gap()
    };
    let line = line_of(&layout).unwrap();
    assert!(line[0].x < 5 && line[line.len() - 1].x > 26);

    let goals = &goals::Goals::new(library(), request, &library().study.levels);
    side_ways::add_way_across(library(), (request, goals), &line, &mut layout);
    assert_eq!(line_of(&layout), None);
}

#[test]
fn a_very_wide_level_with_no_route_is_won_as_it_is_first_laid() {
    let (game, is_free) = (Folder::with_cavern_game().1, Grid::filled(Size::new(300, 18), true));
    for seed in 0..2 {
        let laid = lay_out(library(), &request(&game, &is_free, seed), &Default::default());
        assert!(laid.progress.is_won, "seed {seed}");
    }
}
