//! A file's path, as each format spells it.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use crate::driver::repository_of;

/// As a code host knows it, if it is in a repository. That of the working directory comes first,
/// since the file may be in a submodule.
pub fn from_repository_root(path: &Path) -> PathBuf {
    let within = || {
        let real = path.canonicalize().ok()?;
        let here = Path::new(".").canonicalize().ok()?;
        let ours = repository_of(&here).filter(|root| real.starts_with(root));
        let root = ours.or_else(|| repository_of(&real))?;
        Some(real.strip_prefix(root).ok()?.to_owned())
    };
    within().unwrap_or_else(|| path.to_owned())
}

/// With `/` between its parts.
pub fn path_bytes(path: &Path) -> Vec<u8> {
    let mut bytes = path.as_os_str().as_encoded_bytes().to_vec();
    for byte in &mut bytes {
        if *byte == MAIN_SEPARATOR as u8 {
            *byte = b'/';
        }
    }
    bytes
}

/// As git writes it in a diff: quoted if it has odd bytes, and ended by a tab if it has spaces.
pub fn header_name(prefix: &str, path: &Path) -> Vec<u8> {
    let path = path_bytes(path);
    let mut name = [prefix.as_bytes(), path.strip_prefix(b"/").unwrap_or(&path)].concat();

    let is_odd = |byte: &u8| byte.is_ascii_control() || matches!(byte, b'"' | b'\\');
    if name.iter().any(is_odd) || str::from_utf8(&name).is_err() {
        return c_quoted(&name);
    }
    if name.contains(&b' ') {
        name.push(b'\t');
    }
    name
}

fn c_quoted(name: &[u8]) -> Vec<u8> {
    let mut quoted = vec![b'"'];
    for &byte in name {
        match byte {
            b'"' | b'\\' => quoted.extend([b'\\', byte]),
            b' '..=b'~' => quoted.push(byte),
            _ => quoted.extend(format!("\\{byte:03o}").bytes()),
        }
    }
    quoted.push(b'"');
    quoted
}

/// A relative reference, or a `file:` URI if the path is absolute.
pub fn uri(path: &Path) -> String {
    let bytes = path_bytes(path);
    let mut uri = String::new();
    if bytes.starts_with(b"/") {
        uri.push_str("file://");
    }
    for byte in bytes {
        if byte.is_ascii_alphanumeric() || b"-._~/".contains(&byte) {
            uri.push(char::from(byte));
        } else {
            uri.push_str(&format!("%{byte:02X}"));
        }
    }
    uri
}
