//! `--verify`: offers, prints and writes only the changes that pass the command.

use super::file_report::{Decided, FileResult};
use super::interactive::Review;
use super::job::Job;
use super::progress;
use super::stage::{Conclude, Stage};
use crate::diagnostic::Diagnostic;
use crate::driver::{Batch, BatchOutcome, SourceFile};
use crate::lang::Project;
use crate::verify::{Candidates, Proposal, Runner, Verified, Verifier};

/// For the one run of a job.
pub fn run<R>(
    stage: &Stage,
    batch: Batch,
    command: &str,
    conclude: Conclude<R>,
) -> Result<BatchOutcome<R>, Diagnostic> {
    let offer = &propose(stage, batch);
    let mut runner = start(stage.job, command, &[stage.project], &offer.changed_files())?;
    let mut outcome = decide(stage, offer, &mut runner, conclude)?;
    outcome.diagnostics.extend_from_slice(runner.warnings());
    Ok(outcome)
}

pub fn propose<'p>(stage: &Stage<'p>, batch: Batch<'p>) -> Proposal<'p> {
    progress::with_bar(stage.job.console, batch.files.len(), |tick| {
        Proposal::new(batch, stage.formatter, tick)
    })
}

pub fn start<'c>(
    job: &Job,
    command: &'c str,
    projects: &[&dyn Project],
    changed: &[&SourceFile],
) -> Result<Runner<'c>, Diagnostic> {
    progress::with_spinner(job.console, |say| {
        say("verifying a copy of the project as it is".to_owned());
        Runner::start(command, projects, changed, job.args.time_limit())
    })
}

pub fn decide<R>(
    stage: &Stage,
    offer: &Proposal,
    runner: &mut Runner,
    conclude: Conclude<R>,
) -> Result<BatchOutcome<R>, Diagnostic> {
    let (job, console) = (stage.job, stage.job.console);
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
        let accepted = review(stage, offer, &verified);
        declined = &verified.kept - &accepted;

        let reviewed = std::mem::replace(&mut verified, verify(&accepted)?);
        forget_what_was_shown(offer, &reviewed, &mut verified);
    }

    Ok(conclude_each(offer, verified, &declined, conclude))
}

fn conclude_each<R>(
    offer: &Proposal,
    verified: Verified,
    declined: &Candidates,
    conclude: Conclude<R>,
) -> BatchOutcome<R> {
    let mut files = Vec::new();
    for (index, outcome) in verified.outcome.files.into_iter().enumerate() {
        let numbers = || offer.numbers_in(index);
        let loss = if numbers().any(|it| declined.contains(&it)) {
            Some(FileResult::Declined)
        } else if numbers().any(|it| !verified.kept.contains(&it)) {
            Some(FileResult::Dropped)
        } else {
            None
        };
        files.push(conclude(&offer.files()[index], Decided { outcome, loss }));
    }

    let diagnostics = [verified.outcome.diagnostics, verified.warnings].concat();
    BatchOutcome { files, diagnostics }
}

/// Asks about each change that has passed, and gives those accepted.
fn review(stage: &Stage, offer: &Proposal, verified: &Verified) -> Candidates {
    let mut accepted = Candidates::new();
    for (index, file) in offer.files().iter().enumerate() {
        let Some(change) = offer.change_with(index, &verified.kept) else {
            continue;
        };
        let outcome = &verified.outcome.files[index];
        stage.job.console.report_all(&outcome.diagnostics);
        let mut review = Review::new(stage, file, &change, &outcome.sightings);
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
