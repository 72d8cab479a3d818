//! Backslashes in strings, both ways.

/// What a backslash and the bytes after it stand for.
pub(super) struct Unescaped {
    pub bytes: Vec<u8>,
    /// How many bytes are written, with the backslash.
    pub length: usize,
}

/// Reads the escape that `text` starts with, in a string between `delimiter`s.
///
/// Between double quotes only `\"` is an escape, so that a regular expression reads as usual.
pub(super) fn unescape(text: &[u8], delimiter: char) -> Unescaped {
    let meaning = |bytes: &[u8], length| Unescaped {
        bytes: bytes.to_vec(),
        length,
    };

    match (delimiter, text) {
        ('"', [_, b'\\', ..]) => meaning(br"\\", 2),
        ('"', [_, byte @ b'"', ..]) | ('\'', [_, byte @ (b'\\' | b'\''), ..]) => {
            meaning(&[*byte], 2)
        }
        ('\'', [_, b'n', ..]) => meaning(b"\n", 2),
        ('\'', [_, b'x', high, low, ..]) => match hexadecimal(&[*high, *low]) {
            Some(byte) => meaning(&[byte], 4),
            None => meaning(br"\", 1),
        },
        _ => meaning(br"\", 1),
    }
}

fn hexadecimal(digits: &[u8]) -> Option<u8> {
    u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}

/// A token's text as it is written between single quotes.
pub fn escape(text: &[u8]) -> String {
    let mut escaped = String::new();
    for chunk in text.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '\\' | '\'' => escaped.extend(['\\', c]),
                '\n' => escaped.push_str("\\n"),
                _ if c.is_ascii_control() => escaped.push_str(&format!("\\x{:02x}", c as u8)),
                _ => escaped.push(c),
            }
        }
        for byte in chunk.invalid() {
            escaped.push_str(&format!("\\x{byte:02x}"));
        }
    }
    escaped
}
