//! `--verify`: what the copy has, and that nothing outside it changes.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::support::{NEW, OLD, PROGRAM, Sandbox, UNIT, output_of};

/// All that is in the sandbox, with the bytes of each file.
fn contents(sandbox: &Sandbox) -> BTreeMap<PathBuf, Vec<u8>> {
    let entries = walkdir::WalkDir::new(sandbox.path(""))
        .min_depth(1)
        .into_iter();
    let paths = entries.map(|entry| entry.unwrap().into_path());
    paths
        .map(|path| (path.clone(), fs::read(path).unwrap_or_default()))
        .collect()
}

fn manifest(name: &str, rest: &str) -> String {
    format!("[package]\nname = '{name}'\nedition = '2021'\n{rest}")
}

/// `app` depends on a member beside it, and on a package of another workspace.
fn workspace() -> Sandbox {
    let dependencies = "[dependencies]\nslow.path = '../slow'\nouter.path = '../../other/outer'";
    let source = "pub const A: u8 = slow::A * 1;\npub const B: u8 = outer::A * 1;\n";
    Sandbox::new()
        .with(
            "ws/Cargo.toml",
            "workspace = { members = ['*p', 'slow'], resolver = '2' }",
        )
        .with("ws/app/Cargo.toml", manifest("app", dependencies))
        .with("ws/app/src/lib.rs", source)
        .with("ws/slow/Cargo.toml", manifest("slow", ""))
        .with(
            "other/Cargo.toml",
            "workspace = { members = ['outer'], package.version = '1.0.0' }",
        )
        .with(
            "other/outer/Cargo.toml",
            manifest("outer", "version.workspace = true"),
        )
        .with_each(
            ["ws/slow/src/lib.rs", "other/outer/src/lib.rs"],
            "pub const A: u8 = 1;",
        )
}

fn in_app(sandbox: &Sandbox, program: &str) -> Command {
    let mut command = sandbox.command(program);
    command
        .current_dir(sandbox.path("ws/app"))
        .env_remove("CARGO_TARGET_DIR");
    command
}

#[test]
fn cargo_builds_in_the_copy_and_changes_no_byte_of_the_project() {
    let sandbox = workspace();
    let before = contents(&sandbox);

    let command = "cargo check --offline && test -d ../target && test -f src/lib.rs";
    let output = output_of(
        in_app(&sandbox, PROGRAM).args(["-e", UNIT, "--verify", command]),
        b"",
    );
    output.exits(0).says("2 changes");
    assert!(contents(&sandbox) == before);
}

#[test]
fn the_build_cache_is_reused_wherever_it_is_and_never_written() {
    for place in ["usual", "variable", "configured"] {
        let sandbox = workspace();
        let cache = sandbox.absolute("cache");
        if place == "configured" {
            sandbox.write(
                ".cargo/config.toml",
                format!("build.target-dir = '{cache}'"),
            );
        }
        let run = |program, args: &[&str]| {
            let mut command = in_app(&sandbox, program);
            command.envs((place == "variable").then_some(("CARGO_TARGET_DIR", &cache)));
            output_of(command.args(args), b"").exits(0)
        };
        run("cargo", &["check", "--offline"]);
        let before = contents(&sandbox);

        let command =
            "cargo check --offline -v 2>&1 | tee log; grep 'Fresh slow' log && grep Finished log";
        run(PROGRAM, &["-e", UNIT, "--verify", command]).says("2 changes");
        assert!(contents(&sandbox) == before, "{place}");
    }
}

#[test]
fn a_cached_test_that_knows_the_real_folder_is_built_again() {
    let test = r#"#[test] fn t() { std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/made"), "").unwrap() }"#;
    let sandbox = workspace().with("ws/slow/tests/t.rs", test);
    let command = "cargo test --offline -p slow --test t";
    output_of(in_app(&sandbox, "sh").args(["-c", command]), b"").exits(0);
    fs::remove_file(sandbox.path("ws/slow/made")).unwrap();

    let args = ["-e", UNIT, "--verify", command];
    output_of(in_app(&sandbox, PROGRAM).args(args), b"").exits(0);
    assert!(!sandbox.path("ws/slow/made").exists());
}

#[test]
fn links_work_but_are_not_written_through() {
    let sandbox = Sandbox::new()
        .with("project/a.rs", OLD)
        .with("shared/b.rs", OLD)
        .with("shared/data", "data");
    let links = [
        (sandbox.absolute("project/a.rs"), "own"),
        ("../shared".to_owned(), "shared"),
        (sandbox.absolute("shared/data"), "data"),
        (".".to_owned(), "circle"),
        ("nowhere".to_owned(), "dangling"),
    ];
    for (target, name) in links {
        symlink(target, sandbox.path("project").join(name)).unwrap();
    }
    let before = contents(&sandbox);

    let command =
        "cmp own circle/a.rs && cmp a.rs shared/b.rs && echo x >> data && touch shared/new";
    let output = sandbox.run_in(
        "project",
        &["-e", UNIT, "a.rs", "shared/b.rs", "--verify", command],
    );
    output.exits(0).says("2 changes");
    assert!(contents(&sandbox) == before);
}

#[test]
fn git_works_in_the_copy_alone() {
    let sandbox = Sandbox::new().with("deep/a.rs", OLD).with("top", "");
    sandbox.git(&["init", "-q"]);
    sandbox.git(&["add", "."]);
    let before = contents(&sandbox);

    let command = "test -f ../top && git show :./a.rs && git add .";
    sandbox
        .run_in("deep", &["-e", UNIT, "--verify", command])
        .exits(0)
        .says("1 change");
    assert!(contents(&sandbox) == before);
}

#[test]
fn the_copy_may_lie_within_the_project_and_is_removed() {
    let sandbox = Sandbox::new().with("a.rs", OLD).with("tmp/keep", "");
    let mut command = sandbox.command(PROGRAM);
    command.env("TMPDIR", sandbox.path("tmp"));
    output_of(
        command.args(["-e", UNIT, "--write", "--verify", "true"]),
        b"",
    )
    .exits(0);

    assert_eq!(sandbox.read("a.rs"), NEW);
    assert_eq!(fs::read_dir(sandbox.path("tmp")).unwrap().count(), 1);
}

fn wait_until(is_so: impl Fn() -> bool) {
    let started = Instant::now();
    while !is_so() {
        assert!(started.elapsed() < Duration::from_secs(60));
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn an_interrupt_leaves_no_change_no_process_and_no_copy() {
    let sandbox = Sandbox::new().with("a.rs", OLD);
    let temporary = Sandbox::new();
    let outside = Sandbox::new().with("pid", "");
    let stubborn = format!(
        "trap '' INT TERM; sleep 100 & echo $! > {}; wait",
        outside.absolute("pid")
    );
    let command = format!("grep -q '* 1' a.rs || {{ {stubborn}; }}");

    let mut child = sandbox
        .command(PROGRAM)
        .args(["-e", UNIT, "--write", "--verify", &command])
        .env("TMPDIR", temporary.path(""))
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    wait_until(|| outside.read("pid").ends_with('\n'));
    let shell = |line: String| output_of(Command::new("sh").args(["-c", &line]), b"");
    // A shell may have started the tests with SIGINT ignored. Both take the same way.
    shell(format!("kill -TERM {}", child.id())).exits(0);

    assert_eq!(
        child.wait().unwrap().signal(),
        Some(signal_hook::consts::SIGTERM)
    );
    assert_eq!(sandbox.read("a.rs"), OLD);
    assert!(contents(&temporary).is_empty());
    wait_until(|| {
        let state = shell(format!("ps -o stat= -p {}", outside.read("pid")));
        assert_eq!(state.stderr, "");
        state.stdout.is_empty() || state.stdout.trim().starts_with('Z')
    });
}
