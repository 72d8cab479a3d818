//! Reads the written-out arguments of a primitive such as `is`, `replace` or `unused`.

use super::elaborator::Elaborator;
use super::value::{Env, Value};
use crate::diagnostic::Location;
use crate::lang::{Circumstance, Name, NodeKind, Setting, Sort, Version};
use crate::program::builtin::SpecialForm;
use crate::program::id::{RegexId, RuleId};
use crate::program::replacement::{Pieces, Replacement};
use crate::program::report::{Level, Report};
use crate::program::strategy::{Primitive, Strategy};
use crate::syntax::ast::{Arity, Constructor, Expr, ExprKind, TermExpr, TermKind, Variable};

impl<'m> Elaborator<'m> {
    pub fn special_form(
        &mut self,
        form: SpecialForm,
        arguments: &'m [Expr],
        env: &Env<'m>,
        at: Location,
    ) -> Value {
        let [first, ..] = arguments else {
            return self.report_misuse(form, at);
        };
        let first_at = self.at(env, first.span);
        let strings: Option<Vec<_>> = arguments.iter().map(string).collect();

        let primitive = match (form, &first.kind, strings.as_deref()) {
            (SpecialForm::Is, ExprKind::Name(kind), _) => {
                self.node_kind(kind, first_at).map(Primitive::Is)
            }
            (SpecialForm::Text, _, Some([regex])) => {
                self.regex(regex, first_at).map(Primitive::Text)
            }
            (SpecialForm::Replace, _, Some([regex, to])) => self
                .regex(regex, first_at)
                .and_then(|regex| self.replace(regex, &unescaped(to), env, at)),
            (SpecialForm::Note, _, Some([text])) => Some(Primitive::Note(unescaped(text))),
            (SpecialForm::Report(level), _, Some([text])) => {
                self.finding(level, &unescaped(text), env, at)
            }
            (SpecialForm::Attr, ExprKind::Term(term), None) => self
                .lower(env, at, |lowerer| {
                    lowerer.pattern(env.binding, term, Sort::Attribute)
                })
                .map(Primitive::Attr),
            (SpecialForm::HasType, ExprKind::Term(pattern), None) => {
                return self.has_type(pattern, env, at);
            }
            (SpecialForm::EnsureUse, ExprKind::Term(term), None) => self
                .lower(env, at, |lowerer| {
                    lowerer.constant(env.binding, term, Some(Sort::Import))
                })
                .map(Primitive::EnsureUse),
            (SpecialForm::OnVariable(operation), ..) if arguments.iter().all(is_capture) => {
                let captures: Vec<_> = arguments.iter().filter_map(Expr::as_variable).collect();
                self.lower(env, at, |lowerer| lowerer.arguments(env.binding, &captures))
                    .map(|rule| Primitive::OnVariable(operation, rule))
            }
            (SpecialForm::PackageText, _, Some([regex])) => self
                .regex(regex, first_at)
                .map(|_| Primitive::Holds(Circumstance::PackageText((*regex).to_owned()))),
            (_, _, Some([text])) => match circumstance(form, text) {
                Some(circumstance) => Some(Primitive::Holds(circumstance)),
                None => return self.report_misuse(form, at),
            },
            _ => return self.report_misuse(form, at),
        };

        match primitive {
            Some(primitive) => Value::Strategy(self.add(Strategy::Primitive(primitive), at)),
            None => Value::Broken,
        }
    }

    pub fn has_type(&mut self, pattern: &TermExpr, env: &Env<'m>, at: Location) -> Value {
        match self.lower(env, at, |lowerer| {
            lowerer.type_pattern(env.binding, pattern)
        }) {
            Some(rule) => self.about_types(Primitive::HasType(rule), at),
            None => Value::Broken,
        }
    }

    /// It is an error in a language that has no analyzer.
    pub fn about_types(&mut self, primitive: Primitive, at: Location) -> Value {
        let language = self.program.language;
        if language.analyzer(Vec::new()).is_none() {
            let message = format!("there are no type conditions for {}", language.name());
            return self.report(self.error_at(message, at, ""));
        }
        Value::Strategy(self.add(Strategy::Primitive(primitive), at))
    }

    pub fn report_misuse(&mut self, form: SpecialForm, at: Location) -> Value {
        let message = "this primitive does not have the arguments it needs";
        let help = format!("write it like this: {}", form.usage());
        self.report(self.error_at(message, at, "").help(help))
    }

    /// A `$name` in `to` is a group if the expression has one of that name, or else a capture.
    fn replace(
        &mut self,
        regex: RegexId,
        to: &str,
        env: &Env<'m>,
        at: Location,
    ) -> Option<Primitive> {
        let is_capture = |name: &str| {
            let mut groups = self.program[regex].capture_names().flatten();
            let capture = env.captures.iter().rfind(|capture| capture.name == name);
            capture.is_some_and(|it| it.arity == Arity::One) && groups.all(|group| group != name)
        };
        let Pieces {
            templates,
            captures,
        } = Pieces::of(to, is_capture);

        let captures = self.listing(&captures, env, at)?;
        Some(Primitive::Replace(
            regex,
            Replacement {
                templates,
                captures,
            },
        ))
    }

    /// A `$name` in `text` is a capture if there is one of that name.
    fn finding(
        &mut self,
        level: Level,
        text: &str,
        env: &Env<'m>,
        at: Location,
    ) -> Option<Primitive> {
        let is_capture = |name: &str| env.captures.iter().any(|capture| capture.name == name);
        let Pieces {
            templates,
            captures,
        } = Pieces::of(text, is_capture);

        let mut pieces: Vec<_> = templates.iter().map(|it| it.replace("$$", "$")).collect();
        for (name, after) in captures.iter().zip(&mut pieces[1..]) {
            if arity_of(name, env) == Arity::List && after.starts_with("...") {
                after.drain(.."...".len());
            }
        }
        Some(Primitive::Report(Report {
            level,
            pieces,
            captures: self.listing(&captures, env, at)?,
        }))
    }

    /// The rule that lists these captures, if there are any. `None` if it has errors.
    fn listing(&mut self, names: &[&str], env: &Env<'m>, at: Location) -> Option<Option<RuleId>> {
        if names.is_empty() {
            return Some(None);
        }
        let variable = |name: &&str| Variable {
            name: Some((*name).to_owned()),
            arity: arity_of(name, env),
            span: at.span,
        };
        let variables: Vec<_> = names.iter().map(variable).collect();
        let rule = self.lower(env, at, |lowerer| {
            lowerer.arguments(env.binding, &variables)
        });
        rule.map(Some)
    }

    fn node_kind(&mut self, wanted: &str, at: Location) -> Option<NodeKind> {
        let language = self.program.language;
        let kinds = self.known.node_kinds.get_or_init(|| language.node_kinds());
        if let Some(&(_, kind)) = kinds.iter().find(|&&(name, _)| name == wanted) {
            return Some(kind);
        }

        let error = self
            .error_at(format!("unknown node kind `{wanted}`"), at, "")
            .suggest(wanted, kinds.iter().map(|&(name, _)| name))
            .note("the kinds are those of the language's tree-sitter grammar");
        self.report(error);
        None
    }

    fn regex(&mut self, text: &str, at: Location) -> Option<RegexId> {
        if self.program.is_bundled(at) {
            return Some(self.program.regexes.add_bundled(text));
        }
        let error = match self.program.regexes.add(text) {
            Ok(id) => return Some(id),
            Err(error) => error.to_string(),
        };

        // The lines before the last only repeat the expression.
        let last_line = error.lines().last().unwrap_or_default();
        let cause = last_line.trim_start_matches("error: ");
        self.report(self.error_at("this is not a regular expression", at, cause));
        None
    }
}

/// `None` unless `form` asks for one, and `text` fits it.
fn circumstance(form: SpecialForm, text: &str) -> Option<Circumstance> {
    let names = || {
        let names: Vec<_> = text.split_whitespace().map(Name::from).collect();
        (!names.is_empty()).then_some(names)
    };
    let year = || {
        if text.len() == 4 {
            text.parse().ok()
        } else {
            None
        }
    };

    Some(match form {
        SpecialForm::Edition => Circumstance::Setting(Setting::Edition(year()?)),
        SpecialForm::Supports => Circumstance::Setting(Setting::Supports(Version::parse(text)?)),
        SpecialForm::Allowed => Circumstance::Setting(Setting::Allowed(names()?)),
        SpecialForm::Defines => Circumstance::Defines(names()?),
        SpecialForm::ReachedFrom => Circumstance::ReachedFrom(names()?),
        _ => return None,
    })
}

fn arity_of(name: &str, env: &Env) -> Arity {
    let capture = env.captures.iter().rfind(|capture| capture.name == name);
    capture.map_or(Arity::One, |capture| capture.arity)
}

fn is_capture(expr: &Expr) -> bool {
    expr.as_variable().is_some()
}

/// The text between double quotes, if `expr` is just that.
fn string(expr: &Expr) -> Option<&str> {
    let ExprKind::Term(term) = &expr.kind else {
        return None;
    };
    let TermKind::Variant(Constructor::Name(text), None) = &term.kind else {
        return None;
    };
    str::from_utf8(text).ok()
}

/// The text that `replace` puts in, or `note` or `warn` says. A backslash that starts no escape
/// stands for itself.
fn unescaped(mut written: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = written.split_once('\\') {
        let (meant, length) = match after.chars().next() {
            Some('\\') => ('\\', 1),
            Some('n') => ('\n', 1),
            Some('r') => ('\r', 1),
            Some('t') => ('\t', 1),
            Some('0') => ('\0', 1),
            _ => ('\\', 0),
        };
        text.push_str(before);
        text.push(meant);
        written = &after[length..];
    }
    text + written
}
