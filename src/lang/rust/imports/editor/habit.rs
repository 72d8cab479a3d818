//! How a file groups its imports, judged from those that it has.

use rustc_hash::FxHashSet;

use super::scope::{Block, ScopeImports, Statement};
use crate::lang::rust::imports::placement::Family;
use crate::lang::rust::imports::tree::Word;

/// How much one statement holds. rustfmt's `imports_granularity` has the same words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Granularity {
    Item,
    Module,
    Crate,
}

#[derive(Clone, Copy)]
pub struct Habit {
    pub granularity: Granularity,
    /// Whether the standard library, other crates and this crate have separate blocks.
    pub parts_families: bool,
}

impl Habit {
    pub fn of(scope: &ScopeImports) -> Self {
        Self {
            granularity: granularity(scope),
            parts_families: parts_families(&scope.blocks),
        }
    }
}

/// Whether most blocks have one family, and some blank line is there to part two families.
fn parts_families(blocks: &[Block]) -> bool {
    let unmixed = blocks.iter().filter_map(sole_family).count();
    let are_parted = |pair: &[Block]| {
        let families = sole_family(&pair[0]).zip(sole_family(&pair[1]));
        pair[0].section == pair[1].section && families.is_some_and(|(upper, lower)| upper != lower)
    };
    2 * unmixed > blocks.len() && blocks.windows(2).any(are_parted)
}

fn sole_family(block: &Block) -> Option<Family> {
    let mut families = block.statements.iter().map(|it| Family::of(&it.tree));
    let first = families.next()?;
    families.all(|family| family == first).then_some(first)
}

/// Weighs the statements that merge imports against those that could have been merged.
fn granularity(scope: &ScopeImports) -> Granularity {
    let trees = || scope.statements().map(|statement| &statement.tree);
    let groups = trees().filter(|tree| tree.group().is_some()).count();
    let nested = trees().filter(|tree| tree.is_nested()).count();

    let same_crate = repeats(scope, |module| module.get(..1));
    // Many who group the names of a module still give `std::fmt` and `std::io` a line each.
    let same_module = repeats(scope, |module| (module.len() > 1).then_some(module));

    if nested > 0 && nested >= same_crate {
        Granularity::Crate
    } else if same_module > groups || (groups == 0 && trees().count() > 1) {
        Granularity::Item
    } else {
        Granularity::Module
    }
}

/// How many statements have the header and the `part` of the module of an earlier one.
fn repeats(scope: &ScopeImports, part: fn(&[Word]) -> Option<&[Word]>) -> usize {
    let mut seen = FxHashSet::default();
    let mut count = 0;
    for Statement { header, tree, .. } in scope.statements() {
        if let Some(part) = part(tree.module())
            && !seen.insert((part, &header.attributes, &header.visibility))
        {
            count += 1;
        }
    }
    count
}
