//! `--stat`: how much changes, by file and by rule.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::hunks::{Lines, blocks};
use crate::diagnostic::counted;
use crate::driver::Change;
use crate::program::Program;

pub struct FileStat<'p> {
    pub changes: usize,
    /// How often each rule fired.
    pub rules: BTreeMap<&'p str, usize>,
    added: usize,
    removed: usize,
}

impl<'p> FileStat<'p> {
    /// Without `counts_lines`, the lines are left at nought.
    pub fn new(program: &'p Program, change: &Change, counts_lines: bool) -> Self {
        let mut stat = Self {
            changes: change.edits.len(),
            rules: BTreeMap::new(),
            added: 0,
            removed: 0,
        };
        for firing in change.firings_of(0..change.edits.len()) {
            *stat
                .rules
                .entry(program.name_of(change.firings[firing].by))
                .or_default() += 1;
        }
        if counts_lines {
            for block in blocks(
                &Lines::new(&change.old),
                &Lines::new(&change.new),
                change.edits.iter().map(|edit| (edit.old, edit.new)),
            ) {
                stat.added += block.new.len();
                stat.removed += block.old.len();
            }
        }
        stat
    }
}

pub fn stat_table(files: &[(String, &FileStat)]) -> String {
    let mut rules: BTreeMap<&str, (usize, usize)> = BTreeMap::new();
    for (&rule, firings) in files.iter().flat_map(|file| &file.1.rules) {
        let totals = rules.entry(rule).or_default();
        *totals = (totals.0 + firings, totals.1 + 1);
    }
    let mut rules: Vec<_> = rules.into_iter().collect();
    rules.sort_by_key(|rule| std::cmp::Reverse(rule.1));
    let names = files
        .iter()
        .map(|file| file.0.as_str())
        .chain(rules.iter().map(|rule| rule.0));
    let width = names.map(|name| name.chars().count()).max().unwrap_or(0);
    let mut table = String::new();
    for (name, stat) in files {
        let _ = writeln!(
            table,
            " {name:width$} | {}, +{} -{}",
            counted(stat.changes, "change"),
            stat.added,
            stat.removed
        );
    }
    table += if rules.is_empty() { "" } else { "\n" };
    for (rule, (firings, files)) in rules {
        let _ = writeln!(
            table,
            " {rule:width$} | {} in {}",
            counted(firings, "rewrite"),
            counted(files, "file")
        );
    }
    table
}
