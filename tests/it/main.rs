//! Tests through the program and the public API. They are one crate, so that they link once.

mod cases;
mod parentheses;
mod support;

#[path = "../../examples/judge/oracle.rs"]
mod oracle;
