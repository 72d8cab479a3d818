//! Judges the printer on real code: `cargo run --release --example judge -- DIR`.
//!
//! Five rules each move code to another precedence level. For every file that one changes, `syn`
//! parses the old text, applies the rule to its own tree, and compares that with its parse of the
//! new text.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use rayon::prelude::*;
use similar::{DiffTag, TextDiff};
use syn::{BinOp, Expr, parse_quote};
use testkit::oracle;

/// A rule, and the same rule on `syn`'s trees.
struct JudgedRule {
    text: &'static str,
    transform: fn(&Expr) -> Option<Expr>,
}

const RULES: [JudgedRule; 5] = [
    JudgedRule {
        text: "rule `$x.is_empty()` -> `$x.len() == 0`",
        transform: is_empty_to_len,
    },
    JudgedRule {
        text: "rule `$a + $b` -> `$a.add($b)`",
        transform: plus_to_add,
    },
    JudgedRule {
        text: "rule `$a.min($b)` -> `$a < $b`",
        transform: min_to_less,
    },
    JudgedRule {
        text: "rule `$x.unwrap()` -> `*$x`",
        transform: unwrap_to_deref,
    },
    JudgedRule {
        text: "rule `$x.clone()` -> `$x as Own`",
        transform: clone_to_cast,
    },
];

fn is_empty_to_len(expr: &Expr) -> Option<Expr> {
    let [x] = method_call(expr, "is_empty")?;
    let length = with_receiver(parse_quote!(x.len()), x);
    Some(binary(length, parse_quote!(==), parse_quote!(0)))
}

fn plus_to_add(expr: &Expr) -> Option<Expr> {
    let sum = match expr {
        Expr::Binary(sum) if matches!(sum.op, BinOp::Add(_)) => sum.clone(),
        _ => return None,
    };
    let mut call: syn::ExprMethodCall = parse_quote!(a.add());
    call.args.push(*sum.right);
    Some(with_receiver(call, *sum.left))
}

fn min_to_less(expr: &Expr) -> Option<Expr> {
    let [a, b] = method_call(expr, "min")?;
    Some(binary(a, parse_quote!(<), b))
}

fn unwrap_to_deref(expr: &Expr) -> Option<Expr> {
    let [x] = method_call(expr, "unwrap")?;
    Some(Expr::Unary(syn::ExprUnary {
        attrs: Vec::new(),
        op: parse_quote!(*),
        expr: Box::new(x),
    }))
}

fn clone_to_cast(expr: &Expr) -> Option<Expr> {
    let [x] = method_call(expr, "clone")?;
    Some(Expr::Cast(syn::ExprCast {
        expr: Box::new(x),
        ..parse_quote!(x as Own)
    }))
}

/// The receiver and arguments of a call of this method.
fn method_call<const N: usize>(expr: &Expr, name: &str) -> Option<[Expr; N]> {
    let Expr::MethodCall(call) = expr else {
        return None;
    };
    if call.method != name || call.turbofish.is_some() {
        return None;
    }

    let mut operands = vec![(*call.receiver).clone()];
    operands.extend(call.args.iter().cloned());
    operands.try_into().ok()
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
    /// `syn` cannot parse the old text, or the arguments of a macro that changed. Or a match is
    /// left alone for a macro's definition, which `syn` knows nothing of.
    NotJudged,
    WrongTree,
    LostComment,
    NeedlessParentheses,
}

impl Finding {
    /// In the order of the table's columns.
    const ALL: [Self; 5] = [
        Self::Changed,
        Self::NotJudged,
        Self::WrongTree,
        Self::LostComment,
        Self::NeedlessParentheses,
    ];

    fn is_fault(self) -> bool {
        !matches!(self, Self::Changed | Self::NotJudged)
    }
}

struct CorpusFile {
    path: PathBuf,
    text: String,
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

fn judge(old: &str, new: &str, rule: &JudgedRule) -> Vec<Finding> {
    let Ok(intended) = oracle::tree(old, &rule.transform) else {
        return if old == new {
            Vec::new()
        } else {
            vec![Finding::NotJudged]
        };
    };

    let mut findings = Vec::new();
    if !oracle::tree(new, oracle::NO_RULE).is_ok_and(|actual| actual == intended) {
        findings.push(finding_for_other_tree(old, new, rule));
    }
    if old == new {
        return findings;
    }

    findings.push(Finding::Changed);
    let lost = oracle::lost_comments(old, new).len();
    findings.extend(std::iter::repeat_n(Finding::LostComment, lost));

    let needless = needless_on_changed_lines(new, old);
    if needless > 0 {
        let added = needless.saturating_sub(needless_on_changed_lines(old, new));
        findings.extend(std::iter::repeat_n(Finding::NeedlessParentheses, added));
    }
    findings
}

fn finding_for_other_tree(old: &str, new: &str, rule: &JudgedRule) -> Finding {
    let intended = oracle::tree_of_what_is_read(old, &rule.transform);
    match (intended, oracle::tree_of_what_is_read(new, oracle::NO_RULE)) {
        (Ok(intended), Ok(actual)) if intended == actual => Finding::NotJudged,
        _ => Finding::WrongTree,
    }
}

fn is_about_macro_syntax(warning: &rewrite::Diagnostic) -> bool {
    warning.to_string().contains("would change the syntax of")
}

fn judge_file(file: &CorpusFile, strategy: &rewrite::Strategy, rule: &JudgedRule) -> Vec<Finding> {
    let findings = match strategy.apply(&file.text) {
        Ok(new) if new.warnings().iter().any(is_about_macro_syntax) => vec![Finding::NotJudged],
        Ok(new) => judge(&file.text, new.text(), rule),
        Err(_) => vec![Finding::WrongTree],
    };
    // Otherwise each thread keeps every text that it has parsed.
    proc_macro2::extra::invalidate_current_thread_spans();

    for &finding in &findings {
        if finding != Finding::Changed {
            eprintln!("{}: {finding:?}", file.path.display());
        }
    }
    findings
}

fn read_corpus(directory: &Path) -> Result<Vec<CorpusFile>, walkdir::Error> {
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(directory).sort_by_file_name() {
        let path = entry?.into_path();
        if path.is_file()
            && path.extension().is_some_and(|extension| extension == "rs")
            && let Ok(text) = std::fs::read_to_string(&path)
        {
            files.push(CorpusFile { path, text });
        }
    }
    Ok(files)
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let directory = std::env::args_os().nth(1).ok_or("usage: judge DIR")?;
    let files = read_corpus(Path::new(&directory))?;
    rayon::ThreadPoolBuilder::new()
        .stack_size(256 << 20)
        .build_global()?;

    println!(
        "| Rule | Files changed | Not judged | Wrong trees | Lost comments | Needless parentheses |"
    );
    println!("|---|---|---|---|---|---|");

    let mut status = ExitCode::SUCCESS;
    for rule in &RULES {
        let strategy = rewrite::Strategy::compile(rule.text)?;
        let findings: Vec<_> = files
            .par_iter()
            .flat_map(|file| judge_file(file, &strategy, rule))
            .collect();

        print!("| {} |", rule.text.trim_start_matches("rule "));
        for kind in Finding::ALL {
            let count = findings.iter().filter(|&&finding| finding == kind).count();
            print!(" {count} |");
        }
        println!();

        if findings.iter().any(|finding| finding.is_fault()) {
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}
