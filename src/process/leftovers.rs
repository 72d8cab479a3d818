//! The processes, folders and changes to files that must go, even if a signal ends the run.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::{Mutex, PoisonError, RwLock, RwLockWriteGuard};
use std::time::Duration;
use std::{fs, io, thread};

use super::group;
use crate::sync::locked;

/// Held for reading while something is made that `clear_up` would have to remove.
static MAKING: RwLock<()> = RwLock::new(());
static GROUPS: Mutex<Vec<u32>> = Mutex::new(Vec::new());
static FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static FILES: Mutex<BTreeMap<PathBuf, Contents>> = Mutex::new(BTreeMap::new());

/// `None` for a file that does not exist.
type Contents = Option<Vec<u8>>;

/// Ends the processes, removes the folders and puts the files back. While the guard lives, no
/// others are made.
pub fn clear_up() -> RwLockWriteGuard<'static, ()> {
    let guard = MAKING.write().unwrap_or_else(PoisonError::into_inner);
    for &leader in locked(&GROUPS).iter() {
        group::end(leader);
    }
    for folder in locked(&FOLDERS).iter() {
        remove(folder);
    }
    for (path, contents) in locked(&FILES).iter() {
        put_back(path, contents);
    }
    guard
}

/// Does `work` wholly before `clear_up`, or never. Calls must not nest.
pub fn uninterrupted<R>(work: impl FnOnce() -> R) -> R {
    let _making = MAKING.read().unwrap_or_else(PoisonError::into_inner);
    work()
}

/// A child that is ended, with all that it started, when this is dropped.
pub struct Running(pub Child);

impl Running {
    pub fn start(command: &mut Command) -> io::Result<Self> {
        group::lead(command);
        uninterrupted(|| {
            let child = command.spawn()?;
            locked(&GROUPS).push(child.id());
            Ok(Self(child))
        })
    }
}

impl Drop for Running {
    /// After `clear_up` this never returns, so nobody takes the child's death for its verdict.
    fn drop(&mut self) {
        let leader = self.0.id();
        uninterrupted(|| {
            group::end(leader);
            let _ = self.0.kill();
            let _ = self.0.wait();
            locked(&GROUPS).retain(|&other| other != leader);
        });
    }
}

/// A temporary folder that is removed when this is dropped.
pub struct ScratchFolder(PathBuf);

impl ScratchFolder {
    pub fn new() -> io::Result<Self> {
        let parent = std::env::temp_dir().canonicalize()?;
        uninterrupted(|| {
            let folder = tempfile::Builder::new()
                .prefix("rewrite-")
                .tempdir_in(parent)?
                .keep();
            locked(&FOLDERS).push(folder.clone());
            Ok(Self(folder))
        })
    }

    /// Absolute, and with no symbolic link in it.
    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for ScratchFolder {
    fn drop(&mut self) {
        uninterrupted(|| {
            remove(&self.0);
            locked(&FOLDERS).retain(|other| *other != self.0);
        });
    }
}

/// A file that a child may write, and that is put back as it was when this is dropped.
pub struct KeptFile(PathBuf);

impl KeptFile {
    /// `None` if it cannot be told what the file holds.
    pub fn new(path: PathBuf) -> Option<Self> {
        let contents = match fs::read(&path) {
            Ok(bytes) => Some(bytes),
            Err(error) if error.kind() == io::ErrorKind::NotFound && !path.is_symlink() => None,
            Err(_) => return None,
        };
        locked(&FILES).entry(path.clone()).or_insert(contents);
        Some(Self(path))
    }
}

impl Drop for KeptFile {
    fn drop(&mut self) {
        uninterrupted(|| {
            if let Some(contents) = locked(&FILES).remove(&self.0) {
                put_back(&self.0, &contents);
            }
        });
    }
}

fn put_back(path: &Path, contents: &Contents) {
    let _ = match contents {
        _ if fs::read(path).ok() == *contents => Ok(()),
        Some(bytes) => fs::write(path, bytes),
        None => fs::remove_file(path),
    };
}

/// A process that was just killed may still add a file, so this tries more than once.
fn remove(folder: &Path) {
    for _ in 0..5 {
        if fs::remove_dir_all(folder).is_ok() || !folder.exists() {
            return;
        }
        thread::sleep(Duration::from_millis(50));
    }
}
