//! From the process's arguments to the command that they name.

use std::process::ExitCode;

use super::args::{Args, Command};
use super::check::check;
use super::console::Console;
use super::find::find;
use super::status::Status;
use super::{apply, commands};
use crate::driver;

/// Runs the `rewrite` program with this process's arguments.
pub fn main() -> ExitCode {
    let args = Args::from_process();
    let console = Console::new(&args);
    let threads = match &args.command {
        Some(Command::Find(args)) => args.jobs.map_or(0, usize::from),
        Some(_) => 1,
        None => args.apply.jobs.map_or(0, usize::from),
    };

    let status = driver::with_workers(threads, || dispatch(&args, &console))
        .unwrap_or_else(|error| console.fail(&error));
    status.max(console.status()).into()
}

fn dispatch(args: &Args, console: &Console) -> Status {
    match &args.command {
        None => apply::apply(&args.apply, console),
        Some(Command::Find(args)) => find(args, console),
        Some(Command::Check(args)) => check(args, console),
        Some(Command::Eval(args)) => commands::eval(args, console),
        Some(Command::Tree { file, lang }) => commands::tree(file, *lang, console),
        Some(Command::Test { files }) => commands::test(files, console),
        Some(Command::List { name: None }) => commands::list(console),
        Some(Command::List { name: Some(name) }) => commands::print_bundled(name, console),
        Some(Command::Lsp { .. }) => commands::lsp(console),
        Some(Command::Completions { shell }) => commands::completions(*shell, console),
        Some(Command::Man) => commands::man(console),
    }
}
