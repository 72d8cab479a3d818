//! Before a signal ends the process, lets the writes under way finish, and ends its children.

use crate::diagnostic::Diagnostic;

#[cfg(unix)]
pub fn clear_up_first() -> Result<(), Diagnostic> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    use signal_hook::iterator::Signals;

    // A handler would bring back a signal that the caller ignores, as `nohup` does.
    let mut watched = vec![SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ];
    match ignored_signals() {
        Some(mask) => watched.retain(|signal| mask & (1 << (signal - 1)) == 0),
        None => watched.retain(|&signal| signal != SIGHUP),
    }

    let mut signals = Signals::new(watched)
        .map_err(|error| Diagnostic::error(format!("cannot watch for signals: {error}")))?;
    std::thread::spawn(move || {
        // With SIGXFSZ caught, a write past the size quota fails like one to a full disk.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            let _no_more_writes = crate::driver::finish_writes();
            let _no_more_children = crate::process::clear_up();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    Ok(())
}

/// One bit for each signal, from 1 up. Only Linux tells without `unsafe`.
#[cfg(unix)]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status
        .lines()
        .find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

#[cfg(not(unix))]
pub fn clear_up_first() -> Result<(), Diagnostic> {
    Ok(())
}
