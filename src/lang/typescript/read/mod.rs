//! From text to values.
//!
//! `split` cuts a file or a block into statements. `mask` shows tree-sitter the shape of one,
//! without the bodies in it, and `normalize` gives each construct one value. `regroup` mends the
//! operators that the grammar groups wrongly.

mod chain;
mod jsx;
mod leaf;
mod mask;
mod members;
mod normalize;
mod reading;
mod regroup;
mod split;
mod statements;
