//! `--write` loses nothing.

use std::fs::{self, Permissions};
use std::io::Read;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use crate::support::{NEW, OLD, PROGRAM, Sandbox, UNIT, output_of};

fn names(sandbox: &Sandbox) -> Vec<String> {
    let mut names: Vec<_> = fs::read_dir(sandbox.path(""))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn a_file_keeps_its_mode_and_owner_and_an_unchanged_one_is_not_touched() {
    let sandbox = Sandbox::new().with("a.rs", OLD).with("same.rs", NEW);
    fs::set_permissions(sandbox.path("a.rs"), Permissions::from_mode(0o751)).unwrap();
    // Only root can give a file away. For anyone else the owner stays theirs.
    let _ = chown(sandbox.path("a.rs"), Some(1234), Some(4321));
    let metadata = || ["a.rs", "same.rs"].map(|name| fs::metadata(sandbox.path(name)).unwrap());

    let [old, same_before] = metadata();
    sandbox
        .run(&["-e", UNIT, "--write"])
        .exits(0)
        .says("1 change in 1 of 2 files, written");
    let [new, same_after] = metadata();

    assert_eq!(sandbox.read("a.rs"), NEW);
    assert_eq!(new.mode(), old.mode());
    assert_eq!([new.uid(), new.gid()], [old.uid(), old.gid()]);
    assert_ne!(new.ino(), old.ino(), "it is replaced, not overwritten");
    assert_eq!(same_after.ino(), same_before.ino());
    assert_eq!(same_after.modified().ok(), same_before.modified().ok());
    assert_eq!(names(&sandbox), ["a.rs", "same.rs"]);
}

#[test]
fn a_named_link_is_written_through_once_and_the_walk_follows_none() {
    let sandbox = Sandbox::new()
        .with("real/a.rs", "const A: u8 = x;\n")
        .with("src/keep", "");
    symlink("../real/a.rs", sandbox.path("src/link.rs")).unwrap();
    symlink("../real", sandbox.path("src/folder")).unwrap();
    let wrap = "rule `x` -> `f(x)`";
    sandbox
        .run(&["-e", wrap, "--write", "src"])
        .exits(0)
        .says("no files");
    sandbox
        .rewrite(
            &["-e", wrap, "src/link.rs", "real", "src/folder"],
            "real/a.rs",
        )
        .exits(0);
    assert_eq!(sandbox.read("real/a.rs"), "const A: u8 = f(x);\n");
    assert!(sandbox.path("src/link.rs").is_symlink());
}

#[test]
fn a_read_only_file_is_reported_and_left() {
    let sandbox = Sandbox::new().with("a.rs", OLD).with("b.rs", OLD);
    fs::set_permissions(sandbox.path("a.rs"), Permissions::from_mode(0o444)).unwrap();
    sandbox
        .run(&["-e", UNIT, "--write"])
        .exits(2)
        .says("cannot write a.rs")
        .says("read-only");
    assert_eq!([sandbox.read("a.rs"), sandbox.read("b.rs")], [OLD, NEW]);
}

#[test]
fn a_file_that_changed_since_it_was_read_is_reported_and_left() {
    let sandbox = Sandbox::new().with("a.rs", OLD);
    let run = rewrite::Strategy::compile(UNIT)
        .unwrap()
        .run([sandbox.path("")]);
    sandbox.write("a.rs", "// edited meanwhile\n");

    let error = run.changes()[0].write().unwrap_err();
    assert!(error.to_string().contains("changed after it was read"));
    assert_eq!(sandbox.read("a.rs"), "// edited meanwhile\n");
    assert_eq!(names(&sandbox), ["a.rs"]);
}

#[test]
fn a_write_that_runs_out_of_room_leaves_the_old_file_and_nothing_else() {
    let large = OLD.repeat(1000);
    let sandbox = Sandbox::new()
        .with("large.rs", &large)
        .with("small.rs", OLD);
    let limited = [
        "-c",
        r#"ulimit -f 4 && exec "$@""#,
        "sh",
        PROGRAM,
        "-e",
        UNIT,
        "--write",
    ];
    output_of(sandbox.command("sh").args(limited), b"")
        .exits(2)
        .says("cannot write large.rs");
    assert_eq!(
        [sandbox.read("large.rs"), sandbox.read("small.rs")],
        [large, NEW.to_owned()]
    );
    assert_eq!(names(&sandbox), ["large.rs", "small.rs"]);
}

fn send(signal: &str, child: &Child) {
    let kill = format!("kill -{signal} {}", child.id());
    output_of(Command::new("sh").args(["-c", &kill]), b"");
}

#[test]
fn an_interrupt_leaves_each_file_whole() {
    let files: Vec<_> = (0..300).map(|number| format!("{number:03}.rs")).collect();
    let old = OLD.repeat(30);
    let new = NEW.repeat(30);
    let sandbox = Sandbox::new().with_each(&files, &old);

    let mut child = sandbox
        .command(PROGRAM)
        .args(["-e", UNIT, "--write"])
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while sandbox.read(&files[0]) == old && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    send("INT", &child);
    child.wait().unwrap();

    assert_eq!(names(&sandbox), files);
    for name in &files {
        let text = sandbox.read(name);
        assert!(text == old || text == new, "{name}");
    }
}

/// Starts a review from a shell that first runs `setup`, and waits for its first question.
fn waiting_review(sandbox: &Sandbox, setup: &str) -> Child {
    let script = format!(r#"{setup}; exec "$@""#);
    let mut child = sandbox
        .command("sh")
        .args(["-c", &script, "sh", PROGRAM, "-e", UNIT, "--interactive"])
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_that_is_ignored_at_the_start_stays_ignored() {
    use std::io::Write;

    let sandbox = Sandbox::new().with("a.rs", OLD);
    let mut child = waiting_review(&sandbox, "trap '' HUP INT QUIT TERM");
    for signal in ["HUP", "INT", "QUIT", "TERM"] {
        send(signal, &child);
    }

    child.stdin.take().unwrap().write_all(b"y\n").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
    assert_eq!(sandbox.read("a.rs"), NEW);
}

#[test]
fn other_signals_still_end_the_run() {
    let sandbox = Sandbox::new().with("a.rs", OLD);
    let mut child = waiting_review(&sandbox, "trap '' HUP");
    let _open_input = child.stdin.take();
    send("TERM", &child);
    assert_eq!(
        child.wait().unwrap().signal(),
        Some(signal_hook::consts::SIGTERM)
    );
}

/// `user::rw- user:ID:rw- group::--- mask::rw- other::---`, as Linux stores it.
#[cfg(target_os = "linux")]
fn acl_for_user(id: u32) -> Vec<u8> {
    const VERSION: u32 = 2;
    const NOBODY: u32 = u32::MAX;
    let entry = |tag: u16, permissions: u16, id: u32| {
        [
            &tag.to_le_bytes()[..],
            &permissions.to_le_bytes(),
            &id.to_le_bytes(),
        ]
        .concat()
    };

    let owner = entry(0x01, 6, NOBODY);
    let user = entry(0x02, 6, id);
    let group = entry(0x04, 0, NOBODY);
    let mask = entry(0x10, 6, NOBODY);
    let other = entry(0x20, 0, NOBODY);
    [
        VERSION.to_le_bytes().to_vec(),
        owner,
        user,
        group,
        mask,
        other,
    ]
    .concat()
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_keeps_its_acl_and_extended_attributes_and_gains_none() {
    const ACL: &str = "system.posix_acl_access";
    let sandbox = Sandbox::new().with_each(["own.rs", "plain.rs"], OLD);
    let [own, plain, folder] = ["own.rs", "plain.rs", ""].map(|name| sandbox.path(name));
    let set = |path, name, value: &[u8]| match xattr::set(path, name, value) {
        Err(error) if error.kind() == std::io::ErrorKind::Unsupported => {
            eprintln!("this file system has no {name}");
        }
        result => result.unwrap(),
    };
    set(&own, ACL, &acl_for_user(1234));
    set(&own, "user.origin", b"\0vendor");
    set(&folder, "system.posix_acl_default", &acl_for_user(4321));

    let attributes = |path| [ACL, "user.origin"].map(|name| xattr::get(path, name).ok());
    let mode = |path| fs::metadata(path).unwrap().mode();
    let files = [&own, &plain];
    let old_attributes = files.map(attributes);
    let old_modes = files.map(mode);

    sandbox
        .run(&["-e", UNIT, "--write"])
        .exits(0)
        .says("2 of 2 files, written");
    assert_eq!(files.map(attributes), old_attributes);
    assert_eq!(files.map(mode), old_modes);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = Sandbox::new().with("a.rs", OLD);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = sandbox
        .command(PROGRAM)
        .args(["-e", UNIT])
        .stdout(writer)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert_eq!(output.stderr, b"");
}

#[cfg(target_os = "linux")]
#[test]
fn a_diff_that_cannot_be_stored_is_an_error() {
    let sandbox = Sandbox::new().with("a.rs", OLD);
    let output = sandbox
        .command(PROGRAM)
        .args(["-e", UNIT])
        .stdout(fs::File::create("/dev/full").unwrap())
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write to standard output"));
}
