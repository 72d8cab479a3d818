//! Row types with their trace annotations, as the paper writes them but in ASCII.
//!
//! `<A: t0 | r0>` is a variant, `t1 as <…>` a recursive one, `[a, b0]` the trace variables on a
//! type, `-[a]->` a strategy and `[a] |>` a result.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::display::{Namer, letter, widening_note};
use super::row_type::{Arrow, Scheme, Type, TypeId};
use super::shape::{Shape, Tag};
use super::trace::{Trace, TraceEnd};
use crate::lang::Language;
use crate::program::{Binding, Meaning};
use crate::source::head_in_core_syntax;
use crate::term::with_stack;

/// Types share their parts, so one can be far longer written out than it is in memory.
const NODES_SHOWN: usize = 50_000;

pub fn binding(
    language: &'static dyn Language,
    binding: &Binding,
    scheme: &Scheme,
    traces: &[Rc<Trace>],
) -> String {
    let mut writer = RowWriter::new(language, scheme, traces, binding.meaning);
    let mut text = format!("{} : ", binding.name);

    if let Meaning::Combinator(arity) = binding.meaning {
        for parameter in 0..arity {
            text += &format!("({}) => ", writer.parameter(parameter, traces));
        }
    }

    let inputs = slices(traces, |trace| &trace.input);
    let outputs = slices(traces, |trace| &trace.output);
    if binding.meaning == Meaning::Result {
        let output = writer.write(scheme.arrow.output, &outputs);
        text += &format!("{} |> {output}", identifiers(&outputs));
    } else {
        text += &writer.arrow(scheme.arrow, &inputs, &outputs);
    }

    if let Some(note) = widening_note(traces) {
        text += &format!(" {note}");
    }
    text
}

/// A trace that reaches some position of a type, with its shape there.
#[derive(Clone, Copy)]
struct TraceSlice<'t> {
    /// Its number.
    trace: usize,
    shape: &'t Shape,
}

impl<'t> TraceSlice<'t> {
    /// The same trace, further down.
    fn at(self, shape: &'t Shape) -> Self {
        Self { shape, ..self }
    }

    /// In the payload of `tag`, if the trace goes there.
    fn under(self, tag: &Tag) -> Option<Self> {
        match self.shape {
            Shape::Variant(own, payload) if own == tag => Some(self.at(payload)),
            // A list's shape is its payload's too: nothing, or the first element and the rest.
            Shape::Nil if *tag == Tag::nil() => Some(self),
            Shape::Cons(..) if *tag == Tag::cons() => Some(self),
            _ => None,
        }
    }
}

fn slices(traces: &[Rc<Trace>], end: TraceEnd) -> Vec<TraceSlice<'_>> {
    let shapes = traces.iter().map(|trace| end(trace)).enumerate();
    shapes
        .map(|(trace, shape)| TraceSlice { trace, shape })
        .collect()
}

/// `[a, b]`.
fn identifiers(slices: &[TraceSlice]) -> String {
    let letters: Vec<_> = slices.iter().map(|slice| letter(slice.trace)).collect();
    format!("[{}]", letters.join(", "))
}

/// Names variables of one kind, in the order in which they are written.
struct VariableNames {
    prefix: char,
    numbers: FxHashMap<TypeId, usize>,
}

impl VariableNames {
    fn new(prefix: char) -> Self {
        let numbers = FxHashMap::default();
        Self { prefix, numbers }
    }

    fn of(&mut self, id: TypeId) -> String {
        let next = self.numbers.len();
        let number = self.numbers.entry(id).or_insert(next);
        format!("{}{number}", self.prefix)
    }
}

struct RowWriter<'w> {
    language: &'static dyn Language,
    scheme: &'w Scheme,
    /// One for each trace.
    namers: Vec<Namer>,
    type_names: VariableNames,
    row_names: VariableNames,
    /// The untraced variants being written.
    open: FxHashSet<TypeId>,
    /// Those of them that have been met inside themselves.
    recursive: FxHashSet<TypeId>,
    nodes: usize,
}

impl<'w> RowWriter<'w> {
    fn new(
        language: &'static dyn Language,
        scheme: &'w Scheme,
        traces: &[Rc<Trace>],
        meaning: Meaning,
    ) -> Self {
        let mut namers = Vec::new();
        for (index, trace) in traces.iter().enumerate() {
            // Writing the line gives the members the names that they have without `--formal`.
            let mut namer = Namer::new(language, index);
            namer.line(trace, meaning);
            namers.push(namer);
        }

        Self {
            language,
            scheme,
            namers,
            type_names: VariableNames::new('t'),
            row_names: VariableNames::new('r'),
            open: FxHashSet::default(),
            recursive: FxHashSet::default(),
            nodes: 0,
        }
    }

    /// The types at which a combinator uses an argument.
    fn parameter(&mut self, parameter: usize, traces: &[Rc<Trace>]) -> String {
        let Some(arrows) = self.scheme.parameters.get(&parameter) else {
            return "_".to_owned();
        };

        let mut uses = Vec::new();
        for (position, &arrow) in arrows.iter().enumerate() {
            uses.push(self.use_of(parameter, position, arrow, traces));
        }
        uses.join(", ")
    }

    /// The type of one use, with the demand that each trace has at that position.
    fn use_of(
        &mut self,
        parameter: usize,
        position: usize,
        arrow: Arrow,
        traces: &[Rc<Trace>],
    ) -> String {
        let mut inputs = Vec::new();
        let mut outputs = Vec::new();
        for (index, trace) in traces.iter().enumerate() {
            let mut demands = trace.demands.iter().filter(|it| it.parameter == parameter);
            if let Some(demand) = demands.nth(position) {
                let input = TraceSlice {
                    trace: index,
                    shape: &demand.input,
                };
                inputs.push(input);
                outputs.push(input.at(&demand.output));
            }
        }
        self.arrow(arrow, &inputs, &outputs)
    }

    fn arrow(&mut self, arrow: Arrow, inputs: &[TraceSlice], outputs: &[TraceSlice]) -> String {
        let input = self.write(arrow.input, inputs);
        let output = self.write(arrow.output, outputs);
        format!("{input} -{}-> {output}", identifiers(inputs))
    }

    /// A type, annotated with those of `slices` that end at it.
    fn write(&mut self, id: TypeId, slices: &[TraceSlice]) -> String {
        self.nodes += 1;
        if self.nodes > NODES_SHOWN {
            return "…".to_owned();
        }

        let scheme = self.scheme;
        let is_leaf = matches!(scheme.types[id], Type::Variable | Type::Unit);
        let (ending, going_on): (Vec<TraceSlice>, Vec<TraceSlice>) = slices
            .iter()
            .partition(|slice| is_leaf || slice.shape.is_open());

        let text = with_stack(|| match scheme.types[id] {
            Type::Variable => self.type_names.of(id),
            Type::Unit => "()".to_owned(),
            Type::Pair(first, second) => self.pair(first, second, &going_on),
            Type::Variant(_) if going_on.is_empty() => self.untraced_variant(id),
            Type::Variant(_) => self.variant(id, &going_on),
        });
        if ending.is_empty() {
            return text;
        }

        let mut annotations = Vec::new();
        for TraceSlice { trace, shape } in ending {
            annotations.push(match shape {
                Shape::Member(member) => self.namers[trace].name(*member),
                Shape::Traversed(_) => self.namers[trace].shape(shape),
                _ => letter(trace),
            });
        }
        format!("{text}[{}]", annotations.join(", "))
    }

    fn pair(&mut self, first: TypeId, second: TypeId, slices: &[TraceSlice]) -> String {
        let mut firsts = Vec::new();
        let mut seconds = Vec::new();
        for slice in slices {
            let mut parts = slice.shape.parts().map(|part| slice.at(part));
            firsts.extend(parts.next());
            seconds.extend(parts.next());
        }

        let first = self.write(first, &firsts);
        let second = self.write(second, &seconds);
        format!("({first}, {second})")
    }

    fn untraced_variant(&mut self, id: TypeId) -> String {
        if self.open.contains(&id) {
            self.recursive.insert(id);
            return self.type_names.of(id);
        }

        self.open.insert(id);
        let text = self.variant(id, &[]);
        self.open.remove(&id);

        if self.recursive.remove(&id) {
            return format!("({} as {text})", self.type_names.of(id));
        }
        text
    }

    /// A recursive type is unfolded for as long as a trace goes on into it.
    fn variant(&mut self, id: TypeId, slices: &[TraceSlice]) -> String {
        let Type::Variant(row) = &self.scheme.types[id] else {
            return String::new();
        };

        let mut text = "<".to_owned();
        for (tag, &payload) in row {
            if self.nodes > NODES_SHOWN {
                break;
            }
            let inside: Vec<_> = slices.iter().filter_map(|slice| slice.under(tag)).collect();
            let name = head_in_core_syntax(self.language, tag.label, &tag.text);
            text += &format!("{name}: {} | ", self.write(payload, &inside));
        }
        format!("{text}{}>", self.row_names.of(id))
    }
}
