//! Files as users have them, and diffs of them that apply.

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
    for name in crate::support::odd_names() {
        let sandbox = Sandbox::new().with(name, OLD);
        let diff = sandbox.rewrite(&["-e", UNIT], name).exits(0);
        assert_eq!(sandbox.read(name), NEW);
        sandbox.write(name, OLD);
        output_of(sandbox.command("patch").arg("-p1"), &diff.bytes).exits(0);
        assert_eq!(sandbox.read(name), NEW);
    }
}

#[test]
fn a_diff_of_files_outside_the_working_directory_says_where_it_applies() {
    let files = ["repo/here/a.rs", "repo/there/b.rs"];
    let sandbox = Sandbox::new().with_each(files, OLD);
    sandbox.git(&["init", "repo"]);
    let root = sandbox.path("repo").canonicalize().unwrap();

    for path in ["../there", &sandbox.absolute("repo/there/b.rs")] {
        let diff = sandbox
            .run_in("repo/here", &["-e", UNIT, ".", path])
            .exits(0)
            .says(&format!("the diff applies from {},", root.display()));

        for (tool, argument) in [("git", "apply"), ("patch", "-p1")] {
            let mut command = sandbox.command(tool);
            output_of(command.arg(argument).current_dir(&root), &diff.bytes).exits(0);
            for file in files {
                assert_eq!(sandbox.read(file), NEW, "{tool}");
                sandbox.write(file, OLD);
            }
        }
    }
}

#[test]
fn files_outside_that_do_not_change_leave_the_diff_as_it_is() {
    let sandbox = Sandbox::new()
        .with("here/a.rs", OLD)
        .with("there/b.rs", NEW);
    let output = sandbox.run_in("here", &["-e", UNIT, ".."]).exits(0);
    assert_eq!(output.files(), ["a.rs"]);
    assert_eq!(output.stderr, "1 change in 1 of 2 files\n");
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
#[cfg(feature = "typescript")]
fn code_behind_lone_carriage_returns_is_not_missed_in_silence() {
    Sandbox::new()
        .with("old.ts", "// A comment.\rf(x * 1);\r")
        .run(&["--lang", "typescript", "-e", UNIT, "old.ts"])
        .exits(2)
        .says("old.ts ends its lines with carriage returns alone");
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
