//! Reading a file, owning it, and replacing it in one step.

use super::format::{HEAD_LEN, check_head};
use crate::FileProblem;
use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

fn failed(action: &'static str) -> impl Fn(io::Error) -> FileProblem {
    move |error| FileProblem::Io { action, kind: error.kind(), cause: error.to_string() }
}

/// The bytes of a file. One that is not ours is refused after its first few.
pub(super) fn read(path: &Path) -> Result<Vec<u8>, FileProblem> {
    let failed = failed("read");
    // Opening a pipe would wait for ever.
    if !fs::metadata(path).map_err(&failed)?.is_file() {
        return Err(failed(io::Error::other("it is not a regular file")));
    }
    let (mut file, mut bytes) = (File::open(path).map_err(&failed)?, Vec::new());
    (&mut file).take(HEAD_LEN as u64).read_to_end(&mut bytes).map_err(&failed)?;
    check_head(&bytes, file.metadata().map_err(&failed)?.len())?;
    file.read_to_end(&mut bytes).map_err(&failed)?;
    Ok(bytes)
}

/// The sole right to a path. The system takes it back if the process dies.
#[derive(Debug)]
pub(super) struct Owned {
    path: PathBuf,
    /// The lock is on a file of its own, since every save replaces the other.
    lock: File,
}

fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

impl Owned {
    pub(super) fn claim(path: &Path) -> Result<Self, FileProblem> {
        let failed = failed("locked");
        let path = resolve(path).map_err(&failed)?;
        let lock_path = beside(&path, ".lock");
        // A second try is needed only if the last owner removed the lock file under our hands.
        for _ in 0..3 {
            // Windows locks only a file that is open to read or to write, which appending is not.
            let lock = File::options().write(true).create(true).truncate(false).open(&lock_path);
            let lock = lock.map_err(&failed)?;
            match lock.try_lock() {
                Ok(()) if is_at(&lock, &lock_path) => return Ok(Self { path, lock }),
                Ok(()) => {}
                Err(TryLockError::WouldBlock) => break,
                Err(TryLockError::Error(error)) => return Err(failed(error)),
            }
        }
        Err(FileProblem::InUse)
    }

    /// The file's bytes, if it exists.
    pub(super) fn read(&self) -> Result<Option<Vec<u8>>, FileProblem> {
        match read(&self.path) {
            Err(FileProblem::Io { kind: ErrorKind::NotFound, .. }) => Ok(None),
            other => other.map(Some),
        }
    }

    /// After a crash at any point, the path holds either its old bytes or these.
    pub(super) fn replace(&self, bytes: &[u8]) -> Result<(), FileProblem> {
        let partial = beside(&self.path, ".partial");
        let write = || {
            let mut file = File::create(&partial)?;
            file.write_all(bytes)?;
            file.sync_all()?;
            drop(file);
            fs::rename(&partial, &self.path)
        };
        write().inspect_err(|_| _ = fs::remove_file(&partial)).map_err(failed("written"))?;
        // This makes the new name durable at once. Windows, some network mounts and a directory that
        // may not be read all refuse it, and the file is whole all the same.
        let _ = self.path.parent().map(|directory| File::open(directory)?.sync_all());
        Ok(())
    }
}

impl Drop for Owned {
    /// A failure here leaves an empty file that the next owner takes over.
    fn drop(&mut self) {
        if cfg!(unix) {
            let _ = fs::remove_file(beside(&self.path, ".lock"));
        }
        // Closing would not release the lock while a child process holds a copy of the handle.
        let _ = self.lock.unlock();
    }
}

/// Follows symbolic links, also to a file that is yet to be, so that all its names share one lock.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    const MAX_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let id = |metadata: io::Result<fs::Metadata>| metadata.ok().map(|m| (m.dev(), m.ino()));
    id(file.metadata()).is_some_and(|own| Some(own) == id(fs::metadata(path)))
}

/// Elsewhere the lock file is never removed.
#[cfg(not(unix))]
fn is_at(_: &File, _: &Path) -> bool {
    true
}
