//! The values of string literals.
//!
//! Strings with one value are one node, whose token is that value between double quotes, with no
//! more escapes than it needs.

use crate::lang::StringEdit;
use crate::term::Arena;

/// The escapes that are one letter, and what each stands for.
const ESCAPES: [(u8, u8); 7] = [
    (b'b', 0x08),
    (b'f', 0x0c),
    (b'n', b'\n'),
    (b'r', b'\r'),
    (b't', b'\t'),
    (b'v', 0x0b),
    (b'\\', b'\\'),
];

/// A literal, as it is written and as it is meant.
pub struct Literal<'w> {
    written: &'w [u8],
    pub value: Vec<u8>,
    /// For each byte of the value and for its end, where `written` has what it comes from.
    offsets: Vec<usize>,
}

/// The token of a literal that is written so. One whose value is not Unicode stays as it is.
pub fn canonical<'a>(written: &'a [u8], arena: &'a Arena) -> &'a [u8] {
    let inside = written.get(1..written.len() - 1).unwrap_or_default();
    let is_plain = inside
        .iter()
        .all(|it| (b' '..=b'~').contains(it) && !b"\\\"".contains(it));
    match written[0] {
        b'"' if is_plain => written,
        _ if is_plain => arena.bytes(&[b"\"", inside, b"\""].concat()),
        _ => Literal::read(written).map_or(written, |it| arena.bytes(&quoted(&it.value, b'"'))),
    }
}

fn quoted(value: &[u8], quote: u8) -> Vec<u8> {
    [&[quote], &escaped(value, quote)[..], &[quote]].concat()
}

fn escaped(value: &[u8], quote: u8) -> Vec<u8> {
    let mut text = Vec::new();
    for &byte in value {
        match ESCAPES.iter().find(|&&(_, meant)| meant == byte) {
            Some(&(letter, _)) => text.extend([b'\\', letter]),
            None if byte == quote => text.extend([b'\\', quote]),
            None if byte.is_ascii_control() => text.extend(format!("\\x{byte:02x}").bytes()),
            None => text.push(byte),
        }
    }
    text
}

/// The same literal between these quotes, unless it has one in it.
pub fn requoted(written: &[u8], quote: u8) -> Option<Vec<u8>> {
    let [first, inside @ .., _] = written else {
        return None;
    };
    let has_quote = inside.iter().any(|it| b"'\"".contains(it));
    (*first != quote && !has_quote).then(|| [&[quote], inside, &[quote]].concat())
}

impl<'w> Literal<'w> {
    pub fn read(written: &'w [u8]) -> Option<Self> {
        let [b'"' | b'\'', inside @ .., _] = written else {
            return None;
        };
        let (mut value, mut offsets) = (Vec::new(), Vec::new());
        let mut at = 0;
        while let Some(&byte) = inside.get(at) {
            let length = if byte == b'\\' {
                1 + unescape(&inside[at + 1..], &mut value)?
            } else {
                value.push(byte);
                1
            };
            offsets.resize(value.len(), at + 1);
            at += length;
        }

        offsets.push(written.len() - 1);
        Some(Self {
            written,
            value,
            offsets,
        })
    }

    /// How it is written after these edits. What they do not touch keeps its spelling.
    pub fn edited(&self, edits: &[StringEdit]) -> Vec<u8> {
        let mut written = Vec::new();
        let mut copied = 0;
        for StringEdit { old, new } in edits {
            written.extend(&self.written[copied..self.offsets[old.start()]]);
            written.extend(escaped(new, self.written[0]));
            copied = self.offsets[old.end()];
        }
        written.extend(&self.written[copied..]);
        written
    }
}

/// Adds what the escape stands for that `text` starts with, after its backslash. Gives its length.
fn unescape(text: &[u8], value: &mut Vec<u8>) -> Option<usize> {
    let number = |digits: &[u8]| u32::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
    let (code, length) = match text {
        [b'\r', b'\n', ..] => return Some(2),
        [b'\n', ..] => return Some(1),
        [b'x', ..] => (number(text.get(1..3)?)?, 3),
        [b'u', b'{', rest @ ..] => {
            let digits = &rest[..memchr::memchr(b'}', rest)?];
            (number(digits)?, digits.len() + "u{}".len())
        }
        [b'u', ..] => match (number(text.get(1..5)?)?, &text[5..]) {
            (high @ 0xd800..0xdc00, [b'\\', b'u', low @ ..]) => {
                let low = number(low.get(..4)?)?
                    .checked_sub(0xdc00)
                    .filter(|it| *it < 0x400)?;
                (
                    0x10000 + ((high - 0xd800) << 10) + low,
                    "uD800\\uDC00".len(),
                )
            }
            (code, _) => (code, 5),
        },
        // Strict code has no octal escapes.
        [b'0', b'0'..=b'9', ..] | [b'1'..=b'9', ..] | [] => return None,
        [b'0', ..] => (0, 1),
        [letter, ..] => {
            let known = ESCAPES.iter().find(|(it, _)| it == letter);
            value.push(known.map_or(*letter, |&(_, meant)| meant));
            return Some(1);
        }
    };
    value.extend(char::from_u32(code)?.encode_utf8(&mut [0; 4]).bytes());
    Some(length)
}
