//! Finds the list of items in a file or module, and adds the `use` to it.

use super::clash::{self, Finding, Present};
use super::declared::declared;
use super::position::{self, Sibling, UsePosition, form_of};
use crate::lang::rust::imports::items::ItemForm;
use crate::lang::rust::imports::style::ImportStyle;
use crate::lang::rust::kind::Kind;
use crate::lang::rust::manifest::Packages;
use crate::lang::{ImportRequest, Imported};
use crate::term::{Label, Placement, Term};

pub fn ensure<'a>(
    container: Term<'a>,
    request: &ImportRequest<'a, '_>,
    packages: &Packages,
) -> Imported<'a> {
    if Kind::SourceFile.is(container) {
        return ensure_among(container, request, packages);
    }
    let Some((last, others)) = container.children.split_last() else {
        return Imported::NotAContainer;
    };

    let imported = if container.label == Label::Decorated {
        ensure(last, request, packages)
    } else if Kind::ModItem.is(container) && Kind::DeclarationList.is(last) {
        ensure_among(last, request, packages)
    } else {
        Imported::NotAContainer
    };
    match imported {
        Imported::Added(last, place) => {
            let children = [others, &[last]].concat();
            Imported::Added(request.arena.edited(container, &children), place)
        }
        unchanged => unchanged,
    }
}

fn ensure_among<'a>(
    list: Term<'a>,
    request: &ImportRequest<'a, '_>,
    packages: &Packages,
) -> Imported<'a> {
    let new = (request.text_of)(request.import);
    let Some(wanted) = declared(new).pop() else {
        return Imported::NotAContainer;
    };

    let siblings = siblings(list.children, request);
    match clash::find(&wanted, &names_of(&siblings)) {
        Finding::Provided => return Imported::AlreadyThere,
        Finding::Clashes(place) => return Imported::Clashes(place),
        Finding::Missing => {}
    }

    let style = request
        .path
        .map(|path| ImportStyle::for_file(path, packages));
    let UsePosition { index, place } =
        position::among_imports(request.source, &siblings, new, style.unwrap_or_default())
            .or_else(|| vacated_position(list, request))
            .unwrap_or_else(|| position::of_first_import(&siblings, list.placement.span));

    let placement = Placement {
        span: place,
        ..request.import.placement
    };
    let mut children = list.children.to_vec();
    children.insert(
        index,
        request.arena.with_placement(request.import, placement),
    );
    Imported::Added(request.arena.edited(list, &children), place)
}

fn siblings<'a>(items: &[Term<'a>], request: &ImportRequest<'a, '_>) -> Vec<Sibling<'a>> {
    let sibling = |&item: &Term<'a>| Sibling {
        text: (request.text_of)(item),
        place: item.placement.span,
    };
    items.iter().map(sibling).collect()
}

fn names_of(siblings: &[Sibling]) -> Vec<Present> {
    let mut names = Vec::new();
    for &Sibling { text, place } in siblings {
        names.extend(
            declared(text)
                .into_iter()
                .map(|declared| Present { declared, place }),
        );
    }
    names
}

/// That of a `use` that an earlier pass deleted. The new one then needs no blank line of its own.
fn vacated_position<'a>(list: Term<'a>, request: &ImportRequest<'a, '_>) -> Option<UsePosition> {
    let places = || list.children.iter().map(|item| item.placement.span);
    let is_vacated = |old: &Sibling| {
        matches!(form_of(old.text), ItemForm::Use { .. })
            && !places().any(|place| place.overlaps(old.place))
    };

    let old_siblings = siblings(list.original()?.children, request);
    let place = old_siblings.into_iter().find(is_vacated)?.place;
    Some(UsePosition {
        index: places()
            .take_while(|other| other.start() < place.start())
            .count(),
        place,
    })
}
