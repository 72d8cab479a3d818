//! Gives a statement a line in one of a scope's blocks, or a new block.

use std::mem;

use super::habit::Habit;
use super::line_format::LineFormat;
use super::scope::{Block, ScopeImports, Statement};
use crate::lang::rust::imports::placement::{self, Family, Relation};

/// The block that a statement comes from, by its id.
#[derive(Clone, Copy)]
pub enum HomeBlock {
    None,
    /// It goes there unless another block of the section is more akin.
    Near(usize),
    Within(usize),
}

/// A place in a block, by indices.
#[derive(Clone, Copy)]
struct Line {
    block: usize,
    index: usize,
    relation: Relation,
}

pub struct Placer<'l> {
    pub format: &'l LineFormat,
    pub habit: Habit,
}

impl Placer<'_> {
    pub fn give_a_line(&self, scope: &mut ScopeImports, new: Statement, home: HomeBlock) {
        let blocks = &mut scope.blocks;
        let own = match home {
            HomeBlock::None => main_block(blocks),
            HomeBlock::Near(id) | HomeBlock::Within(id) => {
                blocks.iter().position(|it| it.id == id).unwrap_or(0)
            }
        };
        let in_section = |&block: &usize| blocks[block].section == blocks[own].section;
        let section: Vec<_> = (0..blocks.len()).filter(in_section).collect();

        let at_home = self.best_line(blocks, &[own], &new);
        let anywhere = self.best_line(blocks, &section, &new);
        let relation = |line: Option<Line>| line.map_or(Relation::OtherFamily, |it| it.relation);
        let line = match home {
            HomeBlock::Within(_) => at_home,
            HomeBlock::Near(_) if relation(at_home) >= relation(anywhere) => at_home,
            HomeBlock::Near(_) | HomeBlock::None => anywhere,
        };

        match line {
            None => blocks[own].statements.push(new),
            Some(line)
                if matches!(home, HomeBlock::Within(_)) || !self.needs_own_block(&new, line) =>
            {
                blocks[line.block].statements.insert(line.index, new);
            }
            Some(_) => self.open_block(blocks, &section, new),
        }
    }

    fn needs_own_block(&self, new: &Statement, line: Line) -> bool {
        match line.relation {
            Relation::OtherVisibility => new.origin.is_none() && new.header.visibility.is_empty(),
            Relation::OtherFamily => self.habit.parts_families,
            Relation::SameFamily | Relation::SameCrate => false,
        }
    }

    fn best_line(&self, blocks: &[Block], candidates: &[usize], new: &Statement) -> Option<Line> {
        let mut runs = Vec::new();
        let mut run_starts = Vec::new();
        for &block in candidates {
            let mut index = 0;
            for run in blocks[block].statements.chunk_by(Statement::is_in_run_with) {
                runs.push(run.iter().map(Statement::summary).collect());
                run_starts.push((block, index));
                index += run.len();
            }
        }

        let place = placement::place(&runs, new.summary(), self.format.style.edition)?;
        let (block, run_start) = run_starts[place.run];
        Some(Line {
            block,
            index: run_start + place.index,
            relation: place.relation,
        })
    }

    /// Private imports come before re-exports, and each kind in the order of the families.
    fn open_block(&self, blocks: &mut Vec<Block>, section: &[usize], new: Statement) {
        let rank = |it: &Statement| (!it.header.visibility.is_empty(), Family::of(&it.tree));
        let comes_later = |&&block: &&usize| {
            let first = blocks[block].statements.first();
            first.is_some_and(|first| rank(first) > rank(&new))
        };
        let later = section.iter().find(comes_later);
        let Some(&beside) = later.or(section.last()) else {
            return;
        };

        let id = blocks.len();
        let neighbour = &mut blocks[beside];
        let mut block = Block {
            id,
            gap_before: self.format.blank_line(&neighbour.indent),
            indent: neighbour.indent.clone(),
            separator: neighbour.separator.clone(),
            statements: vec![new],
            closing: Vec::new(),
            ..*neighbour
        };
        if later.is_some() {
            mem::swap(&mut block.gap_before, &mut neighbour.gap_before);
            blocks.insert(beside, block);
        } else {
            blocks.insert(beside + 1, block);
        }
    }
}

/// The first block that is not one of re-exports. Its section is where a scope keeps its imports.
fn main_block(blocks: &[Block]) -> usize {
    let is_main = |block: &Block| {
        let mut statements = block.statements.iter();
        block.statements.is_empty() || statements.any(|it| it.header.visibility.is_empty())
    };
    blocks.iter().position(is_main).unwrap_or(0)
}
