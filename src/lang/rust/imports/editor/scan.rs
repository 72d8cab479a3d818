//! Reads the `use` statements of a scope into blocks.

use super::first_block::open_first_block;
use super::line_format::LineFormat;
use super::scope::{AsWritten, Block, Region, ScopeImports, Statement};
use super::wrap::Wrapping;
use crate::lang::rust::imports::comments::{self, comment, commented_tree};
use crate::lang::rust::imports::items::{Item, ItemForm, items};
use crate::lang::rust::imports::whitespace::{self, has_blank_line, indentation, line_breaks};
use crate::lang::rust::imports::{order, syntax, use_tree};
use crate::lang::rust::lexer::{Lexeme, Lexer, Token, start_of_code};
use crate::term::Span;

/// A scope without imports gets one empty block, at the place for the first.
pub fn scan(source: &[u8], span: Span, format: &LineFormat) -> ScopeImports {
    let mut scanner = Scanner {
        source,
        format,
        section: 0,
        scope: ScopeImports {
            span,
            regions: Vec::new(),
            blocks: Vec::new(),
        },
    };

    let items = items(source, span);
    let mut previous_end = None;
    for item in &items {
        scanner.read(item, previous_end);
        previous_end = Some(item.span.end());
    }

    let mut scope = scanner.scope;
    if scope.blocks.is_empty() {
        open_first_block(&mut scope, source, &items, format);
    }
    for block in &mut scope.blocks {
        note_sorted_runs(block, format);
    }
    scope
}

struct Scanner<'s> {
    source: &'s [u8],
    format: &'s LineFormat,
    section: usize,
    scope: ScopeImports,
}

impl Scanner<'_> {
    fn read(&mut self, item: &Item, previous_end: Option<usize>) {
        if item.form.ends_section() {
            self.section += 1;
        }
        let Some(mut statement) = self.statement(item) else {
            return;
        };

        let source = self.source;
        let before = self.comments_before(item, previous_end);
        let after = comments::trailing(source, Span::new(item.span.end(), self.scope.span.end()));
        let own = &mut statement.tree.comments;
        own.before
            .splice(0..0, before.iter().map(|&token| comment(source, token)));
        own.after
            .extend(after.iter().map(|&token| comment(source, token)));

        let comments = before.iter().chain(&after);
        let extent = comments.fold(item.span, |extent, token| extent.join(token.span()));
        if let Some(origin) = &mut statement.origin {
            origin.extent = extent;
        }
        self.push(statement, extent);
    }

    /// Nothing for another item, or a `use` that holds a macro's variables.
    fn statement(&self, item: &Item) -> Option<Statement> {
        let ItemForm::Use { keyword, tree } = item.form else {
            return None;
        };
        let source = self.source;
        let syntax = syntax::parse(source, tree)?;
        let leaves = use_tree::leaves_of(source, &syntax)?;

        let mut commented = commented_tree(source, &syntax, self.format.style);
        let around_tree = Lexer::new(source, tree)
            .filter(|token| token.lexeme == Lexeme::Comment && !syntax.span.contains(token.span()));
        commented
            .comments
            .before
            .extend(around_tree.map(|token| comment(source, token)));

        Some(Statement {
            header: item.header.clone(),
            wrapping: Wrapping::of(source, &commented, self.format),
            tree: commented,
            origin: Some(AsWritten {
                extent: item.span,
                header: Span::new(item.span.start(), keyword.start()),
                leaves,
            }),
            ..Statement::default()
        })
    }

    fn comments_before(&self, item: &Item, previous_end: Option<usize>) -> Vec<Token> {
        let source = self.source;
        let gap = Span::new(
            previous_end.unwrap_or(self.scope.span.start()),
            item.span.start(),
        );

        if gap.start() == start_of_code(source) {
            // A comment at the very top is about the file, and stays there.
            let leading = comments::leading(source, gap);
            let is_at_top = leading.len() == comments::plain_comments(source, gap).len();
            return if is_at_top { Vec::new() } else { leading };
        }

        let taken = comments::trailing(source, gap);
        let free_from = taken.last().map_or(gap.start(), |last| last.end);
        comments::leading(source, Span::new(free_from, gap.end()))
    }

    fn push(&mut self, statement: Statement, extent: Span) {
        let source = self.source;
        let gap = whitespace::gap_before(source, extent.start());
        let regions = &mut self.scope.regions;

        let continues = regions
            .last()
            .is_some_and(|last| last.span.end() == gap.end());
        let start = match regions.pop_if(|_| continues) {
            Some(region) => region.span.start(),
            None => gap.start(),
        };
        let last_gap = whitespace::gap_after(source, extent.end());
        regions.push(Region {
            span: Span::new(start, last_gap.end()),
            last_gap: source[last_gap.range()].to_vec(),
        });

        if !continues || has_blank_line(&source[gap.range()]) {
            self.open_block(gap);
        }
        if let Some(block) = self.scope.blocks.last_mut() {
            block.statements.push(statement);
        }
    }

    fn open_block(&mut self, gap: Span) {
        let gap_before = self.source[gap.range()].to_vec();
        let indent = indentation(self.source, gap.end()).to_vec();
        let starts_line = line_breaks(&gap_before) > 0 || gap.start() <= start_of_code(self.source);

        self.scope.blocks.push(Block {
            id: self.scope.blocks.len(),
            region: self.scope.regions.len() - 1,
            section: self.section,
            gap_before,
            separator: if starts_line {
                self.format.line_break(&indent)
            } else {
                vec![b' ']
            },
            indent,
            statements: Vec::new(),
            closing: Vec::new(),
        });
    }
}

fn note_sorted_runs(block: &mut Block, format: &LineFormat) {
    let style = format.style;
    for run in block.statements.chunk_by_mut(Statement::is_in_run_with) {
        let is_sorted = order::is_sorted(run.iter().map(|it| &it.tree), style.edition);
        for statement in run {
            statement.stays_sorted = style.reorder_imports && is_sorted;
        }
    }
}
