//! Row types being unified, as a union-find structure.

use rustc_hash::FxHashMap;

use super::row_type::{Arrow, ParameterTypes, Row, Scheme, Type, TypeId};
use super::shape::{Member, Shape, Tag};
use super::trace::Trace;
use crate::term::with_stack;

/// How many uses of one argument get a type of their own.
const USE_LIMIT: usize = 8;

/// Why two types do not unify.
#[derive(Clone, Copy, Debug)]
pub enum Conflict {
    /// Two of unit, pair and variant, by their descriptions.
    Mismatch {
        earlier: &'static str,
        later: &'static str,
    },
    /// A pair would have to hold itself with no label in between.
    EndlessPair,
}

/// How far a search for cycles has come with one node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SearchState {
    Unvisited,
    Open,
    Done,
}

#[derive(Default)]
pub struct TypeGraph {
    types: Vec<Type>,
    same_as: Vec<TypeId>,
    /// Those of the schemes that were instantiated.
    parameters: ParameterTypes,
}

impl TypeGraph {
    /// The type under one trace.
    pub fn arrow_of(&mut self, trace: &Trace) -> Arrow {
        let mut members = FxHashMap::default();
        Arrow {
            input: self.type_of(&trace.input, &mut members),
            output: self.type_of(&trace.output, &mut members),
        }
    }

    fn type_of(&mut self, shape: &Shape, members: &mut FxHashMap<Member, TypeId>) -> TypeId {
        let mut parts = Vec::new();
        for part in shape.parts() {
            parts.push(with_stack(|| self.type_of(part, members)));
        }

        match (shape, parts.as_slice()) {
            (Shape::Member(member), _) => *members
                .entry(*member)
                .or_insert_with(|| self.add(Type::Variable)),
            (Shape::Unit, _) => self.add(Type::Unit),
            (Shape::Pair(..), &[first, second]) => self.add(Type::Pair(first, second)),
            (Shape::Variant(tag, _), &[payload]) => self.add_variant(tag.clone(), payload),
            (Shape::Nil, _) => {
                let payload = self.add(Type::Unit);
                self.add_variant(Tag::nil(), payload)
            }
            (Shape::Cons(..), &[first, rest]) => {
                let payload = self.add(Type::Pair(first, rest));
                self.add_variant(Tag::cons(), payload)
            }
            // No row type says more of what is appended or traversed.
            _ => self.add(Type::Variable),
        }
    }

    fn add(&mut self, new: Type) -> TypeId {
        let id = self.types.len();
        self.types.push(new);
        self.same_as.push(id);
        id
    }

    fn add_variant(&mut self, tag: Tag, payload: TypeId) -> TypeId {
        self.add(Type::Variant([(tag, payload)].into()))
    }

    /// The node that stands for all that `id` is unified with.
    fn find(&mut self, mut id: TypeId) -> TypeId {
        while self.same_as[id] != id {
            self.same_as[id] = self.same_as[self.same_as[id]];
            id = self.same_as[id];
        }
        id
    }

    /// I-Row and I-Type: a copy with new variables.
    pub fn instantiate(&mut self, scheme: &Scheme) -> Arrow {
        let base = self.types.len();
        let shift = |id| base + id;

        for old in &scheme.types {
            self.add(old.map(shift));
        }
        for (&parameter, arrows) in &scheme.parameters {
            let uses = self.parameters.entry(parameter).or_default();
            uses.extend(arrows.iter().map(|arrow| arrow.map(shift)));
            uses.truncate(USE_LIMIT);
        }
        scheme.arrow.map(shift)
    }

    /// Two nodes are merged before their parts are, which is what ends this on recursive types.
    pub fn unify(&mut self, earlier: TypeId, later: TypeId) -> Result<(), Conflict> {
        let mut work = vec![(earlier, later)];
        while let Some((earlier, later)) = work.pop() {
            let earlier = self.find(earlier);
            let later = self.find(later);
            if earlier == later {
                continue;
            }

            self.same_as[later] = earlier;
            let absorbed = std::mem::replace(&mut self.types[later], Type::Variable);
            match (&mut self.types[earlier], absorbed) {
                (_, Type::Variable) | (Type::Unit, Type::Unit) => {}
                (ours @ Type::Variable, theirs) => *ours = theirs,
                (Type::Pair(a, b), Type::Pair(c, d)) => work.extend([(*a, c), (*b, d)]),
                (Type::Variant(ours), Type::Variant(theirs)) => {
                    work.extend(merge_rows(ours, theirs));
                }
                (ours, theirs) => {
                    return Err(Conflict::Mismatch {
                        earlier: ours.description(),
                        later: theirs.description(),
                    });
                }
            }
        }
        Ok(())
    }

    /// T-Let: keeps the nodes that the type reaches.
    pub fn generalize(mut self, arrow: Arrow) -> Result<Scheme, Conflict> {
        if self.has_endless_pair() {
            return Err(Conflict::EndlessPair);
        }

        let mut kept = KeptNodes {
            new_ids: vec![None; self.types.len()],
            old_ids: Vec::new(),
        };
        let arrow = arrow.map(|id| kept.keep(self.find(id)));
        let mut parameters = std::mem::take(&mut self.parameters);
        for arrow in parameters.values_mut().flatten() {
            *arrow = arrow.map(|id| kept.keep(self.find(id)));
        }

        // Copying a node keeps its parts, which are then copied in their turn.
        let mut types = Vec::new();
        while let Some(&id) = kept.old_ids.get(types.len()) {
            let old = std::mem::replace(&mut self.types[id], Type::Variable);
            types.push(old.map(|part| kept.keep(self.find(part))));
        }

        Ok(Scheme {
            types,
            arrow,
            parameters,
        })
    }

    /// K-Recursive: only a variant type may be recursive.
    fn has_endless_pair(&mut self) -> bool {
        let mut states = vec![SearchState::Unvisited; self.types.len()];
        (0..self.types.len()).any(|id| self.reaches_open_pair(id, &mut states))
    }

    fn reaches_open_pair(&mut self, id: TypeId, states: &mut [SearchState]) -> bool {
        let id = self.find(id);
        if states[id] != SearchState::Unvisited {
            return states[id] == SearchState::Open;
        }
        let Type::Pair(first, second) = self.types[id] else {
            return false;
        };

        states[id] = SearchState::Open;
        let found = with_stack(|| {
            self.reaches_open_pair(first, states) || self.reaches_open_pair(second, states)
        });
        states[id] = SearchState::Done;
        found
    }
}

/// Adds the tags of `later` to `earlier`. Gives the two payloads of each tag that both have, the
/// earlier one first, since a conflict says which side has what.
fn merge_rows(earlier: &mut Row, mut later: Row) -> Vec<(TypeId, TypeId)> {
    // Moving the smaller row keeps a long choice from taking quadratic time.
    let is_swapped = earlier.len() < later.len();
    if is_swapped {
        std::mem::swap(earlier, &mut later);
    }

    let mut shared = Vec::new();
    for (tag, moved) in later {
        match earlier.insert(tag, moved) {
            Some(old) if is_swapped => shared.push((moved, old)),
            Some(old) => shared.push((old, moved)),
            None => {}
        }
    }
    shared
}

/// The nodes of a graph that go into a scheme, numbered in the order in which they are reached.
struct KeptNodes {
    new_ids: Vec<Option<TypeId>>,
    old_ids: Vec<TypeId>,
}

impl KeptNodes {
    fn keep(&mut self, old: TypeId) -> TypeId {
        if let Some(new) = self.new_ids[old] {
            return new;
        }

        let new = self.old_ids.len();
        self.old_ids.push(old);
        self.new_ids[old] = Some(new);
        new
    }
}
