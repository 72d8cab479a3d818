//! What the client can do, and what the server tells it in return.

use gen_lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, InitializeResult, PositionEncodingKind,
    SemanticTokensOptions, ServerCapabilities, ServerInfo, TextDocumentSyncKind,
    TextDocumentSyncOptions,
};
use serde_json::Value;

use super::positions::Encoding;
use super::strategy;

#[derive(Clone, Copy, Default)]
pub struct Client {
    pub encoding: Encoding,
    pub shows_markdown: bool,
    /// It can be told which version of a document an edit is for.
    pub checks_versions: bool,
}

impl Client {
    /// Reads only what is used, so that a client is not refused for an oddity elsewhere.
    pub fn of(initialize: &Value) -> Self {
        let capabilities = &initialize["capabilities"];
        let words = |pointer| {
            let list = capabilities.pointer(pointer).and_then(Value::as_array);
            list.into_iter().flatten().filter_map(Value::as_str)
        };
        let encoding = words("/general/positionEncodings").find_map(|name| match name {
            "utf-8" => Some(Encoding::Utf8),
            "utf-16" => Some(Encoding::Utf16),
            "utf-32" => Some(Encoding::Utf32),
            _ => None,
        });

        Self {
            encoding: encoding.unwrap_or_default(),
            shows_markdown: words("/textDocument/hover/contentFormat").any(|it| it == "markdown"),
            checks_versions: capabilities["workspace"]["workspaceEdit"]["documentChanges"] == true,
        }
    }

    pub fn welcome(self) -> InitializeResult {
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        InitializeResult {
            capabilities: self.server_capabilities(),
            server_info: Some(ServerInfo::new("rewrite".to_owned(), version)),
        }
    }

    fn server_capabilities(self) -> ServerCapabilities {
        // With whole texts, a message that is lost does no harm past the next one.
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::Full),
            save: Some(true.into()),
            ..Default::default()
        };
        let completion = CompletionOptions {
            trigger_characters: Some(["$", "\"", ":", "/"].map(String::from).into()),
            ..Default::default()
        };
        let actions = CodeActionOptions {
            code_action_kinds: Some(vec![CodeActionKind::QuickFix, CodeActionKind::SourceFixAll]),
            ..Default::default()
        };
        let colors = SemanticTokensOptions {
            legend: strategy::legend(),
            full: Some(true.into()),
            ..Default::default()
        };

        ServerCapabilities {
            position_encoding: Some(match self.encoding {
                Encoding::Utf8 => PositionEncodingKind::UTF8,
                Encoding::Utf16 => PositionEncodingKind::UTF16,
                Encoding::Utf32 => PositionEncodingKind::UTF32,
            }),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            definition_provider: Some(true.into()),
            completion_provider: Some(completion),
            code_action_provider: Some(actions.into()),
            semantic_tokens_provider: Some(colors.into()),
            ..Default::default()
        }
    }
}
