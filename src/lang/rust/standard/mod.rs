//! The stable items of the standard library. Paths leave out the leading `std`, `core` or `alloc`.

mod item;
mod table;
#[cfg(test)]
mod tests;

pub use item::{Home, StandardItem};
pub use table::{has_traits, members, prelude};

pub const STANDARD_LIBRARIES: [&str; 3] = ["std", "alloc", "core"];
