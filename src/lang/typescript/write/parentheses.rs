//! Where the parentheses that values leave out are needed.

use crate::lang::Context;
use crate::lang::typescript::kind::Kind::{self, *};
use crate::lang::typescript::kind::{has_token, is_open_chain};
use crate::lang::typescript::precedence::{Precedence, first_operand, last_operand};
use crate::term::{Label, Operator, Term};

/// What a position is the very start of.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Start {
    #[default]
    Nothing,
    Statement,
    ArrowBody,
    DefaultExport,
}

#[derive(Clone, Copy, Default)]
struct Place {
    start: Start,
    /// In the first part of a `for`, where `in` would make another kind of loop.
    excludes_in: bool,
}

impl From<Context> for Place {
    fn from(Context([start, excludes_in, _]): Context) -> Self {
        let starts = [
            Start::Nothing,
            Start::Statement,
            Start::ArrowBody,
            Start::DefaultExport,
        ];
        Self {
            start: starts[usize::from(start)],
            excludes_in: excludes_in != 0,
        }
    }
}

pub fn context(parent: Term, index: usize, outer: Context) -> Context {
    let outer = Place::from(outer);
    let is_first = first_operand(parent) == Some(index);
    let is_last = index + 1 == parent.children.len();
    let start = match Kind::of(parent) {
        Some(ExpressionStatement) => Start::Statement,
        Some(ArrowFunction) if is_last => Start::ArrowBody,
        Some(ExportStatement) if has_token(parent, "default") => Start::DefaultExport,
        _ if is_first => outer.start,
        _ => Start::Nothing,
    };
    let excludes_in = match Kind::of(parent) {
        Some(ForStatement) => index == 2,
        Some(
            Declarators | LexicalDeclaration | SequenceExpression | VariableDeclaration
            | VariableDeclarator,
        ) => outer.excludes_in,
        _ => outer.excludes_in && (is_first || last_operand(parent) == Some(index)),
    };
    Context([start as u8, excludes_in.into(), 0])
}

pub fn are_needed(parent: Term, index: usize, context: Context) -> bool {
    let child = parent.children[index];
    if child.label == Label::Token || (parent.label == Label::Op && index == 0) {
        return false;
    }

    let place = Place::from(context);
    if is_misread_at(place.start, child)
        || (place.excludes_in && child.operator() == Some(Operator::In))
    {
        return true;
    }
    Precedence::of(child) < Precedence::at(parent, index) || is_ambiguous(parent, index)
}

fn is_misread_at(start: Start, term: Term) -> bool {
    let opens_block = matches!(start, Start::Statement | Start::ArrowBody);
    match Kind::of_any(term) {
        Some(Object) => opens_block,
        // A pattern cannot have parentheses of its own.
        Some(AssignmentExpression) => {
            opens_block && term.children.first().is_some_and(|it| ObjectPattern.is(it))
        }
        Some(Class | FunctionExpression) => {
            matches!(start, Start::Statement | Start::DefaultExport)
        }
        _ => false,
    }
}

/// The cases that no scale of precedence has.
fn is_ambiguous(parent: Term, index: usize) -> bool {
    let child = parent.children[index];
    // The type would take in a `|`, a `<` or a `?` that came after it.
    let ends_in_type = matches!(Kind::of(child), Some(AsExpression | SatisfiesExpression));
    let is_logical = |it| matches!(it, Operator::And | Operator::Or);

    match (parent.operator(), child.operator()) {
        (Some(Operator::Coalesce), Some(inner)) => return is_logical(inner),
        (Some(Operator::Pow), None) if index == 1 => {
            return Precedence::of(child) == Precedence::Unary;
        }
        // What follows would be type arguments, or another element.
        (Some(Operator::Lt), None) if index == 1 && !UpdateExpression.is(child) => {
            return ends_in_type
                || matches!(Precedence::of(child), Precedence::New | Precedence::Update);
        }
        (Some(_), _) => return ends_in_type,
        _ => {}
    }
    match (Kind::of(parent), index) {
        (Some(TernaryExpression), 0) => ends_in_type,
        (Some(MemberExpression), 0) => {
            child.label == Label::Number || InstantiationExpression.is(child)
        }
        (Some(CallExpression), 0) => {
            parent
                .children
                .last()
                .is_some_and(|it| TemplateString.is(it))
                && is_open_chain(child)
        }
        (Some(NewExpression), 1) => has_call(child) || is_open_chain(child),
        (Some(Decorator), _) => !is_decorator_path(child),
        (Some(ArrayType | LookupType), 0) => TypeQuery.is(child),
        (Some(ConditionalType), 2) => ConditionalType.is(child),
        _ => false,
    }
}

/// Whether `new` would take its arguments from within it, or would start with `new import`.
fn has_call(mut term: Term) -> bool {
    while let (Some(kind), [object, ..]) = (Kind::of(term), term.children)
        && kind.is_link()
    {
        if kind == CallExpression {
            return true;
        }
        term = object;
    }
    term.text == b"import"
}

fn is_decorator_path(term: Term) -> bool {
    let mut path = match term.children {
        [callee, ..] if CallExpression.is(term) => callee,
        _ => term,
    };
    while let (Some(MemberExpression), [object, ..]) = (Kind::of(path), path.children) {
        path = object;
    }
    path.label == Label::Name
}

pub fn is_self_contained(term: Term) -> bool {
    Precedence::of(term) == Precedence::Primary
        && !matches!(Kind::of(term), Some(Class | FunctionExpression))
}
