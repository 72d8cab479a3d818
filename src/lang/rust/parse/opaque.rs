//! Stand-ins for the `$x` and `$(…)*` of a macro's body, chosen by the tokens round them.
//!
//! In doubt the stand-in is a name. If that does not parse, the body is read in parts, which is
//! safer than a guess that does: the `$op` of `$a $op f(x)` must not pass for a statement.

use std::ops::Range;

use super::builder::Builder;
use super::patch::{self, Action, Patch};
use super::stand_in::NAME;
use crate::lang::rust::keywords::is_keyword;
use crate::lang::rust::lexer::Lexeme;
use crate::lang::rust::tokens::Tokens;
use crate::term::Span;

const ATTRIBUTE: &str = "#[id]";
const STATEMENT: &str = "id!{}";

/// In order.
pub fn opaque_patches(build: Builder, span: Span) -> Vec<Patch> {
    if !build.language.reads_macro_bodies || !build.source[span.range()].contains(&b'$') {
        return Vec::new();
    }
    let Some(tokens) = Tokens::new(build.source, span) else {
        return Vec::new();
    };

    let mut patches = Vec::new();
    let mut index = 0;
    // The end of the last stand-in that a statement or item can follow.
    let mut element_end = 0;
    while tokens.get(index).is_some() {
        let Some(end) = tokens.after_opaque(index) else {
            index += 1;
            continue;
        };
        let site = Site {
            tokens: &tokens,
            range: index..end,
            starts_element: index == element_end
                || matches!(tokens.text_before(index), b"{" | b"}" | b";"),
        };

        let actions = site.actions();
        if actions.contains(&Action::Opaque(STATEMENT)) || actions == [Action::Opaque(ATTRIBUTE)] {
            element_end = end;
        }
        let span = tokens.span(index..end);
        patches.extend(actions.into_iter().map(|action| Patch { span, action }));
        index = end;
    }
    patch::sort(&mut patches);
    patches
}

struct Site<'t> {
    tokens: &'t Tokens<'t>,
    range: Range<usize>,
    /// It stands where a statement, item or field can start.
    starts_element: bool,
}

impl Site<'_> {
    fn previous(&self) -> &[u8] {
        self.tokens.text_before(self.range.start)
    }

    fn next(&self) -> &[u8] {
        self.tokens.text(self.range.end)
    }

    fn actions(&self) -> Vec<Action> {
        let opening = self.range.start + 1;
        if !self.tokens.opens(opening) {
            return vec![Action::Opaque(self.of_variable())];
        }

        // `f(a $(, $x)*)` and `f($($x,)* z)` bring their own commas.
        let inside = opening + 1..self.tokens.partner(opening);
        let mut actions = vec![Action::Opaque(self.of_repetition(inside.clone()))];
        if self.tokens.text(inside.start) == b"," {
            actions.push(Action::FillBefore(","));
        } else if self.tokens.text_before(inside.end) == b"," {
            actions.push(Action::FillAfter(","));
        }
        actions
    }

    fn of_variable(&self) -> &'static str {
        let tokens = self.tokens;
        let Range { start, end } = self.range;
        let precedes_name =
            self.next() == b"$" || (tokens.is(end, Lexeme::Word) && !is_keyword(self.next()));
        let after_name = tokens.after_opaque(end).unwrap_or(end + 1);
        let precedes_field = precedes_name && tokens.text(after_name) == b":";

        let may_be_visibility = self.starts_element || matches!(self.previous(), b"]" | b",");
        let follows_header = !self.starts_element
            && (tokens.follows_operand(start)
                || matches!(self.previous(), b"else" | b"loop" | b"unsafe"));
        let may_end_block = matches!(self.next(), b"" | b"}" | b")" | b";" | b"," | b"else");

        if may_be_visibility && (takes_visibility(self.next()) || precedes_field) {
            "pub"
        } else if self.starts_element && starts_statement(self.next()) {
            STATEMENT
        } else if self.previous() == b"&" && (precedes_name || self.next() == b"mut") {
            "'a"
        } else if follows_header && (may_end_block || starts_statement(self.next())) {
            "{}"
        } else {
            NAME
        }
    }

    fn of_repetition(&self, inside: Range<usize>) -> &'static str {
        let tokens = self.tokens;
        let has = |text: &[u8]| tokens.trees(inside.start).any(|at| tokens.text(at) == text);
        let last = tokens.text_before(inside.end);
        let separator = tokens.text(inside.end + 1);
        let is_comma_list = last == b"," || separator == b"," || tokens.text(inside.start) == b",";

        if tokens.text(inside.start) == b"#" && last == b"]" {
            ATTRIBUTE
        } else if has(b"=>") {
            "_=>{}"
        } else if is_comma_list && has(b":") {
            "id:id"
        } else if is_comma_list || !self.starts_element {
            NAME
        } else if matches!(last, b";" | b"}") || separator == b";" || starts_statement(self.next())
        {
            STATEMENT
        } else {
            NAME
        }
    }
}

fn takes_visibility(word: &[u8]) -> bool {
    matches!(
        word,
        b"const" | b"enum" | b"fn" | b"mod" | b"static" | b"struct" | b"trait" | b"type" | b"use"
    )
}

/// Whether this can start a statement or item, but no operand.
fn starts_statement(text: &[u8]) -> bool {
    takes_visibility(text) || matches!(text, b"#" | b"extern" | b"impl" | b"let" | b"pub")
}
