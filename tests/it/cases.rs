//! Runs the examples in `fixtures/cases`. `fixtures/README.md` describes their form.

use std::collections::BTreeMap;
use std::panic::catch_unwind;

use rayon::prelude::*;
use regex::{Regex, RegexBuilder};
use serde_json::Value;
use strum::EnumString;

use crate::support::{Output, Sandbox, output_of, project_path};

const MANIFEST: &str = "[package]\nname = \"case\"\nversion = \"0.0.0\"\nedition = \"2021\"\n";

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString)]
#[strum(serialize_all = "lowercase")]
enum Key {
    Strategy,
    Lines,
    In,
    Out,
    Code,
    Check,
    Refined,
    Formal,
    Rejected,
    Eval,
    Stderr,
    Exit,
    Args,
    Name,
    With,
    Then,
    Prints,
    Behaves,
    Holds,
    Findings,
}

struct Section {
    key: Key,
    /// Ends in exactly one line break.
    text: String,
}

struct Case {
    name: String,
    language: &'static Language,
    sections: Vec<Section>,
}

struct Language {
    name: &'static str,
    file_name: &'static str,
    /// What stands before and after a line to make a function of it.
    function: [&'static str; 2],
    comment: &'static str,
}

/// A file of cases is about the first, unless its first line is `lang NAME`.
const LANGUAGES: [Language; 4] = [
    Language {
        name: "rust",
        file_name: "a.rs",
        function: ["fn f() {\n    ", "\n}\n"],
        comment: r"(?s)//[^\n]*|/\*.*?\*/",
    },
    Language {
        name: "go",
        file_name: "a.go",
        function: ["package p\n\nfunc f() {\n\t", "\n}\n"],
        comment: r"(?s)//[^\n]*|/\*.*?\*/",
    },
    Language {
        name: "python",
        file_name: "a.py",
        function: ["async def f():\n    ", "\n"],
        comment: r"#[^\n]*",
    },
    Language {
        name: "typescript",
        file_name: "a.ts",
        function: ["async function f() {\n  ", "\n}\n"],
        comment: r"(?s)//[^\n]*|/\*.*?\*/",
    },
];

/// How a crate's program ends.
#[derive(Debug, PartialEq, Eq)]
struct Behaviour {
    status: Option<i32>,
    stdout: String,
}

fn parse(text: &str) -> Vec<Case> {
    let case_start = Regex::new(r"(?m)^=== ").unwrap();
    let section_start = Regex::new(r"(?m)^--- (\w+)\n").unwrap();

    let named = |it: &&Language| text.starts_with(&format!("lang {}\n", it.name));
    let language = LANGUAGES.iter().find(named).unwrap_or(&LANGUAGES[0]);

    let mut cases = Vec::new();
    // What stands before the first case is prose.
    for block in case_start.split(text).skip(1) {
        let mut parts = section_start.split(block);
        let name = parts.next().unwrap().trim().to_owned();

        let mut sections = Vec::new();
        for (header, text) in section_start.captures_iter(block).zip(parts) {
            let Ok(key) = header[1].parse() else {
                panic!("`{name}` has an unknown section: {}", &header[1]);
            };
            let text = format!("{}\n", text.trim_end_matches('\n'));
            sections.push(Section { key, text });
        }
        cases.push(Case {
            name,
            language,
            sections,
        });
    }
    cases
}

/// Puts in the bytes that are hard to see.
fn source(text: &str) -> String {
    text.replace("<CR>", "\r")
        .replace("<TAB>", "\t")
        .replace("<BOM>", "\u{feff}")
        .replace("<NOEOL>\n", "")
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

fn finding_line(finding: &Value) -> String {
    let [level, rule, message] =
        ["level", "rule", "message"].map(|it| finding[it].as_str().unwrap());
    let (line, column) = (&finding["line_range"]["start"], &finding["column"]);
    let fix = if finding["fix_groups"][0].is_null() {
        ""
    } else {
        " [fix]"
    };
    format!("{line}:{column} {level} {rule}: {message}{fix}")
}

fn build_and_run(sandbox: &Sandbox, flags: &[&str]) -> Behaviour {
    let program = sandbox.path(format!("program{}", std::env::consts::EXE_SUFFIX));
    let mut rustc = sandbox.command("rustc");
    rustc.args(["--edition=2021", "src/main.rs", "-o"]);
    output_of(rustc.arg(&program).args(flags), b"").exits(0);

    let output = output_of(&mut sandbox.command(program), b"");
    Behaviour {
        status: output.code,
        stdout: output.stdout,
    }
}

impl Case {
    fn all(&self, key: Key) -> impl Iterator<Item = &str> {
        let sections = self.sections.iter();
        sections
            .filter(move |section| section.key == key)
            .map(|section| section.text.as_str())
    }

    fn get(&self, key: Key) -> Option<&str> {
        self.all(key).next()
    }

    fn has(&self, key: Key) -> bool {
        self.get(key).is_some()
    }

    fn lines(&self, key: Key) -> impl Iterator<Item = &str> {
        let lines = self.all(key).flat_map(str::lines);
        lines.filter(|line| !line.is_empty())
    }

    /// The two sides of each `INPUT ==> OUTPUT`.
    fn pairs(&self, key: Key) -> impl Iterator<Item = (&str, &str)> {
        self.lines(key)
            .map(|line| line.split_once(" ==> ").expect("the line has ` ==> `"))
    }

    fn in_function(&self, line: &str) -> String {
        let [before, after] = self.language.function;
        format!("{before}{}{after}", line.trim())
    }

    fn sandbox(&self) -> Sandbox {
        let strategy = self.get(Key::Strategy).expect("the case has a strategy");
        let file_start = Regex::new(r"^(<BOM>)?(let|def|import|using|lang)\b").unwrap();
        let mut text = if file_start.is_match(strategy) {
            source(strategy)
        } else {
            format!("let main = {}", source(strategy))
        };
        if self.language.name != LANGUAGES[0].name && !strategy.starts_with("lang") {
            text = format!("lang {}\n{text}", self.language.name);
        }
        Sandbox::new().with("s.elv", text)
    }

    fn arguments(&self) -> Vec<&str> {
        let mut arguments = vec!["--strategy", "s.elv"];
        arguments.extend(self.lines(Key::Args));
        arguments.push("src/");
        arguments
    }

    /// Holds `text` against each regular expression in a section.
    fn check_patterns(&self, key: Key, text: &str) {
        for line in self.lines(key) {
            let forbidden = line.strip_prefix('!');
            let pattern = RegexBuilder::new(forbidden.unwrap_or(line))
                .case_insensitive(key != Key::Holds)
                .build()
                .unwrap();
            let is_wanted = forbidden.is_none();
            assert_eq!(pattern.is_match(text), is_wanted, "/{line}/ against {text}");
        }
    }

    fn file_name(&self) -> String {
        let name = self.lines(Key::Name).next();
        format!("src/{}", name.unwrap_or(self.language.file_name))
    }

    /// The path and the text of each.
    fn other_files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.all(Key::With).map(|it| it.split_once('\n').unwrap())
    }

    fn rewritten(&self, text: &str) -> String {
        let file = self.file_name();
        let status = self.get(Key::Exit).unwrap_or("0").trim().parse().unwrap();
        let sandbox = self.sandbox().with(&file, source(text));
        for (path, text) in self.other_files() {
            sandbox.write(path, text);
        }

        let output = sandbox.rewrite(&self.arguments(), &file).exits(status);
        self.check_patterns(Key::Stderr, &output.stderr);
        for (path, wanted) in self.all(Key::Then).map(|it| it.split_once('\n').unwrap()) {
            assert_eq!(sandbox.read(path), source(wanted), "{path}");
        }
        sandbox.read(&file)
    }

    fn check_rewrite(&self, text: &str, wanted: &[String]) {
        let got = self.rewritten(text);
        assert!(
            wanted.iter().any(|wanted| source(wanted) == got),
            "got:\n{got}\nwanted:\n{}",
            wanted[0]
        );
    }

    fn check_code(&self, text: &str, wanted: &str) {
        let comment = Regex::new(self.language.comment).unwrap();
        let comments = |text: &str| {
            let found = comment.find_iter(text);
            let mut comments: Vec<_> = found.map(|found| found.as_str().to_owned()).collect();
            comments.sort();
            comments
        };

        let got = self.rewritten(text);
        let code = squeezed(&comment.replace_all(&got, "")).replace(",)", ")");
        assert_eq!(code, squeezed(wanted));
        assert_eq!(comments(&got), comments(text));
    }

    /// Builds and runs `main` as a crate, before and after it is rewritten.
    fn check_crate(&self, main: &str) {
        let mut files = BTreeMap::from([("Cargo.toml", MANIFEST), ("src/main.rs", main)]);
        files.extend(self.other_files());
        let sandbox = self.sandbox();
        for (path, text) in &files {
            sandbox.write(path, text);
        }
        let before = build_and_run(&sandbox, &[]);

        let mut arguments = self.arguments();
        arguments.push("--write");
        self.check_patterns(Key::Stderr, &sandbox.run(&arguments).exits(0).stderr);

        if let Some(printed) = self.get(Key::Prints) {
            let after = build_and_run(&sandbox, &["-Dunused_imports"]);
            assert_eq!((after.status, after.stdout.as_str()), (Some(0), printed));
        } else {
            assert_eq!(build_and_run(&sandbox, &[]), before);
        }

        let new_source: String = files.keys().map(|path| sandbox.read(path)).collect();
        self.check_patterns(Key::Holds, &new_source);
    }

    fn check_findings(&self, text: &str) {
        let sandbox = self.sandbox().with(self.file_name(), source(text));
        for more in [&[][..], &["--no-prefilter"]] {
            let output =
                sandbox.run(&[&self.arguments(), &["--format", "json"][..], more].concat());
            let file: Value = serde_json::from_str(&output.stdout).unwrap_or_default();
            let findings = file["findings"].as_array().into_iter().flatten();
            let got: Vec<_> = findings.map(finding_line).collect();
            assert_eq!(got, Vec::from_iter(self.lines(Key::Findings)), "{more:?}");
        }
    }

    fn check_file(&self, text: &str) {
        if self.has(Key::Findings) {
            self.check_findings(text);
        }
        if self.has(Key::Prints) || self.has(Key::Behaves) {
            self.check_crate(text);
        } else if let Some(code) = self.get(Key::Code) {
            self.check_code(text, code);
        } else if self.has(Key::Out) {
            let wanted: Vec<_> = self.all(Key::Out).map(str::to_owned).collect();
            self.check_rewrite(text, &wanted);
        } else {
            self.check_rewrite(text, &[text.to_owned()]);
        }
    }

    fn run_checker(&self, options: &[&str]) -> Output {
        self.sandbox().run(&[&["check", "s.elv"], options].concat())
    }

    fn run(&self) {
        for (before, after) in self.pairs(Key::Lines) {
            let after = if after.trim() == "same" {
                before
            } else {
                after
            };
            let wanted: Vec<_> = after
                .split(" <or> ")
                .map(|it| self.in_function(it))
                .collect();
            self.check_rewrite(&self.in_function(before), &wanted);
        }

        for (expression, wanted) in self.pairs(Key::Eval) {
            let output = self.sandbox().run(&["eval", expression, "-s", "s.elv"]);
            let got = output.exits(0).stdout;
            assert_eq!(squeezed(&got), squeezed(wanted), "{expression}");
        }

        if let Some(text) = self.get(Key::In) {
            self.check_file(text);
        }

        for (key, options) in [
            (Key::Check, &[][..]),
            (Key::Refined, &["--refined"]),
            (Key::Formal, &["--formal"]),
        ] {
            let Some(wanted) = self.get(key) else {
                continue;
            };
            let output = self.run_checker(options).exits(0);
            let is_right = wanted.trim().is_empty() || squeezed(&output.stdout) == squeezed(wanted);
            assert!(is_right, "got {}", output.stdout);
            self.check_patterns(Key::Stderr, &output.stderr);
        }

        if self.has(Key::Rejected) {
            self.check_patterns(Key::Rejected, &self.run_checker(&[]).exits(1).stderr);
        }
    }

    /// What went wrong, if anything did.
    fn failure(&self) -> Option<String> {
        let cause = catch_unwind(|| self.run()).err()?;
        let message = cause.downcast_ref::<String>().map_or("", String::as_str);
        Some(format!("=== {}\n{message}", self.name))
    }
}

fn run_file(name: &str) {
    let path = project_path(&format!("fixtures/cases/{name}.cases"));
    let cases = parse(&std::fs::read_to_string(path).unwrap());
    assert!(!cases.is_empty(), "the file has no case");

    let failures: Vec<_> = cases.par_iter().filter_map(Case::failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn type_conditions() {
    if !crate::type_conditions::skips("the cases with type conditions") {
        run_file("type_conditions");
    }
}

macro_rules! case_files {
    ($($(#[$condition:meta])? $name:ident)*) => {$(
        $(#[$condition])?
        #[test]
        fn $name() {
            run_file(stringify!($name));
        }
    )*};
}

case_files! {
    allowing
    checker
    codemods
    core
    faults
    findings
    functions
    #[cfg(feature = "go")]
    go
    #[cfg(feature = "go")]
    go_names
    grammar
    imports
    language
    layout
    library
    locals
    migrations
    names
    interaction
    mistakes
    parentheses
    printing
    printing_faults
    #[cfg(feature = "python")]
    python
    #[cfg(feature = "python")]
    python_names
    #[cfg(feature = "python")]
    python_printing
    #[cfg(feature = "typescript")]
    typescript
    #[cfg(feature = "typescript")]
    typescript_names
    #[cfg(feature = "typescript")]
    typescript_printing
    reach
    refined
    silencing
    skipping
    strings
    traces
    type_syntax
    types
    using
    using_migrations
    verifying
    whole_run
}
