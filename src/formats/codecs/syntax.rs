//! General syntaxes and encodings, which know nothing of levels or games.

pub(crate) mod encoding;
pub(crate) mod json_rewrite;
mod layout;
pub(crate) mod number;
mod pairing;
pub(crate) mod pretty_json;
pub(crate) mod text_grid;
pub(crate) mod xml;
