//! Edits a file's imports. Their order is that in which modules run, so none is moved.

use std::path::Path;

use super::imports::{Entry, Statement, Style, Takes, statement_at};
use super::modules::{
    FROM_TOP, Modules, has_source_extension, is_relative, relative_specifier, with_added,
};
use super::naming::{package_name, start_of_code};
use super::spelling::{NewEntry, NewImport};
use super::tokens::Tokens;
use crate::lang::draft::{Draft, Mark};
use crate::lang::typescript::language::{Dialect, TypeScript};
use crate::lang::typescript::write::Habits;
use crate::lang::{Import, ImportEdit, ImportForm, Name, TextReplacement};
use crate::term::Span;
use crate::text::{
    after_blanks, has_blank_line_before, next_line_after_blanks, starts_line, without_bom,
};

const COMMENT: &str = "//";

pub fn edit_imports(
    modules: &Modules,
    file: &Path,
    source: &[u8],
    edits: &[ImportEdit],
) -> Vec<TextReplacement> {
    let language =
        TypeScript::of(Dialect::of_file(file).unwrap_or_else(|| Dialect::of_text(source)));
    let mut editor = Editor {
        draft: Draft::new(source),
        language,
        habits: Habits::of(language, source),
        modules,
        file,
    };
    let steps: Vec<_> = edits.iter().map(|edit| editor.step(edit)).collect();

    // A statement is kept for the names that are added to it.
    let mut leaving = Vec::new();
    for step in &steps {
        let is_replaced = step
            .new
            .is_some_and(|new| editor.add(new, step) == Added::InItsPlace);
        leaving.extend(step.beside.filter(|_| step.removes && !is_replaced));
    }
    leaving.into_iter().for_each(|old| editor.remove(old));
    editor.draft.replacements()
}

struct Step<'s> {
    /// Within the entry that goes, or the statement that the new import goes beside.
    beside: Option<Mark>,
    new: Option<&'s Import>,
    removes: bool,
}

#[derive(PartialEq, Eq)]
enum Added {
    InItsPlace,
    Elsewhere,
}

/// The statements that import, in a file as it is now.
struct Statements {
    /// Those that no bracket holds.
    top: Vec<Statement>,
    nested: Vec<Statement>,
    is_common_js: bool,
}

struct Editor<'e> {
    draft: Draft<'e>,
    language: TypeScript,
    habits: Habits,
    modules: &'e Modules,
    file: &'e Path,
}

impl Editor<'_> {
    fn step<'s>(&mut self, edit: &'s ImportEdit) -> Step<'s> {
        let (beside, new, removes) = match edit {
            ImportEdit::Remove(old) => (Some(old.leaf.end() - 1), None, true),
            ImportEdit::Replace { old, new } => (Some(old.leaf.end() - 1), Some(new), true),
            ImportEdit::AddLike { statement, new } => {
                (Some(statement.start() + 1), Some(new), false)
            }
            ImportEdit::Add { new, .. } => (None, Some(new), false),
        };
        Step {
            beside: beside.map(|it| self.draft.mark(it)),
            new,
            removes,
        }
    }

    fn statements(&self) -> Statements {
        let tokens = Tokens::of_file(self.language, self.draft.text());
        let level: Vec<_> = tokens.level(0).collect();
        let (mut top, mut nested) = (Vec::new(), Vec::new());
        for at in 0..tokens.code.len() {
            let list = if level.binary_search(&at).is_ok() {
                &mut top
            } else {
                &mut nested
            };
            list.extend(statement_at(&tokens, at));
        }

        let is_module = level.iter().any(|&at| {
            tokens.is_any(at, &["import", "export"]) && !tokens.is_any(at + 1, &["(", "."])
        });
        let shows_common_js = tokens
            .code
            .iter()
            .any(|it| it.text == b"exports" || it.is("require"));
        let is_common_js = match self.file.extension().and_then(|it| it.to_str()) {
            Some("cjs") => true,
            Some("mjs" | "mts") => false,
            _ => !is_module && shows_common_js,
        };
        Statements {
            top,
            nested,
            is_common_js,
        }
    }

    fn find<'s>(
        &self,
        statements: &'s Statements,
        mark: Mark,
    ) -> Option<(&'s Statement, Option<&'s Entry>)> {
        let holds = |span: Span| span.range().contains(&self.draft.offset(mark));
        let statement = statements
            .top
            .iter()
            .chain(&statements.nested)
            .find(|it| holds(it.span))?;
        Some((
            statement,
            statement.entries.iter().find(|it| holds(it.span)),
        ))
    }

    /// The specifier for a module: one that the file has already, or else one like its others.
    fn specifier(&self, module: &Name, statements: &Statements) -> Name {
        let file_of = |it: &Name| self.modules.imported(it, self.file);
        let mut written = statements.top.iter().map(|it| &it.module);
        let Some(mut path) = self
            .modules
            .joined(module, self.file)
            .filter(|_| module.as_str().starts_with(FROM_TOP))
        else {
            return written
                .find(|it| package_name(it) == package_name(module))
                .unwrap_or(module)
                .clone();
        };
        if let Some(known) = written.clone().find(|it| file_of(it) == file_of(module)) {
            return known.clone();
        }

        let model = written.find(|it| {
            is_relative(it)
                && (has_source_extension(it.as_str().as_ref())
                    || Path::new(it.as_str()).extension().is_none())
        });
        match model.map(|it| Path::new(it.as_str()).extension()) {
            Some(None) if has_source_extension(&path) => _ = path.set_extension(""),
            Some(Some(extension)) if !has_source_extension(&path) => {
                let file = self.modules.file_at(&path);
                path = file.map_or_else(
                    || with_added(&path, &extension.to_string_lossy()),
                    |it| it.with_extension(extension),
                );
            }
            _ => {}
        }
        let folder = self
            .modules
            .joined(&".".into(), self.file)
            .unwrap_or_default();
        relative_specifier(&path, &folder).as_str().into()
    }

    fn add(&mut self, import: &Import, step: &Step) -> Added {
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

    fn has_comment(&self, span: Span) -> bool {
        self.language
            .lexer(self.draft.text(), span)
            .any(|it| !it.is_code())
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

    fn remove(&mut self, old: Mark) {
        let statements = self.statements();
        let Some((statement, Some(entry))) = self.find(&statements, old) else {
            return;
        };
        let listed = statement.braces.filter(|it| it.contains(entry.span));
        match (&statement.entries[..], listed) {
            ([_], _) => self.remove_statement(statement.span),
            ([first, _], Some(braces))
                if !braces.contains(first.span) && !self.has_comment(braces) =>
            {
                self.draft
                    .replace(Span::new(first.span.end(), braces.end()), b"");
            }
            (_, Some(_)) => self.remove_listed(entry.span),
            ([first, second, ..], None) if first.span == entry.span => {
                let next = statement.braces.unwrap_or(second.span).start();
                self.draft.replace(Span::new(first.span.start(), next), b"");
            }
            ([first, ..], None) => self
                .draft
                .replace(Span::new(first.span.end(), entry.span.end()), b""),
            ([], _) => {}
        }
    }

    /// The comments in it stay, and a directive about it goes.
    fn remove_statement(&mut self, span: Span) {
        self.draft
            .remove_directive(span.end(), COMMENT, &["eslint-disable-line"]);
        let text = self.draft.text();
        let comments: Vec<_> = self
            .language
            .lexer(text, span)
            .filter(|it| !it.is_code())
            .map(|it| it.text)
            .collect();
        if !comments.is_empty() {
            let kept = comments.join(&b'\n');
            return self.draft.replace(span, &kept);
        }

        let above = self
            .draft
            .line_start(self.draft.line_start(span.start()).saturating_sub(1));
        let words = self
            .draft
            .comment_after(above, COMMENT)
            .map(|it| text[it.range()][COMMENT.len()..].trim_ascii_start());
        let is_directive = |words: &[u8]| {
            ["eslint-disable-next-line", "@ts-expect-error", "@ts-ignore"]
                .iter()
                .any(|it| words.starts_with(it.as_bytes()))
        };
        let start = if words.is_some_and(is_directive) {
            after_blanks(text, above)
        } else {
            span.start()
        };
        self.draft.remove_statement(Span::new(start, span.end()));
    }

    fn remove_listed(&mut self, entry: Span) {
        let text = self.draft.text();
        let after = after_blanks(text, entry.end());
        let has_comma = text[after] == b',';
        let end = if has_comma {
            after_blanks(text, after + 1)
        } else {
            entry.end()
        };
        let before = text[..entry.start()].trim_ascii_end();

        let span = match next_line_after_blanks(text, end) {
            Some(next) if starts_line(text, entry.start()) && has_comma => {
                Span::new(self.draft.line_start(entry.start()), next)
            }
            _ if !has_comma
                && before.ends_with(b",")
                && !self
                    .has_comment(Span::new(self.draft.line_start(before.len()), before.len())) =>
            {
                Span::new(before.len() - 1, end)
            }
            Some(_) if !starts_line(text, entry.start()) => Span::new(before.len(), end),
            _ => Span::new(entry.start(), end),
        };
        self.draft.replace(span, b"");
    }
}
