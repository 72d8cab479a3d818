//! What tells a result of one run to be the same as one of an earlier run.

use rustc_hash::FxHashMap;

use crate::diagnostic::LineIndex;

/// How much of a line counts on each side of the place, so that a long line stays cheap.
const REACH: usize = 400;

/// Those of one file, given in its order.
#[derive(Default)]
pub struct Fingerprints {
    repeats: FxHashMap<u64, usize>,
}

impl Fingerprints {
    /// It depends on the rule, and on the line at `offset` without its white space. Results that
    /// share both are numbered.
    pub fn next(&mut self, rule: &str, lines: &LineIndex, offset: usize) -> String {
        let line = lines.line_of(offset);
        let start = lines.visible_start(line).max(offset.saturating_sub(REACH));
        let end = lines.start(line + 1).min(offset + REACH);
        let code = lines.text()[start..end].iter().copied();

        let code = code.filter(|byte| !byte.is_ascii_whitespace());
        let hash = fnv_1a(rule.bytes().chain([b' ']).chain(code));
        let repeats = self.repeats.entry(hash).or_default();
        *repeats += 1;
        format!("{hash:016x}:{repeats}")
    }
}

/// Unlike the hashers of libraries, it is the same in every release and on every machine.
fn fnv_1a(bytes: impl Iterator<Item = u8>) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    bytes.fold(OFFSET_BASIS, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(PRIME)
    })
}
