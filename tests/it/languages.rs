//! What holds across languages: choosing one, and running several together.

use crate::support::Sandbox;

const GO: &str = "package p\n\nvar a = len(b) * 1\n";
const PYTHON: &str = "a = len(b) * 1\n";
const RUST: &str = "const A: u8 = len(b) * 1;\n";

fn mixed() -> Sandbox {
    let sandbox = Sandbox::new().with("a.go", GO).with("a.py", PYTHON);
    sandbox
        .with("a.rs", RUST)
        .with("unit.elv", "let main = rule x * 1 -> x")
}

#[test]
fn a_strategy_without_quotes_runs_in_any_language() {
    let sandbox = mixed();
    assert_eq!(sandbox.run(&["-s", "unit.elv"]).exits(0).files(), ["a.rs"]);
    for (language, file) in [("go", "a.go"), ("python", "a.py")] {
        let output = sandbox.run(&["--lang", language, "-s", "unit.elv"]);
        assert_eq!(output.exits(0).files(), [file]);
    }

    let stdin = ["--lang", "python", "--stdin", "-s", "unit.elv"];
    sandbox.feed(&stdin, PYTHON).exits(0).prints("a = len(b)\n");
}

#[test]
fn a_strategy_of_another_language_is_refused() {
    let sandbox = mixed().with("go.elv", "lang go\nimport \"std:python/modernize\"");
    sandbox.run(&["-s", "go.elv"]).exits(2).says("Python");
    let modernize = ["--lang", "go", "-s", "std:python/modernize"];
    sandbox.run(&modernize).exits(2).says("Python");
    let unknown = ["--lang", "cobol", "-s", "unit.elv"];
    sandbox
        .run(&unknown)
        .exits(2)
        .says("the languages are: rust, go, python");
}

#[test]
fn one_configuration_runs_them_all() {
    let config = "[[run]]\nstrategy = \"unit.elv\"\n\
                  [[run]]\nstrategy = \"unit.elv\"\nlang = \"python\"\n\
                  [[run]]\nstrategy = \"go.elv\"\n";
    let go = "lang go\nlet main = rule `len($x)` -> `$x.Len()` ; warn \"ask it\"";
    let sandbox = mixed().with("rewrite.toml", config).with("go.elv", go);
    assert_eq!(sandbox.run(&["--lang", "go"]).exits(0).files(), ["a.go"]);

    let output = sandbox.run(&["--write"]).exits(0);
    output.says("3 changes in 3 of 3 files").says("a.go:3:9");
    assert_eq!(sandbox.read("a.go"), GO.replace("len(b)", "b.Len()"));
    assert_eq!(sandbox.read("a.py"), PYTHON.replace(" * 1", ""));
    assert_eq!(sandbox.read("a.rs"), RUST.replace(" * 1", ""));
}

#[test]
fn dependencies_are_passed_over() {
    let sandbox = mixed().with("env/pyvenv.cfg", "");
    for folder in ["env/lib", "node_modules/m", "vendor/m", "lib/site-packages"] {
        sandbox.write(format!("{folder}/b.py"), PYTHON);
        sandbox.write(format!("{folder}/b.go"), GO);
    }
    for (language, file) in [("go", "a.go"), ("python", "a.py")] {
        let run = ["--lang", language, "-s", "unit.elv"];
        assert_eq!(sandbox.run(&run).files(), [file]);
        let all = sandbox.run(&[&run[..], &["--no-ignore"]].concat());
        assert_eq!(all.files().len(), 5);
    }
}

#[test]
fn each_can_be_searched() {
    for (language, place) in [("go", "a.go:3:9"), ("python", "a.py:1:5")] {
        let found = mixed()
            .run(&["find", "--lang", language, "len($x)"])
            .exits(0);
        assert!(found.stdout.starts_with(place), "{}", found.stdout);
        assert_eq!(found.stdout.lines().count(), 1);
    }
}

#[test]
fn changes_are_verified_in_any() {
    let sandbox = Sandbox::new().with("a.py", "a = len(b)\n\n\nc = len(bad)\n");
    let rule = ["--lang", "python", "-e", "rule `len($x)` -> `$x.size`"];
    let verify = ["--write", "--verify", "! grep -n bad.size a.py"];
    sandbox.run(&[&rule[..], &verify].concat()).exits(0);
    assert_eq!(sandbox.read("a.py"), "a = b.size\n\n\nc = len(bad)\n");
}
