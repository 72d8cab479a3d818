//! Runs the `example`s of a strategy file.

use super::compiled::Runnable;
use super::host::Whereabouts;
use super::outcome::Verdict;
use super::pipeline::{Options, rewrite_with};
use crate::diagnostic::Diagnostic;
use crate::lang::SnippetFrame;
use crate::program::{Example, Program};

pub enum ExampleFailure {
    Differs {
        expected: String,
        actual: String,
        diagnostics: Vec<Diagnostic>,
    },
    Error(Vec<Diagnostic>),
}

pub struct ExampleRunner<'p> {
    program: &'p Program,
    /// The last example's entry, which the next one often shares.
    last_entry: Option<Runnable>,
}

impl<'p> ExampleRunner<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            last_entry: None,
        }
    }

    /// Puts the example's snippet into a file of its own, and rewrites that like any other.
    pub fn run(&mut self, example: &Example) -> Result<(), ExampleFailure> {
        let program = self.program;
        let input = dedented(&example.input);
        let Some(SnippetFrame { before, after }) =
            program.language.snippet_frame(&input, example.sort)
        else {
            let message = format!("this example's snippet is not {}", program.language.name());
            let error = Diagnostic::error(message).at(program.sources.mark(example.at, ""));
            return Err(ExampleFailure::Error(vec![error]));
        };

        let runnable = self.runnable(example);
        let text = [before, &input, after].concat().into_bytes();
        let project = program.language.project();
        let nowhere = Whereabouts::nowhere(&*project);
        let options = Options::default();
        let outcome = rewrite_with(program, runnable, nowhere, "<example>", text, &options);
        let actual = match &outcome.verdict {
            Verdict::Failed => return Err(ExampleFailure::Error(outcome.diagnostics)),
            Verdict::Changed(change) => without_frame(&change.new, before, after),
            _ => input.trim().to_owned(),
        };

        let expected = example.output.as_deref().map_or(input, dedented);
        if actual == expected.trim() {
            return Ok(());
        }
        Err(ExampleFailure::Differs {
            expected: expected.trim().to_owned(),
            actual,
            diagnostics: outcome.diagnostics,
        })
    }

    fn runnable(&mut self, example: &Example) -> &Runnable {
        let root = self.program.applied(example.entry);
        if self
            .last_entry
            .as_ref()
            .is_some_and(|last| last.root != root)
        {
            self.last_entry = None;
        }
        self.last_entry
            .get_or_insert_with(|| Runnable::new(self.program, root))
    }
}

/// What a strategy adds above the frame, such as an import, counts as part of the result.
fn without_frame(file: &[u8], before: &str, after: &str) -> String {
    let text = String::from_utf8_lossy(file).replacen(before, "", 1);
    let after = after.trim_start_matches('\n');
    text.strip_suffix(after).unwrap_or(&text).trim().to_owned()
}

/// A snippet without the blank lines round it, and without the indentation of the strategy file.
fn dedented(snippet: &str) -> String {
    const BLANKS: [char; 2] = [' ', '\t'];
    let indent = |line: &str| line.len() - line.trim_start_matches(BLANKS).len();

    // The first line starts after the quote, so it says nothing about the margin.
    let mut lines = snippet.lines();
    let first = lines.next().unwrap_or_default();
    let written = lines.clone().filter(|line| !line.trim().is_empty());
    let margin = written.map(indent).min().unwrap_or(0);

    let mut text = first.trim_start_matches(BLANKS).to_owned();
    for line in lines {
        text.push('\n');
        text.push_str(&line[margin.min(indent(line))..]);
    }
    text.trim_start_matches('\n').trim_end().to_owned()
}
