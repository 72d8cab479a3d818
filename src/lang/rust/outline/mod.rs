//! Reads the outline of a Rust scope from its tokens. Start at `reader`.

mod attributes;
mod cursor;
mod declarations;
mod groups;
mod header;
mod mentions;
mod reader;
mod state;
mod texts;

pub use reader::read_scope;
