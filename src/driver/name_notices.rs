//! What a run says of names and imports.

use std::path::Path;

use super::doubt::{OpenQuestion, Subject};
use super::files::shown_path;
use super::notices::Notices;
use crate::diagnostic::{Diagnostic, LineIndex, Mark, WarningKind, counted};
use crate::engine::Step;
use crate::lang::Owner;
use crate::names::{
    Doubt, DoubtCause, KeptFor, KeptImport, Obstacle, ObstacleKind, OutlinedFile, Refusal,
    Unreached, UnreachedIn,
};
use crate::program::Program;
use crate::term::{ItemId, Span};

/// How many of the obstacles to a renaming are shown.
const OBSTACLE_LIMIT: usize = 10;

impl<'a> Notices<'a, '_> {
    pub fn open_question(&mut self, question: &OpenQuestion) {
        let Subject::Name(item, doubt) = &question.subject;
        self.warn(question.span, WarningKind::Doubt, |notices| {
            let path = shown_item(notices.program, *item);
            let message = format!("a match is left alone: it is not sure that this is `{path}`");
            let warning = Diagnostic::warning(message).at(notices.file.mark(question.span, ""));
            explain_doubt(warning, doubt, notices.file.name)
        });
    }

    pub fn unspellable(&mut self, step: &Step<'a>) {
        self.warn_of(Some(step.by), step.span, WarningKind::Refusal, |notices| {
            let rule = notices.rule_name(step.by);
            let message = format!(
                "a match is left alone: no path here would mean the item that {rule} writes"
            );
            Diagnostic::warning(message)
                .at(notices.file.mark(step.span, ""))
                .note(
                    "its name is hidden here, this code cannot reach the library that it is in, \
                     or the item or its module would come to depend on itself",
                )
        });
    }

    pub fn unreached(&mut self, unreached: &Unreached) {
        self.warn(unreached.span, WarningKind::Doubt, |notices| {
            let path = shown_item(notices.program, unreached.item);
            let place = match unreached.place {
                UnreachedIn::MacroBody => "in a macro's body",
                UnreachedIn::Tokens => "in tokens that are not read as code",
                UnreachedIn::String => "in a string",
                UnreachedIn::Lookup => "that is not written as a path",
            };
            let warning = Diagnostic::warning(format!("a use of `{path}` {place} is left alone"))
                .at(notices.file.mark(unreached.span, ""));
            match unreached.place {
                UnreachedIn::MacroBody => warning.help(ENTER_MACROS),
                UnreachedIn::Tokens | UnreachedIn::String | UnreachedIn::Lookup => warning,
            }
        });
    }

    pub fn kept_import(&mut self, kept: &KeptImport) {
        self.warn(kept.span, WarningKind::KeptImport, |notices| {
            let diagnostic = match kept.reason {
                KeptFor::Trait => Diagnostic::note_of(
                    "no name uses this import any more, but it may be a trait's, so it stays",
                ),
                KeptFor::DocLink => {
                    Diagnostic::note_of("this import stays, since the documentation still uses it")
                }
                KeptFor::Export => Diagnostic::note_of(
                    "this file no longer uses this import, but it may still serve, so it stays",
                ),
                KeptFor::OtherUsers => Diagnostic::warning(
                    "this import is left alone, since code that is not rewritten still needs it",
                ),
            };
            diagnostic.at(notices.file.mark(kept.span, ""))
        });
    }
}

const ENTER_MACROS: &str = "to rewrite the bodies of macros too, add `--enter macro-rules`";

fn shown_item(program: &Program, item: ItemId) -> String {
    program.language.show_path(&program[item].path())
}

/// `unnamed` is the name of a text that is in no file.
fn mark_in(file: &OutlinedFile, span: Span, label: &str, unnamed: &str) -> Mark {
    let name = match &*file.path {
        path if path == Path::new("") => unnamed.to_owned(),
        path => shown_path(path).display().to_string(),
    };
    Mark::new(&name, &LineIndex::new(&file.text), span, label)
}

fn explain_doubt(warning: Diagnostic, doubt: &Doubt, unnamed: &str) -> Diagnostic {
    let label = match doubt.cause {
        DoubtCause::UnreadGlob => "this may bring in that name, and its source is not read",
        DoubtCause::Configuration => "what the name means depends on the configuration",
        DoubtCause::Macro => "this macro may declare that name",
        DoubtCause::Reexport => {
            "this may be another path to it, and the library's source is not read"
        }
        DoubtCause::TooDeep => "this is nested too deep to follow",
        DoubtCause::Rebound => "the name is also bound here",
        DoubtCause::Key => "this key may be the name of a field",
        DoubtCause::Written => "an earlier rule wrote this name, which may be a variable's",
    };
    let warning = warning.at(mark_in(&doubt.file, doubt.span, label, unnamed));
    match doubt.cause {
        DoubtCause::UnreadGlob => warning.help("import the item by its name, and run again"),
        DoubtCause::Reexport => warning.help("if it is, add a rule with that path in its `using`"),
        _ => warning,
    }
}

pub fn refused_renaming(program: &Program, refusal: &Refusal, unnamed: &str) -> Diagnostic {
    let Refusal { rename, obstacles } = refusal;
    let path = shown_item(program, rename.quoted);
    let new_name = &rename.new_name;
    let mut warning = Diagnostic::warning(format!(
        "`{path}` is not renamed to `{new_name}` in any file"
    ));

    for Obstacle { file, span, kind } in obstacles.iter().take(OBSTACLE_LIMIT) {
        warning = warning.at(mark_in(file, *span, label_of(kind), unnamed));
    }
    if obstacles.len() > OBSTACLE_LIMIT {
        let more = counted(obstacles.len() - OBSTACLE_LIMIT, "more place");
        warning = warning.note(format!("and {more}"));
    }

    match &obstacles[0].kind {
        ObstacleKind::InDoubt(doubt) => explain_doubt(warning, doubt, unnamed),
        ObstacleKind::InMacroBody => warning.help(ENTER_MACROS),
        ObstacleKind::OutsideRun => {
            warning.help("run on the whole workspace, with `--hidden` if that file is hidden")
        }
        ObstacleKind::NameTaken if !matches!(rename.item.owner, Owner::Read(_)) => warning
            .help("name the new item in `using` too, and it is written in full where it must be"),
        _ => warning,
    }
}

fn label_of(obstacle: &ObstacleKind) -> &'static str {
    match obstacle {
        ObstacleKind::OutsideRun => "this file is not among those being rewritten",
        ObstacleKind::NotRenamed => "this is not renamed",
        ObstacleKind::InMacroBody => "this is in a macro's body",
        ObstacleKind::InDoubt(_) => "it is not sure that this is the item",
        ObstacleKind::NameTaken => "the new name means something else here",
        ObstacleKind::NotExported => "the new name would not be seen here",
        ObstacleKind::Field => "this may be a field that is named after the type",
        ObstacleKind::Symbol => "the linker knows it by this name",
        ObstacleKind::UnknownStart => "this may be the item, by a path that cannot be followed",
        ObstacleKind::ModuleFile => "a file or folder is named after this module",
        ObstacleKind::NoDeclaration => {
            "it is a member of a type, or no plain declaration makes it, \
             so its uses cannot all be found"
        }
    }
}
