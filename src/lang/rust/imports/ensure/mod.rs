//! `ensure_use`: adds a `use` to the value of a file or module, unless it is there or would clash.

mod clash;
mod container;
mod declared;
mod position;

pub use container::ensure;
