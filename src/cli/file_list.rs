//! `--files-from`: reads a list of paths, as `git ls-files` and `find` print them.

use std::path::{Path, PathBuf};

use super::console::read_input;
use crate::diagnostic::Diagnostic;
use crate::driver::{SIZE_LIMIT, path_from_bytes};
use crate::text::without_bom;

pub fn read(list: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let bytes = read_input(list)?;
    if bytes.len() > SIZE_LIMIT {
        let cause = format!("it is over the size limit of {} MiB", SIZE_LIMIT >> 20);
        return Err(Diagnostic::cannot_read(list, cause));
    }

    let bytes = without_bom(&bytes);
    if bytes.contains(&0) {
        let names = bytes.split(|&byte| byte == 0);
        return Ok(names
            .filter(|name| !name.is_empty())
            .map(path_from_bytes)
            .collect());
    }

    let mut paths = Vec::new();
    for line in bytes.split(|&byte| byte == b'\n') {
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        if !line.is_empty() {
            paths.push(path_from_bytes(unquoted(line).as_deref().unwrap_or(line)));
        }
    }
    Ok(paths)
}

/// The name that git would print as `line`, if that is quoted as a string of C.
fn unquoted(line: &[u8]) -> Option<Vec<u8>> {
    let mut rest = line.strip_prefix(b"\"")?.strip_suffix(b"\"")?;
    let mut name = Vec::new();
    loop {
        rest = match rest {
            [] => return Some(name),
            [b'"', ..] | [b'\\'] => return None,
            [b'\\', b'0'..=b'3', b'0'..=b'7', b'0'..=b'7', after @ ..] => {
                let digits = str::from_utf8(&rest[1..4]).ok()?;
                name.push(u8::from_str_radix(digits, 8).ok()?);
                after
            }
            [b'\\', letter, after @ ..] => {
                name.push(escaped_byte(*letter)?);
                after
            }
            [byte, after @ ..] => {
                name.push(*byte);
                after
            }
        };
    }
}

fn escaped_byte(letter: u8) -> Option<u8> {
    match letter {
        b'a' => Some(0x07),
        b'b' => Some(0x08),
        b't' => Some(b'\t'),
        b'n' => Some(b'\n'),
        b'v' => Some(0x0b),
        b'f' => Some(0x0c),
        b'r' => Some(b'\r'),
        b'"' | b'\\' => Some(letter),
        _ => None,
    }
}
