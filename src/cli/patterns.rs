//! `waytile patterns` and `waytile classes`.

use std::io;
use std::io::Write;

use serde_json::{Map, Value, json};

use super::args::{ClassesArgs, PatternsArgs};
use super::{CommandError, ExitStatus, inputs, output};
use crate::formats;
use crate::formats::builtin;
use crate::formats::storage::vgdl;
use crate::generate::{Pattern, PatternLibrary};
use crate::vgdl::{Rulebook, SpriteClass, SpriteClasses, SpriteKinds};

pub fn list(arguments: &PatternsArgs) -> Result<ExitStatus, CommandError> {
    let game = inputs::game(&arguments.common, &arguments.corpus.paths)?;
    let library = inputs::patterns(&arguments.corpus, &game, &arguments.common)?.1;
    let (all, windows, mut out) = (library.by_frequency(), library.windows(), io::stdout().lock());
    let (games, levels, patterns) = (library.games(), library.levels(), all.len());
    if arguments.common.json {
        let totals =
            json!({"games": games, "levels": levels, "windows": windows, "patterns": patterns});
        writeln!(out, "{totals}")?;
    } else {
        writeln!(
            out,
            "{patterns} patterns in {windows} windows of {levels} levels of {games} games"
        )?;
    }
    for (pattern, count) in all.iter().take(arguments.top) {
        print(&mut out, &library, pattern, *count, arguments.common.json)?;
    }
    Ok(ExitStatus::Good)
}

fn print(
    out: &mut impl Write,
    library: &PatternLibrary,
    pattern: &Pattern,
    count: u64,
    is_json: bool,
) -> io::Result<()> {
    let rows = pattern.0.map(|row| row.map(|token| token.to_string()));
    let (share, influence) = (count as f64 / library.windows() as f64, library.influence(pattern));
    let [most, least] =
        [influence.first(), influence.last()].map(|it| it.copied().unwrap_or_default());
    if is_json {
        let record = json!({
            "rows": rows.map(|row| row.join(" ")), "count": count, "share": share,
            "avatar": pattern.has(SpriteClass::Avatar), "border": pattern.is_border(), "most": most, "least": least,
        });
        return writeln!(out, "{record}");
    }
    let tags = [(pattern.is_border(), ", border"), (pattern.has(SpriteClass::Avatar), ", avatar")];
    let tags: String = tags.into_iter().filter_map(|(has, tag)| has.then_some(tag)).collect();
    let notes = [
        format!("{:.2}%{tags}", 100.0 * share),
        format!("most in {} ({:+.2})", most.0, 100.0 * most.1),
        format!("least in {} ({:+.2})", least.0, 100.0 * least.1),
    ];
    writeln!(out)?;
    rows.iter()
        .zip(notes)
        .try_for_each(|([a, b, c], note)| writeln!(out, "{a:<4}{b:<4}{c:<4}  {note}"))
}

pub fn classes(arguments: &ClassesArgs) -> Result<ExitStatus, CommandError> {
    let (mut status, mut out) = (ExitStatus::Good, io::stdout().lock());
    for path in &arguments.games {
        let built_in = path.to_str().and_then(builtin::game).transpose()?;
        let not_vgdl = || formats::Error::new(path, "only VGDL games have sprite classes");
        let rulebook = match &built_in {
            Some(game) => {
                game.rulebook().map(|rulebook| Rulebook::clone(rulebook)).ok_or_else(not_vgdl)
            }
            None => vgdl::read_rules(path),
        };
        let Ok(rulebook) =
            rulebook.inspect_err(|error| output::print_status(format_args!("error: {error}")))
        else {
            status = ExitStatus::BadInput;
            continue;
        };
        let (name, lists) = (path.to_string_lossy(), lists(&rulebook, arguments.corrected));
        if arguments.json {
            let lists = lists.map(|(class, names)| (class.to_owned(), json!(names)));
            writeln!(
                out,
                "{}",
                json!({"name": name, "lists": Value::Object(Map::from_iter(lists))})
            )?;
        } else {
            writeln!(out, "{name}")?;
            lists.iter().try_for_each(|(class, names)| {
                writeln!(out, "  {class:<12} {}", names.join(" "))
            })?;
        }
    }
    Ok(status)
}

fn lists(rulebook: &Rulebook, is_corrected: bool) -> [(&'static str, Vec<&str>); 7] {
    let (classes, shown) = match is_corrected {
        true => (SpriteClasses::corrected(rulebook), rulebook.mapped()),
        false => (SpriteClasses::published(rulebook), rulebook.kinds_where(|_| true)),
    };
    let names = |kinds: SpriteKinds| {
        (kinds & shown).into_iter().map(|it| &*rulebook.kind_definition(it).name).collect()
    };
    let SpriteClasses { avatar, solid, harmful, collectable, other, goal, required } = classes;
    [
        ("avatar", avatar),
        ("solid", solid),
        ("harmful", harmful),
        ("collectable", collectable),
        ("other", other),
        ("goal", goal),
        ("required", required),
    ]
    .map(|(class, kinds)| (class, names(kinds)))
}
