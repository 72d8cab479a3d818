//! Imports: what they bring in, and how their text is changed.

use similar::{Algorithm, DiffTag};

use super::outline::Segments;
use super::path::{ItemPath, Name};
use crate::term::Span;

/// What an import makes visible.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Binds {
    /// The item, under its own name or an alias.
    Name(Name),
    /// No name: the import is there for its effect, like `use Trait as _`.
    Nothing,
    /// All that is in the item: a glob.
    Members,
}

/// One thing that an import statement brings in.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Import {
    pub path: ItemPath,
    pub binds: Binds,
    pub form: ImportForm,
}

/// How an import is written, in a language that has several ways.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ImportForm {
    /// Its path may lead to anything: `use a::b;`, `from a import b`.
    Item,
    /// Its path leads to a module: `import a.b as c`.
    Module,
    /// The same, where a module may also stand for its default export: `import * as c from "a"`.
    Namespace,
    /// It is taken for its module, but may have less than that: `import c from "a"`.
    Default,
    /// Only types can use it: `import type { b } from "a"`.
    Type,
    /// It binds a package, and loads the module at this path within it: `import a.b`.
    Package(Vec<Name>),
}

impl Import {
    pub fn new(path: ItemPath, binds: Binds) -> Self {
        let form = ImportForm::Item;
        Self { path, binds, form }
    }

    pub fn bound_name(&self) -> Option<&Name> {
        match &self.binds {
            Binds::Name(name) => Some(name),
            Binds::Nothing | Binds::Members => None,
        }
    }

    /// Its path, and the modules within that which it loads.
    pub fn loaded_path(&self) -> Vec<Name> {
        match &self.form {
            ImportForm::Package(inner) => [&self.path.segments[..], inner].concat(),
            _ => self.path.segments.clone(),
        }
    }
}

/// An import where a statement writes it. `use a::{b, c as d};` has two.
#[derive(Clone, Debug)]
pub struct ImportLeaf {
    pub import: Import,
    /// The text that belongs to this leaf alone, such as `c as d`.
    pub span: Span,
    /// Where each segment of the path is written. Leaves of one group share the first ones.
    pub segment_spans: Segments,
}

/// Which leaf of which statement. The statement's span takes in its attributes and visibility.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LeafAt {
    pub statement: Span,
    pub leaf: Span,
}

#[derive(Clone, Debug)]
pub enum ImportEdit {
    Remove(LeafAt),
    /// Puts another import in the place of a leaf, with the same attributes and visibility.
    Replace {
        old: LeafAt,
        new: Import,
    },
    /// Adds a private, unconditional import to the file, module or block that has this inside.
    Add {
        scope: Span,
        new: Import,
    },
    /// Adds an import to the scope of a statement, with that statement's conditions but private.
    AddLike {
        statement: Span,
        new: Import,
    },
}

/// New text for a stretch of the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextReplacement {
    pub span: Span,
    pub text: Vec<u8>,
}

impl TextReplacement {
    /// The same change in smaller pieces: the lines that differ, less the words that they share at
    /// their start and end.
    pub fn narrowed(&self, source: &[u8]) -> Vec<Self> {
        let old = lines(&source[self.span.range()]);
        let new = lines(&self.text);

        let mut pieces = Vec::new();
        let mut start = self.span.start();
        for operation in similar::capture_diff_slices(Algorithm::Myers, &old, &new) {
            let old_text = old[operation.old_range()].concat();
            if operation.tag() != DiffTag::Equal {
                let new_text = new[operation.new_range()].concat();
                pieces.push(Self::of_difference(start, &old_text, &new_text));
            }
            start += old_text.len();
        }
        pieces
    }

    /// `old` is the text at `start`.
    fn of_difference(start: usize, old: &[u8], new: &[u8]) -> Self {
        let prefix = shared_bytes(words(old), words(new));
        let (old, new) = (&old[prefix..], &new[prefix..]);
        let suffix = shared_bytes(words(old).rev(), words(new).rev());

        Self {
            span: Span::new(start + prefix, start + prefix + old.len() - suffix),
            text: new[..new.len() - suffix].to_vec(),
        }
    }
}

fn lines(text: &[u8]) -> Vec<&[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').collect()
}

/// Names, and each other byte alone.
fn words(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    text.chunk_by(move |left, right| is_in_name(left) && is_in_name(right))
}

fn shared_bytes<'t>(
    old: impl Iterator<Item = &'t [u8]>,
    new: impl Iterator<Item = &'t [u8]>,
) -> usize {
    let shared = old.zip(new).take_while(|(old, new)| old == new);
    shared.map(|(word, _)| word.len()).sum()
}
