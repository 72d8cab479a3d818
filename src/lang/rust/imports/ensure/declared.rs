//! The names that an item brings into its module, judged from its tokens.

use crate::lang::ItemKind;
use crate::lang::rust::imports::header::Header;
use crate::lang::rust::imports::items::{Item, ItemForm, items};
use crate::lang::rust::imports::use_tree::leaves;
use crate::lang::rust::lexer::{Lexeme, Lexer, Token};
use crate::lang::rust::names;
use crate::lang::rust::standard::{self, StandardItem};
use crate::lang::{Binds, Import, ItemPath, Name, PathRoot};
use crate::term::Span;

/// How far macro calls inside macro calls are searched.
const DEPTH_LIMIT: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RustNamespace {
    Type,
    Value,
    Macro,
}

const ALL_NAMESPACES: [RustNamespace; 3] = [
    RustNamespace::Type,
    RustNamespace::Value,
    RustNamespace::Macro,
];

pub struct Declared {
    pub binds: Binds,
    /// Those in which it may bind its name.
    pub namespaces: Vec<RustNamespace>,
    /// What it imports, if it is an import.
    pub path: Option<ItemPath>,
    /// Whether every configuration has it.
    pub is_certain: bool,
}

pub fn declared(item_text: &[u8]) -> Vec<Declared> {
    let mut finder = Finder {
        text: item_text,
        found: Vec::new(),
    };
    finder.search(Span::new(0, item_text.len()), 0);
    finder.found
}

/// What follows `std`, `core` or `alloc`.
fn within_standard_library(path: &ItemPath) -> Option<&[Name]> {
    let (library, rest) = path.segments.split_first()?;
    let is_standard = matches!(path.root, PathRoot::Scope | PathRoot::Global)
        && matches!(library.as_str(), "std" | "core" | "alloc");
    is_standard.then_some(rest)
}

/// What a path into the standard library leads to, in each namespace.
pub fn standard_items(path: &ItemPath) -> Option<Vec<StandardItem>> {
    let (name, container) = within_standard_library(path)?.split_last()?;
    standard::members(container, name).filter(|items| !items.is_empty())
}

fn namespaces_of(path: &ItemPath) -> Vec<RustNamespace> {
    let Some(items) = standard_items(path) else {
        return match within_standard_library(path) {
            // Its top level has only modules and macros, also among those that are not stable.
            Some([_]) => vec![RustNamespace::Type, RustNamespace::Macro],
            _ => ALL_NAMESPACES.to_vec(),
        };
    };

    let namespaces = |item: &StandardItem| match item.kind {
        ItemKind::Module | ItemKind::Trait => [RustNamespace::Type].as_slice(),
        // A tuple struct or a variant is also its constructor.
        ItemKind::Type | ItemKind::Variant => &[RustNamespace::Type, RustNamespace::Value],
        ItemKind::Value | ItemKind::Object => &[RustNamespace::Value],
        ItemKind::Macro => &[RustNamespace::Macro],
    };
    items.iter().flat_map(namespaces).copied().collect()
}

struct Finder<'t> {
    text: &'t [u8],
    found: Vec<Declared>,
}

impl Finder<'_> {
    fn search(&mut self, scope: Span, depth: usize) {
        for item in items(self.text, scope) {
            if let ItemForm::Use { tree, .. } = item.form {
                let is_certain = depth == 0 && item.header.covers(&Header::default());
                let imports = self.imports(tree).into_iter();
                self.found.extend(imports.map(|import| Declared {
                    is_certain,
                    ..import
                }));
            } else if item.form != ItemForm::Inner {
                self.search_item(&item, depth);
            }
        }
    }

    fn imports(&self, tree: Span) -> Vec<Declared> {
        let mut imports = Vec::new();
        for leaf in leaves(self.text, tree).unwrap_or_default() {
            let Import { path, binds, .. } = leaf.import;
            let is_through_self = leaf
                .segment_spans
                .last()
                .is_some_and(|&last| !leaf.span.contains(last));
            imports.push(Declared {
                binds,
                namespaces: if is_through_self {
                    vec![RustNamespace::Type]
                } else {
                    namespaces_of(&path)
                },
                path: Some(path),
                is_certain: false,
            });
        }
        imports
    }

    fn search_item(&mut self, item: &Item, depth: usize) {
        const LONGEST_HEAD: usize = 8;

        let code = Lexer::new(self.text, item.code).filter(|token| token.lexeme != Lexeme::Comment);
        let head: Vec<_> = code
            .take(LONGEST_HEAD)
            .filter(|token| !is_abi(*token))
            .collect();
        let words: Vec<_> = head.iter().map(|token| token.text(self.text)).collect();
        let has_constructor = self.text[item.code.range()].ends_with(b";");

        let (name, namespaces) = match without_qualifiers(&words) {
            [b"struct", name, ..] if has_constructor => {
                (name, vec![RustNamespace::Type, RustNamespace::Value])
            }
            [b"crate", _, b"as", name, ..]
            | [
                b"crate" | b"struct" | b"enum" | b"union" | b"trait" | b"type" | b"mod",
                name,
                ..,
            ] if !matches!(*name, b":" | b"!") => (name, vec![RustNamespace::Type]),
            [b"static", b"mut" | b"ref", name, ..] | [b"static" | b"const" | b"fn", name, ..] => {
                (name, vec![RustNamespace::Value])
            }
            [b"macro_rules", b"!", name, ..] | [b"macro", name, ..] => {
                (name, vec![RustNamespace::Macro])
            }
            [b"impl", ..] => return,
            _ => return self.search_inside(item.code, depth),
        };

        self.found.push(Declared {
            binds: Binds::Name(Name::new(names::value(name))),
            namespaces,
            path: None,
            is_certain: false,
        });
    }

    /// An `extern` block declares what is in it, and a macro such as `thread_local!` may.
    fn search_inside(&mut self, code: Span, depth: usize) {
        let mut lexer = Lexer::new(self.text, code);
        while let Some(open) = lexer.find(|token| token.opens()) {
            if lexer.skip_group(open) && depth < DEPTH_LIMIT {
                self.search(Span::new(open.end, lexer.at - 1), depth + 1);
            }
        }
    }
}

fn is_abi(token: Token) -> bool {
    matches!(token.lexeme, Lexeme::String | Lexeme::RawString)
}

fn without_qualifiers<'w>(mut words: &'w [&'w [u8]]) -> &'w [&'w [u8]] {
    while let [b"unsafe" | b"safe" | b"async" | b"auto" | b"extern", ..]
    | [b"const", b"fn" | b"unsafe" | b"async" | b"extern", ..] = words
    {
        words = &words[1..];
    }
    words
}
