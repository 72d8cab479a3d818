//! Where Rust needs parentheses.
//!
//! tree-sitter accepts more than rustc does, so reading the output back cannot decide this.
//! Most cases depend on a node and its parent alone. The others depend on what is written
//! before or after the node, which `Surroundings` carries down the edges of the tree.

use super::kind::{Kind, is_block_like, is_brace_macro};
use crate::lang::Context;
use crate::term::{Label, Operator, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    /// `return x`, `break x` and closures: they take in everything to their right.
    Jump,
    Assign,
    Range,
    Or,
    And,
    Compare,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Cast,
    Prefix,
    Postfix,
}

fn operator_level(operator: Operator) -> Level {
    use Operator::*;
    match operator {
        Or => Level::Or,
        And => Level::And,
        Eq | Ne | Lt | Le | Gt | Ge => Level::Compare,
        BitOr => Level::BitOr,
        BitXor => Level::BitXor,
        BitAnd => Level::BitAnd,
        Shl | Shr => Level::Shift,
        Add | Sub => Level::Sum,
        Mul | Div | Rem => Level::Product,
    }
}

pub fn is_comparison(operator: Operator) -> bool {
    operator_level(operator) == Level::Compare
}

fn level(term: Term) -> Level {
    use Kind::*;
    match Kind::of(term) {
        None => term.operator().map_or(Level::Postfix, operator_level),
        Some(ClosureExpression | ReturnExpression | BreakExpression | YieldExpression) => {
            Level::Jump
        }
        Some(AssignmentExpression | CompoundAssignmentExpr) => Level::Assign,
        Some(RangeExpression) => Level::Range,
        Some(TypeCastExpression) => Level::Cast,
        Some(UnaryExpression | ReferenceExpression | NegativeLiteral) => Level::Prefix,
        Some(_) => Level::Postfix,
    }
}

/// The token after a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Next {
    /// A closing delimiter, a comma or the like.
    End,
    /// `.` or `?`.
    Dot,
    /// `<` or `<<`, which can start generic arguments.
    Less,
    /// Another token that can start an expression, such as `(`, `-` or `..`.
    Ambiguous,
    /// Any other operator.
    Operator,
    /// The `else` of `let … else`.
    Else,
    /// The body of an `if`, `while`, `for` or `match`.
    Body,
}

/// What a node is the first thing of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Starts {
    Nothing,
    Statement,
    ArmValue,
    RangeEnd,
}

#[derive(Clone, Copy)]
struct Surroundings {
    next: Next,
    starts: Starts,
    /// In the head of an `if`, `while`, `for` or `match`, outside any delimiters.
    in_head: bool,
}

const ENCLOSED: Surroundings = Surroundings {
    next: Next::End,
    starts: Starts::Nothing,
    in_head: false,
};

impl From<Context> for Surroundings {
    fn from(Context(bits): Context) -> Self {
        use Next::*;
        let next = [End, Dot, Less, Ambiguous, Operator, Else, Body, End][usize::from(bits & 7)];
        let starts = [
            Starts::Nothing,
            Starts::Statement,
            Starts::ArmValue,
            Starts::RangeEnd,
        ][usize::from(bits >> 3 & 3)];
        Self {
            next,
            starts,
            in_head: bits >> 5 != 0,
        }
    }
}

impl From<Surroundings> for Context {
    fn from(
        Surroundings {
            next,
            starts,
            in_head,
        }: Surroundings,
    ) -> Self {
        Self(next as u8 | (starts as u8) << 3 | u8::from(in_head) << 5)
    }
}

/// How a child is written within its parent.
#[derive(Clone, Copy)]
enum Position {
    /// First, with this after it. It must bind at least as tightly as `Level`, or more tightly if `strict`.
    Left {
        next: Next,
        level: Level,
        strict: bool,
    },
    /// Last, after an operator.
    Right {
        level: Level,
        strict: bool,
    },
    Elsewhere,
}

fn position(parent: Term, index: usize) -> Position {
    use Kind::*;
    use Operator::{And, BitAnd, BitOr, Lt, Mul, Or, Shl, Sub};
    let left = |next, level, strict| Position::Left {
        next,
        level,
        strict,
    };
    let right = |level, strict| Position::Right { level, strict };
    if let Some(operator) = parent.operator() {
        let level = operator_level(operator);
        let next = match operator {
            Lt | Shl => Next::Less,
            Sub | Mul | BitAnd | BitOr | And | Or => Next::Ambiguous,
            _ => Next::Operator,
        };
        return [
            Position::Elsewhere,
            left(next, level, level == Level::Compare),
            right(level, true),
        ][index];
    }
    let (first, last) = (index == 0, index + 1 == parent.children.len());
    match Kind::of(parent) {
        Some(FieldExpression | MethodCall | AwaitExpression | TryExpression) if first => {
            left(Next::Dot, Level::Postfix, false)
        }
        Some(CallExpression | IndexExpression) if first => {
            left(Next::Ambiguous, Level::Postfix, false)
        }
        Some(TypeCastExpression) if first => left(Next::Operator, Level::Cast, false),
        Some(AssignmentExpression | CompoundAssignmentExpr) if first => {
            left(Next::Operator, Level::Range, true)
        }
        Some(AssignmentExpression | CompoundAssignmentExpr) if last => right(Level::Assign, false),
        Some(RangeExpression) if first => left(Next::Ambiguous, Level::Range, true),
        Some(RangeExpression) if last => right(Level::Range, true),
        Some(UnaryExpression | ReferenceExpression) if last => right(Level::Prefix, false),
        Some(LetCondition) if last => right(Level::And, true),
        Some(ClosureExpression | ReturnExpression | BreakExpression | YieldExpression) if last => {
            right(Level::Jump, false)
        }
        _ => Position::Elsewhere,
    }
}

fn follows(parent: Term, index: usize, token: &str) -> bool {
    index > 0 && parent.children[index - 1].is_token(token)
}

fn is_let_else_value(parent: Term, index: usize) -> bool {
    Kind::LetDeclaration.is(parent)
        && follows(parent, index, "=")
        && parent
            .children
            .get(index + 1)
            .is_some_and(|next| next.is_token("else"))
}

pub fn context(parent: Term, index: usize, outer: Context) -> Context {
    use Kind::*;
    let outer = Surroundings::from(outer);
    let starting = |starts| Surroundings { starts, ..ENCLOSED };
    let last = index + 1 == parent.children.len();
    let surroundings = match (position(parent, index), Kind::of(parent)) {
        (Position::Left { next, .. }, _) => Surroundings { next, ..outer },
        // A closure with a return type has a block, which no parentheses may go round.
        (_, Some(ClosureExpression)) if has_return_type(parent) => ENCLOSED,
        (Position::Right { .. }, Some(RangeExpression)) if outer.in_head => Surroundings {
            starts: Starts::RangeEnd,
            ..outer
        },
        (Position::Right { .. }, _) => Surroundings {
            starts: Starts::Nothing,
            ..outer
        },
        (_, None) if parent.label == Label::Decorated && last => outer,
        (_, Some(ExpressionStatement | Block | SourceFile)) => starting(Starts::Statement),
        (_, Some(MacroBraces | MacroBrackets | MacroParens))
            if parent.children[index].placement.statement =>
        {
            starting(Starts::Statement)
        }
        (_, Some(MatchArm)) if last => starting(Starts::ArmValue),
        (_, Some(IfExpression | WhileExpression | MatchExpression | ForExpression))
            if ["if", "while", "match", "in"]
                .iter()
                .any(|keyword| follows(parent, index, keyword)) =>
        {
            Surroundings {
                next: Next::Body,
                starts: Starts::Nothing,
                in_head: true,
            }
        }
        _ if is_let_else_value(parent, index) => Surroundings {
            next: Next::Else,
            ..ENCLOSED
        },
        _ => ENCLOSED,
    };
    surroundings.into()
}

fn has_return_type(closure: Term) -> bool {
    closure.children.iter().any(|child| child.is_token("->"))
}

pub fn needs_parentheses(parent: Term, index: usize, context: Context) -> bool {
    let child = parent.children[index];
    if child.label == Label::Token || Kind::LetCondition.is(child) {
        return false;
    }
    let around = Surroundings::from(context);
    binds_too_loosely(parent, index, around)
        || is_misread_in_parent(parent, index)
        || is_misread_among(child, around)
}

fn binds_too_loosely(parent: Term, index: usize, around: Surroundings) -> bool {
    let child = parent.children[index];
    let own = level(child);
    let looser = |level, strict| own < level || (strict && own == level);
    let is_followed = !matches!(around.next, Next::End | Next::Else | Next::Body);
    let is_prefix_range = own == Level::Range
        && child
            .children
            .first()
            .is_some_and(|first| first.label == Label::Token);
    if own == Level::Jump {
        let has_operand = child
            .children
            .last()
            .is_some_and(|last| last.label != Label::Token && !Kind::LoopLabel.is(last));
        return match around.next {
            Next::End => false,
            Next::Else => !has_operand,
            Next::Body => !Kind::ClosureExpression.is(child),
            Next::Less | Next::Ambiguous => true,
            Next::Dot | Next::Operator => has_operand,
        };
    }
    match position(parent, index) {
        // Nothing before `..x` can be its left operand, so it needs no protection on that side.
        Position::Right { .. }
            if is_prefix_range && !is_followed && !Kind::RangeExpression.is(parent) =>
        {
            false
        }
        Position::Left { level, strict, .. } | Position::Right { level, strict } => {
            looser(level, strict)
        }
        Position::Elsewhere => false,
    }
}

fn is_misread_in_parent(parent: Term, index: usize) -> bool {
    use Kind::*;
    let child = parent.children[index];
    let is_member_number = || {
        parent
            .children
            .last()
            .is_some_and(|member| member.label == Label::Number)
    };
    let Some(outer) = Kind::of(parent) else {
        return false;
    };
    match (outer, Kind::of(child)) {
        // `(self.f)()` calls a field, `self.f()` a method.
        (CallExpression, Some(FieldExpression)) => {
            index == 0
                && child
                    .children
                    .last()
                    .is_some_and(|name| name.label == Label::Name)
        }
        (FieldExpression | MethodCall | AwaitExpression, Some(FloatLiteral)) => child
            .children
            .iter()
            .any(|digits| digits.text.ends_with(b".")),
        (FieldExpression, None) => index == 0 && child.label == Label::Number && is_member_number(),
        (LetDeclaration, None) => {
            is_let_else_value(parent, index)
                && matches!(child.operator(), Some(Operator::And | Operator::Or))
        }
        // The grammar would read the bars as an `or`.
        (RangeExpression, Some(ClosureExpression)) => true,
        // `break 'a: loop {}` would break to `'a`.
        (BreakExpression, Some(_)) => {
            index == 1
                && child
                    .children
                    .first()
                    .is_some_and(|first| Kind::LoopLabel.is(first))
        }
        (ReferenceType | PointerType | TypeCastExpression | FunctionType, Some(BoundedType)) => {
            true
        }
        (ReferenceType | PointerType | TypeCastExpression, Some(AbstractType)) => child
            .children
            .last()
            .is_some_and(|bounds| BoundedType.is(bounds)),
        (
            ReferencePattern | CapturedPattern | LetDeclaration | Parameter | ClosureParameters,
            Some(OrPattern),
        ) => true,
        (ReferencePattern, Some(RangePattern)) => true,
        (ReferencePattern, Some(MutPattern)) => index == 1,
        _ => false,
    }
}

fn is_misread_among(child: Term, around: Surroundings) -> bool {
    let kind = Kind::of(child);
    let is_async = matches!(kind, Some(Kind::AsyncBlock | Kind::GenBlock));
    let ends_statement = match around.starts {
        Starts::Nothing | Starts::RangeEnd => false,
        Starts::ArmValue => is_block_like(child) || is_async,
        Starts::Statement => is_block_like(child) || is_async || is_brace_macro(child),
    };
    let is_struct = kind == Some(Kind::StructExpression);
    match around.next {
        _ if around.in_head && is_struct => true,
        // In `for i in 0..{ n } {}`, the first braces would be the body.
        _ if around.starts == Starts::RangeEnd && kind == Some(Kind::Block) => true,
        Next::Less if kind == Some(Kind::TypeCastExpression) => child
            .children
            .last()
            .is_some_and(|target| ends_in_path(target)),
        Next::Less | Next::Ambiguous | Next::Operator => ends_statement,
        Next::Else => {
            let is_braced_closure = kind == Some(Kind::ClosureExpression) && has_return_type(child);
            let is_open_range = kind == Some(Kind::RangeExpression)
                && child
                    .children
                    .last()
                    .is_some_and(|last| last.label == Label::Token);
            is_block_like(child)
                || is_async
                || is_struct
                || is_brace_macro(child)
                || is_braced_closure
                || is_open_range
        }
        Next::End | Next::Dot | Next::Body => false,
    }
}

/// Whether generic arguments could follow this type.
fn ends_in_path(mut target: Term) -> bool {
    use Kind::*;
    while let (
        Some(ReferenceType | PointerType | DynamicType | AbstractType | FunctionType),
        Some(last),
    ) = (Kind::of(target), target.children.last())
    {
        target = last;
    }
    (target.label == Label::Name && target.text != b"_") || ScopedIdentifier.is(target)
}

pub fn is_self_contained(term: Term) -> bool {
    use Kind::*;
    match Kind::of(term) {
        None => matches!(term.label, Label::Name | Label::Number),
        Some(
            AwaitExpression | CallExpression | FieldExpression | GenericFunction | IndexExpression
            | MacroInvocation,
        ) => true,
        Some(MethodCall | ScopedIdentifier | TryExpression | GenericType) => true,
        Some(kind) => kind.is_literal(),
    }
}
