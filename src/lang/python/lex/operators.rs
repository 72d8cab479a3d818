//! The operators of several bytes, which the lexer gives one byte at a time.

/// Those that have a mark which a statement is cut at, the longest first.
const OPERATORS: [&str; 20] = [
    "**=", "//=", ">>=", "<<=", "==", "!=", "<=", ">=", ":=", "->", "+=", "-=", "*=", "/=", "%=",
    "&=", "|=", "^=", "@=", "**",
];

/// That of the operator or the single mark that starts `text`.
pub fn operator_length(text: &[u8]) -> usize {
    if !matches!(text.get(1), Some(b'=' | b'*' | b'/' | b'>' | b'<')) {
        return 1;
    }
    let operator = OPERATORS.iter().find(|it| text.starts_with(it.as_bytes()));
    operator.map_or(1, |it| it.len())
}
