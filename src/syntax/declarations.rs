//! Reads the top level of a strategy file. After an error it goes on at the next declaration.

use super::ast::{Binding, BindingKind, Declaration, Example, Expr, ExprKind, Ident, Quote};
use super::error::SyntaxError;
use super::parser::{Parsed, Parser, Reported};
use super::token::{ElvTokenKind, Symbol};

/// What a text may hold besides declarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TopLevel {
    DeclarationsOnly,
    /// A bare expression, which is bound to `main`.
    OrExpression,
}

pub fn parse(text: &str, top_level: TopLevel) -> (Vec<Declaration>, Vec<SyntaxError>) {
    let mut parser = Parser::new(text);
    let mut declarations = Vec::new();

    while !parser.at_end() {
        let start = parser.position;
        match parser.declaration(top_level) {
            Ok(declaration) => declarations.push(declaration),
            Err(Reported) => {
                if parser.position == start {
                    parser.advance();
                }
                parser.skip_to_declaration();
            }
        }
    }

    parser.errors.sort_by_key(|error| error.span);
    (declarations, parser.errors)
}

impl Parser<'_> {
    fn declaration(&mut self, top_level: TopLevel) -> Parsed<Declaration> {
        match self.peek() {
            ElvTokenKind::Symbol(Symbol::Lang) => {
                self.advance();
                self.name().map(Declaration::Language)
            }
            ElvTokenKind::Symbol(Symbol::Import) => self.import().map(Declaration::Import),
            ElvTokenKind::Symbol(Symbol::Example) => self.example().map(Declaration::Example),
            _ if self.at_using(top_level) => self.using().map(Declaration::Using),
            _ => self.any_binding(top_level).map(Declaration::Binding),
        }
    }

    /// With nothing after it, it may be an expression that applies a strategy named `using`.
    fn at_using(&self, top_level: TopLevel) -> bool {
        let is_last = matches!(self.peek_ahead(2), ElvTokenKind::End);
        self.sees_using() && !(is_last && top_level == TopLevel::OrExpression)
    }

    fn using(&mut self) -> Parsed<Quote> {
        self.advance();
        self.snippet("quoted imports")
    }

    fn import(&mut self) -> Parsed<Ident> {
        self.expect(Symbol::Import)?;
        let ElvTokenKind::DoubleQuoted(path) = self.peek() else {
            return self.expected("a path in double quotes");
        };

        let text = String::from_utf8_lossy(path).into_owned();
        let span = self.advance();
        Ok(Ident { text, span })
    }

    fn any_binding(&mut self, top_level: TopLevel) -> Parsed<Binding> {
        if self.eat(Symbol::Def) {
            return self.named_binding(BindingKind::Def, top_level);
        }

        let start = self.position;
        if self.eat(Symbol::Let) {
            let binding = self.named_binding(BindingKind::Let, top_level)?;
            if !self.at_in_of_bare_let(top_level) {
                return Ok(binding);
            }
            self.position = start;
        }

        if top_level == TopLevel::DeclarationsOnly {
            return self.expected_with_help(
                "`let`, `def`, `import`, `using` or `example`",
                "a file names its strategies, and a run starts at `main`: write `let main = …`",
            );
        }
        self.bare_expression()
    }

    /// Whether a `let` turns out to be the start of the expression `let … in …`.
    fn at_in_of_bare_let(&self, top_level: TopLevel) -> bool {
        top_level == TopLevel::OrExpression && self.sees(Symbol::In)
    }

    fn bare_expression(&mut self) -> Parsed<Binding> {
        let body = self.expression()?;
        self.end_of_declaration()?;

        Ok(Binding {
            kind: BindingKind::Bare,
            name: Ident {
                text: "main".to_owned(),
                span: body.span,
            },
            parameters: Vec::new(),
            body,
        })
    }

    /// What follows `let` or `def`.
    fn named_binding(&mut self, kind: BindingKind, top_level: TopLevel) -> Parsed<Binding> {
        let name = self.name()?;
        let mut parameters = Vec::new();
        while matches!(self.peek(), ElvTokenKind::Lower(_)) {
            if kind == BindingKind::Let {
                let help = "a binding with parameters starts with `def`";
                return self.expected_with_help("`=`", help);
            }
            parameters.push(self.name()?);
        }
        self.expect(Symbol::Equals)?;

        let body = match self.body(kind, top_level) {
            Ok(body) => body,
            // The name stays bound, so that its uses cause no further errors.
            Err(Reported) => {
                self.skip_to_declaration();
                Expr {
                    kind: ExprKind::Broken,
                    span: name.span,
                }
            }
        };

        Ok(Binding {
            kind,
            name,
            parameters,
            body,
        })
    }

    fn body(&mut self, kind: BindingKind, top_level: TopLevel) -> Parsed<Expr> {
        let body = self.expression()?;
        let goes_on = kind == BindingKind::Let && self.at_in_of_bare_let(top_level);
        if !goes_on {
            self.end_of_declaration()?;
        }
        Ok(body)
    }

    fn end_of_declaration(&mut self) -> Parsed<()> {
        if self.at_declaration() {
            return Ok(());
        }
        self.expected("`;`, `||`, `<+` or the next declaration")
    }

    fn example(&mut self) -> Parsed<Example> {
        let start = self.span();
        self.expect(Symbol::Example)?;
        let name = self.name()?;
        self.expect(Symbol::Colon)?;
        let input = self.snippet("a quoted snippet")?;
        self.expect(Symbol::FatArrow)?;

        let output = match self.peek() {
            ElvTokenKind::Lower(word) if word == "unchanged" => {
                self.advance();
                None
            }
            _ => Some(self.snippet("a quoted snippet or `unchanged`")?),
        };

        Ok(Example {
            name,
            input,
            output,
            span: self.since(start),
        })
    }

    fn snippet(&mut self, expected: &str) -> Parsed<Quote> {
        let ElvTokenKind::Quote(quote) = self.peek().clone() else {
            return self.expected(expected);
        };
        self.advance();
        Ok(quote)
    }
}
