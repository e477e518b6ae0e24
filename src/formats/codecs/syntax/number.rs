//! Numbers as spreadsheets write them.

/// A whole number, however a spreadsheet has formatted it: `3`, `3.0` or `3E+00`.
pub(crate) fn whole_number(field: &str) -> Option<i64> {
    let is_whole = |number: &f64| number.fract() == 0.0 && number.abs() < 1e15;
    field.parse().ok().filter(is_whole).map(|number| number as i64)
}
