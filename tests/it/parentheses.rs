//! The printer against `syn`, on generated expressions, rules and surroundings.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::select;
use regex::Regex;
use rewrite::Strategy as Rewrite;
use testkit::oracle::{self, NO_RULE};
use testkit::seeded::check;

/// Each `#` is an operand. No form adds grouping parentheses, so any in the output are the
/// printer's.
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

/// Puts the operands in turn in the place of each `#`.
fn fill(form: &str, operands: &[String]) -> String {
    let mut pieces = form.split('#');
    let mut text = pieces.next().unwrap().to_owned();
    for (piece, operand) in pieces.zip(operands.iter().cycle()) {
        text.push_str(operand);
        text.push_str(piece);
    }
    text
}

fn in_function(statement: &str, operand: &str) -> String {
    format!("fn f() {{\n    {}\n}}\n", statement.replace('#', operand))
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
    let bare = select(&["return", "break", ".."][..]).prop_map(str::to_owned);
    prop_oneof![20 => expression(ATOMS, 2), 1 => bare]
}

/// A function with one `HOLE` in it.
fn surroundings() -> impl Strategy<Value = String> {
    let layers = prop::collection::vec((select(FORMS), select(ATOMS), any::<bool>()), 0..3);
    (select(STATEMENTS), layers).prop_map(|(statement, layers)| {
        let mut inside = "HOLE".to_owned();
        for (form, atom, goes_last) in layers {
            let mut operands = [inside, atom.to_owned()];
            if goes_last && form.matches('#').count() == 2 {
                operands.reverse();
            }
            inside = fill(form, &operands);
        }
        in_function(statement, &inside)
    })
}

fn is_expression(text: &str) -> bool {
    syn::parse_str::<syn::Expr>(text).is_ok()
        && oracle::needless_parentheses(&format!("const C: T = {text};"), |_| true).is_empty()
}

/// Ranges, jumps, closures and assignments take in what follows them. Where they hold one another,
/// or a jump is in the head of an `if` or the like, rustc, `syn` and tree-sitter do not all read
/// alike. There the printer may add parentheses to be safe, or leave the match alone.
fn is_disputed(text: &str) -> bool {
    static OPEN: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\.\.|return|break|\|v\||move| \+?= ").unwrap());
    static ODD: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(if|while|for|match) .*(return|break)|\(\.\.\)|\.\..* = |\.\.=\(*\{").unwrap()
    });

    let mut text = text.to_owned();
    for frame in ["v = ", "v) = ", "T = ", "{ return }"] {
        text = text.replace(frame, "");
    }
    OPEN.find_iter(&text).count() > 1 || ODD.is_match(&text)
}

/// Whether the product and `syn` agree that `text` is code, with `HOLE` an expression in it.
fn is_readable(text: &str) -> bool {
    let finder = Rewrite::compile("rule `HOLE` -> `FOUND`").unwrap();
    let is_hole =
        |expr: &syn::Expr| matches!(expr, syn::Expr::Path(path) if path.path.is_ident("HOLE"));
    let fill_hole = |expr: &syn::Expr| is_hole(expr).then(|| syn::parse_quote!(FOUND));
    let Ok(found) = oracle::tree(text, &fill_hole) else {
        return false;
    };

    let wanted = text.replace("HOLE", "FOUND");
    oracle::tree(&wanted, NO_RULE).is_ok_and(|tree| tree == found)
        && finder.apply(text).unwrap().text() == wanted
}

/// `old(a, b)` stands in the hole of `around`, and a rule rewrites it to `template`.
#[derive(Debug)]
struct Replacement {
    around: String,
    /// `A` and `B` stand for the operands.
    template: String,
    a: String,
    b: String,
}

impl Replacement {
    fn source(&self) -> String {
        let call = format!("old({}, {})", self.a, self.b);
        self.around.replace("HOLE", &call)
    }

    fn template_with(&self, a: &str, b: &str) -> String {
        self.template.replace('A', a).replace('B', b)
    }

    /// Whether it is made of code that every parser reads alike.
    fn is_fair(&self) -> bool {
        // tree-sitter misreads a range that ends in a closure or another range. No program has one.
        static MISREAD: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(r"\.\.=? ?(\||\.\.)").unwrap());

        let Self {
            around,
            template,
            a,
            b,
        } = self;
        let source = self.source();
        // `syn` lets a range or an assignment be the value of an `if let`, and rustc does not.
        let has_loose_let = around
            .rsplit_once("v) = ")
            .is_some_and(|(_, value)| value.contains("..") || value.contains("= "));

        [template, a, b].iter().all(|part| is_expression(part))
            && !MISREAD.is_match(&source)
            && !MISREAD.is_match(template)
            && !has_loose_let
            && is_readable(around)
            && is_readable(&format!("fn f() {{ g(HOLE, {a}, {b}, {template}); }}"))
            && oracle::needless_parentheses(&source, |_| true).is_empty()
    }
}

fn replacement() -> impl Strategy<Value = Replacement> {
    let template = expression(&["A", "B", "A", "B", "x", "1"], 2);
    (surroundings(), template, operand(), operand()).prop_map(|(around, template, a, b)| {
        Replacement {
            around,
            template,
            a,
            b,
        }
    })
}

#[test]
fn output_has_the_intended_tree_and_no_needless_parentheses() {
    check(1000, replacement(), |case| {
        prop_assume!(case.is_fair());
        let source = case.source();
        let guarded = case.template_with(&format!("({})", case.a), &format!("({})", case.b));
        let fully_guarded = case.around.replace("HOLE", &format!("({guarded})"));
        let intended = oracle::tree(&fully_guarded, NO_RULE).unwrap();

        let rule = format!("rule `old($a, $b)` -> `{}`", case.template_with("$a", "$b"));
        let output = Rewrite::compile(&rule)
            .map_err(|error| TestCaseError::fail(error.to_string()))?
            .apply(&source)
            .unwrap();
        let text = output.text();

        let is_disputed =
            is_disputed(&case.around.replace("HOLE", &guarded)) || is_disputed(&source);
        let mut warnings = output.warnings().iter();
        let is_left_alone =
            text == source && warnings.any(|warning| warning.message().contains("left alone"));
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

/// Each rule with code that it matches, which has a space wherever a comment may go.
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

/// A `#` is the text of a comment.
const GAPS: &[&str] = &[
    " ",
    " ",
    " ",
    "\n    ",
    " /* # */ ",
    " // #\n    ",
    "\n    // #\n    ",
];

/// Puts a gap after each token of `code`. No two comments are the same.
fn with_gaps(code: &str, gaps: &[&str]) -> String {
    let mut text = String::new();
    for (index, (token, gap)) in code.split(' ').zip(gaps).enumerate() {
        text.push_str(token);
        text.push_str(&gap.replace('#', &format!("c{index}")));
    }
    text
}

fn tokens_without_commas(text: &str) -> String {
    let tokens: proc_macro2::TokenStream = text.parse().unwrap();
    tokens.to_string().replace([' ', ','], "")
}

#[test]
fn no_comment_is_lost_wherever_it_stands() {
    let cases = (
        select(COMMENTED_RULES),
        select(&["let v = #;", "g(#, 1);", "#"][..]),
        prop::collection::vec(select(GAPS), 30),
    );
    check(600, cases, |((rule, code), statement, gaps)| {
        let strategy = Rewrite::compile(rule).unwrap();
        let rewritten = |source: &str| strategy.apply(source).unwrap().text().to_owned();

        let plain_source = in_function(statement, code);
        let plain_output = rewritten(&plain_source);
        prop_assert_ne!(&plain_output, &plain_source);

        let source = in_function(statement, &with_gaps(code, &gaps));
        let output = rewritten(&source);
        let both = format!("{source}{output}");
        prop_assert_eq!(
            tokens_without_commas(&output),
            tokens_without_commas(&plain_output),
            "{}",
            both
        );
        prop_assert_eq!(
            oracle::comments(&source),
            oracle::comments(&output),
            "{}",
            both
        );
        Ok(())
    });
}
