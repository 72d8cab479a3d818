//! From Rust text to values, by way of tree-sitter.
//!
//! A file is cut into items (`split`), and each is parsed when it is first looked at (`fragment`).
//! tree-sitter is given a masked copy of the code (`mask`), with stand-ins for the tokens that it
//! misreads (`stand_in`). If it rejects that, it is given a repaired one (`repair`). Its tree is
//! mapped to a value (`map`), in the shape that a Rust programmer sees (`normalize`).

mod arguments;
mod builder;
mod excerpt;
mod fragment;
mod frame;
mod grammar;
mod map;
mod mask;
mod normalize;
mod patch;
mod repair;
mod shape;
mod split;
mod stand_in;
mod statement_ends;
mod unparsed;

pub use arguments::{guarded_pattern, is_misread, read_arguments};
pub use builder::Builder;
pub use fragment::{parse, parse_unparsed, split_into_items};
pub use frame::Frame;
pub use grammar::named_kinds;
pub use repair::may_need_repair;
pub use unparsed::Unparsed;
