//! Finds what an expression mentions, and the variables of its lambdas and comprehensions.

use std::ops::Range;

use super::code::Code;
use super::in_text::{self, mention};
use crate::lang::Name;
use crate::lang::outline::{Contents, GenericName, TextKind};
use crate::lang::python::lex::{Field, Lexeme, fields_of};
use crate::term::Span;

/// Whose indices are types, even outside an annotation.
#[rustfmt::skip]
const GENERICS: &[&str] = &[
    "AsyncGenerator", "AsyncIterable", "AsyncIterator", "Awaitable", "Callable", "ClassVar",
    "Collection", "Coroutine", "DefaultDict", "Deque", "Dict", "Final", "FrozenSet", "Generator",
    "Generic", "Iterable", "Iterator", "List", "Mapping", "MutableMapping", "MutableSequence",
    "Optional", "Sequence", "Set", "Tuple", "Type", "Union", "dict", "frozenset", "list", "set",
    "tuple", "type",
];

/// What the strings at some place are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strings {
    Values,
    Types,
    /// Up to the first comma, as in `cast("T", "value")`.
    TypeThenValues,
    ValueThenTypes,
    /// Those that have brackets are taken for types.
    Either,
    /// Among the bases of a class: values, though those in an index are types.
    Bases,
}

struct Bracket {
    start: usize,
    strings: Strings,
    /// Those of a comprehension.
    variables: Vec<Name>,
    /// Its first iterable, which does not see them. That is empty until it ends.
    first_iterable: Option<Span>,
}

struct Lambda {
    variables: Vec<Name>,
    /// Where its body starts, once that is reached.
    body: Option<usize>,
}

enum Open {
    Bracket(Bracket),
    Lambda(Lambda),
}

pub struct ExpressionReader<'r, 's> {
    code: &'r mut Code<'s>,
    contents: &'r mut Contents,
    strings: Strings,
    open: Vec<Open>,
    assigned: Vec<Span>,
}

impl<'r, 's> ExpressionReader<'r, 's> {
    /// Adds to `contents`. Gives the names that `:=` binds in the scope.
    pub fn read(
        code: &'r mut Code<'s>,
        within: Range<usize>,
        strings: Strings,
        contents: &'r mut Contents,
    ) -> Vec<Span> {
        let mut reader = Self {
            code,
            contents,
            strings,
            open: Vec::new(),
            assigned: Vec::new(),
        };
        for at in within.clone() {
            reader.token(at, within.end);
        }
        if let Some(last) = within.last() {
            reader.end_lambdas(reader.code.span(last).end());
        }
        reader.assigned
    }

    fn token(&mut self, at: usize, end: usize) {
        let token = self.code.tokens[at];
        match token.text(self.code.source) {
            _ if token.lexeme == Lexeme::String => self.string(token.span()),
            b"(" | b"[" | b"{" => self.open.push(Open::Bracket(Bracket {
                start: token.start,
                strings: self.strings_within(at),
                variables: Vec::new(),
                first_iterable: None,
            })),
            b")" | b"]" | b"}" => self.close_bracket(token.start),
            b"lambda" => self.open.push(Open::Lambda(Lambda {
                variables: Vec::new(),
                body: None,
            })),
            b":" | b"," => self.separator(at),
            b"for" | b"async" | b"if" => self.clause(at, end),
            _ if self.code.is_name(at) => self.name(at),
            _ => {}
        }
    }

    fn name(&mut self, at: usize) {
        let code = &*self.code;
        if code.is_target(at) || code.text_before(at) == b"." {
            return;
        }

        match (self.open.last_mut(), code.text(at + 1)) {
            (Some(Open::Lambda(lambda)), _) if lambda.body.is_none() && is_parameter(code, at) => {
                lambda.variables.push(code.name(at));
            }
            (Some(Open::Bracket(_)), b"=") => {}
            (_, b":=") => match self.open.iter_mut().rev().find_map(Open::as_lambda) {
                Some(lambda) => lambda.variables.push(code.name(at)),
                None => self.assigned.push(code.span(at)),
            },
            _ => {
                let segments = code.segments(at..code.end_of_path(at));
                self.contents
                    .mentions
                    .push(mention(segments, TextKind::Code));
            }
        }
    }

    fn separator(&mut self, at: usize) {
        let span = self.code.span(at);
        self.end_lambdas(span.start());

        match (self.open.last_mut(), self.code.text(at)) {
            (Some(Open::Lambda(lambda)), b":") => lambda.body = Some(span.end()),
            (Some(Open::Bracket(Bracket { strings, .. })), b",") => match strings {
                Strings::TypeThenValues => *strings = Strings::Values,
                Strings::ValueThenTypes => *strings = Strings::Types,
                _ => {}
            },
            _ => {}
        }
    }

    /// A `for` or an `if`, which may be part of a comprehension.
    fn clause(&mut self, at: usize, end: usize) {
        let (keyword, start) = (self.code.text(at), self.code.span(at).start());
        if keyword != b"if" {
            self.end_lambdas(start);
        }
        let Some(Open::Bracket(bracket)) = self.open.last_mut() else {
            return;
        };
        bracket.end_first_iterable(start);

        let is_stop =
            |&it: &usize| matches!(self.code.text(it), b"in" | b"for" | b")" | b"]" | b"}");
        if keyword == b"for"
            && let Some(stop) = { self.code.outer(at + 1..end).find(is_stop) }
        {
            let source = self.code.source;
            let targets = self.code.take_targets(at + 1..stop).into_iter();
            bracket
                .variables
                .extend(targets.map(|it| Name::new(&source[it.range()])));
            bracket
                .first_iterable
                .get_or_insert(Span::at(self.code.span(stop).end()));
        }
    }

    fn close_bracket(&mut self, end: usize) {
        self.end_lambdas(end);
        let Some(Open::Bracket(mut bracket)) = self.open.pop() else {
            return;
        };

        bracket.end_first_iterable(end);
        if let Some(iterable) = bracket.first_iterable {
            self.add_closure(
                &bracket.variables,
                Span::new(bracket.start, iterable.start()),
            );
            self.add_closure(&bracket.variables, Span::new(iterable.end(), end));
        }
    }

    /// Those whose bodies are being read.
    fn end_lambdas(&mut self, end: usize) {
        while let Some(Open::Lambda(Lambda {
            body: Some(start),
            variables,
        })) = self.open.last_mut()
        {
            let (body, variables) = (Span::new(*start, end), std::mem::take(variables));
            self.add_closure(&variables, body);
            self.open.pop();
        }
    }

    fn add_closure(&mut self, variables: &[Name], reach: Span) {
        self.contents.closures.push(reach);
        self.contents
            .parameters
            .extend(variables.iter().map(|name| GenericName {
                name: name.clone(),
                reach,
                alias_of: None,
            }));
    }

    fn strings_here(&self) -> Strings {
        match self.open.last() {
            Some(Open::Bracket(bracket)) => bracket.strings,
            Some(Open::Lambda(_)) => Strings::Values,
            None => self.strings,
        }
    }

    fn strings_within(&self, bracket: usize) -> Strings {
        use Strings::*;
        let outer = match self.strings_here() {
            TypeThenValues => Types,
            ValueThenTypes => Values,
            other => other,
        };
        if !self.code.follows_operand(bracket) {
            return outer;
        }

        let is_generic = |name| GENERICS.iter().any(|it| it.as_bytes() == name);
        match (self.code.text_before(bracket), self.code.text(bracket)) {
            (b"Literal", b"[") => Values,
            (b"Annotated", b"[") | (b"cast" | b"ForwardRef", b"(") => TypeThenValues,
            (b"TypeVar" | b"NewType" | b"TypeAliasType" | b"assert_type", b"(") => ValueThenTypes,
            (name, b"[") if is_generic(name) || matches!(outer, Types | Bases) => Types,
            (_, b"[") | (b"NamedTuple" | b"TypedDict", b"(") => Either,
            _ => Values,
        }
    }

    fn string(&mut self, string: Span) {
        let source = self.code.source;
        let Some(text) = in_text::content(source, string) else {
            return self.fields(&fields_of(source, string));
        };

        let is_type = match self.strings_here() {
            Strings::Types | Strings::TypeThenValues => true,
            Strings::Either => source[text.range()].contains(&b'['),
            Strings::Values | Strings::ValueThenTypes | Strings::Bases => false,
        };
        let mentions = &mut self.contents.mentions;
        match is_type {
            true => mentions.extend(in_text::in_type(source, text, TextKind::String)),
            false => mentions.extend(in_text::as_path(source, text)),
        }
    }

    /// The lexer bounds how deep they nest.
    fn fields(&mut self, fields: &[Field]) {
        for field in fields {
            let mut code = Code::new(self.code.source, field.expression);
            let all = code.all();
            let assigned = ExpressionReader::read(&mut code, all, Strings::Values, self.contents);
            self.assigned.extend(assigned);
            self.fields(&field.in_specifier);
        }
    }
}

impl Open {
    fn as_lambda(&mut self) -> Option<&mut Lambda> {
        match self {
            Self::Lambda(lambda) if lambda.body.is_some() => Some(lambda),
            _ => None,
        }
    }
}

impl Bracket {
    fn end_first_iterable(&mut self, end: usize) {
        if let Some(iterable) = self.first_iterable.as_mut().filter(|it| it.is_empty()) {
            *iterable = Span::new(iterable.start().min(end), end);
        }
    }
}

/// Among the parameters of a lambda, as against a name in a default.
fn is_parameter(code: &Code, at: usize) -> bool {
    let is_starred = matches!(code.text_before(at), b"*" | b"**");
    matches!(
        code.text_before(at - usize::from(is_starred)),
        b"lambda" | b","
    )
}
