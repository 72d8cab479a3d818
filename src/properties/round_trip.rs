//! From source to a value and back, for the whole grammar.

use std::path::Path;

use rayon::prelude::*;

use crate::lang;
use crate::source::{self, Document};
use crate::term::{Arena, Node, Origin, ParseOnDemand, Placement, Term, with_stack};

/// Every node as if a traversal had rebuilt it, so that the printer must put each together from its
/// parts.
fn edited<'a>(document: &Document<'a>, term: Term<'a>) -> Term<'a> {
    let term = document.parsed(term);
    if term.children.is_empty() {
        return term;
    }

    let children = term.children.iter().map(|child| edited(document, child));
    let children: Vec<_> = with_stack(|| children.collect());
    document.arena.edited(term, &children)
}

/// The bare value, as a rule in core syntax would build it. It has no source to copy.
fn built<'a>(document: &Document<'a>, term: Term<'a>) -> Term<'a> {
    let term = document.parsed(term);
    // Its value does not say which quotes it has, and the code in it depends on them.
    if document.language.label_name(term.label) == Some("FormatString") {
        return term;
    }
    let children = term.children.iter().map(|child| built(document, child));
    let children: Vec<_> = with_stack(|| children.collect());

    document.arena.node(Node {
        children: document.arena.terms(&children),
        origin: Origin::Built {
            model: None,
            size: term.size(),
        },
        placement: Placement {
            anchor: None,
            ..term.placement
        },
        ..*term
    })
}

fn check_file(path: &Path) -> Result<(), String> {
    let text = std::fs::read(path).unwrap();
    let arena = Arena::default();
    let language = lang::in_dialect(lang::of_file(path).unwrap(), Some(path), &text);
    let document = Document::new(language, &text, &arena);
    let file = document.split_into_items();
    let fault = |what: &str, offset| {
        let line = document.lines.line_of(offset) + 1;
        format!("{}:{line}: {what}", path.display())
    };

    let copy = source::write(&document, file, edited(&document, file), Vec::new())
        .map_err(|wrong| fault("is not copied", wrong[0].start()))?;
    if let Some(item) = document.take_broken().first() {
        return Err(fault("does not parse", item.error_offset));
    }
    if copy.text != text {
        let offset = copy.edits[0].old.start();
        return Err(fault("is not copied byte for byte", offset));
    }

    let reads_back = |new| source::write(&document, file, new, vec![document.span()]).is_ok();
    if reads_back(built(&document, file)) {
        return Ok(());
    }
    let culprit = (0..file.children.len()).find(|&index| {
        let mut items = file.children.to_vec();
        items[index] = built(&document, items[index]);
        !reads_back(arena.edited(file, &items))
    });
    let offset = culprit.map_or(0, |index| file.children[index].placement.span.start());
    Err(fault("does not read back from its value alone", offset))
}

/// A check of one file. The error says where it fails.
pub(super) type Check = fn(&Path) -> Result<(), String>;

pub(super) fn check_folder(folder: &Path, check: Check) {
    let files: Vec<_> = walkdir::WalkDir::new(folder)
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.is_file() && lang::of_file(path).is_some())
        .collect();
    let failures: Vec<_> = files
        .par_iter()
        .filter_map(|file| check(file).err())
        .collect();

    assert!(
        !files.is_empty() && failures.is_empty(),
        "{} of {} files:\n{}",
        failures.len(),
        files.len(),
        failures.join("\n")
    );
    println!("{} files", files.len());
}

#[test]
fn the_fixtures_print_back() {
    check_folder(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures"),
        check_file,
    );
}

#[test]
#[ignore = "needs a folder of source files in REWRITE_CORPUS"]
fn a_corpus_prints_back() {
    let corpus = std::env::var_os("REWRITE_CORPUS").expect("REWRITE_CORPUS is set");
    check_folder(Path::new(&corpus), check_file);
}
