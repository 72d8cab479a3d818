//! The texts that the editor has open.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{Range, TextDocumentItem, Uri};
use serde::Deserialize;

use super::positions::{Encoding, Positions};
use crate::analyzer::unescaped;
use crate::config;
use crate::driver::{path_from_bytes, real_path};
use crate::lang::{self, Texts};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Strategy,
    Config,
    Source,
    Other,
}

pub struct Document {
    pub uri: Uri,
    /// As the editor has it. For a text that is in no file, it is the URI.
    pub path: PathBuf,
    pub real: PathBuf,
    pub kind: Kind,
    pub version: i32,
    pub text: Arc<str>,
}

/// The protocol's own type would take an edit with a bad range for a whole text.
#[derive(Deserialize)]
pub struct TextChange {
    range: Option<Range>,
    text: String,
}

impl Document {
    pub fn new(item: TextDocumentItem) -> Self {
        let file = path_of(&item.uri);
        let path = file.clone().unwrap_or_else(|| item.uri.0.clone().into());
        let extension = path.extension().unwrap_or_default();

        let kind = if extension == "elv" || item.language_id.to_string() == "elv" {
            Kind::Strategy
        } else if file.is_none() {
            Kind::Other
        } else if path.ends_with(config::FILE_NAME) {
            Kind::Config
        } else if lang::of_file(&path).is_some() {
            Kind::Source
        } else {
            Kind::Other
        };
        Self {
            uri: item.uri,
            real: real_path(&path),
            path,
            kind,
            version: item.version,
            text: item.text.into(),
        }
    }

    pub fn change(&mut self, TextChange { range, text }: TextChange, encoding: Encoding) {
        let Some(range) = range else {
            self.text = text.into();
            return;
        };
        let span = Positions::new(&self.text, encoding).span(range);
        let pieces = [&self.text[..span.start()], &text, &self.text[span.end()..]];
        self.text = pieces.concat().into();
    }
}

/// By URI.
#[derive(Default)]
pub struct Documents(BTreeMap<String, Document>);

impl Documents {
    pub fn open(&mut self, document: Document) {
        self.0.insert(document.uri.0.clone(), document);
    }

    pub fn close(&mut self, uri: &Uri) {
        self.0.remove(&uri.0);
    }

    pub fn get(&self, uri: &Uri) -> Option<&Document> {
        self.0.get(&uri.0)
    }

    pub fn get_mut(&mut self, uri: &Uri) -> Option<&mut Document> {
        self.0.get_mut(&uri.0)
    }

    pub fn all(&self) -> impl Iterator<Item = &Document> {
        self.0.values()
    }

    /// By whichever path it was opened.
    pub fn at(&self, path: &Path) -> Option<&Document> {
        let real = real_path(path);
        self.all().find(|document| document.real == real)
    }

    pub fn source_texts(&self) -> Texts {
        let sources = self.all().filter(|it| it.kind == Kind::Source);
        let entry = |it: &Document| (it.real.clone(), Arc::clone(&it.text).into());
        sources.map(entry).collect()
    }
}

fn path_of(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.0.strip_prefix("file:")?;
    let path = match rest.strip_prefix("//") {
        Some(with_host) => with_host.strip_prefix("localhost").unwrap_or(with_host),
        None => rest,
    };
    let from_drive = path.strip_prefix('/').filter(|_| cfg!(windows));
    let path = path_from_bytes(&unescaped(from_drive.unwrap_or(path)));
    path.is_absolute().then_some(path)
}
