//! The nodes of the graph.

use strum::{EnumIter, IntoStaticStr};

use super::id::{RegexId, RuleId, StrategyId};
use super::replacement::Replacement;
use super::report::Report;
use crate::lang::{Circumstance, NodeKind};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Strategy {
    Id,
    Fail,
    /// With the strategy of each of its conditions.
    Rule(RuleId, Vec<StrategyId>),
    Sequence(Vec<StrategyId>),
    Choice(Vec<StrategyId>),
    LeftChoice(Vec<StrategyId>),
    Traverse(Traversal, StrategyId),
    Test(StrategyId),
    Not(StrategyId),
    /// A test of every file of the run, as it was before any change.
    AnyFile(StrategyId),
    Changed(StrategyId),
    /// The body of a `def` for one set of arguments. Every cycle in the graph goes through one.
    Call(StrategyId),
    Primitive(Primitive),
    /// Stands for a combinator's argument while its type is worked out.
    Parameter(usize),
    /// A `def` whose arguments grow at each call, past the point where it was unfolded.
    Unexpanded,
    /// Stands for something whose error is already reported.
    Unknown,
}

impl Strategy {
    /// Its part is only run to see how it ends.
    pub fn is_test(&self) -> bool {
        matches!(self, Self::Test(_) | Self::Not(_) | Self::AnyFile(_))
    }

    pub fn parts(&self) -> &[StrategyId] {
        match self {
            Self::Rule(_, parts)
            | Self::Sequence(parts)
            | Self::Choice(parts)
            | Self::LeftChoice(parts) => parts,
            Self::Traverse(_, part)
            | Self::Test(part)
            | Self::Not(part)
            | Self::AnyFile(part)
            | Self::Changed(part)
            | Self::Call(part) => std::slice::from_ref(part),
            _ => &[],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Traversal {
    All,
    One,
    Some,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Is(NodeKind),
    Text(RegexId),
    Pure,
    /// The attribute is the rule's left side.
    Attr(RuleId),
    Holds(Circumstance),
    /// Gives another node of the source. It only ever stands at the start of a test.
    GoTo(Relative),
    Fold,
    Replace(RegexId, Replacement),
    Note(String),
    Report(Report),
    Case(Case),
    /// The import is the rule's right side.
    EnsureUse(RuleId),
    /// The captures that it is given make up the rule's right side.
    OnVariable(OnVariable, RuleId),
    /// The type is the rule's left side.
    HasType(RuleId),
    TypeOf,
    /// Succeeds unless the run checks assumptions. `assume s` is the test of this, or else of `s`.
    TrustsAssumptions,
}

impl Primitive {
    pub fn only_tests(&self) -> bool {
        matches!(
            self,
            Self::Is(_)
                | Self::Text(_)
                | Self::Pure
                | Self::Attr(_)
                | Self::HasType(_)
                | Self::TrustsAssumptions
                | Self::Holds(_)
                | Self::OnVariable(OnVariable::Unused | OnVariable::UseOf, _)
        )
    }
}

/// A node of the source, as seen from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relative {
    /// The one that was in its place before any step.
    Original,
    Parent,
    /// The name that declares the local which it reads.
    Binder,
}

/// What a primitive does with the variable in a capture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OnVariable {
    Unused,
    UseOf,
    Substitute,
}

/// A way to join the words of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, EnumIter, IntoStaticStr)]
pub enum Case {
    #[strum(serialize = "snake_case")]
    Snake,
    #[strum(serialize = "camel_case")]
    Camel,
    #[strum(serialize = "pascal_case")]
    Pascal,
    #[strum(serialize = "upper_case")]
    Upper,
}
