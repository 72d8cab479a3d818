//! Goes down a changed file, for what one node cannot tell: the file's habits, where optional
//! chains end, and what an `await` or a `break` is inside.

use std::cell::OnceCell;

use memchr::memmem;

use super::build::{enclosed, unwrapped, with_each_child};
use super::context::{Context, DEPENDENT_WORDS};
use super::habits::Habits;
use crate::lang::Child;
use crate::lang::typescript::kind::Kind::{self, *};
use crate::lang::typescript::kind::{is_open_chain, is_optional_link};
use crate::lang::typescript::language::{Dialect, TypeScript};
use crate::lang::typescript::strings::requoted;
use crate::term::{Arena, Gap, Label, Node, ParseOnDemand, Span, Term, with_stack};

pub struct Finisher<'a, 'f> {
    language: TypeScript,
    source: &'a [u8],
    parser: &'f dyn ParseOnDemand<'a>,
    arena: &'a Arena,
    habits: OnceCell<Habits>,
    pub misplaced: Vec<Term<'a>>,
}

/// What holds at a node because of those above it.
#[derive(Clone, Copy, Default)]
pub struct Around<'a> {
    context: Context<'a>,
    /// It is below a node that a rule built, so source in it may have moved.
    is_in_result: bool,
    /// Where its terminator is needed, whatever the habit.
    is_followed_on_line: bool,
    /// The list of members that it is in.
    members: Option<Term<'a>>,
}

impl<'a, 'f> Finisher<'a, 'f> {
    pub fn new(
        language: TypeScript,
        source: &'a [u8],
        parser: &'f dyn ParseOnDemand<'a>,
        arena: &'a Arena,
    ) -> Self {
        Self {
            language,
            source,
            parser,
            arena,
            habits: OnceCell::new(),
            misplaced: Vec::new(),
        }
    }

    fn habits(&self) -> &Habits {
        self.habits
            .get_or_init(|| Habits::of(self.language, self.source))
    }

    pub fn node(&mut self, term: Term<'a>, mut around: Around<'a>) -> Term<'a> {
        around.is_in_result |= term.original().is_none();
        if term.is_pristine() {
            if around.is_in_result {
                self.check_moved(term, around);
            }
            return term;
        }

        self.check_context(term, around);
        around.context = around.context.inside(term);
        with_stack(|| {
            with_each_child(term, self.arena, |index, _| {
                let child = Child {
                    parent: term,
                    index,
                };
                let finished = self.node(child.term(), within(child, around));
                if !finished.is_pristine() && is_assigned(child) && is_open_chain(finished) {
                    self.misplaced.push(finished);
                }
                self.in_place(child, finished, around)
            })
        })
    }

    /// `term` is what has become of the child.
    fn in_place(&self, child: Child<'a>, term: Term<'a>, around: Around<'a>) -> Term<'a> {
        let is_object = child.is_first() && Kind::of(child.parent).is_some_and(Kind::is_link);
        match (Kind::of(term), term.children) {
            _ if term.is_token(";") && term.original().is_none() && child.is_last() => {
                self.terminator(child, around)
            }
            (Some(StringLiteral), [token])
                if term.original().is_none() && !JsxAttribute.is(child.parent) =>
            {
                self.arena.edited(term, &[self.in_usual_quotes(token)])
            }
            (Some(ParenthesizedChain), [_, inner, _]) if !is_object || !is_open_chain(inner) => {
                unwrapped(inner, term, self.arena)
            }
            _ if is_object && self.must_end_chain(child, term) => {
                enclosed(ParenthesizedChain, ["(", ")"], term, self.arena)
            }
            _ => term,
        }
    }

    fn spelled(&self, token: Term<'a>, spelling: &[u8]) -> Term<'a> {
        let spelled = self.arena.spelled_token(token.text, spelling);
        self.arena.node(Node {
            placement: token.placement,
            ..*spelled
        })
    }

    fn in_usual_quotes(&self, token: Term<'a>) -> Term<'a> {
        let written = token.quoted_spelling().unwrap_or(token.text);
        let respelled = self
            .habits()
            .quote
            .and_then(|quote| requoted(written, quote));
        respelled.map_or(token, |it| self.spelled(token, &it))
    }

    fn terminator(&self, child: Child<'a>, around: Around<'a>) -> Term<'a> {
        let (token, owner) = (child.term(), child.parent);
        let last_byte = |span: Span| self.source[span.range()].last().copied();
        let is_in_place = owner.placement.anchor == Some(owner.placement.span);
        let replaced = last_byte(owner.placement.span).filter(|_| is_in_place);

        let spelling = match around.members.filter(|it| ObjectType.is(it)) {
            Some(list) => {
                let old = list.layout_source().map_or(&[][..], |it| it.children);
                let written = old
                    .iter()
                    .filter_map(|it| last_byte(it.placement.span))
                    .find(|it| b",;".contains(it));
                let is_last = list
                    .children
                    .last()
                    .is_some_and(|it| std::ptr::eq(it.undecorated(), owner));
                let ends_line = owner.placement.gap.is_some_and(Gap::breaks_line)
                    || list
                        .layout_source()
                        .is_some_and(|it| self.source[it.placement.span.range()].contains(&b'\n'));
                (!is_last || ends_line)
                    .then(|| written.or(self.habits().has_semicolons.then_some(b';')))
                    .flatten()
            }
            None if around.is_followed_on_line
                || replaced == Some(b';')
                || EmptyStatement.is(owner) =>
            {
                Some(b';')
            }
            None => self.habits().has_semicolons.then_some(b';'),
        };
        match spelling {
            Some(b';') => token,
            other => self.spelled(token, other.as_slice()),
        }
    }

    /// A chain goes on through a link only if it did so in the source, or in one quote.
    fn must_end_chain(&self, link: Child<'a>, object: Term<'a>) -> bool {
        let old = link.parent.original().and_then(|it| it.children.first());
        let stays = old.is_some_and(|old| {
            object.source_span().is_some() && old.source_span() == object.source_span()
        });
        if stays
            || is_optional_link(link.parent)
            || NonNullExpression.is(link.parent)
            || !is_open_chain(object)
        {
            return false;
        }
        match (old, object.source_span().or(object.placement.anchor)) {
            (Some(old), _) => !is_open_chain(old),
            (None, Some(span)) => !self.went_on(span),
            (None, None) => false,
        }
    }

    fn went_on(&self, chain: Span) -> bool {
        let next = self
            .language
            .lexer(self.source, Span::new(chain.end(), self.source.len()))
            .next_code();
        next.is_some_and(|it| it.is_any(&[".", "?.", "(", "[", "!"]))
            && memmem::find(&self.source[chain.range()], b"?.").is_some()
    }

    fn check_moved(&mut self, term: Term<'a>, mut around: Around<'a>) {
        let text = &self.source[term.source_span().unwrap_or_default().range()];
        let has_word = |word: &&str| memmem::find(text, word.as_bytes()).is_some();
        if !DEPENDENT_WORDS.iter().any(has_word) {
            return;
        }
        let parsed = self.parser.parsed(term);
        if Kind::of(parsed).is_some_and(|kind| kind.is_function() && kind != ArrowFunction) {
            return;
        }

        self.check_context(parsed, around);
        around.context = around.context.inside(parsed);
        for child in parsed.children {
            with_stack(|| self.check_moved(child, around));
        }
    }

    fn check_context(&mut self, term: Term<'a>, around: Around<'a>) {
        // A CommonJS module may return, but a function's `return` would mean another thing there.
        let ends_module = ReturnStatement.is(term)
            && term.original().is_none()
            && around.context.function.is_none()
            && self.language.dialect == Dialect::JavaScript;
        if !around.is_in_result || ends_module || around.context.allows(term) {
            return;
        }
        // The change is to the function, unless that is the source's.
        let function = around.context.function.filter(|it| it.original().is_none());
        self.misplaced.push(function.unwrap_or(term));
    }
}

fn within<'a>(child: Child<'a>, around: Around<'a>) -> Around<'a> {
    let is_on_line = |next: &Term| next.placement.gap.is_some_and(|gap| !gap.breaks_line());
    let is_followed_on_line = match (
        Kind::of(child.parent),
        child.parent.children.get(child.index + 1),
    ) {
        (Some(ForStatement), Some(_)) => true,
        (Some(DoStatement | IfStatement), Some(next)) => is_on_line(next),
        (Some(kind), _) if kind.holds_statements() => false,
        (_, next) => next.is_none() && around.is_followed_on_line,
    };
    let members = match child.parent.label {
        Label::Decorated => around.members,
        _ => ObjectType.is(child.parent).then_some(child.parent),
    };
    Around {
        is_followed_on_line,
        members,
        ..around
    }
}

fn is_assigned(child: Child) -> bool {
    match Kind::of(child.parent) {
        Some(AssignmentExpression | AugmentedAssignmentExpression) => child.is_first(),
        Some(ArrayPattern | RestPattern | UpdateExpression) => true,
        _ => false,
    }
}
