//! `waytile generate`.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

use super::args::{GenerateArgs, WantedCount};
use super::destination::Destination;
use super::output::{self, ReportRecord};
use super::{CommandError, ExitStatus, batch, inputs, pieces, train};
use crate::formats::model::{self, SavedModel};
use crate::formats::{self, builtin, corpus, text};
use crate::game::{Game, Role, WonBy};
use crate::generate::{
    Error, EvolutionProgress, Example, Generated, Method, Model, NO_ROUTES, Recipe, Series,
    SeriesLevel, Settings, optional_parts, parallel,
};
use crate::level::{Level, PieceName, Size};
use crate::map::Map;
use crate::solve::Monitor;

pub fn run(arguments: &GenerateArgs) -> Result<ExitStatus, CommandError> {
    let GenerateArgs { remix, regrow, room, opening, model: saved, corpus, out, .. } = arguments;
    let files = [remix, regrow, room, opening, saved].into_iter().flatten();
    let game =
        inputs::game(&arguments.common, files.chain(&corpus.paths).chain(&out.contents.into))?;
    let old_room = read_room(arguments, &game)?;
    let room = old_room.as_ref().and_then(|room| room.map.clone());
    let (fixed, original) =
        (given_template(arguments, &game, room.as_deref())?, original(arguments, &game)?);
    // Learning the pieces takes a moment, which most runs can do without.
    let may_name_pieces = !arguments.without.is_empty() || arguments.route.is_some();
    let game = Arc::new(if may_name_pieces { pieces::with_learned(game) } else { game });
    let settings = settings(arguments, &game)?;
    let seed = |number: usize| arguments.seed.wrapping_add(number as u64);
    let name = |number| format!("{}-{}", game.name(), seed(number));
    let count = arguments.count.get() as usize;
    let mut destination = Destination::prepare(
        &arguments.out,
        &game,
        arguments.common.layer.as_deref(),
        (0..count).map(name),
    )?;
    let replaced =
        regrow.as_ref().zip(original.as_ref()).or(arguments.room.as_ref().zip(old_room.as_ref()));
    replaced.inspect(|(path, as_read)| destination.set_source(path, as_read));
    let model = suitable_model(arguments, &game)?;

    let usual_size = model
        .usual_size(&settings)
        .map_err(|error| CommandError::Usage(format!("--like: {error}")))?;
    let fixed = match fixed {
        None if arguments.like.is_some() => Some(template(arguments, &game, usual_size)?),
        fixed => fixed,
    };
    let template = |settings: &Settings| {
        let size = || model.usual_size(settings).unwrap_or(usual_size);
        with_themes(
            fixed.clone().unwrap_or_else(|| Level::filled(size(), game.empty_tile())),
            arguments,
        )
    };
    let (series, series_time) = output::timed(|| series(arguments, &model, (&settings, &template)));
    let series = series?;
    let seed = |number: usize| series.get(number).map_or(seed(number), |it| it.settings.seed);
    let generate = |number: usize, monitor: &Monitor| {
        let settings = Settings { seed: seed(number), ..settings.clone() };
        if let Some(level) = series.get(number) {
            return (Ok(level.generated.clone()), series_time / count as u32);
        }
        if let Some(original) = &original {
            return output::timed(|| changed(original, arguments, &model, settings, monitor));
        }
        let template = template(&settings);
        model.learn_theme(&settings, template.size());
        output::timed(|| {
            let ended =
                arguments.until_end.then(|| model.until_end(&template, &settings)).flatten();
            let template = ended.as_ref().unwrap_or(&template);
            let (whole, progress) = (template.size().region(), EvolutionProgress::default());
            model.regenerate_map(template, room.as_deref(), whole, &settings, monitor, &progress)
        })
    };
    let status =
        batch::run("Growing", count, arguments.common.threads, generate, |number, outcome| {
            write_level(
                arguments,
                (&game, &mut destination),
                (&name(number), seed(number)),
                outcome,
            )
        })?;
    destination.finish().map(|()| status)
}

/// Writes a level and says how it came out, or says why there is none.
fn write_level(
    arguments: &GenerateArgs,
    (game, destination): (&Game, &mut Destination<'_>),
    (name, seed): (&str, u64),
    (generated, time): (Result<Generated, Error>, Duration),
) -> Result<ExitStatus, CommandError> {
    let generated = match (generated, &arguments.route) {
        (Ok(generated), _) => generated,
        (Err(Error::Route(misfit)), Some(path)) => {
            return Err(formats::Error::new(path, misfit).into());
        }
        (Err(error @ Error::Unsuited(_)), _) => return Err(error.into()),
        (Err(error), _) => {
            output::print_status(format_args!("error: {name}: {error}"));
            return Ok(ExitStatus::NotPlayable);
        }
    };
    destination.write(
        name,
        &generated.level,
        generated.map.as_ref(),
        &generated.report,
        !arguments.common.json,
    )?;
    print_outcome(arguments, game, (name, seed), &generated, time)?;
    Ok(if arguments.raw { ExitStatus::Good } else { output::status_of(&generated.report) })
}

/// The levels of `--series`. There are none without that.
fn series(
    arguments: &GenerateArgs,
    model: &Model,
    request: (&Settings, &(dyn Fn(&Settings) -> Level + Sync)),
) -> Result<Vec<SeriesLevel>, CommandError> {
    let Some(difficulty) = arguments.series else { return Ok(Vec::new()) };
    let introduction = |(name, number): &(String, NonZeroUsize)| {
        Ok((optional_part("--introduce", name, model.game())?, number.get() - 1))
    };
    let introductions =
        arguments.introduce.iter().map(introduction).collect::<Result<_, CommandError>>()?;
    let series = Series { count: arguments.count.get() as usize, difficulty, introductions };
    let threads = arguments.common.threads.unwrap_or_else(parallel::cores);
    Ok(batch::with_progress("Growing", |monitor| series.grow(model, request, threads, monitor))??)
}

/// A role, a kind of object or a piece that a flag names, as the game spells it.
fn optional_part(flag: &str, name: &str, game: &Game) -> Result<String, CommandError> {
    let parts = optional_parts(game);
    let known = parts.iter().find(|it| it.eq_ignore_ascii_case(name)).cloned();
    let piece = PieceName::new(name).filter(|it| game.pieces().pieces.contains_key(it));
    known.or(piece.map(String::from)).ok_or_else(|| {
        let parts = if parts.is_empty() { "nothing".into() } else { parts.join(", ") };
        CommandError::Usage(format!(
            "{flag}: \"{name}\" cannot be left out; {} can do without {parts}",
            game.name()
        ))
    })
}

/// The blank level to fill, if the arguments settle its size.
fn given_template(
    arguments: &GenerateArgs,
    game: &Game,
    room: Option<&Map>,
) -> Result<Option<Level>, CommandError> {
    match room {
        Some(room) => template(arguments, game, room.size).map(Some),
        None if arguments.remix.is_some() || arguments.regrow.is_some() => Ok(None),
        None => fixed_template(arguments, game),
    }
}

fn suitable_model(arguments: &GenerateArgs, game: &Arc<Game>) -> Result<Model, CommandError> {
    let model = model(arguments, game)?;
    if let Some(highest) = arguments.theme.iter().map(|it| usize::from(it.1.0) + 1).max() {
        let count = model.theme_samples_like(arguments.like.as_deref()).map_or(0, |it| it.len());
        if highest > count {
            let cause =
                format!("--theme: there is no theme {highest}; this game and method have {count}");
            return Err(CommandError::Usage(cause));
        }
    }
    if arguments.until_end && model.network().is_none() {
        return Err(CommandError::Usage(
            "--until-end needs --method lstm: no other has an end mark".into(),
        ));
    }
    Ok(model)
}

fn print_outcome(
    arguments: &GenerateArgs,
    game: &Game,
    (name, seed): (&str, u64),
    generated: &Generated,
    time: Duration,
) -> Result<(), CommandError> {
    if arguments.common.json {
        let mut record = ReportRecord::new(name, &generated.report, time)
            .with_vgdl_actions(game, &generated.report)
            .with_assumptions(game);
        record.rows = Some(text::rows(generated.level.tiles(), game));
        record.seed = Some(seed);
        record.resampled = Some(generated.resampled.len());
        record.retries = Some(&generated.retries);
        let level = (&generated.level, generated.map.as_deref());
        let solution = generated.report.solution.as_ref();
        record.difficulty =
            solution.map(|it| crate::metrics::difficulty(game, level, it, &Default::default()));
        record.print()?;
    } else {
        output::print_status(output::summary(name, &generated.report) + &output::assumptions(game));
    }
    Ok(())
}

/// The level that `--remix` or `--regrow` names, with the route of `--route` if that is given.
fn original(arguments: &GenerateArgs, game: &Game) -> Result<Option<Example>, CommandError> {
    let Some(path) = arguments.remix.as_ref().or(arguments.regrow.as_ref()) else {
        return Ok(None);
    };
    let mut example = corpus::load_one(path, game, arguments.common.layer.as_deref())?;
    let size = example.level.size();
    if let Some(route) = &arguments.route {
        example.level.route = formats::route::read(route, size)?;
    }
    if arguments.region.is_some_and(|it| it.intersection(size.region()).is_empty()) {
        return Err(formats::Error::new(
            path,
            format!("--region lies outside it, which is {size}"),
        )
        .into());
    }
    Ok(Some(example))
}

/// A remix of a level, or the level with a region or all of it grown again.
fn changed(
    original: &Example,
    arguments: &GenerateArgs,
    model: &Model,
    mut settings: Settings,
    monitor: &Monitor,
) -> Result<Generated, Error> {
    let (level, map) = (&with_themes(original.level.clone(), arguments), original.map.as_deref());
    if arguments.remix.is_some() {
        return model.remix_map((level, map), arguments.amount, &settings, monitor);
    }
    let look = |map| model.art_generator().example_like(map).unwrap_or(map).name.clone();
    settings.like = settings.like.or_else(|| map.map(look));
    let region = arguments.region.unwrap_or(level.size().region());
    model.regenerate_map(level, map, region, &settings, monitor, &EvolutionProgress::default())
}

fn with_themes(mut level: Level, arguments: &GenerateArgs) -> Level {
    for &(region, theme) in &arguments.theme {
        region
            .intersection(level.size().region())
            .cells()
            .for_each(|it| level.set_section(it, Some(theme)));
    }
    level
}

/// The level that `--room` names, which has a map.
fn read_room(arguments: &GenerateArgs, game: &Game) -> Result<Option<Example>, CommandError> {
    let Some(path) = &arguments.room else { return Ok(None) };
    if game.won_by() != Some(WonBy::Exits) {
        return Err(CommandError::Usage(
            "--room needs a game that was made with --won-by exits".into(),
        ));
    }
    let room = corpus::load_one(path, game, None)?;
    let map = room
        .map
        .as_ref()
        .ok_or_else(|| formats::Error::new(path, "it is no Tiled, LDtk or Godot map"))?;
    if map.beyond_edges.is_empty() {
        output::warn(format_args!("{} has no neighbours, so it gets an example's exits", map.name));
    }
    Ok(Some(room))
}

fn settings(arguments: &GenerateArgs, game: &Game) -> Result<Settings, CommandError> {
    if arguments.like.is_some() && game.reading().is_none() {
        let needs = "--like needs a game that was made from Tiled, LDtk or Godot maps";
        return Err(CommandError::Usage(needs.into()));
    }
    if arguments.difficulty.or(arguments.series).is_some() && game.is_vgdl() {
        return Err(CommandError::Usage(
            "a difficulty needs a game whose moves can be planned, and not a VGDL game".into(),
        ));
    }
    Ok(Settings {
        temperature: arguments.temperature,
        look_ahead: arguments.look_ahead,
        counts: counts(&arguments.tiles, game)?,
        raw: arguments.raw,
        seed: arguments.seed,
        steps: arguments.steps,
        like: arguments.like.clone(),
        difficulty: arguments.difficulty,
        allows_shortcuts: arguments.allow_shortcuts,
        without: arguments
            .without
            .iter()
            .map(|it| optional_part("--without", it, game))
            .collect::<Result<_, _>>()?,
    })
}

/// The blank level that every level starts from. There is none if each takes its size from the
/// example that it looks like.
fn fixed_template(arguments: &GenerateArgs, game: &Game) -> Result<Option<Level>, CommandError> {
    // A route or an opening is made for one size, which must not vary with the seed.
    let is_fixed =
        arguments.route.is_some() || arguments.opening.is_some() || game.reading().is_none();
    let usual = (is_fixed && arguments.like.is_none()).then(|| game.default_size());
    arguments.size.or(usual).map(|size| template(arguments, game, size)).transpose()
}

/// The model that is named, or else the built-in network, or else one that is trained now.
fn model(arguments: &GenerateArgs, game: &Arc<Game>) -> Result<Model, CommandError> {
    let GenerateArgs { common, corpus, learning, .. } = arguments;
    let is_network = learning.method == Some(Method::Lstm);
    let built_in = (is_network && arguments.model.is_none() && corpus.paths.is_empty())
        .then(|| builtin::network(game));
    if !learning.sections.pick.is_empty() && (arguments.model.is_some() || is_network) {
        let cause = "--pick would not be used by a saved model or a network";
        return Err(CommandError::Usage(cause.into()));
    }
    let saved = match (&arguments.model, built_in.flatten()) {
        (Some(path), _) => {
            let saved = model::read(path, game)?;
            if let Some(asked) = learning.method.filter(|&asked| asked != saved.method()) {
                let cause =
                    format!("its method is {}, not {}", saved.method().name(), asked.name());
                return Err(formats::Error::new(path, cause).into());
            }
            if !corpus.paths.is_empty() {
                output::warn("--corpus is not used, since the model has learned already");
            }
            saved
        }
        (None, Some(network)) => SavedModel::Network(network),
        (None, None) if is_network => {
            let examples = inputs::training_data(corpus, learning, game, common)?.examples;
            output::print_status(
                "Training a network. To keep one for next time, use `waytile train`.",
            );
            let network =
                train::network(game, &examples, Recipe::default(), common.threads, |_| Ok(()));
            SavedModel::Network(network?)
        }
        (None, None) => {
            SavedModel::TrainingData(inputs::training_data(corpus, learning, game, common)?)
        }
    };
    // Each level that is worked on at once has its share of the threads.
    let threads = common.threads.unwrap_or_else(parallel::cores).get();
    let each = NonZeroUsize::new(threads.div_ceil(arguments.count.get() as usize));
    let model =
        batch::with_progress("Learning", |monitor| saved.model(Arc::clone(game), each, monitor))?;
    let model = model.map(|model| match model.network() {
        Some(_) => model.with_habits_of(&builtin::starter_levels(game).unwrap_or_default()),
        None => model,
    });
    model.map_err(|error| match &arguments.model {
        Some(path) => formats::Error::new(path, error).into(),
        None => error.into(),
    })
}

/// A blank level of the size that is asked for, with the route and the opening that are given.
fn template(arguments: &GenerateArgs, game: &Game, size: Size) -> Result<Level, CommandError> {
    let mut template = Level::filled(size, game.empty_tile());
    if let Some(path) = &arguments.opening {
        let mut opening = corpus::load_one(path, game, arguments.common.layer.as_deref())?.level;
        let own = opening.size();
        if own.width > size.width || own.height > size.height {
            let cause = format!("it is {own}, which does not fit in a level of {size}; see --size");
            return Err(formats::Error::new(path, cause).into());
        }
        own.cells().for_each(|cell| opening.set_locked(cell, true));
        (opening.route, opening.markers.goal) = Default::default();
        template = opening.resized(size, game.empty_tile());
    }
    if let Some(path) = &arguments.route {
        if game.is_vgdl() {
            return Err(CommandError::Usage(format!("--route: {NO_ROUTES}")));
        }
        template.route = formats::route::read(path, size)?;
    }
    Ok(template)
}

fn counts(asked: &[WantedCount], game: &Game) -> Result<BTreeMap<Role, (u32, u32)>, CommandError> {
    let resolve = |WantedCount { label, range }: &WantedCount| {
        let rule = game
            .counts()
            .iter()
            .find(|rule| rule.label.eq_ignore_ascii_case(label))
            .ok_or_else(|| {
                let labels: Vec<_> = game.counts().iter().map(|rule| rule.label.as_str()).collect();
                CommandError::Usage(format!(
                    "--tiles: {} does not count \"{label}\"; it counts {}",
                    game.name(),
                    if labels.is_empty() { "nothing".into() } else { labels.join(", ") }
                ))
            })?;
        if range.0 > range.1 {
            return Err(CommandError::Usage(format!(
                "--tiles: the count of {label} must give the smaller number first"
            )));
        }
        Ok((rule.role, *range))
    };
    asked.iter().map(resolve).collect()
}
