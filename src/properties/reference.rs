//! The paper's small-step semantics, as plainly as it can be written. It shares nothing with the engine.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// A pattern, a right-hand side, or a value if it has no variable.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tree {
    Variable(u32),
    Unit,
    Pair(Box<Tree>, Box<Tree>),
    Variant(String, Box<Tree>),
}

pub type Substitution = BTreeMap<u32, Tree>;

impl Tree {
    pub fn pair(first: Self, second: Self) -> Self {
        Self::Pair(Box::new(first), Box::new(second))
    }

    pub fn variant(label: &str, payload: Self) -> Self {
        Self::Variant(label.to_owned(), Box::new(payload))
    }

    /// The paper's `match`. A variable that is already bound must meet the same value.
    pub fn matches(&self, value: &Self, found: &mut Substitution) -> bool {
        match (self, value) {
            (Self::Variable(name), _) => {
                found.entry(*name).or_insert_with(|| value.clone()) == value
            }
            (Self::Unit, Self::Unit) => true,
            (Self::Pair(a, b), Self::Pair(c, d)) => a.matches(c, found) && b.matches(d, found),
            (Self::Variant(ours, a), Self::Variant(theirs, b)) => {
                ours == theirs && a.matches(b, found)
            }
            _ => false,
        }
    }

    pub fn substituted(&self, value_of: &mut impl FnMut(u32) -> Self) -> Self {
        match self {
            Self::Variable(name) => value_of(*name),
            Self::Unit => Self::Unit,
            Self::Pair(first, second) => {
                Self::pair(first.substituted(value_of), second.substituted(value_of))
            }
            Self::Variant(label, payload) => Self::variant(label, payload.substituted(value_of)),
        }
    }

    pub fn rewritten(&self, left: &Self, right: &Self) -> Option<Self> {
        let mut found = Substitution::new();
        left.matches(self, &mut found)
            .then(|| right.substituted(&mut |name| found[&name].clone()))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Expr {
    Name(String),
    Rule(Tree, Tree),
    Seq,
    Choice,
    St(String, Box<Expr>),
    Apply(Box<Expr>, Box<Expr>),
    Run(Box<Expr>, Box<Expr>),
    Succ(Tree),
    Fail,
    Alt(Box<Expr>, Box<Expr>),
    Let(String, Box<Expr>, Box<Expr>),
}

impl Expr {
    pub fn apply(self, argument: Self) -> Self {
        Self::Apply(Box::new(self), Box::new(argument))
    }

    pub fn run(self, input: Self) -> Self {
        Self::Run(Box::new(self), Box::new(input))
    }

    pub fn alt(self, other: Self) -> Self {
        Self::Alt(Box::new(self), Box::new(other))
    }

    /// Only closed values are substituted, so no name can be captured.
    fn with(&self, name: &str, value: &Self) -> Self {
        let inside = |part: &Self| Box::new(part.with(name, value));
        match self {
            Self::Name(own) if own == name => value.clone(),
            Self::St(bound, body) if bound != name => Self::St(bound.clone(), inside(body)),
            Self::Apply(a, b) => Self::Apply(inside(a), inside(b)),
            Self::Run(a, b) => Self::Run(inside(a), inside(b)),
            Self::Alt(a, b) => Self::Alt(inside(a), inside(b)),
            Self::Let(bound, a, b) => Self::Let(
                bound.clone(),
                inside(a),
                if bound == name { b.clone() } else { inside(b) },
            ),
            _ => self.clone(),
        }
    }

    /// Everything that this can become in one step. A value becomes nothing.
    fn steps(&self) -> Vec<Self> {
        let (first, second, rebuild): (_, _, fn(Self, Self) -> Self) = match self {
            Self::Apply(a, b) => (a, b, Self::apply),
            Self::Run(a, b) => (a, b, Self::run),
            Self::Alt(a, b) => (a, b, Self::alt),
            Self::Let(name, value, body) => {
                let inner: Vec<_> = value
                    .steps()
                    .into_iter()
                    .map(|next| Self::Let(name.clone(), Box::new(next), body.clone()))
                    .collect();
                return if inner.is_empty() {
                    vec![body.with(name, value)]
                } else {
                    inner
                };
            }
            _ => return Vec::new(),
        };
        match (first.steps(), second.steps()) {
            (left, _) if !left.is_empty() => left
                .into_iter()
                .map(|next| rebuild(next, *second.clone()))
                .collect(),
            (_, right) if !right.is_empty() => right
                .into_iter()
                .map(|next| rebuild(*first.clone(), next))
                .collect(),
            _ => self.reductions(),
        }
    }

    /// The reduction rules, for an expression whose parts are values.
    fn reductions(&self) -> Vec<Self> {
        match self {
            Self::Apply(function, argument) => match &**function {
                Self::St(name, body) => vec![body.with(name, argument)],
                _ => Vec::new(),
            },
            Self::Alt(a, b) => {
                let successes: Vec<_> = [a, b]
                    .into_iter()
                    .filter(|side| ***side != Self::Fail)
                    .map(|side| *side.clone())
                    .collect();
                if successes.is_empty() {
                    vec![Self::Fail]
                } else {
                    successes
                }
            }
            Self::Run(strategy, input) => vec![match (&**strategy, &**input) {
                (_, Self::Fail) => Self::Fail,
                (Self::Rule(left, right), Self::Succ(value)) => {
                    value.rewritten(left, right).map_or(Self::Fail, Self::Succ)
                }
                (Self::Apply(partial, b), input) => match &**partial {
                    Self::Apply(combinator, a) if **combinator == Self::Seq => {
                        b.clone().run(a.clone().run(input.clone()))
                    }
                    Self::Apply(_, a) => a
                        .clone()
                        .run(input.clone())
                        .alt(b.clone().run(input.clone())),
                    _ => panic!("stuck: {self}"),
                },
                _ => panic!("stuck: {self}"),
            }],
            _ => Vec::new(),
        }
    }

    /// Every `v` for which this can reduce to `succ v`.
    pub fn successes(&self) -> BTreeSet<Tree> {
        let (mut seen, mut work) = (BTreeSet::new(), vec![self.clone()]);
        while let Some(expr) = work.pop() {
            if !seen.contains(&expr) {
                work.extend(expr.steps());
                seen.insert(expr);
            }
        }
        seen.into_iter()
            .filter_map(|expr| {
                if let Self::Succ(value) = expr {
                    Some(value)
                } else {
                    None
                }
            })
            .collect()
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(name) => write!(out, "v{name}"),
            Self::Unit => write!(out, "()"),
            Self::Pair(first, second) => write!(out, "({first}, {second})"),
            Self::Variant(label, payload) => write!(out, "({label} {payload})"),
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => write!(out, "{name}"),
            Self::Rule(left, right) => write!(out, "(rule {left} -> {right})"),
            Self::Seq => write!(out, "seq"),
            Self::Choice => write!(out, "choice"),
            Self::St(name, body) => write!(out, "(st {name} => {body})"),
            Self::Apply(a, b) | Self::Run(a, b) => write!(out, "({a} {b})"),
            Self::Succ(value) => write!(out, "(succ {value})"),
            Self::Fail => write!(out, "fail"),
            Self::Alt(a, b) => write!(out, "({a} <> {b})"),
            Self::Let(name, value, body) => write!(out, "(let {name} = {value} in {body})"),
        }
    }
}
