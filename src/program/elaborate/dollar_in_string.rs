//! Warns of a `$x` in a string of a quote, which looks like a capture and is only text.

use super::elaborator::Elaborator;
use super::value::Env;
use crate::diagnostic::{Diagnostic, WarningKind};
use crate::lang::{Hole, Sort, Verbatim, VerbatimKind};
use crate::program::id::RuleId;
use crate::syntax::NESTING_LIMIT;
use crate::syntax::ast::{Quote, RuleExpr, TermExpr, TermKind};
use crate::term::Span;

impl<'m> Elaborator<'m> {
    pub fn warn_of_dollars_in_strings(&mut self, written: &RuleExpr, rule: RuleId, env: &Env<'m>) {
        for quote in quotes(written) {
            for hole in self.holes_in_strings(quote) {
                let name = &hole.name;
                let mut own = self.program[rule].captures.iter();
                let is_capture = own.any(|capture| capture.name.as_ref() == Some(name))
                    || env.captures.iter().any(|outer| outer.name == *name);
                if !is_capture {
                    continue;
                }

                let at = self.at(env, quote.span_in_file(hole.span));
                let warning = Diagnostic::warning(format!("`${name}` in a string is only text"))
                    .at(self.program.sources.mark(at, "this is not the capture"))
                    .help(format!("if the text is meant, write `$${name}`"));
                self.warn(WarningKind::DollarInString, at, warning);
            }
        }
    }

    fn holes_in_strings(&self, quote: &Quote) -> Vec<Hole> {
        let code = &quote.code.text;
        let whole = Span::new(0, code.len());

        let mut holes = Vec::new();
        for Verbatim { span, kind } in self.program.language.verbatim(code.as_bytes(), whole) {
            if kind == VerbatimKind::Literal {
                holes.extend(Hole::all_in(code, span));
            }
        }

        // Some strings have code in them.
        if !holes.is_empty() {
            let read_as = |(_, sort)| self.program.language.quote(code, sort, NESTING_LIMIT).ok();
            let quoted = Sort::PREFIXES.into_iter().find_map(read_as);
            let in_code = quoted.map_or(Vec::new(), |quoted| quoted.holes);
            holes.retain(|hole| in_code.iter().all(|it| it.span != hole.span));
        }
        holes
    }
}

fn quotes(rule: &RuleExpr) -> Vec<&Quote> {
    let mut quotes = Vec::new();
    let mut pending: Vec<&TermExpr> = rule.right.iter().chain([&rule.left]).collect();
    while let Some(term) = pending.pop() {
        match &term.kind {
            TermKind::Quote(quote) => quotes.push(quote),
            TermKind::Tuple(parts) | TermKind::List(parts) => pending.extend(parts.iter().rev()),
            TermKind::Variant(_, payload) => pending.extend(payload.as_deref()),
            TermKind::Infix(infix) => pending.extend([&infix.right, &infix.left]),
            TermKind::Variable(_) => {}
        }
    }
    quotes
}
