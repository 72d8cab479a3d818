//! An opinion on Rust source that owes nothing to the product: `syn` parses, and these functions
//! compare.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use proc_macro2::{Literal, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit::Visit;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Block, Expr, File, Macro, Pat, Stmt, Token};

/// What a rule makes of an expression, if it matches.
pub type Transform<'r> = &'r dyn Fn(&Expr) -> Option<Expr>;

pub const NO_RULE: Transform = &|_| None;

const DATA_MACROS: [&str; 7] = [
    "stringify",
    "quote",
    "quote_spanned",
    "parse_quote",
    "parse_quote_spanned",
    "cfg",
    "macro_rules",
];

/// The tree of `text` without its grouping parentheses, after `rule` is applied once at each node,
/// bottom up.
pub fn tree(text: &str, rule: Transform) -> syn::Result<File> {
    canonical_tree(text, rule, UnreadArguments::Kept)
}

/// The same without the arguments of macros that `syn` cannot read whole. The product reads the
/// parts of those that are code.
pub fn tree_of_what_is_read(text: &str, rule: Transform) -> syn::Result<File> {
    canonical_tree(text, rule, UnreadArguments::Dropped)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum UnreadArguments {
    Kept,
    Dropped,
}

fn canonical_tree(text: &str, rule: Transform, unread: UnreadArguments) -> syn::Result<File> {
    let mut file = syn::parse_file(text)?;

    let mut strictness = Strictness { error: None };
    strictness.visit_file(&file);
    if let Some(error) = strictness.error {
        return Err(error);
    }

    Canonicalizer { rule, unread }.visit_file_mut(&mut file);
    Ok(file)
}

/// Finds what rustc rejects and `syn` lets through.
struct Strictness {
    error: Option<syn::Error>,
}

impl Visit<'_> for Strictness {
    fn visit_local_init(&mut self, init: &syn::LocalInit) {
        if init.diverge.is_some()
            && let Expr::Binary(binary) = &*init.expr
            && matches!(binary.op, BinOp::And(_) | BinOp::Or(_))
        {
            let message = "a lazy boolean before `else`";
            self.error = Some(syn::Error::new(init.eq_token.span, message));
        }
        syn::visit::visit_local_init(self, init);
    }
}

/// The arguments of a macro, where they are code.
#[derive(Default, Hash)]
struct MacroArguments {
    attributes: Vec<syn::Attribute>,
    expressions: Vec<Expr>,
    statements: Vec<Stmt>,
    pattern: Option<Pat>,
}

impl MacroArguments {
    fn of(call: &Macro) -> Option<Self> {
        let name = call.path.segments.last()?.ident.to_string();
        let parse =
            |parser: fn(ParseStream) -> syn::Result<Self>| parser.parse2(call.tokens.clone()).ok();
        match name.as_str() {
            name if DATA_MACROS.contains(&name) => None,
            "matches" | "assert_matches" | "debug_assert_matches" => parse(Self::with_pattern),
            _ => parse(Self::expressions).or_else(|| parse(Self::statements)),
        }
    }

    fn expressions(input: ParseStream) -> syn::Result<Self> {
        let list = Punctuated::<Expr, Token![,]>::parse_terminated(input)?;
        Ok(Self {
            expressions: list.into_iter().collect(),
            ..Self::default()
        })
    }

    fn statements(input: ParseStream) -> syn::Result<Self> {
        Ok(Self {
            attributes: input.call(syn::Attribute::parse_inner)?,
            statements: Block::parse_within(input)?,
            ..Self::default()
        })
    }

    /// `value, pattern if guard, more...`
    fn with_pattern(input: ParseStream) -> syn::Result<Self> {
        let mut expressions = vec![input.parse()?];
        input.parse::<Token![,]>()?;

        let pattern = Pat::parse_multi_with_leading_vert(input)?;
        if input.parse::<Option<Token![if]>>()?.is_some() {
            expressions.push(input.parse()?);
        }

        input.parse::<Option<Token![,]>>()?;
        expressions.extend(Self::expressions(input)?.expressions);
        Ok(Self {
            expressions,
            pattern: Some(pattern),
            ..Self::default()
        })
    }

    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.hash(&mut hasher);
        hasher.finish()
    }
}

/// Applies a rule, and gives one form to trees that mean the same.
struct Canonicalizer<'r> {
    rule: Transform<'r>,
    unread: UnreadArguments,
}

impl VisitMut for Canonicalizer<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        while let Expr::Paren(group) = expr {
            *expr = (*group.expr).clone();
        }
        visit_mut::visit_expr_mut(self, expr);
        if let Some(replacement) = (self.rule)(expr) {
            *expr = replacement;
        }
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        arm.comma = None;
        visit_mut::visit_arm_mut(self, arm);
    }

    fn visit_expr_call_mut(&mut self, call: &mut syn::ExprCall) {
        call.args.pop_punct();
        visit_mut::visit_expr_call_mut(self, call);
    }

    fn visit_expr_method_call_mut(&mut self, call: &mut syn::ExprMethodCall) {
        call.args.pop_punct();
        visit_mut::visit_expr_method_call_mut(self, call);
    }

    /// `syn` has two forms for a macro call that is a statement.
    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        if let Stmt::Macro(call) = statement {
            *statement = Stmt::Expr(
                Expr::Macro(syn::ExprMacro {
                    attrs: call.attrs.clone(),
                    mac: call.mac.clone(),
                }),
                call.semi_token,
            );
        }
        visit_mut::visit_stmt_mut(self, statement);
    }

    /// Arguments that are code are compared as trees, through their hash.
    fn visit_macro_mut(&mut self, call: &mut Macro) {
        let Some(mut arguments) = MacroArguments::of(call) else {
            let is_data = |name: &syn::PathSegment| DATA_MACROS.iter().any(|it| name.ident == it);
            if self.unread == UnreadArguments::Dropped && !call.path.segments.iter().any(is_data) {
                call.tokens = TokenStream::new();
            }
            return;
        };

        for expr in &mut arguments.expressions {
            self.visit_expr_mut(expr);
        }
        for statement in &mut arguments.statements {
            self.visit_stmt_mut(statement);
        }
        if let Some(pattern) = &mut arguments.pattern {
            self.visit_pat_mut(pattern);
        }
        call.tokens = TokenTree::from(Literal::u64_unsuffixed(arguments.fingerprint())).into();
    }
}

/// Finds the grouping parentheses.
struct GroupFinder {
    groups: Vec<Range<usize>>,
}

impl Visit<'_> for GroupFinder {
    fn visit_expr_paren(&mut self, group: &syn::ExprParen) {
        self.groups.push(group.paren_token.span.join().byte_range());
        syn::visit::visit_expr_paren(self, group);
    }

    fn visit_macro(&mut self, call: &Macro) {
        let arguments = MacroArguments::of(call).unwrap_or_default();
        for expr in &arguments.expressions {
            self.visit_expr(expr);
        }
        for statement in &arguments.statements {
            self.visit_stmt(statement);
        }
    }
}

/// The grouping parentheses, among those that `wanted` picks by offset, whose removal leaves the
/// tree as it is.
pub fn needless_parentheses(text: &str, wanted: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let (Ok(file), Ok(whole)) = (syn::parse_file(text), tree(text, NO_RULE)) else {
        return Vec::new();
    };
    let is_needless = |group: &Range<usize>| {
        tree(&without_group(text, group), NO_RULE).is_ok_and(|other| other == whole)
    };

    let mut finder = GroupFinder { groups: Vec::new() };
    finder.visit_file(&file);
    finder
        .groups
        .retain(|group| wanted(group.start) && is_needless(group));
    finder.groups
}

fn without_group(text: &str, group: &Range<usize>) -> String {
    let before = &text[..group.start];
    let inside = &text[group.start + 1..group.end - 1];
    let after = &text[group.end..];

    // Spaces keep tokens apart, but nobody would write `1 .0` for `(1).0`.
    let gap = if after.starts_with('.') { "" } else { " " };
    format!("{before} {inside}{gap}{after}")
}

fn add_token_ranges(stream: TokenStream, ranges: &mut Vec<Range<usize>>) {
    for token in stream {
        match token {
            TokenTree::Group(group) => {
                ranges.push(group.span_open().byte_range());
                ranges.push(group.span_close().byte_range());
                add_token_ranges(group.stream(), ranges);
            }
            _ => ranges.push(token.span().byte_range()),
        }
    }
}

/// Every line of every plain comment, sorted. They are what lies between the tokens.
pub fn comments(text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    add_token_ranges(text.parse().unwrap_or_default(), &mut tokens);
    tokens.sort_by_key(|token| token.start);
    tokens.push(text.len()..text.len());

    let mut lines = Vec::new();
    let mut at = 0;
    for token in tokens {
        let gap = text.get(at..token.start).unwrap_or_default();
        for line in gap.replace("*/", "*/\n").lines().map(str::trim) {
            if !line.is_empty() {
                lines.push(line.to_owned());
            }
        }
        at = at.max(token.end);
    }

    lines.sort();
    lines
}

/// The comments of `old` that `new` lacks.
pub fn lost_comments(old: &str, new: &str) -> Vec<String> {
    let mut lost = comments(old);
    for comment in comments(new) {
        if let Ok(index) = lost.binary_search(&comment) {
            lost.remove(index);
        }
    }
    lost
}
