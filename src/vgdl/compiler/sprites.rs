//! The `SpriteSet`: a tree of kinds, each of which inherits its class and its parameters.

use super::outline::{LineParameters, OutlineLine};
use super::{CompileError, colour_named};
use crate::vgdl::rulebook::{AvatarBehaviour, AvatarSteering, ChaseMode, SpawnerBehaviour, Weapon};
use crate::vgdl::{KindDefinition, SpriteBehaviour, SpriteDirection, SpriteKind, SpriteKinds};

/// The kinds that every game has, with their classes.
const GIVEN: [(&str, &str); 2] = [("wall", "Immovable"), ("avatar", "MovingAvatar")];
/// The classes that never move of their own accord.
const STATIC: [&str; 5] = ["Immovable", "Door", "Portal", "SpawnPoint", "SpawnPointMultiSprite"];

/// The kinds of a game, as they were declared.
pub(crate) struct SpriteSet<'a>(Vec<SpriteDeclaration<'a>>);

/// One line of the `SpriteSet`, with what it inherits.
#[derive(Clone, Default)]
struct SpriteDeclaration<'a> {
    name: &'a str,
    class: Option<&'a str>,
    /// The names of its ancestors.
    ancestors: Vec<&'a str>,
    parameters: LineParameters<'a>,
    /// Whether its own line says so.
    is_singleton: bool,
}

impl<'a> SpriteSet<'a> {
    pub fn read(section: &OutlineLine<'a>) -> Result<Self, CompileError> {
        let given =
            |(name, class)| SpriteDeclaration { name, class: Some(class), ..Default::default() };
        let mut set = Self(GIVEN.map(given).into());
        section.children.iter().try_for_each(|line| set.declare(line, None))?;
        Ok(set)
    }

    fn declare(
        &mut self,
        line: &OutlineLine<'a>,
        parent: Option<&SpriteDeclaration<'a>>,
    ) -> Result<(), CompileError> {
        let (names, rest) = line.around_arrow("name > Class key=value")?;
        let (name, own) = (names[0], LineParameters::default().with(rest, line.number));
        let written = rest.first().copied().filter(|word| !word.contains('='));
        let ancestors = parent.iter().flat_map(|it| it.ancestors.iter().chain([&it.name]));
        let declaration = SpriteDeclaration {
            name,
            class: parent.and_then(|parent| parent.class).or(written),
            ancestors: ancestors.copied().filter(|&ancestor| ancestor != name).collect(),
            parameters: parent.map_or(own.clone(), |it| it.parameters.with(rest, line.number)),
            is_singleton: own.flag("singleton", false)?,
        };
        self.0.retain(|earlier| earlier.name != name);
        if self.0.len() == SpriteKind::MOST {
            return Err(line.error(format!("a game may have {} sprites at most", SpriteKind::MOST)));
        }
        self.0.push(declaration.clone());
        // Children inherit the class that this line names, even though the line itself keeps its
        // parent's class.
        let parent = SpriteDeclaration { class: written.or(declaration.class), ..declaration };
        line.children.iter().try_for_each(|child| self.declare(child, Some(&parent)))
    }

    pub fn kind(&self, name: &str) -> Option<SpriteKind> {
        self.0.iter().position(|it| it.name == name).map(|index| SpriteKind(index as u8))
    }

    /// The kinds that a parameter lists, if it is written.
    pub fn listed(
        &self,
        parameters: &LineParameters<'_>,
        key: &str,
    ) -> Result<Vec<SpriteKind>, CompileError> {
        let kinds = |list: &str| list.split(',').map(|name| self.kind(name)).collect();
        Ok(parameters.read(key, "a sprite of the SpriteSet", kinds)?.unwrap_or_default())
    }

    /// The kind that a parameter names, if it is written.
    pub fn optional(
        &self,
        parameters: &LineParameters<'_>,
        key: &str,
    ) -> Result<Option<SpriteKind>, CompileError> {
        Ok(self.listed(parameters, key)?.first().copied())
    }

    /// The kind that a parameter must name.
    pub fn named(
        &self,
        parameters: &LineParameters<'_>,
        key: &str,
    ) -> Result<SpriteKind, CompileError> {
        let missing = || CompileError::on_line(parameters.line, format!("it needs {key}=SPRITE"));
        self.optional(parameters, key)?.ok_or_else(missing)
    }

    /// Each kind's definition. A kind whose class is unknown does nothing, and adds to
    /// `unsupported`.
    pub fn definitions(
        &self,
        unsupported: &mut Vec<CompileError>,
    ) -> Result<Vec<KindDefinition>, CompileError> {
        let kinds = || (0..self.0.len() as u8).map(SpriteKind);
        let ancestry = |kind: SpriteKind| -> SpriteKinds {
            let ancestors = self.0[kind.index()].ancestors.iter();
            ancestors.filter_map(|name| self.kind(name)).chain([kind]).collect()
        };
        let lineages: Vec<_> = kinds().map(ancestry).collect();
        let members = |kind: SpriteKind| {
            let heirs = kinds().filter(|replacement| lineages[replacement.index()].contains(kind));
            lineages[kind.index()] | heirs.collect()
        };
        let mut definitions = Vec::new();
        for (kind, declaration) in kinds().zip(&self.0) {
            let (ancestry, SpriteDeclaration { class, parameters, .. }) =
                (lineages[kind.index()], declaration);
            let is_leaf = members(kind) == ancestry;
            let behaviour = match self.behaviour(kind, class.unwrap_or("Passive"), parameters) {
                // A kind that only groups others may leave it to them to say what they spawn.
                Err(_) if !is_leaf => Some(SpriteBehaviour::Inert),
                behaviour => behaviour?,
            };
            if let (None, Some(class)) = (&behaviour, class) {
                let cause = format!("the sprite class {class} is not supported");
                unsupported.push(CompileError::on_line(parameters.line, cause));
            }
            let singletons = ancestry.into_iter().filter(|it| self.0[it.index()].is_singleton);
            definitions.push(KindDefinition {
                ancestry,
                members: members(kind),
                excluded_by: singletons.flat_map(members).collect(),
                is_leaf,
                ..kind_definition(declaration, behaviour.unwrap_or(SpriteBehaviour::Inert))?
            });
        }
        Ok(definitions)
    }

    /// What a class does, if it is known.
    fn behaviour(
        &self,
        kind: SpriteKind,
        class: &str,
        own: &LineParameters<'_>,
    ) -> Result<Option<SpriteBehaviour>, CompileError> {
        let last_update = || own.count("limit", 1).map(|limit| limit + 2);
        let walker =
            |hunt| Ok(SpriteBehaviour::Walker { persistence: own.count("cons", 0)?, hunt });
        let behaviour: Result<_, CompileError> = match class {
            "Immovable" | "Door" | "Passive" | "Resource" => Ok(SpriteBehaviour::Inert),
            "Portal" => Ok(SpriteBehaviour::Portal { exit: self.optional(own, "stype")? }),
            "Missile" | "RandomMissile" => Ok(SpriteBehaviour::Missile {
                last_update: Some(own.count("timeToLive", 0)? + 1).filter(|&last| last > 1),
                aims_at_random: class == "RandomMissile",
            }),
            "Flicker" | "OrientedFlicker" => {
                Ok(SpriteBehaviour::Flicker { last_update: last_update()? })
            }
            "Spreader" => Ok(SpriteBehaviour::Spreader {
                last_update: last_update()?,
                child: self.optional(own, "stype")?.unwrap_or(kind),
                chance: own.real("spreadprob", 1.0)?,
            }),
            "SpawnPoint" | "Bomber" | "RandomBomber" => self.spawner(class, own, "stype"),
            "BomberRandomMissile" => self.spawner(class, own, "stypeMissile"),
            "SpawnPointMultiSprite" => self.spawner(class, own, "stypes"),
            "RandomNPC" => walker(None),
            "Chaser" | "Fleeing" => walker(Some(ChaseMode::BySight {
                prey: self.named(own, "stype")?,
                flees: own.flag("fleeing", class == "Fleeing")?,
                range: Some(own.whole("maxDistance", -1)?).filter(|&range| range >= 0),
            })),
            "PathChaser" => walker(Some(ChaseMode::ByPath { prey: self.named(own, "stype")? })),
            "RandomPathAltChaser" => walker(Some(ChaseMode::SameTarget {
                prey: self.named(own, "stype1")?,
                random_step_chance: own.real("epsilon", 0.0)?,
            })),
            _ => return self.avatar(class, own),
        };
        behaviour.map(Some)
    }

    fn spawner(
        &self,
        class: &str,
        own: &LineParameters<'_>,
        key: &str,
    ) -> Result<SpriteBehaviour, CompileError> {
        self.named(own, key)?;
        Ok(SpriteBehaviour::Spawner(SpawnerBehaviour {
            children: self.listed(own, key)?,
            picks_one: class != "SpawnPointMultiSprite",
            chance: own.real("prob", 1.0)?,
            total: Some(own.count("total", 0)?).filter(|&total| total > 0),
            child_orientation: own.direction("spawnorientation")?.unwrap_or_default(),
            roams: class == "RandomBomber",
        }))
    }

    fn avatar(
        &self,
        class: &str,
        own: &LineParameters<'_>,
    ) -> Result<Option<SpriteBehaviour>, CompileError> {
        let steering = match class {
            "MovingAvatar" => AvatarSteering::FourWays,
            "HorizontalAvatar" | "FlakAvatar" => AvatarSteering::Sideways,
            "OrientedAvatar" | "ShootAvatar" => AvatarSteering::Facing,
            "MissileAvatar" => AvatarSteering::Adrift,
            "OngoingAvatar" | "OngoingShootAvatar" => AvatarSteering::Ongoing,
            "OngoingTurningAvatar" => AvatarSteering::Turning,
            _ => return Ok(None),
        };
        let (shoots_ahead, mut weapons) = (class.ends_with("ShootAvatar"), Vec::new());
        if shoots_ahead || class == "FlakAvatar" {
            let (reserve, cost) = match shoots_ahead {
                true => (0, 1),
                false => (own.whole("minAmmo", 0)?, own.whole("ammoCost", 1)?),
            };
            let mut ammunition = self.listed(own, "ammo")?.into_iter();
            let weapon = |shot| Weapon { shot, ammunition: ammunition.next(), reserve, cost };
            weapons.extend(self.listed(own, "stype")?.into_iter().map(weapon));
        }
        let trail =
            self.optional(own, "spawnBehind")?.filter(|_| steering == AvatarSteering::Turning);
        Ok(Some(SpriteBehaviour::Avatar(AvatarBehaviour {
            steering,
            weapons,
            shoots_ahead,
            trail,
        })))
    }
}

/// A kind's definition without its relatives, with the defaults of its class for whatever is not
/// written.
fn kind_definition(
    declaration: &SpriteDeclaration<'_>,
    behaviour: SpriteBehaviour,
) -> Result<KindDefinition, CompileError> {
    let (class, own) = (declaration.class.unwrap_or_default(), &declaration.parameters);
    let steering =
        if let SpriteBehaviour::Avatar(it) = &behaviour { Some(it.steering) } else { None };
    let aims = steering
        .is_some_and(|it| !matches!(it, AvatarSteering::FourWays | AvatarSteering::Sideways));
    let faces_right = aims || class.contains("Bomber") || class == "SpawnPointMultiSprite";
    let is_quick = class == "RandomBomber"
        || matches!(
            behaviour,
            SpriteBehaviour::Missile { .. }
                | SpriteBehaviour::Walker { .. }
                | SpriteBehaviour::Avatar(_)
        );
    let orientation =
        own.direction("orientation")?.or(faces_right.then_some(SpriteDirection::RIGHT));
    let is_resource = class == "Resource";
    Ok(KindDefinition {
        name: declaration.name.to_owned(),
        class: class.to_owned(),
        ancestry: SpriteKinds::NONE,
        members: SpriteKinds::NONE,
        excluded_by: SpriteKinds::NONE,
        is_leaf: true,
        drifts: !STATIC.contains(&class),
        is_oriented: orientation.is_some()
            || matches!(class, "Missile" | "RandomMissile" | "OrientedFlicker"),
        orientation: orientation.unwrap_or_default(),
        turns_in_place: own.flag("rotateInPlace", aims)?,
        speed: own.real("speed", if is_quick { 1.0 } else { 0.0 })?,
        cooldown: own.count("cooldown", 1)?.max(1),
        health: own.whole("healthPoints", 0)?,
        most_health: own.whole("limitHealthPoints", 1000)?,
        worth: is_resource.then(|| own.whole("value", 1)).transpose()?,
        carrying_limit: if is_resource { own.whole("limit", 2)? } else { 0 },
        is_portal: own.flag("portal", matches!(class, "Door" | "Portal"))?,
        is_invisible: own.text("invisible").is_some_and(|it| it.eq_ignore_ascii_case("true")),
        image: own.text("img").map(str::to_owned),
        colour: own.text("color").and_then(colour_named),
        behaviour,
    })
}
