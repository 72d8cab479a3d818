//! The labels of variants.

/// A node kind of a language's grammar, numbered by that language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GrammarLabel(pub u8);

/// How a stretch of unparsed text is to be read, numbered by its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Fragment(pub u8);

/// What a node is. `Number`, `Name`, `Token` and `Custom` are families, told apart by the node's text.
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
    const SHARED: [(Self, &'static str); 3] = [
        (Self::Op, "Op"),
        (Self::Run, "Run"),
        (Self::Decorated, "Decorated"),
    ];

    /// The label of this name that every language has.
    pub fn shared(name: &str) -> Option<Self> {
        Self::SHARED
            .iter()
            .find(|entry| entry.1 == name)
            .map(|entry| entry.0)
    }

    pub fn shared_name(self) -> Option<&'static str> {
        Self::SHARED
            .iter()
            .find(|entry| entry.0 == self)
            .map(|entry| entry.1)
    }
}

macro_rules! operators {
    ($($name:ident $symbol:literal)*) => {
        /// The first child of an `Op` is a `Custom` label with one of these names.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Operator { $($name),* }

        impl Operator {
            const ALL: &[Self] = &[$(Self::$name),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$name => stringify!($name)),* }
            }

            pub fn symbol(self) -> &'static str {
                match self { $(Self::$name => $symbol),* }
            }
        }
    };
}

operators! {
    Add "+" Sub "-" Mul "*" Div "/" Rem "%" And "&&" Or "||" Eq "==" Ne "!=" Lt "<" Le "<=" Gt ">" Ge ">="
    BitAnd "&" BitOr "|" BitXor "^" Shl "<<" Shr ">>"
}

impl Operator {
    pub fn named(name: &[u8]) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|operator| operator.name().as_bytes() == name)
    }

    pub fn spelled(symbol: &[u8]) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|operator| operator.symbol().as_bytes() == symbol)
    }
}
