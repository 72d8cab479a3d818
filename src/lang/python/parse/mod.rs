//! From Python text to values.
//!
//! Lines and columns cut a file into statements (`blocks`), each of which is parsed when it is
//! first looked at. A statement is cut at its keywords (`cursor`, `simple`, `imports`, `compound`,
//! `headers`, `parameters`), and tree-sitter reads the expressions between them (`expression`).
//!
//! tree-sitter is not shown whole statements, since it accepts wrong indentation and Python 2,
//! takes `type(x).a = 1` for an alias, lacks the defaults of type parameters, and has grammars of
//! their own for annotations, targets and patterns. It gets a masked copy of each expression
//! (`mask`). Its tree is given the shape that CPython sees (`normalize`, `regroup`, `literals`,
//! `patterns`).

mod annotations;
mod blocks;
mod compound;
mod cursor;
mod expression;
mod headers;
mod imports;
mod literals;
mod mask;
mod normalize;
mod parameters;
mod patterns;
mod regroup;
mod simple;

pub use blocks::{cases, module, statements, unparsed_statement};
pub use compound::lone_clauses;
pub use cursor::{Cursor, outer_tokens};
pub use expression::{expression, node};
pub use headers::signature;
pub use literals::leaf;
pub use mask::mask;
pub use normalize::normalize;
pub use parameters::parameter;
pub use patterns::pattern;
