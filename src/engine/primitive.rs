//! The strategies that are built in: tests on a node, arithmetic, names and imports.

use heck::{ToLowerCamelCase, ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};

use super::matcher::Splits;
use super::rule::Activation;
use super::state::{Applied, Assumptions, Engine};
use super::step::Step;
use crate::lang::Imported;
use crate::program::{Case, Primitive, RuleId, StrategyId};
use crate::term::{Label, Node, Placement, Term};

impl<'a> Engine<'a, '_> {
    pub(super) fn primitive(
        &mut self,
        strategy: StrategyId,
        primitive: &Primitive,
        term: Term<'a>,
    ) -> Applied<'a> {
        let program = self.program;
        let size = term.size() as usize;
        let keep_if = |holds: bool| Ok(holds.then_some(term));

        match primitive {
            Primitive::Is(kind) => {
                let (language, text) = (program.language, || self.host.text(term));
                keep_if(language.is_kind(term, *kind) && language.is_written_as(*kind, &text))
            }
            Primitive::Attr(rule) => keep_if(self.has_attribute(strategy, *rule, term)),
            Primitive::HasType(rule) => keep_if(self.has_type(strategy, *rule, term)),
            Primitive::TypeOf => self.type_of(strategy, term),
            Primitive::TrustsAssumptions => {
                keep_if(self.settings.assumptions == Assumptions::Trusted)
            }
            Primitive::Pure => {
                self.meter.count_work(size / 32, strategy, term)?;
                keep_if(program.language.is_pure(term))
            }
            Primitive::Text(regex) => {
                self.meter.count_work(size / 64, strategy, term)?;
                keep_if(program.is_match_of(*regex, self.host.text(term)))
            }
            Primitive::GoTo(relative) => Ok(self.host.relative(*relative, term)),
            Primitive::Holds(circumstance) => keep_if(self.host.holds(circumstance, term)),
            Primitive::Fold => match program.language.fold(term) {
                Some(number) => self.put_leaf(strategy, term, Label::Number, number.as_bytes()),
                None => Ok(None),
            },
            Primitive::Case(case) => self.rename(strategy, term, |name| Some(recased(name, *case))),
            Primitive::Replace(regex, to) => self.replace(strategy, term, &program[*regex], to),
            Primitive::Note(_) => self.log_note(strategy, term).map(|()| Some(term)),
            Primitive::Report(report) => self.report(strategy, report, term),
            Primitive::EnsureUse(rule) => self.ensure_use(strategy, *rule, term),
            Primitive::OnVariable(operation, arguments) => {
                self.on_variable(strategy, *operation, *arguments, term)
            }
        }
    }

    /// Fails unless `term` is a name for which `new_name` gives one.
    pub(super) fn rename(
        &mut self,
        strategy: StrategyId,
        term: Term<'a>,
        new_name: impl FnOnce(&str) -> Option<Vec<u8>>,
    ) -> Applied<'a> {
        if term.label != Label::Name {
            return Ok(None);
        }
        let Some(name) = str::from_utf8(term.text).ok().and_then(new_name) else {
            return Ok(None);
        };

        if name == term.text {
            return Ok(Some(term));
        }
        self.put_leaf(strategy, term, Label::Name, &name)
    }

    fn put_leaf(
        &mut self,
        strategy: StrategyId,
        old: Term<'a>,
        label: Label,
        text: &[u8],
    ) -> Applied<'a> {
        self.put(strategy, old, Node::leaf(label, self.arena.bytes(text)))
    }

    pub(super) fn put(
        &mut self,
        strategy: StrategyId,
        old: Term<'a>,
        new: Node<'a>,
    ) -> Applied<'a> {
        self.take(Step {
            by: strategy,
            span: old.placement.span,
            before: old,
            after: self.arena.node(Node {
                placement: old.placement,
                ..new
            }),
            captures: &[],
        })
    }

    fn has_attribute(&mut self, strategy: StrategyId, rule: RuleId, term: Term<'a>) -> bool {
        let active = self.activate(strategy, rule);
        let attributes = self.program.language.attributes(term, self.host);
        let is_there = attributes
            .into_iter()
            .any(|attribute| self.matches_somehow(active, attribute, term));

        self.slots.truncate(active.first_slot);
        is_there
    }

    /// Whether a rule's left side matches an attribute or the type of `owner`, in any way.
    pub(super) fn matches_somehow(
        &mut self,
        active: Activation<'a>,
        term: Term<'a>,
        owner: Term<'a>,
    ) -> bool {
        let mut splits = Splits::default();
        loop {
            let mut matcher = self.matcher(active, &mut splits);
            if matcher.matches(&active.rule.left, term) {
                return true;
            }
            if !splits.advance() || self.meter.count_split(active.strategy, owner).is_err() {
                return false;
            }
        }
    }

    fn ensure_use(&mut self, strategy: StrategyId, rule: RuleId, term: Term<'a>) -> Applied<'a> {
        let active = self.activate(strategy, rule);
        let placement = Placement {
            statement: true,
            ..Placement::default()
        };
        self.reset_slots(active);
        let import = self.right_side(active, placement);
        self.slots.truncate(active.first_slot);

        match self.host.ensure_import(term, import) {
            Imported::Added(container, span) => {
                let taken = self.take(Step {
                    by: strategy,
                    span,
                    before: self.arena.node(Node::list(Label::Run, &[])),
                    after: import,
                    captures: &[],
                })?;
                Ok(taken.and(Some(container)))
            }
            Imported::AlreadyThere => Ok(Some(term)),
            Imported::Clashes(span) => {
                self.clashes.push((strategy, span));
                Ok(None)
            }
            Imported::NotAContainer => Ok(None),
        }
    }
}

/// Leading underscores say that a name is unused, so they stay. So do those round `__name__`.
fn recased(name: &str, case: Case) -> Vec<u8> {
    let words = name.trim_start_matches('_');
    let underscores = &name[..name.len() - words.len()];
    if underscores == "__" && words.ends_with("__") {
        return [
            b"__",
            &recased(words.trim_end_matches('_'), case)[..],
            b"__",
        ]
        .concat();
    }
    let words = match case {
        Case::Snake => words.to_snake_case(),
        Case::Camel => words.to_lower_camel_case(),
        Case::Pascal => words.to_upper_camel_case(),
        Case::Upper => words.to_shouty_snake_case(),
    };
    format!("{underscores}{words}").into_bytes()
}
