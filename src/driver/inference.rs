//! Gathers the types that a run needs: run, collect the questions, ask them in a batch, run again.
//!
//! An answer may lead to a new question, so this goes on in rounds. It is over before the run that
//! counts begins, and so before anything is written.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use crate::diagnostic::Diagnostic;
use crate::engine::{Unknown, UnknownType};
use crate::lang::{Analyzer, FileTypes, Inquiry, Overlay, Status, TypeQuestion};
use crate::program::{Program, StrategyId};
use crate::sync::locked;

/// What is not asked by then stays unknown.
const ROUND_LIMIT: usize = 64;

/// A text that is in no file has none.
type FileKey = Option<PathBuf>;

/// The types of one run's files. They last for as long as it may rewrite them again.
#[derive(Default)]
pub struct RunTypes {
    files: Mutex<BTreeMap<FileKey, AskedFile>>,
    analyzer: Mutex<Option<Box<dyn Analyzer>>>,
    /// An analyzer that has failed is not tried again.
    failure: Mutex<Option<Diagnostic>>,
}

#[derive(Default)]
struct AskedFile {
    /// The answers hold for this text only.
    text: Vec<u8>,
    answers: Arc<FileTypes>,
    open: Vec<TypeQuestion>,
}

/// What `RunTypes::gather` is to work with.
pub struct Gathering<'g> {
    pub program: &'g Program,
    pub root: StrategyId,
    pub status: Status,
    pub overlay: &'g Overlay,
    /// Runs the strategy on each file that the predicate accepts.
    pub rewrite: &'g dyn Fn(IsDue),
}

type IsDue<'d> = &'d dyn Fn(Option<&Path>) -> bool;

impl RunTypes {
    pub fn known(&self, path: Option<&Path>, text: &[u8]) -> Arc<FileTypes> {
        let files = locked(&self.files);
        let file = files.get(&path.map(Path::to_owned));
        let file = file.filter(|file| file.text == text);
        file.map(|file| file.answers.clone()).unwrap_or_default()
    }

    /// Keeps the questions behind `unknown` for the next round.
    pub fn ask_later(&self, path: Option<&Path>, text: &[u8], unknown: &[UnknownType]) {
        let question = |unknown: &UnknownType| match unknown.cause {
            Unknown::NotAsked(question) => Some(question),
            _ => None,
        };
        let mut open: Vec<_> = unknown.iter().filter_map(question).collect();
        open.sort_unstable();
        open.dedup();
        if open.is_empty() {
            return;
        }

        let mut files = locked(&self.files);
        let file = files.entry(path.map(Path::to_owned)).or_default();
        if file.text != text {
            file.text = text.to_vec();
            file.answers = Arc::default();
        }
        file.open = open;
    }

    /// No process of the analyzer is left afterwards. It gives a warning if some types are not
    /// known, and the analyzer has an idea why.
    pub fn gather(&self, gathering: &Gathering) -> Result<Option<Diagnostic>, Diagnostic> {
        if let Some(error) = &*locked(&self.failure) {
            return Err(error.clone());
        }
        let mut analyzer = locked(&self.analyzer);
        let Gathering { program, root, .. } = *gathering;
        let make = || program.language.analyzer(program.type_paths(root));
        let analyzer = match analyzer.take().or_else(make) {
            Some(made) => analyzer.insert(made),
            None => return Ok(None),
        };

        analyzer.overlay(gathering.overlay.texts());
        let asked = self.ask_in_rounds(&mut **analyzer, gathering);
        let explanation = analyzer.stop();
        asked.inspect_err(|error| *locked(&self.failure) = Some(error.clone()))?;

        let files = locked(&self.files);
        let mut answers = files.values().flat_map(|file| file.answers.typed.values());
        let lacks_a_type = answers.any(Result::is_err);
        Ok(if lacks_a_type { explanation } else { None })
    }

    fn ask_in_rounds(
        &self,
        analyzer: &mut dyn Analyzer,
        gathering: &Gathering,
    ) -> Result<(), Diagnostic> {
        (gathering.rewrite)(&|_| true);
        for _ in 0..ROUND_LIMIT {
            let answered = self.ask(analyzer, gathering.status)?;
            if answered.is_empty() {
                break;
            }
            (gathering.rewrite)(&|file| answered.binary_search(&file.map(Path::to_owned)).is_ok());
        }
        Ok(())
    }

    /// Gives the files that had open questions, in order.
    fn ask(&self, analyzer: &mut dyn Analyzer, status: Status) -> Result<Vec<FileKey>, Diagnostic> {
        let mut files = locked(&self.files);
        let mut answered = Vec::new();
        let mut inquiries = Vec::new();
        for (path, file) in files.iter_mut().filter(|(_, it)| !it.open.is_empty()) {
            answered.push(path.clone());
            inquiries.push(Inquiry {
                path: path.as_deref(),
                text: &file.text,
                questions: std::mem::take(&mut file.open),
                answers: Arc::make_mut(&mut file.answers),
            });
        }

        if !inquiries.is_empty() {
            analyzer.answer(&mut inquiries, status)?;
        }
        Ok(answered)
    }
}
