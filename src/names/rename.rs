//! Checks that a renaming is whole. One that some file refuses is made in none.

use std::path::Path;

use super::census::{Census, Obstacle, ObstacleKind, RunFiles};
use super::ledger::{FileFacts, Ledger, Rename, Renamed};
use super::run::RunNames;
use crate::term::Span;

pub struct Refusal {
    pub rename: Rename,
    pub obstacles: Vec<Obstacle>,
}

impl Refusal {
    /// Whether nothing is known against it but that some files are not in the run.
    pub fn only_lacks_files(&self) -> bool {
        let mut obstacles = self.obstacles.iter();
        obstacles.all(|it| matches!(it.kind, ObstacleKind::OutsideRun))
    }

    /// What it would have renamed in the file that has these facts.
    pub fn words_in(&self, facts: &FileFacts) -> impl Iterator<Item = Span> {
        let renamed = facts.renamed.iter();
        let alike = renamed.filter(|it| it.rename.is_same_as(&self.rename));
        alike.map(|it| it.span)
    }
}

impl Ledger {
    /// Refuses the renamings that are not whole, and notes what the others change in strings and
    /// doc links.
    pub fn settle_renames(&mut self, run: &RunNames, files: &RunFiles) -> Vec<Refusal> {
        self.renames_in_text.clear();
        let mut refusals = Vec::new();
        let renames = renames(files);
        for &(rename, first_file) in &renames {
            let others = renames.iter().map(|&(other, _)| other);
            let is_rival =
                |other: &&Rename| other.new_name == rename.new_name && !other.is_same_as(rename);
            let mut census =
                Census::new(run, self, files, rename, others.filter(is_rival).collect());
            census.take(first_file);

            let Census {
                obstacles, in_text, ..
            } = census;
            if !obstacles.is_empty() {
                let rename = rename.clone();
                refusals.push(Refusal { rename, obstacles });
                continue;
            }
            for (file, span) in in_text {
                self.concerned.insert(file.clone());
                let renames = self.renames_in_text.entry(file).or_default();
                renames.push((span, rename.new_name.clone()));
            }
        }

        // Other libraries may have their own item for the same declaration.
        let all = files.values().flatten().flat_map(|facts| &facts.renamed);
        let is_refused = |it: &&Renamed| {
            refusals
                .iter()
                .any(|refusal: &Refusal| refusal.rename.is_same_as(&it.rename))
        };
        self.refused
            .extend(all.filter(is_refused).map(|it| it.rename.item.clone()));
        refusals
    }
}

/// Each renamed item once, with the first file that renames it.
fn renames<'f>(files: &RunFiles<'f>) -> Vec<(&'f Rename, &'f Path)> {
    let mut changed: Vec<_> = files
        .iter()
        .filter_map(|(&path, &facts)| Some((path, facts?)))
        .collect();
    changed.sort_by_key(|&(path, _)| path);

    let mut renames: Vec<(&Rename, &Path)> = Vec::new();
    for (path, facts) in changed {
        for Renamed { rename, .. } in &facts.renamed {
            if !renames.iter().any(|(known, _)| known.is_same_as(rename)) {
                renames.push((rename, path));
            }
        }
    }
    renames
}
