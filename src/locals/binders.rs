//! Which name declares the local that another name reads.

use rustc_hash::FxHashMap;

use super::mentions::{MentionKind, Reader};
use super::taken::enclosing_item;
use crate::term::{Lineage, Span, Term};

/// For one file. Each of its items is walked once, when a name in it is first asked about.
#[derive(Default)]
pub struct Binders<'a> {
    /// By item, and then by use.
    known: FxHashMap<Span, FxHashMap<Span, Term<'a>>>,
}

impl<'a> Binders<'a> {
    /// `name` is where the source has the use.
    pub fn of(
        &mut self,
        name: Span,
        reader: Reader<'a, '_>,
        lineage: &mut Lineage<'a>,
    ) -> Option<Term<'a>> {
        let span = enclosing_item(reader, lineage.file(), name);
        let in_item = self.known.entry(span).or_insert_with(|| {
            let nodes = lineage.round(span, reader.source);
            binders_in(reader, nodes[nodes.len() - 1])
        });
        in_item.get(&name).copied()
    }
}

fn binders_in<'a>(reader: Reader<'a, '_>, code: Term<'a>) -> FxHashMap<Span, Term<'a>> {
    let mut binders = FxHashMap::default();
    reader.all_mentions(code, &mut |mention, locals| {
        if mention.kind == MentionKind::Use {
            let place = mention.term.source_span();
            binders.extend(place.zip(locals.binder_of(mention.name)));
        }
    });
    binders
}
