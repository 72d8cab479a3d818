//! The prefix and the quotes of a string literal.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quoting {
    pub prefix_length: usize,
    pub is_raw: bool,
    pub is_bytes: bool,
    pub is_format: bool,
    /// `'` or `"`.
    pub mark: u8,
    pub is_triple: bool,
}

impl Quoting {
    /// `None` unless a string starts `text`.
    #[inline]
    pub fn of(text: &[u8]) -> Option<Self> {
        let is_quote = |byte: &u8| matches!(byte, b'\'' | b'"');
        let prefix_length = text.iter().take(3).position(is_quote)?;
        let (prefix, quotes) = text.split_at(prefix_length);

        let has = |letter: u8| prefix.iter().any(|it| it.eq_ignore_ascii_case(&letter));
        let is_prefix = match prefix_length {
            0 => true,
            1 => has(b'r') || has(b'b') || has(b'f') || has(b'u'),
            _ => has(b'r') && (has(b'b') || has(b'f')),
        };
        is_prefix.then(|| Self {
            prefix_length,
            is_raw: has(b'r'),
            is_bytes: has(b'b'),
            is_format: has(b'f'),
            mark: quotes[0],
            is_triple: quotes.starts_with(&[quotes[0]; 3]),
        })
    }

    /// What closes the string.
    pub fn quotes(self) -> &'static [u8] {
        let triple = if self.mark == b'"' { b"\"\"\"" } else { b"'''" };
        if self.is_triple { triple } else { &triple[..1] }
    }

    pub fn opening_length(self) -> usize {
        self.prefix_length + self.quotes().len()
    }
}
