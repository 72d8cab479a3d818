//! The value of a string literal, and how to spell one that has been edited.

use std::ops::Range;

use super::kind::Kind;
use crate::lang::StringEdit;
use crate::term::{Arena, Label, Node, Term};

/// The most `#`s that a raw string may have.
const HASH_LIMIT: usize = 255;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    Text,
    Bytes,
    C,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Quoting {
    Escaped,
    Raw { hashes: usize },
}

/// A character or an escape. A backslash that continues a line is one too, and has no value.
struct Unit<'t> {
    spelling: &'t [u8],
    value: Range<usize>,
}

pub struct Literal<'t> {
    encoding: Encoding,
    quoting: Quoting,
    units: Vec<Unit<'t>>,
    pub value: Vec<u8>,
}

/// A stretch of an edited literal.
struct Piece<'p> {
    value: &'p [u8],
    /// `None` for what is new.
    spelling: Option<&'p [u8]>,
}

impl<'t> Literal<'t> {
    /// `None` for anything but a well-formed string literal.
    pub fn read(term: Term<'t>) -> Option<Self> {
        let (Some(Kind::StringLiteral | Kind::RawStringLiteral), [token]) =
            (Kind::of(term), term.children)
        else {
            return None;
        };
        let (prefix, rest) = str::from_utf8(token.text).ok()?.split_once('"')?;
        let (mut content, hashes) = rest.rsplit_once('"')?;

        let encoding = match prefix.as_bytes() {
            [b'b', ..] => Encoding::Bytes,
            [b'c', ..] => Encoding::C,
            _ => Encoding::Text,
        };
        let quoting = if prefix.contains('r') {
            let hashes = hashes.len();
            Quoting::Raw { hashes }
        } else {
            Quoting::Escaped
        };

        let (mut units, mut value) = (Vec::new(), Vec::new());
        while !content.is_empty() {
            let start = value.len();
            let rest = read_unit(content, quoting, &mut value)?;
            units.push(Unit {
                spelling: &content.as_bytes()[..content.len() - rest.len()],
                value: start..value.len(),
            });
            content = rest;
        }
        Some(Self {
            encoding,
            quoting,
            units,
            value,
        })
    }

    /// `None` if a literal of this kind cannot have the new value.
    pub fn edited<'a>(&self, edits: &[StringEdit], arena: &'a Arena) -> Option<Term<'a>> {
        let pieces = self.pieces(edits)?;
        let value = pieces.iter().flat_map(|piece| piece.value).copied();
        let value: Vec<u8> = value.collect();

        let (prefix, can_hold) = match self.encoding {
            Encoding::Text => ("", str::from_utf8(&value).is_ok()),
            Encoding::Bytes => ("b", true),
            Encoding::C => ("c", !value.contains(&0)),
        };
        if !can_hold {
            return None;
        }

        let (kind, text) = match self.raw(&value) {
            Some(text) => (Kind::RawStringLiteral, text),
            None => (Kind::StringLiteral, self.escaped(&pieces)),
        };
        let text = arena.bytes(&[prefix.as_bytes(), &text].concat());
        let token = arena.node(Node::leaf(Label::Token, text));
        Some(arena.node(Node::list(kind.label(), arena.terms(&[token]))))
    }

    /// `None` if an edit cuts a character in two.
    fn pieces<'p>(&'p self, edits: &'p [StringEdit]) -> Option<Vec<Piece<'p>>> {
        let kept = |unit: &'p Unit| Piece {
            value: &self.value[unit.value.clone()],
            spelling: (self.quoting == Quoting::Escaped).then_some(unit.spelling),
        };

        let mut pieces = Vec::new();
        let mut rest = self.units.as_slice();
        for edit in edits {
            let before = rest.partition_point(|unit| unit.value.end <= edit.old.start());
            pieces.extend(rest[..before].iter().map(kept));
            rest = &rest[before..];

            let count = rest.partition_point(|unit| unit.value.start < edit.old.end());
            let (mut replaced, after) = rest.split_at(count);
            rest = after;
            if let (Some(first), Some(last)) = (replaced.first(), replaced.last())
                && (first.value.start..last.value.end) != edit.old.range()
            {
                return None;
            }

            // What the new text starts or ends with, as through `$1`, keeps its spelling too.
            let mut new = edit.new.as_slice();
            while let [first, others @ ..] = replaced
                && let Some(shorter) = new.strip_prefix(kept(first).value)
            {
                pieces.push(kept(first));
                (replaced, new) = (others, shorter);
            }
            let mut same_end = Vec::new();
            while let [others @ .., last] = replaced
                && let Some(shorter) = new.strip_suffix(kept(last).value)
            {
                same_end.push(kept(last));
                (replaced, new) = (others, shorter);
            }

            pieces.push(Piece {
                value: new,
                spelling: None,
            });
            pieces.extend(same_end.into_iter().rev());
        }
        pieces.extend(rest.iter().map(kept));
        Some(pieces)
    }

    /// A raw string stays one if it can, with more `#`s if it needs them.
    fn raw(&self, value: &[u8]) -> Option<Vec<u8>> {
        let Quoting::Raw { hashes } = self.quoting else {
            return None;
        };
        let text = str::from_utf8(value).ok()?;
        let needs_escape = |c: char| c.is_control() && c != '\n' && c != '\t';
        if text.contains(needs_escape) || (self.encoding == Encoding::Bytes && !text.is_ascii()) {
            return None;
        }

        let after_quotes = text.split('"').skip(1);
        let needed = after_quotes.map(|rest| 1 + rest.len() - rest.trim_start_matches('#').len());
        let fence = "#".repeat(needed.fold(hashes, usize::max));
        (fence.len() <= HASH_LIMIT).then(|| format!("r{fence}\"{text}\"{fence}").into_bytes())
    }

    fn escaped(&self, pieces: &[Piece]) -> Vec<u8> {
        let mut text = vec![b'"'];
        let mut continues_line = false;
        for piece in pieces {
            let mut spelling = match piece.spelling {
                Some(spelling) => spelling.to_vec(),
                None => self.escape(piece.value),
            };
            let Some(&first) = spelling.first() else {
                continue;
            };

            // A continued line drops the white space that starts it.
            if continues_line && first.is_ascii_whitespace() {
                spelling.splice(..1, format!("\\x{first:02x}").bytes());
            }
            continues_line = piece.value.is_empty();
            text.extend(spelling);
        }
        text.push(b'"');
        text
    }

    fn escape(&self, value: &[u8]) -> Vec<u8> {
        let mut text = String::new();
        for chunk in value.utf8_chunks() {
            for c in chunk.valid().chars() {
                match c {
                    '\'' => text.push(c),
                    '\0' => text.push_str("\\0"),
                    _ if c.is_ascii() || self.encoding == Encoding::Bytes => {
                        text.push_str(&c.to_string().as_bytes().escape_ascii().to_string());
                    }
                    _ => text.extend(c.escape_debug()),
                }
            }
            text.push_str(&chunk.invalid().escape_ascii().to_string());
        }
        text.into_bytes()
    }
}

/// Adds the value of the unit that starts `content`, and gives the text after it.
fn read_unit<'t>(content: &'t str, quoting: Quoting, value: &mut Vec<u8>) -> Option<&'t str> {
    let mut chars = content.chars();
    let mut c = chars.next()?;
    if c == '\\' && quoting == Quoting::Escaped {
        c = match chars.next()? {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            '0' => '\0',
            same @ ('\\' | '\'' | '"') => same,
            '\n' => return Some(chars.as_str().trim_start_matches([' ', '\t', '\n', '\r'])),
            'x' => {
                let (digits, rest) = chars.as_str().split_at_checked(2)?;
                value.push(u8::from_str_radix(digits, 16).ok()?);
                return Some(rest);
            }
            'u' => {
                let (digits, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
                chars = rest.chars();
                char::from_u32(u32::from_str_radix(&digits.replace('_', ""), 16).ok()?)?
            }
            _ => return None,
        };
    }

    value.extend(c.encode_utf8(&mut [0; 4]).bytes());
    Some(chars.as_str())
}
