//! A term in core syntax: variants, tuples, lists and the arithmetic sugar.

use super::lowerer::{Lowerer, Notation, Side};
use crate::lang::Sort;
use crate::syntax::ast::{Arity, Constructor, Infix, TermExpr, TermKind, Variable};
use crate::term::{Form, Label, Pattern, Payload, with_stack};

impl Lowerer<'_> {
    pub(super) fn core_term(&mut self, term: &TermExpr, side: Side) -> Pattern {
        with_stack(|| match &term.kind {
            TermKind::Quote(quote) => {
                let quoted = self.quote(quote, term.span, side, None);
                if quoted.sort == Some(Sort::Function) {
                    self.errors.push(self.stray_function(term.span));
                }
                quoted.pattern
            }
            TermKind::Variable(variable) => self.capture(variable, side),
            TermKind::Tuple(parts) => self.tuple(parts, side),
            TermKind::List(elements) => self.list(elements, side),
            TermKind::Variant(constructor, payload) => {
                let payload = match payload {
                    Some(payload) => self.core_term(payload, side),
                    None => Pattern::unit(),
                };
                self.variant(constructor, payload)
            }
            TermKind::Infix(infix) => self.infix(infix, side),
        })
    }

    /// A variable that is not an element of a list.
    fn capture(&mut self, variable: &Variable, side: Side) -> Pattern {
        if variable.arity == Arity::List {
            let error = self.error("`...` can only stand in a list", variable.span, "");
            self.errors.push(error.help("write `[xs...]`"));
        }
        Form::Capture(self.variable(variable, side, Notation::Core)).into()
    }

    fn tuple(&mut self, parts: &[TermExpr], side: Side) -> Pattern {
        let mut children = Vec::new();
        for part in parts {
            children.push(self.core_term(part, side));
        }

        // Pairs nest to the right, so a tuple in last place is spread into this one.
        let (Some(last), Some(before_last)) = (children.pop(), children.pop()) else {
            return Pattern::unit();
        };
        children.extend_from_slice(Pattern::pair(before_last, last).children());
        Pattern::new(Label::Tuple, b"", children, Payload::Tuple)
    }

    fn list(&mut self, elements: &[TermExpr], side: Side) -> Pattern {
        let mut children = Vec::new();
        for element in elements {
            children.push(match &element.kind {
                TermKind::Variable(variable) if variable.arity == Arity::List => {
                    Form::Splice(self.variable(variable, side, Notation::Core)).into()
                }
                _ => self.core_term(element, side),
            });
        }
        Pattern::list(children)
    }

    fn variant(&self, constructor: &Constructor, payload: Pattern) -> Pattern {
        let (label, text): (Label, &[u8]) = match constructor {
            Constructor::Label(name) => {
                match Label::shared(name).or_else(|| self.language.label(name)) {
                    Some(label) => (label, b""),
                    None => (Label::Custom, name.as_bytes()),
                }
            }
            Constructor::Operator(operator) => (Label::Custom, operator.name().as_bytes()),
            Constructor::Number(digits) => (Label::Number, digits.as_bytes()),
            Constructor::Name(text) => (Label::Name, self.language.name_value(text)),
            Constructor::Token(text) => (Label::Token, text),
        };
        Pattern::variant(label, text, payload)
    }

    fn infix(&mut self, infix: &Infix, side: Side) -> Pattern {
        // In the order written, which is the order of the slots and of any errors.
        let left = self.core_term(&infix.left, side);
        let operator = self.core_term(&infix.operator, side);
        let right = self.core_term(&infix.right, side);

        let payload = Pattern::pair(operator, Pattern::pair(left, right));
        Pattern::variant(Label::Op, b"", payload)
    }
}
