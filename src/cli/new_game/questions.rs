//! The questions of `new-game`, each answer with the flags that give it.

use std::io::{self, Write};

use serde::Serialize;

use crate::draft::{BuiltGame, GameDraft};
use crate::game::{Body, Physics, Role};
use crate::infer::{Answer, AnswerEffect, Question, Viewpoint};
use crate::solve::Report;

/// The line of `--json`.
#[derive(Serialize)]
struct GameRecord<'a> {
    name: &'a str,
    questions: Vec<QuestionRecord<'a>>,
    examples: Vec<ExampleRecord<'a>>,
}

#[derive(Serialize)]
struct QuestionRecord<'a> {
    about: &'static str,
    message: &'a str,
    answers: Vec<AnswerRecord<'a>>,
}

#[derive(Serialize)]
struct AnswerRecord<'a> {
    label: &'a str,
    flags: Vec<String>,
    assumed: bool,
}

#[derive(Serialize)]
struct ExampleRecord<'a> {
    name: &'a str,
    verdict: &'static str,
}

pub(super) fn print(out: &mut impl Write, questions: &[Question]) -> io::Result<()> {
    for question in questions {
        writeln!(out, "question: {}", question.text)?;
        for answer in &question.answers {
            let assumed = if answer.is_assumed { " (assumed)" } else { "" };
            let flags = Vec::from_iter(flags(answer).into_iter().map(quoted));
            writeln!(out, "  {}{assumed}: {}", answer.label, flags.join(" "))?;
        }
    }
    Ok(())
}

pub(super) fn print_json(
    out: &mut impl Write,
    draft: &GameDraft,
    built: &BuiltGame,
    reports: &[Report],
) -> io::Result<()> {
    let questions = draft.questions();
    let examples = built.examples.iter().zip(reports);
    let record = GameRecord {
        name: built.game.name(),
        questions: questions.iter().map(QuestionRecord::of).collect(),
        examples: examples
            .map(|(it, report)| ExampleRecord { name: &it.name, verdict: report.verdict.name() })
            .collect(),
    };
    writeln!(out, "{}", serde_json::to_string(&record)?)
}

impl<'a> QuestionRecord<'a> {
    fn of(question: &'a Question) -> Self {
        let answers = question.answers.iter().map(|it| AnswerRecord {
            label: &it.label,
            flags: flags(it),
            assumed: it.is_assumed,
        });
        Self { about: question.topic.about(), message: &question.text, answers: answers.collect() }
    }
}

/// The arguments that give an answer. Capitals stand for numbers that only the designer knows.
fn flags(answer: &Answer) -> Vec<String> {
    let flag = |name: &str, value: &str| vec![name.to_owned(), value.to_owned()];
    let of_effect = |effect: &AnswerEffect| match effect {
        AnswerEffect::View(Viewpoint::Side) => flag("--movement", "jumping"),
        AnswerEffect::View(Viewpoint::Above) => flag("--movement", "top-down"),
        AnswerEffect::Ground(key) => flag("--ground", key),
        AnswerEffect::VoidIsSolid(is_solid) => {
            flag("--no-floor", if *is_solid { Role::Solid } else { Role::Open }.name())
        }
        AnswerEffect::Role(rule) => flag("--role", &format!("{}={}", rule.what, rule.role.name())),
        AnswerEffect::SymbolRole(symbol, role) => {
            flag("--role", &format!("{symbol}={}", role.name()))
        }
        AnswerEffect::NoneHas(role) => flag("--none", role.name()),
        AnswerEffect::WonBy(won_by) => flag("--won-by", won_by.name()),
        AnswerEffect::FixedStart => flag("--start", "X,Y"),
        AnswerEffect::OwnPhysics => {
            [flag("--player", "WxH"), flag("--physics", "run=N,gravity=N,jump=N")].concat()
        }
        AnswerEffect::Body(body) => body_flags(body).into(),
    };
    answer.effects.iter().flat_map(of_effect).collect()
}

/// The arguments that give a player's size, and the numbers that can be guessed.
pub(super) fn body_flags(body: &Body) -> [String; 4] {
    let Physics { run, gravity, jump, max_fall, acceleration, friction, .. } = body.physics;
    let more = [("max_fall", max_fall), ("acceleration", acceleration), ("friction", friction)];
    let more = more.into_iter().filter_map(|(key, value)| Some(format!(",{key}={}", value?)));
    let physics = format!("run={run},gravity={gravity},jump={jump}{}", String::from_iter(more));
    ["--player".to_owned(), body.size.pixels.to_string(), "--physics".to_owned(), physics]
}

/// An argument as a POSIX shell takes it.
fn quoted(argument: String) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "-_:,=./".contains(letter);
    match argument.chars().all(is_plain) {
        true => argument,
        false => format!("'{}'", argument.replace('\'', r"'\''")),
    }
}
