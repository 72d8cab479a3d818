//! Random imports, and random edits of them.

use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::fixture::{Found, import};
use crate::lang::ImportEdit;
use crate::term::Span;

const ROOTS: &[&str] = &[
    "std", "core", "rand", "Kind", "::log", "crate", "super", "self",
];
const MODULES: &[&str] = &["io", "sync", "v2", "v10", "r#type", "a_rather_long_module"];
const NAMES: &[&str] = &[
    "Arc",
    "ARC",
    "Z",
    "io",
    "u8",
    "u16",
    "u08",
    "x_y",
    "xy",
    "r#fn",
    "Write as _",
    "Read as R",
    "*",
    "AVeryLongNameThatFillsMuchOfALine",
    "another_long_name_of_a_function",
    "MAX_VALUE",
    "Medium1234",
];
const HEADERS: &[&str] = &[
    "",
    "",
    "",
    "",
    "",
    "",
    "\n",
    "\n",
    "pub ",
    "pub(crate) ",
    "#[cfg(unix)]\n",
    "#[macro_use]\n",
    "// Above.\n",
    "mod other;\n",
];

#[derive(Clone, Debug)]
pub enum Change {
    Remove(Index),
    Replace(Index, String),
    /// Moves all the leaves of a statement into a module.
    MoveAll(Index, &'static str),
    Add(String),
    AddLike(Index, String),
}

#[derive(Clone, Debug)]
pub struct Case {
    pub source: String,
    pub changes: Vec<Change>,
}

pub struct Batch(pub Vec<Case>);

impl fmt::Debug for Batch {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "a batch of {} cases", self.0.len())
    }
}

fn path() -> impl Strategy<Value = String> {
    let parts = (select(ROOTS), vec(select(MODULES), 0..3), select(NAMES));
    parts.prop_map(|(root, modules, name)| [vec![root], modules, vec![name]].concat().join("::"))
}

fn subtree() -> impl Strategy<Value = String> {
    select(NAMES)
        .prop_map(str::to_owned)
        .prop_recursive(3, 12, 5, |inner| {
            let ending = prop_oneof![12 => Just(", "), 1 => Just(", // Beside.\n")];
            let group = (
                select(&["", "", "self, "][..]),
                vec((inner.clone(), ending), 1..7),
            );
            let braced = group.prop_map(|(first, members)| {
                let members = members.into_iter().map(|(member, ending)| member + ending);
                format!("{{{first}{}}}", members.collect::<String>())
            });
            let rest = prop_oneof![inner, braced];
            (select(MODULES), rest).prop_map(|(module, rest)| format!("{module}::{rest}"))
        })
}

pub fn case() -> impl Strategy<Value = Case> {
    let ending = prop_oneof![9 => Just(""), 1 => Just(" // After.")];
    let statement = (select(HEADERS), select(ROOTS), subtree(), ending)
        .prop_map(|(header, root, tree, ending)| format!("{header}use {root}::{tree};{ending}\n"));
    let frame = select(
        &[
            "@\nfn f() {}\n",
            "mod m {\n@\nfn f() {}\n}\n",
            "mod m {\n@}\n",
        ][..],
    );
    let change = prop_oneof![
        any::<Index>().prop_map(Change::Remove),
        (any::<Index>(), path()).prop_map(|(old, new)| Change::Replace(old, new)),
        (any::<Index>(), select(MODULES)).prop_map(|(old, new)| Change::MoveAll(old, new)),
        path().prop_map(Change::Add),
        (any::<Index>(), path()).prop_map(|(old, new)| Change::AddLike(old, new)),
    ];

    (frame, vec(statement, 0..7), vec(change, 1..5)).prop_map(|(frame, statements, changes)| Case {
        source: frame.replace('@', &statements.concat()),
        changes,
    })
}

/// At most one edit for each leaf.
pub fn edits(changes: &[Change], leaves: &[Found], scope: Span) -> Vec<ImportEdit> {
    let mut untouched: Vec<_> = leaves.iter().collect();
    let mut edits = Vec::new();
    for change in changes {
        let mut take = |index: &Index| untouched.remove(index.index(untouched.len())).at;
        match change {
            Change::Add(new) => edits.push(ImportEdit::Add {
                scope,
                new: import(new),
            }),
            _ if edits.len() >= leaves.len() => {}
            Change::Remove(old) => edits.push(ImportEdit::Remove(take(old))),
            Change::Replace(old, new) => edits.push(ImportEdit::Replace {
                old: take(old),
                new: import(new),
            }),
            Change::AddLike(old, new) => edits.push(ImportEdit::AddLike {
                statement: old.get(leaves).at.statement,
                new: import(new),
            }),
            Change::MoveAll(old, module) => {
                let statement = old.get(leaves).at.statement;
                for leaf in untouched.extract_if(.., |leaf| leaf.at.statement == statement) {
                    let mut new = leaf.import.clone();
                    new.path
                        .segments
                        .insert(0, import(module).path.segments.remove(0));
                    edits.push(ImportEdit::Replace { old: leaf.at, new });
                }
            }
        }
    }
    edits
}
