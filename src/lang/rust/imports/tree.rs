//! A use tree that can be changed, with the comments that belong to its parts.

use crate::lang::rust::names;
use crate::lang::{Binds, Import, PathRoot};
use crate::term::Span;

/// A segment or an alias as it is spelled. A leading `::` comes after an empty one.
pub type Word = Vec<u8>;

#[derive(Clone, Default)]
pub struct Tree {
    pub segments: Vec<Word>,
    pub end: End,
    /// Those of a statement's outermost tree stand around the statement.
    pub comments: Comments,
    pub follows_blank_line: bool,
    /// Where the source has it.
    pub origin: Option<Span>,
}

/// What follows the segments.
#[derive(Clone, Default)]
pub enum End {
    #[default]
    Plain,
    Alias(Word),
    Glob,
    Group(UseGroup),
}

#[derive(Clone, Default)]
pub struct UseGroup {
    pub members: Vec<Tree>,
    /// The comments below the last member.
    pub closing: Vec<Comment>,
    /// Whether the members were in order, and are to be so again after a change.
    pub stays_sorted: bool,
    pub has_lost_members: bool,
}

#[derive(Clone, Default)]
pub struct Comments {
    pub before: Vec<Comment>,
    /// On the same line.
    pub after: Vec<Comment>,
}

#[derive(Clone)]
pub struct Comment {
    pub text: Vec<u8>,
    /// Whether a line break follows it.
    pub ends_line: bool,
}

impl Comments {
    pub fn is_empty(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Comment> {
        self.before.iter().chain(&self.after)
    }

    /// The comments, each for a line of its own, once their code is gone.
    pub fn orphaned(self) -> Vec<Comment> {
        let on_own_line = |comment| Comment {
            ends_line: true,
            ..comment
        };
        let comments = self.before.into_iter().chain(self.after);
        comments.map(on_own_line).collect()
    }
}

impl Tree {
    /// The tree of a statement that has this import alone.
    pub fn of_import(import: &Import) -> Self {
        let mut segments = match import.path.root {
            PathRoot::Scope => Vec::new(),
            PathRoot::Global => vec![Word::new()],
            PathRoot::Top => vec![b"crate".to_vec()],
            PathRoot::Ancestor(0) => vec![b"self".to_vec()],
            PathRoot::Ancestor(levels) => vec![b"super".to_vec(); levels],
        };
        let names = &import.path.segments;
        segments.extend(
            names
                .iter()
                .map(|name| names::spelling(name.as_bytes()).into_owned()),
        );

        let end = match &import.binds {
            Binds::Name(name) if names.last() == Some(name) => End::Plain,
            Binds::Name(alias) => End::Alias(names::spelling(alias.as_bytes()).into_owned()),
            Binds::Nothing => End::Alias(b"_".to_vec()),
            Binds::Members => End::Glob,
        };
        Self {
            segments,
            end,
            ..Self::default()
        }
    }

    pub fn group(&self) -> Option<&UseGroup> {
        match &self.end {
            End::Group(group) => Some(group),
            _ => None,
        }
    }

    pub fn members(&self) -> &[Tree] {
        self.group().map_or(&[], |group| &group.members)
    }

    pub fn is_glob(&self) -> bool {
        matches!(self.end, End::Glob)
    }

    /// Whether this is the `self` of `a::{self}` or `a::{self as b}`.
    pub fn is_self(&self) -> bool {
        self.module().is_empty() && self.segments == [b"self"]
    }

    /// The segments that lead to the module from which the tree imports.
    pub fn module(&self) -> &[Word] {
        match (&self.end, self.segments.split_last()) {
            (End::Plain | End::Alias(_), Some((_, module))) => module,
            _ => &self.segments,
        }
    }

    /// The first word of the first path: a crate, `crate`, `self` or `super`.
    pub fn root(&self) -> &[u8] {
        match self.segments.iter().find(|word| !word.is_empty()) {
            Some(word) => value(word),
            None => self.members().first().map_or(&[], Tree::root),
        }
    }

    /// Whether a group holds paths, as in `a::{b::c, d}`, and not just names.
    pub fn is_nested(&self) -> bool {
        let mut members = self.members().iter();
        members.any(|member| !member.module().is_empty())
    }
}

/// How many words two paths share at their start.
pub fn shared_length(left: &[Word], right: &[Word]) -> usize {
    let pairs = left.iter().zip(right);
    pairs
        .take_while(|(left, right)| value(left) == value(right))
        .count()
}

pub fn starts_with(path: &[Word], prefix: &[Word]) -> bool {
    shared_length(path, prefix) == prefix.len()
}

pub fn is_same_path(left: &[Word], right: &[Word]) -> bool {
    left.len() == right.len() && starts_with(left, right)
}

/// `r#a` is `a`, and `$crate` is `crate`.
fn value(word: &[u8]) -> &[u8] {
    names::value(word.strip_prefix(b"$").unwrap_or(word))
}
