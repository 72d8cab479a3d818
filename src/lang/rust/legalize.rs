//! Respells what a rule built, where Rust writes the same thing differently in its new position.

use super::Rust;
use super::kind::{Kind, is_block_like, is_brace_macro, is_statement};
use super::qualifiers;
use super::validity::misplaced;
use crate::lang::Holds;
use crate::lang::backend::Grammar;
use crate::term::{Arena, Label, Node, NothingUnparsed, Placement, Role, Term, equal};

/// The error is the children that cannot stand where they do.
pub fn legalize<'a>(term: Term<'a>, arena: &'a Arena) -> Result<Term<'a>, Vec<Term<'a>>> {
    let misplaced = misplaced(term);
    if !misplaced.is_empty() {
        return Err(misplaced);
    }

    let speller = Speller { arena };
    if let Some(style) =
        Rust::style_of_list(term.label, term.children).filter(|style| style.is_block())
    {
        return Ok(speller.block(term, style.holds));
    }
    Ok(speller.respelled(term))
}

/// Whether another statement can follow it without a semicolon between them.
fn ends_itself(element: Term) -> bool {
    // Of a `$x`, only its place in the source tells.
    let inner = element.undecorated();
    let is_opaque_statement = Kind::of(inner).is_some_and(Kind::is_opaque)
        && inner.source_span() == Some(inner.placement.span);
    is_statement(element)
        || is_block_like(element)
        || is_brace_macro(element)
        || is_opaque_statement
}

/// Builds the nodes that Rust needs and no rule wrote.
#[derive(Clone, Copy)]
pub struct Speller<'a> {
    pub arena: &'a Arena,
}

impl<'a> Speller<'a> {
    fn respelled(self, term: Term<'a>) -> Term<'a> {
        use Kind::*;
        match (Kind::of(term), term.children) {
            // `S { port }` when only the field or only the variable changed.
            (Some(ShorthandFieldInitializer), [name, value])
                if !equal(&NothingUnparsed, name, value) =>
            {
                let children = [self.tight(name), self.token(":", term), self.tight(value)];
                self.node(Field, &children, term.placement)
            }
            (Some(ExpressionStatement), [inner, semicolon]) => {
                self.statement(term, inner, semicolon)
            }
            (
                Some(ScopedIdentifier | StructExpression | TupleStructPattern | CallExpression),
                [head, rest @ ..],
            ) => match self.path_head(term, head) {
                Some(head) => self.arena.edited(term, &[&[head], rest].concat()),
                None => term,
            },
            // A rule added or removed a qualifier, without knowing the others.
            (Some(FunctionModifiers), words) if term.original().is_none() => {
                match qualifiers::in_order(words) {
                    Some(ordered) => self.arena.edited(term, &ordered),
                    None => term,
                }
            }
            (Some(FunctionItem | FunctionSignatureItem), [first, rest @ ..])
                if FunctionModifiers.is(first)
                    && first.children.is_empty()
                    && term.original().is_none() =>
            {
                self.arena.edited(term, rest)
            }
            // What carried the attributes was deleted.
            (None, [.., inner])
                if term.label == Label::Decorated && matches!(inner.run(), Some([])) =>
            {
                self.arena.with_placement(inner, term.placement)
            }
            _ => term,
        }
    }

    fn statement(self, statement: Term<'a>, inner: Term<'a>, semicolon: Term<'a>) -> Term<'a> {
        // The expression of `f();` was deleted, or became several statements.
        if let Some(elements) = inner.run() {
            let mut elements = elements.to_vec();
            if let Some(last) = elements.pop_if(|last| !is_statement(last)) {
                let children = [self.tight(last), semicolon];
                elements.push(self.node(Kind::ExpressionStatement, &children, last.placement));
            }
            return self
                .arena
                .with_placement(self.arena.edited(inner, &elements), statement.placement);
        }

        // `$s;` where the capture brings its own semicolon.
        if is_statement(inner) {
            return self.arena.with_placement(inner, statement.placement);
        }
        statement
    }

    /// Another spelling for a type that starts `parent`, if it needs one.
    fn path_head(self, parent: Term<'a>, head: Term<'a>) -> Option<Term<'a>> {
        // `[u8]::len` is written `<[u8]>::len`.
        let is_path = Kind::ScopedIdentifier.is(parent);
        let is_no_path = |kind: Kind| kind.role() == Some(Role::Type) && kind != Kind::GenericType;
        if is_path && (head.text == b"_" || Kind::of(head).is_some_and(is_no_path)) {
            let children = [
                self.token("<", head),
                self.tight(head),
                self.token(">", head),
            ];
            return Some(self.node(Kind::BracketedType, &children, head.placement));
        }

        // `Vec<u8>::new()` is written `Vec::<u8>::new()`.
        let (Some(Kind::GenericType), [name, arguments]) = (Kind::of(head), head.children) else {
            return None;
        };
        if is_path && parent.placement.role == Role::Type {
            return None;
        }
        let kind = if Kind::CallExpression.is(parent) {
            Kind::GenericFunction
        } else {
            Kind::GenericType
        };
        let children = [
            self.tight(name),
            self.token("::", head),
            self.tight(arguments),
        ];
        Some(self.node(kind, &children, head.placement))
    }

    /// An expression that replaced a block-like statement needs the semicolon that the block did
    /// not.
    fn block(self, block: Term<'a>, holds: Holds) -> Term<'a> {
        let mut elements = block.children.to_vec();
        let has_tail = holds == Holds::Statements && !elements.is_empty();
        let before_tail = if has_tail {
            elements.len() - 1
        } else {
            elements.len()
        };

        for element in &mut elements[..before_tail] {
            if !ends_itself(element) {
                *element = self.with_semicolon(element);
            }
        }
        self.arena.edited(block, &elements)
    }

    fn with_semicolon(self, expression: Term<'a>) -> Term<'a> {
        let (decoration, inner) = expression.split_decoration();
        let children = [self.tight(inner), self.token(";", inner)];
        let statement = self.node(Kind::ExpressionStatement, &children, inner.placement);
        if decoration.is_empty() {
            return statement;
        }
        self.arena
            .edited(expression, &[decoration, &[statement]].concat())
    }

    pub fn node(self, kind: Kind, children: &[Term<'a>], placement: Placement<'a>) -> Term<'a> {
        let node = Node::list(kind.label(), self.arena.terms(children));
        self.arena.node(Node { placement, ..node })
    }

    pub fn token(self, text: &'static str, near: Term<'a>) -> Term<'a> {
        let placement = Placement {
            span: near.placement.span,
            ..Placement::default()
        };
        self.arena.node(Node {
            placement,
            ..Node::leaf(Label::Token, text.as_bytes())
        })
    }

    /// Without the gap that it had in another parent.
    pub fn tight(self, term: Term<'a>) -> Term<'a> {
        let placement = Placement {
            gap: None,
            statement: false,
            ..term.placement
        };
        self.arena.with_placement(term, placement)
    }
}
