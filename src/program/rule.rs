//! A rule: two patterns with numbered captures, and its conditions.

use super::id::RuleId;
use crate::syntax::ast::Arity;
use crate::term::{Guard, Label, Pattern, Slot};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    Rewrite,
    /// `match P`. Its right side is its left.
    Match,
    /// A term, as the rule that gives it from any input.
    Constant,
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub subject: Slot,
    /// The subject is a list, and the condition is about each element.
    pub on_each: bool,
    pub result: Option<Slot>,
    /// The captures that its type pattern binds, which has them under the same names.
    pub from_type: Vec<Slot>,
}

impl Condition {
    pub fn binds(&self) -> impl Iterator<Item = Slot> {
        self.result.iter().chain(&self.from_type).copied()
    }
}

/// The `$tmp` of `where fresh $tmp`. It has its value before any condition runs.
#[derive(Clone, Debug)]
pub struct FreshName {
    pub slot: Slot,
    /// The name, if it is not in use. Otherwise a number follows it.
    pub stem: String,
}

/// A capture of the rule in whose condition this one stands.
#[derive(Clone, Copy, Debug)]
pub struct Borrowed {
    pub owner: RuleId,
    pub theirs: Slot,
    pub ours: Slot,
}

#[derive(Clone, Debug, Default)]
pub struct Capture {
    /// `None` for a wildcard, and for a slot that only keeps a node for its layout.
    pub name: Option<String>,
    pub arity: Arity,
    /// How often each side has it. What a condition makes of it counts for the right.
    pub on_left: usize,
    pub on_right: usize,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// The binding that it is written in.
    pub name: String,
    pub kind: RuleKind,
    pub left: Pattern,
    pub right: Pattern,
    pub guard: Option<Guard>,
    pub captures: Vec<Capture>,
    pub conditions: Vec<Condition>,
    pub fresh_names: Vec<FreshName>,
    pub borrowed: Vec<Borrowed>,
    /// Of a written rule that became several. Its conditions know them all by this id.
    pub first_form: Option<RuleId>,
    /// It may match one term in several ways.
    pub backtracks: bool,
}

impl Capture {
    pub fn is_list(&self) -> bool {
        self.arity == Arity::List
    }

    /// As a quote has it: `$x`, `$xs...` or `$_`.
    pub fn spelling(&self) -> String {
        let name = self.name.as_deref().unwrap_or("_");
        match self.arity {
            Arity::One => format!("${name}"),
            Arity::List => format!("${name}..."),
        }
    }
}

impl Rule {
    /// Whether it matches consecutive elements of a list rather than one node.
    pub fn matches_run(&self) -> bool {
        self.left
            .node()
            .is_some_and(|node| node.label == Label::Run && node.has_list())
    }
}
