//! The values that strategies work on: variants, pairs and unit, each with its origin.

mod arena;
mod equality;
mod label;
mod label_set;
mod layout;
mod lineage;
mod node;
mod pattern;
mod placement;
mod span;
mod stack;

pub use arena::Arena;
pub use equality::{NothingUnparsed, ParseOnDemand, equal};
pub use label::{Fragment, GrammarLabel, Label, Operator};
pub use label_set::{LabelSet, NodeSet, RoleSet};
pub use layout::{Gap, INDENTED_LINE, ItemId, Layout, NEW_LINE, TypeId};
pub use lineage::Lineage;
pub use node::{Model, Node, Origin, Payload, Term};
pub use pattern::{Form, Pattern, PatternNode, Slot};
pub use placement::{Guard, Placement, Role};
pub use span::Span;
pub use stack::with_stack;
