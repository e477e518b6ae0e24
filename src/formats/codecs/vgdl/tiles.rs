//! A VGDL game's tiles: one for each symbol of its level mapping.

use crate::game::{Role, Sprite, TileDefinition, TileLook};
use crate::vgdl::{Rulebook, SpriteClasses, SpriteKinds, SymbolMapping};

pub(super) fn definitions(rulebook: &Rulebook) -> Vec<TileDefinition> {
    let classes = SpriteClasses::corrected(rulebook);
    let ground = rulebook.mapping.first().map_or(&[][..], |ground| &ground.kinds);
    let definition = |(mapping, number): (&SymbolMapping, u16)| {
        let notable = mapping.kinds.iter().filter(|kind| number == 0 || !ground.contains(kind));
        let mut names: Vec<_> =
            notable.map(|&kind| rulebook.kind_definition(kind).name.as_str()).collect();
        if names.is_empty() {
            names.push(
                mapping
                    .kinds
                    .first()
                    .map_or("nothing", |&kind| &rulebook.kind_definition(kind).name),
            );
        }
        let role = role(&classes, rulebook, mapping.kinds.iter().copied().collect());
        TileDefinition::bare(
            mapping.symbol,
            in_words(&names.join(" + ")),
            role,
            TileLook::Sprite(Sprite(number)),
        )
    };
    rulebook.mapping.iter().zip(0..).map(definition).collect()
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

/// The role of a tile that holds these kinds.
fn role(classes: &SpriteClasses, rulebook: &Rulebook, kinds: SpriteKinds) -> Role {
    let moving = rulebook.kinds_where(|kind_definition| !kind_definition.is_still());
    let wanted = (classes.goal - classes.avatar - classes.harmful)
        & (classes.collectable | rulebook.portals());
    let roles = [
        (classes.avatar, Role::Start),
        (wanted & rulebook.portals(), Role::Goal),
        (classes.solid & rulebook.removable(), Role::Diggable),
        (classes.solid, Role::Solid),
        (classes.harmful & moving, Role::Enemy),
        (classes.harmful, Role::Deadly),
        (wanted, Role::Item),
        (classes.collectable, Role::Bonus),
    ];
    roles.into_iter().find(|(own, _)| own.overlaps(kinds)).map_or(Role::Open, |(_, role)| role)
}
