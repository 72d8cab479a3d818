//! A project that Cargo's manifests describe.

use std::path::Path;

use super::imports;
use super::macro_definitions::WorkspaceMacros;
use super::manifest::Packages;
use crate::lang::{ImportRequest, Imported, Project};
use crate::term::Term;

#[derive(Default)]
pub struct CargoProject {
    packages: Packages,
    macros: WorkspaceMacros,
}

impl Project for CargoProject {
    fn ensure_import<'a>(
        &self,
        container: Term<'a>,
        request: &ImportRequest<'a, '_>,
    ) -> Imported<'a> {
        imports::ensure(container, request, &self.packages)
    }

    fn macro_rules(&self, name: &[u8], file: &Path) -> Vec<Vec<u8>> {
        self.macros.rules_of(name, file, &self.packages)
    }
}
