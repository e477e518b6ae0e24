//! From the text of a game to its rulebook, one section at a time.

mod colours;
mod effects;
mod error;
mod mapping;
mod outline;
mod sprites;

use std::ops::ControlFlow;

pub(crate) use self::colours::{colour_named, colour_names};
use self::effects::EffectParser;
pub(crate) use self::error::CompileError;
pub(crate) use self::mapping::{NOTHING, read_level_mapping};
use self::outline::{LineParameters, OutlineLine};
use self::sprites::SpriteSet;
use super::rulebook::{CollisionRule, Effect, InteractionRule, TimerRule};
use super::{MappingSource, Rulebook, SpriteKind, SymbolMapping, Termination, TerminationTest};

const SECTIONS: &str = "SpriteSet, LevelMapping, InteractionSet and TerminationSet";
const MOST_RULES: usize = 1000;
/// Unsupported effects that GVGAI knows, and so reads on past.
const ONLY_IN_GVGAI: [&str; 1] = ["collectResourceIfHeld"];

/// The rules of a game that can be played as GVGAI plays it.
pub(crate) fn compile(text: &str) -> Result<Rulebook, CompileError> {
    let (rulebook, unsupported) = compile_leniently(text)?;
    unsupported.into_iter().next().map_or(Ok(rulebook), Err)
}

/// The rules of a game as far as they are understood, which is enough to classify its sprites,
/// and what keeps it from being played.
pub(crate) fn compile_leniently(text: &str) -> Result<(Rulebook, Vec<CompileError>), CompileError> {
    let roots = outline::parse(text)?;
    let (root, sprite_set) = game_and_sprite_set(&roots)?;
    let (sprites, mut unsupported) = (SpriteSet::read(sprite_set)?, Vec::new());
    let own = LineParameters::default().with(&root.words, root.number);
    if own.whole("no_players", 1)? != 1 {
        unsupported.push(root.error("games for several players are not supported"));
    }
    let mut rulebook = Rulebook {
        source: text.to_owned(),
        warnings: Vec::new(),
        definitions: sprites.definitions(&mut unsupported)?,
        mapping: Vec::new(),
        square_size: own.within("square_size", 1..=1000)?,
        obstacles: Default::default(),
        collisions: Vec::new(),
        edges: Vec::new(),
        timers: Vec::new(),
        terminations: Vec::new(),
    };
    let obstacles = sprites.listed(&own, "obs")?.into_iter().chain(sprites.kind("wall"));
    rulebook.obstacles = obstacles.flat_map(|kind| rulebook.members(kind)).collect();
    let physics = |line: &&OutlineLine<'_>| {
        let own = LineParameters::default().with(&line.words, line.number);
        own.text("physicstype").is_some_and(|it| it != "GRID") || own.text("gravity").is_some()
    };
    let continuous = sprite_set.descendants().into_iter().find(physics);
    unsupported.extend(continuous.map(|line| line.error("continuous physics is not supported")));

    let mut compiler = Compiler { sprites, rulebook, unsupported };
    compiler.read_sections(&root.children[1..])?;
    let Compiler { mut rulebook, unsupported, .. } = compiler;
    put_in_order(&mut rulebook);
    mapping::complete_mapping(&mut rulebook);
    Ok((rulebook, unsupported))
}

fn game_and_sprite_set<'a, 'b>(
    roots: &'a [OutlineLine<'b>],
) -> Result<(&'a OutlineLine<'b>, &'a OutlineLine<'b>), CompileError> {
    let root = roots
        .first()
        .ok_or_else(|| CompileError { line: None, cause: "there is no game in it".into() })?;
    if root.words[0] != "BasicGame" {
        let word = root.words[0];
        return Err(root.error(format!("{word} is not supported; a game begins with BasicGame")));
    }
    if let Some(stray) = roots.get(1) {
        return Err(stray.error("this line must be indented under BasicGame"));
    }
    match root.children.first() {
        Some(first) if first.words[0] == "SpriteSet" => Ok((root, first)),
        first => Err(first.unwrap_or(root).error("the SpriteSet must come first under BasicGame")),
    }
}

struct Compiler<'a> {
    sprites: SpriteSet<'a>,
    rulebook: Rulebook,
    unsupported: Vec<CompileError>,
}

impl<'a> Compiler<'a> {
    fn read_sections(&mut self, sections: &[OutlineLine<'a>]) -> Result<(), CompileError> {
        for section in sections {
            if !["LevelMapping", "InteractionSet", "TerminationSet"].contains(&section.words[0]) {
                let word = section.words[0];
                return Err(section.error(format!(
                    "\"{word}\" is out of place; under BasicGame come {SECTIONS}, once each"
                )));
            }
            for line in section.descendants() {
                match section.words[0] {
                    "LevelMapping" => self.read_mapping(line)?,
                    "TerminationSet" => self.read_termination(line)?,
                    _ if self.read_interaction(line)?.is_break() => return Ok(()),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// Reports the error at which GVGAI stops reading a file. It is only a warning, unless no
    /// termination has been read, so that the game could never end.
    fn abandon(&mut self, error: CompileError) {
        if self.rulebook.terminations.is_empty() {
            self.unsupported.push(error);
        } else {
            self.rulebook.warnings.push(format!("{error}; as in GVGAI, the rest is not read"));
        }
    }

    fn read_mapping(&mut self, line: &OutlineLine<'a>) -> Result<(), CompileError> {
        let (symbol, names) = mapping::mapping_line(line)?;
        for name in names.iter().filter(|name| self.sprites.kind(name).is_none()) {
            let error = unknown_sprite(line, name);
            self.rulebook.warnings.push(format!("{error}, so {symbol:?} goes without it"));
        }
        let kinds = names.iter().filter_map(|name| self.sprites.kind(name)).collect();
        self.rulebook.mapping.retain(|earlier| earlier.symbol != symbol);
        self.rulebook.mapping.push(SymbolMapping { symbol, kinds, author: MappingSource::Game });
        Ok(())
    }

    fn read_termination(&mut self, line: &OutlineLine<'a>) -> Result<(), CompileError> {
        let own = LineParameters::default().with(&line.words, line.number);
        let one = |key| self.sprites.named(&own, key).map(|kind| vec![kind]);
        let several = || -> Result<Vec<_>, CompileError> {
            let keys = ["stype1", "stype2", "stype3"].into_iter();
            keys.filter_map(|key| self.sprites.optional(&own, key).transpose()).collect()
        };
        let (test, counted) = match line.words[0] {
            "SpriteCounter" => (TerminationTest::AtMost, one("stype")?),
            "SpriteCounterMore" => (TerminationTest::AtLeast, one("stype")?),
            "MultiSpriteCounter" if own.flag("min", false)? => {
                (TerminationTest::AtLeast, several()?)
            }
            "MultiSpriteCounter" => (TerminationTest::Exactly, several()?),
            "MultiSpriteCounterSubTypes" => {
                (TerminationTest::Assorted(own.count("subTypesNum", 0)?), one("stype1")?)
            }
            "Timeout" => (TerminationTest::Timeout, Vec::new()),
            name => {
                self.unsupported
                    .push(line.error(format!("the termination {name} is not supported")));
                return Ok(());
            }
        };
        let (wins, limit) = (own.flag("win", false)?, own.count("limit", 0)?);
        self.rulebook.terminations.push(Termination { wins, limit, test, counted });
        Ok(())
    }

    /// Reads one rule. It gives `Break` at an unknown effect or sprite, where GVGAI ignores the
    /// rest of the file.
    fn read_interaction(
        &mut self,
        line: &OutlineLine<'a>,
    ) -> Result<ControlFlow<()>, CompileError> {
        const FORM: &str = "sprite other > effect key=value";
        let ([subject, objects @ ..], [name, rest @ ..]) = line.around_arrow(FORM)? else {
            return Err(line.error("it needs an effect after the >"));
        };
        if objects.is_empty() {
            return Err(line.error(format!("this line should read \"{FORM}\"")));
        }
        let own = LineParameters::default().with(rest, line.number);
        let rule = match self.rule(name, &own)? {
            Some(rule) => rule,
            None => {
                let name = own.text("ftype").filter(|_| *name == "addTimer").unwrap_or(name);
                self.unsupported.push(line.error(format!("the effect {name} is not supported")));
                if !ONLY_IN_GVGAI.contains(&name) {
                    return Ok(ControlFlow::Break(()));
                }
                InteractionRule {
                    name: name.to_owned(),
                    effect: Effect::Unsupported,
                    score: 0,
                    repeat: 1,
                }
            }
        };
        let Rulebook { collisions, edges, timers, .. } = &self.rulebook;
        if collisions.len() + edges.len() + timers.len() + objects.len() > MOST_RULES {
            return Err(line.error(format!("a game may have {MOST_RULES} rules at most")));
        }
        for object in objects {
            let is = |word: &str, special| word.eq_ignore_ascii_case(special);
            let is_special = |word| is(word, "EOS") || is(word, "TIME");
            let (subject, object) =
                if is_special(subject) { (object, subject) } else { (subject, object) };
            match (self.sprites.kind(subject), self.sprites.kind(object)) {
                (Some(kind), _) if is(object, "EOS") => {
                    self.rulebook.edges.push((kind, rule.clone()));
                }
                (Some(kind), _) if is(object, "TIME") => {
                    self.add_timer(kind, rule.clone(), &own)?;
                }
                (Some(subject), Some(object)) => {
                    self.rulebook.collisions.push(CollisionRule {
                        subject,
                        object,
                        rule: rule.clone(),
                    });
                }
                (known, _) => {
                    let name = if known.is_some() { object } else { subject };
                    self.abandon(unknown_sprite(line, name));
                    return Ok(ControlFlow::Break(()));
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn rule(
        &mut self,
        name: &str,
        own: &LineParameters<'a>,
    ) -> Result<Option<InteractionRule>, CompileError> {
        let reader = EffectParser { sprites: &self.sprites, own };
        if name != "addTimer" {
            return reader.rule(name);
        }
        let missing = || CompileError::on_line(own.line, "it needs ftype=EFFECT");
        let Some(rule) = reader.rule(own.text("ftype").ok_or_else(missing)?)? else {
            return Ok(None);
        };
        let start =
            Effect::StartTimer { timer: self.rulebook.timers.len(), delay: own.count("timer", 0)? };
        self.rulebook.timers.push(TimerRule { subject: None, rule, first: None, period: None });
        reader.rule_with(name, start).map(Some)
    }

    fn add_timer(
        &mut self,
        subject: SpriteKind,
        rule: InteractionRule,
        own: &LineParameters<'a>,
    ) -> Result<(), CompileError> {
        let ticks = own.count("timer", 0)?;
        self.rulebook.timers.push(TimerRule {
            subject: Some(subject),
            rule,
            first: Some(if own.text("nextExecution").is_some() { ticks } else { 0 }),
            period: own.flag("repeating", false)?.then_some(ticks.max(1)),
        });
        Ok(())
    }
}

fn unknown_sprite(line: &OutlineLine<'_>, name: &str) -> CompileError {
    line.error(format!("the SpriteSet has no sprite \"{name}\""))
}

/// From the order of the file to the order of a tick.
fn put_in_order(rulebook: &mut Rulebook) {
    // The rules for one pair of names are tried together, where the pair first appears.
    let pairs: Vec<_> = rulebook.collisions.iter().map(|it| (it.subject, it.object)).collect();
    let first_seen =
        |it: &CollisionRule| pairs.iter().position(|&pair| pair == (it.subject, it.object));
    rulebook.collisions.sort_by_cached_key(first_seen);
    // GVGAI applies all of a kind's edge rules once for each of them, so two rules each run twice.
    let alike =
        |kind: SpriteKind| rulebook.edges.iter().filter(move |(own, _)| *own == kind).cloned();
    rulebook.edges = rulebook.edges.iter().flat_map(|&(kind, _)| alike(kind)).collect();
}
