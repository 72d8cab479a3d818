//! The bytes of a strategy file, as editors save them, to text.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Utf16 {
    LittleEndian,
    BigEndian,
}

impl Utf16 {
    /// Tells UTF-16 by its byte-order mark, or by the zero bytes of its first ASCII characters.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0xFF, 0, ..] => Some(Self::LittleEndian),
            [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0xFF, ..] => Some(Self::BigEndian),
            _ => None,
        }
    }
}

/// Decodes UTF-8 or UTF-16. The error is the number of the first line that is neither.
pub fn decode(bytes: &[u8]) -> Result<String, usize> {
    let line_after = |valid: &[u8]| memchr::memchr_iter(b'\n', valid).count() + 1;
    let Some(order) = Utf16::detect(bytes) else {
        return str::from_utf8(bytes)
            .map(str::to_owned)
            .map_err(|error| line_after(&bytes[..error.valid_up_to()]));
    };
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let units = pairs.iter().map(|&pair| match order {
        Utf16::LittleEndian => u16::from_le_bytes(pair),
        Utf16::BigEndian => u16::from_be_bytes(pair),
    });
    let mut text = String::new();
    for decoded in char::decode_utf16(units) {
        text.push(decoded.map_err(|_| line_after(text.as_bytes()))?);
    }
    if odd_byte.is_empty() {
        Ok(text)
    } else {
        Err(line_after(text.as_bytes()))
    }
}
