//! Adds an import: to a statement that the file has, or as a new one.

use super::edit::{Added, COMMENT, Editor, Statements, Step};
use crate::lang::typescript::names::imports::{Entry, Statement, Style, Takes};
use crate::lang::typescript::names::modules::is_relative;
use crate::lang::typescript::names::naming::start_of_code;
use crate::lang::typescript::names::spelling::{NewEntry, NewImport};
use crate::lang::{Import, ImportForm};
use crate::term::Span;
use crate::text::{
    after_blanks, has_blank_line_before, next_line_after_blanks, starts_line, without_bom,
};

impl Editor<'_> {
    pub(super) fn add(&mut self, import: &Import, step: &Step) -> Added {
        let statements = self.statements();
        let old = step.beside.and_then(|mark| self.find(&statements, mark));
        let new = self.spelled(
            import,
            old.filter(|_| step.removes),
            old.map(|(it, _)| it),
            &statements,
        );

        let old = old.map(|(statement, _)| statement);
        let is_nested =
            old.is_some_and(|old| statements.nested.iter().any(|it| it.span == old.span));
        let hosts = if is_nested {
            old.map_or(&[][..], std::slice::from_ref)
        } else {
            &statements.top
        };
        if hosts.iter().any(|host| self.add_to(host, &new)) {
            return Added::Elsewhere;
        }

        let text = self.draft.text();
        let is_tight = |it: &Statement| {
            it.braces
                .is_some_and(|it| !text[it.start() + 1].is_ascii_whitespace() && it.len() > 2)
        };
        let padding = if statements.top.iter().any(is_tight) {
            ""
        } else {
            " "
        };
        let line = new.statement(&self.habits, padding);
        match old {
            Some(old) if step.removes && old.entries.len() == 1 && !self.has_comment(old.span) => {
                self.draft.replace(old.span, line.as_bytes());
                return Added::InItsPlace;
            }
            Some(old) if is_nested || step.removes || old.style == Style::Require => {
                self.add_below(old.span, &line)
            }
            _ => self.add_to_head(&statements, &new, &line),
        }
        Added::Elsewhere
    }

    fn spelled(
        &self,
        import: &Import,
        replaced: Option<(&Statement, Option<&Entry>)>,
        beside: Option<&Statement>,
        statements: &Statements,
    ) -> NewImport {
        let style = match beside.map(|it| it.style) {
            Some(Style::Reexport) if replaced.is_some() => Style::Reexport,
            Some(Style::Require) => Style::Require,
            _ if statements.is_common_js => Style::Require,
            _ => Style::Import,
        };

        let mut import = import.clone();
        if let Some((statement, Some(entry))) = replaced {
            if statement.is_type || entry.is_type {
                import.form = ImportForm::Type;
            } else if entry.takes == Takes::Namespace {
                import.form = ImportForm::Namespace;
            }
        }
        NewImport::new(
            &import,
            style,
            self.specifier(&import.path.segments[0], statements),
        )
    }

    /// Whether the statement could take it.
    fn add_to(&mut self, host: &Statement, new: &NewImport) -> bool {
        if host.module != new.module || host.style != new.style || (host.is_type && !new.is_type) {
            return false;
        }
        let only_type = if new.is_type && !host.is_type {
            "type "
        } else {
            ""
        };
        let takes_both = host.style == Style::Import && !host.is_type;
        match (&new.entry, host.braces, &host.entries[..]) {
            (NewEntry::Listed(entry), Some(braces), [.., last]) if braces.contains(last.span) => {
                self.add_to_list(host, braces, &format!("{only_type}{entry}"));
            }
            (NewEntry::Listed(entry), None, [only])
                if takes_both && only.takes == Takes::Default =>
            {
                self.draft.insert(
                    only.span.end(),
                    format!(", {{ {only_type}{entry} }}").as_bytes(),
                );
            }
            (NewEntry::Name(name), Some(braces), [first, ..])
                if takes_both && !new.is_type && braces.contains(first.span) =>
            {
                self.draft
                    .insert(braces.start(), format!("{name}, ").as_bytes());
            }
            _ => return false,
        }
        true
    }

    /// A list that is sorted stays so.
    fn add_to_list(&mut self, host: &Statement, braces: Span, entry: &str) {
        let text = self.draft.text();
        let spans: Vec<_> = host
            .entries
            .iter()
            .map(|it| it.span)
            .filter(|it| braces.contains(*it))
            .collect();
        let key = |written: &[u8]| {
            written
                .strip_prefix(b"type ")
                .unwrap_or(written)
                .to_ascii_lowercase()
        };
        let is_sorted = spans.iter().map(|it| key(&text[it.range()])).is_sorted();
        let later = spans
            .iter()
            .find(|it| is_sorted && key(&text[it.range()]) > key(entry.as_bytes()));

        let neighbour = *later.unwrap_or(&spans[spans.len() - 1]);
        let indent = String::from_utf8_lossy(&self.draft.indent_at(neighbour.start())).into_owned();
        let after = after_blanks(text, neighbour.end());
        match (starts_line(text, neighbour.start()), later) {
            (false, Some(_)) => self
                .draft
                .insert(neighbour.start(), format!("{entry}, ").as_bytes()),
            (false, None) => self
                .draft
                .insert(neighbour.end(), format!(", {entry}").as_bytes()),
            (true, Some(_)) => {
                let start = self.draft.above_comments(neighbour.start(), COMMENT);
                self.draft
                    .insert(start, format!("{indent}{entry},\n").as_bytes());
            }
            (true, None) => {
                let comma = if text[after] == b',' { "," } else { "" };
                let end = self.draft.line_end(after).min(braces.end() - 1);
                self.draft
                    .insert(end, format!("\n{indent}{entry}{comma}").as_bytes());
                if comma.is_empty() {
                    self.draft.insert(neighbour.end(), b",");
                }
            }
        }
    }

    fn add_below(&mut self, statement: Span, line: &str) {
        let (text, end) = (self.draft.text(), statement.end());
        if next_line_after_blanks(text, end).is_none()
            && self.draft.comment_after(end, COMMENT).is_none()
        {
            let line = format!(" {};", line.trim_end_matches(';'));
            return self.draft.insert(end, line.as_bytes());
        }
        let line = [
            b"\n",
            &self.draft.indent_at(statement.start())[..],
            line.as_bytes(),
        ]
        .concat();
        self.draft.insert(self.draft.line_end(end), &line);
    }

    /// Packages come before the project's own files.
    fn add_to_head(&mut self, statements: &Statements, new: &NewImport, line: &str) {
        let text = self.draft.text();
        let start = start_of_code(self.language, text);
        let mut previous_end = start;
        let in_head = statements.top.iter().take_while(|it| {
            let between = Span::new(previous_end.min(it.span.start()), it.span.start());
            previous_end = it.span.end();
            it.style == Style::Import || self.language.lexer(text, between).next_code().is_none()
        });
        let head: Vec<_> = in_head.filter(|it| it.style != Style::Reexport).collect();
        let is_akin = |it: &&&Statement| is_relative(&new.module) || !is_relative(&it.module);

        match (head.iter().rfind(is_akin), head.first()) {
            (Some(last), _) => self.add_below(last.span, line),
            (None, Some(first)) if first.entries.is_empty() => self.add_below(first.span, line),
            (None, Some(first)) => self
                .draft
                .insert(first.span.start(), format!("{line}\n").as_bytes()),
            (None, None) => {
                let is_first = without_bom(&text[..start]).trim_ascii().is_empty();
                let above = if !is_first && !has_blank_line_before(text, start) {
                    "\n"
                } else {
                    ""
                };
                self.draft
                    .insert(start, format!("{above}{line}\n\n").as_bytes());
            }
        }
    }
}
