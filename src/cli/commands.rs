//! The subcommands, but for `check`.

use std::path::{Path, PathBuf};

use clap::CommandFactory;

use super::args::{Args, EvalArgs, inline_input};
use super::console::{Console, read_input};
use super::signals;
use super::status::Status;
use crate::diagnostic::{Diagnostic, counted};
use crate::driver::{self, Checked, ExampleFailure, ExampleRunner, Results};
use crate::lang::{self, Language};
use crate::program::{Example, Input, LIBRARY, Program, bundled};
use crate::report::{DiffStyle, example_diff};
use crate::server::{self, Ending};

pub fn eval(args: &EvalArgs, console: &Console) -> Status {
    let context = args.strategy.as_deref().map(Input::File);
    let request = inline_input(&args.expression).in_language(args.lang);
    let checked = Checked::new(request, context, None);
    console.report_all(&checked.diagnostics);
    if checked.is_rejected() {
        return Status::NotDone;
    }

    let Some(binding) = checked.program.own_bindings().last() else {
        return console.fail(&Diagnostic::error("there is no expression to run"));
    };
    let wanted = if args.all {
        Results::All
    } else {
        Results::First
    };
    let results = match driver::evaluate(&checked.program, binding, wanted) {
        Ok(results) => results,
        Err(error) => return console.fail(&error),
    };

    if results.is_empty() {
        console.print("fail\n");
    }
    console.print_all(results.iter().map(|result| format!("succ {result}\n")));
    Status::Done
}

pub fn tree(file: &Path, language: Option<&'static dyn Language>, console: &Console) -> Status {
    let language = language.or(lang::of_file(file)).unwrap_or(lang::DEFAULT);
    let name = file.display().to_string();
    match read_input(file).and_then(|text| driver::tree(language, &name, &text)) {
        Ok((shown, warnings)) => {
            console.print(shown + "\n");
            console.report_all(&warnings);
            Status::Done
        }
        Err(error) => console.fail(&error),
    }
}

pub fn test(files: &[PathBuf], console: &Console) -> Status {
    // An example may start an analyzer.
    if let Err(error) = signals::clear_up_first() {
        return console.fail(&error);
    }

    let mut status = Status::Done;
    let mut passed = 0;
    let mut failed = 0;
    for file in files {
        let checked = Checked::new(Input::File(file).into(), None, None);
        console.report_all(&checked.diagnostics);
        if checked.is_rejected() {
            status = Status::NotDone;
            continue;
        }

        let mut runner = ExampleRunner::new(&checked.program);
        for example in &checked.program.examples {
            match runner.run(example) {
                Ok(()) => passed += 1,
                Err(failure) => {
                    failed += 1;
                    status = status.max(Status::Finding);
                    report_failure(&checked.program, example, failure, console);
                }
            }
        }
    }

    let examples = counted(passed + failed, "example");
    console.print(format!("{examples}: {passed} passed, {failed} failed\n"));
    status
}

fn report_failure(
    program: &Program,
    example: &Example,
    failure: ExampleFailure,
    console: &Console,
) {
    let message = format!("an example of `{}` fails", example.name);
    console.report(&Diagnostic::error(message).at(program.sources.mark(example.at, "")));

    match failure {
        ExampleFailure::Error(diagnostics) => console.report_all(&diagnostics),
        ExampleFailure::Differs {
            expected,
            actual,
            diagnostics,
        } => {
            console.report_all(&diagnostics);
            let style = DiffStyle {
                colored: console.colors_output,
                ..DiffStyle::default()
            };
            console.print(example_diff(&expected, &actual, style));
        }
    }
}

pub fn list(console: &Console) -> Status {
    let name_lengths = LIBRARY.iter().map(|file| file.name.len());
    let width = name_lengths.max().unwrap_or(0);
    let lines = LIBRARY
        .iter()
        .map(|file| format!("std:{:width$}  {}\n", file.name, file.summary()));
    console.print_all(lines);
    Status::Done
}

pub fn print_bundled(name: &str, console: &Console) -> Status {
    match bundled(name.trim_start_matches("std:")) {
        Ok(text) => {
            console.print(text);
            Status::Done
        }
        Err(error) => console.fail(&error),
    }
}

pub fn lsp(console: &Console) -> Status {
    // It may have a scratch folder, for the bundled files.
    if let Err(error) = signals::clear_up_first() {
        return console.fail(&error);
    }
    match server::serve() {
        Ending::AfterShutdown => Status::Done,
        // The protocol asks for this status.
        Ending::Abrupt => Status::Finding,
    }
}

pub fn completions(shell: clap_complete::Shell, console: &Console) -> Status {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Args::command(), "rewrite", &mut script);
    console.print(script);
    Status::Done
}

pub fn man(console: &Console) -> Status {
    // The man page has no place for text before the usage line, so the examples go at its end.
    // It also fills its paragraphs, so each line becomes one.
    let command = Args::command();
    let examples = command.get_before_help().cloned().unwrap_or_default();
    let epilogue = command.get_after_help().cloned().unwrap_or_default();
    let text = format!("{examples}\n{epilogue}");
    let paragraphs: Vec<_> = text.lines().filter(|line| !line.is_empty()).collect();
    let command = command.after_help(paragraphs.join("\n\n"));

    let mut page = Vec::new();
    if let Err(error) = clap_mangen::Man::new(command).render(&mut page) {
        let message = format!("cannot make the man page: {error}");
        return console.fail(&Diagnostic::error(message));
    }
    console.print(page);
    Status::Done
}
