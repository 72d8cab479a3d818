//! The warnings and errors about one source file.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, Mark, counted};
use crate::engine::{Limit, Step, Stopped};
use crate::lang::DEPTH_LIMIT;
use crate::program::{Program, StrategyId};
use crate::source::{Document, sketch};
use crate::term::{Label, Role, Span, Term};

/// Warnings past this many in one file are only counted.
const WARNING_LIMIT: usize = 100;

#[derive(Clone, Copy)]
pub struct Place<'a, 'n> {
    pub name: &'n str,
    pub document: &'n Document<'a>,
}

impl Place<'_, '_> {
    pub fn mark(self, span: Span, label: impl Into<String>) -> Mark {
        Mark::new(self.name, &self.document.lines, span, label)
    }

    fn mark_offset(self, offset: usize) -> Mark {
        let token = self.document.language.next_token(
            self.document.text,
            Span::new(offset, self.document.text.len()),
        );
        self.mark(token.unwrap_or(Span::at(offset)), "")
    }

    pub fn too_deep(self, offset: usize) -> Diagnostic {
        let error = Diagnostic::error(format!(
            "{} is nested deeper than the nesting limit, and is left alone",
            self.name
        ));
        error.at(self.mark_offset(offset)).note(format!(
            "the limit is {DEPTH_LIMIT} levels, and fewer for macros and modules within one another"
        ))
    }

    pub fn syntax_error(self, offset: usize) -> Diagnostic {
        Diagnostic::warning("an item with a syntax error is left alone")
            .at(self.mark_offset(offset))
    }
}

pub struct Notices<'a, 'n> {
    pub program: &'n Program,
    pub file: Place<'a, 'n>,
    warnings: Vec<Diagnostic>,
    /// Each place gets one warning of a kind.
    warned: FxHashSet<(Span, Kind)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Syntax,
    Refusal,
    Clash,
    Effect,
    FormatString,
}

/// The first line of a value, if it is short.
pub fn glimpse<'a>(document: &Document<'a>, term: Term<'a>) -> Option<String> {
    const WIDEST: usize = 80;
    (term.size as usize <= 4 * WIDEST)
        .then(|| sketch(document, term))
        .filter(|text| text.len() <= WIDEST && !text.contains('\n'))
}

impl<'a, 'n> Notices<'a, 'n> {
    pub fn new(program: &'n Program, file: Place<'a, 'n>) -> Self {
        Self {
            program,
            file,
            warnings: Vec::new(),
            warned: FxHashSet::default(),
        }
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        if let Some(more @ 1..) = self.warned.len().checked_sub(WARNING_LIMIT) {
            self.warnings.push(Diagnostic::warning(format!(
                "{} has {} like these",
                self.file.name,
                counted(more, "more warning")
            )));
        }
        self.warnings
    }

    fn warn(&mut self, span: Span, kind: Kind, warning: impl FnOnce(&Self) -> Diagnostic) {
        if self.warned.insert((span, kind)) && self.warned.len() <= WARNING_LIMIT {
            self.warnings.push(warning(self));
        }
    }

    pub fn rule_mark(&self, by: StrategyId, label: &str) -> Mark {
        self.program.sources.mark(self.program.location(by), label)
    }

    /// Says which rule it was without showing its source, since a warning may come many times.
    pub fn rule_name(&self, by: StrategyId) -> String {
        format!(
            "`{}` ({})",
            self.program.name_of(by),
            self.rule_mark(by, "").position()
        )
    }

    pub fn syntax_error(&mut self, offset: usize) {
        self.warn(Span::at(offset), Kind::Syntax, |notices| {
            notices.file.syntax_error(offset)
        });
    }

    pub fn refusal(&mut self, step: &Step<'a>) {
        self.warn(step.span, Kind::Refusal, |notices| {
            let (place, language) = (notices.file, notices.program.language.name());
            let label = match glimpse(place.document, step.after) {
                _ if step.after.label == Label::Run && step.after.children.is_empty() => {
                    "only an element of a list can be deleted".to_owned()
                }
                Some(result) => format!("this would become `{result}`"),
                None => String::new(),
            };
            let message = format!(
                "a match is left alone: the result of {} would not be the intended {language} here",
                notices.rule_name(step.by)
            );
            Diagnostic::warning(message).at(place.mark(step.span, label))
        });
    }

    pub fn import_clash(&mut self, by: StrategyId, span: Span) {
        self.warn(span, Kind::Clash, |notices| {
            Diagnostic::warning(format!(
                "{} fails: another import or item has that name",
                notices.rule_name(by)
            ))
            .at(notices.file.mark(span, ""))
        });
    }

    pub fn about_steps<'s>(&mut self, file: Term<'a>, steps: impl Iterator<Item = &'s Step<'a>>)
    where
        'a: 's,
    {
        let mut renamed = Vec::new();
        for step in steps {
            self.effects(step);
            let may_be_variable = matches!(
                step.before.placement.role,
                Role::Expression | Role::Pattern | Role::Other
            );
            if step.before.label == Label::Name && may_be_variable {
                renamed.push((step.before.text, step.span));
            }
        }
        if !renamed.is_empty() {
            renamed.sort_unstable();
            self.format_strings(file, &renamed);
        }
    }

    fn effects(&mut self, step: &Step<'a>) {
        let Some(rule) = self.program.rule_of(step.by) else {
            return;
        };
        for (capture, value) in rule.captures.iter().zip(step.captures) {
            let is_uneven = capture.name.is_some()
                && capture.on_left > 0
                && capture.on_left != capture.on_right;
            // The body of a function that is copied or deleted does not run there.
            if is_uneven
                && !self.program.language.is_pure(value)
                && !self.program.language.is_pure(step.before)
            {
                let verb = if capture.on_right > capture.on_left {
                    "copies"
                } else {
                    "drops"
                };
                let span = value.placement.anchor.unwrap_or(step.span);
                self.warn(span, Kind::Effect, |notices| {
                    let warning = Diagnostic::warning(format!(
                        "{} {verb} code that may have an effect",
                        notices.rule_name(step.by)
                    ));
                    let help = format!(
                        "to leave such matches alone, add `where pure {}`",
                        capture.spelling()
                    );
                    warning.at(notices.file.mark(span, "")).help(help)
                });
            }
        }
    }

    /// `renamed` is in order. A local name counts within its item, and a constant's throughout the file.
    fn format_strings(&mut self, file: Term<'a>, renamed: &[(&[u8], Span)]) {
        let document = self.file.document;
        for item in file.children.iter().map(|item| item.placement.span) {
            for (name, span) in document
                .language
                .names_in_format_strings(document.text, item)
            {
                let scope = if name[0].is_ascii_uppercase() {
                    document.span()
                } else {
                    item
                };
                let first = renamed.get(renamed.partition_point(|&(other, place)| {
                    (other, place.start()) < (name, scope.start())
                }));
                if first.is_some_and(|&(other, place)| other == name && scope.contains(place)) {
                    let message = format!(
                        "`{}` is rewritten, but a format string still uses it",
                        String::from_utf8_lossy(name)
                    );
                    self.warn(span, Kind::FormatString, |notices| {
                        Diagnostic::warning(message).at(notices.file.mark(span, "not changed"))
                    });
                }
            }
        }
    }

    pub fn stopped(
        &self,
        Stopped {
            limit,
            by,
            span: place,
        }: Stopped,
    ) -> Diagnostic {
        let error = Diagnostic::error(format!(
            "the strategy hit {limit}, and {} is left alone",
            self.file.name
        ));
        let error = error
            .at(self.file.mark(place, "it was at work here"))
            .at(self.rule_mark(by, &format!("in `{}`", self.program.name_of(by))));
        match limit {
            Limit::Steps(_) | Limit::Work(_) | Limit::Memory(_) => error
                .help("a rule that matches its own result never ends; if this does end, raise `--max-steps`"),
            _ => error,
        }
    }

    pub fn unwritable(&self, place: Span) -> Diagnostic {
        let message = format!(
            "the rewritten text does not read back as intended, and {} is left alone",
            self.file.name
        );
        Diagnostic::error(message).at(self.file.mark(place, ""))
    }
}
