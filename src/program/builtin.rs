//! The names that are not defined in any file.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use strum::IntoEnumIterator;

use super::id::StrategyId;
use super::report::Level;
use super::strategy::{Case, OnVariable, Primitive, Relative, Strategy, Traversal};
use crate::lang::{Circumstance, Setting};

#[derive(Clone)]
pub enum Builtin {
    Strategy(Strategy),
    Combinator(Combinator),
    SpecialForm(SpecialForm),
}

/// A combinator that the language provides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Combinator {
    Seq,
    Choice,
    Traverse(Traversal),
    Test,
    Not,
    AnyFile,
    Changed,
    Assume,
    /// A test, whose argument is made to start with `Primitive::GoTo`.
    TestOn(Relative),
}

impl Combinator {
    pub fn arity(self) -> usize {
        match self {
            Self::Seq | Self::Choice => 2,
            _ => 1,
        }
    }

    /// There must be `arity` arguments.
    pub fn applied(self, arguments: Vec<StrategyId>) -> Strategy {
        match (self, arguments.as_slice()) {
            (Self::Seq, _) => Strategy::Sequence(arguments),
            (Self::Choice, _) => Strategy::Choice(arguments),
            (Self::Traverse(traversal), &[part]) => Strategy::Traverse(traversal, part),
            (Self::Test | Self::Assume | Self::TestOn(_), &[part]) => Strategy::Test(part),
            (Self::Not, &[part]) => Strategy::Not(part),
            (Self::AnyFile, &[part]) => Strategy::AnyFile(part),
            (Self::Changed, &[part]) => Strategy::Changed(part),
            _ => Strategy::Unknown,
        }
    }
}

/// A primitive whose arguments are written out after it, rather than being strategies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpecialForm {
    Is,
    Text,
    Attr,
    HasType,
    Replace,
    Note,
    Report(Level),
    EnsureUse,
    /// Only a whole condition, which binds its capture.
    Fresh,
    OnVariable(OnVariable),
    Edition,
    Supports,
    Allowed,
    Defines,
    ReachedFrom,
    PackageText,
}

impl SpecialForm {
    pub fn arity(self) -> usize {
        match self {
            Self::Replace | Self::OnVariable(OnVariable::Substitute) => 2,
            _ => 1,
        }
    }

    pub fn usage(self) -> &'static str {
        match self {
            Self::Is => "is KIND",
            Self::Text => r#"text "^get_""#,
            Self::Attr => "attr `cfg(test)`",
            Self::HasType => "has_type `Vec<$_>`",
            Self::Replace => r#"replace "^get_" """#,
            Self::Note => r#"note "raise the version of rand""#,
            Self::Report(Level::Warn) => r#"warn "this can panic""#,
            Self::Report(Level::Deny) => r#"deny "this can panic""#,
            Self::EnsureUse => "ensure_use `std::mem`",
            Self::Edition => r#"edition "2018""#,
            Self::Supports => r#"supports "1.70""#,
            Self::Allowed => r#"allowed "clippy::len_zero clippy::style""#,
            Self::Defines => r#"defines "trim dbg!""#,
            Self::ReachedFrom => r#"reached_from "is_empty""#,
            Self::PackageText => r#"package_text "crate::$name""#,
            Self::Fresh => "where fresh $tmp",
            Self::OnVariable(OnVariable::Unused) => "where unused $x $body",
            Self::OnVariable(OnVariable::UseOf) => "where use_of $x $name",
            Self::OnVariable(OnVariable::Substitute) => "where $new = substitute $x $value $body",
        }
    }
}

/// Every builtin, with its name.
fn all() -> impl Iterator<Item = (&'static str, Builtin)> {
    let primitive = |primitive| Builtin::Strategy(Strategy::Primitive(primitive));
    let traversal = |traversal| Builtin::Combinator(Combinator::Traverse(traversal));
    let special = Builtin::SpecialForm;
    let on_variable = |operation| special(SpecialForm::OnVariable(operation));
    let test_on = |relative| Builtin::Combinator(Combinator::TestOn(relative));
    let has_std = Circumstance::Setting(Setting::HasStandardLibrary);

    let cases = Case::iter().map(move |case| (case.into(), primitive(Primitive::Case(case))));
    let others = [
        ("id", Builtin::Strategy(Strategy::Id)),
        ("fail", Builtin::Strategy(Strategy::Fail)),
        ("pure", primitive(Primitive::Pure)),
        ("fold", primitive(Primitive::Fold)),
        ("seq", Builtin::Combinator(Combinator::Seq)),
        ("choice", Builtin::Combinator(Combinator::Choice)),
        ("all", traversal(Traversal::All)),
        ("one", traversal(Traversal::One)),
        ("some", traversal(Traversal::Some)),
        ("test", Builtin::Combinator(Combinator::Test)),
        ("not", Builtin::Combinator(Combinator::Not)),
        ("any_file", Builtin::Combinator(Combinator::AnyFile)),
        ("changed", Builtin::Combinator(Combinator::Changed)),
        ("is", special(SpecialForm::Is)),
        ("text", special(SpecialForm::Text)),
        ("attr", special(SpecialForm::Attr)),
        ("replace", special(SpecialForm::Replace)),
        ("note", special(SpecialForm::Note)),
        ("warn", special(SpecialForm::Report(Level::Warn))),
        ("deny", special(SpecialForm::Report(Level::Deny))),
        ("ensure_use", special(SpecialForm::EnsureUse)),
        ("has_type", special(SpecialForm::HasType)),
        ("type_of", primitive(Primitive::TypeOf)),
        ("assume", Builtin::Combinator(Combinator::Assume)),
        ("fresh", special(SpecialForm::Fresh)),
        ("original", test_on(Relative::Original)),
        ("parent", test_on(Relative::Parent)),
        ("binder", test_on(Relative::Binder)),
        ("package_text", special(SpecialForm::PackageText)),
        ("edition", special(SpecialForm::Edition)),
        ("supports", special(SpecialForm::Supports)),
        ("has_std", primitive(Primitive::Holds(has_std))),
        ("allowed", special(SpecialForm::Allowed)),
        ("defines", special(SpecialForm::Defines)),
        ("reached_from", special(SpecialForm::ReachedFrom)),
        ("unused", on_variable(OnVariable::Unused)),
        ("use_of", on_variable(OnVariable::UseOf)),
        ("substitute", on_variable(OnVariable::Substitute)),
    ];
    others.into_iter().chain(cases)
}

pub fn names<'n>() -> impl Iterator<Item = &'n str> {
    all().map(|(name, _)| name)
}

pub fn named(wanted: &str) -> Option<Builtin> {
    static BY_NAME: LazyLock<FxHashMap<&str, Builtin>> = LazyLock::new(|| all().collect());
    BY_NAME.get(wanted).cloned()
}

/// One of ELEVATE's traversals that stop at the first success.
pub struct FalseFriend {
    /// Its name here.
    pub meant: &'static str,
    /// The different traversal that is spelled like it.
    pub alike: &'static str,
}

pub fn false_friend(name: &str) -> Option<FalseFriend> {
    match name {
        "topDown" => Some(FalseFriend {
            meant: "oncetd",
            alike: "topdown",
        }),
        "bottomUp" => Some(FalseFriend {
            meant: "oncebu",
            alike: "bottomup",
        }),
        _ => None,
    }
}
