//! Reads the written-out arguments of `is`, `text`, `replace`, `attr` and `ensure_use`.

use super::{Elaborator, Env, Value};
use crate::diagnostic::Location;
use crate::lang::Sort;
use crate::program::builtin::Form;
use crate::program::{Primitive, RegexId, Strategy};
use crate::syntax::ast::{Expr, ExprKind, Head, TermExpr, TermKind};

fn string(expr: &Expr) -> Option<String> {
    match &expr.kind {
        ExprKind::Term(TermExpr {
            kind: TermKind::Variant(Head::Name(text), None),
            ..
        }) => String::from_utf8(text.clone()).ok(),
        _ => None,
    }
}

impl<'m> Elaborator<'m> {
    pub(super) fn misused(&mut self, form: Form, at: Location) -> Value {
        self.report(
            self.error_at(
                "this primitive does not have the arguments it needs",
                at,
                "",
            )
            .help(format!("write it like this: {}", form.usage())),
        )
    }

    pub(super) fn primitive(
        &mut self,
        form: Form,
        arguments: &'m [Expr],
        env: &Env<'m>,
        at: Location,
    ) -> Value {
        let first_at = self.at(env, arguments[0].span);
        let strings: Option<Vec<_>> = arguments.iter().map(string).collect();
        let primitive = match (form, &arguments[0].kind, strings.as_deref()) {
            (Form::Is, ExprKind::Name(kind), _) => self.node_kind(kind, first_at),
            (Form::Text, _, Some([regex])) => self.regex(regex, first_at).map(Primitive::Text),
            (Form::Replace, _, Some([regex, to])) => self
                .regex(regex, first_at)
                .map(|regex| Primitive::Replace(regex, to.clone())),
            (Form::Attr, ExprKind::Term(term), None) => self
                .compiled(env, at, |compiler| {
                    compiler.pattern(env.binding, term, Sort::Attribute)
                })
                .map(Primitive::Attr),
            (Form::EnsureUse, ExprKind::Term(term), None) => self
                .compiled(env, at, |compiler| {
                    compiler.constant(env.binding, term, Some(Sort::Import))
                })
                .map(Primitive::EnsureUse),
            _ => return self.misused(form, at),
        };
        primitive.map_or(Value::Broken, |primitive| {
            Value::Strategy(self.add(Strategy::Primitive(primitive), at))
        })
    }

    fn node_kind(&mut self, name: &str, at: Location) -> Option<Primitive> {
        let kinds = self.program.language.node_kinds();
        let found = kinds
            .iter()
            .find(|kind| kind.0 == name)
            .map(|kind| Primitive::Is(kind.1));
        if found.is_none() {
            let error = self
                .error_at(format!("unknown node kind `{name}`"), at, "")
                .suggest(name, kinds.iter().map(|kind| kind.0));
            self.report(error.note("the kinds are those of the language's tree-sitter grammar"));
        }
        found
    }

    fn regex(&mut self, text: &str, at: Location) -> Option<RegexId> {
        if let Some(known) = self
            .program
            .regexes
            .iter()
            .position(|known| known.as_str() == text)
        {
            return Some(RegexId::new(known));
        }
        match regex::bytes::Regex::new(text) {
            Ok(regex) => {
                self.program.regexes.push(regex);
                Some(RegexId::new(self.program.regexes.len() - 1))
            }
            Err(error) => {
                let error = error.to_string();
                let cause = error
                    .lines()
                    .last()
                    .unwrap_or_default()
                    .trim_start_matches("error: ");
                self.report(self.error_at("this is not a regular expression", at, cause));
                None
            }
        }
    }
}
