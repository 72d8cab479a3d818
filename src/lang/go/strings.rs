//! The values of string literals.
//!
//! Strings with one value are one node, whose token is that value between double quotes, with no
//! more escapes than it needs.

use crate::lang::StringEdit;
use crate::term::Arena;

/// The escapes that are one letter, and what each stands for.
const ESCAPES: [(u8, u8); 9] = [
    (b'a', 0x07),
    (b'b', 0x08),
    (b'f', 0x0c),
    (b'n', b'\n'),
    (b'r', b'\r'),
    (b't', b'\t'),
    (b'v', 0x0b),
    (b'\\', b'\\'),
    (b'"', b'"'),
];

/// A literal, as it is written and as it is meant.
pub struct Literal<'w> {
    written: &'w [u8],
    pub value: Vec<u8>,
    /// For each byte of the value and for its end, where `written` has the character or escape that
    /// it comes from.
    offsets: Vec<usize>,
}

/// The token of a literal that is written so. One with a bad escape stays as it is.
pub fn canonical<'a>(written: &'a [u8], arena: &'a Arena) -> &'a [u8] {
    let is_plain = |byte: &u8| (b' '..=b'~').contains(byte) && *byte != b'\\';
    if written.starts_with(b"\"") && written.iter().all(is_plain) {
        return written;
    }
    match Literal::read(written) {
        Some(literal) => arena.bytes(&quoted(&literal.value)),
        None => written,
    }
}

fn quoted(value: &[u8]) -> Vec<u8> {
    [b"\"", &escaped(value)[..], b"\""].concat()
}

fn escaped(value: &[u8]) -> Vec<u8> {
    let mut text = String::new();
    for chunk in value.utf8_chunks() {
        for character in chunk.valid().chars() {
            let code = u32::from(character);
            match ESCAPES.iter().find(|&&(_, meant)| u32::from(meant) == code) {
                Some(&(letter, _)) => text.extend(['\\', char::from(letter)]),
                None if character.is_ascii_control() => text += &format!("\\x{code:02x}"),
                // A byte-order mark may only start a file.
                None if character.is_control() || code == 0xfeff => {
                    text += &format!("\\u{code:04x}")
                }
                None => text.push(character),
            }
        }
        for byte in chunk.invalid() {
            text += &format!("\\x{byte:02x}");
        }
    }
    text.into_bytes()
}

impl<'w> Literal<'w> {
    pub fn read(written: &'w [u8]) -> Option<Self> {
        let [quote @ (b'"' | b'`'), inside @ .., _] = written else {
            return None;
        };
        let (mut value, mut offsets) = (Vec::new(), Vec::new());
        let mut at = 0;
        while let Some(&byte) = inside.get(at) {
            let length = match (quote, byte) {
                (b'`', b'\r') => 1,
                (b'"', b'\\') => 1 + unescape(&inside[at + 1..], &mut value)?,
                _ => {
                    value.push(byte);
                    1
                }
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

    /// How it is written after these edits. What they do not touch keeps its spelling, and a raw
    /// string stays raw if it can hold the result.
    pub fn edited(&self, edits: &[StringEdit]) -> Vec<u8> {
        let (mut written, mut value) = (Vec::new(), Vec::new());
        let (mut written_to, mut value_to) = (0, 0);
        for StringEdit { old, new } in edits {
            value.extend([&self.value[value_to..old.start()], new].concat());
            value_to = old.end();

            written.extend(&self.written[written_to..self.offsets[old.start()]]);
            written.extend(if self.written[0] == b'`' {
                new.clone()
            } else {
                escaped(new)
            });
            written_to = self.offsets[old.end()];
        }
        value.extend(&self.value[value_to..]);
        written.extend(&self.written[written_to..]);

        let is_closed_early = written[0] == b'`' && value.contains(&b'`');
        let means_it = Literal::read(&written).is_some_and(|it| it.value == value);
        if means_it && !is_closed_early && str::from_utf8(&written).is_ok() {
            written.retain(|&byte| byte != b'\r');
            written
        } else {
            quoted(&value)
        }
    }
}

/// Adds what the escape stands for that `text` starts with, after its backslash. Gives its length.
fn unescape(text: &[u8], value: &mut Vec<u8>) -> Option<usize> {
    let (start, end, radix) = match *text.first()? {
        b'x' => (1, 3, 16),
        b'u' => (1, 5, 16),
        b'U' => (1, 9, 16),
        b'0'..=b'7' => (0, 3, 8),
        letter => {
            value.push(ESCAPES.iter().find(|&&(it, _)| it == letter)?.1);
            return Some(1);
        }
    };

    let digits = str::from_utf8(text.get(start..end)?).ok()?;
    let code = u32::from_str_radix(digits, radix).ok()?;
    match text[0] {
        b'u' | b'U' => value.extend(char::from_u32(code)?.encode_utf8(&mut [0; 4]).bytes()),
        _ => value.push(u8::try_from(code).ok()?),
    }
    Some(end)
}
