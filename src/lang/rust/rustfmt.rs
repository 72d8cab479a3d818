//! How `cargo fmt` would treat a file.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use ignore::gitignore::GitignoreBuilder;
use regex::bytes::Regex;
use toml::{Table, Value};

use super::manifest::{Edition, normalized, read_table};

/// In the order in which rustfmt looks for them.
const SETTINGS_FILES: [&str; 2] = [".rustfmt.toml", "rustfmt.toml"];

/// What rustfmt adds or drops: round bodies and imports, after elements, and in `pub(in crate)`,
/// `use a::{self}`, `extern "C"` and an empty `where`.
pub const OPTIONAL_TOKENS: &[&str] = &[
    "{", "}", "(", ")", ",", ";", "|", ":", "in", "self", "\"C\"", "where",
];

static SKIPPED_MODULE: LazyLock<Regex> = LazyLock::new(|| {
    let attribute = r"(?m)^\s*#\[(?:cfg_attr\(\w+,\s*)?rustfmt(?:::|_)skip\)?\]";
    let module = r"\s*(?:#\[.*\]\s*|//.*\s*)*(?:pub(?:\(.*\))?\s+)?mod\s+(?:r#)?(\w+)\s*;";
    Regex::new(&[attribute, module].concat()).expect("the pattern is valid")
});

/// The nearest file of settings above a source file.
pub struct RustfmtSettings {
    directory: PathBuf,
    pub table: Table,
}

impl RustfmtSettings {
    pub fn of(file: &Path) -> Option<Self> {
        let path = normalized(file)
            .ancestors()
            .skip(1)
            .flat_map(|directory| SETTINGS_FILES.map(|name| directory.join(name)))
            .find(|path| path.is_file())?;
        Some(Self {
            table: read_table(&path).ok()?,
            directory: path.parent()?.to_owned(),
        })
    }

    pub fn edition(&self) -> Option<Edition> {
        Edition::from_year(self.table.get("edition")?.as_str()?)
    }

    fn ignores(&self, file: &Path) -> bool {
        let patterns = self.table.get("ignore").and_then(Value::as_array);
        let mut builder = GitignoreBuilder::new(&self.directory);
        for pattern in patterns.into_iter().flatten().filter_map(Value::as_str) {
            // A pattern that is malformed matches nothing.
            let _ = builder.add_line(None, pattern);
        }

        let matcher = builder.build();
        matcher.is_ok_and(|it| it.matched_path_or_any_parents(file, false).is_ignore())
    }
}

/// For standard input, rustfmt looks for its settings from the working directory, and so does
/// rustup for the toolchain.
pub fn command(file: &Path, edition: Edition) -> Command {
    let mut command = Command::new(std::env::var_os("RUSTFMT").unwrap_or("rustfmt".into()));
    command.args(["--edition", &edition.year().to_string()]);
    if let Some(directory) = file.parent() {
        command.current_dir(directory);
    }
    command
}

/// What rustfmt cannot tell from a file's text: `ignore`, and `#[rustfmt::skip]` on a `mod` that
/// leads to it from the folder `top`.
pub fn passes_over(file: &Path, top: &Path) -> bool {
    let file = normalized(file);
    let module = file.with_extension("");
    let mut modules = module
        .ancestors()
        .take_while(|it| it.starts_with(top) && *it != top);
    RustfmtSettings::of(&file).is_some_and(|it| it.ignores(&file)) || modules.any(is_skipped_module)
}

/// `module` is the path of its file without the extension, or that of its folder.
fn is_skipped_module(module: &Path) -> bool {
    let (Some(folder), Some(name)) = (module.parent(), module.file_name()) else {
        return false;
    };
    let skips_it = |parent: PathBuf| {
        let text = fs::read(parent).unwrap_or_default();
        let mut skipped = SKIPPED_MODULE.captures_iter(&text);
        skipped.any(|found| &found[1] == name.as_encoded_bytes())
    };

    let within = ["mod.rs", "lib.rs", "main.rs"].map(|parent| folder.join(parent));
    within.into_iter().any(skips_it) || skips_it(folder.with_extension("rs"))
}
