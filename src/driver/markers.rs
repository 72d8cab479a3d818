//! Reads the `// rewrite: skip` comments of a file, for one strategy.
//!
//! Any text may follow `skip` as a reason, and such a comment protects its code from every rule.
//! So it only gives that up if each of its words names a binding.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::named_document::NamedDocument;
use super::pipeline::{Pipeline, visit_items};
use crate::engine::{Marked, Markers, Silence};
use crate::lang::{Doctest, Documents, SkipWords, VerbatimKind};
use crate::program::Steps;
use crate::source::Document;
use crate::term::{Arena, Label, ParseOnDemand, Span, Term};

struct Comment {
    start: usize,
    silence: Silence,
}

impl Pipeline<'_, '_> {
    pub fn markers(&self) -> &Markers {
        self.markers.get_or_init(|| {
            let span = self.file.document.span();
            let inherited = self.file.outer.iter().flat_map(|outer| outer.silences);
            let inherited = inherited.cloned().map(|silence| Marked { span, silence });
            Markers::new(inherited.chain(self.marked_code()).collect())
        })
    }

    /// Those of the markers on what the doc test documents, and on the code round that.
    pub fn silences_of(&self, doctest: &Doctest) -> Vec<Silence> {
        let mut silences = Vec::new();
        let document = self.file.document;
        if !document.may_have_marker() {
            return silences;
        }

        let comment = doctest.comment;
        let mut node = document.split_into_items();
        loop {
            let mut children = node.children.iter();
            let next = children.find(|child| child.placement.span.end() > comment.start());
            let Some(&next) = next else {
                return silences;
            };
            let encloses = next.placement.span.contains(comment);
            if !encloses && doctest.documents == Documents::WhatEncloses {
                return silences;
            }

            // A marker among the attributes is only seen by parsing. A broken item has none.
            node = document.parsed(next);
            if next.protected || (node.protected && node.label == Label::Decorated) {
                silences.extend(self.markers().of_node(node).cloned());
            }
            if !encloses {
                return silences;
            }
        }
    }

    fn marked_code(&self) -> Vec<Marked> {
        let comments = self.marker_comments();
        let are_plain = comments
            .iter()
            .all(|it| matches!(it.silence, Silence::Everything));
        if comments.is_empty() || (are_plain && self.runnable.fixers.is_empty()) {
            return Vec::new();
        }

        // What is parsed here must not count as code that the strategy has looked at.
        let Document { language, text, .. } = *self.file.document;
        let arena = Arena::default();
        let document = &Document::new(language, text, &arena);
        let file = NamedDocument {
            document,
            name: self.file.name,
            outer: self.file.outer,
        };
        let Ok(visited) = visit_items(file, |root| marked_nodes(document, root, &comments)) else {
            return Vec::new();
        };

        let mut marked = visited.result;
        marked.retain(|it| visited.broken.iter().all(|item| item.span != it.span));
        marked
    }

    fn marker_comments(&self) -> Vec<Comment> {
        let document = self.file.document;
        if !document.may_have_marker() {
            return Vec::new();
        }

        let mut known = FxHashMap::default();
        let mut comments = Vec::new();
        for found in document.language.verbatim(document.text, document.span()) {
            let text = &document.text[found.span.range()];
            if found.kind != VerbatimKind::Literal
                && let Some(words) = SkipWords::of(text)
            {
                let key = (words.words.clone(), words.is_list);
                let silence = known.entry(key).or_insert_with(|| self.silence(&words));
                comments.push(Comment {
                    start: found.span.start(),
                    silence: silence.clone(),
                });
            }
        }
        comments
    }

    fn silence(&self, SkipWords { words, is_list }: &SkipWords) -> Silence {
        if !self.options.heeds_markers {
            return Silence::Only(Rc::default());
        }

        let program = self.program;
        let is_name = |word: &&str| program.bindings_named(word).next().is_some();
        let names: Vec<_> = match is_list {
            true => words.iter().copied().filter(is_name).collect(),
            false => words.iter().copied().take_while(is_name).collect(),
        };
        let bindings = names.iter().flat_map(|name| program.bindings_named(name));
        let steps = bindings.flat_map(|it| program.steps_to_silence(self.runnable.root, it));
        let steps = Rc::new(steps.collect::<Steps>());

        let is_prose = words.is_empty() || (names.is_empty() && !is_list);
        if is_prose {
            Silence::Everything
        } else if names.len() == words.len() {
            Silence::Only(steps)
        } else if self.runnable.fixers.is_empty() {
            Silence::Everything
        } else {
            // It may be a reason, or name the lint of another strategy.
            Silence::ChangesAnd(steps)
        }
    }
}

/// The protected nodes, each with the comments before it and among its decorations. Only what has
/// one of `comments` in it or before it is parsed.
fn marked_nodes<'a>(document: &Document<'a>, root: Term<'a>, comments: &[Comment]) -> Vec<Marked> {
    let between = |start: usize, end: usize| {
        let position = |offset| comments.partition_point(|it| it.start < offset);
        &comments[position(start)..position(end.max(start))]
    };

    let mut marked = Vec::new();
    let mut pending = vec![(root, 0)];
    while let Some((parent, mut after)) = pending.pop() {
        for &child in parent.children {
            let span = child.placement.span;
            let mut own: Vec<_> = between(after, span.start()).iter().collect();
            let has_some_inside = !between(span.start(), span.end()).is_empty();
            after = after.max(span.end());
            if own.is_empty() && !has_some_inside {
                continue;
            }

            let node = document.parsed(child);
            if has_some_inside {
                pending.push((node, span.start()));
            }
            if node.label == Label::Decorated {
                for (left, right) in node.children.iter().zip(&node.children[1..]) {
                    own.extend(between(
                        left.placement.span.end(),
                        right.placement.span.start(),
                    ));
                }
            }
            if node.protected {
                let mut spans: Vec<Span> = [child, node]
                    .iter()
                    .flat_map(|it| it.source_span())
                    .collect();
                spans.dedup();
                for span in spans {
                    let silences = own.iter().map(|comment| comment.silence.clone());
                    marked.extend(silences.map(|silence| Marked { span, silence }));
                }
            }
        }
    }
    marked
}
