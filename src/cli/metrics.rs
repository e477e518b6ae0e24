//! `waytile metrics`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::args::{CorpusArgs, MetricsArgs};
use super::{CommandError, ExitStatus, batch, inputs};
use crate::formats;
use crate::formats::codecs::measures;
use crate::metrics::{Measures, Metric, ReferenceCorpus, SetMeasures, mean};
use crate::solve::{CheckOptions, Monitor};

pub fn run(arguments: &MetricsArgs) -> Result<ExitStatus, CommandError> {
    let MetricsArgs { common, csv, summary, .. } = arguments;
    let game = inputs::game(common, arguments.paths.iter().chain(&arguments.corpus))?;
    inputs::require_one_game(common, &arguments.paths)?;
    let corpus = inputs::examples(&CorpusArgs { paths: arguments.corpus.clone() }, &game, common)?;
    let corpus = (!corpus.is_empty())
        .then(|| ReferenceCorpus::new(&game, corpus.iter().map(|it| &it.level)));
    let (mut levels, reading) = inputs::readable_levels(&arguments.paths, &game, common);
    if let Some(path) = &arguments.route {
        if !levels.is_empty() && levels.iter().all(|(_, it)| !it.level.route.is_empty()) {
            let cause = "it would not be used, since each level has a route of its own";
            return Err(formats::Error::new(path, cause).into());
        }
        for (_, example) in levels.iter_mut().filter(|(_, it)| it.level.route.is_empty()) {
            example.level.route = formats::route::read(path, example.level.size())?;
        }
    }

    let (metrics, mut all) = (Metric::of_game(&game), Vec::new());
    if *csv {
        write!(io::stdout(), "{}", measures::header(&["name"], &metrics))?;
    }
    let measure = |number: usize, monitor: &Monitor| {
        let level = &levels[number].1.level;
        let report = levels[number].1.check(&game, CheckOptions::default(), monitor);
        Measures::of(&game, level, &report, corpus.as_ref(), monitor)
    };
    batch::run("Measuring", levels.len(), common.threads, measure, |number, measures| {
        let name = levels[number].0.to_string_lossy();
        if *csv {
            write!(io::stdout(), "{}", measures::row(&[&name], &metrics, &measures))?;
        } else if !summary {
            print(&name, measures.iter().map(|(it, value)| (it.name(), value)), common.json)?;
        }
        all.push(measures);
        Ok(ExitStatus::Good)
    })?;

    if *summary || all.len() > 1 && !csv && !common.json {
        let levels: Vec<_> = levels.iter().map(|(_, example)| &example.level).collect();
        let set = SetMeasures::of(&levels, corpus.as_ref());
        let value = |metric| match metric {
            Metric::StyleDistance => set.style_distance,
            Metric::Copied => set.copied,
            _ => mean(all.iter().filter_map(|measures| measures.get(metric))),
        };
        let values = metrics.iter().filter_map(|&it| Some((it.name(), value(it)?)));
        let diversity = set.diversity.map(|value| ("diversity".into(), value));
        print(&format!("all {}", all.len()), values.chain(diversity), common.json)?;
    }
    Ok(reading)
}

fn print(name: &str, values: impl Iterator<Item = (String, f64)>, is_json: bool) -> io::Result<()> {
    let mut out = io::stdout().lock();
    if is_json {
        let metrics: BTreeMap<_, _> = values.collect();
        return writeln!(out, "{}", serde_json::json!({ "name": name, "metrics": metrics }));
    }
    writeln!(out, "{name}")?;
    for (name, value) in values {
        writeln!(out, "  {name:<18}{:>9}", (value * 1000.0).round() / 1000.0)?;
    }
    Ok(())
}
