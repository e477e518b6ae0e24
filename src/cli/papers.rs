//! `waytile papers`.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use super::args::Papers;
use super::{Failure, Outcome, batch, inputs, output};
use crate::formats::{self, corpus};
use crate::game::Game;
use crate::generate::Example;
use crate::generate::papers::{self, LayerExperiment, Run, Tally};
use crate::level::Size;
use crate::metrics::mean;
use crate::solve::Monitor;

/// One of the papers' games.
struct Domain {
    title: &'static str,
    game: Arc<Game>,
    examples: Vec<Example>,
    size: Size,
}

impl Domain {
    fn load(title: &'static str, game: &str, levels: &Path) -> Result<Self, Failure> {
        let game = Arc::new(formats::game::load(game.as_ref())?);
        let loaded = corpus::load(levels, &game)?;
        loaded
            .skipped
            .iter()
            .for_each(|file| output::tell(format_args!("warning: skipped {file}")));
        let examples = loaded.examples.into_iter().map(|(_, example)| example).collect();
        Ok(Self { title, size: game.default_size(), game, examples })
    }
}

pub fn run(arguments: &Papers) -> Result<Outcome, Failure> {
    let load = |title, game, path: Option<&Path>| path.map(|it| Domain::load(title, game, it));
    let mario = load("Super Mario Bros.", "platformer", arguments.mario.as_deref()).transpose()?;
    let mario = mario.map(|domain| Domain { size: papers::MARIO_SIZE, ..domain });
    let runner = load("Lode Runner", "digger", arguments.lode_runner.as_deref()).transpose()?;

    hierarchy_table(arguments, &Vec::from_iter(mario.iter().chain(&runner)))?;
    if let Some(runner) = runner.filter(|_| arguments.per_path > 0) {
        layer_tables(arguments, &runner)?;
    }
    Ok(Outcome::Good)
}

fn hierarchy_table(arguments: &Papers, domains: &[&Domain]) -> Result<(), Failure> {
    let titles: Vec<_> = domains.iter().map(|domain| domain.title).collect();
    head("Hierarchical MdMC, Table 1: playable", "Configuration", &titles)?;
    for (name, training) in papers::hierarchy_rows() {
        let playable = |domain: &&Domain| {
            let model = inputs::train(&domain.game, &domain.examples, training)?;
            let verdicts = gather(arguments, arguments.count.get() as usize, |seed| {
                papers::is_sample_playable(&model, domain.size, seed as u64, &Monitor::default())
            })?;
            Ok(percent(mean(verdicts.into_iter().map(f64::from))))
        };
        row(&name, &domains.iter().map(playable).collect::<Result<Vec<_>, Failure>>()?)?;
    }
    Ok(())
}

fn layer_tables(arguments: &Papers, domain: &Domain) -> Result<(), Failure> {
    let (monitor, each) = (Monitor::default(), usize::from(arguments.per_path));
    let experiment = LayerExperiment::new(&domain.game, &domain.examples, &monitor)?;
    let count = each * experiment.paths();
    output::tell(format_args!("Resampling {count} levels with each chain"));
    let multi =
        gather(arguments, count, |it| experiment.run(Some(it / each), it as u64, &monitor))?;
    let single = gather(arguments, count, |it| experiment.run(None, it as u64, &monitor))?;

    let by_path = || multi.chunks(each).enumerate();
    let tally = |name: String, runs: &[Run]| (name, Tally::of(runs));
    let tallies: Vec<_> = (by_path().map(|(path, runs)| tally(format!("Multi P{path}"), runs)))
        .chain([tally("Multi, all".into(), &multi), tally("Single".into(), &single)])
        .collect();
    head("Multi-layer MdMC, Table 1: VLR", "Model", &["Sections", "Deviation", "Unfinished"])?;
    for (name, tally) in &tallies {
        row(name, &[number(tally.sections), number(tally.deviation), percent(tally.unfinished)])?;
    }
    head("Multi-layer MdMC, Table 2: plain sampling", "Model", &["Playable"])?;
    for (name, tally) in &tallies {
        row(name, &[percent(tally.playable)])?;
    }

    let columns = ["Single", "Multi", "Single, VLR", "Multi, VLR"];
    head("Multi-layer MdMC, Table 3: gold on the path", "Path", &columns)?;
    let mut shares = Vec::new();
    for (path, runs) in by_path() {
        let [single, multi] = [&single, runs].map(|runs| experiment.gold_on_path(runs, path));
        let cells = shares.push_mut([single[0], multi[0], single[1], multi[1]]);
        row(&format!("P{path}"), &cells.map(percent))?;
    }
    let average = |column: usize| percent(mean(shares.iter().filter_map(|row| row[column])));
    Ok(row("Mean", &[0, 1, 2, 3].map(average))?)
}

fn gather<T: Send>(
    arguments: &Papers,
    count: usize,
    work: impl Fn(usize) -> T + Sync,
) -> Result<Vec<T>, Failure> {
    let mut results = Vec::new();
    batch::run(count, arguments.threads, work, |_, result| {
        results.push(result);
        Ok(Outcome::Good)
    })?;
    Ok(results)
}

/// Begins a Markdown table.
fn head(title: &str, first: &str, columns: &[&str]) -> io::Result<()> {
    let (names, rule) = (columns.join(" | "), "---:|".repeat(columns.len()));
    writeln!(io::stdout(), "\n## {title}\n\n| {first} | {names} |\n|---|{rule}")
}

fn row(name: &str, cells: &[String]) -> io::Result<()> {
    writeln!(io::stdout(), "| {name} | {} |", cells.join(" | "))
}

fn number(value: Option<f64>) -> String {
    value.map_or("-".into(), |value| format!("{value:.1}"))
}

fn percent(share: Option<f64>) -> String {
    share.map_or("-".into(), |share| format!("{:.1}%", 100.0 * share))
}
