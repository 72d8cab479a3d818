//! `--interactive`: asks about each change, with the keys of `git add -p`.

use super::run::Job;
use super::summary::{FileReport, FileResult};
use crate::driver::{Change, Outcome, SourceFile, Verdict};
use crate::report;

const HELP: &str = "\
y - apply this hunk
n - do not apply this hunk
q - quit; what was accepted is kept, and nothing else is applied
a - apply this hunk and all later hunks in the file
d - do not apply this hunk or any later hunk in the file
j - leave this hunk undecided, see the next hunk
k - leave this hunk undecided, see the previous hunk
p - print this hunk again
? - print this help
";

/// Each file is written as soon as its last hunk is decided.
pub fn review<'j, 'f>(
    job: &Job<'j>,
    files: impl Iterator<Item = (&'f SourceFile, Outcome)>,
) -> Vec<FileReport<'j>> {
    let mut has_quit = false;
    let decide = |(file, mut outcome): (&SourceFile, Outcome)| {
        let Verdict::Changed(change) = &outcome.verdict else {
            return job.conclude(file, outcome, false);
        };
        let mut review = Review {
            job,
            file,
            change,
            decisions: vec![None; change.groups.len()],
        };
        if !has_quit {
            // The warnings bear on the decisions, so they come first.
            job.console
                .report_all(&std::mem::take(&mut outcome.diagnostics));
            has_quit = review.ask_all();
        }
        let accepted = change.only(|group| review.decisions[group] == Some(true));
        if accepted.edits.is_empty() {
            let nothing = Outcome {
                verdict: Verdict::Unchanged,
                diagnostics: Vec::new(),
                miss: None,
            };
            return FileReport {
                result: FileResult::Declined,
                ..job.conclude(file, nothing, false)
            };
        }
        job.conclude(
            file,
            Outcome {
                verdict: Verdict::Changed(accepted),
                ..outcome
            },
            true,
        )
    };
    files.map(decide).collect()
}

struct Review<'r> {
    job: &'r Job<'r>,
    file: &'r SourceFile,
    change: &'r Change,
    decisions: Vec<Option<bool>>,
}

impl Review<'_> {
    /// Says whether the user quit.
    fn ask_all(&mut self) -> bool {
        let count = self.decisions.len();
        let mut current = Some(0);
        while let Some(group) = current {
            let key = self.ask(group);
            match key {
                'q' => return true,
                'y' | 'n' => self.decisions[group] = Some(key == 'y'),
                'a' | 'd' => {
                    self.decisions[group] = Some(key == 'a');
                    self.decisions[group..]
                        .iter_mut()
                        .for_each(|decision| *decision = decision.or(Some(key == 'a')));
                }
                _ => {}
            }
            current = match key {
                'k' => Some(group.saturating_sub(1)),
                'j' => Some((group + 1) % count),
                'p' => Some(group),
                _ => (group..count)
                    .chain(0..group)
                    .find(|&other| self.decisions[other].is_none()),
            };
        }
        false
    }

    /// Shows one group, and waits for a key that means something. The end of the input quits.
    fn ask(&self, group: usize) -> char {
        let (console, program) = (self.job.console, &self.job.strategy.program);
        console.print(report::diff(
            &self.file.shown,
            &self.change.only(|other| other == group),
            self.job.diff_style(),
        ));
        let rules = self
            .change
            .rule_names(program, self.change.groups[group].clone())
            .join(", ");
        loop {
            console.say(&format!(
                "({}/{}) Apply this hunk from {rules} [y,n,q,a,d,j,k,p,?]? ",
                group + 1,
                self.decisions.len()
            ));
            let mut answer = String::new();
            if console.is_closed() || !matches!(std::io::stdin().read_line(&mut answer), Ok(1..)) {
                console.say("\n");
                return 'q';
            }
            match answer
                .trim()
                .chars()
                .next()
                .map(|key| key.to_ascii_lowercase())
            {
                Some(key @ ('y' | 'n' | 'q' | 'a' | 'd' | 'j' | 'k' | 'p')) => return key,
                Some(_) => console.say(HELP),
                None => {}
            }
        }
    }
}
