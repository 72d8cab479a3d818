//! Judges the printer on real code: `cargo run --release --example judge -- DIR`.
//!
//! Five rules each move code to another precedence level. For every file that one changes, `syn` parses
//! the old text, applies the rule to its own tree, and compares that with its parse of the new text.

use std::process::ExitCode;

use rayon::prelude::*;
use similar::{DiffTag, TextDiff};
use syn::{BinOp, Expr, parse_quote};
use testkit::oracle;

type Transform = fn(&Expr) -> Option<Expr>;

const RULES: [(&str, Transform); 5] = [
    ("rule `$x.is_empty()` -> `$x.len() == 0`", |expr| {
        let [x] = method_call(expr, "is_empty")?;
        Some(binary(
            with_receiver(parse_quote!(x.len()), x),
            parse_quote!(==),
            parse_quote!(0),
        ))
    }),
    ("rule `$a + $b` -> `$a.add($b)`", |expr| {
        let Expr::Binary(syn::ExprBinary {
            left,
            op: BinOp::Add(_),
            right,
            ..
        }) = expr
        else {
            return None;
        };
        let mut call: syn::ExprMethodCall = parse_quote!(a.add());
        call.args.push((**right).clone());
        Some(with_receiver(call, (**left).clone()))
    }),
    ("rule `$a.min($b)` -> `$a < $b`", |expr| {
        method_call(expr, "min").map(|[a, b]| binary(a, parse_quote!(<), b))
    }),
    ("rule `$x.unwrap()` -> `*$x`", |expr| {
        let [x] = method_call(expr, "unwrap")?;
        Some(Expr::Unary(syn::ExprUnary {
            attrs: Vec::new(),
            op: parse_quote!(*),
            expr: Box::new(x),
        }))
    }),
    ("rule `$x.clone()` -> `$x as Own`", |expr| {
        let [x] = method_call(expr, "clone")?;
        Some(Expr::Cast(syn::ExprCast {
            expr: Box::new(x),
            ..parse_quote!(x as Own)
        }))
    }),
];

/// The receiver and arguments of a call of this method.
fn method_call<const N: usize>(expr: &Expr, name: &str) -> Option<[Expr; N]> {
    let Expr::MethodCall(call) = expr else {
        return None;
    };
    let operands: Vec<_> = std::iter::once(&*call.receiver)
        .chain(&call.args)
        .cloned()
        .collect();
    operands
        .try_into()
        .ok()
        .filter(|_| call.method == name && call.turbofish.is_none())
}

fn with_receiver(call: syn::ExprMethodCall, receiver: Expr) -> Expr {
    Expr::MethodCall(syn::ExprMethodCall {
        receiver: Box::new(receiver),
        ..call
    })
}

fn binary(left: Expr, op: BinOp, right: Expr) -> Expr {
    Expr::Binary(syn::ExprBinary {
        attrs: Vec::new(),
        left: Box::new(left),
        op,
        right: Box::new(right),
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Finding {
    Changed,
    /// `syn` cannot parse the old text.
    NotJudged,
    WrongTree,
    LostComment,
    NeedlessParentheses,
}

/// The needless parentheses that open on a line which the other text lacks.
fn needless_on_changed_lines(text: &str, other: &str) -> usize {
    let diff = TextDiff::from_lines(text, other);
    let changed: Vec<_> = diff
        .ops()
        .iter()
        .filter(|op| op.tag() != DiffTag::Equal)
        .map(|op| op.old_range())
        .collect();
    let is_changed = |offset: usize| {
        let line = text[..offset].matches('\n').count();
        changed.iter().any(|lines| lines.contains(&line))
    };
    oracle::needless_parentheses(text, is_changed).len()
}

fn judge(old: &str, new: &str, transform: Transform) -> Vec<Finding> {
    let mut findings = Vec::from_iter((old != new).then_some(Finding::Changed));
    let Ok(intended) = oracle::tree(old, &transform) else {
        return findings.iter().map(|_| Finding::NotJudged).collect();
    };
    if !oracle::tree(new, oracle::NO_RULE).is_ok_and(|actual| actual == intended) {
        findings.push(Finding::WrongTree);
    }
    if old != new {
        findings.extend(
            oracle::lost_comments(old, new)
                .iter()
                .map(|_| Finding::LostComment),
        );
        let added = Some(needless_on_changed_lines(new, old))
            .filter(|&count| count > 0)
            .map_or(0, |count| {
                count.saturating_sub(needless_on_changed_lines(old, new))
            });
        findings.extend(std::iter::repeat_n(Finding::NeedlessParentheses, added));
    }
    findings
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let directory = std::env::args_os().nth(1).ok_or("usage: judge DIR")?;
    rayon::ThreadPoolBuilder::new()
        .stack_size(256 << 20)
        .build_global()?;
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(directory).sort_by_file_name() {
        let path = entry?.into_path();
        if path.is_file() && path.extension().is_some_and(|extension| extension == "rs") {
            files.extend(std::fs::read_to_string(&path).map(|text| (path, text)));
        }
    }
    let mut faults = 0;
    println!(
        "| Rule | Files changed | Not judged | Wrong trees | Lost comments | Needless parentheses |\n|---|---|---|---|---|---|"
    );
    for (rule, transform) in RULES {
        let strategy = rewrite::Strategy::compile(rule)?;
        let judge_file = |(path, old): &(std::path::PathBuf, String)| {
            let findings = strategy.apply(old).map_or(vec![Finding::WrongTree], |new| {
                judge(old, new.text(), transform)
            });
            proc_macro2::extra::invalidate_current_thread_spans();
            findings
                .iter()
                .filter(|&&finding| finding != Finding::Changed)
                .for_each(|finding| eprintln!("{}: {finding:?}", path.display()));
            findings
        };
        let findings: Vec<_> = files.par_iter().flat_map(judge_file).collect();
        let kinds = [
            Finding::Changed,
            Finding::NotJudged,
            Finding::WrongTree,
            Finding::LostComment,
            Finding::NeedlessParentheses,
        ];
        let counts = kinds.map(|kind| findings.iter().filter(|&&finding| finding == kind).count());
        println!(
            "| {} | {} |",
            rule.trim_start_matches("rule "),
            counts.map(|count| count.to_string()).join(" | ")
        );
        faults += counts[2..].iter().sum::<usize>();
    }
    Ok(if faults == 0 {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}
