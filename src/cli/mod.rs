//! The command line.

mod args;
mod commands;
mod console;
mod interactive;
mod run;
mod summary;

use std::process::ExitCode;

use args::{Args, Command};
use console::Console;

/// The exit status. A later one outranks an earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done = 0,
    Finding = 1,
    NotDone = 2,
}

/// Runs the `rewrite` program with this process's arguments.
pub fn main() -> ExitCode {
    let args = Args::from_process();
    let console = Console::new(args.color, args.run.quiet);
    let threads = if args.command.is_some() {
        1
    } else {
        args.run.jobs.map_or(0, usize::from)
    };
    let work = || match &args.command {
        None => run::run(&args.run, &console),
        Some(Command::Check {
            files,
            inline,
            formal,
            entry,
        }) => commands::check(files, inline.as_deref(), *formal, entry, &console),
        Some(Command::Eval {
            expression,
            strategy,
            all,
        }) => commands::eval(expression, strategy.as_deref(), *all, &console),
        Some(Command::Tree { file }) => commands::tree(file, &console),
        Some(Command::Test { files }) => commands::test(files, &console),
        Some(Command::List { name }) => commands::list(name.as_deref(), &console),
        Some(Command::Completions { shell }) => commands::completions(*shell, &console),
        Some(Command::Man) => commands::man(&console),
    };
    let status =
        crate::driver::with_workers(threads, work).unwrap_or_else(|error| console.fail(&error));
    ExitCode::from(status.max(console.status()) as u8)
}
