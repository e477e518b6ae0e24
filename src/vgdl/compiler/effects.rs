//! The effects of the `InteractionSet`, by name.

use super::CompileError;
use super::outline::LineParameters;
use super::sprites::SpriteSet;
use crate::vgdl::rulebook::{
    CreateEffect, Effect, GlobalEffect, InteractionRule, KillEffect, MoveEffect, ResourceCondition,
    ResourceEffect, SpawnPlace,
};
use crate::vgdl::{SpriteDirection, SpriteKind};

/// The most times that a rule may be repeated in one tick.
const MOST_REPEATS: i32 = 100;

/// The parameters of one rule.
pub(crate) struct EffectParser<'a> {
    pub sprites: &'a SpriteSet<'a>,
    pub own: &'a LineParameters<'a>,
}

/// An effect of one family, if the name is of that family.
type ParsedEffect<T> = Result<Option<T>, CompileError>;

impl EffectParser<'_> {
    /// The rule with the effect of this name, if it is known.
    pub fn rule(&self, name: &str) -> ParsedEffect<InteractionRule> {
        let shield = || {
            let effect = self.own.text("ftype").unwrap_or_default().to_owned();
            self.kind("stype").map(|from| Effect::Shield { from, effect })
        };
        let effect = (self.move_effect(name)?.map(Effect::Move))
            .or(self.kill_effect(name)?.map(Effect::Kill))
            .or(self.create_effect(name)?.map(Effect::Create))
            .or(self.resource_effect(name)?.map(Effect::Resource))
            .or(self.global_effect(name)?.map(Effect::Global))
            .or((name == "shieldFrom").then(shield).transpose()?);
        effect.map(|effect| self.rule_with(name, effect)).transpose()
    }

    pub fn rule_with(&self, name: &str, effect: Effect) -> Result<InteractionRule, CompileError> {
        let repeat = self.own.within("repeat", 0..=MOST_REPEATS)?.map_or(1, i32::unsigned_abs);
        Ok(InteractionRule {
            name: name.to_owned(),
            effect,
            score: self.own.whole("scoreChange", 0)?,
            repeat,
        })
    }

    fn move_effect(&self, name: &str) -> ParsedEffect<MoveEffect> {
        let own = self.own;
        Ok(Some(match name {
            "stepBack" => MoveEffect::StepBack { is_flush: own.flag("pixelPerfect", false)? },
            "bounceForward" => MoveEffect::BounceForward,
            "pullWithIt" => MoveEffect::PullWithIt { snaps: own.flag("pixelPerfect", false)? },
            "turnAround" => MoveEffect::TurnAround,
            "reverseDirection" => MoveEffect::Reverse,
            "flipDirection" => MoveEffect::Flip,
            "wrapAround" => MoveEffect::WrapAround,
            "attractGaze" => MoveEffect::AttractGaze {
                chance: self.chance()?,
                aligns: own.flag("align", false)?,
            },
            "align" => MoveEffect::Align { orients: own.flag("orient", true)? },
            "teleportToExit" => MoveEffect::TeleportToExit,
            _ => return Ok(None),
        }))
    }

    fn kill_effect(&self, name: &str) -> ParsedEffect<KillEffect> {
        Ok(Some(match name {
            "killSprite" => KillEffect::Always,
            "killBoth" => KillEffect::Both,
            "killIfHasMore" | "killIfHasLess" => KillEffect::IfHas(self.amount(name)?),
            "killIfOtherHasMore" => KillEffect::IfOtherHas(self.amount(name)?),
            "killIfFromAbove" => KillEffect::IfFromAbove,
            "killIfFrontal" => KillEffect::IfFrontal(true),
            "killIfNotFrontal" => KillEffect::IfFrontal(false),
            _ => return Ok(None),
        }))
    }

    fn create_effect(&self, name: &str) -> ParsedEffect<CreateEffect> {
        let own = self.own;
        let spawn = |place| -> Result<_, CompileError> {
            Ok(CreateEffect::Spawn { kind: self.kind("stype")?, chance: self.chance()?, place })
        };
        let beside = |way| match own.flag("stepBack", false)? {
            true => spawn(SpawnPlace::BehindObject(way)),
            false => spawn(SpawnPlace::ByObject(way)),
        };
        Ok(Some(match name {
            "spawn" => spawn(SpawnPlace::OnSubject)?,
            "spawnBehind" => spawn(SpawnPlace::BehindObject(SpriteDirection::NONE))?,
            "spawnAbove" => beside(SpriteDirection::UP)?,
            "spawnBelow" => beside(SpriteDirection::DOWN)?,
            "spawnLeft" => beside(SpriteDirection::LEFT)?,
            "spawnRight" => beside(SpriteDirection::RIGHT)?,
            "spawnIfHasMore" | "spawnIfHasLess" => CreateEffect::SpawnIf {
                kind: self.kind("stype")?,
                chance: self.chance()?,
                amount: self.amount(name)?,
                cost: if name == "spawnIfHasMore" { own.whole("spend", 0)? } else { 0 },
            },
            "cloneSprite" => CreateEffect::Clone,
            "transformTo" => CreateEffect::Transform {
                into: self.kind("stype")?,
                kills_other: own.flag("killSecond", false)?,
                keeps_orientation: own.flag("forceOrientation", false)?,
            },
            "transformIfCount" => CreateEffect::TransformIfCount {
                into: self.kind("stype")?,
                counted: self.kind("stypeCount")?,
                least: own.count("geq", 0)?,
                most: own.count("leq", 10_000)?,
            },
            "transformToRandomChild" => {
                CreateEffect::TransformAtRandom { family: self.kind("stype")? }
            }
            "transformToSingleton" => CreateEffect::TransformToSingleton {
                into: self.kind("stype")?,
                others: self.kind("stype_other")?,
                faces_other: own.flag("takeOrientation", false)?,
            },
            _ => return Ok(None),
        }))
    }

    fn resource_effect(&self, name: &str) -> ParsedEffect<ResourceEffect> {
        let own = self.own;
        Ok(Some(match name {
            "collectResource" => ResourceEffect::Collect { kills: own.flag("killResource", true)? },
            "changeResource" => ResourceEffect::Change {
                resource: self.kind("resource")?,
                by: own.whole("value", 1)?,
                kills_other: own.flag("killResource", false)?,
            },
            "subtractHealthPoints" => ResourceEffect::Hurt {
                by: own.whole("value", 1)?,
                fatal_at: own.whole("limit", 0)?,
                score_if_fatal: own.whole("scoreChangeIfKilled", 0)?,
            },
            "addHealthPoints" | "addHealthPointsToMax" => ResourceEffect::Heal {
                by: own.whole("value", 1)?,
                tops_up: name == "addHealthPointsToMax",
                kills_other: own.flag("killSecond", false)?,
            },
            _ => return Ok(None),
        }))
    }

    fn global_effect(&self, name: &str) -> ParsedEffect<GlobalEffect> {
        let own = self.own;
        Ok(Some(match name {
            "undoAll" => GlobalEffect::UndoAll {
                except: self.sprites.listed(own, "notStype")?.into_iter().collect(),
            },
            "killAll" => GlobalEffect::KillAll(self.kind("stype")?),
            "transformToAll" => GlobalEffect::TransformAll {
                from: self.kind("stype")?,
                into: self.kind("stypeTo")?,
                kills_other: own.flag("killSecond", false)?,
                keeps_orientation: own.flag("forceOrientation", false)?,
            },
            "setSpeedForAll" => GlobalEffect::SetSpeed {
                family: self.kind("stype")?,
                speed: own.real("value", 0.0)?,
            },
            _ => return Ok(None),
        }))
    }

    fn kind(&self, key: &str) -> Result<SpriteKind, CompileError> {
        self.sprites.named(self.own, key)
    }

    fn chance(&self) -> Result<f64, CompileError> {
        self.own.real("prob", 1.0)
    }

    /// The condition of an effect whose name ends in "More" or "Less".
    fn amount(&self, name: &str) -> Result<ResourceCondition, CompileError> {
        let compare = if name.ends_with("More") {
            ResourceCondition::AtLeast
        } else {
            ResourceCondition::AtMost
        };
        Ok(compare(self.kind("resource")?, self.own.whole("limit", 0)?))
    }
}
