//! Reads the statements that import: `import`, `export … from`, and a declaration by `require`.

use super::modules::is_own_module;
use super::tokens::Tokens;
use crate::lang::typescript::lex::Class;
use crate::lang::{Binds, Import, ImportForm, ImportLeaf, ItemPath, Name, PathRoot};
use crate::term::Span;

pub const DEFAULT: &str = "default";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Import,
    Reexport,
    Require,
}

#[derive(Clone)]
pub struct Statement {
    pub span: Span,
    /// The position of the token after it.
    pub end: usize,
    pub style: Style,
    /// It says `import type` or `export type`.
    pub is_type: bool,
    pub module: Name,
    /// Within the quotes.
    pub module_span: Span,
    pub braces: Option<Span>,
    pub entries: Vec<Entry>,
}

#[derive(Clone)]
pub struct Entry {
    pub span: Span,
    pub takes: Takes,
    pub binds: Binds,
    pub is_type: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Takes {
    Default,
    /// `* as name`, or `*`.
    Namespace,
    /// What `require` gives.
    Module,
    /// With the place of its name.
    Export(Name, Span),
}

/// The statement that starts at this position, if it imports.
pub fn statement_at(tokens: &Tokens, start: usize) -> Option<Statement> {
    let mut reader = Reader {
        tokens,
        at: start + 1,
        braces: None,
        entries: Vec::new(),
    };
    let mut style = match tokens.code[start].text {
        _ if !tokens.has_class(start, Class::Word) => return None,
        b"import" => Style::Import,
        b"export" => Style::Reexport,
        b"const" | b"let" | b"var" => Style::Require,
        _ => return None,
    };
    let is_type = style != Style::Require
        && !tokens.is_any(start + 2, &["from", ",", "="])
        && reader.takes("type");
    if style == Style::Import && tokens.is(reader.at + 1, "=") {
        style = Style::Require;
    }

    let module = match style {
        Style::Require => reader.required()?,
        _ => reader.clause(style)?,
    };
    reader.takes(";");
    let module_span = Span::new(
        tokens.span(module).start() + 1,
        tokens.span(module).end() - 1,
    );
    let module = Name::new(&tokens.code[module].text[1..=module_span.len()]);
    Some(Statement {
        span: tokens.span(start).join(tokens.span(reader.at - 1)),
        end: reader.at,
        style,
        is_type,
        module,
        module_span,
        braces: reader.braces,
        entries: reader.entries,
    })
}

/// Those that no bracket holds.
pub fn statements(tokens: &Tokens) -> Vec<Statement> {
    tokens
        .level(0)
        .filter_map(|at| statement_at(tokens, at))
        .collect()
}

struct Reader<'r> {
    tokens: &'r Tokens<'r>,
    at: usize,
    braces: Option<Span>,
    entries: Vec<Entry>,
}

impl Reader<'_> {
    /// A semicolon that starts a line guards the next statement.
    fn takes(&mut self, text: &str) -> bool {
        let is_there = self.tokens.is(self.at, text)
            && !(text == ";" && self.tokens.code[self.at].starts_line);
        self.at += usize::from(is_there);
        is_there
    }

    fn next_of(&mut self, class: Class) -> Option<usize> {
        self.tokens
            .has_class(self.at, class)
            .then(|| self.at += 1)?;
        Some(self.at - 1)
    }

    fn name(&self, position: usize) -> Name {
        Name::new(self.tokens.code[position].text)
    }

    fn push(&mut self, start: usize, takes: Takes, binds: Binds) {
        let span = self.tokens.span(start).join(self.tokens.span(self.at - 1));
        let is_type = self.at - start > 1
            && (self.at - start).is_multiple_of(2)
            && self.tokens.is(start, "type");
        self.entries.push(Entry {
            span,
            takes,
            binds,
            is_type,
        });
    }

    /// Gives the position of the specifier.
    fn clause(&mut self, style: Style) -> Option<usize> {
        if style == Style::Reexport || !self.tokens.has_class(self.at, Class::String) {
            self.bindings(style)?;
            self.takes("from").then_some(())?;
        }
        let module = self.next_of(Class::String)?;
        if self.tokens.is_any(self.at, &["with", "assert"]) && self.tokens.is(self.at + 1, "{") {
            self.at = self.tokens.after(self.at + 1);
        }
        Some(module)
    }

    fn bindings(&mut self, style: Style) -> Option<()> {
        if style == Style::Import && self.tokens.is_name(self.at) {
            let name = self.next_of(Class::Word)?;
            self.push(name, Takes::Default, Binds::Name(self.name(name)));
            if !self.takes(",") {
                return Some(());
            }
        }

        let start = self.at;
        if !self.takes("*") {
            return self.list("as");
        }
        let alias = if self.takes("as") {
            Some(self.next_of(Class::Word)?)
        } else {
            None
        };
        self.push(
            start,
            Takes::Namespace,
            alias.map_or(Binds::Members, |it| Binds::Name(self.name(it))),
        );
        Some(())
    }

    /// `renames` stands between an export and the name that it gets.
    fn list(&mut self, renames: &str) -> Option<()> {
        let open = self.at;
        self.takes("{").then_some(())?;
        while !self.takes("}") {
            let start = self.at;
            if !self.tokens.is_any(start + 1, &[",", "}", renames]) {
                self.takes("type").then_some(())?;
            }
            let export = self
                .next_of(Class::Word)
                .or_else(|| self.next_of(Class::String))?;
            let bound = if self.takes(renames) {
                self.next_of(Class::Word)?
            } else {
                export
            };
            self.push(
                start,
                Takes::Export(self.name(export), self.tokens.span(export)),
                Binds::Name(self.name(bound)),
            );
            (self.takes(",") || self.tokens.is(self.at, "}")).then_some(())?;
        }
        self.braces = Some(self.tokens.span(open).join(self.tokens.span(self.at - 1)));
        Some(())
    }

    fn required(&mut self) -> Option<usize> {
        let name = self.next_of(Class::Word);
        match name {
            Some(name) => self.push(name, Takes::Module, Binds::Name(self.name(name))),
            None => self.list(":")?,
        }
        (self.takes("=") && self.takes("require") && self.takes("(")).then_some(())?;
        let module = self.next_of(Class::String)?;
        self.takes(")").then_some(())?;

        if name.is_some() && self.takes(".") {
            let export = self.next_of(Class::Property)?;
            self.entries[0].takes = Takes::Export(self.name(export), self.tokens.span(export));
        }
        self.tokens.ends_statement(self.at).then_some(module)
    }
}

impl Statement {
    /// The default export of a package is taken for the package, as it is for one in CommonJS.
    pub fn leaf(&self, entry: &Entry) -> ImportLeaf {
        let export = match &entry.takes {
            Takes::Default => Some((DEFAULT.into(), entry.span)),
            Takes::Export(name, span) => Some((name.clone(), *span)),
            Takes::Module | Takes::Namespace => None,
        };
        let export = export.filter(|(name, _): &(Name, _)| {
            name.as_str() != DEFAULT || is_own_module(&self.module)
        });
        let form = match entry.takes {
            Takes::Namespace if entry.binds != Binds::Members => ImportForm::Namespace,
            _ if self.is_type || entry.is_type => ImportForm::Type,
            _ if export.is_some() || entry.binds == Binds::Members => ImportForm::Item,
            Takes::Module => ImportForm::Module,
            _ => ImportForm::Default,
        };

        let (segments, segment_spans) = [(self.module.clone(), self.module_span)]
            .into_iter()
            .chain(export)
            .unzip();
        let path = ItemPath {
            root: PathRoot::Global,
            segments,
        };
        ImportLeaf {
            import: Import {
                path,
                binds: entry.binds.clone(),
                form,
            },
            span: entry.span,
            segment_spans,
        }
    }
}
