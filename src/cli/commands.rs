//! The subcommands.

use std::path::{Path, PathBuf};

use clap::CommandFactory;

use super::Status;
use super::args::Args;
use super::console::{Console, read_input};
use crate::diagnostic::{Diagnostic, counted};
use crate::driver::{self, Checked, ExampleFailure};
use crate::program::{Input, LIBRARY, Program, Reach};
use crate::report::{DiffStyle, diff_of_texts};
use crate::types::Types;

/// The name that messages give to a strategy from the command line.
pub const INLINE: &str = "<inline>";

pub fn check(
    files: &[PathBuf],
    inline: Option<&str>,
    formal: bool,
    entry: &str,
    console: &Console,
) -> Status {
    let print_types = |program: &Program, types: &mut Types| {
        for binding in program
            .bindings
            .iter()
            .filter(|binding| binding.reach == Reach::Own)
        {
            console.print(
                if formal {
                    types.describe_formally(binding)
                } else {
                    types.describe(binding)
                } + "\n",
            );
        }
    };
    let inputs = files
        .iter()
        .map(|file| Input::File(file))
        .chain(inline.map(|text| Input::Text { name: INLINE, text }));
    let check = |input| {
        if let (Input::File(file), true) = (input, files.len() > 1) {
            console.print(format!("// {}\n", file.display()));
        }
        let checked = Checked::inspecting(input, None, Some(entry), print_types);
        console.report_all(&checked.diagnostics);
        match checked.is_rejected() {
            _ if !checked.program.was_found => Status::NotDone,
            true => Status::Finding,
            false => Status::Done,
        }
    };
    inputs.map(check).max().unwrap_or(Status::Done)
}

pub fn eval(expression: &str, file: Option<&Path>, all: bool, console: &Console) -> Status {
    let checked = Checked::new(
        Input::Text {
            name: INLINE,
            text: expression,
        },
        file.map(Input::File),
        None,
    );
    console.report_all(&checked.diagnostics);
    if checked.is_rejected() {
        return Status::NotDone;
    }
    let binding = checked
        .program
        .bindings
        .iter()
        .rfind(|binding| binding.reach == Reach::Own);
    match binding
        .ok_or(Diagnostic::error("there is no expression to run"))
        .and_then(|binding| driver::evaluate(&checked.program, binding, all))
    {
        Ok(results) if results.is_empty() => console.print("fail\n"),
        Ok(results) => console.print(
            results
                .iter()
                .map(|result| format!("succ {result}\n"))
                .collect::<String>(),
        ),
        Err(error) => return console.fail(&error),
    }
    Status::Done
}

pub fn tree(file: &Path, console: &Console) -> Status {
    match read_input(file).and_then(|text| driver::tree(&file.display().to_string(), &text)) {
        Ok((shown, warnings)) => {
            console.print(shown + "\n");
            console.report_all(&warnings);
            Status::Done
        }
        Err(error) => console.fail(&error),
    }
}

pub fn test(files: &[PathBuf], console: &Console) -> Status {
    let (mut status, mut passed, mut failed) = (Status::Done, 0, 0);
    for file in files {
        let checked = Checked::new(Input::File(file), None, None);
        console.report_all(&checked.diagnostics);
        if checked.is_rejected() {
            status = Status::NotDone;
            continue;
        }
        let (program, mut ready) = (&checked.program, None);
        for example in &program.examples {
            let Err(failure) = driver::run_example(program, example, &mut ready) else {
                passed += 1;
                continue;
            };
            (failed, status) = (failed + 1, status.max(Status::Finding));
            console.report(
                &Diagnostic::error(format!("an example of `{}` fails", example.name))
                    .at(program.sources.mark(example.at, "")),
            );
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
                    console.print(diff_of_texts(
                        ["expected", "actual"],
                        &(expected + "\n"),
                        &(actual + "\n"),
                        style,
                    ));
                }
            }
        }
    }
    console.print(format!(
        "{}: {passed} passed, {failed} failed\n",
        counted(passed + failed, "example")
    ));
    status
}

pub fn list(name: Option<&str>, console: &Console) -> Status {
    let Some(name) = name else {
        let width = LIBRARY
            .iter()
            .map(|bundled| bundled.name.len())
            .max()
            .unwrap_or(0);
        console.print(
            LIBRARY
                .iter()
                .map(|bundled| format!("std:{:width$}  {}\n", bundled.name, bundled.summary()))
                .collect::<String>(),
        );
        return Status::Done;
    };
    match crate::program::bundled(name.trim_start_matches("std:")) {
        Ok(text) => {
            console.print(text);
            Status::Done
        }
        Err(error) => console.fail(&error),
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
    let command = Args::command();
    let sections = [command.get_before_help(), command.get_after_help()]
        .into_iter()
        .flatten()
        .map(ToString::to_string);
    let epilogue = sections
        .collect::<Vec<_>>()
        .join("\n\n")
        .replace('\n', "\n\n")
        .replace("\n\n\n\n", "\n\n");
    let mut page = Vec::new();
    match clap_mangen::Man::new(command.after_help(epilogue)).render(&mut page) {
        Ok(()) => {
            console.print(page);
            Status::Done
        }
        Err(error) => console.fail(&Diagnostic::error(format!(
            "cannot make the man page: {error}"
        ))),
    }
}
