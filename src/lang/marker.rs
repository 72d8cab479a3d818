//! What a comment can tell this program. It is written alike in every language.

/// Whether a comment says `rewrite: skip`. `text` is what follows its opening delimiter.
pub fn is_skip_marker(text: &[u8]) -> bool {
    let Some(command) = text.trim_ascii_start().strip_prefix(b"rewrite:") else {
        return false;
    };
    let is_word_byte =
        |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    let rest = command.trim_ascii_start().strip_prefix(b"skip");
    rest.is_some_and(|rest| !rest.first().is_some_and(is_word_byte))
}

/// `false` if no comment in this file can be a marker.
pub fn may_have_marker(source: &[u8]) -> bool {
    memchr::memmem::find(source, b"rewrite:").is_some()
}
