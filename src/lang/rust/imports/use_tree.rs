//! Flattens a use tree into the imports at its leaves.

use smallvec::SmallVec;

use super::syntax::{self, EndSyntax, TreeSyntax};
use crate::lang::rust::names;
use crate::lang::{Binds, Import, ImportLeaf, ItemPath, Name, PathRoot};
use crate::term::Span;

/// Those of one path.
type Words<T> = SmallVec<[T; 8]>;

/// The leaves of the text between `use` and `;`, or nothing if it is malformed.
pub fn leaves(source: &[u8], tree: Span) -> Option<Vec<ImportLeaf>> {
    leaves_of(source, &syntax::parse(source, tree)?)
}

pub(super) fn leaves_of(source: &[u8], tree: &TreeSyntax) -> Option<Vec<ImportLeaf>> {
    let mut leaves = Vec::new();
    collect(source, tree, &[], &mut leaves)?;
    Some(leaves)
}

/// The leaves of the statement whose `use` comes before `rest`, and the offset after its `;`.
pub fn statement(source: &[u8], rest: Span) -> Option<(Vec<ImportLeaf>, usize)> {
    let (tree, mut after) = syntax::parse_start(source, rest)?;
    let semicolon = after.next_code().filter(|token| token.is(b';'))?;
    Some((leaves_of(source, &tree)?, semicolon.end))
}

fn collect(
    source: &[u8],
    tree: &TreeSyntax,
    prefix: &[Span],
    leaves: &mut Vec<ImportLeaf>,
) -> Option<()> {
    let mut written: Words<Span> = prefix.iter().chain(&tree.segments).copied().collect();
    let text = |span: Span| &source[span.range()];

    // `a::{self}` and `a::{self as b}` import `a`.
    let names_an_item = matches!(tree.end, EndSyntax::Plain | EndSyntax::Alias(_));
    if names_an_item && matches!(*written, [_, .., last] if text(last) == b"self") {
        written.pop();
    }
    if let EndSyntax::Group { members, .. } = &tree.end
        && !members.is_empty()
    {
        let collect_member = |member| collect(source, member, &written, leaves);
        return members.iter().try_for_each(collect_member);
    }
    let words: Words<_> = written.iter().map(|&span| text(span)).collect();
    let path = item_path(&words)?;

    let binds = match &tree.end {
        EndSyntax::Plain => Binds::Name(path.segments.last()?.clone()),
        EndSyntax::Alias(alias) if text(*alias) == b"_" => Binds::Nothing,
        EndSyntax::Alias(alias) => Binds::Name(Name::new(names::value(text(*alias)))),
        EndSyntax::Glob => Binds::Members,
        EndSyntax::Group { .. } => return Some(()),
    };

    leaves.push(ImportLeaf {
        segment_spans: written[written.len() - path.segments.len()..].into(),
        import: Import::new(path, binds),
        span: tree.span,
    });
    Some(())
}

/// The path that these words spell. An empty first word stands for a leading `::`.
pub fn item_path(words: &[&[u8]]) -> Option<ItemPath> {
    let (root, rest) = match words {
        [b"", rest @ ..] => (PathRoot::Global, rest),
        [b"crate" | [b'$', ..], rest @ ..] => (PathRoot::Top, rest),
        [b"self" | b"super", ..] => {
            let after_self = words.strip_prefix(&[&b"self"[..]]).unwrap_or(words);
            let levels = after_self.iter().take_while(|word| **word == b"super");
            let levels = levels.count();
            (PathRoot::Ancestor(levels), &after_self[levels..])
        }
        _ => (PathRoot::Scope, words),
    };

    let is_root = |word: &[u8]| matches!(word, b"" | b"crate" | b"self" | b"super" | [b'$', ..]);
    if rest.iter().any(|word| is_root(word)) {
        return None;
    }
    let segments = rest.iter().map(|word| Name::new(names::value(word)));
    Some(ItemPath {
        root,
        segments: segments.collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(tree: &str) -> Option<Vec<ImportLeaf>> {
        leaves(tree.as_bytes(), Span::new(0, tree.len()))
    }

    fn shown(tree: &str) -> String {
        let show = |leaf: &ImportLeaf| {
            let Import { path, binds, .. } = &leaf.import;
            format!("{:?}{:?} {binds:?}", path.root, path.segments)
        };
        let leaves: Vec<_> = read(tree).unwrap().iter().map(show).collect();
        leaves.join("; ")
    }

    #[test]
    fn every_form_is_read() {
        let cases = [
            ("a :: /* x */ r#fn // y\n", "Scope[a, fn] Name(fn)"),
            ("{::a, b::*,}", "Global[a] Name(a); Scope[b] Members"),
            ("::{a as _, {}, b::{}}", "Global[a] Nothing"),
            (
                "a::{self, {self as r#b}}",
                "Scope[a] Name(a); Scope[a] Name(b)",
            ),
            ("crate as x", "Top[] Name(x)"),
            ("$crate::a", "Top[a] Name(a)"),
            ("{self as x}", "Ancestor(0)[] Name(x)"),
            ("super::*", "Ancestor(1)[] Members"),
            ("super::{self as x}", "Ancestor(1)[] Name(x)"),
            ("self::super::{super::a}", "Ancestor(2)[a] Name(a)"),
            ("a::async", "Scope[a, async] Name(async)"),
        ];
        for (tree, expected) in cases {
            assert_eq!(shown(tree), expected, "{tree}");
        }
    }

    #[test]
    fn a_leaf_knows_where_it_is_written() {
        let tree = "crate::a::{b::c as d, self}";
        let texts = |leaf: &ImportLeaf| {
            let spans = leaf.segment_spans.iter().chain([&leaf.span]);
            spans.map(|span| &tree[span.range()]).collect::<Vec<_>>()
        };

        let found: Vec<_> = read(tree).unwrap().iter().map(texts).collect();
        assert_eq!(found, [vec!["a", "b", "c", "b::c as d"], vec!["a", "self"]]);
    }

    #[test]
    fn malformed_trees_are_refused() {
        let trees =
            "|a::|a b|a: :b|{a|{a,,}|a::* as b|a as|a::super|a::{::b}|crate|$x::a|a::1|a::fn";
        for tree in trees.split('|') {
            assert!(read(tree).is_none(), "{tree}");
        }
        assert!(read(&"{".repeat(100_000)).is_none());
    }
}
