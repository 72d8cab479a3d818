//! Evaluates a name: a local, else a top-level binding, else a builtin.

use super::elaborator::Elaborator;
use super::value::{Application, Callee, Env, Value};
use crate::diagnostic::{Diagnostic, Location};
use crate::program::builtin::{self, Builtin, FalseFriend};
use crate::program::scope::Site;
use crate::program::strategy::{Primitive, Strategy};
use crate::syntax::ast::BindingKind;
use crate::term::with_stack;

impl<'m> Elaborator<'m> {
    pub fn name(&mut self, name: &str, env: &Env<'m>, at: Location) -> Value {
        if let Some(value) = env.local(name) {
            return value;
        }
        if let Some(site) = self.scopes.resolve(name, env.site) {
            return self.global(site, at);
        }

        match builtin::named(name) {
            Some(Builtin::Strategy(Strategy::Primitive(Primitive::TypeOf))) => {
                self.about_types(Primitive::TypeOf, at)
            }
            Some(Builtin::Strategy(strategy)) => Value::Strategy(self.add(strategy, at)),
            Some(Builtin::Combinator(combinator)) => {
                self.call(Application::of(Callee::Builtin(combinator)), at)
            }
            Some(Builtin::SpecialForm(form)) => self.report_misuse(form, at),
            None if self.modules[env.site.module.index()].lacks_import => Value::Broken,
            None => self.report(self.unknown_name(name, env, at)),
        }
    }

    /// The value of a top-level binding.
    pub fn global(&mut self, site: Site, used_at: Location) -> Value {
        let Some(binding) = self.scopes.binding(site) else {
            return Value::Broken;
        };
        if binding.kind == BindingKind::Def {
            return self.call(Application::of(Callee::Def(site)), used_at);
        }
        if let Some(&value) = self.known.lets.get(&site) {
            return value;
        }

        let env = self.env(site);
        let value = with_stack(|| self.evaluate(&binding.body, &env));
        self.known.lets.insert(site, value);
        value
    }

    /// The builtin that `name` means here, unless a binding hides it.
    pub fn builtin(&self, name: &str, env: &Env<'m>) -> Option<Builtin> {
        let builtin = builtin::named(name)?;
        if env.local(name).is_some() || self.scopes.resolve(name, env.site).is_some() {
            return None;
        }
        Some(builtin)
    }

    fn unknown_name(&self, name: &str, env: &Env<'m>, at: Location) -> Diagnostic {
        let error = self.error_at(format!("no strategy is named `{name}`"), at, "");

        if let Some(FalseFriend { meant, alike }) = builtin::false_friend(name) {
            let help = format!(
                "ELEVATE's `{name}` stops at the first success; \
                 here, as in Stratego, that is `{meant}`"
            );
            let note =
                format!("`{alike}` is a different traversal, which must succeed at every node");
            return error.help(help).note(note);
        }

        match self.scopes.resolve(name, Site::end_of(env.site.module)) {
            Some(site) if site == env.site => error.help(format!(
                "a `let` cannot refer to itself; to recur, write `def {name} = …`"
            )),
            Some(_) => error.help(format!(
                "`{name}` is bound further down; move its `let` above this one"
            )),
            None => {
                let globals = self.scopes.names(env.site.module);
                let names = globals.chain(builtin::names()).chain(env.local_names());
                error.suggest(name, names)
            }
        }
    }
}
