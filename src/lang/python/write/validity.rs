//! What CPython rejects among the children of one node, though a grammar of expressions reads it.

use super::arguments::{misplaced_argument, misplaced_parameter};
use crate::lang::python::kind::Kind::{self, *};
use crate::lang::python::kind::{Unparsed, has_token, is_case, is_compound_statement};
use crate::term::{Label, Role, Term, with_stack};

/// The nodes whose change is at fault, if `term` cannot be written.
pub fn faults<'a>(term: Term<'a>) -> Vec<Term<'a>> {
    let strays = term
        .children
        .iter()
        .copied()
        .filter(|it| !may_hold(term, it));
    let mut faults: Vec<_> = strays.collect();
    faults.extend(first_fault(term));

    let Some(original) = term.original().filter(|_| !faults.is_empty()) else {
        return faults;
    };
    // What was there before has only met a new neighbour.
    let is_new = |child: &Term| {
        !original
            .children
            .iter()
            .any(|old| std::ptr::eq(*old, *child))
    };
    faults.retain(is_new);
    if faults.is_empty() {
        faults.extend(term.children.iter().copied().filter(is_new));
    }
    if faults.is_empty() {
        faults.push(term);
    }
    faults
}

fn is_statement(term: Term) -> bool {
    Unparsed::of(term).is_some()
        || is_compound_statement(term)
        || Kind::of(term).is_some_and(Kind::is_simple_statement)
}

fn may_hold(parent: Term, child: Term) -> bool {
    let parent_is = |kinds: &[Kind]| Kind::of(parent).is_some_and(|it| kinds.contains(&it));
    if parent.label == Label::Decorated {
        return match parent.children.last() {
            Some(&last) if std::ptr::eq(last, child) => {
                FunctionDefinition.is(child) || ClassDefinition.is(child)
            }
            _ => Decorator.is(child),
        };
    }
    if MatchBlock.is(parent) || is_case(child) {
        return MatchBlock.is(parent) && is_case(child);
    }
    if is_statement(child) {
        return parent_is(&[Block, Module]);
    }

    // The default of a type parameter: `*Ts = *tuple[int]`.
    let is_variadic = parent
        .children
        .first()
        .is_some_and(|it| ListSplatPattern.is(it));
    if DefaultParameter.is(parent) && is_variadic && ListSplat.is(child) {
        return true;
    }
    if let Some(homes) = Kind::of(child).and_then(homes_of) {
        return parent_is(homes);
    }

    let is_bare_and_alone = parent.omits_delimiters() && parent.children.len() == 1;
    match Kind::of(child) {
        Some(Slice) => Indices.is(parent) || (Tuple.is(parent) && is_bare_and_alone),
        // Its parentheses would be the clause's.
        Some(Tuple) if WithClause.is(parent) => !is_bare_and_alone,
        _ if Dictionary.is(parent) => false,
        Some(kind) if parent_is(&[Block, Module]) => {
            matches!(kind.role(), Role::Expression | Role::Pattern) || kind == Error
        }
        _ => true,
    }
}

/// The parents that a node can have, if it stands among expressions without being one. Some are
/// those in which the same text is read as a parameter or a pattern.
#[rustfmt::skip]
fn homes_of(kind: Kind) -> Option<&'static [Kind]> {
    Some(match kind {
        ListSplat => &[
            ArgumentList, Indices, LambdaParameters, List, ListPattern, Parameters, Set, Tuple,
            TuplePattern, TypedParameter,
        ],
        DictionarySplat => &[ArgumentList, Dictionary, LambdaParameters, Parameters],
        KeywordArgument => &[ArgumentList, LambdaParameters, Parameters, PatternArguments],
        Pair => &[Dictionary, DictionaryComprehension, DictPattern],
        WithItem => &[WithClause],
        _ => return None,
    })
}

fn first_fault<'a>(term: Term<'a>) -> Option<Term<'a>> {
    let children = term.children;
    let after = |token| children.iter().skip_while(|it| !it.is_token(token)).nth(1);

    match Kind::of(term)? {
        Set | Indices | Clauses | MatchBlock | TypeParameters | Targets | NameList | WithClause
            if children.is_empty() =>
        {
            Some(term)
        }
        ArgumentList | PatternArguments => misplaced_argument(children),
        Parameters | LambdaParameters => misplaced_parameter(children),

        Assignment => {
            let mut targets = children.split_last()?.1.iter().step_by(2);
            targets.find_map(|target| bad_target(target, Use::Assigned))
        }
        AugmentedAssignment | AnnotatedAssignment => bad_target(children.first()?, Use::Alone),
        NamedExpression => children
            .first()
            .copied()
            .filter(|it| it.label != Label::Name),
        ForStatement | ForInClause => bad_target(after("for")?, Use::Assigned),
        WithItem => bad_target(after("as")?, Use::Assigned),
        Targets => children.iter().find_map(|it| bad_target(it, Use::Deleted)),

        Indices => new_starred_index(term),
        Interpolation => changed_echo(term),
        TryStatement => misplaced_handler(children),
        _ => None,
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Assigned,
    Deleted,
    /// Assigned, where nothing is unpacked.
    Alone,
}

/// The part of a target that cannot be one.
fn bad_target(target: Term<'_>, how: Use) -> Option<Term<'_>> {
    match Kind::of(target) {
        None if target.label == Label::Name && target.text != b"__debug__" => None,
        Some(Attribute | Subscript) => None,
        Some(Tuple | List) if how != Use::Alone => {
            let mut stars = target
                .children
                .iter()
                .copied()
                .filter(|it| ListSplat.is(it));
            let spare_star = stars.nth(usize::from(how == Use::Assigned));
            let elements = target.children.iter().map(|&it| match it.children {
                [_, starred] if ListSplat.is(it) => starred,
                _ => it,
            });
            spare_star.or_else(|| with_stack(|| elements.flat_map(|it| bad_target(it, how)).next()))
        }
        _ => Some(target),
    }
}

/// An index takes a star only since Python 3.11.
fn new_starred_index(indices: Term<'_>) -> Option<Term<'_>> {
    let old = indices.layout_source().filter(|old| Indices.is(old));
    if old.is_some_and(|old| old.children.iter().any(|it| ListSplat.is(it))) {
        return None;
    }
    let is_moved_star = |it: &Term| ListSplat.is(it) && it.source_span().is_some();
    indices.children.iter().copied().find(is_moved_star)
}

/// `f"{x=}"` prints the text of its expression, so that is more than code.
fn changed_echo(field: Term<'_>) -> Option<Term<'_>> {
    let (old, new) = (field.original()?.children.get(1)?, field.children.get(1)?);
    (has_token(field, "=") && !std::ptr::eq(*old, *new)).then_some(new)
}

/// A bare `except` comes last, and `except*` does not mix with `except`.
fn misplaced_handler<'a>(clauses: &[Term<'a>]) -> Option<Term<'a>> {
    let handlers: Vec<_> = clauses
        .iter()
        .copied()
        .filter(|it| ExceptClause.is(it))
        .collect();
    let is_bare = |handler: Term| handler.children.len() == 2;
    let clashes =
        |pair: &&[Term]| is_bare(pair[0]) || has_token(pair[0], "*") != has_token(pair[1], "*");
    handlers.windows(2).find(clashes).map(|pair| pair[0])
}
