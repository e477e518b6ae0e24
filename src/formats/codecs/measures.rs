//! Tables of metrics, as CSV.

use crate::metrics::{Measures, Metric};

/// The first line: some columns that say which level a row is, and then the metrics.
pub(crate) fn header(labels: &[&str], metrics: &[Metric]) -> String {
    line(labels, metrics.iter().map(|metric| metric.name()))
}

/// One level's line. A metric that it does not define is left blank.
pub(crate) fn row(labels: &[&str], metrics: &[Metric], measures: &Measures) -> String {
    let value = |&metric: &Metric| measures.get(metric).map(|value| value.to_string());
    line(labels, metrics.iter().map(|metric| value(metric).unwrap_or_default()))
}

fn line(labels: &[&str], values: impl Iterator<Item = String>) -> String {
    let quoted = |&text: &&str| match text.contains([',', '"', '\n', '\r']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text.to_owned(),
    };
    labels.iter().map(quoted).chain(values).collect::<Vec<_>>().join(",") + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_quoted_and_undefined_values_are_blank() {
        assert_eq!(header(&["name"], &[Metric::Jumps]), "name,jumps\n");
        let row = row(&["a, \"b\""], &[Metric::Jumps], &Measures::default());
        assert_eq!(row, "\"a, \"\"b\"\"\",\n");
    }
}
