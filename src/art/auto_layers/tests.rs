use std::sync::Arc;

use super::*;
use crate::map::{AuthoringTool, KeptParts, Properties, RuleNoise, RuleStamp, ValueSet, ValueTest};

/// A rule that draws the tile of its own uid where the cells at these places are, or are not, 1.
fn rule(uid: i64, pattern: &[([i8; 2], bool)]) -> AutoRule {
    let test = |&(at, is_wanted)| ValueTest { at, values: ValueSet::Of(vec![1]), is_wanted };
    AutoRule {
        uid,
        radius: 1,
        pattern: pattern.iter().map(test).collect(),
        outside: None,
        mirrors: [false; 2],
        spacing: RuleSpacing { every: [1; 2], from: [0; 2], checker: CheckerOffset::None },
        chance: 1.0,
        noise: None,
        stamps: vec![RuleStamp { tiles: vec![(uid as u32, [0; 2])], hides_cell: false }],
        shift: [[0; 2]; 2],
        opacity: 1.0,
        is_final: true,
    }
}

/// A map of one IntGrid, in which `#` is 1, with its rules run.
fn drawn(rows: &str, rules: &[AutoRule]) -> Map {
    let rows: Vec<_> = rows.split_whitespace().collect();
    let size = Size::new(rows[0].len() as i32, rows.len() as i32);
    let values = rows.concat().chars().map(|symbol| i32::from(symbol == '#')).collect();
    let grid = Grid::from_values(size, values).unwrap();
    let cell_size = Size::new(8, 8);
    let mut layer =
        Layer::new("Walls", cell_size, LayerContent::Values { grid, names: Vec::new() });
    layer.auto_rules = Some(AutoRules {
        rules: Arc::from(rules),
        seed: 5,
        source: 0,
        blocked_by: None,
        tileset: 0,
    });
    let mut map = Map {
        kept: KeptParts::default(),
        name: "Test".into(),
        file: "test.ldtk".into(),
        place_in_file: Default::default(),
        tool: AuthoringTool::Ldtk,
        is_generated: false,
        size,
        cell_size,
        background: None,
        left_out: Vec::new(),
        beyond_edges: Vec::new(),
        properties: Properties::default(),
        tilesets: Vec::new(),
        layers: vec![layer],
    };
    run(&mut map, None);
    map
}

/// The top tile of each cell: its id, or `<` if it is mirrored.
fn picture(map: &Map) -> String {
    let mut symbols = Grid::filled(map.size, '.');
    for AutoTile { position: [x, y], tile, .. } in &map.layers[0].auto_tiles {
        let symbol = if tile.flips.horizontal { '<' } else { char::from(b'0' + tile.id as u8) };
        symbols.set(Cell::new(x / 8, y / 8), symbol);
    }
    symbols.rows().map(String::from_iter).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_hash_is_ldtks() {
    let cases = [(0, 1, 0, 0), (1234, 5, 7, 22), (4242, 17, 3, 11), (9_999_999, 255, 100, 26)];
    for (seed, x, y, expected) in cases {
        assert_eq!(hash(seed, Cell::new(x, y), 100), expected);
    }
}

#[test]
fn the_first_rule_that_matches_fills_a_cell_and_may_be_mirrored() {
    let edge = AutoRule { mirrors: [true, false], ..rule(1, &[([0, 0], true), ([-1, 0], false)]) };
    let rules = [edge, rule(2, &[([0, 0], true)])];
    assert_eq!(picture(&drawn(".###. ####.", &rules)), ".12<. 222<.");
}

#[test]
fn cells_outside_count_only_if_the_rule_gives_them_a_value_that_is_near() {
    let under_wall = rule(1, &[([0, -1], true)]);
    let with_outside = [AutoRule { outside: Some(1), ..under_wall.clone() }];
    assert_eq!(picture(&drawn("#.. ...", &[under_wall])), "... 1..");
    assert_eq!(picture(&drawn("#.. ...", &with_outside)), "111 1..");
    assert_eq!(picture(&drawn("#............", &with_outside)), "11111111111..");
}

#[test]
fn spacing_skips_cells() {
    let spaced = |from, checker| {
        let rule =
            AutoRule { spacing: RuleSpacing { every: [2, 1], from, checker }, ..rule(1, &[]) };
        picture(&drawn(".... ....", &[rule]))
    };
    assert_eq!(spaced([1, 0], CheckerOffset::None), ".1.1 .1.1");
    assert_eq!(spaced([0, 0], CheckerOffset::Horizontal), "1.1. .1.1");
}

#[test]
fn noise_makes_patches_that_a_new_seed_moves() {
    let noise = Some(RuleNoise { seed: 1, scale: 0.1, octaves: 2 });
    let rows = [".".repeat(70).as_str(); 40].join(" ");
    let mut map = drawn(&rows, &[AutoRule { noise, ..rule(1, &[]) }]);
    let first = picture(&map);
    assert!((1000..1800).contains(&first.matches('1').count()), "{first}");
    assert!(first.matches("1.").count() < 250, "{first}");
    reseed(&mut map, 3);
    run(&mut map, None);
    assert_ne!(picture(&map), first);
}

#[test]
fn a_change_is_redrawn_only_as_far_as_patterns_reach() {
    let top = AutoRule { is_final: false, ..rule(1, &[([0, 0], true), ([0, -1], false)]) };
    let rules = [top, rule(2, &[([0, 0], true)])];
    let (mut map, mut expected) = (drawn("...... ######", &rules), drawn("#..... ######", &rules));
    map.layers[0].content = expected.layers[0].content.clone();
    for map in [&mut map, &mut expected] {
        map.layers[0].auto_tiles.last_mut().unwrap().tile.id = 9;
    }
    let changed = Grid::from_fn(map.size, |cell| cell == Cell::new(0, 0));
    run(&mut map, Some(&changed));
    assert_eq!(picture(&map), "2..... 211119");
    assert_eq!(map, expected);
}
