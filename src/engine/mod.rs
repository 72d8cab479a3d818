//! Runs a strategy on a value.
//!
//! Start at `interpreter`, which finds a strategy's first result. It calls on `traverse` for a
//! node's children, on `rule` to match and replace, and on `backtrack` when a later step may turn a
//! result down. All of them are methods of the [`Engine`] in `state`.

mod backtrack;
mod build;
mod decision_tree;
mod decoration;
mod fresh;
mod fresh_names;
mod host;
mod inferred;
mod interpreter;
mod likeness;
mod limits;
mod markers;
mod matcher;
mod miss;
mod note;
mod plan;
mod primitive;
mod remark;
mod replace;
mod rule;
mod runs;
mod setback;
mod setback_log;
mod state;
mod step;
mod traverse;
mod typing;
mod unknown;
mod unknown_log;
mod variables;

pub use host::{Host, NoOp};
pub use likeness::Difference;
pub use limits::{Limit, Limits, Stopped};
pub use markers::{Marked, Markers, Silence};
pub use miss::{FULL_SCORE, Miss, Reason};
pub use note::Note;
pub use plan::Plan;
pub use remark::{Remark, code_of};
pub use setback::{Cause, Failure, Setback};
pub use state::{Assumptions, Engine, Settings};
pub use step::{Bans, Step};
pub use unknown::{Unknown, UnknownType};
