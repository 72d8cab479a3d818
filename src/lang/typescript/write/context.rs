//! What is allowed only inside something else: `await`, `yield`, `super`, jumps and imports.

use crate::lang::typescript::kind::Kind::{self, *};
use crate::lang::typescript::kind::has_token;
use crate::term::{Label, Term};

/// Code without any of these is allowed anywhere.
pub const DEPENDENT_WORDS: [&str; 8] = [
    "await", "break", "continue", "import", "return", "super", "target", "yield",
];

/// What a node is inside, up to the nearest function.
#[derive(Clone, Copy, Default)]
pub struct Context<'a> {
    /// Or a field, a static block or parameters, whose code runs as if in a function of its own.
    pub function: Option<Term<'a>>,
    /// The kind of the nearest of those that has a `this` of its own, as an arrow has not.
    owner: Option<Kind>,
    is_in_loop: bool,
    is_in_switch: bool,
    is_labelled: bool,
    /// Of a statement other than a namespace.
    is_in_body: bool,
}

impl<'a> Context<'a> {
    /// That of the children of `term`.
    pub fn inside(mut self, term: Term<'a>) -> Self {
        let Some(kind) = Kind::of(term) else {
            return self;
        };
        match kind {
            ArrowFunction | FormalParameters => return Self::of_function(term, self.owner),
            ClassStaticBlock | PublicFieldDefinition => return Self::of_function(term, Some(kind)),
            _ if kind.is_function() => return Self::of_function(term, Some(kind)),
            DoStatement | ForInStatement | ForStatement | WhileStatement => self.is_in_loop = true,
            SwitchBody => self.is_in_switch = true,
            LabeledStatement => self.is_labelled = true,
            IfStatement | TryStatement => {}
            _ => return self,
        }
        self.is_in_body = true;
        self
    }

    fn of_function(function: Term<'a>, owner: Option<Kind>) -> Self {
        Self {
            function: Some(function),
            owner,
            is_in_body: true,
            ..Self::default()
        }
    }

    pub fn allows(self, term: Term) -> bool {
        // Outside any function, a module may wait.
        let may_wait = || self.function.is_none_or(|it| has_token(it, "async"));
        let names_label = || term.children.iter().any(|it| it.label == Label::Name);
        match Kind::of(term) {
            Some(AwaitExpression) => may_wait(),
            Some(ForInStatement) if has_token(term, "await") => may_wait(),
            Some(YieldExpression) => self.function.is_some_and(|it| has_token(it, "*")),
            Some(BreakStatement | ContinueStatement) if names_label() => self.is_labelled,
            Some(BreakStatement) => self.is_in_loop || self.is_in_switch,
            Some(ContinueStatement) => self.is_in_loop,
            Some(ReturnStatement) => self.function.is_some_and(|it| !ClassStaticBlock.is(it)),
            Some(ImportStatement) => !self.is_in_body,
            Some(Super) => matches!(
                self.owner,
                Some(ClassStaticBlock | MethodDefinition | PublicFieldDefinition)
            ),
            Some(MemberExpression) if is_new_target(term) => self.owner.is_some(),
            _ => true,
        }
    }
}

fn is_new_target(member: Term) -> bool {
    matches!(member.children, [object, _dot, name] if object.text == b"new" && name.text == b"target")
}
