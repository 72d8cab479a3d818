//! Room on the stack for recursion over the input.

/// Runs `work` with room on the stack. Every function that recurs on its input goes through here.
#[inline]
pub fn with_stack<R>(work: impl FnOnce() -> R) -> R {
    const RED_ZONE: usize = 256 << 10;
    const SEGMENT: usize = 16 << 20;
    stacker::maybe_grow(RED_ZONE, SEGMENT, work)
}
