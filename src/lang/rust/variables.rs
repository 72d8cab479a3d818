//! What Rust code may do to a variable, and where it names one in text.

use super::kind::Kind;
use super::lexer::{Lexeme, Lexer, is_word_byte};
use super::names;
use crate::lang::{Access, Child, Enclosure, NamedInText};
use crate::term::{Role, Span, Term};

/// The standard macros whose arguments mean what they would in a call.
pub const PLAIN_MACROS: &[&str] = &[
    "assert",
    "assert_eq",
    "assert_ne",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "eprint",
    "eprintln",
    "format",
    "format_args",
    "matches",
    "panic",
    "print",
    "println",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

pub fn enclosure(node: Term) -> Enclosure {
    match Kind::of(node) {
        Some(Kind::MacroInvocation) if is_call_of(node, PLAIN_MACROS) => Enclosure::Macro,
        Some(Kind::MacroInvocation | Kind::MacroDefinition | Kind::MacroTokens | Kind::Error) => {
            Enclosure::Opaque
        }
        _ => Enclosure::Code,
    }
}

fn is_call_of(invocation: Term, macros: &[&str]) -> bool {
    let Some(path) = invocation.children.first() else {
        return false;
    };
    let name = match path.children {
        [] => path.text,
        [root, _colons, name] if matches!(root.text, b"std" | b"core" | b"alloc") => name.text,
        _ => return false,
    };
    macros.iter().any(|known| known.as_bytes() == name)
}

pub fn access(path: &[Child]) -> Access {
    use Kind::*;
    let mut upwards = path
        .iter()
        .rev()
        .skip_while(|&&child| is_base_of_place(child));
    let Some(&place) = upwards.next() else {
        return Access::Reads;
    };
    if is_assigned(std::iter::once(&place).chain(upwards.clone())) {
        return Access::Changes;
    }

    match Kind::of(place.parent) {
        Some(ReferenceExpression) if place.follows("mut") => Access::Changes,
        Some(MethodCall | CallExpression) if place.is_first() => Access::MayChange,
        // A pattern may borrow it with `ref mut`.
        Some(MatchExpression | LetCondition) => Access::MayChange,
        Some(LetDeclaration) if has_compound_pattern(place.parent) => Access::MayChange,
        Some(kind) if kind.is_macro_list() && place.is_first() => {
            let writes = |call: &Child| is_call_of(call.parent, &["write", "writeln"]);
            if upwards.next().is_some_and(writes) {
                return Access::MayChange;
            }
            Access::Reads
        }
        _ => Access::Reads,
    }
}

fn has_compound_pattern(declaration: Term) -> bool {
    let is_compound = |kind: Kind| kind.role() == Some(Role::Pattern);
    let mut parts = declaration.children.iter();
    parts.any(|part| Kind::of(part).is_some_and(is_compound))
}

/// The `a` of `a.b`, `a[i]` and `*a`.
fn is_base_of_place(child: Child) -> bool {
    match Kind::of(child.parent) {
        Some(Kind::FieldExpression | Kind::IndexExpression) => child.is_first(),
        Some(Kind::UnaryExpression) => child.follows("*"),
        _ => false,
    }
}

/// Also as one part of `(a, S { b }) = …`.
fn is_assigned<'c, 'a: 'c>(mut upwards: impl Iterator<Item = &'c Child<'a>>) -> bool {
    use Kind::*;
    let is_taken_apart = |child: &&Child| {
        matches!(
            Kind::of(child.parent),
            Some(
                Arguments
                    | ArrayExpression
                    | CallExpression
                    | Field
                    | FieldInitializerList
                    | ShorthandFieldInitializer
                    | StructExpression
                    | TupleExpression
            )
        )
    };
    upwards
        .find(|child| !is_taken_apart(child))
        .is_some_and(|whole| {
            let assigns =
                AssignmentExpression.is(whole.parent) || CompoundAssignmentExpr.is(whole.parent);
            assigns && whole.is_first()
        })
}

pub fn names_in_text(text: &[u8]) -> Vec<(&[u8], NamedInText)> {
    let mut found = Vec::new();
    for token in Lexer::new(text, Span::new(0, text.len())) {
        match token.lexeme {
            Lexeme::Word => found.push((names::value(token.text(text)), NamedInText::AsToken)),
            Lexeme::String | Lexeme::RawString => {
                let spans = placeholders(text, token.span()).into_iter();
                found.extend(spans.map(|span| (&text[span.range()], NamedInText::InFormatString)));
            }
            _ => {}
        }
    }
    found
}

/// The `port` of `"{port}"` and the `width` of `"{:width$}"`.
pub fn placeholders(source: &[u8], string: Span) -> Vec<Span> {
    let source = &source[..string.end()];
    let mut names = Vec::new();
    let mut is_inside = false;

    let mut at = string.start();
    while at < source.len() {
        let rest = &source[at..];
        let length = rest.iter().take_while(|&&byte| is_word_byte(byte)).count();
        match rest {
            [b'{', b'{', ..] if !is_inside => at += 1,
            [b'{', ..] => is_inside = true,
            [b'}', ..] => is_inside = false,
            _ if is_inside && length > 0 => {
                // The `0` of `{:0width$}` is a flag.
                let flags = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
                let is_name = match rest[length..].trim_ascii_start() {
                    [b'$', ..] => true,
                    [b'}' | b':', ..] => source[at - 1] == b'{',
                    _ => false,
                };
                if is_name && flags < length {
                    names.push(Span::new(at + flags, at + length));
                }
            }
            _ => {}
        }
        at += length.max(1);
    }
    names
}
