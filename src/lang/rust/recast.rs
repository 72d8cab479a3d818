//! A capture that moves between roles keeps its tokens but not its labels: the pattern `(a, b)`
//! becomes an expression, a name becomes a shorthand field, the arguments of `stringify!` become
//! data.

use super::Rust;
use super::kind::Kind;
use super::parse::Unparsed;
use super::table::TABLE;
use crate::lang::backend::Grammar;
use crate::term::{ParseOnDemand, Role, Term, with_stack};

/// Whether `reread`, from the `new` text, is such a form of `intended`.
pub fn is_recast<'a, 'r>(
    intended: Term<'a>,
    old: &dyn ParseOnDemand<'a>,
    reread: Term<'r>,
    new: &dyn ParseOnDemand<'r>,
) -> bool {
    if Unparsed::of(reread) == Some(Unparsed::Data) {
        return true;
    }

    let (intended, reread) = (old.parsed(intended), new.parsed(reread));
    // Code that no longer reads as code has the same tokens too.
    if Kind::MacroTokens.is(reread) {
        return false;
    }

    let is_word = intended.children.is_empty();
    let is_moved_source =
        intended.source_span().is_some() && own_role(intended) != own_role(reread);
    (is_word || is_moved_source) && tokens(intended, old) == tokens(reread, new)
}

/// The role that a node has wherever it stands.
fn own_role(term: Term) -> Option<Role> {
    match term.operator() {
        Some(_) => Some(Role::Expression),
        None => Kind::of(term)?.role(),
    }
}

fn tokens<'a>(term: Term<'a>, source: &dyn ParseOnDemand<'a>) -> Vec<&'a [u8]> {
    let mut found = Vec::new();
    add_tokens(term, source, &mut found);
    found
}

fn add_tokens<'a>(term: Term<'a>, source: &dyn ParseOnDemand<'a>, found: &mut Vec<&'a [u8]>) {
    let term = source.parsed(term);
    let style = Rust::style_of_list(term.label, term.children);
    if let Some(style) = style {
        found.push(style.open.as_bytes());
    }

    with_stack(|| match (term.operator(), term.children) {
        (Some(operator), [_, left, right]) => {
            add_tokens(left, source, found);
            found.push(TABLE.symbol(operator).as_bytes());
            add_tokens(right, source, found);
        }
        (_, []) if style.is_none() => found.push(term.text),
        (_, [_, variable]) if Kind::ShorthandFieldInitializer.is(term) => found.push(variable.text),
        (_, children) => {
            for child in children {
                add_tokens(child, source, found);
            }
        }
    });

    if let Some(style) = style {
        found.push(style.close.as_bytes());
    }
}
