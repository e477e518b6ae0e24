//! The roles, the kinds of object and the pieces that a level is to be made without.

use std::collections::BTreeSet;

use super::Settings;
use super::draft::LevelDraft;
use crate::game::{Game, MapPart, NamedPiece, PiecePreference, Role, Roles};
use crate::level::PieceName;
use crate::map::{Layer, Map, Object};

/// The roles that a level can do without.
const OPTIONAL: Roles = {
    use Role::*;
    Roles::of(&[
        Deadly,
        Enemy,
        Ladder,
        Rope,
        OneWay,
        Spring,
        Bonus,
        MovingPlatform,
        MovingDanger,
        Door,
    ])
};

/// The names of all that a game's levels can be made without: its roles, and then its kinds of object.
pub(crate) fn optional_parts(game: &Game) -> Vec<String> {
    let (mut roles, mut kinds) = (game.roles(), BTreeSet::new());
    for (map, reading) in game.maps().iter().filter_map(|map| Some((map, game.reading()?))) {
        for (layer, object) in map.objects() {
            let role = reading.role_of(map, &map.layers[layer], MapPart::Object(object));
            roles = roles.with(&[role]);
            let is_optional = OPTIONAL.contains(role) && role != Role::Door || role == Role::Open;
            kinds.extend(Some(object.kind(map)).filter(|it| is_optional && !it.is_empty()));
        }
    }
    let roles = Vec::from_iter((roles & OPTIONAL).iter().map(Role::name));
    kinds.retain(|kind| !roles.iter().any(|it| it.eq_ignore_ascii_case(kind)));
    roles.into_iter().chain(kinds).map(str::to_owned).collect()
}

/// The names of all that a level is to be without: by its own settings, and by the game's bans.
fn unwanted_names<'a>(game: &'a Game, settings: &'a Settings) -> impl Iterator<Item = &'a String> {
    settings.without.iter().chain(&game.pieces().banned_kinds)
}

pub(super) fn unwanted_roles(game: &Game, settings: &Settings) -> Roles {
    let is_named =
        |role: &Role| unwanted_names(game, settings).any(|it| it.eq_ignore_ascii_case(role.name()));
    let named: Roles = OPTIONAL.iter().filter(is_named).collect();
    if named.contains(Role::Door) { named | Roles::KEY_AND_DOOR } else { named }
}

/// The game's pieces that have a preference. One that a level is to be without counts as banned.
pub(super) fn pieces_with<'a>(
    preference: PiecePreference,
    draft: &LevelDraft<'a>,
) -> impl Iterator<Item = &'a NamedPiece> {
    let without = &draft.settings.without;
    let own = |name: &PieceName, piece: &NamedPiece| {
        if without.contains(&name.to_string()) { PiecePreference::Banned } else { piece.preference }
    };
    draft
        .game
        .pieces()
        .pieces
        .iter()
        .filter(move |(name, it)| own(name, it) == preference)
        .map(|it| it.1)
}

/// Whether a name is that of an object's kind, or of its role.
pub(super) fn names_object(
    name: &str,
    game: &Game,
    (map, layer, object): (&Map, &Layer, &Object),
) -> bool {
    let role =
        game.reading().map_or(Role::Open, |it| it.role_of(map, layer, MapPart::Object(object)));
    [object.kind(map), role.name()].iter().any(|it| it.eq_ignore_ascii_case(name))
}

/// A new map without the objects that it must not have, if it has any. The designer's own stay.
pub(super) fn without_unwanted(draft: &LevelDraft<'_>, map: &Map) -> Option<Map> {
    let is_unwanted = |&(layer, object): &(usize, &Object)| {
        let mut names = unwanted_names(draft.game, draft.settings);
        names.any(|name| names_object(name, draft.game, (map, &map.layers[layer], object)))
            && draft.is_free(map.size.clamp(map.cell_at(object.feet(map))))
            && !map.kept.objects.contains(&object.id)
            && !map.kept.layers.contains(&layer)
    };
    let ids = BTreeSet::from_iter(map.objects().filter(is_unwanted).map(|(_, it)| it.id));
    let mut map = (!ids.is_empty()).then(|| map.clone())?;
    map.remove_objects(&ids);
    Some(map)
}
