//! A file's outline. It is one scope, but for the blocks that have a `require` of their own. Only
//! the tree tells which of its paths start with a local variable.

use memchr::memmem;
use rustc_hash::FxHashSet;

use super::declarations::{Declared, declarations};
use super::imports::{DEFAULT, Statement, Style, statement_at};
use super::tokens::Tokens;
use crate::lang::outline::{
    Contents, Declaration, Definition, ImportKind, ImportStatement, Mention, SCOPE_DEPTH_LIMIT,
    Scope, ScopeKind, TextKind, Usage, Visibility,
};
use crate::lang::typescript::kind::is_intrinsic_tag;
use crate::lang::typescript::language::TypeScript;
use crate::lang::typescript::lex::words::is_word_byte;
use crate::lang::typescript::lex::{Class, Token};
use crate::lang::{Binds, Import, ImportLeaf, ItemKind, ItemPath, Name, PathRoot};
use crate::term::Span;

/// What elements are compiled to calls of, unless the project uses the automatic runtime.
const JSX_FACTORY: &str = "React";

pub fn read_scope(language: TypeScript, source: &[u8], scope: &Scope) -> Contents {
    let tokens = Tokens::new(language, source, scope.span);
    let mut reader = Reader {
        tokens: &tokens,
        scope,
        contents: Contents::default(),
        is_declared: vec![false; tokens.code.len()],
        listed: FxHashSet::default(),
        has_requires: memmem::find(&source[scope.span.range()], b"require").is_some(),
        has_jsx: tokens.code.iter().any(|it| it.class == Class::TagMark),
    };
    if scope.depth == 0 {
        reader.declare();
    }
    reader.read_code();

    let mut contents = reader.contents;
    let links = tokens.comments.iter().flat_map(doc_links);
    let own_links: Vec<_> = links
        .filter(|it| contents.child_at(it.start).is_none())
        .collect();
    contents.mentions.extend(own_links);
    contents.imports.sort_by_key(|it| it.span);
    contents.mentions.sort_by_key(|it| it.start);
    contents.declarations.sort_by(|a, b| a.name.cmp(&b.name));
    contents
}

struct Reader<'r> {
    tokens: &'r Tokens<'r>,
    scope: &'r Scope,
    contents: Contents,
    /// By the position of a token.
    is_declared: Vec<bool>,
    /// The names that an `export { … }` passes on as they are.
    listed: FxHashSet<&'r [u8]>,
    has_requires: bool,
    has_jsx: bool,
}

impl Reader<'_> {
    fn declare(&mut self) {
        let tokens = self.tokens;
        let mut imported = Vec::new();
        for at in tokens.level(0) {
            match statement_at(tokens, at) {
                Some(statement) => imported.push(at..statement.end),
                None if tokens.is(at, "export") => self.add_exports(at),
                None => {}
            }
        }
        // What CommonJS exports is a key, which no renaming can follow.
        let has_exports = tokens.code.iter().any(|it| it.text == b"exports");

        for Declared {
            position,
            is_exported,
        } in declarations(tokens)
        {
            let token = tokens.code[position];
            let later = imported.partition_point(|it| it.end <= position);
            if imported.get(later).is_some_and(|it| it.contains(&position)) {
                continue;
            }
            self.is_declared[position] = true;
            self.contents.declarations.push(Declaration {
                name: Name::new(token.text),
                span: token.span,
                kind: ItemKind::Object,
                visibility: if is_exported || self.listed.contains(token.text) {
                    Visibility::Public
                } else {
                    Visibility::Private
                },
                is_conditional: false,
                is_symbol: has_exports,
                definition: Definition::default(),
            });
        }
    }

    fn add_exports(&mut self, keyword: usize) {
        let tokens = self.tokens;
        if tokens.is(keyword + 1, "default") {
            let words = ["abstract", "async", "class", "function", "interface", "*"];
            let name = (keyword + 2..tokens.code.len()).find(|&it| !tokens.is_any(it, &words));
            let is_whole = |&name: &usize| name > keyword + 2 || tokens.ends_statement(name + 1);
            if let Some(name) = name.filter(|&it| tokens.is_name(it)).filter(is_whole) {
                self.add_alias(name, DEFAULT.into(), keyword);
            }
        }

        let open = keyword + 1 + usize::from(tokens.is(keyword + 1, "type"));
        let names = tokens.level(open + 1).take_while(|_| tokens.is(open, "{"));
        for at in names.filter(|&it| tokens.is_name(it) && !tokens.is(it - 1, "as")) {
            if tokens.is_any(at + 1, &[",", "}"]) {
                self.listed.insert(tokens.code[at].text);
            } else if let Some(alias) = tokens.code.get(at + 2).filter(|_| tokens.is(at + 1, "as"))
            {
                self.add_alias(at, Name::new(alias.text), at + 1);
            }
        }
    }

    /// It has no text of its own to edit, since the name that it exports is a mention.
    fn add_alias(&mut self, name: usize, alias: Name, keyword: usize) {
        let span = Span::at(self.tokens.span(keyword).end());
        let segments = vec![Name::new(self.tokens.code[name].text)];
        let import = Import::new(
            ItemPath {
                root: PathRoot::Scope,
                segments,
            },
            Binds::Name(alias),
        );
        self.contents.imports.push(ImportStatement {
            span,
            kind: ImportKind::Items,
            visibility: Visibility::Outside,
            is_conditional: false,
            leaves: vec![ImportLeaf {
                import,
                span,
                segment_spans: smallvec::smallvec![span],
            }],
        });
    }

    fn read_code(&mut self) {
        let tokens = self.tokens;
        let (mut at, mut depth) = (0, 0_usize);
        while let Some(token) = tokens.code.get(at) {
            if let Some(statement) = statement_at(tokens, at).filter(|_| depth == 0) {
                at = statement.end;
                self.add_imports(&statement);
            } else if self.opens_scope(at) {
                at = tokens.after(at);
                let inside = Span::new(token.span.end(), tokens.span(at - 1).start());
                self.contents.children.push(self.scope.child(
                    inside,
                    ScopeKind::Block,
                    TextKind::Code,
                ));
            } else if self.starts_path(at) {
                at = self.path(at);
            } else {
                depth = (depth + usize::from(token.opens()))
                    .saturating_sub(usize::from(token.closes()));
                at += 1;
            }
        }
    }

    fn opens_scope(&self, at: usize) -> bool {
        let tokens = self.tokens;
        self.has_requires
            && tokens.is(at, "{")
            && self.scope.depth < SCOPE_DEPTH_LIMIT
            && tokens
                .level(at + 1)
                .any(|it| statement_at(tokens, it).is_some_and(|it| it.style == Style::Require))
            && tokens.after(at) > at + 1
    }

    fn starts_path(&self, at: usize) -> bool {
        let tokens = self.tokens;
        let token = tokens.code[at];
        let is_dot = |at: usize| tokens.code.get(at).is_some_and(|it| it.text == b".");
        match token.class {
            Class::TagName => {
                !is_dot(at.wrapping_sub(1)) && (!is_intrinsic_tag(token.text) || is_dot(at + 1))
            }
            _ => tokens.is_name(at) && !self.is_declared[at],
        }
    }

    /// Gives the position after it.
    fn path(&mut self, first: usize) -> usize {
        let code = &self.tokens.code;
        let mut segments = vec![code[first].span];
        let mut end = first + 1;
        while let Some([dot, name]) = code.get(end..end + 2)
            && dot.text == b"."
            && matches!(name.class, Class::Property | Class::TagName)
        {
            segments.push(name.span);
            end += 2;
        }
        self.contents
            .mentions
            .push(mention(segments, TextKind::Code));
        end
    }

    fn add_imports(&mut self, statement: &Statement) {
        for entry in &statement.entries {
            let leaf = statement.leaf(entry);
            let is_needed = |name: &Name| {
                self.listed.contains(name.as_bytes())
                    || (self.has_jsx && name.as_str() == JSX_FACTORY)
            };
            let visibility = match statement.style {
                Style::Reexport => Visibility::Outside,
                _ if leaf.import.bound_name().is_some_and(is_needed) => Visibility::Public,
                _ => Visibility::Private,
            };
            match self.contents.imports.last_mut() {
                Some(last) if last.span == statement.span && last.visibility == visibility => {
                    last.leaves.push(leaf)
                }
                _ => self.contents.imports.push(ImportStatement {
                    span: statement.span,
                    kind: ImportKind::Items,
                    visibility,
                    is_conditional: false,
                    leaves: vec![leaf],
                }),
            }
        }
    }
}

fn mention(segments: Vec<Span>, text_kind: TextKind) -> Mention {
    Mention {
        start: segments[0].start(),
        root: PathRoot::Scope,
        segments: segments.into(),
        usage: Usage::Other,
        text_kind,
    }
}

/// The names that JSDoc has between braces after a tag, or as the factory of JSX.
fn doc_links(comment: &Token) -> Vec<Mention> {
    let mut links = Vec::new();
    if !comment.text.starts_with(b"/**") {
        return links;
    }
    let (mut depth, mut at) = (0_usize, 0);
    let mut previous: &[u8] = b"";
    while let Some(&byte) = comment.text.get(at) {
        let length = comment.text[at..]
            .iter()
            .take_while(|&&it| is_word_byte(it))
            .count();
        let (before, word) = (&comment.text[..at], &comment.text[at..at + length]);
        let is_tag = before.ends_with(b"@");
        let follows_tag = before
            .trim_ascii_end()
            .strip_suffix(previous)
            .is_some_and(|it| it.ends_with(b"@"));
        match byte {
            b'{' if depth > 0 || follows_tag || comment.text[at..].starts_with(b"{@") => depth += 1,
            b'}' => depth = depth.saturating_sub(1),
            _ if length == 0 || is_tag || before.ends_with(b".") => {}
            _ if depth > 0 || (follows_tag && previous.starts_with(b"jsx")) => {
                let start = comment.span.start() + at;
                links.push(mention(
                    vec![Span::new(start, start + length)],
                    TextKind::DocLink,
                ));
            }
            _ => {}
        }
        previous = if length > 0 { word } else { previous };
        at += length.max(1);
    }
    links
}
