//! `ensure_use`, judged by the compiler and against a project's settings.

use crate::support::{Sandbox, output_of};

/// Items that declare the name `@`.
const ITEMS: &[&str] = &[
    "pub(crate) const unsafe extern \"C\" fn @() {}",
    "async fn r#@() {}",
    "const @: u8 = 0;",
    "static mut @: u8 = 0;",
    "struct @ {}",
    "struct @(u8);",
    "#[cfg(all())] enum @ {}",
    "union @ { a: u8 }",
    "unsafe trait @ {}",
    "type @ = u8;",
    "mod @ {}",
    "extern crate core as @;",
    "unsafe extern \"C\" { pub safe fn @(); }",
    "extern \"C\" { static @: u8; }",
    "thread_local! { static @: u8 = 0; }",
    "use std::cmp::{max as r#@};",
    "#[cfg(all())] use std::io as @;",
    "use std::vec::{self as @};",
    "use std::println as @;",
    "mod inner { fn @() {} }",
    "struct S; impl S { fn @() {} }",
    "fn f() { struct @; }",
];

#[test]
fn an_import_is_refused_exactly_where_the_compiler_rejects_it() {
    for path in [
        "std::mem",
        "std::mem::swap",
        "std::env",
        "std::num::Wrapping",
    ] {
        let name = path.rsplit("::").next().unwrap();
        let modules = |first_item: &str| {
            let module = |(number, item): (usize, &&str)| {
                format!(
                    "mod m{number} {{ {first_item} {} }}\n",
                    item.replace('@', name)
                )
            };
            ITEMS.iter().enumerate().map(module).collect::<String>()
        };
        let sandbox = Sandbox::new()
            .with("without.rs", modules(""))
            .with("with.rs", modules(&format!("use {path};")));

        let strategy = format!("all (try (ensure_use `{path}`))");
        sandbox.run(&["-e", &strategy, "--write", "without.rs"]);
        let rewritten = sandbox.read("without.rs");

        let mut rustc = sandbox.command("rustc");
        rustc.args([
            "--edition=2021",
            "--crate-type=lib",
            "--emit=metadata",
            "-Awarnings",
        ]);
        let errors = output_of(rustc.args(["--error-format=short", "with.rs"]), b"").stderr;

        let modules: Vec<_> = rewritten
            .split("mod m")
            .filter(|it| it.starts_with(char::is_numeric))
            .collect();
        assert_eq!(modules.len(), ITEMS.len());
        for (index, module) in modules.into_iter().enumerate() {
            let is_rejected = errors.contains(&format!("with.rs:{}:", index + 1));
            let is_added = module.contains(&format!("use {path};"));
            assert_ne!(is_added, is_rejected, "{path} in {module}\n{errors}");
        }
    }
}

#[test]
fn the_order_is_that_of_the_style_edition() {
    let by_case = "use a::b;\nuse a::C;\n";
    let by_version = "use a::C;\nuse a::b;\n";
    for (edition, settings, expected) in [
        ("2021", "", by_case),
        ("2024", "", by_version),
        ("2021", "style_edition = '2024'", by_version),
    ] {
        let manifest = format!("package = {{ name = 'p', edition = '{edition}' }}");
        let sandbox = Sandbox::new()
            .with("Cargo.toml", manifest)
            .with("rustfmt.toml", settings)
            .with("src/lib.rs", "use a::b;\n");

        sandbox
            .rewrite(&["-e", "ensure_use `a::C`"], "src/lib.rs")
            .exits(0);
        assert_eq!(sandbox.read("src/lib.rs"), expected);
    }
}
