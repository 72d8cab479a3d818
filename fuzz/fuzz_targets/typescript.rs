//! Any text as TypeScript, under rules that move, wrap, delete, insert and import.
#![no_main]

use std::sync::LazyLock;

use rewrite::Strategy;
use rewrite_fuzz::{apply_each, compile};

const STRATEGIES: &[&str] = &[
    "let main = rule m op n -> n op m \
     <+ rule `$f($a, $b...)` -> `$a.call($b..., $f)` \
     <+ rule `!$x` -> `() => ({ a: $x })`",
    "let main = rule `x` -> `` \
     <+ rule `const $p = $e;` -> `for (const $p of $e) {\n    go();\n}` \
     <+ rule `return $x;` -> ``",
    "let main = rule `if ($c) { $b... }` -> `$b...` \
     <+ rule `$a; $b;` -> `$b; $a;` \
     <+ rule name`a` -> name`b`",
    "using `import { join, resolve } from \"path\";` \
     let main = rule `join($a...)` -> `resolve($a...)` <+ rule `f($x)` -> `join($x)`",
];

static COMPILED: LazyLock<Vec<Strategy>> = LazyLock::new(|| compile("typescript", STRATEGIES));

libfuzzer_sys::fuzz_target!(|source: &str| apply_each(&COMPILED, source));
