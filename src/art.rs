//! From a structure to a whole map.

pub(crate) mod auto_layers;
