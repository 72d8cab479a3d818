//! Runs the examples in `fixtures/cases`. `fixtures/README.md` describes their form.

use std::panic::catch_unwind;

use rayon::prelude::*;
use regex::{Regex, RegexBuilder};

use crate::support::{Output, Sandbox, project_path};

struct Case<'t> {
    name: &'t str,
    sections: Vec<(&'t str, String)>,
}

fn parse(text: &str) -> Vec<Case<'_>> {
    let mut cases: Vec<Case> = Vec::new();
    for line in text.lines() {
        match (
            line.strip_prefix("=== "),
            line.strip_prefix("--- "),
            cases.last_mut(),
        ) {
            (Some(name), ..) => cases.push(Case {
                name,
                sections: Vec::new(),
            }),
            (_, Some(key), Some(case)) => case.sections.push((key, String::new())),
            (.., Some(case)) => {
                case.sections
                    .last_mut()
                    .expect("text belongs to a section")
                    .1 += &format!("{line}\n")
            }
            _ => panic!("text before the first case"),
        }
    }
    cases
}

fn source(text: &str) -> String {
    let marks = [
        ("<CR>", "\r"),
        ("<TAB>", "\t"),
        ("<BOM>", "\u{feff}"),
        ("<NOEOL>\n", ""),
    ];
    marks.iter().fold(
        format!("{}\n", text.trim_end_matches('\n')),
        |text, (mark, meaning)| text.replace(mark, meaning),
    )
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

impl Case<'_> {
    fn all(&self, key: &str) -> Vec<&str> {
        self.sections
            .iter()
            .filter(|section| section.0 == key)
            .map(|section| section.1.as_str())
            .collect()
    }

    fn lines(&self, key: &str) -> Vec<&str> {
        self.all(key)
            .into_iter()
            .flat_map(str::lines)
            .filter(|line| !line.is_empty())
            .collect()
    }

    fn sandbox(&self) -> Sandbox {
        let strategy = self.all("strategy")[0];
        let is_file = Regex::new(r"^(<BOM>)?(let|def|import|lang)\b")
            .unwrap()
            .is_match(strategy);
        Sandbox::new().with(
            "s.elv",
            source(&format!(
                "{}{strategy}",
                if is_file { "" } else { "let main = " }
            )),
        )
    }

    fn check_stderr(&self, key: &str, output: &Output) {
        for line in self.lines(key) {
            let pattern = RegexBuilder::new(line.trim_start_matches('!'))
                .case_insensitive(true)
                .build()
                .unwrap();
            assert_eq!(
                pattern.is_match(&output.stderr),
                !line.starts_with('!'),
                "/{line}/ against {}",
                output.stderr
            );
        }
    }

    fn rewritten(&self, text: &str) -> String {
        let sandbox = self.sandbox().with("src/a.rs", source(text));
        let status = self
            .lines("exit")
            .first()
            .map_or(0, |status| status.parse().unwrap());
        self.check_stderr(
            "stderr",
            &sandbox
                .rewrite(&["--strategy", "s.elv", "src/"], "src/a.rs")
                .exits(status),
        );
        sandbox.read("src/a.rs")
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
        let comment = Regex::new(r"(?s)//[^\n]*|/\*.*?\*/").unwrap();
        let comments = |text: &str| {
            let mut found: Vec<_> = comment
                .find_iter(text)
                .map(|found| found.as_str().to_owned())
                .collect();
            found.sort();
            found
        };
        let got = self.rewritten(text);
        assert_eq!(
            squeezed(&comment.replace_all(&got, "")).replace(",)", ")"),
            squeezed(wanted)
        );
        assert_eq!(comments(&got), comments(text));
    }

    fn run(&self) {
        let known = [
            "strategy", "lines", "in", "out", "code", "check", "rejected", "eval", "stderr", "exit",
        ];
        assert!(
            self.sections
                .iter()
                .all(|section| known.contains(&section.0)),
            "an unknown section"
        );
        let in_body = |line: &str| format!("fn f() {{\n    {}\n}}\n", line.trim());
        for (before, after) in self
            .lines("lines")
            .into_iter()
            .map(|line| line.split_once(" ==> ").unwrap())
        {
            let wanted: Vec<_> = if after == "same" { before } else { after }
                .split(" <or> ")
                .map(in_body)
                .collect();
            self.check_rewrite(&in_body(before), &wanted);
        }
        for (expression, wanted) in self
            .lines("eval")
            .into_iter()
            .map(|line| line.split_once(" ==> ").unwrap())
        {
            assert_eq!(
                squeezed(
                    &self
                        .sandbox()
                        .run(&["eval", expression, "-s", "s.elv"])
                        .exits(0)
                        .stdout
                ),
                squeezed(wanted),
                "{expression}"
            );
        }
        match (
            &self.all("in")[..],
            &self.all("code")[..],
            &self.all("out")[..],
        ) {
            ([text], [code], _) => self.check_code(text, code),
            ([text], _, []) => self.check_rewrite(text, &[(*text).to_owned()]),
            ([text], _, outs) => self.check_rewrite(
                text,
                &outs.iter().map(|&out| out.to_owned()).collect::<Vec<_>>(),
            ),
            _ => {}
        }
        if let [wanted] = self.all("check")[..] {
            let output = self.sandbox().run(&["check", "s.elv"]).exits(0);
            assert!(
                wanted.trim().is_empty() || squeezed(&output.stdout) == squeezed(wanted),
                "got {}",
                output.stdout
            );
            self.check_stderr("stderr", &output);
        }
        if !self.all("rejected").is_empty() {
            self.check_stderr(
                "rejected",
                &self.sandbox().run(&["check", "s.elv"]).exits(1),
            );
        }
    }
}

fn run_file(name: &str) {
    let text =
        std::fs::read_to_string(project_path(&format!("fixtures/cases/{name}.cases"))).unwrap();
    let cases = parse(&text);
    let failure = |case: &Case| {
        let cause = catch_unwind(|| case.run()).err()?;
        Some(format!(
            "=== {}\n{}",
            case.name,
            cause.downcast_ref::<String>().map_or("", String::as_str)
        ))
    };
    let failures: Vec<_> = cases.par_iter().filter_map(failure).collect();
    assert!(
        !cases.is_empty() && failures.is_empty(),
        "{}",
        failures.join("\n")
    );
}

macro_rules! case_files {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            run_file(stringify!($name));
        }
    )*};
}

case_files!(core types printing codemods layout parentheses language checker printing_faults);
