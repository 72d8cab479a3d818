//! `note`. It is logged with the steps, so that it is forgotten where they are.

use super::limits::Stopped;
use super::state::Engine;
use super::step::Step;
use crate::program::{Primitive, Strategy, StrategyId};
use crate::term::{Span, Term};

pub struct Note<'a> {
    pub text: &'a str,
    /// `None` for a note on the whole file.
    pub place: Option<Span>,
}

impl<'a> Engine<'a, '_> {
    pub(super) fn log_note(&mut self, by: StrategyId, term: Term<'a>) -> Result<(), Stopped> {
        let step = Step {
            by,
            span: term.undecorated().placement.span,
            before: term,
            after: term,
            captures: &[],
        };
        self.meter.count_step(&step)?;
        self.steps.push(step);
        Ok(())
    }

    /// Leaves only the changes in the log.
    pub fn take_notes(&mut self) -> Vec<Note<'a>> {
        let (program, host) = (self.program, self.host);
        let mut notes = Vec::new();
        self.steps.retain(|step| {
            let Strategy::Primitive(Primitive::Note(text)) = &program[step.by] else {
                return true;
            };
            let is_file = step.before.label == host.file().label;
            notes.push(Note {
                text,
                place: (!is_file).then_some(step.span),
            });
            false
        });
        notes
    }
}
