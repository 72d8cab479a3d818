//! The checker, after "Traced Types for Safe Strategic Rewriting" (Fu, Dardha, Steuwer).
//!
//! A type is a row type (`rows`) with traces over it (`infer`). `lint` says what they show to be
//! wrong. `docs/types.md` maps the paper's rules to this code.

mod checker;
mod compose;
mod display;
mod formal;
mod infer;
mod lint;
mod row_graph;
mod row_type;
mod rows;
mod rule_trace;
mod shape;
mod trace;
mod unify;

pub use checker::Types;
#[cfg(test)]
pub use {shape::Shape, trace::Trace};
