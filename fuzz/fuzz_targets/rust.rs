//! Any text as Rust, under rules that move, wrap, delete, insert and import.
#![no_main]

use std::sync::LazyLock;

use rewrite::Strategy;
use rewrite_fuzz::{apply_each, compile};

const STRATEGIES: &[&str] = &[
    "let main = rule m op n -> n op m \
     <+ rule `$f($a, $b...)` -> `$a.call($b..., $f)` \
     <+ rule `&$x` -> `$x as T`",
    "let main = rule `x` -> `` \
     <+ rule `let $p = $e;` -> `if let $p = $e {\n    go();\n}` \
     <+ rule `#[$a]` -> ``",
    "let main = rule `{ $a; $b... }` -> `{ $b...; $a }` \
     <+ rule `$a; $b;` -> `$b;` \
     <+ rule name`a` -> name`b`",
    "let main = rule `fn $f($p...) { $b... }` -> `#[inline] pub fn $f() { loop { $b... } }` \
     <+ ensure_use `a::B`",
    "using `use std::{mem, rc::Rc, sync::Arc};` \
     let main = rule name`Rc` -> name`Arc` <+ rule `f($x)` -> `mem::take($x)`",
];

static COMPILED: LazyLock<Vec<Strategy>> = LazyLock::new(|| compile("rust", STRATEGIES));

libfuzzer_sys::fuzz_target!(|source: &str| apply_each(&COMPILED, source));
