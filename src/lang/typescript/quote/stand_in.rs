//! Chooses something that parses in place of each `$x` of a quote, by the tokens round it.
//!
//! Only a `$` that starts a word is a hole, so `click$`, `$(x)` and `${x}` are JavaScript's own.

use crate::lang::typescript::language::{Dialect, TypeScript};
use crate::lang::typescript::lex::{Class, Token};
use crate::lang::{Dollar, Filled, Hole, Sort, StandIn};
use crate::term::Span;

const BODY: StandIn = StandIn::of("{}");
const CASE: StandIn = StandIn::of("default:");
const MODULE: StandIn = StandIn::of("\"\"");
const IN_JSX: StandIn = StandIn::of("{__hole}");
const STATEMENTS: StandIn = StandIn {
    suffix: ";",
    ..StandIn::NAME
};

/// What the innermost brackets hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    /// No `case` has come yet, or a list capture has ended its statements.
    Cases,
    /// After a `case`.
    CaseBody,
    /// The parentheses of a `switch`.
    Subject,
    Other,
}

pub fn fill(code: &str, sort: Sort) -> Filled {
    let source = code.as_bytes();
    let lexer = TypeScript::of(Dialect::of_text(source)).lexer(source, Span::new(0, source.len()));
    let tokens: Vec<_> = lexer.filter(Token::is_code).collect();

    let mut holes = Vec::new();
    let mut groups = vec![if sort == Sort::Arm {
        Group::Cases
    } else {
        Group::Other
    }];
    let mut closed = Group::Other;
    for (index, token) in tokens.iter().enumerate() {
        let (before, after) = (&tokens[..index], &tokens[index + 1..]);
        let group = groups.last_mut().expect("the outermost is never closed");
        match (token.class, Dollar::at(code, token.span.start())) {
            (Class::JsxText, _) => holes.extend(
                Hole::all_in(code, token.span)
                    .into_iter()
                    .map(|it| (it, IN_JSX)),
            ),
            (_, Some(Dollar::Hole(hole))) => {
                let next = after.iter().find(|it| it.span.start() >= hole.span.end());
                let stand_in = choose(&hole, before, next, group);
                holes.push((hole, stand_in));
            }
            _ if token.is_any(&["case", "default"]) && *group == Group::Cases => {
                *group = Group::CaseBody
            }
            _ if token.opens() => groups.push(match before.last() {
                Some(last) if last.is("switch") => Group::Subject,
                Some(last) if last.is(")") && closed == Group::Subject => Group::Cases,
                _ => Group::Other,
            }),
            _ if token.closes() && groups.len() > 1 => closed = groups.pop().unwrap_or(closed),
            _ => {}
        }
    }
    Filled::new(code, holes)
}

fn choose(hole: &Hole, before: &[Token], next: Option<&Token>, group: &mut Group) -> StandIn {
    let follows = |texts: &[&str]| before.last().is_some_and(|it| it.is_any(texts));
    let precedes = |texts: &[&str]| next.is_some_and(|it| it.is_any(texts));
    let follows_list =
        matches!(before, [.., name, dots] if dots.is("...") && name.text.starts_with(b"$"));
    if *group == Group::CaseBody && hole.list && follows_list {
        *group = Group::Cases;
    }

    let ends_statement = next.is_none_or(|it| it.starts_line || it.is_any(&[";", "}", "with"]));
    let is_attribute_value = before
        .last()
        .is_some_and(|it| it.class == Class::TagMark && it.text == b"=");
    let is_in_tag = next.is_some_and(|it| {
        matches!(
            it.class,
            Class::TagMark | Class::AttributeName | Class::JsxBrace
        )
    });
    match hole.list {
        _ if *group == Group::Cases => CASE,
        _ if is_attribute_value => IN_JSX,
        true if is_in_tag || next.is_none() || precedes(&[",", ";", ")", "]", "}", ">"]) => {
            StandIn::NAME
        }
        true => STATEMENTS,
        false if follows(&["from", "import"]) && ends_statement => MODULE,
        false
            if follows(&["try", "catch", "finally", "do"])
                || (follows(&[")"]) && precedes(&["else"])) =>
        {
            BODY
        }
        false if ends_head(before) && (ends_statement || precedes(&["finally", "."])) => BODY,
        false => StandIn::NAME,
    }
}

/// Whether the tokens end in the parentheses of a function or a `catch`, or in a return type.
fn ends_head(before: &[Token]) -> bool {
    let before = match before {
        [parameters @ .., colon, result] if colon.is(":") && result.class == Class::Word => {
            parameters
        }
        _ => before,
    };
    if !before.last().is_some_and(|it| it.is(")")) {
        return false;
    }
    let mut depth = 0;
    let opening = before.iter().rposition(|token| {
        depth += i32::from(token.closes()) - i32::from(token.opens());
        depth == 0
    });
    opening.is_some_and(|it| {
        !before[..it]
            .last()
            .is_some_and(|word| word.is_any(&["if", "for", "while", "await"]))
    })
}
