//! The oldest release of Python that a project says it supports.

use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

use crate::lang::Version;

/// What is assumed of a project that does not say.
pub const UNSTATED_RELEASE: Version = Version {
    major: 3,
    minor: 9,
    patch: 0,
};

/// `None` if `folder` has no manifest that says.
pub fn oldest_release(folder: &Path) -> Option<Version> {
    ["pyproject.toml", "setup.cfg", "setup.py"]
        .iter()
        .find_map(|name| {
            let file = folder.join(name);
            let text = file.is_file().then(|| std::fs::read(file))?.ok()?;
            lower_bound(&String::from_utf8_lossy(&text))
        })
}

/// Packaging's own key, setuptools' and Poetry's.
fn lower_bound(manifest: &str) -> Option<Version> {
    static REQUIREMENT: LazyLock<Regex> = LazyLock::new(|| {
        let key = r#"(?:requires-python|python_requires|^python)["']?[ \t]*[=:]"#;
        let bound = r"(?:>=?|~=?|\^|==)[ \t]*([0-9]+(?:\.[0-9]+)?)";
        Regex::new(&format!(r"(?m)^[^#\n]*?{key}[^#\n]*?{bound}"))
            .expect("it is a valid expression")
    });
    Version::parse(&REQUIREMENT.captures(manifest)?[1])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_manifest_is_read() {
        for (manifest, release) in [
            (
                "[project]\nrequires-python = \"<4, >=3.10.2\"",
                Some("3.10"),
            ),
            ("[tool.poetry.dependencies]\npython = \"^3.8\"", Some("3.8")),
            ("[options]\npython_requires = >= 3.7", Some("3.7")),
            (
                "setup(\n  python_requires='!=3.0.*, >=2.7',\n)",
                Some("2.7"),
            ),
            ("# requires-python = \">=3.6\"\nipython = \">=8\"", None),
        ] {
            assert_eq!(
                lower_bound(manifest),
                release.and_then(Version::parse),
                "{manifest}"
            );
        }
    }
}
