//! The checker against whole runs on source files, with the printer's refusals and resolved names.

use proptest::prelude::*;
use testkit::seeded::check;

use super::harness::Tally;
use super::quoted::{ATTRIBUTES, Generated, LISTS, NAMES, SORTS, Theme};
use crate::diagnostic::Diagnostic;
use crate::interaction::Lab;
use crate::types::Types;

/// A strategy without a trace fails at every node, at either precision.
fn nothing_rejected_succeeds(theme: Theme) {
    let rejected = Tally::default();
    let steps = (theme.strategy(), theme.strategy()).prop_map(|(a, b)| format!("{a} ; {b}"));
    check(250, (steps, theme.files()), |(strategy, files)| {
        let alone = theme.read(&strategy);
        let mut types = Types::new(&alone.program);
        if !types.traces(alone.root()).is_empty() && !types.refined_traces(alone.root()).is_empty()
        {
            return Ok(());
        }

        rejected.add_one();
        let generated = theme.read(&format!("oncetd ({strategy})"));
        let mut lab = Lab::new(&generated.program);
        for file in &files {
            let trial = lab.run(generated.root(), file).expect("it needs no types");
            prop_assert!(!trial.has_succeeded, "{strategy} succeeds in\n{file}");
        }
        Ok(())
    });
    rejected.assert_over(40, "strategies have no trace");
}

/// Whether it says that the part it points at can be used by no run.
fn is_about_dead_part(warning: &Diagnostic) -> bool {
    const NAMES: [&str; 5] = [
        "dead-part",
        "dead-rule",
        "shadowed-arm",
        "only-the-file",
        "preempted-rule",
    ];
    let text = warning.to_string();
    !warning.is_error()
        && !warning.message().starts_with("the entry")
        && !text.contains("in this choice")
        && NAMES
            .iter()
            .any(|name| text.contains(&format!("allow {name}`")))
}

/// `strategy` with `fail` for the part that `warning` points at, if that is written in it.
fn without_part(theme: Theme, strategy: &str, warning: &Diagnostic) -> Option<Generated> {
    let line = theme.header.lines().count() + 2;
    let position = warning
        .position()
        .filter(|it| it.file == "test" && it.line == line)?;
    let (before, rest) = strategy.split_at(position.column - 1);
    let part = warning.underlined_text()?;
    let after = rest.strip_prefix(part)?;

    // A part's span leaves out the parentheses at its two ends.
    let [opened, closed] = ['(', ')'].map(|it| part.matches(it).count());
    let open = "(".repeat(opened.saturating_sub(closed));
    let close = ")".repeat(closed.saturating_sub(opened));
    Some(theme.read(&format!("{before}{open}fail{close}{after}")))
}

fn dead_parts_can_go(theme: Theme, strategies: impl Strategy<Value = String>) {
    let removed = Tally::default();
    check(150, (strategies, theme.files()), |(strategy, files)| {
        let generated = theme.read(&strategy);
        let mut warnings = generated.diagnostics();
        warnings.retain(is_about_dead_part);

        for warning in &warnings {
            if let Some(smaller) = without_part(theme, &strategy, warning) {
                removed.add_one();
                prop_assert_eq!(
                    smaller.results(&files),
                    generated.results(&files),
                    "{}",
                    warning
                );
            }
        }
        Ok(())
    });
    removed.assert_over(20, "parts are dead");
}

/// Each ends with a traversal and a name that may be resolved. So whichever part is taken out, it
/// runs on the file, and the run looks after imports.
fn entries(theme: Theme) -> impl Strategy<Value = String> {
    let rules = || proptest::collection::vec(theme.step(), 1..4).prop_map(|it| it.join(" <+ "));
    let passes = prop_oneof![
        3 => (theme.strategy(), theme.strategy()).prop_map(|(a, b)| format!("everywhere ({a} <+ {b})")),
        2 => (rules(), theme.strategy()).prop_map(|(a, b)| format!("everywhere (({a}) ; {b} || {a})")),
        2 => (rules(), rules()).prop_map(|(a, b)| format!("everywhere ({a}) ; everywhere ({b})")),
        1 => (theme.strategy(), theme.strategy()).prop_map(|(a, b)| format!("everywhere {a} ; try {b}")),
    ];
    passes.prop_map(|passes| format!("{passes} ; all (try (match `max(0, 0, 0)`))"))
}

macro_rules! for_each_theme {
    ($($name:ident $theme:ident)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn nothing_rejected_ever_succeeds() {
                nothing_rejected_succeeds($theme);
            }

            #[test]
            fn removing_a_dead_part_changes_no_result() {
                dead_parts_can_go($theme, entries($theme));
            }
        }
    )*};
}

for_each_theme! {
    lists LISTS
    attributes ATTRIBUTES
    sorts SORTS
    names NAMES
}

#[test]
fn sequence_is_associative() {
    let changed = Tally::default();
    let runs = proptest::sample::select(&LISTS.steps[10..12]);
    let parts = (runs, LISTS.step(), LISTS.strategy(), 0..2);
    check(
        150,
        (parts, LISTS.files()),
        |((run, step, other, form), files)| {
            let [a, b, c] = match form {
                0 => [format!("({run})"), step, other],
                _ => [format!("(try {step})"), format!("({run})"), other],
            };
            let results = |strategy: String| {
                LISTS
                    .read(&format!("everywhere ({strategy})"))
                    .results(&files)
            };

            let flat = results(format!("{a} ; {b} ; {c}"));
            prop_assert_eq!(&results(format!("({a} ; {b}) ; {c}")), &flat);
            prop_assert_eq!(&results(format!("{a} ; ({b} ; {c})")), &flat);
            if flat[0].as_ref() != Some(&files[0]) {
                changed.add_one();
            }
            Ok(())
        },
    );
    changed.assert_over(15, "files change");
}

/// Past the limit on traces, one stands for all. It must still let through what the strategy does.
#[test]
fn a_widened_trace_allows_each_run() {
    let widened = Tally::default();
    let many = "(id || id || id || id || id || id)";
    let steps = (SORTS.strategy(), SORTS.step());
    check(40, (steps, SORTS.files()), |((first, second), files)| {
        let strategy = format!("{first} ; {many} ; {many} ; {many} ; {many} ; {second}");
        let generated = SORTS.read(&strategy);
        let traces = Types::new(&generated.program).refined_traces(generated.root());
        if traces.iter().any(|trace| trace.is_widened) {
            widened.add_one();
        }

        let exact = SORTS.read(&format!("oncetd ({first} ; {second})"));
        let trial = Lab::new(&exact.program).run(exact.root(), &files[0]);
        prop_assert!(!traces.is_empty() || !trial.is_some_and(|it| it.has_succeeded));
        Ok(())
    });
    widened.assert_over(5, "strategies are widened");
}
