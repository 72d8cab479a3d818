//! The strategies that are built in: tests on a node, arithmetic, names and imports.

use heck::{ToLowerCamelCase, ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};

use super::matcher::Splits;
use super::{Engine, Outcome, Step};
use crate::lang::Imported;
use crate::program::{Case, Primitive, RuleId, StrategyId};
use crate::term::{Label, Node, Placement, Term};

impl<'a> Engine<'a, '_> {
    pub(super) fn primitive(
        &mut self,
        strategy: StrategyId,
        primitive: &Primitive,
        term: Term<'a>,
    ) -> Outcome<'a> {
        let (program, language) = (self.program, self.program.language);
        let name = || {
            str::from_utf8(term.text)
                .ok()
                .filter(|_| term.label == Label::Name)
        };
        let (label, text) = match primitive {
            Primitive::Is(kind) => return Ok(language.is_kind(term, *kind).then_some(term)),
            Primitive::Attr(rule) => {
                return Ok(self.carries(strategy, *rule, term).then_some(term));
            }
            Primitive::EnsureUse(rule) => return self.ensure_use(strategy, *rule, term),
            Primitive::Pure => {
                self.work(term.size as usize / 32, strategy, term)?;
                return Ok(language.is_pure(term).then_some(term));
            }
            Primitive::Text(regex) => {
                self.work(term.size as usize / 64, strategy, term)?;
                return Ok(program[*regex]
                    .is_match(self.host.text(term))
                    .then_some(term));
            }
            Primitive::Fold => (Label::Number, language.fold(term).map(String::into_bytes)),
            Primitive::Case(case) => (
                Label::Name,
                name().map(|name| recased(name, *case).into_bytes()),
            ),
            Primitive::Replace(regex, to) => {
                let name = name()
                    .map(str::as_bytes)
                    .filter(|name| program[*regex].is_match(name));
                (
                    Label::Name,
                    name.map(|name| {
                        program[*regex]
                            .replace_all(name, to.as_bytes())
                            .into_owned()
                    }),
                )
            }
        };
        let Some(text) = text else { return Ok(None) };
        if label == Label::Name && name().is_some_and(|name| name.as_bytes() == text) {
            return Ok(Some(term));
        }
        let after = self.arena.node(Node {
            placement: term.placement,
            ..Node::leaf(label, self.arena.bytes(&text))
        });
        self.take(Step {
            by: strategy,
            span: term.placement.span,
            before: term,
            after,
            captures: &[],
        })
    }

    fn carries(&mut self, strategy: StrategyId, rule: RuleId, term: Term<'a>) -> bool {
        let attempt = self.attempt(strategy, rule);
        let carries = self
            .program
            .language
            .attributes(term, self.host)
            .into_iter()
            .any(|attribute| {
                let mut splits = Splits::default();
                loop {
                    let matches = self
                        .matcher(attempt, &mut splits)
                        .matches(&attempt.rule.left, attribute);
                    if matches || !splits.advance() || self.count_split(strategy, term).is_err() {
                        return matches;
                    }
                }
            });
        self.slots.truncate(attempt.base);
        carries
    }

    fn ensure_use(&mut self, strategy: StrategyId, rule: RuleId, term: Term<'a>) -> Outcome<'a> {
        let attempt = self.attempt(strategy, rule);
        self.reset(attempt);
        let placement = Placement {
            statement: true,
            ..Placement::default()
        };
        let import = self
            .builder(attempt, placement)
            .replacement(&attempt.rule.right, placement);
        self.slots.truncate(attempt.base);
        match self
            .program
            .language
            .ensure_import(term, import, self.host, self.arena)
        {
            Imported::Added(result, place) => {
                let nothing = self.arena.node(Node::list(Label::Run, &[]));
                Ok(self
                    .take(Step {
                        by: strategy,
                        span: place,
                        before: nothing,
                        after: import,
                        captures: &[],
                    })?
                    .map(|_| result))
            }
            Imported::AlreadyThere => Ok(Some(term)),
            Imported::Clashes(place) => {
                self.clashes.push((strategy, place));
                Ok(None)
            }
            Imported::NotAContainer => Ok(None),
        }
    }
}

/// Leading underscores say that a name is unused, so they stay.
fn recased(name: &str, case: Case) -> String {
    let (underscores, words) = name.split_at(name.len() - name.trim_start_matches('_').len());
    let words = match case {
        Case::Snake => words.to_snake_case(),
        Case::Camel => words.to_lower_camel_case(),
        Case::Pascal => words.to_upper_camel_case(),
        Case::Upper => words.to_shouty_snake_case(),
    };
    format!("{underscores}{words}")
}
