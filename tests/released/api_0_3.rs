//! Every public item of the released library, with its signature. It is only compiled, never run.
//!
//! `.ci/freeze-release` writes this file at a release. Never change it by hand.

#![allow(dead_code, clippy::all, clippy::pedantic, reason = "it is generated")]

use waytile::{formats, game, generate, level, link, metrics, rules, solve};


fn level_cell_type(it: level::Cell) { match it {
    level::Cell { x: f0, y: f1 } => { let _: i32 = f0; let _: i32 = f1; }
} }
const fn level_cell_type_new(a: i32, b: i32) -> level::Cell { level::Cell::new(a, b) }
const fn level_cell_type_offset(a: level::Cell, b: i32, c: i32) -> level::Cell { level::Cell::offset(a, b, c) }
const fn level_cell_type_above(a: level::Cell) -> level::Cell { level::Cell::above(a) }
const fn level_cell_type_below(a: level::Cell) -> level::Cell { level::Cell::below(a) }
const fn level_cell_type_beside(a: level::Cell, b: level::Side) -> level::Cell { level::Cell::beside(a, b) }
const fn level_cell_type_neighbours(a: level::Cell) -> [level::Cell; 4] { level::Cell::neighbours(a) }
const fn level_cell_type_distance(a: level::Cell, b: level::Cell) -> i32 { level::Cell::distance(a, b) }
fn level_cell_type_line_to(a: level::Cell, b: level::Cell) -> impl Iterator<Item = level::Cell> { level::Cell::line_to(a, b) }
fn level_cell_type_traits_0() { fn has<T: Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<level::Cell>(); }
fn level_cell_type_traits_1() { fn has<T: std::ops::Index<level::Cell> + std::ops::IndexMut<level::Cell>>() {} has::<level::Grid<u8>>(); }
fn level_cell_type_traits_2() { fn has<T: From<level::Cell>>() {} has::<level::Waypoint>(); }

fn level_region_type(it: level::Region) { match it {
    level::Region { x: f0, y: f1, width: f2, height: f3 } => { let _: i32 = f0; let _: i32 = f1; let _: i32 = f2; let _: i32 = f3; }
} }
const fn level_region_type_new(a: i32, b: i32, c: i32, d: i32) -> level::Region { level::Region::new(a, b, c, d) }
const fn level_region_type_at(a: level::Cell) -> level::Region { level::Region::at(a) }
fn level_region_type_spanning(a: level::Cell, b: level::Cell) -> level::Region { level::Region::spanning(a, b) }
fn level_region_type_bounding(a: impl IntoIterator<Item = level::Cell>) -> Option<level::Region> { level::Region::bounding(a) }
const fn level_region_type_origin(a: level::Region) -> level::Cell { level::Region::origin(a) }
const fn level_region_type_centre(a: level::Region) -> level::Cell { level::Region::centre(a) }
const fn level_region_type_size(a: level::Region) -> level::Size { level::Region::size(a) }
const fn level_region_type_right(a: level::Region) -> i32 { level::Region::right(a) }
const fn level_region_type_bottom(a: level::Region) -> i32 { level::Region::bottom(a) }
const fn level_region_type_is_empty(a: level::Region) -> bool { level::Region::is_empty(a) }
const fn level_region_type_contains(a: level::Region, b: level::Cell) -> bool { level::Region::contains(a, b) }
const fn level_region_type_grown(a: level::Region, b: i32, c: i32) -> level::Region { level::Region::grown(a, b, c) }
fn level_region_type_intersection(a: level::Region, b: level::Region) -> level::Region { level::Region::intersection(a, b) }
fn level_region_type_union(a: level::Region, b: level::Region) -> level::Region { level::Region::union(a, b) }
fn level_region_type_cells(a: level::Region) -> impl DoubleEndedIterator<Item = level::Cell> { level::Region::cells(a) }
fn level_region_type_traits_0() { fn has<T: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<level::Region>(); }

fn level_side_type(it: level::Side) { match it {
    level::Side::Left {  } => { }
    level::Side::Right {  } => { }
} }
const _: [level::Side; 2] = level::Side::BOTH;
const fn level_side_type_dx(a: level::Side) -> i32 { level::Side::dx(a) }
const fn level_side_type_opposite(a: level::Side) -> level::Side { level::Side::opposite(a) }
fn level_side_type_traits_0() { fn has<T: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<level::Side>(); }

fn level_size_type(it: level::Size) { match it {
    level::Size { width: f0, height: f1 } => { let _: i32 = f0; let _: i32 = f1; }
} }
const _: i32 = level::Size::MAX_SIDE;
const _: usize = level::Size::MAX_AREA;
const fn level_size_type_new(a: i32, b: i32) -> level::Size { level::Size::new(a, b) }
fn level_size_type_checked(a: i64, b: i64) -> Result<level::Size, level::SizeError> { level::Size::checked(a, b) }
fn level_size_type_area(a: level::Size) -> usize { level::Size::area(a) }
const fn level_size_type_contains(a: level::Size, b: level::Cell) -> bool { level::Size::contains(a, b) }
fn level_size_type_clamp(a: level::Size, b: level::Cell) -> level::Cell { level::Size::clamp(a, b) }
const fn level_size_type_region(a: level::Size) -> level::Region { level::Size::region(a) }
fn level_size_type_cells(a: level::Size) -> impl DoubleEndedIterator<Item = level::Cell> { level::Size::cells(a) }
fn level_size_type_traits_0() { fn has<T: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr>() {} has::<level::Size>(); }

fn level_sizeerror_type(it: level::SizeError) { match it {
    level::SizeError::Malformed { 0: f0 } => { let _: String = f0; }
    level::SizeError::Empty { width: f0, height: f1 } => { let _: i64 = f0; let _: i64 = f1; }
    level::SizeError::TooLarge { width: f0, height: f1 } => { let _: i64 = f0; let _: i64 = f1; }
} }
fn level_sizeerror_type_traits_0() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<level::SizeError>(); }

fn level_grid_type<T>(it: level::Grid<T>) { match it {
    level::Grid { .. } => { }
} }
fn level_grid_type_from_fn<T>(a: level::Size, b: impl FnMut(level::Cell) -> T) -> level::Grid<T> { level::Grid::from_fn(a, b) }
fn level_grid_type_from_values<T>(a: level::Size, b: Vec<T>) -> Option<level::Grid<T>> { level::Grid::from_values(a, b) }
fn level_grid_type_size<'s, T>(a: &'s level::Grid<T>) -> level::Size { level::Grid::size(a) }
fn level_grid_type_values<'s, T>(a: &'s level::Grid<T>) -> &'s [T] { level::Grid::values(a) }
fn level_grid_type_rows<'s, T>(a: &'s level::Grid<T>) -> impl DoubleEndedIterator<Item = &'s [T]> { level::Grid::rows(a) }
fn level_grid_type_get_mut<'s, T>(a: &'s mut level::Grid<T>, b: level::Cell) -> Option<&'s mut T> { level::Grid::get_mut(a, b) }
fn level_grid_type_set<'s, T>(a: &'s mut level::Grid<T>, b: level::Cell, c: T) -> () { level::Grid::set(a, b, c) }
fn level_grid_type_filled<T: Copy>(a: level::Size, b: T) -> level::Grid<T> { level::Grid::filled(a, b) }
fn level_grid_type_get<'s, T: Copy>(a: &'s level::Grid<T>, b: level::Cell) -> Option<T> { level::Grid::get(a, b) }
fn level_grid_type_iter<'s, T: Copy>(a: &'s level::Grid<T>) -> impl Iterator<Item = (level::Cell, T)> { level::Grid::iter(a) }
fn level_grid_type_cells_where<'s, T: Copy>(a: &'s level::Grid<T>, b: impl Fn(T) -> bool) -> impl Iterator<Item = level::Cell> { level::Grid::cells_where(a, b) }
fn level_grid_type_map<'s, T: Copy, U>(a: &'s level::Grid<T>, b: impl FnMut(T) -> U) -> level::Grid<U> { level::Grid::map(a, b) }
fn level_grid_type_crop<'s, T: Copy>(a: &'s level::Grid<T>, b: level::Region, c: T) -> level::Grid<T> { level::Grid::crop(a, b, c) }
fn level_grid_type_paste<'s, T: Copy>(a: &'s mut level::Grid<T>, b: level::Cell, c: &level::Grid<T>) -> () { level::Grid::paste(a, b, c) }
fn level_grid_type_traits_0() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::ops::Index<level::Cell> + std::ops::IndexMut<level::Cell> + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<level::Grid<u8>>(); }

fn level_pathmark_type(it: level::PathMark) { match it {
    level::PathMark::Off {  } => { }
    level::PathMark::On {  } => { }
    level::PathMark::DigLeft {  } => { }
    level::PathMark::DigRight {  } => { }
} }
fn level_pathmark_type_traits_0() { fn has<T: Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<level::PathMark>(); }

fn level_route_type(it: level::Route) { match it {
    level::Route { .. } => { }
} }
fn level_route_type_through<P: Into<level::Waypoint>>(a: impl IntoIterator<Item = P>) -> level::Route { level::Route::through(a) }
fn level_route_type_extend_to<'s>(a: &'s mut level::Route, b: level::Waypoint) -> () { level::Route::extend_to(a, b) }
fn level_route_type_waypoints<'s>(a: &'s level::Route) -> &'s [level::Waypoint] { level::Route::waypoints(a) }
fn level_route_type_cells<'s>(a: &'s level::Route) -> impl DoubleEndedIterator<Item = level::Cell> + ExactSizeIterator { level::Route::cells(a) }
fn level_route_type_is_empty<'s>(a: &'s level::Route) -> bool { level::Route::is_empty(a) }
fn level_route_type_corners<'s>(a: &'s level::Route) -> Vec<level::Waypoint> { level::Route::corners(a) }
fn level_route_type_traits_0() { fn has<T: Clone + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<level::Route>(); }

fn level_waypoint_type(it: level::Waypoint) { match it {
    level::Waypoint { cell: f0, dig: f1 } => { let _: level::Cell = f0; let _: Option<level::Side> = f1; }
} }
fn level_waypoint_type_traits_0() { fn has<T: Clone + Copy + Eq + From<level::Cell> + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<level::Waypoint>(); }

fn level_level_type(it: level::Level) { match it {
    level::Level { route: f0, markers: f1, .. } => { let _: level::Route = f0; let _: level::Markers = f1; }
} }
fn level_level_type_new(a: level::Grid<level::Tile>) -> level::Level { level::Level::new(a) }
fn level_level_type_filled(a: level::Size, b: level::Tile) -> level::Level { level::Level::filled(a, b) }
fn level_level_type_size<'s>(a: &'s level::Level) -> level::Size { level::Level::size(a) }
fn level_level_type_tiles<'s>(a: &'s level::Level) -> &'s level::Grid<level::Tile> { level::Level::tiles(a) }
fn level_level_type_painted_sections<'s>(a: &'s level::Level) -> &'s level::Grid<Option<level::Section>> { level::Level::painted_sections(a) }
fn level_level_type_locks<'s>(a: &'s level::Level) -> &'s level::Grid<bool> { level::Level::locks(a) }
fn level_level_type_section<'s>(a: &'s level::Level, b: level::Cell) -> level::Section { level::Level::section(a, b) }
fn level_level_type_is_locked<'s>(a: &'s level::Level, b: level::Cell) -> bool { level::Level::is_locked(a, b) }
fn level_level_type_set_tile<'s>(a: &'s mut level::Level, b: level::Cell, c: level::Tile) -> () { level::Level::set_tile(a, b, c) }
fn level_level_type_set_section<'s>(a: &'s mut level::Level, b: level::Cell, c: Option<level::Section>) -> () { level::Level::set_section(a, b, c) }
fn level_level_type_set_locked<'s>(a: &'s mut level::Level, b: level::Cell, c: bool) -> () { level::Level::set_locked(a, b, c) }
fn level_level_type_traits_0() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<level::Level>(); }

fn level_tile_type(it: level::Tile) { match it {
    level::Tile { 0: f0 } => { let _: u16 = f0; }
} }
fn level_tile_type_index(a: level::Tile) -> usize { level::Tile::index(a) }
fn level_tile_type_traits_0() { fn has<T: Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<level::Tile>(); }

fn level_section_type(it: level::Section) { match it {
    level::Section { 0: f0 } => { let _: u8 = f0; }
} }
const _: u8 = level::Section::MOST;
fn level_section_type_traits_0() { fn has<T: Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<level::Section>(); }

fn level_markers_type(it: level::Markers) { match it {
    level::Markers { start: f0, goal: f1 } => { let _: Option<level::Cell> = f0; let _: Option<level::Cell> = f1; }
} }
fn level_markers_type_traits_0() { fn has<T: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<level::Markers>(); }

fn game_role_type(it: game::Role) { match it {
    game::Role::Open {  } => { }
    game::Role::Solid {  } => { }
    game::Role::Diggable {  } => { }
    game::Role::OneWay {  } => { }
    game::Role::Ladder {  } => { }
    game::Role::Rope {  } => { }
    game::Role::Deadly {  } => { }
    game::Role::Item {  } => { }
    game::Role::Bonus {  } => { }
    game::Role::Food {  } => { }
    game::Role::Enemy {  } => { }
    game::Role::Start {  } => { }
    game::Role::Goal {  } => { }
    game::Role::Spring {  } => { }
    game::Role::Key {  } => { }
    game::Role::Door {  } => { }
    game::Role::MovingPlatform {  } => { }
    game::Role::MovingDanger {  } => { }
    _ => {}
} }
fn game_role_type_name(a: game::Role) -> &'static str { game::Role::name(a) }
fn game_role_type_traits_0() { fn has<T: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<game::Role>(); }

fn game_game_type(it: game::Game) { match it {
    game::Game { .. } => { }
} }
fn game_game_type_name<'s>(a: &'s game::Game) -> &'s str { game::Game::name(a) }
fn game_game_type_title<'s>(a: &'s game::Game) -> &'s str { game::Game::title(a) }
fn game_game_type_description<'s>(a: &'s game::Game) -> &'s str { game::Game::description(a) }
fn game_game_type_default_size<'s>(a: &'s game::Game) -> level::Size { game::Game::default_size(a) }
fn game_game_type_is_vgdl<'s>(a: &'s game::Game) -> bool { game::Game::is_vgdl(a) }
fn game_game_type_tiles<'s>(a: &'s game::Game) -> impl ExactSizeIterator<Item = level::Tile> + Clone { game::Game::tiles(a) }
fn game_game_type_empty_tile<'s>(a: &'s game::Game) -> level::Tile { game::Game::empty_tile(a) }
fn game_game_type_tile_with_role<'s>(a: &'s game::Game, b: game::Role) -> Option<level::Tile> { game::Game::tile_with_role(a, b) }
fn game_game_type_tile_with_symbol<'s>(a: &'s game::Game, b: char) -> Option<level::Tile> { game::Game::tile_with_symbol(a, b) }
fn game_game_type_role<'s>(a: &'s game::Game, b: level::Tile) -> game::Role { game::Game::role(a, b) }
fn game_game_type_symbol<'s>(a: &'s game::Game, b: level::Tile) -> char { game::Game::symbol(a, b) }
fn game_game_type_tile_name<'s>(a: &'s game::Game, b: level::Tile) -> &'s str { game::Game::tile_name(a, b) }
fn game_game_type_traits_0() { fn has<T: Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<game::Game>(); }

fn rules_solution_type(it: rules::Solution) { match it {
    rules::Solution { .. } => { }
} }
fn rules_solution_type_steps<'s>(a: &'s rules::Solution) -> &'s [rules::Step] { rules::Solution::steps(a) }
fn rules_solution_type_cells<'s>(a: &'s rules::Solution) -> impl ExactSizeIterator<Item = level::Cell> { rules::Solution::cells(a) }
fn rules_solution_type_traits_0() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<rules::Solution>(); }

fn rules_step_type(it: rules::Step) { match it {
    rules::Step { cell: f0, action: f1 } => { let _: level::Cell = f0; let _: rules::Action = f1; }
} }
fn rules_step_type_traits_0() { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<rules::Step>(); }

fn rules_simulation_type(it: rules::Simulation) { match it {
    rules::Simulation { .. } => { }
} }
const _: u64 = rules::Simulation::SEED;
fn rules_simulation_type_new(a: &game::Game, b: &level::Level, c: u64) -> Option<rules::Simulation> { rules::Simulation::new(a, b, c) }
fn rules_simulation_type_advance<'s>(a: &'s mut rules::Simulation, b: rules::Action) -> () { rules::Simulation::advance(a, b) }
fn rules_simulation_type_ticks<'s>(a: &'s rules::Simulation) -> u32 { rules::Simulation::ticks(a) }
fn rules_simulation_type_score<'s>(a: &'s rules::Simulation) -> i64 { rules::Simulation::score(a) }
fn rules_simulation_type_status<'s>(a: &'s rules::Simulation) -> rules::Status { rules::Simulation::status(a) }
fn rules_simulation_type_avatar<'s>(a: &'s rules::Simulation) -> Option<(f64, f64)> { rules::Simulation::avatar(a) }
fn rules_simulation_type_traits_0() { fn has<T: Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<rules::Simulation>(); }

fn rules_action_type(it: rules::Action) { match it {
    rules::Action::Start {  } => { }
    rules::Action::Wait {  } => { }
    rules::Action::Walk { 0: f0 } => { let _: level::Side = f0; }
    rules::Action::Up {  } => { }
    rules::Action::Down {  } => { }
    rules::Action::Jump { 0: f0 } => { let _: level::Side = f0; }
    rules::Action::Rise {  } => { }
    rules::Action::Glide {  } => { }
    rules::Action::Dip {  } => { }
    rules::Action::Fall {  } => { }
    rules::Action::Drift { 0: f0 } => { let _: level::Side = f0; }
    rules::Action::Dig { 0: f0 } => { let _: level::Side = f0; }
    rules::Action::Use {  } => { }
    _ => {}
} }
fn rules_action_type_with_letter(a: char) -> Option<rules::Action> { rules::Action::with_letter(a) }
fn rules_action_type_letter(a: rules::Action) -> Option<char> { rules::Action::letter(a) }
fn rules_action_type_name(a: rules::Action) -> &'static str { rules::Action::name(a) }
fn rules_action_type_traits_0() { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<rules::Action>(); }

fn rules_status_type(it: rules::Status) { match it {
    rules::Status::Playing {  } => { }
    rules::Status::Won {  } => { }
    rules::Status::Lost {  } => { }
} }
fn rules_status_type_traits_0() { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<rules::Status>(); }

fn solve_violation_type(it: solve::Violation) { match it {
    solve::Violation { kind: f0, message: f1, region: f2, .. } => { let _: solve::ViolationKind = f0; let _: String = f1; let _: level::Region = f2; }
} }
fn solve_violation_type_traits_0() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<solve::Violation>(); }

fn solve_violationkind_type(it: solve::ViolationKind) { match it {
    solve::ViolationKind::NoStart {  } => { }
    solve::ViolationKind::NoGoal {  } => { }
    solve::ViolationKind::Unreachable {  } => { }
    solve::ViolationKind::Bottleneck {  } => { }
    solve::ViolationKind::Blocked {  } => { }
    solve::ViolationKind::Stamina {  } => { }
    solve::ViolationKind::Caught {  } => { }
    solve::ViolationKind::Unsolved {  } => { }
    solve::ViolationKind::BrokenStructure {  } => { }
    solve::ViolationKind::Count {  } => { }
    solve::ViolationKind::Locked {  } => { }
    solve::ViolationKind::Stranded {  } => { }
    solve::ViolationKind::Shortcut {  } => { }
    solve::ViolationKind::Trap {  } => { }
    solve::ViolationKind::OutOfReach {  } => { }
    solve::ViolationKind::Ambush {  } => { }
    solve::ViolationKind::Unmodelled {  } => { }
    solve::ViolationKind::BadShape {  } => { }
    solve::ViolationKind::Floating {  } => { }
    solve::ViolationKind::Cut {  } => { }
    solve::ViolationKind::Sealed {  } => { }
    solve::ViolationKind::OffTrack {  } => { }
    solve::ViolationKind::UnmetMark {  } => { }
    _ => {}
} }
fn solve_violationkind_type_name(a: solve::ViolationKind) -> &'static str { solve::ViolationKind::name(a) }
fn solve_violationkind_type_stops_play(a: solve::ViolationKind) -> bool { solve::ViolationKind::stops_play(a) }
fn solve_violationkind_type_traits_0() { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<solve::ViolationKind>(); }

fn solve_unfollowableroute_type(it: solve::UnfollowableRoute) { match it {
    solve::UnfollowableRoute { from: f0, to: f1, reason: f2, .. } => { let _: level::Cell = f0; let _: level::Cell = f1; let _: &'static str = f2; }
} }
fn solve_unfollowableroute_type_region<'s>(a: &'s solve::UnfollowableRoute) -> level::Region { solve::UnfollowableRoute::region(a) }
fn solve_unfollowableroute_type_traits_0() { fn has<T: From<solve::UnfollowableRoute>>() {} has::<generate::Error>(); }
fn solve_unfollowableroute_type_traits_1() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<solve::UnfollowableRoute>(); }

fn solve_monitor_type(it: solve::Monitor) { match it {
    solve::Monitor { .. } => { }
} }
fn solve_monitor_type_cancel<'s>(a: &'s solve::Monitor) -> () { solve::Monitor::cancel(a) }
fn solve_monitor_type_is_cancelled<'s>(a: &'s solve::Monitor) -> bool { solve::Monitor::is_cancelled(a) }
fn solve_monitor_type_fraction<'s>(a: &'s solve::Monitor) -> f32 { solve::Monitor::fraction(a) }
fn solve_monitor_type_traits_0() { fn has<T: Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<solve::Monitor>(); }

fn solve_verdict_type(it: solve::Verdict) { match it {
    solve::Verdict::Playable {  } => { }
    solve::Verdict::Unplayable {  } => { }
    solve::Verdict::Unknown {  } => { }
} }
fn solve_verdict_type_name(a: solve::Verdict) -> &'static str { solve::Verdict::name(a) }
fn solve_verdict_type_traits_0() { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<solve::Verdict>(); }
fn solve_check(a: &game::Game, b: &level::Level, c: solve::CheckOptions, d: &solve::Monitor) -> solve::Report { solve::check(a, b, c, d) }

fn solve_checkoptions_type(it: solve::CheckOptions) { match it {
    solve::CheckOptions { states: f0, segment: f1, .. } => { let _: u64 = f0; let _: bool = f1; }
} }
fn solve_checkoptions_type_traits_0() { fn has<T: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<solve::CheckOptions>(); }

fn solve_report_type(it: solve::Report) { match it {
    solve::Report { verdict: f0, solution: f1, violations: f2, .. } => { let _: solve::Verdict = f0; let _: Option<rules::Solution> = f1; let _: Vec<solve::Violation> = f2; }
} }
fn solve_report_type_traits_0() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<solve::Report>(); }

fn metrics_measures_type(it: metrics::Measures) { match it {
    metrics::Measures { .. } => { }
} }
fn metrics_measures_type_of(a: &game::Game, b: &level::Level, c: &solve::Report, d: Option<&metrics::ReferenceCorpus>, e: &solve::Monitor) -> metrics::Measures { metrics::Measures::of(a, b, c, d, e) }
fn metrics_measures_type_get<'s>(a: &'s metrics::Measures, b: metrics::Metric) -> Option<f64> { metrics::Measures::get(a, b) }
fn metrics_measures_type_iter<'s>(a: &'s metrics::Measures) -> impl Iterator<Item = (metrics::Metric, f64)> { metrics::Measures::iter(a) }
fn metrics_measures_type_traits_0() { fn has<T: Clone + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<metrics::Measures>(); }

fn metrics_metric_type(it: metrics::Metric) { match it {
    metrics::Metric::Completable {  } => { }
    metrics::Metric::Empty {  } => { }
    metrics::Metric::NegativeSpace {  } => { }
    metrics::Metric::Decoration {  } => { }
    metrics::Metric::PathShare {  } => { }
    metrics::Metric::Leniency {  } => { }
    metrics::Metric::Linearity {  } => { }
    metrics::Metric::Jumps {  } => { }
    metrics::Metric::MeaningfulJumps {  } => { }
    metrics::Metric::Unevenness {  } => { }
    metrics::Metric::GapShare {  } => { }
    metrics::Metric::GoldOnRoute {  } => { }
    metrics::Metric::StyleDistance {  } => { }
    metrics::Metric::Copied {  } => { }
    metrics::Metric::Feasibility {  } => { }
    metrics::Metric::Fitness {  } => { }
    metrics::Metric::Count { 0: f0 } => { let _: game::Role = f0; }
    _ => {}
} }
fn metrics_metric_type_of_game(a: &game::Game) -> Vec<metrics::Metric> { metrics::Metric::of_game(a) }
fn metrics_metric_type_name(a: metrics::Metric) -> String { metrics::Metric::name(a) }
fn metrics_metric_type_title(a: metrics::Metric, b: &game::Game) -> String { metrics::Metric::title(a, b) }
fn metrics_metric_type_help(a: metrics::Metric) -> &'static str { metrics::Metric::help(a) }
fn metrics_metric_type_traits_0() { fn has<T: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<metrics::Metric>(); }

fn metrics_referencecorpus_type(it: metrics::ReferenceCorpus) { match it {
    metrics::ReferenceCorpus { .. } => { }
} }
fn metrics_referencecorpus_type_new<'a>(a: &game::Game, b: impl IntoIterator<Item = &'a level::Level>) -> metrics::ReferenceCorpus { metrics::ReferenceCorpus::new(a, b) }
fn metrics_referencecorpus_type_style_distance<'s, 'a>(a: &'s metrics::ReferenceCorpus, b: impl IntoIterator<Item = &'a level::Level>) -> f64 { metrics::ReferenceCorpus::style_distance(a, b) }
fn metrics_referencecorpus_type_copied_share<'s, 'a>(a: &'s metrics::ReferenceCorpus, b: impl IntoIterator<Item = &'a level::Level>) -> f64 { metrics::ReferenceCorpus::copied_share(a, b) }
fn metrics_referencecorpus_type_traits_0() { fn has<T: Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<metrics::ReferenceCorpus>(); }
fn metrics_copied_share<'a>(a: &game::Game, b: impl IntoIterator<Item = &'a level::Level>, c: impl IntoIterator<Item = &'a level::Level>) -> f64 { metrics::copied_share(a, b, c) }
fn metrics_style_distance<'a>(a: impl IntoIterator<Item = &'a level::Level>, b: impl IntoIterator<Item = &'a level::Level>) -> f64 { metrics::style_distance(a, b) }
fn metrics_count(a: &game::Game, b: &level::Level, c: game::Role) -> usize { metrics::count(a, b, c) }
fn metrics_items_on_route(a: &game::Game, b: &level::Level) -> usize { metrics::items_on_route(a, b) }

fn generate_difficulty_type(it: generate::Difficulty) { match it {
    generate::Difficulty { .. } => { }
} }
fn generate_difficulty_type_even(a: f32) -> generate::Difficulty { generate::Difficulty::even(a) }
fn generate_difficulty_type_between(a: f32, b: f32) -> generate::Difficulty { generate::Difficulty::between(a, b) }
fn generate_difficulty_type_traits_0() { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr>() {} has::<generate::Difficulty>(); }

fn generate_error_type(it: generate::Error) { match it {
    generate::Error::EmptyCorpus {  } => { }
    generate::Error::Unsuited { 0: f0 } => { let _: &'static str = f0; }
    generate::Error::OutsideLevel { cell: f0, size: f1 } => { let _: level::Cell = f0; let _: level::Size = f1; }
    generate::Error::Route { 0: f0 } => { let _: solve::UnfollowableRoute = f0; }
    generate::Error::Unmet { cause: f0, region: f1 } => { let _: String = f0; let _: Option<level::Region> = f1; }
    generate::Error::WrongGame { cause: f0 } => { let _: String = f0; }
    generate::Error::NoSuchExample { name: f0, known: f1 } => { let _: String = f0; let _: String = f1; }
    generate::Error::Untrained {  } => { }
    generate::Error::Cancelled {  } => { }
    _ => {}
} }
fn generate_error_type_region<'s>(a: &'s generate::Error) -> Option<level::Region> { generate::Error::region(a) }
fn generate_error_type_traits_0() { fn has<T: Clone + Eq + From<solve::UnfollowableRoute> + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Error>(); }

fn generate_example_type(it: generate::Example) { match it {
    generate::Example { name: f0, level: f1, path: f2, .. } => { let _: String = f0; let _: level::Level = f1; let _: Option<level::Grid<level::PathMark>> = f2; }
} }
fn generate_example_type_new(a: impl Into<String>, b: level::Level) -> generate::Example { generate::Example::new(a, b) }
fn generate_example_type_traits_0() { fn has<T: From<generate::Example>>() {} has::<formats::export::ExportItem>(); }
fn generate_example_type_traits_1() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Example>(); }

fn generate_encoding_type(it: generate::Encoding) { match it {
    generate::Encoding { snaking: f0, paths: f1, depth: f2, .. } => { let _: bool = f0; let _: bool = f1; let _: bool = f2; }
} }
const _: &[generate::Encoding] = generate::Encoding::ALL;
fn generate_encoding_type_name(a: generate::Encoding) -> &'static str { generate::Encoding::name(a) }
fn generate_encoding_type_traits_0() { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Encoding>(); }

fn generate_epoch_type(it: generate::Epoch) { match it {
    generate::Epoch { number: f0, training_loss: f1, held_out_loss: f2, playable: f3, .. } => { let _: u16 = f0; let _: f32 = f1; let _: f32 = f2; let _: Option<f32> = f3; }
} }
fn generate_epoch_type_traits_0() { fn has<T: Clone + Copy + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Epoch>(); }

fn generate_network_type(it: generate::Network) { match it {
    generate::Network { .. } => { }
} }
fn generate_network_type_recipe<'s>(a: &'s generate::Network) -> generate::Recipe { generate::Network::recipe(a) }
fn generate_network_type_epoch<'s>(a: &'s generate::Network) -> generate::Epoch { generate::Network::epoch(a) }
fn generate_network_type_traits_0() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Network>(); }

fn generate_recipe_type(it: generate::Recipe) { match it {
    generate::Recipe { encoding: f0, hints: f1, practice: f2, layers: f3, units: f4, dropout: f5, batch: f6, epochs: f7, seed: f8, .. } => { let _: generate::Encoding = f0; let _: bool = f1; let _: bool = f2; let _: u16 = f3; let _: u16 = f4; let _: u16 = f5; let _: u16 = f6; let _: u16 = f7; let _: u64 = f8; }
} }
const _: std::ops::RangeInclusive<u16> = generate::Recipe::LAYERS;
const _: std::ops::RangeInclusive<u16> = generate::Recipe::UNITS;
const _: std::ops::RangeInclusive<u16> = generate::Recipe::DROPOUTS;
const _: std::ops::RangeInclusive<u16> = generate::Recipe::BATCHES;
const _: std::ops::RangeInclusive<u16> = generate::Recipe::EPOCHS;
fn generate_recipe_type_traits_0() { fn has<T: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Recipe>(); }

fn generate_trainer_type(it: generate::Trainer) { match it {
    generate::Trainer { .. } => { }
} }
fn generate_trainer_type_new(a: &game::Game, b: &[generate::Example], c: generate::Recipe, d: &solve::Monitor) -> Result<generate::Trainer, generate::Error> { generate::Trainer::new(a, b, c, d) }
fn generate_trainer_type_with_threads(a: generate::Trainer, b: std::num::NonZeroUsize) -> generate::Trainer { generate::Trainer::with_threads(a, b) }
fn generate_trainer_type_epoch<'s>(a: &'s mut generate::Trainer, b: &solve::Monitor) -> Option<generate::Epoch> { generate::Trainer::epoch(a, b) }
fn generate_trainer_type_best<'s>(a: &'s generate::Trainer) -> Option<&'s std::sync::Arc<generate::Network>> { generate::Trainer::best(a) }
fn generate_trainer_type_finish(a: generate::Trainer, b: &solve::Monitor) -> Result<std::sync::Arc<generate::Network>, generate::Error> { generate::Trainer::finish(a, b) }
fn generate_trainer_type_tokens_per_epoch<'s>(a: &'s generate::Trainer) -> usize { generate::Trainer::tokens_per_epoch(a) }
fn generate_trainer_type_traits_0() { fn has<T: Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Trainer>(); }

fn generate_generated_type(it: generate::Generated) { match it {
    generate::Generated { level: f0, report: f1, resampled: f2, .. } => { let _: level::Level = f0; let _: solve::Report = f1; let _: Vec<generate::Resampled> = f2; }
} }
fn generate_generated_type_traits_0() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Generated>(); }

fn generate_model_type(it: generate::Model) { match it {
    generate::Model { .. } => { }
} }
fn generate_model_type_train(a: std::sync::Arc<game::Game>, b: &[generate::Example], c: generate::Training, d: &solve::Monitor) -> Result<generate::Model, generate::Error> { generate::Model::train(a, b, c, d) }
fn generate_model_type_from_network(a: std::sync::Arc<game::Game>, b: std::sync::Arc<generate::Network>) -> Result<generate::Model, generate::Error> { generate::Model::from_network(a, b) }
fn generate_model_type_game<'s>(a: &'s generate::Model) -> &'s std::sync::Arc<game::Game> { generate::Model::game(a) }
fn generate_model_type_usual_size<'s>(a: &'s generate::Model, b: &generate::Settings) -> Result<level::Size, generate::Error> { generate::Model::usual_size(a, b) }
fn generate_model_type_network<'s>(a: &'s generate::Model) -> Option<&'s std::sync::Arc<generate::Network>> { generate::Model::network(a) }
fn generate_model_type_generate<'s>(a: &'s generate::Model, b: &level::Level, c: &generate::Settings, d: &solve::Monitor) -> Result<generate::Generated, generate::Error> { generate::Model::generate(a, b, c, d) }
fn generate_model_type_preview<'s>(a: &'s generate::Model, b: &level::Level, c: &generate::Settings) -> Option<generate::Preview> { generate::Model::preview(a, b, c) }
fn generate_model_type_regenerate<'s>(a: &'s generate::Model, b: &level::Level, c: level::Region, d: &generate::Settings, e: &solve::Monitor) -> Result<generate::Generated, generate::Error> { generate::Model::regenerate(a, b, c, d, e) }
fn generate_model_type_remix<'s>(a: &'s generate::Model, b: &level::Level, c: f32, d: &generate::Settings, e: &solve::Monitor) -> Result<generate::Generated, generate::Error> { generate::Model::remix(a, b, c, d, e) }
fn generate_model_type_repair<'s>(a: &'s generate::Model, b: &level::Level, c: Option<&solve::Violation>, d: &solve::Monitor) -> Result<generate::Repair, generate::Error> { generate::Model::repair(a, b, c, d) }
fn generate_model_type_traits_0() { fn has<T: Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Model>(); }

fn generate_preview_type(it: generate::Preview) { match it {
    generate::Preview { .. } => { }
} }
fn generate_preview_type_level<'s>(a: &'s generate::Preview) -> &'s level::Level { generate::Preview::level(a) }
fn generate_preview_type_traits_0() { fn has<T: Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Preview>(); }

fn generate_repair_type(it: generate::Repair) { match it {
    generate::Repair { level: f0, changed: f1, report: f2, .. } => { let _: level::Level = f0; let _: Vec<level::Cell> = f1; let _: solve::Report = f2; }
} }
fn generate_repair_type_traits_0() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Repair>(); }

fn generate_resampled_type(it: generate::Resampled) { match it {
    generate::Resampled { region: f0, purpose: f1, .. } => { let _: level::Region = f0; let _: String = f1; }
} }
fn generate_resampled_type_traits_0() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Resampled>(); }

fn generate_clustering_type(it: generate::Clustering) { match it {
    generate::Clustering { side: f0, count: f1, distance: f2, .. } => { let _: u8 = f0; let _: u8 = f1; let _: generate::Distance = f2; }
} }
const _: std::ops::RangeInclusive<u8> = generate::Clustering::SIDES;
const _: std::ops::RangeInclusive<u8> = generate::Clustering::COUNTS;
fn generate_clustering_type_traits_0() { fn has<T: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Clustering>(); }

fn generate_distance_type(it: generate::Distance) { match it {
    generate::Distance::Histogram {  } => { }
    generate::Distance::Direct {  } => { }
    generate::Distance::Markov {  } => { }
    generate::Distance::Shape {  } => { }
    generate::Distance::Weighted {  } => { }
    _ => {}
} }
const _: &[generate::Distance] = generate::Distance::ALL;
fn generate_distance_type_name(a: generate::Distance) -> &'static str { generate::Distance::name(a) }
fn generate_distance_type_traits_0() { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Distance>(); }

fn generate_method_type(it: generate::Method) { match it {
    generate::Method::Multilayer {  } => { }
    generate::Method::Mdmc {  } => { }
    generate::Method::Hierarchical {  } => { }
    generate::Method::Elites {  } => { }
    generate::Method::Lstm {  } => { }
    generate::Method::Patterns {  } => { }
    generate::Method::Evolve {  } => { }
    generate::Method::Pieces {  } => { }
    generate::Method::Patches {  } => { }
    _ => {}
} }
const _: &[generate::Method] = generate::Method::ALL;
fn generate_method_type_name(a: generate::Method) -> &'static str { generate::Method::name(a) }
fn generate_method_type_usual_for(a: &game::Game) -> generate::Method { generate::Method::usual_for(a) }
fn generate_method_type_objection(a: generate::Method, b: &game::Game) -> Option<&'static str> { generate::Method::objection(a, b) }
fn generate_method_type_traits_0() { fn has<T: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Method>(); }

fn generate_neighbourhood_type(it: generate::Neighbourhood) { match it {
    generate::Neighbourhood::Ns0 {  } => { }
    generate::Neighbourhood::Ns1 {  } => { }
    generate::Neighbourhood::Ns2 {  } => { }
    generate::Neighbourhood::Ns3 {  } => { }
    generate::Neighbourhood::Wide {  } => { }
    _ => {}
} }
const _: &[generate::Neighbourhood] = generate::Neighbourhood::ALL;
fn generate_neighbourhood_type_name(a: generate::Neighbourhood) -> &'static str { generate::Neighbourhood::name(a) }
fn generate_neighbourhood_type_traits_0() { fn has<T: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Neighbourhood>(); }

fn generate_settings_type(it: generate::Settings) { match it {
    generate::Settings { seed: f0, temperature: f1, look_ahead: f2, counts: f3, raw: f4, steps: f5, like: f6, difficulty: f7, allows_shortcuts: f8, without: f9, .. } => { let _: u64 = f0; let _: f32 = f1; let _: u8 = f2; let _: std::collections::BTreeMap<game::Role, (u32, u32)> = f3; let _: bool = f4; let _: Option<u64> = f5; let _: Option<String> = f6; let _: Option<generate::Difficulty> = f7; let _: bool = f8; let _: std::collections::BTreeSet<String> = f9; }
} }
const _: std::ops::RangeInclusive<f32> = generate::Settings::TEMPERATURES;
const _: u8 = generate::Settings::MAX_LOOK_AHEAD;
const _: u64 = generate::Settings::STEPS;
fn generate_settings_type_seeded(a: u64) -> generate::Settings { generate::Settings::seeded(a) }
fn generate_settings_type_traits_0() { fn has<T: Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Settings>(); }

fn generate_training_type(it: generate::Training) { match it {
    generate::Training { method: f0, neighbourhood: f1, clustered_sections: f2, clustering: f3, .. } => { let _: generate::Method = f0; let _: generate::Neighbourhood = f1; let _: bool = f2; let _: generate::Clustering = f3; }
} }
fn generate_training_type_traits_0() { fn has<T: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<generate::Training>(); }
fn link_cut(a: &game::Game, b: &level::Grid<level::Tile>, c: level::Size) -> Vec<level::Grid<level::Tile>> { link::cut(a, b, c) }

fn link_error_type(it: link::Error) { match it {
    link::Error::NoSegments {  } => { }
    link::Error::Mismatch { segment: f0, found: f1, expected: f2, across: f3 } => { let _: usize = f0; let _: usize = f1; let _: usize = f2; let _: &'static str = f3; }
    link::Error::SliceMismatch { found: f0, expected: f1 } => { let _: usize = f0; let _: usize = f1; }
    link::Error::TooLong {  } => { }
    link::Error::Uncrossable { segment: f0, cause: f1 } => { let _: usize = f0; let _: String = f1; }
    link::Error::NoLink { seam: f0, min: f1, max: f2 } => { let _: usize = f0; let _: usize = f1; let _: usize = f2; }
    link::Error::Unconnected {  } => { }
    link::Error::Cancelled {  } => { }
    _ => {}
} }
fn link_error_type_segment<'s>(a: &'s link::Error) -> Option<usize> { link::Error::segment(a) }
fn link_error_type_traits_0() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<link::Error>(); }

fn link_segment_type(it: link::Segment) { match it {
    link::Segment { .. } => { }
} }
fn link_segment_type_new(a: &game::Game, b: level::Grid<level::Tile>) -> link::Segment { link::Segment::new(a, b) }
fn link_segment_type_tiles<'s>(a: &'s link::Segment) -> &'s level::Grid<level::Tile> { link::Segment::tiles(a) }
fn link_segment_type_traits_0() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<link::Segment>(); }
fn link_standalone(a: &game::Game, b: &level::Grid<level::Tile>, c: Option<&rules::Solution>) -> level::Level { link::standalone(a, b, c) }

fn link_linker_type(it: link::Linker) { match it {
    link::Linker { .. } => { }
} }
fn link_linker_type_new(a: std::sync::Arc<game::Game>, b: &[generate::Example]) -> link::Linker { link::Linker::new(a, b) }
fn link_linker_type_game<'s>(a: &'s link::Linker) -> &'s std::sync::Arc<game::Game> { link::Linker::game(a) }
fn link_linker_type_link<'s>(a: &'s link::Linker, b: &[&link::Segment], c: &link::Options, d: &solve::Monitor) -> Result<link::Linked, link::Error> { link::Linker::link(a, b, c, d) }
fn link_linker_type_alternatives<'s>(a: &'s link::Linker, b: [&link::Segment; 2], c: &link::Options, d: usize, e: &solve::Monitor) -> Result<Vec<link::Linked>, link::Error> { link::Linker::alternatives(a, b, c, d, e) }
fn link_linker_type_traits_0() { fn has<T: Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<link::Linker>(); }

fn link_options_type(it: link::Options) { match it {
    link::Options { min_length: f0, max_length: f1, slices: f2, choices: f3, .. } => { let _: usize = f0; let _: usize = f1; let _: Option<level::Grid<level::Tile>> = f2; let _: Vec<usize> = f3; }
} }
const _: usize = link::Options::MAX_LENGTH;
fn link_options_type_traits_0() { fn has<T: Clone + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<link::Options>(); }

fn link_linked_type(it: link::Linked) { match it {
    link::Linked { level: f0, report: f1, links: f2, link_lengths: f3, .. } => { let _: level::Level = f0; let _: solve::Report = f1; let _: Vec<level::Region> = f2; let _: Vec<usize> = f3; }
} }
fn link_linked_type_traits_0() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<link::Linked>(); }
fn link_join(a: &game::Game, b: &[&link::Segment], c: &solve::Monitor) -> Result<link::Linked, link::Error> { link::join(a, b, c) }

fn formats_format_type(it: formats::Format) { match it {
    formats::Format::Tmx {  } => { }
    formats::Format::Tmj {  } => { }
    formats::Format::Ldtk {  } => { }
    formats::Format::Godot {  } => { }
    formats::Format::Text {  } => { }
    formats::Format::Mario {  } => { }
    formats::Format::Csv {  } => { }
    formats::Format::Json {  } => { }
    formats::Format::Png {  } => { }
    _ => {}
} }
const _: &[formats::Format] = formats::Format::ALL;
fn formats_format_type_name(a: formats::Format) -> &'static str { formats::Format::name(a) }
fn formats_format_type_extension(a: formats::Format) -> &'static str { formats::Format::extension(a) }
fn formats_format_type_holds_many(a: formats::Format) -> bool { formats::Format::holds_many(a) }
fn formats_format_type_of_new_file(a: &std::path::Path) -> Option<formats::Format> { formats::Format::of_new_file(a) }
fn formats_format_type_traits_0() { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<formats::Format>(); }

fn formats_error_type(it: formats::Error) { match it {
    formats::Error { path: f0, fault: f1, .. } => { let _: std::path::PathBuf = f0; let _: formats::Fault = f1; }
} }
fn formats_error_type_traits_0() { fn has<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<formats::Error>(); }

fn formats_fault_type(it: formats::Fault) { match it {
    formats::Fault { place: f0, cause: f1, .. } => { let _: Option<formats::Place> = f0; let _: String = f1; }
} }
fn formats_fault_type_traits_0() { fn has<T: Clone + Eq + From<ron::error::SpannedError> + From<serde_json::error::Error> + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<formats::Fault>(); }

fn formats_place_type(it: formats::Place) { match it {
    formats::Place { line: f0, column: f1, .. } => { let _: usize = f0; let _: Option<usize> = f1; }
} }
fn formats_place_type_traits_0() { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<formats::Place>(); }

fn formats_ifexists_type(it: formats::IfExists) { match it {
    formats::IfExists::Refuse {  } => { }
    formats::IfExists::Replace {  } => { }
} }
fn formats_ifexists_type_traits_0() { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<formats::IfExists>(); }
fn formats_builtin_names() -> impl Iterator<Item = &'static str> { formats::builtin::names() }
fn formats_builtin_starter_levels(a: &game::Game) -> Result<Vec<generate::Example>, formats::Error> { formats::builtin::starter_levels(a) }
fn formats_builtin_network(a: &game::Game) -> Option<std::sync::Arc<generate::Network>> { formats::builtin::network(a) }

fn formats_corpus_loadedlevels_type(it: formats::corpus::LoadedLevels) { match it {
    formats::corpus::LoadedLevels { examples: f0, skipped: f1, notes: f2, .. } => { let _: Vec<(std::path::PathBuf, generate::Example)> = f0; let _: Vec<formats::Error> = f1; let _: Vec<String> = f2; }
} }
fn formats_corpus_loadedlevels_type_traits_0() { fn has<T: Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<formats::corpus::LoadedLevels>(); }
fn formats_corpus_load(a: &std::path::Path, b: &game::Game) -> Result<formats::corpus::LoadedLevels, formats::Error> { formats::corpus::load(a, b) }
fn formats_corpus_load_one(a: &std::path::Path, b: &game::Game, c: Option<&str>) -> Result<generate::Example, formats::Error> { formats::corpus::load_one(a, b, c) }

fn formats_export_exportitem_type(it: formats::export::ExportItem) { match it {
    formats::export::ExportItem { example: f0, solution: f1, source: f2, .. } => { let _: generate::Example = f0; let _: Vec<level::Cell> = f1; let _: Option<std::path::PathBuf> = f2; }
} }
fn formats_export_exportitem_type_new(a: impl Into<String>, b: level::Level) -> formats::export::ExportItem { formats::export::ExportItem::new(a, b) }
fn formats_export_exportitem_type_generated(a: impl Into<String>, b: generate::Generated) -> formats::export::ExportItem { formats::export::ExportItem::generated(a, b) }
fn formats_export_exportitem_type_traits_0() { fn has<T: Clone + From<generate::Example> + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<formats::export::ExportItem>(); }

fn formats_export_exportoptions_type(it: formats::export::ExportOptions) { match it {
    formats::export::ExportOptions { route: f0, solution: f1, separate_path: f2, base: f3, layer: f4, redraw_auto_layers: f5, .. } => { let _: bool = f0; let _: bool = f1; let _: bool = f2; let _: Option<std::path::PathBuf> = f3; let _: Option<String> = f4; let _: bool = f5; }
} }
fn formats_export_exportoptions_type_traits_0() { fn has<T: Clone + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<formats::export::ExportOptions>(); }

fn formats_export_exportplan_type(it: formats::export::ExportPlan) { match it {
    formats::export::ExportPlan { notes: f0, .. } => { let _: Vec<String> = f0; }
} }
fn formats_export_exportplan_type_clashes<'s>(a: &'s formats::export::ExportPlan) -> Vec<&'s std::path::Path> { formats::export::ExportPlan::clashes(a) }
fn formats_export_exportplan_type_write<'s>(a: &'s formats::export::ExportPlan, b: formats::IfExists) -> Result<(), formats::Error> { formats::export::ExportPlan::write(a, b) }
fn formats_export_exportplan_type_traits_0() { fn has<T: Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<formats::export::ExportPlan>(); }

fn formats_export_export_type<'a>(it: formats::export::Export<'a>) { match it {
    formats::export::Export { game: f0, format: f1, options: f2 } => { let _: &'a game::Game = f0; let _: formats::Format = f1; let _: &'a formats::export::ExportOptions = f2; }
} }
fn formats_export_export_type_to_file<'s>(a: &'s formats::export::Export<'_>, b: &[formats::export::ExportItem], c: &std::path::Path) -> Result<formats::export::ExportPlan, formats::Error> { formats::export::Export::to_file(a, b, c) }
fn formats_export_export_type_to_folder<'s>(a: &'s formats::export::Export<'_>, b: &[formats::export::ExportItem], c: &std::path::Path) -> Result<formats::export::ExportPlan, formats::Error> { formats::export::Export::to_folder(a, b, c) }
fn formats_export_export_type_traits_0() { fn has<T: Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} has::<formats::export::Export<'_>>(); }
fn formats_game_load(a: &std::path::Path) -> Result<game::Game, formats::Error> { formats::game::load(a) }
const _: &str = formats::model::EXTENSION;
fn formats_model_load(a: &std::path::Path, b: std::sync::Arc<game::Game>, c: &solve::Monitor) -> Result<generate::Model, formats::Error> { formats::model::load(a, b, c) }
fn formats_model_save(a: &std::path::Path, b: std::sync::Arc<generate::Network>, c: &game::Game, d: formats::IfExists) -> Result<(), formats::Error> { formats::model::save(a, b, c, d) }
fn formats_route_parse(a: &str, b: level::Size) -> Result<level::Route, formats::Fault> { formats::route::parse(a, b) }
fn formats_route_print(a: &level::Route) -> String { formats::route::print(a) }
fn formats_route_read(a: &std::path::Path, b: level::Size) -> Result<level::Route, formats::Error> { formats::route::read(a, b) }
fn formats_text_parse(a: &str, b: &game::Game) -> Result<level::Grid<level::Tile>, formats::Fault> { formats::text::parse(a, b) }
fn formats_text_print(a: &level::Grid<level::Tile>, b: &game::Game) -> String { formats::text::print(a, b) }
fn formats_text_rows(a: &level::Grid<level::Tile>, b: &game::Game) -> Vec<String> { formats::text::rows(a, b) }
fn formats_text_read(a: &std::path::Path, b: &game::Game) -> Result<level::Level, formats::Error> { formats::text::read(a, b) }
