//! Any text as source, under rules that move, wrap, delete and insert.
#![no_main]

use std::sync::LazyLock;

use rewrite::Strategy;

const STRATEGIES: [&str; 4] = [
    "rule m op n -> n op m \
     <+ rule `$f($a, $b...)` -> `$a.call($b..., $f)` \
     <+ rule `&$x` -> `$x as T`",
    "rule `x` -> `` \
     <+ rule `let $p = $e;` -> `if let $p = $e {\n    go();\n}` \
     <+ rule `#[$a]` -> ``",
    "rule `{ $a; $b... }` -> `{ $b...; $a }` \
     <+ rule `$a; $b;` -> `$b;` \
     <+ rule name`a` -> name`b`",
    "rule `fn $f($p...) { $b... }` -> `#[inline] pub fn $f() { loop { $b... } }` \
     <+ ensure_use `a::B`",
];

static COMPILED: LazyLock<[Strategy; 4]> =
    LazyLock::new(|| STRATEGIES.map(|text| Strategy::compile(text).unwrap()));

libfuzzer_sys::fuzz_target!(|source: &str| {
    for strategy in &*COMPILED {
        match strategy.apply(source) {
            Ok(rewritten) => {
                for warning in rewritten.warnings() {
                    assert!(!warning.to_string().is_empty());
                }
            }
            Err(error) => assert!(error.to_string().contains("error")),
        }
    }
});
