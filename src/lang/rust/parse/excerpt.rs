//! Parses an excerpt: as it stands, or else with repairs.

use super::builder::Builder;
use super::mask::{Masking, mask};
use super::opaque::opaque_patches;
use super::patch::{self, Action, Patch};
use super::repair::{names_of_2015, repairs};
use super::statement_ends::statement_ends;
use crate::lang::ReadError;
use crate::lang::backend::{Excerpt, map};
use crate::lang::rust::tokens::Tokens;
use crate::term::Term;

/// Gives the file that the excerpt makes. An error is that of the furthest attempt.
pub fn parse_excerpt<'a>(build: Builder<'a>, excerpt: Excerpt) -> Result<Term<'a>, ReadError> {
    let mut patches = opaque_patches(build, excerpt.span);
    let mut masking = mask(build.source, excerpt, &patches);
    if masking.may_run_on
        && let Some(tokens) = Tokens::new(build.source, excerpt.span)
    {
        let before = excerpt.before.as_bytes();
        let outside = &before[before.len().saturating_sub(1)..];
        patches.extend(statement_ends(&tokens, outside));
        patch::sort(&mut patches);
        masking = mask(build.source, excerpt, &patches);
    }

    let mut error_at = match parse_masked(build, &masking) {
        Err(ReadError::Syntax(at)) if build.repairs => at,
        result => return result,
    };
    let Some(tokens) = Tokens::new(build.source, excerpt.span) else {
        return Err(ReadError::Syntax(error_at));
    };

    for more in [repairs(&tokens, excerpt.after), names_of_2015(&tokens)] {
        if more.is_empty() {
            continue;
        }
        patches.extend(more);
        patch::sort(&mut patches);

        let repaired = mask(build.source, excerpt, &patches);
        if repaired.masked.text == masking.masked.text {
            continue;
        }
        masking = repaired;
        match parse_masked(build, &masking) {
            Err(ReadError::Syntax(at)) => error_at = error_at.max(at),
            result => return result,
        }
    }
    Err(ReadError::Syntax(error_at))
}

fn parse_masked<'a>(build: Builder<'a>, masking: &Masking) -> Result<Term<'a>, ReadError> {
    let omitted = masking.omitted.iter().map(|&patch| omitted(build, patch));
    map(
        build,
        &masking.masked,
        &omitted.collect::<Result<Vec<_>, _>>()?,
    )
}

fn omitted(build: Builder<'_>, patch: Patch) -> Result<Term<'_>, ReadError> {
    if patch.action == Action::OmitToken {
        return Ok(build.token(patch.span));
    }
    let file = parse_excerpt(build.without_repairs(), Excerpt::of_items(patch.span))?;
    let attribute = file.children.first().copied();
    attribute.ok_or(ReadError::Syntax(patch.span.start()))
}
