//! What the names in a file mean, for strategies that say `using`.
//!
//! It has three layers. The first resolves a path with no build: `workspace` follows the module
//! tree, and `resolver` and `lookup` follow a path through the outlines of its files. The second
//! answers the engine: `file` says whether a node refers to a quoted item. The third acts on the
//! result: `settle` spells the items that rules wrote, `import_edits` works out the imports, and
//! `finish` edits those in the printed text and checks each name again. `ledger` and `rename`
//! carry what files must know of one another.
//!
//! Where a language has packages in place of a module tree, the `package_*` files take over the
//! steps that differ.

mod aliases;
mod answer;
mod census;
mod census_verdict;
mod cycles;
mod enclosing;
mod file;
mod finish;
mod full_path;
mod import_edits;
mod indirect;
mod item_words;
mod keys;
mod leaf_ref;
mod ledger;
mod left_alone;
mod lookup;
mod macro_bindings;
mod macros;
mod matching;
mod members;
mod module_tree;
mod moves;
mod new_import;
mod occurrence;
mod package_census;
mod package_files;
mod package_lookup;
mod package_spelling;
mod plan;
mod rename;
mod resolution;
mod resolver;
mod respell;
mod run;
mod scope_ref;
mod settle;
mod spelling;
mod survey;
mod survivors;
mod traits;
mod usage;
mod words_in_tree;
mod workspace;

pub use aliases::WordFinder;
pub use answer::Answer;
pub use census::{Obstacle, ObstacleKind, RunFiles};
pub use enclosing::{EnclosingModules, ModuleDeclaration};
pub use file::FileNames;
pub use finish::ImportEdits;
pub use import_edits::{KeptFor, KeptImport};
pub use item_words::Sought;
pub use ledger::{FileFacts, Ledger};
pub use left_alone::{Unreached, UnreachedIn};
pub use rename::Refusal;
pub use resolution::{Doubt, DoubtCause};
pub use run::RunNames;
pub use scope_ref::OutlinedFile;
pub use settle::Settled;
pub use workspace::Workspace;
