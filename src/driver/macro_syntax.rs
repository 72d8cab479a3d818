//! Finds the steps that would change a macro's own syntax, such as the `*` of `grid!(2 * 3)`.

use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashMap;

use super::host::Whereabouts;
use crate::engine::Step;
use crate::lang::{Accepts, MacroBinding, MacroDefinition, Name};
use crate::source::Document;
use crate::term::Span;

/// Looks a definition up only for a macro that a step falls into.
pub struct MacroSyntax<'a, 'm> {
    document: &'m Document<'a>,
    whereabouts: Whereabouts<'m>,
    /// Those of this file, by name.
    definitions: OnceCell<FxHashMap<&'a [u8], Vec<&'a [u8]>>>,
    /// For a call's arguments, what each definition that fits them binds.
    bindings: RefCell<FxHashMap<Span, Vec<Vec<MacroBinding>>>>,
}

/// A step that a macro's definition does not allow.
#[derive(Clone, Copy)]
pub struct Violation<'a> {
    pub step: Step<'a>,
    pub macro_name: &'a [u8],
}

impl<'a, 'm> MacroSyntax<'a, 'm> {
    pub fn new(document: &'m Document<'a>, whereabouts: Whereabouts<'m>) -> Self {
        Self {
            document,
            whereabouts,
            definitions: OnceCell::new(),
            bindings: RefCell::default(),
        }
    }

    pub fn violations(&self, steps: &[Step<'a>]) -> Vec<Violation<'a>> {
        let Document { language, text, .. } = *self.document;
        let calls = self.document.macro_arguments();
        if calls.is_empty() {
            return Vec::new();
        }
        let mut steps: Vec<_> = steps.iter().collect();
        steps.sort_by_key(|step| step.span.start());

        let mut violations = Vec::new();
        for arguments in calls {
            let first = steps.partition_point(|step| step.span.start() <= arguments.start());
            let end = steps.partition_point(|step| step.span.start() < arguments.end());
            if first >= end {
                continue;
            }
            let Some(macro_name) = language.macro_name(text, arguments) else {
                continue;
            };

            let mut known = self.bindings.borrow_mut();
            let definitions = known
                .entry(arguments)
                .or_insert_with(|| self.bindings_of(macro_name, arguments));
            for bindings in definitions {
                let refused = steps[first..end]
                    .iter()
                    .filter(|step| !is_allowed(step, bindings));
                violations.extend(refused.map(|&&step| Violation { step, macro_name }));
            }
        }
        violations
    }

    /// A definition that has no rule for these arguments is another macro of the same name.
    fn bindings_of(&self, name: &[u8], arguments: Span) -> Vec<Vec<MacroBinding>> {
        let Document { language, text, .. } = *self.document;
        let bind = |rules: &[u8]| language.macro_bindings(rules, text, arguments);

        let in_file = self.in_file().get(name).into_iter().flatten();
        let bindings: Vec<_> = in_file.filter_map(|rules| bind(rules)).collect();
        match self.whereabouts.path {
            Some(path) if bindings.is_empty() => {
                let workspace = self.whereabouts.names.map(|it| &it.names.workspace);
                let files = workspace.and_then(|it| it.files_with_macro(&Name::new(name)));
                let project = self.whereabouts.project;
                let elsewhere = project.macro_rules(name, path, files.as_deref());
                elsewhere.iter().filter_map(|rules| bind(rules)).collect()
            }
            _ => bindings,
        }
    }

    fn in_file(&self) -> &FxHashMap<&'a [u8], Vec<&'a [u8]>> {
        let Document { language, text, .. } = *self.document;
        self.definitions.get_or_init(|| {
            let mut by_name: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for MacroDefinition { name, rules } in language.macro_definitions(text) {
                let known = by_name.entry(&text[name.range()]).or_default();
                known.push(&text[rules.range()]);
            }
            by_name
        })
    }
}

fn is_allowed(step: &Step, bindings: &[MacroBinding]) -> bool {
    let started = bindings.partition_point(|binding| binding.span.start() <= step.span.start());
    let Some(binding) = bindings[..started].last() else {
        return false;
    };
    let keeps_kind = step.before.label == step.after.label;
    binding.span.contains(step.span)
        && (binding.accepts == Accepts::AnyCode || binding.span != step.span || keeps_kind)
}
