//! How a file is to spell the module of a new import.

use super::edit::{Editor, Statements};
use crate::lang::Name;
use crate::lang::typescript::names::modules::{
    FROM_TOP, has_source_extension, is_relative, relative_specifier, with_added,
};
use crate::lang::typescript::names::naming::package_name;
use std::path::Path;

impl Editor<'_> {
    /// The specifier for a module: one that the file has already, or else one like its others.
    pub(super) fn specifier(&self, module: &Name, statements: &Statements) -> Name {
        let file_of = |it: &Name| self.modules.imported(it, self.file);
        let mut written = statements.top.iter().map(|it| &it.module);
        let Some(mut path) = self
            .modules
            .joined(module, self.file)
            .filter(|_| module.as_str().starts_with(FROM_TOP))
        else {
            return written
                .find(|it| package_name(it) == package_name(module))
                .unwrap_or(module)
                .clone();
        };
        if let Some(known) = written.clone().find(|it| file_of(it) == file_of(module)) {
            return known.clone();
        }

        let model = written.find(|it| {
            is_relative(it)
                && (has_source_extension(it.as_str().as_ref())
                    || Path::new(it.as_str()).extension().is_none())
        });
        match model.map(|it| Path::new(it.as_str()).extension()) {
            Some(None) if has_source_extension(&path) => _ = path.set_extension(""),
            Some(Some(extension)) if !has_source_extension(&path) => {
                let file = self.modules.file_at(&path);
                path = file.map_or_else(
                    || with_added(&path, &extension.to_string_lossy()),
                    |it| it.with_extension(extension),
                );
            }
            _ => {}
        }
        let folder = self
            .modules
            .joined(&".".into(), self.file)
            .unwrap_or_default();
        relative_specifier(&path, &folder).as_str().into()
    }
}
