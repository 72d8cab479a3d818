//! From a strategy's result, whose items are not spelled yet, to a tree that can be printed and
//! the edits that its imports need.

use super::file::FileNames;
use super::import_edits::{ImportChanges, import_changes};
use super::ledger::{FileFacts, Rename, Renamed};
use super::occurrence::Occurrence;
use super::plan::ImportPlan;
use super::resolution::{Namespace, Referent};
use super::respell::WrittenPath;
use super::survivors::{Survivors, outermost};
use super::usage::{DocLinks, ImportUsage, Moved};
use crate::engine::Step;
use crate::program::ItemPurpose;
use crate::term::{Form, Label, Role, Span, Term};

pub struct Settled<'a> {
    pub term: Term<'a>,
    pub imports: ImportChanges,
    pub written: Vec<WrittenPath>,
    pub facts: FileFacts,
    /// Each step is on an expression that is more than a name, which a macro might declare.
    pub is_among_expressions: bool,
    /// The source that is still there, in order.
    pub kept: Vec<Span>,
}

impl<'a> FileNames<'a, '_> {
    /// The error lists the spans of the items that cannot be spelled.
    pub fn settle(&self, result: Term<'a>, steps: &[Step<'a>]) -> Result<Settled<'a>, Vec<Span>> {
        let renamed: Vec<_> = steps
            .iter()
            .filter_map(|step| self.renamed_by(step))
            .collect();
        let renamed_spans = renamed.iter().map(|it| it.span).collect();
        let survivors = Survivors::of(result, &renamed_spans, self.language());
        let changed = outermost(steps.iter().map(|step| step.span).collect());

        let mut usage = ImportUsage::new(self, &survivors, &changed);
        for &item in &survivors.items {
            self.note_move(item, &mut usage);
        }

        let spelled = self.spell_until_settled(result, &usage, &changed);
        if !spelled.unspellable.is_empty() {
            return Err(spelled.unspellable);
        }

        let imports = import_changes(&usage, &spelled.plan, &spelled.superseded);
        let facts = FileFacts {
            kept: if renamed.is_empty() {
                Vec::new()
            } else {
                survivors.kept.clone()
            },
            renamed,
            offers: spelled.offers,
            ..self.facts(&usage, &spelled.plan)
        };
        Ok(Settled {
            term: self.substituted(result, &spelled.terms),
            imports,
            is_among_expressions: steps.iter().all(is_on_expression),
            written: spelled.written,
            facts,
            kept: survivors.kept.clone(),
        })
    }

    fn renamed_by(&self, step: &Step<'a>) -> Option<Renamed> {
        let Form::Item { item: quoted, .. } = self.program().rule_of(step.by)?.left.form else {
            return None;
        };
        let ItemPurpose::Rename(new_name) = &self.program()[quoted].purpose else {
            return None;
        };

        let span = step.before.undecorated().source_span()?;
        let referents = match self.top.occurrence_at(span) {
            Occurrence::Declaration(declared) => vec![Referent::Declared(declared)],
            Occurrence::References(references) => {
                let resolution = self.resolve(references.first()?);
                resolution
                    .possible_targets()
                    .map(|it| it.referent.clone())
                    .collect()
            }
            Occurrence::Other | Occurrence::TooDeep => return None,
        };
        let rename = Rename {
            item: referents.iter().find_map(Referent::item)?,
            declarations: referents.iter().filter_map(Referent::declaration).collect(),
            kind: referents.iter().find_map(Referent::kind),
            new_name: new_name.clone(),
            quoted,
        };
        Some(Renamed { rename, span })
    }

    fn note_move(&self, item: Term<'a>, usage: &mut ImportUsage<'a, '_>) {
        for reference in self.matched_by(item) {
            let (Some(leaf), Some(to)) = (reference.leaf().cloned(), item.quoted_item()) else {
                continue;
            };
            usage.add_lost(&reference);

            // Where an item and its module both move, the item's own rule decides.
            let known = usage.moved.get(&leaf.id());
            if known.is_none_or(|known| known.reference.length < reference.length) {
                usage.moved.insert(
                    leaf.id(),
                    Moved {
                        reference,
                        leaf,
                        to,
                    },
                );
            }
        }
    }

    fn facts(&self, usage: &ImportUsage<'a, '_>, plan: &ImportPlan) -> FileFacts {
        let mut facts = FileFacts::default();
        for (id, lost) in &usage.lost {
            // A re-export stays whoever uses it, unless its item moves.
            let matters = !lost.leaf.is_reexport() || self.program().moves_items();
            if matters
                && !usage.is_own(&lost.leaf)
                && !usage.has_user_here(&lost.leaf, DocLinks::Follow)
            {
                facts.released.push(id.clone());
            }
        }

        let elsewhere = plan.relied.iter().filter(|(_, leaf)| !usage.is_own(leaf));
        let may_change =
            elsewhere.filter(|(_, leaf)| !leaf.is_reexport() || self.program().moves_items());
        facts.relied = may_change.map(|(id, _)| id.clone()).collect();

        let project = &self.run.workspace.project;
        for item in usage
            .survivors
            .items
            .iter()
            .filter_map(|term| term.quoted_item())
        {
            let wanted = self.wanted(item, Namespace::Any);
            let missing = wanted
                .first()
                .and_then(|it| project.missing_dependency(self.top.library(), &it.owner));
            facts.missing_dependencies.extend(missing);
        }
        facts
    }
}

fn is_on_expression(step: &Step) -> bool {
    step.before.placement.role == Role::Expression
        && step.before.label != Label::Name
        && step.after.label != Label::Name
}
