//! A file's outline: one scope, with its imports and what it declares for its package.

use std::ops::Range;

use memchr::memmem;

use super::imports::{Header, ImportSpec};
use super::mentions::MentionReader;
use super::package_name::{assumed_name, other_names};
use super::tokens::Tokens;
use crate::lang::backend::is_word_byte;
use crate::lang::outline::{
    Contents, Declaration, Definition, ImportKind, ImportStatement, Shape, Visibility,
};
use crate::lang::{ItemKind, LibraryDependency, Name};
use crate::term::Span;

/// `known` has the names of the imported packages whose source is at hand.
pub fn read_file(source: &[u8], known: &[LibraryDependency]) -> Contents {
    let tokens = Tokens::of_file(source);
    let mut reader = DeclarationReader {
        tokens: &tokens,
        comments: tokens.comments(),
        declarations: Vec::new(),
        is_no_mention: vec![false; tokens.code.len()],
        doc_links: Vec::new(),
    };
    for statement in tokens.statements(0..tokens.code.len()) {
        reader.statement(statement);
    }

    let header = Header::read(&tokens);
    let links = reader.doc_links(&header);
    let mut contents = Contents {
        mentions: MentionReader::read(&tokens, &reader.is_no_mention, &links),
        declarations: reader.declarations,
        ..Contents::default()
    };
    contents.declarations.sort_by(|a, b| a.name.cmp(&b.name));

    for declaration in &header.declarations {
        let leaf =
            |spec: &ImportSpec| spec.leaf(|| own_name(spec, &header, known, &contents, source));
        let leaves = declaration.specs.iter().map(leaf).collect();
        contents.imports.push(ImportStatement {
            span: declaration.span,
            kind: ImportKind::Items,
            // The C above it is compiled even if no Go names it, so it must never go.
            visibility: if declaration.is_cgo() && declaration.specs.len() == 1 {
                Visibility::Public
            } else {
                Visibility::Private
            },
            is_conditional: false,
            leaves,
        });
    }
    contents
}

/// A file that builds uses each of its imports, so its own qualifiers tell which name one has.
fn own_name(
    spec: &ImportSpec,
    header: &Header,
    known: &[LibraryDependency],
    contents: &Contents,
    source: &[u8],
) -> Name {
    if let Some(package) = known.iter().find(|it| it.library == spec.path) {
        return package.name.clone();
    }
    let is_qualifier = |name: &Name| {
        let mut paths = contents.mentions.iter().filter(|it| it.segments.len() > 1);
        paths.any(|it| source[it.segments[0].range()] == *name.as_bytes())
    };
    let is_free = |name: &Name| {
        let mut names = header
            .specs()
            .map(|it| it.alias.clone().unwrap_or_else(|| assumed_name(&it.path)));
        !names.any(|it| it == *name)
    };

    let (assumed, others) = (assumed_name(&spec.path), other_names(&spec.path));
    if others.is_empty() || is_qualifier(&assumed) {
        return assumed;
    }
    others
        .into_iter()
        .find(|it| is_qualifier(it) && is_free(it))
        .unwrap_or(assumed)
}

pub fn is_exported(name: &Name) -> bool {
    name.as_str().starts_with(char::is_uppercase)
}

struct DeclarationReader<'r> {
    tokens: &'r Tokens<'r>,
    comments: Vec<Span>,
    declarations: Vec<Declaration>,
    /// By the position of a token.
    is_no_mention: Vec<bool>,
    doc_links: Vec<Span>,
}

impl DeclarationReader<'_> {
    fn statement(&mut self, statement: Range<usize>) {
        let tokens = self.tokens;
        match tokens.text(statement.start) {
            b"package" | b"import" => self.is_no_mention[statement].fill(true),
            b"func" => self.function(statement),
            keyword @ (b"var" | b"const" | b"type") => {
                for spec in tokens.specifications(statement) {
                    self.specification(spec.start, keyword);
                }
            }
            _ => {}
        }
    }

    fn function(&mut self, statement: Range<usize>) {
        let tokens = self.tokens;
        let name = statement.start + 1;
        if tokens.text(name) == b"(" {
            let method = tokens.after(name);
            if tokens.is_name(method) {
                self.is_no_mention[method] = true;
            }
            return;
        }

        let last = statement.end - 1;
        let ends_in_type = matches!(
            tokens.text_before(tokens.partner(last)),
            b"struct" | b"interface"
        );
        let has_body = tokens.text(last) == b"}" && !ends_in_type;
        if let Some(declaration) = self.declare(name, Shape::Function) {
            declaration.is_symbol |=
                !has_body || matches!(declaration.name.as_str(), "main" | "init");
        }
    }

    fn specification(&mut self, mut name: usize, keyword: &[u8]) {
        if keyword == b"type" {
            self.declare(name, self.shape_of_type(name + 1));
            return;
        }
        self.declare(name, Shape::Value);
        while self.tokens.text(name + 1) == b"," {
            name += 2;
            self.declare(name, Shape::Value);
        }
    }

    fn shape_of_type(&self, mut at: usize) -> Shape {
        let tokens = self.tokens;
        // An array's length is no name that another follows.
        let has_parameters = tokens.text(at) == b"["
            && tokens.is_name(at + 1)
            && (tokens.is_name(at + 2)
                || matches!(tokens.text(at + 2), b"," | b"~" | b"interface"));
        if has_parameters {
            at = tokens.after(at);
        }
        match tokens.text(at + usize::from(tokens.text(at) == b"=")) {
            b"struct" => Shape::Record,
            b"map" | b"[" => Shape::Collection,
            _ => Shape::OtherType,
        }
    }

    fn declare(&mut self, position: usize, shape: Shape) -> Option<&mut Declaration> {
        let tokens = self.tokens;
        if !tokens.is_name(position) || tokens.text(position) == b"_" {
            return None;
        }
        self.is_no_mention[position] = true;

        let (name, span) = (Name::new(tokens.text(position)), tokens.span(position));
        let doc = self.comments_above(span.start());
        let has_directive = |directive| {
            memmem::find(
                &tokens.source[doc.range()],
                format!("//{directive} {name}").as_bytes(),
            )
            .is_some()
        };
        self.doc_links.extend(subject_of(tokens.source, doc, &name));
        self.declarations.push(Declaration {
            span,
            kind: ItemKind::Object,
            visibility: if is_exported(&name) {
                Visibility::Public
            } else {
                Visibility::Library
            },
            is_conditional: false,
            is_symbol: !doc.is_empty() && (has_directive("export") || has_directive("go:linkname")),
            definition: Definition {
                shape,
                ..Definition::default()
            },
            name,
        });
        self.declarations.last_mut()
    }

    /// Those on the lines directly above the one that has `offset`.
    fn comments_above(&self, offset: usize) -> Span {
        let (source, comments) = (self.tokens.source, &self.comments);
        let mut start = offset;
        for comment in comments[..comments.partition_point(|it| it.start() < offset)]
            .iter()
            .rev()
        {
            if memchr::memchr_iter(b'\n', &source[comment.end()..start])
                .take(2)
                .count()
                != 1
            {
                break;
            }
            start = comment.start();
        }
        Span::new(start, offset)
    }

    /// The names that doc comments start with, and links like `[Name]`, in order. An import must go
    /// once no code uses it, so none that could lead through one counts.
    fn doc_links(&mut self, header: &Header) -> Vec<Span> {
        let source = self.tokens.source;
        let mut links = std::mem::take(&mut self.doc_links);
        let is_plain = |alias: &Name| alias.as_str() != "." && !is_exported(alias);
        if header
            .specs()
            .filter_map(|it| it.alias.as_ref())
            .all(is_plain)
        {
            let comments = self.comments.iter();
            links.extend(comments.flat_map(|&comment| bracketed_names(source, comment)));
        }
        links.sort_unstable();
        links.dedup();
        links
    }
}

fn word_at(source: &[u8], start: usize) -> Span {
    let word = source[start..].iter().take_while(|&&it| is_word_byte(it));
    Span::new(start, start + word.count())
}

/// Where a doc comment has the name that it starts with, as in `// A Reader reads`.
fn subject_of(source: &[u8], doc: Span, name: &Name) -> Option<Span> {
    let openings = ["// ", "// A ", "// An ", "// The "].into_iter();
    let openings = openings.filter(|it| source[doc.range()].starts_with(it.as_bytes()));
    let mut words = openings.map(|it| word_at(source, doc.start() + it.len()));
    words.find(|word| source[word.range()] == *name.as_bytes())
}

fn bracketed_names(source: &[u8], comment: Span) -> impl Iterator<Item = Span> {
    let brackets =
        memchr::memchr_iter(b'[', &source[comment.range()]).map(move |at| comment.start() + at);
    let free = brackets.filter(|&at| matches!(source[at - 1], b' ' | b'('));
    free.map(|at| {
        word_at(
            source,
            at + 1 + usize::from(source.get(at + 1) == Some(&b'*')),
        )
    })
    .filter(|word| {
        matches!(source.get(word.end()), Some(b']' | b'.'))
            && source[word.start()].is_ascii_uppercase()
    })
}
