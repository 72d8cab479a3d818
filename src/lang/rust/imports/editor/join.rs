//! Puts a leaf into a statement that is already there.

use std::mem;

use super::habit::Granularity;
use super::scope::{ScopeImports, Statement};
use crate::lang::rust::imports::order;
use crate::lang::rust::imports::style::ImportStyle;
use crate::lang::rust::imports::tree::{
    End, Tree, UseGroup, Word, is_same_path, shared_length, starts_with,
};

/// The statement that should take the one leaf of `new`, if any should.
pub fn host<'s>(
    scope: &'s mut ScopeImports,
    new: &Statement,
    granularity: Granularity,
) -> Option<&'s mut Statement> {
    let module = new.tree.module();
    let crate_length = module.iter().position(|word| !word.is_empty())? + 1;
    let can_take = |old: &Tree| match granularity {
        Granularity::Item => false,
        Granularity::Module => !new.tree.is_glob() && imports_from(old, module),
        Granularity::Crate => depth_shared(old, module) >= crate_length,
    };

    let statements = scope
        .blocks
        .iter_mut()
        .flat_map(|block| &mut block.statements);
    let mut hosts: Vec<_> = statements
        .filter(|old| old.header.is_like(&new.header) && can_take(&old.tree))
        .collect();

    // Where several imports from the module have a line each, so has the next.
    let is_group = |host: &Statement| host.tree.group().is_some();
    if hosts.len() > 1 && !hosts.iter().any(|host| is_group(host)) {
        return None;
    }
    hosts.reverse();
    hosts
        .into_iter()
        .max_by_key(|host| (depth_shared(&host.tree, module), is_group(host)))
}

/// `leaf` has the path from the start of `tree`.
pub fn insert(tree: &mut Tree, mut leaf: Tree, style: ImportStyle) {
    let shared = shared_length(tree.module(), leaf.module());
    leaf.segments.drain(..shared);

    let mut group = match mem::take(&mut tree.end) {
        End::Group(group) if shared == tree.segments.len() => group,
        end => UseGroup {
            members: vec![Tree {
                segments: tree.segments.split_off(shared),
                end,
                ..Tree::default()
            }],
            stays_sorted: style.reorder_imports,
            ..UseGroup::default()
        },
    };

    let depth = |member: &Tree| depth_shared(member, leaf.module());
    let kin = group.members.iter_mut().filter(|member| depth(member) > 0);
    if let Some(closest) = kin.max_by_key(|member| depth(member)) {
        insert(closest, leaf, style);
    } else {
        let index = order::position(group.members.iter(), &leaf, style.edition);
        group.members.insert(index, leaf);
    }
    tree.end = End::Group(group);
}

/// Whether the tree has a group or a name right in `module`.
fn imports_from(tree: &Tree, module: &[Word]) -> bool {
    if is_same_path(tree.module(), module) {
        return !tree.is_glob() && depth_shared(tree, module) == module.len();
    }

    let from_member = |member| imports_from(member, &module[tree.segments.len()..]);
    starts_with(module, &tree.segments) && tree.members().iter().any(from_member)
}

/// How many segments of `module` a new leaf could share with the tree.
fn depth_shared(tree: &Tree, module: &[Word]) -> usize {
    let shared = shared_length(tree.module(), module);
    if tree.group().is_some() && shared == tree.segments.len() {
        let members = tree.members().iter();
        let deepest = members
            .map(|member| depth_shared(member, &module[shared..]))
            .max();
        shared + deepest.unwrap_or(0)
    } else if tree.comments.is_empty() {
        shared
    } else {
        // New braces would stretch the comment over more than it is about.
        0
    }
}
