//! Carries out a plan: revises statements, and finds a place for what is new or has moved.

use std::mem;

use super::habit::{Granularity, Habit};
use super::join;
use super::line_format::LineFormat;
use super::lines::{HomeBlock, Placer};
use super::plan::{EditPlan, Fates};
use super::revise::{Revised, Reviser};
use super::scope::{Block, ScopeImports, Statement};
use crate::lang::rust::imports::comments::as_plain_comment;
use crate::lang::rust::imports::tree::{Comment, Comments, is_same_path};
use crate::lang::rust::lexer::{Lexeme, Lexer};

/// A statement that needs a place.
struct Arrival {
    statement: Statement,
    home: HomeBlock,
    /// How readily its leaf joins another statement.
    granularity: Granularity,
}

pub struct Arranger<'s> {
    source: &'s [u8],
    format: &'s LineFormat,
    habit: Habit,
    arrivals: Vec<Arrival>,
}

impl<'s> Arranger<'s> {
    pub fn new(source: &'s [u8], format: &'s LineFormat, habit: Habit) -> Self {
        Self {
            source,
            format,
            habit,
            arrivals: Vec::new(),
        }
    }

    pub fn carry_out(mut self, plan: EditPlan, scope: &mut ScopeImports) {
        for block in &mut scope.blocks {
            self.revise_block(block, &plan.fates);
        }
        for addition in plan.additions {
            self.arrivals.push(Arrival {
                statement: addition.statement,
                home: addition.home.map_or(HomeBlock::None, HomeBlock::Near),
                granularity: self.habit.granularity,
            });
        }

        // Whole groups find their lines first, so that single leaves can join them.
        self.arrivals
            .sort_by_key(|arrival| arrival.statement.tree.group().is_none());
        let placer = Placer {
            format: self.format,
            habit: self.habit,
        };
        for arrival in self.arrivals {
            let statement = arrival.statement;
            if let Some(host) = join::host(scope, &statement, arrival.granularity) {
                join::insert(&mut host.tree, statement.tree, self.format.style);
                host.is_changed = true;
            } else {
                placer.give_a_line(scope, statement, arrival.home);
            }
        }
    }

    fn revise_block(&mut self, block: &mut Block, fates: &Fates) {
        let mut orphans = Vec::new();
        for statement in mem::take(&mut block.statements) {
            let is_touched = statement
                .old_leaves()
                .iter()
                .any(|leaf| fates.contains_key(&leaf.span));
            let staying = if is_touched {
                self.revise(statement, block.id, fates, &mut orphans)
            } else {
                Some(statement)
            };

            if let Some(mut statement) = staying {
                statement.orphans = mem::take(&mut orphans);
                block.statements.push(statement);
            }
        }
        block.closing = orphans;
    }

    /// Returns the statement if it keeps its line.
    fn revise(
        &mut self,
        mut statement: Statement,
        block: usize,
        fates: &Fates,
        orphans: &mut Vec<Comment>,
    ) -> Option<Statement> {
        let old = mem::take(&mut statement.tree);
        let (old_module, old_root) = (old.module().to_vec(), old.root().to_vec());
        let granularity = if old.is_nested() {
            Granularity::Crate
        } else {
            self.habit.granularity
        };
        let mut reviser = Reviser {
            fates,
            evicted: Vec::new(),
        };
        let revised = reviser.revise(old, &[]);

        // The first leaf to leave a statement that is emptied takes the statement with it.
        let mut evicted = reviser.evicted.into_iter();
        statement.is_changed = true;
        statement.tree = match revised {
            Revised::Kept(tree) => tree,
            Revised::Gone(comments) => {
                let first = evicted.next();
                if first.is_none() {
                    orphans.extend(self.header_comments(&statement).orphaned());
                }
                orphans.extend(comments);
                first?
            }
        };

        let header = statement.header.clone();
        let has_moved = !is_same_path(statement.tree.module(), &old_module);
        let staying = if has_moved && statement.stays_sorted {
            self.move_statement(statement, block, &old_root);
            None
        } else {
            Some(statement)
        };

        self.arrivals.extend(evicted.map(|leaf| Arrival {
            statement: Statement::new(header.clone(), leaf),
            home: HomeBlock::Near(block),
            granularity,
        }));
        staying
    }

    fn move_statement(&mut self, statement: Statement, block: usize, old_root: &[u8]) {
        let has_attributes = !statement.header.attributes.is_empty();
        let home = if has_attributes || statement.tree.root() == old_root {
            HomeBlock::Within(block)
        } else {
            HomeBlock::Near(block)
        };

        let has_comments =
            !statement.tree.comments.is_empty() || !self.header_comments(&statement).is_empty();
        let stays_whole = has_comments || statement.tree.group().is_some();
        self.arrivals.push(Arrival {
            statement,
            home,
            granularity: if stays_whole {
                Granularity::Item
            } else {
                self.habit.granularity
            },
        });
    }

    /// The comments among the attributes. A doc comment becomes plain, so that it can stand alone.
    fn header_comments(&self, statement: &Statement) -> Comments {
        let header = statement.origin.iter().map(|origin| origin.header);
        let tokens = header.flat_map(|header| Lexer::new(self.source, header));
        let comments = tokens.filter(|token| token.lexeme == Lexeme::Comment);
        Comments {
            before: comments
                .map(|token| as_plain_comment(self.source, token))
                .collect(),
            after: Vec::new(),
        }
    }
}
