//! Any text as a strategy: the parser, the checker and their messages.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    // An import could name any file on this machine.
    if text
        .split("import")
        .skip(1)
        .all(|rest| rest.starts_with(" \"std:"))
    {
        match rewrite::Strategy::compile(text) {
            Ok(strategy) => strategy
                .warnings()
                .iter()
                .for_each(|warning| assert!(!warning.to_string().is_empty())),
            Err(error) => assert!(error.to_string().contains("error")),
        }
    }
});
