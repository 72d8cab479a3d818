//! Adds, replaces and removes import statements.

use memchr::memmem;

use super::layout::{Layout, Placed};
use super::name_list;
use super::order::{IsOwn, Key, Place};
use crate::lang::draft::{Draft, Mark};
use crate::lang::python::names::code::Code;
use crate::lang::python::names::imports::Spelling;
use crate::lang::{Binds, Import, ImportEdit, TextReplacement};
use crate::term::Span;
use crate::text::{has_blank_line_before, next_line_after_blanks};

const COMMENT: &str = "#";

const DIRECTIVES: [&str; 6] = ["isort:", "noqa", "pragma:", "pylint:", "pyright:", "type:"];

/// In a comment at the top of a file, they show that it is about the whole file.
const WORDS_OF_HEADER: [&str; 8] = [
    "copyright",
    "license",
    "spdx",
    "flake8",
    "mypy:",
    "pylint",
    "ruff:",
    "type:",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ImportOrder {
    Free,
    /// The modules of a package may take from it what it has imported so far.
    Matters,
}

pub fn edit_imports(
    source: &[u8],
    edits: &[ImportEdit],
    order: ImportOrder,
    is_own: IsOwn,
) -> Vec<TextReplacement> {
    let mut editor = Editor {
        draft: Draft::new(source),
        order,
        is_own,
    };
    let steps: Vec<_> = edits.iter().map(|edit| editor.step(edit)).collect();

    // A statement is kept for the names that are added to it.
    let mut grown = Vec::new();
    let mut leaving = Vec::new();
    for step in steps {
        let Step {
            beside, removes, ..
        } = step;
        let outcome = step.new.map(|new| editor.add(new, &step));
        if let Some(Added::ToStatement(mark)) = outcome {
            grown.push(mark);
        }
        leaving.extend(beside.filter(|_| removes && !matches!(outcome, Some(Added::InItsPlace))));
    }
    leaving.into_iter().for_each(|old| editor.remove(old));
    for mark in grown {
        if let Some(placed) = editor.find(&Layout::of(editor.draft.text()), mark) {
            name_list::wrap(&mut editor.draft, &placed.statement);
        }
    }
    editor.draft.replacements()
}

struct Step<'s> {
    /// On the last byte of a name or a statement that is there.
    beside: Option<Mark>,
    /// That name goes.
    removes: bool,
    new: Option<&'s Import>,
}

#[derive(Clone, Copy)]
enum Added {
    AsStatement,
    ToStatement(Mark),
    /// It has replaced the old import.
    InItsPlace,
}

struct Editor<'e> {
    draft: Draft<'e>,
    order: ImportOrder,
    is_own: IsOwn<'e>,
}

impl Editor<'_> {
    fn step<'s>(&mut self, edit: &'s ImportEdit) -> Step<'s> {
        let (beside, new) = match edit {
            ImportEdit::Remove(old) => (Some(old.leaf), None),
            ImportEdit::Replace { old, new } => (Some(old.leaf), Some(new)),
            ImportEdit::Add { new, .. } => (None, Some(new)),
            ImportEdit::AddLike { statement, new } => (Some(*statement), Some(new)),
        };
        Step {
            beside: beside.map(|span| self.draft.mark(span.end() - 1)),
            removes: matches!(edit, ImportEdit::Remove(_) | ImportEdit::Replace { .. }),
            new,
        }
    }

    fn find<'l>(&self, layout: &'l Layout, mark: Mark) -> Option<&'l Placed> {
        let offset = self.draft.offset(mark);
        layout
            .imports
            .iter()
            .find(|it| it.statement.span.range().contains(&offset))
    }

    fn remove(&mut self, old: Mark) {
        self.remove_directive(old);
        let (layout, offset) = (Layout::of(self.draft.text()), self.draft.offset(old));
        let Some(Placed {
            statement,
            is_alone,
            ..
        }) = self.find(&layout, old)
        else {
            return;
        };
        let has_comment = self.draft.text()[statement.span.range()].contains(&b'#');
        match statement
            .leaves
            .iter()
            .position(|it| it.span.range().contains(&offset))
        {
            Some(index) if statement.leaves.len() > 1 => {
                name_list::remove(&mut self.draft, statement, index)
            }
            Some(_) if *is_alone => self.draft.replace(statement.span, b"pass"),
            Some(_) if has_comment => self.leave_comments(statement.span),
            Some(_) => self.draft.remove_statement(statement.span),
            None => {}
        }
    }

    /// One that ends the line of a name which goes would come to be about other code, or about the
    /// whole file.
    fn remove_directive(&mut self, old: Mark) {
        let (layout, end) = (Layout::of(self.draft.text()), self.draft.offset(old) + 1);
        let is_only_name = self
            .find(&layout, old)
            .is_some_and(|it| it.statement.leaves.len() == 1);
        let has_comma = self.draft.text().get(end) == Some(&b',');
        if is_only_name || has_comma {
            self.draft
                .remove_directive(end + usize::from(has_comma), COMMENT, &DIRECTIVES);
        }
    }

    /// Replaces a statement with the comments that are in it.
    fn leave_comments(&mut self, statement: Span) {
        let lines = self.draft.text()[statement.range()].split(|&byte| byte == b'\n');
        let comments =
            lines.filter_map(|line| Some(line[memchr::memchr(b'#', line)?..].trim_ascii_end()));
        let joint = [b"\n", &self.draft.indent_at(statement.start())[..]].concat();
        let text = Vec::from_iter(comments).join(&joint[..]);
        self.draft.replace(statement, &text);
    }

    fn comment_after(&self, placed: &Placed) -> &[u8] {
        let comment = self.draft.comment_after(placed.line.end(), COMMENT);
        comment.map_or(b"", |it| &self.draft.text()[placed.line.end()..it.end()])
    }

    fn add(&mut self, import: &Import, step: &Step) -> Added {
        let layout = Layout::of(self.draft.text());
        let spelling = Spelling::of(import);
        // What a comment says of an import, such as `noqa`, holds for its successor.
        let beside = step.beside.and_then(|mark| self.find(&layout, mark));
        let fixed = beside.filter(|it| {
            (self.order == ImportOrder::Matters && self.is_projects(import))
                || !it.is_in_head
                || !self.comment_after(it).is_empty()
        });

        let neighbours = fixed.map_or(layout.head(), std::slice::from_ref);
        if let Some(host) = self
            .host(neighbours, &spelling)
            .filter(|it| fixed.is_some() || self.comment_after(it).is_empty())
        {
            let mark = self.draft.mark(host.statement.span.start() + 1);
            name_list::add(&mut self.draft, &host.statement, &spelling.entry);
            return Added::ToStatement(mark);
        }

        let statement = spelling.statement().into_bytes();
        match fixed {
            Some(old)
                if step.removes
                    && old.statement.leaves.len() == 1
                    && !self.draft.text()[old.statement.span.range()].contains(&b'#') =>
            {
                self.draft.replace(old.statement.span, &statement);
                return Added::InItsPlace;
            }
            Some(old) => self.add_beside(old, import, &statement),
            None => self.add_to_head(&layout, import, &statement),
        }
        Added::AsStatement
    }

    fn is_projects(&self, import: &Import) -> bool {
        import.path.segments.first().is_some_and(self.is_own)
    }

    /// The statement that can take one more name.
    fn host<'p>(&self, among: &'p [Placed], new: &Spelling) -> Option<&'p Placed> {
        let is_plain = |import: &Import| {
            import.binds != Binds::Members && import.path.segments.last() == import.bound_name()
        };
        let origin_of = |it: &Placed| Spelling::of(it.statement.first()).origin;
        let plain: Vec<_> = among
            .iter()
            .filter(|it| {
                it.statement
                    .leaves
                    .iter()
                    .any(|leaf| is_plain(&leaf.import))
            })
            .collect();

        let has_a_line_for_each = plain.iter().all(|it| it.statement.leaves.len() == 1)
            && plain.windows(2).any(|pair| {
                origin_of(pair[0]).is_some() && origin_of(pair[0]) == origin_of(pair[1])
            });
        let can_join =
            new.origin.is_some() && !new.entry.contains([' ', '*']) && !has_a_line_for_each;
        plain
            .into_iter()
            .find(|it| can_join && origin_of(it) == new.origin)
    }

    fn add_beside(&mut self, old: &Placed, import: &Import, statement: &[u8]) {
        let span = old.statement.span;
        if span != old.line {
            return self.draft.insert(span.end(), &[b"; ", statement].concat());
        }

        let comment = self.comment_after(old);
        let is_directive = memmem::find(&comment.to_ascii_lowercase(), b"noqa").is_some();
        let line = [
            &self.draft.indent_at(span.start())[..],
            statement,
            if is_directive { comment } else { b"" },
        ]
        .concat();
        let keys = [Key::of(old.statement.first(), self.is_own)];
        match Place::among(&keys, &Key::of(import, self.is_own)) {
            Some(Place::Before(_)) => self.draft.insert(
                self.draft.line_start(span.start()),
                &[&line[..], b"\n"].concat(),
            ),
            _ => self.draft.insert(
                self.draft.line_end(span.end()),
                &[b"\n", &line[..]].concat(),
            ),
        }
    }

    fn add_to_head(&mut self, layout: &Layout, import: &Import, statement: &[u8]) {
        let head = layout.head();
        let keys: Vec<_> = head
            .iter()
            .map(|it| Key::of(it.statement.first(), self.is_own))
            .collect();
        let key = Key::of(import, self.is_own);
        let Some(place) = Place::among(&keys, &key) else {
            return self.add_first(layout, statement);
        };

        let is_set_apart =
            |index: usize| has_blank_line_before(self.draft.text(), self.above(head[index].line));
        let mut boundaries = (1..head.len())
            .filter(|&it| keys[it].section != keys[it - 1].section)
            .peekable();
        let parts_sections = boundaries.peek().is_none() || boundaries.any(is_set_apart);
        let joint: &[u8] = match keys[place.neighbour()].section != key.section && parts_sections {
            true => b"\n\n",
            false => b"\n",
        };

        let line = head[place.neighbour()].line;
        match place {
            Place::After(_) => self.draft.insert(
                self.draft.line_end(line.end()),
                &[joint, statement].concat(),
            ),
            Place::Before(_) => self
                .draft
                .insert(self.above(line), &[statement, joint].concat()),
        }
    }

    /// Where the comments that belong to a line start. Those about the whole file do not.
    fn above(&self, line: Span) -> usize {
        let (start, own) = (
            self.draft.above_comments(line.start(), COMMENT),
            self.draft.line_start(line.start()),
        );
        if start > self.draft.line_start(0) {
            return start;
        }

        let comments = &self.draft.text()[start..own];
        let has = |text: &[u8], word: &str| {
            memmem::find(&text.to_ascii_lowercase(), word.as_bytes()).is_some()
        };
        if WORDS_OF_HEADER.iter().any(|word| has(comments, word)) {
            return own;
        }
        let lines = comments.split_inclusive(|&byte| byte == b'\n');
        let fixed = lines.take_while(|line| line.starts_with(b"#!") || has(line, "coding"));
        start + fixed.map(<[u8]>::len).sum::<usize>()
    }

    fn add_first(&mut self, layout: &Layout, statement: &[u8]) {
        let text = self.draft.text();
        let starts_definition = |line: Span| {
            ["def ", "class ", "async ", "@"]
                .iter()
                .any(|it| text[line.range()].starts_with(it.as_bytes()))
        };
        let wanted_lines = layout
            .first_line
            .map_or(0, |it| 1 + usize::from(starts_definition(it)));

        let Some(docstring) = layout.docstring else {
            let offset = layout
                .first_line
                .map_or(text.len(), |line| self.above(line));
            return self.draft.insert(
                offset,
                &[statement, &b"\n".repeat(1 + wanted_lines)].concat(),
            );
        };
        let first_line = Code::new(text, docstring);
        if let Some(semicolon) = first_line
            .tokens
            .get(first_line.find(first_line.all(), b";"))
        {
            let offset = semicolon.start;
            return self.draft.insert(offset, &[b"; ", statement].concat());
        }
        let end = self.draft.line_end(docstring.end());
        let next_lines = std::iter::successors(Some(end), |&at| next_line_after_blanks(text, at));
        let blank_lines = next_lines.take(wanted_lines + 2).count().saturating_sub(2);
        let missing = b"\n".repeat(wanted_lines - blank_lines);
        self.draft
            .insert(end, &[b"\n\n", statement, &missing].concat());
    }
}
