//! `rewrite check`.

use super::args::{CheckArgs, inline_input};
use super::console::Console;
use super::status::Status;
use crate::diagnostic::Diagnostic;
use crate::driver::{Checked, Inspection};
use crate::interaction::Analysis;
use crate::program::{Binding, Input};
use crate::types::Types;

pub fn check(args: &CheckArgs, console: &Console) -> Status {
    let mut status = Status::Done;
    for file in &args.files {
        if args.files.len() > 1 {
            console.print(format!("// {}\n", file.display()));
        }
        status = status.max(check_one(Input::File(file), args, console));
    }
    if let Some(text) = &args.inline {
        status = status.max(check_one(inline_input(text), args, console));
    }
    status
}

fn check_one(input: Input, args: &CheckArgs, console: &Console) -> Status {
    let inspect = |inspection: Inspection| print_and_analyse(inspection, args, console);
    let request = input.in_language(args.lang);
    let checked = Checked::inspecting(request, None, Some(&args.entry), inspect);
    console.report_all(&checked.diagnostics);

    let is_denied = args.deny_warnings && !checked.diagnostics.is_empty();
    if !checked.program.was_found {
        Status::NotDone
    } else if checked.is_rejected() || is_denied {
        Status::Finding
    } else {
        Status::Done
    }
}

/// Prints each binding's type, and adds the findings that take a run of the engine.
fn print_and_analyse(inspection: Inspection, args: &CheckArgs, console: &Console) {
    let Inspection {
        program,
        types,
        entry,
        diagnostics,
    } = inspection;
    let bindings = program.own_bindings();
    let mut texts: Vec<_> = bindings
        .map(|it| description(types, it, args) + "\n")
        .collect();

    if !diagnostics.iter().any(Diagnostic::is_error) {
        let mut analysis = Analysis::new(program, types);
        diagnostics.extend(analysis.warnings(entry));
        if args.properties {
            for (text, binding) in texts.iter_mut().zip(program.own_bindings()) {
                *text += &analysis.properties(binding).to_string();
            }
        }
    }
    console.print_all(texts);
}

fn description(types: &mut Types, binding: &Binding, args: &CheckArgs) -> String {
    if args.formal {
        types.describe_formally(binding)
    } else if args.refined {
        types.describe_refined(binding)
    } else {
        types.describe(binding)
    }
}
