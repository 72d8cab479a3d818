//! The locals that are in scope at one node.

use rustc_hash::FxHashMap;

use crate::lang::Child;
use crate::term::Term;

/// What the visited node is to the locals.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Occurrence {
    Binder,
    Use,
    UseOrField,
    #[default]
    Neither,
}

struct Local<'a> {
    binder: Term<'a>,
    /// The index of the local of the same name that this one hides.
    shadows: Option<usize>,
    /// The index of the first local that came into scope with this one.
    declared_from: usize,
}

#[derive(Default)]
pub struct Locals<'a> {
    /// Outermost first.
    stack: Vec<Local<'a>>,
    innermost: FxHashMap<&'a [u8], usize>,
    /// How many at the bottom of the stack are outside the current item, and so not seen.
    pub(super) hidden: usize,
    pub(super) path: Vec<Child<'a>>,
    pub(super) visited: Option<Term<'a>>,
    pub(super) occurrence: Occurrence,
    pub(super) is_assigned: bool,
}

impl<'a> Locals<'a> {
    /// The name that declares the innermost local called `name`.
    pub fn binder_of(&self, name: &[u8]) -> Option<Term<'a>> {
        let index = *self.innermost.get(name)?;
        (index >= self.hidden).then(|| self.stack[index].binder)
    }

    /// All the names that declare that local: one for each alternative of its pattern.
    pub(super) fn binders_of(&self, name: &[u8]) -> impl Iterator<Item = Term<'a>> {
        let innermost = self.innermost.get(name).copied();
        let first = innermost.map_or(0, |index| self.stack[index].declared_from);
        std::iter::successors(innermost, |&index| self.stack[index].shadows)
            .take_while(move |&index| index >= first.max(self.hidden))
            .map(|index| self.stack[index].binder)
    }

    /// The way down to the visited node.
    pub fn path(&self) -> &[Child<'a>] {
        &self.path
    }

    /// Whether `term`, the visited node, declares a local.
    pub fn is_binder(&self, term: Term<'a>) -> bool {
        self.occurrence == Occurrence::Binder && self.is_visited(term)
    }

    /// Whether it does so without being one of the names that its scope has hoisted.
    pub(super) fn declares(&self, term: Term<'a>) -> bool {
        self.is_binder(term) && !self.is_assigned
    }

    /// Whether `term`, the visited node, is a name that stands where it could read a local.
    pub fn is_variable_use(&self, term: Term<'a>) -> bool {
        self.occurrence == Occurrence::Use && self.is_visited(term)
    }

    /// Whether `term`, the visited node, either stands so or names a field.
    pub fn is_use_or_field(&self, term: Term<'a>) -> bool {
        self.occurrence == Occurrence::UseOrField && self.is_visited(term)
    }

    /// Each name in scope once, outermost first.
    #[cfg(test)]
    pub fn names(&self) -> impl Iterator<Item = &'a [u8]> {
        let seen = self.stack.iter().enumerate().skip(self.hidden);
        seen.filter(|(index, local)| self.innermost.get(local.binder.text) == Some(index))
            .map(|(_, local)| local.binder.text)
    }

    fn is_visited(&self, term: Term<'a>) -> bool {
        self.visited
            .is_some_and(|visited| std::ptr::eq(visited, term))
    }

    pub(super) fn depth(&self) -> usize {
        self.stack.len()
    }

    pub(super) fn declare(&mut self, binders: impl Iterator<Item = Term<'a>>) {
        let declared_from = self.stack.len();
        for binder in binders {
            let shadows = self.innermost.insert(binder.text, self.stack.len());
            self.stack.push(Local {
                binder,
                shadows,
                declared_from,
            });
        }
    }

    pub(super) fn truncate(&mut self, depth: usize) {
        for local in self.stack.drain(depth..).rev() {
            match local.shadows {
                Some(outer) => self.innermost.insert(local.binder.text, outer),
                None => self.innermost.remove(local.binder.text),
            };
        }
    }
}
