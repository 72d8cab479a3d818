//! What a strategy wants to know of types.

use super::graph::Program;
use super::id::StrategyId;
use super::strategy::{Primitive, Strategy};
use crate::lang::TypePath;
use crate::term::{Form, Guard, ItemId, Label, Pattern, Payload, Role, with_stack};

/// When a strategy asks for types.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TypeUse {
    Never,
    /// Only within `assume`.
    ToCheckAssumptions,
    Always,
}

impl Program {
    pub fn type_use(&self, root: StrategyId) -> TypeUse {
        let asks = |parts: Vec<StrategyId>| {
            let mut parts = parts.into_iter().map(|id| &self[id]);
            parts.any(|it| {
                matches!(
                    it,
                    Strategy::Primitive(Primitive::HasType(_) | Primitive::TypeOf)
                )
            })
        };
        let is_assumption = |id: StrategyId| match self[id].parts() {
            [first, _] => self[*first] == Strategy::Primitive(Primitive::TrustsAssumptions),
            _ => false,
        };

        if !asks(self.reachable(root, |_| true)) {
            TypeUse::Never
        } else if asks(self.reachable(root, |id| !is_assumption(id))) {
            TypeUse::Always
        } else {
            TypeUse::ToCheckAssumptions
        }
    }

    /// The paths, and the names from `using`, in the patterns that a type may be matched against.
    pub fn type_paths(&self, root: StrategyId) -> Vec<TypePath> {
        let mut paths = Vec::new();
        for id in self.reachable(root, |_| true) {
            let rule = match self[id] {
                Strategy::Primitive(Primitive::HasType(rule)) => rule,
                Strategy::Rule(rule, _) if self[rule].guard == Some(Guard::Role(Role::Type)) => {
                    rule
                }
                _ => continue,
            };
            self.find_paths(&self[rule].left, &mut paths);
        }
        paths
    }

    fn find_paths(&self, pattern: &Pattern, found: &mut Vec<TypePath>) {
        let path = match pattern.form {
            Form::Item { item, .. } => Some(self.path_of_item(item)),
            _ => self.spelled_path(pattern),
        };
        let Some(path) = path else {
            for child in pattern.children() {
                with_stack(|| self.find_paths(child, found));
            }
            return;
        };

        let item_of = |path: &TypePath| path.pattern.node()?.layout.as_ref()?.item;
        let is_same = |it: &TypePath| it.written == path.written && item_of(it) == item_of(&path);
        if !found.iter().any(is_same) {
            found.push(path);
        }
    }

    fn path_of_item(&self, item: ItemId) -> TypePath {
        let written = self.language.show_path(&self[item].path());
        let mut pattern = Pattern::new(Label::Name, written.as_bytes(), Vec::new(), Payload::Tuple);
        if let Form::Node(node) = &mut pattern.form {
            node.layout.get_or_insert_default().item = Some(item);
        }
        TypePath { written, pattern }
    }

    /// `None` unless it is a path of several names.
    fn spelled_path(&self, pattern: &Pattern) -> Option<TypePath> {
        let path_label = self.language.path_label();
        if pattern.label() != Some(path_label) {
            return None;
        }

        let mut pattern = pattern.clone();
        let mut written = String::new();
        let mut is_plain = true;
        pattern.walk_mut(&mut |part| match &mut part.form {
            Form::Node(node) if [path_label, Label::Name, Label::Token].contains(&node.label) => {
                node.counterpart = None;
                written.push_str(&String::from_utf8_lossy(&node.text));
            }
            _ => is_plain = false,
        });
        is_plain.then_some(TypePath { written, pattern })
    }
}
