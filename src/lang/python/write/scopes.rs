//! What CPython rejects because of what encloses it: a `yield` in a comprehension, an `await` in a
//! plain function, a `break` outside a loop, and the like.

use crate::lang::python::kind::Kind::{self, *};
use crate::lang::python::kind::has_token;
use crate::term::{Label, ParseOnDemand, Span, Term, with_stack};

/// The changed or moved nodes of `file` that cannot stand where they do.
pub fn misplaced<'a>(file: Term<'a>, source: &dyn ParseOnDemand<'a>) -> Vec<Term<'a>> {
    let mut walk = Walk {
        source,
        variables: Vec::new(),
        faults: Vec::new(),
    };
    walk.edited(file, Enclosure::default());
    walk.faults.into_iter().map(|fault| fault.blamed).collect()
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Scope {
    #[default]
    Module,
    Class,
    /// Also a lambda.
    Function,
    Coroutine,
    /// A type alias, or type parameters.
    Type,
}

/// Of several, the last of these counts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Comprehension {
    #[default]
    Outside,
    Display,
    /// An `await` makes it asynchronous, wherever it is.
    Generator,
}

#[derive(Clone, Copy, Default)]
struct Enclosure {
    scope: Scope,
    in_loop: bool,
    /// No jump leaves an `except*`.
    in_group_handler: bool,
    comprehension: Comprehension,
    /// That round the innermost one, whose first iterable is evaluated there.
    round_comprehension: Comprehension,
    in_iterable: bool,
    /// Where the variables of the comprehensions in this scope start.
    first_variable: usize,
}

struct Fault<'a> {
    kind: Label,
    blamed: Term<'a>,
}

struct Walk<'a, 's> {
    source: &'s dyn ParseOnDemand<'a>,
    /// Those of the enclosing comprehensions.
    variables: Vec<&'a [u8]>,
    faults: Vec<Fault<'a>>,
}

impl<'a> Walk<'a, '_> {
    /// Goes down through source that is in its place, to what is not.
    fn edited(&mut self, term: Term<'a>, outer: Enclosure) {
        let Some(original) = term.original() else {
            self.all(term, term, outer);
            return;
        };
        self.each_child(term, outer, |walk, child, inner| {
            let olds = children_within(original, child.placement.span);
            match olds[..] {
                [old] if std::ptr::eq(old, child) => {}
                [old] if walk.source.parsed(old).source_span() == child.source_span() => {
                    if !child.is_pristine() {
                        walk.edited(child, inner);
                    }
                }
                _ => walk.replaced(child, &olds, inner),
            }
        });
    }

    /// Code that was at fault already, such as a piece of a function, may stay so.
    fn replaced(&mut self, new: Term<'a>, olds: &[Term<'a>], enclosure: Enclosure) {
        let known = self.faults.len();
        self.all(new, new, enclosure);
        if self.faults.len() == known {
            return;
        }

        let mut new_faults = self.faults.split_off(known);
        for old in olds {
            self.all(old, old, enclosure);
        }
        let old_faults = self.faults.split_off(known);
        new_faults.retain(|new| old_faults.iter().all(|old| old.kind != new.kind));
        self.faults.extend(new_faults);
    }

    /// `blamed` is the nearest node that a rule built.
    fn all(&mut self, term: Term<'a>, blamed: Term<'a>, enclosure: Enclosure) {
        let blamed = if term.original().is_none() {
            term
        } else {
            blamed
        };
        let term = self.source.parsed(term);
        if !self.admits(term, enclosure) {
            let kind = term.label;
            self.faults.push(Fault { kind, blamed });
        }
        self.each_child(term, enclosure, |walk, child, inner| {
            walk.all(child, blamed, inner)
        });
    }

    fn each_child(
        &mut self,
        term: Term<'a>,
        outer: Enclosure,
        mut visit: impl FnMut(&mut Self, Term<'a>, Enclosure),
    ) {
        let known = self.variables.len();
        if Kind::of(term).is_some_and(Kind::is_comprehension) {
            let lists = term.children.iter().filter(|child| Clauses.is(child));
            for clause in lists.flat_map(|list| list.children) {
                let target = clause
                    .children
                    .iter()
                    .skip_while(|it| !it.is_token("for"))
                    .nth(1);
                target.into_iter().for_each(|it| self.add_variables(it));
            }
        }

        for (index, &child) in term.children.iter().enumerate() {
            if !matches!(child.label, Label::Token | Label::Custom) {
                let inner = outer.of_child(term, index, self.variables.len());
                with_stack(|| visit(self, child, inner));
            }
        }
        self.variables.truncate(known);
    }

    fn add_variables(&mut self, target: Term<'a>) {
        match Kind::of(target) {
            Some(Tuple | List | ListSplat) => {
                with_stack(|| target.children.iter().for_each(|it| self.add_variables(it)));
            }
            _ if target.label == Label::Name => self.variables.push(target.text),
            _ => {}
        }
    }

    fn admits(&self, term: Term<'a>, at: Enclosure) -> bool {
        let in_function = matches!(at.scope, Scope::Function | Scope::Coroutine);
        let may_wait = at.scope == Scope::Coroutine || at.comprehension == Comprehension::Generator;
        let in_comprehension = at.comprehension != Comprehension::Outside;

        match Kind::of(term) {
            Some(Yield) if has_token(term, "from") && at.scope == Scope::Coroutine => false,
            Some(Yield) => in_function && !in_comprehension,
            Some(Await) => may_wait,
            Some(ForInClause | ForStatement | WithStatement) => {
                may_wait || !has_token(term, "async")
            }
            Some(NamedExpression) => {
                let variables = &self.variables[at.first_variable..];
                let rebinds = term
                    .children
                    .first()
                    .is_some_and(|it| variables.contains(&it.text));
                let escapes_to_class = in_comprehension && at.scope == Scope::Class;
                !(rebinds || escapes_to_class || at.in_iterable || at.scope == Scope::Type)
            }
            Some(ReturnStatement) => in_function && !at.in_group_handler,
            Some(BreakStatement | ContinueStatement) => at.in_loop,
            Some(NonlocalStatement) => at.scope != Scope::Module,
            Some(WildcardImport) => at.scope == Scope::Module,
            _ => true,
        }
    }
}

/// The children of a source node that lie in `span`.
fn children_within<'a>(parent: Term<'a>, span: Span) -> Vec<Term<'a>> {
    // An operator comes first, and is out of order.
    let children = &parent.children[usize::from(parent.label == Label::Op)..];
    let first = children.partition_point(|it| it.placement.span.start() < span.start());
    let within = children[first..]
        .iter()
        .take_while(|it| span.contains(it.placement.span));
    within.copied().collect()
}

impl Enclosure {
    /// That of a child of `parent`, which is in this one.
    fn of_child(self, parent: Term, index: usize, variables: usize) -> Self {
        let child = parent.children[index];
        let is_last = index + 1 == parent.children.len();
        let new_scope = |scope| Self {
            scope,
            in_iterable: self.in_iterable,
            first_variable: variables,
            ..Self::default()
        };

        let mut inner = self;
        match Kind::of(parent) {
            _ if TypeParameters.is(child) => inner = new_scope(Scope::Type),
            Some(TypeAliasStatement) => inner = new_scope(Scope::Type),
            Some(FunctionDefinition) if is_last && has_token(parent, "async") => {
                inner = new_scope(Scope::Coroutine);
            }
            Some(FunctionDefinition | Lambda) if is_last => inner = new_scope(Scope::Function),
            Some(ClassDefinition) if is_last => inner = new_scope(Scope::Class),
            Some(ForStatement | WhileStatement) if Block.is(child) => inner.in_loop = true,
            Some(ExceptClause) if has_token(parent, "*") => {
                (inner.in_loop, inner.in_group_handler) = (false, true);
            }
            Some(kind) if kind.is_comprehension() => {
                inner.round_comprehension = self.comprehension;
                inner.comprehension = self.comprehension.max(match kind {
                    GeneratorExpression => Comprehension::Generator,
                    _ => Comprehension::Display,
                });
            }
            Some(Clauses) if index > 0 => inner.round_comprehension = self.comprehension,
            Some(ForInClause) if is_last => {
                inner.in_iterable = true;
                inner.comprehension = self.round_comprehension;
            }
            _ => {}
        }
        inner
    }
}
