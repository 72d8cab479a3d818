//! Where Rust needs parentheses.
//!
//! tree-sitter accepts more than rustc does, so reading the output back cannot decide this. Most
//! cases depend on a node and its parent alone, and the others on its `Surroundings`.

use super::kind::{Kind, is_block_like, is_brace_macro};
use super::precedence::{Next, Operand, Precedence};
use super::surroundings::{Starts, Surroundings, has_return_type, is_let_else_value};
use crate::term::{Label, Operator, Term};

pub fn are_needed(parent: Term, index: usize, around: Surroundings) -> bool {
    let child = parent.children[index];
    if child.label == Label::Token || Kind::LetCondition.is(child) {
        return false;
    }
    binds_too_loosely(parent, index, around)
        || is_misread_in_parent(parent, index)
        || is_misread_among(child, around)
}

fn binds_too_loosely(parent: Term, index: usize, around: Surroundings) -> bool {
    let child = parent.children[index];
    let own = Precedence::of(child);
    if own == Precedence::Jump {
        return jump_takes_in(child, around.next);
    }

    // Nothing before `..x` can be its left operand, so it needs no protection on that side.
    let is_prefix_range = own == Precedence::Range && is_token(child.children.first());
    let is_followed = !matches!(around.next, Next::End | Next::Else | Next::Body);
    match Operand::at(parent, index) {
        Some(Operand::Right(_))
            if is_prefix_range && !is_followed && !Kind::RangeExpression.is(parent) =>
        {
            false
        }
        Some(Operand::Left(bound, _) | Operand::Right(bound)) => !bound.admits(own),
        None => false,
    }
}

fn is_token(term: Option<&Term>) -> bool {
    term.is_some_and(|term| term.label == Label::Token)
}

/// Whether a closure, `return` or `break` would take in what comes after it.
fn jump_takes_in(jump: Term, next: Next) -> bool {
    let is_operand = |last: &Term| last.label != Label::Token && !Kind::LoopLabel.is(last);
    let has_operand = jump.children.last().is_some_and(is_operand);
    match next {
        Next::End => false,
        Next::Else => !has_operand,
        Next::Body => !Kind::ClosureExpression.is(jump),
        Next::Less | Next::Ambiguous => true,
        Next::Dot | Next::Operator => has_operand,
    }
}

fn is_misread_in_parent(parent: Term, index: usize) -> bool {
    use Kind::*;
    let Some(outer) = Kind::of(parent) else {
        return false;
    };
    let child = parent.children[index];
    let (before, after) = (&parent.children[..index], &parent.children[index + 1..]);
    let ends_with =
        |term: Term, label| term.children.last().is_some_and(|last| last.label == label);

    match (outer, Kind::of(child)) {
        // `(self.f)()` calls a field, `self.f()` a method.
        (CallExpression, Some(FieldExpression)) => {
            before.is_empty() && ends_with(child, Label::Name)
        }
        (FieldExpression | MethodCall | AwaitExpression, Some(FloatLiteral)) => child
            .children
            .iter()
            .any(|digits| digits.text.ends_with(b".")),
        // `1.0` is one number.
        (FieldExpression, None) => {
            child.label == Label::Number
                && matches!(after, [_dot, member] if member.label == Label::Number)
        }
        (LetDeclaration, None) => {
            is_let_else_value(parent, index)
                && matches!(child.operator(), Some(Operator::And | Operator::Or))
        }
        // Nothing says what it expands next to.
        (MacroOperand, _) => Precedence::of(child) < Precedence::Postfix,
        // The grammar would read the bars as an `or`.
        (RangeExpression, Some(ClosureExpression)) => true,
        // `break 'a: loop {}` would break to `'a`.
        (BreakExpression, Some(_)) => {
            matches!(before, [_break])
                && child
                    .children
                    .first()
                    .is_some_and(|first| LoopLabel.is(first))
        }
        (ReferenceType | PointerType | TypeCastExpression | FunctionType, Some(BoundedType)) => {
            true
        }
        (ReferenceType | PointerType | TypeCastExpression, Some(AbstractType)) => {
            ends_with(child, BoundedType.label())
        }
        (
            ReferencePattern | CapturedPattern | LetDeclaration | Parameter | ClosureParameters,
            Some(OrPattern),
        ) => true,
        (ReferencePattern, Some(RangePattern)) => true,
        // `&(mut x)` is not `&mut x`.
        (ReferencePattern, Some(MutPattern)) => matches!(before, [_ampersand]),
        _ => false,
    }
}

fn is_misread_among(term: Term, around: Surroundings) -> bool {
    let kind = Kind::of(term);
    let is_struct = kind == Some(Kind::StructExpression);
    if around.in_head && is_struct {
        return true;
    }
    // In `for i in 0..{ n } {}`, the first braces would be the body.
    if around.starts == Starts::RangeEnd && kind == Some(Kind::Block) {
        return true;
    }

    let is_block = is_block_like(term) || matches!(kind, Some(Kind::AsyncBlock | Kind::GenBlock));
    let ends_statement = match around.starts {
        Starts::Nothing | Starts::RangeEnd => false,
        Starts::ArmValue => is_block,
        Starts::Statement => is_block || is_brace_macro(term),
    };
    match around.next {
        Next::Less if kind == Some(Kind::TypeCastExpression) => term
            .children
            .last()
            .is_some_and(|target| ends_in_path(target)),
        Next::Less | Next::Ambiguous | Next::Operator => ends_statement,
        Next::Else => {
            let is_open_range =
                kind == Some(Kind::RangeExpression) && is_token(term.children.last());
            is_block || is_struct || is_brace_macro(term) || has_return_type(term) || is_open_range
        }
        Next::End | Next::Dot | Next::Body => false,
    }
}

/// Whether generic arguments could follow this type.
fn ends_in_path(mut target: Term) -> bool {
    use Kind::*;
    while let Some(ReferenceType | PointerType | DynamicType | AbstractType | FunctionType) =
        Kind::of(target)
        && let Some(last) = target.children.last()
    {
        target = last;
    }
    (target.label == Label::Name && target.text != b"_") || ScopedIdentifier.is(target)
}

/// Whether parentheses round it would only be noise.
pub fn is_self_contained(term: Term) -> bool {
    use Kind::*;
    match Kind::of(term) {
        None => matches!(term.label, Label::Name | Label::Number),
        Some(AwaitExpression | CallExpression | FieldExpression | IndexExpression | MethodCall) => {
            true
        }
        Some(
            GenericFunction | GenericType | MacroInvocation | ScopedIdentifier | TryExpression,
        ) => true,
        Some(kind) => kind.is_literal(),
    }
}
