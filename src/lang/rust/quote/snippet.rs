//! Makes a file of an example's snippet.

use super::elements::elements;
use crate::lang::rust::Rust;
use crate::lang::rust::frames::Frame;
use crate::lang::rust::kind::Kind;
use crate::lang::rust::parse::Builder;
use crate::lang::{SnippetFrame, Sort};
use crate::term::{Arena, Span, Term};

/// The sorts that a snippet without a prefix is tried as, unless it is a file already.
const GUESSES: [Sort; 3] = [Sort::Statement, Sort::Type, Sort::Pattern];

pub fn snippet_frame(snippet: &str, sort: Option<Sort>) -> Option<SnippetFrame> {
    let text = format!(" {snippet}\n");
    let span = Span::new(1, text.len() - 1);
    let arena = Arena::default();
    let build = Builder::new(Rust::default(), text.as_bytes(), &arena);
    let read_as = |sort| elements(build, span, sort).ok();

    // A macro call alone may as well be a statement.
    let declares = |item: &Term| Kind::of(item.undecorated()).is_some_and(Kind::is_item);
    let sort = match sort {
        Some(sort) => read_as(sort).and(Some(sort))?,
        None if read_as(Sort::Item).is_some_and(|items| items.iter().any(declares)) => Sort::Item,
        None => GUESSES.into_iter().find(|&sort| read_as(sort).is_some())?,
    };

    let (before, after) = match sort {
        Sort::Item | Sort::Function => ("", "\n"),
        Sort::Type => ("type Example =\n", "\n;\n"),
        Sort::Pattern => ("fn example() { match x {\n", "\n=> () } }\n"),
        Sort::Arm => ("fn example() { match x {\n", "\n} }\n"),
        Sort::Field if Frame::FIELD_DECLARATIONS.read(build, span).is_ok() => {
            ("struct Example {\n", "\n}\n")
        }
        Sort::Field => ("fn example() { Example {\n", "\n} }\n"),
        _ => ("fn example() {\n", "\n}\n"),
    };
    Some(SnippetFrame { before, after })
}
