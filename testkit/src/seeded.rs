//! Runs a property on the same cases every time.

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseResult, TestRng, TestRunner};

/// `REWRITE_TEST_SCALE=100` runs that many times more cases.
#[track_caller]
pub fn check<S: Strategy>(cases: u32, inputs: S, property: impl Fn(S::Value) -> TestCaseResult) {
    let scale = match std::env::var("REWRITE_TEST_SCALE") {
        Ok(scale) => scale.parse().expect("the scale is a number"),
        Err(_) => 1,
    };
    let config = Config {
        cases: cases * scale,
        failure_persistence: None,
        max_global_rejects: 20 * cases * scale,
        ..Config::default()
    };

    let random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    if let Err(failure) = TestRunner::new_with_rng(config, random).run(&inputs, property) {
        panic!("{failure}");
    }
}
