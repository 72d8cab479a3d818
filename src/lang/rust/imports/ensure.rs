//! `ensure_use`: finding a `use`, or the place for a new one.

use crate::lang::Imported;
use crate::lang::rust::fragment::Unread;
use crate::lang::rust::kind::Kind;
use crate::lang::rust::lexer::Lexer;
use crate::lang::rust::queries::is_conditional_attribute;
use crate::term::{Arena, Label, ParseOnDemand, Placement, Span, Term, with_stack};

/// One name that a `use` brings in. A glob's path ends in `*`.
#[derive(PartialEq, Eq)]
struct Import<'a> {
    path: Vec<&'a [u8]>,
    alias: Option<&'a [u8]>,
}

impl Import<'_> {
    fn name(&self) -> Option<&[u8]> {
        self.alias
            .or(self.path.last().copied())
            .filter(|&name| name != b"_" && name != b"*")
    }

    fn provides(&self, wanted: &Self) -> bool {
        let by_glob = match (self.path.split_last(), wanted.path.split_last()) {
            (Some((&b"*", module)), Some((_, wanted_module))) => {
                module == wanted_module && wanted.alias.is_none_or(|alias| alias == b"_")
            }
            _ => false,
        };
        by_glob
            || (self.path == wanted.path
                && (self.alias == wanted.alias || wanted.alias == Some(b"_")))
    }

    /// The usual blocks of imports: the standard library, other crates, this crate.
    fn family(&self) -> u8 {
        match self.path.first().copied() {
            Some(b"std" | b"core" | b"alloc") => 0,
            Some(b"crate" | b"self" | b"super") => 2,
            _ => 1,
        }
    }

    /// As rustfmt sorts: `self`, `super` and `crate`, then modules, then types.
    fn order(&self) -> Vec<(u8, &[u8])> {
        let rank = |segment: &[u8]| match segment {
            b"self" => 0,
            b"super" => 1,
            b"crate" => 2,
            b"*" => 5,
            _ => 3 + u8::from(segment.first().is_some_and(u8::is_ascii_uppercase)),
        };
        self.path
            .iter()
            .map(|&segment| (rank(segment), segment))
            .collect()
    }
}

fn flatten<'a>(tree: Term<'a>, path: &mut Vec<&'a [u8]>, found: &mut Vec<Import<'a>>) {
    fn segments<'a>(term: Term<'a>, path: &mut Vec<&'a [u8]>) {
        if (term.label == Label::Name && (term.text != b"self" || path.is_empty()))
            || term.is_token("*")
        {
            path.push(term.text);
        }
        with_stack(|| term.children.iter().for_each(|child| segments(child, path)));
    }
    let length = path.len();
    match (Kind::of(tree), tree.children) {
        (Some(Kind::UseList), children) => with_stack(|| {
            children
                .iter()
                .for_each(|child| flatten(child, path, found))
        }),
        (Some(Kind::ScopedUseList), [prefix @ .., list]) => {
            prefix.iter().for_each(|part| segments(part, path));
            flatten(list, path, found);
        }
        (Some(Kind::UseAsClause), [original, _, alias]) => {
            segments(original, path);
            found.push(Import {
                path: path.clone(),
                alias: Some(alias.text),
            });
        }
        _ => {
            segments(tree, path);
            found.push(Import {
                path: path.clone(),
                alias: None,
            });
        }
    }
    path.truncate(length);
}

fn imports_of<'a>(item: Term<'a>) -> Vec<Import<'a>> {
    let mut found = Vec::new();
    if let (Some(Kind::UseDeclaration), [_, tree, _]) =
        (Kind::of(item.undecorated()), item.undecorated().children)
    {
        flatten(tree, &mut Vec::new(), &mut found);
    }
    found
}

/// The tokens of an item that is not parsed yet. A parsed one gives none.
fn unparsed_words(item: Term<'_>) -> impl Iterator<Item = &[u8]> {
    Lexer::new(item.text, Span::new(0, item.text.len())).map(|token| token.text(item.text))
}

/// The name of a type, trait or module that an item declares, whether or not it is parsed.
fn declared_name(item: Term<'_>) -> Option<&[u8]> {
    let declares = |word: &[u8]| {
        matches!(
            word,
            b"struct" | b"enum" | b"union" | b"trait" | b"type" | b"mod"
        )
    };
    let parsed = item.undecorated().children.iter().map(|child| child.text);
    parsed
        .chain(unparsed_words(item))
        .take_while(|word| !matches!(*word, b"{" | b";" | b"fn" | b"impl"))
        .skip_while(|word| !declares(word))
        .nth(1)
}

/// Whether an item can be part of a file's header, judged without parsing a large one.
fn may_be_header(item: Term) -> bool {
    let mut words = unparsed_words(item);
    let decisive = words.find(|word| matches!(*word, b"use" | b"extern" | b"fn" | b"{" | b";"));
    Unread::of(item).is_none()
        || item.text.starts_with(b"#!")
        || matches!(decisive, Some(b"use" | b"extern"))
}

pub fn ensure<'a>(
    term: Term<'a>,
    import: Term<'a>,
    source: &dyn ParseOnDemand<'a>,
    arena: &'a Arena,
) -> Imported<'a> {
    match (Kind::of(term), term.children.split_last()) {
        (Some(Kind::SourceFile), _) => ensure_among(term, import, source, arena),
        (_, Some((last, others))) if term.label == Label::Decorated || Kind::ModItem.is(term) => {
            let added = if Kind::DeclarationList.is(last) {
                ensure_among(last, import, source, arena)
            } else {
                ensure(last, import, source, arena)
            };
            match added {
                Imported::Added(last, place) => {
                    Imported::Added(arena.edited(term, &[others, &[last]].concat()), place)
                }
                other => other,
            }
        }
        _ => Imported::NotAContainer,
    }
}

fn ensure_among<'a>(
    list: Term<'a>,
    import: Term<'a>,
    source: &dyn ParseOnDemand<'a>,
    arena: &'a Arena,
) -> Imported<'a> {
    let Some(wanted) = imports_of(import).pop() else {
        return Imported::NotAContainer;
    };
    let items: Vec<_> = list
        .children
        .iter()
        .map(|&item| {
            if may_be_header(item) {
                source.parsed(item)
            } else {
                item
            }
        })
        .collect();
    // The first import of each `use`, with its position.
    let mut uses = Vec::new();
    for (index, item) in items.iter().enumerate() {
        if item
            .split_decoration()
            .0
            .iter()
            .any(|attribute| is_conditional_attribute(attribute))
        {
            continue;
        }
        if wanted.name().is_some() && declared_name(item) == wanted.name() {
            return Imported::Clashes(item.placement.span);
        }
        let imports = imports_of(item);
        if imports.iter().any(|present| present.provides(&wanted)) {
            return Imported::AlreadyThere;
        } else if imports
            .iter()
            .any(|present| present.name().is_some() && present.name() == wanted.name())
        {
            return Imported::Clashes(item.placement.span);
        }
        uses.extend(imports.into_iter().next().map(|first| (index, first)));
    }
    let vacated = uses
        .is_empty()
        .then(|| vacated_place(list, source))
        .flatten();
    let (index, place) = vacated.unwrap_or_else(|| {
        let (index, after_previous) = position(&items, &uses, &wanted);
        let at = match (
            index.checked_sub(1).map(|previous| items[previous]),
            items.get(index),
        ) {
            (Some(previous), next) if after_previous || next.is_none() => {
                previous.placement.span.end()
            }
            (_, Some(next)) => next.placement.span.start(),
            _ => list.placement.span.end(),
        };
        (index, Span::new(at, at))
    });
    let mut children = list.children.to_vec();
    children.insert(
        index,
        arena.with_placement(
            import,
            Placement {
                span: place,
                ..import.placement
            },
        ),
    );
    Imported::Added(arena.edited(list, &children), place)
}

/// The index and place of a `use` that an earlier pass deleted. The new one then needs no blank line of its own.
fn vacated_place<'a>(list: Term<'a>, source: &dyn ParseOnDemand<'a>) -> Option<(usize, Span)> {
    let uses = list
        .original()?
        .children
        .iter()
        .filter(|old| may_be_header(old) && Kind::UseDeclaration.is(source.parsed(old)));
    let place = uses.map(|old| old.placement.span).find(|&place| {
        !list
            .children
            .iter()
            .any(|child| child.placement.span.overlaps(place))
    })?;
    Some((
        list.children
            .partition_point(|child| child.placement.span.start() < place.start()),
        place,
    ))
}

/// The index for the new `use`, and whether it stays close to the item before it or the one after.
fn position(items: &[Term], uses: &[(usize, Import)], wanted: &Import) -> (usize, bool) {
    let kinship = |other: &Import| {
        (
            other.path.first() == wanted.path.first(),
            other.family() == wanted.family(),
        )
    };
    let Some(closest) = uses.iter().map(|(_, other)| kinship(other)).max() else {
        let is_header = |item: &&Term| {
            matches!(
                Kind::of(item.undecorated()),
                Some(Kind::InnerAttributeItem | Kind::ExternCrateDeclaration)
            )
        };
        return (items.iter().take_while(is_header).count(), false);
    };
    let peers: Vec<_> = uses
        .iter()
        .filter(|(_, other)| kinship(other) == closest)
        .collect();
    let sorts_before =
        |other: &Import| (other.family(), other.order()) < (wanted.family(), wanted.order());
    match peers
        .iter()
        .take_while(|(_, other)| sorts_before(other))
        .last()
    {
        Some((index, _)) => (index + 1, true),
        None => (peers[0].0, false),
    }
}
