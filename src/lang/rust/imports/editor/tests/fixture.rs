//! What the editor's tests share: finding leaves, and applying edits.

use crate::lang::rust::imports::editor::batch::edit;
use crate::lang::rust::imports::header::Header;
use crate::lang::rust::imports::items::{ItemForm, items};
use crate::lang::rust::imports::style::ImportStyle;
use crate::lang::rust::imports::use_tree::leaves;
use crate::lang::rust::lexer::start_of_code;
use crate::lang::{Import, ImportEdit, LeafAt};
use crate::term::Span;

pub struct Found {
    pub at: LeafAt,
    pub import: Import,
    pub header: Header,
}

pub fn import(tree: &str) -> Import {
    let mut leaves = leaves(tree.as_bytes(), Span::new(0, tree.len())).expect(tree);
    leaves.remove(0).import
}

/// The inside of `mod m` if the source has it as its last item, or else the file.
pub fn scope_of(source: &str) -> Span {
    match source.find("mod m {") {
        Some(at) => Span::new(at + "mod m {".len(), source.rfind('}').unwrap()),
        None => Span::new(0, source.len()),
    }
}

pub fn leaves_in(source: &str, scope: Span) -> Vec<Found> {
    let source = source.as_bytes();
    let scope = Span::new(scope.start().max(start_of_code(source)), scope.end());

    let mut found = Vec::new();
    for item in items(source, scope) {
        if let ItemForm::Use { tree, .. } = item.form {
            found.extend(
                leaves(source, tree)
                    .into_iter()
                    .flatten()
                    .map(|leaf| Found {
                        at: LeafAt {
                            statement: item.span,
                            leaf: leaf.span,
                        },
                        import: leaf.import,
                        header: item.header.clone(),
                    }),
            );
        }
    }
    found
}

pub fn applied(source: &str, edits: &[ImportEdit], style: ImportStyle) -> String {
    let mut result = String::new();
    let mut copied = 0;
    for replacement in edit(source.as_bytes(), edits, style) {
        result += &source[copied..replacement.span.start()];
        result += str::from_utf8(&replacement.text).unwrap();
        copied = replacement.span.end();
    }
    result + &source[copied..]
}
