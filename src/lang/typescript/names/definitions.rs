//! The functions, methods and other items that a file declares, and what each function calls.

use std::path::Path;

use super::declarations::declarations;
use super::tokens::Tokens;
use crate::lang::typescript::language::{Dialect, TypeScript};
use crate::lang::typescript::lex::Class;
use crate::lang::{Callee, Definitions, Function, Name};

pub fn add_definitions(source: &[u8], file: &Path, definitions: &mut Definitions) {
    let dialect = Dialect::of_file(file).unwrap_or_else(|| Dialect::of_text(source));
    let tokens = Tokens::of_file(TypeScript::of(dialect), source);
    let name_at = |at: usize| Name::new(tokens.code[at].text);
    definitions
        .declared
        .extend(declarations(&tokens).iter().map(|it| name_at(it.position)));

    // The functions round the token at hand, each with the position where it ends.
    let mut callers: Vec<(Function, usize)> = Vec::new();
    for at in (0..tokens.code.len()).filter(|&it| tokens.is(it + 1, "(")) {
        callers.retain(|(_, end)| at < *end);
        if let Some(body) = body_after(&tokens, at) {
            definitions.declared.insert(name_at(at));
            callers.push((
                Function {
                    file: file.into(),
                    name: name_at(at),
                },
                tokens.after(body),
            ));
        } else if let Some((caller, _)) = callers.last() {
            let is_foreign =
                tokens.has_class(at, Class::Property) && !tokens.is(at.wrapping_sub(2), "this");
            definitions.add_call(
                caller,
                tokens.code[at].text,
                if is_foreign {
                    Callee::Foreign
                } else {
                    Callee::Own
                },
            );
        }
    }
}

/// The brace that opens the body of the function or method whose name is at this position.
fn body_after(tokens: &Tokens, name: usize) -> Option<usize> {
    const LONGEST_TYPE: usize = 32;
    let next = tokens.after(name + 1);
    let mut result = tokens.level(next).take(if tokens.is(next, ":") {
        LONGEST_TYPE
    } else {
        1
    });
    result
        .find(|&it| tokens.is_any(it, &["{", ";"]))
        .filter(|&it| tokens.is(it, "{") && tokens.is_name(name))
}
