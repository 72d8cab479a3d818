//! Chooses what the parser is shown in place of each hole. Mostly that is a name.

use crate::lang::python::lex::{Field, Lexeme, Lexer, Token, fields_of};
use crate::lang::{Dollar, Filled, Hole, StandIn};
use crate::term::Span;

const CLAUSES: StandIn = StandIn {
    text: "for x in x",
    ..StandIn::NAME
};
const ENTRIES: StandIn = StandIn {
    text: "**x",
    ..StandIn::NAME
};
/// Without the comma, the parentheses of `($xs...)` would only group.
const TUPLE_ELEMENTS: StandIn = StandIn {
    suffix: ",",
    ..StandIn::NAME
};

pub fn fill(code: &str) -> Filled {
    let mut holes = Vec::new();
    add_holes(code, Span::new(0, code.len()), &mut holes);
    Filled::new(code, holes)
}

/// A token of a quote. A hole is one word.
struct Part {
    token: Token,
    hole: Option<Hole>,
}

fn add_holes(code: &str, span: Span, holes: &mut Vec<(Hole, StandIn)>) {
    let parts = parts(code, span);
    let tokens: Vec<_> = parts.iter().map(|part| part.token).collect();
    let mut open = Vec::new();

    for (index, Part { token, hole }) in parts.into_iter().enumerate() {
        if let Some(hole) = hole {
            let place = Place {
                source: code.as_bytes(),
                tokens: &tokens,
                index,
            };
            let in_brackets = open.last().and_then(|&open| place.stand_in(&hole, open));
            holes.push((hole, in_brackets.unwrap_or(StandIn::NAME)));
        } else if token.lexeme == Lexeme::String {
            add_holes_in_fields(code, &fields_of(code.as_bytes(), token.span()), holes);
        } else if token.opens() {
            open.push(index);
        } else if token.closes() {
            open.pop();
        }
    }
}

fn add_holes_in_fields(code: &str, fields: &[Field], holes: &mut Vec<(Hole, StandIn)>) {
    for field in fields {
        add_holes(code, field.expression, holes);
        add_holes_in_fields(code, &field.in_specifier, holes);
    }
}

fn parts(code: &str, span: Span) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut lexer = Lexer::new(code.as_bytes(), span);
    while let Some(mut token) = lexer.next_code() {
        let mut found = None;
        match Dollar::at(code, token.start) {
            Some(Dollar::Hole(hole)) => {
                (token.lexeme, token.end) = (Lexeme::Word, hole.span.end());
                found = Some(hole);
            }
            Some(Dollar::Escape(end)) => token.end = end,
            None => {}
        }
        lexer.at = token.end;
        parts.push(Part { token, hole: found });
    }
    parts
}

/// Where a hole is among the tokens.
struct Place<'p> {
    source: &'p [u8],
    tokens: &'p [Token],
    index: usize,
}

impl Place<'_> {
    /// `open` is the index of the bracket that the hole is in.
    fn stand_in(&self, hole: &Hole, open: usize) -> Option<StandIn> {
        let (before, after) = (
            self.tokens[self.index - 1],
            self.tokens.get(self.index + 1)?,
        );
        if hole.list && before.ends_operand(self.source) {
            return Some(CLAUSES);
        }

        let is_element = (before.opens() || before.is(b',')) && (after.closes() || after.is(b','));
        if is_element && self.tokens[open].is(b'{') && self.has_entries(open) {
            return Some(ENTRIES);
        }

        let is_call = self.tokens[..open].last().is_some_and(|callee| {
            let gap = &self.source[callee.end..self.tokens[open].start];
            callee.ends_operand(self.source) && !gap.contains(&b'\n')
        });
        (hole.list && before.is(b'(') && after.is(b')') && !is_call).then_some(TUPLE_ELEMENTS)
    }

    /// Whether the braces that open here are a dictionary's.
    fn has_entries(&self, open: usize) -> bool {
        let mut depth = 0_usize;
        let mut starts_element = true;
        for token in &self.tokens[open + 1..] {
            let rest = &self.source[token.start..];
            let is_colon = token.is(b':') && !rest.starts_with(b":=");
            if depth == 0 && (is_colon || (starts_element && rest.starts_with(b"**"))) {
                return true;
            }
            if depth == 0 && (token.closes() || token.text(self.source) == b"lambda") {
                break;
            }
            depth = depth + usize::from(token.opens()) - usize::from(token.closes());
            starts_element = token.is(b',');
        }
        false
    }
}
