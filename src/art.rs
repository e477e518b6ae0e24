//! From a structure to a whole map.
