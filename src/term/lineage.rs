//! Finds the nodes of the source that enclose a place, since a node does not know its parent.

use super::equality::ParseOnDemand;
use super::label::Label;
use super::node::Term;
use super::span::Span;

/// The way down from a file to the place that was last asked for. The next is seldom far from it.
pub struct Lineage<'a> {
    /// Never empty. The file is first.
    nodes: Vec<Term<'a>>,
}

impl<'a> Lineage<'a> {
    pub fn new(file: Term<'a>) -> Self {
        Self { nodes: vec![file] }
    }

    pub fn file(&self) -> Term<'a> {
        self.nodes[0]
    }

    /// The nodes that hold all of `span`, the outermost first.
    pub fn round(&mut self, span: Span, source: &dyn ParseOnDemand<'a>) -> &[Term<'a>] {
        let holds = |node: &Term| node.placement.span.contains(span);
        let last_kept = self.nodes.iter().rposition(holds).unwrap_or(0);
        self.nodes.truncate(last_kept + 1);

        let mut node = self.nodes[last_kept];
        while let Some(child) = child_round(node, span) {
            node = source.parsed(child);
            self.nodes.push(node);
        }
        &self.nodes
    }

    /// The source node that `term` is, or stands in place of. What replaces several has none.
    pub fn original(&mut self, term: Term<'a>, source: &dyn ParseOnDemand<'a>) -> Option<Term<'a>> {
        let depth = self.depth_of(term, source);
        self.nodes.get(depth).copied()
    }

    pub fn parent(&mut self, term: Term<'a>, source: &dyn ParseOnDemand<'a>) -> Option<Term<'a>> {
        let depth = self.depth_of(term, source);
        Some(self.nodes[depth.checked_sub(1)?])
    }

    /// Goes to the place of `term`, and counts the nodes that enclose it.
    fn depth_of(&mut self, term: Term<'a>, source: &dyn ParseOnDemand<'a>) -> usize {
        let span = term.placement.span;
        let nodes = self.round(span, source);
        if term.label == nodes[0].label {
            return 0;
        }

        // Several nodes may have one span, as an attribute and its only name do.
        let outer = nodes.iter().rposition(|node| node.placement.span != span);
        let first_alike = outer.unwrap_or(0) + 1;
        let alike = &nodes[first_alike..];
        let original = term.original().unwrap_or(term).undecorated();
        let by_label = |node: &Term| node.undecorated().label == original.label;
        let by_role = |node: &Term| node.placement.role == term.placement.role;

        let own = alike.iter().position(by_label);
        let own = own.or_else(|| alike.iter().position(by_role));
        first_alike + own.unwrap_or(0)
    }
}

/// As in a traversal, a node and its decorations are one, and tokens are no children.
fn child_round(parent: Term<'_>, span: Span) -> Option<Term<'_>> {
    let (decoration, inner) = parent.split_decoration();
    let mut children = inner.children;
    if inner.has_list() {
        let passed = children.partition_point(|child| child.placement.span.end() < span.end());
        children = &children[passed..children.len().min(passed + 1)];
    }

    let holds = |child: &Term| child.label != Label::Token && child.placement.span.contains(span);
    decoration.iter().chain(children).copied().find(holds)
}
