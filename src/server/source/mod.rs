//! What the server does for a source file: the findings and rewrites of its project's runs.
//!
//! `projects` keeps what outlasts a keystroke, `review` runs the strategies on one text, and
//! `diagnostics` and `actions` say what came of that.

mod actions;
mod diagnostics;
mod projects;
mod review;

pub use projects::Projects;
