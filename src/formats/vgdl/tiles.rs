//! A VGDL game's tiles: one for each symbol of its level mapping.

use super::outline::Line;
use crate::formats::Fault;
use crate::game::{Author, Classes, Kind, Kinds, Look, Mapping, Rulebook, Sprite, TileDefinition};

/// What a cell with no sprite is written as.
pub(super) const NOTHING: char = ' ';
/// Where the symbols of the editor's own tiles begin: letters that a game is unlikely to use.
const FIRST_SPARE: char = 'Ā';

/// The symbol of a line like `g > floor goal`, and the names of its sprites.
pub(super) fn mapping_line<'a>(line: &'a Line<'a>) -> Result<(char, &'a [&'a str]), Fault> {
    let (keys, names) = line.around_arrow("symbol > sprite sprite")?;
    match (keys[0].parse(), keys.len()) {
        (Ok(symbol), 1) => Ok((symbol, names)),
        _ => Err(line.fault(format!("\"{}\" is not one character", keys.join(" ")))),
    }
}

/// Adds the symbols that the game does not spell out, and puts its bare ground first.
pub(super) fn complete_mapping(book: &mut Rulebook) {
    let given = [('w', book.kind_named("wall")), ('A', book.kind_named("avatar")), (NOTHING, None)];
    for (symbol, kind) in given {
        if book.mapping.iter().all(|own| own.symbol != symbol) {
            let kinds = kind.into_iter().collect();
            book.mapping.push(Mapping { symbol, kinds, author: Author::Language });
        }
    }
    let ground = ground(book);
    book.mapping[..=ground].rotate_right(1);

    let is_alone = |kind: &Kind| book.mapping.iter().any(|own| own.kinds == [*kind]);
    let is_spare = |symbol: &char| book.mapping.iter().all(|own| own.symbol != *symbol);
    let lacking =
        book.kinds().filter(|kind| !book.breed(*kind).class.is_empty() && !is_alone(kind));
    let spares: Vec<_> = (lacking.zip((FIRST_SPARE..).filter(is_spare)))
        .map(|(kind, symbol)| Mapping { symbol, kinds: vec![kind], author: Author::Editor })
        .collect();
    book.mapping.extend(spares);
}

/// The place in the mapping of the floor that most other tiles are built on, or else of nothing.
fn ground(book: &Rulebook) -> usize {
    let classes = Classes::corrected(book);
    let (scenery, harmless) =
        (book.scenery(&classes), book.kinds_where(|it| it.is_still()) & classes.other);
    let merit = |(_, own): &(usize, &Mapping)| {
        let kinds: Kinds = own.kinds.iter().copied().collect();
        let holds = |other: &&Mapping| own.kinds.iter().all(|kind| other.kinds.contains(kind));
        let uses = book.mapping.iter().filter(holds).count();
        let is_floor = (kinds - scenery).is_empty() && uses > 1
            || (kinds - harmless).is_empty() && 2 * uses > book.mapping.len();
        match own.kinds.len() {
            0 => 1,
            _ if is_floor && own.author == Author::Game => uses,
            _ => 0,
        }
    };
    book.mapping.iter().enumerate().rev().max_by_key(merit).map_or(0, |(place, _)| place)
}

pub(super) fn definitions(book: &Rulebook) -> Vec<TileDefinition> {
    let classes = Classes::corrected(book);
    let ground = book.mapping.first().map_or(&[][..], |ground| &ground.kinds);
    let definition = |(mapping, number): (&Mapping, u16)| {
        let notable = mapping.kinds.iter().filter(|kind| number == 0 || !ground.contains(kind));
        let mut names: Vec<_> = notable.map(|&kind| book.breed(kind).name.as_str()).collect();
        if names.is_empty() {
            names.push(mapping.kinds.first().map_or("nothing", |&kind| &book.breed(kind).name));
        }
        TileDefinition {
            other_symbols: String::new(),
            holds: None,
            symbol: mapping.symbol,
            name: in_words(&names.join(" + ")),
            role: classes.role(book, mapping.kinds.iter().copied().collect()),
            look: Look::Sprite(Sprite(number)),
            origin: None,
        }
    };
    book.mapping.iter().zip(0..).map(definition).collect()
}

/// A name like `monsterQuick` or `big_rock` as a designer would write it: "Monster quick".
pub(super) fn in_words(name: &str) -> String {
    let (mut words, mut previous) = (String::new(), None::<char>);
    for letter in name.chars() {
        match previous {
            None => words.extend(letter.to_uppercase()),
            Some(_) if letter == '_' => words.push(' '),
            Some(previous) if previous.is_lowercase() && letter.is_uppercase() => {
                words.extend([' '].into_iter().chain(letter.to_lowercase()));
            }
            Some(_) => words.push(letter),
        }
        previous = Some(letter);
    }
    words
}
