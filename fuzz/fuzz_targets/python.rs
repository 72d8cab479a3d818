//! Any text as Python, under rules that move, wrap, delete, insert and import.
#![no_main]

use std::sync::LazyLock;

use rewrite::Strategy;
use rewrite_fuzz::{apply_each, compile};

const STRATEGIES: &[&str] = &[
    "let main = rule m op n -> n op m \
     <+ rule `$f($a, $b...)` -> `$a.call($b..., $f)` \
     <+ rule `-$x` -> `$x if c else lambda: 0`",
    "let main = rule `x` -> `` \
     <+ rule `$p = $e` -> `with $e as $p:\n    go()` \
     <+ rule `return $x` -> ``",
    "let main = rule `if $c:\n    $b...` -> `$b...` \
     <+ rule `$a\n$b` -> `$b\n$a` \
     <+ rule name`a` -> name`b`",
    "using `from os.path import join, split` \
     let main = rule `join($a...)` -> `split($a...)` <+ rule `f($x)` -> `join($x)`",
];

static COMPILED: LazyLock<Vec<Strategy>> = LazyLock::new(|| compile("python", STRATEGIES));

libfuzzer_sys::fuzz_target!(|source: &str| apply_each(&COMPILED, source));
