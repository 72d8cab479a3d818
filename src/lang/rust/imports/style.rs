//! The settings of rustfmt that bear on imports.

use std::path::Path;

use toml::Value;

use crate::lang::rust::manifest::{Edition, Packages};
use crate::lang::rust::rustfmt::RustfmtSettings;

const WIDEST_INDENT: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImportStyle {
    /// The style edition, which decides the order.
    pub edition: Edition,
    pub max_width: usize,
    pub hard_tabs: bool,
    pub tab_spaces: usize,
    pub reorder_imports: bool,
}

/// What rustfmt does when it is told nothing.
impl Default for ImportStyle {
    fn default() -> Self {
        Self {
            edition: Edition::E2015,
            max_width: 100,
            hard_tabs: false,
            tab_spaces: 4,
            reorder_imports: true,
        }
    }
}

impl ImportStyle {
    /// What `cargo fmt` would use. A setting that cannot be read has its default.
    pub fn for_file(file: &Path, packages: &Packages) -> Self {
        let settings = RustfmtSettings::of(file)
            .map(|it| it.table)
            .unwrap_or_default();
        let string = |key| settings.get(key).and_then(Value::as_str);
        let switch = |key| settings.get(key).and_then(Value::as_bool);
        let number = |key| usize::try_from(settings.get(key)?.as_integer()?).ok();

        // `version` is the former name of `style_edition`.
        let edition = string("style_edition")
            .and_then(Edition::from_year)
            .or_else(|| (string("version")? == "Two").then_some(Edition::E2024))
            .or_else(|| Some(packages.package_of(file)?.edition))
            .or_else(|| Edition::from_year(string("edition")?));
        let tab_spaces = number("tab_spaces").filter(|&spaces| spaces <= WIDEST_INDENT);

        let default = Self::default();
        Self {
            edition: edition.unwrap_or(default.edition),
            max_width: number("max_width").unwrap_or(default.max_width),
            hard_tabs: switch("hard_tabs").unwrap_or(default.hard_tabs),
            tab_spaces: tab_spaces.unwrap_or(default.tab_spaces),
            reorder_imports: switch("reorder_imports").unwrap_or(default.reorder_imports),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn settings_come_before_the_manifest() {
        let root = tempfile::tempdir().unwrap();
        let write = |name, text| fs::write(root.path().join(name), text).unwrap();
        let style = || ImportStyle::for_file(&root.path().join("src/a.rs"), &Packages::default());

        write("Cargo.toml", "package = { name = 'a', edition = '2021' }");
        assert_eq!(style().edition, Edition::E2021);

        write(
            "rustfmt.toml",
            "style_edition = '2024'\nmax_width = 80\nhard_tabs = true",
        );
        let expected = ImportStyle {
            edition: Edition::E2024,
            max_width: 80,
            hard_tabs: true,
            ..ImportStyle::default()
        };
        assert_eq!(style(), expected);
    }
}
