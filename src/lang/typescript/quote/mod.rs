//! TypeScript's part in reading quotes: a `stand_in` for each hole, and what each sort may be.

mod function;
mod read;
mod snippet;
mod stand_in;
