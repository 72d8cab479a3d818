//! Where local variables are declared, and how far they reach.

use crate::term::{Label, ParseOnDemand, Term};

/// What a name means at a place in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NamePosition {
    /// It may read a local.
    Value,
    /// It declares a local, unless it is the name of a constant.
    Pattern,
    /// It declares a local, however it is spelled.
    Binder,
    /// It is assigned to, which declares it only if it has been hoisted.
    Target,
    /// Only types can tell whether it reads a local or names a field.
    ValueOrField,
    /// It is no local: a type, a field, a segment of a path.
    Other,
    /// It is no local, and nor is any name below it.
    Data,
}

/// What becomes of the locals that are declared in a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalScope {
    /// They end with it.
    Closed,
    /// They end with it, and it does not see the locals around it.
    Isolated,
    /// They come into scope at its end.
    Declaration,
    /// Its parent decides, as for the parts of a pattern.
    Transparent,
}

/// Which of the locals that earlier siblings declare a child sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sees {
    /// Those of finished declarations.
    Declarations,
    /// Those of patterns too, as a function's body sees its parameters.
    Patterns,
    /// None, as an `else` does not see what its `if` binds.
    Nothing,
}

/// How far the code in a node can be taken at its word. Of two, the later one counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Enclosure {
    #[default]
    Code,
    /// Its expressions mean what they say, and its strings may name variables.
    Macro,
    /// Any word in it may be a variable, and anything may be done with that.
    Opaque,
}

/// How a token names a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NamedInText {
    InFormatString,
    /// As one word of code that is not read. It may as well be a field or a type.
    AsToken,
}

/// What code does with a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Reads,
    /// It depends on types, as for the receiver of a method.
    MayChange,
    Changes,
}

/// One child of a node.
#[derive(Clone, Copy)]
pub struct Child<'a> {
    pub parent: Term<'a>,
    pub index: usize,
}

impl<'a> Child<'a> {
    pub fn term(self) -> Term<'a> {
        self.parent.children[self.index]
    }

    pub fn is_first(self) -> bool {
        self.index == 0
    }

    pub fn is_last(self) -> bool {
        self.index + 1 == self.parent.children.len()
    }

    pub fn follows(self, token: &str) -> bool {
        let before = self.parent.children[..self.index].last();
        before.is_some_and(|sibling| sibling.is_token(token))
    }

    pub fn precedes(self, token: &str) -> bool {
        let after = self.parent.children.get(self.index + 1);
        after.is_some_and(|sibling| sibling.is_token(token))
    }
}

/// Where local variables are declared, and how far they reach.
pub trait Scoping {
    fn scope(&self, node: Term, position: NamePosition) -> LocalScope;
    /// The position of a child whose parent stands in `outer`.
    fn position(&self, child: Child, outer: NamePosition) -> NamePosition;
    fn sees(&self, child: Child) -> Sees;
    /// Whether a local can have this name, which stands in `position`.
    fn may_be_local(&self, name: &[u8], position: NamePosition) -> bool;

    /// The locals that come into scope just before a child, though they are declared within it.
    fn hoisted<'a>(&self, _child: Child<'a>, _source: &dyn ParseOnDemand<'a>) -> Vec<Term<'a>> {
        Vec::new()
    }

    /// Whether an item of a file, parsed or not, keeps its variables to itself.
    fn has_own_locals(&self, _item: Term) -> bool {
        true
    }

    /// Whether an expression with this label binds a name that is written as any other is.
    fn binds_in_expression(&self, _label: Label) -> bool {
        false
    }

    /// Whether a variable lives on after the block that first binds it.
    fn has_function_scope(&self) -> bool {
        false
    }

    /// Whether the binder that `path` leads down to may only assign to a variable that is declared
    /// just above the code where the path starts.
    fn may_only_assign(&self, _path: &[Child]) -> bool {
        false
    }

    fn enclosure(&self, _node: Term) -> Enclosure {
        Enclosure::Code
    }

    /// The words in a macro's token that may be variables.
    fn names_in_text<'t>(&self, _text: &'t [u8]) -> Vec<(&'t [u8], NamedInText)> {
        Vec::new()
    }

    /// What is done with the use that `path` leads down to.
    fn access(&self, path: &[Child]) -> Access;
    /// Whether the binder that `path` leads down to lets its variable change.
    fn is_mutable(&self, path: &[Child]) -> bool;
}
