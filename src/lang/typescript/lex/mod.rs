//! Tells code from comments, strings, regular expressions, templates and the text of JSX.
//!
//! What a `/` or a `<` starts depends on the token before it, and what a `}` ends on all that is
//! open. So a lexer must start where an expression or a statement does.

mod jsx;
mod lexer;
mod token;
pub mod words;

pub use jsx::shows_jsx;
pub use lexer::Lexer;
pub use token::{Class, Token};
