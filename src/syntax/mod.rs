//! The text of a strategy file, read into a tree with spans.
//!
//! `lexer` cuts it into tokens. `declarations`, `expressions` and `terms` are the three levels of a
//! recursive descent over the cursor in `parser`.

pub mod ast;
mod declarations;
mod decode;
mod error;
mod escape;
mod expressions;
mod lexer;
mod parser;
mod terms;
mod token;

pub use declarations::{TopLevel, parse};
pub use decode::{Utf16, decode};
pub use error::SyntaxError;
pub use escape::escape;
pub use lexer::tokens;
pub use parser::NESTING_LIMIT;
pub use token::{ElvToken, ElvTokenKind, Symbol};
