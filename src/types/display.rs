//! Traces as people read them: `a0 * 1 -> a0`.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::describe_nodes::{describe_nodes, only_role};
use super::infer::TRACE_LIMIT;
use super::shape::{Member, Shape};
use super::trace::Trace;
use super::unify::SHAPE_LIMIT;
use crate::lang::Language;
use crate::program::{Binding, Meaning};
use crate::source::{Document, sketch};
use crate::term::{Arena, Label, Node, NodeSet, Payload, Term, with_stack};

/// A binding's name and its traces, one a line.
pub fn binding(language: &'static dyn Language, binding: &Binding, traces: &[Rc<Trace>]) -> String {
    let name = &binding.name;
    if traces.is_empty() {
        return format!("{name} : fail");
    }

    let mut lines = Vec::new();
    for (index, trace) in traces.iter().enumerate() {
        lines.push(Namer::new(language, index).line(trace, binding.meaning));
    }

    let indent = " ".repeat(name.chars().count());
    let body = lines.join(&format!("\n{indent} | "));
    match widening_note(traces) {
        Some(note) => format!("{name} : {body}\n{indent}   {note}"),
        None => format!("{name} : {body}"),
    }
}

pub fn widening_note(traces: &[Rc<Trace>]) -> Option<String> {
    if !traces.iter().any(|trace| trace.is_widened) {
        return None;
    }
    Some(format!(
        "// widened: this allows more than the strategy does \
         (limits: {TRACE_LIMIT} traces, {SHAPE_LIMIT} nodes each)"
    ))
}

#[derive(Clone, Copy)]
pub enum End {
    Input,
    Output,
}

/// One end of a few traces, for a message. The first is lettered as trace number `first`.
pub fn alternatives(
    language: &'static dyn Language,
    traces: &[Rc<Trace>],
    first: usize,
    end: End,
) -> String {
    const SHOWN: usize = 4;

    let mut shown = Vec::new();
    for (index, trace) in traces.iter().take(SHOWN).enumerate() {
        shown.push(Namer::new(language, first + index).end(trace, end));
    }

    if traces.len() > SHOWN {
        shown.push(format!("{} more", traces.len() - SHOWN));
    }
    shown.join(" or ")
}

pub fn shape_as_code(language: &'static dyn Language, shape: &Shape) -> String {
    Namer::new(language, 0).shape(shape)
}

/// `a` to `z`, then `aa`, `ab` and so on.
pub fn letter(trace: usize) -> String {
    let last = char::from(b'a' + (trace % 26) as u8);
    if trace < 26 {
        last.to_string()
    } else {
        format!("{}{last}", letter(trace / 26 - 1))
    }
}

/// Writes the shapes of one trace, and names its members in the order in which they are written.
pub struct Namer {
    language: &'static dyn Language,
    letter: String,
    numbers: FxHashMap<Member, usize>,
}

impl Namer {
    pub fn new(language: &'static dyn Language, trace: usize) -> Self {
        Self {
            language,
            letter: letter(trace),
            numbers: FxHashMap::default(),
        }
    }

    pub fn name(&mut self, member: Member) -> String {
        let number = self.number(member);
        format!("{}{number}", self.letter)
    }

    fn number(&mut self, member: Member) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(member).or_insert(next)
    }

    /// In the language's own syntax, where the shape has any.
    pub fn shape(&mut self, shape: &Shape) -> String {
        let arena = Arena::default();
        let document = Document::new(self.language, b"", &arena);
        sketch(&document, self.term(shape, &arena))
    }

    pub fn line(&mut self, trace: &Trace, meaning: Meaning) -> String {
        if meaning == Meaning::Result {
            return format!("succ {}", self.shape(&trace.output));
        }

        let mut line = String::new();
        if let Meaning::Combinator(arity) = meaning
            && !trace.demands.is_empty()
        {
            for parameter in 0..arity {
                line += &self.demands(trace, parameter);
                line += " => ";
            }
        }
        line + &self.arrow(&trace.input, &trace.output) + &self.kinds(trace)
    }

    /// One end of a trace, for a message.
    fn end(&mut self, trace: &Trace, end: End) -> String {
        const WIDEST: usize = 200;
        let (shape, nodes) = match end {
            End::Input => (&trace.input, trace.input_nodes()),
            End::Output => (&trace.output, trace.output_nodes()),
        };
        if shape.root_member().is_some()
            && let Some(words) = describe_nodes(self.language, &nodes)
        {
            return words;
        }

        let text = self.shape(shape);
        if text.chars().count() > WIDEST {
            return format!("`{text:.WIDEST$}…`");
        }
        match only_role(nodes.name_roles) {
            Some(role) if shape.label() == Some(Label::Name) => format!("`{text}` as {role}"),
            _ => format!("`{text}`{}", self.kinds(trace)),
        }
    }

    /// What a refined trace knows of the members that have been written.
    fn kinds(&mut self, trace: &Trace) -> String {
        let mut known = Vec::new();
        for (member, labels) in &trace.kinds.labels {
            let nodes = if trace.input.root_member() == Some(*member) {
                trace.input_nodes()
            } else {
                NodeSet::from(labels.clone())
            };
            if self.numbers.contains_key(member)
                && let Some(words) = describe_nodes(self.language, &nodes)
            {
                known.push(format!("{} is {words}", self.name(*member)));
            }
        }

        if known.is_empty() {
            return String::new();
        }
        known.sort();
        format!(" where {}", known.join(", "))
    }

    /// What `trace` needs of one argument.
    fn demands(&mut self, trace: &Trace, parameter: usize) -> String {
        let mut arrows = Vec::new();
        for demand in &trace.demands {
            if demand.parameter == parameter {
                arrows.push(self.arrow(&demand.input, &demand.output));
            }
        }

        if arrows.is_empty() {
            return "_".to_owned();
        }
        format!("({})", arrows.join(", "))
    }

    fn arrow(&mut self, input: &Shape, output: &Shape) -> String {
        format!("{} -> {}", self.shape(input), self.shape(output))
    }

    /// A shape as a value, with its members as names.
    fn term<'a>(&mut self, shape: &Shape, arena: &'a Arena) -> Term<'a> {
        let (label, text, payload) = match shape {
            Shape::Member(_) | Shape::Traversed(_) => return self.open(shape, "", arena),
            Shape::Unit | Shape::Pair(..) => (Label::Tuple, &[][..], shape),
            Shape::Nil | Shape::Cons(..) | Shape::Append(..) => (Label::List, &[][..], shape),
            Shape::Variant(tag, payload) => (tag.label, arena.bytes(&tag.text), &**payload),
        };
        // The left operand is written before the operator, though it is the later child.
        if let Some([left, operator, _]) = infix_parts(shape) {
            self.number_members(left);
            self.number_members(operator);
        }

        let kind = match payload {
            Shape::Nil | Shape::Cons(..) | Shape::Append(..) => Payload::List,
            Shape::Member(_) if self.holds_list(label) => Payload::List,
            _ => Payload::Tuple,
        };
        let children = with_stack(|| match kind {
            Payload::List => self.elements(payload, arena),
            Payload::Tuple => self.components(payload, arena),
        });
        arena.node(Node::new(label, text, arena.terms(&children), kind))
    }

    fn holds_list(&self, label: Label) -> bool {
        label == Label::Run || self.language.list_style(label, &[]).is_some()
    }

    /// A member or the traversal of one, as a name.
    fn open<'a>(&mut self, shape: &Shape, suffix: &str, arena: &'a Arena) -> Term<'a> {
        let name = match shape {
            Shape::Member(member) => self.name(*member),
            Shape::Traversed(inner) => self.shape(inner) + "'",
            _ => self.shape(shape),
        };
        let text = arena.bytes((name + suffix).as_bytes());
        arena.node(Node::leaf(Label::Name, text))
    }

    /// The children that unit, or pairs nested to the right, are spread into.
    fn components<'a>(&mut self, mut shape: &Shape, arena: &'a Arena) -> Vec<Term<'a>> {
        let mut children = Vec::new();
        if *shape == Shape::Unit {
            return children;
        }

        while let Shape::Pair(first, rest) = shape {
            children.push(self.term(first, arena));
            shape = rest;
        }
        children.push(self.term(shape, arena));
        children
    }

    /// The children that a list is spread into.
    fn elements<'a>(&mut self, mut shape: &Shape, arena: &'a Arena) -> Vec<Term<'a>> {
        let mut children = Vec::new();
        while let Shape::Cons(first, rest) | Shape::Append(first, rest) = shape {
            match shape {
                Shape::Cons(..) => children.push(self.term(first, arena)),
                _ => children.extend(with_stack(|| self.elements(first, arena))),
            }
            shape = rest;
        }

        match shape {
            Shape::Nil => {}
            Shape::Member(_) | Shape::Traversed(_) => children.push(self.open(shape, "...", arena)),
            _ => children.push(self.term(shape, arena)),
        }
        children
    }

    /// Numbers the members of `shape` as writing it would.
    fn number_members(&mut self, shape: &Shape) {
        if let Shape::Member(member) = shape {
            self.number(*member);
            return;
        }

        let parts = match infix_parts(shape) {
            Some(parts) => parts.to_vec(),
            None => shape.parts().collect(),
        };
        for part in parts {
            with_stack(|| self.number_members(part));
        }
    }
}

/// The left operand, the operator and the right operand of an `Op` that has all three.
fn infix_parts(shape: &Shape) -> Option<[&Rc<Shape>; 3]> {
    if let Shape::Variant(tag, payload) = shape
        && tag.label == Label::Op
        && let Shape::Pair(operator, operands) = &**payload
        && let Shape::Pair(left, right) = &**operands
    {
        return Some([left, operator, right]);
    }
    None
}
