//! Guessing a tile's role from what is said of it alone, for games that are made from text or from
//! one layer. The words are those of [`words`]. With no maps to weigh their meanings against, each
//! stands for one role here.

use super::Viewpoint;
use super::words::{self, FOOD_WORDS, ITEM_WORDS, KIND_WORDS, NameMeaning, SPRING_WORDS};
use crate::game::Role;
use crate::map::{Map, Object, Properties, PropertyValue, TileRef};

/// The hint of a tile that has collision shapes.
pub(crate) const COLLISION: &str = "collision";

/// The role that is suggested by the first hint that suggests any.
pub(crate) fn role(hints: &[String], view: Viewpoint) -> Option<Role> {
    // A spring does nothing without physics, so any other hint says more.
    let is_spring = || hints.iter().any(|hint| words::mentions(hint, SPRING_WORDS));
    hints
        .iter()
        .find_map(|hint| role_of(hint, view))
        .or_else(|| is_spring().then_some(Role::Spring))
}

/// Where a hint has words of two roles, the earlier here wins, so that a "coin block" is solid and
/// a "spike wall" is deadly.
fn role_of(hint: &str, view: Viewpoint) -> Option<Role> {
    use NameMeaning::*;
    let meanings = Vec::from_iter(words::meanings(hint));
    let has = |any: &[NameMeaning]| any.iter().any(|meaning| meanings.contains(meaning));
    let is_above = view == Viewpoint::Above;
    let roles = [
        (has(&[Enemy]), Role::Enemy),
        (has(&[Player, Start]), Role::Start),
        (has(&[Goal]), Role::Goal),
        (has(&[Diggable]), Role::Diggable),
        (has(&[Rope]), Role::Rope),
        (has(&[Ladder]), Role::Ladder),
        (has(&[OneWay]), Role::OneWay),
        (has(&[Deadly]), Role::Deadly),
        (has(&[Collision, Wall]), Role::Solid),
        (has(&[Ground]) && is_above, Role::Open),
        (has(&[Obstacle]), Role::Solid),
        (words::mentions(hint, FOOD_WORDS), Role::Food),
        (has(&[Key, Treasure]) || words::mentions(hint, ITEM_WORDS), Role::Item),
        (has(&[Bonus]), Role::Bonus),
        (has(&[Passable, Scenery, Door]), Role::Open),
        (has(&[Platform]) && !is_above, Role::OneWay),
        (has(&[Ground]), Role::Solid),
        (has(&[Water]), if is_above { Role::Solid } else { Role::Open }),
    ];
    roles.into_iter().find_map(|(applies, role)| applies.then_some(role))
}

/// Whether a name says what an object does.
pub(crate) fn suggests_role(name: &str) -> bool {
    role_of(name, Viewpoint::Side).is_some()
}

/// A number that is higher, the more a layer's name suggests that it holds the gameplay.
pub(crate) fn gameplay_rank(name: &str) -> usize {
    use NameMeaning::*;
    let rising = [Ground, Main, Platform, Wall, Collision];
    rising.iter().position(|&it| words::meaning(name) == Some(it)).map_or(0, |rank| rank + 1)
}

/// The words that may suggest a tile's role, the most reliable first. `image` is the name of its
/// own image, if it has one.
pub(crate) fn of_tile(tile: TileRef, image: Option<&str>, map: &Map) -> Vec<String> {
    let (Some(tileset), Some(info)) = (map.tileset(tile), map.tile_info(tile)) else {
        return Vec::new();
    };
    let mut hints = of_properties(&info.properties);
    hints.extend([&*info.class].into_iter().chain(image).map(String::from));
    hints.extend(info.shapes.iter().flat_map(|shape| of_object(shape, &shape.class)));
    // Collision shapes make a tile solid, or one-way if they are only a thin top.
    let third = f64::from(tileset.tile_size.height) / 3.0;
    let is_thin = info.shapes.iter().all(|it| it.rect.height > 0.0 && it.rect.bottom() <= third);
    hints.extend(
        info.shapes.first().map(|_| if is_thin { "one-way" } else { COLLISION }.to_owned()),
    );
    hints.extend(info.terrain.as_ref().map(|terrain| terrain.name.clone()));
    hints
}

/// The same for an object that goes by a label. The fields of an entity are settings, and no hints.
pub(crate) fn of_object(object: &Object, label: &str) -> Vec<String> {
    let is_entity = object.colour.is_some();
    let mut hints = if is_entity { Vec::new() } else { of_properties(&object.properties) };
    hints.extend([&*object.class, label].map(String::from));
    hints.extend(object.tags.iter().cloned());
    hints
}

fn of_properties(properties: &Properties) -> Vec<String> {
    let hint = |(name, value): &(String, PropertyValue)| match &*value.text()? {
        "true" => Some(name.clone()),
        text if text.parse::<f64>().is_ok_and(|amount| amount > 0.0) => Some(name.clone()),
        text => words::mentions(name, KIND_WORDS).then(|| text.to_owned()),
    };
    properties.0.iter().filter_map(hint).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Roles;

    fn role_of_name(name: &str) -> Option<Role> {
        role(&[name.to_owned()], Viewpoint::Side)
    }

    #[test]
    fn names_in_any_style_suggest_roles() {
        let cases = [
            ("oneWayPlatform", Some(Role::OneWay)),
            ("player-start", Some(Role::Start)),
            ("SPIKES_2", Some(Role::Deadly)),
            ("coin block", Some(Role::Solid)),
            ("enemy spawn", Some(Role::Enemy)),
            ("monkey", None),
        ];
        assert_eq!(cases.map(|(name, _)| (name, role_of_name(name))), cases);
        // A name does not say that a door is locked, or that a key is for one.
        let named = (!(Roles::KEY_AND_DOOR | Roles::MOVING)).iter();
        assert!(named.clone().map(|role| role_of_name(role.name())).eq(named.map(Some)));
    }

    #[test]
    fn a_floor_is_solid_only_from_the_side() {
        let floor = [Viewpoint::Side, Viewpoint::Above].map(|view| role(&["Floor".into()], view));
        assert_eq!(floor, [Some(Role::Solid), Some(Role::Open)]);
    }
}
