//! Cuts the input into the bodies of messages, and finds its way back after a broken one.
//!
//! The `lsp-server` crate ends a session at the first bad header or body, and so does our client.

use std::io::{BufRead, Read};

use crate::analyzer::MESSAGE_LIMIT;

const LENGTH_HEADER: &[u8] = b"content-length:";
/// Of a longer line outside a body, only the end is looked at.
const LINE_LIMIT: usize = 1024;

pub enum Frame {
    Body(Vec<u8>),
    /// There were headers, or other text, with no usable length.
    Garbled,
}

pub struct Frames<R> {
    input: R,
    /// From a header that turned up within what was taken for the last body.
    next_length: Option<u64>,
}

impl<R: BufRead> Frames<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            next_length: None,
        }
    }

    /// `None` at the end of the input.
    fn line_end(&mut self) -> Option<Vec<u8>> {
        let mut line = Vec::new();
        while !line.ends_with(b"\n") {
            line.drain(..line.len().saturating_sub(LINE_LIMIT));
            let mut limited = (&mut self.input).take(LINE_LIMIT as u64);
            if limited.read_until(b'\n', &mut line).ok()? == 0 {
                return None;
            }
        }
        Some(line)
    }

    /// JSON has no line that ends as a header does. So one shows that the length was too great.
    fn body(&mut self, length: u64) -> Option<Vec<u8>> {
        let mut body = Vec::new();
        while (body.len() as u64) < length {
            let line_start = body.len();
            let mut rest = (&mut self.input).take(length - line_start as u64);
            if rest.read_until(b'\n', &mut body).ok()? == 0 {
                return None;
            }
            if let Some(header) = LengthHeader::at_end_of(&body[line_start..]) {
                body.truncate(line_start + header.start);
                self.next_length = Some(header.length);
                break;
            }
        }
        Some(body)
    }
}

impl<R: BufRead> Iterator for Frames<R> {
    type Item = Frame;

    fn next(&mut self) -> Option<Frame> {
        let mut length = self.next_length.take();
        let mut has_headers = length.is_some();
        loop {
            let line = self.line_end()?;
            if !line.trim_ascii().is_empty() {
                has_headers = true;
                length = LengthHeader::at_end_of(&line)
                    .map(|it| it.length)
                    .or(length);
            } else if has_headers {
                break;
            }
        }

        match length.filter(|&length| length <= MESSAGE_LIMIT) {
            Some(length) => self.body(length).map(Frame::Body),
            None => Some(Frame::Garbled),
        }
    }
}

/// What is left of a broken message may stand before it on its line.
struct LengthHeader {
    start: usize,
    length: u64,
}

impl LengthHeader {
    fn at_end_of(line: &[u8]) -> Option<Self> {
        let line = line.strip_suffix(b"\n")?;
        let value_start = memchr::memrchr(b':', line)? + 1;
        let start = value_start.checked_sub(LENGTH_HEADER.len())?;
        if !line[start..value_start].eq_ignore_ascii_case(LENGTH_HEADER) {
            return None;
        }

        let length = str::from_utf8(&line[value_start..])
            .ok()?
            .trim()
            .parse()
            .ok()?;
        Some(Self { start, length })
    }
}
