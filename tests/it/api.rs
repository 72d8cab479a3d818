//! The library's public items, where their own examples do not reach.

use rewrite::Strategy;

use crate::support::Sandbox;

fn project() -> Sandbox {
    Sandbox::new()
        .with(
            "Cargo.toml",
            "[package]\nname = \"a\"\nedition = \"2021\"\n",
        )
        .with(
            "src/lib.rs",
            "mod new;\nmod old;\npub use std::mem::replace as put;\n",
        )
        .with("src/old.rs", "pub fn parse() {}\n")
}

#[test]
fn a_named_text_sees_the_modules_round_its_file() {
    let rule = "using `use std::mem;` rule `mem::replace($p, 0)` -> `mem::take($p)`";
    let strategy = Strategy::compile(rule).unwrap();
    let sandbox = project().with("src/new.rs", "// not this\n");
    let source = "use std::mem;\nfn f() { crate::put(a, 0); }\n";

    let rewritten = strategy
        .apply_as(sandbox.path("src/new.rs"), source)
        .unwrap();
    assert_eq!(
        rewritten.text(),
        "use std::mem;\nfn f() { std::mem::take(a); }\n"
    );
    assert_eq!(sandbox.read("src/new.rs"), "// not this\n");
    assert_eq!(strategy.apply(source).unwrap().text(), source);
}

#[test]
fn a_named_text_is_not_changed_so_that_other_files_break() {
    let rule = "using `use crate::old::parse;` rule name`parse` -> name`read`";
    let strategy = Strategy::compile(rule).unwrap();
    let sandbox = project().with("src/new.rs", "fn f() { crate::old::parse() }\n");

    let source = "pub fn parse() {}\n";
    let rewritten = strategy
        .apply_as(sandbox.path("src/old.rs"), source)
        .unwrap();
    assert_eq!(rewritten.text(), source);
    assert!(rewritten.warnings()[0].to_string().contains("new.rs"));
}
