//! Runs a strategy on a term that its own file gives it, with no source file.

use super::circumstances::Circumstances;
use super::doubt::OpenQuestions;
use super::host::{FileHost, Whereabouts};
use crate::diagnostic::Diagnostic;
use crate::engine::{Assumptions, Bans, Engine, Limits, Markers, Plan, Settings, Stopped};
use crate::program::{Binding, Meaning, Program, Strategy, StrategyId};
use crate::source::{Document, sketch};
use crate::term::{Arena, Payload, Term};

/// Which results are wanted.
#[derive(Clone, Copy)]
pub enum Results {
    First,
    All,
}

/// The results of a binding that is a result, as text. There are none if it fails.
pub fn evaluate(
    program: &Program,
    binding: &Binding,
    wanted: Results,
) -> Result<Vec<String>, Diagnostic> {
    let root = binding.strategy;
    if binding.meaning != Meaning::Result && program[root] != Strategy::Fail {
        return Err(Diagnostic::error("this is a strategy, so it has no result")
            .at(program.sources.mark(binding.body, ""))
            .help("apply it to a term, as in `(rule x * 1 -> x) (2 * 1)`"));
    }

    let shown = with_engine(program, root, None, |engine, document, unit| {
        let results = match wanted {
            Results::First => Vec::from_iter(engine.first(root, unit)?),
            Results::All => engine.all(root, unit)?,
        };
        Ok(results.iter().map(|term| sketch(document, term)).collect())
    });
    shown.map_err(|stopped: Stopped| {
        let location = program.location(stopped.by);
        Diagnostic::error(format!("the strategy hit {}", stopped.limit))
            .at(program.sources.mark(location, "this was at work"))
    })
}

/// Gives `work` an engine with no file behind it, and the unit value that a result is run on.
pub fn with_engine<R>(
    program: &Program,
    root: StrategyId,
    max_steps: Option<u64>,
    work: impl for<'a> FnOnce(&mut Engine<'a, '_>, &Document<'a>, Term<'a>) -> R,
) -> R {
    let arena = Arena::default();
    let plan = Plan::new(program, root);
    let document = Document::new(program.language, b"", &arena);
    let project = program.language.project();
    let host = FileHost {
        whereabouts: Whereabouts::nowhere(&*project),
        document: &document,
        occurrences: None,
        names: None,
        questions: OpenQuestions::default(),
        types: None,
        circumstances: Circumstances::default(),
    };
    let settings = Settings {
        limits: Limits::scaled(0, max_steps),
        enters_macros: true,
        assumptions: Assumptions::Trusted,
        bans: &Bans::default(),
        markers: &Markers::default(),
        logs_matches: false,
    };

    let mut engine = Engine::new(program, &plan, &host, &arena, settings);
    let unit = arena.gathered(&[], Payload::Tuple);
    work(&mut engine, &document, unit)
}
