//! The `$x` of a quote, which is written alike in every language, and the text that stands in
//! for it while the quote is parsed.

use crate::term::Span;

const ESCAPED_DOLLAR: &str = "$$";
const LIST_MARK: &str = "...";

/// A `$x` or `$xs...` in a quote.
#[derive(Clone, Debug)]
pub struct Hole {
    /// Empty if it captures nothing.
    pub name: String,
    pub list: bool,
    /// Within the quote's text.
    pub span: Span,
}

/// What a `$` starts.
pub enum Dollar {
    Hole(Hole),
    /// `$$`, which ends here.
    Escape(usize),
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii()
}

impl Dollar {
    /// `None` if there is no `$` at `offset`, or only a plain one.
    pub fn at(code: &str, offset: usize) -> Option<Self> {
        let text = code.get(offset..)?;
        if text.starts_with(ESCAPED_DOLLAR) {
            return Some(Self::Escape(offset + ESCAPED_DOLLAR.len()));
        }

        let text = text.strip_prefix('$')?;
        let (name, rest) = text.split_at(text.find(|c| !is_in_name(c)).unwrap_or(text.len()));
        // `$a...$b` is a range.
        let ends_list = |after: &&str| !after.starts_with(|c| c == '$' || is_in_name(c));
        let after_dots = rest.strip_prefix(LIST_MARK).filter(ends_list);
        if name.is_empty() && after_dots.is_none() {
            return None;
        }

        Some(Self::Hole(Hole {
            name: if name == "_" { "" } else { name }.to_owned(),
            list: after_dots.is_some(),
            span: Span::new(offset, code.len() - after_dots.unwrap_or(rest).len()),
        }))
    }
}

impl Hole {
    /// All that looks like a hole in `span`, be it in code or not.
    pub fn all_in(code: &str, span: Span) -> Vec<Self> {
        let mut holes = Vec::new();
        let mut offset = span.start();
        while offset < span.end() {
            match Dollar::at(code, offset) {
                Some(Dollar::Hole(hole)) => {
                    offset = hole.span.end();
                    holes.push(hole);
                }
                Some(Dollar::Escape(end)) => offset = end,
                None => offset += 1,
            }
        }
        holes
    }
}

/// What a language's parser is shown in place of a hole.
#[derive(Clone, Copy)]
pub struct StandIn {
    pub text: &'static str,
    /// Follows it, and is no part of it.
    pub suffix: &'static str,
    /// How many bytes before the `$` belong to the hole too.
    pub sigil_length: usize,
}

impl StandIn {
    /// A name can be an expression, a type or a pattern.
    pub const NAME: Self = Self::of("__hole");

    pub const fn of(text: &'static str) -> Self {
        Self {
            text,
            suffix: "",
            sigil_length: 0,
        }
    }
}

/// A quote with a stand-in for each hole.
pub struct Filled {
    /// With one space before and after, where the tokens of a frame can stand.
    pub text: Vec<u8>,
    pub holes: Vec<Hole>,
    /// Where each hole's stand-in is in `text`.
    pub stand_ins: Vec<Span>,
    /// Where the quote has what each stand-in starts with.
    starts: Vec<usize>,
}

impl Filled {
    /// The holes are in order.
    pub fn new(code: &str, holes: impl IntoIterator<Item = (Hole, StandIn)>) -> Self {
        let mut filled = Self {
            text: vec![b' '],
            holes: Vec::new(),
            stand_ins: Vec::new(),
            starts: Vec::new(),
        };

        let mut copied = 0;
        for (hole, stand_in) in holes {
            filled.copy(&code[copied..hole.span.start()]);
            copied = hole.span.end();

            let start = filled.text.len() - stand_in.sigil_length;
            filled.text.extend(stand_in.text.bytes());
            filled.stand_ins.push(Span::new(start, filled.text.len()));
            filled.text.extend(stand_in.suffix.bytes());

            filled
                .starts
                .push(hole.span.start() - stand_in.sigil_length);
            filled.holes.push(hole);
        }

        filled.copy(&code[copied..]);
        filled.text.push(b' ');
        filled
    }

    fn copy(&mut self, code: &str) {
        self.text.extend(code.replace(ESCAPED_DOLLAR, "$").bytes());
    }

    /// All of `text` but the two spaces.
    pub fn span(&self) -> Span {
        Span::new(1, self.text.len() - 1)
    }

    /// The index of the hole whose stand-in is exactly at `span`.
    pub fn hole_at(&self, span: Span) -> Option<usize> {
        self.stand_ins.binary_search(&span).ok()
    }

    pub fn holes_within(&self, span: Span) -> &[Hole] {
        let before = |offset| self.stand_ins.partition_point(|at| at.start() < offset);
        &self.holes[before(span.start())..before(span.end())]
    }

    /// Where `code`, the quote itself, has what stands at `offset` of `text`.
    pub fn offset_in_quote(&self, code: &str, offset: usize) -> usize {
        // Count back from the next hole: a stand-in may be followed by text that the quote lacks.
        let next = self.stand_ins.partition_point(|at| at.end() <= offset);
        let (end_in_text, end) = match self.stand_ins.get(next) {
            Some(stand_in) => (stand_in.start(), self.starts[next]),
            None => (self.span().end(), code.len()),
        };

        let mut before = &code.as_bytes()[..end];
        for _ in offset..end_in_text {
            if let [rest @ .., b'$', b'$'] | [rest @ .., _] = before {
                before = rest;
            }
        }
        before.len()
    }
}
