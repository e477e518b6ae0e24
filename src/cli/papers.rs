//! `waytile papers`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use super::args::PapersArgs;
use super::{CommandError, ExitStatus, batch, inputs, output, train};
use crate::formats::{self, corpus};
use crate::game::Game;
use crate::generate::experiments::{
    self, ExperimentFigures, ExperimentRun, LayerExperiment, strings,
};
use crate::generate::{Encoding, Example, Model, Recipe};
use crate::level::Size;
use crate::metrics::{Measures, Metric, mean};
use crate::solve::Monitor;

/// A game of the papers, with its example levels.
struct PaperGame {
    title: &'static str,
    game: Arc<Game>,
    examples: Vec<Example>,
    size: Size,
}

impl PaperGame {
    fn load(
        title: &'static str,
        game: &str,
        folders: &[PathBuf],
    ) -> Result<Option<Self>, CommandError> {
        let (game, mut examples) = (Arc::new(formats::game::load(game.as_ref())?), Vec::new());
        for folder in folders {
            let loaded = corpus::load(folder, &game)?;
            output::warn_skipped(&loaded.skipped);
            examples.extend(loaded.examples.into_iter().map(|(_, example)| example));
        }
        Ok((!folders.is_empty()).then(|| Self { title, size: game.default_size(), game, examples }))
    }
}

pub fn run(arguments: &PapersArgs) -> Result<ExitStatus, CommandError> {
    let mario = PaperGame::load("Super Mario Bros.", "platformer", arguments.mario.as_slice())?;
    let mario = mario.map(|domain| PaperGame { size: experiments::MARIO_SIZE, ..domain });
    let runner = PaperGame::load("Lode Runner", "digger", arguments.lode_runner.as_slice())?;
    let strings = PaperGame::load("Super Mario", "platformer", &arguments.lstm)?;

    if mario.is_some() || runner.is_some() {
        hierarchy_table(arguments, &Vec::from_iter(mario.iter().chain(&runner)))?;
    }
    if let Some(runner) = runner.filter(|_| arguments.per_path > 0) {
        layer_tables(arguments, &runner)?;
    }
    if let Some(strings) = strings {
        string_table(arguments, &strings)?;
    }
    Ok(ExitStatus::Good)
}

fn hierarchy_table(arguments: &PapersArgs, domains: &[&PaperGame]) -> Result<(), CommandError> {
    let titles: Vec<_> = domains.iter().map(|domain| domain.title).collect();
    heading("Hierarchical MdMC, Table 1: playable", "Configuration", &titles)?;
    for (name, training) in experiments::hierarchy_rows() {
        let playable = |domain: &&PaperGame| {
            let model = inputs::train(&domain.game, &domain.examples, training)?;
            let verdicts = run_for_each(arguments, arguments.count.get() as usize, |seed| {
                experiments::is_sample_playable(
                    &model,
                    domain.size,
                    seed as u64,
                    &Monitor::default(),
                )
            })?;
            Ok(percent(mean(verdicts.into_iter().map(f64::from))))
        };
        row(&name, &domains.iter().map(playable).collect::<Result<Vec<_>, CommandError>>()?)?;
    }
    Ok(())
}

fn layer_tables(arguments: &PapersArgs, domain: &PaperGame) -> Result<(), CommandError> {
    let (monitor, each) = (Monitor::default(), usize::from(arguments.per_path));
    let experiment = LayerExperiment::new(&domain.game, &domain.examples, &monitor)?;
    let count = each * experiment.paths();
    output::print_status(format_args!("Resampling {count} levels with each chain"));
    let multi =
        run_for_each(arguments, count, |it| experiment.run(Some(it / each), it as u64, &monitor))?;
    let single = run_for_each(arguments, count, |it| experiment.run(None, it as u64, &monitor))?;

    let by_path = || multi.chunks(each).enumerate();
    let tally = |name: String, runs: &[ExperimentRun]| (name, ExperimentFigures::of(runs));
    let tallies: Vec<_> = (by_path().map(|(path, runs)| tally(format!("Multi P{path}"), runs)))
        .chain([tally("Multi, all".into(), &multi), tally("Single".into(), &single)])
        .collect();
    heading("Multi-layer MdMC, Table 1: VLR", "Model", &["Sections", "Deviation", "Unfinished"])?;
    for (name, tally) in &tallies {
        row(
            name,
            &[decimal(tally.sections, 1), decimal(tally.deviation, 1), percent(tally.unfinished)],
        )?;
    }
    heading("Multi-layer MdMC, Table 2: plain sampling", "Model", &["Playable"])?;
    for (name, tally) in &tallies {
        row(name, &[percent(tally.playable)])?;
    }

    let columns = ["Single", "Multi", "Single, VLR", "Multi, VLR"];
    heading("Multi-layer MdMC, Table 3: gold on the path", "Path", &columns)?;
    let mut shares = Vec::new();
    for (path, runs) in by_path() {
        let [single, multi] = [&single, runs].map(|runs| experiment.gold_on_path(runs, path));
        let cells = shares.push_mut([single[0], multi[0], single[1], multi[1]]);
        row(&format!("P{path}"), &cells.map(percent))?;
    }
    let average = |column: usize| percent(mean(shares.iter().filter_map(|row| row[column])));
    Ok(row("Mean", &[0, 1, 2, 3].map(average))?)
}

/// The paper's Table 1 is the first column, and its Table 2 the rest.
fn string_table(
    arguments: &PapersArgs,
    PaperGame { game, examples, .. }: &PaperGame,
) -> Result<(), CommandError> {
    let columns = ["Loss"].into_iter().chain(strings::METRICS.map(|(name, _)| name));
    heading("Super Mario as a String, Tables 1 and 2", "Encoding", &Vec::from_iter(columns))?;
    let means = |name: &str, loss: String, levels: &[Measures]| {
        let cells = strings::METRICS.map(|(_, metric)| {
            let mean = mean(levels.iter().filter_map(|measures| measures.get(metric)));
            let digits = if metric.is_whole() { 1 } else { 2 };
            if metric == Metric::Completable { percent(mean) } else { decimal(mean, digits) }
        });
        row(name, &[&[loss], &cells[..]].concat())
    };
    let measured = |at: usize| strings::measure(game, &examples[at].level);
    means("The examples", "-".into(), &run_for_each(arguments, examples.len(), measured)?)?;

    let (recipe, openings) = (arguments.network.recipe(), strings::openings(game, examples));
    let is_wanted =
        |&&encoding: &&Encoding| arguments.network.encoding.is_none_or(|it| it == encoding);
    for &encoding in Encoding::ALL.iter().filter(is_wanted) {
        let recipe = Recipe { encoding, ..recipe };
        let network = train::network(game, examples, recipe, arguments.threads, |_| Ok(()))?;
        let loss = decimal(Some(network.epoch().held_out_loss.into()), 4);
        let model = Model::from_network(Arc::clone(game), network)?;
        let sample =
            |seed: usize| strings::sample(&model, &openings[seed % openings.len()], seed as u64);
        let levels = run_for_each(arguments, arguments.count.get() as usize, sample)?;
        means(encoding.name(), loss, &levels.into_iter().collect::<Result<Vec<_>, _>>()?)?;
    }
    Ok(())
}

fn run_for_each<T: Send>(
    arguments: &PapersArgs,
    count: usize,
    work: impl Fn(usize) -> T + Sync,
) -> Result<Vec<T>, CommandError> {
    let mut results = Vec::new();
    batch::run(
        "Measuring",
        count,
        arguments.threads,
        |number, _| work(number),
        |_, result| {
            results.push(result);
            Ok(ExitStatus::Good)
        },
    )?;
    Ok(results)
}

/// Begins a Markdown table.
fn heading(title: &str, first: &str, columns: &[&str]) -> io::Result<()> {
    let (names, rule) = (columns.join(" | "), "---:|".repeat(columns.len()));
    writeln!(io::stdout(), "\n## {title}\n\n| {first} | {names} |\n|---|{rule}")
}

fn row(name: &str, cells: &[String]) -> io::Result<()> {
    writeln!(io::stdout(), "| {name} | {} |", cells.join(" | "))
}

fn decimal(value: Option<f64>, digits: usize) -> String {
    value.map_or("-".into(), |value| format!("{value:.digits$}"))
}

fn percent(share: Option<f64>) -> String {
    share.map_or("-".into(), |share| format!("{:.1}%", 100.0 * share))
}
