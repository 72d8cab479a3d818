//! Cuts a scope into items by its tokens, just well enough to find its `use` statements.

use super::header::Header;
use crate::lang::Documents;
use crate::lang::rust::comments;
use crate::lang::rust::lexer::{Lexeme, Lexer, Token};
use crate::term::Span;

pub struct Item {
    /// From the first attribute or doc comment.
    pub span: Span,
    pub header: Header,
    /// What follows the header.
    pub code: Span,
    pub form: ItemForm,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ItemForm {
    /// From the word `use` to the `;`.
    Use {
        keyword: Span,
        tree: Span,
    },
    /// An inner attribute or an inner doc comment.
    Inner,
    ExternCrate,
    /// `mod a;`
    ModuleDeclaration,
    /// Anything else, or the part of it up to a `;` or a `}`.
    Other,
}

impl ItemForm {
    /// Whether a scope's first import goes below it.
    pub fn is_preamble(self) -> bool {
        matches!(self, Self::Inner | Self::ExternCrate)
    }

    /// Whether the imports after it stand apart from those before it. No import moves across such
    /// an item, since that of a macro must follow its definition.
    pub fn ends_section(self) -> bool {
        self == Self::Other
    }
}

pub fn items(source: &[u8], scope: Span) -> Vec<Item> {
    let mut cutter = Cutter {
        source,
        lexer: Lexer::new(source, scope),
    };
    std::iter::from_fn(|| cutter.item()).collect()
}

pub fn is_plain_comment(token: Token, source: &[u8]) -> bool {
    documents(token, source) == Some(Documents::Nothing)
}

fn documents(token: Token, source: &[u8]) -> Option<Documents> {
    (token.lexeme == Lexeme::Comment).then(|| comments::documents(token.text(source)))
}

struct Cutter<'s> {
    source: &'s [u8],
    lexer: Lexer<'s>,
}

impl Cutter<'_> {
    fn item(&mut self) -> Option<Item> {
        let mut token = self.next()?;
        let start = token.start;
        let mut header = Header::default();

        let form = loop {
            let documents = self.attribute(token);
            let written = || self.source[token.start..self.lexer.at].to_vec();
            match documents {
                Some(Documents::WhatEncloses) => break ItemForm::Inner,
                Some(_) => header.attributes.push(written()),
                None if token.text(self.source) == b"pub" => {
                    self.skip_group_in(b'(');
                    header.visibility = self.source[token.start..self.lexer.at].to_vec();
                }
                None => break self.rest(token),
            }
            match self.next() {
                Some(next) => token = next,
                None => break ItemForm::Other,
            }
        };

        let span = Span::new(start, self.lexer.at);
        let code = Span::new(token.start, self.lexer.at);
        Some(Item {
            span,
            header,
            code,
            form,
        })
    }

    fn next(&mut self) -> Option<Token> {
        let source = self.source;
        self.lexer.find(|&token| !is_plain_comment(token, source))
    }

    /// Reads the attribute or doc comment that starts with `first`, and says what it applies to.
    fn attribute(&mut self, first: Token) -> Option<Documents> {
        if !first.is(b'#') {
            return documents(first, self.source);
        }

        let is_inner = self.lexer.peek_code().is_some_and(|next| next.is(b'!'));
        if is_inner {
            self.lexer.next_code();
        }
        self.skip_group_in(b'[');
        Some(if is_inner {
            Documents::WhatEncloses
        } else {
            Documents::WhatFollows
        })
    }

    fn skip_group_in(&mut self, delimiter: u8) {
        if let Some(open) = self.lexer.peek_code().filter(|next| next.is(delimiter)) {
            self.lexer.at = open.end;
            self.lexer.skip_group(open);
        }
    }

    /// Reads what follows the header, from its first token.
    fn rest(&mut self, first: Token) -> ItemForm {
        let keyword = first.text(self.source);
        let second = self.lexer.peek_code().map(|token| token.text(self.source));

        let mut token = first;
        while !token.is(b';') {
            if token.opens() {
                self.lexer.skip_group(token);
            }
            let is_over = token.is(b'{') && keyword != b"use";
            let next = if is_over {
                None
            } else {
                self.lexer.next_code()
            };
            let Some(next) = next else {
                return ItemForm::Other;
            };
            token = next;
        }

        match (keyword, second) {
            (b"use", _) => ItemForm::Use {
                keyword: first.span(),
                tree: Span::new(first.end, token.start),
            },
            (b"extern", Some(b"crate")) => ItemForm::ExternCrate,
            (b"mod", _) => ItemForm::ModuleDeclaration,
            _ => ItemForm::Other,
        }
    }
}
