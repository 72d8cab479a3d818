//! The enum of a language's labels.

use std::fmt::Debug;

use crate::term::{GrammarLabel, Label, Node};

/// Each variant is named as the grammar names a kind of node, in upper camel case, unless the table
/// says otherwise. `grammar_kind!` implements it.
pub trait GrammarKind: Copy + Eq + Debug + Send + Sync + 'static {
    fn from_number(number: u8) -> Option<Self>;
    fn number(self) -> u8;
    fn named(name: &str) -> Option<Self>;
    fn name(self) -> &'static str;

    fn all() -> impl Iterator<Item = Self> {
        (0..=u8::MAX).map_while(Self::from_number)
    }

    fn label(self) -> Label {
        Label::Grammar(GrammarLabel(self.number()))
    }

    fn of_label(label: Label) -> Option<Self> {
        match label {
            Label::Grammar(GrammarLabel(number)) => Self::from_number(number),
            _ => None,
        }
    }

    fn of(node: &Node) -> Option<Self> {
        Self::of_label(node.label)
    }
}

/// Implements `GrammarKind` for a `#[repr(u8)]` enum that derives strum's `EnumString`, `FromRepr`
/// and `IntoStaticStr`. The commonest methods are the enum's own too, so they need no import.
macro_rules! grammar_kind {
    ($kind:ty) => {
        impl $crate::lang::backend::GrammarKind for $kind {
            fn from_number(number: u8) -> Option<Self> {
                Self::from_repr(number)
            }

            fn number(self) -> u8 {
                self as u8
            }

            fn named(name: &str) -> Option<Self> {
                name.parse().ok()
            }

            fn name(self) -> &'static str {
                self.into()
            }
        }

        impl $kind {
            pub const fn label(self) -> $crate::term::Label {
                $crate::term::Label::Grammar($crate::term::GrammarLabel(self as u8))
            }

            pub fn of_label(label: $crate::term::Label) -> Option<Self> {
                $crate::lang::backend::GrammarKind::of_label(label)
            }

            pub fn of(node: &$crate::term::Node) -> Option<Self> {
                Self::of_label(node.label)
            }

            pub fn is(self, node: &$crate::term::Node) -> bool {
                node.label == self.label()
            }
        }
    };
}

pub(crate) use grammar_kind;
