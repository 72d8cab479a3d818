//! Numbers, characters and lifetimes, in their usual forms.

use super::tokens::{Token, word_length};
use crate::lang::rust::keywords::is_primitive;

const UNUSUAL: (Token, usize) = (Token::Unusual, 1);

/// The number that starts `text`, with its length.
pub fn number(text: &[u8]) -> (Token, usize) {
    let after_digits = |start: usize, radix| {
        let is_digit = |byte: &&u8| char::from(**byte).is_digit(radix) || **byte == b'_';
        start + text[start..].iter().take_while(is_digit).count()
    };
    let (token, end) = match text {
        [b'0', b'x', ..] => (Token::Integer, after_digits(2, 16)),
        [b'0', b'o', ..] => (Token::Integer, after_digits(2, 8)),
        [b'0', b'b', ..] => (Token::Integer, after_digits(2, 2)),
        _ => {
            let whole = after_digits(0, 10);
            let fraction = match text[whole..] {
                [b'.', b'0'..=b'9', ..] => after_digits(whole + 1, 10),
                [b'.', b'.' | b'a'..=b'z' | b'A'..=b'Z', ..] => whole,
                [b'.', b'_' | 0x80.., ..] => return UNUSUAL,
                [b'.', ..] => whole + 1,
                _ => whole,
            };
            match text[fraction..] {
                [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
                    (Token::Float, after_digits(fraction + 2, 10))
                }
                _ if fraction > whole => (Token::Float, fraction),
                _ => (Token::Integer, whole),
            }
        }
    };

    let suffix = &text[end..end + word_length(&text[end..])];
    let is_whole = match (token, suffix) {
        _ if matches!(text[..end], [b'0', b'x' | b'o' | b'b']) => false,
        (_, b"" | b"f32" | b"f64") => true,
        (Token::Integer, [b'u' | b'i', ..]) => is_primitive(suffix),
        _ => false,
    };
    if is_whole {
        (token, end + suffix.len())
    } else {
        UNUSUAL
    }
}

/// The character, byte or lifetime that starts `text`, with its length.
pub fn quoted(text: &[u8]) -> (Token, usize) {
    let opening = if text[0] == b'b' { "b'" } else { "'" }.len();
    let rest = &text[opening..];
    if let Some(length) = character_length(rest)
        && rest.get(length) == Some(&b'\'')
    {
        return (Token::Char, opening + length + "'".len());
    }

    match (text, word_length(rest)) {
        ([b'\'', b'a'..=b'z' | b'A'..=b'Z' | b'_', ..], length) => (Token::Lifetime, 1 + length),
        _ => UNUSUAL,
    }
}

fn character_length(text: &[u8]) -> Option<usize> {
    let hex_digits = |text: &[u8]| text.iter().take_while(|it| it.is_ascii_hexdigit()).count();
    match text {
        [b'\\', b'x', digits @ ..] => (hex_digits(digits) == 2).then_some(r"\x7f".len()),
        [b'\\', b'u', b'{', digits @ ..] => {
            let count = hex_digits(digits);
            (count > 0 && digits.get(count) == Some(&b'}')).then_some(r"\u{}".len() + count)
        }
        [b'\\', b'n' | b'r' | b't' | b'0' | b'\\' | b'\'' | b'"', ..] => Some(2),
        [b'\\' | b'\'', ..] => None,
        [b' '..=b'~', ..] => Some(1),
        [first @ 0x80..=0xff, ..] => {
            let length = first.leading_ones() as usize;
            str::from_utf8(text.get(..length)?)
                .is_ok()
                .then_some(length)
        }
        _ => None,
    }
}
