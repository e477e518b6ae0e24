//! Whether the time to read and to write a Godot scene grows only as the scene does.

use std::fmt::Write;
use std::path::Path;

use waytile::formats::export::{Export, ExportItem, ExportOptions};
use waytile::formats::{self, Format};

use crate::common::{Outcome, Times, against};
use crate::{run, waytile};

/// The widths of the two scenes, in cells. The second is ten times the first.
const WIDTHS: [i32; 2] = [900, 9000];
const ROWS: i32 = 20;
/// How many times as long the second may take. The rest is for the processor's caches.
const MOST_TIMES: f64 = 15.0;

pub fn measure() -> Outcome {
    let scratch = tempfile::tempdir()?;
    let (sample, project) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/godot"), scratch.path());
    std::fs::create_dir(project.join("things"))?;
    for name in ["project.godot", "tiles.tres", "art.png", "things/coin.tscn"] {
        std::fs::copy(sample.join(name), project.join(name))?;
    }
    run(waytile().arg("new-game").arg(&sample).arg("--out").arg(project.join("game")))?;
    let game = formats::game::load(&project.join("game"))?;
    let mut times = Vec::new();
    for width in WIDTHS {
        let [path, base] = ["full.tscn", "base.tscn"].map(|it| project.join(it));
        std::fs::write(&path, scene(width, ROWS)?)?;
        std::fs::write(&base, scene(1, 1)?)?;
        let read = || Ok(formats::corpus::load_one(&path, &game, None)?);
        let (reading, items) = (Times::of(5, |_| read())?.median(), [ExportItem::from(read()?)]);
        // Written into its own file every node stays, and into an empty scene every node is a copy.
        let writing = |base: Option<&Path>| {
            let mut options = ExportOptions::default();
            options.base = base.map(Path::to_owned);
            let export = Export { game: &game, format: Format::Godot, options: &options };
            Times::of(5, |_| Ok(export.to_file(&items, &project.join("new.tscn"))?))
                .map(|it| it.median())
        };
        times.push([reading, writing(None)?, writing(Some(&base))?]);
    }
    for (at, what) in ["read", "written in place", "written anew"].into_iter().enumerate() {
        let (large, ratio) = (times[1][at], times[1][at] / times[0][at]);
        let target = against(ratio, MOST_TIMES);
        println!(
            "  a scene ten times as large is {what} in {large:.0} ms, {ratio:.1} times as long; {target}"
        );
    }
    Ok(())
}

/// A block of ground, with a coin above each column and a connection for each coin.
fn scene(width: i32, rows: i32) -> Outcome<String> {
    let cells =
        (0..rows).flat_map(|y| (0..width).map(move |x| format!("{}, 65536, 1", y << 16 | x)));
    let mut text = format!(
        "[gd_scene format=3]\n\n\
         [ext_resource type=\"TileSet\" path=\"res://tiles.tres\" id=\"1\"]\n\
         [ext_resource type=\"PackedScene\" path=\"res://things/coin.tscn\" id=\"2\"]\n\n\
         [node name=\"Level\" type=\"TileMap\"]\ntile_set = ExtResource(\"1\")\nformat = 2\n\
         layer_0/tile_data = PackedInt32Array({})\n",
        Vec::from_iter(cells).join(", ")
    );
    for x in 0..width {
        let heading = format!("[node name=\"Coin{x}\" parent=\".\" instance=ExtResource(\"2\")]");
        writeln!(text, "\n{heading}\nposition = Vector2({}, 0)", 16 * x + 8)?;
    }
    for x in 0..width {
        writeln!(
            text,
            "[connection signal=\"body_entered\" from=\"Coin{x}\" to=\".\" method=\"count\"]"
        )?;
    }
    Ok(text)
}
