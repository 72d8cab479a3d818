//! Reads declarations and strategy expressions. After an error it goes on at the next declaration.

use super::SyntaxError;
use super::ast::{
    Binding, BindingKind, Condition, Connective, Declaration, Example, Expr, ExprKind, Ident,
    Quote, RuleExpr, Variable,
};
use super::lexer::{Symbol, Token, TokenKind, tokens};
use crate::term::{Span, with_stack};

/// How deep expressions, terms and quotes may nest in a strategy file.
pub const NESTING_LIMIT: usize = 500;

/// What a text may hold besides declarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TopLevel {
    DeclarationsOnly,
    /// A bare expression, which is bound to `main`.
    OrExpression,
}

/// The error is already in `Parser::errors`.
pub(super) struct Reported;

pub(super) type Parsed<T> = Result<T, Reported>;

pub(super) struct Parser<'t> {
    text: &'t str,
    tokens: Vec<Token>,
    at: usize,
    depth: usize,
    errors: Vec<SyntaxError>,
}

pub fn parse(text: &str, top_level: TopLevel) -> (Vec<Declaration>, Vec<SyntaxError>) {
    let mut errors = Vec::new();
    let tokens = tokens(text, &mut errors);
    let mut parser = Parser {
        text,
        tokens,
        at: 0,
        depth: 0,
        errors,
    };
    let mut declarations = Vec::new();
    while !matches!(parser.peek(0), TokenKind::End) {
        let start = parser.at;
        match parser.declaration(top_level) {
            Ok(declaration) => declarations.push(declaration),
            Err(Reported) => {
                parser.at = parser.at.max(start + 1);
                parser.skip_to_declaration();
            }
        }
    }
    parser.errors.sort_by_key(|error| error.span);
    (declarations, parser.errors)
}

impl Parser<'_> {
    pub(super) fn peek(&self, ahead: usize) -> &TokenKind {
        &self.tokens[(self.at + ahead).min(self.tokens.len() - 1)].kind
    }

    pub(super) fn span(&self) -> Span {
        self.tokens[self.at.min(self.tokens.len() - 1)].span
    }

    pub(super) fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    pub(super) fn since(&self, start: Span) -> Span {
        start.join(self.tokens[self.at.saturating_sub(1)].span)
    }

    pub(super) fn sees(&self, symbol: Symbol) -> bool {
        matches!(self.peek(0), TokenKind::Symbol(next) if *next == symbol)
    }

    pub(super) fn eat(&mut self, symbol: Symbol) -> bool {
        let found = self.sees(symbol);
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn expect(&mut self, symbol: Symbol) -> Parsed<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            self.expected(&format!("`{}`", symbol.text()))
        }
    }

    pub(super) fn fail<T>(&mut self, error: SyntaxError) -> Parsed<T> {
        self.errors.push(error);
        Err(Reported)
    }

    pub(super) fn expected<T>(&mut self, what: &str) -> Parsed<T> {
        self.unexpected(what, None)
    }

    fn unexpected<T>(&mut self, what: &str, help: Option<&str>) -> Parsed<T> {
        let found = match self.peek(0) {
            TokenKind::Invalid => return Err(Reported),
            TokenKind::End => "the end of the strategy".to_owned(),
            TokenKind::Quote(_) => "a quote".to_owned(),
            _ => format!(
                "`{}`",
                self.text[self.span().range()]
                    .chars()
                    .take(40)
                    .collect::<String>()
            ),
        };
        // What is missing belongs at the end of this declaration, not at the start of the next.
        let end = self.tokens[self.at.saturating_sub(1)].span.end();
        let at = if self.at_declaration() && self.depth > 0 {
            Span::new(end, end)
        } else {
            self.span()
        };
        let error = SyntaxError::new(at, format!("expected {what}, found {found}"));
        self.fail(SyntaxError {
            help: help.map(str::to_owned),
            ..error
        })
    }

    /// Runs `read` one level deeper.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.depth;
        self.descend()?;
        let result = with_stack(|| read(self));
        self.depth = depth;
        result
    }

    /// Goes one level deeper until the enclosing `nested` ends.
    pub(super) fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth <= NESTING_LIMIT {
            return Ok(());
        }
        let message =
            format!("this is nested deeper than the nesting limit of {NESTING_LIMIT} levels");
        self.fail(
            SyntaxError::new(self.span(), message).help("give the inner part a name with `let`"),
        )
    }

    fn at_declaration(&self) -> bool {
        use Symbol::{Def, Example, Import, Lang, Let};
        matches!(
            self.peek(0),
            TokenKind::End | TokenKind::Symbol(Let | Def | Import | Example | Lang)
        )
    }

    fn skip_to_declaration(&mut self) {
        self.depth = 0;
        let starts_line = |parser: &Self| {
            let before = parser.text[..parser.span().start()].trim_end_matches([' ', '\t']);
            before.ends_with('\n') || matches!(parser.peek(0), TokenKind::End)
        };
        while !(self.at_declaration() && starts_line(self)) {
            self.advance();
        }
    }

    fn name(&mut self) -> Parsed<Ident> {
        match self.peek(0).clone() {
            TokenKind::Lower(text) => Ok(Ident {
                text,
                span: self.advance(),
            }),
            _ => self.expected("a name that starts in lower case"),
        }
    }

    fn declaration(&mut self, top_level: TopLevel) -> Parsed<Declaration> {
        let (start, first) = (self.span(), self.at);
        let may_be_bare = top_level == TopLevel::OrExpression;
        if self.eat(Symbol::Lang) {
            return Ok(Declaration::Language(self.name()?));
        } else if self.eat(Symbol::Import) {
            let TokenKind::DoubleQuoted(path) = self.peek(0) else {
                return self.expected("a path in double quotes");
            };
            let text = String::from_utf8_lossy(path).into_owned();
            return Ok(Declaration::Import(Ident {
                text,
                span: self.advance(),
            }));
        } else if self.eat(Symbol::Example) {
            return self.example(start).map(Declaration::Example);
        } else if self.eat(Symbol::Def) {
            return self
                .binding(BindingKind::Def, top_level)
                .map(Declaration::Binding);
        } else if self.eat(Symbol::Let) {
            let binding = self.binding(BindingKind::Let, top_level)?;
            if !(may_be_bare && self.sees(Symbol::In)) {
                return Ok(Declaration::Binding(binding));
            }
            self.at = first;
        } else if !may_be_bare {
            let help =
                "a file names its strategies, and a run starts at `main`: write `let main = …`";
            return self.unexpected("`let`, `def`, `import` or `example`", Some(help));
        }
        let body = self.expression()?;
        self.end_of_declaration()?;
        let name = Ident {
            text: "main".to_owned(),
            span: body.span,
        };
        Ok(Declaration::Binding(Binding {
            kind: BindingKind::Bare,
            name,
            parameters: Vec::new(),
            body,
        }))
    }

    fn end_of_declaration(&mut self) -> Parsed<()> {
        if self.at_declaration() {
            Ok(())
        } else {
            self.expected("`;`, `||`, `<+` or the next declaration")
        }
    }

    fn binding(&mut self, kind: BindingKind, top_level: TopLevel) -> Parsed<Binding> {
        let name = self.name()?;
        let mut parameters = Vec::new();
        while matches!(self.peek(0), TokenKind::Lower(_)) {
            if kind == BindingKind::Let {
                return self.unexpected("`=`", Some("a binding with parameters starts with `def`"));
            }
            parameters.push(self.name()?);
        }
        self.expect(Symbol::Equals)?;
        let body = self.expression().and_then(|body| {
            let goes_on = kind == BindingKind::Let
                && top_level == TopLevel::OrExpression
                && self.sees(Symbol::In);
            if goes_on {
                Ok(body)
            } else {
                self.end_of_declaration().map(|()| body)
            }
        });
        // The name stays bound, so that its uses cause no further errors.
        let body = body.unwrap_or_else(|Reported| {
            self.skip_to_declaration();
            Expr {
                kind: ExprKind::Broken,
                span: name.span,
            }
        });
        Ok(Binding {
            kind,
            name,
            parameters,
            body,
        })
    }

    fn example(&mut self, start: Span) -> Parsed<Example> {
        let name = self.name()?;
        self.expect(Symbol::Colon)?;
        let input = self.snippet("a quoted snippet")?;
        self.expect(Symbol::FatArrow)?;
        let output = if matches!(self.peek(0), TokenKind::Lower(word) if word == "unchanged") {
            self.advance();
            None
        } else {
            Some(self.snippet("a quoted snippet or `unchanged`")?)
        };
        Ok(Example {
            name,
            input,
            output,
            span: self.since(start),
        })
    }

    fn snippet(&mut self, what: &str) -> Parsed<Quote> {
        let TokenKind::Quote(quote) = self.peek(0).clone() else {
            return self.expected(what);
        };
        self.advance();
        Ok(quote)
    }

    fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|parser| {
            parser.chain(
                Symbol::Alternative,
                Connective::Alternative,
                Self::execution,
            )
        })
    }

    fn chain(
        &mut self,
        symbol: Symbol,
        connective: Connective,
        part: fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let mut parts = vec![part(self)?];
        while self.eat(symbol) {
            parts.push(part(self)?);
        }
        Ok(chained(connective, parts))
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
        let sequence = |parser: &mut Self| {
            parser.chain(Symbol::Semicolon, Connective::Sequence, Self::application)
        };
        let mut stretches: Vec<(Connective, Vec<Expr>)> = Vec::new();
        let mut last = sequence(self)?;
        loop {
            let connective = match self.peek(0) {
                TokenKind::Symbol(Symbol::Choice) => Connective::Choice,
                TokenKind::Symbol(Symbol::LeftChoice) => Connective::LeftChoice,
                _ => break,
            };
            self.advance();
            match stretches.last_mut() {
                Some((same, arms)) if *same == connective => arms.push(last),
                _ => {
                    self.descend()?;
                    stretches.push((connective, vec![last]));
                }
            }
            last = sequence(self)?;
        }
        Ok(stretches
            .into_iter()
            .rfold(last, |rest, (connective, mut arms)| {
                arms.push(rest);
                chained(connective, arms)
            }))
    }

    fn application(&mut self) -> Parsed<Expr> {
        let function = self.operand()?;
        let mut arguments = Vec::new();
        // `let` starts the next declaration, so it needs parentheses to be an argument.
        while self.eat(Symbol::ApplyTo) || self.at_argument() {
            arguments.push(self.operand()?);
        }
        Ok(applied(function, arguments))
    }

    fn at_argument(&self) -> bool {
        use Symbol::{Match, Rule, St, Succ};
        self.at_term(0) || matches!(self.peek(0), TokenKind::Symbol(Rule | Match | St | Succ))
    }

    /// Whether a term starts here rather than a strategy: strategies never start with a constant.
    fn at_closed_term(&self) -> bool {
        let is_open =
            |ahead: &usize| matches!(self.peek(*ahead), TokenKind::Symbol(Symbol::OpenParen));
        let parens = (0..NESTING_LIMIT).take_while(is_open).count();
        match self.peek(parens) {
            TokenKind::Symbol(Symbol::CloseParen) => parens > 0,
            TokenKind::Lower(_) | TokenKind::Capture(_) | TokenKind::Symbol(Symbol::OpenParen) => {
                false
            }
            _ => self.at_term(parens),
        }
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let kind = match self.peek(0).clone() {
            // A string or a quote is a whole argument: in `replace "a" "b" $x` nothing is applied to it.
            TokenKind::DoubleQuoted(_) | TokenKind::Quote(_) => ExprKind::Term(self.atom()?),
            _ if self.at_closed_term() => ExprKind::Term(self.term()?),
            TokenKind::Lower(name) => {
                self.advance();
                ExprKind::Name(name)
            }
            TokenKind::Capture(variable) => {
                self.advance();
                ExprKind::Capture(variable)
            }
            _ if self.eat(Symbol::OpenParen) => {
                let inner = self.expression()?;
                self.expect(Symbol::CloseParen)?;
                return Ok(inner);
            }
            _ if self.eat(Symbol::Succ) => ExprKind::Term(self.term()?),
            _ if self.eat(Symbol::Rule) => ExprKind::Rule(Box::new(self.nested(Self::rule)?)),
            _ if self.eat(Symbol::Match) => ExprKind::Rule(Box::new(RuleExpr {
                left: self.term()?,
                right: None,
                conditions: Vec::new(),
            })),
            _ if self.eat(Symbol::St) => {
                let parameter = self.name()?;
                self.expect(Symbol::FatArrow)?;
                ExprKind::Combinator(parameter, Box::new(self.expression()?))
            }
            _ if self.eat(Symbol::Let) => {
                let name = self.name()?;
                self.expect(Symbol::Equals)?;
                let value = self.expression()?;
                self.expect(Symbol::In)?;
                ExprKind::Let(name, Box::new(value), Box::new(self.expression()?))
            }
            _ => return self.expected("a strategy"),
        };
        Ok(Expr {
            kind,
            span: self.since(start),
        })
    }

    fn rule(&mut self) -> Parsed<RuleExpr> {
        let left = self.term()?;
        self.expect(Symbol::Arrow)?;
        let right = Some(self.term()?);
        let mut conditions = Vec::new();
        let mut more = self.eat(Symbol::Where);
        while more {
            conditions.push(self.condition()?);
            more = self.eat(Symbol::Comma);
        }
        Ok(RuleExpr {
            left,
            right,
            conditions,
        })
    }

    fn condition(&mut self) -> Parsed<Condition> {
        let mut result = None;
        if matches!(self.peek(1), TokenKind::Symbol(Symbol::Equals)) {
            result = Some(self.variable()?);
            self.advance();
        }
        let Expr { kind, span } = self.application()?;
        if let ExprKind::Apply(function, mut arguments) = kind
            && let Some(subject) = arguments.pop().and_then(as_variable)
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
}

fn as_variable(expr: Expr) -> Option<Variable> {
    match expr.kind {
        ExprKind::Capture(variable) => Some(variable),
        ExprKind::Name(name) => Some(Variable {
            name,
            list: false,
            span: expr.span,
        }),
        _ => None,
    }
}

fn chained(connective: Connective, mut parts: Vec<Expr>) -> Expr {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    let span = parts[0].span.join(parts[parts.len() - 1].span);
    Expr {
        kind: ExprKind::Chain(connective, parts),
        span,
    }
}

fn applied(function: Expr, arguments: Vec<Expr>) -> Expr {
    let Some(last) = arguments.last() else {
        return function;
    };
    let span = function.span.join(last.span);
    Expr {
        kind: ExprKind::Apply(Box::new(function), arguments),
        span,
    }
}
