//! Traces as people read them: `a0 * 1 -> a0`.

use std::rc::Rc;

use super::infer::{TRACE_LIMIT, Traces};
use super::shape::{Member, Shape};
use super::trace::Trace;
use super::unify::SHAPE_LIMIT;
use crate::lang::Language;
use crate::program::{Binding, Meaning};
use crate::source::{Document, sketch};
use crate::term::{Arena, Label, Node, Payload, Term, with_stack};

/// `a` to `z`, then `aa`, `ab` and so on.
pub fn letter(trace: usize) -> String {
    let last = char::from(b'a' + (trace % 26) as u8);
    if trace < 26 {
        last.to_string()
    } else {
        format!("{}{last}", letter(trace / 26 - 1))
    }
}

/// Names one trace's members, in the order in which they are first written.
pub struct Namer {
    language: &'static dyn Language,
    letter: String,
    seen: rustc_hash::FxHashMap<Member, usize>,
}

impl Namer {
    pub fn new(language: &'static dyn Language, trace: usize) -> Self {
        Self {
            language,
            letter: letter(trace),
            seen: Default::default(),
        }
    }

    pub fn name(&mut self, member: Member) -> String {
        let count = self.seen.len();
        format!(
            "{}{}",
            self.letter,
            self.seen.entry(member).or_insert(count)
        )
    }

    pub fn shape(&mut self, shape: &Shape) -> String {
        let arena = Arena::default();
        sketch(
            &Document::new(self.language, b"", &arena),
            self.term(shape, &arena),
        )
    }

    pub fn line(&mut self, trace: &Trace, meaning: Meaning) -> String {
        let mut line = String::new();
        match meaning {
            Meaning::Result => return format!("succ {}", self.shape(&trace.output)),
            Meaning::Combinator(arity) if !trace.demands.is_empty() => {
                for parameter in 0..arity {
                    let demands = trace
                        .demands
                        .iter()
                        .filter(|demand| demand.parameter == parameter);
                    let arrows: Vec<_> = demands
                        .map(|demand| self.arrow(&demand.input, &demand.output))
                        .collect();
                    line += &if arrows.is_empty() {
                        "_ => ".to_owned()
                    } else {
                        format!("({}) => ", arrows.join(", "))
                    };
                }
            }
            _ => {}
        }
        line + &self.arrow(&trace.input, &trace.output)
    }

    fn arrow(&mut self, input: &Shape, output: &Shape) -> String {
        format!("{} -> {}", self.shape(input), self.shape(output))
    }

    fn term<'a>(&mut self, shape: &Shape, arena: &'a Arena) -> Term<'a> {
        let (label, text, (children, listed)) = match shape {
            Shape::Member(_) | Shape::Traversed(_) => return self.open(shape, "", arena),
            Shape::Unit | Shape::Pair(..) => {
                (Label::Tuple, &[][..], self.spread(shape, false, arena))
            }
            Shape::Nil | Shape::Cons(..) | Shape::Append(..) => {
                (Label::List, &[][..], self.spread(shape, true, arena))
            }
            Shape::Variant(head, payload) => (
                head.label,
                arena.bytes(&head.text),
                self.payload(head.label, payload, arena),
            ),
        };
        let payload = if listed {
            Payload::List
        } else {
            Payload::Tuple
        };
        arena.node(Node::new(label, text, arena.terms(&children), payload))
    }

    fn open<'a>(&mut self, shape: &Shape, suffix: &str, arena: &'a Arena) -> Term<'a> {
        let name = match shape {
            Shape::Member(member) => self.name(*member),
            _ => shape.parts().map(|inner| self.shape(inner) + "'").collect(),
        };
        arena.node(Node::leaf(
            Label::Name,
            arena.bytes((name + suffix).as_bytes()),
        ))
    }

    fn payload<'a>(
        &mut self,
        label: Label,
        payload: &Shape,
        arena: &'a Arena,
    ) -> (Vec<Term<'a>>, bool) {
        let is_list = label == Label::Run || self.language.list_style(label, &[]).is_some();
        match payload {
            Shape::Pair(operator, operands)
                if label == Label::Op && matches!(**operands, Shape::Pair(..)) =>
            {
                // The left operand is written before the operator.
                operands.parts().take(1).for_each(|left| self.meet(left));
                self.meet(operator);
                self.spread(payload, false, arena)
            }
            Shape::Nil | Shape::Cons(..) | Shape::Append(..) => self.spread(payload, true, arena),
            Shape::Member(_) => self.spread(payload, is_list, arena),
            _ => self.spread(payload, false, arena),
        }
    }

    /// Numbers the members of `shape` without writing it.
    fn meet(&mut self, shape: &Shape) {
        match shape {
            Shape::Member(member) => drop(self.name(*member)),
            Shape::Variant(head, payload) if head.label == Label::Op => {
                let left = payload
                    .parts()
                    .nth(1)
                    .filter(|operands| matches!(***operands, Shape::Pair(..)))
                    .and_then(|operands| operands.parts().next());
                let rest = payload.parts().take(1).chain(
                    payload
                        .parts()
                        .skip(1)
                        .flat_map(|operands| operands.parts().skip(1)),
                );
                match left {
                    Some(left) => with_stack(|| {
                        std::iter::once(left)
                            .chain(rest)
                            .for_each(|part| self.meet(part))
                    }),
                    None => with_stack(|| self.meet(payload)),
                }
            }
            _ => with_stack(|| shape.parts().for_each(|part| self.meet(part))),
        }
    }

    /// The children that a payload is spread into.
    fn spread<'a>(
        &mut self,
        mut shape: &Shape,
        listed: bool,
        arena: &'a Arena,
    ) -> (Vec<Term<'a>>, bool) {
        let mut children = Vec::new();
        with_stack(|| {
            loop {
                match (shape, listed) {
                    (Shape::Pair(first, _), false) | (Shape::Cons(first, _), true) => {
                        children.push(self.term(first, arena))
                    }
                    (Shape::Append(first, _), true) => {
                        children.extend(self.spread(first, true, arena).0)
                    }
                    (Shape::Nil, true) => return,
                    (Shape::Unit, false) if children.is_empty() => return,
                    (Shape::Member(_) | Shape::Traversed(_), true) => {
                        return children.push(self.open(shape, "...", arena));
                    }
                    _ => return children.push(self.term(shape, arena)),
                }
                shape = shape.parts().last().map_or(shape, |rest| rest);
            }
        });
        (children, listed)
    }
}

pub fn widening_note(traces: &Traces) -> Option<String> {
    let note = || {
        format!(
            "// widened: this allows more than the strategy does (limits: {TRACE_LIMIT} traces, {SHAPE_LIMIT} nodes each)"
        )
    };
    traces
        .traces
        .iter()
        .any(|trace| trace.is_widened)
        .then(note)
}

pub fn binding(language: &'static dyn Language, binding: &Binding, traces: &Traces) -> String {
    let indent = " ".repeat(binding.name.chars().count());
    let line = |(index, trace): (usize, &Rc<Trace>)| {
        Namer::new(language, index).line(trace, binding.meaning)
    };
    let lines: Vec<_> = traces.traces.iter().enumerate().map(line).collect();
    let body = if lines.is_empty() {
        "fail".to_owned()
    } else {
        lines.join(&format!("\n{indent} | "))
    };
    let note = widening_note(traces).map(|note| format!("\n{indent}   {note}"));
    format!("{} : {body}{}", binding.name, note.unwrap_or_default())
}

/// One side of a few traces, for a message. The first is lettered `first`.
pub fn alternatives(
    language: &'static dyn Language,
    traces: &[Rc<Trace>],
    first: usize,
    side: fn(&Trace) -> &Shape,
) -> String {
    const SHOWN: usize = 4;
    const WIDEST: usize = 200;
    let show = |(index, trace): (usize, &Rc<Trace>)| {
        let text = Namer::new(language, first + index).shape(side(trace));
        let shown: String = text.chars().take(WIDEST).collect();
        format!(
            "`{shown}{}`",
            if shown.len() < text.len() { "…" } else { "" }
        )
    };
    let shown: Vec<_> = traces.iter().take(SHOWN).enumerate().map(show).collect();
    let more = traces.len().saturating_sub(SHOWN);
    shown.join(" or ")
        + &if more > 0 {
            format!(" or {more} more")
        } else {
            String::new()
        }
}
