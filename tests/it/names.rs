//! `using` across packages, editions and runs on some files only.

use crate::support::Sandbox;

const MOVE: &str = "using `use std::{rc::Rc, sync::Arc};` rule name`Rc` -> name`Arc`";
const RENAME: &str = "using `use crate::util::parse;` rule name`parse` -> name`read`";
const MAX: &str = "using `use std::cmp::{max, min};` rule `min($a, $b)` -> `max($a, $b)`";

fn manifest(name: &str, edition: &str, rest: &str) -> String {
    format!("[package]\nname = \"{name}\"\nedition = \"{edition}\"\n{rest}")
}

fn package(edition: &str, rest: &str) -> Sandbox {
    Sandbox::new().with("Cargo.toml", manifest("demo", edition, rest))
}

/// `app` depends on `base` under another name, and both have a `util::parse`.
fn workspace() -> Sandbox {
    let dependency = "[dependencies]\nlow = { package = \"base\", path = \"../base\" }\n";
    let util = "pub mod util { pub fn parse() {} }\n";
    Sandbox::new()
        .with("Cargo.toml", "[workspace]\nmembers = [\"*\"]\n")
        .with("base/Cargo.toml", manifest("base", "2021", ""))
        .with(
            "base/src/lib.rs",
            format!("{util}pub use util::parse as load;\n"),
        )
        .with("base/tests/t.rs", "fn t() { base::util::parse(); }\n")
        .with("app/Cargo.toml", manifest("app", "2021", dependency))
        .with(
            "app/src/main.rs",
            format!("{util}fn main() {{ low::load(); low::util::parse(); util::parse(); }}\n"),
        )
}

#[test]
fn a_crate_of_the_workspace_is_followed_under_the_name_that_the_manifest_gives_it() {
    let sandbox = workspace();
    let rule = "using `use base::util::{parse, read};` rule `parse()` -> `read()`";
    sandbox.rewrite(&["-e", rule], "app/src/main.rs").exits(0);

    let main = sandbox.read("app/src/main.rs");
    assert!(
        main.contains("{ low::util::read(); low::util::read(); util::parse(); }"),
        "{main}"
    );
}

#[test]
fn a_renaming_reaches_the_crates_that_depend_on_the_item() {
    let sandbox = workspace();
    let rule = "using `use base::util::parse;` rule name`parse` -> name`read`";
    sandbox.run(&["-e", rule, "--write"]).exits(0);

    let library = "pub mod util { pub fn read() {} }\npub use util::read as load;\n";
    assert_eq!(sandbox.read("base/src/lib.rs"), library);
    assert_eq!(
        sandbox.read("base/tests/t.rs"),
        "fn t() { base::util::read(); }\n"
    );
    let main = sandbox.read("app/src/main.rs");
    assert!(
        main.contains("{ low::load(); low::util::read(); util::parse(); }"),
        "{main}"
    );
}

#[test]
fn a_renaming_is_refused_when_a_file_that_needs_it_is_not_in_the_run() {
    let sandbox = workspace();
    for paths in [&["base"][..], &["base/tests"], &[".", "--glob", "!main.rs"]] {
        let args = [&["-e", RENAME], paths].concat();
        let output = sandbox.run(&args).exits(0).prints("");
        output
            .says("is not renamed to `read` in any file")
            .says("not among those being rewritten");
    }
}

#[test]
fn a_module_of_two_crates_is_renamed_in_both_or_in_neither() {
    let root = "mod util;\nfn f() { util::parse(); }\n";
    let sandbox = package("2021", "")
        .with_each(["src/lib.rs", "src/main.rs"], root)
        .with("src/util.rs", "pub fn parse() {}\n");

    let all = ["src/lib.rs", "src/main.rs", "src/util.rs"];
    assert_eq!(sandbox.run(&["-e", RENAME]).files(), all);
    sandbox
        .run(&["-e", RENAME, all[0], all[2]])
        .prints("")
        .says("src/main.rs:2");

    sandbox.write(
        all[1],
        format!("{root}// rewrite: skip\nfn g() {{ util::parse(); }}\n"),
    );
    sandbox.run(&["-e", RENAME]).prints("").says("1 warning");
}

#[test]
fn a_renaming_is_not_written_past_a_file_that_cannot_be() {
    let sandbox = workspace();
    let path = sandbox.path("base/tests/t.rs");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(path, permissions).unwrap();

    sandbox
        .run(&["-e", RENAME, "--write"])
        .says("is not renamed");
    assert!(sandbox.read("base/src/lib.rs").contains("fn parse"));
}

#[test]
fn a_run_on_some_files_keeps_the_imports_that_the_others_need() {
    let parent =
        "use std::cmp::min;\npub(crate) use std::rc::Rc;\nmod child;\nfn f() { min(1, 2); }\n";
    let sandbox = package("2021", "").with("src/lib.rs", parent).with(
        "src/child.rs",
        "use super::*;\nfn g(_: Rc<u8>) { min(3, 4); }\n",
    );

    sandbox
        .run(&["-e", MOVE, "src/lib.rs"])
        .prints("")
        .says("still needs it");
    sandbox.run(&["-e", MAX, "src/lib.rs", "--write"]).exits(0);
    assert!(
        sandbox
            .read("src/lib.rs")
            .starts_with("use std::cmp::max;\nuse std::cmp::min;")
    );
}

#[test]
fn imports_of_the_2015_edition_start_at_the_top() {
    let root = "extern crate rand as random;\nmod a;\nmod cmp { pub fn min() {} }\n";
    let module =
        "use cmp::min;\nuse random::thread_rng;\nfn f() { min(); thread_rng(); ::cmp::min(); }\n";
    let sandbox = package("2015", "[dependencies]\nrand = \"0.8\"\nother = \"1\"\n")
        .with("src/lib.rs", root)
        .with("src/a.rs", module);

    let rule = "using `use crate::cmp::min; use rand::thread_rng; use other::rng;`
        rule `min()` -> `1` <+ rule `thread_rng()` -> `rng()`";
    sandbox.rewrite(&["-e", rule], "src/a.rs").exits(0);
    // `other` has no `extern crate`, so it cannot be imported from.
    assert_eq!(sandbox.read("src/a.rs"), "fn f() { 1; other::rng(); 1; }\n");
}

#[test]
fn the_prelude_is_that_of_the_edition() {
    let rule = "using `use std::convert::TryFrom;` rule `conv($x)` -> `TryFrom::try_from($x)`";
    for (edition, import) in [("2018", "use std::convert::TryFrom;\n\n"), ("2021", "")] {
        let sandbox = package(edition, "").with("src/lib.rs", "fn f() { conv(1); }\n");
        sandbox.rewrite(&["-e", rule], "src/lib.rs");
        let wanted = format!("{import}fn f() {{ TryFrom::try_from(1); }}\n");
        assert_eq!(sandbox.read("src/lib.rs"), wanted);
    }
}

#[test]
fn a_dependency_that_is_missing_and_a_manifest_that_is_broken_are_named() {
    let rule = "using `use itoa::Buffer;` rule `buffer()` -> `Buffer::new()`";
    let sandbox = package("2021", "").with("src/lib.rs", "fn f() { buffer(); }\n");
    sandbox
        .run(&["-e", rule])
        .exits(0)
        .says("add `itoa` to the dependencies of `demo`");

    sandbox.write("Cargo.toml", "[package\n");
    sandbox
        .run(&["-e", rule])
        .exits(0)
        .says("Cargo.toml: line 1");
}

#[test]
fn imports_follow_the_hunks_that_are_accepted() {
    let source = "use std::cmp::min;\n\nfn f() {\n    min(1, 2);\n    min(3, 4);\n}\n";
    let outcomes = [
        (
            "y\ny\n",
            "use std::cmp::max;\n\nfn f() {\n    max(1, 2);\n    max(3, 4);\n}\n",
        ),
        (
            "n\ny\n",
            "use std::cmp::{max, min};\n\nfn f() {\n    min(1, 2);\n    max(3, 4);\n}\n",
        ),
        ("n\nn\n", source),
        ("q\n", source),
    ];
    for (keys, wanted) in outcomes {
        let sandbox = Sandbox::new().with("a.rs", source);
        sandbox.feed(&["-e", MAX, "--interactive"], keys).exits(0);
        assert_eq!(sandbox.read("a.rs"), wanted, "after {keys:?}");
    }
}

#[test]
fn code_that_keeps_its_text_goes_with_the_import_that_is_asked_about() {
    let rule = "using `use a::T as Old; use b::T;` rule name`Old` -> name`T`";
    let source = "use a::T;\n\nfn f(_: T) {}\n";
    for (keys, wanted) in [("y\n", "use b::T;\n\nfn f(_: T) {}\n"), ("n\n", source)] {
        let sandbox = Sandbox::new().with("a.rs", source);
        sandbox.feed(&["-e", rule, "--interactive"], keys).exits(0);
        assert_eq!(sandbox.read("a.rs"), wanted, "after {keys:?}");
    }
}

#[test]
fn declining_one_hunk_of_a_renaming_declines_all() {
    let source = "mod util { pub fn parse() {} }\n\nfn f() { util::parse(); }\n";
    let sandbox = package("2021", "").with("src/lib.rs", source);
    sandbox
        .feed(&["-e", RENAME, "--interactive"], "y\nn\n")
        .says("is not renamed");
    assert_eq!(sandbox.read("src/lib.rs"), source);
}

#[test]
fn standard_input_is_a_crate_of_its_own() {
    let sandbox = Sandbox::new();
    let args = ["-e", RENAME, "--stdin"];
    let source = "mod util { pub fn parse() {} }\nfn f() { util::parse(); }\n";
    sandbox
        .feed(&args, source)
        .prints(&source.replace("parse", "read"));

    let taken = "mod util { pub fn parse() {} fn read() {} }\n";
    sandbox.feed(&args, taken).prints(taken).says("<stdin>:1");
}

#[test]
fn an_example_without_imports_has_those_of_the_usings() {
    let strategy = "using `use std::{rc::Rc, sync::Arc};`
        let main = rule name`Rc` -> name`Arc`
        example main: `Rc::new(1)` => `Arc::new(1)`
        example main: `use std::rc::Rc; type T = Rc<u8>;` => `use std::sync::Arc; type T = Arc<u8>;`
        example main: `use other::Rc; type T = Rc<u8>;` => unchanged";
    Sandbox::new()
        .with("s.elv", strategy)
        .run(&["test", "s.elv"])
        .exits(0);
}

#[test]
fn chains_and_nestings_past_the_limits_are_reported_and_left_alone() {
    let link = |n: usize| format!("use self::m{n} as m{};\n", n + 1);
    let chain: String = (0..500).map(link).collect();
    let chained = format!("use std::cmp as m0;\n{chain}fn f() {{ m500::min(1, 2); }}\n");
    let nested = format!(
        "fn f() {}std::cmp::min(1, 2){}\n",
        "{".repeat(300),
        "}".repeat(300)
    );

    for source in [chained, nested] {
        let sandbox = Sandbox::new().with("a.rs", source);
        sandbox
            .run(&["-e", MAX])
            .exits(0)
            .prints("")
            .says("too deep to follow");
    }
}

#[test]
fn a_module_that_contains_itself_ends() {
    let source = "#[path = \"lib.rs\"]\nmod again;\nuse again::*;\nuse std::cmp::min;\nfn f() { min(1, 2); }\n";
    let sandbox = package("2021", "").with("src/lib.rs", source);
    sandbox.rewrite(&["-e", MAX], "src/lib.rs").exits(0);
    assert!(sandbox.read("src/lib.rs").contains("max(1, 2)"));
}

#[test]
fn the_warning_about_a_malformed_manifest_can_be_allowed() {
    let run = |comment: &str| {
        let strategy = format!(
            "using `use std::cmp::{{max, min}};`\n{comment}\n\
             let main = rule `min($a, $b)` -> `max($a, $b)`"
        );
        Sandbox::new()
            .with("Cargo.toml", "[package")
            .with("src/lib.rs", "fn f() { std::cmp::min(1, 2); }\n")
            .with("s.elv", strategy)
            .run(&["-s", "s.elv", "src"])
            .exits(0)
    };

    run("")
        .says("a manifest is not read")
        .says("allow unread-manifest");
    let allowed = run("// rewrite: allow unread-manifest");
    assert!(!allowed.stderr.contains("warning"), "{}", allowed.stderr);
}

/// With enough files for a survey, each of `users` is changed, as it is when nothing is skipped.
fn assert_all_are_found(rule: &str, library: &str, users: &[&str]) {
    const FILES: usize = 16;
    let modules: String = (0..FILES).map(|it| format!("mod m{it};\n")).collect();
    let dependency =
        "[dependencies]\nlow = { package = \"base\", version = \"1\" }\nother = \"1\"\n";
    let sandbox = package("2021", dependency).with("src/lib.rs", modules + library);
    for number in 0..FILES {
        let text = users.get(number).unwrap_or(&"");
        sandbox.write(format!("src/m{number}.rs"), text);
    }

    let skipping = sandbox.run(&["-e", rule]);
    for (number, user) in users.iter().enumerate() {
        let file = format!("src/m{number}.rs");
        assert!(skipping.files().contains(&file.as_str()), "{user}");
    }
    let thorough = sandbox.run(&["-e", rule, "--no-prefilter"]);
    assert_eq!(skipping.stdout, thorough.stdout);
}

#[test]
fn a_survey_finds_each_call_of_a_function() {
    let users = [
        "use std::cmp::min; fn f() { (min)(1, 2); }",
        "use std::cmp::min; fn f() { min /* c */ (1, 2); }",
        "use std::cmp::min; fn f() { r#min\n(1, 2); }",
        "use crate::least; fn f() { least(1, 2); }",
        "use std::cmp as Order; fn f() { Order::min(1, 2); }",
        "struct S; impl S { fn min() { std::cmp::min(1, 2); } }",
    ];
    assert_all_are_found(MAX, "pub use std::cmp::min as least;", &users);
}

#[test]
fn a_survey_follows_each_alias_of_a_type() {
    let users = [
        "use std::vec::Vec as V; fn f() { V::new(); }",
        "type V<T> = Vec<T>; fn f() { V::new(); }",
        "type V =\n    ::std::vec::Vec<u8>; fn f() { V::new(); }",
        "type V = /* c */ Vec<u8>; fn f() { V::new(); }",
        "fn f() { crate::Bytes::new(); }",
        "trait T { fn f(); } impl T for Vec<u8> { fn f() { Self::new(); } }",
    ];
    let rule = "using `use std::vec::Vec;` rule `Vec::new()` -> `vec![]`";
    assert_all_are_found(rule, "pub type Bytes = Vec<u8>;", &users);
}

#[test]
fn a_survey_does_not_take_a_module_for_a_type() {
    let own = "using `use crate::Tools;` rule `Tools::help()` -> `()`";
    let users = [
        "use crate::Tools::help; fn f() { help(); }",
        "use crate::Tools::*; fn f() { help(); }",
        "fn f() { crate::aid(); }",
    ];
    let library = "pub mod Tools { pub fn help() {} } pub use Tools::help as aid;";
    assert_all_are_found(own, library, &users);

    let foreign = "using `use other::Tools;` rule `Tools::help()` -> `()`";
    for import in ["help", "{help, more}"] {
        let user = format!("use other::Tools::{import}; fn f() {{ help(); }}");
        assert_all_are_found(foreign, "", &[&user]);
    }
}

#[test]
fn a_survey_finds_the_declaration_of_an_item() {
    let rule = "using `use crate::m0::parse;` \
        rule `pub fn parse() { $s... }` -> `pub fn parse() { log(); $s... }`";
    assert_all_are_found(rule, "", &["pub fn parse() { step(); }"]);
}

#[test]
fn a_library_is_found_under_each_of_its_names_among_many_files() {
    let users = [
        "const A: u8 = std::u8::MAX;",
        "const A: u8 = core::u8::MAX;",
    ];
    let standard = "using `use std;` rule `std::$t::MAX` -> `$t::MAX`";
    assert_all_are_found(standard, "", &users);

    let renamed = "using `use base;` rule `base::$f()` -> `()`";
    assert_all_are_found(renamed, "", &["fn f() { low::g(); }"]);
}
