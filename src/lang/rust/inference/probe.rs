//! Code that is added to the server's copy of a file, so that there is something to ask about.
//!
//! The server answers a hover over a range with the type of the smallest expression round it, and
//! the arguments of a macro are only tokens to it: within `assert_eq!` it says `()`. A hover over
//! one token does follow the macro's expansion, and at the parenthesis of a call it shows the call's
//! type. So an argument `x` is asked about as `Some(x).unwrap()`, which has the same type and is
//! dereferenced in the same way.

use crate::analyzer::OpenText;
use crate::lang::rust::keywords::is_keyword;
use crate::lang::rust::lexer::{Lexeme, Lexer, Token};
use crate::term::Span;

/// Text to put round some code. It has no line break, so that declarations keep their lines.
pub struct Probe {
    pub span: Span,
    pub before: String,
    pub after: &'static str,
}

/// A file with probes in it.
pub struct Probed {
    pub text: OpenText,
    /// Where each probe is, from the start of `before` to the end of `after`.
    pub spans: Vec<Span>,
}

impl Probe {
    /// The question is about its last byte.
    pub fn of_type(span: Span) -> Self {
        Self {
            span,
            before: "core::option::Option::Some(".into(),
            after: ").unwrap()",
        }
    }
}

/// Two probes are apart, or one is within the other.
pub fn insert(probes: &[Probe], file: &OpenText) -> Probed {
    let mut order: Vec<_> = (0..probes.len()).collect();
    order.sort_by_key(|&index| {
        let span = probes[index].span;
        (span.start(), std::cmp::Reverse(span.end()))
    });

    let mut text = String::new();
    let mut spans = vec![Span::default(); probes.len()];
    let mut copied = 0;
    let mut copy_to = |offset: usize, text: &mut String| {
        text.push_str(file.text.get(copied..offset).unwrap_or_default());
        copied = copied.max(offset);
    };

    let mut open: Vec<usize> = Vec::new();
    for next in order.into_iter().map(Some).chain([None]) {
        let start = next.map_or(file.text.len(), |index| probes[index].span.start());
        while let Some(index) = open.pop_if(|index| probes[*index].span.end() <= start) {
            copy_to(probes[index].span.end(), &mut text);
            text.push_str(probes[index].after);
            spans[index] = spans[index].join(Span::at(text.len()));
        }

        copy_to(start, &mut text);
        if let Some(index) = next {
            // A keyword may stand right before the code, as in `in[1, 2]`.
            text.push(' ');
            spans[index] = Span::at(text.len());
            text.push_str(&probes[index].before);
            open.push(index);
        }
    }

    let text = OpenText::new(file.uri.clone(), text);
    Probed { text, spans }
}

/// The tokens of a file, for what they show of an expression's surroundings.
pub struct Tokens<'t> {
    source: &'t [u8],
    tokens: Vec<Token>,
    /// By token, the position of the delimiter that opens its group.
    openers: Vec<Option<usize>>,
}

impl<'t> Tokens<'t> {
    pub fn new(source: &'t [u8]) -> Self {
        let lexer = Lexer::new(source, Span::new(0, source.len()));
        let tokens: Vec<_> = lexer.filter(|it| it.lexeme != Lexeme::Comment).collect();

        let mut open = Vec::new();
        let mut openers = Vec::new();
        for (position, token) in tokens.iter().enumerate() {
            openers.push(open.last().copied());
            if token.opens() {
                open.push(position);
            } else if token.closes() {
                open.pop();
            }
        }
        Self {
            source,
            tokens,
            openers,
        }
    }

    fn position_at(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| token.start < offset)
    }

    /// Empty beyond either end.
    fn text(&self, position: usize, offset: isize) -> &'t [u8] {
        let token = position.checked_add_signed(offset);
        let token = token.and_then(|position| self.tokens.get(position));
        token.map_or(b"", |token| token.text(self.source))
    }

    pub fn first_of(&self, span: Span) -> &'t [u8] {
        self.text(self.position_at(span.start()), 0)
    }

    fn opener_of(&self, position: usize) -> Option<usize> {
        *self.openers.get(position)?
    }

    /// Whether the token before `position` is a name, or ends a path.
    fn follows_name(&self, position: usize) -> bool {
        let before = position.checked_sub(1).map(|it| self.tokens[it]);
        before.is_some_and(|token| {
            let text = token.text(self.source);
            token.lexeme == Lexeme::Word && (text == b"Self" || text == b"try" || !is_keyword(text))
        })
    }

    pub fn is_in_macro(&self, span: Span) -> bool {
        let innermost = self.opener_of(self.position_at(span.start()));
        let mut openers = std::iter::successors(innermost, |&it| self.opener_of(it));
        openers.any(|opener| self.text(opener, -1) == b"!" && self.follows_name(opener - 1))
    }

    /// Whether a probe round this expression would leave the code and its types as they are.
    pub fn may_be_probed(&self, span: Span) -> bool {
        let (first, next) = (self.position_at(span.start()), self.position_at(span.end()));
        // A closure takes the types of its parameters from what it is passed to.
        let is_closure = matches!(self.text(first, 0), b"|" | b"move" | b"async");

        let is_in_braces = self
            .opener_of(first)
            .is_some_and(|it| self.text(it, 0) == b"{");
        let is_alone = matches!(self.text(first, -1), b"{" | b",")
            && matches!(self.text(next, 0), b"}" | b",");
        let may_be_field_name = next == first + 1 && is_in_braces && is_alone;

        !is_closure && !may_be_field_name
    }
}
