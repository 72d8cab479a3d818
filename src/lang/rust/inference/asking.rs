//! Answers the questions about some files, in three passes: plain code, probes for the types that
//! it hides, and probes for spellings.
//!
//! Each change to a file makes the server work again. So a pass shows it all its files, and only
//! then asks about any.

use std::collections::BTreeMap;

use serde_json::Value;

use super::defaults::Generics;
use super::names::{self, PathProbe};
use super::probe::{self, Probe};
use super::session::Session;
use super::spelling::SpellingProbe;
use super::surroundings::Tokens;
use super::table::{Numbering, Quotes, Table};
use super::{fallback, hover};
use crate::analyzer::OpenText;
use crate::diagnostic::Diagnostic;
use crate::lang::{Code, CodeKind, Inquiry, NotKnown, TypePath, TypeQuestion};

const NO_ANSWER: NotKnown = "rust-analyzer has no type for this; is it compiled?";
const IN_MACRO: NotKnown = "rust-analyzer cannot follow this through the macro; is it compiled?";
const GUESSED: NotKnown =
    "rust-analyzer may be guessing, since it cannot resolve all of this function";
const IN_PART: NotKnown = "rust-analyzer finds no single, complete type for this";

/// What holds for all files.
pub struct Memory {
    paths: Vec<TypePath>,
    generics: Generics,
    quotes: Quotes,
}

impl Memory {
    pub fn new(paths: Vec<TypePath>) -> Self {
        Self {
            paths,
            generics: Generics::default(),
            quotes: Quotes::default(),
        }
    }
}

pub struct AskedFile<'f, 'i> {
    pub inquiry: &'f mut Inquiry<'i>,
    pub numbering: Numbering,
    text: OpenText,
    /// The name of its package's library.
    library: Option<String>,
    path_probes: Vec<PathProbe>,
    /// The expressions that only a probe shows the type of.
    hidden: Vec<Code>,
    /// The code whose type has a number in it that may be a guess.
    guessed: Vec<Code>,
}

impl<'f, 'i> AskedFile<'f, 'i> {
    pub fn new(
        inquiry: &'f mut Inquiry<'i>,
        uri: String,
        library: Option<String>,
        numbering: Numbering,
    ) -> Self {
        Self {
            text: OpenText::new(uri, readable(inquiry.text)),
            inquiry,
            numbering,
            library,
            path_probes: Vec::new(),
            hidden: Vec::new(),
            guessed: Vec::new(),
        }
    }

    fn subjects(&self) -> Vec<Code> {
        let subject = |question: &TypeQuestion| match *question {
            TypeQuestion::TypeOf(code) => Some(code),
            TypeQuestion::Spelling(..) => None,
        };
        self.inquiry.questions.iter().filter_map(subject).collect()
    }
}

/// The text as the server can take it, with every offset as it was.
fn readable(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&"?".repeat(chunk.invalid().len()));
    }
    match text.strip_prefix('\u{feff}') {
        Some(rest) => format!("   {rest}"),
        None => text,
    }
}

pub struct Asking<'s> {
    pub session: &'s mut Session,
    pub memory: &'s mut Memory,
}

impl Asking<'_> {
    pub fn answer(&mut self, files: &mut [AskedFile]) -> Result<(), Diagnostic> {
        for file in files.iter_mut() {
            self.show_with_path_probes(file);
        }
        for file in files.iter_mut() {
            self.expand_paths(file)?;
            self.ask_plainly(file)?;
        }

        let places: Vec<_> = files.iter().map(|it| self.show_type_probes(it)).collect();
        for (file, places) in files.iter_mut().zip(places) {
            let hovers = self.session.hovers(&places, &mut self.memory.generics)?;
            for (code, hover) in std::mem::take(&mut file.hidden).into_iter().zip(hovers) {
                self.record(file, code, &hover, IN_MACRO);
            }
        }

        self.spell(files)?;
        // A probe must not stay in a file that the next round does not ask about.
        for file in files.iter() {
            self.session.show(&file.text);
        }
        files
            .iter_mut()
            .try_for_each(|it| self.withdraw_guesses(it))
    }

    fn withdraw_guesses(&mut self, file: &mut AskedFile) -> Result<(), Diagnostic> {
        let tokens = Tokens::new(file.inquiry.text);
        let mut by_body = BTreeMap::<_, Vec<_>>::new();
        for &code in &file.guessed {
            by_body
                .entry(tokens.function_body(code.span))
                .or_default()
                .push(code);
        }

        let bodies: Vec<_> = by_body.keys().copied().collect();
        let resolved = self.session.resolves_all(&file.text, &bodies)?;
        for (guessed, _) in by_body
            .into_values()
            .zip(resolved)
            .filter(|(_, is_resolved)| !is_resolved)
        {
            let withdrawn = guessed.into_iter().map(|code| (code, Err(GUESSED)));
            file.inquiry.answers.typed.extend(withdrawn);
        }
        Ok(())
    }

    fn spell(&mut self, files: &mut [AskedFile]) -> Result<(), Diagnostic> {
        let mut trials = Vec::new();
        for file in files.iter() {
            let (trial, text) = SpellingProbe::new(file.inquiry, &file.numbering, &file.text);
            self.session.show(&text);
            trials.push(trial);
        }

        for (file, trial) in files.iter_mut().zip(trials) {
            let definitions = self.session.definitions(&trial.places)?;
            for found in trial.results(&definitions, &file.text.uri) {
                let pattern = found.path.and_then(|path| self.memory.quotes.read(&path));
                file.inquiry
                    .answers
                    .spellings
                    .insert(found.question, pattern);
            }
        }
        Ok(())
    }

    fn show_with_path_probes(&mut self, file: &mut AskedFile) {
        let mut text = std::mem::take(&mut file.text.text);
        let library = file.library.as_deref();
        file.path_probes = names::append_probes(&mut text, &self.memory.paths, library);
        file.text = OpenText::new(file.text.uri.clone(), text);
        self.session.show(&file.text);
    }

    fn expand_paths(&mut self, file: &mut AskedFile) -> Result<(), Diagnostic> {
        if file.numbering.expansions.is_some() {
            return Ok(());
        }
        let place = |probe: &PathProbe| file.text.request_at(file.text.range(probe.span));
        let places: Vec<_> = file.path_probes.iter().map(place).collect();
        let hovers = self.session.hovers(&places, &mut self.memory.generics)?;

        let answered = file.path_probes.iter().zip(&hovers);
        let expansions = answered.filter_map(|(probe, it)| probe.expansion(hover::read(it)?.ty));
        file.numbering.expansions = Some(expansions.collect());
        Ok(())
    }

    /// An answer counts only if it is about the very range that was asked about.
    fn ask_plainly(&mut self, file: &mut AskedFile) -> Result<(), Diagnostic> {
        let subjects = file.subjects();
        let place = |code: &Code| file.text.request_at(file.text.range(code.span));
        let places: Vec<_> = subjects.iter().map(place).collect();
        let hovers = self.session.hovers(&places, &mut self.memory.generics)?;

        let tokens = Tokens::new(file.inquiry.text);
        for (code, hover) in subjects.into_iter().zip(hovers) {
            let is_in_macro = tokens.is_in_macro(code.span);
            let is_about_it = hover["range"] == file.text.range(code.span);
            let is_hidden = is_in_macro || (is_about_it && hover::shows_errors(&hover));

            if is_hidden && code.kind == CodeKind::Expression && tokens.may_be_probed(code.span) {
                file.hidden.push(code);
            } else {
                let hover = if is_about_it { &hover } else { &Value::Null };
                self.record(
                    file,
                    code,
                    hover,
                    if is_in_macro { IN_MACRO } else { NO_ANSWER },
                );
            }
        }
        Ok(())
    }

    /// Gives the place to ask about for each hidden expression.
    fn show_type_probes(&mut self, file: &AskedFile) -> Vec<Value> {
        let probes: Vec<_> = file
            .hidden
            .iter()
            .map(|it| Probe::of_type(it.span))
            .collect();
        let probe::Probed { text, spans } = probe::insert(&probes, &file.text);
        self.session.show(&text);

        let places = spans.iter().map(|span| text.position(span.end() - 1));
        places.map(|place| text.request_at(place)).collect()
    }

    fn record(&mut self, file: &mut AskedFile, code: Code, hover: &Value, if_silent: NotKnown) {
        let mut table = Table {
            types: &mut file.inquiry.answers.types,
            numbering: &mut file.numbering,
            quotes: &mut self.memory.quotes,
            generics: &self.memory.generics,
            paths: &self.memory.paths,
        };
        let hovered = hover::read(hover);
        let typed = hovered.as_ref().and_then(|hovered| table.typed(hovered));
        if typed.is_some() && hovered.as_ref().is_some_and(fallback::may_be_guessed) {
            file.guessed.push(code);
        }

        let cause = if hover.is_null() { if_silent } else { IN_PART };
        file.inquiry.answers.typed.insert(code, typed.ok_or(cause));
    }
}
