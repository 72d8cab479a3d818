//! Where among the items of a module a new `use` goes.

use crate::lang::rust::imports::comments::commented_tree;
use crate::lang::rust::imports::header::Header;
use crate::lang::rust::imports::items::{ItemForm, items};
use crate::lang::rust::imports::placement::{self, Summary};
use crate::lang::rust::imports::style::ImportStyle;
use crate::lang::rust::imports::syntax;
use crate::lang::rust::imports::tree::Tree;
use crate::lang::rust::imports::whitespace::has_blank_line;
use crate::term::Span;

/// An item of the module, as it now stands.
pub struct Sibling<'a> {
    pub text: &'a [u8],
    /// Where the source has it. Empty for one that was added.
    pub place: Span,
}

pub struct UsePosition {
    pub index: usize,
    /// Tells the printer whether the `use` stays close to the item before it or the one after.
    pub place: Span,
}

struct Statement {
    header: Header,
    tree: Tree,
    /// Among the siblings.
    index: usize,
    section: usize,
}

impl Statement {
    fn summary(&self) -> Summary<'_> {
        Summary {
            header: &self.header,
            tree: &self.tree,
        }
    }
}

pub fn form_of(text: &[u8]) -> ItemForm {
    let items = items(text, Span::new(0, text.len()));
    items.first().map_or(ItemForm::Other, |item| item.form)
}

/// Nothing if the module has no imports.
pub fn among_imports(
    source: &[u8],
    siblings: &[Sibling],
    new: &[u8],
    style: ImportStyle,
) -> Option<UsePosition> {
    let new = statement(new, style)?;
    let statements = main_section(siblings, style);
    let are_in_one_run = |upper: &Statement, lower: &Statement| {
        let between = Span::new(
            siblings[upper.index].place.end(),
            siblings[lower.index].place.start(),
        );
        upper.index + 1 == lower.index
            && !upper.header.is_pinned()
            && !lower.header.is_pinned()
            && !parts_runs(source.get(between.range()).unwrap_or_default())
    };
    let runs: Vec<_> = statements.chunk_by(are_in_one_run).collect();

    let summaries = runs
        .iter()
        .map(|run| run.iter().map(Statement::summary).collect());
    let place = placement::place(&summaries.collect::<Vec<_>>(), new.summary(), style.edition)?;
    let index = runs[place.run][0].index + place.index;
    let offset = match place.index {
        0 => siblings[index].place.start(),
        _ => siblings[index - 1].place.end(),
    };
    Some(UsePosition {
        index,
        place: Span::at(offset),
    })
}

/// After the inner attributes and the `extern crate`s. `list` is the place of all the siblings.
pub fn of_first_import(siblings: &[Sibling], list: Span) -> UsePosition {
    let is_preamble = |sibling: &&Sibling| form_of(sibling.text).is_preamble();
    let index = siblings.iter().take_while(is_preamble).count();

    let offset = match (siblings.get(index), siblings.last()) {
        (Some(next), _) => next.place.start(),
        (None, Some(last)) => last.place.end(),
        (None, None) => list.end(),
    };
    UsePosition {
        index,
        place: Span::at(offset),
    }
}

/// The statements that stand with the first private one, or else with the first.
fn main_section(siblings: &[Sibling], style: ImportStyle) -> Vec<Statement> {
    let mut statements = Vec::new();
    let mut section = 0;
    for (index, sibling) in siblings.iter().enumerate() {
        if let Some(found) = statement(sibling.text, style) {
            statements.push(Statement {
                index,
                section,
                ..found
            });
        } else if form_of(sibling.text).ends_section() {
            section += 1;
        }
    }

    let private = statements.iter().find(|it| it.header.visibility.is_empty());
    let main = private.or(statements.first()).map(|it| it.section);
    statements.retain(|it| Some(it.section) == main);
    statements
}

fn statement(text: &[u8], style: ImportStyle) -> Option<Statement> {
    let item = items(text, Span::new(0, text.len())).into_iter().next()?;
    let ItemForm::Use { tree, .. } = item.form else {
        return None;
    };
    Some(Statement {
        header: item.header,
        tree: commented_tree(text, &syntax::parse(text, tree)?, style),
        index: 0,
        section: 0,
    })
}

/// Whether the text between two statements has a blank line or a comment line.
fn parts_runs(between: &[u8]) -> bool {
    let mut lines = between.split(|&byte| byte == b'\n').skip(1);
    has_blank_line(between) || lines.any(|line| line.trim_ascii_start().starts_with(b"/"))
}
