//! The warnings and errors about what rules did in one source file.

use rustc_hash::{FxHashMap, FxHashSet};

use super::macro_syntax::Violation;
use super::named_document::NamedDocument;
use crate::diagnostic::{Diagnostic, Mark, WarningKind, counted};
use crate::engine::{Limit, Step, Stopped};
use crate::program::{Program, StrategyId};
use crate::source::{Document, sketch};
use crate::term::{Label, Span, Term};

/// Warnings past this many in one file are only counted.
const WARNING_LIMIT: usize = 100;

pub struct Notices<'a, 'n> {
    pub program: &'n Program,
    /// What the run applies.
    root: StrategyId,
    pub file: NamedDocument<'a, 'n>,
    warnings: Vec<Diagnostic>,
    /// Each span gets one warning of a kind.
    warned: FxHashSet<(Span, WarningKind)>,
    /// Whether the strategy silences a kind of warning about a step, or about none.
    allowed: FxHashMap<(WarningKind, Option<StrategyId>), bool>,
}

impl<'a, 'n> Notices<'a, 'n> {
    pub fn new(program: &'n Program, root: StrategyId, file: NamedDocument<'a, 'n>) -> Self {
        Self {
            program,
            root,
            file,
            warnings: Vec::new(),
            warned: FxHashSet::default(),
            allowed: FxHashMap::default(),
        }
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        if self.warned.len() > WARNING_LIMIT {
            let more = counted(self.warned.len() - WARNING_LIMIT, "more warning");
            let message = format!("{} has {more} like these", self.file.name);
            self.warnings.push(Diagnostic::warning(message));
        }
        self.warnings
    }

    /// `build` is only called for a warning that will be shown.
    pub fn warn(&mut self, span: Span, kind: WarningKind, build: impl FnOnce(&Self) -> Diagnostic) {
        self.warn_of(None, span, kind, build);
    }

    /// Like `warn`, with the step that it is about, if it is about one.
    pub fn warn_of(
        &mut self,
        by: Option<StrategyId>,
        span: Span,
        kind: WarningKind,
        build: impl FnOnce(&Self) -> Diagnostic,
    ) {
        let is_allowed = || self.program.allows_in_run(kind, self.root, by);
        if *self.allowed.entry((kind, by)).or_insert_with(is_allowed) {
            return;
        }

        let is_new = self.warned.insert((span, kind));
        if is_new && self.warned.len() <= WARNING_LIMIT {
            self.warnings.push(build(self).named(kind));
        }
    }

    pub fn rule_mark(&self, by: StrategyId, label: &str) -> Mark {
        self.program.sources.mark(self.program.location(by), label)
    }

    /// Says which rule it was without showing its source, since a warning may come many times.
    pub fn rule_name(&self, by: StrategyId) -> String {
        let mark = self.rule_mark(by, "");
        format!("`{}` ({})", self.program.name_of(by), mark.position())
    }

    pub fn syntax_error(&mut self, offset: usize) {
        self.warn(Span::at(offset), WarningKind::Syntax, |notices| {
            notices.file.syntax_error(offset)
        });
    }

    pub fn unread(&mut self, span: Span) {
        self.warn(span, WarningKind::Syntax, |notices| {
            notices.file.unread(span)
        });
    }

    pub fn violation(&mut self, Violation { step, macro_name }: Violation) {
        self.warn_of(Some(step.by), step.span, WarningKind::Refusal, |notices| {
            let rule = notices.rule_name(step.by);
            let name = String::from_utf8_lossy(macro_name);
            let message =
                format!("a match is left alone: {rule} would change the syntax of `{name}!`");
            let label = "the macro's definition asks for these very tokens, or ones of their kind";
            Diagnostic::warning(message).at(notices.file.mark(step.span, label))
        });
    }

    /// Warns of a step that was banned.
    pub fn refusal(&mut self, step: &Step<'a>) {
        self.warn_of(Some(step.by), step.span, WarningKind::Refusal, |notices| {
            let rule = notices.rule_name(step.by);
            let language = notices.program.language.name();
            let message = format!(
                "a match is left alone: the result of {rule} would not be the intended \
                 {language} here"
            );

            let is_deletion = step.after.label == Label::Run && step.after.children.is_empty();
            let label = if is_deletion {
                "only an element of a list can be deleted".to_owned()
            } else if let Some(result) = glimpse(notices.file.document, step.after) {
                format!("this would become `{result}`")
            } else {
                String::new()
            };
            Diagnostic::warning(message).at(notices.file.mark(step.span, label))
        });
    }

    pub fn import_clash(&mut self, by: StrategyId, span: Span) {
        self.warn_of(Some(by), span, WarningKind::Clash, |notices| {
            let rule = notices.rule_name(by);
            let message = format!("{rule} fails: another import or item has that name");
            Diagnostic::warning(message).at(notices.file.mark(span, ""))
        });
    }

    /// Warns if the step copies or drops code that may have an effect.
    pub fn effects(&mut self, step: &Step<'a>) {
        let Some(rule) = self.program.rule_of(step.by) else {
            return;
        };
        let language = self.program.language;
        for (capture, value) in rule.captures.iter().zip(step.captures) {
            let is_uneven = capture.name.is_some()
                && capture.on_left > 0
                && capture.on_left != capture.on_right;
            // The body of a function that is copied or deleted does not run there.
            if !is_uneven || language.is_pure(value) || language.is_pure(step.before) {
                continue;
            }

            let (verb, kind) = if capture.on_right > capture.on_left {
                ("copies", WarningKind::CopiedCode)
            } else {
                ("drops", WarningKind::DroppedCode)
            };
            let span = value.placement.anchor.unwrap_or(step.span);
            self.warn_of(Some(step.by), span, kind, |notices| {
                let rule = notices.rule_name(step.by);
                let capture = capture.spelling();
                let help = format!("to leave such matches alone, add `where pure {capture}`");
                Diagnostic::warning(format!("{rule} {verb} code that may have an effect"))
                    .at(notices.file.mark(span, ""))
                    .help(help)
            });
        }
    }

    pub fn stopped(&self, stopped: Stopped) -> Diagnostic {
        let Stopped { limit, by, span } = stopped;
        let name = self.file.name;
        let rule = self.program.name_of(by);
        let message = format!("the strategy hit {limit}, and {name} is left alone");
        let error = Diagnostic::error(message)
            .at(self.file.mark(span, "it was at work here"))
            .at(self.rule_mark(by, &format!("in `{rule}`")));

        match limit {
            Limit::Steps(_) | Limit::Work(_) | Limit::Memory(_) => error.help(
                "a rule that matches its own result never ends; if this does end, raise \
                 `--max-steps`",
            ),
            _ => error,
        }
    }
}

/// A value as source, if that is one short line.
pub fn glimpse<'a>(document: &Document<'a>, term: Term<'a>) -> Option<String> {
    const WIDEST: usize = 80;
    if term.size() as usize > 4 * WIDEST {
        return None;
    }
    let text = sketch(document, term);
    (text.len() <= WIDEST && !text.contains('\n')).then_some(text)
}
