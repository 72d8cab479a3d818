//! Text as any formatter can take it: UTF-8, with line feeds and no byte-order mark.

use rustc_hash::FxHashSet;

use crate::text::without_bom;

/// The private-use planes, in blocks of 256 characters.
const PRIVATE_BLOCKS: std::ops::Range<u32> = 0xF00..0x1100;

/// It has the same lines as the text that it is made from.
pub struct Plain {
    pub text: Vec<u8>,
    /// The block whose characters stand for the bytes that are not UTF-8, if there are any.
    stand_ins: Option<u32>,
}

impl Plain {
    pub fn new(source: &[u8]) -> Self {
        let source = with_line_feeds(source);
        if str::from_utf8(&source).is_ok() {
            return Self {
                text: source,
                stand_ins: None,
            };
        }

        let block = unused_block(&source);
        let mut text = String::new();
        for chunk in source.utf8_chunks() {
            text.push_str(chunk.valid());
            let stand_in = |&byte| char::from_u32(block << 8 | u32::from(byte));
            text.extend(chunk.invalid().iter().filter_map(stand_in));
        }
        Self {
            text: text.into_bytes(),
            stand_ins: Some(block),
        }
    }

    /// Formatted lines of this text, as the source would have them.
    pub fn restore(&self, lines: &[u8], line_end: &[u8]) -> Vec<u8> {
        let mut restored = Vec::with_capacity(lines.len());
        for character in String::from_utf8_lossy(lines).chars() {
            let code = u32::from(character);
            if character == '\n' {
                restored.extend_from_slice(line_end);
            } else if self.stand_ins == Some(code >> 8) {
                restored.push(code as u8);
            } else {
                restored.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
            }
        }
        restored
    }
}

/// Also without a byte-order mark.
pub fn with_line_feeds(text: &[u8]) -> Vec<u8> {
    let mut plain = Vec::with_capacity(text.len());
    for line in without_bom(text).split_inclusive(|&byte| byte == b'\n') {
        match line.strip_suffix(b"\r\n") {
            Some(content) => plain.extend(content.iter().chain(b"\n")),
            None => plain.extend_from_slice(line),
        }
    }
    plain
}

fn unused_block(source: &[u8]) -> u32 {
    let characters = source.utf8_chunks().flat_map(|it| it.valid().chars());
    let used: FxHashSet<_> = characters.map(|it| u32::from(it) >> 8).collect();
    let mut blocks = PRIVATE_BLOCKS;
    let unused = blocks.find(|block| !used.contains(block));
    unused.unwrap_or(PRIVATE_BLOCKS.start)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stand_ins_avoid_the_characters_of_the_text() {
        let source = [b"// \xe9 ", "\u{f00e9}".as_bytes(), b"\r\n"].concat();
        let plain = Plain::new(&source);

        assert_eq!(plain.text, "// \u{f01e9} \u{f00e9}\n".as_bytes());
        assert_eq!(plain.restore(&plain.text, b"\r\n"), source);
    }
}
