//! Finds rust-analyzer, starts it so that it leaves the project as it is, and says why not.

use std::collections::BTreeSet;
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::settings::{self, Root, TIMEOUT_VARIABLE};
use crate::analyzer::{Client, Failure, uri_of};
use crate::diagnostic::Diagnostic;
use crate::process::KeptFile;

const PROGRAM_VARIABLE: &str = "REWRITE_ANALYZER";
const PROGRAM: &str = "rust-analyzer";
/// Where a toolchain has the source of the standard library.
const LIBRARY_IN_TOOLCHAIN: &str = "lib/rustlib/src/rust/library";

const HOW_TO_INSTALL: &str = "install it with `rustup component add rust-analyzer rust-src`, \
                              or name the program in REWRITE_ANALYZER";

pub struct Server {
    pub client: Client,
    pub program: PathBuf,
    /// They come after `client`, so that the server has ended when they are dropped.
    _lock_files: Vec<KeptFile>,
}

/// Tries each program in turn, since the one that rustup puts on `PATH` may be only a stand-in.
pub fn launch(roots: &BTreeSet<Root>, scratch: &Path) -> Result<Server, Diagnostic> {
    let limit = settings::time_limit()?;
    let mut first_error = None;

    for program in programs() {
        let library = library_source(&program);
        let parameters = settings::initialization(roots, &uri_of(scratch), library.as_deref())?;
        let _lock_files = roots.iter().filter_map(keep_lock_file).collect();

        let mut command = Command::new(&program);
        command.env("TMPDIR", scratch);
        command.env("CARGO_TARGET_DIR", scratch.join("target"));
        match Client::start(&mut command, parameters, limit) {
            Ok(_) if library.is_none() => return Err(no_library_source()),
            Ok(client) => {
                return Ok(Server {
                    client,
                    program,
                    _lock_files,
                });
            }
            Err(failure @ Failure::Silent(_)) => return Err(explain(&program, &failure)),
            Err(failure) => first_error = first_error.or(Some(explain(&program, &failure))),
        }
    }

    let message = format!("a type condition needs {PROGRAM}, which is not on PATH");
    Err(first_error.unwrap_or_else(|| Diagnostic::error(message).help(HOW_TO_INSTALL)))
}

pub fn explain(program: &Path, failure: &Failure) -> Diagnostic {
    let program = program.display();
    let error = Diagnostic::error(format!("{PROGRAM} ({program}) {failure}"))
        .note("a type condition needs it, so nothing is rewritten");
    match failure {
        Failure::Silent(_) => error.help(format!("{TIMEOUT_VARIABLE} sets the limit, in seconds")),
        _ => error.help(HOW_TO_INSTALL),
    }
}

fn programs() -> Vec<PathBuf> {
    if let Some(named) = env::var_os(PROGRAM_VARIABLE).filter(|it| !it.is_empty()) {
        return vec![named.into()];
    }

    let name = [PROGRAM, env::consts::EXE_SUFFIX].concat();
    let mut programs = Vec::new();
    for folder in env::split_paths(&env::var_os("PATH").unwrap_or_default()) {
        let program = folder.join(&name);
        if program.is_file() && !programs.contains(&program) {
            programs.push(program);
        }
    }
    programs
}

/// The one that the user names, or the compiler's, or the one that was installed with the server.
fn library_source(program: &Path) -> Option<PathBuf> {
    let named = || env::var_os("RUST_SRC_PATH").map(PathBuf::from);
    let of_compiler = || {
        let output = Command::new("rustc").args(["--print", "sysroot"]).output();
        let sysroot = String::from_utf8(output.ok()?.stdout).ok()?;
        Some(Path::new(sysroot.trim()).join(LIBRARY_IN_TOOLCHAIN))
    };
    let of_server = || Some(program.parent()?.parent()?.join(LIBRARY_IN_TOOLCHAIN));
    let of_system = || Some(Path::new("/usr").join(LIBRARY_IN_TOOLCHAIN));

    let places: [&dyn Fn() -> Option<PathBuf>; 4] = [&named, &of_compiler, &of_server, &of_system];
    let mut folders = places
        .into_iter()
        .filter_map(|place| place()?.canonicalize().ok());
    folders.find(|folder| folder.join("core").is_dir())
}

fn no_library_source() -> Diagnostic {
    let message = format!("{PROGRAM} needs the source of the standard library, which is missing");
    let help = "install it with `rustup component add rust-src`, \
                or name its `library` folder in RUST_SRC_PATH";
    Diagnostic::error(message).help(help)
}

/// The server runs `cargo metadata` on a copy of `Cargo.lock`, but an old server or an old Cargo
/// writes the file itself. Then it is put back.
fn keep_lock_file(root: &Root) -> Option<KeptFile> {
    let Root::Workspace(folder) = root else {
        return None;
    };
    KeptFile::new(folder.join("Cargo.lock"))
}
