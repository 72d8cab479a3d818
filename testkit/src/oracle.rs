//! An opinion on Rust source that owes nothing to the product: `syn` parses, and these functions compare.

use std::ops::Range;

use proc_macro2::{Literal, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit::Visit;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Block, Expr, File, Macro, Pat, Stmt, Token};

/// What a rule makes of an expression, if it matches.
pub type Rule<'r> = &'r dyn Fn(&Expr) -> Option<Expr>;

pub const NO_RULE: Rule = &|_| None;

const DATA_MACROS: [&str; 7] = [
    "stringify",
    "quote",
    "quote_spanned",
    "parse_quote",
    "parse_quote_spanned",
    "cfg",
    "macro_rules",
];

/// The tree of `text` without its grouping parentheses, after `rule` is applied once at each node, bottom up.
pub fn tree(text: &str, rule: Rule) -> syn::Result<File> {
    let mut file = syn::parse_file(text)?;
    let mut strictness = Strictness(Ok(()));
    strictness.visit_file(&file);
    strictness.0?;
    Normalizer { rule }.visit_file_mut(&mut file);
    Ok(file)
}

/// What rustc rejects and `syn` lets through.
struct Strictness(syn::Result<()>);

impl Visit<'_> for Strictness {
    fn visit_local_init(&mut self, init: &syn::LocalInit) {
        if let (
            Expr::Binary(syn::ExprBinary {
                op: BinOp::And(_) | BinOp::Or(_),
                ..
            }),
            Some(_),
        ) = (&*init.expr, &init.diverge)
        {
            self.0 = Err(syn::Error::new(
                init.eq_token.span,
                "a lazy boolean before `else`",
            ));
        }
        syn::visit::visit_local_init(self, init);
    }
}

struct Normalizer<'r> {
    rule: Rule<'r>,
}

/// The arguments of a macro, where they are code.
#[derive(Default, Hash)]
struct Arguments {
    attributes: Vec<syn::Attribute>,
    expressions: Vec<Expr>,
    statements: Vec<Stmt>,
    pattern: Option<Pat>,
}

fn arguments(call: &Macro) -> Option<Arguments> {
    let name = call.path.segments.last()?.ident.to_string();
    let expressions = |expressions| Arguments {
        expressions,
        ..Arguments::default()
    };
    let list = |input: ParseStream| {
        Ok(expressions(
            Punctuated::<Expr, Token![,]>::parse_terminated(input)?
                .into_iter()
                .collect(),
        ))
    };
    let statements = |input: ParseStream| {
        let attributes = input.call(syn::Attribute::parse_inner)?;
        Ok(Arguments {
            attributes,
            statements: Block::parse_within(input)?,
            ..Arguments::default()
        })
    };
    let with_pattern = |input: ParseStream| {
        let mut found = expressions(vec![input.parse()?]);
        input.parse::<Token![,]>()?;
        found.pattern = Some(Pat::parse_multi_with_leading_vert(input)?);
        if input.parse::<Option<Token![if]>>()?.is_some() {
            found.expressions.push(input.parse()?);
        }
        input.parse::<Option<Token![,]>>()?;
        found.expressions.extend(list(input)?.expressions);
        Ok(found)
    };
    let tokens = || call.tokens.clone();
    match name.as_str() {
        name if DATA_MACROS.contains(&name) => None,
        "matches" | "assert_matches" | "debug_assert_matches" => with_pattern.parse2(tokens()).ok(),
        _ => list
            .parse2(tokens())
            .or_else(|_: syn::Error| statements.parse2(tokens()))
            .ok(),
    }
}

impl VisitMut for Normalizer<'_> {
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
        if let Some(mut found) = arguments(call) {
            found
                .expressions
                .iter_mut()
                .for_each(|expr| self.visit_expr_mut(expr));
            found
                .statements
                .iter_mut()
                .for_each(|statement| self.visit_stmt_mut(statement));
            found
                .pattern
                .iter_mut()
                .for_each(|pattern| self.visit_pat_mut(pattern));
            call.tokens = TokenTree::from(Literal::u64_unsuffixed(fingerprint(&found))).into();
        }
    }
}

fn fingerprint(arguments: &Arguments) -> u64 {
    use std::hash::{DefaultHasher, Hash, Hasher};
    let mut hasher = DefaultHasher::new();
    arguments.hash(&mut hasher);
    hasher.finish()
}

#[derive(Default)]
struct Groups(Vec<Range<usize>>);

impl Visit<'_> for Groups {
    fn visit_expr_paren(&mut self, group: &syn::ExprParen) {
        self.0.push(group.paren_token.span.join().byte_range());
        syn::visit::visit_expr_paren(self, group);
    }

    fn visit_macro(&mut self, call: &Macro) {
        let found = arguments(call).unwrap_or_default();
        found
            .expressions
            .iter()
            .for_each(|expr| self.visit_expr(expr));
        found
            .statements
            .iter()
            .for_each(|statement| self.visit_stmt(statement));
    }
}

/// The grouping parentheses, among those that `wanted` picks by offset, whose removal leaves the tree as it is.
pub fn needless_parentheses(text: &str, wanted: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let (Ok(file), Ok(whole)) = (syn::parse_file(text), tree(text, NO_RULE)) else {
        return Vec::new();
    };
    let mut groups = Groups::default();
    groups.visit_file(&file);
    let is_needless = |group: &Range<usize>| {
        // Spaces keep tokens apart, but nobody would write `1 .0` for `(1).0`.
        let gap = if text[group.end..].starts_with('.') {
            ""
        } else {
            " "
        };
        let without = [
            &text[..group.start],
            " ",
            &text[group.start + 1..group.end - 1],
            gap,
            &text[group.end..],
        ]
        .concat();
        tree(&without, NO_RULE).is_ok_and(|other| other == whole)
    };
    groups
        .0
        .into_iter()
        .filter(|group| wanted(group.start))
        .filter(is_needless)
        .collect()
}

/// Every line of every plain comment, in order of their text. They are what lies between the tokens.
pub fn comments(text: &str) -> Vec<String> {
    fn tokens(stream: TokenStream, found: &mut Vec<Range<usize>>) {
        for token in stream {
            match token {
                TokenTree::Group(group) => {
                    found.extend([
                        group.span_open().byte_range(),
                        group.span_close().byte_range(),
                    ]);
                    tokens(group.stream(), found);
                }
                _ => found.push(token.span().byte_range()),
            }
        }
    }
    let mut spans = Vec::new();
    tokens(text.parse().unwrap_or_default(), &mut spans);
    spans.sort_by_key(|span| span.start);
    let (mut lines, mut at) = (Vec::new(), 0);
    for span in spans
        .into_iter()
        .chain(std::iter::once(text.len()..text.len()))
    {
        let gap = text
            .get(at..span.start)
            .unwrap_or_default()
            .replace("*/", "*/\n");
        lines.extend(
            gap.lines()
                .map(|line| line.trim().to_owned())
                .filter(|line| !line.is_empty()),
        );
        at = at.max(span.end);
    }
    lines.sort();
    lines
}

/// The comments of `old` that `new` lacks.
pub fn lost_comments(old: &str, new: &str) -> Vec<String> {
    let mut left = comments(new);
    let is_lost = |comment: &String| {
        left.binary_search(comment)
            .map(|found| left.remove(found))
            .is_err()
    };
    comments(old).into_iter().filter(is_lost).collect()
}
