//! Lowers a rule as it is written to patterns with numbered captures, and checks those captures.
//!
//! Start at `rule`. A side of a rule is a `quote` or a `core_term`, and both number their
//! variables through `captures`.

mod captures;
mod core_term;
mod function;
mod items;
mod lowerer;
mod quote;
mod remembered;
mod rule;
mod spelling;
mod type_condition;
mod unreadable;

pub use items::ItemFinder;
pub use lowerer::{Lowerer, OuterCapture};
pub use quote::sort_of_prefix;
pub use rule::WhereClause;
