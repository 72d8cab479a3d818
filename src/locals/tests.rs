//! Each `x` of a sample is marked by what the walk makes of it.

use super::{Descend, walk};
use crate::lang::DEFAULT;
use crate::source::Document;
use crate::term::{Arena, Label, Term};

/// `body`, with each `x` replaced: `B1` is the first binder, `U1` a use of it, `F` a free use, and
/// `x` stays where it is no variable.
fn marked_with(body: &str, descend: fn(Term) -> Descend) -> String {
    let text = format!("fn f() {{ {body} }}");
    let arena = Arena::default();
    let document = Document::new(DEFAULT, text.as_bytes(), &arena);

    let mut binders = Vec::new();
    let mut marks = Vec::new();
    let file = document.split_into_items();
    walk(DEFAULT, &document, file, &mut |term, locals| {
        let number = |binders: &mut Vec<_>, binder: Term| {
            if !binders.contains(&binder.placement.span) {
                binders.push(binder.placement.span);
            }
            let spans = binders.iter();
            1 + spans
                .take_while(|&&span| span != binder.placement.span)
                .count()
        };

        if term.text == b"x" && locals.is_binder(term) {
            marks.push((term, format!("B{}", number(&mut binders, term))));
        } else if term.text == b"x" && locals.is_variable_use(term) {
            let binder = locals.binder_of(b"x");
            assert_eq!(binder.is_some(), locals.names().any(|name| name == b"x"));
            let mark = binder.map(|binder| format!("U{}", number(&mut binders, binder)));
            marks.push((term, mark.unwrap_or("F".into())));
        }
        descend(term)
    });

    let mut marked = text.clone();
    for (term, mark) in marks.iter().rev() {
        marked.replace_range(term.source_span().unwrap().range(), mark);
    }
    marked["fn f() { ".len()..marked.len() - " }".len()].to_owned()
}

fn unmarked(expected: &str) -> String {
    let marks = ["B1", "B2", "B3", "U1", "U2", "U3", "F"];
    let unmark = |text: String, mark: &&str| text.replace(mark, "x");
    marks.iter().fold(expected.to_owned(), unmark)
}

#[test]
fn each_use_finds_its_binder() {
    for expected in [
        "F; let B1 = F; let mut B2: x = U1; U2",
        "let Some(B1) = F else { F }; { let B2 = U1; U2; } U1",
        "#[a(x, b(x))] let B1 = 1; U1",
        "fn g(mut B1: x, h: fn(x: x)) -> x { U1 } F",
        "let B1 = 1; fn g() { F } const C: u8 = F; U1",
        "|B1| U1; |&B2: x| -> x { U2 }; F",
        "'x: for (B1, _) in F { U1; break 'x; } F",
        "match F { A(B1) if U1 => U1, [B2 @ .., x::A] => U2, x(_) => F }",
        "if F && let A(B1) = F && U1 { U1 } else if F { F } F",
        "while let A(ref B1) | B(ref mut B2) = F { U2 } F",
        "matches!(F, A(B1) if U1); matches!(F, B2); F",
        "let S { B1, .. } = F; let S { x: B2 } = U1; S { U2 }; x { x: U2, ..U2 }",
        "F.x.x::<x>(F as x); x::x(); x!(F); [F; F]; F()",
        "println!(\"{x}\", x = F); F = 1; let _: [x; F];",
    ] {
        assert_eq!(
            marked_with(&unmarked(expected), |_| Descend::Into),
            expected
        );
    }
}

#[test]
fn a_declaration_that_is_passed_still_binds() {
    let past_lets = |term: Term| match term.children.first() {
        Some(keyword) if keyword.is_token("let") => Descend::Past,
        _ => Descend::Into,
    };
    let marked = marked_with("let (x, _) = x; x; if let A(x) = x { x }", past_lets);
    assert_eq!(marked, "let (x, _) = x; U1; if let A(x) = x { U2 }");
}

#[test]
fn constants_and_wildcards_are_no_binders() {
    let text = b"fn f(&self, _: u8) { let (None, LOW..=HIGH, ref A, b) = 1; end }";
    let arena = Arena::default();
    let document = Document::new(DEFAULT, text, &arena);

    let mut names = Vec::new();
    let file = document.split_into_items();
    walk(DEFAULT, &document, file, &mut |term, locals| {
        if term.label == Label::Name && term.text == b"end" {
            names.extend(locals.names());
        }
        Descend::Into
    });
    assert_eq!(names, [&b"self"[..], b"A", b"b"]);
}
