//! A child process together with all that it starts.

use std::process::Command;

/// Makes the child the leader of a new group, which has the child's id.
#[cfg(unix)]
pub fn lead(command: &mut Command) {
    std::os::unix::process::CommandExt::process_group(command, 0);
}

/// Asks first, so that a process can end the groups that it has started itself.
#[cfg(unix)]
pub fn end(leader: u32) {
    use std::time::{Duration, Instant};

    use rustix::process::{Pid, Signal, kill_process_group, test_kill_process_group};

    const GRACE: Duration = Duration::from_millis(500);

    let Some(group) = i32::try_from(leader).ok().and_then(Pid::from_raw) else {
        return;
    };
    let asked = Instant::now();
    let _ = kill_process_group(group, Signal::TERM);
    while test_kill_process_group(group).is_ok() {
        if asked.elapsed() > GRACE {
            let _ = kill_process_group(group, Signal::KILL);
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[cfg(not(unix))]
pub fn lead(_: &mut Command) {}

#[cfg(not(unix))]
pub fn end(_: u32) {}
