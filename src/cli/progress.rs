//! The progress bar, and what shows work of unknown length.

use std::io::{IsTerminal, Write};
use std::sync::mpsc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::console::Console;

const DELAY: Duration = Duration::from_secs(1);

/// Runs `work`, with a progress bar on a terminal once it has taken a while. It is given what to
/// call for each of the `files`.
pub fn with_bar<R>(
    console: &Console,
    files: usize,
    work: impl FnOnce(&(dyn Fn() + Sync)) -> R,
) -> R {
    if console.quiet || !std::io::stderr().is_terminal() {
        return work(&|| ());
    }

    let bar = &hidden_bar(files);
    let (finished, wait_for_finish) = mpsc::channel();
    let results = std::thread::scope(|scope| {
        scope.spawn(move || {
            if wait_for_finish.recv_timeout(DELAY).is_err() {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.tick();
            }
        });

        let results = work(&|| bar.inc(1));
        let _ = finished.send(());
        results
    });
    bar.finish_and_clear();
    results
}

/// Runs `work`, with a spinner on a terminal. It is given what to call to say what it is doing.
pub fn with_spinner<R>(console: &Console, work: impl FnOnce(&dyn Fn(String)) -> R) -> R {
    if console.quiet || !std::io::stderr().is_terminal() {
        return work(&|_| ());
    }

    let spinner = ProgressBar::new_spinner();
    spinner.enable_steady_tick(Duration::from_millis(100));
    let result = work(&|message| spinner.set_message(message));
    spinner.finish_and_clear();
    result
}

/// On a terminal, the line takes the place of the bar, which comes back with the next file.
pub fn say_status(status: &str) {
    let mut stderr = std::io::stderr().lock();
    let erase_line = if stderr.is_terminal() {
        "\r\x1b[2K"
    } else {
        ""
    };
    let _ = writeln!(stderr, "{erase_line}{status}");
}

fn hidden_bar(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} files")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::with_draw_target(Some(length as u64), ProgressDrawTarget::hidden())
        .with_style(style)
}
