//! General syntaxes.

pub(crate) mod xml;
