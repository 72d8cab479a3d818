//! Tokens that the parser is shown in another spelling, each with the code that needs it.
//!
//! Values take their text from the source, so a stand-in only steers the parse. Where it also
//! changes the kind of a node, `normalize` changes that back.

use crate::lang::rust::keywords::{ends_operand, is_keyword, is_primitive};
use crate::lang::rust::lexer::{Lexeme, Lexer, Token};

/// What stands in for any name.
pub const NAME: &str = "id";
/// What stands in for a number.
pub const NUMBER: &str = "11";

/// Follows the tokens of an excerpt, in order.
pub struct StandIns<'s> {
    source: &'s [u8],
    previous: Option<Token>,
    /// The previous token is `..` or `..=`.
    follows_range: bool,
    /// One bit for each open delimiter, the innermost lowest: whether it is a brace.
    braces: u64,
    depth: isize,
    header: StructHeader,
    /// The depth of the latest `struct`.
    header_depth: isize,
}

/// How far the header of a `struct` has come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum StructHeader {
    Outside,
    Named,
    /// After a `where` that no tuple of fields came before.
    Bounded,
}

impl<'s> StandIns<'s> {
    pub fn new(source: &'s [u8]) -> Self {
        Self {
            source,
            previous: None,
            follows_range: false,
            braces: 0,
            depth: 0,
            header: StructHeader::Outside,
            header_depth: 0,
        }
    }

    /// What to show for `token`, which `lexer` has just read. A stand-in may take in more bytes.
    #[inline]
    pub fn of(&mut self, token: Token, lexer: &mut Lexer) -> Option<&'static str> {
        let shown = match token.lexeme {
            // The inside of a string is slow to parse.
            Lexeme::String => Some("\"\""),
            Lexeme::RawString => Some("r\"\""),
            Lexeme::Word => self.of_word(token.text(self.source), lexer),
            Lexeme::Punctuation(_) => self.of_punctuation(token, lexer),
            _ => None,
        };
        self.pass(token);
        self.follows_range = token.is(b'.') && shown.is_some();
        shown
    }

    /// Takes note of a token that needs no stand-in.
    #[inline]
    pub fn pass(&mut self, token: Token) {
        if token.opens() {
            self.braces = self.braces << 1 | u64::from(token.is(b'{'));
            self.depth += 1;
        } else if token.closes() {
            self.braces >>= 1;
            self.depth -= 1;
        }
        self.previous = Some(token);
        self.follows_range = false;
    }

    fn follows(&self, byte: u8) -> bool {
        self.previous.is_some_and(|previous| previous.is(byte))
    }

    fn is_in_header(&self) -> bool {
        self.header != StructHeader::Outside && self.depth == self.header_depth
    }

    fn follows_jump(&self) -> bool {
        let previous = self.previous.map(|word| word.text(self.source));
        matches!(previous, Some(b"return" | b"break" | b"yield"))
    }

    fn starts_field(&self) -> bool {
        self.follows(b'{') || self.follows(b',')
    }

    fn next_text(&self, lexer: &Lexer) -> &'s [u8] {
        lexer.peek_code().map_or(b"", |next| next.text(self.source))
    }

    fn of_word(&mut self, word: &[u8], lexer: &mut Lexer) -> Option<&'static str> {
        match word {
            // The grammar has these as keywords, and rejects `u16!(1)`, `f32::<T>()`, `try!(x)` and
            // `&raw[0]`.
            _ if is_primitive(word) => return Some(NAME),
            b"try" | b"gen" if !matches!(self.next_text(lexer), b"{" | b"move") => {
                return Some(NAME);
            }
            b"raw" if !matches!(self.next_text(lexer), b"const" | b"mut") => return Some(NAME),
            // It does not know `safe fn`.
            b"safe" if self.next_text(lexer) == b"fn" => return Some("unsafe"),
            // It rejects the pattern `S { 0: x }`.
            [b'0'..=b'9', ..] if self.starts_field() && self.next_text(lexer) == b":" => {
                return Some(NAME);
            }
            b"break" => return self.of_break(lexer),
            b"struct" => {
                self.header = StructHeader::Named;
                self.header_depth = self.depth;
            }
            b"where" if self.header == StructHeader::Named && !self.follows(b')') => {
                self.header = StructHeader::Bounded;
            }
            // Short words are quicker to parse, and code of one shape then has one masked text.
            _ if is_plain_name(word) => return Some(NAME),
            _ if word.iter().all(u8::is_ascii_digit) => return Some(NUMBER),
            _ => {}
        }
        None
    }

    fn of_punctuation(&mut self, token: Token, lexer: &mut Lexer) -> Option<&'static str> {
        let adjacent = self.source.get(token.end).copied();
        match self.source[token.start] {
            // It rejects `struct S where T: Copy;`.
            b';' if self.is_in_header() => {
                let header = std::mem::replace(&mut self.header, StructHeader::Outside);
                (header == StructHeader::Bounded).then_some("{}")
            }
            b'{' if self.is_in_header() && !is_generic_argument(token, lexer) => {
                self.header = StructHeader::Outside;
                None
            }
            // It takes the `<` of `x as T <= y` for the start of generic arguments.
            b'<' if adjacent == Some(b'=') && !self.follows(b'<') => Some("!"),
            // It reads `return || x` as an `or`, and `return &&x` as an `and`.
            b'|' if self.follows_jump() => Some("| "),
            b'&' if self.follows_jump() => Some("& "),
            b'.' if adjacent == Some(b'.') && !self.follows(b'.') => self.of_range(lexer),
            // It reads `0..*n` as `0..` times `n`, and `0..-1` likewise.
            b'*' if self.follows_range => Some("!"),
            b'-' if self.follows_range => Some(self.of_negated_bound(lexer)),
            _ => None,
        }
    }

    /// The grammar reads `break (x)` as a call and `break -x` as a subtraction, but not so after
    /// `return`.
    fn of_break(&self, lexer: &mut Lexer) -> Option<&'static str> {
        let mut after = lexer.clone();
        let next = after.peek_code();
        if next.is_some_and(|label| label.lexeme == Lexeme::Lifetime) {
            after.next_code();
        }

        let [b'(' | b'[' | b'-' | b'*' | b'&' | b'|' | b'.' | b'<'] = self.next_text(&after) else {
            return None;
        };
        *lexer = after;
        Some("return ")
    }

    /// The grammar reads `..=n` as an assignment to `..`, and ends a range before anything that
    /// could go on from it, as in `0..<T>::N`. So it is shown an operator that needs its right
    /// operand and binds alike. `lexer` has read the first dot.
    fn of_range(&self, lexer: &mut Lexer) -> Option<&'static str> {
        let start = lexer.at - 1;
        let dots = match self.source[start..] {
            [b'.', b'.', b'.', ..] => return None,
            [b'.', b'.', b'=', ..] => "..=",
            _ => "..",
        };
        lexer.at = start + dots.len();

        let may_be_struct_base = self.braces & 1 == 1 && self.starts_field();
        Some(match self.next_text(lexer) {
            [b'(' | b'[' | b'<' | b'&'] if self.operand_ends_before(start) => "+=",
            [b'(' | b'[' | b'<' | b'&'] if !may_be_struct_base => "yield ",
            _ => "..",
        })
    }

    fn operand_ends_before(&self, offset: usize) -> bool {
        let Some(previous) = self.previous else {
            return false;
        };
        match previous.lexeme {
            Lexeme::Punctuation(b'>') => {
                previous.end == offset && !self.source[..previous.start].ends_with(b"=")
            }
            Lexeme::Punctuation(byte) => b")]}?.".contains(&byte),
            Lexeme::Word => ends_operand(previous.text(self.source)),
            lexeme => lexeme != Lexeme::Lifetime,
        }
    }

    /// A negative number may be a pattern, so it is shown as one number. Anything else gets another
    /// prefix.
    fn of_negated_bound(&self, lexer: &mut Lexer) -> &'static str {
        let next = lexer.peek_code();
        let Some(number) = next.filter(|next| self.source[next.start].is_ascii_digit()) else {
            return "!";
        };

        let mut after = lexer.clone();
        after.at = number.end_of_number(self.source);
        if matches!(self.next_text(&after), [b'.' | b'?' | b'(' | b'[']) {
            return "!";
        }
        *lexer = after;
        NUMBER
    }
}

/// Whether the grammar takes this word for a name wherever it stands.
fn is_plain_name(word: &[u8]) -> bool {
    let is_special = matches!(
        word,
        b"crate" | b"default" | b"gen" | b"macro_rules" | b"raw" | b"self" | b"super" | b"try"
    ) || word == b"union";
    word[0].is_ascii_alphabetic()
        && word.is_ascii()
        && !word.starts_with(b"r#")
        && !is_special
        && !is_keyword(word)
}

/// Whether the braces that `lexer` has just opened are those of `A<{ N }>`.
fn is_generic_argument(opening: Token, lexer: &Lexer) -> bool {
    let mut after = lexer.clone();
    after.skip_group(opening);
    let next = after.next_code();
    next.is_some_and(|next| next.is(b'>') || next.is(b','))
}
