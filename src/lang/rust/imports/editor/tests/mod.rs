//! Tests of the editor: examples, and properties that rustfmt judges.

mod examples;
mod fixture;
mod generate;
mod property;
