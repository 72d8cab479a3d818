//! Turns a rule as it is written into a `Rule`, and checks its captures.

use super::rule::{Borrowed, Capture, Condition, Rule, RuleKind};
use super::{RuleId, align};
use crate::diagnostic::{Diagnostic, FileId, Location, Sources};
use crate::lang::{Language, Quoted, ReadError, Sort};
use crate::syntax::NESTING_LIMIT;
use crate::syntax::ast::{self, Head, Quote, RuleExpr, TermExpr, TermKind, Variable};
use crate::term::{Form, Guard, Label, Pattern, Payload, Role, Slot, Span, with_stack};

/// A capture that a rule in a condition can see.
#[derive(Clone)]
pub struct Outer {
    pub name: String,
    pub list: bool,
    pub owner: RuleId,
    pub slot: Slot,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

pub struct Compiler<'c> {
    language: &'static dyn Language,
    sources: &'c Sources,
    file: FileId,
    outer: &'c [Outer],
    errors: Vec<Diagnostic>,
    captures: Vec<Capture>,
    /// Where each capture is first written.
    first_at: Vec<Span>,
    borrowed: Vec<Borrowed>,
    /// A quote could not be read, so a missing capture is no fault of its own.
    lacks_quote: bool,
}

impl<'c> Compiler<'c> {
    pub fn new(
        language: &'static dyn Language,
        sources: &'c Sources,
        file: FileId,
        outer: &'c [Outer],
    ) -> Self {
        let (errors, captures, first_at, borrowed) = Default::default();
        Self {
            language,
            sources,
            file,
            outer,
            errors,
            captures,
            first_at,
            borrowed,
            lacks_quote: false,
        }
    }

    pub fn rule(mut self, name: &str, written: &RuleExpr) -> Result<Rule, Vec<Diagnostic>> {
        let (mut left, sort) = self.side(&written.left, Side::Left, None);
        let guard = sort.and_then(|sort| self.guard(sort, &left, written.left.span));
        let conditions: Vec<_> = written
            .conditions
            .iter()
            .filter_map(|condition| self.condition(condition))
            .collect();
        let Some(right) = &written.right else {
            let rule = self.finish(name, RuleKind::Match, left.clone(), left)?;
            return Ok(Rule { guard, ..rule });
        };
        let (mut right, _) = self.side(right, Side::Right, sort);
        if sort == Some(Sort::Name) {
            right.role = Role::Any;
        }
        for condition in conditions.iter().rev() {
            let through_result = condition
                .result
                .map_or(0, |result| self.captures[result.index()].on_right);
            self.captures[condition.subject.index()].on_right += through_result;
        }
        align::align(&mut left, &mut right, self.language, || {
            self.new_slot("", false, Span::default())
        });
        Ok(Rule {
            guard,
            conditions,
            ..self.finish(name, RuleKind::Rewrite, left, right)?
        })
    }

    /// A closed term, read as `sort` if it is a quote.
    pub fn constant(
        mut self,
        name: &str,
        term: &TermExpr,
        sort: Option<Sort>,
    ) -> Result<Rule, Vec<Diagnostic>> {
        let left = Form::Capture(self.new_slot("", false, term.span)).into();
        let right = self.forced(term, Side::Right, sort);
        self.finish(name, RuleKind::Constant, left, right)
    }

    /// A pattern, read as `sort` if it is a quote.
    pub fn pattern(
        mut self,
        name: &str,
        term: &TermExpr,
        sort: Sort,
    ) -> Result<Rule, Vec<Diagnostic>> {
        let left = self.forced(term, Side::Left, Some(sort));
        self.finish(name, RuleKind::Match, left.clone(), left)
    }

    fn forced(&mut self, term: &TermExpr, side: Side, sort: Option<Sort>) -> Pattern {
        match (&term.kind, sort) {
            (TermKind::Quote(quote), Some(sort)) => self.quote(quote, &[sort], side, term.span).0,
            _ => self.side(term, side, None).0,
        }
    }

    fn finish(
        self,
        name: &str,
        kind: RuleKind,
        left: Pattern,
        right: Pattern,
    ) -> Result<Rule, Vec<Diagnostic>> {
        if !self.errors.is_empty() {
            return Err(self.errors);
        }
        let mut backtracks = false;
        left.walk(&mut |pattern| {
            backtracks |= pattern
                .children()
                .iter()
                .filter(|child| child.is_splice())
                .count()
                > 1
        });
        let Self {
            captures, borrowed, ..
        } = self;
        Ok(Rule {
            name: name.to_owned(),
            kind,
            left,
            right,
            guard: None,
            captures,
            conditions: Vec::new(),
            borrowed,
            backtracks,
        })
    }

    fn at(&self, span: Span) -> Location {
        self.file.at(span)
    }

    fn error(&self, message: impl Into<String>, span: Span, label: &str) -> Diagnostic {
        Diagnostic::error(message).at(self.sources.mark(self.at(span), label))
    }

    fn guard(&mut self, sort: Sort, left: &Pattern, span: Span) -> Option<Guard> {
        let root = left.split_decoration().1;
        match (sort, root.label()) {
            (_, Some(Label::Op | Label::Run)) => None,
            (Sort::Expression, _) => Some(Guard::Role(Role::Expression)),
            (Sort::Type, _) => Some(Guard::Role(Role::Type)),
            (Sort::Pattern, _) => Some(Guard::Role(Role::Pattern)),
            (Sort::Statement, _) if root.role == Role::Expression => Some(Guard::Statement),
            (Sort::Name, None) => Some(Guard::Name),
            (Sort::Item, None) if left.label().is_some() => Some(Guard::Statement),
            (Sort::Item | Sort::Arm | Sort::Field, None) => {
                let error = self.error(
                    format!("a lone capture cannot be matched as {}", sort.description()),
                    span,
                    "",
                );
                self.errors
                    .push(error.help("test its kind instead, as in `rule x -> … where is KIND x`"));
                None
            }
            _ => None,
        }
    }

    fn condition(&mut self, written: &ast::Condition) -> Option<Condition> {
        let subject = self.bound(&written.subject)?;
        let on_each = self.captures[subject.index()].is_list() || written.subject.list;
        let result = written.result.as_ref().map(|result| {
            if let Some(earlier) = self.find(&result.name) {
                let error = self.error(
                    format!("`${}` is already bound", result.name),
                    result.span,
                    "bound again here",
                );
                let first = self
                    .sources
                    .mark(self.at(self.first_at[earlier.index()]), "first bound here");
                self.errors
                    .push(error.at(first).help("give the result a new name"));
            }
            self.new_slot(&result.name, result.list || on_each, result.span)
        });
        Some(Condition {
            subject,
            on_each,
            result,
        })
    }

    /// One side of a rule. `preferred` is the sort of the other side.
    fn side(
        &mut self,
        term: &TermExpr,
        side: Side,
        preferred: Option<Sort>,
    ) -> (Pattern, Option<Sort>) {
        let TermKind::Quote(quote) = &term.kind else {
            return (self.term(term, side), None);
        };
        let mut sorts = Vec::new();
        match &quote.prefix {
            Some(prefix) => match Sort::PREFIXES.iter().find(|known| known.0 == prefix.text) {
                Some(known) => sorts.push(known.1),
                None => {
                    let names = Sort::PREFIXES.map(|known| known.0);
                    let error = self
                        .error(format!("unknown sort `{}`", prefix.text), prefix.span, "")
                        .suggest(&prefix.text, names);
                    self.errors.push(
                        error.note(format!("a quote's prefix is one of: {}", names.join(", "))),
                    );
                    self.lacks_quote = true;
                    return (Pattern::unit(), None);
                }
            },
            None => {
                sorts.extend(preferred);
                sorts.extend(
                    Sort::GUESSES
                        .iter()
                        .filter(|&&guess| Some(guess) != preferred),
                );
                sorts.extend((side == Side::Right).then_some(Sort::Elements));
            }
        }
        self.quote(quote, &sorts, side, term.span)
    }

    fn quote(
        &mut self,
        quote: &Quote,
        sorts: &[Sort],
        side: Side,
        span: Span,
    ) -> (Pattern, Option<Sort>) {
        let mut too_deep = false;
        for &sort in sorts {
            match self.language.quote(&quote.code.text, sort, NESTING_LIMIT) {
                Ok(quoted) if side == Side::Left && quoted.pattern.is_empty_run() => {
                    self.errors.push(
                        self.error("an empty quote matches nothing", span, "")
                            .note("it deletes, on the right of a rule"),
                    );
                    return (Pattern::unit(), None);
                }
                Ok(quoted) => return (self.numbered(quoted, quote, side), Some(sort)),
                Err(error) => too_deep |= matches!(error, ReadError::TooDeep(_)),
            }
        }
        self.errors
            .push(self.unreadable(quote, sorts, too_deep, span));
        self.lacks_quote = true;
        (Pattern::unit(), None)
    }

    fn unreadable(&self, quote: &Quote, sorts: &[Sort], too_deep: bool, span: Span) -> Diagnostic {
        const EVERY_SORT: &str = "not an expression, statements, an item, a type or a pattern";
        const HELP: &str = "a match arm or a field needs a prefix, as in arm`_ => 0`, and `$xs...` can only stand in a list";
        let name = self.language.name();
        let error = match sorts {
            _ if too_deep => self.error(
                format!("this quote is past the nesting limit of {NESTING_LIMIT} levels"),
                span,
                "",
            ),
            [sort] => self.error(
                format!("this quote is not {} in {name}", sort.description()),
                span,
                "",
            ),
            _ => self
                .error(format!("this quote is not {name}"), span, EVERY_SORT)
                .help(HELP),
        };
        match quote
            .code
            .text
            .chars()
            .find(|c| c.is_whitespace() && !c.is_ascii())
        {
            Some(space) => error.note(format!(
                "it holds the unusual space {}",
                space.escape_unicode()
            )),
            None => error,
        }
    }

    /// Gives the holes of a quote the slots of their captures.
    fn numbered(
        &mut self,
        Quoted { mut pattern, holes }: Quoted,
        quote: &Quote,
        side: Side,
    ) -> Pattern {
        let code = quote.code.span;
        let in_file = |span: Span| {
            Span::new(
                (code.start() + span.start()).min(code.end()),
                (code.start() + span.end()).min(code.end()),
            )
        };
        let variables = holes.into_iter().map(|hole| Variable {
            name: hole.name,
            list: hole.list,
            span: in_file(hole.span),
        });
        let slots: Vec<_> = variables
            .map(|variable| self.variable(&variable, side, true))
            .collect();
        pattern.walk_mut(&mut |part| {
            if let Form::Capture(slot) | Form::Splice(slot) = &mut part.form {
                *slot = slots[slot.index()];
            }
        });
        pattern
    }

    fn term(&mut self, term: &TermExpr, side: Side) -> Pattern {
        with_stack(|| match &term.kind {
            TermKind::Quote(_) => self.side(term, side, None).0,
            TermKind::Variable(variable) => {
                if variable.list {
                    self.errors.push(
                        self.error("`...` can only stand in a list", variable.span, "")
                            .help("write `[xs...]`"),
                    );
                }
                Form::Capture(self.variable(variable, side, false)).into()
            }
            TermKind::Tuple(parts) => {
                let mut parts: Vec<_> = parts.iter().map(|part| self.term(part, side)).collect();
                let (Some(last), Some(before)) = (parts.pop(), parts.pop()) else {
                    return Pattern::unit();
                };
                parts.extend_from_slice(Pattern::pair(before, last).children());
                Pattern::new(Label::Tuple, b"", parts, Payload::Tuple)
            }
            TermKind::List(elements) => Pattern::list(
                elements
                    .iter()
                    .map(|element| self.element(element, side))
                    .collect(),
            ),
            TermKind::Variant(head, payload) => {
                let payload = payload
                    .as_ref()
                    .map_or_else(Pattern::unit, |payload| self.term(payload, side));
                let (label, text) = self.head(head);
                Pattern::variant(label, text, payload)
            }
            TermKind::Infix(parts) => {
                let (left, operator, right) = (
                    self.term(&parts[1], side),
                    self.term(&parts[0], side),
                    self.term(&parts[2], side),
                );
                Pattern::variant(
                    Label::Op,
                    b"",
                    Pattern::pair(operator, Pattern::pair(left, right)),
                )
            }
        })
    }

    fn element(&mut self, element: &TermExpr, side: Side) -> Pattern {
        match &element.kind {
            TermKind::Variable(variable) if variable.list => {
                Form::Splice(self.variable(variable, side, false)).into()
            }
            _ => self.term(element, side),
        }
    }

    fn head<'h>(&self, head: &'h Head) -> (Label, &'h [u8]) {
        match head {
            Head::Label(name) => match Label::shared(name).or_else(|| self.language.label(name)) {
                Some(label) => (label, b""),
                None => (Label::Custom, name.as_bytes()),
            },
            Head::Operator(operator) => (Label::Custom, operator.name().as_bytes()),
            Head::Number(digits) => (Label::Number, digits.as_bytes()),
            Head::Name(text) => (Label::Name, self.language.name_value(text)),
            Head::Token(text) => (Label::Token, text),
        }
    }

    fn new_slot(&mut self, name: &str, list: bool, span: Span) -> Slot {
        self.captures.push(Capture {
            name: Some(name.to_owned()).filter(|name| !name.is_empty()),
            arity: if list {
                ast::Arity::List
            } else {
                ast::Arity::One
            },
            ..Capture::default()
        });
        self.first_at.push(span);
        Slot(self.captures.len() as u32 - 1)
    }

    /// The slot of a name that this rule or an enclosing one has bound.
    fn find(&mut self, name: &str) -> Option<Slot> {
        if name.is_empty() {
            return None;
        }
        if let Some(index) = self
            .captures
            .iter()
            .position(|capture| capture.name.as_deref() == Some(name))
        {
            return Some(Slot(index as u32));
        }
        let outer = self.outer.iter().rfind(|outer| outer.name == name)?;
        let ours = self.new_slot(name, outer.list, Span::default());
        self.borrowed.push(Borrowed {
            owner: outer.owner,
            theirs: outer.slot,
            ours,
        });
        Some(ours)
    }

    fn bound(&mut self, variable: &Variable) -> Option<Slot> {
        let slot = self.find(&variable.name);
        if slot.is_none() && !self.lacks_quote {
            let Variable { name, span, .. } = variable;
            let error = if name.is_empty() {
                self.error(
                    "a wildcard captures nothing, so it cannot be used here",
                    *span,
                    "",
                )
                .help("give the capture a name")
            } else {
                let known: Vec<_> = self
                    .captures
                    .iter()
                    .filter_map(|capture| capture.name.as_deref())
                    .collect();
                let error = self
                    .error(
                        format!("`{name}` is not bound"),
                        *span,
                        "no pattern captures this",
                    )
                    .suggest(name, known.clone());
                if known.is_empty() {
                    error
                } else {
                    error.note(format!("the captures here are ${}", known.join(", $")))
                }
            };
            self.errors.push(error);
        }
        slot
    }

    fn variable(&mut self, variable: &Variable, side: Side, quoted: bool) -> Slot {
        let Variable { name, list, span } = variable;
        let earlier = if side == Side::Left {
            self.find(name)
        } else {
            self.bound(variable)
        };
        let slot = earlier.unwrap_or_else(|| self.new_slot(name, *list, *span));
        let capture = &self.captures[slot.index()];
        if side == Side::Left && !quoted && capture.on_left > 0 {
            let error = self.error(
                format!("`{name}` is bound twice in one pattern"),
                *span,
                "bound again here",
            );
            let first = self
                .sources
                .mark(self.at(self.first_at[slot.index()]), "first bound here");
            let help = format!(
                "an unquoted pattern is linear; between backticks, writing `${name}` twice matches equal code"
            );
            self.errors.push(error.at(first).help(help));
        } else if (quoted && capture.is_list() && !list)
            || (side == Side::Left && capture.is_list() != *list)
        {
            let error = self.error(
                format!("`${name}` is written both with and without `...`"),
                *span,
                "",
            );
            self.errors
                .push(error.help(format!("a list capture is `${name}...` everywhere")));
        }
        let capture = &mut self.captures[slot.index()];
        *if side == Side::Left {
            &mut capture.on_left
        } else {
            &mut capture.on_right
        } += 1;
        slot
    }
}
