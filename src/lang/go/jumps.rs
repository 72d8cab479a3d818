//! Finds each `break` and `continue` that a rule has left with nothing to jump out of.

use memchr::memmem;

use super::kind::Kind::{self, *};
use crate::term::{Label, ParseOnDemand, Term};

/// What a node is inside, up to the nearest function.
#[derive(Clone, Copy, Default)]
struct Around {
    may_break: bool,
    may_continue: bool,
    is_labelled: bool,
    /// It is below a node that a rule built, so source in it may have moved.
    is_in_result: bool,
}

pub fn stray<'a>(file: Term<'a>, source: &[u8], parser: &dyn ParseOnDemand<'a>) -> Vec<Term<'a>> {
    let mut stray = Vec::new();
    let mut pending = vec![(file, Around::default())];
    while let Some((term, mut around)) = pending.pop() {
        around.is_in_result |= term.original().is_none();
        if term.is_pristine() && !(around.is_in_result && may_jump(term, source)) {
            continue;
        }

        let term = parser.parsed(term);
        let names_label = term.children.iter().any(|it| it.label == Label::Name);
        match Kind::of(term) {
            Some(BreakStatement | ContinueStatement) if names_label => {
                stray.extend((!around.is_labelled).then_some(term));
            }
            Some(BreakStatement) if !around.may_break => stray.push(term),
            Some(ContinueStatement) if !around.may_continue => stray.push(term),
            Some(ForStatement) => (around.may_break, around.may_continue) = (true, true),
            Some(CaseList) => around.may_break = true,
            Some(LabeledStatement) => around.is_labelled = true,
            Some(FuncLiteral) => {
                around = Around {
                    is_in_result: around.is_in_result,
                    ..Around::default()
                };
            }
            _ => {}
        }
        pending.extend(term.children.iter().map(|&child| (child, around)));
    }
    stray
}

fn may_jump(term: Term, source: &[u8]) -> bool {
    let text = &source[term.source_span().unwrap_or_default().range()];
    memmem::find(text, b"break").is_some() || memmem::find(text, b"continue").is_some()
}
