//! A scope together with the way to it, from the top of its library.

use std::hash::{Hash, Hasher};
use std::path::Path;
use std::sync::Arc;

use crate::lang::outline::{
    Contents, Declaration, SCOPE_DEPTH_LIMIT, Scope, ScopeKind, Visibility,
};
use crate::lang::{Bindings, Item, ItemKind, Language, Library, ModulePlace, Modules, Name, Owner};
use crate::term::Span;

/// A file's text, and as much of its outline as has been asked for.
pub struct OutlinedFile {
    pub language: &'static dyn Language,
    pub path: Arc<Path>,
    pub text: Vec<u8>,
    top: Arc<Scope>,
}

impl OutlinedFile {
    pub fn new(language: &'static dyn Language, path: Arc<Path>, text: Vec<u8>) -> Arc<Self> {
        Arc::new(Self {
            language: crate::lang::in_dialect(language, Some(&path), &text),
            path,
            top: Arc::new(Scope::of_file(&text)),
            text,
        })
    }

    pub fn has_packages(&self) -> bool {
        self.language.modules() == Modules::Packages
    }

    pub fn binds_in_order(&self) -> bool {
        self.language.bindings() == Bindings::InOrder
    }

    pub fn name_at(&self, span: Span) -> Name {
        Name::new(self.language.name_value(&self.text[span.range()]))
    }
}

/// A place in some file. It is the same in every thread, so it can stand for what starts there.
#[derive(Clone, Debug, PartialOrd, Ord)]
pub struct FileOffset {
    /// A real path, which has one spelling. So its bytes can be compared, which is quicker.
    pub file: Arc<Path>,
    pub offset: usize,
}

impl PartialEq for FileOffset {
    fn eq(&self, other: &Self) -> bool {
        self.offset == other.offset && self.file.as_os_str() == other.file.as_os_str()
    }
}

impl Eq for FileOffset {}

impl Hash for FileOffset {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.file.as_os_str(), self.offset).hash(state);
    }
}

/// The scope round a file's top is the one that declares its module.
#[derive(Clone)]
pub struct ScopeRef(Arc<Link>);

struct Link {
    file: Arc<OutlinedFile>,
    scope: Arc<Scope>,
    outer: Option<ScopeRef>,
    library: Arc<Library>,
    /// Of the nearest module.
    place: Arc<ModulePlace>,
    /// That of the module or enumeration whose body it is.
    name: Option<Name>,
}

impl ScopeRef {
    pub fn top_of(library: Arc<Library>, file: Arc<OutlinedFile>) -> Self {
        let place = ModulePlace {
            file: file.path.clone(),
            directory: file.path.parent().unwrap_or(&file.path).to_owned(),
            is_inline: false,
        };
        Self(Arc::new(Link {
            scope: file.top.clone(),
            file,
            outer: None,
            library,
            place: Arc::new(place),
            name: None,
        }))
    }

    /// The top of `file`, as the module `name` of this scope.
    pub fn module_in_file(&self, name: &Name, place: ModulePlace, file: Arc<OutlinedFile>) -> Self {
        Self(Arc::new(Link {
            scope: file.top.clone(),
            file,
            outer: Some(self.clone()),
            library: self.library().clone(),
            place: Arc::new(place),
            name: Some(name.clone()),
        }))
    }

    /// The top of another text for this file, which must be at its own top.
    pub fn with_text(&self, text: Vec<u8>) -> Self {
        let file = OutlinedFile::new(self.file().language, self.file().path.clone(), text);
        Self(Arc::new(Link {
            scope: file.top.clone(),
            file,
            outer: self.0.outer.clone(),
            library: self.library().clone(),
            place: self.0.place.clone(),
            name: self.0.name.clone(),
        }))
    }

    /// `scope` is one of this one's children.
    pub fn child(&self, scope: &Arc<Scope>) -> Self {
        let has_body = |declaration: &&Declaration| {
            let body = declaration.definition.body.as_ref();
            body.is_some_and(|body| Arc::ptr_eq(body, scope))
        };
        let owner = match scope.kind {
            ScopeKind::Module | ScopeKind::Variants => {
                self.contents().declarations.iter().find(has_body)
            }
            _ => None,
        };
        self.body(scope, owner)
    }

    /// The same, where the declaration that it is the body of is known.
    pub fn body(&self, scope: &Arc<Scope>, owner: Option<&Declaration>) -> Self {
        let language = self.file().language;
        let place = match (scope.kind, owner) {
            (ScopeKind::Module, Some(module)) => language.module_places(self.place(), module).pop(),
            _ => None,
        };
        Self(Arc::new(Link {
            file: self.file().clone(),
            scope: scope.clone(),
            outer: Some(self.clone()),
            library: self.library().clone(),
            place: place.map_or_else(|| self.0.place.clone(), Arc::new),
            name: owner.map(|owner| owner.name.clone()),
        }))
    }

    pub fn file(&self) -> &Arc<OutlinedFile> {
        &self.0.file
    }

    pub fn library(&self) -> &Arc<Library> {
        &self.0.library
    }

    pub fn place(&self) -> &ModulePlace {
        &self.0.place
    }

    pub fn name(&self) -> Option<&Name> {
        self.0.name.as_ref()
    }

    pub fn scope(&self) -> &Scope {
        &self.0.scope
    }

    pub fn kind(&self) -> ScopeKind {
        self.0.scope.kind
    }

    pub fn id(&self) -> FileOffset {
        self.at(self.0.scope.span.start())
    }

    pub fn at(&self, offset: usize) -> FileOffset {
        FileOffset {
            file: self.file().path.clone(),
            offset,
        }
    }

    pub fn is_in_file_of(&self, other: &Self) -> bool {
        self.file().path.as_os_str() == other.file().path.as_os_str()
    }

    pub fn is(&self, other: &Self) -> bool {
        self.scope().span == other.scope().span && self.is_in_file_of(other)
    }

    pub fn contents(&self) -> &Contents {
        let Link { file, scope, .. } = &*self.0;
        let read = || {
            file.language
                .read_scope_in(&file.text, scope, self.library())
        };
        scope.contents.get_or_init(|| Box::new(read()))
    }

    /// Whether it declares a module that has a file of its own.
    pub fn has_modules_elsewhere(&self) -> bool {
        let mut declarations = self.contents().declarations.iter();
        declarations.any(|it| it.kind == ItemKind::Module && it.definition.body.is_none())
    }

    /// The scopes directly within it, unless they are nested too deep to be read.
    pub fn children(&self) -> impl Iterator<Item = Self> {
        let children = self.contents().children.iter();
        let read = children.filter(|child| child.depth <= SCOPE_DEPTH_LIMIT);
        read.map(|child| self.child(child))
    }

    /// This scope and all within it in its file, parents first.
    pub fn with_inner_scopes(&self) -> Vec<Self> {
        let mut scopes = vec![self.clone()];
        let mut next = 0;
        while let Some(scope) = scopes.get(next).cloned() {
            scopes.extend(scope.children());
            next += 1;
        }
        scopes
    }

    /// The innermost scope round `offset`. `None` if it is nested too deep.
    pub fn scope_at(&self, offset: usize) -> Option<Self> {
        let mut scope = self.clone();
        while let Some(child) = scope.contents().child_at(offset) {
            if child.depth > SCOPE_DEPTH_LIMIT {
                return None;
            }
            scope = scope.child(child);
        }
        Some(scope)
    }

    /// This scope and those round it, out to the top of the library.
    pub fn outwards(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |scope| scope.0.outer.as_ref())
    }

    /// The scopes whose names code here sees, nearest first: out to its module.
    pub fn visible_scopes(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |scope| match scope.kind() {
            ScopeKind::Module => None,
            _ => scope.0.outer.as_ref(),
        })
    }

    pub fn module(&self) -> &Self {
        self.visible_scopes().last().unwrap_or(self)
    }

    pub fn parent_module(&self) -> Option<&Self> {
        Some(self.module().0.outer.as_ref()?.module())
    }

    pub fn top(&self) -> &Self {
        self.outwards().last().unwrap_or(self)
    }

    /// The item whose body it is. `None` within a function, where no path leads.
    pub fn item(&self) -> Option<Item> {
        let inner = self.outwards().filter(|scope| scope.0.outer.is_some());
        let names = inner.map(|scope| scope.0.name.clone());
        let mut path = names.collect::<Option<Vec<_>>>()?;
        path.reverse();
        Some(Item {
            owner: Owner::Read(self.library().clone()),
            path,
        })
    }

    /// Whether code in `viewer` can see what this scope declares with that visibility.
    pub fn shows(&self, visibility: Visibility, viewer: &Self) -> bool {
        let widest = match visibility {
            Visibility::Public | Visibility::Reachable => return true,
            Visibility::Outside => return self.library() != viewer.library(),
            Visibility::Library => return self.library() == viewer.library(),
            Visibility::Parent => self.parent_module().unwrap_or(self),
            Visibility::Private => self.module(),
        };
        viewer.outwards().any(|scope| scope.is(widest))
    }
}

/// One declaration of some scope.
#[derive(Clone)]
pub struct DeclarationRef {
    pub scope: ScopeRef,
    pub position: usize,
}

impl DeclarationRef {
    pub fn declaration(&self) -> &Declaration {
        &self.scope.contents().declarations[self.position]
    }

    /// The inside of a module, an enumeration or a macro, if it is in the same file.
    pub fn body(&self) -> Option<ScopeRef> {
        let declaration = self.declaration();
        let body = declaration.definition.body.as_ref()?;
        (body.depth <= SCOPE_DEPTH_LIMIT).then(|| self.scope.body(body, Some(declaration)))
    }
}
