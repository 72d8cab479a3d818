//! Numbers the types of one file, and makes the forms in which patterns see them.

use rustc_hash::FxHashMap;

use super::defaults::{Generics, needed_arguments};
use super::hover::Hovered;
use super::names::{Expansion, may_be_meant_by};
use super::ty::{HOLE, Named, Ty};
use crate::lang::rust::Rust;
use crate::lang::{InferredType, Sort, TypeForm, TypePath, TypeWriting, Typed, Vocabulary};
use crate::term::{Form, Pattern, TypeId};

const QUOTE_DEPTH_LIMIT: usize = 200;

/// What is kept of a file from one round of questions to the next.
#[derive(Default)]
pub struct Numbering {
    ids: FxHashMap<Ty, TypeId>,
    /// The types that are written as one name.
    pub names: FxHashMap<TypeId, Named>,
    /// `None` until the server has been asked.
    pub expansions: Option<Vec<Expansion>>,
}

/// The same few texts come up again and again, and each takes a parse.
#[derive(Default)]
pub struct Quotes(FxHashMap<String, Option<Pattern>>);

impl Quotes {
    /// A constant among a type's arguments is an expression.
    pub fn read(&mut self, text: &str) -> Option<Pattern> {
        let rust = Rust {
            reads_macro_bodies: false,
        };
        let read_as = |sort| rust.quote(text, sort, QUOTE_DEPTH_LIMIT).ok();
        let read = || {
            Some(
                read_as(Sort::Type)
                    .or_else(|| read_as(Sort::Expression))?
                    .pattern,
            )
        };
        self.0.entry(text.to_owned()).or_insert_with(read).clone()
    }

    /// A hole for a name, and one for each of its arguments.
    fn generic(&mut self, arity: usize) -> Option<Pattern> {
        self.read(&format!("{HOLE}<{}>", vec![HOLE; arity].join(", ")))
    }
}

pub struct Table<'t> {
    pub types: &'t mut Vec<InferredType>,
    pub numbering: &'t mut Numbering,
    pub quotes: &'t mut Quotes,
    pub generics: &'t Generics,
    pub paths: &'t [TypePath],
}

impl Table<'_> {
    pub fn typed(&mut self, hovered: &Hovered) -> Option<Typed> {
        let steps = hovered.ty.steps_to(hovered.adjusted.as_ref());
        if steps.iter().any(|ty| self.is_in_doubt(ty)) {
            return None;
        }
        Some(Typed {
            exact: self.id_of(&hovered.ty)?,
            seen_as: self.ids_of(steps)?,
        })
    }

    fn is_in_doubt(&self, ty: &Ty) -> bool {
        let expansions = self.numbering.expansions.as_deref().unwrap_or_default();
        let is_known = |position| expansions.iter().any(|it| it.path == position);
        let mut paths = self.paths.iter().enumerate();
        paths.any(|(position, path)| !is_known(position) && may_be_meant_by(ty, &path.written))
    }

    fn ids_of<'p>(&mut self, types: impl IntoIterator<Item = &'p Ty>) -> Option<Vec<TypeId>> {
        types.into_iter().map(|ty| self.id_of(ty)).collect()
    }

    fn id_of(&mut self, ty: &Ty) -> Option<TypeId> {
        if let Some(&id) = self.numbering.ids.get(ty) {
            return Some(id);
        }
        let mut inferred = self.inferred(ty)?;
        inferred.forms.extend(self.forms_by_path(ty)?);

        let id = TypeId(self.types.len() as u32);
        let Form::Node(value) = &mut inferred.forms[0].pattern.form else {
            return None;
        };
        value.layout.get_or_insert_default().inferred = Some(id);

        if let (Ty::Named(named), TypeWriting::ByScope) = (ty, inferred.writing) {
            self.numbering.names.insert(id, named.clone());
        }
        if !ty.all_within().into_iter().any(Ty::is_anonymous) {
            self.numbering.ids.insert(ty.clone(), id);
        }
        self.types.push(inferred);
        Some(id)
    }

    fn inferred(&mut self, ty: &Ty) -> Option<InferredType> {
        let compound = match ty {
            Ty::Named(named) => return self.named(named),
            Ty::Compound(compound) => compound,
        };
        let forms = vec![TypeForm {
            pattern: self.quotes.read(&compound.text)?,
            parts: self.ids_of(&compound.parts)?,
        }];
        let writing = if compound.is_anonymous() {
            TypeWriting::Never
        } else {
            TypeWriting::AsItIs
        };
        Some(InferredType { forms, writing })
    }

    /// Its value has no argument that it can do without. Each of those gives one more form.
    fn named(&mut self, named: &Named) -> Option<InferredType> {
        let needed = needed_arguments(named, self.generics);
        let name = Ty::Named(named.without_arguments());

        let mut forms = Vec::new();
        for arity in needed..=named.arguments.len() {
            let parts = std::iter::once(&name).chain(&named.arguments[..arity]);
            forms.push(match arity {
                0 => TypeForm {
                    pattern: self.quotes.read(&named.name)?,
                    parts: Vec::new(),
                },
                _ => TypeForm {
                    pattern: self.quotes.generic(arity)?,
                    parts: self.ids_of(parts)?,
                },
            });
        }

        let writing = if needed > 0 || named.is_built_in() {
            TypeWriting::AsItIs
        } else {
            TypeWriting::ByScope
        };
        Some(InferredType { forms, writing })
    }

    /// One form for each path in a pattern that can mean `ty`.
    fn forms_by_path(&mut self, ty: &Ty) -> Option<Vec<TypeForm>> {
        let expansions = self.numbering.expansions.iter().flatten();
        let fitting = expansions.filter_map(|it| Some((it.path, it.arguments_for(ty)?)));
        // `type Same<T> = T` would make a type a part of itself.
        let fitting: Vec<_> = fitting.filter(|(_, it)| !it.contains(&ty)).collect();

        let mut forms = Vec::new();
        for (path, arguments) in fitting {
            forms.push(TypeForm {
                pattern: self.applied(&self.paths[path].pattern, arguments.len())?,
                parts: self.ids_of(arguments)?,
            });
        }
        Some(forms)
    }

    /// `path` with a hole for each of its arguments.
    fn applied(&mut self, path: &Pattern, arity: usize) -> Option<Pattern> {
        if arity == 0 {
            return Some(path.clone());
        }
        let mut pattern = self.quotes.generic(arity)?;
        pattern.walk_mut(&mut |part| match &mut part.form {
            Form::Capture(slot) if slot.index() == 0 => part.form = path.form.clone(),
            Form::Capture(slot) => slot.0 -= 1,
            _ => {}
        });
        Some(pattern)
    }
}
