//! The `LevelMapping`: which sprites each symbol of a level stands for.

use std::collections::BTreeMap;

use super::CompileError;
use super::outline::{self, OutlineLine};
use crate::vgdl::{MappingSource, Rulebook, SpriteClasses, SpriteKind, SpriteKinds, SymbolMapping};

/// What a cell with no sprite is written as.
pub(crate) const NOTHING: char = ' ';
/// Where the symbols of the editor's own tiles begin: letters that a game is unlikely to use.
const FIRST_SPARE: char = 'Ā';

/// The symbol of a line like `g > floor goal`, and the names of its sprites.
pub(super) fn mapping_line<'a>(
    line: &'a OutlineLine<'a>,
) -> Result<(char, &'a [&'a str]), CompileError> {
    let (keys, names) = line.around_arrow("symbol > sprite sprite")?;
    match (keys[0].parse(), keys.len()) {
        (Ok(symbol), 1) => Ok((symbol, names)),
        _ => Err(line.error(format!("\"{}\" is not one character", keys.join(" ")))),
    }
}

/// Adds the symbols that the game does not spell out, and puts its bare ground first.
pub(super) fn complete_mapping(rulebook: &mut Rulebook) {
    let given =
        [('w', rulebook.kind_named("wall")), ('A', rulebook.kind_named("avatar")), (NOTHING, None)];
    for (symbol, kind) in given {
        if rulebook.mapping.iter().all(|own| own.symbol != symbol) {
            let kinds = kind.into_iter().collect();
            rulebook.mapping.push(SymbolMapping { symbol, kinds, author: MappingSource::Language });
        }
    }
    let ground = ground(rulebook);
    rulebook.mapping[..=ground].rotate_right(1);

    let is_alone = |kind: &SpriteKind| rulebook.mapping.iter().any(|own| own.kinds == [*kind]);
    let is_spare = |symbol: &char| rulebook.mapping.iter().all(|own| own.symbol != *symbol);
    let lacking = rulebook
        .kinds()
        .filter(|kind| !rulebook.kind_definition(*kind).class.is_empty() && !is_alone(kind));
    let spares: Vec<_> = (lacking.zip((FIRST_SPARE..).filter(is_spare)))
        .map(|(kind, symbol)| SymbolMapping {
            symbol,
            kinds: vec![kind],
            author: MappingSource::Editor,
        })
        .collect();
    rulebook.mapping.extend(spares);
}

/// The place in the mapping of the floor that most other tiles are built on, or else of nothing.
fn ground(rulebook: &Rulebook) -> usize {
    let classes = SpriteClasses::corrected(rulebook);
    let (scenery, harmless) =
        (rulebook.scenery(&classes), rulebook.kinds_where(|it| it.is_still()) & classes.other);
    let merit = |(_, own): &(usize, &SymbolMapping)| {
        let kinds: SpriteKinds = own.kinds.iter().copied().collect();
        let holds =
            |other: &&SymbolMapping| own.kinds.iter().all(|kind| other.kinds.contains(kind));
        let uses = rulebook.mapping.iter().filter(holds).count();
        let is_floor = (kinds - scenery).is_empty() && uses > 1
            || (kinds - harmless).is_empty() && 2 * uses > rulebook.mapping.len();
        match own.kinds.len() {
            0 => 1,
            _ if is_floor && own.author == MappingSource::Game => uses,
            _ => 0,
        }
    };
    rulebook.mapping.iter().enumerate().rev().max_by_key(merit).map_or(0, |(place, _)| place)
}

/// The game's symbol for each symbol of a level's own mapping.
pub(crate) fn read_level_mapping(
    head: &str,
    rulebook: &Rulebook,
) -> Result<BTreeMap<char, char>, CompileError> {
    let (sections, mut legend) = (outline::parse(head)?, BTreeMap::new());
    for line in sections.iter().flat_map(|section| section.descendants()) {
        let (symbol, names) = mapping_line(line)?;
        let is_same = |kinds: &[_]| {
            kinds.len() == names.len()
                && names
                    .iter()
                    .all(|name| rulebook.kind_named(name).is_some_and(|it| kinds.contains(&it)))
        };
        let tile = rulebook.mapping.iter().find(|mapping| is_same(&mapping.kinds));
        let cause = || format!("no symbol of the game stands for \"{}\"", names.join(" "));
        legend.insert(symbol, tile.ok_or_else(|| line.error(cause()))?.symbol);
    }
    Ok(legend)
}
