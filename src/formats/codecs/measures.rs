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
    labels.iter().map(|label| text_cell(label)).chain(values).collect::<Vec<_>>().join(",") + "\n"
}

/// A cell that a spreadsheet shows as text. One that it would run as a formula gets an apostrophe
/// first. Semicolons and tabs are quoted too, since some spreadsheets split cells at those.
fn text_cell(text: &str) -> String {
    let is_formula =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    let text = if is_formula { format!("'{text}") } else { text.to_owned() };
    match text.contains([',', ';', '\t', '"', '\n', '\r']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn names_are_quoted_and_undefined_values_are_blank() {
        assert_eq!(header(&["name"], &[Metric::Jumps]), "name,jumps\n");
        let row = row(&["a, \"b\""], &[Metric::Jumps], &Measures::default());
        assert_eq!(row, "\"a, \"\"b\"\"\",\n");
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn any_name_is_read_back_as_text(name in "[-=+@ \t\r\n,;\"a1]{0,6}") {
            let line = row(&["set", &name], &[Metric::Jumps], &Measures::default());
            let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(line.as_bytes());
            let record = reader.records().next().unwrap().unwrap();
            prop_assert_eq!((record.len(), record[1].trim_start_matches('\'')), (3, &*name));
            prop_assert!(!record[1].trim_start().starts_with(['=', '+', '-', '@']));
        }
    }
}
