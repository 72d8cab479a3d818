//! Answers the conditions that look beyond a file. Nothing is read until one asks.

use std::cell::{OnceCell, RefCell};
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::lang::{
    Circumstance, Configured, Function, Library, Name, Project, Setting, SourceSet, SourceText,
};
use crate::locals::{Binders, Reader};
use crate::names::{EnclosingModules, ModuleDeclaration, Workspace};
use crate::program::Relative;
use crate::source::Document;
use crate::term::{Arena, Label, Lineage, Span, Term};

/// The file that is asked about.
#[derive(Clone, Copy)]
pub struct Asked<'a, 'f> {
    pub document: &'f Document<'a>,
    pub project: &'f dyn Project,
    pub path: Option<&'f Path>,
    /// That of the run, if it has one.
    pub workspace: Option<&'f Workspace<'f>>,
}

/// What has been found out for one file.
#[derive(Default)]
pub struct Circumstances<'a> {
    lineage: RefCell<Option<Lineage<'a>>>,
    binders: RefCell<Binders<'a>>,
    inherited: OnceCell<Inherited>,
    own_source: OnceCell<SourceSet>,
    reached: RefCell<FxHashMap<ReachedKey, bool>>,
}

/// A function, and those that it may be reached from.
type ReachedKey = (Name, Vec<Name>);

/// What a file has from the modules round it.
struct Inherited {
    library: Arc<Library>,
    /// The nearest first.
    attributes: Vec<Vec<u8>>,
}

impl<'a> Circumstances<'a> {
    pub fn relative(
        &self,
        document: &Document<'a>,
        relative: Relative,
        term: Term<'a>,
    ) -> Option<Term<'a>> {
        self.with_lineage(document, |lineage| match relative {
            Relative::Original => lineage.original(term, document),
            Relative::Parent => lineage.parent(term, document),
            Relative::Binder => {
                if term.label != Label::Name {
                    return None;
                }
                let name = term.source_span()?;
                let reader = Reader {
                    language: document.language,
                    source: document,
                };
                self.binders.borrow_mut().of(name, reader, lineage)
            }
        })
    }

    pub fn hold(&self, file: Asked<'a, '_>, circumstance: &Circumstance, term: Term<'a>) -> bool {
        match circumstance {
            Circumstance::Setting(setting) => self.is_set(file, setting, term.placement.span),
            Circumstance::Defines(names) => self.with_sources(file, |all| {
                let is_declared = |name| all.iter().any(|it| it.declares(name));
                names.iter().any(is_declared)
            }),
            Circumstance::PackageText(regex) => about(regex, term).is_some_and(|regex| {
                self.with_sources(file, |all| all.iter().any(|it| it.has_text(&regex)))
            }),
            Circumstance::ReachedFrom(names) => {
                term.label == Label::Name && self.is_reached(file, Name::new(term.text), names)
            }
        }
    }

    fn with_lineage<R>(
        &self,
        document: &Document<'a>,
        work: impl FnOnce(&mut Lineage<'a>) -> R,
    ) -> R {
        let mut lineage = self.lineage.borrow_mut();
        work(lineage.get_or_insert_with(|| Lineage::new(document.split_into_items())))
    }

    fn is_set(&self, file: Asked<'a, '_>, setting: &Setting, span: Span) -> bool {
        let inherited = self.inherited.get_or_init(|| inherited(file));
        let mut attributes = self.with_lineage(file.document, |lineage| {
            attributes_round(file.document, lineage, span)
        });
        attributes.extend(inherited.attributes.iter().map(Vec::as_slice));

        let code = Configured {
            path: file.path,
            library: &inherited.library,
            attributes: &attributes,
        };
        file.project.is_set(setting, &code)
    }

    fn is_reached(&self, file: Asked, name: Name, from: &[Name]) -> bool {
        let mut reached = self.reached.borrow_mut();
        let known = reached.entry((name.clone(), from.to_vec()));
        *known.or_insert_with(|| {
            let function = Function {
                file: file.path_or_empty().into(),
                name,
            };
            self.with_sources(file, |all| function.is_reached_from(from, all))
        })
    }

    /// The text itself is read as well as its package, since it may be in no file.
    fn with_sources(&self, file: Asked, test: impl FnOnce(&[&SourceSet]) -> bool) -> bool {
        let Document { language, text, .. } = *file.document;
        let own = self.own_source.get_or_init(|| {
            let (path, text) = (file.path_or_empty().into(), text.to_vec());
            SourceSet::new([SourceText { path, text }], language.definition_reader())
        });
        match file.path {
            Some(path) => test(&[own, &file.project.sources_round(path)]),
            None => test(&[own]),
        }
    }
}

impl Asked<'_, '_> {
    fn path_or_empty(&self) -> &Path {
        self.path.unwrap_or(Path::new(""))
    }
}

/// The regular expression with the name `term` in place of `$name`. `None` if it needs a name.
fn about(regex: &str, term: Term) -> Option<String> {
    const PLACEHOLDER: &str = "$name";
    if !regex.contains(PLACEHOLDER) {
        return Some(regex.to_owned());
    }

    let name = (term.label == Label::Name).then(|| String::from_utf8_lossy(term.text))?;
    Some(regex.replace(PLACEHOLDER, &regex::escape(&name)))
}

fn inherited(file: Asked) -> Inherited {
    let language = file.document.language;
    let own_workspace = Workspace::new(language, file.project, Box::new(Vec::new));
    let workspace = file.workspace.unwrap_or(&own_workspace);
    let EnclosingModules {
        library,
        declarations,
    } = EnclosingModules::of(file.path_or_empty(), workspace);

    let mut attributes = Vec::new();
    for ModuleDeclaration { file, name } in declarations {
        let arena = Arena::default();
        let document = Document::new(language, &file.text, &arena);
        let mut lineage = Lineage::new(document.split_into_items());
        let found = attributes_round(&document, &mut lineage, name);
        attributes.extend(found.into_iter().map(<[u8]>::to_vec));
    }
    Inherited {
        library,
        attributes,
    }
}

/// The text of each attribute in the file that covers `span`, the last and nearest first.
fn attributes_round<'a>(
    document: &Document<'a>,
    lineage: &mut Lineage<'a>,
    span: Span,
) -> Vec<&'a [u8]> {
    let nodes = lineage.round(span, document).iter();
    let attributes = nodes.flat_map(|node| document.language.attributes(node, document));
    let texts = attributes.map(|attribute| &document.text[attribute.placement.span.range()]);
    texts.rev().collect()
}
