//! Files and places in them, as the protocol names them.

use std::path::Path;

use serde_json::{Value, json};

use crate::term::Span;

/// `path` is absolute.
pub fn uri_of(path: &Path) -> String {
    let mut path = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        path = format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/"));
    }

    let mut uri = String::from("file://");
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) {
            uri.push(byte.into());
        } else {
            uri.push_str(&format!("%{byte:02X}"));
        }
    }
    uri
}

/// A server may escape other characters than its client, and write a drive in another case.
pub fn is_same_uri(first: &str, second: &str) -> bool {
    unescaped(first).eq_ignore_ascii_case(&unescaped(second))
}

/// The bytes that a URI, or a part of one, stands for.
pub fn unescaped(uri: &str) -> Vec<u8> {
    let mut pieces = uri.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2).unwrap_or(("", piece));
        bytes.extend(u8::from_str_radix(digits, 16));
        bytes.extend(rest.bytes());
    }
    bytes
}

/// What a server is told that a file holds. It need not be what is on disk.
pub struct OpenText {
    pub uri: String,
    pub text: String,
    line_starts: Vec<usize>,
}

impl OpenText {
    pub fn new(uri: String, text: String) -> Self {
        let after_breaks = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1);
        let line_starts = std::iter::once(0).chain(after_breaks).collect();
        Self {
            uri,
            text,
            line_starts,
        }
    }

    /// A column counts UTF-16 units.
    pub fn position(&self, offset: usize) -> Value {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let before = self.text.get(self.line_starts[line]..offset);
        let column = before.unwrap_or_default().encode_utf16().count();
        json!({"line": line, "character": column})
    }

    pub fn range(&self, span: Span) -> Value {
        json!({"start": self.position(span.start()), "end": self.position(span.end())})
    }

    /// The parameters of a request about `place`.
    pub fn request_at(&self, place: Value) -> Value {
        json!({"textDocument": {"uri": self.uri}, "position": place})
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_counts_utf16_units() {
        let text = OpenText::new(String::new(), "a\r\né😀x".into());
        assert_eq!(text.position(9), json!({"line": 1, "character": 3}));
    }

    #[test]
    #[cfg(unix)]
    fn a_uri_escapes_what_is_not_plain() {
        assert_eq!(
            uri_of(Path::new("/a b/é#.rs")),
            "file:///a%20b/%C3%A9%23.rs"
        );
        assert!(is_same_uri("file:///c%2B%2B/a.rs", "file:///c++/a.rs"));
        assert!(!is_same_uri("file:///c%2B/a.rs", "file:///c++/a.rs"));
    }
}
