//! From Rust text to values, by way of tree-sitter.
//!
//! A file is cut into items (`split`), and each is parsed when it is first looked at (`fragment`).
//! tree-sitter is given a masked copy of the code (`mask`), with stand-ins for the tokens that it
//! misreads (`stand_in`). If it rejects that, it is given a repaired one (`repair`). Its tree,
//! which for ordinary code is found without it (`descent`), is mapped to a value (`hooks`), in the
//! shape that a Rust programmer sees (`normalize`).
//!
//! A macro's arguments are read on their own (`arguments`): as a whole (`group`), or else in parts
//! (`parts`). So is the body of a `macro_rules!`, if that is asked for (`macro_body`, `opaque`).

mod arguments;
mod builder;
mod descent;
mod excerpt;
mod fragment;
mod group;
mod hooks;
mod macro_body;
mod mask;
mod misread;
mod normalize;
mod opaque;
mod parts;
mod patch;
mod repair;
mod split;
mod stand_in;
mod statement_ends;
#[cfg(test)]
mod tests;
mod top_level;
mod units;
mod unparsed;

pub use arguments::{read_arguments, unread_parts};
pub use builder::Builder;
pub use fragment::{parse_items, parse_unparsed, split_into_items};
pub use group::guarded_pattern;
pub use misread::is_misread;
pub use repair::may_need_repair;
pub use units::Units;
pub use unparsed::Unparsed;
pub use unparsed::is_data_macro;
