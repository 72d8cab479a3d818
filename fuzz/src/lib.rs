//! What the targets for source code share.

use rewrite::Strategy;

pub fn compile(language: &str, strategies: &[&str]) -> Vec<Strategy> {
    let compile = |text| Strategy::compile(&format!("lang {language}\n{text}")).unwrap();
    strategies.iter().map(compile).collect()
}

pub fn apply_each(strategies: &[Strategy], source: &str) {
    for strategy in strategies {
        match strategy.apply(source) {
            Ok(rewritten) => {
                for warning in rewritten.warnings() {
                    assert!(!warning.to_string().is_empty());
                }
            }
            Err(error) => assert!(error.to_string().contains("error")),
        }
    }
}
