//! The words that mean something to Rust.

/// Words that cannot be names without `r#`, in every edition since 2018.
pub fn is_keyword(word: &[u8]) -> bool {
    matches!(
        word,
        b"abstract"
            | b"as"
            | b"async"
            | b"await"
            | b"become"
            | b"box"
            | b"break"
            | b"const"
            | b"continue"
            | b"do"
            | b"dyn"
            | b"else"
            | b"enum"
            | b"extern"
            | b"false"
            | b"final"
            | b"fn"
            | b"for"
            | b"if"
            | b"impl"
            | b"in"
            | b"let"
            | b"loop"
            | b"macro"
            | b"match"
            | b"mod"
            | b"move"
            | b"mut"
            | b"override"
            | b"priv"
            | b"pub"
            | b"ref"
            | b"return"
            | b"static"
            | b"struct"
            | b"trait"
            | b"true"
            | b"type"
            | b"typeof"
            | b"unsafe"
            | b"unsized"
            | b"use"
            | b"virtual"
            | b"where"
            | b"while"
            | b"yield"
    )
}

/// Whether an operand can end with this word, so that what follows goes on from it.
pub fn ends_operand(word: &[u8]) -> bool {
    !is_keyword(word) || matches!(word, b"true" | b"false" | b"await")
}

pub fn is_primitive(name: &[u8]) -> bool {
    let is_size = |size: &[u8]| matches!(size, b"8" | b"16" | b"32" | b"64" | b"128" | b"size");
    matches!(name, [b'u' | b'i', size @ ..] if is_size(size))
        || matches!(name, b"f32" | b"f64" | b"bool" | b"char" | b"str")
}

/// The keywords that the 2015 edition allows as names.
pub fn is_name_in_2015(word: &[u8]) -> bool {
    matches!(word, b"async" | b"await" | b"dyn")
}
