//! Generates strategies over quoted code and files for them, and takes both through the pipeline.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::diagnostic::Diagnostic;
use crate::interaction::{Analysis, Lab};
use crate::program::{Binding, Input, Program, StrategyId};
use crate::types::{Coverage, Types};

/// The rules and primitives to make strategies of, and statements that they are about.
#[derive(Clone, Copy)]
pub struct Theme {
    /// Of the strategy file.
    pub header: &'static str,
    pub steps: &'static [&'static str],
    /// Of a source file. One is chosen.
    pub imports: &'static [&'static str],
    pub statements: &'static [&'static str],
}

/// Lists, deletions and runs.
pub const LISTS: Theme = Theme {
    header: "",
    steps: &[
        "rule `f($x)` -> `g($x, $x)`",
        "rule `f($x)` -> ``",
        "rule `f($x)` -> `$x`",
        "rule `f(1)` -> `2`",
        "rule `g($x, $x)` -> `f($x)`",
        "rule `g($a..., 1)` -> `f($a...)`",
        "rule `$f($a..., $x, $b...)` -> `$f($b..., $a...)`",
        "rule `g($f, $x)` -> `$x.$f()`",
        "rule `1` -> `2`",
        "rule `2` -> `1, 1`",
        "rule `f($x); g($y...);` -> `g($x);`",
        "rule `f($x); f($y);` -> `g($x); g($y);`",
        "rule `g($x);` -> `f($x);`",
        "rule `{ $s }` -> `$s`",
        "match `{ $... }`",
        "match `2`",
        "match `g($...)`",
        "is block",
        "id",
    ],
    imports: &[""],
    statements: &[
        "f(1);",
        "f(1); g(2);",
        "f(2); f(1);",
        "let y = f(2);",
        "let z = g(1, 1);",
        "g(f(1), g(a::b, 1));",
        "h({ f(1); g(); });",
        "h({ f(f(1)) });",
        "m!(f(1), 2);",
    ],
};

/// Attributes, and protected code.
pub const ATTRIBUTES: Theme = Theme {
    header: "",
    steps: &[
        "rule `{ $s }` -> `$s`",
        "rule `{ $s }` -> `{ $s g(); }`",
        "rule `{ f(); }` -> `1`",
        "rule `{ #[a] f(); }` -> `2`",
        "rule `f();` -> `g();`",
        "rule `f();` -> `#[a] f();`",
        "rule `#[a] f();` -> `f();`",
        "rule `g();` -> `{ f(); }`",
        "rule `{ $s }` -> `2` where match `f();` $s",
        "rule x -> x",
        "test (match `{ f(); }`)",
        "match `g();`",
        "match `2`",
        "attr `a`",
    ],
    imports: &[""],
    statements: &[
        "f();",
        "#[a] f();",
        "#[b] g();",
        "h({ f(); });",
        "h({ #[a] f(); });",
        "h({ #[b] #[a] f(); });",
        "h({\n// rewrite: skip\nf(); });",
    ],
};

/// Sorts, kinds, conditions and primitives.
pub const SORTS: Theme = Theme {
    header: "",
    steps: &[
        "rule `a` -> `b`",
        "rule type`a` -> `b`",
        "rule pat`a` -> `b`",
        "rule name`b` -> `a`",
        "rule type`$t` -> `f(1)`",
        "rule type`V<$t>` -> `$t`",
        "rule `$x as $t` -> `$t`",
        "rule `f($x)` -> `$x` where is identifier $x",
        "rule `f($x)` -> `$x + 1` where is integer_literal $x",
        "rule `f($x)` -> `$x + 1` where pure $x",
        "rule `f($x + $y)` -> `b` where pure $x",
        "rule `f($x)` -> `$y` where $y = fold $x",
        "rule `f($x)` -> `$x` where (match `a` <+ match `$_ + $_`) $x",
        "rule `f($x)` -> `a` where not (is call_expression) $x, is _expression $x",
        "rule m op n -> n op m",
        "match `b`",
        "match type`b`",
        "is identifier",
        "is type_identifier",
        "is _literal",
        "is _type",
        "not (is binary_expression)",
        "fold",
        "pure",
        "upper_case",
        "replace \"a\" \"b\"",
        "ensure_use `x::y`",
    ],
    imports: &["", "mod n { type T = a; }"],
    statements: &[
        "let a: a = a;",
        "let b: V<a> = b.a;",
        "f(a); f(1);",
        "f(1 + 2);",
        "f(f(b) as a);",
        "f(\"a\") + 2;",
    ],
};

/// Rules that write a resolved name, and rules that match its spelling, and the reverse.
pub const NAMES: Theme = Theme {
    header: "let spelled_max = rule `max($a, 1)` -> `$a`
        let spelled_path = rule `cmp::max($a, $b)` -> `cmp::min($b, 1)`
        let write_min = rule `f($a)` -> `min($a, 1)`
        let write_path = rule `f($a)` -> `std::cmp::min($a, 1)`
        let match_least = match `least($_, $_)`
        let respell = rule name`least` -> name`min`
        using `use std::cmp::{self, max, min};`\n",
    steps: &[
        "spelled_max",
        "spelled_path",
        "write_min",
        "write_path",
        "match_least",
        "respell",
        "rule `min($a, $b)` -> `max($a, $b)`",
        "rule `cmp::min($a, 1)` -> `cmp::max($a, 1)`",
        "rule `min($a, $b)` -> `min($b, $a)`",
        "rule `max($a, $b)` -> `f($a)`",
        "rule `f($a)` -> `max($a, 1)`",
        "rule name`min` -> name`max`",
        "match `min($_, $_)`",
        "match `max`",
        "is identifier",
        "is scoped_identifier",
    ],
    imports: &[
        "use std::cmp::{self, max, min, min as least};",
        "use std::cmp::*; use core::cmp;",
        "use std::cmp::min as least; fn max() {}",
        "use elsewhere::*;",
    ],
    statements: &[
        "min(a, 1);",
        "least(a, 1);",
        "max(f(a), 1);",
        "cmp::max(a, b);",
        "f(core::cmp::min(a, 1));",
        "let min = |a, b| a; min(a, 1);",
    ],
};

impl Theme {
    pub fn step(self) -> impl Strategy<Value = String> + Clone {
        select(self.steps).prop_map(|step| format!("({step})"))
    }

    /// On one line, with each part in parentheses. It always ends.
    pub fn strategy(self) -> impl Strategy<Value = String> {
        const OPERATORS: &[&str] = &[";", ";", ";", "||", "<+", "<+"];
        const CALLED: &[&str] = &[
            "all",
            "one",
            "test",
            "not",
            "changed",
            "try",
            "everywhere",
            "oncetd",
        ];

        self.step().prop_recursive(3, 8, 2, |inner| {
            let chain = (inner.clone(), select(OPERATORS), inner.clone())
                .prop_map(|(a, operator, b)| format!("({a} {operator} {b})"));
            let call = (select(CALLED), inner).prop_map(|(name, it)| format!("({name} {it})"));
            prop_oneof![4 => chain, 1 => call]
        })
    }

    /// Each statement, in some order.
    pub fn file(self) -> impl Strategy<Value = String> {
        let statements = Just(self.statements.to_vec()).prop_shuffle();
        (select(self.imports), statements)
            .prop_map(|(imports, all)| format!("{imports}\nfn k() {{\n{}\n}}\n", all.join("\n")))
    }

    pub fn files(self) -> impl Strategy<Value = Vec<String>> {
        vec(self.file(), self.imports.len().min(2))
    }

    pub fn read(self, main: &str) -> Generated {
        Generated::read(&format!("{}let main =\n{main}", self.header))
    }
}

/// A strategy file that ends with `main`.
pub struct Generated {
    pub program: Program,
}

impl Generated {
    pub fn read(text: &str) -> Self {
        let (program, errors) = Program::read(Input::Text { name: "test", text }, None);
        assert!(errors.is_empty(), "{}", errors[0]);
        Self { program }
    }

    pub fn main(&self) -> &Binding {
        self.program.bindings.last().expect("it has a binding")
    }

    pub fn root(&self) -> StrategyId {
        self.main().strategy
    }

    /// All that `check` says.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let entry = self.program.entry("main").ok();
        let mut types = Types::new(&self.program);
        let mut diagnostics = types.check(entry, Coverage::AllFiles);
        if !diagnostics.iter().any(Diagnostic::is_error) {
            diagnostics.extend(Analysis::new(&self.program, &mut types).warnings(entry));
        }
        diagnostics
    }

    /// What a run makes of each file, whatever the checker says.
    pub fn results(&self, files: &[String]) -> Vec<Option<String>> {
        let mut lab = Lab::new(&self.program);
        let results = files.iter().map(|file| lab.result(self.root(), file));
        results.collect()
    }
}
