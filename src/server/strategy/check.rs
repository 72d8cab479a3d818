//! A strategy file's diagnostics: all that `rewrite check` says, and the examples that fail.

use std::cell::OnceCell;
use std::time::Duration;

use gen_lsp_types as lsp;

use super::file::StrategyFile;
use crate::diagnostic::Diagnostic;
use crate::driver::{Checked, ExampleFailure, ExampleRunner, Inspection};
use crate::interaction::Analysis;
use crate::interruption::Interrupted;
use crate::program::{Example, Input, Program};
use crate::server::documents::Document;
use crate::server::inbox::Patience;
use crate::server::places::{Places, mark_in};
use crate::server::positions::Positions;
use crate::term::Span;

/// How long after a keystroke the checker's findings wait for those that take a run.
const MOMENT: Duration = Duration::from_millis(25);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    /// Someone has just typed.
    Quick,
    Thorough,
}

/// Even after an interruption, what it has added to `found` holds, and so does the program.
pub fn check(
    document: &Document,
    places: &Places,
    pace: Pace,
    patience: &Patience,
    found: &mut Vec<lsp::Diagnostic>,
) -> (Program, Result<(), Interrupted>) {
    let input = Input::ReadBy {
        path: &document.path,
        read: &|path| places.reader.read(path),
    };
    let patience = match pace {
        Pace::Quick => &Patience::lasting(MOMENT),
        Pace::Thorough => patience,
    };
    let mut ending = Ok(());
    let checked = Checked::inspecting(input.into(), None, Some("main"), |inspection| {
        ending = add_what_takes_a_run(inspection, patience);
    });

    *found = shown(&checked, document, places);
    (checked.program, ending)
}

fn add_what_takes_a_run(inspection: Inspection, patience: &Patience) -> Result<(), Interrupted> {
    let Inspection {
        program,
        types,
        entry,
        diagnostics,
    } = inspection;
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Ok(());
    }

    // What is found of the rules comes first, since it says why an example is endless.
    diagnostics.extend(patience.run(|| Analysis::new(program, types).warnings(entry))?);
    let mut runner = ExampleRunner::new(program);
    for example in &program.examples {
        diagnostics.extend(patience.run(|| remark_on(example, program, &mut runner))?);
    }
    Ok(())
}

fn remark_on(
    example: &Example,
    program: &Program,
    runner: &mut ExampleRunner,
) -> Option<Diagnostic> {
    let mark = || program.sources.mark(example.at, "");
    // An analyzer builds code, and so would run what the project chooses.
    if runner.asks_for_types(example) {
        let note = "this example asks for types, so only `rewrite test` runs it";
        return Some(Diagnostic::note_of(note).at(mark()));
    }

    let (outcome, causes) = match runner.run(example).err()? {
        ExampleFailure::Error(causes) => (String::new(), causes),
        ExampleFailure::Differs {
            actual,
            diagnostics,
            ..
        } => {
            let gap = if actual.contains('\n') { "\n" } else { " " };
            (format!(": it gives{gap}`{actual}`"), diagnostics)
        }
    };
    let error = Diagnostic::error(format!("an example of `{}` fails{outcome}", example.name));
    let causes = causes.iter().map(Diagnostic::message);
    Some(causes.fold(error.at(mark()), Diagnostic::note))
}

/// An error in another file is shown at the import that leads there.
fn shown(checked: &Checked, document: &Document, places: &Places) -> Vec<lsp::Diagnostic> {
    let sources = &checked.program.sources;
    let name = document.path.display().to_string();
    let text = sources.named(&name).map_or("", |file| sources.text(file));
    let positions = Positions::new(text, places.reader.encoding);

    let file = OnceCell::new();
    let import_of = |diagnostic: &Diagnostic| {
        let symbols = &file
            .get_or_init(|| StrategyFile::new(document, places))
            .symbols;
        symbols.import_leading_to(symbols.sources.named(&diagnostic.position()?.file)?)
    };

    let mut shown = Vec::new();
    for diagnostic in &checked.diagnostics {
        let mark = mark_in(diagnostic, &name);
        let span = match mark {
            Some(mark) => mark.span(),
            None if diagnostic.is_error() => import_of(diagnostic).unwrap_or(Span::at(0)),
            None => continue,
        };
        shown.push(places.diagnostic(diagnostic, positions.range(span), mark));
    }
    shown
}
