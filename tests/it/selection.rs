//! Which files a run takes: the walk, globs, lists, and what git ignores.

use crate::support::{OLD, PROGRAM, Sandbox, UNIT, output_of};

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
    Sandbox::new()
        .with_each(names, OLD)
        .with(".gitignore", "ignored/\n")
        .with("target/CACHEDIR.TAG", "")
}

/// The names, without their folders, of the files that a run in `folder` takes.
#[track_caller]
fn taken_from(sandbox: &Sandbox, folder: &str, args: &[&str]) -> Vec<String> {
    let output = sandbox
        .run_in(folder, &[&["-e", UNIT], args].concat())
        .exits(0);
    let name = |path: &str| path.rsplit('/').next().unwrap().to_owned();
    output.files().into_iter().map(name).collect()
}

#[test]
fn the_walk_takes_what_it_is_told_to() {
    let cases = [
        ("", "src/a.rs src/gen/b.rs tests/c.rs"),
        ("--hidden --glob e.rs", ".hidden/e.rs"),
        (
            "--no-ignore --glob !src --glob !tests/**",
            "ignored/d.rs target/f.rs",
        ),
        ("--glob src/** --glob !gen/", "src/a.rs"),
        ("--glob !/src/gen", "src/a.rs tests/c.rs"),
        ("--glob *.rs tests ./src/gen", "src/gen/b.rs tests/c.rs"),
        ("--glob gen/*.rs src", "src/gen/b.rs"),
        ("ignored/d.rs", "ignored/d.rs"),
        ("src src/a.rs tests/../src", "src/a.rs src/gen/b.rs"),
        ("notes.txt", ""),
    ];
    let sandbox = project();
    for (line, files) in cases {
        let mut args = vec!["-e", UNIT];
        args.extend(line.split_whitespace());
        assert_eq!(
            sandbox.run(&args).exits(0).files().join(" "),
            files,
            "{line}"
        );
    }

    let absolute = sandbox.run(&["-e", UNIT, &sandbox.absolute("tests")]);
    assert_eq!(absolute.files(), ["tests/c.rs"]);
    sandbox
        .run(&["-e", UNIT, "--glob", "["])
        .exits(2)
        .says("glob");
}

#[cfg(unix)]
#[test]
fn a_glob_may_be_a_path() {
    let sandbox = project();
    std::os::unix::fs::symlink("src", sandbox.path("link")).unwrap();
    let src = sandbox.absolute("src");

    for path in [
        "src/gen",
        "src/gen/",
        "src/gen/**",
        "src/gen/b.rs",
        "*/gen/*.rs",
        "link/gen/*",
    ] {
        for glob in [sandbox.absolute(path), format!("../{path}")] {
            let only = taken_from(&sandbox, "tests", &["--glob", &glob, &src]);
            let others = taken_from(&sandbox, "src", &["--glob", &format!("!{glob}")]);
            assert_eq!(only, ["b.rs"], "{glob}");
            assert_eq!(others, ["a.rs"], "{glob}");
        }
    }
}

#[cfg(unix)]
#[test]
fn a_glob_that_is_anchored_is_not_taken_for_an_absolute_path() {
    let sandbox = Sandbox::new();
    let top = sandbox.absolute("").split('/').nth(1).unwrap().to_owned();
    let sandbox = sandbox.with_each([format!("{top}/a.rs"), "b.rs".to_owned()], OLD);
    assert_eq!(
        taken_from(&sandbox, "", &["--glob", &format!("!/{top}")]),
        ["b.rs"]
    );
}

#[test]
fn globs_apply_to_paths_that_are_named_absolutely() {
    let sandbox = project();
    let [src, generated, file] = ["src", "src/gen", "src/gen/b.rs"].map(|it| sandbox.absolute(it));
    let taken = |glob, path| taken_from(&sandbox, "tests", &["--glob", glob, path]);

    assert!(taken("!**/gen/**", &generated).is_empty());
    assert!(taken("!gen/", &file).is_empty());
    assert_eq!(taken("!gen/", &src), ["a.rs"]);
    assert_eq!(taken("!src", &generated), ["b.rs"]);
}

#[test]
fn a_list_has_lines_or_nuls() {
    let sandbox = project().with("list", "tests/c.rs\r\nnotes.txt\n");
    let from_file = sandbox.run(&["-e", UNIT, "--files-from", "list"]).exits(0);
    assert_eq!(from_file.files(), ["tests/c.rs"]);
    assert_eq!(from_file.stderr, "1 change in 1 of 1 file\n");

    let piped = |list| {
        sandbox
            .feed(&["-e", UNIT, "--files-from", "-"], list)
            .exits(0)
    };
    assert_eq!(
        piped("src/a.rs\0ignored/d.rs\0").files(),
        ["ignored/d.rs", "src/a.rs"]
    );
    piped("").says("no files").prints("");
}

#[test]
fn a_listed_name_that_is_missing_is_reported() {
    let piped = |list| project().feed(&["-e", UNIT, "--files-from", "-"], list);
    piped("gone.rs\n").exits(2).says("cannot read gone.rs");
    piped("\"g\\303\\266ne.rs\"\n")
        .exits(2)
        .says("cannot read göne.rs");
    piped("gone\n")
        .exits(0)
        .says("warning: gone is listed, but cannot be read");
    piped("\"a\\q.rs\"\n")
        .exits(0)
        .says("\"a\\q.rs\" is listed");
}

#[cfg(unix)]
#[test]
fn a_list_may_have_the_names_that_git_quotes() {
    use crate::support::{NEW, odd_names};

    let sandbox = Sandbox::new();
    sandbox.git(&["init"]);
    for quotes_all in ["core.quotePath=true", "core.quotePath=false"] {
        for name in odd_names() {
            sandbox.write(name, OLD);
        }
        let list = sandbox.git(&["-c", quotes_all, "ls-files", "--others"]);
        sandbox
            .feed(&["-e", UNIT, "--write", "--files-from", "-"], list.bytes)
            .exits(0);

        for name in odd_names() {
            assert_eq!(sandbox.read(name), NEW, "{name:?}");
        }
    }
}

const CANDIDATES: [&str; 6] = [
    "gen/a.rs",
    "kept.gen.rs",
    "src/b.gen.rs",
    "src/c.rs",
    "src/gen/d.rs",
    "src/old/e.rs",
];
const EXCLUDES: &str = "/gen/\n*.gen.rs\nsrc/old\n";

fn repository() -> Sandbox {
    let sandbox = Sandbox::new()
        .with_each(CANDIDATES.map(|name| format!("repo/{name}")), OLD)
        .with("repo/.gitignore", "!kept.gen.rs\n");
    sandbox.git(&["init", "repo"]);
    sandbox
}

/// From wherever it starts, a run takes the files that `git check-ignore` does not name.
#[track_caller]
fn assert_agrees_with_git(sandbox: &Sandbox) {
    let ignored = sandbox.git(&[&["-C", "repo", "check-ignore"], &CANDIDATES[..]].concat());
    assert_eq!(ignored.stdout, "gen/a.rs\nsrc/b.gen.rs\nsrc/old/e.rs\n");

    for (folder, path) in [("repo", "."), ("", "."), ("", "repo"), ("repo/src", "..")] {
        let mut taken = taken_from(sandbox, folder, &[path]);
        taken.sort();
        assert_eq!(
            taken,
            ["c.rs", "d.rs", "kept.gen.rs"],
            "{path} from {folder}"
        );
    }
    assert_eq!(taken_from(sandbox, "repo/src", &[]), ["c.rs", "d.rs"]);
    assert_eq!(
        taken_from(sandbox, "repo", &["--no-ignore"]).len(),
        CANDIDATES.len()
    );
}

#[test]
fn a_repository_s_own_excludes_file_takes_the_place_of_the_global_one() {
    let sandbox = repository()
        .with("repo/mine", EXCLUDES)
        .with(".config/git/ignore", "c.rs\n");
    sandbox.git(&["-C", "repo", "config", "core.excludesFile", "mine"]);
    assert_agrees_with_git(&sandbox);
}

#[test]
fn global_excludes_are_anchored_at_the_repository() {
    assert_agrees_with_git(&repository().with(".config/git/ignore", EXCLUDES));

    let included = repository()
        .with(".gitconfig", "[include]\npath = more\n")
        .with("my excludes", EXCLUDES);
    let file = included.absolute("my excludes");
    included.git(&["config", "--file", "more", "core.excludesFile", &file]);
    assert_agrees_with_git(&included);
}

#[test]
fn each_repository_in_a_walk_has_its_own_excludes() {
    let names = [
        "a.rs",
        "b.rs",
        "inner/a.rs",
        "inner/b.rs",
        "other/a.rs",
        "other/b.rs",
    ];
    let sandbox = Sandbox::new().with_each(names, OLD);
    for (folder, excluded) in [(".", "a.rs"), ("inner", "b.rs")] {
        sandbox.git(&["init", folder]);
        sandbox.git(&["-C", folder, "config", "core.excludesFile", "mine"]);
        sandbox.write(format!("{folder}/mine"), excluded);
    }
    assert_eq!(
        sandbox.run(&["-e", UNIT]).files(),
        ["b.rs", "inner/a.rs", "other/b.rs"]
    );
}

#[test]
fn global_excludes_count_where_git_is_not_installed() {
    let sandbox = repository().with(".config/git/ignore", "/gen\n/src\n");
    let mut command = sandbox.command(PROGRAM);
    command
        .env("PATH", sandbox.path("nowhere"))
        .args(["-e", UNIT]);
    assert_eq!(output_of(&mut command, b"").files(), ["repo/kept.gen.rs"]);
}
