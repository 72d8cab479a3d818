//! How one file breaks and indents its lines.

use crate::lang::rust::imports::style::ImportStyle;

#[derive(Clone)]
pub struct LineFormat {
    pub style: ImportStyle,
    newline: &'static [u8],
    /// One level of indentation.
    level: Vec<u8>,
}

impl LineFormat {
    pub fn of(source: &[u8], style: ImportStyle) -> Self {
        let mut lines = source.split(|&byte| byte == b'\n');
        let ends_in_crlf = lines
            .clone()
            .next()
            .is_some_and(|line| line.ends_with(b"\r"));

        // A single space is more likely to be the margin of a block comment.
        let indented = lines.find(|line| line.starts_with(b"\t") || line.starts_with(b"  "));
        let has_tabs = indented.map_or(style.hard_tabs, |line| {
            style.hard_tabs || line.starts_with(b"\t")
        });

        Self {
            style,
            newline: if ends_in_crlf { b"\r\n" } else { b"\n" },
            level: if has_tabs {
                vec![b'\t']
            } else {
                vec![b' '; style.tab_spaces]
            },
        }
    }

    pub fn deeper(&self, indent: &[u8]) -> Vec<u8> {
        [indent, &self.level].concat()
    }

    pub fn line_break(&self, indent: &[u8]) -> Vec<u8> {
        [self.newline, indent].concat()
    }

    pub fn blank_line(&self, indent: &[u8]) -> Vec<u8> {
        [self.newline, self.newline, indent].concat()
    }

    /// In columns.
    pub fn width(&self, text: &[u8]) -> usize {
        let width = |character| match character {
            '\t' => self.style.tab_spaces,
            _ => 1,
        };
        String::from_utf8_lossy(text).chars().map(width).sum()
    }
}
