//! One file's text, whose parts are parsed when they are first looked at.

use std::cell::{Cell, OnceCell, RefCell};

use rustc_hash::FxHashMap;

use crate::diagnostic::LineIndex;
use crate::lang::{Holds, Language, ReadError, Verbatim, in_dialect, may_have_marker};
use crate::term::{Arena, Node, ParseOnDemand, Placement, Span, Term};

/// An item with a syntax error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BrokenItem {
    pub span: Span,
    pub error_offset: usize,
}

pub struct Document<'a> {
    pub language: &'static dyn Language,
    pub text: &'a [u8],
    pub arena: &'a Arena,
    pub lines: LineIndex<'a>,
    items: OnceCell<Term<'a>>,
    parsed: RefCell<FxHashMap<Span, Term<'a>>>,
    broken: RefCell<Vec<BrokenItem>>,
    macro_arguments: RefCell<Vec<Span>>,
    unread_parts: RefCell<Vec<Span>>,
    may_have_marker: OnceCell<bool>,
    verbatim: OnceCell<Vec<Verbatim>>,
    too_deep: Cell<Option<usize>>,
    /// Each level of nested macros or modules reads its inside again, so this is bounded.
    bytes_left: Cell<usize>,
}

impl<'a> Document<'a> {
    pub fn new(language: &'static dyn Language, text: &'a [u8], arena: &'a Arena) -> Self {
        Self::in_known_dialect(in_dialect(language, None, text), text, arena)
    }

    pub fn in_known_dialect(
        language: &'static dyn Language,
        text: &'a [u8],
        arena: &'a Arena,
    ) -> Self {
        let budget = 32 * text.len() + (512 << 20);
        Self {
            language,
            text,
            arena,
            lines: LineIndex::new(text),
            items: OnceCell::new(),
            parsed: RefCell::default(),
            broken: RefCell::default(),
            macro_arguments: RefCell::default(),
            unread_parts: RefCell::default(),
            may_have_marker: OnceCell::new(),
            verbatim: OnceCell::new(),
            too_deep: Cell::new(None),
            bytes_left: Cell::new(budget),
        }
    }

    pub fn span(&self) -> Span {
        Span::new(0, self.text.len())
    }

    /// The file as a list of unparsed items.
    pub fn split_into_items(&self) -> Term<'a> {
        let split = || (self.language).split_into_items(self.text, self.span(), self.arena);
        self.items.get_or_init(split)
    }

    /// The file parsed in one piece, for when an item did not parse and may only have been cut
    /// wrongly.
    pub fn parse_whole(&self) -> Option<Term<'a>> {
        self.language
            .parse(self.text, self.span(), Holds::Items, self.arena)
            .ok()
    }

    /// The items found so far that have a syntax error. The list is emptied.
    pub fn take_broken(&self) -> Vec<BrokenItem> {
        self.broken.take()
    }

    /// The arguments of the macros that were parsed so far.
    pub fn macro_arguments(&self) -> Vec<Span> {
        self.macro_arguments.borrow().clone()
    }

    /// The tokens in those arguments that did not read as code, in order.
    pub fn unread_parts(&self) -> Vec<Span> {
        let mut parts = self.unread_parts.borrow().clone();
        parts.sort_unstable();
        parts
    }

    /// `false` if no comment says `rewrite: skip`.
    pub fn may_have_marker(&self) -> bool {
        *self
            .may_have_marker
            .get_or_init(|| may_have_marker(self.text))
    }

    /// The comments and literals in `span`, which starts between two tokens.
    pub fn verbatim(&self, span: Span) -> Vec<Verbatim> {
        if !self.language.is_lexed_whole() {
            return self.language.verbatim(self.text, span);
        }
        let all = self
            .verbatim
            .get_or_init(|| self.language.verbatim(self.text, self.span()));
        let later = &all[all.partition_point(|it| it.span.start() < span.start())..];
        later[..later.partition_point(|it| it.span.end() <= span.end())].to_vec()
    }

    /// Where something was nested past the limit, if anything was.
    pub fn too_deep(&self) -> Option<usize> {
        self.too_deep.get()
    }

    fn parse(&self, term: Term<'a>, span: Span) -> Term<'a> {
        let left = self.bytes_left.get().checked_sub(span.len());
        self.bytes_left.set(left.unwrap_or(0));
        let read = match left {
            Some(_) => self.language.parse_unparsed(self.text, term, self.arena),
            None => Err(ReadError::TooDeep(span.start())),
        };

        match read {
            Ok(parsed) => {
                if self.language.is_macro_arguments(term) {
                    let unread = self.language.unread_parts(term, parsed);
                    self.unread_parts.borrow_mut().extend(unread);
                    self.macro_arguments.borrow_mut().push(span);
                }
                return parsed;
            }
            Err(ReadError::Syntax(error_offset)) => {
                let item = BrokenItem { span, error_offset };
                self.broken.borrow_mut().push(item);
            }
            Err(ReadError::TooDeep(at)) => self.too_deep.set(self.too_deep.get().or(Some(at))),
        }
        self.language.broken(term, self.arena)
    }
}

impl<'a> ParseOnDemand<'a> for Document<'a> {
    fn parse_unparsed(&self, term: Term<'a>) -> Term<'a> {
        let Some(span) = term.source_span() else {
            return term;
        };
        let known = self.parsed.borrow().get(&span).copied();
        let parsed = known.unwrap_or_else(|| {
            let parsed = self.parse(term, span);
            self.parsed.borrow_mut().insert(span, parsed);
            parsed
        });

        // The unparsed node may since have been given another placement.
        let placement = Placement {
            role: parsed.placement.role,
            ..term.placement
        };
        let is_same = placement.span == parsed.placement.span
            && placement.gap().is_none()
            && parsed.placement.gap().is_none()
            && term.protected <= parsed.protected;
        if is_same {
            parsed
        } else {
            self.arena.node(Node {
                placement,
                protected: term.protected || parsed.protected,
                ..*parsed
            })
        }
    }
}
