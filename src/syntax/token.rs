//! The tokens of a strategy file.

use strum::{EnumIter, EnumString, IntoStaticStr};

use super::ast::{Quote, Variable};
use crate::term::Span;

#[derive(Clone, Debug)]
pub struct ElvToken {
    pub kind: ElvTokenKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ElvTokenKind {
    Symbol(Symbol),
    /// A name that does not start with a capital.
    Lower(String),
    Upper(String),
    Number(String),
    /// `$x`, `$xs...`, or `xs...`.
    Capture(Variable),
    DoubleQuoted(Vec<u8>),
    SingleQuoted(Vec<u8>),
    Quote(Quote),
    /// The error is already reported.
    Invalid,
    End,
}

impl ElvTokenKind {
    pub fn starts_term(&self) -> bool {
        match self {
            Self::Symbol(symbol) => matches!(symbol, Symbol::OpenParen | Symbol::OpenBracket),
            Self::Invalid | Self::End => false,
            _ => true,
        }
    }
}

/// Keywords and punctuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, EnumString, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Symbol {
    Let,
    In,
    Def,
    Rule,
    Match,
    Where,
    St,
    Succ,
    Import,
    Example,
    Lang,
    #[strum(serialize = "->")]
    Arrow,
    #[strum(serialize = "=>")]
    FatArrow,
    #[strum(serialize = "||")]
    Choice,
    #[strum(serialize = "<+")]
    LeftChoice,
    #[strum(serialize = "<>")]
    Alternative,
    #[strum(serialize = "<-")]
    RunOn,
    #[strum(serialize = "<=")]
    ApplyTo,
    #[strum(serialize = ";")]
    Semicolon,
    #[strum(serialize = ",")]
    Comma,
    #[strum(serialize = ":")]
    Colon,
    #[strum(serialize = "=")]
    Equals,
    #[strum(serialize = "+")]
    Plus,
    #[strum(serialize = "-")]
    Minus,
    #[strum(serialize = "*")]
    Star,
    #[strum(serialize = "/")]
    Slash,
    #[strum(serialize = "(")]
    OpenParen,
    #[strum(serialize = ")")]
    CloseParen,
    #[strum(serialize = "[")]
    OpenBracket,
    #[strum(serialize = "]")]
    CloseBracket,
}

impl Symbol {
    pub const LONGEST_PUNCTUATION: usize = 2;

    pub fn text(self) -> &'static str {
        self.into()
    }

    pub fn starts_declaration(self) -> bool {
        matches!(
            self,
            Self::Let | Self::Def | Self::Import | Self::Example | Self::Lang
        )
    }
}
