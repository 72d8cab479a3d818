//! Whatever is not declined has tree-sitter's tree.

use std::path::Path;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use walkdir::WalkDir;

use super::tokens::first_token;
use crate::lang::backend::{Excerpt, Grammar, SyntaxNode};
use crate::lang::rust::Rust;
use crate::lang::rust::kind::Kind;
use crate::lang::rust::parse::mask::mask;
use crate::lang::rust::parse::{Builder, split};
use crate::term::{Arena, Role, Span};

const RUST: Rust = Rust {
    reads_macro_bodies: false,
};

/// What a mutation may put in.
const SPARE_TOKENS: &str = r#"id id id _ _x self super crate default union 11 1.5 1. 1e3 0x1f 7u8
    2f32 'a 'c' b'c' '\n' "" r"" true as async await break const continue dyn else enum extern fn
    for if impl in let loop macro_rules! match mod move mut pub ref return static struct trait type
    unsafe use where while ( ) [ ] { } () [] {} <id> ::<id> , ; : :: . .. -> => # #[id] @ ? ! !() =
    += >>= || && | ^ & + - * / % == != <= < << > >> >="#;

/// Says whether the text was read.
fn check(text: &[u8]) -> bool {
    let Some(ours) = super::parse(text) else {
        return false;
    };
    let shown = String::from_utf8_lossy(text);
    let Ok(theirs) = RUST.parser().parse(text) else {
        panic!("tree-sitter rejects {shown}");
    };
    let first_difference = ours
        .iter()
        .zip(&*theirs)
        .find(|(ours, theirs)| ours != theirs);
    assert_eq!(first_difference, None, "{shown}");
    assert_eq!(ours.len(), theirs.len(), "{shown}");
    true
}

/// Those of the Rust files under a folder.
fn masked_items(folder: &Path) -> Vec<Vec<u8>> {
    let mut items = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        if path.extension().is_some_and(|it| it == "rs") {
            let source = std::fs::read(path).unwrap();
            let arena = Arena::default();
            let whole = Span::new(0, source.len());
            for item in split::items(Builder::new(RUST, &source, &arena), whole) {
                let excerpt = Excerpt::of_items(item.placement.span);
                items.push(mask(&source, excerpt, &[]).masked.text);
            }
        }
    }
    items.sort();
    items.dedup();
    items
}

fn own_items() -> Vec<Vec<u8>> {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["fixtures", "src/lang/rust/parse", "src/engine"];
    let items = folders
        .iter()
        .flat_map(|it| masked_items(&project.join(it)));
    items.collect()
}

/// Each with the space before it.
fn tokens_of(mut text: &[u8]) -> Vec<&[u8]> {
    let mut tokens = Vec::new();
    while !text.trim_ascii_start().is_empty() {
        let code = text.trim_ascii_start();
        let length = text.len() - code.len() + first_token(code).1;
        tokens.extend(text.split_off(..length));
    }
    tokens
}

fn any<'c, T>(random: &mut TestRng, choices: &'c [T]) -> &'c T {
    &choices[random.random_range(0..choices.len())]
}

/// Changes a few tokens that are close together.
fn with_other_tokens(text: &[u8], random: &mut TestRng) -> Vec<u8> {
    let spare: Vec<_> = SPARE_TOKENS.split_whitespace().collect();
    let mut tokens = tokens_of(text);
    let near = random.random_range(0..tokens.len());
    for _ in 0..random.random_range(1..=3) {
        let start = (near + random.random_range(0..3)).min(tokens.len());
        let end = (start + random.random_range(0..3)).min(tokens.len());
        let space = *any(random, &["", " ", " "]);
        let new = [space, *any(random, &spare), space];
        tokens.splice(start..end, new.map(str::as_bytes));
    }
    tokens.concat()
}

/// Puts a node of `donor` in the place of one that has the same role, with no parentheses.
fn with_other_node(text: &[u8], donor: &[u8], random: &mut TestRng) -> Option<Vec<u8>> {
    let old = *any(random, &super::parse(text)?);
    let fits = |it: &&SyntaxNode<Kind>| match old.role {
        Role::Other => it.shape == old.shape,
        role => it.role == role && it.is_compound,
    };
    let nodes = super::parse(donor)?;
    let fitting: Vec<_> = nodes.iter().filter(fits).collect();
    let new = fitting.get(random.random_range(0..fitting.len().max(1)))?;
    let (before, after) = (&text[..old.range().start], &text[old.range().end..]);
    Some([before, b" ", &donor[new.range()], after].concat())
}

/// A text that is read goes on being changed. Gives how many were read.
fn check_mutations(mut texts: Vec<Vec<u8>>, count: usize) -> usize {
    const LONGEST: usize = 300;
    texts.retain(|it| it.len() < LONGEST && super::parse(it).is_some());
    let originals = texts.len();
    let random = &mut TestRng::deterministic_rng(RngAlgorithm::XorShift);

    for _ in 0..count {
        let (text, donor) = (any(random, &texts), any(random, &texts));
        let changed = match random.random_range(0..3) {
            0 => with_other_node(text, donor, random),
            _ => Some(with_other_tokens(text, random)),
        };
        texts.extend(changed.filter(|it| it.len() < LONGEST && it != text && check(it)));
    }
    texts.len() - originals
}

#[test]
fn most_code_is_read_and_as_tree_sitter_reads_it() {
    let items = own_items();
    let read = items.iter().filter(|item| check(item)).count();
    assert!(3 * read > 2 * items.len(), "{read} of {}", items.len());
}

#[test]
fn mutated_code_is_declined_or_read_as_tree_sitter_reads_it() {
    assert!(check_mutations(own_items(), 20_000) > 2000);
}

#[test]
#[ignore = "it takes minutes, and a folder of Rust code in REWRITE_CORPUS"]
fn a_corpus_and_its_mutations_are_read_as_tree_sitter_reads_them() {
    let items = masked_items(std::env::var("REWRITE_CORPUS").unwrap().as_ref());
    let read = items.iter().filter(|item| check(item)).count();
    let all = items.len();
    let mutations = check_mutations(items, 1_000_000);
    println!("{read} of {all} items, and {mutations} mutations");
    assert!(read > 0 && mutations > 0);
}
