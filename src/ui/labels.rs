//! What methods are called, and how metrics are written, in every panel.

use crate::generate::Method;
use crate::metrics::Metric;

pub fn method_name(method: Method) -> &'static str {
    match method {
        Method::Multilayer => "Multi-layer chain",
        Method::Mdmc => "Single-layer chain",
        Method::Hierarchical => "Hierarchical chain",
        Method::Pieces | Method::Patches => "Pieces of the examples",
        Method::Elites => "Gram-Elites",
        Method::Lstm => "Neural network",
        Method::Patterns => "Design patterns",
        Method::Evolve => "Evolution",
    }
}

/// A value of a metric, or a dash where there is none.
pub fn format_metric(metric: Metric, value: Option<f64>) -> String {
    match value {
        None => "–".into(),
        Some(value) if metric.is_whole() && value.fract() == 0.0 => format!("{value}"),
        Some(value) => format!("{value:.*}", if metric.is_whole() { 1 } else { 3 }),
    }
}
