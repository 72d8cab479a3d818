//! Answers from a table, arranged so that none takes a search.

use std::ops::Deref;

use strum::IntoEnumIterator;

use super::kind::GrammarKind;
use super::table::{Grouping, Place, Table};
use crate::lang::ListStyle;
use crate::term::{Operator, Role, Term};

pub struct IndexedTable<K: 'static> {
    table: &'static Table<K>,
    /// By the kind's number.
    kinds: Vec<KindFacts<K>>,
    /// By the operator's number.
    operators: Vec<Option<OperatorFacts>>,
}

struct KindFacts<K: 'static> {
    role: Option<Role>,
    list_style: Option<ListStyle>,
    /// Those that its children may be in.
    places: Vec<&'static (Role, Place<K>)>,
}

#[derive(Clone, Copy)]
struct OperatorFacts {
    symbol: &'static str,
    level: usize,
}

impl<K> Deref for IndexedTable<K> {
    type Target = Table<K>;

    fn deref(&self) -> &Table<K> {
        self.table
    }
}

impl<K: GrammarKind> Place<K> {
    fn has_parent(&self, parent: K) -> bool {
        self.parents.is_empty() || self.parents.contains(&parent)
    }

    /// A field's name is slow to find, and seldom needed.
    fn has_field<'f>(&self, field: &impl Fn() -> Option<&'f str>) -> bool {
        self.fields.is_empty() || field().is_some_and(|field| self.fields.contains(&field))
    }
}

fn entry_for<T: Copy, K: GrammarKind>(entries: &[(T, &[K])], kind: K) -> Option<T> {
    let entry = entries.iter().find(|(_, kinds)| kinds.contains(&kind));
    entry.map(|&(value, _)| value)
}

impl<K: GrammarKind> IndexedTable<K> {
    pub fn new(table: &'static Table<K>) -> Self {
        let kinds = K::all().map(|kind| {
            let is_placed = table.placed.contains(&kind) || table.literals.contains(&kind);
            let places = table.places.iter();
            KindFacts {
                role: entry_for(table.roles, kind).or((!is_placed).then_some(Role::Other)),
                list_style: entry_for(table.lists, kind),
                places: places.filter(|(_, it)| it.has_parent(kind)).collect(),
            }
        });

        let mut operators = vec![None; Operator::iter().count()];
        for (level, members) in table.levels.iter().enumerate() {
            for &(operator, symbol) in members.operators {
                operators[operator as usize] = Some(OperatorFacts { symbol, level });
            }
        }
        Self {
            table,
            kinds: kinds.collect(),
            operators,
        }
    }

    #[inline]
    fn facts(&self, kind: K) -> &KindFacts<K> {
        &self.kinds[usize::from(kind.number())]
    }

    /// `None` where the position decides.
    #[inline]
    pub fn role(&self, kind: K) -> Option<Role> {
        self.facts(kind).role
    }

    #[inline]
    pub fn list_style(&self, kind: K) -> Option<ListStyle> {
        self.facts(kind).list_style
    }

    /// Whether it is a list of statements or items.
    #[inline]
    pub fn is_block(&self, kind: K) -> bool {
        let style = self.facts(kind).list_style.as_ref();
        style.is_some_and(|style| style.is_block())
    }

    pub fn role_in<'f>(&self, parent: K, field: impl Fn() -> Option<&'f str>) -> Role {
        let mut places = self.facts(parent).places.iter();
        let found = places.find(|(_, place)| place.has_field(&field));
        found.map_or(Role::Other, |(role, _)| *role)
    }

    pub fn is_type_name_in<'f>(&self, parent: K, field: impl Fn() -> Option<&'f str>) -> bool {
        let mut places = self.type_names.iter();
        places.any(|place| place.has_parent(parent) && place.has_field(&field))
    }

    /// An operator that the language lacks is shown by its name, which does not read back.
    pub fn symbol(&self, operator: Operator) -> &'static str {
        self.operators[operator as usize].map_or(operator.name(), |facts| facts.symbol)
    }

    pub fn operator_spelled(&self, text: &[u8]) -> Option<Operator> {
        let mut all = self.levels.iter().flat_map(|level| level.operators);
        let found = all.find(|(_, symbol)| symbol.as_bytes() == text);
        found.map(|&(operator, _)| operator)
    }

    /// Its position in `levels`.
    pub fn level(&self, operator: Operator) -> usize {
        self.operators[operator as usize].map_or(0, |facts| facts.level)
    }

    /// Whether a child of an operation is one too, and binds too loosely to stand there bare.
    pub fn is_loose_operand(&self, operation: Term, index: usize) -> bool {
        let (Some(outer), Some(inner)) =
            (operation.operator(), operation.children[index].operator())
        else {
            return false;
        };
        let (outer, inner) = (self.level(outer), self.level(inner));
        let is_left = operation.written_at(0) == index;
        let groups_here = match self.levels[outer].grouping {
            Grouping::Left => is_left,
            Grouping::Right => !is_left,
            Grouping::Neither => false,
        };
        inner < outer || (inner == outer && !groups_here)
    }
}
