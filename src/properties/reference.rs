//! The paper's small-step semantics, as plainly as it can be written. It shares nothing with the
//! engine.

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
        if !left.matches(self, &mut found) {
            return None;
        }
        Some(right.substituted(&mut |name| found[&name].clone()))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum PaperExpr {
    Name(String),
    Rule(Tree, Tree),
    Seq,
    Choice,
    St(String, Box<PaperExpr>),
    Apply(Box<PaperExpr>, Box<PaperExpr>),
    Run(Box<PaperExpr>, Box<PaperExpr>),
    Succ(Tree),
    Fail,
    Alt(Box<PaperExpr>, Box<PaperExpr>),
    Let(String, Box<PaperExpr>, Box<PaperExpr>),
}

impl PaperExpr {
    pub fn name(name: &str) -> Self {
        Self::Name(name.to_owned())
    }

    /// `st parameter => body`
    pub fn combinator(parameter: &str, body: Self) -> Self {
        Self::St(parameter.to_owned(), Box::new(body))
    }

    /// `let name = value in body`
    pub fn binding(name: &str, value: Self, body: Self) -> Self {
        Self::Let(name.to_owned(), Box::new(value), Box::new(body))
    }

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
            Self::Let(bound, a, b) if bound == name => {
                Self::Let(bound.clone(), inside(a), b.clone())
            }
            Self::Let(bound, a, b) => Self::Let(bound.clone(), inside(a), inside(b)),
            _ => self.clone(),
        }
    }

    /// Everything that this can become in one step. A value becomes nothing.
    fn steps(&self) -> Vec<Self> {
        let (first, second) = match self {
            Self::Apply(a, b) | Self::Run(a, b) | Self::Alt(a, b) => (a, Some(b)),
            Self::Let(_, value, _) => (value, None),
            _ => return Vec::new(),
        };

        let in_first = first.steps();
        if !in_first.is_empty() {
            return in_first
                .into_iter()
                .map(|next| self.with_first(next))
                .collect();
        }

        let in_second = second.map(|second| second.steps()).unwrap_or_default();
        if !in_second.is_empty() {
            return in_second
                .into_iter()
                .map(|next| self.with_second(next))
                .collect();
        }
        self.reductions()
    }

    fn with_first(&self, first: Self) -> Self {
        let mut copy = self.clone();
        if let Self::Apply(a, _) | Self::Run(a, _) | Self::Alt(a, _) | Self::Let(_, a, _) =
            &mut copy
        {
            **a = first;
        }
        copy
    }

    fn with_second(&self, second: Self) -> Self {
        let mut copy = self.clone();
        if let Self::Apply(_, b) | Self::Run(_, b) | Self::Alt(_, b) = &mut copy {
            **b = second;
        }
        copy
    }

    /// The reduction rules, for an expression whose parts are values.
    fn reductions(&self) -> Vec<Self> {
        match self {
            Self::Let(name, value, body) => vec![body.with(name, value)],
            Self::Apply(function, argument) => match &**function {
                Self::St(name, body) => vec![body.with(name, argument)],
                _ => Vec::new(),
            },
            Self::Alt(a, b) => match (&**a, &**b) {
                (Self::Fail, only) | (only, Self::Fail) => vec![only.clone()],
                (a, b) => vec![a.clone(), b.clone()],
            },
            Self::Run(strategy, input) => vec![strategy.reduced_on(input)],
            _ => Vec::new(),
        }
    }

    fn reduced_on(&self, input: &Self) -> Self {
        let run = |strategy: &Self| strategy.clone().run(input.clone());
        match (self, input) {
            (_, Self::Fail) => Self::Fail,
            (Self::Rule(left, right), Self::Succ(value)) => {
                value.rewritten(left, right).map_or(Self::Fail, Self::Succ)
            }
            (Self::Apply(partial, b), _) => match &**partial {
                Self::Apply(combinator, a) if **combinator == Self::Seq => b.clone().run(run(a)),
                Self::Apply(_, a) => run(a).alt(run(b)),
                _ => panic!("stuck: {self} on {input}"),
            },
            _ => panic!("stuck: {self} on {input}"),
        }
    }

    /// Every `v` for which this can reduce to `succ v`.
    pub fn successes(&self) -> BTreeSet<Tree> {
        let mut successes = BTreeSet::new();
        let mut seen = BTreeSet::new();
        let mut pending = vec![self.clone()];
        while let Some(expr) = pending.pop() {
            if seen.contains(&expr) {
                continue;
            }
            if let Self::Succ(value) = &expr {
                successes.insert(value.clone());
            }
            pending.extend(expr.steps());
            seen.insert(expr);
        }
        successes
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

impl fmt::Display for PaperExpr {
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
