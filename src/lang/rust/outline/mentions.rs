//! Paths that refer to something.

use super::cursor::PathTokens;
use super::state::ScopeReader;
use crate::lang::PathRoot;
use crate::lang::outline::{LoneArgument, Mention, NamedArgument, Usage};
use crate::lang::rust::lexer::{Lexeme, Token};
use crate::term::Span;

impl ScopeReader<'_> {
    /// `first` is a word that starts no declaration.
    pub fn mention(&mut self, first: Token) {
        let is_root = matches!(self.cursor.text(first), b"crate" | b"self" | b"super");
        if is_root || self.cursor.is_name(first) {
            let path = self.cursor.path_from(first);
            self.add_path(path);
        } else {
            self.statement.has_begun = true;
        }
    }

    /// `::` starts a path, unless it goes on with one that has generic arguments.
    pub fn colon(&mut self, colon: Token) {
        let source = self.cursor.source;
        if source.get(colon.end) != Some(&b':') {
            self.statement.has_begun = true;
            return;
        }

        let before = &source[..colon.start];
        let is_arrow = before.ends_with(b"->") || before.ends_with(b"=>");
        let goes_on = before.ends_with(b">") && !is_arrow;
        let path = self.cursor.path_from(colon);
        self.cursor.lexer.at = self.cursor.offset().max(colon.end + 1);
        if !goes_on {
            self.add_path(path);
        }
    }

    /// Of the paths that start with `$`, only `$crate::…` is known.
    pub fn metavariable(&mut self, dollar: Token) {
        let Some(word) = self
            .cursor
            .peek()
            .filter(|next| next.lexeme == Lexeme::Word)
        else {
            return;
        };
        self.cursor.advance();

        let before = self.cursor.source[..dollar.start].trim_ascii_end();
        let follows_dot = before.ends_with(b".") && !before.ends_with(b"..");
        self.contents.attaches_argument |= follows_dot || before.ends_with(b"::");

        let path = self.cursor.path_from(word);
        if path.root == PathRoot::Top {
            let start = dollar.start;
            self.add_path(PathTokens { start, ..path });
        }
    }

    fn add_path(&mut self, path: PathTokens) {
        let PathTokens {
            start,
            root,
            segments,
        } = path;
        let Some(&last) = segments.last() else {
            self.statement.has_begun = true;
            return;
        };

        let is_lone = root == PathRoot::Scope && segments.len() == 1;
        if is_lone && self.is_label(self.cursor.source[start]) {
            self.named_argument(last);
            self.statement.has_begun = true;
            return;
        }
        if is_lone && self.is_before_end_of_argument() {
            self.lone_argument(last);
        }

        let usage = self.usage();
        self.contents.mentions.push(Mention {
            start,
            root,
            segments,
            usage,
            text_kind: self.text_kind(),
        });
        if usage == Usage::Macro {
            self.macro_arguments(start, self.cursor.name(last));
        } else {
            self.statement.has_begun = true;
        }
    }

    /// Whether the name just read is that of a field, a parameter, a named argument or an
    /// associated type that is being given.
    fn is_label(&self, initial: u8) -> bool {
        let is_given = (self.follows("<") || self.follows(",")) && self.cursor.sees_lone(b'=');
        is_given || (!initial.is_ascii_uppercase() && self.cursor.sees_lone(b':'))
    }

    /// A format string's placeholder of that name is the argument, and no item.
    fn named_argument(&mut self, name: Span) {
        let Some(string) = self.format_arguments().and_then(|format| format.string) else {
            return;
        };
        self.contents.named_arguments.push(NamedArgument {
            name: self.cursor.name(name),
            format_string: string,
        });

        let source = self.cursor.source;
        let mentions = &mut self.contents.mentions;
        let first = mentions.partition_point(|it| it.start < string.start());

        let mut later = mentions.split_off(first);
        later.retain(|it| {
            !string.contains(it.span()) || source[it.span().range()] != source[name.range()]
        });
        mentions.append(&mut later);
    }

    fn lone_argument(&mut self, word: Span) {
        if !self.statement.has_begun
            && let Some(call) = self.enclosing_call()
        {
            self.contents.macro_calls[call].lone_names.push(word);
        }
        if let Some(macro_name) = self.groups.last().and_then(|it| it.macro_name.clone()) {
            let argument = LoneArgument { word, macro_name };
            self.contents.lone_arguments.push(argument);
        }
    }

    fn is_before_end_of_argument(&self) -> bool {
        let ends_argument = |next: Token| {
            next.closes() || matches!(next.lexeme, Lexeme::Punctuation(b',' | b';' | b'='))
        };
        self.is_in_macro() && self.cursor.peek().is_some_and(ends_argument)
    }

    fn usage(&self) -> Usage {
        if self.cursor.sees_lone(b'!') {
            return Usage::Macro;
        }
        let [Some(previous), before] = self.previous else {
            return Usage::Other;
        };

        let is_variable = |token: Token| self.cursor.source[token.start].is_ascii_lowercase();
        let may_be_bound = match self.cursor.text(previous) {
            b"dyn" | b"impl" | b"+" | b"?" | b"as" | b">" | b"!" => true,
            b":" => !before.is_some_and(is_variable),
            _ => self.cursor.sees("+") || self.cursor.sees("for"),
        };
        let follows_arrow =
            previous.is(b'>') && before.is_some_and(|it| it.is(b'-') || it.is(b'='));
        if may_be_bound && !follows_arrow {
            Usage::Bound
        } else {
            Usage::Other
        }
    }
}
