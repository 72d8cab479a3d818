//! What only happens on a terminal. The program runs on a real pseudo-terminal here.

use rexpect::session::{PtySession, spawn_command};

use crate::support::{OLD, PROGRAM, Sandbox, UNIT};

const PATIENCE_MS: u64 = 120_000;

fn start(sandbox: &Sandbox, args: &[&str], environment: &[(&str, &str)]) -> PtySession {
    let mut command = sandbox.command(PROGRAM);
    command
        .args(args)
        .env("TERM", "xterm")
        .envs(environment.iter().copied());
    spawn_command(command, Some(PATIENCE_MS)).unwrap()
}

#[test]
fn a_review_shows_each_hunk_and_quitting_keeps_what_was_accepted() {
    let sandbox = Sandbox::new().with("a.rs", OLD.repeat(3));
    let mut terminal = start(
        &sandbox,
        &[
            "-e",
            &format!("let unit = {UNIT}\nlet main = unit"),
            "--interactive",
        ],
        &[],
    );
    for (number, key) in [(1, "n"), (2, "y"), (3, "q")] {
        let shown = terminal
            .exp_string(&format!("({number}/3) Apply this hunk from unit"))
            .unwrap();
        assert!(shown.contains("+const A: u8 = 2;"), "{shown}");
        terminal.send_line(key).unwrap();
    }
    assert!(
        terminal
            .exp_eof()
            .unwrap()
            .contains("1 change in 1 of 1 file, written")
    );
    assert_eq!(
        sandbox.read("a.rs"),
        [OLD, "const A: u8 = 2;\n", OLD].concat()
    );
}

#[test]
fn colour_is_on_unless_no_color_is_set() {
    let sandbox = Sandbox::new().with("a.rs", OLD);
    assert!(
        start(&sandbox, &["-e", UNIT], &[])
            .exp_eof()
            .unwrap()
            .contains("[32m+const")
    );
    let plain = start(&sandbox, &["-e", UNIT], &[("NO_COLOR", "1")])
        .exp_eof()
        .unwrap();
    assert!(
        plain.contains("\n+const") && !plain.contains('\x1b'),
        "{plain:?}"
    );
}

#[test]
fn find_colours_the_match() {
    let sandbox = Sandbox::new().with("a.rs", OLD);
    let shown = start(&sandbox, &["find", "$x * 1"], &[]).exp_eof().unwrap();
    assert!(shown.contains("[31m2 * 1\x1b[0m;"), "{shown:?}");
}

#[test]
fn a_long_run_shows_a_progress_bar() {
    // This loop spins until the test is over.
    let sandbox = Sandbox::new().with("a.rs", OLD);
    let mut terminal = start(
        &sandbox,
        &["-e", "repeat pure", "--max-steps", "1000000000000"],
        &[],
    );
    assert!(terminal.exp_string("0/1 files").is_ok());
}
