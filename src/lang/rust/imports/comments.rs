//! Gives each comment in and around a `use` statement to the part that it belongs to.

use super::items::is_plain_comment;
use super::order;
use super::style::ImportStyle;
use super::syntax::{EndSyntax, TreeSyntax};
use super::tree::{Comment, End, Tree, UseGroup};
use super::whitespace::{gap_after, gap_before, has_blank_line, last_line, line_breaks};
use crate::lang::rust::lexer::{Lexeme, Lexer, Token};
use crate::term::Span;

/// The comments in a stretch that are no doc comments.
pub fn plain_comments(source: &[u8], span: Span) -> Vec<Token> {
    let tokens = Lexer::new(source, span);
    tokens
        .filter(|&token| is_plain_comment(token, source))
        .collect()
}

pub fn comment(source: &[u8], token: Token) -> Comment {
    let text = token.text(source);
    Comment {
        text: text.to_vec(),
        ends_line: text.starts_with(b"//") || is_at_line_end(source, token.end),
    }
}

/// `/// a` becomes `// a`, and `/** a */` becomes `/* a */`.
pub fn as_plain_comment(source: &[u8], token: Token) -> Comment {
    let mut comment = comment(source, token);
    if !is_plain_comment(token, source) {
        comment.text.remove("//".len());
    }
    comment
}

fn is_at_line_end(source: &[u8], offset: usize) -> bool {
    let gap = gap_after(source, offset);
    gap.end() == source.len() || line_breaks(&source[gap.range()]) > 0
}

/// The comments that finish the line on which `gap` starts.
pub fn trailing(source: &[u8], gap: Span) -> Vec<Token> {
    let mut comments = Vec::new();
    let mut lexer = Lexer::new(source, gap);
    while !is_at_line_end(source, lexer.at) {
        match lexer.next() {
            Some(token) if is_plain_comment(token, source) => comments.push(token),
            _ => return Vec::new(),
        }
    }

    for next in lexer {
        if !comments
            .last()
            .is_some_and(|&last| continues(source, last, next))
        {
            break;
        }
        comments.push(next);
    }
    comments
}

/// Whether `next` is a line comment that is lined up right below `comment`.
fn continues(source: &[u8], comment: Token, next: Token) -> bool {
    let column = |token: Token| last_line(&source[..token.start]).len();
    is_plain_comment(next, source)
        && next.text(source).starts_with(b"//")
        && line_breaks(&source[comment.end..next.start]) == 1
        && column(comment) == column(next)
}

/// The comments at the end of `gap` that no blank line parts from what follows.
pub fn leading(source: &[u8], gap: Span) -> Vec<Token> {
    let mut comments = plain_comments(source, gap);
    let is_detached = |token: &Token| has_blank_line(&source[gap_after(source, token.end).range()]);
    let first = comments
        .iter()
        .rposition(is_detached)
        .map_or(0, |last| last + 1);
    comments.split_off(first)
}

/// The tree with its comments. Those inside its path go before it.
pub fn commented_tree(source: &[u8], syntax: &TreeSyntax, style: ImportStyle) -> Tree {
    let word = |span: &Span| source[span.range()].to_vec();
    let mut path = syntax.span;
    let end = match &syntax.end {
        EndSyntax::Plain => End::Plain,
        EndSyntax::Alias(alias) => End::Alias(word(alias)),
        EndSyntax::Glob => End::Glob,
        EndSyntax::Group { braces, members } => {
            path = Span::new(path.start(), braces.start());
            End::Group(group(source, *braces, members, style))
        }
    };

    // `$crate` is one word, though a comment may stand inside it.
    let segment = |span: &Span| match source[span.range()] {
        [b'$', ..] => b"$crate".to_vec(),
        _ => word(span),
    };
    let mut tree = Tree {
        segments: syntax.segments.iter().map(segment).collect(),
        end,
        origin: Some(syntax.span),
        ..Tree::default()
    };
    let inside = Lexer::new(source, path).filter(|token| token.lexeme == Lexeme::Comment);
    tree.comments.before = inside.map(|token| comment(source, token)).collect();
    tree
}

fn group(source: &[u8], braces: Span, members: &[TreeSyntax], style: ImportStyle) -> UseGroup {
    let mut trees: Vec<Tree> = Vec::new();
    let mut gap_start = braces.start() + 1;
    for member in members {
        let gap = Span::new(gap_start, member.span.start());
        let before = share_out(source, gap, trees.last_mut());

        let mut tree = commented_tree(source, member, style);
        tree.comments.before.splice(0..0, before);
        tree.follows_blank_line = has_blank_line(&source[gap.range()]);
        trees.push(tree);
        gap_start = member.span.end();
    }

    let closing = share_out(source, Span::new(gap_start, braces.end()), trees.last_mut());
    UseGroup {
        stays_sorted: style.reorder_imports && order::is_sorted(trees.iter(), style.edition),
        members: trees,
        closing,
        has_lost_members: false,
    }
}

/// Gives the `previous` member its comments from the gap after it, and returns the others.
fn share_out(source: &[u8], gap: Span, mut previous: Option<&mut Tree>) -> Vec<Comment> {
    let mut others = Vec::new();
    let mut is_after_comma = false;
    let mut last_given = None;
    for token in Lexer::new(source, gap) {
        let starts_line = line_breaks(&source[gap_before(source, token.start).range()]) > 0;
        if starts_line && !last_given.is_some_and(|last| continues(source, last, token)) {
            previous = None;
        }
        if token.lexeme != Lexeme::Comment {
            is_after_comma = true;
            continue;
        }

        let comment = comment(source, token);
        match &mut previous {
            Some(previous) if others.is_empty() && (comment.ends_line || !is_after_comma) => {
                previous.comments.after.push(comment);
                last_given = Some(token);
            }
            _ => others.push(comment),
        }
    }
    others
}
