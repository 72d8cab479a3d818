//! Row types with their trace annotations, as the paper writes them but in ASCII.
//!
//! `<A: t0 | r0>` is a variant, `t1 as <…>` a recursive one, `[a, b0]` the trace variables on a type,
//! `-[a]->` a strategy and `[a] |>` a result.

use rustc_hash::FxHashMap;

use super::display::{Namer, letter, widening_note};
use super::infer::Traces;
use super::rows::{Arrow, Scheme, Type, TypeId, list_head};
use super::shape::{Head, Shape};
use crate::lang::Language;
use crate::program::{Binding, Meaning};
use crate::source::head_in_core_syntax;
use crate::term::with_stack;

/// Types share their parts, so one can be far longer written out than it is in memory.
const NODES_SHOWN: usize = 50_000;

/// The traces that reach a position of a type, by number, with their shapes there.
type Reaching<'t> = Vec<(usize, &'t Shape)>;

struct Writer<'w> {
    language: &'static dyn Language,
    scheme: &'w Scheme,
    namers: Vec<Namer>,
    type_names: FxHashMap<TypeId, usize>,
    row_names: FxHashMap<TypeId, usize>,
    /// The untraced variants being written, and whether each has been met inside itself.
    open: FxHashMap<TypeId, bool>,
    nodes: usize,
}

pub fn binding(
    language: &'static dyn Language,
    binding: &Binding,
    scheme: &Scheme,
    traces: &Traces,
) -> String {
    let numbered = || traces.traces.iter().enumerate();
    // Members get the names that they have without `--formal`.
    let mut namers: Vec<_> = numbered()
        .map(|(index, _)| Namer::new(language, index))
        .collect();
    numbered().for_each(|(index, trace)| drop(namers[index].line(trace, binding.meaning)));
    let (type_names, row_names, open, nodes) = Default::default();
    let mut writer = Writer {
        language,
        scheme,
        namers,
        type_names,
        row_names,
        open,
        nodes,
    };
    let mut text = format!("{} : ", binding.name);
    let arity = if let Meaning::Combinator(arity) = binding.meaning {
        arity
    } else {
        0
    };
    for parameter in 0..arity {
        let demands = numbered().filter_map(|(index, trace)| {
            Some((
                index,
                trace
                    .demands
                    .iter()
                    .find(|demand| demand.parameter == parameter)?,
            ))
        });
        let sides = demands
            .map(|(index, demand)| ((index, &*demand.input), (index, &*demand.output)))
            .unzip();
        let arrow = scheme
            .parameters
            .iter()
            .find(|known| known.0 == parameter)
            .map(|known| writer.arrow(known.1, sides));
        text += &format!("({}) => ", arrow.unwrap_or("_".to_owned()));
    }
    let (inputs, outputs): (Reaching, Reaching) = numbered()
        .map(|(index, trace)| ((index, &*trace.input), (index, &*trace.output)))
        .unzip();
    text += &match binding.meaning {
        Meaning::Result => {
            format!(
                "{} |> {}",
                identifiers(&outputs),
                writer.write(scheme.arrow.output, outputs)
            )
        }
        _ => writer.arrow(scheme.arrow, (inputs, outputs)),
    };
    text + &widening_note(traces)
        .map(|note| format!(" {note}"))
        .unwrap_or_default()
}

fn identifiers(reaching: &Reaching) -> String {
    format!(
        "[{}]",
        reaching
            .iter()
            .map(|(trace, _)| letter(*trace))
            .collect::<Vec<_>>()
            .join(", ")
    )
}

fn name(names: &mut FxHashMap<TypeId, usize>, prefix: char, id: TypeId) -> String {
    let count = names.len();
    format!("{prefix}{}", names.entry(id).or_insert(count))
}

impl Writer<'_> {
    fn arrow(&mut self, arrow: Arrow, (inputs, outputs): (Reaching, Reaching)) -> String {
        let traces = identifiers(&inputs);
        format!(
            "{} -{traces}-> {}",
            self.write(arrow.input, inputs),
            self.write(arrow.output, outputs)
        )
    }

    fn write(&mut self, id: TypeId, reaching: Reaching) -> String {
        self.nodes += 1;
        if self.nodes > NODES_SHOWN {
            return "…".to_owned();
        }
        let scheme = self.scheme;
        let is_leaf = matches!(scheme.types[id], Type::Variable | Type::Unit);
        let (ending, going_on): (Reaching, Reaching) = reaching
            .into_iter()
            .partition(|(_, shape)| is_leaf || shape.is_open());
        let text = with_stack(|| match &scheme.types[id] {
            Type::Variable => name(&mut self.type_names, 't', id),
            Type::Unit => "()".to_owned(),
            Type::Pair(first, second) => {
                let part = |index| {
                    going_on
                        .iter()
                        .filter_map(|&(trace, shape)| Some((trace, &**shape.parts().nth(index)?)))
                        .collect()
                };
                format!(
                    "({}, {})",
                    self.write(*first, part(0)),
                    self.write(*second, part(1))
                )
            }
            Type::Variant(_) if going_on.is_empty() => self.untraced_variant(id),
            Type::Variant(_) => self.variant(id, &going_on),
        });
        let annotation = |(trace, shape): (usize, &Shape)| match shape {
            Shape::Member(member) => self.namers[trace].name(*member),
            Shape::Traversed(_) => self.namers[trace].shape(shape),
            _ => letter(trace),
        };
        let annotations: Vec<_> = ending.into_iter().map(annotation).collect();
        if annotations.is_empty() {
            text
        } else {
            format!("{text}[{}]", annotations.join(", "))
        }
    }

    fn untraced_variant(&mut self, id: TypeId) -> String {
        if let Some(is_recursive) = self.open.get_mut(&id) {
            *is_recursive = true;
            return name(&mut self.type_names, 't', id);
        }
        self.open.insert(id, false);
        let text = self.variant(id, &Vec::new());
        if self.open.remove(&id) == Some(true) {
            format!("({} as {text})", name(&mut self.type_names, 't', id))
        } else {
            text
        }
    }

    /// A recursive type is unfolded for as long as a trace goes on into it.
    fn variant(&mut self, id: TypeId, reaching: &Reaching) -> String {
        let Type::Variant(row) = &self.scheme.types[id] else {
            return String::new();
        };
        let under = |head: &Head| {
            let payloads = reaching.iter().filter_map(|&(trace, shape)| match shape {
                Shape::Variant(own, payload) => (own == head).then_some((trace, &**payload)),
                Shape::Nil | Shape::Cons(..) => {
                    (*head == list_head(*shape == Shape::Nil)).then_some((trace, shape))
                }
                _ => None,
            });
            payloads.collect()
        };
        let mut text = "<".to_owned();
        for (head, &payload) in row {
            if self.nodes <= NODES_SHOWN {
                text += &format!(
                    "{}: {} | ",
                    head_in_core_syntax(self.language, head.label, &head.text),
                    self.write(payload, under(head))
                );
            }
        }
        format!("{text}{}>", name(&mut self.row_names, 'r', id))
    }
}
