//! The languages that there are.

use super::language::Language;
use super::rust::Rust;

pub const DEFAULT: &dyn Language = &Rust;
pub const ALL: &[&dyn Language] = &[DEFAULT];
