//! Cuts a file or a block into statements, by the columns of its lines.

use super::compound::compound;
use super::cursor::{Read, outer_tokens};
use super::simple::simple_statement;
use crate::lang::ReadError;
use crate::lang::backend::Grammar;
use crate::lang::python::kind::{Kind, Unparsed};
use crate::lang::python::language::{Build, Parses, Python};
use crate::lang::python::lex::{Column, Lexeme, Lexer, Line, Lines};
use crate::term::{Label, Node, Placement, Span, Term};

const COMPOUND_WORDS: [&[u8]; 8] = [
    b"async", b"class", b"def", b"for", b"if", b"try", b"while", b"with",
];
const CLAUSE_WORDS: [&[u8]; 4] = [b"elif", b"else", b"except", b"finally"];

pub fn module(build: Build<'_>, span: Span) -> Read<Vec<Term<'_>>> {
    let lines: Vec<_> = Lines::new(build.source, span).collect();
    Cutter::new(build, span, Column::default()).cut(&lines, Unparsed::Compound)
}

/// `inside` holds `lines`, of which there is at least one, and the comments round them.
pub fn statements<'a>(build: Build<'a>, lines: &[Line], inside: Span) -> Read<Vec<Term<'a>>> {
    Cutter::new(build, inside, lines[0].column).cut(lines, Unparsed::Compound)
}

pub fn cases<'a>(build: Build<'a>, lines: &[Line], inside: Span) -> Read<Vec<Term<'a>>> {
    Cutter::new(build, inside, lines[0].column).cut(lines, Unparsed::Case)
}

/// The body that follows a colon on its line.
pub fn inline_statements(build: Build<'_>, line: Line) -> Read<Vec<Term<'_>>> {
    let mut cutter = Cutter::new(build, line.code, line.column);
    cutter.simple_statements(line)?;
    Ok(cutter.statements)
}

pub fn unparsed_statement<'a>(build: Build<'a>, term: Term<'a>) -> Read<Term<'a>> {
    let (Some(unparsed), Some(span)) = (Unparsed::of(term), term.source_span()) else {
        return Ok(term);
    };
    let lines: Vec<_> = match unparsed {
        Unparsed::Simple | Unparsed::Broken => Vec::new(),
        Unparsed::Compound | Unparsed::Case => Lines::new(build.source, span).collect(),
    };
    parsed(build, unparsed, &lines, span)
}

fn parsed<'a>(build: Build<'a>, unparsed: Unparsed, lines: &[Line], span: Span) -> Read<Term<'a>> {
    let statement = match unparsed {
        Unparsed::Simple => simple_statement(build, span)?,
        Unparsed::Compound | Unparsed::Case => compound(build, lines, span.end())?,
        Unparsed::Broken => return Err(ReadError::Syntax(span.start())),
    };
    if Kind::CaseClause.is(statement) != (unparsed == Unparsed::Case) {
        return Err(ReadError::Syntax(span.start()));
    }
    Ok(as_statement(build, statement))
}

pub fn as_statement<'a>(build: Build<'a>, term: Term<'a>) -> Term<'a> {
    let placement = Placement {
        statement: true,
        ..term.placement
    };
    build.arena.with_placement(term, placement)
}

/// Where a block ends whose code ends at the start of `after`. It has the comment on its last line,
/// and those below that are deeper than its header.
pub fn end_with_comments(source: &[u8], after: Span, header: Column) -> usize {
    let mut end = after.start();
    let mut is_below = false;
    for token in Lexer::new(source, after) {
        match token.lexeme {
            Lexeme::LineEnd => is_below = true,
            Lexeme::Comment if !is_below || Column::before(source, token.start) > header => {
                end = token.end;
            }
            _ => break,
        }
    }
    end
}

struct Cutter<'a> {
    build: Build<'a>,
    inside: Span,
    column: Column,
    /// Where the comments above the next statement start.
    after: usize,
    statements: Vec<Term<'a>>,
}

impl<'a> Cutter<'a> {
    fn new(build: Build<'a>, inside: Span, column: Column) -> Self {
        Self {
            build,
            inside,
            column,
            after: inside.start(),
            statements: Vec::new(),
        }
    }

    /// A line that is indented wrongly goes with the statement above, which then does not parse.
    fn cut(mut self, lines: &[Line], with_block: Unparsed) -> Read<Vec<Term<'a>>> {
        let (source, column) = (self.build.source, self.column);
        let goes_on = |above: &Line, line: &Line| {
            line.column != column
                || CLAUSE_WORDS.contains(&line.first_word(source))
                || (above.column == column && source[above.code.start()] == b'@')
        };

        for lines in lines.chunk_by(goes_on) {
            let first = lines[0];
            if lines.len() == 1 && first.column == column && self.is_simple(first, with_block) {
                self.simple_statements(first)?;
                continue;
            }

            let after = Span::new(lines[lines.len() - 1].code.end(), self.inside.end());
            let span = Span::new(first.code.start(), end_with_comments(source, after, column));
            let unparsed = match first.column == column {
                true => with_block,
                false => Unparsed::Broken,
            };
            self.push(unparsed, lines, span)?;
        }

        let is_hole = |it: &&Term| it.label == Label::Name;
        let is_case = |it: &&Term| Kind::CaseClause.is(it) || Unparsed::of(it).is_some();
        match self
            .statements
            .iter()
            .find(|it| !is_hole(it) && !is_case(it))
        {
            Some(stray) if with_block == Unparsed::Case => {
                Err(ReadError::Syntax(stray.placement.span.start()))
            }
            _ => Ok(self.statements),
        }
    }

    fn is_simple(&self, line: Line, with_block: Unparsed) -> bool {
        let source = self.build.source;
        let word = line.first_word(source);
        if with_block == Unparsed::Case {
            return self.build.language.parses == Parses::Quote && word != b"case";
        }
        !COMPOUND_WORDS.contains(&word)
    }

    fn simple_statements(&mut self, line: Line) -> Read {
        if !line.has_semicolon {
            return self.push(Unparsed::Simple, &[line], line.code);
        }

        let tokens = outer_tokens(self.build.source, line.code).unwrap_or_default();
        let tokens = match &tokens[..] {
            [before @ .., last] if last.is(b';') => before,
            all => all,
        };
        let spans: Option<Vec<_>> = tokens
            .split(|token| token.is(b';'))
            .map(|tokens| Some(Span::new(tokens.first()?.start, tokens.last()?.end)))
            .collect();

        let Some(spans) = spans else {
            return self.push(Unparsed::Broken, &[line], line.code);
        };
        (spans.into_iter()).try_for_each(|span| self.push(Unparsed::Simple, &[line], span))
    }

    fn push(&mut self, unparsed: Unparsed, lines: &[Line], span: Span) -> Read {
        let build = self.build;
        let mut statement = build.unparsed_item(unparsed.fragment(), span, self.after);
        let protected = statement.protected || self.has_marker_beside(lines);
        if build.language.parses != Parses::OnDemand {
            statement = parsed(build, unparsed, lines, span)?;
        }
        if protected {
            statement = build.arena.node(Node {
                protected,
                ..*statement
            });
        }

        self.after = span.end().max(self.end_of_line(lines[lines.len() - 1]));
        self.statements.push(statement);
        Ok(())
    }

    /// Whether a `rewrite: skip` ends the statement's first line, or stands among its decorators.
    fn has_marker_beside(&self, lines: &[Line]) -> bool {
        let source = self.build.source;
        let is_decorator = |line: &&Line| source[line.code.start()] == b'@';
        let decorators = lines.iter().take_while(is_decorator).count();
        let head = lines[decorators.min(lines.len() - 1)];

        let start = lines[0].code.end();
        Python::says_skip(source, Span::new(start, self.end_of_line(head)))
    }

    /// With its comment.
    fn end_of_line(&self, line: Line) -> usize {
        let rest = &self.build.source[line.code.end()..self.inside.end()];
        line.code.end() + memchr::memchr(b'\n', rest).unwrap_or(rest.len())
    }
}
