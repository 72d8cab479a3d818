//! Reads a file's package clause and import declarations.

use std::ops::Range;

use super::package_name::assumed_name;
use super::tokens::Tokens;
use crate::lang::backend::Lexeme;
use crate::lang::{Binds, Import, ImportForm, ImportLeaf, ItemPath, Name, NotImports, PathRoot};
use crate::term::Span;

/// The path by which cgo is imported. The comment above it is C.
const CGO: &str = "C";

#[derive(Default)]
pub struct Header {
    /// The name in the package clause.
    pub package: Option<Span>,
    pub declarations: Vec<ImportDeclaration>,
}

pub struct ImportDeclaration {
    pub span: Span,
    pub is_group: bool,
    pub specs: Vec<ImportSpec>,
}

#[derive(Clone)]
pub struct ImportSpec {
    pub span: Span,
    /// A name, `_` or `.`, where one is written.
    pub alias: Option<Name>,
    pub path: Name,
    /// Within the quotes.
    pub path_span: Span,
}

impl Header {
    pub fn of(source: &[u8]) -> Self {
        Self::read(&Tokens::of_header(source))
    }

    pub fn read(tokens: &Tokens) -> Self {
        let mut header = Self::default();
        for statement in tokens.statements(0..tokens.code.len()) {
            match tokens.text(statement.start) {
                b"package" if statement.len() == 2 => {
                    header.package = Some(tokens.span(statement.end - 1))
                }
                b"import" => header.declarations.extend(declaration(tokens, statement)),
                _ => {}
            }
        }
        header
    }

    pub fn specs(&self) -> impl Iterator<Item = &ImportSpec> {
        self.declarations.iter().flat_map(|it| &it.specs)
    }
}

fn declaration(tokens: &Tokens, statement: Range<usize>) -> Option<ImportDeclaration> {
    let specs = tokens.specifications(statement.clone()).into_iter();
    let specs: Vec<_> = specs.map(|it| spec(tokens, it)).collect::<Option<_>>()?;
    let is_group = tokens.text(statement.start + 1) == b"(";
    let is_whole = tokens.after(statement.start + 1) == statement.end || !is_group;
    (is_whole && (is_group || !specs.is_empty())).then(|| ImportDeclaration {
        span: tokens
            .span(statement.start)
            .join(tokens.span(statement.end - 1)),
        is_group,
        specs,
    })
}

fn spec(tokens: &Tokens, positions: Range<usize>) -> Option<ImportSpec> {
    let (first, last) = (positions.start, positions.end - 1);
    let alias = match positions.len() {
        1 => None,
        2 if tokens.is_name(first) || tokens.text(first) == b"." => {
            Some(Name::new(tokens.text(first)))
        }
        _ => return None,
    };
    let literal = tokens.span(last);
    if !tokens.is(last, Lexeme::Literal) || literal.len() <= 2 {
        return None;
    }

    let path_span = Span::new(literal.start() + 1, literal.end() - 1);
    Some(ImportSpec {
        span: tokens.span(first).join(literal),
        alias,
        path: Name::new(&tokens.source[path_span.range()]),
        path_span,
    })
}

impl ImportDeclaration {
    pub fn is_cgo(&self) -> bool {
        self.specs.iter().any(ImportSpec::is_cgo)
    }
}

impl ImportSpec {
    pub fn is_cgo(&self) -> bool {
        self.path.as_str() == CGO
    }

    /// `own_name` gives the name that the package declares.
    pub fn leaf(&self, own_name: impl FnOnce() -> Name) -> ImportLeaf {
        let binds = match self.alias.as_ref().map(Name::as_str) {
            Some("_") => Binds::Nothing,
            Some(".") => Binds::Members,
            _ => Binds::Name(self.alias.clone().unwrap_or_else(own_name)),
        };
        ImportLeaf {
            import: import_of(&self.path, binds),
            span: self.span,
            segment_spans: smallvec::smallvec![self.path_span],
        }
    }
}

/// An import path is one segment, whatever slashes it has.
pub fn import_of(path: &Name, binds: Binds) -> Import {
    Import {
        path: ItemPath {
            root: PathRoot::Global,
            segments: vec![path.clone()],
        },
        binds,
        form: ImportForm::Module,
    }
}

pub fn quoted_imports(code: &[u8]) -> Result<Vec<(Import, Span)>, NotImports> {
    let tokens = Tokens::of_file(code);
    let mut imports = Vec::new();
    for statement in tokens.statements(0..tokens.code.len()) {
        let offset = tokens.span(statement.start).start();
        let is_import = tokens.text(statement.start) == b"import";
        let declaration = is_import.then(|| declaration(&tokens, statement)).flatten();
        for spec in declaration.ok_or(NotImports { offset })?.specs {
            imports.push((spec.leaf(|| assumed_name(&spec.path)).import, spec.span));
        }
    }
    Ok(imports)
}

/// As goimports does, it writes the name wherever the path does not show it.
pub fn show_spec(import: &Import, own_name: Option<&Name>) -> String {
    let path = &import.path.segments[0];
    match &import.binds {
        Binds::Name(name)
            if *name == assumed_name(path) && own_name.is_none_or(|it| it == name) =>
        {
            format!("\"{path}\"")
        }
        Binds::Name(name) => format!("{name} \"{path}\""),
        Binds::Nothing => format!("_ \"{path}\""),
        Binds::Members => format!(". \"{path}\""),
    }
}
