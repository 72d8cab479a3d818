//! How rules act on one another's results and matches: the findings that only `check` looks for.
//!
//! Start at `analysis`. Each finding is suspected by unifying the rules' shapes, and then confirmed
//! in the `lab`, which runs the strategy on a `witness`. `properties` answers `--properties`.

mod analysis;
mod cycles;
mod index;
mod lab;
mod loops;
mod no_change;
mod passes;
mod preemption;
mod properties;
mod rule_view;
mod shadows;
mod witness;
mod wrong_sort;

pub use analysis::Analysis;
#[cfg(test)]
pub use {
    lab::Lab,
    properties::{Answer, Properties},
};
