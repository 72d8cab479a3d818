//! `--write` loses nothing.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::process::Stdio;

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
    let facts = |name| {
        fs::metadata(sandbox.path(name))
            .map(|file| {
                (
                    (file.mode(), file.uid(), file.gid()),
                    file.ino(),
                    file.modified().unwrap(),
                )
            })
            .unwrap()
    };
    let (changed, same) = (facts("a.rs"), facts("same.rs"));
    sandbox
        .run(&["-e", UNIT, "--write"])
        .exits(0)
        .says("1 change in 1 of 2 files, written");
    assert_eq!(
        (
            sandbox.read("a.rs").as_str(),
            facts("a.rs").0,
            facts("same.rs")
        ),
        (NEW, changed.0, same)
    );
    assert_ne!(
        facts("a.rs").1,
        changed.1,
        "the file is replaced, not overwritten"
    );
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
    assert!(
        run.changes()[0]
            .write()
            .unwrap_err()
            .to_string()
            .contains("changed after it was read")
    );
    assert_eq!(
        (sandbox.read("a.rs").as_str(), names(&sandbox)),
        ("// edited meanwhile\n", vec!["a.rs".to_owned()])
    );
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

#[test]
fn an_interrupt_leaves_each_file_whole() {
    let files: Vec<_> = (0..300).map(|number| format!("{number:03}.rs")).collect();
    let (old, new) = (OLD.repeat(30), NEW.repeat(30));
    let sandbox = files
        .iter()
        .fold(Sandbox::new(), |sandbox, name| sandbox.with(name, &old));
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
    sandbox
        .command("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    child.wait().unwrap();
    assert_eq!(names(&sandbox), files);
    assert!(
        files
            .iter()
            .all(|name| [&old, &new].contains(&&sandbox.read(name)))
    );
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
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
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
