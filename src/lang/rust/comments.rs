//! Says what a comment is for.

use crate::lang::Documents;

pub fn documents(text: &[u8]) -> Documents {
    let starts_with = |openers: &[&str]| {
        let mut openers = openers.iter();
        openers.any(|opener| text.starts_with(opener.as_bytes()))
    };
    if starts_with(&["//!", "/*!"]) {
        Documents::WhatEncloses
    } else if starts_with(&["///", "/**"]) && !starts_with(&["////", "/***", "/**/"]) {
        Documents::WhatFollows
    } else {
        Documents::Nothing
    }
}
