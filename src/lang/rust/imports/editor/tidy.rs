//! Drops the braces and restores the order that rustfmt would, once all changes are made.

use std::mem;

use super::scope::{Block, Statement};
use crate::lang::rust::imports::order::{precedes, sort_neighbours};
use crate::lang::rust::imports::placement::Family;
use crate::lang::rust::imports::tree::{End, Tree, UseGroup, Word};
use crate::lang::rust::lexer::Lexer;
use crate::lang::rust::manifest::Edition;
use crate::term::Span;

pub struct Tidier<'s> {
    pub source: &'s [u8],
    pub scope: Span,
    pub edition: Edition,
}

impl Tidier<'_> {
    pub fn block(&self, block: &mut Block) {
        for statement in block.statements.iter_mut().filter(|it| it.is_changed) {
            let family = Family::of(&statement.tree);
            self.tree(&mut statement.tree, family);
        }

        sort_neighbours(&mut block.statements, |upper: &Statement, lower| {
            let are_sortable =
                upper.stays_sorted && lower.stays_sorted && upper.is_in_run_with(lower);
            are_sortable && precedes(&lower.tree, &upper.tree, self.edition)
        });
    }

    fn tree(&self, tree: &mut Tree, family: Family) {
        let End::Group(group) = &mut tree.end else {
            return;
        };
        for member in &mut group.members {
            self.tree(member, family);
        }
        if group.stays_sorted {
            sort_neighbours(&mut group.members, |left, right| {
                precedes(right, left, self.edition)
            });
        }

        // Below a trailing comment, rustfmt would take these for its next lines.
        if let Some(last) = group
            .members
            .last_mut()
            .filter(|last| !last.comments.after.is_empty())
        {
            last.comments.before.splice(0..0, group.closing.drain(..));
        }

        let Some(sole) = sole_member(group) else {
            return;
        };
        if !sole.is_self() {
            tree.segments.extend(sole.segments.iter().cloned());
        } else if !group.has_lost_members || self.may_hide_a_value(&tree.segments, sole, family) {
            return;
        }
        tree.end = mem::take(&mut group.members[0].end);
    }

    /// `a::b::{self}` imports only the module `b`, but `a::b` also a function or macro `b`. That
    /// may clash with the one that the code calls, unless it is the standard library's own macro.
    fn may_hide_a_value(&self, path: &[Word], leaf: &Tree, family: Family) -> bool {
        let name = match (&leaf.end, path.last()) {
            (_, None) => return true,
            // These can only be imported through `self`.
            (_, Some(last)) if matches!(last.as_slice(), b"" | b"self" | b"super") => return true,
            (End::Alias(alias), _) => alias,
            (_, Some(last)) => last,
        };

        let mut lexer = Lexer::new(self.source, self.scope);
        let mut is_called = false;
        while lexer.any(|token| token.text(self.source) == name) {
            is_called |= lexer
                .peek_code()
                .is_some_and(|next| next.is(b'(') || next.is(b'!'));
        }
        is_called && family != Family::Standard
    }
}

/// The only member of a group. One with a comment keeps its braces, so it does not count.
fn sole_member(group: &UseGroup) -> Option<&Tree> {
    match group.members.as_slice() {
        [sole] if sole.comments.is_empty() && group.closing.is_empty() => Some(sole),
        _ => None,
    }
}
