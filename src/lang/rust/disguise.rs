//! Tokens that the parser is shown in another spelling, each with the code that needs it.
//!
//! Values take their text from the source, so a disguise only steers the parse. Where it also changes
//! the kind of a node, `normalize` changes that back.

use super::kind::{ends_operand, is_primitive};
use super::lexer::{Lexeme, Lexer, Token, is_word_byte};

#[derive(Default)]
pub struct Disguises {
    previous: Option<Token>,
    follows_range: bool,
    /// One bit for each open delimiter, the innermost lowest: whether it is a brace.
    braces: u64,
    structure: Structure,
}

/// How far the header of a `struct` has come.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Structure {
    #[default]
    Outside,
    Named,
    /// After a `where` that no tuple of fields came before.
    Bounded,
}

fn next_text<'s>(source: &'s [u8], lexer: &Lexer) -> &'s [u8] {
    lexer.peek_code().map_or(&[], |next| next.text(source))
}

impl Disguises {
    /// What to show for `token`, which `lexer` has just read. A disguise may take in more bytes.
    #[inline]
    pub fn of(&mut self, source: &[u8], token: Token, lexer: &mut Lexer) -> Option<&'static [u8]> {
        let (previous, follows_range) = (
            self.previous.replace(token),
            std::mem::take(&mut self.follows_range),
        );
        if token.opens() || token.closes() {
            self.braces = if token.opens() {
                self.braces << 1 | u64::from(token.is(b'{'))
            } else {
                self.braces >> 1
            };
        }
        let follows = |byte| previous.is_some_and(|previous| previous.is(byte));
        let follows_jump = || {
            previous
                .is_some_and(|word| matches!(word.text(source), b"return" | b"break" | b"yield"))
        };
        let shown: &[u8] = match token.lexeme {
            // The inside of a string is slow to parse.
            Lexeme::String => b"\"\"",
            Lexeme::RawString => b"r\"\"",
            Lexeme::Word => match token.text(source) {
                // The grammar has these as keywords, and rejects `u16!(1)`, `f32::<T>()`, `try!(x)` and `&raw[0]`.
                name if is_primitive(name) => b"id",
                b"try" | b"gen" if !matches!(next_text(source, lexer), b"{" | b"move") => b"id",
                b"raw" if !matches!(next_text(source, lexer), b"const" | b"mut") => b"id",
                // It does not know `safe fn`.
                b"safe" if next_text(source, lexer) == b"fn" => b"unsafe",
                // It rejects the pattern `S { 0: x }`.
                [b'0'..=b'9', ..]
                    if (follows(b'{') || follows(b',')) && next_text(source, lexer) == b":" =>
                {
                    b"id"
                }
                b"break" => return break_with_value(source, lexer),
                b"struct" => return self.reach(Structure::Named),
                b"where" if self.structure == Structure::Named && !follows(b')') => {
                    return self.reach(Structure::Bounded);
                }
                _ => return None,
            },
            // It rejects `struct S where T: Copy;`. Other semicolons there are those of array types.
            Lexeme::Punctuation(b';') if self.structure == Structure::Bounded => {
                let mut rest = lexer.clone();
                let mut rest = std::iter::from_fn(|| rest.next_code())
                    .take(8)
                    .take_while(|next| !next.opens());
                (!rest.any(|next| next.is(b']'))).then(|| self.reach(Structure::Outside))?;
                b"{}"
            }
            Lexeme::Punctuation(b';' | b'{') => return self.reach(Structure::Outside),
            // It takes the `<` of `x as T <= y` for the start of generic arguments.
            Lexeme::Punctuation(b'<') if source.get(token.end) == Some(&b'=') && !follows(b'<') => {
                b"!"
            }
            // It reads `return || x` as an `or`, and `return &&x` as an `and`.
            Lexeme::Punctuation(b'|') if follows_jump() => b"| ",
            Lexeme::Punctuation(b'&') if follows_jump() => b"& ",
            Lexeme::Punctuation(b'.') if source.get(token.end) == Some(&b'.') && !follows(b'.') => {
                self.follows_range = true;
                return range(source, previous, self.braces & 1 == 1, lexer);
            }
            // It reads `0..*n` as `0..` times `n`, and `0..-1` likewise.
            Lexeme::Punctuation(b'*') if follows_range => b"!",
            Lexeme::Punctuation(b'-') if follows_range => negated_bound(source, lexer),
            _ => return None,
        };
        Some(shown)
    }

    fn reach(&mut self, structure: Structure) -> Option<&'static [u8]> {
        self.structure = structure;
        None
    }
}

/// The grammar reads `break (x)` as a call and `break -x` as a subtraction, but not so after `return`.
fn break_with_value(source: &[u8], lexer: &mut Lexer) -> Option<&'static [u8]> {
    let mut after = lexer.clone();
    if after
        .peek_code()
        .is_some_and(|label| label.lexeme == Lexeme::Lifetime)
    {
        after.next_code();
    }
    matches!(
        next_text(source, &after),
        [b'(' | b'[' | b'-' | b'*' | b'&' | b'|' | b'.' | b'<']
    )
    .then(|| *lexer = after)?;
    Some(b"return ")
}

/// The grammar reads `..=n` as an assignment to `..`, and ends a range before anything that could go on
/// from it, as in `0..<T>::N`. So it is shown an operator that needs its right operand and binds alike.
fn range(
    source: &[u8],
    previous: Option<Token>,
    in_braces: bool,
    lexer: &mut Lexer,
) -> Option<&'static [u8]> {
    let start = lexer.at - 1;
    let is_dotted = source.get(lexer.at + 1) == Some(&b'.');
    if is_dotted {
        return None;
    }
    lexer.at += 1 + usize::from(source.get(lexer.at + 1) == Some(&b'='));
    let has_start =
        previous.is_some_and(|previous| match (previous.lexeme, previous.text(source)) {
            (Lexeme::Punctuation(b'>'), _) => {
                previous.end == start && !source[..previous.start].ends_with(b"=")
            }
            (Lexeme::Punctuation(byte), _) => b")]}?.".contains(&byte),
            (Lexeme::Word, word) => ends_operand(word),
            (lexeme, _) => lexeme != Lexeme::Lifetime,
        });
    let may_be_struct_base =
        in_braces && previous.is_some_and(|previous| previous.is(b',') || previous.is(b'{'));
    Some(match next_text(source, lexer) {
        [b'(' | b'[' | b'<' | b'&'] if has_start => b"+=",
        [b'(' | b'[' | b'<' | b'&'] if !may_be_struct_base => b"yield ",
        _ => b"..",
    })
}

/// A negative number may be a pattern, so it is shown as one number. Anything else gets another prefix.
fn negated_bound(source: &[u8], lexer: &mut Lexer) -> &'static [u8] {
    let Some(number) = lexer
        .peek_code()
        .filter(|number| source[number.start].is_ascii_digit())
    else {
        return b"!";
    };
    let continues = |at: &usize| match (source[at - 1], &source[*at..]) {
        (_, [b'.', b'0'..=b'9', ..]) => true,
        (b'e' | b'E', [b'+' | b'-', b'0'..=b'9', ..]) => !source[number.start..].starts_with(b"0x"),
        (_, rest) => rest.first().copied().is_some_and(is_word_byte),
    };
    let mut after = lexer.clone();
    after.at = number.end + (number.end..).take_while(continues).count();
    if matches!(next_text(source, &after), [b'.' | b'?' | b'(' | b'[']) {
        return b"!";
    }
    *lexer = after;
    b"11"
}
