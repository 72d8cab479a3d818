//! Stops work when its result is no longer wanted, as when an editor's text has moved on.

use std::cell::RefCell;

/// The work was cut short, and its result is thrown away.
pub struct Interrupted;

struct Watch {
    should_stop: Box<dyn Fn() -> bool>,
    has_stopped: bool,
}

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
}

/// Ends the watch, even on a panic.
struct Watching;

impl Drop for Watching {
    fn drop(&mut self) {
        WATCH.set(None);
    }
}

/// The engines and checkers that `work` runs on this thread ask `should_stop` now and then. Once it
/// says so, they all stop. Calls must not nest.
pub fn interruptibly<R>(
    should_stop: impl Fn() -> bool + 'static,
    work: impl FnOnce() -> R,
) -> Result<R, Interrupted> {
    WATCH.set(Some(Watch {
        should_stop: Box::new(should_stop),
        has_stopped: false,
    }));
    let _watching = Watching;

    let result = work();
    match WATCH.take() {
        Some(watch) if watch.has_stopped => Err(Interrupted),
        _ => Ok(result),
    }
}

/// Work that hears so may end early, with any result.
pub fn is_interrupted() -> bool {
    WATCH.with_borrow_mut(|watch| {
        watch.as_mut().is_some_and(|watch| {
            watch.has_stopped = watch.has_stopped || (watch.should_stop)();
            watch.has_stopped
        })
    })
}
