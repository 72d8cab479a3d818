//! The tokens of a masked text, as the grammar has them.

use super::literals::{number, quoted};
use crate::lang::rust::keywords::{is_keyword, is_primitive};

const MACRO_RULES: &[u8] = b"macro_rules!";

/// The precedence of a binary operator, the loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Assignment,
    Range,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Cast,
}

#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Name,
    /// A name that is a keyword in some places.
    WeakKeyword,
    Underscore,
    Lifetime,
    Integer, Float, Char, String, RawString, Boolean,

    As, Async, Await, Break, Const, Continue, Crate, Dyn, Else, Enum, Extern, Fn, For, If, Impl, In,
    Let, Loop, MacroRules, Match, Mod, Move, Mut, Pub, Ref, Return, SelfValue, Static, Struct,
    Super, Trait, Type, Unsafe, Use, Where, While,

    OpenParen, CloseParen, OpenBracket, CloseBracket, OpenBrace, CloseBrace,
    Comma, Semicolon, Colon, PathSeparator, Dot, DotDot, Arrow, FatArrow, Pound, At, Question, Bang,
    Equals, CompoundAssignment, OrOr, AndAnd, Bar, Caret, Ampersand, Plus, Minus, Star,
    /// `/` and `%`.
    Division,
    /// `==`, `!=` and `<=`.
    Comparison,
    Less, LessLess, Greater, GreaterGreater, GreaterEquals,

    /// Any other, and what is not certain.
    Unusual,
    End,
}

impl Token {
    /// As a binary operator.
    pub fn level(self) -> Option<Level> {
        use Token::*;
        Some(match self {
            Equals | CompoundAssignment => Level::Assignment,
            DotDot => Level::Range,
            OrOr => Level::Or,
            AndAnd => Level::And,
            Comparison | Less | Greater | GreaterEquals => Level::Comparison,
            Bar => Level::BitOr,
            Caret => Level::BitXor,
            Ampersand => Level::BitAnd,
            LessLess | GreaterGreater => Level::Shift,
            Plus | Minus => Level::Sum,
            Star | Division => Level::Product,
            As => Level::Cast,
            _ => return None,
        })
    }

    pub fn is_literal(self) -> bool {
        use Token::*;
        matches!(self, Integer | Float | Char | String | RawString | Boolean)
    }

    pub fn starts_path(self) -> bool {
        use Token::*;
        matches!(
            self,
            Name | SelfValue | Super | Crate | PathSeparator | Less
        )
    }

    pub fn ends_expression(self) -> bool {
        use Token::*;
        matches!(
            self,
            Comma | Semicolon | CloseParen | CloseBracket | CloseBrace
        )
    }

    /// Whether it starts an operand, and could not go on from one.
    pub fn only_starts_operand(self) -> bool {
        use Token::*;
        self.is_literal() || matches!(self, Name | SelfValue | Super | Crate | Bang)
    }
}

/// The longest token that starts `text`, with its length.
#[inline]
pub fn first_token(text: &[u8]) -> (Token, usize) {
    use Token::*;
    let token = match text {
        [] => return (End, 0),
        [b'(', ..] => OpenParen,
        [b')', ..] => CloseParen,
        [b'[', ..] => OpenBracket,
        [b']', ..] => CloseBracket,
        [b'{', ..] => OpenBrace,
        [b'}', ..] => CloseBrace,
        [b',', ..] => Comma,
        [b';', ..] => Semicolon,
        [b'#', ..] => Pound,
        [b'@', ..] => At,
        [b'?', ..] => Question,
        [b'"', b'"', ..] => return (String, 2),
        [b'r', b'"', b'"', ..] => return (RawString, 3),
        [b'\'', ..] | [b'b', b'\'', ..] => return quoted(text),
        [b'm', b'a', b'c', ..] if text.starts_with(MACRO_RULES) => {
            return (MacroRules, MACRO_RULES.len());
        }
        [b'0'..=b'9', ..] => return number(text),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let length = word_length(text);
            return (word(&text[..length]), length);
        }
        _ => return operator(text),
    };
    (token, 1)
}

#[inline]
pub fn word_length(text: &[u8]) -> usize {
    let is_in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
    text.iter().take_while(is_in_word).count()
}

fn operator(text: &[u8]) -> (Token, usize) {
    use Token::*;
    match text {
        [b'.', b'.', b'.' | b'=', ..] | [b'/', b'/' | b'*', ..] => (Unusual, 1),
        [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] => (CompoundAssignment, 3),
        [b'.', b'.', ..] => (DotDot, 2),
        [b':', b':', ..] => (PathSeparator, 2),
        [b'-', b'>', ..] => (Arrow, 2),
        [b'=', b'>', ..] => (FatArrow, 2),
        [b'|', b'|', ..] => (OrOr, 2),
        [b'&', b'&', ..] => (AndAnd, 2),
        [b'<', b'<', ..] => (LessLess, 2),
        [b'>', b'>', ..] => (GreaterGreater, 2),
        [b'>', b'=', ..] => (GreaterEquals, 2),
        [b'=' | b'!' | b'<', b'=', ..] => (Comparison, 2),
        [b'+' | b'-' | b'*' | b'/' | b'%', b'=', ..] => (CompoundAssignment, 2),
        [b'&' | b'|' | b'^', b'=', ..] => (CompoundAssignment, 2),
        [b'.', ..] => (Dot, 1),
        [b':', ..] => (Colon, 1),
        [b'=', ..] => (Equals, 1),
        [b'!', ..] => (Bang, 1),
        [b'|', ..] => (Bar, 1),
        [b'^', ..] => (Caret, 1),
        [b'&', ..] => (Ampersand, 1),
        [b'+', ..] => (Plus, 1),
        [b'-', ..] => (Minus, 1),
        [b'*', ..] => (Star, 1),
        [b'/' | b'%', ..] => (Division, 1),
        [b'<', ..] => (Less, 1),
        [b'>', ..] => (Greater, 1),
        _ => (Unusual, 1),
    }
}

#[inline]
fn word(word: &[u8]) -> Token {
    use Token::*;
    match word {
        b"id" => Name,
        b"_" => Underscore,
        b"true" | b"false" => Boolean,
        b"default" | b"union" => WeakKeyword,
        b"as" => As,
        b"async" => Async,
        b"await" => Await,
        b"break" => Break,
        b"const" => Const,
        b"continue" => Continue,
        b"crate" => Crate,
        b"dyn" => Dyn,
        b"else" => Else,
        b"enum" => Enum,
        b"extern" => Extern,
        b"fn" => Fn,
        b"for" => For,
        b"if" => If,
        b"impl" => Impl,
        b"in" => In,
        b"let" => Let,
        b"loop" => Loop,
        b"match" => Match,
        b"mod" => Mod,
        b"move" => Move,
        b"mut" => Mut,
        b"pub" => Pub,
        b"ref" => Ref,
        b"return" => Return,
        b"self" => SelfValue,
        b"static" => Static,
        b"struct" => Struct,
        b"super" => Super,
        b"trait" => Trait,
        b"type" => Type,
        b"unsafe" => Unsafe,
        b"use" => Use,
        b"where" => Where,
        b"while" => While,
        // `r`, `b` and `c` may be the start of a longer token.
        b"gen" | b"raw" | b"try" | b"macro_rules" | b"r" | b"b" | b"c" | b"br" | b"cr" => Unusual,
        _ if is_keyword(word) || is_primitive(word) => Unusual,
        _ => Name,
    }
}
