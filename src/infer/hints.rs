//! Guessing a tile's role from its name alone, for games that are made from text or from one layer.
//!
//! Whole maps use the longer lists in [`words`], whose meanings are then weighed against the maps.
//! The two are kept apart because the kinds of object in saved games depend on these lists.

use super::{Viewpoint, words};
use crate::game::Role;

/// Words for each role. Where a hint has words of two roles, the earlier here wins, so that a
/// "coin block" is solid and a "spike wall" is deadly.
const WORDS: [(Role, &str); 13] = [
    (
        Role::Enemy,
        "enemy enemies mob monster guard foe boss slime bat goblin skeleton zombie goomba koopa",
    ),
    (Role::Start, "start player spawn hero entrance avatar"),
    (Role::Goal, "goal exit finish portal flag"),
    (Role::Diggable, "diggable dig"),
    (Role::Rope, "rope"),
    (Role::Ladder, "ladder climbable climb vine"),
    (Role::OneWay, "oneway solidtop semisolid jumpthrough jumpthru plank ledge cloud"),
    (
        Role::Deadly,
        "deadly damaging damage hazard spike lava trap kill death acid fire thorn saw pit",
    ),
    (
        Role::Solid,
        "solid wall block collision collider collide collidable rock stone brick dirt ground crate pipe obstacle impassable tree",
    ),
    (Role::Food, "food heart potion meat apple"),
    (Role::Item, "item key gold switch lever chest treasure pickupable"),
    (Role::Bonus, "bonus coin gem star collectable collectible pickup"),
    (Role::Open, "open empty passable air sky background decor decoration walkable door stair"),
];

/// The role that is suggested by the first hint that suggests any.
pub(crate) fn role(hints: &[String], view: Viewpoint) -> Option<Role> {
    let suggested = hints.iter().find_map(|hint| {
        let words = words::split(hint);
        let has = |list| words::is_among(&words, list);
        let listed = WORDS.iter().find(|(_, list)| has(list)).map(|&(role, _)| role);
        match (view, listed) {
            (Viewpoint::Above, None | Some(Role::Solid))
                if has("floor ground dirt grass sand") && !has("solid wall") =>
            {
                Some(Role::Open)
            }
            (Viewpoint::Above, None) if has("void water") => Some(Role::Solid),
            (Viewpoint::Side, None) if has("platform") => Some(Role::OneWay),
            (Viewpoint::Side, None) if has("floor grass sand") => Some(Role::Solid),
            (Viewpoint::Side, None) if has("void water") => Some(Role::Open),
            _ => listed,
        }
    });
    // A spring does nothing without physics, so any other hint says more.
    let is_spring = |hint: &String| words::is_among(&words::split(hint), "spring");
    suggested.or_else(|| hints.iter().any(is_spring).then_some(Role::Spring))
}

/// Whether a name decides the kind of a Tiled object. Saved games were made with "spring" deciding
/// nothing, and must go on finding their objects.
pub(crate) fn suggests_role(words: &str) -> bool {
    role_of_name(words).is_some_and(|role| role != Role::Spring)
}

/// The role that a name suggests in a game seen from the side.
pub(crate) fn role_of_name(words: &str) -> Option<Role> {
    role(&[words.to_owned()], Viewpoint::Side)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Roles;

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
        let named = (!Roles::KEY_AND_DOOR).iter();
        assert!(named.clone().map(|role| role_of_name(role.name())).eq(named.map(Some)));
    }

    #[test]
    fn a_floor_is_solid_only_from_the_side() {
        let floor = [Viewpoint::Side, Viewpoint::Above].map(|view| role(&["Floor".into()], view));
        assert_eq!(floor, [Some(Role::Solid), Some(Role::Open)]);
    }
}
