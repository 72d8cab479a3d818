//! What attributes say of names, and the paths that they hold.

use super::cursor::Cursor;
use super::state::{Linkage, ScopeReader};
use super::texts;
use crate::lang::outline::{Mention, TextKind, Usage};
use crate::lang::rust::lexer::{Lexeme, Token};
use crate::term::Span;

/// Attributes whose arguments look like paths and are none.
const WITHOUT_PATHS: [&[u8]; 12] = [
    b"cfg",
    b"allow",
    b"warn",
    b"deny",
    b"forbid",
    b"expect",
    b"doc",
    b"repr",
    b"feature",
    b"inline",
    b"deprecated",
    b"macro_use",
];

/// The keys under which serde and its kin take a path in a string.
const KEYS_OF_PATHS: [&[u8]; 14] = [
    b"default",
    b"with",
    b"serialize_with",
    b"deserialize_with",
    b"skip_serializing_if",
    b"getter",
    b"remote",
    b"from",
    b"try_from",
    b"into",
    b"as",
    b"function",
    b"schema_with",
    b"format_with",
];

impl ScopeReader<'_> {
    /// Reads what follows `#`, and says whether it is an attribute.
    pub fn attribute(&mut self) -> bool {
        let mut ahead = self.cursor.clone();
        let is_inner = ahead.eat("!");
        let Some(opening) = ahead.advance().filter(|next| next.is(b'[')) else {
            return false;
        };
        let inside = ahead.skip_group(opening);
        self.cursor = ahead;

        let was_conditional = self.statement.is_conditional;
        self.attribute_contents(inside);
        if self.cursor.source[inside.range()]
            .trim_ascii_end()
            .ends_with(b"test")
        {
            self.statement.is_test = true;
        }
        if is_inner || !self.is_at_statement_level() {
            self.statement.is_conditional = was_conditional;
        }
        if is_inner {
            self.end_statement();
        }
        true
    }

    fn attribute_contents(&mut self, inside: Span) {
        let mut cursor = Cursor::new(self.cursor.source, inside);
        let mut derives_end = 0;
        let mut previous: Option<Token> = None;

        while let Some(token) = cursor.advance() {
            let word = cursor.text(token);
            if WITHOUT_PATHS.contains(&word) || word == b"cfg_attr" {
                self.statement.is_conditional |= word == b"cfg" && previous.is_none();
                self.statement.brings_macros |= word == b"macro_use";
                skip_arguments_of(word, &mut cursor);
            } else if word == b"derive" {
                derives_end = end_of_next_group(&cursor);
            } else if token.lexeme == Lexeme::String {
                texts::placeholders(cursor.source, token.span(), &mut self.contents.mentions);
            } else if token.lexeme == Lexeme::Word && !self.setting(word, &mut cursor) {
                let usage = if previous.is_none() || token.start < derives_end {
                    Usage::Macro
                } else {
                    Usage::Other
                };
                self.path_in_attribute(token, previous, usage, &mut cursor);
            }
            previous = Some(token);
        }
    }

    /// Reads a word that is a setting rather than a path, and says whether it is one.
    fn setting(&mut self, word: &[u8], cursor: &mut Cursor) -> bool {
        match word {
            b"macro_export" => self.statement.exports_macro = true,
            b"no_mangle" => self.statement.linkage = Linkage::ByItsName,
            b"link_name" | b"export_name" => self.statement.linkage = Linkage::ByAnotherName,
            b"no_std" => self.contents.is_freestanding = true,
            _ if cursor.sees_lone(b'=') => {
                let mut ahead = cursor.clone();
                ahead.advance();
                if let Some(value) = ahead.advance().filter(|it| it.lexeme == Lexeme::String) {
                    self.string_setting(word, Span::new(value.start + 1, value.end - 1));
                }
            }
            _ => return false,
        }
        true
    }

    fn string_setting(&mut self, key: &[u8], value: Span) {
        let source = self.cursor.source;
        if key == b"path" {
            let location = String::from_utf8_lossy(&source[value.range()]);
            self.statement.locations.push(location.into_owned());
        } else if KEYS_OF_PATHS.contains(&key) {
            let path = texts::path_at(source, value, TextKind::String);
            self.contents.mentions.extend(path);
        }
    }

    fn path_in_attribute(
        &mut self,
        first: Token,
        previous: Option<Token>,
        usage: Usage,
        cursor: &mut Cursor,
    ) {
        let is_root = matches!(cursor.text(first), b"crate" | b"self" | b"super");
        if !(is_root || cursor.is_name(first)) || previous.is_some_and(|it| it.is(b'.')) {
            return;
        }
        let path = cursor.path_from(first);

        // A lone word in lower case is a flag, as in `#[serde(skip)]`, unless it is a value.
        let is_value = previous.is_some_and(|it| it.is(b'='));
        let is_lone = *path.segments == [first.span()];
        let is_flag = is_lone && cursor.source[first.start].is_ascii_lowercase() && !is_value;
        let text_kind = if is_flag && usage != Usage::Macro {
            TextKind::Data
        } else {
            self.text_kind()
        };

        if !path.segments.is_empty() {
            self.contents.mentions.push(Mention {
                start: path.start,
                root: path.root,
                segments: path.segments,
                usage,
                text_kind,
            });
        }
    }
}

/// Of `cfg_attr`, only the first argument is skipped.
fn skip_arguments_of(word: &[u8], cursor: &mut Cursor) {
    let Some(opening) = cursor.peek().filter(|next| next.opens()) else {
        return;
    };
    cursor.advance();
    if word != b"cfg_attr" {
        cursor.skip_group(opening);
        return;
    }

    while let Some(token) = cursor.advance().filter(|token| !token.is(b',')) {
        if token.opens() {
            cursor.skip_group(token);
        }
    }
}

fn end_of_next_group(cursor: &Cursor) -> usize {
    let mut ahead = cursor.clone();
    match ahead.advance() {
        Some(opening) if opening.opens() => ahead.skip_group(opening).end(),
        _ => cursor.offset(),
    }
}
