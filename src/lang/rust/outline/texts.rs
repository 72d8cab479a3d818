//! The names in strings and in doc comments.

use memchr::{memchr, memchr_iter};
use smallvec::smallvec;

use super::cursor::Cursor;
use crate::lang::PathRoot;
use crate::lang::outline::{Mention, TextKind, Usage};
use crate::lang::rust::lexer::{Lexeme, is_word_byte};
use crate::lang::rust::variables;
use crate::term::Span;

/// The path that `span` starts with.
pub fn path_at(source: &[u8], span: Span, text_kind: TextKind) -> Option<Mention> {
    let mut cursor = Cursor::new(source, span);
    let first = cursor.advance()?;
    if first.lexeme != Lexeme::Word && !first.is(b':') {
        return None;
    }

    let path = cursor.path_from(first);
    let usage = if cursor.eat("!") {
        Usage::Macro
    } else {
        Usage::Bound
    };
    (!path.segments.is_empty()).then_some(Mention {
        start: path.start,
        root: path.root,
        segments: path.segments,
        usage,
        text_kind,
    })
}

/// The constants and statics that a format string names. Any other name in one is a local.
pub fn placeholders(source: &[u8], string: Span, mentions: &mut Vec<Mention>) {
    if memchr(b'{', &source[string.range()]).is_none() {
        return;
    }
    for span in variables::placeholders(source, string) {
        if source[span.start()].is_ascii_uppercase() {
            mentions.push(Mention {
                start: span.start(),
                root: PathRoot::Scope,
                segments: smallvec![span],
                usage: Usage::Other,
                text_kind: TextKind::String,
            });
        }
    }
}

/// The paths in `[Name]`, ``[`Name`]``, `[text](Name)` and `[text]: Name`.
pub fn doc_links(source: &[u8], comment: Span, mentions: &mut Vec<Mention>) {
    let text = &source[comment.range()];
    if !matches!(
        text,
        [_, b'/', b'/' | b'!', ..] | [_, b'*', b'*' | b'!', ..]
    ) {
        return;
    }

    let mut read = 0;
    for opening in memchr_iter(b'[', text) {
        let is_index = is_word_byte(text[opening - 1]) || text[opening - 1] == b'#';
        if opening < read || is_index {
            continue;
        }
        let Some(length) = memchr(b']', &text[opening..]) else {
            return;
        };

        let target = link_target(text, Span::new(opening + 1, opening + length));
        read = target.end();
        let target = Span::new(
            comment.start() + target.start(),
            comment.start() + target.end(),
        );
        mentions.extend(linked_path(source, target));
    }
}

/// What a link with this label leads to.
fn link_target(text: &[u8], label: Span) -> Span {
    let start = label.end() + 2;
    let end_before =
        |end: u8| memchr(end, &text[start..]).map_or(text.len(), |length| start + length);
    match text.get(label.end() + 1) {
        Some(b'(') => Span::new(start, end_before(b')')),
        Some(b'[') if text.get(start) != Some(&b']') => Span::new(start, end_before(b']')),
        Some(b':') => Span::new(start, end_before(b'\n')),
        _ => label,
    }
}

fn linked_path(source: &[u8], target: Span) -> Option<Mention> {
    let text = &source[target.range()];
    // A disambiguator such as `fn@` may come first.
    let after_kind = memchr(b'@', text).map_or(0, |at| at + 1);
    let is_decoration = |byte: &&u8| matches!(byte, b'`' | b' ' | b'&');
    let skipped = after_kind + text[after_kind..].iter().take_while(is_decoration).count();

    let span = Span::new(target.start() + skipped, target.end());
    let mention = path_at(source, span, TextKind::DocLink)?;
    let rest = source[mention.span().end()..target.end()].trim_ascii();
    matches!(rest.first(), None | Some(b'`' | b'(' | b'!' | b'<')).then_some(mention)
}
