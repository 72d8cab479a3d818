//! The names that a file declares outside any bracket.

use super::tokens::Tokens;
use crate::lang::typescript::lex::Class;

const PREFIXES: [&str; 5] = ["abstract", "async", "const", "declare", "default"];

pub struct Declared {
    /// Of its name.
    pub position: usize,
    pub is_exported: bool,
}

pub fn declarations(tokens: &Tokens) -> Vec<Declared> {
    let mut declared = Vec::new();
    for at in tokens
        .level(0)
        .filter(|&it| tokens.has_class(it, Class::Word))
    {
        let mut start = at;
        while start > 0 && tokens.is_any(start - 1, &PREFIXES) {
            start -= 1;
        }
        let is_exported = start > 0 && tokens.is(start - 1, "export");
        let first = tokens.code[start];
        if !(is_exported || start == 0 || tokens.is(start - 1, ";") || first.follows_operand) {
            continue;
        }

        let is_exported = is_exported && !first.is("default");
        declared.extend(
            names_after(tokens, at)
                .into_iter()
                .map(|position| Declared {
                    position,
                    is_exported,
                }),
        );
    }
    declared
}

fn names_after(tokens: &Tokens, keyword: usize) -> Vec<usize> {
    let name = keyword + 1 + usize::from(tokens.is(keyword + 1, "*"));
    match tokens.code[keyword].text {
        b"const" | b"let" | b"var" if !tokens.is(name, "enum") => variables(tokens, name),
        b"class" | b"enum" | b"function" | b"interface" | b"namespace" | b"type" => {
            let is_named = tokens.is_name(name)
                && !tokens.code[name].starts_line
                && !tokens.is_any(name, &["as", "implements"]);
            let is_alias = tokens.is_any(name + 1, &["=", "<"]);
            Vec::from_iter((is_named && (is_alias || !tokens.is(keyword, "type"))).then_some(name))
        }
        _ => Vec::new(),
    }
}

fn variables(tokens: &Tokens, first: usize) -> Vec<usize> {
    let mut names = Vec::new();
    for at in tokens
        .level(first)
        .take_while(|&it| it == first || !tokens.ends_statement(it))
    {
        // A comma may also stand between type arguments.
        let next = tokens.after(at);
        let is_later = at > first
            && tokens.is(at - 1, ",")
            && (tokens.is_any(next, &["=", ":"]) || tokens.ends_statement(next));
        if at == first || is_later {
            names.extend(bound_in(tokens, at));
        }
    }
    names
}

/// The names in the pattern at this position, without its keys and defaults.
fn bound_in(tokens: &Tokens, pattern: usize) -> Vec<usize> {
    let mut names = Vec::new();
    let mut pending = vec![pattern];
    while let Some(at) = pending.pop() {
        if !tokens.is_any(at, &["{", "["]) {
            names.extend(tokens.is_name(at).then_some(at));
            continue;
        }
        let mut is_in_default = false;
        for part in tokens.level(at + 1) {
            is_in_default = tokens.is(part, "=") || (is_in_default && !tokens.is(part, ","));
            if !is_in_default && !tokens.is(tokens.after(part), ":") {
                pending.push(part);
            }
        }
    }
    names
}
