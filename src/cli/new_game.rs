//! `waytile new-game`.

mod questions;

use std::io;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use super::args::{MovementKind, NewGameArgs, PlayerArgs, RoleAssignment};
use super::{CommandError, ExitStatus, destination, output};
use crate::draft::{BuiltGame, GameDraft};
use crate::formats::Error;
use crate::formats::codecs::legend::Legend;
use crate::formats::storage::file;
use crate::game::{HollowFilling, MapReading, MotionRule, Movement, PartSelector, Role, WonBy};
use crate::solve::{Monitor, Report, Verdict};
use crate::{formats, infer};

/// How many rules are listed one by one.
const LISTED: usize = 40;

pub fn run(arguments: &NewGameArgs) -> Result<ExitStatus, CommandError> {
    let monitor = Monitor::default();
    let mut draft = open(arguments, &monitor)?;
    refuse_unused_legend(&arguments.paths, &draft)?;
    draft.notes().iter().for_each(|note| output::print_status(format_args!("note: {note}")));
    if let Some(layer) = &arguments.layer {
        draft.choose_layer(layer).map_err(|fault| fault.in_file(&arguments.paths[0]))?;
        for map in draft.maps_without(layer) {
            output::warn(format_args!("{} has no layer \"{layer}\"", map.name));
        }
    }
    let movement = movement(arguments)?;
    let player = &arguments.player;
    draft.won_by = player.won_by.or(draft.won_by);
    draft.fixed_start = player.start.or(draft.fixed_start);
    if player.start.is_some() {
        draft.start_is_from_bottom = player.start_from_bottom;
    }
    draft.start_offset = player.start_offset.or(draft.start_offset);
    draft.counts_enemies |= player.count_enemies;
    draft.has_whole_cells |= player.whole_cells;
    draft.has_solid_bottom |= player.solid_bottom;
    draft.has_open_sky |= player.open_sky;
    draft.any_key_fits |= player.any_key;
    draft.is_void_solid = arguments.no_floor.map(|role| role == Role::Solid);
    arguments.none_has.iter().for_each(|&role| draft.say_none_has(role));
    if draft.has_maps() {
        apply_flags_to_reading(&mut draft, arguments, movement, &monitor)?;
    } else {
        apply_flags_to_tiles(&mut draft, arguments, movement)?;
    }
    apply_flags_to_shapes(&mut draft, arguments)?;
    settle_player(&mut draft, arguments, &monitor)?;
    draft.heading = arguments.heading.unwrap_or(draft.heading);
    draft.title = arguments.title.clone().unwrap_or(draft.title);

    let built = draft.build().map_err(|fault| CommandError::Usage(fault.to_string()))?;
    if let Some(folder) = &arguments.out {
        let if_exists = destination::if_exists(arguments.force);
        destination::write_plan(&built.plan(folder)?, if_exists)?;
    }
    let (mut out, reports) = (io::stdout().lock(), built.check(&monitor));
    if arguments.json {
        questions::print_json(&mut out, &draft, &built, &reports)?;
        return Ok(ExitStatus::Good);
    }
    match built.game.reading() {
        Some(reading) => print_reading(&mut out, &draft, reading)?,
        None => print_tiles(&mut out, &draft)?,
    }
    writeln!(out, "movement: {}", describe(draft.movement()))?;
    draft.physics_sources().map_or(Ok(()), |sources| writeln!(out, "  {sources}"))?;
    questions::print(&mut out, &draft.questions())?;
    print_verdicts(&mut out, &built, &reports)?;
    Ok(ExitStatus::Good)
}

/// Where the first example that is not won fails, and how many are won.
fn print_verdicts(out: &mut impl Write, built: &BuiltGame, reports: &[Report]) -> io::Result<()> {
    if let Some((at, violation)) = BuiltGame::first_failure(reports) {
        let (name, cell) = (&built.examples[at].name, violation.region.origin());
        writeln!(out, "first failure: {name}, at {},{}: {}", cell.x, cell.y, violation.message)?;
    }
    let won = reports.iter().filter(|report| report.verdict == Verdict::Playable).count();
    let verb = if built.game.won_by() == Some(WonBy::Other) { "crossed" } else { "beaten" };
    writeln!(out, "{won} of {} examples can be {verb}", reports.len())
}

fn open(arguments: &NewGameArgs, monitor: &Monitor) -> Result<GameDraft, Error> {
    match &arguments.paths[..] {
        [path] if formats::game::is_at(path) => {
            let game = Arc::new(formats::game::load(path)?);
            if GameDraft::can_upgrade(&game) {
                GameDraft::upgrade(game, monitor)
            } else {
                GameDraft::reopen(game, monitor)
            }
        }
        paths => GameDraft::read(paths, monitor),
    }
}

/// Only one legend is read, and only for levels of text.
fn refuse_unused_legend(paths: &[PathBuf], draft: &GameDraft) -> Result<(), Error> {
    if draft.has_maps() {
        return Ok(());
    }
    let is_legend = |path: &&PathBuf| {
        file::read_text(path).is_ok_and(|text| Legend::parse(path, &text).is_some())
    };
    let has_symbols = draft.tiles().iter().any(|tile| tile.origin.symbol().is_some());
    match Vec::from_iter(paths.iter().filter(is_legend))[..] {
        [first, _, ..] => Err(Error::new(first, "it is one of several legends; give only one")),
        [only] if !has_symbols => Err(Error::new(only, "it is a legend, but no example is text")),
        _ => Ok(()),
    }
}

/// The movement that the flags ask for. It has no jump unless they give one.
fn movement(arguments: &NewGameArgs) -> Result<Option<Movement>, CommandError> {
    let mut movement = match arguments.movement {
        // Physics replace the jump, so none need be looked for.
        Some(MovementKind::Jumping) | None if arguments.player.physics.is_some() => {
            GameDraft::JUMPING
        }
        Some(MovementKind::Jumping) => infer::jumping(None),
        Some(MovementKind::Digging) => GameDraft::DIGGING,
        Some(MovementKind::TopDown) => GameDraft::TOP_DOWN,
        None if arguments.jump.is_some() => infer::jumping(None),
        None if arguments.stamina.is_some() => GameDraft::TOP_DOWN,
        None => return Ok(None),
    };
    match (&mut movement, arguments.jump, arguments.stamina) {
        (_, None, None) => {}
        (Movement::Jumping { jump, .. }, asked, None) => *jump = asked,
        (Movement::TopDown { stamina, .. }, None, asked) => *stamina = asked,
        _ => {
            return Err(CommandError::Usage(
                "--jump is for jumping games, and --stamina for top-down ones".into(),
            ));
        }
    }
    Ok(Some(movement))
}

fn or_usual_jump(movement: Movement) -> Movement {
    if movement == infer::jumping(None) { GameDraft::JUMPING } else { movement }
}

fn apply_flags_to_reading(
    draft: &mut GameDraft,
    arguments: &NewGameArgs,
    movement: Option<Movement>,
    monitor: &Monitor,
) -> Result<(), CommandError> {
    let mut unused = Vec::new();
    for RoleAssignment { tile: text, role } in &arguments.roles {
        let selectors = match text.parse::<PartSelector>() {
            Ok(selector) => vec![selector],
            Err(cause) => {
                let named = draft.selectors_named(text).unwrap_or_default();
                if named.is_empty() && text.contains(':') {
                    return Err(CommandError::Usage(format!("--role: {cause}")));
                }
                Some(named).filter(|named| !named.is_empty()).ok_or_else(|| unknown(text))?
            }
        };
        for what in selectors {
            unused.extend((!draft.is_used(&what)).then(|| what.to_string()));
            draft.give_role(what, role.unwrap_or(Role::Open));
        }
    }
    if let Some(first) = unused.get(..unused.len().min(3)).filter(|first| !first.is_empty()) {
        let more = unused.len() - first.len();
        let more = if more > 0 { format!(", and {more} more") } else { String::new() };
        output::warn(format_args!(
            "--role selects nothing in the examples: {}{more}",
            first.join("; ")
        ));
    }
    if arguments.only_given {
        draft.guess_no_roles();
    }
    // A saved game has a reading already, which is guessed again only if a flag asks for that.
    arguments.ground.iter().for_each(|key| draft.choose_ground(key.clone()));
    let changes_ground = arguments.layer.is_some() || arguments.ground.is_some();
    if draft.guess().is_none() || arguments.only_given || changes_ground {
        draft.guess_again(movement.as_ref(), monitor);
        let is_taken = |key: &&String| draft.guess().is_some_and(|it| it.ground == **key);
        if let Some(key) = arguments.ground.as_ref().filter(|key| !is_taken(key)) {
            let advice = "take a key from the question, or use --layer or --role";
            return Err(CommandError::Usage(format!("--ground: there is no \"{key}\"; {advice}")));
        }
    } else if let Some(movement) = movement {
        draft.set_movement(or_usual_jump(movement));
        draft.confirm_view();
    }
    Ok(())
}

fn apply_flags_to_shapes(
    draft: &mut GameDraft,
    arguments: &NewGameArgs,
) -> Result<(), CommandError> {
    let PlayerArgs { slope, moving_speed, moving_size, .. } = &arguments.player;
    let selectors = slope.iter().map(|it| &it.0).chain(moving_speed.iter().map(|it| &it.0));
    if let Some(what) =
        selectors.chain(moving_size.iter().map(|it| &it.0)).find(|it| !draft.is_used(it))
    {
        return Err(CommandError::Usage(format!("{what} selects nothing in the examples")));
    }
    slope.iter().for_each(|(what, corner)| draft.set_slope(what.clone(), *corner));
    for (what, speed) in moving_speed {
        draft.set_motion(MotionRule { speed: Some(*speed), ..draft.motion(what) });
    }
    for (what, size) in moving_size {
        draft.set_motion(MotionRule { size: Some(*size), ..draft.motion(what) });
    }
    Ok(())
}

fn apply_flags_to_tiles(
    draft: &mut GameDraft,
    arguments: &NewGameArgs,
    movement: Option<Movement>,
) -> Result<(), CommandError> {
    movement.into_iter().for_each(|movement| draft.set_movement(or_usual_jump(movement)));
    for index in (0..draft.tiles().len()).filter(|_| arguments.only_given) {
        let scenery = (!draft.tiles()[index].is_object()).then_some(Role::Open);
        draft.set_role(index, scenery);
    }
    for RoleAssignment { tile: name, role } in &arguments.roles {
        let named = draft.tiles_named(name);
        if named.is_empty() {
            return Err(unknown(name));
        }
        if role.is_none() && named.iter().any(|&index| !draft.tiles()[index].is_object()) {
            let cause = "is a tile, and only objects can be left out";
            return Err(CommandError::Usage(format!("--role: \"{name}\" {cause}")));
        }
        named.into_iter().for_each(|index| draft.set_role(index, *role));
    }
    Ok(())
}

fn settle_player(
    draft: &mut GameDraft,
    arguments: &NewGameArgs,
    monitor: &Monitor,
) -> Result<(), CommandError> {
    let player = &arguments.player;
    let refuse = |cause: &str| Err(CommandError::Usage(cause.into()));
    let jumps = matches!(draft.movement(), Movement::Jumping { .. });
    if player.physics.is_some() && !jumps {
        return refuse("--physics is for jumping games");
    } else if player.player.is_some() && draft.movement().digs() {
        return refuse("--player is for jumping and top-down games; a digging player is one cell");
    } else if !draft.has_maps() && (player.start.is_some() || player.won_by.is_some()) {
        return refuse("--start and --won-by are for games of Tiled, LDtk or Godot maps");
    } else if !draft.has_maps() && (arguments.ground.is_some() || arguments.no_floor.is_some()) {
        return refuse("--ground and --no-floor are for games of Tiled, LDtk or Godot maps");
    } else if arguments.no_floor.is_some() && (jumps || draft.movement().digs()) {
        return refuse("--no-floor is for top-down games");
    }
    player.player.into_iter().for_each(|pixels| draft.set_player_size(pixels));
    let is_guess = draft.movement().body().is_some_and(|body| body.is_guess);
    match player.physics {
        Some(physics) => draft.set_physics(physics),
        None if is_guess && player.player.is_some() => draft.guess_physics(true, monitor),
        None => {}
    }
    if player.fit_jump && (!draft.has_maps() || draft.movement().body().is_none()) {
        return refuse("--fit-jump is for jumping games of Tiled, LDtk or Godot maps");
    } else if player.fit_jump && !draft.fit_jump(monitor) {
        output::warn("no jump wins any example, so the jump stays as it was; check the roles");
    }
    Ok(())
}

fn unknown(name: &str) -> CommandError {
    let cause = "is neither the name nor the symbol of a tile; run without --role to list them";
    CommandError::Usage(format!("--role: \"{name}\" {cause}"))
}

fn print_tiles(out: &mut impl Write, draft: &GameDraft) -> io::Result<()> {
    for tile in draft.tiles() {
        let role = tile.role.map_or("left out", Role::name);
        writeln!(out, "{}  {role:<8} {:>7}  {}", tile.symbol, tile.count, tile.name)?;
    }
    draft.layer().map_or(Ok(()), |layer| writeln!(out, "layer: {layer}"))
}

fn print_reading(out: &mut impl Write, draft: &GameDraft, reading: &MapReading) -> io::Result<()> {
    let width =
        draft.role_targets().iter().map(|it| it.label.chars().count()).max().unwrap_or(0).min(32)
            + 2;
    for (thing, role) in draft.role_targets().iter().zip(draft.roles_of(draft.role_targets())) {
        let role = role.map_or("mixed", |role| if role == Role::Open { "-" } else { role.name() });
        let label = format!("{}{}", if thing.is_layer() { "" } else { "  " }, thing.label);
        writeln!(out, "{role:<15} {:>7}  {label:<width$}  {}", thing.count, thing.what)?;
    }
    let rules = draft.rules();
    writeln!(out, "reading:")?;
    for rule in rules.iter().take(LISTED) {
        writeln!(out, "  {}={}", rule.what, rule.role.name())?;
    }
    if rules.len() > LISTED {
        writeln!(out, "  and {} more rules", rules.len() - LISTED)?;
    }
    for slope in &reading.slopes {
        writeln!(out, "  {} is a slope, filled at the {}", slope.what, slope.corner.name())?;
    }
    if let Some(pairing) = &reading.pairing {
        writeln!(out, "  a key opens only the doors {}", pairing.describe())?;
    }
    match reading.filling {
        HollowFilling::None => {}
        HollowFilling::Hollows => writeln!(out, "  what is walled off is solid")?,
        HollowFilling::HollowsAndVoid => {
            writeln!(out, "  what is walled off or has no floor is solid")?;
        }
    }
    if let Some(guess) = draft.guess() {
        writeln!(out, "guess: {}", guess.summary)?;
        guess.reasons.iter().try_for_each(|reason| writeln!(out, "  {reason}"))?;
    }
    draft.runner_up().map_or(Ok(()), |other| writeln!(out, "runner-up: {}", other.summary))
}

fn describe(movement: &Movement) -> String {
    match movement {
        Movement::Jumping { body: Some(body), .. } => {
            let flags = questions::body_flags(body).join(" ");
            let source = if body.is_guess {
                "; this is a guess, so give your game's own numbers"
            } else {
                ""
            };
            format!("jumping, with a body ({flags}){source}")
        }
        Movement::Jumping { jump: Some(jump), .. } => {
            format!("jumping, {} high and {} far", jump.height, jump.distance)
        }
        Movement::Jumping { .. } => "jumping".to_owned(),
        Movement::Digging { .. } => "digging".to_owned(),
        Movement::TopDown { .. } => "top-down".to_owned(),
        Movement::Vgdl(_) => "VGDL".to_owned(),
    }
}
