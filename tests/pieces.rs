//! A game's pieces, from the command line.

use crate::folder::Folder;

fn with_game() -> Folder {
    let folder = Folder::with_cavern();
    assert_eq!(folder.try_run("new-game maps --out game").status, 0);
    folder
}

#[test]
fn a_saved_piece_and_a_learned_one_are_pinned_by_a_routes_file() {
    let folder = with_game();
    let listed = folder.try_run("pieces --game game --save Pit --from maps/entrance.tmx --region 10,8,11x9 --ban enemy --json");
    let names =
        Vec::from_iter(listed.records().iter().map(|it| it["name"].as_str().unwrap().to_owned()));
    assert_eq!(names[..2], ["pit", "entrance-1"], "{listed:?}");

    folder.write("route.txt", "3,13\n18,13,piece:pit\n40,13,piece:entrance-1\n56,13\n");
    let run = folder.try_run("generate --game game --size 60x18 --route route.txt --json");
    let violations = run.records()[0]["violations"].as_array().unwrap().clone();
    assert!(run.status == 0 && violations.iter().all(|it| it["kind"] != "unmet_mark"), "{run:?}");

    let run = folder.try_run("generate --game game --without entrance-2 --json");
    assert!(run.status == 0 && !run.records()[0]["rows"].to_string().contains('E'), "{run:?}");
}

#[test]
fn what_is_wrong_with_a_piece_is_named() {
    let folder = with_game();
    let error = |arguments: &str| {
        let run = folder.try_run(arguments);
        assert_eq!(run.status, 2, "{run:?}");
        format!("{run:?}")
    };
    assert!(error("pieces --game game --favour hut").contains("has no piece"));
    assert!(
        error("pieces --game game --save hut --from maps/pits.tmx --region 40,0,90x4")
            .contains("reaches outside")
    );
    assert!(error("pieces --game ruins --ban enemy").contains("a game's folder"));
    assert!(error("generate --game game --theme 0,0,9x9=7").contains("there is no theme 7"));
    folder.write(
        "game/pieces.ron",
        "(version: 1, pieces: {\"hut\": (anchor: (x: 0, y: 0), map: \"?\")})",
    );
    let damaged = error("generate --game game");
    assert!(damaged.contains("pieces.ron") && damaged.contains("hut"), "{damaged}");
}
