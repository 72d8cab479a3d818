//! The arguments. Help, completions and the man page all come from this one definition.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ArgGroup, ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};

use super::file_args::FileArgs;
use super::find_args::FindArgs;
use crate::config::nearest_config;
use crate::format::FormatterChoice;
use crate::lang::{self, Language};
use crate::program::Input;

/// The name that messages give to a strategy from the command line.
const INLINE: &str = "<inline>";

const EXAMPLES: &str = "\
Examples:
  rewrite -e 'rule `$v.len() == 0` -> `$v.is_empty()`' src/    Show what one rule would change
  rewrite --strategy std:idioms --interactive src/             Review bundled rules hunk by hunk
  rewrite --strategy team.elv --exit-code .                    \
Fail a CI job if anything would change";

const EPILOGUE: &str = "\
Strategies:
  rule `f($x)` -> `g($x)` where pure $x    $x captures a node, $xs... a run of list elements
  a ; b     a <+ b     a || b              Sequence, first that succeeds, choice with backtracking
  everywhere s     innermost s             Once at each node, until nothing changes
  match `f($x)` ; warn \"text\"              Report a match; `deny` also fails the run
  let name = s     import \"std:opt\"        A file binds names, and a run starts at `main`

Exit status:
  0  The job was done, whether or not anything changed
  1  A `deny`, --exit-code and a change or `warn`, a strategy that `check` rejects, a failing example
  2  The job, or part of it, could not be done";

/// Rewrites source code with strategies that are type-checked before they run, and prints the diff
#[derive(Parser)]
#[command(name = "rewrite", version, before_help = EXAMPLES, after_help = EPILOGUE)]
#[command(args_conflicts_with_subcommands = true)]
pub struct Args {
    #[command(subcommand)]
    pub command: Option<Command>,

    #[command(flatten)]
    pub apply: ApplyArgs,

    /// When to use colour; alone, it means always. `auto` honours NO_COLOR
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        help_heading = "Output"
    )]
    pub color: ColorChoice,
}

impl Args {
    pub fn from_process() -> Self {
        let mut words: Vec<OsString> = std::env::args_os().collect();
        spell_out_bare_color(&mut words);

        // With no argument and nothing to run, help is what is wanted.
        let wants_help = words.len() <= 1 && nearest_config(Path::new(".")).is_none();
        let matches = Self::command()
            .arg_required_else_help(wants_help)
            .get_matches_from(words);
        Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
    }
}

/// `--color` takes the next word only if that is one of its values, so that a path may follow it.
fn spell_out_bare_color(words: &mut [OsString]) {
    for index in 0..words.len() {
        if words[index] == "--" {
            break;
        }
        let next = words.get(index + 1).and_then(|word| word.to_str());
        let has_value = next.is_some_and(|word| ColorChoice::from_str(word, false).is_ok());
        if words[index] == "--color" && !has_value {
            words[index] = "--color=always".into();
        }
    }
}

/// A strategy that was given on the command line.
pub fn inline_input(text: &str) -> Input<'_> {
    Input::Text { name: INLINE, text }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A unified diff
    Diff,
    /// One JSON object a line, for each file with a change or a finding
    Json,
    /// A SARIF 2.1.0 log
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Enter {
    /// The bodies of macro_rules!
    MacroRules,
    /// The blocks of code in doc comments
    Doctests,
}

#[derive(clap::Args)]
#[command(group = ArgGroup::new("program"))]
pub struct ApplyArgs {
    /// Files and directories to rewrite [default: .]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// The strategy file, or std:NAME for a bundled one [default: what the nearest rewrite.toml lists]
    #[arg(
        short,
        long,
        value_name = "FILE",
        group = "program",
        help_heading = "Strategy"
    )]
    pub strategy: Option<PathBuf>,

    /// The strategy itself: an expression, or a whole file's text
    #[arg(
        short = 'e',
        long = "expression",
        value_name = "TEXT",
        group = "program",
        allow_hyphen_values = true,
        help_heading = "Strategy"
    )]
    pub inline: Option<String>,

    /// The strategy for the paths that have no rewrite.toml above them
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with = "program",
        help_heading = "Strategy"
    )]
    pub default_strategy: Option<PathBuf>,

    /// The binding to run
    #[arg(
        long,
        value_name = "NAME",
        default_value = "main",
        requires = "program",
        help_heading = "Strategy"
    )]
    pub entry: String,

    /// The language, for a strategy that names none [default: rust]. Of the runs in rewrite.toml,
    /// only those in it are made
    #[arg(long, value_name = "NAME", value_parser = lang::named, help_heading = "Strategy")]
    pub lang: Option<&'static dyn Language>,

    /// Leave the arguments of macros alone
    #[arg(long, help_heading = "Strategy")]
    pub no_macros: bool,

    /// Check what rules assume of types, with rust-analyzer
    #[arg(long, help_heading = "Strategy")]
    pub types: bool,

    /// Also rewrite this code. Several may be given, with commas between them
    #[arg(
        long,
        value_name = "WHAT",
        value_delimiter = ',',
        help_heading = "Strategy"
    )]
    pub enter: Vec<Enter>,

    /// Give up on a file after this many rule applications
    /// [default: 100000, plus 2 for each byte]
    #[arg(long, value_name = "N", help_heading = "Strategy")]
    pub max_steps: Option<u64>,

    /// Write the changes to the files
    #[arg(long, help_heading = "Changes")]
    pub write: bool,

    /// Ask about each change, and write those accepted
    #[arg(long, conflicts_with_all = ["format", "stat"], help_heading = "Changes")]
    pub interactive: bool,

    /// Read source from standard input, and print it rewritten
    #[arg(long, help_heading = "Changes")]
    #[arg(conflicts_with_all = ["paths", "write", "interactive", "files_from"])]
    pub stdin: bool,

    /// Run a shell command in a copy of the project, and drop the changes that make it fail
    #[arg(
        long,
        value_name = "COMMAND",
        conflicts_with = "stdin",
        help_heading = "Changes"
    )]
    #[arg(value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub verify: Option<String>,

    /// Format the changes: with rustfmt, or a command from standard input to standard output
    #[arg(
        long,
        value_name = "COMMAND",
        require_equals = true,
        help_heading = "Changes"
    )]
    pub fmt: Option<Option<String>>,

    /// Stop a run of the formatter or the verifying command after this long
    /// [default: 60, plus ten times the first run for --verify]
    #[arg(long, value_name = "SECONDS", help_heading = "Changes")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    pub command_timeout: Option<u64>,

    /// Exit with 1 if anything would change, or a `warn` reports anything
    #[arg(long, help_heading = "Changes")]
    pub exit_code: bool,

    #[command(flatten)]
    pub files: FileArgs,

    /// How to print the changes and findings [default: diff]
    #[arg(long, value_enum, help_heading = "Output")]
    pub format: Option<Format>,

    /// Print counts by file and by rule, in place of the diff
    #[arg(long, conflicts_with = "format", help_heading = "Output")]
    pub stat: bool,

    /// Lines of context round each change
    #[arg(
        short = 'U',
        long = "unified",
        value_name = "N",
        default_value_t = 3,
        help_heading = "Output"
    )]
    pub context: usize,

    /// Tell, on standard error, which rules made each change, or what came nearest to matching
    #[arg(long, help_heading = "Output")]
    pub explain: bool,

    /// Print no summary, warnings or progress bar
    #[arg(short, long, help_heading = "Output")]
    pub quiet: bool,

    /// How many files to work on at once [default: one for each core]
    #[arg(short, long, value_name = "N", help_heading = "Speed")]
    #[arg(value_parser = clap::value_parser!(u16).range(..=1024))]
    pub jobs: Option<u16>,

    /// Parse everything, even what cannot match. The result is the same
    #[arg(long, help_heading = "Speed")]
    pub no_prefilter: bool,
}

impl ApplyArgs {
    /// `None` if it is left to `rewrite.toml`.
    pub fn strategy_input(&self) -> Option<Input<'_>> {
        let file = self.strategy.as_deref().map(Input::File);
        file.or(self.inline.as_deref().map(inline_input))
    }

    pub fn formatter(&self) -> Option<FormatterChoice<'_>> {
        let command = self.fmt.as_ref()?.as_deref();
        Some(command.map_or(FormatterChoice::Usual, FormatterChoice::Shell))
    }

    pub fn time_limit(&self) -> Option<Duration> {
        self.command_timeout.map(Duration::from_secs)
    }

    pub fn writes(&self) -> bool {
        self.write || self.interactive
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Print each match of a pattern, as path:line:column: and its line
    Find(FindArgs),
    /// Check strategy files, and print each binding's type
    Check(CheckArgs),
    /// Run a closed expression, and print `succ TERM` or `fail`
    Eval(EvalArgs),
    /// Print a source file's value, in the syntax of rules
    Tree {
        /// A source file, or - for standard input
        file: PathBuf,

        /// Its language [default: by its extension, or else rust]
        #[arg(long, value_name = "NAME", value_parser = lang::named)]
        lang: Option<&'static dyn Language>,
    },
    /// Run the examples in strategy files
    Test {
        /// Strategy files, or std:NAME
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
    },
    /// List the bundled strategies, or print one
    List {
        /// The strategy to print, with its rules' reasons and examples
        name: Option<String>,
    },
    /// Run a language server on standard input and output, for an editor
    Lsp {
        /// Some editors pass this. There is no other channel
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

#[derive(clap::Args)]
pub struct CheckArgs {
    /// Strategy files, or std:NAME
    #[arg(value_name = "FILE", required_unless_present = "inline")]
    pub files: Vec<PathBuf>,

    /// Check this text
    #[arg(
        short = 'e',
        long = "expression",
        value_name = "TEXT",
        allow_hyphen_values = true
    )]
    pub inline: Option<String>,

    /// The language, for a strategy that names none [default: rust]
    #[arg(long, value_name = "NAME", value_parser = lang::named)]
    pub lang: Option<&'static dyn Language>,

    /// Print the row types, with their traces as annotations
    #[arg(long)]
    pub formal: bool,

    /// Print the traces with what conditions, primitives and sorts tell
    #[arg(long, conflicts_with = "formal")]
    pub refined: bool,

    /// Say whether each binding always ends, whether a second run changes nothing, and whether the
    /// order of its rules matters
    #[arg(long)]
    pub properties: bool,

    /// Exit with 1 if there is a warning
    #[arg(long)]
    pub deny_warnings: bool,

    /// The binding to check as the start of a run
    #[arg(long, value_name = "NAME", default_value = "main")]
    pub entry: String,
}

#[derive(clap::Args)]
pub struct EvalArgs {
    /// A strategy applied to a term, such as '(rule x * 1 -> x) (2 * 1)'
    #[arg(value_name = "EXPR")]
    pub expression: String,

    /// A file whose bindings the expression may use
    #[arg(short, long, value_name = "FILE")]
    pub strategy: Option<PathBuf>,

    /// The language, for a strategy that names none [default: rust]
    #[arg(long, value_name = "NAME", value_parser = lang::named)]
    pub lang: Option<&'static dyn Language>,

    /// Print every result, one a line
    #[arg(long)]
    pub all: bool,
}
