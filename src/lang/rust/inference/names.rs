//! Which types the paths in patterns mean. The server is asked, since only it knows the aliases and
//! re-exports of every crate: `parking_lot::Mutex<T>` is `lock_api::mutex::Mutex<RawMutex, T>`.

use super::ty::{Ty, first_segment, is_standard_library, last_segment};
use crate::lang::TypePath;
use crate::term::Span;

/// Each path is tried with up to this many arguments.
const MOST_ARGUMENTS: usize = 6;
/// What the name of a probe's type parameter has before its number.
const PARAMETER: &str = "__Argument";

/// A function's parameter whose type is a path with some number of arguments.
pub struct PathProbe {
    pub span: Span,
    /// The position of the `TypePath`.
    path: usize,
    arity: usize,
}

/// What a path with `arity` arguments stands for.
pub struct Expansion {
    pub path: usize,
    arity: usize,
    /// With the probe's type parameters in it.
    ty: Ty,
}

/// Adds a module of probes to the end of a file. `library` is the name of its package's library.
pub fn append_probes(
    text: &mut String,
    paths: &[TypePath],
    library: Option<&str>,
) -> Vec<PathProbe> {
    let mut probes = Vec::new();
    if paths.is_empty() {
        return probes;
    }
    text.push_str("\nmod __probes { use super::*; extern crate std; extern crate alloc;\n");

    for (path, TypePath { written, .. }) in paths.iter().enumerate() {
        for spelling in spellings(written, library) {
            for arity in 0..=MOST_ARGUMENTS {
                let list: Vec<_> = (0..arity).map(|it| format!("{PARAMETER}{it}")).collect();
                let list = list.join(", ");

                text.push_str(&format!("fn probe_{}<{list}>(", probes.len()));
                let span = Span::new(text.len(), text.len() + 1);
                text.push_str(&format!("_: {spelling}<{list}>) {{}}\n"));
                probes.push(PathProbe { span, path, arity });
            }
        }
    }
    text.push_str("}\n");
    probes
}

/// A library calls itself `crate`, and its tests call it by its name.
fn spellings(written: &str, library: Option<&str>) -> Vec<String> {
    let other = match (written.split_once("::"), library) {
        (Some(("crate", rest)), Some(library)) => Some(format!("{library}::{rest}")),
        (Some((first, rest)), Some(library)) if first == library => Some(format!("crate::{rest}")),
        _ => None,
    };
    std::iter::once(written.to_owned()).chain(other).collect()
}

impl PathProbe {
    /// `None` if the path does not take that many arguments.
    pub fn expansion(&self, ty: Ty) -> Option<Expansion> {
        let within = ty.all_within();
        let is_used = |number| within.iter().any(|it| parameter_number(it) == Some(number));
        if !(0..self.arity).all(is_used) {
            return None;
        }

        // A trait comes back as its object type.
        let as_trait = match &ty {
            Ty::Compound(compound) => compound.after("dyn ").cloned(),
            Ty::Named(_) => None,
        };
        Some(Expansion {
            path: self.path,
            arity: self.arity,
            ty: as_trait.unwrap_or(ty),
        })
    }
}

fn parameter_number(ty: &Ty) -> Option<usize> {
    ty.as_named()?.name.strip_prefix(PARAMETER)?.parse().ok()
}

impl Expansion {
    /// The arguments with which the path is `ty`, if there are any.
    pub fn arguments_for<'t>(&self, ty: &'t Ty) -> Option<Vec<&'t Ty>> {
        let mut arguments = vec![None; self.arity];
        unify(&self.ty, ty, &mut arguments).then(|| arguments.into_iter().collect())?
    }
}

fn unify<'t>(general: &Ty, ty: &'t Ty, arguments: &mut [Option<&'t Ty>]) -> bool {
    if let Some(argument) = parameter_number(general).and_then(|it| arguments.get_mut(it)) {
        return *argument.get_or_insert(ty) == ty;
    }
    let mut pairs = general.parts().iter().zip(ty.parts());
    general.is_built_like(ty) && pairs.all(|(general, part)| unify(general, part, arguments))
}

/// Whether `ty` has a part that a path may mean, though the server could not follow it: the path
/// may be private here, or lead into a crate that is only a dependency's dependency.
pub fn may_be_meant_by(ty: &Ty, written: &str) -> bool {
    let wanted_library = first_segment(written);
    let named = ty.all_within().into_iter().filter_map(Ty::as_named);
    let mut declarations = named.filter_map(|it| it.declaration.as_ref());

    declarations.any(|declaration| {
        let library = first_segment(&declaration.path);
        let is_in_library = match wanted_library {
            "crate" => declaration.path[library.len()..] == written["crate".len()..],
            _ if is_standard_library(wanted_library) => is_standard_library(library),
            _ => library.replace('-', "_") == wanted_library,
        };
        is_in_library && last_segment(&declaration.path) == last_segment(written)
    })
}
