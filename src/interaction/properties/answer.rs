//! The three questions, and how their answers are shown.

use std::fmt;

use crate::interaction::analysis::Analysis;
use crate::program::{Binding, Meaning};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// With the reason.
    Yes(String),
    /// With an input.
    No(String),
    NotKnown,
}

/// Of a run that starts at one binding.
#[derive(Debug)]
pub struct Properties {
    pub ends: Answer,
    pub is_idempotent: Answer,
    pub ignores_order: Answer,
}

impl Analysis<'_, '_> {
    pub fn properties(&mut self, binding: &Binding) -> Properties {
        // What a combinator does depends on its arguments, and a result is never run on a file.
        if binding.meaning != Meaning::Strategy {
            return Properties {
                ends: Answer::NotKnown,
                is_idempotent: Answer::NotKnown,
                ignores_order: Answer::NotKnown,
            };
        }

        let entry = binding.strategy;
        self.renew_limits();
        let probes = self.probes(entry);
        self.renew_limits();
        let ends = self.ends(entry);
        self.renew_limits();
        let is_idempotent = self.is_idempotent(entry, &probes);
        self.renew_limits();
        let ignores_order = self.ignores_order(entry, &probes);
        Properties {
            ends,
            is_idempotent,
            ignores_order,
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Yes(reason) => write!(out, "yes: {reason}"),
            Self::No(input) => write!(out, "no: {input}"),
            Self::NotKnown => write!(out, "not known"),
        }
    }
}

impl fmt::Display for Properties {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "  It always ends? {}", self.ends)?;
        writeln!(
            out,
            "  A second run changes nothing? {}",
            self.is_idempotent
        )?;
        writeln!(
            out,
            "  Any order of its rules will do? {}",
            self.ignores_order
        )
    }
}
