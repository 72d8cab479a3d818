//! Rust's rules for paths, modules and crates.

mod paths;
mod rules;
mod standard_items;
mod words;
