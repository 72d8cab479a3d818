//! Makes each edit in turn, on the text as the earlier ones left it.

use std::path::Path;

use crate::lang::draft::{Draft, Mark};
use crate::lang::typescript::language::{Dialect, TypeScript};
use crate::lang::typescript::names::imports::{Entry, Statement, statement_at};
use crate::lang::typescript::names::modules::Modules;
use crate::lang::typescript::names::tokens::Tokens;
use crate::lang::typescript::write::Habits;
use crate::lang::{Import, ImportEdit, TextReplacement};
use crate::term::Span;

pub(super) const COMMENT: &str = "//";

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

pub(super) struct Step<'s> {
    /// Within the entry that goes, or the statement that the new import goes beside.
    pub beside: Option<Mark>,
    pub new: Option<&'s Import>,
    pub removes: bool,
}

#[derive(PartialEq, Eq)]
pub(super) enum Added {
    InItsPlace,
    Elsewhere,
}

/// The statements that import, in a file as it is now.
pub(super) struct Statements {
    /// Those that no bracket holds.
    pub top: Vec<Statement>,
    pub nested: Vec<Statement>,
    pub is_common_js: bool,
}

pub(super) struct Editor<'e> {
    pub draft: Draft<'e>,
    pub language: TypeScript,
    pub habits: Habits,
    pub modules: &'e Modules,
    pub file: &'e Path,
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

    pub(super) fn statements(&self) -> Statements {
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

    pub(super) fn find<'s>(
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

    pub(super) fn has_comment(&self, span: Span) -> bool {
        self.language
            .lexer(self.draft.text(), span)
            .any(|it| !it.is_code())
    }
}
