//! A running server, and the requests that are made of it.

use std::collections::BTreeSet;
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use super::defaults::{self, Generics};
use super::launch::{Server, explain, launch};
use super::settings::Root;
use super::ty::last_segment;
use super::{fallback, hover};
use crate::analyzer::OpenText;
use crate::diagnostic::Diagnostic;
use crate::term::Span;

/// How much of the server's report on a project is passed on.
const REPORT_LINES: usize = 12;

pub struct Session {
    server: Server,
    pub roots: BTreeSet<Root>,
    /// What went wrong as it loaded them.
    pub trouble: Option<String>,
    /// The text that it has for each open file.
    shown: FxHashMap<String, String>,
    version: u32,
}

impl Session {
    /// Returns once the server has loaded the projects. Before that, it would answer that it knows
    /// nothing.
    pub fn start(roots: BTreeSet<Root>, scratch: &Path) -> Result<Self, Diagnostic> {
        let mut server = launch(&roots, scratch)?;
        let is_ready = |status: &Value| status["quiescent"] == true;
        let status = server
            .client
            .wait_for("experimental/serverStatus", is_ready);
        let status = status.map_err(|failure| explain(&server.program, &failure))?;

        let trouble = status["message"].as_str().map(first_lines);
        if status["health"] == "error" {
            let error = Diagnostic::error("rust-analyzer cannot load the project");
            return Err(error
                .note(trouble.unwrap_or_default())
                .help("`cargo metadata` may say more"));
        }
        Ok(Self {
            server,
            roots,
            trouble,
            shown: FxHashMap::default(),
            version: 0,
        })
    }

    /// From now on, the server takes the file to hold this text.
    pub fn show(&mut self, file: &OpenText) {
        let OpenText { uri, text, .. } = file;
        self.version += 1;
        let (client, version) = (&self.server.client, self.version);

        match self.shown.insert(uri.clone(), text.clone()) {
            Some(old) if old == *text => {}
            Some(_) => {
                let document = json!({"uri": uri, "version": version});
                let change = json!({"textDocument": document, "contentChanges": [{"text": text}]});
                client.notify("textDocument/didChange", change);
            }
            None => {
                let document =
                    json!({"uri": uri, "version": version, "languageId": "rust", "text": text});
                client.notify("textDocument/didOpen", json!({"textDocument": document}));
            }
        }
    }

    /// Also adds the types that come up to `generics`.
    pub fn hovers(
        &mut self,
        places: &[Value],
        generics: &mut Generics,
    ) -> Result<Vec<Value>, Diagnostic> {
        let hovers = self.request_each("textDocument/hover", places)?;

        let mut links: Vec<_> = hovers.iter().flat_map(hover::links).collect();
        let mut seen = FxHashSet::default();
        links.retain(|it| {
            !generics.contains_key(&it.declaration) && seen.insert(it.declaration.clone())
        });

        let place = |link: &hover::Link| {
            let document = json!({"uri": link.declaration.uri});
            json!({"textDocument": document, "position": link.position})
        };
        let places: Vec<_> = links.iter().map(place).collect();
        let declared = self.request_each("textDocument/hover", &places)?;

        for (link, declared) in links.into_iter().zip(declared) {
            let name = last_segment(&link.declaration.path);
            let parameters = defaults::parameters(hover::markdown(&declared), name);
            generics.insert(link.declaration, parameters);
        }
        Ok(hovers)
    }

    pub fn definitions(&mut self, places: &[Value]) -> Result<Vec<Value>, Diagnostic> {
        self.request_each("textDocument/definition", places)
    }

    /// For each span of an open file, whether the server resolves every name in it.
    pub fn resolves_all(
        &mut self,
        file: &OpenText,
        spans: &[Span],
    ) -> Result<Vec<bool>, Diagnostic> {
        let request = |&span| json!({"textDocument": {"uri": file.uri}, "range": file.range(span)});
        let requests: Vec<_> = spans.iter().map(request).collect();
        let answers = self.request_each("textDocument/semanticTokens/range", &requests)?;

        let mark = fallback::unresolved_mark(&self.server.client.capabilities);
        Ok(answers
            .iter()
            .map(|it| fallback::are_all_resolved(it, mark))
            .collect())
    }

    fn request_each(&mut self, method: &str, all: &[Value]) -> Result<Vec<Value>, Diagnostic> {
        let results = self.server.client.request_each(method, all);
        results.map_err(|failure| explain(&self.server.program, &failure))
    }
}

fn first_lines(report: &str) -> String {
    let before_backtrace = report.split("Stack backtrace:").next().unwrap_or(report);
    let lines = before_backtrace.lines().filter(|it| !it.trim().is_empty());
    lines.take(REPORT_LINES).collect::<Vec<_>>().join("\n")
}
