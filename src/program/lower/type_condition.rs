//! The pattern of a type condition, and the captures that it binds.

use super::items::SideSorts;
use super::lowerer::{Lowerer, Side};
use super::quote::variable_of;
use crate::diagnostic::Diagnostic;
use crate::lang::{Sides, Sort};
use crate::program::rule::{Rule, RuleKind};
use crate::syntax::NESTING_LIMIT;
use crate::syntax::ast::{self, Connective, Expr, ExprKind, TermExpr, TermKind};
use crate::term::{Pattern, Slot};

impl Lowerer<'_> {
    /// The rule whose left side a type is matched against.
    pub fn type_pattern(mut self, name: &str, term: &TermExpr) -> Result<Rule, Vec<Diagnostic>> {
        let mut left = self.side_as(term, Side::Left, Some(Sort::Type));
        self.language.simplify_type_pattern(&mut left);

        let rule = self.finish(name, RuleKind::Match, Pattern::unit(), Pattern::unit())?;
        let sorts = SideSorts {
            left: Some(Sort::Type),
            right: None,
        };
        let right = Pattern::unit();
        Ok(self.with_sides(rule, Sides { left, right }, sorts))
    }

    /// Binds the captures that are new in ``$v : `Vec<$t>` ``. Those under `not` or `assume` may
    /// get no value, so they are the pattern's own.
    pub(super) fn bind_type_captures(
        &mut self,
        written: &ast::Condition,
        subject: Slot,
    ) -> Vec<Slot> {
        let ExprKind::HasType(TermExpr {
            kind: TermKind::Quote(quote),
            ..
        }) = &written.strategy.kind
        else {
            return Vec::new();
        };
        let quoted = self
            .language
            .quote(&quote.code.text, Sort::Type, NESTING_LIMIT);
        // Its error is reported with the pattern.
        self.lacks_quote |= quoted.is_err();

        let mut slots = Vec::new();
        for hole in quoted.into_iter().flat_map(|quoted| quoted.holes) {
            let variable = variable_of(hole, quote);
            if variable.name.is_none() || self.find(&variable).is_some() {
                continue;
            }
            if self.captures[subject.index()].is_list() {
                let message = "the types of a list's elements cannot be captured";
                let error = self.error(message, variable.span, "");
                self.errors.push(error.help("write `$_` here"));
            }
            slots.push(self.bind_result(&variable, variable.arity));
        }
        slots
    }
}

/// Whether a condition's strategy gives a type, which has none of its subject's code in it.
pub(super) fn gives_a_type(strategy: &Expr) -> bool {
    match &strategy.kind {
        ExprKind::Name(name) => name == "type_of",
        ExprKind::Chain(Connective::Sequence, parts) => parts.iter().any(gives_a_type),
        _ => false,
    }
}
