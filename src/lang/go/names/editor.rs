//! Edits a file's imports, as goimports would place them and gofmt would leave them.

use super::imports::{Header, ImportDeclaration, ImportSpec, show_spec};
use super::package_name::looks_standard;
use crate::lang::draft::{Draft, Mark};
use crate::lang::{Import, ImportEdit, LibraryDependency, Name, TextReplacement};
use crate::term::Span;
use crate::text::{has_blank_line_before, next_line_after_blanks};

const COMMENT: &str = "//";

/// What the editor asks about a path whose package is at hand.
pub type KnownPackage<'k> = &'k dyn Fn(&Name) -> Option<LibraryDependency>;

pub fn edit_imports(
    source: &[u8],
    edits: &[ImportEdit],
    known: KnownPackage,
) -> Vec<TextReplacement> {
    let mut editor = Editor {
        draft: Draft::new(source),
        known,
    };
    let mut steps = Vec::new();
    for edit in edits {
        let (old, new) = match edit {
            ImportEdit::Remove(old) => (Some(old), None),
            ImportEdit::Replace { old, new } => (Some(old), Some(new)),
            ImportEdit::Add { new, .. } | ImportEdit::AddLike { new, .. } => (None, Some(new)),
        };
        // The mark is on the closing quote, where no other edit starts.
        let old = old.map(|it| editor.draft.mark(it.leaf.end() - 1));
        steps.push(Step { old, new });
    }

    // A group is kept for what is added to it, and a lone import makes way.
    steps.retain(|step| !editor.edit_lone_import(step));
    for step in &steps {
        if let Some(new) = step.new {
            let comment = editor.take_comment(step.old);
            editor.add(new, &comment);
        }
    }
    for old in steps.iter().filter_map(|step| step.old) {
        editor.remove(old);
    }
    editor.align_comments();
    editor.draft.replacements()
}

struct Step<'s> {
    old: Option<Mark>,
    new: Option<&'s Import>,
}

struct Editor<'e> {
    draft: Draft<'e>,
    known: KnownPackage<'e>,
}

impl Editor<'_> {
    fn find(&self, mark: Mark) -> Option<(ImportDeclaration, ImportSpec)> {
        let offset = self.draft.offset(mark);
        Header::of(self.draft.text())
            .declarations
            .into_iter()
            .find_map(|declaration| {
                let spec = declaration
                    .specs
                    .iter()
                    .find(|it| it.span.end() == offset + 1)?
                    .clone();
                Some((declaration, spec))
            })
    }

    fn spec_text(&self, import: &Import) -> String {
        let known = (self.known)(&import.path.segments[0]);
        show_spec(import, known.as_ref().map(|it| &it.name))
    }

    fn is_standard(&self, path: &Name) -> bool {
        looks_standard(path.as_str()) && (self.known)(path).is_none()
    }

    /// Whether the step is about an import outside any group, and so is done.
    fn edit_lone_import(&mut self, step: &Step) -> bool {
        let found = step.old.and_then(|old| self.find(old));
        let Some((declaration, spec)) = found.filter(|(it, _)| !it.is_group) else {
            return false;
        };
        match step.new {
            Some(new) => self
                .draft
                .replace(spec.span, self.spec_text(new).as_bytes()),
            None => self.draft.remove_statement(declaration.span),
        }
        true
    }

    /// The comment at the end of a replaced import goes on with its successor.
    fn take_comment(&mut self, old: Option<Mark>) -> Vec<u8> {
        let end = old.map(|it| self.draft.offset(it) + 1);
        let Some(span) = end.and_then(|end| {
            Some(Span::new(
                end,
                self.draft.comment_after(end, COMMENT)?.end(),
            ))
        }) else {
            return Vec::new();
        };
        let comment = self.draft.text()[span.range()].to_vec();
        self.draft.replace(span, b"");
        comment
    }

    fn remove(&mut self, old: Mark) {
        self.draft.remove_directive(
            self.draft.offset(old) + 1,
            COMMENT,
            &["nolint", "lint:", "#nosec"],
        );
        let Some((declaration, spec)) = self.find(old).filter(|(_, spec)| !spec.is_cgo()) else {
            return;
        };
        let text = self.draft.text();
        let around = [
            declaration.span.start()..spec.span.start(),
            spec.span.end()..declaration.span.end(),
        ];
        let has_comment = around.into_iter().any(|it| text[it].contains(&b'/'));
        match declaration.specs.len() {
            1 if !has_comment => self.draft.remove_statement(declaration.span),
            _ => self.draft.remove_statement(spec.span),
        }
    }

    fn add(&mut self, import: &Import, comment: &[u8]) {
        let path = &import.path.segments[0];
        let line = [self.spec_text(import).as_bytes(), comment].concat();
        let mut header = Header::of(self.draft.text());
        header.declarations.retain(|it| !it.is_cgo());

        let groups = header
            .declarations
            .iter()
            .filter(|it| it.is_group && !it.specs.is_empty());
        let likeness =
            |group: &&ImportDeclaration| group.specs.iter().map(|it| self.likeness(it, path)).max();
        match (
            groups.rev().max_by_key(likeness),
            header.declarations.as_slice(),
        ) {
            (Some(group), _) => self.add_to_group(group, path, &line),
            (None, [lone]) if !lone.is_group && self.draft.stands_alone(lone.span, COMMENT) => {
                let span = Span::new(
                    lone.specs[0].span.start(),
                    self.draft.line_end(lone.span.end()),
                );
                self.draft.insert(span.end(), b"\n)");
                self.draft.insert(span.start(), b"(\n\t");
                self.add(import, comment);
            }
            (None, _) => self.add_declaration(&header, path, &line),
        }
    }

    fn add_declaration(&mut self, header: &Header, path: &Name, line: &[u8]) {
        let statement = [b"import ", line].concat();
        let is_earlier = |it: &&ImportDeclaration| it.specs.iter().all(|spec| spec.path <= *path);
        let earlier = header.declarations.iter().take_while(is_earlier).last();
        let (previous, gap): (_, &[u8]) =
            match (earlier, header.declarations.first(), header.package) {
                (Some(earlier), ..) => (earlier.span, b"\n"),
                (None, Some(first), _) => {
                    return self
                        .draft
                        .insert(first.span.start(), &[&statement[..], b"\n"].concat());
                }
                (None, None, Some(package)) => (package, b"\n\n"),
                (None, None, None) => {
                    return self.draft.insert(
                        self.draft.line_start(0),
                        &[&statement[..], b"\n\n"].concat(),
                    );
                }
            };

        let (text, end) = (self.draft.text(), previous.end());
        if next_line_after_blanks(text, end).is_none()
            && self.draft.comment_after(end, COMMENT).is_none()
        {
            return self.draft.insert(end, &[b"; ", &statement[..]].concat());
        }
        let end = self.draft.line_end(end);
        let below = next_line_after_blanks(text, end).unwrap_or(end);
        let is_tight = earlier.is_none() && next_line_after_blanks(text, below).is_none();
        self.draft.insert(
            end,
            &[gap, &statement, if is_tight { b"\n" } else { b"" }].concat(),
        );
    }

    /// The greater, the better a neighbour `spec` is for an import of `path`.
    fn likeness(&self, spec: &ImportSpec, path: &Name) -> (bool, bool, usize) {
        let elements = spec.path.as_str().split('/').zip(path.as_str().split('/'));
        (
            self.is_standard(&spec.path) == self.is_standard(path),
            spec.alias.as_ref().is_none_or(|it| it.as_str() != "_"),
            elements.take_while(|(theirs, ours)| theirs == ours).count(),
        )
    }

    fn add_to_group(&mut self, group: &ImportDeclaration, path: &Name, line: &[u8]) {
        let specs = &group.specs;
        if !specs.iter().all(|it| self.draft.stands_alone(it.span, "/")) {
            let separator: &[u8] = if line.ends_with(b"\"") { b"; " } else { b"\n" };
            return match specs.iter().find(|it| it.path > *path) {
                Some(later) => self
                    .draft
                    .insert(later.span.start(), &[line, separator].concat()),
                None if separator == b"\n" => self
                    .draft
                    .insert(specs[0].span.start(), &[line, separator].concat()),
                None => self.draft.insert(
                    specs[specs.len() - 1].span.end(),
                    &[separator, line].concat(),
                ),
            };
        }

        let line = [&self.draft.indent_at(specs[0].span.start()), line].concat();
        let above = |spec: &ImportSpec| self.draft.above_comments(spec.span.start(), COMMENT);
        let below = |spec: &ImportSpec| self.draft.line_end(spec.span.end());
        let sections =
            specs.chunk_by(|_, next| !has_blank_line_before(self.draft.text(), above(next)));
        let likeness =
            |section: &&[ImportSpec]| section.iter().map(|it| self.likeness(it, path)).max();
        let is_akin =
            |section: &&[ImportSpec]| likeness(section).is_some_and(|(is_akin, ..)| is_akin);

        let (offset, before, after) = match sections.rev().max_by_key(likeness).filter(is_akin) {
            Some(section) => match section.iter().take_while(|it| it.path <= *path).last() {
                Some(earlier) => (below(earlier), "\n", ""),
                None => (above(&section[0]), "", "\n"),
            },
            None if self.is_standard(path) => (above(&specs[0]), "", "\n\n"),
            None => (below(&specs[specs.len() - 1]), "\n\n", ""),
        };
        self.draft.insert(
            offset,
            &[before.as_bytes(), &line, after.as_bytes()].concat(),
        );
    }

    /// gofmt puts the comments of successive lines in one column.
    fn align_comments(&mut self) {
        let mut gaps = Vec::new();
        for group in Header::of(self.draft.text())
            .declarations
            .iter()
            .filter(|it| it.is_group)
        {
            let commented = group
                .specs
                .iter()
                .filter(|it| self.draft.stands_alone(it.span, COMMENT));
            let commented = commented.filter_map(|it| {
                Some((it.span, self.draft.comment_after(it.span.end(), COMMENT)?))
            });
            let commented: Vec<_> = commented.collect();

            let is_next = |(_, above): &(Span, Span), (spec, _): &(Span, Span)| {
                next_line_after_blanks(self.draft.text(), above.end())
                    == Some(self.draft.line_start(spec.start()))
            };
            for run in commented.chunk_by(is_next) {
                let width = run.iter().map(|(spec, _)| spec.len()).max().unwrap_or(0);
                let gap = |(spec, comment): &(Span, Span)| {
                    (
                        Span::new(spec.end(), comment.start()),
                        width + 1 - spec.len(),
                    )
                };
                gaps.extend(run.iter().map(gap));
            }
        }
        for (gap, width) in gaps.into_iter().rev() {
            self.draft.replace(gap, " ".repeat(width).as_bytes());
        }
    }
}
