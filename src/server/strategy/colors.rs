//! Semantic tokens: what each word of a strategy file is, for the editor to colour.

use gen_lsp_types::{Position, SemanticToken, SemanticTokens, SemanticTokensLegend};
use strum::{EnumIter, IntoEnumIterator, IntoStaticStr};

use super::file::{StrategyFile, comments_in};
use crate::lang::Hole;
use crate::program::Symbol;
use crate::syntax::ast::Quote;
use crate::syntax::{ElvToken, ElvTokenKind};
use crate::term::Span;

/// The protocol's own names, which every theme knows.
#[derive(Clone, Copy, EnumIter, IntoStaticStr)]
#[strum(serialize_all = "camelCase")]
enum Color {
    Comment,
    Keyword,
    Operator,
    String,
    Number,
    /// A capture.
    Variable,
    /// A binding.
    Function,
    Parameter,
    /// A builtin.
    Macro,
    /// A label, or a kind of node.
    Type,
}

pub fn legend() -> SemanticTokensLegend {
    let names = Color::iter().map(|color| <&str>::from(color).to_owned());
    SemanticTokensLegend::new(names.collect(), Vec::new())
}

/// In order, and apart.
type Colored = Vec<(Span, Color)>;

impl StrategyFile<'_> {
    pub fn colors(&self) -> SemanticTokens {
        let (text, positions) = (self.symbols.text(), self.positions());
        let mut data = Vec::new();
        let mut previous = Position::default();

        for (span, color) in self.colored() {
            // Few editors take a token of several lines.
            for line in lines_of(text, span) {
                let range = positions.range(line);
                let start = range.start;
                let from_column = if start.line == previous.line {
                    previous.character
                } else {
                    0
                };
                data.push(SemanticToken {
                    delta_line: start.line - previous.line,
                    delta_start: start.character - from_column,
                    length: range.end.character - start.character,
                    token_type: color as u32,
                    token_modifiers_bitset: 0,
                });
                previous = start;
            }
        }
        SemanticTokens::new(None, data)
    }

    fn colored(&self) -> Colored {
        let text = self.symbols.text();
        let comments = |gap| {
            comments_in(text, gap)
                .into_iter()
                .map(|it| (it, Color::Comment))
        };

        let mut colored = Colored::new();
        let mut done = 0;
        for (index, ElvToken { kind, span }) in self.symbols.tokens.iter().enumerate() {
            colored.extend(comments(Span::new(done, span.start())));
            done = span.end();
            match kind {
                ElvTokenKind::Quote(quote) => color_quote(text, quote, *span, &mut colored),
                _ => colored.extend(self.color_of(index).map(|color| (*span, color))),
            }
        }
        colored.extend(comments(Span::new(done, text.len())));
        colored
    }

    fn color_of(&self, index: usize) -> Option<Color> {
        let ElvToken { kind, span } = &self.symbols.tokens[index];
        Some(match kind {
            ElvTokenKind::Symbol(symbol) => match symbol.text() {
                "(" | ")" | "[" | "]" | "," | ":" => return None,
                word if word.starts_with(char::is_alphabetic) => Color::Keyword,
                _ => Color::Operator,
            },
            ElvTokenKind::Lower(word) => match self.symbols.mention_at(span.start()) {
                Some(mention) if mention.span == *span => color_of_symbol(mention.symbol),
                _ => self.color_of_other_word(word, index),
            },
            ElvTokenKind::Upper(_) => Color::Type,
            ElvTokenKind::Number(_) => Color::Number,
            ElvTokenKind::Capture(_) => Color::Variable,
            ElvTokenKind::DoubleQuoted(_) | ElvTokenKind::SingleQuoted(_) => Color::String,
            ElvTokenKind::Quote(_) | ElvTokenKind::Invalid | ElvTokenKind::End => return None,
        })
    }

    /// Some words are keywords only in their place.
    fn color_of_other_word(&self, word: &str, index: usize) -> Color {
        let (before, after) = self.symbols.tokens.split_at(index);
        let previous = before
            .last()
            .map(|it| &self.symbols.text()[it.span.range()]);
        match (previous, word, &after[1].kind) {
            (_, "using", ElvTokenKind::Quote(_)) | (Some("=>"), "unchanged", _) => Color::Keyword,
            (Some("lang"), ..) => Color::Type,
            _ => Color::Variable,
        }
    }
}

fn color_of_symbol(symbol: Symbol) -> Color {
    match symbol {
        Symbol::Binding(_) => Color::Function,
        Symbol::Parameter(_) => Color::Parameter,
        Symbol::Builtin => Color::Macro,
        Symbol::NodeKind => Color::Type,
        Symbol::File(_) => Color::String,
    }
}

fn color_quote(text: &str, quote: &Quote, whole: Span, colored: &mut Colored) {
    let mut done = whole.start();
    if let Some(prefix) = &quote.prefix {
        colored.push((prefix.span, Color::Keyword));
        done = prefix.span.end();
    }
    for hole in Hole::all_in(text, quote.code.span) {
        colored.push((Span::new(done, hole.span.start()), Color::String));
        colored.push((hole.span, Color::Variable));
        done = hole.span.end();
    }
    colored.push((Span::new(done, whole.end()), Color::String));
}

/// Without the empty ones.
fn lines_of(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let mut start = span.start();
    let lines = text[span.range()].split('\n').map(move |line| {
        let span = Span::new(start, start + line.len());
        start = span.end() + 1;
        span
    });
    lines.filter(|line| !line.is_empty())
}
