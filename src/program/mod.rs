//! A strategy file and its imports, as one graph of strategies.
//!
//! Names are resolved, combinators and `def`s are applied, and quotes are patterns. The checker and
//! the engine both read this graph, so a type is a statement about what runs.

mod align;
mod builtin;
mod compile;
mod elaborate;
mod facts;
mod library;
mod load;
mod rule;
mod scope;

use std::ops::Index;

pub use facts::Facts;
pub use library::{LIBRARY, bundled};
pub use load::Input;
pub use rule::{Rule, RuleKind};

use crate::diagnostic::{Diagnostic, Location, Sources};
use crate::lang::{Language, NodeKind, Sort};

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $name {
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    StrategyId
    /// A rule as it is written. A `def` may run it with different conditions.
    RuleId
    RegexId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Traversal {
    All,
    One,
    Some,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    Snake,
    Camel,
    Pascal,
    Upper,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Is(NodeKind),
    Text(RegexId),
    Pure,
    /// The attribute is the rule's left side.
    Attr(RuleId),
    Fold,
    Replace(RegexId, String),
    Case(Case),
    /// The import is the rule's right side.
    EnsureUse(RuleId),
}

impl Primitive {
    pub fn only_tests(&self) -> bool {
        matches!(
            self,
            Self::Is(_) | Self::Text(_) | Self::Pure | Self::Attr(_)
        )
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Strategy {
    Id,
    Fail,
    /// With the strategy of each of its conditions.
    Rule(RuleId, Vec<StrategyId>),
    Sequence(Vec<StrategyId>),
    Choice(Vec<StrategyId>),
    LeftChoice(Vec<StrategyId>),
    Traverse(Traversal, StrategyId),
    Test(StrategyId),
    Not(StrategyId),
    Changed(StrategyId),
    /// The body of a `def` for one set of arguments. Every cycle in the graph goes through one.
    Call(StrategyId),
    Primitive(Primitive),
    /// Stands for a combinator's argument while its type is worked out.
    Parameter(usize),
    /// A `def` whose arguments grow at each call, past the point where it was unfolded.
    Unexpanded,
    /// Stands for something whose error is already reported.
    Unknown,
}

impl Strategy {
    pub fn parts(&self) -> &[StrategyId] {
        match self {
            Self::Rule(_, parts)
            | Self::Sequence(parts)
            | Self::Choice(parts)
            | Self::LeftChoice(parts) => parts,
            Self::Traverse(_, part)
            | Self::Test(part)
            | Self::Not(part)
            | Self::Changed(part)
            | Self::Call(part) => std::slice::from_ref(part),
            _ => &[],
        }
    }
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Strategy,
    /// A result. It is held as the strategy that gives that result from any input.
    Result,
    /// A combinator of this many strategies, held as its application to `Strategy::Parameter`s.
    Combinator(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Written at the top level of the file that was asked for.
    Own,
    Imported,
    /// A `let … in`.
    Local,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub name: String,
    pub body: Location,
    pub meaning: Meaning,
    pub strategy: StrategyId,
    pub reach: Reach,
    /// Whether it is an error for it to have no trace: not so for an expression given to `eval`.
    pub must_succeed: bool,
}

#[derive(Clone, Debug)]
pub struct Example {
    pub name: String,
    pub at: Location,
    pub entry: Entry,
    pub sort: Option<Sort>,
    pub input: String,
    pub output: Option<String>,
}

/// A strategy that a run can start with.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub strategy: StrategyId,
    /// The same strategy under `everywhere`.
    pub everywhere: StrategyId,
    pub at: Location,
}

pub struct Program {
    pub language: &'static dyn Language,
    pub sources: Sources,
    /// Whether the file that was asked for could be read at all.
    pub was_found: bool,
    /// In the order in which they are written, imports first.
    pub bindings: Vec<Binding>,
    pub examples: Vec<Example>,
    /// The top-level names that the file can see, the latest last.
    entries: Vec<(String, Result<Entry, Meaning>)>,
    strategies: Vec<(Strategy, Location)>,
    rules: Vec<Rule>,
    regexes: Vec<regex::bytes::Regex>,
}

impl Program {
    /// Reads `input` and its imports. With `context`, it also sees that file's bindings.
    pub fn read(input: Input, context: Option<Input>) -> (Self, Vec<Diagnostic>) {
        let loaded = load::load(input, context);
        let program = Self {
            language: loaded.language,
            sources: loaded.sources,
            was_found: loaded.was_found,
            bindings: Vec::new(),
            examples: Vec::new(),
            entries: Vec::new(),
            strategies: Vec::new(),
            rules: Vec::new(),
            regexes: Vec::new(),
        };
        elaborate::elaborate(program, &loaded.modules, loaded.diagnostics)
    }

    pub fn entry(&self, name: &str) -> Result<Entry, Diagnostic> {
        match self
            .entries
            .iter()
            .rfind(|entry| entry.0 == name)
            .map(|entry| entry.1)
        {
            Some(Ok(entry)) => Ok(entry),
            Some(Err(Meaning::Result)) => Err(Diagnostic::error(format!(
                "`{name}` is a result, not a strategy"
            ))
            .help("show it with `rewrite eval`")),
            Some(Err(_)) => Err(Diagnostic::error(format!(
                "`{name}` is a combinator, not a strategy"
            ))
            .help("apply it to a strategy")),
            None => Err(
                Diagnostic::error(format!("the strategy has no binding named `{name}`"))
                    .suggest(name, self.entries.iter().map(|entry| entry.0.as_str()))
                    .help(format!(
                        "add `let {name} = …`, or choose a binding with `--entry NAME`"
                    )),
            ),
        }
    }

    /// What a run of `entry` applies to a file.
    pub fn applied(&self, entry: Entry) -> StrategyId {
        if self.traverses(entry.strategy) {
            entry.strategy
        } else {
            entry.everywhere
        }
    }

    /// Whether `root` has a traversal in it, outside conditions and tests.
    pub fn traverses(&self, root: StrategyId) -> bool {
        self.acting_parts(root)
            .into_iter()
            .any(|id| matches!(self[id], Strategy::Traverse(..)))
    }

    /// `root` and all that it is made of, except what runs only in a condition, `test` or `not`.
    pub fn acting_parts(&self, root: StrategyId) -> Vec<StrategyId> {
        self.reachable(root, |id| {
            !matches!(
                self[id],
                Strategy::Rule(..) | Strategy::Test(_) | Strategy::Not(_)
            )
        })
    }

    /// `root` and all that it is made of, looking only inside the strategies that `enter` accepts.
    pub fn reachable(
        &self,
        root: StrategyId,
        enter: impl Fn(StrategyId) -> bool,
    ) -> Vec<StrategyId> {
        let mut seen = rustc_hash::FxHashSet::from_iter([root]);
        let mut found = vec![root];
        let mut next = 0;
        while let Some(&id) = found.get(next) {
            next += 1;
            if enter(id) {
                found.extend(self[id].parts().iter().filter(|&&part| seen.insert(part)));
            }
        }
        found
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = StrategyId> + ExactSizeIterator + use<> {
        (0..self.strategies.len()).map(StrategyId::new)
    }

    pub fn location(&self, id: StrategyId) -> Location {
        self.strategies[id.index()].1
    }

    pub fn rule_of(&self, id: StrategyId) -> Option<&Rule> {
        match self[id] {
            Strategy::Rule(rule, _) => Some(&self[rule]),
            _ => None,
        }
    }

    /// The name that reports give to a step that `id` took.
    pub fn name_of(&self, id: StrategyId) -> &str {
        match &self[id] {
            Strategy::Rule(rule, _) => &self[*rule].name,
            Strategy::Primitive(Primitive::EnsureUse(_)) => "ensure_use",
            Strategy::Primitive(Primitive::Fold) => "fold",
            Strategy::Primitive(Primitive::Replace(..)) => "replace",
            Strategy::Primitive(Primitive::Case(case)) => case.name(),
            _ => "strategy",
        }
    }
}

impl Case {
    const ALL: [Self; 4] = [Self::Snake, Self::Camel, Self::Pascal, Self::Upper];

    fn name(self) -> &'static str {
        match self {
            Self::Snake => "snake_case",
            Self::Camel => "camel_case",
            Self::Pascal => "pascal_case",
            Self::Upper => "upper_case",
        }
    }
}

impl Index<StrategyId> for Program {
    type Output = Strategy;

    fn index(&self, id: StrategyId) -> &Strategy {
        &self.strategies[id.index()].0
    }
}

impl Index<RuleId> for Program {
    type Output = Rule;

    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }
}

impl Index<RegexId> for Program {
    type Output = regex::bytes::Regex;

    fn index(&self, id: RegexId) -> &Self::Output {
        &self.regexes[id.index()]
    }
}
