//! `waytile generate`.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::args::{Generate, Sections, TileCount};
use super::destination::Destination;
use super::output::{self, Record};
use super::{Failure, Outcome, batch, inputs, patterns};
use crate::formats::{self, text};
use crate::game::{Game, Role};
use crate::generate::{Clustering, Error, Example, Method, Model, Settings, Training};
use crate::level::{Level, Section, Size};
use crate::solve::Monitor;

pub fn run(arguments: &Generate) -> Result<Outcome, Failure> {
    let game = Arc::new(inputs::game(&arguments.common)?);
    let mut template =
        Level::filled(arguments.size.unwrap_or(game.default_size()), game.empty_tile());
    if let Some(path) = &arguments.route {
        template.route = formats::route::read(path, template.size())?;
    }
    let settings = Settings {
        temperature: arguments.temperature,
        look_ahead: arguments.look_ahead,
        counts: counts(&arguments.tiles, &game)?,
        raw: arguments.raw,
        seed: arguments.seed,
        steps: arguments.steps,
    };
    let seed = |number: usize| arguments.seed.wrapping_add(number as u64);
    let name = |number| format!("{}-{}", game.name(), seed(number));
    let count = arguments.count.get() as usize;
    let mut destination = Destination::prepare(
        &arguments.out,
        &game,
        arguments.common.layer.as_deref(),
        (0..count).map(name),
    )?;
    let model = train(arguments, &game)?;

    let generate = |number| {
        let settings = Settings { seed: seed(number), ..settings.clone() };
        output::timed(|| model.generate(&template, &settings, &Monitor::default()))
    };
    let outcome =
        batch::run(count, arguments.common.threads, generate, |number, (generated, time)| {
            let name = name(number);
            let generated = match (generated, &arguments.route) {
                (Ok(generated), _) => generated,
                (Err(Error::Route(misfit)), Some(path)) => {
                    return Err(formats::Error::new(path, misfit).into());
                }
                (Err(error @ Error::Unsuited(_)), _) => return Err(error.into()),
                (Err(error), _) => {
                    output::tell(format_args!("error: {name}: {error}"));
                    return Ok(Outcome::NotPlayable);
                }
            };
            destination.write(
                &name,
                &generated.level,
                &generated.report,
                !arguments.common.json,
            )?;
            if arguments.common.json {
                let mut record =
                    Record::new(&name, &generated.report, time).played_in(&game, &generated.report);
                record.rows = Some(text::rows(generated.level.tiles(), &game));
                record.seed = Some(seed(number));
                record.resampled = Some(generated.resampled.len());
                record.print()?;
            } else {
                output::tell(output::summary(&name, &generated.report));
            }
            Ok(if arguments.raw { Outcome::Good } else { output::outcome_of(&generated.report) })
        })?;
    destination.finish().map(|()| outcome)
}

fn train(arguments: &Generate, game: &Arc<Game>) -> Result<Model, Failure> {
    let Generate { method, neighbourhood, ref common, ref corpus, .. } = *arguments;
    let method = method.unwrap_or(Method::usual_for(game));
    if let Some(objection) = method.objection(game) {
        return Err(Failure::Usage(format!("--method {}: {objection}", method.name())));
    }
    if method.uses_patterns() {
        return patterns::model(arguments, game, method);
    }
    let Sections { clustered, chunk, clusters, distance, ref pick } = arguments.sections;
    let clustering = Clustering { side: chunk, count: clusters, distance };
    let training = Training { method, neighbourhood, clustered_sections: clustered, clustering };
    if !training.is_clustered()
        && (clustered || clustering != Clustering::default() || !pick.is_empty())
    {
        let needs = "clustered sections need --method hierarchical, or multilayer with --clustered";
        return Err(Failure::Usage(needs.into()));
    }
    let (mut picked, wanted) = (Vec::new(), Size::new(chunk.into(), chunk.into()));
    for path in pick {
        for (file, Example { level, .. }) in inputs::levels(path, game, common)? {
            if level.size() != wanted {
                let fault = format!("it is {}, but a chunk is {wanted}; see --chunk", level.size());
                return Err(formats::Error::new(&file, fault).into());
            }
            picked.push(level.tiles().clone());
        }
    }
    if picked.len() > Section::MOST.into() {
        return Err(Failure::Usage(format!(
            "--pick: there can be at most {} chunks",
            Section::MOST
        )));
    }
    inputs::train_with_sections(game, &inputs::examples(corpus, game, common)?, &picked, training)
}

fn counts(asked: &[TileCount], game: &Game) -> Result<BTreeMap<Role, (u32, u32)>, Failure> {
    let resolve = |TileCount { label, range }: &TileCount| {
        let rule = game
            .counts()
            .iter()
            .find(|rule| rule.label.eq_ignore_ascii_case(label))
            .ok_or_else(|| {
                let labels: Vec<_> = game.counts().iter().map(|rule| rule.label.as_str()).collect();
                Failure::Usage(format!(
                    "--tiles: {} does not count \"{label}\"; it counts {}",
                    game.name(),
                    if labels.is_empty() { "nothing".into() } else { labels.join(", ") }
                ))
            })?;
        if range.0 > range.1 {
            return Err(Failure::Usage(format!(
                "--tiles: the count of {label} must give the smaller number first"
            )));
        }
        Ok((rule.role, *range))
    };
    asked.iter().map(resolve).collect()
}
