//! The lexer, in the tags and the text of JSX.

use memchr::{memchr, memchr2, memmem};

use super::lexer::{Expects, Lexer, Open, comment};
use super::token::Class;
use super::words::is_word_byte;

/// How far a closing tag is looked for, where an element looks like a generic function.
const FARTHEST_CLOSING_TAG: usize = 4096;

/// Whether an element may end in this text.
pub fn shows_jsx(text: &[u8]) -> bool {
    memmem::find(text, b"</").is_some() || memmem::find(text, b"/>").is_some()
}

fn name_length(text: &[u8]) -> usize {
    text.iter()
        .take_while(|&&it| is_word_byte(it) || it == b'-' || it == b':')
        .count()
}

impl Lexer<'_> {
    /// Whether a `<` where an operand may start is no list of type parameters.
    pub(super) fn starts_element(&self, rest: &[u8]) -> bool {
        let inside = rest[1..].trim_ascii_start();
        let (name, after) = inside.split_at(name_length(inside));
        let after = after.trim_ascii_start();
        let (word, after_word) = after.split_at(name_length(after));

        match (name, word, after) {
            (b"", _, [b'>', ..]) => true,
            (b"" | b"const", ..) | (_, _, [b',' | b'=', ..]) => false,
            (_, b"extends", _) => matches!(after_word.trim_ascii_start(), [b'=' | b'>' | b'/', ..]),
            (_, _, [b'>', text @ ..]) if text.trim_ascii_start().starts_with(b"(") => {
                let near = &text[..text.len().min(FARTHEST_CLOSING_TAG)];
                name[0].is_ascii_lowercase()
                    || memmem::find(near, &[b"</", name, b">"].concat()).is_some()
            }
            _ => true,
        }
    }

    pub(super) fn in_tag(&mut self, rest: &[u8]) -> (Class, usize) {
        let tag = self.open.last().copied();
        match rest {
            [b'/', b'/' | b'*', ..] => comment(rest),
            [b'/', b'>', ..] => self.end_element(2),
            [b'>', ..] if tag == Some(Open::ClosingTag) => self.end_element(1),
            [b'>', ..] => self.go_on_as(Open::Children, Class::TagMark, 1),
            [b'{', ..] => self.start_code(Open::JsxBrace, Class::JsxBrace),
            [b'<', ..] if self.source[..self.at].trim_ascii_end().ends_with(b"=") => {
                self.open.push(Open::TagBeforeName);
                (Class::TagMark, 1)
            }
            [b'<', ..] => self.start_code(Open::Angle, Class::Mark),
            [quote @ (b'"' | b'\''), inside @ ..] => match memchr(*quote, inside) {
                Some(length) => (Class::String, length + 2),
                None => (Class::Unclosed, rest.len()),
            },

            // In a quote, these end a list capture.
            [b'.', b'.', b'.', ..] => (Class::TagMark, 3),
            [b'.', ..] if tag == Some(Open::Tag) => {
                self.go_on_as(Open::TagBeforeName, Class::TagMark, 1)
            }
            _ => match (name_length(rest), tag) {
                (0, _) => (Class::TagMark, 1),
                (length, Some(Open::Tag)) => (Class::AttributeName, length),
                (length, Some(Open::ClosingTag)) => (Class::TagName, length),
                (length, _) => self.go_on_as(Open::Tag, Class::TagName, length),
            },
        }
    }

    pub(super) fn among_children(&mut self, rest: &[u8]) -> (Class, usize) {
        match rest {
            [b'<', b'/', ..] => self.go_on_as(Open::ClosingTag, Class::TagMark, 2),
            [b'<', ..] => {
                self.open.push(Open::TagBeforeName);
                (Class::TagMark, 1)
            }
            [b'{', ..] => self.start_code(Open::JsxBrace, Class::JsxBrace),
            _ => {
                let text = &rest[..memchr2(b'<', b'{', rest).unwrap_or(rest.len())];
                (Class::JsxText, text.trim_ascii_end().len().max(1))
            }
        }
    }

    fn go_on_as(&mut self, open: Open, class: Class, length: usize) -> (Class, usize) {
        self.open.pop();
        self.open.push(open);
        (class, length)
    }

    fn start_code(&mut self, open: Open, class: Class) -> (Class, usize) {
        self.open.push(open);
        self.expects = Expects::Operand;
        (class, 1)
    }

    fn end_element(&mut self, length: usize) -> (Class, usize) {
        self.open.pop();
        self.expects = Expects::Operator;
        (Class::TagMark, length)
    }
}
