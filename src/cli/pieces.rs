//! `waytile pieces`.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use serde_json::json;

use super::args::PiecesArgs;
use super::{CommandError, ExitStatus, inputs, output};
use crate::formats::storage::{file, images, pieces};
use crate::formats::{self, IfExists, builtin, corpus};
use crate::game::{Game, NamedPiece, PieceCollection, PiecePreference};
use crate::generate::{Method, Training, learned_pieces, optional_parts, piece_of};
use crate::level::PieceName;
use crate::map::Map;

pub fn run(arguments: &PiecesArgs) -> Result<ExitStatus, CommandError> {
    let game = inputs::game(&arguments.common, &arguments.from)?;
    if game.maps().is_empty() {
        return Err(inputs::unsuited(
            &arguments.common,
            &game,
            "pieces are parts of Tiled, LDtk or Godot maps, and it has none",
        ));
    }
    let learned = learned_pieces(&game);
    let after = changed(arguments, &game, &learned)?;
    if after != **game.pieces() {
        let path = arguments.common.game.as_deref().filter(|it| file::exists(it));
        let needs = || {
            CommandError::Usage("pieces are kept in a game's folder: give one with --game".into())
        };
        pieces::change(&pieces::path_for(path.ok_or_else(needs)?), game.pieces(), &after)?;
    }
    let (game, training) =
        (Arc::new(game), Training { method: Method::Pieces, ..Training::default() });
    let themes = inputs::train(&game, &builtin::starter_levels(&game)?, training)?
        .theme_samples_like(arguments.like.as_deref())?;
    let pieces = after.listed_with(&learned).into_iter().map(|(name, it)| {
        let origin = if it.origin.is_some() { "learned" } else { "own" };
        (name.to_string(), it.map, origin, it.preference)
    });
    let themes = themes.into_iter().zip(1..).map(|((map, part), number)| {
        (format!("theme-{number}"), Arc::new(map.cropped(part)), "theme", PiecePreference::Usual)
    });
    let mut out = io::stdout().lock();
    for (name, map, kind, preference) in pieces.chain(themes) {
        let preference = format!("{preference:?}").to_lowercase();
        if arguments.common.json {
            let (width, height) = (map.size.width, map.size.height);
            writeln!(
                out,
                "{}",
                json!({"name": name, "kind": kind, "width": width, "height": height, "preference": preference})
            )?;
        } else {
            writeln!(out, "{name:32} {:7} {kind:7} {preference}", map.size.to_string())?;
        }
        arguments
            .pictures
            .iter()
            .try_for_each(|folder| write_picture(folder, &name, &map, &game))?;
    }
    if !after.banned_kinds.is_empty() {
        output::print_status(format_args!(
            "never placed: {}",
            Vec::from_iter(after.banned_kinds).join(", ")
        ));
    }
    Ok(ExitStatus::Good)
}

/// The game's pieces as the flags leave them.
fn changed(
    arguments: &PiecesArgs,
    game: &Game,
    learned: &[(PieceName, NamedPiece)],
) -> Result<PieceCollection, CommandError> {
    let mut all = PieceCollection::clone(game.pieces());
    if let Some((name, path)) = arguments.save.clone().zip(arguments.from.as_ref()) {
        let name = PieceName::try_from(name)
            .map_err(|cause| CommandError::Usage(format!("--save: {cause}")))?;
        let map = corpus::load_one(path, game, None)?.map;
        let map =
            map.ok_or_else(|| formats::Error::new(path, "it is no Tiled, LDtk or Godot map"))?;
        let region = arguments.region.unwrap_or(map.size.region());
        let piece = (region.intersection(map.size.region()) == region)
            .then(|| piece_of(game, &map, region));
        let outside = || {
            formats::Error::new(path, format!("--region reaches outside it, which is {}", map.size))
        };
        all.pieces.insert(name, piece.flatten().ok_or_else(outside)?);
    }
    let flags = [
        ("--forget", &arguments.forget, PiecePreference::Usual),
        ("--favour", &arguments.favour, PiecePreference::Favoured),
        ("--ban", &arguments.ban, PiecePreference::Banned),
    ];
    for (flag, names, preference) in flags {
        for text in names {
            let piece =
                all.listed_with(learned).into_iter().find(|it| Some(it.0) == PieceName::new(text));
            let kind = optional_parts(game).into_iter().find(|it| it.eq_ignore_ascii_case(text));
            match (piece, kind, preference) {
                (_, Some(kind), PiecePreference::Usual) if all.banned_kinds.remove(&kind) => {}
                (Some((name, _)), _, PiecePreference::Usual) => drop(all.pieces.remove(&name)),
                (Some((name, piece)), ..) => {
                    drop(all.pieces.insert(name, NamedPiece { preference, ..piece }));
                }
                (None, Some(kind), PiecePreference::Banned) => drop(all.banned_kinds.insert(kind)),
                _ => {
                    let others = if preference == PiecePreference::Favoured {
                        ""
                    } else {
                        ", role or kind of object"
                    };
                    let cause = format!("{} has no piece{others} \"{text}\"", game.name());
                    return Err(CommandError::Usage(format!("{flag}: {cause}")));
                }
            }
        }
    }
    Ok(all)
}

fn write_picture(folder: &Path, name: &str, map: &Map, game: &Game) -> Result<(), formats::Error> {
    let path = folder.join(name).with_extension("png");
    let (bytes, _) = images::map_png(map, game, &[]).map_err(|it| it.in_file(&path))?;
    file::create_folder(folder)?;
    file::write(&path, &bytes, IfExists::Replace)
}

/// The game with its learned pieces too, so that a route or a flag may name any of those.
pub fn with_learned(game: Game) -> Game {
    let pieces = game.pieces().listed_with(&learned_pieces(&game)).into_iter().collect();
    let banned_kinds = game.pieces().banned_kinds.clone();
    game.with_pieces(PieceCollection { pieces, banned_kinds })
}
