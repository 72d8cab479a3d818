//! Goes through a strategy's result, and puts a spelling in the place of each item.

use rustc_hash::{FxHashMap, FxHashSet};

use super::file::FileNames;
use super::ledger::Offer;
use super::moves::MoveOutcome;
use super::occurrence::{Occurrence, Reference};
use super::plan::{Binding, ImportPlan};
use super::resolution::Namespace;
use super::spelling::{Request, Speller, Spelling};
use super::survivors::covering;
use super::usage::{ImportUsage, Moved};
use crate::lang::{ItemPath, PathRoot, PathStart};
use crate::locals::{self, Descend, Locals};
use crate::term::{ItemId, Node, Role, Span, Term, with_stack};

/// Each time, the imports that turned out to be poor choices are ruled out.
const SPELLING_ROUNDS: usize = 3;

/// A path that was spelled, to be checked in the printed text.
pub struct WrittenPath {
    /// That of the step which wrote it.
    pub span: Span,
    /// That of the outermost step round it.
    pub within: Span,
    pub path: ItemPath,
    pub item: ItemId,
}

/// The spelling of each item in the result, by the address of its node.
#[derive(Default)]
pub(super) struct Spelled<'a> {
    pub terms: FxHashMap<*const Node<'a>, Term<'a>>,
    pub written: Vec<WrittenPath>,
    pub unspellable: Vec<Span>,
    pub plan: ImportPlan,
    pub offers: Vec<Offer>,
    pub superseded: Vec<Moved>,
}

impl<'a> FileNames<'a, '_> {
    /// The references that a written item stands in for. In an import, a group may share it.
    pub(super) fn matched_by(&self, item: Term<'a>) -> Vec<Reference> {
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

    pub(super) fn spell_until_settled(
        &self,
        result: Term<'a>,
        usage: &ImportUsage<'a, '_>,
        changed: &[Span],
    ) -> Spelled<'a> {
        let mut forbidden = FxHashSet::default();
        let mut spelled = self.spell_all(result, usage, changed, &forbidden);
        for _ in 1..SPELLING_ROUNDS {
            let known = forbidden.len();
            forbidden.extend(spelled.plan.poor_additions().cloned());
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
                MoveOutcome::Retargeted(retarget) => {
                    _ = spelled.plan.retargets.insert(moved.leaf.id(), retarget)
                }
                MoveOutcome::Offered(offer) => spelled.offers.push(offer),
                MoveOutcome::Superseded => spelled.superseded.push(moved.clone()),
                MoveOutcome::Follows | MoveOutcome::Stays => {}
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
                        let written = path.map(|path| WrittenPath {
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
            role: term.placement.role,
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

    pub(super) fn substituted(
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
}
