//! Strings match by value, so the token of each holds one spelling for all that have that value.

mod edit;
mod value;

pub use edit::edited;
pub use value::{canonical, canonical_text, value_of};
