//! Seeded property tests that need the inside of the checker, the engine and the printer.

mod extents;
mod generate;
mod harness;
mod interactions;
mod promise;
mod quoted;
mod reference;
mod round_trip;
mod skipping;
mod theorems;
mod whole_language;
