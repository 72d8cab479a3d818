//! A scratch directory to run the program in.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_rewrite");
pub const UNIT: &str = "rule x * 1 -> x";
/// A file before and after `UNIT`.
pub const OLD: &str = "const A: u8 = 2 * 1;\n";
pub const NEW: &str = "const A: u8 = 2;\n";

pub fn project_path(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// File names that need quoting somewhere.
#[cfg(unix)]
pub fn odd_names() -> [&'static OsStr; 7] {
    use std::os::unix::ffi::OsStrExt;
    let names: [&[u8]; 7] = [
        b"two words.rs",
        b"it's \"here\".rs",
        "größe é.rs".as_bytes(),
        b"tab\tand\nbreak\\.rs",
        b"\x07\x08\x0b\x0c\r\x7f.rs",
        b"latin\xe9.rs",
        b"-dash.rs",
    ];
    names.map(OsStr::from_bytes)
}

#[derive(Debug)]
pub struct Output {
    pub code: Option<i32>,
    pub bytes: Vec<u8>,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(
            self.code,
            Some(code),
            "stdout: {}\nstderr: {}",
            self.stdout,
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "no {text:?} in: {}",
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert_eq!(self.stdout, text, "stderr: {}", self.stderr);
        self
    }

    /// The files that the diff names.
    pub fn files(&self) -> Vec<&str> {
        self.stdout
            .lines()
            .filter_map(|line| line.strip_prefix("+++ b/"))
            .collect()
    }
}

pub fn output_of(command: &mut Command, input: &[u8]) -> Output {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("the program starts");
    let mut stdin = child.stdin.take().expect("the input is piped");

    let done = std::thread::scope(|scope| {
        scope.spawn(move || {
            // A program need not read its input.
            let _ = stdin.write_all(input);
        });
        child.wait_with_output().expect("the program ends")
    });

    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Output {
        code: done.status.code(),
        stdout: text(&done.stdout),
        stderr: text(&done.stderr),
        bytes: done.stdout,
    }
}

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().expect("a scratch directory"))
    }

    pub fn with(self, name: impl AsRef<Path>, text: impl AsRef<[u8]>) -> Self {
        self.write(name, text);
        self
    }

    pub fn with_each(self, names: impl IntoIterator<Item = impl AsRef<Path>>, text: &str) -> Self {
        for name in names {
            self.write(name, text);
        }
        self
    }

    pub fn absolute(&self, name: &str) -> String {
        self.path(name).display().to_string()
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, text: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    pub fn bytes(&self, name: impl AsRef<Path>) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn read(&self, name: impl AsRef<Path>) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// Git's global settings are in the sandbox too, so that nobody's own count.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env_remove("NO_COLOR")
            .env_remove("CLICOLOR_FORCE")
            .env("XDG_CONFIG_HOME", self.path(".config"))
            .env("GIT_CONFIG_GLOBAL", self.path(".gitconfig"));
        command
    }

    pub fn run(&self, args: &[&str]) -> Output {
        self.feed(args, "")
    }

    pub fn run_in(&self, folder: &str, args: &[&str]) -> Output {
        let mut command = self.command(PROGRAM);
        output_of(command.current_dir(self.path(folder)).args(args), b"")
    }

    #[track_caller]
    pub fn git(&self, args: &[&str]) -> Output {
        output_of(self.command("git").args(args), b"").exits(0)
    }

    pub fn feed(&self, args: &[&str], input: impl AsRef<[u8]>) -> Output {
        output_of(self.command(PROGRAM).args(args), input.as_ref())
    }

    /// Checks that `git apply` of the diff, `--write` and `--no-prefilter` all agree.
    /// Gives the dry run's output, and leaves `file` rewritten.
    #[track_caller]
    pub fn rewrite(&self, args: &[&str], file: impl AsRef<Path>) -> Output {
        let file = file.as_ref();
        let run_with = |flag| self.run(&[args, &[flag]].concat());

        let old = self.bytes(file);
        let dry = self.run(args);
        assert!(self.bytes(file) == old, "a dry run wrote to the file");
        assert_eq!(
            run_with("--no-prefilter").stdout,
            dry.stdout,
            "skipping shows"
        );

        if !dry.bytes.is_empty() {
            output_of(self.command("git").arg("apply"), &dry.bytes).exits(0);
        }
        let patched = self.bytes(file);

        if !dry.bytes.is_empty() {
            output_of(self.command("git").args(["apply", "-R"]), &dry.bytes).exits(0);
        }
        self.write(file, old);
        run_with("--write");
        assert!(
            self.bytes(file) == patched,
            "the diff and --write disagree: {}",
            dry.stdout
        );
        dry
    }
}
