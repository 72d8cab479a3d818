//! The encoding that a file declares in a comment on one of its first two lines.
//!
//! A file's bytes are never converted. Values are UTF-8, so the text of a token is decoded when it
//! is read, and new text is encoded when it is written.

use std::borrow::Cow;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    /// The Web's encoding of this name differs from Python's.
    Latin1,
    Other(&'static encoding_rs::Encoding),
    /// Also any encoding that is not known here.
    Ascii,
}

impl Encoding {
    pub fn of(source: &[u8]) -> Self {
        let lines = source.split(|&byte| byte == b'\n').take(2);
        let has_no_code = |line: &&[u8]| matches!(line.trim_ascii_start(), [] | [b'#', ..]);
        let name = lines.take_while(has_no_code).find_map(declared_name);
        name.map_or(Self::Utf8, Self::named)
    }

    fn named(name: &[u8]) -> Self {
        let name = String::from_utf8_lossy(name).to_ascii_lowercase();
        let name = name.replace('_', "-");
        // Editors add their own suffixes, as in `utf-8-unix`.
        let is = |known: &str| name == known || name.starts_with(&format!("{known}-"));

        let label = match name.as_str() {
            _ if is("utf-8") || is("utf8") => return Self::Utf8,
            _ if is("latin-1") || is("iso-8859-1") || is("iso-latin-1") => return Self::Latin1,
            "cp932" | "shiftjis" => "shift_jis",
            "cp936" => "gbk",
            "cp949" | "euckr" => "euc-kr",
            "cp950" => "big5",
            "eucjp" => "euc-jp",
            "latin-2" => "latin2",
            "latin-9" | "latin9" => "iso-8859-15",
            "ascii" | "us-ascii" => return Self::Ascii,
            other => other,
        };
        let known = encoding_rs::Encoding::for_label(label.as_bytes());
        match known.filter(|known| known.is_ascii_compatible()) {
            // The Web takes some ISO encodings for the Windows ones that are like them.
            Some(known) if known.name().starts_with("windows") && !is_windows(label) => {
                if known == encoding_rs::WINDOWS_1252 {
                    Self::Latin1
                } else {
                    Self::Ascii
                }
            }
            Some(known) => Self::Other(known),
            None => Self::Ascii,
        }
    }

    /// `text`, which is in `source`, as UTF-8. Bytes that mean nothing stay as they are.
    pub fn decoded<'t>(source: &[u8], text: &'t [u8]) -> Cow<'t, [u8]> {
        if text.is_ascii() {
            return text.into();
        }
        let decoded = match Self::of(source) {
            Self::Utf8 | Self::Ascii => None,
            Self::Latin1 => Some(encoding_rs::mem::decode_latin1(text)),
            Self::Other(other) => other.decode_without_bom_handling_and_without_replacement(text),
        };
        decoded.map_or(text.into(), |it| it.into_owned().into_bytes().into())
    }

    /// `None` if the encoding lacks one of its characters.
    pub fn encoded(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Self::Utf8 => Some(text.into()),
            Self::Ascii => text.is_ascii().then(|| text.into()),
            Self::Latin1 => text.chars().map(|it| u8::try_from(it).ok()).collect(),
            Self::Other(other) => {
                let (bytes, _, had_errors) = other.encode(text);
                (!had_errors).then(|| bytes.into_owned())
            }
        }
    }
}

fn is_windows(label: &str) -> bool {
    label.starts_with("windows") || label.starts_with("cp12")
}

fn declared_name(comment: &[u8]) -> Option<&[u8]> {
    memchr::memmem::find_iter(comment, b"coding").find_map(|at| {
        let [b':' | b'=', rest @ ..] = &comment[at + "coding".len()..] else {
            return None;
        };
        let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b"-_.".contains(byte);
        let rest = rest.trim_ascii_start();
        let name = &rest[..rest.iter().take_while(is_in_name).count()];
        (!name.is_empty()).then_some(name)
    })
}

/// Whether the byte at `offset` is the second of a character. In Shift JIS and its kin, that may
/// look like a backslash or a brace.
pub fn is_within_character(source: &[u8], offset: usize) -> bool {
    if source[..offset].last().is_none_or(u8::is_ascii) {
        return false;
    }
    let Encoding::Other(encoding) = Encoding::of(source) else {
        return false;
    };

    // Two ASCII bytes in a row end a character.
    let before = &source[..offset];
    let boundary = before.windows(2).rposition(<[u8]>::is_ascii);
    let text = &before[boundary.map_or(0, |at| at + 2)..];
    let decoded = encoding.decode_without_bom_handling_and_without_replacement(text);
    decoded.is_none() && !encoding.is_single_byte()
}
