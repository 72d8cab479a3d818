//! What is known part of the way through a scope.

use super::cursor::Cursor;
use crate::lang::Name;
use crate::lang::outline::{Contents, Scope, ScopeKind, TextKind, Visibility};
use crate::lang::rust::lexer::Token;
use crate::term::Span;

pub struct ScopeReader<'s> {
    pub scope: &'s Scope,
    pub cursor: Cursor<'s>,
    /// The two tokens before the one at hand, the nearer first.
    pub previous: [Option<Token>; 2],
    /// The open delimiters that are read as part of this scope.
    pub groups: Vec<OpenDelimiter>,
    pub statement: Statement,
    pub contents: Contents,
}

pub struct OpenDelimiter {
    pub kind: DelimiterKind,
    pub text_kind: TextKind,
    /// It is, or lies in, the arguments of a macro.
    pub is_in_macro: bool,
    /// If it holds a macro's arguments.
    pub macro_name: Option<Name>,
    /// If it holds a macro's arguments, one of which may be a format string.
    pub format: Option<FormatArguments>,
}

/// How far the arguments of a macro like `println!` have been read.
#[derive(Clone, Copy)]
pub struct FormatArguments {
    /// How many arguments are still to come before the format string. `None` if the macro is not
    /// known, and its first string is taken for one.
    pub before_string: Option<usize>,
    /// The span of the format string, once it is read.
    pub string: Option<Span>,
}

impl FormatArguments {
    pub fn of_macro(name: &str) -> Option<Self> {
        let before_string = match name.trim_start_matches("debug_") {
            "assert_eq" | "assert_ne" => Some(2),
            "assert" | "write" | "writeln" => Some(1),
            "print" | "println" | "eprint" | "eprintln" | "format" | "format_args" | "panic" => {
                Some(0)
            }
            "vec" | "matches" | "concat" | "dbg" | "env" | "json" | "compile_error" => return None,
            _ => None,
        };
        Some(Self {
            before_string,
            string: None,
        })
    }
}

pub enum DelimiterKind {
    Plain,
    /// What is declared in it belongs to the scope: it is an `extern` block, or the arguments of
    /// a macro that stands as a statement. `outer` is that statement.
    Shared {
        outer: Statement,
        call: Option<usize>,
    },
}

/// An item, a statement, a field or an arm.
#[derive(Default)]
pub struct Statement {
    /// Of its first token.
    pub start: Option<usize>,
    /// Something other than attributes, visibility and qualifiers has been read.
    pub has_begun: bool,
    pub visibility: Visibility,
    pub is_conditional: bool,
    pub is_test: bool,
    pub brings_macros: bool,
    pub exports_macro: bool,
    pub linkage: Linkage,
    pub locations: Vec<String>,
    /// It is a `let` or a declaration, which no comma ends.
    pub awaits: Option<Awaited>,
    /// The position of its first generic name in `Contents::parameters`, if it has any.
    pub first_parameter: Option<usize>,
}

/// What a statement's attributes say of its symbol.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Linkage {
    #[default]
    Unsaid,
    ByItsName,
    ByAnotherName,
}

/// What ends a statement.
#[derive(Clone, Copy)]
pub enum Awaited {
    Semicolon,
    /// `of` is the position of the declaration that keeps it.
    Body {
        kind: ScopeKind,
        of: Option<usize>,
    },
    SharedBody,
}

impl ScopeReader<'_> {
    pub fn text_kind(&self) -> TextKind {
        let innermost = self.groups.last();
        innermost.map_or(self.scope.text_kind, |group| group.text_kind)
    }

    pub fn format_arguments(&mut self) -> Option<&mut FormatArguments> {
        self.groups.last_mut()?.format.as_mut()
    }

    /// Whether the name that is being declared is also that of a symbol.
    pub fn declares_symbol(&self) -> bool {
        let is_foreign = self.groups.last().is_some_and(|group| match &group.kind {
            DelimiterKind::Shared { outer, .. } => {
                matches!(outer.awaits, Some(Awaited::SharedBody))
            }
            DelimiterKind::Plain => false,
        });
        match self.statement.linkage {
            Linkage::Unsaid => is_foreign,
            linkage => linkage == Linkage::ByItsName,
        }
    }

    pub fn is_in_macro(&self) -> bool {
        self.groups.last().is_some_and(|group| group.is_in_macro)
    }

    /// Whether the token at hand belongs directly to `self.statement`.
    pub fn is_at_statement_level(&self) -> bool {
        !matches!(
            self.groups.last().map(|group| &group.kind),
            Some(DelimiterKind::Plain)
        )
    }

    /// A macro may leave out what its arguments declare, so that counts as conditional.
    pub fn declares_conditionally(&self) -> bool {
        self.statement.is_conditional || self.is_in_macro()
    }

    pub fn follows(&self, text: &str) -> bool {
        self.previous[0].is_some_and(|token| self.cursor.text(token) == text.as_bytes())
    }

    pub fn end_statement(&mut self) {
        let statement = std::mem::take(&mut self.statement);
        let end = self.cursor.offset();
        let span = Span::new(statement.start.unwrap_or(end), end);

        if statement.is_conditional {
            self.contents.conditional.push(span);
        }
        if statement.is_test {
            self.contents.tests.push(span);
        }
        if let Some(first) = statement.first_parameter {
            for parameter in &mut self.contents.parameters[first..] {
                parameter.reach = span;
            }
        }
    }
}
