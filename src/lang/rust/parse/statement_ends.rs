//! Ends the statements and arms that the grammar reads on from.
//!
//! It takes `m! {} *x = 1;` for a product and `if a {} || x` for an `or`, where Rust has two
//! statements. Both parse, so they cannot wait for a repair.

use super::patch::{Action, Patch};
use crate::lang::rust::lexer::Lexeme;
use crate::lang::rust::tokens::Tokens;

/// How many token trees are passed on the way to the start of a statement.
const REACH: usize = 256;

/// `outside` is the token before the first.
pub fn statement_ends(tokens: &Tokens, outside: &[u8]) -> Vec<Patch> {
    let mut patches = Vec::new();
    for closing in tokens.all().filter(|&index| tokens.text(index) == b"}") {
        let Some(start) = start_of_statement(tokens, closing) else {
            continue;
        };
        let before = match start {
            0 => outside,
            _ => tokens.text_before(start),
        };
        let terminator = match before {
            b"" | b";" | b"{" | b"}" | b"]" => ";",
            b"=>" if tokens.text_before(tokens.partner(closing)) != b"!" => ",",
            _ => continue,
        };
        patches.push(Patch {
            span: tokens.span(closing..closing + 1),
            action: Action::FillAfter(terminator),
        });
    }
    patches
}

/// The start of the expression that ends at `closing`, if the grammar would read on from it.
fn start_of_statement(tokens: &Tokens, closing: usize) -> Option<usize> {
    let opening = tokens.partner(closing);
    let is_macro = tokens.text_before(opening) == b"!" && tokens.follows_operand(opening - 1);
    match (tokens.text(closing + 1), tokens.text(closing + 2)) {
        // An or-pattern.
        (b"|", _) if is_macro && is_before_arrow(tokens, closing + 1) => None,
        (b"(" | b"[" | b"*" | b"-" | b"&" | b"&&" | b"|" | b"<" | b"..", _) if is_macro => {
            Some(start_of_path(tokens, opening - 2))
        }
        (b"&&", _) | (b"|", b"|") => start_of_block_like(tokens, opening),
        _ => None,
    }
}

fn is_before_arrow(tokens: &Tokens, start: usize) -> bool {
    let texts = tokens.trees(start).map(|index| tokens.text(index));
    let mut ends = texts
        .take(REACH)
        .filter(|text| matches!(*text, b"=>" | b";"));
    ends.next() == Some(b"=>")
}

fn start_of_path(tokens: &Tokens, last_segment: usize) -> usize {
    let mut start = last_segment;
    while tokens.text_before(start) == b"::" {
        start -= 1;
        if start > 0 && tokens.is(start - 1, Lexeme::Word) {
            start -= 1;
        }
    }
    start
}

/// The start of the `if`, `match`, loop or block whose last braces open at `opening`. Those of
/// `if unsafe { a } && b {}` are not its last: there are more keywords than braces.
fn start_of_block_like(tokens: &Tokens, opening: usize) -> Option<usize> {
    let is_body = match tokens.text_before(opening) {
        b"" | b";" | b"{" | b"=>" => return Some(opening),
        b"else" | b"loop" | b"unsafe" | b"const" => true,
        b">" | b">>" => false,
        _ => tokens.follows_operand(opening),
    };
    if !is_body {
        return None;
    }

    let mut start = opening;
    let mut spare_braces = 1;
    for _ in 0..REACH {
        let takes_braces = match tokens.text(start) {
            b"if" | b"match" | b"while" | b"for" => true,
            b"else" | b"loop" | b"unsafe" | b"const" => tokens.text(start + 1) == b"{",
            _ => false,
        };
        spare_braces -= isize::from(takes_braces);

        match tokens.text_before(start) {
            b"}" if tokens.text(start) == b"else" => spare_braces += 1,
            b"" | b";" | b"{" | b"}" | b"=>" => {
                let is_whole = takes_braces && spare_braces == 0;
                return (is_whole || start == opening).then_some(start);
            }
            b"(" | b"[" | b"," => return None,
            _ => {}
        }
        start = tokens.partner(start - 1);
    }
    None
}
