//! What the server knows, and what each method of the protocol does with it.

use gen_lsp_types::{
    CodeActionParams, DidOpenTextDocumentParams, ErrorCodes, PublishDiagnosticsParams,
    TextDocumentIdentifier, TextDocumentPositionParams, Uri, VersionedTextDocumentIdentifier,
};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::bundled_files::BundledFiles;
use super::capabilities::Client;
use super::documents::{Document, Documents, Kind, TextChange};
use super::inbox::Patience;
use super::message::{Fault, Request, parameters};
use super::outbox;
use super::places::Places;
use super::reads::{Reader, Reads};
use super::source::Projects;
use super::strategy::{self, Pace, StrategyFile};
use crate::interruption::Interrupted;
use crate::program::Program;

#[derive(Default)]
pub struct State {
    pub client: Client,
    documents: Documents,
    bundled_files: BundledFiles,
    projects: Projects,
    shown: FxHashMap<Uri, Shown>,
}

/// What the client has for a document, and the files that it came from.
struct Shown {
    diagnostics: PublishDiagnosticsParams,
    reads: Reads,
    /// Of a strategy file.
    program: Option<Program>,
}

/// What a notification has brought.
pub enum News {
    Text(Uri),
    /// Some file may have changed.
    Files,
    Nothing,
}

impl State {
    pub fn take_in(&mut self, method: &str, params: &Value) -> Result<News, Fault> {
        match method {
            "textDocument/didOpen" => {
                let DidOpenTextDocumentParams { text_document } = parameters(params)?;
                let uri = text_document.uri.clone();
                self.shown.remove(&uri);
                self.documents.open(Document::new(text_document));
                Ok(self.edited(uri))
            }
            "textDocument/didChange" => self.change(params),
            "textDocument/didClose" => {
                let uri = document_of(params)?;
                self.documents.close(&uri);
                if self.shown.remove(&uri).is_some() {
                    outbox::publish(&PublishDiagnosticsParams::new(uri, None, Vec::new()));
                }
                self.projects.note_files_changed();
                Ok(News::Files)
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.projects.note_files_changed();
                Ok(News::Files)
            }
            _ => Ok(News::Nothing),
        }
    }

    fn change(&mut self, params: &Value) -> Result<News, Fault> {
        let versioned: VersionedTextDocumentIdentifier = parameters(&params["textDocument"])?;
        let changes: Vec<TextChange> = parameters(&params["contentChanges"])?;
        let uri = versioned.text_document_identifier.uri;
        let Some(document) = self.documents.get_mut(&uri) else {
            return Err(Fault::new(
                ErrorCodes::InvalidParams,
                format!("{uri} is not open"),
            ));
        };

        document.version = versioned.version;
        for change in changes {
            document.change(change, self.client.encoding);
        }
        Ok(self.edited(uri))
    }

    fn edited(&mut self, uri: Uri) -> News {
        if self
            .documents
            .get(&uri)
            .is_some_and(|it| it.kind == Kind::Source)
        {
            self.projects.note_edit();
        }
        News::Text(uri)
    }

    /// The documents whose diagnostics may no longer hold, because of other files.
    pub fn out_of_date(&mut self) -> Vec<Uri> {
        let has_forgotten = self.projects.forget_old_facts();
        let now = Reader::new(&self.documents, self.client.encoding);
        let is_out_of_date = |document: &&Document| {
            let shown = self.shown.get(&document.uri);
            (has_forgotten && document.kind == Kind::Source)
                || shown.is_some_and(|shown| !shown.reads.still_hold(&now))
        };
        let documents = self.documents.all().filter(is_out_of_date);
        documents.map(|document| document.uri.clone()).collect()
    }

    /// Publishes a document's diagnostics, if they are news. Some may come before an interruption.
    pub fn check(&mut self, uri: &Uri, pace: Pace, patience: &Patience) -> Result<(), Interrupted> {
        let Some(document) = self.documents.get(uri) else {
            return Ok(());
        };
        let reader = Reader::new(&self.documents, self.client.encoding);
        let places = &Places {
            reader: &reader,
            bundled_files: &self.bundled_files,
        };

        let mut diagnostics = Vec::new();
        let mut program = None;
        let ending = match document.kind {
            Kind::Strategy => {
                let (checked, ending) =
                    strategy::check(document, places, pace, patience, &mut diagnostics);
                program = Some(checked);
                ending
            }
            Kind::Config => {
                diagnostics = self.projects.check_config(document, places);
                Ok(())
            }
            Kind::Source => {
                diagnostics = self.projects.check(document, places, patience)?;
                Ok(())
            }
            Kind::Other => return Ok(()),
        };

        // A thorough check comes after a quick one, and may not have got as far.
        if ending.is_ok() || pace == Pace::Quick {
            let diagnostics =
                PublishDiagnosticsParams::new(uri.clone(), Some(document.version), diagnostics);
            let reads = reader.finish();
            self.show(Shown {
                diagnostics,
                reads,
                program,
            });
        }
        ending
    }

    fn show(&mut self, new: Shown) {
        let uri = new.diagnostics.uri.clone();
        if self
            .shown
            .get(&uri)
            .is_none_or(|old| old.diagnostics != new.diagnostics)
        {
            outbox::publish(&new.diagnostics);
        }
        self.shown.insert(uri, new);
    }

    /// That of the last check, unless a file has changed since.
    fn checked_program(&self, file: &StrategyFile) -> Option<&Program> {
        let shown = self.shown.get(&file.document.uri)?;
        shown
            .program
            .as_ref()
            .filter(|_| shown.reads.still_hold(file.places.reader))
    }

    pub fn answer(
        &mut self,
        request: &Request,
        patience: &Patience,
    ) -> Result<Result<Value, Fault>, Interrupted> {
        if request.method != "textDocument/codeAction" {
            return Ok(self.answer_about_strategy(request));
        }
        match parameters(&request.params) {
            Ok(params) => self.code_actions(&params, patience).map(Ok),
            Err(fault) => Ok(Err(fault)),
        }
    }

    fn code_actions(
        &mut self,
        params: &CodeActionParams,
        patience: &Patience,
    ) -> Result<Value, Interrupted> {
        let document = self.documents.get(&params.text_document.uri);
        let Some(document) = document.filter(|it| it.kind == Kind::Source) else {
            return Ok(json!([]));
        };
        let reader = Reader::new(&self.documents, self.client.encoding);
        let Some(review) = self.projects.review(document, &reader, patience)? else {
            return Ok(json!([]));
        };
        patience.run(|| json!(review.actions(document, params, self.client)))
    }

    /// The answer is null for any other document.
    fn answer_about_strategy(
        &self,
        Request { method, params, .. }: &Request,
    ) -> Result<Value, Fault> {
        let position = || parameters(params).map(|it: TextDocumentPositionParams| it.position);
        let ask = |question: &dyn Fn(&StrategyFile) -> Value| {
            let document = self.documents.get(&document_of(params)?);
            let document = document.filter(|it| it.kind == Kind::Strategy);
            let places = Places {
                reader: &Reader::new(&self.documents, self.client.encoding),
                bundled_files: &self.bundled_files,
            };
            Ok(document.map_or(Value::Null, |it| question(&StrategyFile::new(it, &places))))
        };

        match method.as_str() {
            "textDocument/hover" => position().and_then(|at| {
                ask(&|it| json!(it.hover(at, self.client, self.checked_program(it))))
            }),
            "textDocument/definition" => {
                position().and_then(|at| ask(&|it| json!(it.definition(at))))
            }
            "textDocument/completion" => {
                position().and_then(|at| ask(&|it| json!(it.completions(at))))
            }
            "textDocument/semanticTokens/full" => ask(&|it| json!(it.colors())),
            _ => Err(Fault::new(
                ErrorCodes::MethodNotFound,
                format!("there is no method `{method}`"),
            )),
        }
    }
}

fn document_of(params: &Value) -> Result<Uri, Fault> {
    parameters(&params["textDocument"]).map(|it: TextDocumentIdentifier| it.uri)
}
