//! Chooses something that parses in place of each `$x` of a quote, by the tokens round it.

use crate::lang::backend::quote::fill_with_names;
use crate::lang::backend::{Lexeme, Token};
use crate::lang::go::language::Go;
use crate::lang::go::tokens::{is_keyword, may_end_statement, tokens};
use crate::lang::{Filled, Hole, Sort, StandIn};
use crate::text::starts_line;

const BODY: StandIn = StandIn::of("{}");
const CASE: StandIn = StandIn::of("default:");
const STRING: StandIn = StandIn::of("\"\"");
/// A type parameter, or the spec of a variable or a type.
const NAME_AND_TYPE: StandIn = StandIn::of("__hole T");

/// What the innermost delimiters hold.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Group {
    Cases,
    Fields,
    Imports,
    /// Entries that need more than a name.
    Specs,
    TypeParameters,
    #[default]
    Other,
}

/// What waits for its body.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Head {
    Function,
    Switch,
    IfOrFor,
}

#[derive(Clone, Copy, Default)]
struct Level {
    group: Group,
    head: Option<Head>,
    /// Where the last `case` stands in its line. `None` while a statement cannot follow.
    case_column: Option<usize>,
    /// The last statement was a list capture.
    follows_list: bool,
}

/// What has been passed on the way through a quote whose holes are names so far.
struct Scanner<'t> {
    text: &'t [u8],
    /// The last two tokens. The start of the quote counts as a `;`.
    recent: [&'t [u8]; 2],
    level: Level,
    outer: Vec<Level>,
}

pub fn fill(code: &str, sort: Sort) -> Filled {
    let named = fill_with_names::<Go>(code);
    let group = match sort {
        Sort::Arm => Group::Cases,
        Sort::Field => Group::Fields,
        _ => Group::Other,
    };
    let mut scanner = Scanner {
        text: &named.text,
        recent: [b";", b";"],
        level: Level {
            group,
            ..Level::default()
        },
        outer: Vec::new(),
    };
    if sort == Sort::Function {
        scanner.recent[1] = b"func";
        scanner.level.head = Some(Head::Function);
    }

    let mut stand_ins = vec![StandIn::NAME; named.holes.len()];
    let mut rest = tokens(&named.text, named.span()).peekable();
    while let Some(token) = rest.next() {
        if let Some(index) = named.hole_at(token.span) {
            let next = rest.peek().map_or(&b";"[..], |&next| scanner.text_of(next));
            stand_ins[index] = scanner.stand_in(&named.holes[index], token, next);
        }
        scanner.pass(token);
    }
    Filled::new(code, named.holes.iter().cloned().zip(stand_ins))
}

fn is_name(token: &[u8]) -> bool {
    token
        .first()
        .is_some_and(|it| !it.is_ascii_punctuation() || *it == b'_')
        && !is_keyword(token)
}

impl<'t> Scanner<'t> {
    fn text_of(&self, token: Token) -> &'t [u8] {
        if token.is(b';') {
            b";"
        } else {
            token.text(self.text)
        }
    }

    fn column(&self, token: Token) -> usize {
        let before = self.text[..token.span.start()].iter().rev();
        before.take_while(|&&byte| byte != b'\n').count()
    }

    fn stand_in(&mut self, hole: &Hole, token: Token, next: &[u8]) -> StandIn {
        let [earlier, previous] = self.recent;
        let starts_entry = matches!(previous, b";" | b"(" | b"{");
        let ends_entry = matches!(next, b";" | b")" | b"}");
        let follows_type = is_name(previous) && !matches!(earlier, b";" | b"{" | b",");

        match self.level.group {
            Group::Cases if (starts_entry || previous == b":") && ends_entry => {
                self.in_cases(hole, token)
            }
            Group::Fields if follows_type && ends_entry => STRING,
            Group::Imports if ends_entry => STRING,
            Group::Specs if starts_entry && ends_entry => NAME_AND_TYPE,
            Group::TypeParameters
                if hole.list && matches!(previous, b"[" | b",") && matches!(next, b"]" | b",") =>
            {
                NAME_AND_TYPE
            }
            _ if ends_entry && (previous == b"import" || earlier == b"import") => STRING,
            _ if !hole.list && self.expects_body(next) => BODY,
            _ => StandIn::NAME,
        }
    }

    /// A hole is cases, and no statement, where it follows a list capture or stands under a `case`.
    fn in_cases(&mut self, hole: &Hole, token: Token) -> StandIn {
        let is_under =
            |column| starts_line(self.text, token.span.start()) && self.column(token) <= column;
        if self.level.case_column.is_none_or(is_under) || (hole.list && self.level.follows_list) {
            self.level.case_column = None;
            return CASE;
        }
        self.level.follows_list = hole.list;
        StandIn::NAME
    }

    fn expects_body(&self, next: &[u8]) -> bool {
        let previous = self.recent[1];
        let ends_statement = matches!(next, b";" | b"}" | b"else");
        match self.level.head {
            _ if previous == b"else" => true,
            Some(Head::Function) => is_name(previous),
            Some(_) => ends_statement && (may_end_statement(previous) || previous == b"for"),
            None => false,
        }
    }

    fn pass(&mut self, token: Token) {
        let text = self.text_of(token);
        match text {
            b"func" => self.level.head = self.level.head.or(Some(Head::Function)),
            b"switch" | b"select" => self.level.head = Some(Head::Switch),
            b"if" | b"for" => self.level.head = Some(Head::IfOrFor),
            b"case" | b"default" => self.level.case_column = Some(self.column(token)),
            // A head may have a semicolon, but no line break.
            b";" if token.text(self.text) != b";" || self.recent[1] == b"}" => {
                self.level.head = None;
            }
            _ if token.opens() => self.open(token),
            _ if token.closes() => self.level = self.outer.pop().unwrap_or(self.level),
            _ => {}
        }
        self.level.follows_list &= matches!(text, b";") || text == StandIn::NAME.text.as_bytes();
        self.recent = [self.recent[1], text];
    }

    fn open(&mut self, token: Token) {
        let [earlier, previous] = self.recent;
        let is_declared = matches!(earlier, b"func" | b"type")
            || (earlier == b")" && self.level.head == Some(Head::Function));
        let group = match (token.lexeme, previous) {
            (Lexeme::Punctuation(b'{'), b"struct") => Group::Fields,
            (Lexeme::Punctuation(b'{'), _) if self.level.head == Some(Head::Switch) => Group::Cases,
            (Lexeme::Punctuation(b'('), b"import") => Group::Imports,
            (Lexeme::Punctuation(b'('), b"type" | b"var") => Group::Specs,
            (Lexeme::Punctuation(b'['), name) if is_declared && is_name(name) => {
                Group::TypeParameters
            }
            _ => Group::Other,
        };
        self.outer.push(self.level);
        self.level = Level {
            group,
            ..Level::default()
        };
    }
}
