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

    fn decode(self, bytes: &[u8]) -> Result<String, usize> {
        let (pairs, odd_byte) = bytes.as_chunks::<2>();
        let units = pairs.iter().map(|&pair| match self {
            Self::LittleEndian => u16::from_le_bytes(pair),
            Self::BigEndian => u16::from_be_bytes(pair),
        });

        let mut text = String::new();
        for decoded in char::decode_utf16(units) {
            text.push(decoded.map_err(|_| line_after(text.as_bytes()))?);
        }

        if !odd_byte.is_empty() {
            return Err(line_after(text.as_bytes()));
        }
        Ok(text)
    }
}

/// Decodes UTF-8 or UTF-16. The error is the number of the first line that is neither.
pub fn decode(bytes: &[u8]) -> Result<String, usize> {
    if let Some(order) = Utf16::detect(bytes) {
        return order.decode(bytes);
    }

    match str::from_utf8(bytes) {
        Ok(text) => Ok(text.to_owned()),
        Err(error) => Err(line_after(&bytes[..error.valid_up_to()])),
    }
}

/// The number of the line on which `text` ends.
fn line_after(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', text).count() + 1
}
