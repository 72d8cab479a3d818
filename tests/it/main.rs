//! Tests through the program and the public API. They are one crate, so that they link once.

#[cfg(unix)]
mod analyzer_failures;
mod api;
mod cases;
mod circumstances;
mod config;
mod diagnostics;
#[cfg(unix)]
mod editor;
mod explain;
mod files;
mod find;
mod findings;
#[cfg(unix)]
mod formatting;
#[cfg(feature = "go")]
mod go;
mod imports;
mod indentation;
mod judge;
mod languages;
mod library;
mod limits;
mod macros;
#[cfg(unix)]
mod manual;
mod names;
mod options;
mod parentheses;
#[cfg(feature = "python")]
mod python;
mod released;
mod resolution;
mod selection;
mod several_runs;
mod subcommands;
mod support;
#[cfg(unix)]
mod terminal;
mod type_conditions;
mod type_limits;
#[cfg(unix)]
#[cfg(feature = "typescript")]
mod typescript;
mod verified_copy;
#[cfg(unix)]
mod verifying;
#[cfg(unix)]
mod writing;
