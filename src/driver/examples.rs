//! Runs the `example`s of a strategy file.

use rustc_hash::FxHashSet;

use super::compiled::Runnable;
use super::lone_text::rewrite_lone_text;
use super::options::Options;
use super::outcome::Verdict;
use crate::diagnostic::Diagnostic;
use crate::lang::outline::Scope;
use crate::lang::{Import, SnippetFrame, Sort};
use crate::program::{Example, Program};
use crate::syntax::NESTING_LIMIT;
use crate::term::Span;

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

    /// Whether running it may start an analyzer.
    pub fn asks_for_types(&mut self, example: &Example) -> bool {
        let assumptions = Options::default().assumptions;
        self.runnable(example).asks_for_types(assumptions)
    }

    /// Puts the example's snippet into a file of its own, and rewrites that like any other.
    pub fn run(&mut self, example: &Example) -> Result<(), ExampleFailure> {
        let program = self.program;
        let input = dedented(&example.input);
        let expected = example.output.as_deref().map_or(input.clone(), dedented);
        let Some(SnippetFrame { before, after }) = frame_for(program, example, &input, &expected)
        else {
            let message = format!("this example's snippet is not {}", program.language.name());
            let error = Diagnostic::error(message).at(program.sources.mark(example.at, ""));
            return Err(ExampleFailure::Error(vec![error]));
        };

        let runnable = self.runnable(example);
        let code = [before, &input, after].concat();
        let header = implied_imports(program, example, &[&code, &expected]);

        let (head, rest) = code.split_at(program.language.start_of_imports(code.as_bytes()));
        let text = [head, &header, rest].concat().into_bytes();
        let outcome = rewrite_lone_text(program, runnable, "<example>", text, &Options::default());
        let actual = match &outcome.verdict {
            Verdict::Failed => return Err(ExampleFailure::Error(outcome.diagnostics)),
            Verdict::Changed(change) if header.is_empty() => {
                without_frame(&change.new, before, after)
            }
            Verdict::Changed(change) => {
                let imports = top_imports(program, &change.new);
                let rest = &change.new[imports.last().map_or(head.len(), |it| it.end())..];
                let gap = &code[head.len()..code.len() - code[head.len()..].trim_start().len()];
                let new = [head.as_bytes(), gap.as_bytes(), rest.trim_ascii_start()].concat();
                without_frame(&new, before, after)
            }
            _ => input.trim().to_owned(),
        };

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

/// Not every expression can be a statement, and not every statement can stand in a file. So a
/// snippet that may be framed in several ways is framed as its result.
fn frame_for(
    program: &Program,
    example: &Example,
    input: &str,
    output: &str,
) -> Option<SnippetFrame> {
    let language = program.language;
    let is_expression = |code| {
        language
            .quote(code, Sort::Expression, NESTING_LIMIT)
            .is_ok()
    };
    let own = language.snippet_frame(input, example.sort)?;
    let is_statement = |code| language.quote(code, Sort::Statement, NESTING_LIMIT).is_ok();
    let needs_function = own.before.is_empty()
        && example.sort.is_none()
        && !input.contains('\n')
        && is_statement(input);
    if output.is_empty() || !(needs_function || (is_expression(input) && is_expression(output))) {
        return Some(own);
    }
    language.snippet_frame(output, example.sort).or(Some(own))
}

/// An example that shows no import has those of the `using`s above it, and does not show what
/// becomes of them.
fn implied_imports(program: &Program, example: &Example, texts: &[&str]) -> String {
    let has_import = |text: &&str| !top_imports(program, text.as_bytes()).is_empty();
    if example.usings.is_empty() || texts.iter().any(has_import) {
        return String::new();
    }

    let mut bound = FxHashSet::default();
    let latest = example
        .usings
        .iter()
        .rev()
        .filter(|it| bound.insert(&it.binds));
    let is_written = |it: &&Import| {
        !program
            .language
            .imports_for(it, &it.loaded_path())
            .is_empty()
    };
    let statements = latest
        .filter(is_written)
        .map(|import| program.language.show_import(import) + "\n");
    statements.collect::<String>() + "\n"
}

fn top_imports(program: &Program, text: &[u8]) -> Vec<Span> {
    let contents = program.language.read_scope(text, &Scope::of_file(text));
    contents.imports.iter().map(|import| import.span).collect()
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
