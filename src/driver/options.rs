//! How each file of a run is rewritten.

use crate::engine::Assumptions;
use crate::names::ImportEdits;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub enters_macros: bool,
    pub enters_macro_bodies: bool,
    pub enters_doctests: bool,
    /// Count the matches in the macro bodies and doc tests that are not entered.
    pub counts_passed_over: bool,
    /// `// rewrite: skip` counts. A search looks at all code.
    pub heeds_markers: bool,
    /// Leave unparsed what the prefilter rules out.
    pub skips: bool,
    /// Whether the strategy succeeds matters, even on a file that it cannot change.
    pub needs_success: bool,
    /// Keep the matches of a strategy that does nothing but match.
    pub keeps_matches: bool,
    pub max_steps: Option<u64>,
    /// Keep each step's before and after, and look for the nearest miss.
    pub explains: bool,
    /// The changes are to be written, not only shown.
    pub writes: bool,
    pub import_edits: ImportEdits,
    pub assumptions: Assumptions,
    /// Without it, no type is known in a file of a batch.
    pub starts_analyzer: bool,
    /// Is told what the run waits for.
    pub status: fn(&str),
}

impl Default for Options {
    fn default() -> Self {
        Self {
            enters_macros: true,
            enters_macro_bodies: false,
            enters_doctests: false,
            counts_passed_over: false,
            heeds_markers: true,
            skips: true,
            needs_success: false,
            keeps_matches: false,
            max_steps: None,
            explains: false,
            writes: false,
            import_edits: ImportEdits::All,
            assumptions: Assumptions::Trusted,
            starts_analyzer: true,
            status: |_| (),
        }
    }
}
