//! Chooses something that parses in place of each `$x` of a quote, by the tokens round it.

use crate::lang::rust::keywords::{ends_operand, is_keyword};
use crate::lang::rust::lexer::{Lexeme, Lexer, Token};
use crate::lang::{Dollar, Filled, Hole, StandIn};
use crate::term::Span;

/// What the innermost delimiters hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum QuotedGroup {
    Statements,
    Items,
    Arms,
    FieldDeclarations,
    Parenthesized,
    Other,
}

/// What a hole stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// Or an expression, a type or a pattern, all of which a name can be.
    Name,
    Lifetime,
    /// All the elements between parentheses.
    TupleElements,
    Predicates,
    Body,
    /// With no comma after it, though more follows.
    InnerArm,
    Arm,
    FieldDeclaration,
    /// A statement or an item.
    Statement,
}

/// A token or a hole, as far as its neighbours care.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece<'c> {
    Edge,
    Hole,
    /// A hole that stands for whole statements, items or arms.
    Element,
    Word(&'c [u8]),
    Literal,
    Lifetime,
    Punctuation(u8),
}

#[derive(Clone, Copy)]
struct Level {
    group: QuotedGroup,
    /// What the next braces will hold, going by the keywords so far.
    announced: Option<QuotedGroup>,
}

/// What has been passed on the way through a quote.
struct Scanner<'c> {
    previous: Piece<'c>,
    level: Level,
    outer: Vec<Level>,
}

pub fn fill(code: &str, group: QuotedGroup) -> Filled {
    let mut lexer = Lexer::new(code.as_bytes(), Span::new(0, code.len()));
    let mut scanner = Scanner {
        previous: Piece::Edge,
        level: Level::of(group),
        outer: Vec::new(),
    };

    let mut holes = Vec::new();
    while let Some(token) = lexer.next_code() {
        match Dollar::at(code, token.start) {
            Some(Dollar::Hole(hole)) => {
                lexer.at = hole.span.end();
                let next = lexer
                    .peek_code()
                    .map_or(Piece::Edge, |next| piece(code, next));
                let shape = scanner.shape(code, &hole, next);
                scanner.pass_hole(shape);
                holes.push((hole, shape.stand_in()));
            }
            Some(Dollar::Escape(end)) => {
                lexer.at = end;
                scanner.pass(piece(code, token));
            }
            None => scanner.pass(piece(code, token)),
        }
    }
    Filled::new(code, holes)
}

fn piece(code: &str, token: Token) -> Piece<'_> {
    match token.lexeme {
        _ if matches!(Dollar::at(code, token.start), Some(Dollar::Hole(_))) => Piece::Hole,
        Lexeme::Word => Piece::Word(token.text(code.as_bytes())),
        Lexeme::Lifetime => Piece::Lifetime,
        // The end of `->` closes nothing.
        Lexeme::Punctuation(b'>') if code[..token.start].ends_with('-') => Piece::Punctuation(b'-'),
        Lexeme::Punctuation(byte) => Piece::Punctuation(byte),
        _ => Piece::Literal,
    }
}

impl Shape {
    fn stand_in(self) -> StandIn {
        let text = match self {
            Self::Name | Self::Lifetime | Self::TupleElements => "__hole",
            Self::Predicates | Self::FieldDeclaration => "__hole:T",
            Self::Body => "{}",
            Self::InnerArm | Self::Arm => "_=>_",
            Self::Statement => "__hole!{}",
        };
        // Without the comma, `($xs...)` would be parentheses rather than a tuple.
        let needs_comma = matches!(self, Self::TupleElements | Self::InnerArm);
        StandIn {
            text,
            suffix: if needs_comma { "," } else { "" },
            // `'$a` captures a lifetime or label, its quotation mark included.
            sigil_length: usize::from(self == Self::Lifetime),
        }
    }
}

impl Level {
    fn of(group: QuotedGroup) -> Self {
        Self {
            group,
            announced: None,
        }
    }

    fn announce(&mut self, word: &[u8]) {
        let earlier = self.announced;
        self.announced = match word {
            b"match" => Some(QuotedGroup::Arms),
            // In a struct's head, it is the type of a function.
            b"fn" if earlier == Some(QuotedGroup::FieldDeclarations) => earlier,
            b"fn" => Some(QuotedGroup::Statements),
            b"struct" | b"union" => earlier.or(Some(QuotedGroup::FieldDeclarations)),
            b"impl" | b"trait" | b"mod" | b"extern" => earlier.or(Some(QuotedGroup::Items)),
            _ => earlier,
        };
    }
}

impl<'c> Scanner<'c> {
    fn pass(&mut self, piece: Piece<'c>) {
        match piece {
            Piece::Word(word) => self.level.announce(word),
            Piece::Punctuation(b';') => self.level.announced = None,
            Piece::Punctuation(b'{') if self.expects_match_subject() => {
                self.open(QuotedGroup::Statements)
            }
            Piece::Punctuation(b'{') => {
                let announced = self.level.announced.take();
                self.open(announced.unwrap_or(QuotedGroup::Statements));
            }
            Piece::Punctuation(b'(') => self.open(QuotedGroup::Parenthesized),
            Piece::Punctuation(b'[') => self.open(QuotedGroup::Other),
            Piece::Punctuation(b')' | b']' | b'}') => {
                self.level = self.outer.pop().unwrap_or(self.level);
            }
            _ => {}
        }
        self.previous = piece;
    }

    fn pass_hole(&mut self, shape: Shape) {
        self.previous = match shape {
            Shape::Name | Shape::Lifetime | Shape::TupleElements | Shape::Predicates => Piece::Hole,
            Shape::InnerArm | Shape::Arm | Shape::FieldDeclaration | Shape::Statement => {
                Piece::Element
            }
            Shape::Body => {
                self.level.announced = None;
                Piece::Punctuation(b'}')
            }
        };
    }

    fn open(&mut self, group: QuotedGroup) {
        self.outer.push(self.level);
        self.level = Level::of(group);
    }

    /// Whether braces here are a block in the head of a `match`, rather than its arms.
    fn expects_match_subject(&self) -> bool {
        let expects_operand = match self.previous {
            Piece::Word(word) => !ends_operand(word),
            Piece::Punctuation(byte) => !b")]}?>.".contains(&byte),
            _ => false,
        };
        expects_operand && self.level.announced == Some(QuotedGroup::Arms)
    }

    fn shape(&self, code: &str, hole: &Hole, next: Piece) -> Shape {
        use Piece::{Edge, Element, Punctuation, Word};
        let previous = self.previous;
        let starts_element = matches!(previous, Edge | Element | Punctuation(b'{' | b'}' | b';'));
        let starts_entry = starts_element || previous == Punctuation(b',');
        let ends_entry = matches!(next, Edge | Punctuation(b',' | b'}'));
        let ends_statement = ends_entry || next == Punctuation(b';');
        let is_parenthesized = previous == Punctuation(b'(') && next == Punctuation(b')');
        let may_end_body = ends_statement || matches!(next, Word(b"else") | Punctuation(b')'));

        match self.level.group {
            QuotedGroup::Arms if starts_entry && ends_entry => Shape::Arm,
            QuotedGroup::Arms if starts_entry && hole.list => Shape::InnerArm,
            QuotedGroup::FieldDeclarations if starts_entry && ends_entry => Shape::FieldDeclaration,
            QuotedGroup::Items if starts_element && !matches!(next, Punctuation(b'!' | b':')) => {
                Shape::Statement
            }
            QuotedGroup::Statements
                if starts_element && !ends_statement && (hole.list || starts_statement(next)) =>
            {
                Shape::Statement
            }
            QuotedGroup::Parenthesized if hole.list && is_parenthesized => Shape::TupleElements,
            _ if hole.list && previous == Word(b"where") => Shape::Predicates,
            _ if !hole.list && self.follows_header() && may_end_body => Shape::Body,
            _ if previous == Piece::Lifetime && code[..hole.span.start()].ends_with('\'') => {
                Shape::Lifetime
            }
            _ => Shape::Name,
        }
    }

    /// Whether what was passed may be all that stands before a body, like the head of an `if`.
    fn follows_header(&self) -> bool {
        match self.previous {
            Piece::Word(b"crate") => false,
            Piece::Word(b"else" | b"loop" | b"unsafe" | b"async" | b"true" | b"false") => true,
            Piece::Word(word) => !is_keyword(word),
            Piece::Punctuation(b'>') => self.level.announced.is_some(),
            Piece::Hole | Piece::Literal | Piece::Punctuation(b')' | b']') => true,
            _ => false,
        }
    }
}

/// Whether it cannot go on from an expression before it.
fn starts_statement(piece: Piece) -> bool {
    match piece {
        Piece::Word(word) => !matches!(word, b"as" | b"else" | b"in"),
        _ => matches!(
            piece,
            Piece::Hole | Piece::Lifetime | Piece::Punctuation(b'#')
        ),
    }
}
