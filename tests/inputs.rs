//! Nothing that a command is given is passed over in silence.

use std::io::Cursor;

use crate::folder::Folder;

/// A room whose exit a wall may shut off, with its tiles in an image.
fn room(is_shut: bool, image: &str) -> String {
    let gap = u8::from(is_shut);
    format!(
        r#"<map orientation="orthogonal" width="7" height="3" tilewidth="16" tileheight="16">
        <tileset firstgid="1" name="walls" tilewidth="16" tileheight="16"><image source="{image}"/></tileset>
        <layer name="Walls" width="7" height="3">
        <data encoding="csv">1,1,1,1,1,1,1, 1,0,0,{gap},0,0,1, 1,1,1,1,1,1,1</data></layer>
        <objectgroup name="Things"><object id="1" type="Player" x="16" y="16" width="16" height="16"/>
        <object id="2" type="Exit" x="80" y="16" width="16" height="16"/></objectgroup></map>"#
    )
}

const NEW_GAME: &str = "new-game --movement top-down --role layer:Walls=solid";

fn two_games() -> Folder {
    let rooms = [false, true].map(|is_shut| room(is_shut, "walls.png"));
    let folder = Folder::with(&[("a/open.tmx", &rooms[0]), ("b/shut.tmx", &rooms[1])]);
    for (maps, game) in [("a", "first"), ("b", "second")] {
        assert_eq!(folder.try_run(&format!("{NEW_GAME} {maps} --out {game}")).status, 0);
    }
    folder
}

#[test]
fn check_looks_at_the_maps_of_every_game() {
    let folder = two_games();
    for paths in
        ["first second", "first/game.ron second/game.ron", "a b", "--game first first second"]
    {
        let run = folder.try_run(&format!("check --json {paths}"));
        let verdicts = Vec::from_iter(run.records().iter().map(|it| it["verdict"].clone()));
        assert_eq!(
            (run.status, verdicts),
            (1, vec!["playable".into(), "unplayable".into()]),
            "{paths}"
        );
    }
}

#[test]
fn a_command_that_needs_one_game_refuses_the_levels_of_two() {
    let folder = two_games();
    for command in ["metrics first second", "metrics a b", "link a b"] {
        let run = folder.try_run(command);
        assert!(run.status == 2 && run.stderr.contains("second"), "{command}: {run:?}");
    }
    assert_eq!(folder.try_run("metrics --json --game first first second").records().len(), 2);
    assert_eq!(folder.try_run("metrics --json first/game.ron a").records().len(), 2);
}

#[test]
fn a_path_that_is_missing_or_holds_no_level_is_refused_wherever_it_is_given() {
    let folder = Folder::with(&[("level.txt", "M.G\nbbb"), ("empty/.hidden", "")]);
    for command in [
        "check level.txt PATH",
        "check level.txt --route PATH",
        "metrics level.txt PATH",
        "metrics level.txt --corpus level.txt --corpus PATH",
        "metrics level.txt --route PATH",
        "link level.txt level.txt PATH",
        "link level.txt level.txt --slices PATH",
        "link level.txt level.txt --corpus PATH",
        "segments --cut --corpus level.txt --corpus PATH",
        "patterns --corpus level.txt --corpus PATH",
        "repair level.txt --corpus PATH",
        "train --out a.wtmodel --corpus level.txt --corpus PATH",
        "train --out a.wtmodel --method hierarchical --pick PATH",
        "generate --corpus level.txt --corpus PATH",
        "generate --continue PATH",
        "generate --remix level.txt --route PATH",
    ] {
        for path in ["missing", "empty"] {
            let run = folder.try_run(&(command.replace("PATH", path) + " --game digger"));
            assert!(run.status == 2 && run.stderr.contains(path), "{command}: {run:?}");
        }
    }
}

#[test]
fn a_path_that_would_not_be_used_is_refused() {
    let legend = r#"{"tiles": {"b": ["solid"], ".": ["empty"]}}"#;
    let folder = Folder::with(&[("level.txt", "M.G\nbbb"), ("a.json", legend), ("b.json", legend)]);
    folder.write("room.tmx", room(false, "walls.png"));
    assert_eq!(folder.try_run("new-game level.txt a.json").status, 0);
    for (command, named) in [
        ("new-game level.txt a.json b.json", "a.json"),
        ("new-game room.tmx a.json", "a.json"),
        ("generate --game digger --method lstm --pick level.txt", "--pick"),
    ] {
        let run = folder.try_run(command);
        assert!(run.status == 2 && run.stderr.contains(named), "{command}: {run:?}");
    }
}

#[test]
fn whatever_draws_a_map_names_an_image_that_it_cannot_read() {
    let folder =
        Folder::with(&[("shut.tmx", &room(true, "walls.png")), ("walls.png", "no picture")]);
    for command in [
        &format!("{NEW_GAME} shut.tmx --out game"),
        "convert shut.tmx converted.png",
        "check shut.tmx --pictures pictures",
        "repair shut.tmx --out repaired.png",
        "generate --game game --size 12x8 --out generated.png",
    ] {
        let run = folder.try_run(command);
        assert!(run.stderr.contains("walls.png"), "{command}: {run:?}");
    }
}

#[test]
fn a_sheet_in_any_format_is_drawn_and_copied_into_the_game() {
    for extension in ["jpg", "bmp", "gif", "webp"] {
        let (name, mut bytes) = (format!("walls.{extension}"), Cursor::new(Vec::new()));
        let sheet = image::RgbImage::from_pixel(16, 16, image::Rgb([200, 40, 120]));
        sheet.write_to(&mut bytes, image::ImageFormat::from_extension(extension).unwrap()).unwrap();
        let folder = Folder::with(&[("maps/room.tmx", &room(false, &name))]);
        folder.write(&format!("maps/{name}"), bytes.get_ref());
        let run = folder.try_run(&format!("{NEW_GAME} maps --out game"));
        assert!(run.status == 0 && !run.stderr.contains("plain blocks"), "{run:?}");
        let copy = std::fs::read(folder.path(&format!("game/images/{name}"))).unwrap();
        assert_eq!(copy, bytes.into_inner());

        let run = folder.try_run("convert --game game maps/room.tmx room.png");
        assert!(run.status == 0 && !run.stderr.contains("plain blocks"), "{run:?}");
        let file = Cursor::new(std::fs::read(folder.path("room.png")).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let first_row = reader.next_row().unwrap().unwrap();
        let mut pairs = first_row.data().iter().zip([200, 40, 120]);
        assert!(pairs.all(|(drawn, wanted)| drawn.abs_diff(wanted) <= 4), "{extension}");
    }
}
