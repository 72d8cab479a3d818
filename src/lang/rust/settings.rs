//! What attributes and the manifest say of some code: edition, version, `no_std` and lints.

use super::lexer::{Lexeme, Lexer};
use super::manifest::{Edition, Package};
use crate::lang::{Name, Setting, Version};
use crate::term::Span;

/// The groups that `clippy::all` is made of.
const DEFAULT_CLIPPY_GROUPS: [&str; 5] = [
    "clippy::correctness",
    "clippy::suspicious",
    "clippy::style",
    "clippy::complexity",
    "clippy::perf",
];

pub struct Settings<'s> {
    pub edition: Edition,
    pub package: Option<&'s Package>,
    /// The one that counts most is first.
    pub attributes: &'s [&'s [u8]],
}

impl Settings<'_> {
    pub fn hold(&self, setting: &Setting) -> bool {
        match setting {
            Setting::Edition(year) => self.edition.year() >= *year,
            Setting::Supports(version) => self.oldest_compiler().is_none_or(|it| it >= *version),
            Setting::HasStandardLibrary => !self.parts().any(|part| part == "no_std"),
            Setting::Allowed(names) => self.allows(names),
        }
    }

    fn parts(&self) -> impl Iterator<Item = String> {
        let parts = |attribute: &&[u8]| parts(attribute).into_iter().rev();
        self.attributes.iter().flat_map(parts)
    }

    fn oldest_compiler(&self) -> Option<Version> {
        let stated = |part: String| {
            let quoted = part.strip_prefix("clippy::msrv=")?;
            Version::parse(quoted.trim_matches('"'))
        };
        let in_manifest = || self.package?.rust_version;
        self.parts().find_map(stated).or_else(in_manifest)
    }

    fn allows(&self, names: &[Name]) -> bool {
        let mut names: Vec<_> = names.iter().map(Name::as_str).collect();
        if names.iter().any(|it| DEFAULT_CLIPPY_GROUPS.contains(it)) {
            names.push("clippy::all");
        }
        names.push("warnings");

        let level_in = |part: String| {
            let (level, lints) = part.strip_suffix(')')?.split_once('(')?;
            let is_named = lints.split(',').any(|lint| names.contains(&lint));
            if is_named { turns_off(level) } else { None }
        };
        let in_manifest = || {
            let levels = &self.package?.lint_levels;
            turns_off(names.iter().find_map(|&name| levels.get(name))?)
        };
        self.parts().find_map(level_in).or_else(in_manifest) == Some(true)
    }
}

/// `None` if it is no lint level.
fn turns_off(level: &str) -> Option<bool> {
    match level {
        "allow" | "expect" => Some(true),
        "warn" | "deny" | "forbid" => Some(false),
        _ => None,
    }
}

/// The attribute, or those that a `cfg_attr` may stand for, without white space and comments.
fn parts(attribute: &[u8]) -> Vec<String> {
    let mut lexer = Lexer::new(attribute, Span::new(0, attribute.len()));
    let mut parts = vec![String::new()];

    while let Some(token) = lexer.next_code() {
        if token.text(attribute) == b"cfg_attr" {
            lexer.next_code();
            skip_condition(&mut lexer);
        } else if token.is(b',') || token.closes() {
            parts.push(String::new());
        } else if let Some(part) = parts.last_mut() {
            if token.opens() {
                lexer.skip_group(token);
            }
            let whole = Lexer::new(attribute, Span::new(token.start, lexer.at));
            for token in whole.filter(|token| token.lexeme != Lexeme::Comment) {
                part.push_str(&String::from_utf8_lossy(token.text(attribute)));
            }
        }
    }
    parts
}

fn skip_condition(lexer: &mut Lexer) {
    while let Some(token) = lexer.next_code().filter(|token| !token.is(b',')) {
        if token.opens() {
            lexer.skip_group(token);
        }
    }
}
