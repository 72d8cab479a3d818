//! Gives a new file the owner, mode, ACL and extended attributes of the one that it replaces.

use std::fs::File;
use std::io;

#[cfg(not(unix))]
pub fn copy(old: &File, new: &File) -> io::Result<()> {
    new.set_permissions(old.metadata()?.permissions())
}

#[cfg(unix)]
pub fn copy(old: &File, new: &File) -> io::Result<()> {
    // The owner comes first, since changing it clears the set-id bits and the capabilities.
    unix::copy_owner(old, new)?;
    unix::copy_extended(old, new)?;
    new.set_permissions(old.metadata()?.permissions())
}

#[cfg(unix)]
mod unix {
    use std::ffi::{OsStr, OsString};
    use std::fs::File;
    use std::io::{self, ErrorKind};
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    /// Where Linux keeps a POSIX ACL.
    const ACL: &str = "system.posix_acl_access";
    /// These vouch for the old content, and the kernel makes them anew.
    const SEALS: [&str; 2] = ["security.ima", "security.evm"];

    pub fn copy_owner(old: &File, new: &File) -> io::Result<()> {
        let wanted = old.metadata()?;
        let present = new.metadata()?;
        if present.uid() == wanted.uid() && present.gid() == wanted.gid() {
            return Ok(());
        }
        fchown(new, Some(wanted.uid()), Some(wanted.gid()))
            .map_err(|error| cannot_keep("owner", &error))
    }

    pub fn copy_extended(old: &File, new: &File) -> io::Result<()> {
        // A new file gets its directory's default ACL.
        if names(new)?.iter().any(|name| name == ACL) {
            new.remove_xattr(ACL)
                .map_err(|error| cannot_keep("ACL", &error))?;
        }

        for name in names(old)? {
            if !SEALS.iter().any(|&seal| name == seal) {
                let what = format!("attribute {}", name.display());
                copy_one(old, new, &name).map_err(|error| cannot_keep(&what, &error))?;
            }
        }
        Ok(())
    }

    /// Setting a security label may be forbidden even to the value that it has.
    fn copy_one(old: &File, new: &File, name: &OsStr) -> io::Result<()> {
        match old.get_xattr(name)? {
            Some(value) if new.get_xattr(name)?.as_ref() != Some(&value) => {
                new.set_xattr(name, &value)
            }
            _ => Ok(()),
        }
    }

    fn names(file: &File) -> io::Result<Vec<OsString>> {
        match file.list_xattr() {
            Ok(names) => Ok(names.collect()),
            Err(error) if error.kind() == ErrorKind::Unsupported => Ok(Vec::new()),
            Err(error) => Err(cannot_keep("attributes", &error)),
        }
    }

    fn cannot_keep(what: &str, cause: &io::Error) -> io::Error {
        io::Error::other(format!("its {what} cannot be kept: {cause}"))
    }
}
