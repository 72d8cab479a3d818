//! Finds a path that means a type at some place. Each likely path is written there in a probe, and
//! the server says where it leads.

use std::ops::Range;

use serde_json::Value;

use super::probe::{self, Probe, Probed};
use super::surroundings::Tokens;
use super::table::Numbering;
use super::ty::{Named, is_standard_library};
use crate::analyzer::{OpenText, is_same_uri};
use crate::lang::{Code, CodeKind, Inquiry, TypeQuestion};
use crate::term::{Span, TypeId};

/// What follows the path in a probe.
const TAIL: &str = "; };";

/// How an item starts, before which no block can stand.
const ITEM_STARTS: [&str; 12] = [
    "#", "pub", "fn", "const", "static", "async", "impl", "mod", "trait", "struct", "enum", "type",
];

/// The probes for all the spellings that are wanted in one file.
pub struct SpellingProbe {
    wanted: Vec<Wanted>,
    /// Where to ask for a definition, one for each probe.
    pub places: Vec<Value>,
}

struct Wanted {
    question: (Code, TypeId),
    named: Named,
    candidates: Vec<Candidate>,
}

struct Candidate {
    path: String,
    /// The positions of its probes.
    probes: Range<usize>,
}

pub struct Found {
    pub question: (Code, TypeId),
    pub path: Option<String>,
}

impl SpellingProbe {
    /// Also gives the file with the probes in it.
    pub fn new(inquiry: &Inquiry, numbering: &Numbering, file: &OpenText) -> (Self, OpenText) {
        let tokens = Tokens::new(inquiry.text);
        let mut all = Vec::new();
        let mut wanted = Vec::new();
        for &question in &inquiry.questions {
            let TypeQuestion::Spelling(place, id) = question else {
                continue;
            };
            let named = numbering.names[&id].clone();
            let try_out = |path: String| {
                let first = all.len();
                all.extend(probes(&path, place, &tokens));
                Candidate {
                    path,
                    probes: first..all.len(),
                }
            };
            wanted.push(Wanted {
                question: (place, id),
                candidates: likely_paths(&named).into_iter().map(try_out).collect(),
                named,
            });
        }

        let Probed { text, spans } = probe::insert(&all, file);
        let lengths = all.iter().map(|it| it.before.len() - TAIL.len());
        let ends = spans
            .iter()
            .zip(lengths)
            .map(|(span, length)| span.start() + length);
        let places = ends
            .map(|end| text.request_at(text.position(end)))
            .collect();
        (Self { wanted, places }, text)
    }

    /// `definitions` answer `places`.
    pub fn results(self, definitions: &[Value], uri: &str) -> Vec<Found> {
        let found = |Wanted {
                         question,
                         named,
                         candidates,
                     }| {
            let is_right = |candidate: &Candidate| {
                let mut definitions = definitions[candidate.probes.clone()].iter();
                definitions.all(|definition| leads_to(definition, &named, uri))
            };
            let path = candidates.into_iter().find(is_right).map(|it| it.path);
            Found { question, path }
        };
        self.wanted.into_iter().map(found).collect()
    }
}

/// The shortest first. A type is mostly offered by a module above the one that declares it.
fn likely_paths(named: &Named) -> Vec<String> {
    let mut candidates = vec![named.name.clone()];
    let Some(declaration) = &named.declaration else {
        return candidates;
    };
    let segments: Vec<_> = declaration.path.split("::").collect();
    let [library, modules @ .., name] = segments.as_slice() else {
        return candidates;
    };

    let library = library.replace('-', "_");
    let first = if is_standard_library(&library) {
        "std"
    } else {
        "crate"
    };
    for root in [first, &library] {
        for length in 0..=modules.len() {
            candidates.push([&[root], &modules[..length], &[*name]].concat().join("::"));
        }
    }
    candidates
}

/// Each must lead to the type. The `before` of each ends with a path and `TAIL`.
fn probes(path: &str, place: Code, tokens: &Tokens) -> Vec<Probe> {
    let first = tokens.first_of(place.span);
    let before_statement = Span::at(place.span.start());
    let (start, after, span) = match place.kind {
        CodeKind::Statement if ITEM_STARTS.iter().any(|it| it.as_bytes() == first) => {
            ("const _: () = {", "", before_statement)
        }
        CodeKind::Statement => ("{", "", before_statement),
        CodeKind::Expression | CodeKind::Pattern => ("({ {", "})", place.span),
    };

    let probe = |declaration| Probe {
        span,
        before: format!("{start} {declaration}{TAIL}"),
        after,
    };
    let declarations = [Some(format!("let _: {path}")), through_globs(path)];
    declarations.into_iter().flatten().map(probe).collect()
}

/// The server follows a path through private modules too, but a glob imports only what is visible.
/// So this takes each step of `path` by a glob, in a module of its own.
fn through_globs(path: &str) -> Option<String> {
    let (modules, name) = path.rsplit_once("::")?;
    let mut text = String::new();
    let mut prefix = "";
    for module in modules.split("::") {
        text.push_str(&format!("pub mod __step {{ pub use {prefix}{module}::*; "));
        prefix = "super::";
    }

    let steps = modules.split("::").count();
    let (closing, inner) = ("}".repeat(steps), "__step::".repeat(steps));
    Some(format!("{text}{closing} let _: {inner}{name}"))
}

/// Whether a path with this `definition` is the type. A parameter is declared in the same file.
fn leads_to(definition: &Value, named: &Named, uri: &str) -> bool {
    let Some([location]) = definition.as_array().map(Vec::as_slice) else {
        return false;
    };
    match &named.declaration {
        Some(it) => location["uri"] == it.uri && location["range"]["start"]["line"] == it.line,
        None => location["uri"]
            .as_str()
            .is_some_and(|it| is_same_uri(it, uri)),
    }
}
