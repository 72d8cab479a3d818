//! Seeded property tests that need the inside of the checker, the engine and the printer.

mod extents;
mod generate;
mod harness;
mod reference;
mod round_trip;
mod skipping;
mod theorems;
mod whole_language;
