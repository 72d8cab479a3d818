//! `--glob`: which of the files that were found are taken.

use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

pub struct Globs {
    included: Gitignore,
    excluded: Gitignore,
}

impl Globs {
    pub fn new(globs: &[String]) -> Result<Self, ignore::Error> {
        let mut included = GitignoreBuilder::new("");
        let mut excluded = GitignoreBuilder::new("");
        for glob in globs {
            let (builder, glob) = match glob.strip_prefix('!') {
                Some(glob) => (&mut excluded, glob),
                None => (&mut included, glob.as_str()),
            };
            builder.allow_unclosed_class(false);
            builder.add_line(None, glob.trim_start_matches("./"))?;
        }
        Ok(Self {
            included: included.build()?,
            excluded: excluded.build()?,
        })
    }

    /// A glob may be meant from the working directory, or from the path that was named.
    pub fn admit(&self, spellings: [&Path; 2]) -> bool {
        let matches = |globs: &Gitignore| {
            spellings.iter().any(|path| {
                path.is_relative() && globs.matched_path_or_any_parents(path, false).is_ignore()
            })
        };
        (self.included.is_empty() || matches(&self.included)) && !matches(&self.excluded)
    }
}
