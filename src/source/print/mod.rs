//! Writes a rewritten value as text, by copying the source for everything that has an origin.

mod built;
mod built_list;
mod comments;
mod edited_list;
mod output;

pub use output::{Edit, Printed};
use output::{Output, Shift};

use super::Document;
use crate::lang::{Context, Language};
use crate::term::{Label, Origin, Span, Term, equal, with_stack};

/// How the source's own bytes reach the output.
#[derive(Clone, Copy)]
enum Mode {
    /// They stay where they are.
    InPlace,
    Moved(Shift),
}

struct Printer<'a, 'd> {
    document: &'d Document<'a>,
    language: &'static dyn Language,
    source: &'a [u8],
    out: Output<'a, 'd>,
}

pub fn file<'a>(
    document: &Document<'a>,
    old: Term<'a>,
    new: Term<'a>,
    dropped: Vec<Span>,
) -> Printed {
    let mut printer = Printer::new(document, dropped);
    if new.source_span() == old.source_span() {
        printer.sourced(new, Context::default(), Mode::InPlace);
    } else {
        printer.out.touch(old.placement.span);
        printer.placed(new, Context::default());
    }
    printer.out.finish()
}

/// The text of a term on its own.
pub fn standalone<'a>(document: &Document<'a>, term: Term<'a>) -> Vec<u8> {
    let mut printer = Printer::new(document, Vec::new());
    printer.placed(term, Context::default());
    printer.out.into_text()
}

impl<'a, 'd> Printer<'a, 'd> {
    fn new(document: &'d Document<'a>, dropped: Vec<Span>) -> Self {
        Self {
            document,
            language: document.language,
            source: document.text,
            out: Output::new(document, dropped),
        }
    }

    fn pass(&mut self, start: usize, end: usize, mode: Mode) {
        match mode {
            Mode::InPlace => self.out.keep(Span::new(start, end)),
            Mode::Moved(shift) => self.out.copy(Span::new(start, end), shift),
        }
    }

    /// A term in a position that it does not have in the source.
    fn placed(&mut self, term: Term<'a>, context: Context) {
        match term.source_span() {
            Some(span) => self.sourced(
                term,
                context,
                Mode::Moved(self.out.shift_from(span.start())),
            ),
            None => with_stack(|| self.built(term, context)),
        }
    }

    /// A child in a position that it does not have in the source, with the parentheses it needs there.
    fn placed_child(&mut self, parent: Term<'a>, index: usize, outer: Context) {
        let (child, context) = (
            parent.children[index],
            self.language.context(parent, index, outer),
        );
        self.out.starts(child.placement.anchor.unwrap_or_default());
        if self.language.needs_parentheses(parent, index, context) {
            self.parenthesized(|printer| printer.placed(child, Context::default()));
        } else {
            self.placed(child, context);
        }
        self.out.ends(child.placement.anchor.unwrap_or_default());
    }

    fn parenthesized(&mut self, inside: impl FnOnce(&mut Self)) {
        self.out.write(b"(");
        inside(self);
        self.out.write(b")");
    }

    /// A source node, or an edit of one: its own text, with what changed in it.
    fn sourced(&mut self, term: Term<'a>, context: Context, mode: Mode) {
        let (Some(original), Some(span)) = (term.original(), term.source_span()) else {
            return;
        };
        let is_list = self.language.list_style(term.label, &[]).is_some();
        // Moved code may need parentheses along its edges, for what now stands next to it.
        let is_exposed = matches!(mode, Mode::Moved(_))
            && context != Context::default()
            && !is_list
            && !term.children.is_empty();
        match term.origin {
            Origin::Source(_) if !is_exposed => self.pass(span.start(), span.end(), mode),
            _ if is_list || term.label == Label::Decorated => {
                with_stack(|| self.edited_list(term, original, context, mode))
            }
            _ => with_stack(|| {
                let mut at = span.start();
                for index in (0..term.children.len()).map(|position| term.written_at(position)) {
                    if !self.language.is_implied(term.label, index) {
                        let place = original.children[index].placement.span;
                        self.pass(at, place.start(), mode);
                        self.slot((term, index), (original, index), context, mode);
                        at = place.end();
                    }
                }
                self.pass(at, span.end(), mode);
            }),
        }
    }

    /// One child of an edited node, in the place of a child of the original, parentheses included.
    fn slot(
        &mut self,
        (parent, index): (Term<'a>, usize),
        (original, old_index): (Term<'a>, usize),
        outer: Context,
        mode: Mode,
    ) {
        let (mut new, old) = (parent.children[index], original.children[old_index]);
        let (place, span) = (
            old.placement.span,
            old.source_span().unwrap_or(old.placement.span),
        );
        if new.source_span() != Some(span) && equal(self.document, new, old) {
            new = old;
        }
        let (stays, in_place) = (
            new.source_span() == Some(span),
            matches!(mode, Mode::InPlace),
        );
        if stays && new.is_pristine() && in_place {
            return self.out.keep(place);
        }
        let context = self.language.context(parent, index, outer);
        // What the source wrote without parentheses is left so.
        let did_without = stays
            && in_place
            && self
                .language
                .needs_parentheses(original, old_index, context);
        let needs = !did_without && self.language.needs_parentheses(parent, index, context);
        let content = |printer: &mut Self, context| {
            if stays {
                return printer.sourced(new, context, mode);
            }
            printer.out.touch(place);
            printer.out.starts(span);
            printer.placed(new, context);
            printer.out.ends(span);
        };
        // Parentheses round a call that stays a call were the author's choice.
        let sheds_parentheses =
            !stays && !needs && self.language.is_self_contained(new) && new.label != old.label;
        if place != span && !sheds_parentheses {
            self.pass(place.start(), span.start(), mode);
            content(self, Context::default());
            self.pass(span.end(), place.end(), mode);
        } else if needs {
            self.out.touch(place);
            self.parenthesized(|printer| content(printer, Context::default()));
            self.out.touch(place);
        } else {
            content(self, context);
        }
    }
}
