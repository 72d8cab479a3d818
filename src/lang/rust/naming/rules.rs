//! Rust's part of name resolution.

use std::path::Path;

use super::{paths, standard_items, words};
use crate::lang::outline::{Contents, Declaration, Scope};
use crate::lang::rust::kind::Kind;
use crate::lang::rust::standard::STANDARD_LIBRARIES;
use crate::lang::rust::{Rust, outline, standard};
use crate::lang::{
    Hosting, Import, Item, ItemPath, Library, ListedItem, ModulePlace, Modules, Name, NameStyle,
    Naming, NotImports, PathPosition, PathStart, Qualifier,
};
use crate::term::{Arena, Label, PatternNode, Placement, Span, Term};

impl Naming for Rust {
    fn modules(&self) -> Modules {
        Modules::Tree
    }

    fn read_scope(&self, source: &[u8], scope: &Scope) -> Contents {
        outline::read_scope(source, scope)
    }

    fn may_be_aliased_at(&self, source: &[u8], span: Span) -> bool {
        words::may_be_aliased_at(source, span)
    }

    fn may_be_in_type_alias(&self, source: &[u8], span: Span) -> bool {
        words::may_be_in_type_alias(source, span)
    }

    fn may_be_implemented_at(&self, source: &[u8], span: Span) -> bool {
        words::may_be_implemented_at(source, span)
    }

    fn may_be_module_at(&self, source: &[u8], span: Span) -> bool {
        words::may_be_module_at(source, span)
    }

    fn may_declare(&self, expression: &[u8]) -> bool {
        words::may_declare(expression)
    }

    fn qualifier_at<'s>(&self, source: &'s [u8], span: Span) -> Qualifier<'s> {
        words::qualifier_at(source, span)
    }

    fn may_be_variable_at(&self, source: &[u8], span: Span) -> bool {
        let is_followed_by = |text: &[u8]| source[span.end()..].starts_with(text);
        let is_called = is_followed_by(b"(") || is_followed_by(b"!(");
        !is_called && !is_followed_by(b"::") && !source[..span.start()].ends_with(b"::")
    }

    fn macro_names(&self, source: &[u8]) -> Vec<Span> {
        words::macro_names(source)
    }

    fn macro_calls(&self, source: &[u8], region: Span) -> Vec<Span> {
        words::macro_calls(source, region)
    }

    fn is_declared_at(&self, source: &[u8], span: Span) -> bool {
        source[..span.start()].ends_with(b" fn ")
    }

    fn is_member_at(&self, source: &[u8], span: Span) -> bool {
        let before = &source[..span.start()];
        // A format string has `{:.N$}`.
        before.ends_with(b".") && !before.ends_with(b"..") && source.get(span.end()) != Some(&b'$')
    }

    fn is_later_segment_at(&self, source: &[u8], span: Span) -> bool {
        source[..span.start()].ends_with(b"::")
    }

    fn module_places(&self, parent: &ModulePlace, module: &Declaration) -> Vec<ModulePlace> {
        module_places(parent, module)
    }

    fn name_style(&self, name: &Name) -> NameStyle {
        let initial = name.as_str().trim_start_matches('_').chars().next();
        if initial.is_some_and(char::is_uppercase) {
            NameStyle::Type
        } else {
            NameStyle::Variable
        }
    }

    fn is_constructor(&self, name: &Name) -> bool {
        let first_word = name.as_str().split('_').next();
        matches!(first_word, Some("new" | "with" | "builder" | "open"))
    }

    fn includes_a_file(&self, name: &Name) -> bool {
        matches!(name.as_str(), "include" | "include_proto")
    }

    /// Crates offer their items again nearer the top, and in a prelude.
    fn may_be_reexport(&self, first: &Item, second: &Item) -> bool {
        let (first, second) = (&first.path, &second.path);
        let shared = first.iter().rev().zip(second.iter().rev());
        let shared = shared.take_while(|(first, second)| first == second).count();
        let first = &first[..first.len() - shared];
        let second = &second[..second.len() - shared];

        let is_prelude = |module: &[Name]| module.iter().any(|name| name.as_str() == "prelude");
        let is_nearer = first.starts_with(second) || second.starts_with(first);
        shared > 0 && (is_nearer || is_prelude(first) || is_prelude(second))
    }

    fn is_standard_library(&self, name: &Name) -> bool {
        STANDARD_LIBRARIES.contains(&name.as_str())
    }

    fn twin_libraries(&self) -> &'static [&'static str] {
        &STANDARD_LIBRARIES
    }

    fn standard_library_names(&self, item: &Item, hosting: Hosting) -> Vec<Name> {
        standard_items::library_names(item, hosting)
    }

    fn standard_library_offers(&self, library: &Name, item: &Item) -> bool {
        standard_items::offers(library, item)
    }

    fn is_implicit_library(&self, name: &Name, hosting: Hosting, library: &Library) -> bool {
        standard_items::is_implicit(name, hosting, library)
    }

    fn standard_members(&self, container: &Item, name: &Name) -> Option<Vec<ListedItem>> {
        standard_items::members(container, name)
    }

    fn has_standard_traits(&self, container: &Item) -> bool {
        standard::has_traits(&container.path)
    }

    fn prelude(&self, name: &Name, library: &Library) -> Vec<ListedItem> {
        standard_items::prelude(name, library)
    }

    fn quoted_imports(&self, code: &str) -> Result<Vec<(Import, Span)>, NotImports> {
        paths::quoted_imports(code.as_bytes())
    }

    fn path_position(&self, parent: &PatternNode, index: usize) -> PathPosition {
        paths::position(parent, index)
    }

    fn path_separator(&self) -> &'static str {
        "::"
    }

    fn path_label(&self) -> Label {
        Kind::ScopedIdentifier.label()
    }

    fn path_of(&self, term: Term) -> Option<ItemPath> {
        paths::path_of(term)
    }

    fn path_term<'a>(
        &self,
        start: PathStart<'a>,
        segments: &[Name],
        placement: Placement<'a>,
        arena: &'a Arena,
    ) -> Term<'a> {
        paths::path_term(start, segments, placement, arena)
    }

    fn show_path(&self, path: &ItemPath) -> String {
        paths::show(path)
    }

    fn show_import(&self, import: &Import) -> String {
        paths::show_import(import)
    }
}

/// The Reference's rules for `mod` and `#[path]`. A path under `cfg_attr` may not apply, so the
/// usual places follow those that the module names.
fn module_places(parent: &ModulePlace, module: &Declaration) -> Vec<ModulePlace> {
    let locations = &module.definition.locations;
    let named_from = match parent.file.parent() {
        Some(folder) if !parent.is_inline => folder,
        _ => &parent.directory,
    };
    let usual = parent.directory.join(module.name.as_str());

    if module.definition.body.is_some() {
        let named = locations.first().map(|location| named_from.join(location));
        return vec![ModulePlace {
            file: parent.file.clone(),
            directory: named.unwrap_or(usual),
            is_inline: true,
        }];
    }

    let in_file = |file: &Path, directory: &Path| ModulePlace {
        file: file.into(),
        directory: directory.to_owned(),
        is_inline: false,
    };
    let mut places = Vec::new();
    for location in locations {
        let file = named_from.join(location);
        places.push(in_file(&file, file.parent().unwrap_or(named_from)));
    }
    places.push(in_file(&usual.with_extension("rs"), &usual));
    places.push(in_file(&usual.join("mod.rs"), &usual));
    places
}
