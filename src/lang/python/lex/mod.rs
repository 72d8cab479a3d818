//! Python's text below the level of its grammar: tokens, logical lines and indentation.

mod column;
mod encoding;
mod format_string;
mod keywords;
mod lexer;
mod lines;
mod operators;
mod quoting;

pub use column::Column;
pub use encoding::Encoding;
pub use format_string::{Field, fields_of};
pub use lexer::{Lexeme, Lexer, Token, is_word_byte};
pub use lines::{Line, Lines, detached_lines, has_loose_line_break};
pub use operators::operator_length;
pub use quoting::Quoting;
