//! The graph of strategies, and the ways to walk it.

use std::ops::Index;
use std::sync::{Arc, OnceLock};

use regex::bytes::Regex;
use rustc_hash::FxHashSet;

use super::binding::{Allowance, Binding, Entry, Example, Export, Meaning, Reach};
use super::facts::Facts;
use super::id::{RegexId, RuleId, StrategyId};
use super::item::{ItemPurpose, QuotedItem};
use super::regexes::Regexes;
use super::rule::{Rule, RuleKind};
use super::strategy::{Primitive, Strategy, Traversal};
use crate::diagnostic::{Diagnostic, FileId, Location, Sources};
use crate::lang::Language;
use crate::term::{ItemId, Pattern};

/// A strategy file, ready to be checked and applied. [`Program::read`] makes one.
#[derive(Clone)]
pub struct Program {
    pub language: &'static dyn Language,
    pub sources: Sources,
    /// Whether the file that was asked for could be read at all.
    pub was_found: bool,
    /// In the order in which they are written, imports first.
    pub bindings: Vec<Binding>,
    pub examples: Vec<Example>,
    /// Those that its quotes name through `using`.
    pub(super) items: Vec<QuotedItem>,
    pub(super) allowances: Vec<Allowance>,
    pub(super) bundled_files: Vec<FileId>,
    /// The latest last.
    pub(super) exports: Vec<Export>,
    strategies: Vec<Strategy>,
    /// Where each of `strategies` is written.
    locations: Vec<Location>,
    rules: Vec<Rule>,
    pub(super) regexes: Regexes,
    /// Forgotten when a strategy changes.
    facts: OnceLock<Arc<Facts>>,
}

impl Program {
    pub fn entry(&self, name: &str) -> Result<Entry, Diagnostic> {
        let Some(export) = self.exports.iter().rfind(|export| export.name == name) else {
            let names = self.exports.iter().map(|export| export.name.as_str());
            let message = format!("the strategy has no binding named `{name}`");
            let help = format!(
                "add `let {name} = …`, or choose a binding: `--entry NAME`, \
                 or `entry` in rewrite.toml"
            );
            return Err(Diagnostic::error(message).suggest(name, names).help(help));
        };

        export.entry.map_err(|meaning| match meaning {
            Meaning::Result => Diagnostic::error(format!("`{name}` is a result, not a strategy"))
                .help("show it with `rewrite eval`"),
            _ => Diagnostic::error(format!("`{name}` is a combinator, not a strategy"))
                .help("apply it to a strategy"),
        })
    }

    pub fn facts(&self) -> Arc<Facts> {
        Arc::clone(self.facts.get_or_init(|| Arc::new(Facts::of(self))))
    }

    pub fn is_bundled(&self, at: Location) -> bool {
        self.bundled_files.contains(&at.file)
    }

    /// Those at the top level of the file that was asked for.
    pub fn own_bindings(&self) -> impl Iterator<Item = &Binding> {
        let bindings = self.bindings.iter();
        bindings.filter(|binding| binding.reach == Reach::Own)
    }

    /// What `entry` applies to a file.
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
        self.reachable(root, |id| self.acts(id))
    }

    /// Whether the results of its parts are its own, as those of a condition or test are not.
    pub fn acts(&self, id: StrategyId) -> bool {
        !matches!(self[id], Strategy::Rule(..)) && !self[id].is_test()
    }

    /// Whether running `from` can come to `target` without going down the tree.
    pub fn leads_back(&self, from: StrategyId, target: StrategyId) -> bool {
        let stays = |id| !matches!(self[id], Strategy::Traverse(..) | Strategy::Rule(..));
        matches!(self[from], Strategy::Call(_)) && self.reachable(from, stays).contains(&target)
    }

    /// What a chain of calls comes to.
    pub fn callee(&self, mut id: StrategyId) -> StrategyId {
        const LONGEST_CHAIN: usize = 16;
        for _ in 0..LONGEST_CHAIN {
            let Strategy::Call(next) = self[id] else {
                break;
            };
            id = next;
        }
        id
    }

    /// `root` and all that it is made of, looking only inside the strategies that `enter` accepts.
    pub fn reachable(
        &self,
        root: StrategyId,
        enter: impl Fn(StrategyId) -> bool,
    ) -> Vec<StrategyId> {
        self.reachable_from_all([root], enter)
    }

    pub(super) fn reachable_from_all(
        &self,
        roots: impl IntoIterator<Item = StrategyId>,
        enter: impl Fn(StrategyId) -> bool,
    ) -> Vec<StrategyId> {
        let mut found = Vec::from_iter(roots);
        let mut seen: FxHashSet<_> = found.iter().copied().collect();
        let mut next = 0;

        while let Some(&id) = found.get(next) {
            next += 1;
            if !enter(id) {
                continue;
            }
            for &part in self[id].parts() {
                if seen.insert(part) {
                    found.push(part);
                }
            }
        }
        found
    }

    /// For each strategy, those that it is a part of.
    pub fn users(&self) -> Vec<Vec<StrategyId>> {
        let mut users = vec![Vec::new(); self.strategies.len()];
        for id in self.ids() {
            for part in self[id].parts() {
                users[part.index()].push(id);
            }
        }
        users
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = StrategyId> + ExactSizeIterator + use<> {
        (0..self.strategies.len()).map(StrategyId::new)
    }

    pub fn items(&self) -> &[QuotedItem] {
        &self.items
    }

    pub fn moves_items(&self) -> bool {
        let mut items = self.items.iter();
        items.any(|item| item.purpose == ItemPurpose::Move)
    }

    /// Whether some rule of `root` matches or writes an item.
    pub fn resolves_names(&self, root: StrategyId) -> bool {
        let has_item = |pattern: &Pattern| {
            let mut has_item = false;
            pattern.walk(&mut |part| has_item |= part.is_item());
            has_item
        };
        let rule_of = |id| match self[id] {
            Strategy::Rule(rule, _) | Strategy::Primitive(Primitive::Attr(rule)) => {
                Some(&self[rule])
            }
            _ => None,
        };

        let mut rules = self
            .reachable(root, |_| true)
            .into_iter()
            .filter_map(rule_of);
        !self.items.is_empty() && rules.any(|rule| has_item(&rule.left) || has_item(&rule.right))
    }

    pub fn location(&self, id: StrategyId) -> Location {
        self.locations[id.index()]
    }

    pub fn rule_of(&self, id: StrategyId) -> Option<&Rule> {
        match self[id] {
            Strategy::Rule(rule, _) => Some(&self[rule]),
            _ => None,
        }
    }

    /// Whether `id` is a rule or primitive that can give other code than it takes.
    pub fn can_change(&self, id: StrategyId) -> bool {
        match &self[id] {
            Strategy::Rule(rule, _) => self[*rule].kind == RuleKind::Rewrite,
            Strategy::Primitive(Primitive::Note(_) | Primitive::Report(_)) => false,
            Strategy::Primitive(primitive) => !primitive.only_tests(),
            _ => false,
        }
    }

    /// The name that reports give to a step that `id` took: that of the binding it is written in.
    pub fn name_of(&self, id: StrategyId) -> &str {
        if let Strategy::Rule(rule, _) | Strategy::Primitive(Primitive::EnsureUse(rule)) = self[id]
        {
            return &self[rule].name;
        }

        self.binding_of(id).map_or("strategy", |it| &it.name)
    }

    /// The innermost that `id` is written in.
    pub fn binding_of(&self, id: StrategyId) -> Option<&Binding> {
        let location = self.location(id);
        let bindings = self.bindings.iter();
        let around = bindings.filter(|binding| binding.body.contains(location));
        around.min_by_key(|binding| binding.body.span.len())
    }
}

/// What elaboration builds the graph with.
impl Program {
    pub fn is_match_of(&self, regex: RegexId, code: &[u8]) -> bool {
        self.regexes.is_match(regex, code)
    }

    pub(super) fn empty(language: &'static dyn Language, sources: Sources) -> Self {
        Self {
            language,
            sources,
            was_found: true,
            bindings: Vec::new(),
            examples: Vec::new(),
            items: Vec::new(),
            allowances: Vec::new(),
            bundled_files: Vec::new(),
            exports: Vec::new(),
            strategies: Vec::new(),
            locations: Vec::new(),
            rules: Vec::new(),
            regexes: Regexes::default(),
            facts: OnceLock::new(),
        }
    }

    pub(super) fn add_strategy(&mut self, strategy: Strategy, at: Location) -> StrategyId {
        self.facts.take();
        self.strategies.push(strategy);
        self.locations.push(at);
        StrategyId::new(self.strategies.len() - 1)
    }

    /// Fills in a call that was added as `Strategy::Unexpanded`.
    pub(super) fn set_body(&mut self, call: StrategyId, body: StrategyId) {
        self.replace(call, Strategy::Call(body));
    }

    /// Adds the prelude's `everywhere step`.
    pub fn add_everywhere(&mut self, step: StrategyId) -> StrategyId {
        let at = self.location(step);
        let call = self.add_strategy(Strategy::Unexpanded, at);
        let below = self.add_strategy(Strategy::Traverse(Traversal::All, call), at);
        let stay = self.add_strategy(Strategy::Id, at);
        let here = self.add_strategy(Strategy::LeftChoice(vec![step, stay]), at);
        let body = self.add_strategy(Strategy::Sequence(vec![below, here]), at);
        self.set_body(call, body);
        call
    }

    /// Gives the strategy that was there.
    pub fn replace(&mut self, id: StrategyId, strategy: Strategy) -> Strategy {
        self.facts.take();
        std::mem::replace(&mut self.strategies[id.index()], strategy)
    }

    pub(super) fn add_rule(&mut self, rule: Rule) -> RuleId {
        self.rules.push(rule);
        RuleId::new(self.rules.len() - 1)
    }
}

impl Index<StrategyId> for Program {
    type Output = Strategy;

    fn index(&self, id: StrategyId) -> &Strategy {
        &self.strategies[id.index()]
    }
}

impl Index<RuleId> for Program {
    type Output = Rule;

    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }
}

impl Index<RegexId> for Program {
    type Output = Regex;

    fn index(&self, id: RegexId) -> &Regex {
        self.regexes.get(id)
    }
}

impl Index<ItemId> for Program {
    type Output = QuotedItem;

    fn index(&self, id: ItemId) -> &QuotedItem {
        &self.items[id.index()]
    }
}
