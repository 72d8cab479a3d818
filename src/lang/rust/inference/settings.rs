//! What the server is told when it starts.

use std::collections::BTreeSet;
use std::env;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::{Map, Value, json};

use crate::diagnostic::Diagnostic;

pub const TIMEOUT_VARIABLE: &str = "REWRITE_ANALYZER_TIMEOUT";
const SETTINGS_VARIABLE: &str = "REWRITE_ANALYZER_SETTINGS";
const USUAL_TIME_LIMIT: Duration = Duration::from_secs(120);

/// What the server loads to know a file.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Root {
    /// The folder of a workspace's manifest.
    Workspace(PathBuf),
    /// The top file of a crate that has no manifest.
    Crate(PathBuf),
}

pub fn time_limit() -> Result<Duration, Diagnostic> {
    let Some(written) = env::var_os(TIMEOUT_VARIABLE).filter(|it| !it.is_empty()) else {
        return Ok(USUAL_TIME_LIMIT);
    };
    let seconds = written.to_str().and_then(|it| it.parse().ok());
    let limit = seconds.and_then(|it| Duration::try_from_secs_f64(it).ok());
    limit.filter(|it| !it.is_zero()).ok_or_else(|| {
        Diagnostic::error(format!(
            "{TIMEOUT_VARIABLE} must be a number of seconds above 0, and is {written:?}"
        ))
    })
}

/// The parameters of `initialize`. The server is asked for the extensions that `hover` reads.
pub fn initialization(
    roots: &BTreeSet<Root>,
    scratch_uri: &str,
    library: Option<&Path>,
) -> Result<Value, Diagnostic> {
    let mut settings = usual_settings(roots, library);
    for (key, value) in user_settings()? {
        set(&mut settings, &key, value);
    }

    Ok(json!({
        "processId": std::process::id(),
        "clientInfo": {"name": "rewrite"},
        "rootUri": scratch_uri,
        "initializationOptions": settings,
        "capabilities": {
            "textDocument": {"hover": {"contentFormat": ["markdown"]}},
            // With a client that offers to watch the files, the server does not.
            "workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}},
            "experimental": {
                "hoverActions": true,
                "serverStatusNotification": true,
                "commands": {"commands": ["rust-analyzer.gotoLocation"]},
            },
        },
    }))
}

/// They build nothing and run none of the project's code.
fn usual_settings(roots: &BTreeSet<Root>, library: Option<&Path>) -> Value {
    let library = library.map(Path::to_string_lossy);
    let mut projects = Vec::new();
    let mut crates = Vec::new();
    for root in roots {
        match root {
            Root::Workspace(folder) => {
                projects.push(json!(folder.join("Cargo.toml").to_string_lossy()))
            }
            Root::Crate(file) => crates.push(json!({
                "display_name": "crate",
                "root_module": file.to_string_lossy(),
                "edition": "2021",
                "deps": [],
                "cfg": ["test", "debug_assertions"],
            })),
        }
    }
    if !crates.is_empty() {
        projects.push(json!({"sysroot_src": library, "crates": crates}));
    }

    json!({
        "linkedProjects": projects,
        "cargo": {
            "buildScripts": {"enable": false},
            "cfgs": ["debug_assertions"],
            "sysrootSrc": library,
        },
        "procMacro": {"enable": false, "attributes": {"enable": false}},
        "checkOnSave": false,
        "cachePriming": {"enable": false},
        "diagnostics": {"enable": false},
        "hover": {
            "documentation": {"enable": false},
            "dropGlue": {"enable": false},
            "memoryLayout": {"enable": false},
        },
    })
}

fn user_settings() -> Result<Map<String, Value>, Diagnostic> {
    let Some(written) = env::var_os(SETTINGS_VARIABLE).filter(|it| !it.is_empty()) else {
        return Ok(Map::new());
    };
    serde_json::from_slice(written.as_encoded_bytes()).map_err(|error| {
        Diagnostic::error(format!("{SETTINGS_VARIABLE} is not a JSON object: {error}"))
            .help(r#"write it like this: {"cargo.features": "all"}"#)
    })
}

/// `key` has dots between its levels, as in the server's manual. Other settings stay as they are.
fn set(settings: &mut Value, key: &str, value: Value) {
    let mut setting = settings;
    for level in key.trim_start_matches("rust-analyzer.").split('.') {
        if !setting.is_object() {
            *setting = json!({});
        }
        setting = &mut setting[level];
    }

    match value {
        Value::Object(members) => {
            for (key, value) in members {
                set(setting, &key, value);
            }
        }
        value => *setting = value,
    }
}
