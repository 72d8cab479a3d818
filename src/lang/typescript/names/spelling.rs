//! The text of a new import.

use super::imports::{DEFAULT, Style};
use super::modules::is_own_module;
use crate::lang::typescript::write::Habits;
use crate::lang::{Binds, Import, ImportForm, Name};

/// An import, as one file is to have it.
pub struct NewImport {
    pub style: Style,
    pub is_type: bool,
    /// As this file spells it.
    pub module: Name,
    pub entry: NewEntry,
}

pub enum NewEntry {
    /// What stands between braces.
    Listed(String),
    /// A default import, or what `require` gives.
    Name(String),
    /// `* as name`, or `*`.
    Star(String),
}

impl NewImport {
    pub fn new(import: &Import, style: Style, module: Name) -> Self {
        let export = import.path.segments.get(1).map(Name::as_str);
        let is_namespace =
            import.form == ImportForm::Namespace || (export.is_none() && is_own_module(&module));
        let entry = match (&import.binds, export, style) {
            (Binds::Members | Binds::Nothing, ..) => NewEntry::Star("*".to_owned()),
            (Binds::Name(name), None, Style::Require) => NewEntry::Name(name.to_string()),
            (Binds::Name(name), None, _) if is_namespace => NewEntry::Star(format!("* as {name}")),
            (Binds::Name(name), None | Some(DEFAULT), Style::Import) => {
                NewEntry::Name(name.to_string())
            }
            (Binds::Name(name), export, _) => NewEntry::Listed(match export.unwrap_or(DEFAULT) {
                export if export == name.as_str() => name.to_string(),
                export if style == Style::Require => format!("{export}: {name}"),
                export => format!("{export} as {name}"),
            }),
        };
        Self {
            style,
            is_type: import.form == ImportForm::Type,
            module,
            entry,
        }
    }

    /// `padding` stands inside braces.
    pub fn statement(&self, habits: &Habits, padding: &str) -> String {
        let bindings = match &self.entry {
            NewEntry::Listed(entry) => format!("{{{padding}{entry}{padding}}}"),
            NewEntry::Name(text) | NewEntry::Star(text) => text.clone(),
        };
        let quote = char::from(habits.quote.unwrap_or(b'"'));
        let module = format!("{quote}{}{quote}", self.module);
        let only_type = if self.is_type { "type " } else { "" };
        let end = if habits.has_semicolons { ";" } else { "" };
        match self.style {
            Style::Import => format!("import {only_type}{bindings} from {module}{end}"),
            Style::Reexport => format!("export {only_type}{bindings} from {module}{end}"),
            Style::Require => format!("const {bindings} = require({module}){end}"),
        }
    }
}
