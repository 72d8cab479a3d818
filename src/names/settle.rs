//! From a strategy's result, whose items are not spelled yet, to a tree that can be printed and
//! the edits that its imports need.

use rustc_hash::{FxHashMap, FxHashSet};

use super::file::FileNames;
use super::import_edits::{ImportChanges, import_changes};
use super::ledger::{FileFacts, Offer, Rename, Renamed};
use super::moves::Fate;
use super::occurrence::{Occurrence, Reference};
use super::plan::{Binding, ImportPlan};
use super::resolution::{Namespace, Referent};
use super::spelling::{Request, Speller, Spelling};
use super::survivors::{Survivors, covering, outermost};
use super::usage::{DocLinks, ImportUsage, Moved};
use crate::engine::Step;
use crate::lang::{ItemPath, PathRoot, PathStart};
use crate::locals::{self, Descend, Locals};
use crate::program::ItemPurpose;
use crate::term::{Form, ItemId, Node, Role, Span, Term, with_stack};

/// Each time, the imports that only some configurations would use are ruled out.
const SPELLING_ROUNDS: usize = 3;

pub struct Settled<'a> {
    pub term: Term<'a>,
    pub imports: ImportChanges,
    pub written: Vec<Written>,
    pub facts: FileFacts,
    /// The source that is still there, in order.
    pub kept: Vec<Span>,
}

/// A path that was spelled, to be checked in the printed text.
pub struct Written {
    /// That of the step which wrote it.
    pub span: Span,
    /// That of the outermost step round it.
    pub within: Span,
    pub path: ItemPath,
    pub item: ItemId,
}

/// The spelling of each item in the result, by the address of its node.
#[derive(Default)]
struct Spelled<'a> {
    terms: FxHashMap<*const Node<'a>, Term<'a>>,
    written: Vec<Written>,
    unspellable: Vec<Span>,
    plan: ImportPlan,
    offers: Vec<Offer>,
    superseded: Vec<Moved>,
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
            new_name: new_name.clone(),
            quoted,
        };
        Some(Renamed { rename, span })
    }

    /// The references that a written item stands in for. In an import, a group may share it.
    fn matched_by(&self, item: Term<'a>) -> Vec<Reference> {
        let Some(span) = item.layout_source().and_then(Node::source_span) else {
            return Vec::new();
        };
        match self
            .top
            .occurrence_at(Span::new(span.end() - 1, span.end()))
        {
            Occurrence::References(references) if references.iter().all(|it| it.span() == span) => {
                references
            }
            _ => Vec::new(),
        }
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

    fn spell_until_settled(
        &self,
        result: Term<'a>,
        usage: &ImportUsage<'a, '_>,
        changed: &[Span],
    ) -> Spelled<'a> {
        let mut forbidden = FxHashSet::default();
        let mut spelled = self.spell_all(result, usage, changed, &forbidden);
        for _ in 1..SPELLING_ROUNDS {
            let additions = spelled.plan.additions.iter();
            let seldom_used = additions.filter(|(_, addition)| !addition.is_always_used);
            let known = forbidden.len();
            forbidden.extend(seldom_used.map(|(binding, _)| binding.clone()));
            if forbidden.len() == known {
                break;
            }
            spelled = self.spell_all(result, usage, changed, &forbidden);
        }
        spelled
    }

    fn spell_all(
        &self,
        result: Term<'a>,
        usage: &ImportUsage<'a, '_>,
        changed: &[Span],
        forbidden: &FxHashSet<Binding>,
    ) -> Spelled<'a> {
        let mut spelled = Spelled::default();
        for moved in usage.moves_in_order() {
            match usage.fate(moved, &spelled.plan) {
                Fate::Retargeted(retarget) => {
                    _ = spelled.plan.retargets.insert(moved.leaf.id(), retarget)
                }
                Fate::Offered(offer) => spelled.offers.push(offer),
                Fate::Superseded => spelled.superseded.push(moved.clone()),
                Fate::Follows | Fate::Stays => {}
            }
        }

        let mut seen = FxHashSet::default();
        locals::walk(
            self.language(),
            self.document,
            result,
            &mut |term, locals| {
                if term.is_pristine() || !seen.insert(std::ptr::from_ref(term)) {
                    return Descend::Past;
                }
                let Some(item) = term.quoted_item() else {
                    return Descend::Into;
                };

                let mut speller = Speller {
                    usage,
                    plan: &mut spelled.plan,
                    forbidden,
                };
                let span = term.placement.span;
                match self.spell_one(term, item, locals, &mut speller) {
                    Some((new, path)) => {
                        spelled.terms.insert(std::ptr::from_ref(term), new);
                        let within = covering(changed, span).unwrap_or(span);
                        let written = path.map(|path| Written {
                            span,
                            within,
                            path,
                            item,
                        });
                        spelled.written.extend(written);
                    }
                    None => spelled.unspellable.push(span),
                }
                Descend::Past
            },
        );
        spelled
    }

    /// The node to print, and its path if this file's text can show what that means.
    fn spell_one(
        &self,
        term: Term<'a>,
        item: ItemId,
        locals: &Locals<'a>,
        speller: &mut Speller<'a, '_>,
    ) -> Option<(Term<'a>, Option<ItemPath>)> {
        let arena = self.document.arena;
        let quoted = &self.program()[item];
        let matched = self.matched_by(term).into_iter().next();

        // Imports are changed as text, afterwards.
        if matched
            .as_ref()
            .is_some_and(|matched| matched.leaf().is_some())
        {
            return Some((
                arena.with_placement(term.layout_source()?, term.placement),
                None,
            ));
        }
        if matched.is_none() && self.replaces_a_plain_name(term) {
            let start = PathStart::Root(PathRoot::Scope);
            let name = [quoted.last_name().clone()];
            return Some((
                self.language()
                    .path_term(start, &name, term.placement, arena),
                None,
            ));
        }

        let is_in_place = |it: &&Reference| term.placement.span.contains(it.span());
        let offset = matched
            .as_ref()
            .filter(is_in_place)
            .map_or(term.placement.span, Reference::span)
            .start();
        let namespace = self.namespace_of(item, term, matched.as_ref());
        let request = Request {
            quoted,
            wanted: self.wanted(item, namespace),
            namespace,
            scope: self.top.scope_at(offset)?,
            offset,
            matched,
            is_local: &|name| locals.binder_of(name.as_bytes()).is_some(),
        };

        let spelling = speller.spell(&request)?;
        let new = self.term_of(&spelling, term);
        Some((new, (!spelling.is_redirected).then_some(spelling.path)))
    }

    /// A rule that matches a name by its spelling also matches declarations and later segments.
    fn replaces_a_plain_name(&self, term: Term<'a>) -> bool {
        let span = term.placement.span;
        let gaps = self.language().gap_scanner();
        let is_one_word = self.document.text[span.range()]
            .iter()
            .all(|&byte| gaps.is_word_byte(byte));
        if span.is_empty() || !is_one_word || term.placement.anchor != Some(span) {
            return false;
        }
        match self.top.occurrence_at(span) {
            Occurrence::References(references) => references
                .iter()
                .any(|it| it.leaf().is_some() || it.span() != span),
            Occurrence::Declaration(_) => true,
            Occurrence::Other | Occurrence::TooDeep => term.placement.role == Role::Member,
        }
    }

    fn namespace_of(&self, item: ItemId, term: Term<'a>, matched: Option<&Reference>) -> Namespace {
        let in_its_place = matched.filter(|it| it.span() == term.placement.span);
        let likeliest = match in_its_place {
            _ if self.program()[item].is_macro => Namespace::Macro,
            Some(matched) => matched.namespace(),
            None => Namespace::Last,
        };
        let namespaces = [likeliest, Namespace::Prefix, Namespace::Macro];
        let fitting = namespaces
            .into_iter()
            .find(|&it| !self.wanted(item, it).is_empty());
        fitting.unwrap_or(likeliest)
    }

    /// What is kept of the matched path is its own node, so that it keeps its bytes.
    fn term_of(&self, spelling: &Spelling, item: Term<'a>) -> Term<'a> {
        let Spelling { path, kept, .. } = spelling;
        let (language, arena) = (self.language(), self.document.arena);

        let starts = std::iter::successors(item.layout_source(), |path| match path.children {
            [prefix, _separator, _name] => Some(*prefix),
            _ => None,
        });
        let matched_length = self.matched_by(item).first().map_or(0, |it| it.length);
        let prefix =
            kept.and_then(|kept| Some((kept, starts.into_iter().nth(matched_length - kept)?)));

        match prefix {
            Some((kept, whole)) if kept == path.segments.len() => {
                arena.with_placement(whole, item.placement)
            }
            Some((kept, prefix)) => language.path_term(
                PathStart::Prefix(prefix),
                &path.segments[kept..],
                item.placement,
                arena,
            ),
            None => language.path_term(
                PathStart::Root(path.root),
                &path.segments,
                item.placement,
                arena,
            ),
        }
    }

    fn substituted(
        &self,
        term: Term<'a>,
        spelled: &FxHashMap<*const Node<'a>, Term<'a>>,
    ) -> Term<'a> {
        if term.is_pristine() || spelled.is_empty() {
            return term;
        }
        if let Some(new) = spelled.get(&std::ptr::from_ref(term)) {
            return new;
        }

        let substitute = |&child| with_stack(|| self.substituted(child, spelled));
        let children: Vec<_> = term.children.iter().map(substitute).collect();
        let mut pairs = children.iter().zip(term.children);
        if pairs.all(|(&new, &old)| std::ptr::eq(new, old)) {
            return term;
        }
        self.document.arena.edited(term, &children)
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
