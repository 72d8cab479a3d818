//! Reads and writes one import statement.

use std::ops::Range;

use super::code::Code;
use crate::lang::python::lex::Lines;
use crate::lang::{
    Binds, Import, ImportForm, ImportLeaf, ItemPath, Name, NotImports, PathRoot, dotted,
};
use crate::term::Span;

pub struct Statement {
    pub span: Span,
    /// With the parentheses, if its names have them.
    pub names: Span,
    /// Never empty.
    pub leaves: Vec<ImportLeaf>,
}

/// What follows a `from`.
struct Origin {
    root: PathRoot,
    segments: Vec<Span>,
}

impl Statement {
    /// `None` unless these tokens are an import.
    pub fn read(code: &Code, within: Range<usize>) -> Option<Self> {
        let (origin, keyword) = match code.text(within.start) {
            b"import" => (None, within.start),
            b"from" => {
                let keyword = code.find(within.clone(), b"import");
                (Some(origin(code, within.start + 1..keyword)?), keyword)
            }
            _ => return None,
        };

        let names = keyword + 1..within.end;
        let has_parentheses = origin.is_some() && code.text(names.start) == b"(";
        let entries = match has_parentheses {
            true if code.after(names.start) == names.end => code.inside(names.start),
            _ => names.clone(),
        };
        let leaves = code.split(entries, b",").into_iter();
        let leaves = leaves.map(|entry| leaf(code, origin.as_ref(), entry));
        let leaves: Vec<_> = leaves.collect::<Option<_>>()?;

        let last = code.span(within.end - 1);
        (!leaves.is_empty()).then(|| Self {
            span: code.span(within.start).join(last),
            names: code.span(names.start).join(last),
            leaves,
        })
    }

    pub fn first(&self) -> &Import {
        &self.leaves[0].import
    }
}

fn origin(code: &Code, within: Range<usize>) -> Option<Origin> {
    let dots = within
        .clone()
        .take_while(|&at| code.text(at) == b".")
        .count();
    let module = within.start + dots..within.end;
    let is_whole = code.is_name(module.start) && code.end_of_path(module.start) == module.end;
    let root = match dots {
        0 => PathRoot::Global,
        levels => PathRoot::Ancestor(levels),
    };
    (is_whole || (module.is_empty() && dots > 0)).then(|| Origin {
        root,
        segments: code.segments(module),
    })
}

fn leaf(code: &Code, origin: Option<&Origin>, entry: Range<usize>) -> Option<ImportLeaf> {
    let end = code.end_of_path(entry.start).min(entry.end);
    let alias = match entry.end - end {
        0 => None,
        2 if code.text(end) == b"as" && code.is_name(end + 1) => Some(code.name(end + 1)),
        _ => return None,
    };

    let own = code.segments(entry.start..end);
    let name_at = |span: &Span| Name::new(&code.source[span.range()]);
    let first = code.name(entry.start);
    let (segment_spans, binds, form) = match (origin, alias) {
        (Some(origin), None) if first.as_str() == "*" => {
            (origin.segments.clone(), Binds::Members, ImportForm::Item)
        }
        _ if !code.is_name(entry.start) => return None,
        (Some(_), _) if own.len() > 1 => return None,
        (Some(origin), alias) => {
            let binds = Binds::Name(alias.unwrap_or(first));
            (
                [&origin.segments[..], &own].concat(),
                binds,
                ImportForm::Item,
            )
        }
        (None, Some(alias)) => (own, Binds::Name(alias), ImportForm::Module),
        (None, None) => {
            let form = ImportForm::Package(own[1..].iter().map(name_at).collect());
            (vec![own[0]], Binds::Name(first), form)
        }
    };

    let path = ItemPath {
        root: origin.map_or(PathRoot::Global, |origin| origin.root),
        segments: segment_spans.iter().map(name_at).collect(),
    };
    Some(ImportLeaf {
        import: Import { path, binds, form },
        span: code.span(entry.start).join(code.span(entry.end - 1)),
        segment_spans: segment_spans.into(),
    })
}

pub fn quoted_imports(text: &[u8]) -> Result<Vec<(Import, Span)>, NotImports> {
    let mut imports = Vec::new();
    for line in Lines::new(text, Span::new(0, text.len())) {
        let code = Code::new(text, line.code);
        for tokens in code.split(code.all(), b";") {
            let offset = code.span(tokens.start).start();
            let statement = Statement::read(&code, tokens).ok_or(NotImports { offset })?;
            imports.extend(statement.leaves.into_iter().map(|it| (it.import, it.span)));
        }
    }
    Ok(imports)
}

/// The two parts of an import's text.
#[derive(PartialEq, Eq)]
pub struct Spelling {
    /// What follows `from`, with its dots, if there is one.
    pub origin: Option<String>,
    /// What follows `import`.
    pub entry: String,
}

impl Spelling {
    pub fn of(import: &Import) -> Self {
        let path = import.loaded_path();
        let dots = match import.path.root {
            PathRoot::Ancestor(levels) => ".".repeat(levels),
            _ => String::new(),
        };
        let (Some((last, module)), Some(bound)) = (path.split_last(), import.bound_name()) else {
            return Self {
                origin: Some(dots + &dotted::show(&path)),
                entry: "*".to_owned(),
            };
        };

        let has_origin = match import.form {
            ImportForm::Item | ImportForm::Type => !module.is_empty() || !dots.is_empty(),
            ImportForm::Module | ImportForm::Namespace | ImportForm::Default => {
                !module.is_empty() && bound == last
            }
            ImportForm::Package(_) => false,
        };
        let written = match has_origin {
            true => last.to_string(),
            false => dotted::show(&path),
        };
        Self {
            origin: has_origin.then(|| dots + &dotted::show(module)),
            entry: match import.path.segments.last() == Some(bound) {
                true => written,
                false => format!("{written} as {bound}"),
            },
        }
    }

    pub fn statement(&self) -> String {
        match &self.origin {
            Some(origin) => format!("from {origin} import {}", self.entry),
            None => format!("import {}", self.entry),
        }
    }
}
