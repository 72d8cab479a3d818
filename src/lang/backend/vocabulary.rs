//! A language's labels and quotes, from its table and hooks.

use std::path::Path;

use super::kind::GrammarKind;
use super::queries::ANY_LITERAL;
use super::quote::{self, Quoting};
use crate::lang::{
    Imbalance, Language, NodeKind, Quoted, ReadError, Sides, SnippetFrame, Sort, Vocabulary,
};
use crate::term::{Label, Operator, Slot};

impl<G: Quoting> Vocabulary for G {
    fn name(&self) -> &'static str {
        G::table().name
    }

    fn extensions(&self) -> &'static [&'static str] {
        G::table().extensions
    }

    fn is_vendored(&self, folder: &Path) -> bool {
        G::holds_dependencies(folder)
    }

    fn dialect(&self, path: Option<&Path>, text: &[u8]) -> Option<&'static dyn Language> {
        self.dialect_for(path, text)
    }

    fn label(&self, name: &str) -> Option<Label> {
        G::Kind::named(name).map(GrammarKind::label)
    }

    fn label_name(&self, label: Label) -> Option<&'static str> {
        G::Kind::of_label(label).map(GrammarKind::name)
    }

    fn operator_symbol(&self, operator: Operator) -> &'static str {
        G::table().symbol(operator)
    }

    fn name_value<'t>(&self, written: &'t [u8]) -> &'t [u8] {
        G::value_of_name(written)
    }

    fn file_label(&self) -> Label {
        G::table().file.label()
    }

    fn node_kinds(&self) -> Vec<(&'static str, NodeKind)> {
        let own = self.parser().named_kinds.iter().copied();
        let supertypes = G::table().supertypes.iter().map(|&(name, _)| name);
        let names = own.chain(supertypes).chain([ANY_LITERAL]);
        let names = names.chain(G::own_kinds().iter().copied());
        names.map(|name| (name, NodeKind(name))).collect()
    }

    fn quote(&self, code: &str, sort: Sort, depth_limit: usize) -> Result<Quoted, ReadError> {
        self.read_quote(code, sort, depth_limit)
    }

    fn function_forms(&self, written: &Sides, first_free: Slot) -> Option<Vec<Sides>> {
        G::forms_of_function(written, first_free)
    }

    fn other_forms(&self, written: &Sides, first_free: Slot) -> Vec<Sides> {
        G::forms_beside(written, first_free)
    }

    fn imbalance(&self, code: &str) -> Option<Imbalance> {
        quote::imbalance::<G>(code)
    }

    fn snippet_frame(&self, snippet: &str, sort: Option<Sort>) -> Option<SnippetFrame> {
        self.frame_of_snippet(snippet, sort)
    }
}
