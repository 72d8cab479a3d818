//! Reads a file's outline, all its scopes at once, one statement after another.

use std::ops::Range;

use super::code::Code;
use super::exports::{self, Exports};
use super::expression::{ExpressionReader, Strings};
use super::imports::Statement;
use super::in_text::{self, mention};
use super::scopes::{BlockKind, Scopes};
use crate::lang::Name;
use crate::lang::outline::{Contents, GenericName, ScopeKind, TextKind, Visibility};
use crate::lang::python::language::code_in;
use crate::lang::python::lex::{Line, Lines};
use crate::term::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Module,
    /// An `__init__.py`.
    Package,
}

pub fn read_file(source: &[u8], kind: FileKind) -> Contents {
    let mut reader = Reader {
        code: Code::new(source, Span::at(0)),
        scopes: Scopes::new(source),
        exports: Exports::default(),
        postpones_annotations: false,
        end: 0,
    };
    let whole = code_in(source, Span::new(0, source.len()));
    let lines: Vec<_> = Lines::new(source, whole).collect();
    for index in 0..lines.len() {
        reader.line(&lines[index..]);
    }
    reader.comments_before(source.len());

    let mut contents = reader.scopes.finish(reader.end);
    contents.exports = reader.exports.list();
    for statement in &mut contents.imports {
        let leaf = &statement.leaves[0];
        if reader.exports.lists(leaf)
            || exports::is_marked(source, statement.span, leaf)
            || (kind == FileKind::Package && exports::is_offered_by_package(leaf))
        {
            statement.visibility = Visibility::Public;
        }
    }
    contents
}

struct Reader<'s> {
    /// The line that is being read.
    code: Code<'s>,
    scopes: Scopes<'s>,
    exports: Exports,
    postpones_annotations: bool,
    /// Of what has been read.
    end: usize,
}

impl Reader<'_> {
    /// Reads the first of `lines`.
    fn line(&mut self, lines: &[Line]) {
        let line = lines[0];
        self.comments_before(line.code.start());
        self.scopes.close_before(line.column, self.end);
        self.comments_before(line.code.end());
        self.code = Code::new(self.code.source, line.code);
        self.end = line.code.end();

        let mut body = self.code.all();
        let keyword = usize::from(self.code.text(0) == b"async");
        if let Some(kind) = self.block_kind(keyword) {
            let colon = self.code.find(body.clone(), b":");
            let parameters = self.header(keyword..colon, lines);
            let start = self.code.tokens.get(colon).map_or(self.end, |it| it.end);
            self.scopes.open(kind, line.column, start);
            self.bind(parameters, start);
            body.start = colon + 1;
        }
        for statement in self.code.split(body, b";") {
            self.statement(statement);
        }
    }

    fn comments_before(&mut self, offset: usize) {
        let source = self.code.source;
        for comment in in_text::type_comments(source, Span::new(self.end, offset)) {
            self.scopes
                .contents()
                .mentions
                .extend(in_text::in_comment(source, comment));
            self.end = comment.end();
        }
    }

    fn block_kind(&self, keyword: usize) -> Option<BlockKind> {
        let code = &self.code;
        Some(match code.text(keyword) {
            b"def" => BlockKind::Scope(ScopeKind::Function),
            b"class" => BlockKind::Scope(ScopeKind::Class),
            b"if" | b"elif" | b"else" | b"while" | b"for" | b"with" => BlockKind::Branch,
            b"try" | b"except" | b"finally" => BlockKind::Branch,
            b"case" if self.scopes.is_in_match() => BlockKind::Branch,
            b"match" if code.text_before(code.tokens.len()) == b":" => BlockKind::Match,
            _ => return None,
        })
    }

    fn bind(&mut self, words: Vec<Span>, takes_effect: usize) {
        for word in words {
            self.scopes.bind(word, takes_effect);
        }
    }

    fn expression(&mut self, within: Range<usize>, strings: Strings) {
        let contents = self.scopes.contents();
        for word in ExpressionReader::read(&mut self.code, within, strings, contents) {
            self.scopes.bind(word, word.end());
        }
    }

    fn annotation(&mut self, within: Range<usize>) {
        if self.postpones_annotations && !within.is_empty() {
            let span = self
                .code
                .span(within.start)
                .join(self.code.span(within.end - 1));
            self.scopes.contents().unevaluated.push(span);
        }
        self.expression(within, Strings::Types);
    }

    /// Gives the parameters, which the block binds.
    fn header(&mut self, header: Range<usize>, lines: &[Line]) -> Vec<Span> {
        let rest = header.start + 1..header.end;
        let targets = match self.code.text(header.start) {
            b"def" | b"class" => return self.definition(header, lines),
            b"for" => self
                .code
                .take_targets(rest.start..self.code.find(rest.clone(), b"in")),
            b"case" => self.captures(rest.start..self.code.find(rest.clone(), b"if")),
            _ => self.targets_after_as(rest.clone()),
        };
        self.expression(rest, Strings::Values);
        self.bind(targets, self.end);
        Vec::new()
    }

    fn targets_after_as(&mut self, within: Range<usize>) -> Vec<Span> {
        let mut targets = Vec::new();
        for at in within.clone() {
            if self.code.text(at) == b"as" {
                let is_end = |&it: &usize| matches!(self.code.text(it), b"," | b")" | b"as");
                let end = self.code.outer(at + 1..within.end).find(is_end);
                targets.extend(self.code.take_targets(at + 1..end.unwrap_or(within.end)));
            }
        }
        targets
    }

    /// The names that the pattern of a `case` binds.
    fn captures(&mut self, pattern: Range<usize>) -> Vec<Span> {
        let mut captures = Vec::new();
        for at in pattern {
            let code = &mut self.code;
            let is_part =
                code.text_before(at) == b"." || matches!(code.text(at + 1), b"." | b"(" | b"=");
            if code.is_name(at) && !is_part {
                let word = code.take_target(at);
                captures.extend((code.text(at) != b"_").then_some(word));
            }
        }
        captures
    }

    fn definition(&mut self, header: Range<usize>, lines: &[Line]) -> Vec<Span> {
        let name = header.start + 1;
        if !self.code.is_name(name) {
            return Vec::new();
        }
        let body = lines[1..]
            .iter()
            .take_while(|it| it.column > lines[0].column);
        let end = body.last().unwrap_or(&lines[0]).code.end();
        self.scopes.bind(self.code.span(name), end);

        let list = self.type_parameters(name + 1, end);
        if self.code.text(header.start) == b"class" {
            self.expression(list..header.end, Strings::Bases);
            return Vec::new();
        }
        self.annotation(self.code.after(list)..header.end);
        self.parameters(list, Strings::Values)
    }

    /// If they start at `list`, the code up to `end` sees them. Gives the position after them.
    fn type_parameters(&mut self, list: usize, end: usize) -> usize {
        if self.code.text(list) != b"[" {
            return list;
        }
        let reach = Span::new(self.code.span(list).start(), end);
        for word in self.parameters(list, Strings::Types) {
            self.scopes.contents().parameters.push(GenericName {
                name: Name::new(&self.code.source[word.range()]),
                reach,
                alias_of: None,
            });
        }
        self.code.after(list)
    }

    /// Reads the annotations and defaults in the brackets at `list`, and gives the names.
    fn parameters(&mut self, list: usize, in_defaults: Strings) -> Vec<Span> {
        let mut names = Vec::new();
        for parameter in self.code.split(self.code.inside(list), b",") {
            let Some(name) = parameter.clone().find(|&at| self.code.is_name(at)) else {
                continue;
            };
            names.push(self.code.span(name));

            let equals = self.code.find(parameter.clone(), b"=");
            self.annotation(name + 1..equals);
            self.expression(equals + 1..parameter.end, in_defaults);
        }
        names
    }

    fn statement(&mut self, statement: Range<usize>) {
        let (first, end) = (statement.start, self.code.span(statement.end - 1).end());
        match self.code.text(first) {
            b"import" | b"from" => {
                self.postpones_annotations |= self.code.text(first + 1) == b"__future__"
                    && statement
                        .clone()
                        .any(|at| self.code.text(at) == b"annotations");
                let import = Statement::read(&self.code, statement);
                import.into_iter().for_each(|it| self.scopes.add_import(it));
            }
            b"global" | b"nonlocal" => self.outer_names(statement),
            b"type" if statement.len() > 1 && self.code.is_name(first + 1) => {
                self.scopes.bind(self.code.span(first + 1), end);
                let equals = self.type_parameters(first + 2, end);
                self.expression(equals..statement.end, Strings::Types);
            }
            _ if statement.len() == 1 && self.code.is_string(first) => self.docstring(first),
            word => {
                if word == b"__all__" && self.scopes.kind() == ScopeKind::Module {
                    let names = self.exports.read(&self.code, statement.clone()).into_iter();
                    let listed = names.map(|name| mention(vec![name], TextKind::DocLink));
                    self.scopes.contents().mentions.extend(listed);
                }
                self.assignment(statement, end);
            }
        }
    }

    fn docstring(&mut self, at: usize) {
        let source = self.code.source;
        match in_text::content(source, self.code.span(at)) {
            Some(text) => self
                .scopes
                .contents()
                .mentions
                .extend(in_text::in_examples(source, text)),
            None => self.expression(at..at + 1, Strings::Values),
        }
    }

    fn outer_names(&mut self, statement: Range<usize>) {
        let is_global = self.code.text(statement.start) == b"global";
        for at in statement.filter(|&at| self.code.is_name(at)) {
            match is_global {
                true => self.scopes.contents().module_names.push(self.code.name(at)),
                false => self.scopes.add_nonlocal(self.code.name(at)),
            }
            self.scopes.mention(self.code.span(at));
        }
    }

    /// Also any statement that binds nothing.
    fn assignment(&mut self, statement: Range<usize>, end: usize) {
        let code = &self.code;
        if code.is_name(statement.start) && is_augmented(code.text(statement.start + 1)) {
            self.scopes.bind(code.span(statement.start), end);
        }
        let mut parts = code.split(statement, b"=");
        let Some(first) = parts.first().cloned() else {
            return;
        };

        let colon = code.find(first.clone(), b":");
        let mut in_value = Strings::Values;
        if colon < first.end {
            if code.text_before(first.end) == b"TypeAlias" {
                in_value = Strings::Types;
            }
            self.annotation(colon + 1..first.end);
            parts[0].end = colon;
        }

        let value = (parts.len() > 1 || colon == first.end)
            .then(|| parts.pop())
            .flatten();
        // In a class, an annotation alone declares a field, and hides nothing.
        let binds = value.is_some() || self.scopes.kind() != ScopeKind::Class;
        for target in parts {
            let words = self.code.take_targets(target.clone());
            self.expression(target, Strings::Values);
            if binds {
                self.bind(words, end);
            }
        }
        self.expression(value.unwrap_or_default(), in_value);
    }
}

fn is_augmented(operator: &[u8]) -> bool {
    matches!(operator, [_, .., b'=']) && !matches!(operator, b"==" | b"!=" | b"<=" | b">=" | b":=")
}
