//! What an expression evaluates to, and what it can see.

use std::rc::Rc;

use crate::diagnostic::Location;
use crate::program::builtin::Combinator;
use crate::program::id::StrategyId;
use crate::program::lower::OuterCapture;
use crate::program::scope::Site;
use crate::syntax::ast::Expr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Strategy(StrategyId),
    Result(StrategyId),
    /// An index into `Known::functions`.
    Function(usize),
    /// Its error is already reported.
    Broken,
}

/// A value that something is applied to.
#[derive(Clone, Copy)]
pub struct Argument {
    pub value: Value,
    pub at: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Builtin(Combinator),
    Def(Site),
}

/// A callee, and the arguments that it has so far.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Application {
    pub callee: Callee,
    pub arguments: Vec<Value>,
}

impl Application {
    /// With no arguments yet.
    pub fn of(callee: Callee) -> Self {
        Self {
            callee,
            arguments: Vec::new(),
        }
    }
}

#[derive(Clone)]
pub enum Function<'m> {
    /// Still short of arguments.
    Partial(Application),
    /// `st parameter => body`.
    Closure {
        parameter: &'m str,
        body: &'m Expr,
        env: Env<'m>,
    },
}

#[derive(Clone)]
pub struct Env<'m> {
    /// The top-level declaration that the expression is in.
    pub site: Site,
    /// The innermost binding, which gives rules their name.
    pub binding: &'m str,
    /// The captures of the rules whose conditions enclose this point.
    pub captures: Rc<Vec<OuterCapture>>,
    innermost: Option<Rc<Local<'m>>>,
}

/// A parameter, or the name of a `let … in`.
struct Local<'m> {
    name: &'m str,
    value: Value,
    outer: Option<Rc<Local<'m>>>,
}

impl<'m> Env<'m> {
    pub fn new(site: Site, binding: &'m str) -> Self {
        Self {
            site,
            binding,
            captures: Rc::default(),
            innermost: None,
        }
    }

    /// With one more local.
    pub fn with(&self, name: &'m str, value: Value) -> Self {
        let outer = self.innermost.clone();
        Self {
            innermost: Some(Rc::new(Local { name, value, outer })),
            ..self.clone()
        }
    }

    pub fn local(&self, name: &str) -> Option<Value> {
        let local = self.locals().find(|local| local.name == name)?;
        Some(local.value)
    }

    pub fn local_names(&self) -> impl Iterator<Item = &'m str> {
        self.locals().map(|local| local.name)
    }

    fn locals(&self) -> impl Iterator<Item = &Local<'m>> {
        std::iter::successors(self.innermost.as_deref(), |local| local.outer.as_deref())
    }
}
