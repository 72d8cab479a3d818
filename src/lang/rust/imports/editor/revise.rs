//! Removes and replaces the leaves of one statement.

use std::mem;

use super::plan::{Fates, LeafOutcome};
use crate::lang::rust::imports::tree::{
    Comment, Comments, End, Tree, UseGroup, Word, is_same_path, starts_with,
};

pub enum Revised {
    Kept(Tree),
    /// With the comments that it leaves behind.
    Gone(Vec<Comment>),
}

pub struct Reviser<'f> {
    pub fates: &'f Fates,
    /// The new leaves that do not fit where the old ones were, each with its whole path.
    pub evicted: Vec<Tree>,
}

impl<'f> Reviser<'f> {
    /// `prefix` is the path of the groups around the tree.
    pub fn revise(&mut self, mut tree: Tree, prefix: &[Word]) -> Revised {
        if let Some(path) = self.common_destination(&tree)
            && path.len() > prefix.len()
            && starts_with(path, prefix)
            && !is_same_path(&path[prefix.len()..], &tree.segments)
        {
            tree.segments = path[prefix.len()..].to_vec();
        }

        let End::Group(group) = &mut tree.end else {
            return self.leaf(tree, prefix);
        };
        let evicted_before = self.evicted.len();
        self.members(group, &[prefix, &tree.segments].concat());
        if !group.members.is_empty() {
            return Revised::Kept(tree);
        }

        let mut left_behind = mem::take(&mut group.closing);
        match self.evicted.get_mut(evicted_before) {
            Some(heir) => inherit(&mut heir.comments, tree.comments),
            None => left_behind = [tree.comments.orphaned(), left_behind].concat(),
        }
        Revised::Gone(left_behind)
    }

    fn members(&mut self, group: &mut UseGroup, prefix: &[Word]) {
        let mut orphans = Vec::new();
        let mut follows_blank_line = false;
        for member in mem::take(&mut group.members) {
            follows_blank_line |= member.follows_blank_line;
            match self.revise(member, prefix) {
                Revised::Kept(mut member) => {
                    member.comments.before.splice(0..0, orphans.drain(..));
                    member.follows_blank_line = mem::take(&mut follows_blank_line);
                    group.members.push(member);
                }
                Revised::Gone(comments) => {
                    group.has_lost_members = true;
                    orphans.extend(comments);
                }
            }
        }
        group.closing.splice(0..0, orphans);
    }

    fn leaf(&mut self, old: Tree, prefix: &[Word]) -> Revised {
        let new = match self.fate(&old) {
            None => return Revised::Kept(old),
            Some(LeafOutcome::Remove) => return Revised::Gone(old.comments.orphaned()),
            Some(LeafOutcome::Replace(new)) => new,
        };

        let segments = if old.is_self() && !new.is_glob() && is_same_path(&new.segments, prefix) {
            old.segments
        } else if is_same_path(new.module(), &[prefix, old.module()].concat()) {
            [old.module(), &new.segments[new.module().len()..]].concat()
        } else {
            self.evicted.push(Tree {
                comments: old.comments,
                ..new.clone()
            });
            return Revised::Gone(Vec::new());
        };

        Revised::Kept(Tree {
            segments,
            end: new.end.clone(),
            ..old
        })
    }

    fn fate(&self, leaf: &Tree) -> Option<&'f LeafOutcome> {
        self.fates.get(&leaf.origin?)
    }

    /// The new path of a group whose leaves all move alike.
    fn common_destination(&self, tree: &Tree) -> Option<&'f [Word]> {
        let mut destinations = Vec::new();
        self.destinations(tree.members(), 0, &mut destinations)?;

        let first = *destinations.first()?;
        destinations
            .iter()
            .all(|other| is_same_path(first, other))
            .then_some(first)
    }

    /// Collects each leaf's new path, less as many segments as the old one has inside the group.
    /// Fails if a leaf stays.
    fn destinations(
        &self,
        members: &[Tree],
        depth: usize,
        found: &mut Vec<&'f [Word]>,
    ) -> Option<()> {
        for member in members {
            let depth = if member.is_self() {
                depth
            } else {
                depth + member.segments.len()
            };
            if let Some(group) = member.group() {
                self.destinations(&group.members, depth, found)?;
            } else if let LeafOutcome::Replace(new) = self.fate(member)? {
                found.push(&new.segments[..new.segments.len().checked_sub(depth)?]);
            }
        }
        Some(())
    }
}

/// Passes the comments of a group that is gone to a leaf that came from it.
fn inherit(heir: &mut Comments, mut group: Comments) {
    if heir.after.is_empty() {
        heir.after = mem::take(&mut group.after);
    }
    heir.before.splice(0..0, group.orphaned());
}
