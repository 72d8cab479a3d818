//! What the server does for a strategy file.

mod builtins;
mod check;
mod colors;
mod completion;
mod file;
mod hover;

pub use check::{Pace, check};
pub use colors::legend;
pub use file::StrategyFile;
