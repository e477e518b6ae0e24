//! From example maps to a game: guessing how they are read, and how the player moves.
