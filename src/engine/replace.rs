//! `replace`, on a name or on the value of a string.

use regex::bytes::Regex;

use super::state::{Applied, Engine};
use crate::lang::StringEdit;
use crate::program::{Replacement, StrategyId};
use crate::term::{Label, Span, Term};

/// One `replace`, with the text of its captures.
struct Replacer<'r> {
    regex: &'r Regex,
    templates: &'r [String],
    captures: Vec<Vec<u8>>,
}

impl<'a> Engine<'a, '_> {
    pub(super) fn replace(
        &mut self,
        strategy: StrategyId,
        term: Term<'a>,
        regex: &Regex,
        replacement: &Replacement,
    ) -> Applied<'a> {
        let Some(captures) = self.texts_of_captures(replacement) else {
            return Ok(None);
        };
        let replacer = Replacer {
            regex,
            templates: &replacement.templates,
            captures,
        };

        if term.label == Label::Name {
            return self.rename(strategy, term, |name| replacer.applied(name.as_bytes()));
        }
        self.replace_in_string(strategy, term, &replacer)
    }

    /// A name gives itself, a string its value, and other code its source.
    fn texts_of_captures(&self, replacement: &Replacement) -> Option<Vec<Vec<u8>>> {
        let Some(rule) = replacement.captures else {
            return Some(Vec::new());
        };
        let text_of = |capture: Term<'a>| match self.program.language.string_value(capture) {
            Some(value) => value,
            None if capture.label == Label::Name => capture.text.to_vec(),
            None => self.host.text(capture).to_vec(),
        };

        let captures = self.arguments(rule)?;
        Some(captures.iter().map(|it| text_of(it.value)).collect())
    }

    fn replace_in_string(
        &mut self,
        strategy: StrategyId,
        term: Term<'a>,
        replacer: &Replacer,
    ) -> Applied<'a> {
        let language = self.program.language;
        let Some(value) = language.string_value(term) else {
            return Ok(None);
        };
        self.meter.count_work(value.len() / 16, strategy, term)?;

        let edits = replacer.edits(&value);
        if edits.is_empty() {
            return Ok(None);
        }
        match language.edited_string(term, self.host.text(term), &edits, self.arena) {
            Some(string) => self.put(strategy, term, *string),
            None => Ok(None),
        }
    }
}

impl Replacer<'_> {
    /// `None` if nothing matches.
    fn applied(&self, text: &[u8]) -> Option<Vec<u8>> {
        let edits = self.edits(text);
        if edits.is_empty() {
            return None;
        }

        let mut result = text.to_vec();
        for edit in edits.into_iter().rev() {
            result.splice(edit.old.range(), edit.new);
        }
        Some(result)
    }

    fn edits(&self, value: &[u8]) -> Vec<StringEdit> {
        // On bytes, an expression that matches the empty text does so within characters too.
        let text = str::from_utf8(value).ok();
        let splits_character = |at| text.is_some_and(|text| !text.is_char_boundary(at));

        let mut edits = Vec::new();
        for groups in self.regex.captures_iter(value) {
            let found = groups.get_match();
            if found.is_empty() && splits_character(found.start()) {
                continue;
            }

            let mut new = Vec::new();
            for (index, template) in self.templates.iter().enumerate() {
                groups.expand(template.as_bytes(), &mut new);
                new.extend(self.captures.get(index).into_iter().flatten());
            }
            let old = Span::new(found.start(), found.end());
            edits.push(StringEdit { old, new });
        }
        edits
    }
}
