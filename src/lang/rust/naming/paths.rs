//! Paths as values and as text.

use crate::lang::rust::imports::{self, use_tree};
use crate::lang::rust::kind::Kind;
use crate::lang::rust::lexer::Lexer;
use crate::lang::{Binds, Import, ItemPath, Name, NotImports, PathPosition, PathRoot, PathStart};
use crate::term::{Arena, Label, Node, PatternNode, Placement, Role, Span, Term};

/// The last `;` may be left out.
pub fn quoted_imports(code: &[u8]) -> Result<Vec<(Import, Span)>, NotImports> {
    let mut imports = Vec::new();
    let mut lexer = Lexer::new(code, Span::new(0, code.len()));
    while let Some(keyword) = lexer.next_code() {
        let offset = keyword.start;
        if keyword.text(code) != b"use" {
            return Err(NotImports { offset });
        }

        let semicolon = lexer.find(|token| token.is(b';'));
        let tree = Span::new(keyword.end, semicolon.map_or(code.len(), |it| it.start));
        let leaves = imports::leaves(code, tree).ok_or(NotImports { offset })?;
        imports.extend(leaves.into_iter().map(|leaf| (leaf.import, leaf.span)));
    }
    Ok(imports)
}

pub fn position(parent: &PatternNode, index: usize) -> PathPosition {
    use Kind::*;
    let child = &parent.children[index];
    let is_first = index == 0;
    let is_lone_variable = child.node().is_some_and(|node| {
        node.label == Label::Name && !node.text.first().is_some_and(u8::is_ascii_uppercase)
    });

    match (Kind::of_label(parent.label), child.role) {
        (Some(UseDeclaration | ExternCrateDeclaration | VisibilityModifier), _) => {
            PathPosition::Verbatim
        }
        (Some(MacroInvocation | Attribute), _) if is_first => PathPosition::Macro,
        (Some(ScopedIdentifier | TupleStructPattern), _) if is_first => PathPosition::Reference,
        (Some(ScopedIdentifier), _) => PathPosition::Other,
        _ if is_declared_name(parent, index) => PathPosition::Declaration,
        (_, Role::Pattern) if is_lone_variable => PathPosition::Binder,
        (_, Role::Expression | Role::Type | Role::Pattern) => PathPosition::Reference,
        (Some(RangePattern | MacroParens), _) => PathPosition::Reference,
        _ => PathPosition::Other,
    }
}

fn is_declared_name(parent: &PatternNode, index: usize) -> bool {
    const KEYWORDS: [&[u8]; 9] = [
        b"fn", b"struct", b"enum", b"union", b"trait", b"type", b"const", b"static", b"mod",
    ];
    let before = parent.children[..index].last().and_then(|it| it.node());
    let is_keyword =
        |node: &PatternNode| node.label == Label::Token && KEYWORDS.contains(&&*node.text);
    Kind::of_label(parent.label).is_some_and(Kind::is_item) && before.is_some_and(is_keyword)
}

pub fn path_of(mut term: Term) -> Option<ItemPath> {
    let mut words: Vec<&[u8]> = Vec::new();
    while Kind::ScopedIdentifier.is(term) {
        let (last, before) = term.children.split_last()?;
        if last.label != Label::Name {
            return None;
        }
        words.push(last.text);

        match before {
            [prefix, _separator] => term = prefix,
            [_separator] => return path_from_last(words, b""),
            _ => return None,
        }
    }
    (term.label == Label::Name).then(|| path_from_last(words, term.text))?
}

fn path_from_last<'w>(mut words: Vec<&'w [u8]>, first: &'w [u8]) -> Option<ItemPath> {
    words.push(first);
    words.reverse();
    use_tree::item_path(&words)
}

/// The words before the segments. The empty one stands for a leading `::`.
fn root_words(root: PathRoot) -> Vec<&'static str> {
    match root {
        PathRoot::Scope => Vec::new(),
        PathRoot::Global => vec![""],
        PathRoot::Top => vec!["crate"],
        PathRoot::Ancestor(0) => vec!["self"],
        PathRoot::Ancestor(levels) => vec!["super"; levels],
    }
}

pub fn show(path: &ItemPath) -> String {
    let mut words = root_words(path.root);
    words.extend(path.segments.iter().map(Name::as_str));
    words.join("::")
}

pub fn show_import(import: &Import) -> String {
    let path = show(&import.path);
    match &import.binds {
        Binds::Name(name) if import.path.segments.last() == Some(name) => format!("use {path};"),
        Binds::Name(alias) => format!("use {path} as {alias};"),
        Binds::Nothing => format!("use {path} as _;"),
        Binds::Members => format!("use {path}::*;"),
    }
}

pub fn path_term<'a>(
    start: PathStart<'a>,
    segments: &[Name],
    placement: Placement<'a>,
    arena: &'a Arena,
) -> Term<'a> {
    let inner = Placement {
        span: placement.span,
        role: Role::Other,
        ..Placement::default()
    };
    let place = |node: Node<'a>| {
        arena.node(Node {
            placement: inner,
            ..node
        })
    };
    let name = |word: &str| place(Node::leaf(Label::Name, arena.bytes(word.as_bytes())));
    let scoped = |parts: &[Term<'a>]| {
        place(Node::list(
            Kind::ScopedIdentifier.label(),
            arena.terms(parts),
        ))
    };
    let separator = place(Node::leaf(Label::Token, b"::"));

    let (mut path, mut words) = match start {
        PathStart::Prefix(prefix) => (Some(arena.with_placement(prefix, inner)), Vec::new()),
        PathStart::Root(root) => (None, root_words(root)),
    };
    words.extend(segments.iter().map(Name::as_str));

    let mut is_global = false;
    for word in words {
        match path {
            None if word.is_empty() => is_global = true,
            None if is_global => path = Some(scoped(&[separator, name(word)])),
            None => path = Some(name(word)),
            Some(prefix) => path = Some(scoped(&[prefix, separator, name(word)])),
        }
    }
    arena.with_placement(path.unwrap_or(separator), placement)
}
