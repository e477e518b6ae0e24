//! Linking small pictures, and the starter levels' own pieces.

use super::*;
use crate::formats::{builtin, text};
use crate::game::Role;
use crate::generate::{GramElites, Model, Training};
use crate::metrics::SegmentBehaviour;
use crate::solve::{Verdict, ViolationKind};
use crate::testing::{game, level};

fn segment(name: &str, rows: &str) -> Segment {
    Segment::new(game(name), level(name, rows).tiles().clone())
}

fn linker(name: &str, corpus: &[&str]) -> Linker {
    let examples: Vec<_> =
        corpus.iter().map(|rows| Example::new("example", level(name, rows))).collect();
    Linker::new(Arc::new(game(name).clone()), &examples)
}

/// Links segments, and checks all that is promised of the result. Gives its rows.
fn link(
    name: &str,
    corpus: &[&str],
    segments: &[&str],
    options: &Options,
) -> Result<String, Error> {
    let segments: Vec<_> = segments.iter().map(|rows| segment(name, rows)).collect();
    let segments: Vec<_> = segments.iter().collect();
    let linked = linker(name, corpus).link(&segments, options, &Monitor::default())?;
    assert_sound(game(name), &segments, &linked);
    Ok(text::rows(linked.level.tiles(), game(name)).join(" "))
}

#[track_caller]
fn assert_sound(game: &Game, segments: &[&Segment], linked: &Linked) {
    let picture = text::print(linked.level.tiles(), game);
    let afresh = solve::check(
        game,
        &linked.level,
        CheckOptions { segment: true, ..CheckOptions::default() },
        &Monitor::default(),
    );
    assert_eq!(
        (linked.report.verdict, afresh.verdict),
        (Verdict::Playable, Verdict::Playable),
        "\n{picture}"
    );
    assert!(
        afresh.violations.iter().all(|found| found.kind != ViolationKind::BrokenStructure),
        "\n{picture}"
    );

    let slicing = Slicing::of(game);
    let is_kept = |&(number, _): &(usize, &Slice)| {
        let cell = slicing.region(number..number + 1, linked.level.size()).origin();
        linked.links.iter().all(|link| !link.contains(cell))
    };
    let slices = slicing.cut(linked.level.tiles());
    let kept: Vec<_> = slices.iter().enumerate().filter(is_kept).map(|(_, slice)| slice).collect();
    assert_eq!(kept, segments.iter().flat_map(|segment| segment.slices()).collect::<Vec<_>>());
}

const MEADOW: &str = "----- ----- XXX-S";

#[test]
fn segments_that_fit_get_no_link_unless_one_is_asked_for() {
    let pair = ["-- -- XX", "-- -o XX"];
    assert_eq!(
        link("platformer", &[MEADOW], &pair, &Options::default()).unwrap(),
        "---- ---o XXXX"
    );
    let at_least_two = Options { min_length: 2, ..Options::default() };
    assert_eq!(
        link("platformer", &[MEADOW], &pair, &at_least_two).unwrap(),
        "------ -----o XXXXXX"
    );
}

#[test]
fn a_gap_gets_the_likeliest_stepping_stone_and_there_are_alternatives() {
    let pair = ["------- ------- X------", "------- ------- ------X"];
    let corpus = ["----- ---S- XXX--"];
    // The examples have a lone brick between columns of sky, and never lone ground.
    let best = link("platformer", &corpus, &pair, &Options::default()).unwrap();
    assert_eq!(best, "--------------- -------S------- X-------------X");

    let segments = pair.map(|rows| segment("platformer", rows));
    let all = linker("platformer", &corpus)
        .alternatives(segments.each_ref(), &Options::default(), 3, &Monitor::default())
        .unwrap();
    assert_eq!(all.iter().map(|linked| linked.link_lengths[0]).collect::<Vec<_>>(), [1, 1, 2]);
    let second =
        link("platformer", &corpus, &pair, &Options { choices: vec![1], ..Options::default() })
            .unwrap();
    assert_eq!(second, text::rows(all[1].level.tiles(), game("platformer")).join(" "));

    let plain = join(game("platformer"), &segments.each_ref(), &Monitor::default()).unwrap();
    assert_eq!(plain.report.violations[0].kind, ViolationKind::Blocked);
}

#[test]
fn a_structure_is_completed_as_the_examples_do_it() {
    let corpus = ["-o- --- <>- []- XXX"];
    let linked = link("platformer", &corpus, &["-- -- -< -[ XX", "- - - - X"], &Options::default());
    assert_eq!(linked.unwrap(), "--o- ---- -<>- -[]- XXXX");
}

#[test]
fn a_structure_that_the_examples_lack_is_completed_from_its_definition() {
    let linked = link("platformer", &[], &["-< -[ -[ XX", "-- -- >- XX"], &Options::default());
    assert_eq!(linked.unwrap(), "-<>--- -[]--- -[]<>- XXXXXX");
    assert_eq!(
        link("climber", &[], &["D--- ##--", "---- ---- --T-"], &Options::default()).unwrap(),
        "---- ---- --T- D--- D--- ##--"
    );
}

#[test]
fn two_halves_of_a_structure_meet_in_the_middle() {
    let linked = link("dungeon", &[], &[r"-- -/ -\ --", r"-- \- /- --"], &Options::default());
    assert_eq!(linked.unwrap(), r"------ -//\\- -\\//- ------");
}

#[test]
fn a_climber_gets_ledges_of_the_designers_own() {
    let (low, high) = ("---- ---- ---- ####", "---- T--- ---- ---- ----");
    let own =
        Options { slices: Some(level("climber", "-MM-").tiles().clone()), ..Options::default() };
    assert_eq!(
        link("climber", &[], &["---- ---- ---- ##--", high], &own).unwrap(),
        "---- T--- ---- ---- ---- -MM- ---- ---- ---- ##--"
    );
    assert!(matches!(
        link("climber", &[], &[low, high], &own),
        Err(Error::Uncrossable { segment: 0, .. })
    ));
}

#[test]
fn a_long_dungeon_is_fed_where_pairs_alone_would_not_be() {
    let hall = format!("{0} {0} {0}", "-".repeat(10));
    let food = |count| {
        link("dungeon", &[], &vec![hall.as_str(); count], &Options::default())
            .unwrap()
            .matches('&')
            .count()
    };
    assert_eq!(food(2), 0);
    assert!((6..=8).contains(&food(20)), "{}", food(20));
}

#[test]
fn an_earlier_link_is_lengthened_when_the_next_ones_food_is_out_of_reach() {
    // The second segment leaves the player nearly spent, and ends in a shrine whose completion
    // lies between the player and any food in the next link.
    let rows = |row: &str| format!("{row} ").repeat(3);
    let (hall, far) = (rows(&"-".repeat(10)), rows(&"-".repeat(25)));
    let shrine = format!(r"{0}/ {0}\ {0}-", "-".repeat(13));
    let linked = link("dungeon", &[], &[&hall, &shrine, &far], &Options::default()).unwrap();
    assert!(linked.split(' ').any(|row| row.find('&') == Some(10)), "{linked}");
}

#[test]
fn a_digger_gets_a_ladder() {
    let floors = |top: &str, bottom: &str| format!("{top} BB {}{bottom} BB", ".. ".repeat(18));
    let linked =
        link("digger", &[], &[&floors("..", "M."), &floors(".G", "..")], &Options::default())
            .unwrap();
    assert!(linked.starts_with("..#.G BB#BB") && linked.ends_with("M.#.. BBbBB"), "{linked}");
}

#[test]
fn no_link_has_a_reason() {
    let error = |segments: &[&str], options: &Options| {
        link("platformer", &[MEADOW], segments, options).unwrap_err().to_string()
    };
    let (flat, wall) = ("-- -- -- -- -- -- XX", "-X -X -X -X -X -X XX");
    assert_eq!(
        error(&[flat, "-- XX"], &Options::default()),
        "segment 2 is 2 tiles high, but the first is 7"
    );
    assert_eq!(
        error(&[flat, flat, wall], &Options::default()),
        "segment 3 cannot be crossed: this wall is too high to jump at (1, 0)"
    );
    let gap = error(
        &["------- X------", "------- ------X"],
        &Options { max_length: 0, ..Options::default() },
    );
    assert!(gap.starts_with("no link of 0 to 0 slices was found between segments 1 and 2"));
    assert_eq!(error(&[], &Options::default()), "there are no segments to link");
}

#[test]
fn a_level_is_cut_to_its_end_and_loses_its_landmarks() {
    let pieces = cut(game("dungeon"), level("dungeon", "@*&^O").tiles(), Size::new(2, 1));
    assert_eq!(
        pieces.iter().map(|tiles| text::print(tiles, game("dungeon"))).collect::<String>(),
        "-*\n&^\n^-\n"
    );
}

#[test]
fn walking_a_library_of_elites_gives_levels_that_stand_alone() {
    let monitor = Monitor::default();
    for name in builtin::NAMES {
        let (game, examples) =
            (Arc::new(game(name).clone()), builtin::starter_levels(game(name)).unwrap());
        let mut elites =
            GramElites::new(Arc::clone(&game), &examples, GramElites::segment_size(&game), 0)
                .unwrap();
        elites.run(40, &monitor);
        let library: Vec<_> = elites
            .elites()
            .take(12)
            .map(|(_, elite)| Segment::new(&game, elite.tiles.clone()))
            .collect();
        let (library, linker): (Vec<_>, _) =
            (library.iter().collect(), Linker::new(Arc::clone(&game), &examples));
        let graph = SegmentGraph::new(&game, &library);

        let walk = GraphWalk {
            length: 4,
            difficulty: Some(crate::generate::Difficulty::between(0.0, 1.0)),
            seed: 1,
        };
        let (numbers, linked) =
            graph.level((&linker, None), &library, walk, &Options::default(), &monitor).unwrap();
        assert_sound(
            &game,
            &numbers.iter().map(|&number| library[number]).collect::<Vec<_>>(),
            &linked,
        );
        let leniency =
            |place: usize| SegmentBehaviour::Leniency.of(&game, library[numbers[place]].tiles());
        assert!(numbers.len() == 4 && leniency(0) > leniency(3), "{name}");

        let whole = standalone(&game, linked.level.tiles(), linked.report.solution.as_ref());
        assert_eq!(
            solve::check(&game, &whole, CheckOptions::default(), &monitor).verdict,
            Verdict::Playable,
            "{name}"
        );
    }
}

#[test]
fn segments_of_maps_link_into_a_whole_level_with_a_door_for_each_key() {
    let (ruins, monitor) = (Arc::new(game("ruins").clone()), Monitor::default());
    let examples = builtin::starter_levels(&ruins).unwrap();
    let size = GramElites::segment_size(&ruins);
    let pieces = examples.iter().flat_map(|it| cut_example(&ruins, it, size, ' '));
    let options = CheckOptions { segment: true, ..CheckOptions::default() };
    let pieces = pieces.filter(|it| {
        solve::check(&ruins, &it.level, options, &monitor).verdict == Verdict::Playable
    });
    let segments =
        Vec::from_iter(pieces.map(|it| Segment::with_map(&ruins, &it.level, it.map.as_ref())));
    let model = Model::train(Arc::clone(&ruins), &examples, Training::default(), &monitor).unwrap();
    let linker = Linker::new(Arc::clone(&ruins), &examples);
    let rows = segments.array_windows().map(|[a, b, c]| [c, a, b]);
    let rows = Vec::from_iter(
        rows.filter_map(|row| Some((row, linker.link(&row, &Options::default(), &monitor).ok()?))),
    );
    assert!(rows.len() >= 3, "{}", rows.len());
    for (row, linked) in rows {
        let Linked { level, report, map, .. } = whole_map(&model, &row, &linked, &monitor);
        let count =
            |role| level.tiles().map(|it| ruins.has_role(it, role)).connected_groups().len();
        let picture = text::print(level.tiles(), &ruins);
        assert_eq!(report.verdict, Verdict::Playable, "\n{picture}");
        assert_eq!(
            [Role::Start, Role::Goal, Role::Key].map(count),
            [1, 1, count(Role::Door)],
            "\n{picture}"
        );
        assert_eq!(solve::map_warnings(&ruins, &map.unwrap()), [], "\n{picture}");
    }
}
