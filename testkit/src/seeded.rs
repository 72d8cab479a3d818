//! Runs a property on the same cases every time.

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseResult, TestRng, TestRunner};

/// `REWRITE_TEST_SCALE=100` runs that many times more cases.
#[track_caller]
pub fn check<S: Strategy>(cases: u32, inputs: S, property: impl Fn(S::Value) -> TestCaseResult) {
    let scale = std::env::var("REWRITE_TEST_SCALE")
        .map_or(1, |scale| scale.parse().expect("the scale is a number"));
    let config = Config {
        cases: cases * scale,
        failure_persistence: None,
        max_global_rejects: 20 * cases * scale,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    if let Err(failure) = runner.run(&inputs, property) {
        panic!("{failure}");
    }
}
