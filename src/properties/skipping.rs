//! Skipping is invisible: with and without it, the result is the same.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use testkit::seeded::check;

use super::harness::Tally;
use super::quoted::NAMES;
use crate::driver::{Compiled, FileOutcome, Options, rewrite};
use crate::program::Input;

const RULES: &[&str] = &[
    "rule x * 1 -> x",
    "rule `$v.len() == 0` -> `$v.is_empty()`",
    "rule `$v.is_empty()` -> `$v.len() * 1 < 1`",
    "fold",
    "rule `f($x)` -> `$x * 1`",
    "rule `f($x, 1)` -> `g($x)`",
    "rule name`Old` -> name`New`",
    "rule `&Vec<$t>` -> `&[$t]`",
    "rule `a(); b();` -> `c();`",
    "rule `c();` -> ``",
    "rule `m!($x)` -> `f($x)`",
    "rule `#[inline] fn $f() { $b... }` -> `fn $f() { $b... }`",
    "rule `\"x * 1\"` -> `f(2)`",
    "rule `P { v }` -> `v`",
    "rule `$x << 1` -> `$x * 2` where not (has (match `a`)) $x",
    "rule `$v.r#type($x)` -> `$v.kind($x)`",
    "rule `r#a + r#b` -> `f(a)`",
];

/// Those that the files' markers name.
const LINT_BINDINGS: &str = "let called = match `f($_)` ; warn \"called\"
    let unit = rule x * 1 -> x ; deny \"unit\"\n";

const LINTS: &[&str] = &[
    "called",
    "unit",
    "rule `f($x)` -> `g($x)`",
    "match `$v.len() == 0` where warn \"of $v\" $v",
    "match `$x` where is integer_literal $x, warn \"number\" $x",
    "match `a(); b();` ; warn \"run\"",
    "rule `c()` -> `` ; warn \"deleted\"",
    "match name`Old` ; deny \"name\"",
    "is string_literal ; warn \"string\"",
    "match `m!($x)` where (everywhere unit) $x",
    "match `&Vec<$_>` ; warn \"undone\" ; text \"r#\"",
];

const MATCHES: &[&str] = &[
    "match `f($...)`",
    "match `$x * 1`",
    "match `a(); b();`",
    "match name`Old`",
    "match `$x` where is integer_literal $x",
];

const TESTS: &[&str] = &[
    "attr `cfg(test)`",
    "has (match `b()`)",
    "not (has (match name`Old`))",
    "is impl_item",
    "text \"len\"",
    "match `mod $_ { $... }`",
];

/// Tokens, with a space where a gap may go.
const STATEMENTS: &[&str] = &[
    "let y = a * 1 ;",
    "g ( ( a ) * ( 1 ) , 2 + 3 ) ;",
    "if ( v . len ( ) ) == 0 { a ( ) ; b ( ) ; }",
    "f ( a , 1 , ) ;",
    "f ( v . is_empty ( ) ) ;",
    "a ( ) ; b ( ) ;",
    "c ( ) ;",
    "m ! ( a * 1 ) ;",
    "n ! { fn i ( ) { 4 * 5 ; } }",
    "let o : & Vec < Old > = P { v } ;",
    "let s = \"x * 1\" ;",
    "let r = r#\"\n// \"# . len ( ) == 0 ;",
    "let t = '\"' << 1 ;",
    "let u = ( '}' , \"{\" , b'\\'' ) ;",
    "let z = a * 10 ;",
    "oops ( + ;",
    "let w = \"\n// \" * 1 ;",
    "if r#v . r#len ( ) == 0 { r#a ( ) ; r#b ( ) ; }",
    "v . r#type ( r#f ( a + r#b , 1 ) ) ;",
    "let p : & r#Vec < r#Old > = r#P { r#v } ;",
    "r#m ! ( r#a + b ) ;",
    "m ! ( a * 1 + ) ;",
    "SKIP f ( a ) ;",
    "SKIP_UNIT f ( a * 1 ) ;",
    "SKIP_OTHER f ( a * 1 ) ;",
];

const GAPS: &[&str] = &[
    " ",
    " ",
    " ",
    " ",
    " ",
    "\n",
    "\r\n\t",
    " /* } /* \" */ */ ",
    " // { \"\n",
    " /*\n// */ ",
];

const ITEMS: &[&str] = &[
    "fn k ( ) { @ }",
    "#[inline] pub fn k ( ) { @ }",
    "impl < T > S < { 1 } > for T where T : U , { fn k ( ) { @ } const N : u8 = 1 ; }",
    "#[cfg(test)] mod tests { fn k ( ) { @ } }",
    "const K : ( ) = { @ } ;",
    "trait T { fn k ( ) ; fn l ( ) { @ } }",
    "wrap ! { fn k ( ) { @ } }",
    "struct Old ;",
    "use x :: { Old , y } ;",
];

/// Items that traversals pass over, and items that hold some.
const EXCLUDED_ITEMS: &[&str] = &[
    "fn k ( ) { d + ; }",
    "fn k ( ) { d + ; @ }",
    "SKIP fn k ( ) { @ }",
    "#[inline] SKIP_UNIT fn k ( ) { @ }",
    "#[inline] SKIP fn k ( ) { @ }",
    "impl + { fn k ( ) { @ } }",
    "impl S { fn k ( ) { d + ; } fn l ( ) { @ } }",
    "mod n { mod o { #[cold] SKIP fn k ( ) { } fn l ( ) { @ } } }",
    "wrap ! { fn k ( ) { d + ; } fn l ( ) { @ } }",
];

const TRAVERSALS: &[&str] = &[
    "everywhere",
    "oncetd",
    "oncebu",
    "alltd",
    "sometd",
    "outermost",
    "innermost",
    "own",
];

/// A step that only reports or matches would keep a loop going.
const SINGLE_PASSES: &[&str] = &["everywhere", "oncetd", "oncebu", "alltd", "sometd", "own"];

/// Puts `gaps` in turn in the place of the spaces between tokens.
fn with_gaps(text: &str, gaps: &[&str]) -> String {
    // The spaces inside the literals are not gaps.
    let text = text.replace("x * 1", "x~*~1").replace("// \"", "//~\"");

    let mut spaced = String::new();
    for (token, gap) in text.split(' ').zip(gaps.iter().cycle()) {
        spaced.push_str(token);
        spaced.push_str(gap);
    }
    spaced
        .replace('~', " ")
        .replace("SKIP_UNIT", "\n// rewrite: skip unit\n")
        .replace("SKIP_OTHER", "\n// rewrite: skip other\n")
        .replace("SKIP", "\n// rewrite: skip\n")
}

fn file() -> impl Strategy<Value = String> {
    let form = prop_oneof![2 => select(ITEMS), 1 => select(EXCLUDED_ITEMS)];
    let item = (form, vec(select(STATEMENTS), 0..3))
        .prop_map(|(item, statements)| item.replace('@', &statements.join(" ")));
    (vec(item, 1..4), vec(select(GAPS), 1..40))
        .prop_map(|(items, gaps)| with_gaps(&items.join(" "), &gaps))
}

fn rules(steps: &'static [&str]) -> impl Strategy<Value = String> {
    vec(select(steps), 1..5).prop_map(|rules| format!("({})", rules.join(" <+ ")))
}

fn pass(traversals: &'static [&str], steps: &'static [&str]) -> impl Strategy<Value = String> {
    let parts = (select(traversals), select(TESTS), rules(steps), 0..6);
    parts.prop_map(|(traversal, test, rules, form)| match form {
        0 => format!("within ({test}) {rules}"),
        1 => format!("outside ({test}) {rules}"),
        2 => format!("{test} ; {traversal} {rules}"),
        _ => format!("{traversal} {rules}"),
    })
}

fn strategy(pass: impl Strategy<Value = String> + 'static) -> impl Strategy<Value = String> {
    pass.prop_recursive(2, 4, 2, |inner| {
        (inner.clone(), inner, 0..5).prop_map(|(a, b, form)| match form {
            0 => format!("({a}) <+ ({b})"),
            1 => format!("changed ({a}) ; ensure_use `x::z` ; try ({b})"),
            2 => format!("not ({a}) ; {b}"),
            _ => format!("try ({a}) ; {b}"),
        })
    })
}

/// Traversals of one level, whose result depends on the children on which a pass changes nothing.
fn bare_traversals() -> impl Strategy<Value = String> {
    let levels = vec(select(&["one", "some", "all"][..]), 1..4);
    let pass = select(&["everywhere", "oncetd"][..]);
    (levels, pass, rules(RULES), 0..3).prop_map(|(levels, pass, rules, form)| {
        let mut strategy = format!("{pass} {rules}");
        for level in levels {
            strategy = format!("{level} ({strategy})");
        }

        // The import shows whether the rest succeeded.
        match form {
            0 => strategy,
            1 => format!("{strategy} ; ensure_use `x::z`"),
            _ => format!("test ({strategy}) ; ensure_use `x::z`"),
        }
    })
}

/// The new text, the findings and the matches, if there is any of them.
fn rewritten(strategy: &Compiled, file: &str, options: Options) -> Option<String> {
    let options = Options {
        keeps_matches: true,
        ..options
    };
    let FileOutcome {
        verdict, sightings, ..
    } = rewrite(strategy, "a.rs", file.into(), &options);
    let new = verdict.change().map(|it| String::from_utf8_lossy(&it.new));
    let (findings, matches) = (&sightings.findings, &sightings.matches);
    (new.is_some() || !sightings.is_empty()).then(|| format!("{new:?} {findings:?} {matches:?}"))
}

fn compare(
    header: &str,
    strategy: &str,
    files: &[String],
    changed: &Tally,
) -> Result<(), TestCaseError> {
    let text = format!("{header}def own s = try (some (own s)) ; try s\nlet main = {strategy}");
    let input = Input::Text {
        name: "test",
        text: &text,
    };
    let Ok(compiled) = Compiled::new(input, "main") else {
        return Err(TestCaseError::reject("rejected"));
    };

    let without_skipping = Options {
        skips: false,
        ..Options::default()
    };
    for file in files {
        let expected = rewritten(&compiled, file, without_skipping);
        if expected.is_some() {
            changed.add_one();
        }
        let actual = rewritten(&compiled, file, Options::default());
        prop_assert_eq!(actual, expected, "{}\n{}", strategy, file);
    }
    Ok(())
}

#[test]
fn skipping_changes_nothing() {
    let changed = Tally::default();
    let cases = (strategy(pass(TRAVERSALS, RULES)), vec(file(), 3));
    check(400, cases, |(strategy, files)| {
        compare("", &strategy, &files, &changed)
    });
    changed.assert_over(150, "files change");
}

#[test]
fn skipping_changes_nothing_under_bare_traversals() {
    let changed = Tally::default();
    let cases = (bare_traversals(), vec(file(), 3));
    check(400, cases, |(strategy, files)| {
        compare("", &strategy, &files, &changed)
    });
    changed.assert_over(150, "files change");
}

#[test]
fn skipping_changes_no_finding() {
    let reported = Tally::default();
    let cases = (strategy(pass(SINGLE_PASSES, LINTS)), vec(file(), 3));
    check(300, cases, |(strategy, files)| {
        compare(LINT_BINDINGS, &strategy, &files, &reported)
    });
    reported.assert_over(150, "files have findings");
}

#[test]
fn skipping_changes_no_match() {
    let matched = Tally::default();
    let cases = (pass(SINGLE_PASSES, MATCHES), vec(file(), 3));
    check(150, cases, |(strategy, files)| {
        compare("", &strategy, &files, &matched)
    });
    matched.assert_over(50, "files have matches");
}

/// Each way to reach `min` and `max`, and to hide them, in scopes that are skipped one by one.
const SCOPES: &[&str] = &[
    "fn k() { @ }",
    "fn k(min: F) { @ }",
    "fn k() { use std::cmp::max as min; @ }",
    "fn k() { use std::cmp::min as small; small(a, 1); }",
    "fn k() { use std::cmp as c; c::min(a, 1); }",
    "impl S { fn k() { @ } fn l() { low(a, 1); } }",
    "use std::cmp::min as low;",
    "mod globbed { use std::cmp::*; fn k() { @ } }",
    "mod child { use super::*; fn k() { @ } }",
    "mod child { fn k() { super::least(a, 1); } }",
    "mod own { fn min() {} fn k() { @ } }",
    "mod again { pub use std::cmp::min as tiny; } fn k() { again::tiny(a, 1); }",
    "fn k() { m!(r#min(a, 1), least(a, 1)); }",
    "fn k() { unrelated(); }",
];

fn file_with_names() -> impl Strategy<Value = String> {
    let scope = (select(SCOPES), vec(select(NAMES.statements), 0..3))
        .prop_map(|(scope, statements)| scope.replace('@', &statements.join(" ")));
    (select(NAMES.imports), vec(scope, 1..4))
        .prop_map(|(imports, scopes)| format!("{imports}\n{}\n", scopes.join("\n")))
}

fn strategy_with_names() -> impl Strategy<Value = String> {
    let traversals = select(SINGLE_PASSES);
    let steps = (NAMES.step(), NAMES.step(), NAMES.step());
    (traversals, steps, 0..6).prop_map(|(traversal, (a, b, c), form)| match form {
        0 => format!("within (has {a}) ({b} <+ {c})"),
        1 => format!("not (has {a}) ; {traversal} ({b} <+ {c})"),
        2 => format!("everywhere {a} ; {traversal} ({b} <+ {c})"),
        3 => format!("one (oncetd {a}) ; everywhere {b}"),
        4 => format!("{traversal} ({a} ; warn \"a\" <+ {b} ; deny \"b\" <+ {c})"),
        _ => format!("{traversal} ({a} ; try {b} <+ {c})"),
    })
}

#[test]
fn skipping_changes_nothing_with_resolved_names() {
    let changed = Tally::default();
    let cases = (strategy_with_names(), vec(file_with_names(), 3));
    check(200, cases, |(strategy, files)| {
        compare(NAMES.header, &strategy, &files, &changed)
    });
    changed.assert_over(80, "files change");
}
