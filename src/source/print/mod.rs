//! Writes a rewritten value as text, in two stages.
//!
//! First the code. A source node is copied, with whatever changed in it (`edited`, `edited_list`).
//! A node that a rule built is written token by token (`built`, `built_list`). What stands between
//! two neighbours is a `Joint`, and `list_layout` decides every joint of a list. A block that only
//! indentation delimits has stricter rules (`indented`, `indented_edits`, `loose_breaks`).
//!
//! Then the comments that were not copied with their code. Each is attached to one node of the old
//! tree, and put where the source map says that this node went (`comments`).

mod built;
mod built_list;
mod comments;
mod counterpart;
mod edited;
mod edited_list;
mod indent;
mod indented;
mod indented_edits;
mod insertion;
mod joint;
mod lines;
mod list_edits;
mod list_form;
mod list_layout;
mod loose_breaks;
mod output;
mod printed;
mod printer;
mod removal;
mod source_list;
mod source_map;
mod tall;

pub use printed::{Author, Printed, TextEdit};
pub use printer::{file, standalone};
