//! Runs a strategy on what its own file gives it: an `example`, or a term.

use super::attempt::FileHost;
use super::compile::Runnable;
use super::file::{Options, Verdict, rewrite_with};
use crate::diagnostic::Diagnostic;
use crate::engine::{Bans, Engine, Limits, Plan, Settings, Stopped};
use crate::program::{Binding, Example, Meaning, Program, Strategy, StrategyId};
use crate::source::{Document, sketch};
use crate::term::{Arena, Payload, Term};

pub enum ExampleFailure {
    Differs {
        expected: String,
        actual: String,
        diagnostics: Vec<Diagnostic>,
    },
    Error(Vec<Diagnostic>),
}

/// A snippet without the blank lines round it, and without the indentation of the strategy file.
fn dedented(snippet: &str) -> String {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let later_lines = snippet
        .lines()
        .skip(1)
        .filter(|line| !line.trim().is_empty());
    let margin = later_lines.map(indent).min().unwrap_or(0);
    let lines = snippet.lines().enumerate().map(|(index, line)| {
        &line[if index == 0 {
            indent(line)
        } else {
            margin.min(indent(line))
        }..]
    });
    lines
        .collect::<Vec<_>>()
        .join("\n")
        .trim_start_matches('\n')
        .trim_end()
        .to_owned()
}

/// Runs each example's entry as a run would. `ready` keeps the last entry, which the next example often shares.
pub fn run_example(
    program: &Program,
    example: &Example,
    ready: &mut Option<Runnable>,
) -> Result<(), ExampleFailure> {
    let input = dedented(&example.input);
    let Some((before, after)) = program.language.snippet_frame(&input, example.sort) else {
        let error = Diagnostic::error(format!(
            "this example's snippet is not {}",
            program.language.name()
        ));
        return Err(ExampleFailure::Error(vec![
            error.at(program.sources.mark(example.at, "")),
        ]));
    };
    let root = program.applied(example.entry);
    ready.take_if(|runnable| runnable.root != root);
    let runnable = ready.get_or_insert_with(|| Runnable::new(program, root));
    let outcome = rewrite_with(
        program,
        runnable,
        "<example>",
        [before, &input, after].concat().into_bytes(),
        &Options::default(),
    );
    let actual = match &outcome.verdict {
        Verdict::Failed => return Err(ExampleFailure::Error(outcome.diagnostics)),
        // What a strategy adds above the frame, such as an import, counts as part of the result.
        Verdict::Changed(change) => {
            let text = String::from_utf8_lossy(&change.new).replacen(before, "", 1);
            text.strip_suffix(after.trim_start_matches('\n'))
                .unwrap_or(&text)
                .trim()
                .to_owned()
        }
        _ => input.trim().to_owned(),
    };
    let expected = example
        .output
        .as_deref()
        .map_or(input, dedented)
        .trim()
        .to_owned();
    if actual == expected {
        Ok(())
    } else {
        Err(ExampleFailure::Differs {
            expected,
            actual,
            diagnostics: outcome.diagnostics,
        })
    }
}

/// The results of a binding that is a result: the first, or all of them.
pub fn evaluate(
    program: &Program,
    binding: &Binding,
    all: bool,
) -> Result<Vec<String>, Diagnostic> {
    if binding.meaning != Meaning::Result && program[binding.strategy] != Strategy::Fail {
        let error = Diagnostic::error("this is a strategy, so it has no result")
            .at(program.sources.mark(binding.body, ""));
        return Err(error.help("apply it to a term, as in `(rule x * 1 -> x) (2 * 1)`"));
    }
    let root = binding.strategy;
    let results = with_engine(program, root, None, |engine, document, unit| {
        let results = if all {
            engine.all(root, unit)
        } else {
            engine.first(root, unit).map(Vec::from_iter)
        }?;
        Ok(results
            .into_iter()
            .map(|result| sketch(document, result))
            .collect())
    });
    results.map_err(|stopped: Stopped| {
        let error = Diagnostic::error(format!("the strategy hit {}", stopped.limit));
        error.at(program
            .sources
            .mark(program.location(stopped.by), "this was at work"))
    })
}

/// Gives `work` an engine with no file behind it, and the unit value that a result is run on.
pub fn with_engine<R>(
    program: &Program,
    root: StrategyId,
    max_steps: Option<u64>,
    work: impl for<'a> FnOnce(&mut Engine<'a, '_>, &Document<'a>, Term<'a>) -> R,
) -> R {
    let (arena, plan, bans) = (Arena::default(), Plan::new(program, root), Bans::default());
    let document = Document::new(program.language, b"", &arena);
    let host = FileHost {
        document: &document,
        occurrences: None,
    };
    let settings = Settings {
        limits: Limits::scaled(0, max_steps),
        enters_macros: true,
        bans: &bans,
    };
    work(
        &mut Engine::new(program, &plan, &host, &arena, settings),
        &document,
        arena.gathered(&[], Payload::Tuple),
    )
}
