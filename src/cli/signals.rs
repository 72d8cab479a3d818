//! Lets the writes under way finish before a signal ends the process.

use crate::diagnostic::Diagnostic;

#[cfg(unix)]
pub fn finish_writes_first() -> Result<(), Diagnostic> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    let signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ]);
    let mut signals =
        signals.map_err(|error| Diagnostic::error(format!("cannot watch for signals: {error}")))?;
    std::thread::spawn(move || {
        // With SIGXFSZ caught, a write past the size quota fails like one to a full disk.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            let _no_more_writes = crate::driver::finish_writes();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    Ok(())
}

#[cfg(not(unix))]
pub fn finish_writes_first() -> Result<(), Diagnostic> {
    Ok(())
}
