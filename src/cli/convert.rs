//! `waytile convert`.

use super::args::ConvertArgs;
use super::{CommandError, ExitStatus, destination};
use crate::draft;
use crate::formats::storage::convert::Conversion;
use crate::formats::{self};

pub fn run(arguments: &ConvertArgs) -> Result<ExitStatus, CommandError> {
    let game = arguments.game.as_deref().map(formats::game::load).transpose()?;
    let conversion = Conversion {
        input: &arguments.input,
        output: &arguments.output,
        format: arguments.contents.format,
        game: game.as_ref(),
        options: &arguments.contents.options(arguments.layer.as_deref()),
    };
    let if_exists = destination::if_exists(arguments.contents.force);
    let guess_game = || draft::game_for_conversion(&arguments.input, arguments.layer.as_deref());
    destination::write_plan(&conversion.plan(guess_game)?, if_exists)?;
    Ok(ExitStatus::Good)
}
