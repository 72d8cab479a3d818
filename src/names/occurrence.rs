//! What a word in a file is: part of a mention or an import, or a declared name.

use memchr::memmem;

use super::leaf_ref::LeafRef;
use super::scope_ref::{DeclarationRef, ScopeRef};
use crate::lang::outline::{Mention, SCOPE_DEPTH_LIMIT, TextKind};
use crate::lang::{ItemPath, Language, Name};
use crate::term::Span;

/// The first `length` segments of a mention or of an import's path.
#[derive(Clone)]
pub struct Reference {
    pub holder: Holder,
    pub length: usize,
}

#[derive(Clone)]
pub enum Holder {
    Mention { scope: ScopeRef, position: usize },
    Import(LeafRef),
}

pub enum Occurrence {
    /// There are several where the imports of a group share the word.
    References(Vec<Reference>),
    Declaration(DeclarationRef),
    /// A comment, a field, a keyword, part of a longer word.
    Other,
    TooDeep,
}

impl Reference {
    pub fn scope(&self) -> &ScopeRef {
        match &self.holder {
            Holder::Mention { scope, .. } => scope,
            Holder::Import(leaf) => &leaf.scope,
        }
    }

    pub fn mention(&self) -> Option<&Mention> {
        match &self.holder {
            Holder::Mention { scope, position } => Some(&scope.contents().mentions[*position]),
            Holder::Import(_) => None,
        }
    }

    pub fn leaf(&self) -> Option<&LeafRef> {
        match &self.holder {
            Holder::Mention { .. } => None,
            Holder::Import(leaf) => Some(leaf),
        }
    }

    /// Those of the whole mention or import.
    pub fn all_segments(&self) -> &[Span] {
        match &self.holder {
            Holder::Mention { scope, position } => &scope.contents().mentions[*position].segments,
            Holder::Import(leaf) => &leaf.leaf().segment_spans,
        }
    }

    pub fn is_whole(&self) -> bool {
        self.length == self.all_segments().len()
    }

    /// Of its last segment.
    pub fn name_span(&self) -> Span {
        self.all_segments()[self.length - 1]
    }

    pub fn name(&self) -> Name {
        self.scope().file().name_at(self.name_span())
    }

    /// That of the node which stands for it. In an import, that is its last segment.
    pub fn span(&self) -> Span {
        match self.mention() {
            Some(mention) => mention.span_of(self.length),
            None => self.name_span(),
        }
    }

    pub fn path(&self) -> ItemPath {
        let file = self.scope().file();
        let segments = self.all_segments()[..self.length].iter();
        ItemPath {
            root: match &self.holder {
                Holder::Mention { scope, position } => scope.contents().mentions[*position].root,
                Holder::Import(leaf) => leaf.import().path.root,
            },
            segments: segments.map(|&span| file.name_at(span)).collect(),
        }
    }

    pub fn text_kind(&self) -> TextKind {
        let of_scope = self.scope().scope().text_kind;
        self.mention().map_or(of_scope, |mention| mention.text_kind)
    }

    /// It is one word, so it may be a local variable.
    pub fn is_lone_word(&self) -> bool {
        self.mention()
            .is_some_and(|mention| mention.span() == self.name_span())
    }

    pub fn with_length(&self, length: usize) -> Self {
        Self {
            holder: self.holder.clone(),
            length,
        }
    }

    /// Each start of it, itself last.
    pub fn prefixes(&self) -> impl Iterator<Item = Self> {
        (1..=self.length).map(|length| self.with_length(length))
    }
}

impl ScopeRef {
    /// Where `word` stands on its own within this scope.
    pub fn spans_of_word(&self, word: &Name) -> Vec<Span> {
        let file = self.file();
        let region = self.scope().span;
        let starts = memmem::find_iter(&file.text[region.range()], word.as_bytes());
        let spans = starts.map(|start| {
            let start = region.start() + start;
            Span::new(start, start + word.as_bytes().len())
        });
        spans
            .filter(|&span| {
                is_free_word(file.language, &file.text, span) || self.follows_flag(span)
            })
            .collect()
    }

    /// As the `WIDTH` of the format string `"{:0WIDTH$}"` does.
    fn follows_flag(&self, word: Span) -> bool {
        let is_it = |reference: &Reference| reference.name_span() == word;
        if !self.file().text[..word.start()].ends_with(b"0") {
            return false;
        }
        matches!(self.occurrence_at(word), Occurrence::References(found) if found.iter().any(is_it))
    }

    /// The reference that ends where `word` does: the first, if a group of imports shares it.
    pub fn first_reference_at(&self, word: Span) -> Option<Reference> {
        match self.occurrence_at(word) {
            Occurrence::References(references) => references.into_iter().next(),
            _ => None,
        }
    }

    /// What the word that ends where `word` does is.
    pub fn occurrence_at(&self, word: Span) -> Occurrence {
        let Some(scope) = self.scope_at(word.start()) else {
            return Occurrence::TooDeep;
        };
        let contents = scope.contents();
        let length_in = |segments: &[Span]| {
            let position = segments.iter().position(|it| it.end() == word.end())?;
            Some(position + 1)
        };

        if let Some(position) = contents.mention_at(word.end() - 1)
            && let Some(length) = length_in(&contents.mentions[position].segments)
        {
            let holder = Holder::Mention { scope, position };
            return Occurrence::References(vec![Reference { holder, length }]);
        }

        if contents.imports.iter().any(|it| it.span.contains(word)) {
            let references = scope.leaves().filter_map(|leaf| {
                let length = length_in(&leaf.leaf().segment_spans)?;
                let holder = Holder::Import(leaf);
                Some(Reference { holder, length })
            });
            return Occurrence::References(references.collect());
        }

        let mut named = contents.declarations_of(&scope.file().name_at(word));
        match named.find(|&position| contents.declarations[position].span.end() == word.end()) {
            Some(position) => Occurrence::Declaration(DeclarationRef { scope, position }),
            None => Occurrence::Other,
        }
    }

    /// The references within this scope that end in `name`. `None` if some are nested too deep.
    pub fn references_to(&self, name: &Name) -> Option<Vec<Reference>> {
        let mut references = Vec::new();
        for span in self.spans_of_word(name) {
            match self.occurrence_at(span) {
                Occurrence::References(found) => references.extend(found),
                Occurrence::Declaration(_) | Occurrence::Other => {}
                Occurrence::TooDeep => return None,
            }
        }
        Some(references)
    }

    /// The whole mentions and imports that start in `span`, in this scope and those within it.
    pub fn references_in(&self, span: Span) -> Vec<Reference> {
        let mut references = Vec::new();
        let mut pending = Vec::from_iter(self.scope_round(span));
        while let Some(scope) = pending.pop() {
            references.extend(scope.own_references_in(span));
            let children = &scope.contents().children;
            let first = children.partition_point(|child| child.span.end() < span.start());
            let reached = children[first..]
                .iter()
                .take_while(|it| it.span.start() < span.end());
            let read = reached.filter(|child| child.depth <= SCOPE_DEPTH_LIMIT);
            pending.extend(read.map(|child| scope.child(child)));
        }
        references
    }

    /// The innermost scope that holds all of `span`.
    fn scope_round(&self, span: Span) -> Option<Self> {
        let innermost = self.scope_at(span.start())?;
        let mut outwards = innermost.outwards();
        let found = outwards.find(|scope| scope.scope().span.contains(span) || scope.is(self));
        found.cloned()
    }

    fn own_references_in(&self, span: Span) -> Vec<Reference> {
        let contents = self.contents();
        let first = contents
            .mentions
            .partition_point(|it| it.start < span.start());
        let end = contents
            .mentions
            .partition_point(|it| it.start < span.end());
        let mut references: Vec<_> = (first..end)
            .map(|position| Reference {
                length: contents.mentions[position].segments.len(),
                holder: Holder::Mention {
                    scope: self.clone(),
                    position,
                },
            })
            .collect();

        if contents.imports.iter().any(|it| it.span.overlaps(span)) {
            for leaf in self.leaves() {
                let length = leaf.leaf().segment_spans.len();
                if length > 0 && span.contains(leaf.leaf().span) {
                    let holder = Holder::Import(leaf);
                    references.push(Reference { holder, length });
                }
            }
        }
        references
    }
}

/// Whether `span` is a whole word, and not the name of a field or a method.
pub fn is_free_word(language: &dyn Language, text: &[u8], span: Span) -> bool {
    let gaps = language.gap_scanner();
    let is_word_byte = |byte: Option<&u8>| byte.is_some_and(|&byte| gaps.is_word_byte(byte));
    !is_word_byte(text[..span.start()].last())
        && !is_word_byte(text.get(span.end()))
        && !language.is_member_at(text, span)
}
