//! Removes an import, and its statement if that is left empty.

use super::edit::{COMMENT, Editor};
use crate::lang::draft::Mark;
use crate::term::Span;
use crate::text::{after_blanks, next_line_after_blanks, starts_line};

impl Editor<'_> {
    pub(super) fn remove(&mut self, old: Mark) {
        let statements = self.statements();
        let Some((statement, Some(entry))) = self.find(&statements, old) else {
            return;
        };
        let listed = statement.braces.filter(|it| it.contains(entry.span));
        match (&statement.entries[..], listed) {
            ([_], _) => self.remove_statement(statement.span),
            ([first, _], Some(braces))
                if !braces.contains(first.span) && !self.has_comment(braces) =>
            {
                self.draft
                    .replace(Span::new(first.span.end(), braces.end()), b"");
            }
            (_, Some(_)) => self.remove_listed(entry.span),
            ([first, second, ..], None) if first.span == entry.span => {
                let next = statement.braces.unwrap_or(second.span).start();
                self.draft.replace(Span::new(first.span.start(), next), b"");
            }
            ([first, ..], None) => self
                .draft
                .replace(Span::new(first.span.end(), entry.span.end()), b""),
            ([], _) => {}
        }
    }

    /// The comments in it stay, and a directive about it goes.
    fn remove_statement(&mut self, span: Span) {
        self.draft
            .remove_directive(span.end(), COMMENT, &["eslint-disable-line"]);
        let text = self.draft.text();
        let comments: Vec<_> = self
            .language
            .lexer(text, span)
            .filter(|it| !it.is_code())
            .map(|it| it.text)
            .collect();
        if !comments.is_empty() {
            let kept = comments.join(&b'\n');
            return self.draft.replace(span, &kept);
        }

        let above = self
            .draft
            .line_start(self.draft.line_start(span.start()).saturating_sub(1));
        let words = self
            .draft
            .comment_after(above, COMMENT)
            .map(|it| text[it.range()][COMMENT.len()..].trim_ascii_start());
        let is_directive = |words: &[u8]| {
            ["eslint-disable-next-line", "@ts-expect-error", "@ts-ignore"]
                .iter()
                .any(|it| words.starts_with(it.as_bytes()))
        };
        let start = if words.is_some_and(is_directive) {
            after_blanks(text, above)
        } else {
            span.start()
        };
        self.draft.remove_statement(Span::new(start, span.end()));
    }

    fn remove_listed(&mut self, entry: Span) {
        let text = self.draft.text();
        let after = after_blanks(text, entry.end());
        let has_comma = text[after] == b',';
        let end = if has_comma {
            after_blanks(text, after + 1)
        } else {
            entry.end()
        };
        let before = text[..entry.start()].trim_ascii_end();

        let span = match next_line_after_blanks(text, end) {
            Some(next) if starts_line(text, entry.start()) && has_comma => {
                Span::new(self.draft.line_start(entry.start()), next)
            }
            _ if !has_comma
                && before.ends_with(b",")
                && !self
                    .has_comment(Span::new(self.draft.line_start(before.len()), before.len())) =>
            {
                Span::new(before.len() - 1, end)
            }
            Some(_) if !starts_line(text, entry.start()) => Span::new(before.len(), end),
            _ => Span::new(entry.start(), end),
        };
        self.draft.replace(span, b"");
    }
}
