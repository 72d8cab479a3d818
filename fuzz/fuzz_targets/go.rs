//! Any text as Go, under rules that move, wrap, delete, insert and import.
#![no_main]

use std::sync::LazyLock;

use rewrite::Strategy;
use rewrite_fuzz::{apply_each, compile};

const STRATEGIES: &[&str] = &[
    "let main = rule m op n -> n op m \
     <+ rule `$f($a, $b...)` -> `$a.call($b..., $f)` \
     <+ rule `&$x` -> `T{$x}`",
    "let main = rule `x` -> `` \
     <+ rule `$p := $e` -> `if $p := $e; ok {\n\tg()\n}` \
     <+ rule `return $x` -> ``",
    "let main = rule `if $c { $b... }` -> `$b...` \
     <+ rule `$a; $b` -> `$b; $a` \
     <+ rule name`a` -> name`b`",
    "using `import (\"fmt\"; \"log\")` \
     let main = rule `fmt.Println($a...)` -> `log.Print($a...)` <+ rule `f($x)` -> `fmt.Sprint($x)`",
];

static COMPILED: LazyLock<Vec<Strategy>> = LazyLock::new(|| compile("go", STRATEGIES));

libfuzzer_sys::fuzz_target!(|source: &str| apply_each(&COMPILED, source));
