//! `waytile new-game`.

use std::io::{self, Write};

use super::args::{Moves, NewGame, TileRole};
use super::{Failure, Outcome, destination, output};
use crate::formats::draft::Draft;
use crate::formats::file::IfExists;
use crate::game::{Movement, Role};
use crate::solve::{Monitor, Verdict};

pub fn run(arguments: &NewGame) -> Result<Outcome, Failure> {
    let monitor = Monitor::default();
    let mut draft = Draft::open(&arguments.paths, &monitor)?;
    draft.notes().iter().for_each(|note| output::tell(format_args!("note: {note}")));
    if let Some(layer) = &arguments.layer {
        draft.choose_layer(layer).map_err(|fault| fault.in_file(&arguments.paths[0]))?;
    }
    draft.set_movement(movement(arguments, draft.movement())?);
    draft.heading = arguments.heading.unwrap_or(draft.heading);
    draft.title = arguments.title.clone().unwrap_or(draft.title);
    arguments.roles.iter().try_for_each(|wish| give_role(&mut draft, wish))?;

    let built = draft.build().map_err(|fault| Failure::Usage(fault.to_string()))?;
    if let Some(folder) = &arguments.out {
        let if_exists = if arguments.force { IfExists::Replace } else { IfExists::Refuse };
        destination::carry_out(&built.plan(folder)?, if_exists)?;
    }
    let mut out = io::stdout().lock();
    for tile in draft.tiles() {
        let role = tile.role.map_or("left out", Role::name);
        writeln!(out, "{}  {role:<8} {:>7}  {}", tile.symbol, tile.count, tile.name)?;
    }
    if let Some(layer) = draft.layer() {
        writeln!(out, "layer: {layer}")?;
    }
    writeln!(out, "movement: {}", describe(draft.movement()))?;
    let reports = built.check(&monitor);
    let beaten = reports.iter().filter(|report| report.verdict == Verdict::Playable).count();
    writeln!(out, "{beaten} of {} examples can be beaten", reports.len())?;
    Ok(Outcome::Good)
}

fn movement(arguments: &NewGame, suggested: &Movement) -> Result<Movement, Failure> {
    let mut movement = match arguments.movement {
        Some(Moves::Jumping) => Draft::JUMPING,
        Some(Moves::Digging) => Draft::DIGGING,
        Some(Moves::TopDown) => Draft::TOP_DOWN,
        None if arguments.jump.is_some() => Draft::JUMPING,
        None if arguments.stamina.is_some() => Draft::TOP_DOWN,
        None => suggested.clone(),
    };
    match (&mut movement, arguments.jump, arguments.stamina) {
        (_, None, None) => {}
        (Movement::Jumping { jump, .. }, asked, None) => *jump = asked,
        (Movement::TopDown { stamina, .. }, None, asked) => *stamina = asked,
        _ => {
            return Err(Failure::Usage(
                "--jump is for jumping games, and --stamina for top-down ones".into(),
            ));
        }
    }
    Ok(movement)
}

fn describe(movement: &Movement) -> String {
    match movement {
        Movement::Jumping { jump: Some(jump), .. } => {
            format!("jumping, {} high and {} far", jump.height, jump.distance)
        }
        Movement::Jumping { .. } => "jumping".to_owned(),
        Movement::Digging { .. } => "digging".to_owned(),
        Movement::TopDown { .. } => "top-down".to_owned(),
        Movement::Vgdl(_) => "VGDL".to_owned(),
    }
}

fn give_role(draft: &mut Draft, TileRole { tile: name, role }: &TileRole) -> Result<(), Failure> {
    let refuse = |cause: &str| Err(Failure::Usage(format!("--role: \"{name}\" {cause}")));
    let tiles = || draft.tiles().iter().enumerate();
    let mut named: Vec<_> = tiles().filter(|(_, tile)| name.parse() == Ok(tile.symbol)).collect();
    if named.is_empty() {
        named = tiles().filter(|(_, tile)| tile.name.eq_ignore_ascii_case(name)).collect();
    }
    if named.is_empty() {
        return refuse(
            "is neither the name nor the symbol of a tile; run without --role to list them",
        );
    }
    if role.is_none() && named.iter().any(|(_, tile)| !tile.is_object()) {
        return refuse("is a tile, and only objects can be left out");
    }
    let indices: Vec<_> = named.into_iter().map(|(index, _)| index).collect();
    indices.into_iter().for_each(|index| draft.set_role(index, *role));
    Ok(())
}
