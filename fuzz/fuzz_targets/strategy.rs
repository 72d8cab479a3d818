//! Any text as a strategy: the parser, the checker and their messages.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    // An import could name any file on this machine.
    let mut imports = text.split("import").skip(1);
    if imports.any(|rest| !rest.starts_with(" \"std:")) {
        return;
    }

    match rewrite::Strategy::compile(text) {
        Ok(strategy) => {
            for warning in strategy.warnings() {
                assert!(!warning.to_string().is_empty());
            }
        }
        Err(error) => assert!(error.to_string().contains("error")),
    }
});
