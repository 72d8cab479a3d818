//! Files as users have them, and which of them a run takes.

use crate::support::{NEW, OLD, Sandbox, UNIT, output_of};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn odd_bytes_give_the_right_result_and_a_diff_that_applies() {
    let cases: [(&[u8], &[u8]); 6] = [
        (
            b"// caf\xe9\nfn f() { g(a /* \xfc */ * 1) }\n",
            b"// caf\xe9\nfn f() { g(a /* \xfc */) }\n",
        ),
        (
            b"fn f() {\r\n\ta * 1;\n\tb * 1\r\n}",
            b"fn f() {\r\n\ta;\n\tb\r\n}",
        ),
        (
            b"\xef\xbb\xbfconst A: u8 = 2 * 1;",
            b"\xef\xbb\xbfconst A: u8 = 2;",
        ),
        (
            b"#!/bin/sh * 1\nconst A: u8 = 2 * 1;\n",
            b"#!/bin/sh * 1\nconst A: u8 = 2;\n",
        ),
        (
            b"const A: u8 = 2 * 1;\rconst B: u8 = 3;\r",
            b"const A: u8 = 2;\rconst B: u8 = 3;\r",
        ),
        (b"", b""),
    ];
    for (old, new) in cases {
        let sandbox = Sandbox::new().with("a.rs", old);
        sandbox.rewrite(&["-e", UNIT], "a.rs").exits(0);
        assert_eq!(sandbox.bytes("a.rs"), new);
    }
}

#[test]
fn a_literal_of_several_lines_is_the_same_with_crlf() {
    let strategy = "rule `g(1)` -> `g(\"x\ny\")` <+ rule `h(\"a\nb\", $s)` -> `k($s)`";
    let sandbox = Sandbox::new().with(
        "a.rs",
        "fn f() {\r\n    g(1);\r\n    h(\"a\r\nb\", r\"c\r\nd\");\r\n}\r\n",
    );
    sandbox.rewrite(&["-e", strategy], "a.rs").exits(0);
    assert_eq!(
        sandbox.read("a.rs"),
        "fn f() {\r\n    g(\"x\r\ny\");\r\n    k(r\"c\r\nd\");\r\n}\r\n"
    );
}

#[test]
fn diffs_apply_at_the_edges_of_a_file() {
    let delete = "rule `fn old() {}` -> ``";
    for (old, new) in [
        ("fn old() {}\n", ""),
        ("fn a() {}\nfn old() {}", "fn a() {}\n"),
        ("fn old() {}\nfn a() {}", "fn a() {}"),
    ] {
        let sandbox = Sandbox::new().with("a.rs", old);
        sandbox.rewrite(&["-e", delete], "a.rs").exits(0);
        assert_eq!(sandbox.read("a.rs"), new);
    }
    let sandbox = Sandbox::new().with("a.rs", "");
    sandbox
        .rewrite(&["-e", "ensure_use `a::B`"], "a.rs")
        .exits(0);
    assert_eq!(sandbox.read("a.rs"), "use a::B;\n");
}

#[cfg(unix)]
#[test]
fn odd_names_give_a_diff_that_git_and_patch_apply() {
    use std::os::unix::ffi::OsStrExt;
    for name in [
        &b"two words.rs"[..],
        b"it's \"here\".rs",
        "größe é.rs".as_bytes(),
        b"tab\tand\nbreak\\.rs",
        b"latin\xe9.rs",
        b"-dash.rs",
    ] {
        let name = std::ffi::OsStr::from_bytes(name);
        let sandbox = Sandbox::new().with(name, OLD);
        let diff = sandbox.rewrite(&["-e", UNIT], name).exits(0);
        assert_eq!(sandbox.read(name), NEW);
        sandbox.write(name, OLD);
        output_of(sandbox.command("patch").arg("-p1"), &diff.bytes).exits(0);
        assert_eq!(sandbox.read(name), NEW);
    }
}

#[test]
fn a_bad_file_is_reported_and_the_others_are_done() {
    let sandbox = Sandbox::new()
        .with(
            "wide.rs",
            utf16(&format!("\u{feff}{OLD}"), u16::to_le_bytes),
        )
        .with("fine.rs", OLD);
    let output = sandbox
        .run(&["-e", UNIT, ".", "gone.rs"])
        .exits(2)
        .says("wide.rs is encoded as UTF-16")
        .says("cannot read gone.rs");
    assert_eq!(output.files(), ["fine.rs"]);
}

#[test]
fn a_strategy_file_may_be_utf16() {
    let text = "// größe\r\nlet main = rule x * 1 -> x\r\n";
    let with_mark = format!("\u{feff}{text}");
    for bytes in [
        utf16(&with_mark, u16::to_le_bytes),
        utf16(&with_mark, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ] {
        assert_eq!(
            Sandbox::new()
                .with("s.elv", bytes)
                .feed(&["-s", "s.elv", "--stdin"], OLD)
                .exits(0)
                .stdout,
            NEW
        );
    }
    Sandbox::new()
        .with("s.elv", b"let main = id\n// caf\xe9")
        .run(&["-s", "s.elv"])
        .exits(2)
        .says("line 2 is neither UTF-8 nor UTF-16");
}

fn project() -> Sandbox {
    let names = [
        "src/a.rs",
        "src/gen/b.rs",
        "tests/c.rs",
        "ignored/d.rs",
        ".hidden/e.rs",
        "target/f.rs",
        "notes.txt",
    ];
    let sandbox = names
        .into_iter()
        .fold(Sandbox::new(), |sandbox, name| sandbox.with(name, OLD));
    sandbox
        .with(".gitignore", "ignored/\n")
        .with("target/CACHEDIR.TAG", "")
}

#[test]
fn the_walk_takes_what_it_is_told_to() {
    let cases: [(&[&str], &[&str]); 9] = [
        (&[], &["src/a.rs", "src/gen/b.rs", "tests/c.rs"]),
        (&["--hidden", "--glob", "e.rs"], &[".hidden/e.rs"]),
        (
            &["--no-ignore", "--glob", "!src", "--glob", "!tests/**"],
            &["ignored/d.rs", "target/f.rs"],
        ),
        (&["--glob", "src/**", "--glob", "!gen/"], &["src/a.rs"]),
        (
            &["--glob", "*.rs", "tests", "./src/gen"],
            &["src/gen/b.rs", "tests/c.rs"],
        ),
        (&["--glob", "gen/*.rs", "src"], &["src/gen/b.rs"]),
        (&["ignored/d.rs"], &["ignored/d.rs"]),
        (
            &["src", "src/a.rs", "tests/../src"],
            &["src/a.rs", "src/gen/b.rs"],
        ),
        (&["notes.txt"], &[]),
    ];
    let sandbox = project();
    for (args, files) in cases {
        assert_eq!(
            sandbox
                .run(&[&["-e", UNIT], args].concat())
                .exits(0)
                .files(),
            files,
            "{args:?}"
        );
    }
    assert_eq!(
        sandbox
            .run(&["-e", UNIT, sandbox.path("tests").to_str().unwrap()])
            .files(),
        ["tests/c.rs"]
    );
    sandbox
        .run(&["-e", UNIT, "--glob", "["])
        .exits(2)
        .says("glob");
}

#[test]
fn files_from_a_list() {
    let sandbox = project().with("list", "tests/c.rs\r\nnotes.txt\nREADME.gone\n");
    assert_eq!(
        sandbox
            .run(&["-e", UNIT, "--files-from", "list"])
            .exits(0)
            .files(),
        ["tests/c.rs"]
    );
    assert_eq!(
        sandbox
            .feed(
                &["-e", UNIT, "--files-from", "-"],
                "src/a.rs\0ignored/d.rs\0"
            )
            .files(),
        ["ignored/d.rs", "src/a.rs"]
    );
    assert_eq!(
        sandbox
            .feed(&["-e", UNIT, "--files-from", "-"], "")
            .exits(0)
            .says("no files")
            .stdout,
        ""
    );
}

#[test]
fn imports_are_relative_to_the_importing_file() {
    let sandbox = Sandbox::new()
        .with("rules/main.elv", "import \"lib/unit.elv\"\nlet main = unit")
        .with("rules/lib/unit.elv", format!("let unit = {UNIT}"));
    assert_eq!(
        sandbox
            .feed(&["-s", "rules/main.elv", "--stdin"], OLD)
            .exits(0)
            .stdout,
        NEW
    );
}
