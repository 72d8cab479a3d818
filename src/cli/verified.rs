//! `--verify`: offers, prints and writes only the changes that pass the command.

use super::file_report::{FileReport, FileResult};
use super::interactive::Review;
use super::job::Job;
use super::progress;
use crate::diagnostic::Diagnostic;
use crate::driver::{Batch, BatchOutcome};
use crate::verify::{Candidates, Proposal, Runner, Verified, Verifier};

pub fn run<'j>(
    job: &Job<'j>,
    batch: Batch,
    command: &str,
) -> Result<BatchOutcome<FileReport<'j>>, Diagnostic> {
    let console = job.console;
    let offer = &progress::with_bar(console, batch.files.len(), |tick| {
        Proposal::new(batch, job.formatter, tick)
    });
    let runner = progress::with_spinner(console, |say| {
        say("verifying a copy of the project as it is".to_owned());
        Runner::start(command, job.project, offer, job.args.time_limit())
    })?;
    let warnings = runner.warnings().to_vec();

    let mut verifier = Verifier { offer, runner };
    let mut verify = |wanted: &Candidates| {
        progress::with_spinner(console, |say| {
            let on_trial = |count| say(format!("verifying {count} of {} changes", wanted.len()));
            verifier.verify(wanted, &on_trial)
        })
    };
    let mut verified = verify(&offer.all())?;

    let mut declined = Candidates::new();
    if job.args.interactive {
        // The warnings bear on the decisions, so they come first.
        console.report_all(&verified.warnings);
        let accepted = review(job, offer, &verified);
        declined = &verified.kept - &accepted;

        let reviewed = std::mem::replace(&mut verified, verify(&accepted)?);
        forget_what_was_shown(offer, &reviewed, &mut verified);
    }

    let mut outcome = conclude(job, offer, verified, &declined);
    outcome.diagnostics.extend(warnings);
    Ok(outcome)
}

fn conclude<'j>(
    job: &Job<'j>,
    offer: &Proposal,
    verified: Verified,
    declined: &Candidates,
) -> BatchOutcome<FileReport<'j>> {
    let mut files = Vec::new();
    for (index, outcome) in verified.outcome.files.into_iter().enumerate() {
        let mut report = job.conclude(&offer.files()[index], outcome);
        if !matches!(report.result, FileResult::Changed | FileResult::Failed) {
            if offer.numbers_in(index).any(|it| declined.contains(&it)) {
                report.result = FileResult::Declined;
            } else if offer
                .numbers_in(index)
                .any(|it| !verified.kept.contains(&it))
            {
                report.result = FileResult::Dropped;
            }
        }
        files.push(report);
    }

    let diagnostics = [verified.outcome.diagnostics, verified.warnings].concat();
    BatchOutcome { files, diagnostics }
}

/// Asks about each change that has passed, and gives those accepted.
fn review(job: &Job, offer: &Proposal, verified: &Verified) -> Candidates {
    let mut accepted = Candidates::new();
    for (index, file) in offer.files().iter().enumerate() {
        let Some(change) = offer.change_with(index, &verified.kept) else {
            continue;
        };
        let outcome = &verified.outcome.files[index];
        job.console.report_all(&outcome.diagnostics);
        let mut review = Review::new(job, file, &change, &outcome.sightings);
        let has_quit = review.ask_all().is_break();

        for (hunk, &number) in verified.kept.range(offer.numbers_in(index)).enumerate() {
            if review.is_accepted(hunk) {
                accepted.insert(number);
            }
        }
        if has_quit {
            break;
        }
    }
    accepted
}

/// Errors stay, since the exit status goes by them.
fn forget_what_was_shown(offer: &Proposal, reviewed: &Verified, verified: &mut Verified) {
    let outcomes = verified
        .outcome
        .files
        .iter_mut()
        .zip(&reviewed.outcome.files);
    for (index, (outcome, shown)) in outcomes.enumerate() {
        if reviewed
            .kept
            .range(offer.numbers_in(index))
            .next()
            .is_some()
        {
            outcome
                .diagnostics
                .retain(|it| it.is_error() || !shown.diagnostics.contains(it));
        }
    }
}
