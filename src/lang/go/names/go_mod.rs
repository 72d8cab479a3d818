//! Reads `go.mod` and `go.work`.

use std::path::{Path, PathBuf};

use crate::lang::Version;

#[derive(Default)]
pub struct Manifest {
    pub folder: PathBuf,
    /// The import path of `folder`.
    pub module: Option<String>,
    pub go: Option<Version>,
    pub required: Vec<String>,
    /// The modules that a `replace` takes from a folder.
    pub replaced: Vec<(String, PathBuf)>,
    /// The folders of a workspace's modules.
    pub used: Vec<PathBuf>,
}

impl Manifest {
    pub fn parse(text: &str, folder: &Path) -> Self {
        let mut manifest = Self {
            folder: folder.to_owned(),
            ..Self::default()
        };
        let mut group = None;
        for line in text.trim_start_matches('\u{feff}').lines() {
            let code = line.split("//").next().unwrap_or_default();
            let words = code
                .split(|it: char| it.is_whitespace() || it == '(')
                .filter(|it| !it.is_empty());
            let words: Vec<_> = words.map(|it| it.trim_matches(['"', '`'])).collect();
            match (group, words.as_slice()) {
                (_, [")"]) => group = None,
                (None, [verb]) if code.contains('(') => group = Some(*verb),
                (Some(verb), arguments) => manifest.directive(verb, arguments),
                (None, [verb, arguments @ ..]) => manifest.directive(verb, arguments),
                (None, []) => {}
            }
        }
        manifest
    }

    fn directive(&mut self, verb: &str, arguments: &[&str]) {
        match (verb, arguments) {
            ("module", [path]) => self.module = Some((*path).to_owned()),
            // As in `1.21rc2`.
            ("go", [version]) => {
                self.go = version
                    .split(char::is_alphabetic)
                    .next()
                    .and_then(Version::parse)
            }
            ("require", [path, _]) => self.required.push((*path).to_owned()),
            ("replace", [path, .., "=>", folder]) => self
                .replaced
                .push(((*path).to_owned(), self.folder.join(folder))),
            ("use", [folder]) => self.used.push(self.folder.join(folder)),
            _ => {}
        }
    }
}

/// What follows a module's path in that of one of its packages.
pub fn path_below<'p>(package: &'p str, module: &str) -> Option<&'p str> {
    let rest = package.strip_prefix(module)?;
    if rest.is_empty() {
        Some(rest)
    } else {
        rest.strip_prefix('/')
    }
}
