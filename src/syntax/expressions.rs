//! Reads strategy expressions. From the loosest: `<>`, `<-`, `||` and `<+`, `;`, application.

use super::ast::{Condition, Connective, Expr, ExprKind, RuleExpr};
use super::error::SyntaxError;
use super::parser::{NESTING_LIMIT, Parsed, Parser};
use super::token::{ElvTokenKind, Symbol};

/// Consecutive arms with the same one of `||` and `<+` after each.
struct Stretch {
    connective: Connective,
    arms: Vec<Expr>,
}

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<Expr> {
        self.nested(Self::alternatives)
    }

    fn alternatives(&mut self) -> Parsed<Expr> {
        let mut parts = vec![self.execution()?];
        while self.eat(Symbol::Alternative) {
            parts.push(self.execution()?);
        }
        Ok(chained(Connective::Alternative, parts))
    }

    /// `s <- r`, the paper's formal way to write `s r`.
    fn execution(&mut self) -> Parsed<Expr> {
        let strategy = self.choice()?;
        if !self.eat(Symbol::RunOn) {
            return Ok(strategy);
        }
        let input = self.nested(Self::execution)?;
        Ok(applied(strategy, vec![input]))
    }

    /// `||` and `<+` group to the right. A stretch with the same one becomes one chain.
    fn choice(&mut self) -> Parsed<Expr> {
        let mut stretches: Vec<Stretch> = Vec::new();
        let mut last = self.sequence()?;
        loop {
            let connective = match self.peek() {
                ElvTokenKind::Symbol(Symbol::Choice) => Connective::Choice,
                ElvTokenKind::Symbol(Symbol::LeftChoice) => Connective::LeftChoice,
                _ => break,
            };
            self.advance();

            match stretches.last_mut() {
                Some(stretch) if stretch.connective == connective => stretch.arms.push(last),
                _ => {
                    self.descend()?;
                    let arms = vec![last];
                    stretches.push(Stretch { connective, arms });
                }
            }
            last = self.sequence()?;
        }

        while let Some(mut stretch) = stretches.pop() {
            stretch.arms.push(last);
            last = chained(stretch.connective, stretch.arms);
        }
        Ok(last)
    }

    fn sequence(&mut self) -> Parsed<Expr> {
        let mut parts = vec![self.application()?];
        while self.eat(Symbol::Semicolon) {
            parts.push(self.application()?);
        }
        Ok(chained(Connective::Sequence, parts))
    }

    fn application(&mut self) -> Parsed<Expr> {
        let function = self.operand()?;
        let mut arguments = Vec::new();
        while self.eat(Symbol::ApplyTo) || self.at_argument() {
            arguments.push(self.operand()?);
        }
        Ok(applied(function, arguments))
    }

    /// `let` starts the next declaration, so it needs parentheses to be an argument.
    fn at_argument(&self) -> bool {
        match self.peek() {
            ElvTokenKind::Symbol(Symbol::Rule | Symbol::Match | Symbol::St | Symbol::Succ) => true,
            next => next.starts_term() && !self.at_next_using(),
        }
    }

    /// Whether a term starts here rather than a strategy: strategies never start with a constant.
    fn at_closed_term(&self) -> bool {
        let parens = (0..NESTING_LIMIT)
            .take_while(|&ahead| self.sees_ahead(ahead, Symbol::OpenParen))
            .count();

        match self.peek_ahead(parens) {
            ElvTokenKind::Symbol(Symbol::CloseParen) => parens > 0,
            ElvTokenKind::Symbol(Symbol::OpenParen) => false,
            ElvTokenKind::Lower(_) | ElvTokenKind::Capture(_) => false,
            first => first.starts_term(),
        }
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let kind = match self.peek().clone() {
            // A string or a quote is a whole argument: in `replace "a" "b" $x` nothing is applied
            // to it.
            ElvTokenKind::DoubleQuoted(_) | ElvTokenKind::Quote(_) => ExprKind::Term(self.atom()?),
            _ if self.at_closed_term() => ExprKind::Term(self.term()?),
            ElvTokenKind::Lower(name) => {
                self.advance();
                ExprKind::Name(name)
            }
            ElvTokenKind::Capture(variable) => {
                self.advance();
                ExprKind::Capture(variable)
            }
            ElvTokenKind::Symbol(Symbol::OpenParen) => return self.parenthesized(),
            ElvTokenKind::Symbol(Symbol::Succ) => {
                self.advance();
                ExprKind::Term(self.term()?)
            }
            ElvTokenKind::Symbol(Symbol::Rule) => {
                self.advance();
                ExprKind::Rule(Box::new(self.nested(Self::rule)?))
            }
            ElvTokenKind::Symbol(Symbol::Match) => self.match_pattern()?,
            ElvTokenKind::Symbol(Symbol::St) => self.combinator()?,
            ElvTokenKind::Symbol(Symbol::Let) => self.local_let()?,
            _ => return self.expected("a strategy"),
        };

        let span = self.since(start);
        Ok(Expr { kind, span })
    }

    fn parenthesized(&mut self) -> Parsed<Expr> {
        self.expect(Symbol::OpenParen)?;
        let inner = self.expression()?;
        self.expect(Symbol::CloseParen)?;
        Ok(inner)
    }

    fn match_pattern(&mut self) -> Parsed<ExprKind> {
        self.expect(Symbol::Match)?;
        Ok(ExprKind::Rule(Box::new(RuleExpr {
            left: self.term()?,
            right: None,
            conditions: self.conditions()?,
        })))
    }

    fn combinator(&mut self) -> Parsed<ExprKind> {
        self.expect(Symbol::St)?;
        let parameter = self.name()?;
        self.expect(Symbol::FatArrow)?;
        let body = Box::new(self.expression()?);
        Ok(ExprKind::Combinator { parameter, body })
    }

    fn local_let(&mut self) -> Parsed<ExprKind> {
        self.expect(Symbol::Let)?;
        let bound = self.name()?;
        self.expect(Symbol::Equals)?;
        let value = Box::new(self.expression()?);
        self.expect(Symbol::In)?;
        let body = Box::new(self.expression()?);
        Ok(ExprKind::Let { bound, value, body })
    }

    /// What follows `rule`.
    fn rule(&mut self) -> Parsed<RuleExpr> {
        let left = self.term()?;
        self.expect(Symbol::Arrow)?;
        Ok(RuleExpr {
            left,
            right: Some(self.term()?),
            conditions: self.conditions()?,
        })
    }

    /// A `where` and what follows it, if there is one.
    fn conditions(&mut self) -> Parsed<Vec<Condition>> {
        let mut conditions = Vec::new();
        if self.eat(Symbol::Where) {
            conditions.push(self.condition()?);
            while self.eat(Symbol::Comma) {
                conditions.push(self.condition()?);
            }
            if self.sees(Symbol::Where) {
                return self.expected_with_help(
                    "`,`",
                    "one `where` takes all the conditions, with commas between them",
                );
            }
        }
        Ok(conditions)
    }

    fn condition(&mut self) -> Parsed<Condition> {
        let mut result = None;
        if self.sees_ahead(1, Symbol::Equals) {
            result = Some(self.variable()?);
            self.expect(Symbol::Equals)?;
        }

        // The subject is read as the last argument of the strategy.
        let before = self.application()?;
        if result.is_none() && self.eat(Symbol::Colon) {
            return self.type_condition(before);
        }

        let Expr { kind, span } = before;
        if let ExprKind::Apply {
            function,
            mut arguments,
        } = kind
            && let Some(subject) = arguments.pop().and_then(|last| last.as_variable())
        {
            return Ok(Condition {
                result,
                strategy: applied(*function, arguments),
                subject,
            });
        }

        let error = SyntaxError::new(span, "a condition is a strategy followed by a capture");
        self.fail(error.help("for example `pure $x`, or `$y = snake_case $x`"))
    }

    /// What follows the `:`. `before` is the subject, after combinators such as `not` and `assume`,
    /// each of which takes the rest of the condition.
    fn type_condition(&mut self, before: Expr) -> Parsed<Condition> {
        let start = before.span;
        let mut words = match before.kind {
            ExprKind::Apply {
                function,
                arguments,
            } => std::iter::once(*function).chain(arguments).collect(),
            _ => vec![before],
        };
        let Some(subject) = words.pop().and_then(|last| last.as_variable()) else {
            let error = SyntaxError::new(start, "only a capture has a type");
            return self.fail(error.help("write it like this: where $v : `Vec<$_>`"));
        };
        if !matches!(self.peek(), ElvTokenKind::Quote(_)) {
            return self.expected("a type between backticks");
        }

        let pattern = self.atom()?;
        let mut strategy = Expr {
            span: subject.span.join(pattern.span),
            kind: ExprKind::HasType(pattern),
        };
        while let Some(combinator) = words.pop() {
            self.descend()?;
            strategy = applied(combinator, vec![strategy]);
        }
        Ok(Condition {
            result: None,
            strategy,
            subject,
        })
    }
}

/// There must be a part. A single one stands for itself.
fn chained(connective: Connective, mut parts: Vec<Expr>) -> Expr {
    let [first, .., last] = parts.as_slice() else {
        return parts.remove(0);
    };
    Expr {
        span: first.span.join(last.span),
        kind: ExprKind::Chain(connective, parts),
    }
}

fn applied(function: Expr, arguments: Vec<Expr>) -> Expr {
    let Some(last) = arguments.last() else {
        return function;
    };
    Expr {
        span: function.span.join(last.span),
        kind: ExprKind::Apply {
            function: Box::new(function),
            arguments,
        },
    }
}
