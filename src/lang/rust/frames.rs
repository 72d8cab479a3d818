//! The text that makes a file of what is less than an item.

use super::kind::Kind::{self, *};
use crate::lang::backend;

pub type Frame = backend::Frame<Kind>;

impl Frame {
    pub const ARGUMENTS: Self = Self {
        before: "f(",
        after: ");",
        path: &[ExpressionStatement, CallExpression, Arguments],
    };
    pub const STATEMENTS: Self = Self {
        before: "fn f(){",
        after: "}",
        path: &[FunctionItem, Block],
    };
    pub const TYPES: Self = Self {
        before: "struct S(",
        after: ");",
        path: &[StructItem, OrderedFieldDeclarationList],
    };
    pub const ARMS: Self = Self {
        before: "match x{",
        after: "}",
        path: &[MatchExpression, MatchBlock],
    };
    /// Leads to an arm whose first children are the pattern and its guard.
    pub const PATTERN: Self = Self {
        before: "match x{",
        after: "=>0}",
        path: &[MatchExpression, MatchBlock, MatchArm],
    };
    pub const FIELD_DECLARATIONS: Self = Self {
        before: "struct S{",
        after: "}",
        path: &[StructItem, FieldDeclarationList],
    };
    pub const FIELD_INITIALIZERS: Self = Self {
        before: "S{",
        after: "};",
        path: &[ExpressionStatement, StructExpression, FieldInitializerList],
    };
    /// `value; count`.
    pub const REPEAT: Self = Self {
        before: "[",
        after: "];",
        path: &[ExpressionStatement, ArrayRepeat],
    };
}
