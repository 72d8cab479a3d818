//! `--stat`: how much changes, by file and by rule.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::changed_lines::ChangedLines;
use crate::diagnostic::counted;
use crate::driver::{Change, Compiled, RunNumber};
use crate::program::{Program, StrategyId};

pub struct FileStat<'p> {
    name: String,
    pub changes: usize,
    /// How often each rule fired.
    rules: BTreeMap<&'p str, usize>,
    lines_added: usize,
    lines_removed: usize,
}

impl<'p> FileStat<'p> {
    pub fn new(strategies: &'p [Compiled], name: String, change: &Change) -> Self {
        let mut firings: FxHashMap<(RunNumber, StrategyId), usize> = FxHashMap::default();
        for index in change.firings_of(&change.edits) {
            let firing = &change.firings[index];
            *firings.entry((firing.run, firing.by)).or_default() += 1;
        }

        let mut rules = BTreeMap::new();
        for (&(run, by), count) in &firings {
            let program = run.program(strategies);
            if !firings
                .keys()
                .any(|&(other, rule)| other == run && is_primitive_within(program, by, rule))
            {
                *rules.entry(program.name_of(by)).or_default() += count;
            }
        }
        Self {
            name,
            changes: change.count,
            rules,
            lines_added: 0,
            lines_removed: 0,
        }
    }

    /// This takes a diff, and only the table needs it.
    pub fn count_lines(&mut self, change: &Change) {
        for block in ChangedLines::of_change(change).blocks {
            self.lines_added += block.new.len();
            self.lines_removed += block.old.len();
        }
    }
}

/// What a primitive does in a rule's condition is part of that rule's rewrite.
fn is_primitive_within(program: &Program, id: StrategyId, rule: StrategyId) -> bool {
    program.rule_of(id).is_none()
        && program.rule_of(rule).is_some()
        && program.location(rule).contains(program.location(id))
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct RuleTotal {
    firings: usize,
    files: usize,
}

pub fn stat_table(files: &[&FileStat]) -> String {
    let rules = rule_totals(files);
    let file_names = files.iter().map(|file| file.name.as_str());
    let names = file_names.chain(rules.iter().map(|&(name, _)| name));
    let width = names.map(|name| name.chars().count()).max().unwrap_or(0);

    let mut table = String::new();
    for file in files {
        let FileStat {
            name,
            lines_added,
            lines_removed,
            ..
        } = file;
        let changes = counted(file.changes, "change");
        let _ = writeln!(
            table,
            " {name:width$} | {changes}, +{lines_added} -{lines_removed}"
        );
    }

    if !rules.is_empty() {
        table.push('\n');
    }
    for (name, total) in rules {
        let rewrites = counted(total.firings, "rewrite");
        let files = counted(total.files, "file");
        let _ = writeln!(table, " {name:width$} | {rewrites} in {files}");
    }
    table
}

/// The busiest rule first.
fn rule_totals<'p>(files: &[&FileStat<'p>]) -> Vec<(&'p str, RuleTotal)> {
    let mut totals: BTreeMap<&str, RuleTotal> = BTreeMap::new();
    for file in files {
        for (&name, firings) in &file.rules {
            let total = totals.entry(name).or_default();
            total.firings += firings;
            total.files += 1;
        }
    }

    let mut totals: Vec<_> = totals.into_iter().collect();
    totals.sort_by_key(|&(_, total)| Reverse(total));
    totals
}
