//! Which arguments of a type have their default. The server shows them all: `Vec<u8, Global>`.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ty::{Declaration, HOLE, Named, Ty, last_segment};
use crate::lang::rust::lexer::{Lexeme, Lexer};
use crate::term::Span;

/// The parameters of each generic type that has come up, lifetimes apart.
pub type Generics = FxHashMap<Arc<Declaration>, Vec<Parameter>>;

#[derive(Default)]
pub struct Parameter {
    name: String,
    /// Without white space.
    default: Option<String>,
}

/// Reads the parameters from the hover over a declaration: `struct Vec<T, A = Global>`.
pub fn parameters(markdown: &str, name: &str) -> Vec<Parameter> {
    let heads = ["struct", "enum", "union"].map(|keyword| format!("{keyword} {name}<"));
    let Some((_, list)) = heads.iter().find_map(|head| markdown.split_once(head)) else {
        return Vec::new();
    };

    let list = list.replace("->", "→");
    let mut parameters = vec![Parameter::default()];
    let mut nesting = 0;
    for token in Lexer::new(list.as_bytes(), Span::new(0, list.len())) {
        let text = &list[token.span().range()];
        let current = parameters.last_mut().expect("it starts with one");
        match (text, &mut current.default) {
            (">", _) if nesting == 0 => break,
            (",", _) if nesting == 0 => parameters.push(Parameter::default()),
            ("=", None) if nesting == 0 => current.default = Some(String::new()),
            (_, Some(default)) => default.push_str(text),
            _ if token.lexeme == Lexeme::Word && ["", "const"].contains(&&*current.name) => {
                current.name = text.to_owned();
            }
            _ => {}
        }
        nesting += i32::from(token.opens() || token.is(b'<'));
        nesting -= i32::from(token.closes() || token.is(b'>'));
    }

    parameters.retain(|parameter| !parameter.name.is_empty());
    parameters
}

/// How many of its arguments are left without those at the end that have their default.
pub fn needed_arguments(named: &Named, generics: &Generics) -> usize {
    let all = named.arguments.len();
    let parameters = named.declaration.as_ref().and_then(|it| generics.get(it));
    let Some(parameters) = parameters.filter(|it| it.len() == all) else {
        return all;
    };

    let has_default = |index: &usize| {
        let Some(default) = &parameters[*index].default else {
            return false;
        };
        let argument = &named.arguments[*index];
        match parameters.iter().position(|it| it.name == *default) {
            Some(other) => named.arguments[other] == *argument,
            None => shortest_text(argument, generics) == last_segment(default),
        }
    };
    all - (0..all).rev().take_while(has_default).count()
}

/// Without white space.
fn shortest_text(ty: &Ty, generics: &Generics) -> String {
    let parts = ty.parts().iter().map(|it| shortest_text(it, generics));
    match ty {
        Ty::Compound(compound) => {
            let text = compound.text.replace(' ', "");
            parts.fold(text, |text, part| text.replacen(HOLE, &part, 1))
        }
        Ty::Named(named) => {
            let arguments: Vec<_> = parts.take(needed_arguments(named, generics)).collect();
            match arguments.as_slice() {
                [] => named.name.clone(),
                _ => format!("{}<{}>", named.name, arguments.join(",")),
            }
        }
    }
}
