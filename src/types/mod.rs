//! The checker, after "Traced Types for Safe Strategic Rewriting" (Fu, Dardha, Steuwer).
//!
//! A type is a row type (`rows`) with traces over it (`infer`). `lint` says what they show to be
//! wrong. `docs/types.md` maps the paper's rules to this code.

mod checker;
mod compose;
mod conditions;
mod describe_nodes;
mod display;
mod formal;
mod infer;
mod kinds;
mod left_choice;
mod lint;
mod primitives;
mod refusal;
mod row_graph;
mod row_type;
mod rows;
mod rule_trace;
mod sequence;
mod shape;
#[cfg(test)]
mod tests;
mod trace;
mod unify;
mod widen;

pub use checker::Types;
pub use describe_nodes::describe_role;
pub use display::shape_as_code;
pub use lint::Coverage;
pub use refusal::{may_be_misplaced, may_be_refused, misplaced_captures};
pub use shape::{Member, Shape, Tag};
pub use trace::Trace;
pub use unify::{Renaming, SHAPE_LIMIT, Shifted, Unifier};
