//! Delimiters. Braces make a scope of their own, and the others are read as part of this one.

use std::sync::Arc;

use super::state::{Awaited, DelimiterKind, FormatArguments, OpenDelimiter, ScopeReader};
use crate::lang::Name;
use crate::lang::outline::{MacroCall, Scope, ScopeKind, TextKind};
use crate::lang::rust::lexer::Token;
use crate::lang::rust::parse::is_data_macro;
use crate::term::Span;

impl ScopeReader<'_> {
    pub fn open_plain_group(&mut self) {
        self.statement.has_begun = true;
        self.groups.push(OpenDelimiter {
            kind: DelimiterKind::Plain,
            text_kind: self.text_kind(),
            is_in_macro: self.is_in_macro(),
            macro_name: None,
            format: None,
        });
    }

    fn open_shared_group(&mut self, call: Option<usize>) {
        let group = OpenDelimiter {
            text_kind: self.text_kind(),
            is_in_macro: self.is_in_macro() || call.is_some(),
            macro_name: None,
            format: None,
            kind: DelimiterKind::Shared {
                outer: std::mem::take(&mut self.statement),
                call,
            },
        };
        self.groups.push(group);
    }

    /// The cursor is before the `!` of a call that starts at `start`.
    pub fn macro_arguments(&mut self, start: usize, name: Name) {
        self.cursor.advance();
        let Some(opening) = self.cursor.peek().filter(|next| next.opens()) else {
            return;
        };
        self.cursor.advance();

        let is_statement = !self.statement.has_begun && self.is_at_statement_level();
        self.statement.has_begun = true;
        if is_data_macro(name.as_bytes()) {
            self.child_scope(opening, ScopeKind::Block, TextKind::Data);
            return self.after_brace();
        }

        let format = FormatArguments::of_macro(name.as_str());
        if is_statement && self.scope.kind != ScopeKind::Members {
            self.statement.is_conditional |= name.as_str().starts_with("cfg_");
            self.contents.macro_calls.push(MacroCall {
                name: name.clone(),
                span: Span::new(start, opening.end),
                lone_names: Vec::new(),
            });
            self.open_shared_group(Some(self.contents.macro_calls.len() - 1));
        } else if is_statement {
            self.open_shared_group(None);
        } else {
            self.groups.push(OpenDelimiter {
                kind: DelimiterKind::Plain,
                text_kind: self.text_kind(),
                is_in_macro: true,
                macro_name: None,
                format: None,
            });
        }
        if let Some(opened) = self.groups.last_mut() {
            opened.macro_name = Some(name);
            opened.format = format;
        }
    }

    pub fn close_group(&mut self, closing: Token) {
        let Some(DelimiterKind::Shared { outer, call }) = self.groups.pop().map(|group| group.kind)
        else {
            return;
        };
        self.end_statement();
        self.statement = outer;

        if let Some(call) = call {
            let call = &mut self.contents.macro_calls[call];
            call.span = call.span.join(closing.span());
        }
        if closing.is(b'}') {
            self.statement.awaits = None;
            self.after_brace();
        }
    }

    /// The call whose arguments the token at hand is directly in, if that stands as a statement.
    pub fn enclosing_call(&self) -> Option<usize> {
        match self.groups.last()?.kind {
            DelimiterKind::Shared { call, .. } => call,
            DelimiterKind::Plain => None,
        }
    }

    pub fn open_brace(&mut self, opening: Token) {
        if self.is_branch_of_cfg_if() {
            return self.open_shared_group(None);
        }

        self.statement.has_begun = true;
        let is_body = self.is_at_statement_level() && !self.is_constant_argument(opening);
        match self.statement.awaits {
            Some(Awaited::SharedBody) if is_body => self.open_shared_group(None),
            Some(Awaited::Body { kind, of }) if is_body => {
                let body = self.child_scope(opening, kind, self.text_kind());
                if let Some(declaration) = of {
                    self.contents.declarations[declaration].definition.body = Some(body);
                }
                self.end_statement();
            }
            _ => {
                self.child_scope(opening, ScopeKind::Block, self.text_kind());
                self.after_brace();
            }
        }
    }

    /// As in `cfg_if! { if #[cfg(unix)] { … } else { … } }`.
    fn is_branch_of_cfg_if(&self) -> bool {
        let Some(call) = self.enclosing_call() else {
            return false;
        };
        let name = &self.contents.macro_calls[call].name;
        matches!(name.as_str(), "cfg_if" | "cfg_select")
    }

    /// As in `impl A<{ N + 1 }> { … }`.
    fn is_constant_argument(&self, opening: Token) -> bool {
        if !(self.follows("<") || self.follows(",") || self.follows("=")) {
            return false;
        }
        let mut ahead = self.cursor.clone();
        ahead.skip_group(opening);
        ahead.sees(">") || ahead.sees(",")
    }

    pub fn child_scope(&mut self, opening: Token, kind: ScopeKind, text: TextKind) -> Arc<Scope> {
        let inside = self.cursor.skip_group(opening);
        let child = self.scope.child(inside, kind, text);
        self.contents.children.push(child.clone());
        child
    }

    /// A block ends its statement, unless that goes on.
    fn after_brace(&mut self) {
        if !self.is_at_statement_level() || self.statement.awaits.is_some() {
            return;
        }
        let goes_on = ["else", ".", "?", ";", ",", "="];
        if !goes_on.iter().any(|text| self.cursor.sees(text)) {
            self.end_statement();
        }
    }
}
