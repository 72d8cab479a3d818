//! Chooses how an item is written at one place.
//!
//! The choices, in order: the start of the path that was matched, a name that is in scope, a new
//! import, and the whole path.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::leaf_ref::LeafRef;
use super::occurrence::Reference;
use super::plan::{Binding, ImportPlan, Meaning};
use super::resolution::{Namespace, Resolution};
use super::resolver::Viewpoint;
use super::scope_ref::ScopeRef;
use super::usage::ImportUsage;
use crate::lang::outline::TextKind;
use crate::lang::{Binds, Import, Item, ItemPath, Name, NameStyle, PathRoot};
use crate::program::QuotedItem;
use crate::term::Role;
use crate::term::Span;

pub struct Request<'r> {
    pub quoted: &'r QuotedItem,
    pub wanted: Rc<[Item]>,
    pub namespace: Namespace,
    pub role: Role,
    pub scope: ScopeRef,
    pub offset: usize,
    /// The reference that it stands in for.
    pub matched: Option<Reference>,
    pub is_local: &'r dyn Fn(&Name) -> bool,
}

pub struct Spelling {
    pub path: ItemPath,
    /// How many of its segments are those of the matched path. `None` if even its root is new.
    pub kept: Option<usize>,
    /// It goes through an import that changes with it.
    pub is_redirected: bool,
}

pub struct Speller<'a, 's> {
    pub usage: &'s ImportUsage<'a, 's>,
    pub plan: &'s mut ImportPlan,
    /// Imports that are not to be added. See `ImportPlan::poor_additions`.
    pub forbidden: &'s FxHashSet<Binding>,
}

impl Request<'_> {
    pub(super) fn viewpoint(&self) -> Viewpoint<'_> {
        Viewpoint::code(&self.scope, self.offset)
    }

    pub(super) fn is_hidden_by_local(&self, path: &ItemPath) -> bool {
        if self.scope.file().has_packages() {
            return (self.is_local)(&path.segments[0]);
        }
        let is_lone = path.root == PathRoot::Scope && path.segments.len() == 1;
        is_lone && self.namespace == Namespace::Last && (self.is_local)(&path.segments[0])
    }

    /// Names in a macro's body are looked up where it is called.
    fn is_in_macro_body(&self) -> bool {
        self.scope.scope().text_kind == TextKind::MacroBody
    }
}

impl Speller<'_, '_> {
    pub fn spell(&mut self, request: &Request) -> Option<Spelling> {
        if self.usage.names.would_refer_to_itself(request) {
            return None;
        }
        if request.scope.file().has_packages() {
            self.is_exported_to(request).then_some(())?;
            return self
                .after_matched_start(request)
                .or_else(|| self.by_name_in_scope(request))
                .or_else(|| self.by_importing_package(request));
        }

        let matched = request.matched.as_ref();
        let was_full = matched.is_some_and(|matched| self.is_full_path(matched));

        if let Some(spelling) = self.after_matched_start(request) {
            return Some(spelling);
        }
        if !was_full
            && !request.is_in_macro_body()
            && let Some(spelling) = self
                .by_name_in_scope(request)
                .or_else(|| self.by_new_import(request))
        {
            return Some(spelling);
        }

        let path = self.full_path(request, &request.quoted.path(), request.viewpoint())?;
        self.attempt(request, path)
    }

    /// Whether it starts at a library, or at the top of this one.
    fn is_full_path(&self, matched: &Reference) -> bool {
        match matched.path().root {
            PathRoot::Global | PathRoot::Top => true,
            PathRoot::Ancestor(_) => false,
            PathRoot::Scope => {
                let start = self.usage.names.resolve(&matched.with_length(1));
                let is_top = start
                    .items()
                    .first()
                    .is_some_and(|item| item.path.is_empty());
                matched.length > 1 && is_top
            }
        }
    }

    fn after_matched_start(&mut self, request: &Request) -> Option<Spelling> {
        let matched = request.matched.as_ref()?.path();
        let quoted = request.quoted.path().segments;
        // A root such as `crate` can be kept without any segment.
        let fewest = if matched.root == PathRoot::Scope {
            1
        } else {
            0
        };

        // Nothing is reached through a function or a constant.
        let length = matched.segments.len();
        let is_value = request.matched.as_ref().is_some_and(|it| self.is_value(it));

        for kept in (fewest..=length).rev() {
            let may_end_here = kept > 0 && self.may_be_the_item(request, kept);
            let least_added = if may_end_here { 0 } else { 1 };
            let most_added = if kept == length && is_value {
                0
            } else {
                quoted.len()
            };
            for added in least_added..=most_added {
                let path = ItemPath {
                    root: matched.root,
                    segments: [&matched.segments[..kept], &quoted[quoted.len() - added..]].concat(),
                };
                if let Some(spelling) = self.attempt_if_offered(request, path) {
                    let kept = Some(kept);
                    return Some(Spelling { kept, ..spelling });
                }
            }
        }
        None
    }

    /// Whether the first segments of the matched path are worth trying by themselves. A name that
    /// is not there has to be looked for in every glob and macro.
    fn may_be_the_item(&self, request: &Request, length: usize) -> bool {
        let Some(start) = request.matched.as_ref().map(|it| it.with_length(length)) else {
            return false;
        };
        let name = start.name();
        if name == *request.quoted.last_name() || request.quoted.spelling().last() == Some(&name) {
            return true;
        }

        let names = self.usage.names;
        let resolution = names.resolve(&start);
        let is_redirected = |leaf| self.plan.redirect(leaf, names).is_some();
        let mut items = resolution
            .possible_targets()
            .filter_map(|it| it.referent.item());
        resolution.leaves().any(is_redirected) || items.any(|item| request.wanted.contains(&item))
    }

    fn is_value(&self, matched: &Reference) -> bool {
        let style = self.usage.names.language().name_style(&matched.name());
        style == NameStyle::Variable && matched.namespace() == Namespace::Last
    }

    /// The names of the standard library lead to the same items, but not each has them all.
    fn is_offered(&self, request: &Request, path: &ItemPath, resolution: &Resolution) -> bool {
        let names = self.usage.names;
        let Some(library) = names.standard_name_in(path, resolution) else {
            return true;
        };
        let is_redirected = resolution
            .leaves()
            .any(|it| self.plan.redirect(it, names).is_some());
        let offers = |item| names.language().standard_library_offers(&library, item);
        is_redirected || request.wanted.iter().all(offers)
    }

    fn by_name_in_scope(&mut self, request: &Request) -> Option<Spelling> {
        let quoted = request.quoted.path();
        let segments = &quoted.segments;
        let mut candidates = vec![request.quoted.spelling()];
        let starts_in_scope = quoted.root == PathRoot::Top || request.scope.file().has_packages();
        let library_length = if starts_in_scope { 0 } else { 1 };
        for start in (library_length..segments.len()).rev() {
            candidates.push(segments[start..].to_vec());
        }
        for alias in aliases_at(&request.scope) {
            for start in (1..=segments.len()).rev() {
                candidates.push([std::slice::from_ref(&alias), &segments[start..]].concat());
            }
        }

        let nearest = request
            .matched
            .as_ref()
            .map_or(candidates[0].len(), |it| it.length);
        candidates.sort_by_key(|candidate| candidate.len().abs_diff(nearest));
        candidates.into_iter().find_map(|segments| {
            let root = PathRoot::Scope;
            self.attempt_if_offered(request, ItemPath { root, segments })
        })
    }

    pub(super) fn resolve(&self, request: &Request, path: &ItemPath) -> Resolution {
        let resolver = &self.usage.names.resolver;
        resolver.path(path, request.viewpoint(), request.namespace)
    }

    fn attempt_if_offered(&mut self, request: &Request, path: ItemPath) -> Option<Spelling> {
        let resolution = self.resolve(request, &path);
        self.is_offered(request, &path, &resolution)
            .then(|| self.take(request, path, resolution))?
    }

    pub(super) fn attempt(&mut self, request: &Request, path: ItemPath) -> Option<Spelling> {
        let resolution = self.resolve(request, &path);
        self.take(request, path, resolution)
    }

    /// Takes `path` if it means the item.
    fn take(&mut self, request: &Request, path: ItemPath, found: Resolution) -> Option<Spelling> {
        if request.is_hidden_by_local(&path) {
            return None;
        }

        let names = self.usage.names;
        let Request {
            namespace, wanted, ..
        } = request;
        let meaning = self
            .plan
            .meaning_of(names, &path, found, *namespace, wanted);
        match &meaning {
            Meaning::Other => return None,
            _ if request.scope.file().has_packages() => {
                self.use_imports(request, &path, &meaning)?
            }
            Meaning::Added(binding) => self.use_addition(request, binding)?,
            Meaning::Present(resolution) | Meaning::Redirected(resolution) => {
                if !resolution
                    .leaves()
                    .all(|leaf| self.is_there_for(request, leaf))
                {
                    return None;
                }
                self.plan.rely_on(&path, resolution, names);
            }
        }
        Some(Spelling {
            path,
            kept: None,
            is_redirected: matches!(meaning, Meaning::Redirected(_)),
        })
    }

    /// Whether an import is there in every configuration that compiles the requested place.
    fn is_there_for(&self, request: &Request, leaf: &LeafRef) -> bool {
        let is_in_same_statement = |other: &LeafRef| {
            other.scope.is(&leaf.scope) && other.statement().span == leaf.statement().span
        };
        let was_needed = |matched: &Resolution| matched.leaves().any(is_in_same_statement);
        let is_deleted = self.usage.is_own(leaf) && self.usage.is_rewritten(leaf);
        !is_deleted
            && (!leaf.statement().is_conditional
                || self.matched(request).is_some_and(|it| was_needed(&it)))
    }

    pub(super) fn matched(&self, request: &Request) -> Option<Rc<Resolution>> {
        Some(self.usage.names.resolve(request.matched.as_ref()?))
    }

    fn use_addition(&mut self, request: &Request, binding: &Binding) -> Option<()> {
        let like = self.plan.additions[binding].like.clone();
        let is_conditional = like
            .as_ref()
            .is_some_and(|it| it.statement().is_conditional);
        if is_conditional && !self.is_there_for(request, like.as_ref()?) {
            return None;
        }

        self.rely_on_globs_to(&self.plan.additions[binding].scope.clone(), request);
        let addition = self.plan.additions.get_mut(binding)?;
        addition.is_always_used |=
            is_conditional || !is_conditional_within(request, &addition.scope);
        Some(())
    }

    /// A module sees an import of one round it only through globs, which so have to stay.
    fn rely_on_globs_to(&mut self, home: &ScopeRef, request: &Request) {
        let resolver = &self.usage.names.resolver;
        let is_round = |body: &ScopeRef| request.scope.outwards().any(|it| it.is(body));
        for scope in request.scope.outwards().take_while(|it| !it.is(home)) {
            for glob in scope.leaves_where(|import| import.binds == Binds::Members) {
                let containers = resolver.import(&glob, Namespace::Prefix).targets;
                let mut bodies = containers
                    .iter()
                    .flat_map(|it| resolver.bodies(&it.referent));
                if bodies.any(|body| is_round(&body)) {
                    self.plan.relied.insert(glob.id(), glob);
                }
            }
        }
    }
}

/// The names that imports round a place, and those of the module above, give as aliases.
fn aliases_at(scope: &ScopeRef) -> Vec<Name> {
    let scopes = scope.visible_scopes().chain(scope.parent_module());
    let is_alias = |import: &Import| match &import.binds {
        Binds::Name(name) => import.path.segments.last() != Some(name),
        _ => false,
    };
    let leaves = scopes.flat_map(|scope| scope.leaves_where(is_alias));
    leaves
        .filter_map(|leaf| leaf.bound_name().cloned())
        .collect()
}

/// Whether some configuration compiles `outer` and leaves out the requested place.
fn is_conditional_within(request: &Request, outer: &ScopeRef) -> bool {
    let holds_it = |span: &Span| span.range().contains(&request.offset);
    for scope in request.scope.outwards() {
        let contents = scope.contents();
        let is_test = || contents.tests.iter().any(holds_it) && !is_only_for_tests(outer);
        if contents.conditional.iter().any(holds_it) || is_test() {
            return true;
        }
        if scope.is(outer) {
            break;
        }
    }
    false
}

/// It goes by names: those of the modules round it, and of its library's folder.
fn is_only_for_tests(scope: &ScopeRef) -> bool {
    let modules = scope
        .module()
        .item()
        .map(|item| item.path)
        .unwrap_or_default();
    let folder = scope.library().root_file.parent();
    modules.iter().any(|name| name.as_str().contains("test"))
        || folder.is_some_and(|it| it.ends_with("tests"))
}
