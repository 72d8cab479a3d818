//! Any text as `rewrite.toml`.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    for error in rewrite::errors_in_config(text) {
        assert!(error.to_string().contains("error"));
    }
});
