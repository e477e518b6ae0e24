//! Making a game from examples, and growing levels of it.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use waytile::formats::builtin;
use waytile::game::Role;
use waytile::level::{Cell, Grid};

use super::Folder;

/// The bits for the solid cells above, right of, below and left of a cell.
fn sides(solid: &Grid<bool>, cell: Cell) -> u32 {
    cell.neighbours()
        .into_iter()
        .zip([1, 2, 4, 8])
        .filter(|&(near, _)| solid.get(near) != Some(false))
        .map(|(_, bit)| bit)
        .sum()
}

#[test]
fn three_maps_of_hundreds_of_tiles_give_levels_with_the_right_edges() {
    const LOOKS: u32 = 100;
    let (folder, platformer) = (Folder::with(&[]), super::built_in("platformer"));
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for example in &builtin::starter_levels(&platformer).unwrap()[2..5] {
        let solid = example.level.tiles().map(|tile| platformer.role(tile) == Role::Solid);
        let mut number = |cell| {
            if solid[cell] {
                1 + sides(&solid, cell) * LOOKS + rng.random_range(0..LOOKS)
            } else {
                0
            }
        };
        let fields = Grid::from_fn(solid.size(), |cell| number(cell).to_string());
        folder.write(
            &format!("maps/{}.csv", example.name),
            fields.rows().map(|row| row.join(",") + "\n").collect::<String>(),
        );
    }
    folder.run("new-game maps --out game");
    let game = folder.game("game");
    assert!(game.tiles().len() > 300, "{}", game.tiles().len());

    folder.run("generate --game game --count 4 --out new --format csv");
    let (mut right, mut all) = (0, 0);
    for seed in 0..4 {
        let numbers: Vec<u32> = folder
            .read(&format!("new/maps-{seed}.csv"))
            .split_whitespace()
            .flat_map(|row| row.split(','))
            .map(|n| n.parse().unwrap())
            .collect();
        let numbers = Grid::from_values(game.default_size(), numbers).unwrap();
        let solid = numbers.map(|number| number > 0);
        for cell in solid.cells_where(|is_solid| is_solid) {
            all += 1;
            right += usize::from((numbers[cell] - 1) / LOOKS == sides(&solid, cell));
        }
    }
    println!("{} tiles; {right} of {all} solid cells have the right edges", game.tiles().len());
    assert!(all > 400 && right * 100 >= all * 98, "{right} of {all}");
}

#[test]
fn ladders_end_where_they_can_be_left() {
    let folder = Folder::with_caves();
    folder.run("new-game caves.ldtk --out game");
    folder.run("generate --game game --out a.ldtk");
    folder.run("check --game game a.ldtk");
    let levels = folder.run("generate --game game --count 20").stdout;
    let top_rows: String = levels.split("\n\n").filter_map(|level| level.lines().next()).collect();
    assert!(levels.contains('H') && !top_rows.contains('H'), "{levels}");
}

#[test]
fn bad_wishes_are_named() {
    let folder = Folder::with_caves();
    folder.refuses(
        "new-game caves.ldtk --role lava=deadly",
        "\"lava\" is neither the name nor the symbol",
    );
    folder.refuses(
        "new-game caves.ldtk --role layer:Terrain,value:x=solid",
        "value: takes a whole number",
    );
    folder.refuses("new-game caves.ldtk --layer Roof", "there is no layer \"Roof\"");
    folder.write("a.txt", "..\n##\n");
    folder.refuses("new-game a.txt --role #=none", "only objects can be left out");
    folder.refuses("new-game a.txt --role .=solid", "no tile has the role Open");
    folder.refuses("new-game caves.ldtk --jump 5,2", "a distance from the height to 24");
    folder.refuses("new-game caves.png", "a picture cannot be read as a level");
}
