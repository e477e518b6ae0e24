//! `waytile convert`.

use super::args::ConvertArgs;
use super::{CommandError, ExitStatus, destination, inputs};
use crate::draft;
use crate::formats::storage::convert::Conversion;
use crate::formats::storage::project_levels;
use crate::formats::{self};

pub fn run(arguments: &ConvertArgs) -> Result<ExitStatus, CommandError> {
    // Between maps nothing needs a game, and one that lies near them must not change the result.
    let of_project = || {
        inputs::game_of(
            [&arguments.input].into_iter().filter(|it| project_levels::is_in_project(it)),
        )
    };
    let game = arguments.game.clone().map_or_else(of_project, |given| Ok(Some(given)))?;
    let game = game.as_deref().map(formats::game::load).transpose()?;
    let conversion = Conversion {
        input: &arguments.input,
        output: &arguments.output,
        format: arguments.contents.format,
        game: game.as_ref(),
        options: &arguments.contents.options(arguments.layer.as_deref()),
    };
    let if_exists = destination::if_exists(arguments.contents.force);
    let guess_game = || match inputs::game_of([&arguments.input]).ok().flatten() {
        Some(near) => Ok((formats::game::load(&near)?, None)),
        None => draft::game_for_conversion(&arguments.input, arguments.layer.as_deref()),
    };
    destination::write_plan(&conversion.plan(guess_game)?, if_exists)?;
    Ok(ExitStatus::Good)
}
