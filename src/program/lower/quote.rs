//! A quote: which sort it is read as, and the captures that its holes stand for.

use super::lowerer::{Lowerer, Notation, Side};
use super::remembered::read_quote;
use crate::lang::{Hole, Quoted, Sort};
use crate::syntax::ast::{Arity, Ident, Quote, Variable};
use crate::term::{Form, Pattern, Span};

/// A pattern, and the sort that it was read as.
#[derive(Clone)]
pub(super) struct Sorted {
    pub pattern: Pattern,
    /// `None` for a core term, and for a quote with an error.
    pub sort: Option<Sort>,
}

impl Sorted {
    /// Stands for a quote whose error is already reported.
    fn broken() -> Self {
        Self {
            pattern: Pattern::unit(),
            sort: None,
        }
    }
}

pub fn sort_of_prefix(prefix: &str) -> Option<Sort> {
    let (_, sort) = Sort::PREFIXES.iter().find(|&&(name, _)| name == prefix)?;
    Some(*sort)
}

/// The sorts to try for a quote without a prefix, in order.
fn guesses(side: Side, preferred: Option<Sort>) -> Vec<Sort> {
    let mut sorts = match preferred {
        // A function that is written in full means no more than it says.
        Some(Sort::Function) => vec![Sort::Item, Sort::Function],
        _ => Vec::from_iter(preferred),
    };
    for guess in Sort::GUESSES {
        if Some(guess) != preferred {
            sorts.push(guess);
        }
    }
    if side == Side::Right {
        sorts.push(Sort::Elements);
    }
    sorts
}

impl Lowerer<'_> {
    /// Reads a quote as its prefix says, or else as `preferred` or the first other sort that fits.
    pub(super) fn quote(
        &mut self,
        quote: &Quote,
        span: Span,
        side: Side,
        preferred: Option<Sort>,
    ) -> Sorted {
        let is_name = match &quote.prefix {
            Some(prefix) => sort_of_prefix(&prefix.text) == Some(Sort::Name),
            None => preferred == Some(Sort::Name),
        };
        if is_name && let Some(path) = self.path_as_name(quote) {
            return path;
        }

        let Some(prefix) = &quote.prefix else {
            return self.quote_as(quote, span, side, &guesses(side, preferred));
        };
        let Some(sort) = sort_of_prefix(&prefix.text) else {
            self.report_unknown_sort(prefix);
            return Sorted::broken();
        };
        self.quote_as(quote, span, side, &[sort])
    }

    /// A path to an item is that item's name too.
    fn path_as_name(&self, quote: &Quote) -> Option<Sorted> {
        if !self.items.has_usings() {
            return None;
        }
        let quoted = read_quote(self.language, &quote.code.text, Sort::Expression);
        let pattern = quoted.ok()?.pattern;
        let is_longer = pattern.label() == Some(self.language.path_label());
        (is_longer && self.items.is_item(&pattern)).then_some(Sorted {
            pattern,
            sort: Some(Sort::Name),
        })
    }

    /// Reads a quote as the first of `sorts` that fits.
    pub(super) fn quote_as(
        &mut self,
        quote: &Quote,
        span: Span,
        side: Side,
        sorts: &[Sort],
    ) -> Sorted {
        let mut errors = Vec::new();
        for &sort in sorts {
            match read_quote(self.language, &quote.code.text, sort) {
                Ok(quoted) if side == Side::Left && quoted.pattern.is_empty_run() => {
                    let error = self.error("an empty quote matches nothing", span, "");
                    let note = "it deletes, on the right of a rule";
                    self.errors.push(error.note(note));
                    return Sorted::broken();
                }
                Ok(quoted) => {
                    return Sorted {
                        pattern: self.number_holes(quoted, quote, side),
                        sort: Some(sort),
                    };
                }
                Err(error) => errors.push(error),
            }
        }

        let error = self.unreadable(quote, span, sorts, &errors);
        self.errors.push(error);
        self.lacks_quote = true;
        Sorted::broken()
    }

    fn report_unknown_sort(&mut self, prefix: &Ident) {
        let names = Sort::PREFIXES.map(|(name, _)| name);
        let error = self
            .error(format!("unknown sort `{}`", prefix.text), prefix.span, "")
            .suggest(&prefix.text, names)
            .note(format!("a quote's prefix is one of: {}", names.join(", ")));
        self.errors.push(error);
        self.lacks_quote = true;
    }

    /// Gives the holes of a quote the slots of their captures.
    fn number_holes(&mut self, quoted: Quoted, quote: &Quote, side: Side) -> Pattern {
        let mut slots = Vec::new();
        for hole in quoted.holes {
            slots.push(self.variable(&variable_of(hole, quote), side, Notation::Quote));
        }

        let mut pattern = quoted.pattern;
        pattern.walk_mut(&mut |part| {
            if let Form::Capture(slot) | Form::Splice(slot) = &mut part.form {
                *slot = slots[slot.index()];
            }
        });
        pattern
    }
}

pub(super) fn variable_of(hole: Hole, quote: &Quote) -> Variable {
    Variable {
        name: Some(hole.name).filter(|name| !name.is_empty()),
        arity: if hole.list { Arity::List } else { Arity::One },
        span: quote.span_in_file(hole.span),
    }
}
