//! Reads declarations and calls from tokens, so that those in macros count too.

use std::path::Path;
use std::sync::Arc;

use super::lexer::{Lexeme, Lexer};
use super::names;
use crate::lang::{Call, Callee, Definitions, Function, Name};
use crate::term::Span;

/// A function whose declaration has begun and not ended.
struct OpenFunction {
    function: Function,
    /// How many delimiters are open at its name.
    depth: usize,
}

pub fn add_definitions(source: &[u8], file: &Path, definitions: &mut Definitions) {
    let file: Arc<Path> = file.into();
    let mut lexer = Lexer::new(source, Span::new(0, source.len()));
    let mut open: Vec<OpenFunction> = Vec::new();
    let mut depth = 0_usize;
    let mut before: [&[u8]; 3] = [b""; 3];

    while let Some(token) = lexer.next_code() {
        let text = token.text(source);
        depth = (depth + usize::from(token.opens())).saturating_sub(token.closes().into());

        if token.is(b'}') || token.is(b';') {
            while open.pop_if(|it| it.depth >= depth).is_some() {}
        } else if token.lexeme == Lexeme::Word {
            let name = || Name::new(names::value(text));
            if let Some(declared) = declared_name(before, names::value(text)) {
                definitions.declared.insert(declared);
            }

            if let [.., b"fn"] = before {
                let (file, name) = (file.clone(), name());
                let function = Function { file, name };
                open.push(OpenFunction { function, depth });
            } else if let Some(OpenFunction { function, .. }) = open.last()
                && is_called(before, &source[token.end..])
            {
                let (caller, callee) = (function.clone(), callee(before));
                let calls = definitions.calls.entry(name()).or_default();
                calls.insert(Call { caller, callee });
            }
        }
        before = [before[1], before[2], text];
    }
}

/// `before` has the tokens that come before `word`.
fn declared_name(before: [&[u8]; 3], word: &[u8]) -> Option<Name> {
    match before {
        [_, b"macro_rules", b"!"] => Some(Name::new(&[word, b"!"].concat())),
        // The type of a raw pointer.
        [_, b"*", b"const"] => None,
        [.., b"fn" | b"struct" | b"enum" | b"union" | b"trait"]
        | [.., b"type" | b"mod" | b"const" | b"static"] => Some(Name::new(word)),
        _ => None,
    }
}

/// A function that is handed on, as in `map(Self::f)`, counts as called.
fn is_called(before: [&[u8]; 3], rest: &[u8]) -> bool {
    rest.starts_with(b"(") || rest.starts_with(b"::<") || matches!(before, [b"Self", b":", b":"])
}

fn callee(before: [&[u8]; 3]) -> Callee {
    match before {
        [_, b"self", b"."] | [b"Self", b":", b":"] => Callee::Own,
        [.., b"."] | [[b'A'..=b'Z' | b'>', ..], b":", b":"] => Callee::Foreign,
        _ => Callee::Own,
    }
}
