//! Reads what stands between the delimiters of a macro or attribute, as a whole.

use super::builder::Builder;
use super::misread::is_misread;
use super::top_level::TopLevel;
use crate::lang::ReadError;
use crate::lang::backend::placement_for;
use crate::lang::rust::frames::Frame;
use crate::lang::rust::kind::Kind;
use crate::lang::rust::lexer::Lexer;
use crate::term::{Label, Node, Role, Span, Term, with_stack};

/// How many commas are tried as the end of an expression or pattern, which may hold some itself.
const COMMAS_TRIED: usize = 4;

/// A macro's arguments, and what their top level says is worth trying.
pub struct Group<'a> {
    build: Builder<'a>,
    kind: Kind,
    span: Span,
    inside: Span,
    pub top: TopLevel,
}

impl<'a> Group<'a> {
    pub fn new(build: Builder<'a>, span: Span) -> Self {
        let inside = Span::new(span.start() + 1, span.end() - 1);
        Self {
            build,
            kind: Kind::macro_list(build.source[span.start()]),
            span,
            inside,
            top: TopLevel::of(build, inside),
        }
    }

    pub fn with(&self, children: &[Term<'a>]) -> Term<'a> {
        let placement = placement_for(Role::Other);
        self.build.node(self.kind, children, self.span, placement)
    }

    pub fn error(&self) -> ReadError {
        ReadError::Syntax(self.inside.start())
    }

    /// The likeliest first, since a failed parse is slow.
    fn frames(&self) -> &'static [Frame] {
        let source = self.build.source;
        let code = self.top.code.unwrap_or(self.inside);
        let first = Lexer::new(source, code).next_code();
        let starts_with_item = matches!(
            first.map(|first| first.text(source)),
            Some(b"#" | b"pub" | b"fn" | b"impl" | b"mod" | b"use" | b"struct")
        );
        let may_repeat = self.kind == Kind::MacroBrackets && !source[code.range()].ends_with(b";");

        match self.top.semicolons {
            _ if self.top.is_foreign => &[],
            0 if starts_with_item => &[Frame::STATEMENTS, Frame::ARGUMENTS],
            0 => &[Frame::ARGUMENTS, Frame::STATEMENTS],
            1 if may_repeat => &[Frame::REPEAT, Frame::STATEMENTS],
            _ => &[Frame::STATEMENTS],
        }
    }

    pub fn as_code(&self) -> Result<Term<'a>, ReadError> {
        let build = self.build;
        for frame in self.frames() {
            let list = match frame.read(build, self.inside) {
                Err(ReadError::Syntax(_)) => continue,
                read => read?,
            };
            if list.children.iter().any(|child| is_misread(child)) {
                continue;
            }
            if Kind::ArrayRepeat.is(list) {
                let placement = placement_for(Role::Other);
                return Ok(build.node(Kind::MacroRepeat, list.children, self.span, placement));
            }

            let mut arguments = list.children.to_vec();
            for argument in arguments.iter_mut().skip(1) {
                *argument = with_argument_name(build, argument);
            }
            return Ok(self.with(&arguments));
        }
        Err(self.error())
    }

    pub fn as_expression_and_pattern(&self) -> Result<Term<'a>, ReadError> {
        let Self { build, inside, .. } = *self;
        let mut error = self.error();
        for (nth, &comma) in self.top.commas.iter().enumerate().take(COMMAS_TRIED) {
            let Ok(subject) = Frame::ARGUMENTS.read(build, Span::new(inside.start(), comma)) else {
                continue;
            };

            let later = self.top.commas[nth + 1..]
                .iter()
                .copied()
                .take(COMMAS_TRIED);
            for end in later.chain([inside.end()]) {
                match Frame::PATTERN.read(build, Span::new(comma + 1, end)) {
                    Ok(arm) => {
                        let rest = Span::new(inside.end().min(end + 1), inside.end());
                        let rest = Frame::ARGUMENTS.read(build, rest)?;
                        let pattern = [guarded_pattern(build, arm)];
                        return Ok(self.with(&[subject.children, &pattern, rest.children].concat()));
                    }
                    Err(other) => error = other,
                }
            }
        }
        Err(error)
    }

    /// One expression, without a comma after it. In `0 $(- $x)*` the minus is no part of it.
    pub fn as_operand(&self) -> Result<Term<'a>, ReadError> {
        let Self { build, inside, .. } = *self;
        let mut children = vec![build.token(Span::new(self.span.start(), inside.start()))];

        let mut code = self.top.code.unwrap_or(inside);
        let bytes = build.source[code.range()].iter();
        let operator_length = bytes.take_while(|byte| b"+-*/%^&|".contains(byte)).count();
        if operator_length > 0 {
            let operator = Span::new(code.start(), code.start() + operator_length);
            children.push(build.token(operator));
            code = Span::new(operator.end(), code.end());
        }

        match Frame::ARGUMENTS.read(build, code)?.children {
            [operand] if !is_misread(operand) => children.push(operand),
            _ => return Err(self.error()),
        }
        children.push(build.token(Span::new(inside.end(), self.span.end())));
        Ok(build.joined(Kind::MacroOperand, &children, placement_for(Role::Other)))
    }

    /// Attributes hold names, literals, `key = value` and nested lists.
    pub fn as_attribute_arguments(&self) -> Result<Term<'a>, ReadError> {
        let build = Builder {
            sole_role: Some(Role::Other),
            ..self.build
        };
        let list = Frame::ARGUMENTS.read(build, self.inside)?;
        if has_operator(list) {
            return Err(self.error());
        }
        Ok(self.with(list.children))
    }
}

fn has_operator(term: Term) -> bool {
    term.label == Label::Op || with_stack(|| term.children.iter().any(|child| has_operator(child)))
}

/// In `println!("{n}", n = 1)`, `n` names an argument. It is not a variable.
pub fn with_argument_name<'a>(build: Builder<'a>, argument: Term<'a>) -> Term<'a> {
    let (Some(Kind::AssignmentExpression), &[name, equals, value]) =
        (Kind::of(argument), argument.children)
    else {
        return argument;
    };
    if name.label != Label::Name || argument.placement.statement {
        return argument;
    }

    let children = [build.in_role(name, Role::Other), equals, value];
    build.arena.node(Node {
        children: build.arena.terms(&children),
        ..*argument
    })
}

/// What an arm of `Frame::PATTERN` was made of.
pub fn guarded_pattern<'a>(build: Builder<'a>, arm: Term<'a>) -> Term<'a> {
    match *arm.undecorated().children {
        [pattern, keyword, guard, _arrow, _value] => build.joined(
            Kind::MatchPattern,
            &[pattern, keyword, guard],
            arm.placement,
        ),
        [pattern, ..] => pattern,
        [] => arm,
    }
}
