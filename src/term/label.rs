//! The labels of variants.

use strum::{EnumIter, EnumString, IntoStaticStr};

/// A node kind of a language's grammar, numbered by that language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GrammarLabel(pub u8);

/// How a stretch of unparsed text is to be read, numbered by its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Fragment(pub u8);

/// What a node is. `Number`, `Name`, `Token` and `Custom` are families, told apart by the node's
/// text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Label {
    /// Not a variant: unit with no children, otherwise pairs nested to the right.
    Tuple,
    /// A list that stands alone, outside any variant.
    List,
    Number,
    Name,
    /// A keyword, punctuation or the text of a literal. Traversals pass over these.
    Token,
    /// A label that a strategy makes up.
    Custom,
    /// `Op (operator, (left, right))`.
    Op,
    /// Several list elements, or none, that take the place of one.
    Run,
    /// Attributes and visibility, followed by the node that carries them.
    Decorated,
    /// Text that is parsed when something looks inside it.
    Unparsed(Fragment),
    Grammar(GrammarLabel),
}

impl Label {
    /// The label of this name that every language has.
    pub fn shared(name: &str) -> Option<Self> {
        [Self::Op, Self::Run, Self::Decorated]
            .into_iter()
            .find(|label| label.shared_name() == Some(name))
    }

    pub fn shared_name(self) -> Option<&'static str> {
        match self {
            Self::Op => Some("Op"),
            Self::Run => Some("Run"),
            Self::Decorated => Some("Decorated"),
            _ => None,
        }
    }
}

/// The first child of an `Op` is a `Custom` label with one of these names. How each is written is
/// up to the language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, EnumString, IntoStaticStr)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    And,
    Or,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    BitAnd,
    BitOr,
    BitXor,
    Shl,
    Shr,
    AndNot,
    FloorDiv,
    MatMul,
    Pow,
    In,
    NotIn,
    Is,
    IsNot,
    StrictEq,
    StrictNe,
    Coalesce,
    UnsignedShr,
    InstanceOf,
}

impl Operator {
    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn named(name: &[u8]) -> Option<Self> {
        str::from_utf8(name).ok()?.parse().ok()
    }
}
