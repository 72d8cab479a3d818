//! Applies a batch of edits to the `use` statements of one file, as text.
//!
//! Each scope with an edit is read into blocks of statements (`scan`). Leaves are taken out or
//! changed (`plan`, `revise`), new ones find a statement (`join`) or a line (`lines`), and the
//! blocks are written again (`render`, `wrap`). What rustfmt accepted before, it accepts after.

mod arrange;
mod batch;
mod first_block;
mod habit;
mod join;
mod line_format;
mod lines;
mod plan;
mod render;
mod revise;
mod scan;
mod scope;
#[cfg(test)]
mod tests;
mod tidy;
mod wrap;

pub use batch::edit;
