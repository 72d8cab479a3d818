//! The structural types under the traces: row-polymorphic, equi-recursive, and polymorphic at each
//! use.
//!
//! Every row is open, and no rule lets two different variant types share a row variable. So a
//! variant type and its row variable are one node of a graph, and a recursive type is a cycle.

use std::collections::BTreeMap;

use super::shape::Tag;
use crate::term::Label;

/// An index into the types of a scheme or a graph.
pub type TypeId = usize;

/// The payload of each tag of a variant.
pub type Row = BTreeMap<Tag, TypeId>;

#[derive(Clone, Debug)]
pub enum Type {
    Variable,
    Unit,
    Pair(TypeId, TypeId),
    Variant(Row),
}

impl Type {
    /// The same constructor over other parts.
    pub fn map(&self, mut change: impl FnMut(TypeId) -> TypeId) -> Self {
        match self {
            Self::Variable | Self::Unit => self.clone(),
            Self::Pair(first, second) => Self::Pair(change(*first), change(*second)),
            Self::Variant(row) => {
                let mut row = row.clone();
                for payload in row.values_mut() {
                    *payload = change(*payload);
                }
                Self::Variant(row)
            }
        }
    }

    pub fn description(&self) -> &'static str {
        match self {
            Self::Variable => "anything",
            Self::Unit => "unit",
            Self::Pair(..) => "a pair",
            Self::Variant(_) => "a variant",
        }
    }
}

/// The tags that make a list a chain of variants and pairs.
impl Tag {
    pub(super) fn nil() -> Self {
        Self::of_list(b"Nil")
    }

    pub(super) fn cons() -> Self {
        Self::of_list(b"Cons")
    }

    fn of_list(text: &[u8]) -> Self {
        Self {
            label: Label::List,
            text: text.into(),
        }
    }
}

/// The type of a strategy.
#[derive(Clone, Copy, Debug)]
pub struct Arrow {
    pub input: TypeId,
    pub output: TypeId,
}

impl Arrow {
    pub fn map(self, mut change: impl FnMut(TypeId) -> TypeId) -> Self {
        Self {
            input: change(self.input),
            output: change(self.output),
        }
    }
}

/// The type of each use of a combinator's arguments, by their position.
pub type ParameterTypes = BTreeMap<usize, Vec<Arrow>>;

/// A type with all its variables quantified.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub types: Vec<Type>,
    pub arrow: Arrow,
    pub parameters: ParameterTypes,
}

impl Scheme {
    /// `t0 -> t1`.
    pub fn unconstrained() -> Self {
        Self {
            types: vec![Type::Variable; 2],
            arrow: Arrow {
                input: 0,
                output: 1,
            },
            parameters: ParameterTypes::new(),
        }
    }

    /// `t0 -> t0`.
    pub fn unchanged() -> Self {
        let mut scheme = Self::unconstrained();
        scheme.arrow.output = scheme.arrow.input;
        scheme
    }

    /// `t0 -> t1`, tied to a combinator's argument.
    pub fn of_parameter(parameter: usize) -> Self {
        let mut scheme = Self::unconstrained();
        scheme.parameters.insert(parameter, vec![scheme.arrow]);
        scheme
    }
}
