//! Finds the `macro_rules!` of a file, and those of a workspace.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use ignore::{DirEntry, WalkBuilder};
use memchr::memmem::Finder;
use rustc_hash::FxHashMap;

use super::lexer::{Lexer, is_word_byte};
use super::manifest::{Package, Packages};
use super::names;
use crate::file::{read_at_most, recycle};
use crate::lang::{MacroDefinition, Overlay, SourceText};
use crate::sync::{Cache, map_with_helpers};
use crate::term::Span;

pub static MACRO_KEYWORD: LazyLock<Finder> = LazyLock::new(|| Finder::new("macro_rules"));
/// The rest of a larger file is not searched.
const LARGEST_FILE: u64 = 64 << 20;

pub fn in_file(source: &[u8]) -> Vec<MacroDefinition> {
    let mut definitions = Vec::new();
    let mut lexer = Lexer::new(source, Span::new(0, source.len()));
    for start in MACRO_KEYWORD.find_iter(source) {
        if start < lexer.at || source[..start].last().copied().is_some_and(is_word_byte) {
            continue;
        }
        lexer.skip_to(start);
        if lexer
            .next()
            .is_some_and(|it| it.text(source) == MACRO_KEYWORD.needle())
        {
            definitions.extend(definition(source, &mut lexer));
        }
    }
    definitions
}

/// `lexer` has just read the keyword.
fn definition(source: &[u8], lexer: &mut Lexer) -> Option<MacroDefinition> {
    lexer.next_code().filter(|bang| bang.is(b'!'))?;
    let name = lexer.next_code()?;
    let opening = lexer.next_code().filter(|token| token.opens())?;
    if !lexer.skip_group(opening) {
        return None;
    }

    let length = names::value(name.text(source)).len();
    Some(MacroDefinition {
        name: Span::new(name.end - length, name.end),
        rules: Span::new(opening.start, lexer.at),
    })
}

/// For each name, the rules of its definitions.
type Index = FxHashMap<Vec<u8>, Vec<Vec<u8>>>;

/// Files are searched once, when one of their macros is first asked for.
#[derive(Default)]
pub struct WorkspaceMacros {
    /// By the root of a workspace, and the files that were searched if not all were.
    indexes: Cache<(PathBuf, Option<Vec<PathBuf>>), Arc<Index>>,
}

impl WorkspaceMacros {
    pub fn rules_of(
        &self,
        name: &[u8],
        package: &Package,
        among: Option<&[&Path]>,
        packages: &Packages,
        overlay: &Overlay,
    ) -> Vec<Vec<u8>> {
        let among = among.map(|files| files.iter().map(PathBuf::from).collect());
        let key = (package.workspace_root.clone(), among.clone());
        let index = self.indexes.get(key, || {
            let files = files_of(&packages.workspace_members(package), among);
            Arc::new(index_of(&files, overlay))
        });
        index.get(name).cloned().unwrap_or_default()
    }
}

/// `members` is in the order of their directories.
fn files_of(members: &[Arc<Package>], among: Option<Vec<PathBuf>>) -> Vec<PathBuf> {
    let mut directories: Vec<_> = members.iter().map(|member| &member.directory).collect();
    directories.dedup_by(|inner, outer| inner.starts_with(outer));

    let Some(mut files) = among else {
        return directories
            .into_iter()
            .flat_map(|it| files_under(it))
            .collect();
    };
    files.retain(|file| directories.iter().any(|it| file.starts_with(it)));
    files
}

fn index_of(files: &[PathBuf], overlay: &Overlay) -> Index {
    let definitions = map_with_helpers(files, |file| {
        let text = text_of(file, overlay);
        let copy = |span: Span| text[span.range()].to_vec();
        let definitions = in_file(&text).into_iter();
        let copies: Vec<_> = definitions
            .map(|it| (copy(it.name), copy(it.rules)))
            .collect();
        recycle(text);
        copies
    });

    let mut index = Index::default();
    for (name, rules) in definitions.into_iter().flatten() {
        index.entry(name).or_default().push(rules);
    }
    index
}

pub fn sources_under(directory: &Path, overlay: &Overlay) -> Vec<SourceText> {
    let files: Vec<_> = files_under(directory).collect();
    map_with_helpers(&files, |path| SourceText {
        path: path.clone(),
        text: text_of(path, overlay),
    })
}

fn files_under(directory: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let build_output = directory.join("target");
    let walk = WalkBuilder::new(directory)
        .filter_entry(move |entry| entry.path().as_os_str() != build_output)
        .build();

    let is_source = |entry: &DirEntry| {
        let is_file = entry.file_type().is_some_and(|kind| kind.is_file());
        let path = entry.path();
        path.extension().is_some_and(|it| it == "rs") && (is_file || path.is_file())
    };
    walk.flatten().filter(is_source).map(DirEntry::into_path)
}

/// A file that cannot be read defines nothing that a build could use.
fn text_of(path: &Path, overlay: &Overlay) -> Vec<u8> {
    let unsaved = overlay.text_of(path);
    unsaved.unwrap_or_else(|| read_at_most(path, LARGEST_FILE).unwrap_or_default())
}
