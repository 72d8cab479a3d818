//! Keeps the code in an f-string to what Python read before 3.12, if it was so.
//!
//! A field could then hold no backslash, no comment and none of its string's own quotes, and no
//! line break unless those were triple. Strings in it get the other quotes where that is enough.

use crate::lang::python::kind::Kind;
use crate::lang::python::lex::{Field, Lexeme, Lexer, Quoting, fields_of};
use crate::term::{Arena, Label, Node, Origin, Span, Term, with_stack};

/// Whether Python before 3.12 reads this f-string.
pub fn is_classic(string: &[u8]) -> bool {
    let Some(quoting) = Quoting::of(string) else {
        return true;
    };
    let fields = fields_of(string, Span::new(0, string.len()));
    fields.iter().all(|field| {
        let is_flat = |inner: &Field| inner.in_specifier.is_empty();
        let mut all = field.in_specifier.iter().chain([field]);
        field.in_specifier.iter().all(is_flat)
            && all.all(|it| is_classic_field(string, it, quoting))
    })
}

fn is_classic_field(string: &[u8], field: &Field, quoting: Quoting) -> bool {
    let code = &string[field.expression.range()];
    let is_cut_short = memchr::memmem::find(code, quoting.quotes()).is_some()
        || (!quoting.is_triple && code.contains(&b'\n'));

    let mut tokens = Lexer::new(string, field.expression);
    !is_cut_short
        && !code.contains(&b'\\')
        && tokens.all(|token| match token.lexeme {
            Lexeme::String => is_classic(token.text(string)),
            other => other != Lexeme::Comment,
        })
}

pub struct Requoter<'a> {
    pub source: &'a [u8],
    pub arena: &'a Arena,
}

impl<'a> Requoter<'a> {
    /// `term`, with other quotes where a changed f-string in it needs them.
    pub fn changed(&self, term: Term<'a>) -> Term<'a> {
        if term.is_pristine() {
            return term;
        }
        match self.mark_to_avoid(term) {
            Some(mark) => self.with_children(term, |child| self.avoiding(child, mark)),
            None => self.with_children(term, |child| self.changed(child)),
        }
    }

    fn mark_to_avoid(&self, term: Term<'a>) -> Option<u8> {
        if !Kind::FormatString.is(term) {
            return None;
        }
        let old = term.source_span().map(|span| &self.source[span.range()]);
        let quoting = Quoting::of(self.spelling(term.children.first()?))?;
        (!quoting.is_triple && old.is_none_or(is_classic)).then_some(quoting.mark)
    }

    fn avoiding(&self, term: Term<'a>, mark: u8) -> Term<'a> {
        let is_string = Kind::StringLiteral.is(term) || Kind::FormatString.is(term);
        let other = if mark == b'"' { b'\'' } else { b'"' };
        let opens_with_mark = |first: &Term<'a>| {
            Quoting::of(self.spelling(first)).is_some_and(|quoting| quoting.mark == mark)
        };
        if !is_string || !term.children.first().is_some_and(opens_with_mark) {
            return self.with_children(term, |child| self.avoiding(child, mark));
        }

        // A mark in the text would change too. Reading back then finds another value.
        self.with_children(term, |part| {
            let mut spelling = self.spelling(part).to_vec();
            if part.label != Label::Token || !spelling.contains(&mark) {
                return part;
            }
            spelling
                .iter_mut()
                .filter(|it| **it == mark)
                .for_each(|it| *it = other);
            self.arena.node(Node {
                placement: part.placement,
                ..*self.arena.spelled_token(part.text, &spelling)
            })
        })
    }

    fn spelling(&self, token: Term<'a>) -> &'a [u8] {
        match token.origin {
            Origin::Source(span) => &self.source[span.range()],
            _ => token.quoted_spelling().unwrap_or(token.text),
        }
    }

    fn with_children(&self, term: Term<'a>, new: impl Fn(Term<'a>) -> Term<'a>) -> Term<'a> {
        let children: Vec<_> = with_stack(|| term.children.iter().map(|&it| new(it)).collect());
        let mut pairs = children.iter().zip(term.children);
        if pairs.all(|(new, old)| std::ptr::eq(*new, *old)) {
            return term;
        }
        self.arena.edited(term, &children)
    }
}
