//! Rust's part in reading quotes: a `stand_in` for each hole, and the `elements` of each sort.

mod elements;
mod function;
mod function_forms;
mod read;
mod snippet;
mod stand_in;
