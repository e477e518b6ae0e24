//! Text, its path layers, the Mario AI Framework's text, and files as people save them.

use waytile::level::{Cell, PathMark};

use super::{Folder, built_in, rows};

#[test]
fn a_path_is_written_inline_or_apart_and_read_from_either() {
    let folder = Folder::with(&[("a.txt", "-o-\nXXX\n")]);
    folder.run("convert a.txt inline.txt --draw-solution");
    folder.run("convert a.txt set/apart.txt --draw-solution --separate-path");
    folder.run("convert set/apart.txt set2/structure/b.txt --separate-path");
    assert_eq!(folder.read("inline.txt"), "xox\nXXX\n");
    assert_eq!(
        [folder.read("set/apart.path.txt"), folder.read("set2/path/b.txt")],
        ["xxx\n---\n"; 2]
    );
    for name in ["inline.txt", "set", "set2"] {
        let read = folder.level(name, &built_in("platformer"));
        assert_eq!(rows(&read, &built_in("platformer")), "-o- XXX");
        assert_eq!(read.path.unwrap()[Cell::new(2, 0)], PathMark::On);
    }
    folder.write("set/apart.path.txt", "x\n");
    folder.refuses(
        "check --game platformer set/apart.txt",
        "apart.path.txt: the path layer is 1x1, but its level is 3x2",
    );
}

#[test]
fn mario_ai_levels_are_translated_both_ways() {
    let folder = Folder::with(&[("m.txt", "--C-tt-*-%\r\nMR--tt-*-F\r\nXX##XXXXXX")]);
    let game = built_in("platformer");
    let read = folder.level("m.txt", &game);
    assert_eq!(rows(&read, &game), "--S-<>-B-X -E--[]-b-- XXXXXXXXXX");
    assert_eq!(read.level.markers.goal, Some(Cell::new(9, 1)));

    let run = folder.run("convert --game platformer m.txt out.txt --format mario");
    assert!(run.stderr.contains("with the nearest tiles for #%CR"), "{run:?}");
    assert_eq!(
        folder.read("out.txt"),
        "----------\n".repeat(13) + "--S-<>-B-X\nME--[]-b-F\nXXXXXXXXXX\n"
    );
    folder.refuses("generate --game dungeon --out d.txt --format mario", "only a jumping game");
}

#[test]
fn untidy_files_of_every_format_read_like_clean_ones() {
    let folder = Folder::with(&[("a.txt", "M.G\nbbb\n")]);
    for extension in ["txt", "csv", "json", "tmx", "tmj", "ldtk"] {
        folder.run(&format!("convert a.txt clean.{extension}"));
        let clean = folder.read(&format!("clean.{extension}"));
        let utf16: Vec<u8> =
            format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_be_bytes).collect();
        let untidy = [
            format!("\u{feff}{clean}"),
            clean.replace('\n', "\r"),
            format!("\n{}", clean.replace('\n', "  \r\n\r\n")),
        ];
        for bytes in untidy.map(String::into_bytes).into_iter().chain([utf16]) {
            let name = format!("Été à l'île.{}", extension.to_uppercase());
            folder.write(&name, bytes);
            assert_eq!(
                rows(&folder.level(&name, &built_in("digger")), &built_in("digger")),
                "M.G bbb",
                "{name}"
            );
        }
    }
}

#[test]
fn an_xml_file_is_read_in_the_code_page_that_it_declares() {
    let folder = Folder::with(&[]);
    let head = r#"<?xml version="1.0" encoding="windows-1251"?><map width="1" height="1" tilewidth="8" tileheight="8" name=""#;
    folder.write("a.tmx", [head.as_bytes(), b"\xec\xe8\xf0\"/>"].concat());
    folder.run("convert a.tmx b.tmj");
    assert!(folder.read("b.tmj").contains("мир"));
}

#[test]
fn levels_of_no_known_game_keep_their_spaces_and_lose_their_titles() {
    let folder = Folder::with(&[
        ("a.lvl", "My first level\n  { }\nZZZZZ\nMETA {\"a\": 1}\n"),
        ("b.txt", "ZZZ\nZ.Z\nZZ\nZZZ\n"),
    ]);
    folder.run("convert a.lvl a.txt");
    assert_eq!(folder.read("a.txt"), "  { }\nZZZZZ\n");
    folder.refuses("new-game b.txt", "b.txt: line 3: this row has 2 tiles, but the first has 3");
}

#[test]
fn a_folder_may_mix_formats_sizes_and_other_files() {
    let folder = Folder::with(&[
        ("a.txt", "M.G\nbbb\n"),
        ("set/b.txt", "MG\nbb\n"),
        ("set/notes.txt", "To do: more gold"),
    ]);
    folder.run("convert a.txt set/a.tmx");
    folder.run("convert a.txt set/c.ldtk");
    let run = folder.run("check --game digger set");
    assert_eq!(
        (run.stdout.lines().count(), run.stderr.matches("warning").count()),
        (3, 1),
        "{run:?}"
    );
    assert!(run.stderr.starts_with("warning: skipped set/notes.txt: line 1"));
}

#[test]
fn names_stay_text_and_never_steer_a_path() {
    let name = "../../<a href=\"x\">&\n=1+1";
    let levels = serde_json::json!({"levels": [{"name": name, "rows": ["MG", "bb"]}, {"name": "", "rows": ["GM", "bb"]}]});
    let folder = Folder::with(&[("a.json", &levels.to_string())]);
    folder.run("convert a.json out/deep --format tmx");
    assert!(
        folder.path("out/deep/_______a href__x_____1_1.tmx").is_file()
            && folder.path("out/deep/level.tmx").is_file()
    );
    folder.run("convert a.json b.json");
    assert_eq!(folder.json("b.json")["levels"][0]["name"], name);
    folder.run("convert a.json b.ldtk");
    assert_eq!(folder.json("b.ldtk")["levels"][0]["identifier"], "A_href_x_1_1");
}

#[test]
fn nothing_is_written_if_anything_would_be_replaced() {
    let folder = Folder::with(&[("a.txt", "MG\nbb\n"), ("digger-tiles.png", "mine")]);
    folder.refuses("convert a.txt a.tmx", "digger-tiles.png: it already exists; use --force");
    assert!(!folder.path("a.tmx").exists());
    assert_eq!(folder.read("digger-tiles.png"), "mine");
    folder.run("convert a.txt a.tmx --force");
    folder.run("convert a.txt b.tmx");
    folder.refuses("convert a.txt b.tmx", "b.tmx: it already exists");
}
