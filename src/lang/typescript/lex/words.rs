//! Which words are keywords, and where.

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | b'\\') || !byte.is_ascii()
}

/// No variable can have such a name.
#[rustfmt::skip]
pub fn is_reserved(word: &[u8]) -> bool {
    matches!(
        word,
        b"break" | b"case" | b"catch" | b"class" | b"const" | b"continue" | b"debugger"
            | b"default" | b"delete" | b"do" | b"else" | b"enum" | b"export" | b"extends"
            | b"false" | b"finally" | b"for" | b"function" | b"if" | b"import" | b"in"
            | b"instanceof" | b"new" | b"null" | b"return" | b"super" | b"switch" | b"this"
            | b"throw" | b"true" | b"try" | b"typeof" | b"var" | b"void" | b"while" | b"with"
            | b"yield"
    )
}

/// It is a keyword before a name on its line, and else a name itself.
#[rustfmt::skip]
pub fn is_prefix_keyword(word: &[u8]) -> bool {
    matches!(
        word,
        b"abstract" | b"accessor" | b"assert" | b"asserts" | b"declare" | b"get" | b"global"
            | b"infer" | b"interface" | b"module" | b"namespace" | b"override" | b"private"
            | b"protected" | b"public" | b"set" | b"static" | b"type" | b"unique"
    )
}

/// It is a keyword unless an expression must end with it.
#[rustfmt::skip]
pub fn is_operator_keyword(word: &[u8]) -> bool {
    matches!(
        word,
        b"as" | b"async" | b"await" | b"from" | b"implements" | b"is" | b"keyof" | b"let" | b"of"
            | b"readonly" | b"satisfies"
    )
}

pub fn may_be_keyword(word: &[u8]) -> bool {
    is_reserved(word) || is_prefix_keyword(word) || is_operator_keyword(word)
}

#[rustfmt::skip]
pub fn comes_before_operand(word: &[u8]) -> bool {
    matches!(
        word,
        b"await" | b"case" | b"default" | b"delete" | b"do" | b"else" | b"in" | b"instanceof"
            | b"new" | b"return" | b"throw" | b"typeof" | b"void" | b"yield"
    )
}
