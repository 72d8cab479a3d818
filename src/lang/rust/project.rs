//! A project that Cargo's manifests describe.

use super::imports;
use super::manifest::Packages;
use crate::lang::{ImportRequest, Imported, Project};
use crate::term::Term;

#[derive(Default)]
pub struct CargoProject {
    packages: Packages,
}

impl Project for CargoProject {
    fn ensure_import<'a>(
        &self,
        container: Term<'a>,
        request: &ImportRequest<'a, '_>,
    ) -> Imported<'a> {
        imports::ensure(container, request, &self.packages)
    }
}
