//! Puts something that parses in place of each `$x` of a quote.

use super::keywords::{ends_operand, is_keyword};
use super::lexer::{Lexeme, Lexer, Token, is_word_byte};
use crate::lang::Hole;
use crate::term::Span;

/// What the innermost delimiters hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Statements,
    Items,
    Arms,
    FieldDeclarations,
    Parenthesized,
    Other,
}

pub struct Filled {
    /// The quote with stand-ins, and one space before and after.
    pub text: Vec<u8>,
    pub holes: Vec<Hole>,
    /// Where each hole's stand-in is in `text`.
    pub stand_ins: Vec<Span>,
}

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
    group: Group,
    /// What the next braces will hold, going by the keywords so far.
    announced: Option<Group>,
}

pub fn fill(code: &str, group: Group) -> Filled {
    let source = code.as_bytes();
    let mut filled = Filled {
        text: vec![b' '],
        holes: Vec::new(),
        stand_ins: Vec::new(),
    };
    let mut lexer = Lexer::new(source, Span::new(0, source.len()));
    let mut outer = Vec::new();
    let mut level = Level {
        group,
        announced: None,
    };
    let (mut copied, mut previous) = (0, Piece::Edge);
    while let Some(token) = lexer.next_code() {
        if let Some(hole) = hole_at(code, token) {
            filled
                .text
                .extend(code[copied..token.start].replace("$$", "$").bytes());
            (lexer.at, copied) = (hole.span.end(), hole.span.end());
            let next = lexer
                .peek_code()
                .map_or(Piece::Edge, |next| piece(code, next));
            let (stand_in, after, piece) = spelling(&hole, level, previous, next);
            // `'$a` captures a lifetime or label, its quote included.
            let start = filled.text.len()
                - usize::from(previous == Piece::Lifetime && filled.text.ends_with(b"'"));
            filled
                .stand_ins
                .push(Span::new(start, filled.text.len() + stand_in.len()));
            filled.text.extend(stand_in.bytes().chain(after.bytes()));
            filled.holes.push(hole);
            level.announced = level.announced.filter(|_| stand_in != "{}");
            previous = piece;
            continue;
        }
        let before = std::mem::replace(&mut previous, piece(code, token));
        match previous {
            Piece::Punctuation(b'$') if source.get(token.end) == Some(&b'$') => lexer.at += 1,
            Piece::Punctuation(b';') => level.announced = None,
            Piece::Word(word) => level.announced = announced(word, level.announced),
            _ if token.opens() => {
                let group = match source[token.start] {
                    b'{' if is_operand_block(before, level) => Group::Statements,
                    b'{' => level.announced.take().unwrap_or(Group::Statements),
                    b'(' => Group::Parenthesized,
                    _ => Group::Other,
                };
                outer.push(std::mem::replace(
                    &mut level,
                    Level {
                        group,
                        announced: None,
                    },
                ));
            }
            _ if token.closes() => level = outer.pop().unwrap_or(level),
            _ => {}
        }
    }
    filled
        .text
        .extend(code[copied..].replace("$$", "$").bytes().chain([b' ']));
    filled
}

/// Whether braces after `before` are a block in the head of a `match`, rather than its arms.
fn is_operand_block(before: Piece, level: Level) -> bool {
    let expects_operand = match before {
        Piece::Word(word) => !ends_operand(word),
        Piece::Punctuation(byte) => !b")]}?>.".contains(&byte),
        _ => false,
    };
    expects_operand && level.announced == Some(Group::Arms)
}

fn announced(word: &[u8], earlier: Option<Group>) -> Option<Group> {
    match word {
        b"match" => Some(Group::Arms),
        b"fn" => earlier
            .filter(|&group| group == Group::FieldDeclarations)
            .or(Some(Group::Statements)),
        b"struct" | b"union" => earlier.or(Some(Group::FieldDeclarations)),
        b"impl" | b"trait" | b"mod" | b"extern" => earlier.or(Some(Group::Items)),
        _ => earlier,
    }
}

fn hole_at(code: &str, token: Token) -> Option<Hole> {
    let rest = code.get(token.end..).filter(|_| token.is(b'$'))?;
    let name = &rest[..rest.bytes().take_while(|&byte| is_word_byte(byte)).count()];
    // `$a...$b` is a range pattern.
    let ends_here = |after: &str| {
        !after
            .bytes()
            .next()
            .is_some_and(|byte| byte == b'$' || is_word_byte(byte))
    };
    let list = rest[name.len()..]
        .strip_prefix("...")
        .is_some_and(ends_here);
    let span = Span::new(
        token.start,
        token.end + name.len() + if list { 3 } else { 0 },
    );
    (list || !name.is_empty()).then(|| Hole {
        name: if name == "_" { "" } else { name }.to_owned(),
        list,
        span,
    })
}

fn piece(code: &str, token: Token) -> Piece<'_> {
    match token.lexeme {
        _ if hole_at(code, token).is_some() => Piece::Hole,
        Lexeme::Word => Piece::Word(token.text(code.as_bytes())),
        Lexeme::Lifetime => Piece::Lifetime,
        // The end of `->` closes nothing.
        Lexeme::Punctuation(b'>') if code[..token.start].ends_with('-') => Piece::Punctuation(b'-'),
        Lexeme::Punctuation(byte) => Piece::Punctuation(byte),
        _ => Piece::Literal,
    }
}

/// The stand-in, text to put after it, and what it counts as for the next hole.
fn spelling(
    hole: &Hole,
    level: Level,
    previous: Piece,
    next: Piece,
) -> (&'static str, &'static str, Piece<'static>) {
    use Piece::{Edge, Element, Punctuation, Word};
    const NAME: &str = "__hole";
    let starts_element = matches!(previous, Edge | Element | Punctuation(b'{' | b'}' | b';'));
    let starts_entry = starts_element || previous == Punctuation(b',');
    let ends_entry = matches!(next, Edge | Punctuation(b',' | b'}'));
    let next_starts_element = match next {
        Word(word) => !matches!(word, b"as" | b"else" | b"in"),
        _ => matches!(next, Piece::Hole | Piece::Lifetime | Punctuation(b'#')),
    };
    let follows_header = match previous {
        Word(b"crate") => false,
        Word(word) => {
            matches!(
                word,
                b"else" | b"loop" | b"unsafe" | b"async" | b"true" | b"false"
            ) || !is_keyword(word)
        }
        Punctuation(b'>') => level.announced.is_some(),
        _ => matches!(
            previous,
            Piece::Hole | Piece::Literal | Punctuation(b')' | b']')
        ),
    };
    let may_end_body = matches!(
        next,
        Edge | Word(b"else") | Punctuation(b'}' | b';' | b',' | b')')
    );
    match level.group {
        Group::Arms if starts_entry && (hole.list || ends_entry) => {
            ("_=>_", if ends_entry { "" } else { "," }, Element)
        }
        Group::FieldDeclarations if starts_entry && ends_entry => ("__hole:T", "", Element),
        Group::Items if starts_element && !matches!(next, Punctuation(b'!' | b':')) => {
            ("__hole!{}", "", Element)
        }
        Group::Statements
            if starts_element
                && !ends_entry
                && next != Punctuation(b';')
                && (hole.list || next_starts_element) =>
        {
            ("__hole!{}", "", Element)
        }
        // Without the comma, `($xs...)` would be parentheses rather than a tuple.
        Group::Parenthesized
            if hole.list && previous == Punctuation(b'(') && next == Punctuation(b')') =>
        {
            (NAME, TUPLE_MARK, Piece::Hole)
        }
        _ if hole.list && previous == Word(b"where") => ("__hole:T", "", Piece::Hole),
        _ if follows_header && may_end_body && !hole.list => ("{}", "", Punctuation(b'}')),
        _ => (NAME, "", Piece::Hole),
    }
}

/// A comma that the quote's author did not write.
const TUPLE_MARK: &str = ",";
