//! The effects of the `InteractionSet`, by name.

use super::CompileError;
use super::outline::Parameters;
use super::sprites::SpriteSet;
use crate::vgdl::rulebook::{Amount, Creation, Effect, Killing, Motion, Place, Rule, Stock, Sweep};
use crate::vgdl::{Direction, Kind};

/// The most times that a rule may be repeated in one tick.
const MOST_REPEATS: i32 = 100;

/// The parameters of one rule.
pub(crate) struct Reader<'a> {
    pub sprites: &'a SpriteSet<'a>,
    pub own: &'a Parameters<'a>,
}

/// An effect of one family, if the name is of that family.
type Found<T> = Result<Option<T>, CompileError>;

impl Reader<'_> {
    /// The rule with the effect of this name, if it is known.
    pub fn rule(&self, name: &str) -> Found<Rule> {
        let shield = || {
            let effect = self.own.text("ftype").unwrap_or_default().to_owned();
            self.kind("stype").map(|from| Effect::Shield { from, effect })
        };
        let effect = (self.motion(name)?.map(Effect::Move))
            .or(self.killing(name)?.map(Effect::Kill))
            .or(self.creation(name)?.map(Effect::Create))
            .or(self.stock(name)?.map(Effect::Stock))
            .or(self.sweep(name)?.map(Effect::Sweep))
            .or((name == "shieldFrom").then(shield).transpose()?);
        effect.map(|effect| self.rule_with(name, effect)).transpose()
    }

    pub fn rule_with(&self, name: &str, effect: Effect) -> Result<Rule, CompileError> {
        let repeat = self.own.within("repeat", 0..=MOST_REPEATS)?.map_or(1, i32::unsigned_abs);
        Ok(Rule { name: name.to_owned(), effect, score: self.own.whole("scoreChange", 0)?, repeat })
    }

    fn motion(&self, name: &str) -> Found<Motion> {
        let own = self.own;
        Ok(Some(match name {
            "stepBack" => Motion::StepBack { is_flush: own.flag("pixelPerfect", false)? },
            "bounceForward" => Motion::BounceForward,
            "pullWithIt" => Motion::PullWithIt { snaps: own.flag("pixelPerfect", false)? },
            "turnAround" => Motion::TurnAround,
            "reverseDirection" => Motion::Reverse,
            "flipDirection" => Motion::Flip,
            "wrapAround" => Motion::WrapAround,
            "attractGaze" => {
                Motion::AttractGaze { chance: self.chance()?, aligns: own.flag("align", false)? }
            }
            "align" => Motion::Align { orients: own.flag("orient", true)? },
            "teleportToExit" => Motion::TeleportToExit,
            _ => return Ok(None),
        }))
    }

    fn killing(&self, name: &str) -> Found<Killing> {
        Ok(Some(match name {
            "killSprite" => Killing::Always,
            "killBoth" => Killing::Both,
            "killIfHasMore" | "killIfHasLess" => Killing::IfHas(self.amount(name)?),
            "killIfOtherHasMore" => Killing::IfOtherHas(self.amount(name)?),
            "killIfFromAbove" => Killing::IfFromAbove,
            "killIfFrontal" => Killing::IfFrontal(true),
            "killIfNotFrontal" => Killing::IfFrontal(false),
            _ => return Ok(None),
        }))
    }

    fn creation(&self, name: &str) -> Found<Creation> {
        let own = self.own;
        let spawn = |place| -> Result<_, CompileError> {
            Ok(Creation::Spawn { kind: self.kind("stype")?, chance: self.chance()?, place })
        };
        let beside = |way| match own.flag("stepBack", false)? {
            true => spawn(Place::BehindObject(way)),
            false => spawn(Place::ByObject(way)),
        };
        Ok(Some(match name {
            "spawn" => spawn(Place::OnSubject)?,
            "spawnBehind" => spawn(Place::BehindObject(Direction::NONE))?,
            "spawnAbove" => beside(Direction::UP)?,
            "spawnBelow" => beside(Direction::DOWN)?,
            "spawnLeft" => beside(Direction::LEFT)?,
            "spawnRight" => beside(Direction::RIGHT)?,
            "spawnIfHasMore" | "spawnIfHasLess" => Creation::SpawnIf {
                kind: self.kind("stype")?,
                chance: self.chance()?,
                amount: self.amount(name)?,
                cost: if name == "spawnIfHasMore" { own.whole("spend", 0)? } else { 0 },
            },
            "cloneSprite" => Creation::Clone,
            "transformTo" => Creation::Transform {
                into: self.kind("stype")?,
                kills_other: own.flag("killSecond", false)?,
                keeps_orientation: own.flag("forceOrientation", false)?,
            },
            "transformIfCount" => Creation::TransformIfCount {
                into: self.kind("stype")?,
                counted: self.kind("stypeCount")?,
                least: own.count("geq", 0)?,
                most: own.count("leq", 10_000)?,
            },
            "transformToRandomChild" => Creation::TransformAtRandom { family: self.kind("stype")? },
            "transformToSingleton" => Creation::TransformToSingleton {
                into: self.kind("stype")?,
                others: self.kind("stype_other")?,
                faces_other: own.flag("takeOrientation", false)?,
            },
            _ => return Ok(None),
        }))
    }

    fn stock(&self, name: &str) -> Found<Stock> {
        let own = self.own;
        Ok(Some(match name {
            "collectResource" => Stock::Collect { kills: own.flag("killResource", true)? },
            "changeResource" => Stock::Change {
                resource: self.kind("resource")?,
                by: own.whole("value", 1)?,
                kills_other: own.flag("killResource", false)?,
            },
            "subtractHealthPoints" => Stock::Hurt {
                by: own.whole("value", 1)?,
                fatal_at: own.whole("limit", 0)?,
                score_if_fatal: own.whole("scoreChangeIfKilled", 0)?,
            },
            "addHealthPoints" | "addHealthPointsToMax" => Stock::Heal {
                by: own.whole("value", 1)?,
                tops_up: name == "addHealthPointsToMax",
                kills_other: own.flag("killSecond", false)?,
            },
            _ => return Ok(None),
        }))
    }

    fn sweep(&self, name: &str) -> Found<Sweep> {
        let own = self.own;
        Ok(Some(match name {
            "undoAll" => Sweep::UndoAll {
                except: self.sprites.listed(own, "notStype")?.into_iter().collect(),
            },
            "killAll" => Sweep::KillAll(self.kind("stype")?),
            "transformToAll" => Sweep::TransformAll {
                from: self.kind("stype")?,
                into: self.kind("stypeTo")?,
                kills_other: own.flag("killSecond", false)?,
                keeps_orientation: own.flag("forceOrientation", false)?,
            },
            "setSpeedForAll" => {
                Sweep::SetSpeed { family: self.kind("stype")?, speed: own.real("value", 0.0)? }
            }
            _ => return Ok(None),
        }))
    }

    fn kind(&self, key: &str) -> Result<Kind, CompileError> {
        self.sprites.named(self.own, key)
    }

    fn chance(&self) -> Result<f64, CompileError> {
        self.own.real("prob", 1.0)
    }

    /// The condition of an effect whose name ends in "More" or "Less".
    fn amount(&self, name: &str) -> Result<Amount, CompileError> {
        let compare = if name.ends_with("More") { Amount::AtLeast } else { Amount::AtMost };
        Ok(compare(self.kind("resource")?, self.own.whole("limit", 0)?))
    }
}
