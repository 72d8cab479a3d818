//! Small questions about the lines of a text.

pub const BOM: &[u8] = "\u{feff}".as_bytes();

pub fn without_bom(text: &[u8]) -> &[u8] {
    text.strip_prefix(BOM).unwrap_or(text)
}

pub fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// The spaces and tabs that start at `offset`.
pub fn blanks_at(text: &[u8], offset: usize) -> &[u8] {
    &text[offset
        ..offset
            + text[offset..]
                .iter()
                .take_while(|byte| is_blank(byte))
                .count()]
}

/// Where the spaces and tabs that end at `offset` start.
pub fn before_blanks(text: &[u8], offset: usize) -> usize {
    offset
        - text[..offset]
            .iter()
            .rev()
            .take_while(|byte| is_blank(byte))
            .count()
}

pub fn after_blanks(text: &[u8], offset: usize) -> usize {
    offset + blanks_at(text, offset).len()
}

/// Whether only indentation comes before `offset` on its line.
pub fn starts_line(text: &[u8], offset: usize) -> bool {
    let before = &text[..before_blanks(text, offset)];
    before.is_empty() || before.ends_with(b"\n") || before == BOM
}

/// Where the next line starts, if only blanks follow `offset` on this one.
pub fn next_line_after_blanks(text: &[u8], offset: usize) -> Option<usize> {
    let at = after_blanks(text, offset);
    match text[at..] {
        [] => Some(at),
        [b'\n', ..] => Some(at + 1),
        [b'\r', b'\n', ..] => Some(at + 2),
        _ => None,
    }
}

pub fn has_line_break(text: &[u8]) -> bool {
    memchr::memchr(b'\n', text).is_some()
}

/// Whether `offset` starts its line, and the line above is blank.
pub fn has_blank_line_before(text: &[u8], offset: usize) -> bool {
    let Some(above) = text[..before_blanks(text, offset)].strip_suffix(b"\n") else {
        return false;
    };
    let above = above.strip_suffix(b"\r").unwrap_or(above);
    starts_line(above, above.len())
}

/// Whether `offset` ends its line, and the line below is blank.
pub fn has_blank_line_after(text: &[u8], offset: usize) -> bool {
    next_line_after_blanks(text, offset)
        .is_some_and(|below| below < text.len() && next_line_after_blanks(text, below).is_some())
}

/// The line up to `offset`, if it is short. So a very long line cannot make a search quadratic.
pub fn short_line_before(text: &[u8], offset: usize) -> Option<&[u8]> {
    const REACH: usize = 256;
    let from = offset.saturating_sub(REACH);
    match memchr::memrchr(b'\n', &text[from..offset]) {
        Some(at) => Some(&text[from + at + 1..offset]),
        None => (from == 0).then(|| &text[..offset]),
    }
}
