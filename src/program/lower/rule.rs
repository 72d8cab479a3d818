//! A whole rule: its two sides, its guard and its conditions.

use std::mem::take;

use super::function::add_implied_captures;
use super::items::{Matched, SideSorts};
use super::lowerer::{Lowerer, Side};
use super::quote::Sorted;
use super::spelling::{WrittenSide, mark_respelled_names};
use super::type_condition::gives_a_type;
use crate::diagnostic::Diagnostic;
use crate::lang::{Sides, Sort};
use crate::program::align::align;
use crate::program::item::ItemPurpose;
use crate::program::rule::{Capture, Condition, FreshName, Rule, RuleKind};
use crate::syntax::ast::{self, Arity, RuleExpr, TermExpr, TermKind, Variable};
use crate::term::{Form, Guard, Label, Pattern, Role, Slot, Span};

/// What follows a rule's `where`.
#[derive(Default)]
pub struct WhereClause<'w> {
    pub fresh: Vec<&'w Variable>,
    pub conditions: Vec<&'w ast::Condition>,
}

impl Lowerer<'_> {
    /// A `rule` or a `match`, written in the binding `name`. It gives one rule for each form.
    pub fn rule(
        mut self,
        name: &str,
        written: &RuleExpr,
        clause: &WhereClause,
    ) -> Result<Vec<Rule>, Vec<Diagnostic>> {
        let mut left = self.side(&written.left, Side::Left, None);
        let guard = match left.sort {
            Some(sort) => self.guard(sort, &left.pattern, written.left.span),
            None => None,
        };

        let fresh = clause.fresh.iter();
        let fresh_names = fresh.filter_map(|name| self.fresh_name(name)).collect();
        let conditions = clause.conditions.iter();
        let conditions: Vec<_> = conditions.filter_map(|it| self.condition(it)).collect();

        let mut sorts = SideSorts {
            left: left.sort,
            right: None,
        };
        let (kind, forms) = match &written.right {
            Some(written_right) => {
                let right = self.right_side(written_right, &mut left, written.left.span);
                sorts.right = right.sort;
                (
                    RuleKind::Rewrite,
                    self.forms(left, right, written_right.span),
                )
            }
            None => (
                RuleKind::Match,
                self.forms(left.clone(), left, written.left.span),
            ),
        };
        self.count_uses_through(&conditions, clause);

        let shared = Rule {
            guard,
            conditions,
            fresh_names,
            ..self.finish(name, kind, Pattern::unit(), Pattern::unit())?
        };
        let mut rules = Vec::from_iter(
            forms
                .into_iter()
                .map(|form| self.with_sides(shared.clone(), form, sorts)),
        );
        if sorts.left != Some(Sort::Function) {
            guard_other_forms(&mut rules);
        }
        Ok(rules)
    }

    pub(super) fn with_sides(
        &mut self,
        mut rule: Rule,
        mut sides: Sides,
        sorts: SideSorts,
    ) -> Rule {
        add_implied_captures(&mut rule.captures, &sides);
        let mut new_slot = || {
            rule.captures.push(Capture::default());
            Slot(rule.captures.len() as u32 - 1)
        };

        if rule.kind != RuleKind::Match {
            align(
                &mut sides.left,
                &mut sides.right,
                self.language,
                &mut new_slot,
            );
        }
        self.items.resolve(&mut sides, sorts, &mut new_slot);

        let Sides { left, right } = sides;
        Rule {
            backtracks: backtracks(&left),
            right: if rule.kind == RuleKind::Match {
                left.clone()
            } else {
                right
            },
            left,
            ..rule
        }
    }

    fn right_side(&mut self, written: &TermExpr, left: &mut Sorted, left_span: Span) -> Sorted {
        let mut right = self.side(written, Side::Right, left.sort);
        if left.sort == Some(Sort::Name) {
            right.pattern.role = Role::Any;
        }

        mark_respelled_names(
            WrittenSide {
                pattern: &mut left.pattern,
                text: self.text(left_span),
            },
            WrittenSide {
                pattern: &mut right.pattern,
                text: self.text(written.span),
            },
            self.language,
        );
        right
    }

    /// A closed term, read as `sort` if it is a quote.
    pub fn constant(
        mut self,
        name: &str,
        term: &TermExpr,
        sort: Option<Sort>,
    ) -> Result<Rule, Vec<Diagnostic>> {
        let left = Form::Capture(self.unnamed_slot()).into();
        let mut right = self.side_as(term, Side::Right, sort);
        if matches!(term.kind, TermKind::Quote(_)) {
            self.items
                .resolve_right(&mut right, ItemPurpose::Refer, &Matched::default());
        }
        self.finish(name, RuleKind::Constant, left, right)
    }

    /// A pattern, read as `sort` if it is a quote.
    pub fn pattern(
        mut self,
        name: &str,
        term: &TermExpr,
        sort: Sort,
    ) -> Result<Rule, Vec<Diagnostic>> {
        let left = self.side_as(term, Side::Left, Some(sort));
        let rule = self.finish(name, RuleKind::Match, Pattern::unit(), Pattern::unit())?;
        let sorts = SideSorts {
            left: Some(sort),
            right: None,
        };
        let right = Pattern::unit();
        Ok(self.with_sides(rule, Sides { left, right }, sorts))
    }

    /// The captures that a primitive is given, as the rule that lists them.
    pub fn arguments(mut self, name: &str, captures: &[Variable]) -> Result<Rule, Vec<Diagnostic>> {
        let mut listed = Vec::new();
        for capture in captures {
            let slot = self.slot_of_bound(capture);
            listed.extend(slot.map(|slot| Pattern::from(Form::Capture(slot))));
        }

        let left = Form::Capture(self.unnamed_slot()).into();
        self.finish(name, RuleKind::Constant, left, Pattern::list(listed))
    }

    /// `preferred` is the sort of the other side.
    fn side(&mut self, term: &TermExpr, side: Side, preferred: Option<Sort>) -> Sorted {
        match &term.kind {
            TermKind::Quote(quote) => self.quote(quote, term.span, side, preferred),
            _ => Sorted {
                pattern: self.core_term(term, side),
                sort: None,
            },
        }
    }

    /// With a `sort`, a quote is read as that whatever its prefix.
    pub(super) fn side_as(&mut self, term: &TermExpr, side: Side, sort: Option<Sort>) -> Pattern {
        match (&term.kind, sort) {
            (TermKind::Quote(quote), Some(sort)) => {
                self.quote_as(quote, term.span, side, &[sort]).pattern
            }
            _ => self.core_term(term, side),
        }
    }

    /// What keeps a left side that was read as `sort` to the code of that sort.
    fn guard(&mut self, sort: Sort, left: &Pattern, span: Span) -> Option<Guard> {
        let (_, root) = left.split_decoration();
        match (sort, root.label()) {
            (_, Some(Label::Op | Label::Run)) => None,
            (Sort::Expression, _) => Some(Guard::Role(Role::Expression)),
            (Sort::Type, _) => Some(Guard::Role(Role::Type)),
            (Sort::Pattern, _) => Some(Guard::Role(Role::Pattern)),
            (Sort::Statement, _) if root.role == Role::Expression => Some(Guard::Statement),
            (Sort::Name, None) => Some(Guard::Name),
            (Sort::Item, None) if left.label().is_some() => Some(Guard::Statement),
            (Sort::Item | Sort::Arm | Sort::Field, None) => {
                let message = format!("a lone capture cannot be matched as {}", sort.description());
                let help = "test its kind instead, as in `rule x -> … where is KIND x`";
                self.errors.push(self.error(message, span, "").help(help));
                None
            }
            _ => None,
        }
    }

    fn fresh_name(&mut self, variable: &Variable) -> Option<FreshName> {
        let slot = self.bind_result(variable, variable.arity);
        let (Some(stem), Arity::One) = (variable.name.clone(), variable.arity) else {
            let error = self.error("`fresh` makes one name", variable.span, "");
            self.errors
                .push(error.help("write it like this: where fresh $tmp"));
            return None;
        };
        Some(FreshName { slot, stem })
    }

    fn condition(&mut self, written: &ast::Condition) -> Option<Condition> {
        let subject = self.slot_of_bound(&written.subject)?;
        let on_each =
            self.captures[subject.index()].is_list() || written.subject.arity == Arity::List;

        let mut result = None;
        if let Some(variable) = &written.result {
            let arity = if on_each { Arity::List } else { variable.arity };
            result = Some(self.bind_result(variable, arity));
        }

        Some(Condition {
            subject,
            on_each,
            result,
            from_type: self.bind_type_captures(written, subject),
        })
    }

    /// A use of what a condition makes of a capture is a use of that capture.
    fn count_uses_through(&mut self, conditions: &[Condition], clause: &WhereClause) {
        for (condition, written) in conditions.iter().zip(&clause.conditions).rev() {
            if let Some(result) = condition.result
                && !gives_a_type(&written.strategy)
            {
                let uses = self.captures[result.index()].on_right;
                self.captures[condition.subject.index()].on_right += uses;
            }
        }
    }

    /// The rule without a guard or conditions, unless there were errors.
    pub(super) fn finish(
        &mut self,
        name: &str,
        kind: RuleKind,
        left: Pattern,
        right: Pattern,
    ) -> Result<Rule, Vec<Diagnostic>> {
        if !self.errors.is_empty() {
            return Err(take(&mut self.errors));
        }

        Ok(Rule {
            name: name.to_owned(),
            kind,
            backtracks: backtracks(&left),
            left,
            right,
            guard: None,
            captures: take(&mut self.captures),
            conditions: Vec::new(),
            fresh_names: Vec::new(),
            borrowed: take(&mut self.borrowed),
            first_form: None,
        })
    }
}

/// Two splices in one list can divide it in several ways.
fn backtracks(left: &Pattern) -> bool {
    let mut backtracks = false;
    left.walk(&mut |pattern| {
        let splices = pattern.children().iter().filter(|child| child.is_splice());
        backtracks |= splices.count() > 1;
    });
    backtracks
}

fn guard_other_forms(forms: &mut [Rule]) {
    for form in forms.iter_mut().skip(1) {
        form.guard = form.left.statement.then_some(Guard::Statement);
    }
}
