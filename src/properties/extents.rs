//! Code is grouped as `syn` groups it: each of its expressions, types and patterns is a node.

use std::path::Path;

use rustc_hash::FxHashSet;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, Pat, Type};

use super::round_trip::check_folder;
use crate::lang;
use crate::source::Document;
use crate::term::{Arena, ParseOnDemand, Span, Term, with_stack};

fn add_spans<'a>(document: &Document<'a>, term: Term<'a>, spans: &mut FxHashSet<Span>) {
    let term = document.parsed(term);
    spans.extend(term.source_span());
    for child in term.children {
        with_stack(|| add_spans(document, child, spans));
    }
}

/// Collects the spans of `syn`'s nodes, but for those where a value differs by design: grouping
/// parentheses, attributes, and the modifiers of a binding.
#[derive(Default)]
struct Extents(Vec<Span>);

impl Extents {
    fn add(&mut self, node: &impl Spanned) {
        let range = node.span().byte_range();
        self.0.push(Span::new(range.start, range.end));
    }
}

impl Visit<'_> for Extents {
    fn visit_attribute(&mut self, _: &syn::Attribute) {}

    fn visit_expr(&mut self, expression: &Expr) {
        if !matches!(expression, Expr::Paren(_)) {
            self.add(expression);
        }
        visit::visit_expr(self, expression);
    }

    fn visit_type(&mut self, found: &Type) {
        // The grammar ends `dyn A + B` after `A`, in a list of bounds too.
        if !matches!(
            found,
            Type::Paren(_) | Type::TraitObject(_) | Type::ImplTrait(_)
        ) {
            self.add(found);
        }
        visit::visit_type(self, found);
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        if !matches!(
            pattern,
            Pat::Paren(_) | Pat::Ident(_) | Pat::Type(_) | Pat::Guard(_)
        ) {
            self.add(pattern);
        }
        visit::visit_pat(self, pattern);
    }
}

fn check_file(path: &Path) -> Result<(), String> {
    let text = std::fs::read_to_string(path).unwrap();
    // `syn` is no judge of the 2015 edition, or of a file with a `#!` line.
    let Ok(parsed) = syn::parse_str::<syn::File>(&text) else {
        return Ok(());
    };
    let mut extents = Extents::default();
    extents.visit_file(&parsed);

    let arena = Arena::default();
    let document = Document::new(lang::of_file(path).unwrap(), text.as_bytes(), &arena);
    let mut spans = FxHashSet::default();
    add_spans(&document, document.split_into_items(), &mut spans);

    let mut faults = Vec::new();
    for span in extents.0 {
        let code = &text[span.range()];
        if !spans.contains(&span) && !code.starts_with('#') {
            let line = document.lines.line_of(span.start()) + 1;
            faults.push(format!("{}:{line}: no node is {code:.60?}", path.display()));
        }
    }
    if faults.is_empty() {
        Ok(())
    } else {
        Err(faults.join("\n"))
    }
}

#[test]
fn the_fixtures_are_grouped_as_syn_has_them() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures");
    check_folder(&fixtures, check_file);
}

#[test]
#[ignore = "needs a folder of source files in REWRITE_CORPUS"]
fn a_corpus_is_grouped_as_syn_has_it() {
    let corpus = std::env::var_os("REWRITE_CORPUS").expect("REWRITE_CORPUS is set");
    check_folder(Path::new(&corpus), check_file);
}
