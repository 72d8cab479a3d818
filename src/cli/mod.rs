//! The command line. Start at `dispatch`, and then `apply`, which is the main command.

mod apply;
mod args;
mod check;
mod commands;
mod console;
mod dispatch;
mod file_args;
mod file_list;
mod file_report;
mod find;
mod find_args;
mod interactive;
mod job;
mod progress;
mod runs;
mod several;
mod signals;
mod stage;
mod status;
mod totals;
mod verified;

pub use dispatch::main;
