//! The places in a command's output, with what is said of them.
//!
//! Two forms are read: `path:line:column` within a message, and a heading such as `error: …` with
//! `--> path:line:column` below it.

use std::sync::LazyLock;

use regex::{Captures, Regex};

/// How many characters of a line are kept.
const WIDTH: usize = 300;

static HEADING: LazyLock<Regex> = LazyLock::new(|| regex(r"^(error|warning)(?:\[\w+\])?: "));
static ARROW: LazyLock<Regex> =
    LazyLock::new(|| regex(r"^\s*(?:-->|:::|at) (?<path>.+?):(?<line>\d+)(?::(?<column>\d+))?$"));
static PLACE: LazyLock<Regex> = LazyLock::new(|| {
    regex(
        r#"(?<path>[^\s:'"`(\[]+\.\w+):(?<line>\d+)(?::(?<column>\d+))?(?<mild>:? (?:warning|note|help))?"#,
    )
});

fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is valid")
}

#[derive(Debug, PartialEq, Eq)]
pub struct Complaint {
    pub path: String,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: Option<usize>,
    pub weight: Weight,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weight {
    /// The main place of an error.
    Error,
    /// Another place that an error mentions, or a frame of a backtrace.
    Related,
    Warning,
}

pub fn complaints(output: &str) -> Vec<Complaint> {
    let mut found = Vec::new();
    let mut heading = "";
    let mut next_weight = Weight::Related;

    let mut lines = output.lines().peekable();
    while let Some(line) = lines.next() {
        if let Some(place) = ARROW.captures(line) {
            found.extend(complaint(&place, next_weight, &[heading, line]));
            if next_weight == Weight::Error {
                next_weight = Weight::Related;
            }
            continue;
        }

        let severity = HEADING.captures(line).map(|it| match &it[1] {
            "error" => Weight::Error,
            _ => Weight::Warning,
        });
        if let Some(weight) = severity {
            heading = line;
            next_weight = weight;
        } else if line.is_empty() {
            next_weight = Weight::Related;
        }

        if let Some(place) = PLACE.captures(line) {
            let weight = match place.name("mild") {
                Some(_) => Weight::Warning,
                None => severity.unwrap_or(Weight::Error),
            };
            // A panic's message is on the line after its place.
            let rest = if line.ends_with(':') {
                lines.peek()
            } else {
                None
            };
            found.extend(complaint(&place, weight, &[line, rest.unwrap_or(&"")]));
            next_weight = Weight::Related;
        }
    }
    found
}

fn complaint(place: &Captures, weight: Weight, lines: &[&str]) -> Option<Complaint> {
    let lines = lines.iter().filter(|line| !line.is_empty());
    let lines: Vec<String> = lines.map(|it| it.chars().take(WIDTH).collect()).collect();
    Some(Complaint {
        path: place["path"].to_owned(),
        line: place["line"].parse().ok()?,
        column: place.name("column").and_then(|it| it.as_str().parse().ok()),
        weight,
        message: lines.join("\n"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn places(output: &str) -> Vec<String> {
        let show =
            |it: &Complaint| format!("{:?} {} {} {:?}", it.weight, it.path, it.line, it.column);
        complaints(output).iter().map(show).collect()
    }

    #[test]
    fn a_heading_gives_its_weight_to_the_places_below() {
        let output = "warning: unused
 --> a.rs:1:2
note: defined here
 --> a.rs:3:4

error[E0308]: mismatched types
  --> two words.rs:5:6
note: function defined here
  --> b.rs:7:8
";
        let expected = [
            "Warning a.rs 1 Some(2)",
            "Warning a.rs 3 Some(4)",
            "Error two words.rs 5 Some(6)",
            "Related b.rs 7 Some(8)",
        ];
        assert_eq!(places(output), expected);
        let message = "error[E0308]: mismatched types\n  --> two words.rs:5:6";
        assert_eq!(complaints(output)[2].message, message);
    }

    #[test]
    fn places_are_found_within_lines() {
        let output = "src/a.rs:1:2: warning: unused
src/a.rs:3:4: error[E0599]: no method
./b.rs:5: forbidden
at 12:30:00, x.rs:99999999999999999999999
thread 'main' panicked at src/c.rs:6:7:
it is wrong
             at ./src/d.rs:8:9
";
        let expected = [
            "Warning src/a.rs 1 Some(2)",
            "Error src/a.rs 3 Some(4)",
            "Error ./b.rs 5 None",
            "Error src/c.rs 6 Some(7)",
            "Related ./src/d.rs 8 Some(9)",
        ];
        assert_eq!(places(output), expected);
        assert!(complaints(output)[3].message.ends_with("6:7:\nit is wrong"));
    }
}
