//! The value of a string literal, and the one spelling that stands for it.

use crate::lang::python::lex::{Lexeme, Lexer, Quoting};
use crate::term::Span;

/// Stands in a value for the backslash of a `\N{NAME}`, whose character is not known here. It is no
/// byte of UTF-8.
const NAMED: u8 = 0xff;

/// The literals that stand side by side in `written`, each with the span of its content.
pub(super) fn contents(written: &[u8]) -> impl Iterator<Item = (Quoting, Span)> {
    let tokens = Lexer::new(written, Span::new(0, written.len())).code();
    tokens.filter_map(|token| {
        let quoting =
            Quoting::of(token.text(written)).filter(|_| token.lexeme == Lexeme::String)?;
        let start = token.start + quoting.opening_length();
        Some((
            quoting,
            Span::new(start, token.end - quoting.quotes().len()),
        ))
    })
}

fn value_and_quoting(written: &[u8]) -> (Vec<u8>, Option<Quoting>) {
    let (mut value, mut last) = (Vec::new(), None);
    for (quoting, content) in contents(written) {
        push_value(&written[content.range()], quoting, &mut value);
        last = Some(quoting);
    }
    (value, last)
}

/// `None` unless `written` is only literals, or if a character is named or is not in UTF-8.
pub fn value_of(written: &[u8]) -> Option<Vec<u8>> {
    let (value, quoting) = value_and_quoting(written);
    let mut tokens = Lexer::new(written, Span::new(0, written.len())).code();
    let is_known = quoting?.is_bytes || str::from_utf8(&value).is_ok();
    (is_known && tokens.all(|token| token.lexeme == Lexeme::String)).then_some(value)
}

/// One literal in double quotes, for the plain ones in `written`.
pub fn canonical(written: &[u8]) -> Vec<u8> {
    let (value, quoting) = value_and_quoting(written);
    spelled(&value, quoting.is_some_and(|it| it.is_bytes).into())
}

/// The same for a stretch of an f-string's text.
pub fn canonical_text(content: &[u8], quoting: Quoting) -> Vec<u8> {
    let mut value = Vec::new();
    push_value(content, quoting, &mut value);
    spelled(&value, Content::Text)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Text,
    Bytes,
}

impl From<bool> for Content {
    fn from(is_bytes: bool) -> Self {
        if is_bytes { Self::Bytes } else { Self::Text }
    }
}

fn spelled(value: &[u8], content: Content) -> Vec<u8> {
    let prefix: &[u8] = if content == Content::Bytes { b"b" } else { b"" };
    [prefix, b"\"", &escaped(value, content, b'"'), b"\""].concat()
}

/// As it is written between quotes of this mark.
pub(super) fn escaped(value: &[u8], content: Content, mark: u8) -> Vec<u8> {
    let mut text = Vec::with_capacity(value.len());
    for &byte in value {
        match byte {
            b'\'' | b'"' if byte != mark => text.push(byte),
            NAMED if content == Content::Text => text.push(b'\\'),
            0x80.. if content == Content::Text => text.push(byte),
            _ => text.extend(byte.escape_ascii()),
        }
    }
    text
}

fn push_value(mut content: &[u8], quoting: Quoting, value: &mut Vec<u8>) {
    while !content.is_empty() {
        content = &content[push_unit(content, quoting, value)..];
    }
}

/// Adds the value of the escape or the byte that starts `content`, and gives its length.
pub(super) fn push_unit(content: &[u8], quoting: Quoting, value: &mut Vec<u8>) -> usize {
    let (code, length) = match *content {
        [b'\\', b'\n', ..] if !quoting.is_raw => return 2,
        [b'\\', b'N', b'{', ref rest @ ..] if !quoting.is_raw && !quoting.is_bytes => {
            let name = &rest[..memchr::memchr(b'}', rest).map_or(0, |end| end + 1)];
            value.extend([NAMED, b'N', b'{']);
            value.extend(name.to_ascii_uppercase());
            return 3 + name.len();
        }
        [b'\\', ref rest @ ..] if !quoting.is_raw => match escape(rest, quoting) {
            Some((code, length)) => (code, 1 + length),
            None => (u32::from(b'\\'), 1),
        },
        _ => {
            value.push(content[0]);
            return 1;
        }
    };

    match char::from_u32(code) {
        _ if quoting.is_bytes => value.push(code as u8),
        Some(character) => value.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        // Half of a surrogate pair.
        None => value.extend([&[NAMED], format!("u{code:04x}").as_bytes()].concat()),
    }
    length
}

/// The code that what follows a backslash stands for, and the length of that.
fn escape(rest: &[u8], quoting: Quoting) -> Option<(u32, usize)> {
    let number =
        |digits: &[u8], radix| u32::from_str_radix(str::from_utf8(digits).ok()?, radix).ok();
    let hexadecimal = |length: usize| Some((number(rest.get(1..=length)?, 16)?, 1 + length));

    let byte = match *rest.first()? {
        same @ (b'\\' | b'\'' | b'"') => same,
        b'a' => 0x07,
        b'b' => 0x08,
        b'f' => 0x0c,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 0x0b,
        b'0'..=b'7' => {
            let digits = rest
                .iter()
                .take(3)
                .take_while(|it| matches!(it, b'0'..=b'7'));
            let length = digits.count();
            return Some((number(&rest[..length], 8)?, length));
        }
        b'x' => return hexadecimal(2),
        b'u' if !quoting.is_bytes => return hexadecimal(4),
        b'U' if !quoting.is_bytes => return hexadecimal(8),
        _ => return None,
    };
    Some((byte.into(), 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spellings_of_one_value_agree() {
        let groups: [&[&str]; 5] = [
            &[
                r#""a'\"""#,
                r#"'a\'"'"#,
                r#"u'''\x61'"'''"#,
                r#"'\141' "'" R'"'"#,
            ],
            &[r#""\\d\n""#, "'''\\d\n'''", "r'\\d' '\\\n\\12'"],
            &["\"é\"", r"'\xe9'", r"'\u00E9'", r"'\U000000e9'"],
            &[r#"b"\xe9\\u0041""#, r"B'\351\u0041'"],
            &[r#""\N{DASH}\ud800""#, r"'\N{dash}\uD800'"],
        ];
        for group in groups {
            for written in group {
                assert_eq!(
                    canonical(written.as_bytes()),
                    group[0].as_bytes(),
                    "{written}"
                );
            }
        }
    }
}
