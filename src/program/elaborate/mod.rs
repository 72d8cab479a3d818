//! Evaluates every binding down to the graph of strategies.
//!
//! This is a small interpreter whose values are nodes of the graph, and combinators. It starts at
//! `Program::read` in `declaration`.

mod apply;
mod call;
mod declaration;
mod dollar_in_string;
mod elaborator;
mod expression;
mod idle_report;
mod name;
mod primitive;
mod rule;
mod value;
