//! The names that are not defined in any file.

use super::{Case, Primitive, Strategy, StrategyId, Traversal};

/// A combinator that the language provides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Combinator {
    Seq,
    Choice,
    Traverse(Traversal),
    Test,
    Not,
    Changed,
}

impl Combinator {
    pub fn arity(self) -> usize {
        1 + usize::from(matches!(self, Self::Seq | Self::Choice))
    }

    pub fn applied(self, arguments: Vec<StrategyId>) -> Strategy {
        match self {
            Self::Seq => Strategy::Sequence(arguments),
            Self::Choice => Strategy::Choice(arguments),
            Self::Traverse(traversal) => Strategy::Traverse(traversal, arguments[0]),
            Self::Test => Strategy::Test(arguments[0]),
            Self::Not => Strategy::Not(arguments[0]),
            Self::Changed => Strategy::Changed(arguments[0]),
        }
    }
}

/// A primitive whose arguments are written out after it, rather than being strategies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Is,
    Text,
    Attr,
    Replace,
    EnsureUse,
}

impl Form {
    pub fn arity(self) -> usize {
        1 + usize::from(self == Self::Replace)
    }

    pub fn usage(self) -> &'static str {
        match self {
            Self::Is => "is KIND",
            Self::Text => r#"text "^get_""#,
            Self::Attr => "attr `cfg(test)`",
            Self::Replace => r#"replace "^get_" """#,
            Self::EnsureUse => "ensure_use `std::mem`",
        }
    }
}

#[derive(Clone, Debug)]
pub enum Builtin {
    Strategy(Strategy),
    Combinator(Combinator),
    Form(Form),
}

pub fn all() -> impl Iterator<Item = (&'static str, Builtin)> {
    let cases = Case::ALL.map(|case| {
        (
            case.name(),
            Builtin::Strategy(Strategy::Primitive(Primitive::Case(case))),
        )
    });
    let others = [
        ("id", Builtin::Strategy(Strategy::Id)),
        ("fail", Builtin::Strategy(Strategy::Fail)),
        (
            "pure",
            Builtin::Strategy(Strategy::Primitive(Primitive::Pure)),
        ),
        (
            "fold",
            Builtin::Strategy(Strategy::Primitive(Primitive::Fold)),
        ),
        ("seq", Builtin::Combinator(Combinator::Seq)),
        ("choice", Builtin::Combinator(Combinator::Choice)),
        (
            "all",
            Builtin::Combinator(Combinator::Traverse(Traversal::All)),
        ),
        (
            "one",
            Builtin::Combinator(Combinator::Traverse(Traversal::One)),
        ),
        (
            "some",
            Builtin::Combinator(Combinator::Traverse(Traversal::Some)),
        ),
        ("test", Builtin::Combinator(Combinator::Test)),
        ("not", Builtin::Combinator(Combinator::Not)),
        ("changed", Builtin::Combinator(Combinator::Changed)),
        ("is", Builtin::Form(Form::Is)),
        ("text", Builtin::Form(Form::Text)),
        ("attr", Builtin::Form(Form::Attr)),
        ("replace", Builtin::Form(Form::Replace)),
        ("ensure_use", Builtin::Form(Form::EnsureUse)),
    ];
    others.into_iter().chain(cases)
}

pub fn named(name: &str) -> Option<Builtin> {
    all()
        .find(|builtin| builtin.0 == name)
        .map(|builtin| builtin.1)
}

/// For ELEVATE's traversals that stop at the first success: ours, and the one that is spelled alike.
pub fn false_friend(name: &str) -> Option<(&'static str, &'static str)> {
    match name {
        "topDown" => Some(("oncetd", "topdown")),
        "bottomUp" => Some(("oncebu", "bottomup")),
        _ => None,
    }
}
