//! The structural types under the traces: row-polymorphic, equi-recursive, and polymorphic at each use.
//!
//! Every row is open, and no rule lets two different variant types share a row variable. So a variant
//! type and its row variable are one node of a graph, and a recursive type is a cycle in it.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::shape::{Head, Member, Shape};
use super::trace::Trace;
use crate::program::{Program, RuleKind, Strategy, StrategyId};
use crate::term::{Label, with_stack};

/// A larger type is forgotten. Its traces are still checked.
const NODE_LIMIT: usize = 20_000;
/// How many nodes may be copied for one file, after which all types are forgotten.
const WORK_LIMIT: usize = 4_000_000;

pub type TypeId = usize;

#[derive(Clone, Debug)]
pub enum Type {
    Variable,
    Unit,
    Pair(TypeId, TypeId),
    Variant(BTreeMap<Head, TypeId>),
}

#[derive(Clone, Copy, Debug)]
pub struct Arrow {
    pub input: TypeId,
    pub output: TypeId,
}

/// A type with all its variables quantified.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub types: Vec<Type>,
    pub arrow: Arrow,
    pub parameters: Vec<(usize, Arrow)>,
}

#[derive(Clone, Copy, Debug)]
pub enum Sort {
    Unit,
    Pair,
    Variant,
}

#[derive(Clone, Copy, Debug)]
pub enum Conflict {
    Sorts(Sort, Sort),
    /// A pair would have to hold itself with no label in between.
    EndlessPair,
}

/// The part of a choice or sequence whose type does not fit those before it.
#[derive(Clone, Copy, Debug)]
pub struct Clash {
    pub part: StrategyId,
    pub conflict: Conflict,
}

pub struct Inference<'p> {
    program: &'p Program,
    known: Vec<Option<Rc<Scheme>>>,
    in_paper: Vec<Option<bool>>,
    clashes: FxHashMap<StrategyId, Clash>,
    work: usize,
}

/// The labels that make a list a chain of variants and pairs.
pub fn list_head(is_end: bool) -> Head {
    Head {
        label: Label::List,
        text: if is_end { &b"Nil"[..] } else { b"Cons" }.into(),
    }
}

impl Scheme {
    fn unconstrained() -> Self {
        Self {
            types: vec![Type::Variable; 2],
            arrow: Arrow {
                input: 0,
                output: 1,
            },
            parameters: Vec::new(),
        }
    }
}

impl<'p> Inference<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            known: vec![None; program.ids().len()],
            in_paper: vec![None; program.ids().len()],
            clashes: FxHashMap::default(),
            work: 0,
        }
    }

    /// What is wrong with the row type of a choice or sequence, as opposed to those of its parts.
    pub fn clash(&mut self, id: StrategyId) -> Option<Clash> {
        (!self.program[id].parts().is_empty() && self.is_paper(id)).then(|| self.of(id))?;
        self.clashes.get(&id).copied()
    }

    /// Whether the paper's rules alone build this. Only then is a clash an error: the rest of the
    /// language may do at run time what no one row type describes.
    fn is_paper(&mut self, id: StrategyId) -> bool {
        if let Some(known) = self.in_paper[id.index()] {
            return known;
        }
        let is_paper = match &self.program[id] {
            Strategy::Fail | Strategy::Parameter(_) => true,
            Strategy::Rule(rule, conditions) => {
                conditions.is_empty() && self.program[*rule].kind != RuleKind::Match
            }
            Strategy::Sequence(parts) | Strategy::Choice(parts) => {
                with_stack(|| parts.iter().all(|&part| self.is_paper(part)))
            }
            _ => false,
        };
        *self.in_paper[id.index()].insert(is_paper)
    }

    pub fn of(&mut self, id: StrategyId) -> Rc<Scheme> {
        if let Some(known) = &self.known[id.index()] {
            return known.clone();
        }
        self.known[id.index()] = Some(Rc::new(Scheme::unconstrained()));
        let scheme =
            with_stack(|| self.infer(id)).filter(|scheme| scheme.types.len() <= NODE_LIMIT);
        let scheme = Rc::new(scheme.unwrap_or(Scheme::unconstrained()));
        self.known[id.index()] = Some(scheme.clone());
        scheme
    }

    fn infer(&mut self, id: StrategyId) -> Option<Scheme> {
        let program = self.program;
        let mut graph = Graph::default();
        match &program[id] {
            Strategy::Fail => Some(Scheme::unconstrained()),
            Strategy::Parameter(parameter) => {
                let scheme = Scheme::unconstrained();
                Some(Scheme {
                    parameters: vec![(*parameter, scheme.arrow)],
                    ..scheme
                })
            }
            Strategy::Rule(rule, _) if !program[*rule].matches_run() => {
                let (trace, mut members) = (Trace::of_rule(&program[*rule]), FxHashMap::default());
                let arrow = Arrow {
                    input: graph.type_of(&trace.input, &mut members),
                    output: graph.type_of(&trace.output, &mut members),
                };
                graph.generalize(arrow, &[]).ok()
            }
            Strategy::Call(body) | Strategy::Changed(body) => Some((*self.of(*body)).clone()),
            Strategy::Id | Strategy::Test(_) | Strategy::Not(_) => Some(Scheme {
                arrow: Arrow {
                    input: 0,
                    output: 0,
                },
                ..Scheme::unconstrained()
            }),
            Strategy::Sequence(parts) | Strategy::Choice(parts) | Strategy::LeftChoice(parts) => {
                self.combine(id, parts)
            }
            _ => None,
        }
    }

    /// The erased halves of T-Seq, T-Choice, T-Exec and T-Alt.
    fn combine(&mut self, id: StrategyId, parts: &[StrategyId]) -> Option<Scheme> {
        let (mut graph, mut parameters) = (Graph::default(), Vec::new());
        let mut whole = None::<Arrow>;
        let mut result = Ok(());
        let mut last = id;
        for &part in parts {
            let scheme = self.of(part);
            self.work += scheme.types.len();
            if self.work > WORK_LIMIT {
                return None;
            }
            let arrow = graph.instantiate(&scheme, &mut parameters);
            last = part;
            let Some(so_far) = &mut whole else {
                whole = Some(arrow);
                continue;
            };
            result = match self.program[id] {
                Strategy::Sequence(_) => graph.unify(
                    std::mem::replace(&mut so_far.output, arrow.output),
                    arrow.input,
                ),
                _ => graph
                    .unify(so_far.input, arrow.input)
                    .and_then(|()| graph.unify(so_far.output, arrow.output)),
            };
            if result.is_err() {
                break;
            }
        }
        let whole = whole?;
        let scheme = result.and_then(|()| graph.generalize(whole, &parameters));
        if let Err(conflict) = &scheme {
            self.clashes.insert(
                id,
                Clash {
                    part: last,
                    conflict: *conflict,
                },
            );
        }
        scheme.ok()
    }
}

/// Types being unified, as a union-find structure.
#[derive(Default)]
struct Graph {
    types: Vec<Type>,
    same_as: Vec<TypeId>,
}

impl Type {
    fn map(&self, mut change: impl FnMut(TypeId) -> TypeId) -> Self {
        match self {
            Self::Pair(first, second) => Self::Pair(change(*first), change(*second)),
            Self::Variant(row) => Self::Variant(
                row.iter()
                    .map(|(head, &payload)| (head.clone(), change(payload)))
                    .collect(),
            ),
            other => other.clone(),
        }
    }

    fn sort(&self) -> Sort {
        match self {
            Self::Unit => Sort::Unit,
            Self::Pair(..) => Sort::Pair,
            Self::Variable | Self::Variant(_) => Sort::Variant,
        }
    }
}

impl Arrow {
    fn map(self, mut change: impl FnMut(TypeId) -> TypeId) -> Self {
        Self {
            input: change(self.input),
            output: change(self.output),
        }
    }
}

impl Graph {
    fn add(&mut self, new: Type) -> TypeId {
        self.types.push(new);
        self.same_as.push(self.types.len() - 1);
        self.types.len() - 1
    }

    fn find(&mut self, mut id: TypeId) -> TypeId {
        while self.same_as[id] != id {
            self.same_as[id] = self.same_as[self.same_as[id]];
            id = self.same_as[id];
        }
        id
    }

    fn type_of(&mut self, shape: &Shape, members: &mut FxHashMap<Member, TypeId>) -> TypeId {
        let parts: Vec<_> = with_stack(|| {
            shape
                .parts()
                .map(|part| self.type_of(part, members))
                .collect()
        });
        let (head, payload) = match shape {
            Shape::Member(member) => {
                return *members
                    .entry(*member)
                    .or_insert_with(|| self.add(Type::Variable));
            }
            Shape::Append(..) | Shape::Traversed(_) => return self.add(Type::Variable),
            Shape::Unit => return self.add(Type::Unit),
            Shape::Pair(..) => return self.add(Type::Pair(parts[0], parts[1])),
            Shape::Variant(head, _) => (head.clone(), parts[0]),
            Shape::Nil => (list_head(true), self.add(Type::Unit)),
            Shape::Cons(..) => (list_head(false), self.add(Type::Pair(parts[0], parts[1]))),
        };
        self.add(Type::Variant([(head, payload)].into()))
    }

    /// I-Row and I-Type: a copy with new variables.
    fn instantiate(&mut self, scheme: &Scheme, parameters: &mut Vec<(usize, Arrow)>) -> Arrow {
        let base = self.types.len();
        for old in &scheme.types {
            self.add(old.map(|id| base + id));
        }
        for &(parameter, arrow) in &scheme.parameters {
            if parameters.iter().all(|known| known.0 != parameter) {
                parameters.push((parameter, arrow.map(|id| base + id)));
            }
        }
        scheme.arrow.map(|id| base + id)
    }

    /// Two nodes are merged before their parts are, which is what makes this end on recursive types.
    fn unify(&mut self, left: TypeId, right: TypeId) -> Result<(), Conflict> {
        let mut work = vec![(left, right)];
        while let Some((left, right)) = work.pop() {
            let (left, right) = (self.find(left), self.find(right));
            if left == right {
                continue;
            }
            self.same_as[right] = left;
            let absorbed = std::mem::replace(&mut self.types[right], Type::Variable);
            match (&mut self.types[left], absorbed) {
                (_, Type::Variable) | (Type::Unit, Type::Unit) => {}
                (ours @ Type::Variable, theirs) => *ours = theirs,
                (Type::Pair(a, b), Type::Pair(c, d)) => work.extend([(*a, c), (*b, d)]),
                (Type::Variant(ours), Type::Variant(mut theirs)) => {
                    if ours.len() < theirs.len() {
                        std::mem::swap(ours, &mut theirs);
                    }
                    work.extend(
                        theirs
                            .into_iter()
                            .map(|(head, payload)| (*ours.entry(head).or_insert(payload), payload)),
                    );
                }
                (ours, theirs) => return Err(Conflict::Sorts(ours.sort(), theirs.sort())),
            }
        }
        Ok(())
    }

    /// T-Let: keeps the nodes that the type reaches.
    fn generalize(
        &mut self,
        arrow: Arrow,
        parameters: &[(usize, Arrow)],
    ) -> Result<Scheme, Conflict> {
        if self.has_endless_pair() {
            return Err(Conflict::EndlessPair);
        }
        let (mut numbers, mut order) = (vec![None; self.types.len()], Vec::new());
        let mut number = |graph: &mut Self, order: &mut Vec<TypeId>, id: TypeId| {
            let id = graph.find(id);
            *numbers[id].get_or_insert_with(|| {
                order.push(id);
                order.len() - 1
            })
        };
        let arrow = arrow.map(|id| number(self, &mut order, id));
        let parameters = parameters
            .iter()
            .map(|&(parameter, arrow)| (parameter, arrow.map(|id| number(self, &mut order, id))))
            .collect();
        let mut types = Vec::new();
        while let Some(&id) = order.get(types.len()) {
            let old = std::mem::replace(&mut self.types[id], Type::Variable);
            types.push(old.map(|part| number(self, &mut order, part)));
        }
        Ok(Scheme {
            types,
            arrow,
            parameters,
        })
    }

    /// K-Recursive: only a variant type may be recursive.
    fn has_endless_pair(&mut self) -> bool {
        fn is_on_cycle(graph: &mut Graph, id: TypeId, is_open: &mut [Option<bool>]) -> bool {
            let id = graph.find(id);
            let (Type::Pair(first, second), None) = (&graph.types[id], is_open[id]) else {
                return is_open[id] == Some(true);
            };
            let parts = [*first, *second];
            is_open[id] = Some(true);
            let found = with_stack(|| {
                parts
                    .into_iter()
                    .any(|part| is_on_cycle(graph, part, is_open))
            });
            is_open[id] = Some(false);
            found
        }
        let mut is_open = vec![None; self.types.len()];
        (0..self.types.len()).any(|id| is_on_cycle(self, id, &mut is_open))
    }
}
