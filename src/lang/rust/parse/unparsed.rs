//! The kinds of text that are parsed only when something looks inside.

use crate::term::{Fragment, Label, Node, Term};

/// Macros whose arguments are tokens that happen to look like code.
const DATA_MACROS: &[&str] = &[
    "stringify",
    "quote",
    "quote_spanned",
    "parse_quote",
    "parse_quote_spanned",
    "quote_into",
    "quote_each_token",
    "concat_idents",
    "cfg",
    "Token",
    "custom_keyword",
    "custom_punctuation",
    "paste",
    "macro_rules",
];

pub fn is_data_macro(name: &[u8]) -> bool {
    DATA_MACROS.iter().any(|listed| listed.as_bytes() == name)
}

/// Macros that take an expression and then a pattern.
const PATTERN_MACROS: &[&str] = &["matches", "assert_matches", "debug_assert_matches"];

/// How a stretch of unparsed text is to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(u8)]
pub enum Unparsed {
    Item,
    /// An item whose body holds items, which stay unparsed in their turn.
    Container,
    /// The arguments of most macros.
    Code,
    ExpressionAndPattern,
    Data,
    AttributeArguments,
    /// The inside of a `$(…)*` that may expand next to an operator.
    Operand,
    /// Braces among a macro's arguments that read only in part.
    Braces,
}

impl Unparsed {
    pub fn of(term: Term) -> Option<Self> {
        match term.label {
            Label::Unparsed(Fragment(number)) => Self::from_repr(number),
            _ => None,
        }
    }

    /// How the arguments of the macro at this path are read.
    pub fn of_macro(path: Term) -> Self {
        let name = path.children.last().unwrap_or(&path).text;
        let among = |names: &[&str]| names.iter().any(|known| known.as_bytes() == name);
        if among(DATA_MACROS) {
            Self::Data
        } else if among(PATTERN_MACROS) {
            Self::ExpressionAndPattern
        } else {
            Self::Code
        }
    }

    pub fn is_code_in_macro(self) -> bool {
        matches!(
            self,
            Self::Code | Self::ExpressionAndPattern | Self::Operand | Self::Braces
        )
    }

    pub fn fragment(self) -> Fragment {
        Fragment(self as u8)
    }

    pub fn node(self, text: &[u8]) -> Node<'_> {
        Node::leaf(Label::Unparsed(self.fragment()), text)
    }
}
