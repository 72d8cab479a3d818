//! The two sets of repairs, in the order in which they are tried.

use super::repairer::Repairer;
use crate::lang::rust::keywords::is_keyword;
use crate::lang::rust::lexer::Lexeme;
use crate::lang::rust::parse::patch::{Action, Patch};
use crate::lang::rust::parse::stand_in::NAME;
use crate::lang::rust::tokens::Tokens;
use crate::term::Span;

/// `after` is the text that the parser is shown after the tokens.
pub fn repairs(tokens: &Tokens, after: &'static str) -> Vec<Patch> {
    let mut repairer = Repairer {
        tokens,
        after,
        patches: Vec::new(),
        closing_bar: None,
    };
    for index in tokens.all() {
        repairer.name(index);
        repairer.item(index);
        repairer.generics(index);
        repairer.expression(index);
    }
    repairer.patches
}

/// `async` and `dyn`, read as names. In a later edition they are not, so this is tried last.
pub fn names_of_2015(tokens: &Tokens) -> Vec<Patch> {
    let starts_bound = |index| {
        let text = tokens.text(index);
        tokens.is(index, Lexeme::Lifetime)
            || (tokens.is(index, Lexeme::Word) && (!is_keyword(text) || text == b"for"))
    };
    let is_name = |&index: &usize| match tokens.text(index) {
        b"async" | b"await" => tokens.text(index + 1) == b":" || !starts_bound(index + 1),
        b"dyn" => !starts_bound(index + 1),
        _ => false,
    };
    let as_name = |index| Patch {
        span: tokens.span(index..index + 1),
        action: Action::StandIn(NAME),
    };
    tokens.all().filter(is_name).map(as_name).collect()
}

/// `false` if this code reads the same with repairs and without.
pub fn may_need_repair(source: &[u8], span: Span) -> bool {
    Tokens::new(source, span).is_some_and(|tokens| {
        !repairs(&tokens, "").is_empty() || !names_of_2015(&tokens).is_empty()
    })
}
