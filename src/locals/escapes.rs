//! Whether a variable is seen beyond some code, in a language where it outlives its block.

use super::mentions::{MentionKind, Reader, may_mention};
use super::taken::enclosing_item;
use crate::term::{Span, Term};

/// Whether a name in `pattern` is no local of `file`, or is one that code outside `region` has too.
pub fn escapes<'a>(
    reader: Reader<'a, '_>,
    file: Term<'a>,
    pattern: Term<'a>,
    region: Span,
) -> bool {
    let mut names = Vec::new();
    reader.all_mentions(pattern, &mut |mention, _| {
        if mention.kind != MentionKind::Other && mention.term.is_pristine() {
            names.push(mention.term);
        }
    });
    names
        .into_iter()
        .any(|name| name_escapes(reader, file, name, region))
}

fn name_escapes<'a>(reader: Reader<'a, '_>, file: Term<'a>, name: Term<'a>, region: Span) -> bool {
    let item = enclosing_item(reader, file, region);
    let enters = |term: Term| term.placement.span.overlaps(item) && may_mention(term, name.text);

    // The binder of `name` itself, and those of the mentions outside.
    let (mut own, mut outside) = (None, Vec::new());
    reader.mentions_where(file, &enters, &mut |mention, locals| {
        let Some(span) = mention
            .term
            .source_span()
            .filter(|_| mention.name == name.text)
        else {
            return;
        };
        let binder = match locals.binder_of(name.text) {
            _ if locals.declares(mention.term) => Some(span),
            binder => binder.and_then(|it| it.source_span()),
        };
        if Some(span) == name.source_span() {
            own = binder;
        } else if !region.contains(span) {
            outside.extend(binder);
        }
    });
    own.is_none_or(|own| outside.contains(&own))
}
