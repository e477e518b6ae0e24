//! `waytile convert`.

use super::args::Convert;
use super::{Failure, Outcome, destination};
use crate::formats::storage::convert::Conversion;
use crate::formats::{self, IfExists};

pub fn run(arguments: &Convert) -> Result<Outcome, Failure> {
    let game = arguments.game.as_deref().map(formats::game::load).transpose()?;
    let conversion = Conversion {
        input: &arguments.input,
        output: &arguments.output,
        format: arguments.contents.format,
        game: game.as_ref(),
        options: &arguments.contents.options(arguments.layer.as_deref()),
    };
    let if_exists = if arguments.contents.force { IfExists::Replace } else { IfExists::Refuse };
    destination::carry_out(&conversion.plan()?, if_exists)?;
    Ok(Outcome::Good)
}
