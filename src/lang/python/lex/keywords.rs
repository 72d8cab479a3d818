//! The words that are never names. `match`, `case`, `type` and `_` are not among them.

pub fn is_keyword(word: &[u8]) -> bool {
    matches!(
        word,
        b"False" | b"None" | b"True" | b"and" | b"as" | b"assert" | b"async" | b"await"
    ) || matches!(
        word,
        b"break" | b"class" | b"continue" | b"def" | b"del" | b"elif" | b"else" | b"except"
    ) || matches!(
        word,
        b"finally" | b"for" | b"from" | b"global" | b"if" | b"import" | b"in" | b"is" | b"lambda"
    ) || matches!(
        word,
        b"nonlocal" | b"not" | b"or" | b"pass" | b"raise" | b"return" | b"try" | b"while"
    ) || matches!(word, b"with" | b"yield")
}
