//! The arguments of `rewrite find`.

use std::path::PathBuf;

use clap::ValueEnum;

use super::args::Enter;
use super::file_args::FileArgs;
use crate::lang::{self, Language};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum FindFormat {
    /// path:line:column: and the line
    Text,
    /// One JSON object a line, for each match, with its captures
    Json,
}

#[derive(clap::Args)]
pub struct FindArgs {
    /// Code, in which $x stands for a node and $xs... for a run of list elements. To say what sort
    /// of code it is, quote it as a rule would: type`[$t]`
    #[arg(allow_hyphen_values = true)]
    pub pattern: String,

    /// Files and directories to search [default: .]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// The language of the pattern and of the files [default: rust]
    #[arg(long, value_name = "NAME", value_parser = lang::named)]
    pub lang: Option<&'static dyn Language>,

    /// Leave out the arguments of macros
    #[arg(long)]
    pub no_macros: bool,

    /// Also search this code. Several may be given, with commas between them
    #[arg(long, value_name = "WHAT", value_delimiter = ',')]
    pub enter: Vec<Enter>,

    #[command(flatten)]
    pub files: FileArgs,

    /// How to print the matches
    #[arg(long, value_enum, default_value = "text", help_heading = "Output")]
    pub format: FindFormat,

    /// Print path:count for each file that has a match
    #[arg(short, long, conflicts_with = "format", help_heading = "Output")]
    pub count: bool,

    /// Print no summary, warnings, nearest miss or progress bar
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
