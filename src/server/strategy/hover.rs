//! What is shown for the name under the cursor: a binding's traces, and its doc comment.

use std::borrow::Cow;

use gen_lsp_types::{Hover, MarkupContent, MarkupKind, Position};

use super::builtins;
use super::file::StrategyFile;
use crate::program::{Declared, Input, Program, Symbol};
use crate::server::capabilities::Client;
use crate::term::Span;
use crate::types::Types;

impl StrategyFile<'_> {
    /// `checked` is the file's program, if that is at hand.
    pub fn hover(
        &self,
        position: Position,
        client: Client,
        checked: Option<&Program>,
    ) -> Option<Hover> {
        let mention = self.mention_at(position)?;
        let (code, prose) = match mention.symbol {
            Symbol::Binding(declared) => (
                self.traces(declared, checked)
                    .unwrap_or_else(|| self.as_written(declared)),
                self.symbols.doc_of(declared),
            ),
            Symbol::Builtin => {
                let entry = builtins::entry(&self.symbols.text()[mention.span.range()])?;
                (entry.form.to_owned(), Some(entry.meaning.to_owned()))
            }
            Symbol::Parameter(_) | Symbol::NodeKind | Symbol::File(_) => return None,
        };

        let (kind, code) = match client.shows_markdown {
            // A quote may have three backticks.
            true => (
                MarkupKind::Markdown,
                format!("````elv\n{}\n````", code.trim_end()),
            ),
            false => (MarkupKind::PlainText, code.trim_end().to_owned()),
        };
        let paragraphs: Vec<_> = std::iter::once(code).chain(prose).collect();
        Some(Hover {
            contents: MarkupContent::new(kind, paragraphs.join("\n\n")).into(),
            range: Some(self.positions().range(mention.span)),
        })
    }

    /// As `rewrite check` prints them. The prelude's bindings have none until they are applied.
    fn traces(&self, declared: Declared, checked: Option<&Program>) -> Option<String> {
        let input = Input::ReadBy {
            path: &self.document.path,
            read: &|path| self.places.reader.read(path),
        };
        let read = || Cow::Owned(Program::read_bindings(input));
        let program = checked.map_or_else(read, Cow::Borrowed);
        let binding = program
            .bindings
            .iter()
            .find(|it| it.body == declared.body)?;
        Some(Types::new(&program).describe(binding))
    }

    /// From its name on.
    fn as_written(&self, Declared { name, body }: Declared) -> String {
        let text = self.symbols.sources.text(name.file);
        let line_end = text[body.span.end()..].find('\n');
        let end = line_end.map_or(text.len(), |it| body.span.end() + it);
        text[Span::new(name.span.start(), end).range()].to_owned()
    }
}
