//! A server that is missing, slow, silent or dying. Shell scripts play it.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::support::{Output, PROGRAM, Sandbox, output_of};

const STRATEGY: &str = "topdown (try (rule x * 1 -> x <+ rule x + 0 -> x where x : `u8`))";
/// The first file needs no type, so only waiting for all answers keeps it as it is.
const FILES: [(&str, &str); 2] = [
    ("src/a.rs", "const A: u8 = 2 * 1;\n"),
    ("src/lib.rs", "const B: u8 = 2 + 0;\n"),
];

/// Like a real server, it starts another process and leaves files about.
const PRELUDE: &str = r#"#!/bin/sh
sleep 60 >/dev/null 2>&1 </dev/null &
touch Cargo.lock "$TMPDIR/litter"
echo $$ $! >pids.new && mv pids.new pids
send() { printf 'Content-Length: %d\r\n\r\n%s' ${#1} "$1"; }
greet() { send '{"id":1,"result":{}}'; }
status() { send '{"method":"experimental/serverStatus","params":{"quiescent":'$1'}}'; }
"#;

fn project(script: &str) -> Sandbox {
    let sandbox = Sandbox::new()
        .with("Cargo.toml", "[package]\nname = \"a\"\n")
        .with("library/core/empty", "")
        .with("server", [PRELUDE, script].concat());
    for (name, text) in FILES {
        sandbox.write(name, text);
    }
    fs::create_dir(sandbox.path("temporary")).unwrap();
    fs::set_permissions(sandbox.path("server"), fs::Permissions::from_mode(0o755)).unwrap();
    sandbox
}

fn command(sandbox: &Sandbox, strategy: &str) -> Command {
    let mut command = sandbox.command(PROGRAM);
    command
        .args(["-e", strategy, "--write", "src"])
        .env("REWRITE_ANALYZER", sandbox.path("server"))
        .env("RUST_SRC_PATH", sandbox.path("library"))
        .env("TMPDIR", sandbox.path("temporary"));
    command
}

#[track_caller]
fn eventually(what: &str, holds: impl Fn() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(20), "{what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

fn is_running(pid: &str) -> bool {
    let state = output_of(Command::new("ps").args(["-o", "stat=", "-p", pid]), b"").stdout;
    !state.is_empty() && !state.trim().starts_with('Z')
}

#[track_caller]
fn assert_no_trace(sandbox: &Sandbox) {
    for (name, text) in FILES {
        assert_eq!(sandbox.read(name), text);
    }
    assert!(!sandbox.path("Cargo.lock").exists());
    assert_eq!(fs::read_dir(sandbox.path("temporary")).unwrap().count(), 0);

    let pids = fs::read_to_string(sandbox.path("pids")).unwrap_or_default();
    eventually("a process is left", || {
        !pids.split_whitespace().any(is_running)
    });
}

#[track_caller]
fn fails(script: &str, variables: &[(&str, &str)]) -> Output {
    let sandbox = project(script);
    let mut command = command(&sandbox, STRATEGY);
    let output = output_of(command.envs(variables.iter().copied()), b"");
    assert_no_trace(&sandbox);
    output.exits(2).prints("")
}

#[test]
fn a_missing_server_is_told_how_to_install() {
    let advice = "rustup component add rust-analyzer";
    fails("", &[("REWRITE_ANALYZER", "./none")])
        .says("./none")
        .says(advice);
    fails("", &[("REWRITE_ANALYZER", ""), ("PATH", "")])
        .says("not on PATH")
        .says(advice);
}

#[test]
fn a_dying_server_is_quoted() {
    for before in ["", "greet;", "greet; status true;"] {
        fails(
            &format!("{before} echo 'error: out of luck' >&2; exit 3"),
            &[],
        )
        .says("stopped before it had answered")
        .says("out of luck")
        .says("rustup component add");
    }
}

#[test]
fn a_silent_or_slow_server_meets_the_time_limit() {
    let never_ready = "greet; while :; do status false; sleep 0.1; done";
    for script in [
        "wait",
        "greet; wait",
        "greet; status true; wait",
        never_ready,
    ] {
        fails(script, &[("REWRITE_ANALYZER_TIMEOUT", "0.5")])
            .says("waiting for rust-analyzer")
            .says("time limit of 0.5 s");
    }
}

#[test]
fn another_program_is_no_server() {
    for script in ["echo Usage; wait", "send '{'; wait", "send 7; wait"] {
        fails(script, &[]).says("does not speak the protocol");
    }
}

#[test]
fn a_bad_setting_is_named() {
    for variable in ["REWRITE_ANALYZER_TIMEOUT", "REWRITE_ANALYZER_SETTINGS"] {
        fails("", &[(variable, "-1")]).says(variable);
    }
}

#[test]
fn a_signal_ends_the_server_too() {
    let sandbox = project("greet; wait");
    let mut command = command(&sandbox, STRATEGY);
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    eventually("the server starts", || sandbox.path("pids").exists());

    // A shell may have started the tests with SIGINT ignored. Both take the same way.
    let kill = format!("kill -TERM {}", child.id());
    output_of(Command::new("sh").args(["-c", &kill]), b"").exits(0);
    assert!(!child.wait().unwrap().success());
    assert_no_trace(&sandbox);
}

#[test]
fn no_server_starts_unless_a_match_needs_one() {
    for strategy in [
        "rule x - 0 -> x where x : `u8`",
        "rule x + 0 -> x where x : `u8`, not pure x",
        "rule x + 0 -> x where assume x : `u8`",
    ] {
        let sandbox = project("");
        let output = output_of(&mut command(&sandbox, strategy), b"").exits(0);
        assert!(!sandbox.path("pids").exists(), "{strategy}");
        assert!(!output.stderr.contains("warning"), "{}", output.stderr);
    }
}
