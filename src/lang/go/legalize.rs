//! What the grammar accepts and the compiler does not, as far as it shows without types.

use rustc_hash::FxHashSet;

use super::ambiguity::is_surely_type;
use super::kind::Kind::{self, *};
use super::table::TABLE;
use crate::lang::Child;
use crate::term::{Label, Role, Term};

/// The nodes that cannot stand where they do. What was as wrong in the source is let be.
pub fn misplaced(parent: Term<'_>) -> Vec<Term<'_>> {
    let found = faults(parent);
    let Some(old) = parent.original().filter(|_| !found.is_empty()).map(faults) else {
        return found;
    };
    let is_new = |fault: &Term| {
        !old.iter()
            .any(|it| it.placement.span == fault.placement.span)
    };
    found.into_iter().filter(is_new).collect()
}

fn faults(parent: Term<'_>) -> Vec<Term<'_>> {
    let Some(kind) = Kind::of(parent) else {
        return Vec::new();
    };
    let children = (0..parent.children.len()).map(|index| Child { parent, index });
    let mut found: Vec<_> = children
        .filter(|&it| !fits(kind, it))
        .map(Child::term)
        .collect();

    match kind {
        AssignmentStatement | ConstSpec | RangeClause | ShortVarDeclaration | VarSpec => {
            found.extend(assignment_faults(kind, parent.children));
        }
        SelectStatement => {
            let cases = parent.children.iter().flat_map(|list| list.children);
            let heads = cases
                .filter(|it| CaseClause.is(it))
                .filter_map(|it| it.children.get(1));
            found.extend(
                heads
                    .flat_map(|it| it.children)
                    .filter(|it| !communicates(it)),
            );
        }
        // Either all have names, or none has.
        ParameterList if parent.children.iter().any(|it| has_name(it)) => {
            found.extend(parent.children.iter().filter(|it| !has_name(it)));
        }
        MethodDeclaration => found.extend(parent.children.get(1).and_then(|it| foreign_type(it))),
        LiteralValue => found.extend(clashing_elements(parent.children)),
        CaseList => found.extend(clashing_cases(parent)),
        _ => {}
    }
    found
}

/// A method is declared in the package of its receiver's type.
fn foreign_type(receiver: Term<'_>) -> Option<Term<'_>> {
    let mut inwards = std::iter::successors(Some(receiver), |it| match Kind::of(it) {
        Some(IndexExpression) => it.children.first().copied(),
        _ => it.children.last().copied(),
    });
    inwards.find(|it| SelectorExpression.is(it))
}

/// No key may stand twice, and the fields of a struct have keys all or none.
fn clashing_elements<'a>(elements: &[Term<'a>]) -> Vec<Term<'a>> {
    let field_of = |element: Term<'a>| {
        let key = element
            .children
            .first()
            .filter(|_| KeyedElement.is(element))?;
        (key.placement.role == Role::Member).then_some(key.text)
    };
    let has_unkeyed = elements.iter().any(|it| !KeyedElement.is(it));
    let mut seen = FxHashSet::default();
    let clashes =
        |element: &Term<'a>| field_of(element).is_some_and(|it| has_unkeyed || !seen.insert(it));
    elements.iter().copied().filter(clashes).collect()
}

/// There is one `default` at most, and the last case has nothing to fall through to.
fn clashing_cases(list: Term<'_>) -> Vec<Term<'_>> {
    let last = list
        .children
        .last()
        .and_then(|case| case.children.last()?.children.last());
    let defaults = list.children.iter().filter(|it| DefaultCase.is(it)).count();
    let is_wrong = defaults > 1 || last.is_some_and(|it| FallthroughStatement.is(it));
    Vec::from_iter(is_wrong.then_some(list))
}

fn fits(parent: Kind, child: Child) -> bool {
    let term = child.term();
    match (parent, Kind::of(term)) {
        _ if matches!(term.label, Label::Token | Label::Run) => true,
        (SourceFile, _) => fits_file(child),
        (_, Some(VariadicArgument | VariadicParameterDeclaration)) => child.is_last(),
        (ForClause, Some(ShortVarDeclaration)) => !child.is_last(),
        (Block | CaseBody, Some(FallthroughStatement)) => parent == CaseBody && child.is_last(),
        (Block | CaseBody | LabeledStatement, _) if !child.precedes(":") => is_statement(term),
        (ForClause, _) if child.is_first() || child.is_last() => is_statement(term),
        (IfStatement | ExpressionSwitchStatement | TypeSwitchStatement, _)
            if child.precedes(";") =>
        {
            is_statement(term)
        }
        (DeferStatement | GoStatement, _) => is_call_for_effect(term),
        (DecStatement | IncStatement, _) => is_place(term),
        (UnaryExpression, _) if child.follows("&") => {
            (is_place(term) && term.text != b"_") || CompositeLiteral.is(term)
        }
        _ => true,
    }
}

/// The package comes first, then the imports, and then all else.
fn fits_file(child: Child) -> bool {
    let starts_with = |term: Term, keyword: &str| {
        let first = term.children.first().map_or(term.text, |first| first.text);
        first.starts_with(keyword.as_bytes())
    };
    let rank = |term: &Term| {
        ["package", "import", ""]
            .iter()
            .position(|it| starts_with(term, it))
    };

    let (term, siblings) = (child.term(), child.parent.children);
    let neighbours = &siblings[child.index.saturating_sub(1)..siblings.len().min(child.index + 2)];
    let is_declaration = Kind::of(term).is_some_and(|kind| kind.is_declaration() || kind == Error);
    let is_in_order = neighbours.iter().map(rank).is_sorted();
    let stays = term.is_pristine() && term.source_span() == Some(term.placement.span);
    (is_declaration || matches!(term.label, Label::Unparsed(_))) && (is_in_order || stays)
}

/// Of the expressions, only calls and receives are statements.
pub fn is_statement(term: Term) -> bool {
    match Kind::of(term) {
        Some(CallExpression) => is_call_for_effect(term),
        Some(kind) => TABLE.role(kind) == Some(Role::Other) || is_receive(term),
        None => false,
    }
}

fn is_receive(term: Term) -> bool {
    UnaryExpression.is(term) && term.children.first().is_some_and(|it| it.is_token("<-"))
}

/// The result of a conversion must be used, and so must that of most built-in functions.
fn is_call_for_effect(term: Term) -> bool {
    let (Some(CallExpression), [callee, ..]) = (Kind::of(term), term.children) else {
        return false;
    };
    let only_gives_value = match callee.children {
        [package, _, _] => package.text == b"unsafe",
        _ => matches!(
            callee.text,
            b"append" | b"cap" | b"complex" | b"imag" | b"len" | b"make" | b"new" | b"real"
        ),
    };
    !only_gives_value && !is_surely_type(callee)
}

/// Whether it could be assigned to.
fn is_place(term: Term) -> bool {
    term.label == Label::Name
        || matches!(
            Kind::of(term),
            Some(IndexExpression | SelectorExpression | StarExpression)
        )
}

fn has_name(parameter: Term) -> bool {
    parameter.children.first().is_some_and(|it| NameList.is(it))
}

/// What a `select` can wait for.
fn communicates(term: Term) -> bool {
    match (Kind::of(term), term.children) {
        (Some(AssignmentStatement | ShortVarDeclaration), [_, _, values]) => {
            matches!(values.children, [value] if is_receive(value))
        }
        _ => SendStatement.is(term) || is_receive(term),
    }
}

/// The targets that cannot be assigned to, and the values if there are too many or too few.
fn assignment_faults<'a>(kind: Kind, children: &[Term<'a>]) -> Vec<Term<'a>> {
    let is_list = |term: &&Term| ExpressionList.is(term) || NameList.is(term);
    let Some(targets) = children.first().filter(is_list) else {
        return Vec::new();
    };
    let declares = NameList.is(targets) || children.iter().any(|it| it.is_token(":="));
    let can_take = |target: &Term| target.label == Label::Name || (!declares && is_place(target));
    let mut found: Vec<_> = targets
        .children
        .iter()
        .copied()
        .filter(|it| !can_take(it))
        .collect();

    if kind == ShortVarDeclaration && targets.children.iter().all(|it| it.text == b"_") {
        found.push(targets);
    }
    if let Some(values) = children[1..].last().filter(is_list)
        && kind != RangeClause
        && values.children.len() != targets.children.len()
        && !matches!(values.children, [value] if may_give_several(value))
    {
        let is_changed = |list: &&Term| !list.is_pristine() || values.is_pristine();
        found.extend([values, targets].into_iter().find(is_changed));
    }
    found
}

fn may_give_several(term: Term) -> bool {
    is_receive(term)
        || matches!(
            Kind::of(term),
            Some(CallExpression | IndexExpression | TypeAssertionExpression)
        )
}
