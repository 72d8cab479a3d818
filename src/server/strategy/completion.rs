//! What may be written at the cursor. It goes by the tokens before it, since the declaration that
//! is being typed seldom parses.

use std::collections::BTreeMap;
use std::path::Path;

use gen_lsp_types::{CompletionItem, CompletionItemKind as Kind, Position, TextEdit};
use strum::IntoEnumIterator;

use super::builtins;
use super::file::{StrategyFile, comments_in};
use crate::diagnostic::WarningKind;
use crate::lang::{self, Hole};
use crate::program::{LIBRARY, builtin_names};
use crate::syntax::{self, ElvToken, ElvTokenKind, Symbol};
use crate::term::Span;

struct Offer {
    kind: Kind,
    help: Option<String>,
}

/// By what they insert.
type Offers = BTreeMap<String, Offer>;

/// The text up to the cursor.
struct Typed<'t> {
    text: &'t str,
    tokens: Vec<ElvToken>,
}

impl StrategyFile<'_> {
    pub fn completions(&self, position: Position) -> Vec<CompletionItem> {
        let positions = self.positions();
        let text = &self.symbols.text()[..positions.offset(position)];
        let mut tokens = syntax::tokens(text, &mut Vec::new());
        tokens.pop();

        let (start, offers) = self.offers(&Typed { text, tokens });
        let range = positions.range(Span::new(start, text.len()));
        let item = |(label, offer): (String, Offer)| CompletionItem {
            text_edit: Some(TextEdit::new(range, label.clone()).into()),
            label,
            kind: Some(offer.kind),
            documentation: offer.help.map(Into::into),
            ..Default::default()
        };
        offers.into_iter().map(item).collect()
    }

    /// With the offset of the word that they would replace.
    fn offers(&self, typed: &Typed) -> (usize, Offers) {
        if let Some(comment) = typed.open_comment() {
            let allows = comment
                .split_once("rewrite:")
                .is_some_and(|it| it.1.contains("allow "));
            let names = WarningKind::iter()
                .map(WarningKind::name)
                .filter(|_| allows);
            return (typed.word_start("-_"), plain(names, Kind::EnumMember));
        }

        let start = typed.word_start("_");
        let open = typed.open_token();
        let before = typed.word_before(open.map_or(start, |it| it.start()));
        let open_text = open.map_or("", |it| &typed.text[it.range()]);
        if let ("import", Some(path)) = (before, open_text.strip_prefix('"')) {
            return (typed.text.len() - path.len(), self.imports(path));
        }
        if let Some(before_dollar) = typed.text[..start].strip_suffix('$') {
            return (
                before_dollar.len(),
                captures(before_dollar, typed.declaration_start()),
            );
        }

        let language = self.symbols.language;
        let offers = match before {
            _ if open.is_some() || typed.text.ends_with(['"', '`']) => Offers::new(),
            "let" | "def" | "st" | "import" => Offers::new(),
            "lang" => plain(
                lang::ALL.iter().map(|it| it.name().to_lowercase()),
                Kind::Module,
            ),
            "is" => plain(
                language.node_kinds().iter().map(|it| it.0),
                Kind::EnumMember,
            ),
            "example" => self.bindings(typed),
            _ => self.all_names(typed),
        };
        (start, offers)
    }

    /// A later kind hides an earlier.
    fn all_names(&self, typed: &Typed) -> Offers {
        let symbols = Symbol::iter().map(Symbol::text);
        let keywords = symbols.filter(|it| it.starts_with(char::is_alphabetic));
        let mut offers = plain(keywords.chain(["using", "unchanged"]), Kind::Keyword);

        for name in builtin_names() {
            let help = builtins::entry(name).map(|it| format!("{}\n\n{}", it.form, it.meaning));
            let kind = Kind::Function;
            offers.insert(name.to_owned(), Offer { kind, help });
        }
        offers.extend(self.bindings(typed));
        offers.extend(plain(typed.locals(), Kind::Variable));
        offers
    }

    fn bindings(&self, typed: &Typed) -> Offers {
        let visible = self.symbols.visible_from(typed.declaration_start());
        let offer = |declared| Offer {
            kind: Kind::Function,
            help: self.symbols.doc_of(declared),
        };
        let visible = visible.into_iter();
        visible
            .map(|(name, declared)| (name.to_owned(), offer(declared)))
            .collect()
    }

    /// The bundled strategies, and what is in the folder that `typed` names.
    fn imports(&self, typed: &str) -> Offers {
        let mut offers = Offers::new();
        for bundled in LIBRARY {
            let (kind, help) = (Kind::Module, Some(bundled.summary().to_owned()));
            offers.insert(format!("std:{}", bundled.name), Offer { kind, help });
        }

        let own = &self.document.path;
        let folder = &typed[..typed.rfind('/').map_or(0, |at| at + 1)];
        let entries = own
            .parent()
            .unwrap_or(Path::new(""))
            .join(folder)
            .read_dir();
        for entry in entries.into_iter().flatten().flatten() {
            let name = entry.file_name().display().to_string();
            if name.ends_with(".elv") && entry.path() != *own {
                offers.extend(plain([format!("{folder}{name}")], Kind::File));
            } else if entry.path().is_dir() && !name.starts_with('.') {
                offers.extend(plain([format!("{folder}{name}/")], Kind::Folder));
            }
        }
        offers
    }
}

fn plain(names: impl IntoIterator<Item = impl Into<String>>, kind: Kind) -> Offers {
    let offer = |name: String| (name, Offer { kind, help: None });
    names.into_iter().map(Into::into).map(offer).collect()
}

/// Those that `text` has from `start` on.
fn captures(text: &str, start: usize) -> Offers {
    let holes = Hole::all_in(text, Span::new(start, text.len()));
    let named = holes.iter().filter(|hole| !hole.name.is_empty());
    plain(named.map(|hole| &text[hole.span.range()]), Kind::Variable)
}

impl Typed<'_> {
    /// A word has letters, digits and these.
    fn word_start(&self, others: &str) -> usize {
        let is_in_word = |it: char| it.is_alphanumeric() || others.contains(it);
        self.text.trim_end_matches(is_in_word).len()
    }

    /// The text of the last token that ends by `offset`.
    fn word_before(&self, offset: usize) -> &str {
        let token = self.tokens.iter().rfind(|it| it.span.end() <= offset);
        token.map_or("", |it| &self.text[it.span.range()])
    }

    /// The quote or string that the cursor is in.
    fn open_token(&self) -> Option<Span> {
        let last = self.tokens.last()?;
        let is_open = matches!(last.kind, ElvTokenKind::Invalid)
            && self.text[last.span.range()].contains(['`', '"', '\'']);
        is_open.then_some(last.span)
    }

    fn open_comment(&self) -> Option<&str> {
        let code_end = self.tokens.last().map_or(0, |it| it.span.end());
        let last = comments_in(self.text, Span::new(code_end, self.text.len())).pop()?;
        let comment = &self.text[last.range()];
        let is_closed = comment.starts_with("/*") && comment.ends_with("*/");
        (last.end() == self.text.len() && !is_closed).then_some(comment)
    }

    /// The tokens from the last keyword at the margin that starts a declaration.
    fn declaration(&self) -> &[ElvToken] {
        let starts_one = |token: &ElvToken| {
            matches!(token.kind, ElvTokenKind::Symbol(symbol) if symbol.starts_declaration())
                && self.text[..token.span.start()].ends_with('\n')
        };
        &self.tokens[self.tokens.iter().rposition(starts_one).unwrap_or(0)..]
    }

    fn declaration_start(&self) -> usize {
        self.declaration().first().map_or(0, |it| it.span.start())
    }

    /// The parameters of its `def`, and what its `st`s and inner `let`s bind.
    fn locals(&self) -> Vec<&str> {
        let mut locals = Vec::new();
        let tokens = self.declaration();
        for (index, token) in tokens.iter().enumerate() {
            let names = tokens[index + 1..].iter().map_while(|it| match &it.kind {
                ElvTokenKind::Lower(name) => Some(name.as_str()),
                _ => None,
            });
            match token.kind {
                ElvTokenKind::Symbol(Symbol::Def) => locals.extend(names.skip(1)),
                ElvTokenKind::Symbol(Symbol::St | Symbol::Let) if index > 0 => {
                    locals.extend(names.take(1));
                }
                _ => {}
            }
        }
        locals
    }
}
