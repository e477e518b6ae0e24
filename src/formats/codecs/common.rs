//! What the formats of levels share.

pub(crate) mod atlas;
pub(crate) mod codec;
pub(crate) mod document;
pub(crate) mod maps;
