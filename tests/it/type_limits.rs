//! The checker's limits: types are exact up to them, and past them still allow every run.

use crate::support::{Output, Sandbox};

const TRACE_LIMIT: usize = 1024;
const NODE_LIMIT: usize = 4096;
const FORMAL_NODES_SHOWN: usize = 50_000;

/// Checks `let s = body`, in which `ways_N` has N traces, for each power of 2 up to 1,024.
fn check(body: &str, options: &[&str]) -> Output {
    let mut text = "let s = let ways_1 = id in\n".to_owned();
    for half in (0..10).map(|power| 1 << power) {
        text += &format!("let ways_{} = ways_{half} || ways_{half} in\n", 2 * half);
    }
    if !body.contains("ways_") {
        text = "let s = ".to_owned();
    }

    let sandbox = Sandbox::new().with("s.elv", text + body);
    sandbox.run(&[&["check", "s.elv"], options].concat())
}

/// The printed type of `body`, which is the last binding.
fn type_of(body: &str, options: &[&str]) -> String {
    let printed = check(body, options).exits(0).stdout;
    let (_, own) = printed.rsplit_once("s : ").expect("it has a type");
    own.to_owned()
}

fn is_widened(body: &str) -> bool {
    type_of(body, &[]).contains("// widened")
}

fn joined(count: usize, separator: &str, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect::<Vec<_>>().join(separator)
}

/// A tuple with this many elements, all but the last of which are `element`.
fn tuple(length: usize, element: &str) -> String {
    format!("({}())", format!("{element}, ").repeat(length - 1))
}

#[test]
fn traces_are_exact_up_to_their_limit() {
    for body in [
        "ways_1024",
        "ways_32 ; ways_32",
        "(rule A x -> x ; ways_1024) <+ rule A (B x) -> x",
    ] {
        assert_eq!(type_of(body, &[]).lines().count(), TRACE_LIMIT, "{body}");
    }
    assert!(is_widened("ways_1024 || id"));
    assert!(is_widened("id ; (ways_1024 || id) ; id"));
}

#[test]
fn traces_are_lettered_past_z() {
    let printed = type_of("ways_32", &[]);
    assert!(printed.contains("| z0 -> z0\n  | aa0 -> aa0\n  | ab0 -> ab0\n"));
}

#[test]
fn a_widened_trace_keeps_what_its_paths_have_in_common() {
    let body = "(rule A (B x) -> C (D x) ; ways_1024) || rule A (E x) -> C (D ())";
    assert!(type_of(body, &[]).starts_with("A a0 -> C (D a1)\n"));
}

#[test]
fn widening_raises_no_false_alarm() {
    let with_attribute = "rule `{ #[a] f(); }` -> `2`";
    for body in [
        "(rule A x -> x ; ways_1024) || rule B x -> x".to_owned(),
        "(ways_1024 || type_of) ; match type`Vec<$_>` ; match type`Vec<$_, $_>`".to_owned(),
        format!("rule `{{ f(); }}` -> `1` <+ (({with_attribute} ; ways_1024) || {with_attribute})"),
    ] {
        let stderr = check(&body, &[]).exits(0).stderr;
        assert!(
            !stderr.contains("this rule lies") && !stderr.contains("`<+`"),
            "{body}: {stderr}"
        );
    }
}

/// The first arm matches an operation, which has no guard. No guarded arm shadows a widened one.
#[test]
fn a_widened_arm_that_takes_attributes_is_not_shadowed() {
    let is_shadowed = |attribute: &str| {
        let first = "rule `{ f(); } + $y` -> `$y`";
        let later = format!("rule `{{ {attribute} f(); }} + 1` -> `2`");
        let body = format!("{first} <+ (({later} ; ways_1024) || {later})");
        let stderr = check(&body, &[]).exits(0).stderr;
        stderr.contains("an arm of `<+` is shadowed")
    };
    assert!(is_shadowed(""));
    assert!(!is_shadowed("#[a]"));
}

#[test]
fn shapes_are_exact_up_to_their_limit() {
    // A rule counts each node, and each place for a child.
    let written = |length| format!("rule x -> {}", tuple(length, "x"));
    assert!(!is_widened(&written(NODE_LIMIT - 2)));
    assert!(!type_of(&written(NODE_LIMIT - 2), &[]).contains("a1"));
    assert!(is_widened(&written(NODE_LIMIT - 1)));

    // A composed trace counts each element and each pair.
    let composed = |length| format!("{} ; id", written(length));
    assert!(type_of(&composed(NODE_LIMIT / 2), &[]).contains("(a0, ())"));
    assert!(!is_widened(&composed(NODE_LIMIT / 2)));
    assert!(is_widened(&composed(NODE_LIMIT / 2 + 1)));

    let names = joined(1500, ", ", |n| format!("x{n}"));
    let taken_apart = format!("{} ; rule ({names}, ()) -> x7", written(1501));
    assert_eq!(type_of(&taken_apart, &[]), "a0 -> a0\n");
}

#[test]
fn a_condition_adds_nothing_if_its_result_is_too_large() {
    let refined = |length| {
        let condition = format!("$y = (rule z -> {}) $x", tuple(length, "z"));
        type_of(&format!("rule x -> y where {condition}"), &["--refined"])
    };
    assert!(refined(NODE_LIMIT / 2).contains("(a0, ())"));
    assert_eq!(refined(NODE_LIMIT / 2 + 1), "a0 -> a1\n");
}

#[test]
fn a_shape_that_is_too_large_keeps_four_levels() {
    let large = tuple(NODE_LIMIT / 2, "x");
    let body = format!("rule x -> A (B (C (D (E {large})))) ; id");
    assert!(type_of(&body, &[]).starts_with("a0 -> A (B (C (D a1)))\n"));
}

/// Each capture is a pair of the one next to it, so the last would have 2^40 nodes.
#[test]
fn unification_that_doubles_at_each_step_is_cut_off() {
    let captures = joined(41, ", ", |n| format!("$a{n}"));
    let pairs = |from: usize| joined(40, ", ", |n| format!("[$a{0}, $a{0}]", n + from));
    let singles = |from: usize| joined(40, ", ", |n| format!("$a{}", n + from));

    for (pairs, singles) in [(pairs(0), singles(1)), (pairs(1), singles(0))] {
        let body = format!(
            "rule `f({captures})` -> `g(h({pairs}), h({singles}))` ; rule `g($y, $y)` -> `1`"
        );
        assert!(is_widened(&body));
    }
}

#[test]
fn a_type_says_so_if_it_leaves_out_uses_of_an_argument() {
    let uses = |count: usize| {
        type_of(
            &format!("id\ndef uses t = t{}", " ; t".repeat(count - 1)),
            &[],
        )
    };
    assert_eq!(uses(256).matches(" -> ").count(), 257);
    assert!(!uses(256).contains("// widened"));
    assert_eq!(uses(257).matches(" -> ").count(), 257);
    assert!(uses(257).contains("// widened"));
}

#[test]
fn a_formal_type_that_is_too_long_to_write_is_cut_off() {
    let body = format!("{}id", "rule x -> (A x, B x) ; ".repeat(30));
    let printed = type_of(&body, &["--formal"]);
    assert!(printed.contains('…') && printed.len() < 1 << 20);
}

/// A strategy whose output type has this many nodes, if it is written out.
fn with_output_of(nodes: usize) -> String {
    match nodes {
        1 => "id".to_owned(),
        _ if nodes.is_multiple_of(2) => format!("{} ; rule x -> A x", with_output_of(nodes - 1)),
        _ => format!("{} ; rule x -> (x, x)", with_output_of(nodes / 2)),
    }
}

#[test]
fn a_formal_type_is_written_in_full_up_to_its_limit() {
    let ending = |excess: usize| {
        // The input, the last pair, and its variant with two payloads are five more nodes.
        let first = with_output_of(FORMAL_NODES_SHOWN + excess - 5);
        let body = format!("{first} ; (rule x -> (x, B ()) || rule x -> (x, C ()))");
        let printed = type_of(&body, &["--formal"]);
        let (_, variant) = printed.rsplit_once('<').expect("it ends in a variant");
        variant.to_owned()
    };
    assert!(ending(0).starts_with("B: ()[a] | C: ()[b] | r"));
    assert!(ending(1).starts_with("B: ()[a] | C: … | r"));
    assert!(ending(2).starts_with("B: … | r"));
}

#[test]
fn a_message_shows_200_characters_of_a_shape() {
    let dead_end = |length| {
        let name = "n".repeat(length);
        check(&format!("rule `a` -> `{name}` ; match `f()`"), &[]).exits(1)
    };
    dead_end(200).says(&format!("gives `{}`", "n".repeat(200)));
    dead_end(201).says(&format!("gives `{}…`", "n".repeat(200)));
}

#[test]
fn no_more_than_100_parts_are_warned_of() {
    let arms = joined(120, "\n<+ ", |n| format!("rule A (B{n} x) -> x"));
    let stderr = check(&format!("rule A x -> x <+ {arms}"), &[]).stderr;
    assert_eq!(stderr.matches("an arm of `<+` is shadowed").count(), 100);
}
