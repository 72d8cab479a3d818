//! What can be tested without a server. `tests/it/type_conditions.rs` has the rest.

use std::sync::Arc;

use serde_json::json;

use super::defaults::{Generics, needed_arguments, parameters};
use super::probe::{self, Probe};
use super::surroundings::Tokens;
use super::ty::{Declaration, HOLE, Ty};
use super::{hover, type_text};
use crate::analyzer::OpenText;
use crate::term::Span;

fn declared(paths: &[&str]) -> Vec<Arc<Declaration>> {
    let declaration = |path: &&str| Declaration {
        path: path.to_string(),
        uri: String::new(),
        line: 0,
    };
    paths.iter().map(declaration).map(Arc::new).collect()
}

fn shown(ty: &Ty) -> String {
    let parts = ty.parts().iter().map(shown);
    match ty {
        Ty::Named(named) if named.arguments.is_empty() => named.name.clone(),
        Ty::Named(named) => format!("{}<{}>", named.name, Vec::from_iter(parts).join(", ")),
        Ty::Compound(compound) => {
            let fill = |text: String, part: String| text.replacen(HOLE, &part, 1);
            parts.fold(compound.text.clone(), fill)
        }
    }
}

fn span_of(text: &str, part: &str) -> Span {
    let start = text.find(part).unwrap();
    Span::new(start, start + part.len())
}

#[test]
fn a_type_is_read_without_its_lifetimes() {
    for (text, wanted) in [
        ("&'static mut [u8; 3]", "&mut [u8; 3]"),
        ("Iter<'{error}, (u8,)>", "Iter<(u8,)>"),
        ("Chars<'<erased>>", "Chars"),
        ("&(dyn Any + Send + 'static)", "&dyn Any + Send"),
        (
            "impl Iterator<Item = &'a T> + ?Sized",
            "impl Iterator<Item = &T>",
        ),
        ("Box<dyn Fn(u8, ()) -> !, A>", "Box<dyn Fn(u8, ()) -> !, A>"),
        ("Map<I, fn new<T>(T) -> Box<T>>", "Map<I, impl Fn()>"),
        ("<T::A as Add<u8>>::Output", "<T::A as Add<u8>>::Output"),
        (
            "unsafe extern \"C\" fn(*const u8)",
            "unsafe extern \"C\" fn(*const u8)",
        ),
    ] {
        let ty = type_text::read(text, &[]);
        assert_eq!(ty.as_ref().map(shown).as_deref(), Some(wanted));
    }
}

#[test]
fn a_type_with_a_gap_in_it_is_unknown() {
    let deep = "&".repeat(100_000) + "u8";
    for text in [
        "{unknown}",
        "Vec<{unknown}>",
        "[u8; _]",
        "Vec<…>",
        "fn(_)",
        "(u8",
        "",
        &deep,
    ] {
        assert_eq!(type_text::read(text, &[]), None, "{text}");
    }
}

#[test]
fn a_name_that_two_declarations_share_is_unknown() {
    let both = declared(&["std::io::error::Error", "core::fmt::Error"]);
    assert_eq!(type_text::read("(Error, Error)", &both), None);
    assert!(type_text::read("(Error, Error)", &both[..1]).is_some());
}

#[test]
fn the_errors_of_a_question_mark_are_not_its_type() {
    let text = "```text\nError Type: A\nPropagated as: B\n```\n";
    assert!(hover::read(&json!({"contents": {"value": text}})).is_none());
}

#[test]
fn only_trailing_arguments_with_their_default_are_needless() {
    let declarations = declared(&["a::S"]);
    let heading = "pub struct S<'a, A: Fn() -> u8, B = A, C = (u8, i8), const N: usize = 2>";
    let generics = Generics::from_iter([(declarations[0].clone(), parameters(heading, "S"))]);

    for (text, needed) in [
        ("S<X, X, (u8, i8), 2>", 1),
        ("S<X, Y, (u8, i8), 2>", 2),
        ("S<X, X, (u8, u8), 2>", 3),
        ("S<X, X, (u8, i8), 3>", 4),
    ] {
        let ty = type_text::read(text, &declarations).unwrap();
        assert_eq!(needed_arguments(ty.as_named().unwrap(), &generics), needed);
    }
}

#[test]
fn probes_nest() {
    let text = "m!(a.b(), c)";
    let probe = |part| Probe {
        span: span_of(text, part),
        before: "<".into(),
        after: ">",
    };
    let file = OpenText::new(String::new(), text.into());
    let probed = probe::insert(&["c", "a", "a.b()"].map(probe), &file);

    let marked = probed.spans.iter().map(|it| &probed.text.text[it.range()]);
    assert_eq!(Vec::from_iter(marked), ["<c>", "<a>", "< <a>.b()>"]);
}

#[test]
fn a_negation_is_no_macro_and_a_field_is_not_probed() {
    let text = "if !(one) { m![(two), S { three }, |x| four] }";
    let tokens = Tokens::new(text.as_bytes());

    assert!(!tokens.is_in_macro(span_of(text, "one")));
    assert!(tokens.is_in_macro(span_of(text, "two")));
    assert!(tokens.may_be_probed(span_of(text, "four")));
    assert!(!tokens.may_be_probed(span_of(text, "three")));
    assert!(!tokens.may_be_probed(span_of(text, "|x| four")));
}

#[test]
fn a_function_body_is_the_innermost_round_the_code() {
    let text =
        "impl S { fn a(x: [u8; 1]) { let f: fn() = || { one }; fn b() { { two } } } fn c() {} }";
    let tokens = Tokens::new(text.as_bytes());
    let body = |part| &text[tokens.function_body(span_of(text, part)).range()];

    assert_eq!(
        body("one"),
        "{ let f: fn() = || { one }; fn b() { { two } } }"
    );
    assert_eq!(body("two"), "{ { two } }");
    assert_eq!(body("impl"), "impl");
}
