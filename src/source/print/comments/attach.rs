//! Ties each comment to one node of the old tree.

use super::comment::{LinePosition, SourceComment};
use crate::source::document::Document;
use crate::term::{Label, ParseOnDemand, Span, Term, with_stack};
use crate::text::starts_line;

#[derive(Clone, Copy)]
pub enum Owner<'a> {
    /// The comment stands before this node.
    Leading(Term<'a>),
    Trailing(Term<'a>),
    /// It belongs to no child of the enclosing node, but to that node itself.
    Dangling(Edge),
}

/// Where a dangling comment stands in its list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    /// On the line of the opening delimiter, or in a list with no elements.
    Opening,
    /// After the last element.
    Closing,
}

#[derive(Clone, Copy)]
pub struct Attached<'a> {
    pub comment: SourceComment,
    pub owner: Owner<'a>,
    /// The smallest node that holds the comment.
    pub enclosing: Term<'a>,
}

/// `comments` lie in `root` and are in order, as the result is.
pub fn attach<'a>(
    document: &Document<'a>,
    root: Term<'a>,
    comments: &[SourceComment],
) -> Vec<Attached<'a>> {
    let mut attached = Vec::with_capacity(comments.len());
    attach_within(document, root, comments, &mut attached);
    attached
}

fn attach_within<'a>(
    document: &Document<'a>,
    enclosing: Term<'a>,
    mut comments: &[SourceComment],
    attached: &mut Vec<Attached<'a>>,
) {
    let enclosing = document.parsed(enclosing);
    let children = (0..enclosing.children.len())
        .map(|position| Some(enclosing.children[enclosing.written_at(position)]));

    let mut preceding = None;
    for following in children.chain([None]) {
        let span = following.and_then(|child| child.source_span());
        let in_gap = comments
            .partition_point(|comment| span.is_none_or(|span| comment.span.start() < span.start()));
        for &comment in &comments[..in_gap] {
            let gap = Neighbours {
                enclosing,
                preceding,
                following,
            };
            attached.push(Attached {
                comment,
                owner: gap.owner_of(document, comment),
                enclosing,
            });
        }
        comments = &comments[in_gap..];

        if let (Some(child), Some(span)) = (following, span) {
            let inside = comments.partition_point(|comment| comment.span.start() < span.end());
            if inside > 0 {
                with_stack(|| attach_within(document, child, &comments[..inside], attached));
            }
            comments = &comments[inside..];
        }
        if comments.is_empty() {
            return;
        }
        preceding = following;
    }
}

/// The nodes round a comment.
struct Neighbours<'a> {
    enclosing: Term<'a>,
    preceding: Option<Term<'a>>,
    following: Option<Term<'a>>,
}

impl<'a> Neighbours<'a> {
    fn owner_of(&self, document: &Document<'a>, comment: SourceComment) -> Owner<'a> {
        let looks_ahead = match comment.position {
            LinePosition::OwnLine => !comment.is_inner_doc,
            LinePosition::EndOfLine | LinePosition::Continuation => comment.is_outer_doc,
            LinePosition::Inline => {
                comment.is_outer_doc || self.follows_punctuation(document, comment)
            }
        };
        let is_list = document
            .language
            .list_style(self.enclosing.label, &[])
            .is_some();

        match (self.preceding, self.following) {
            (_, Some(following)) if looks_ahead => Owner::Leading(following),
            (Some(_), None) if looks_ahead && is_list => Owner::Dangling(Edge::Closing),
            (Some(preceding), _) => Owner::Trailing(preceding),
            (None, Some(following)) if !is_list => Owner::Leading(following),
            (None, _) => Owner::Dangling(Edge::Opening),
        }
    }

    /// Whether a delimiter, a separator or another token is the last code before the comment.
    fn follows_punctuation(&self, document: &Document<'a>, comment: SourceComment) -> bool {
        let Some(preceding) = self.preceding else {
            return true;
        };
        if matches!(preceding.label, Label::Token | Label::Custom) {
            return true;
        }
        let between = Span::new(preceding.placement.span.end(), comment.span.start());
        starts_line(document.text, comment.span.start())
            || document
                .language
                .next_token(document.text, between)
                .is_some()
    }
}
