use super::*;
use crate::formats::text;
use crate::game::{Game, Movement};
use crate::level::{Level, Size};
use crate::map::{ObjectShape, Point, Rect};
use crate::solve::{CheckOptions, Monitor, Verdict, check};
use crate::testing::Folder;

const CELL: Size = Size::new(10, 10);

/// A map with an IntGrid `Walls` of these digits, and a layer `Things` of these objects.
fn map(rows: &str, objects: Vec<Object>) -> Map {
    let rows: Vec<_> = rows.split_whitespace().collect();
    let size = Size::new(rows[0].len() as i32, rows.len() as i32);
    let digit = |cell: Cell| rows[cell.y as usize].as_bytes()[cell.x as usize].saturating_sub(b'0');
    let values = LayerContent::Values {
        grid: Grid::from_fn(size, |it| digit(it).into()),
        names: Vec::new(),
    };
    let layers = vec![
        Layer::new("Walls", CELL, values),
        Layer::new("Things", CELL, LayerContent::Objects(objects)),
    ];
    Map { size, cell_size: CELL, layers, ..Map::clone(&cavern().maps()[0]) }
}

fn cavern() -> &'static Game {
    static GAME: std::sync::LazyLock<Game> =
        std::sync::LazyLock::new(|| Folder::with_cavern_game().1);
    &GAME
}

fn object(class: &str, [left, top, width, height]: [f64; 4], shape: ObjectShape) -> Object {
    Object {
        class: class.into(),
        rect: Rect { left, top, width, height },
        shape,
        ..Object::default()
    }
}

fn reading(rules: &[(&str, Role)]) -> MapReading {
    let rule = |&(what, role): &(&str, Role)| RoleRule { what: what.parse().unwrap(), role };
    MapReading { rules: rules.iter().map(rule).collect(), ..MapReading::default() }
}

fn picture(cells: &Grid<CellRoles>) -> String {
    let symbol = |cell: &CellRoles| match cell.terrain {
        Role::Solid => '#',
        Role::OneWay => '=',
        _ => '.',
    };
    cells.rows().map(|row| row.iter().map(symbol).collect::<String>()).collect::<Vec<_>>().join(" ")
}

fn verdict(game: &Game, level: &Level) -> Verdict {
    check(game, level, CheckOptions::default(), &Monitor::default()).verdict
}

#[test]
fn the_last_rule_that_selects_a_part_wins() {
    let rules = [
        ("layer:Walls", Role::Solid),
        ("value:2", Role::OneWay),
        ("layer:Walls,value:3", Role::Open),
    ];
    assert_eq!(picture(&reading(&rules).apply(&map("123.", Vec::new()))), "#=..");
}

#[test]
fn a_polygon_fills_its_inside_and_a_line_is_a_floor_along_its_length() {
    let points = |all: &[(f64, f64)]| all.iter().map(|&(x, y)| Point { x, y }).collect();
    let slope = ObjectShape::Polygon(points(&[(0.0, 30.0), (30.0, 0.0), (30.0, 30.0)]));
    let plank = ObjectShape::Polyline(points(&[(0.0, 0.0), (20.0, 0.0)]));
    let objects = vec![
        object("slope", [0.0, 0.0, 30.0, 30.0], slope),
        object("", [30.0, 10.0, 20.0, 0.0], plank),
    ];
    let reading = reading(&[("object:slope", Role::Solid), ("object:", Role::OneWay)]);
    assert_eq!(picture(&reading.apply(&map("..... ..... .....", objects))), "..#.. .##== ###..");
}

#[test]
fn ground_behind_an_outline_is_filled_but_a_sealed_room_is_not() {
    let start = || vec![object("start", [0.0, 0.0, 10.0, 10.0], ObjectShape::Rectangle)];
    let mut reading = reading(&[("value:1", Role::Solid), ("object:start", Role::Start)]);
    let (outlined, sealed) =
        (map(".... 11.. ..11 ....", start()), map(".... 1111 1.11 1111", start()));
    assert_eq!(HollowFilling::suited_to([&sealed], &reading, false), HollowFilling::None);
    reading.filling = HollowFilling::suited_to([&outlined], &reading, false);
    assert_eq!(picture(&reading.apply(&outlined)), ".... ##.. #### ####");
}

#[test]
fn a_key_in_front_of_a_ladder_is_climbed_past_and_must_be_collected() {
    let rules = [("value:1", Role::Solid), ("value:2", Role::Ladder), ("object:key", Role::Item)];
    let mut definition = cavern().definition().clone();
    let tile = |(roles, symbol): (CellRoles, char)| {
        let is_pair = roles.terrain != Role::Open;
        let role = if is_pair { roles.terrain } else { roles.figure.unwrap_or(Role::Open) };
        let holds = roles.figure.filter(|_| is_pair);
        crate::game::TileDefinition {
            symbol,
            role,
            holds,
            ..cavern().definition().tiles[0].clone()
        }
    };
    definition.tiles = reading(&rules).cell_kinds().into_iter().zip('a'..).map(tile).collect();
    (definition.reading, definition.counts) = (Some(reading(&rules)), Vec::new());
    let game = Game::new(definition, cavern().art().sheet().clone()).unwrap();
    let with_key_at = |rows, top| {
        let key = object("key", [10.0, top, 10.0, 10.0], ObjectShape::Rectangle);
        Level::new(game.structure_of(&map(rows, vec![key])).unwrap())
    };

    let climbed = with_key_at("121 121 121 121 121 121 121 121 .2. 111", 0.0);
    let both = CellRoles { terrain: Role::Ladder, figure: Some(Role::Item) };
    assert_eq!(game.cell_roles(climbed.tiles()[Cell::new(1, 0)]), both);
    assert_eq!(verdict(&game, &climbed), Verdict::Playable);
    assert_eq!(verdict(&game, &with_key_at("121 111 ... 111", 0.0)), Verdict::Unplayable);
}

#[test]
fn nobody_walks_on_the_roof_of_a_map() {
    let game = cavern();
    assert!(matches!(game.movement(), Movement::Jumping { .. }));
    let level = |rows: &str| {
        let role = |symbol| match symbol {
            '#' => Role::Solid,
            'S' => Role::Start,
            'G' => Role::Goal,
            _ => Role::Open,
        };
        let spell =
            |it| if it == ' ' { '\n' } else { game.symbol(game.tile_with_role(role(it)).unwrap()) };
        Level::new(text::parse(&rows.chars().map(spell).collect::<String>(), game).unwrap())
    };
    assert_eq!(verdict(game, &level("..#.. S.#.G #####")), Verdict::Unplayable);
    assert_eq!(verdict(game, &level("..... S.#.G #####")), Verdict::Playable);
    // With no start or goal, a level is crossed from end to end, unless every example has them.
    assert_eq!(verdict(game, &level("..... ..#.. #####")), Verdict::Unplayable);
    let game = &game.clone().with_maps(Vec::new());
    assert_eq!(verdict(game, &level("..... ..#.. #####")), Verdict::Playable);
    let pit = format!("{0}{1}{0} #{1}#", ".", ".".repeat(20));
    assert_eq!(verdict(game, &level(&pit)), Verdict::Unplayable);
}

#[test]
fn a_selector_is_written_as_it_is_read_and_a_bad_one_says_why() {
    let text = "layer:Rocks, big,tileset:a:b,id:5";
    let selector: PartSelector = text.parse().unwrap();
    assert_eq!((selector.0.len(), selector.to_string()), (3, text.to_owned()));
    assert!("id:five".parse::<PartSelector>().unwrap_err().contains("whole number"));
    assert!("colour:red".parse::<PartSelector>().unwrap_err().contains("layer:"));
}
