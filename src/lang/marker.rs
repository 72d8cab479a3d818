//! What a comment can tell this program. It is written alike in every language.

/// What follows `rewrite: skip`, up to the first punctuation that is no comma. It may be the names
/// of bindings, or the start of a reason.
#[derive(Debug, PartialEq, Eq)]
pub struct SkipWords<'t> {
    pub words: Vec<&'t str>,
    /// A comma stands between each two.
    pub is_list: bool,
}

/// Whether a comment says `rewrite: skip`. `text` is what follows its opening delimiter.
pub fn is_skip_marker(text: &[u8]) -> bool {
    after_skip(text).is_some()
}

fn after_skip(text: &[u8]) -> Option<&[u8]> {
    let command = text.trim_ascii_start().strip_prefix(b"rewrite:")?;
    let rest = command.trim_ascii_start().strip_prefix(b"skip")?;
    (!rest.first().is_some_and(is_word_byte)).then_some(rest)
}

fn is_word_byte(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii()
}

impl<'t> SkipWords<'t> {
    /// `None` unless `comment`, which has its delimiters, says `rewrite: skip`.
    pub fn of(comment: &'t [u8]) -> Option<Self> {
        let delimiter = comment.iter().take_while(|it| it.is_ascii_punctuation());
        let rest = after_skip(&comment[delimiter.count()..])?;
        let mut rest = rest.utf8_chunks().next().map_or("", |it| it.valid().trim());

        let mut found = Self {
            words: Vec::new(),
            is_list: true,
        };
        let mut follows_comma = true;
        while let Some(word) = first_word(rest) {
            found.words.push(word);
            found.is_list &= follows_comma;

            let after = rest[word.len()..].trim_start();
            follows_comma = after.starts_with(',');
            rest = after.strip_prefix(',').unwrap_or(after).trim_start();
        }
        Some(found)
    }
}

/// A word may be qualified, as `std:idioms::len_zero` and `my-lints.elv::no_unwrap` are.
fn first_word(text: &str) -> Option<&str> {
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    let end = text.find(|it| !is_letter(it) && !":/.-".contains(it));
    let word = text[..end.unwrap_or(text.len())].trim_end_matches(|it| !is_letter(it));
    word.starts_with(is_letter).then_some(word)
}

/// `false` if no comment in this file can be a marker.
pub fn may_have_marker(source: &[u8]) -> bool {
    memchr::memmem::find(source, b"rewrite:").is_some()
}
