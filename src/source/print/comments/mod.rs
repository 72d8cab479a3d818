//! Puts back the comments that were not copied with their code.
//!
//! `attach` ties each to one node of the old tree, as leading, trailing or dangling. `locate` looks
//! that node up in the source map. `insert` puts the comment there, or, if it has to end a line,
//! at an edge of that line. So a comment never makes a line of code break.

mod attach;
mod comment;
mod insert;
mod locate;
mod map_index;
mod restore;

pub use comment::{QuotedComment, Side, SourceComment, attached_above, attached_after};
pub use restore::{DisplacedComments, restore};
