//! From the text of a `rewrite.toml` to the runs that it lists, or to all that is wrong with it.

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use crate::diagnostic::{Diagnostic, LineIndex, Mark};
use crate::driver::Globs;
use crate::lang::{self, Language};
use crate::term::Span;

const RUN_KEYS: [&str; 4] = ["strategy", "entry", "glob", "lang"];
const HOW_TO_LIST: &str = "write `[[run]]`, and below it `strategy = \"FILE\"`";

/// One `[[run]]`.
pub struct Listed {
    pub strategy: Written,
    pub entry: Option<Written>,
    pub globs: Globs,
    pub language: Option<&'static dyn Language>,
}

/// A string, and where the file has it.
pub struct Written {
    pub text: String,
    pub mark: Mark,
}

type Value<'t> = Spanned<DeValue<'t>>;

/// `name` is what messages call the file.
pub fn read(name: &str, text: &str) -> Result<Vec<Listed>, Vec<Diagnostic>> {
    let mut reader = ListReader {
        name,
        lines: LineIndex::new(text.as_bytes()),
        errors: Vec::new(),
    };
    let runs = match DeTable::parse(text) {
        Ok(table) => reader.top_level(table.get_ref()),
        Err(error) => {
            let span = error.span().unwrap_or_default();
            let mark = Mark::new(name, &reader.lines, Span::new(span.start, span.end), "");
            let message = format!("this is not TOML: {}", error.message());
            return Err(vec![Diagnostic::error(message).at(mark)]);
        }
    };

    let mut errors = reader.errors;
    if runs.is_empty() && errors.is_empty() {
        // A check that runs nothing would always pass.
        errors.push(Diagnostic::error(format!("{name} lists no run")).help(HOW_TO_LIST));
    }
    errors.sort_by_key(|error| error.marks().first().map(Mark::span));
    if errors.is_empty() {
        Ok(runs)
    } else {
        Err(errors)
    }
}

struct ListReader<'t> {
    name: &'t str,
    lines: LineIndex<'t>,
    errors: Vec<Diagnostic>,
}

impl ListReader<'_> {
    fn top_level(&mut self, table: &DeTable) -> Vec<Listed> {
        let mut runs = Vec::new();
        for (key, value) in table {
            match (key.get_ref().as_ref(), value.get_ref()) {
                ("run", DeValue::Array(list)) => {
                    runs.extend(list.iter().filter_map(|run| self.run(run)));
                }
                ("run", _) => self.wrong_type(value, "`run` must be a list of tables", HOW_TO_LIST),
                (name, _) if RUN_KEYS.contains(&name) => {
                    let error = self.unknown_key(key, &[]);
                    self.errors.push(error.help("it belongs below a `[[run]]`"));
                }
                _ => {
                    let error = self.unknown_key(key, &["run"]);
                    self.errors
                        .push(error.note("the file has only `[[run]]` tables"));
                }
            }
        }
        runs
    }

    fn run(&mut self, run: &Value) -> Option<Listed> {
        let Some(table) = run.get_ref().as_table() else {
            self.wrong_type(run, "a run must be a table", HOW_TO_LIST);
            return None;
        };

        let known_errors = self.errors.len();
        let (mut strategy, mut entry, mut globs) = (None, None, Globs::default());
        let mut language = None;
        for (key, value) in table {
            match key.get_ref().as_ref() {
                "strategy" => strategy = self.string(value, "`strategy`", "a file, or std:NAME"),
                "entry" => entry = self.string(value, "`entry`", "the name of a binding"),
                "lang" => language = self.language(value),
                "glob" => globs = self.globs(value),
                _ => {
                    let keys = format!("the keys of a run are `{}`", RUN_KEYS.join("`, `"));
                    let error = self.unknown_key(key, &RUN_KEYS);
                    self.errors.push(error.note(keys));
                }
            }
        }

        // A misspelt key is not missing as well.
        if strategy.is_none() && self.errors.len() == known_errors {
            let error = self.error_at(run, "this run has no `strategy`");
            self.errors.push(error.help("add `strategy = \"FILE\"`"));
        }
        Some(Listed {
            strategy: strategy?,
            entry,
            globs,
            language,
        })
    }

    fn language(&mut self, value: &Value) -> Option<&'static dyn Language> {
        let name = self.string(value, "`lang`", "the name of a language")?;
        match lang::named(&name.text) {
            Ok(language) => Some(language),
            Err(known) => {
                let error = Diagnostic::error(format!("unknown language `{}`", name.text));
                self.errors.push(error.at(name.mark).note(known));
                None
            }
        }
    }

    fn globs(&mut self, value: &Value) -> Globs {
        let mut globs = Globs::default();
        let Some(list) = value.get_ref().as_array() else {
            let help = "write it as in `glob = [\"src/**\", \"!src/gen/**\"]`";
            self.wrong_type(value, "`glob` must be a list of strings", help);
            return globs;
        };

        for value in list.iter() {
            let Some(glob) = self.string(value, "a glob", "a pattern, such as src/**") else {
                continue;
            };
            let fault = match why_never_matching(&glob.text) {
                Some(why) => Some(format!("this glob can match no file: {why}")),
                None => globs
                    .add_from_folder(&glob.text)
                    .err()
                    .map(|it| it.to_string()),
            };
            self.errors
                .extend(fault.map(|it| Diagnostic::error(it).at(glob.mark)));
        }
        globs
    }

    fn string(&mut self, value: &Value, what: &str, meaning: &str) -> Option<Written> {
        let help = format!("write {meaning}, in double quotes");
        match value.get_ref().as_str() {
            None => self.wrong_type(value, &format!("{what} must be a string"), &help),
            Some("") => {
                let error = self.error_at(value, &format!("{what} is empty"));
                self.errors.push(error.help(help));
            }
            Some(text) => {
                let (text, mark) = (text.to_owned(), self.mark(value));
                return Some(Written { text, mark });
            }
        }
        None
    }

    fn unknown_key(&self, key: &Spanned<DeString>, known: &[&str]) -> Diagnostic {
        let name = key.get_ref();
        self.error_at(key, &format!("unknown key `{}`", name.escape_debug()))
            .suggest(name, known.iter().copied())
    }

    fn wrong_type(&mut self, value: &Value, demand: &str, help: &str) {
        let found = value.get_ref().type_str();
        let article = if found.starts_with(['a', 'i']) {
            "an"
        } else {
            "a"
        };
        let error = self.error_at(value, &format!("{demand}, and this is {article} {found}"));
        self.errors.push(error.help(help));
    }

    fn error_at<T>(&self, place: &Spanned<T>, message: &str) -> Diagnostic {
        Diagnostic::error(message).at(self.mark(place))
    }

    fn mark<T>(&self, place: &Spanned<T>) -> Mark {
        let span = Span::new(place.span().start, place.span().end);
        Mark::new(self.name, &self.lines, span, "")
    }
}

fn why_never_matching(glob: &str) -> Option<&'static str> {
    let pattern = glob.strip_prefix('!').unwrap_or(glob);
    if pattern.trim().is_empty() {
        Some("it is blank")
    } else if pattern.starts_with('#') {
        Some("as in .gitignore, a `#` at its start must be escaped with a backslash")
    } else if pattern.split('/').any(|part| part == "..") {
        Some("a run takes only the files under this file's folder")
    } else {
        None
    }
}
