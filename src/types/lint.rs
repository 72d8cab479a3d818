//! What the types say is wrong with a binding, and where.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Types;
use super::display::alternatives;
use super::infer::Shadow;
use super::rows::{Clash, Conflict, Sort};
use super::trace::Trace;
use crate::diagnostic::{Diagnostic, Location, Mark, Severity};
use crate::program::{Binding, Entry, Meaning, Program, RuleKind, Strategy, StrategyId};
use crate::term::with_stack;

/// More warnings than this are not read by anyone.
const WARNING_LIMIT: usize = 100;

struct Linter<'l, 'p> {
    types: &'l mut Types<'p>,
    program: &'p Program,
    diagnostics: Vec<Diagnostic>,
    /// What an earlier binding was checked for. A later one that uses it does not report it again.
    checked: FxHashSet<StrategyId>,
    failed: FxHashSet<StrategyId>,
    warned: FxHashSet<Location>,
    loops: FxHashSet<StrategyId>,
}

/// The strategies that a binding adds to the graph, each with the nearest place written in the binding.
type Parts = Vec<(StrategyId, Location)>;

pub fn bindings(types: &mut Types) -> Vec<Diagnostic> {
    let program = types.program;
    let loops = endless_loops(types);
    let (diagnostics, checked, failed, warned) = Default::default();
    let mut linter = Linter {
        types,
        program,
        diagnostics,
        checked,
        failed,
        warned,
        loops,
    };
    program
        .bindings
        .iter()
        .for_each(|binding| linter.binding(binding));
    linter.diagnostics
}

pub fn entry(types: &mut Types, entry: Entry) -> Option<Diagnostic> {
    let program = types.program;
    let traces = &types.traces.of(entry.strategy).traces;
    let file = Trace::from_label(program.language.file_label());
    let file = Trace {
        output: file.input.clone(),
        ..file
    };
    if traces.is_empty()
        || !program.traverses(entry.strategy)
        || traces
            .iter()
            .any(|trace| file.then(&trace.of_whole(), &mut 0).is_some())
    {
        return None;
    }
    let label = format!(
        "this needs {}",
        alternatives(program.language, traces, 0, |trace| &trace.input)
    );
    let error = Diagnostic::error("the entry can never accept a file")
        .at(program.sources.mark(entry.at, label));
    let error = error.note("an entry with a traversal in it runs once, on the whole file");
    Some(error.help("to apply a strategy wherever it succeeds, write `everywhere (…)`"))
}

/// The strategies that, once started, are sure to start themselves again.
fn endless_loops(types: &Types) -> FxHashSet<StrategyId> {
    fn visit(
        types: &Types,
        id: StrategyId,
        is_open: &mut FxHashMap<StrategyId, bool>,
        loops: &mut FxHashSet<StrategyId>,
    ) {
        if let Some(&is_open) = is_open.get(&id) {
            return loops.extend(is_open.then_some(id));
        }
        let strategy = &types.program[id];
        let sure_to_run = match strategy {
            Strategy::Sequence(parts) => {
                1 + parts
                    .iter()
                    .take_while(|&&part| types.traces.facts.is_total(part))
                    .count()
            }
            Strategy::Rule(..) | Strategy::Traverse(..) => 0,
            _ => 1,
        };
        is_open.insert(id, true);
        with_stack(|| {
            strategy
                .parts()
                .iter()
                .take(sure_to_run)
                .for_each(|&part| visit(types, part, is_open, loops))
        });
        is_open.insert(id, false);
    }
    let (mut is_open, mut loops) = Default::default();
    types
        .program
        .ids()
        .for_each(|id| visit(types, id, &mut is_open, &mut loops));
    loops
}

impl Linter<'_, '_> {
    fn mark(&self, at: Location, label: impl Into<String>) -> Mark {
        self.program.sources.mark(at, label)
    }

    fn is_dead(&mut self, id: StrategyId) -> bool {
        self.types.traces.of(id).is_empty()
    }

    fn new_parts(&mut self, binding: &Binding) -> Parts {
        let (mut parts, mut work) = (Parts::new(), vec![(binding.strategy, binding.body)]);
        while let Some((id, outer)) = work.pop() {
            if self.checked.insert(id) {
                let nearest = Some(self.program.location(id))
                    .filter(|&own| binding.body.contains(own))
                    .unwrap_or(outer);
                parts.push((id, nearest));
                work.extend(
                    self.program[id]
                        .parts()
                        .iter()
                        .rev()
                        .map(|&part| (part, nearest)),
                );
            }
        }
        parts
    }

    fn binding(&mut self, binding: &Binding) {
        let is_dead = self.is_dead(binding.strategy);
        let parts = self.new_parts(binding);
        let known = self.diagnostics.len();
        for &(id, nearest) in &parts {
            match self.types.rows.clash(id) {
                // A sequence that also has no trace is better explained by its shapes.
                Some(clash)
                    if !(is_dead
                        && binding.must_succeed
                        && self.types.traces.breaks.contains_key(&id)) =>
                {
                    self.clash(clash, binding, nearest)
                }
                _ => {}
            }
            if self.loops.contains(&id) {
                let error = Diagnostic::error("this loop can never end").at(self.mark(
                    nearest,
                    "what it repeats cannot fail, so it would run forever",
                ));
                let help = "let it fail when it has nothing to do: drop the `try`, or write `changed (…)` round it";
                self.diagnostics.push(error.help(help));
            }
        }
        if self.diagnostics.len() > known || !binding.must_succeed {
            return;
        }
        let live = self.live_rules(binding.strategy);
        let breaks: Parts = parts
            .iter()
            .copied()
            .filter(|(id, _)| self.types.traces.breaks.contains_key(id))
            .collect();
        let changes_something = live.iter().any(|&id| self.can_change(id));
        if is_dead {
            self.dead_binding(binding, &parts);
        } else if !breaks.is_empty()
            && !changes_something
            && binding.meaning == Meaning::Strategy
            && self.program.traverses(binding.strategy)
        {
            let message = format!(
                "what `{}` applies across the tree can never succeed",
                binding.name
            );
            let error = self.explain_break(Severity::Error, message, breaks[0], binding);
            self.diagnostics.push(error);
        } else {
            self.dead_parts(binding, &parts, &breaks, &live);
        }
    }

    fn can_change(&self, id: StrategyId) -> bool {
        match &self.program[id] {
            Strategy::Rule(rule, _) => self.program[*rule].kind == RuleKind::Rewrite,
            Strategy::Primitive(primitive) => !primitive.only_tests(),
            _ => false,
        }
    }

    /// The rules and primitives that lie on some path of `root`.
    fn live_rules(&mut self, root: StrategyId) -> FxHashSet<StrategyId> {
        let (mut live, mut work) = (FxHashSet::default(), vec![root]);
        while let Some(id) = work.pop() {
            let passes = self.types.traces.of(id).passes();
            work.extend(passes.iter().filter(|&&passed| {
                live.insert(passed) && matches!(self.program[passed], Strategy::Call(_))
            }));
        }
        live
    }

    fn clash(&mut self, Clash { part, conflict }: Clash, binding: &Binding, nearest: Location) {
        let at = Some(self.program.location(part))
            .filter(|&own| binding.body.contains(own))
            .unwrap_or(nearest);
        let noun = |sort| match sort {
            Sort::Unit => "unit",
            Sort::Pair => "a pair",
            Sort::Variant => "a variant",
        };
        let label = match conflict {
            Conflict::Sorts(earlier, own) => {
                format!(
                    "this has {} where what comes before it has {}",
                    noun(own),
                    noun(earlier)
                )
            }
            Conflict::EndlessPair => "with this, a pair would have to hold itself".to_owned(),
        };
        let error =
            Diagnostic::error("these strategies have no type in common").at(self.mark(at, label));
        self.diagnostics.push(error.note(
            "the sides of `||` and `;` must agree on what each label holds; `<+` does not ask this",
        ));
    }

    /// T-Let: a binding must have a trace.
    fn dead_binding(&mut self, binding: &Binding, parts: &Parts) {
        let mut cause = binding.strategy;
        let mut seen = FxHashSet::default();
        while let Some(&part) = self.program[cause]
            .parts()
            .iter()
            .find(|&&part| self.is_dead(part) && seen.insert(part))
        {
            cause = part;
        }
        let nearest = parts
            .iter()
            .find(|part| part.0 == cause)
            .map_or(binding.body, |part| part.1);
        let message = format!("`{}` can never succeed", binding.name);
        let error =
            match self.program[cause] {
                _ if !self.failed.insert(cause) => return,
                _ if self.types.traces.breaks.contains_key(&cause) => {
                    self.explain_break(Severity::Error, message, (cause, nearest), binding)
                }
                Strategy::Not(_) => Diagnostic::error(message)
                    .at(self.mark(nearest, "what this negates cannot fail")),
                _ => Diagnostic::error(message)
                    .at(self.mark(nearest, "every path ends in this failure")),
            };
        let shadows = parts
            .iter()
            .filter_map(|part| self.types.traces.shadows.get(&part.0))
            .flatten();
        let shadowed = shadows
            .map(|shadow| self.program.location(shadow.arm))
            .find(|&arm| binding.body.contains(arm));
        self.diagnostics.push(match shadowed {
            Some(arm) => error
                .at(self.mark(arm, "never tried: an earlier arm takes all its inputs"))
                .help("`||` tries the next arm when what follows fails; `<+` does not"),
            None => error,
        });
    }

    /// Shows the two sides of a sequence that do not meet.
    fn explain_break(
        &mut self,
        severity: Severity,
        message: String,
        (id, nearest): (StrategyId, Location),
        binding: &Binding,
    ) -> Diagnostic {
        let (program, language) = (self.program, self.program.language);
        let (position, so_far) = self
            .types
            .traces
            .breaks
            .get(&id)
            .map_or((1, Vec::new()), |at| (at.position, at.so_far.clone()));
        let parts = program[id].parts();
        let gives = format!(
            "this gives {}",
            alternatives(language, &so_far, 0, |trace| &trace.output)
        );
        let needs = format!(
            "this needs {}",
            alternatives(
                language,
                &self.types.traces.of(parts[position]).traces,
                so_far.len(),
                |trace| { &trace.input }
            )
        );
        let (first, previous, next) = (
            program.location(parts[0]),
            program.location(parts[position - 1]),
            program.location(parts[position]),
        );
        let is_inline = program.location(id).contains(first)
            && program.location(id).contains(previous)
            && first.span.end() <= next.span.start();
        let earlier = if is_inline {
            first.file.at(first.span.join(previous.span))
        } else {
            previous
        };
        let diagnostic = Diagnostic::new(severity, message);
        let (gives, needs) = (self.mark(earlier, gives), self.mark(next, needs));
        match (binding.body.contains(next), binding.body.contains(earlier)) {
            (true, _) => diagnostic.at(needs).at(gives),
            (false, true) => diagnostic.at(gives).at(needs),
            (false, false) => diagnostic
                .at(self.mark(nearest, "the parts of this do not fit together"))
                .at(gives)
                .at(needs),
        }
    }

    fn warn(&mut self, at: Location, warning: impl FnOnce(&mut Self) -> Diagnostic) {
        if self.warned.len() < WARNING_LIMIT && self.warned.insert(at) {
            let warning = warning(self);
            self.diagnostics.push(warning);
        }
    }

    fn dead_parts(
        &mut self,
        binding: &Binding,
        parts: &Parts,
        breaks: &Parts,
        live: &FxHashSet<StrategyId>,
    ) {
        let program = self.program;
        let is_written_here = |id| binding.body.contains(program.location(id));
        let mut explained = Vec::new();
        for &(id, nearest) in breaks.iter().filter(|part| is_written_here(part.0)) {
            explained.push(program.location(id));
            let message = format!("this part of `{}` can never succeed", binding.name);
            self.warn(program.location(id), |linter| {
                linter.explain_break(Severity::Warning, message, (id, nearest), binding)
            });
        }
        let choices = parts.iter().filter(|part| is_written_here(part.0));
        let shadows = choices.flat_map(|&(id, at)| {
            self.types
                .traces
                .shadows
                .get(&id)
                .into_iter()
                .flatten()
                .map(move |&Shadow { arm, by }| (at, arm, by))
        });
        for (choice, arm, by) in shadows.collect::<Vec<_>>() {
            let (arm, by) = (program.location(arm), program.location(by));
            explained.push(arm);
            self.warn(arm, |linter| {
                let warning = Diagnostic::warning("an arm of `<+` is shadowed by an earlier one");
                let warning = if choice.contains(arm) {
                    warning
                } else {
                    warning.at(linter.mark(choice, "in this choice"))
                };
                let warning =
                    warning.at(linter.mark(arm, "this is never tried on anything it could match"));
                warning
                    .at(linter.mark(by, "this takes all those inputs first"))
                    .help("put the more specific arm first")
            });
        }
        let live: FxHashSet<_> = live.iter().map(|&id| program.location(id)).collect();
        for &(id, at) in parts.iter().filter(|part| is_written_here(part.0)) {
            let is_rule = program
                .rule_of(id)
                .is_some_and(|rule| rule.kind != RuleKind::Constant);
            if is_rule && !live.contains(&at) && !explained.iter().any(|part| part.contains(at)) {
                let message = format!("this rule lies on no path through `{}`", binding.name);
                self.warn(at, |linter| {
                    Diagnostic::warning(message)
                        .at(linter.mark(at, "no run that succeeds can use it"))
                });
            }
        }
    }
}
