//! The text that tree-sitter is given: the shape of the code, without the bodies in it.
//!
//! Names and literals are all spelled alike, so that code of one shape has one text, and so that
//! the grammar takes no name for a keyword. The text of JSX is left out, and so are the few words
//! that the grammar does not know.

use crate::lang::ReadError;
use crate::lang::backend::{DepthGauge, Excerpt, Masked};
use crate::lang::typescript::language::{Dialect, Parses, TypeScript};
use crate::lang::typescript::lex::words::{
    is_operator_keyword, is_prefix_keyword, is_reserved, may_be_keyword,
};
use crate::lang::typescript::lex::{Class, Token};
use crate::term::Span;

const NAME: &str = "id";

/// What the parser sees of a token.
enum Shown {
    Itself,
    StandIn(&'static str),
    /// It is put back into the value.
    Omitted,
    Nothing,
}

/// Also gives the words that are to be put back.
pub fn mask(
    language: TypeScript,
    source: &[u8],
    excerpt: Excerpt,
) -> Result<(Masked, Vec<Span>), ReadError> {
    let mut masked = Masked::opening(excerpt);
    let tokens = visible_tokens(language, source, excerpt.span, &mut masked.opaque)?;
    let mut omitted = Vec::new();
    let mut previous: Option<&Token> = None;

    for (index, token) in tokens.iter().enumerate() {
        let around = Around {
            tokens: &tokens,
            index,
        };
        let shown = around.shown(language.dialect);
        match shown {
            Shown::Omitted => omitted.push(token.span),
            Shown::Nothing => continue,
            _ => {}
        }
        if let Some(previous) = previous.filter(|it| it.span.end() < token.span.start()) {
            masked.spell(space_between(previous, token), previous.span.end());
        }
        match shown {
            Shown::Itself => masked.copy(source, token.span),
            Shown::StandIn(text) => masked.stand_in(text, token.span),
            Shown::Omitted | Shown::Nothing => {}
        }
        previous = Some(token);
    }
    masked.close(source, excerpt);
    Ok((masked, omitted))
}

/// A body is one token. So is the `import("m")` of `import("m").T`, and a path after an `as`, whose
/// end the grammar would take for a member of the whole assertion. Those go into `opaque`.
fn visible_tokens<'s>(
    language: TypeScript,
    source: &'s [u8],
    span: Span,
    opaque: &mut Vec<Span>,
) -> Result<Vec<Token<'s>>, ReadError> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut lexer = language.lexer(source, span);
    let mut follows_assertion = false;
    let mut gauge = DepthGauge::default();
    while let Some(mut token) = lexer.next_code() {
        let is_hidden =
            language.parses == Parses::OnDemand && tokens.last().is_some_and(comes_before_body);
        if is_hidden && token.is("{") {
            token = whole_body(token, lexer.close_group());
            opaque.push(token.span);
        }
        if matches!(token.class, Class::Mark | Class::Word) && gauge.is_exceeded_by(token.text) {
            return Err(ReadError::TooDeep(token.span.start()));
        }

        if let [.., keyword, open, module, close] = tokens[..]
            && token.is(".")
            && keyword.is("import")
            && open.is("(")
            && module.class == Class::String
        {
            let span = keyword.span.join(close.span);
            tokens.truncate(tokens.len() - 4);
            tokens.push(Token {
                class: Class::Property,
                span,
                ..keyword
            });
            opaque.push(span);
        }
        follows_assertion |= token.follows_operand && token.is_any(&["as", "satisfies"]);
        if !(follows_assertion && extend_path(&mut tokens, token, opaque)) {
            tokens.push(token);
        }
    }
    Ok(tokens)
}

fn whole_body<'s>(opening: Token<'s>, closing: Option<Token>) -> Token<'s> {
    let (class, span) = match closing.filter(|it| it.is("}")) {
        Some(closing) => (Class::Mark, opening.span.join(closing.span)),
        None => (Class::Unclosed, opening.span),
    };
    Token {
        class,
        span,
        text: b"{}",
        ..opening
    }
}

/// Whether `next` has become the last segment of a path that `tokens` end in.
fn extend_path(tokens: &mut Vec<Token>, next: Token, opaque: &mut Vec<Span>) -> bool {
    let [.., path, dot] = &mut tokens[..] else {
        return false;
    };
    if next.class != Class::Property
        || !dot.is(".")
        || path.class != Class::Word
        || may_be_keyword(path.text)
    {
        return false;
    }
    opaque.pop_if(|it| *it == path.span);
    path.span = path.span.join(next.span);
    opaque.push(path.span);
    tokens.pop();
    true
}

/// Braces after it are no pattern, and no part of an import.
fn comes_before_body(token: &Token) -> bool {
    match token.class {
        Class::Mark => token.is_any(&[")", "=>", ">", "]"]),
        Class::Word => {
            token.is_any(&["else", "try", "finally", "void"])
                || !may_be_keyword(token.text) && !token.is("using")
        }
        class => class == Class::Property,
    }
}

/// A line break is kept where it may stand for a semicolon.
fn space_between(left: &Token, right: &Token) -> &'static [u8] {
    let is_in_element = |it: &Token| matches!(it.class, Class::TagMark | Class::JsxBrace);
    let left_is_tight = left.is_any(&["(", "[", "{", ",", ";"]);
    if is_in_element(left) && is_in_element(right)
        || left_is_tight
        || right.is_any(&[")", "]", "}", ",", ";"])
    {
        return b"";
    }
    let goes_on = left.is_any(&["=", "=>", "|", "&", ":", "."])
        || right.is_any(&[".", "?.", "?", ":", "|", "&"]);
    let is_in_tag = right.class == Class::AttributeName || right.class == Class::JsxBrace;
    if right.starts_line && !goes_on && !is_in_tag {
        b"\n"
    } else {
        b" "
    }
}

/// A token among its neighbours.
struct Around<'t, 's> {
    tokens: &'t [Token<'s>],
    index: usize,
}

impl<'s> Around<'_, 's> {
    fn at(&self, distance: isize) -> Option<&Token<'s>> {
        self.tokens.get(self.index.checked_add_signed(distance)?)
    }

    fn has(&self, distance: isize, texts: &[&str]) -> bool {
        self.at(distance).is_some_and(|it| it.is_any(texts))
    }

    /// Whether there is a word at that distance which is no operator, and goes on with its line.
    fn has_name(&self, distance: isize) -> bool {
        let is_operator = self.has(
            distance,
            &["as", "extends", "in", "instanceof", "of", "satisfies"],
        );
        self.at(distance)
            .is_some_and(|it| it.class == Class::Word && !it.starts_line)
            && !is_operator
    }

    fn shown(&self, dialect: Dialect) -> Shown {
        let token = self.tokens[self.index];
        Shown::StandIn(match token.class {
            Class::Word => return self.word(token.text),
            Class::Property if token.text[0] == b'#' => "#id",
            Class::Property | Class::TagName | Class::AttributeName => NAME,
            Class::Number => "0x1",
            Class::String | Class::Regex => "\"\"",
            Class::Template => "``",
            Class::TemplateHead => "`${",
            Class::TemplateMiddle => "}${",
            Class::TemplateTail => "}`",
            Class::Mark if token.text == b"{}" => "{}",
            // JavaScript has no type arguments.
            Class::Mark
                if dialect == Dialect::JavaScript && token.is("<") && token.follows_operand =>
            {
                "<="
            }
            Class::Mark | Class::TagMark | Class::JsxBrace => return Shown::Itself,
            // No code has this, so the error is here.
            Class::Unclosed => "\\",
            Class::JsxText | Class::Comment => return Shown::Nothing,
        })
    }

    fn word(&self, word: &[u8]) -> Shown {
        let is_keyword = match word {
            _ if self.is_unknown_keyword(word) => return Shown::Omitted,
            [b'#', ..] => return Shown::StandIn("#id"),
            b"using" if self.has_name(1) => return Shown::StandIn("const"),
            // `import.meta` and `new.target`.
            b"import" | b"new" => !self.has(1, &["."]),
            b"require" => {
                self.has(-1, &["="]) && self.has(-3, &["import", "type"]) && self.has(1, &["("])
            }
            b"symbol" => self.has(-1, &["unique"]),
            _ if is_reserved(word) => !self.is_key(),
            _ if is_prefix_keyword(word) => self.is_before_operand(),
            _ => is_operator_keyword(word) && !self.ends_expression(),
        };
        if is_keyword {
            Shown::Itself
        } else {
            Shown::StandIn(NAME)
        }
    }

    fn is_unknown_keyword(&self, word: &[u8]) -> bool {
        match word {
            b"in" | b"out" => self.has(-1, &["<", ",", "in", "const"]) && self.has_name(1),
            b"await" => self.has(1, &["using"]) && self.has_name(2),
            b"type" => self.has(-1, &["export"]) && self.has(1, &["*"]),
            b"defer" => self.has(-1, &["import"]) && self.has(1, &["*"]),
            b"accessor" => self.has_name(1),
            _ => false,
        }
    }

    /// Whether it is the name of a property, and not a value before a colon.
    fn is_key(&self) -> bool {
        let has_colon = self.has(1, &[":"]) || (self.has(1, &["?"]) && self.has(2, &[":"]));
        let is_label = self.has(0, &["default", "this"]);
        has_colon && !is_label && self.has(-1, &["{", ",", ";", "readonly"])
    }

    fn is_before_operand(&self) -> bool {
        let Some(next) = self.at(1) else {
            return false;
        };
        let is_modifier = !self.has(0, &["module", "namespace", "type", "global", "assert"]);
        let takes_braces = self.has(0, &["assert", "global", "static", "type"]);
        let is_imported_type =
            self.has(0, &["type"]) && self.has(-1, &["import"]) && self.has(1, &["*"]);
        let is_operator = self.has(1, &["as", "in", "instanceof", "of", "satisfies", "extends"])
            && !self.has(2, &["(", ":", "<", "?", "="]);
        match next.class {
            Class::Word => !is_operator && (!next.starts_line || is_modifier),
            Class::String | Class::Number => !next.starts_line,
            _ if next.text.starts_with(b"{") => takes_braces,
            _ => is_imported_type || (is_modifier && next.is_any(&["[", "*"])),
        }
    }

    fn ends_expression(&self) -> bool {
        self.at(1).is_none()
            || self.has(
                1,
                &[".", "?.", ",", ")", "]", "}", ";", "=", ":", "?", "=>"],
            )
    }
}
