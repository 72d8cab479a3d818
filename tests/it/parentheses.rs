//! The printer against `syn`, on generated expressions, rules and surroundings.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::select;
use regex::Regex;
use rewrite::Strategy as Rewrite;
use testkit::oracle::{self, NO_RULE};
use testkit::seeded::check;

/// Each `#` is an operand. No form adds grouping parentheses, so any in the output are the printer's.
const FORMS: &[&str] = &[
    "# + #",
    "# - #",
    "# * #",
    "# / #",
    "# << #",
    "# >> #",
    "# & #",
    "# ^ #",
    "# | #",
    "# == #",
    "# < #",
    "# <= #",
    "# > #",
    "# && #",
    "# || #",
    "# = #",
    "# += #",
    "#..#",
    "#..=#",
    "#..",
    "..#",
    "..=#",
    "-#",
    "!#",
    "*#",
    "&#",
    "&mut #",
    "#?",
    "#.await",
    "#.field",
    "#.0",
    "#.method(#)",
    "#.cast::<T>()",
    "#(#)",
    "#[#]",
    "# as T",
    "# as u8",
    "# as Vec<T>",
    "# as *const T",
    "|v| #",
    "move || #",
    "return #",
    "break #",
    "break 'l #",
    "[#; 2]",
    "(#,)",
    "Point { x: # }",
    "{ # }",
    "unsafe { # }",
    "loop { # }",
    "if # { 1 } else { 2 }",
    "match # { _ => 0 }",
    "while # {}",
    "m!(#)",
    "m! { # }",
];

const ATOMS: &[&str] = &[
    "x", "y", "1", "2.5", "\"s\"", "path::Z", "()", "Unit {}", "<T>::C",
];

const STATEMENTS: &[&str] = &[
    "#;",
    "#",
    "let v = #;",
    "let Some(v) = # else { return };",
    "if # {}",
    "if let Some(v) = # {}",
    "if ok && # {}",
    "if let Some(v) = # && ok {}",
    "while let Some(v) = # {}",
    "for v in # {}",
    "match x { _ => #, }",
    "match x { _ if # => 0 }",
    "g(#, 0);",
    "assert!(#);",
    "const C: T = #;",
];

fn fill(form: &str, operands: &[String]) -> String {
    form.split('#')
        .zip(operands.iter().map(String::as_str).cycle())
        .enumerate()
        .fold(String::new(), |text, (index, (piece, operand))| {
            text + piece
                + if index < form.matches('#').count() {
                    operand
                } else {
                    ""
                }
        })
}

fn expression(atoms: &'static [&'static str], depth: u32) -> impl Strategy<Value = String> {
    select(atoms)
        .prop_map(str::to_owned)
        .prop_recursive(depth, 8, 2, |inner| {
            (select(FORMS), inner.clone(), inner)
                .prop_map(|(form, left, right)| fill(form, &[left, right]))
        })
}

fn operand() -> impl Strategy<Value = String> {
    prop_oneof![20 => expression(ATOMS, 2), 1 => select(&["return", "break", ".."][..]).prop_map(str::to_owned)]
}

/// A statement with one `HOLE` in it.
fn surroundings() -> impl Strategy<Value = String> {
    let layers = prop::collection::vec((select(FORMS), select(ATOMS), any::<bool>()), 0..3);
    (select(STATEMENTS), layers).prop_map(|(statement, layers)| {
        let inside =
            layers
                .into_iter()
                .fold("HOLE".to_owned(), |inner, (form, atom, goes_last)| {
                    let goes_last = goes_last && form.matches('#').count() == 2;
                    fill(
                        form,
                        &if goes_last {
                            [atom.to_owned(), inner]
                        } else {
                            [inner, atom.to_owned()]
                        },
                    )
                });
        format!("fn f() {{\n    {}\n}}\n", fill(statement, &[inside]))
    })
}

fn is_expression(text: &str) -> bool {
    syn::parse_str::<syn::Expr>(text).is_ok()
        && oracle::needless_parentheses(&format!("const C: T = {text};"), |_| true).is_empty()
}

/// Ranges, jumps, closures and assignments take in what follows them. Where they hold one another, or a jump
/// is in the head of an `if` or the like, rustc, `syn` and tree-sitter do not all read alike. There the
/// printer may add parentheses to be safe, or leave the match alone.
fn is_disputed(text: &str) -> bool {
    static OPEN: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\.\.|return|break|\|v\||move| \+?= ").unwrap());
    static ODD: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(if|while|for|match) .*(return|break)|\(\.\.\)|\.\..* = |\.\.=\(*\{").unwrap()
    });
    let text = ["v = ", "v) = ", "T = ", "{ return }"]
        .iter()
        .fold(text.to_owned(), |text, frame| text.replace(frame, ""));
    OPEN.find_iter(&text).count() > 1 || ODD.is_match(&text)
}

/// Whether the product and `syn` agree that `text` is code, with `HOLE` an expression in it.
fn is_readable(text: &str) -> bool {
    let finder = Rewrite::compile("rule `HOLE` -> `FOUND`").unwrap();
    let is_hole =
        |expr: &syn::Expr| matches!(expr, syn::Expr::Path(path) if path.path.is_ident("HOLE"));
    let found = oracle::tree(text, &|expr| {
        is_hole(expr).then(|| syn::parse_quote!(FOUND))
    })
    .ok();
    let wanted = text.replace("HOLE", "FOUND");
    found.is_some()
        && found == oracle::tree(&wanted, NO_RULE).ok()
        && finder.apply(text).unwrap().text() == wanted
}

#[test]
fn output_has_the_intended_tree_and_no_needless_parentheses() {
    let cases = (
        surroundings(),
        expression(&["A", "B", "A", "B", "x", "1"], 2),
        operand(),
        operand(),
    );
    check(1000, cases, |(around, template, a, b)| {
        let source = around.replace("HOLE", &format!("old({a}, {b})"));
        prop_assume!([&template, &a, &b].iter().all(|part| is_expression(part)));
        // tree-sitter misreads a range that ends in a closure or another range, which no program has.
        static MISREAD: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(r"\.\.=? ?(\||\.\.)").unwrap());
        prop_assume!(!MISREAD.is_match(&source) && !MISREAD.is_match(&template));
        // `syn` lets a range or an assignment be the value of an `if let`, and rustc does not.
        prop_assume!(
            !around
                .rsplit_once("v) = ")
                .is_some_and(|(_, value)| value.contains("..") || value.contains("= "))
        );
        prop_assume!(
            is_readable(&around)
                && is_readable(&format!("fn f() {{ g(HOLE, {a}, {b}, {template}); }}"))
        );
        prop_assume!(oracle::needless_parentheses(&source, |_| true).is_empty());
        let guarded = template
            .replace('A', &format!("({a})"))
            .replace('B', &format!("({b})"));
        let intended =
            oracle::tree(&around.replace("HOLE", &format!("({guarded})")), NO_RULE).unwrap();

        let rule = format!(
            "rule `old($a, $b)` -> `{}`",
            template.replace('A', "$a").replace('B', "$b")
        );
        let output = Rewrite::compile(&rule)
            .map_err(|error| TestCaseError::fail(error.to_string()))?
            .apply(&source)
            .unwrap();
        let text = output.text();
        let is_disputed = is_disputed(&around.replace("HOLE", &guarded)) || is_disputed(&source);
        let is_left_alone = text == source
            && output
                .warnings()
                .iter()
                .any(|warning| warning.message().contains("left alone"));
        prop_assert!(
            (is_disputed && is_left_alone)
                || oracle::tree(text, NO_RULE).is_ok_and(|actual| actual == intended),
            "{rule}\n{source}{text}"
        );
        prop_assert!(
            is_disputed || oracle::needless_parentheses(text, |_| true).is_empty(),
            "needless: {rule}\n{source}{text}"
        );
        Ok(())
    });
}

const COMMENTED_RULES: &[(&str, &str)] = &[
    (
        "rule `$x.len() == 0` -> `$x.is_empty()`",
        "v . len ( ) == 0",
    ),
    (
        "rule `$i.filter($p).next()` -> `$i.find($p)`",
        "v . iter ( ) . filter ( | x | x ) . next ( )",
    ),
    (
        "rule `$x.map($f).unwrap_or($d)` -> `$x.map_or($d, $f)`",
        "v . map ( f , ) . unwrap_or ( ( 1 + 2 ) )",
    ),
    (
        "rule `blit($a, $b...)` -> `[$b..., $a]`",
        "blit ( a , b , c , )",
    ),
    ("rule m * n -> n * m", "( a + b ) * ( c * d )"),
    ("rule x * 1 -> x", "( ( a ) * 1 ) . abs ( )"),
    (
        "rule `if $c { $a... } else { $b... }` -> `if !$c { $b... } else { $a... }`",
        "if a && b { p ( ) ; q ( ) ; } else { r ( ) ; }",
    ),
    (
        "rule stmt`if true { $body... }` -> `$body...`",
        "{ if true { p ( ) ; q ( ) ; } r ( ) ; }",
    ),
    (
        "rule `$v.sort(); $v.dedup();` -> `tidy($v);`",
        "{ v . sort ( ) ; v . dedup ( ) ; }",
    ),
    (
        "rule `assert!($a == $b)` -> `assert_eq!($a, $b)`",
        "assert!( a == b , )",
    ),
    ("rule `Old` -> ``", "[ Old , a , Old , Old , b , Old ]"),
];

#[test]
fn no_comment_is_lost_wherever_it_stands() {
    let gaps = prop::collection::vec(
        select(
            &[
                " ",
                " ",
                " ",
                "\n    ",
                " /* # */ ",
                " // #\n    ",
                "\n    // #\n    ",
            ][..],
        ),
        30,
    );
    check(
        600,
        (
            select(COMMENTED_RULES),
            select(&["let v = #;", "g(#, 1);", "#"][..]),
            gaps,
        ),
        |((rule, code), statement, gaps)| {
            let spaced = code
                .split(' ')
                .zip(gaps)
                .enumerate()
                .map(|(index, (token, gap))| {
                    token.to_owned() + &gap.replace('#', &format!("c{index}"))
                });
            let file =
                |code: &str| format!("fn f() {{\n    {}\n}}\n", statement.replace('#', code));
            let (source, strategy) = (
                file(&spaced.collect::<String>()),
                Rewrite::compile(rule).unwrap(),
            );
            let (output, plain) = (
                strategy.apply(&source).unwrap(),
                strategy.apply(&file(code)).unwrap(),
            );
            prop_assert_ne!(plain.text(), file(code));
            let tokens = |text: &str| {
                text.parse::<proc_macro2::TokenStream>()
                    .unwrap()
                    .to_string()
                    .replace([' ', ','], "")
            };
            prop_assert_eq!(
                tokens(output.text()),
                tokens(plain.text()),
                "{}{}",
                source,
                output.text()
            );
            prop_assert_eq!(
                oracle::lost_comments(&source, output.text()),
                Vec::<String>::new(),
                "{}{}",
                source,
                output.text()
            );
            prop_assert_eq!(
                oracle::comments(&source).len(),
                oracle::comments(output.text()).len(),
                "{}{}",
                source,
                output.text()
            );
            Ok(())
        },
    );
}
