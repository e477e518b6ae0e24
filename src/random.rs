//! Random numbers that are the same on every machine.

mod hashed;
mod stream;

pub(crate) use hashed::HashedRandom;
pub(crate) use stream::RandomStream;
