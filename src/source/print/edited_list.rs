//! Writes a source list in which elements were replaced, deleted or inserted.
//!
//! Each new element's place says which old ones it stands for. An empty place is an insertion.

use super::built_list::Spacing;
use super::{Mode, Printer};
use crate::lang::{Context, Documents, Holds, ListStyle, Separator, Verbatim};
use crate::source::text::{
    after_blanks, before_blanks, has_line_break, next_line_after_blanks, starts_line,
};
use crate::term::{Label, ParseOnDemand, Span, Term};

/// Attributes and what they decorate are a list with nothing round or between its elements.
const DECORATION: ListStyle = ListStyle {
    open: "",
    close: "",
    holds: Holds::Statements,
    padded: false,
};

/// How far the writing of one list has come.
struct Progress<'a> {
    list: Term<'a>,
    original: Term<'a>,
    style: ListStyle,
    /// Between the delimiters.
    inside: Span,
    mode: Mode,
    /// The next source byte, old element and new element.
    at: usize,
    old: usize,
    new: usize,
}

impl Progress<'_> {
    fn old_place(&self, index: usize) -> Span {
        self.original.children[index].placement.span
    }

    /// The source between old element `index` and the one before. One past the last is the end of the list.
    fn gap_before(&self, index: usize) -> Span {
        let start = index
            .checked_sub(1)
            .map_or(self.inside.start(), |previous| {
                self.old_place(previous).end()
            });
        Span::new(
            start,
            self.original
                .children
                .get(index)
                .map_or(self.inside.end(), |child| child.placement.span.start()),
        )
    }

    fn is_deleted(&self, index: usize) -> bool {
        index < self.original.children.len()
            && self
                .list
                .children
                .get(self.new)
                .is_none_or(|next| self.old_place(index).end() <= next.placement.span.start())
    }
}

impl<'a> Printer<'a, '_> {
    pub(super) fn edited_list(
        &mut self,
        list: Term<'a>,
        original: Term<'a>,
        context: Context,
        mode: Mode,
    ) {
        let span = original.source_span().unwrap_or_default();
        let style = self
            .language
            .list_style(original.label, original.children)
            .unwrap_or(DECORATION);
        let inside = style.inside(span);
        let mut progress = Progress {
            list,
            original,
            style,
            inside,
            mode,
            at: span.start(),
            old: 0,
            new: 0,
        };
        loop {
            match list.children.get(progress.new) {
                _ if progress.is_deleted(progress.old) => self.delete(&mut progress),
                Some(next)
                    if next.placement.span.is_empty()
                        || progress.old == original.children.len() =>
                {
                    self.insert(&mut progress)
                }
                Some(_) => self.replace(&mut progress, context),
                None => return self.pass(progress.at, span.end(), mode),
            }
        }
    }

    /// Passes the source on up to `to`.
    fn advance(&mut self, progress: &mut Progress, to: usize) {
        self.pass(progress.at, to, progress.mode);
        progress.at = progress.at.max(to);
    }

    fn separator_after(&self, progress: &Progress, old: usize) -> Option<Span> {
        progress.style.separator().and_then(|_| {
            self.language
                .next_token(self.source, progress.gap_before(old + 1))
        })
    }

    fn requires_separator(&self, progress: &Progress, new: usize) -> bool {
        progress.style.separator().is_some()
            && self.language.separator_after(progress.list, new) == Separator::Required
    }

    fn replace(&mut self, progress: &mut Progress<'a>, context: Context) {
        let (list, original, first_new, first_old) =
            (progress.list, progress.original, progress.new, progress.old);
        let mut place = list.children[first_new].placement.span;
        progress.new += 1;
        while let Some(next) = list
            .children
            .get(progress.new)
            .filter(|next| next.placement.span.overlaps(place))
        {
            place = place.join(next.placement.span);
            progress.new += 1;
        }
        progress.old += 1 + original.children[first_old + 1..]
            .iter()
            .take_while(|old| old.placement.span.overlaps(place))
            .count();
        let (last_new, last_old) = (progress.new - 1, progress.old - 1);
        let place = progress
            .old_place(first_old)
            .join(progress.old_place(last_old));
        self.advance(progress, place.start());
        if first_new == last_new && first_old == last_old {
            self.slot(
                (list, first_new),
                (original, first_old),
                context,
                progress.mode,
            );
        } else {
            self.out.touch(place);
            self.out.starts(place);
            let was_stacked = first_old < last_old
                && has_line_break(&self.source[progress.gap_before(last_old).range()]);
            let mut previous = self.element(list, first_new);
            for index in first_new + 1..=last_new {
                let has_lines = self.has_own_line(list.children[index - 1])
                    || self.has_own_line(list.children[index]);
                let is_stacked = previous.starts_line
                    && (has_lines
                        || list.children[index].placement.gap.is_none()
                        || progress.style.holds != Holds::Statements);
                self.between(
                    list,
                    previous,
                    progress.style,
                    Spacing::line_break_if(was_stacked || is_stacked),
                );
                previous = self.element(list, index);
            }
            self.out.ends(place);
            // A comment at the end of the run belongs to its last element, which may now stand elsewhere.
            let is_reordered = first_old < last_old
                && first_new < last_new
                && progress.style.separator().is_none();
            if is_reordered
                && let Some((comment, _)) = self
                    .language
                    .verbatim(self.source, progress.gap_before(last_old + 1))
                    .first()
                && comment.start() == after_blanks(self.source, place.end())
            {
                progress.at = comment.end();
            }
        }
        progress.at = progress.at.max(place.end());
        let is_untouched = list.children[last_new].is_pristine()
            && list.children[last_new].source_span() == original.children[last_old].source_span()
            && list.children.len() == original.children.len();
        if !is_untouched
            && self.requires_separator(progress, last_new)
            && self.separator_after(progress, last_old).is_none()
        {
            self.out
                .write(progress.style.separator().unwrap_or_default().as_bytes());
        }
    }

    /// An old element with its doc comments.
    fn documented(&self, progress: &Progress, index: usize) -> Span {
        let is_doc = |entry: &(Span, Verbatim)| match entry.1 {
            Verbatim::Comment(comment) => comment.documents == Documents::WhatFollows,
            Verbatim::Literal => false,
        };
        let is_decoration = progress.original.label == Label::Decorated;
        let first_doc = self
            .language
            .verbatim(self.source, progress.gap_before(index))
            .into_iter()
            .find(is_doc)
            .filter(|_| !is_decoration);
        first_doc.map_or(progress.old_place(index), |doc| {
            doc.0.join(progress.old_place(index))
        })
    }

    /// The whole lines that `span` fills, if it has them to itself.
    fn own_lines(&self, span: Span, list: Term) -> Option<Span> {
        let end = next_line_after_blanks(self.source, span.end())
            .filter(|_| starts_line(self.source, span.start()))?;
        let lines = Span::new(before_blanks(self.source, span.start()), end);
        list.source_span()
            .is_some_and(|list| list.contains(lines))
            .then_some(lines)
    }

    /// Deletes the next old element, and those after it that go with it.
    fn delete(&mut self, progress: &mut Progress<'a>) {
        let (source, first, count) = (self.source, progress.old, progress.original.children.len());
        let with_separator = |printer: &Self, index| {
            let span = printer.documented(progress, index);
            printer
                .separator_after(progress, index)
                .map_or(span, |separator| span.join(separator))
        };
        // The separator of the last element to stay goes too, unless the list had one at its end.
        let ends_list = progress.new == progress.list.children.len();
        let spare_separator = first
            .checked_sub(1)
            .filter(|_| ends_list && progress.new > 0)
            .and_then(|previous| {
                let ends_bare = self.separator_after(progress, count - 1).is_none();
                let is_inline = self
                    .own_lines(with_separator(self, count - 1), progress.original)
                    .is_none();
                self.separator_after(progress, previous)
                    .filter(|separator| ends_bare && is_inline && separator.start() >= progress.at)
            });
        let shares_line = |index: usize| {
            source[progress.gap_before(index).range()]
                .iter()
                .all(|byte| b" \t,+".contains(byte))
        };
        let more = (first + 1..count).take_while(|&index| {
            spare_separator.is_some() || (progress.is_deleted(index) && shares_line(index))
        });
        let last = more.last().unwrap_or(first);
        let span = with_separator(self, first).join(with_separator(self, last));
        let (before, after) = (
            before_blanks(source, span.start()),
            after_blanks(source, span.end()),
        );
        let is_followed =
            after < progress.inside.end() && next_line_after_blanks(source, after).is_none();
        let removed = match (spare_separator, self.own_lines(span, progress.original)) {
            (Some(separator), _) if self.requires_separator(progress, progress.new - 1) => {
                Span::new(separator.end(), span.end())
            }
            (Some(separator), _) => Span::new(before_blanks(source, separator.start()), span.end()),
            (None, Some(lines)) => lines,
            _ if progress.original.label == Label::Decorated => Span::new(
                span.start(),
                source.len() - source[after..].trim_ascii_start().len(),
            ),
            _ if is_followed || starts_line(source, span.start()) => Span::new(span.start(), after),
            _ if progress.list.children.is_empty() => Span::new(before, after),
            _ => Span::new(before, span.end()),
        };
        self.advance(progress, removed.start());
        self.out
            .touch(progress.old_place(first).join(progress.old_place(last)));
        progress.at = progress.at.max(removed.end().min(progress.inside.end()));
        progress.old = last + 1;
    }

    fn insert(&mut self, progress: &mut Progress<'a>) {
        let (list, index, source) = (progress.list, progress.new, self.source);
        let (new, gap) = (list.children[index], progress.gap_before(progress.old));
        let is_decoration = list.label == Label::Decorated;
        let is_akin = |other: Option<&Term<'a>>| {
            is_decoration
                || other.is_some_and(|other| {
                    self.document.parsed(other).undecorated().label == new.label
                })
        };
        let comments = self.language.verbatim(source, gap);
        let next = progress.original.children.get(progress.old);
        progress.new += 1;
        if let Some(next) = next.filter(|_| {
            is_decoration || progress.old == 0 || new.placement.span.start() > gap.start()
        }) {
            let is_apart = !is_akin(list.children.get(index + 1));
            let start = if is_decoration {
                gap.end()
            } else {
                self.start_of_comments_on(next, &comments)
            };
            self.advance(progress, start);
            self.out.touch(new.placement.span);
            let written = self.element(list, index);
            if self.language.is_visibility(new.label) || !starts_line(source, start) {
                return self.out.write(b" ");
            } else if is_apart {
                self.out.break_line();
            }
            return self.out.line_below(written.line, 0);
        }
        let is_apart = !is_akin(
            index
                .checked_sub(1)
                .map(|previous| &list.children[previous]),
        );
        // A comment at the end of the previous element's line stays there.
        let on_same_line = |comment: &&(Span, Verbatim)| {
            progress.old == 0 || !has_line_break(&source[gap.start()..comment.0.start()])
        };
        let end = comments
            .iter()
            .take_while(on_same_line)
            .last()
            .map_or(gap.start(), |comment| comment.0.end());
        self.advance(progress, end);
        self.out.touch(new.placement.span);
        let (line, is_first) = (
            self.out.line(),
            index == 0 && !progress.style.open.is_empty(),
        );
        if !self.out.is_at_line_start() {
            if is_apart && !is_first {
                self.out.break_line();
            }
            self.out.line_below(line, usize::from(is_first));
        }
        self.element(list, index);
        if progress.old == 0
            && progress.new == list.children.len()
            && !has_line_break(&source[progress.at..progress.inside.end()])
        {
            self.out.line_below(line, 0);
        }
    }

    /// Where the comments directly above `element` start. A plain one that opens the file is its header.
    fn start_of_comments_on(&self, element: Term, comments: &[(Span, Verbatim)]) -> usize {
        let (mut start, mut documented) = (
            element.placement.span.start(),
            element.placement.span.start(),
        );
        for &(span, kind) in comments.iter().rev() {
            let Verbatim::Comment(comment) = kind else {
                break;
            };
            let is_attached = memchr::memchr_iter(b'\n', &self.source[span.end()..start]).count()
                <= 1
                && starts_line(self.source, span.start());
            match comment.documents {
                Documents::WhatFollows => (start, documented) = (span.start(), span.start()),
                Documents::Nothing if is_attached => start = span.start(),
                _ => break,
            }
        }
        if self.document.lines.line_of(start) == 0 && !element.protected {
            documented
        } else {
            start
        }
    }
}
