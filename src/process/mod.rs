//! Runs other programs, so that neither they nor their scratch folders outlive this one.

mod group;
mod leftovers;
mod run;

pub use leftovers::{KeptFile, Running, ScratchFolder, clear_up, uninterrupted};
pub use run::{Finished, Invocation, Streams, shell};
