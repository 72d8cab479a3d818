//! Walks the new tree, and says for each node whether it is copied or written anew.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::comments;
use super::indent::{Indent, IndentUnit, Shift};
use super::output::Output;
use super::printed::Printed;
use super::source_map::{Fate, Mapping};
use super::tall::TallNodes;
use crate::lang::{Context, Language, Offside};
use crate::source::document::Document;
use crate::term::{Arena, Node, Span, Term, with_stack};

/// How the source's own bytes reach the output.
#[derive(Clone, Copy)]
pub enum Mode<'a> {
    /// They stay where they are.
    InPlace,
    Moved(Shift<'a>),
}

impl<'a> Mode<'a> {
    /// The indentation in the output of a source line that has this one.
    pub fn shifted(self, indent: Indent<'a>, arena: &'a Arena) -> Indent<'a> {
        match self {
            Self::InPlace => indent,
            Self::Moved(shift) => shift.apply(indent, arena),
        }
    }
}

/// Spells a value that is not code, in the middle of code.
pub type ShowForeign = for<'a> fn(&Document<'a>, Term<'a>) -> String;

/// A node, by its position in its parent.
#[derive(Clone, Copy)]
pub struct ChildOf<'a> {
    pub parent: Term<'a>,
    pub index: usize,
}

impl<'a> ChildOf<'a> {
    pub fn term(self) -> Term<'a> {
        self.parent.children[self.index]
    }
}

pub struct Printer<'a, 'd> {
    pub document: &'d Document<'a>,
    pub language: &'static dyn Language,
    pub source: &'a [u8],
    pub unit: IndentUnit<'a, 'd>,
    pub tall: TallNodes<'a, 'd>,
    pub out: Output<'a, 'd>,
    pub offside: Option<&'static dyn Offside>,
    /// The indentation of the statement or clause whose indented block is written next.
    pub header: Indent<'a>,
    /// Which of the changed nodes have a line break that no bracket of theirs holds.
    pub loose: RefCell<FxHashMap<*const Node<'a>, bool>>,
    /// A file needs none, since all that is in it has been legalized.
    pub show_foreign: Option<ShowForeign>,
}

/// Writes `new`, a rewritten form of the file `old`. The comments in `dropped` are not kept.
pub fn file<'a>(
    document: &Document<'a>,
    old: Term<'a>,
    new: Term<'a>,
    dropped: Vec<Span>,
) -> Printed {
    let mut printer = Printer::new(document);
    printer.out.expect_whole_file();
    if new.source_span() == old.source_span() {
        printer.source_node(new, Context::default(), Mode::InPlace);
    } else {
        printer.out.changes(old.placement.span);
        printer.node(new, Context::default());
    }

    let draft = printer.out.finish();
    let mut printed = comments::restore(document, old, draft.printed, draft.displaced, dropped);
    let Printed { text, edits } = &mut printed;
    edits.retain(|edit| document.text[edit.old.range()] != text[edit.new.range()]);
    printed
}

/// The text of a term on its own.
pub fn standalone<'a>(
    document: &Document<'a>,
    term: Term<'a>,
    show_foreign: ShowForeign,
) -> Vec<u8> {
    let mut printer = Printer::new(document);
    printer.show_foreign = Some(show_foreign);
    printer.node(term, Context::default());
    printer.out.into_text()
}

impl<'a, 'd> Printer<'a, 'd> {
    fn new(document: &'d Document<'a>) -> Self {
        Self {
            document,
            language: document.language,
            source: document.text,
            unit: IndentUnit::new(document),
            tall: TallNodes::new(document),
            out: Output::new(document),
            offside: document.language.offside(),
            header: Indent(b""),
            loose: RefCell::default(),
            show_foreign: None,
        }
    }

    /// Passes source on to the output.
    pub fn pass(&mut self, span: Span, mode: Mode<'a>) {
        match mode {
            Mode::InPlace => self.out.keep(span),
            Mode::Moved(shift) => self.out.copy(span, shift),
        }
    }

    /// Writes a term in a position that it does not have in the source.
    pub fn node(&mut self, term: Term<'a>, context: Context) {
        let Some(span) = term.source_span() else {
            with_stack(|| self.built(term, context));
            return;
        };

        let shift = self.shift_of_block(term);
        let mode = Mode::Moved(shift.unwrap_or_else(|| self.out.shift_from(span.start())));
        self.mapped(Some(span), Fate::Moved, |printer| {
            printer.source_node(term, context, mode);
        });
    }

    /// Writes a child in a position that it does not have in the source, with the parentheses that
    /// it needs there. If a rule built it, it stands for `predecessor`.
    pub fn child(&mut self, child: ChildOf<'a>, predecessor: Option<Span>, outer: Context) {
        let ChildOf { parent, index } = child;
        let term = child.term();
        let context = self.language.context(parent, index, outer);
        let fate = match term.source_span() {
            Some(_) => Fate::Moved,
            None => Fate::Rebuilt,
        };

        self.mapped(term.placement.anchor.or(predecessor), fate, |printer| {
            if printer.language.needs_parentheses(parent, index, context)
                || printer.needs_joining(child, context)
            {
                printer.parenthesized(Some(term), |printer| printer.node(term, Context::default()));
            } else {
                printer.node(term, context);
            }
        });
    }

    /// `moved` is what `write` writes, if that is new to this place.
    pub fn parenthesized(&mut self, moved: Option<Term<'a>>, write: impl FnOnce(&mut Self)) {
        self.out.token(b"(");
        if moved.is_some_and(|term| self.was_set_apart(term)) {
            let indent = self.out.indent();
            self.out.new_line(self.unit.deeper(indent));
            write(self);
            self.out.new_line(indent);
        } else {
            write(self);
        }
        self.out.token(b")");
    }

    /// Runs `write`, and notes in the source map that what it wrote stands for `source`.
    pub fn mapped(&mut self, source: Option<Span>, fate: Fate, write: impl FnOnce(&mut Self)) {
        let Some(source) = source else {
            write(self);
            return;
        };

        let (start, indent) = (self.out.offset(), self.out.indent());
        write(self);
        self.out.map.nodes.push(Mapping {
            source,
            output: Span::new(start, self.out.offset()),
            indent,
            fate,
        });
    }
}
