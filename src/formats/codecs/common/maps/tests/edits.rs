//! An edit changes only the text that it must.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use proptest::prelude::*;
use serde_json::Value;

use super::tiled_project;
use crate::art::auto_layers;
use crate::formats::codecs::common::codec::WriteRequest;
use crate::formats::codecs::common::export::{ExportItem, ExportOptions, ExportPlan};
use crate::formats::codecs::syntax::encoding::decode;
use crate::formats::storage::convert::Conversion;
use crate::formats::storage::file::{self, Disk};
use crate::formats::storage::level_files;
use crate::formats::{Format, IfExists};
use crate::level::{Cell, Grid};
use crate::map::{LayerContent, Map, Point};
use crate::testing::{Folder, game, level, seeded};

/// The files that writing a map back into its own would give.
fn written(map: Map) -> ExportPlan {
    let (path, mut plan) = (map.file.clone(), ExportPlan::default());
    let source = Some(if map.tool.has_projects() { path.join(&map.name) } else { path.clone() });
    let items = [ExportItem {
        source,
        map: Some(Arc::new(map)),
        ..ExportItem::new("", level("digger", "M"))
    }];
    let (game, options) = (game("digger"), &ExportOptions::default());
    let request = WriteRequest {
        game,
        options,
        items: &items,
        path: &path,
        base: Some(&path),
        examples: &[],
        files: &Disk,
    };
    level_files::file_of(&path).unwrap().1.codec().write(&request, &mut plan).unwrap();
    plan
}

fn converted(input: &Path, output: &Path, format: Format) -> ExportPlan {
    let options = &ExportOptions::default();
    let conversion = Conversion { input, output, format: Some(format), game: None, options };
    conversion.plan(|| unreachable!("a copy needs no game")).unwrap()
}

/// The lines that a plan adds to its files, and those that it takes out, with their line ends.
fn changed_lines(plan: &ExportPlan) -> [Vec<String>; 2] {
    let mut counts = BTreeMap::new();
    for planned in &plan.files {
        let old = file::read(&planned.path).unwrap();
        for (bytes, step) in [(&planned.bytes, 1), (&old, -1)] {
            for line in bytes.split_inclusive(|&byte| byte == b'\n') {
                *counts.entry(String::from_utf8_lossy(line).into_owned()).or_insert(0) += step;
            }
        }
    }
    [1, -1].map(|sign: i32| {
        let copies =
            |(line, count): (&String, &i32)| vec![line.clone(); (count * sign).max(0) as usize];
        counts.iter().flat_map(copies).collect()
    })
}

#[track_caller]
fn assert_changes_nothing(plan: &ExportPlan) {
    for planned in &plan.files {
        let is_same = file::read(&planned.path).unwrap() == planned.bytes;
        assert!(is_same, "{}: {:?}", planned.path.display(), changed_lines(plan));
    }
}

/// Empties one of the filled cells of a map. Also gives how many auto tiles come or go with that.
fn with_one_cell_emptied(map: &Map, seed: usize) -> Option<(Map, usize)> {
    let (mut new, mut changed) = (map.clone(), Grid::filled(map.size, false));
    let pick = |cells: Vec<Cell>| cells.get(seed % cells.len().max(1)).copied();
    let mut on_grid = new.layers.iter_mut().rev().filter(|layer| layer.cell_size == map.cell_size);
    let cell = on_grid.find_map(|layer| match &mut layer.content {
        LayerContent::Values { grid, .. } => {
            pick(grid.cells_where(|value| value != 0).collect()).inspect(|&it| grid.set(it, 0))
        }
        LayerContent::Tiles(grids) if grids.len() == 1 => {
            let grid = &mut Arc::make_mut(grids)[0];
            pick(grid.cells_where(|it| it.is_some()).collect()).inspect(|&it| grid.set(it, None))
        }
        _ => None,
    })?;
    changed.set(cell, true);
    auto_layers::run(&mut new, Some(&changed));
    let only_in = |a: &Map, b: &Map| -> usize {
        let pairs = a.layers.iter().zip(&b.layers);
        pairs
            .map(|(a, b)| a.auto_tiles.iter().filter(|it| !b.auto_tiles.contains(it)).count())
            .sum()
    };
    let drawn = only_in(map, &new).max(only_in(&new, map));
    Some((new, drawn))
}

/// One line changes for the cell, and at most one more for a comma, beside those of its auto tiles.
/// `tile_lines` is the number of lines that the file spends on a tile.
#[track_caller]
fn assert_edits_are_quiet(path: &Path, seed: usize, tile_lines: usize) {
    assert_changes_nothing(&converted(path, path, level_files::file_of(path).unwrap().1));
    for map in level_files::open_maps(path).unwrap().into_iter().map(|it| it.map).take(3) {
        assert_changes_nothing(&written(map.clone()));
        let Some((edited, drawn)) = with_one_cell_emptied(&map, seed) else { continue };
        let plan = written(edited);
        let [added, removed] = changed_lines(&plan);
        let most = if map.tool.has_projects() { (drawn + 2) * tile_lines } else { 1 };
        assert!(
            added.len().max(removed.len()) <= most,
            "{}: {added:?} {removed:?}",
            path.display()
        );
        assert!(plan.files.iter().any(|it| file::read(&it.path).unwrap() != it.bytes));
    }
}

/// A file as other programs and systems save it.
fn respelled(text: &str, way: usize) -> Vec<u8> {
    let json = text.parse::<Value>().ok();
    match (way, json) {
        (0, _) => text.replace('\n', "\r\n").into(),
        (1, _) => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        (2, Some(json)) => format!("{json:#}").into(),
        (3, Some(json)) => json.to_string().replace("\"x\":0", "\"x\":0.0").into(),
        (2, None) => text.replace("\n ", "\n\t").replace("\"/>", "\" />").into(),
        (3, None) => text.replace('"', "'").replace(",0,", ", 00,").into(),
        _ => text.into(),
    }
}

proptest! {
    #![proptest_config(seeded(15))]

    #[test]
    fn an_edit_of_one_cell_leaves_the_rest_of_the_text(seed in 0..1000_usize, way in 0..5_usize) {
        let (tiled, ldtk) = (tiled_project(), Folder::with_caves());
        converted(&tiled.path("a.tmx"), &tiled.path("a.tmj"), Format::Tmj).write(IfExists::Refuse).unwrap();
        for (folder, name) in [(&tiled, "a.tmx"), (&tiled, "a.tmj"), (&ldtk, "caves.ldtk")] {
            folder.write(name, respelled(&folder.read(name), way));
            assert_edits_are_quiet(&folder.path(name), seed, if way == 2 { 18 } else { 1 });
        }
    }
}

#[test]
fn moving_an_object_changes_one_number() {
    let folder = tiled_project();
    folder.write("a.tmx", folder.read("a.tmx").replace(r#"x="1.5" y="2""#, r#"x="1.50" y="2""#));
    let mut map = level_files::open_maps(&folder.path("a.tmx")).unwrap().remove(0).map;
    map.object_mut(crate::map::ObjectId(4)).unwrap().move_by(Point { x: 0.0, y: 16.0 });
    let expected = folder.read("a.tmx").replace(r#"x="1.50" y="2""#, r#"x="1.50" y="18""#);
    assert_eq!(decode(&written(map).files[0].bytes), expected);
}

#[test]
fn an_infinite_map_keeps_its_chunks_and_gains_one_where_it_must() {
    let chunk =
        |x, cells| format!("\n<chunk x=\"{x}\" y=\"0\" width=\"2\" height=\"1\">{cells}</chunk>");
    let text = |chunks: String| {
        format!(
            r#"<map infinite="1" width="6" height="1" tilewidth="16" tileheight="16"><tileset firstgid="1" source="t.tsx"/>
            <layer name="L" width="6" height="1"><data encoding="csv">{chunks}</data></layer></map>"#
        )
    };
    let folder = tiled_project();
    folder.write("a.tmx", text(chunk(0, "1, 2") + &chunk(4, "3, 0")));
    let mut map = level_files::open_maps(&folder.path("a.tmx")).unwrap().remove(0).map;
    map.set_tile(0, Cell::new(3, 0), map.top_tile(0, Cell::new(0, 0)));
    let expected = text(chunk(0, "1, 2") + &chunk(2, "\n0,1\n") + &chunk(4, "3, 0"));
    assert_eq!(decode(&written(map).files[0].bytes), expected);
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let inside = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    inside.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

#[test]
#[ignore = "needs WAYTILE_DATA"]
fn real_maps_change_only_where_they_are_edited() {
    let files = files_under(std::env::var("WAYTILE_DATA").unwrap().as_ref());
    let is_map = |path: &&PathBuf| {
        let extension = path.extension().and_then(|it| it.to_str());
        matches!(extension, Some("tmx" | "tmj" | "json" | "ldtk"))
            && level_files::open_maps(path).is_ok_and(|maps| !maps.is_empty())
    };
    let maps = Vec::from_iter(files.iter().filter(is_map));
    maps.iter().zip(0..).for_each(|(path, seed)| assert_edits_are_quiet(path, 37 * seed, 1));
    println!("{} files of maps change only where they are edited", maps.len());
    assert!(maps.len() > 100);
}
