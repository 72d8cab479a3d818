//! Writes a use tree on as many lines as rustfmt gives it.

use super::line_format::LineFormat;
use crate::lang::rust::imports::tree::{Comment, End, Tree, UseGroup};
use crate::lang::rust::imports::whitespace::{indentation, last_line, line_breaks};

/// How many columns rustfmt leaves free after the `}` of a group on one line.
const ONE_LINE_MARGIN: usize = 3;
/// How many it leaves free after a line of members.
const FILLED_LINE_MARGIN: usize = 1;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Wrapping {
    /// rustfmt's default: one line if that fits, or else full lines.
    #[default]
    Filled,
    OneMemberPerLine,
}

impl Wrapping {
    /// The way in which the source wraps this tree.
    pub fn of(source: &[u8], tree: &Tree, format: &LineFormat) -> Self {
        let Some(span) = tree
            .origin
            .filter(|span| line_breaks(&source[span.range()]) > 0)
        else {
            return Self::Filled;
        };

        let indent = indentation(source, span.start());
        let column = format.width(last_line(&source[..span.start()]));
        let is_written = |wrapping| {
            Wrapper { format, wrapping }.tree(tree, indent, column) == source[span.range()]
        };
        if !is_written(Self::Filled) && is_written(Self::OneMemberPerLine) {
            Self::OneMemberPerLine
        } else {
            Self::Filled
        }
    }
}

pub struct Wrapper<'l> {
    pub format: &'l LineFormat,
    pub wrapping: Wrapping,
}

impl Wrapper<'_> {
    /// The text of a tree that starts at `column` of a line with this `indent`.
    pub fn tree(&self, tree: &Tree, indent: &[u8], column: usize) -> Vec<u8> {
        let mut text = tree.segments.join(&b"::"[..]);
        if !tree.segments.is_empty() && matches!(tree.end, End::Glob | End::Group(_)) {
            text.extend(b"::");
        }

        match &tree.end {
            End::Plain => {}
            End::Alias(alias) => text.extend([b" as ", alias.as_slice()].concat()),
            End::Glob => text.push(b'*'),
            End::Group(group) => {
                let column = column + self.format.width(&text);
                text.extend(self.group(group, indent, column));
            }
        }
        text
    }

    fn group(&self, group: &UseGroup, indent: &[u8], column: usize) -> Vec<u8> {
        let inner = self.format.deeper(indent);
        let inner_column = self.format.width(&inner);
        let write = |member| self.tree(member, &inner, inner_column);
        let texts: Vec<_> = group.members.iter().map(write).collect();

        let mut comments = group
            .members
            .iter()
            .flat_map(|member| member.comments.iter());
        let lines = if self.wrapping == Wrapping::OneMemberPerLine
            || !group.closing.is_empty()
            || comments.any(|comment| comment.ends_line || line_breaks(&comment.text) > 0)
        {
            self.one_per_line(group, &texts, &inner)
        } else {
            let members = group.members.iter().zip(&texts);
            let texts: Vec<_> = members
                .map(|(member, text)| self.with_comments(member, text, &inner))
                .collect();

            let one_line = [b"{", texts.join(&b", "[..]).as_slice(), b"}"].concat();
            let end = column + self.format.width(&one_line) + ONE_LINE_MARGIN;
            if !has_inner_group(group) && end <= self.format.style.max_width {
                return one_line;
            }
            self.filled(group, &texts, inner_column)
        };

        let mut text = b"{".to_vec();
        for line in lines {
            text.extend(
                self.format
                    .line_break(if line.is_empty() { b"" } else { &inner }),
            );
            text.extend(line);
        }
        text.extend(self.format.line_break(indent));
        text.push(b'}');
        text
    }

    fn filled(&self, group: &UseGroup, texts: &[Vec<u8>], column: usize) -> Vec<Vec<u8>> {
        // Beside an inner group, every path has a line to itself.
        let has_inner_group = has_inner_group(group);
        let stands_alone =
            |index: usize| has_inner_group && !group.members[index].module().is_empty();

        let mut lines: Vec<Vec<u8>> = Vec::new();
        for (index, text) in texts.iter().enumerate() {
            // rustfmt overlooks the last comma as long as all is on one line.
            let comma = usize::from(index + 1 < texts.len() || lines.len() > 1);
            let fits_after = |line: &[u8]| {
                let end = column + self.format.width(line) + 1 + self.format.width(text) + comma;
                end + FILLED_LINE_MARGIN <= self.format.style.max_width
            };

            match lines.last_mut() {
                Some(line)
                    if !stands_alone(index - 1) && !stands_alone(index) && fits_after(line) =>
                {
                    line.extend([b" ", text.as_slice(), b","].concat());
                }
                _ => lines.push([text.as_slice(), b","].concat()),
            }
        }
        lines
    }

    fn one_per_line(&self, group: &UseGroup, texts: &[Vec<u8>], indent: &[u8]) -> Vec<Vec<u8>> {
        let paddings = self.comment_paddings(group, texts, self.format.width(indent));

        let mut lines = Vec::new();
        for ((member, text), padding) in group.members.iter().zip(texts).zip(paddings) {
            if member.follows_blank_line && !lines.is_empty() {
                lines.push(Vec::new());
            }
            let before = self.comments_before(&member.comments.before, indent);
            let code = [&before, text, &b","[..], &b" ".repeat(padding)].concat();
            lines.push(self.with_comments_after(code, member, indent));
        }
        lines.extend(group.closing.iter().map(|comment| comment.text.clone()));
        lines
    }

    /// For each member, the spaces that line its comment up with those of its neighbours.
    fn comment_paddings(&self, group: &UseGroup, texts: &[Vec<u8>], column: usize) -> Vec<usize> {
        let members = &group.members;
        let can_align = |index: usize| {
            let [comment] = members[index].comments.after.as_slice() else {
                return false;
            };
            let line = [&texts[index], &b", "[..], &comment.text].concat();
            line_breaks(&line) == 0
                && column + self.format.width(&line) <= self.format.style.max_width
        };
        let are_aligned = |&upper: &usize, &lower: &usize| {
            let is_parted =
                members[lower].follows_blank_line || !members[lower].comments.before.is_empty();
            can_align(upper) && can_align(lower) && !is_parted
        };
        let width = |&index: &usize| self.format.width(&texts[index]);

        let indices: Vec<_> = (0..members.len()).collect();
        let mut paddings = Vec::new();
        for aligned in indices.chunk_by(are_aligned) {
            let widest = aligned.iter().map(width).max().unwrap_or(0);
            paddings.extend(aligned.iter().map(|index| widest - width(index)));
        }
        paddings
    }

    /// `text` between the comments of its tree.
    pub fn with_comments(&self, tree: &Tree, text: &[u8], indent: &[u8]) -> Vec<u8> {
        let before = self.comments_before(&tree.comments.before, indent);
        self.with_comments_after([&before, text].concat(), tree, indent)
    }

    /// A comment that goes on in further lines has them lined up below its first.
    fn with_comments_after(&self, mut text: Vec<u8>, tree: &Tree, indent: &[u8]) -> Vec<u8> {
        let end = self.format.width(last_line(&[indent, &text].concat()));
        let padding = b" ".repeat(end.saturating_sub(self.format.width(indent)));

        let mut is_line_over = false;
        for comment in &tree.comments.after {
            if is_line_over {
                text.extend(self.format.line_break(indent));
                text.extend(&padding);
            }
            text.push(b' ');
            text.extend(&comment.text);
            is_line_over = comment.ends_line;
        }
        text
    }

    pub fn comments_before(&self, comments: &[Comment], indent: &[u8]) -> Vec<u8> {
        let mut text = Vec::new();
        for comment in comments {
            text.extend(&comment.text);
            if comment.ends_line {
                text.extend(self.format.line_break(indent));
            } else {
                text.push(b' ');
            }
        }
        text
    }
}

fn has_inner_group(group: &UseGroup) -> bool {
    group.members.iter().any(|member| member.group().is_some())
}
