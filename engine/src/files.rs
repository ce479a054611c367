//! The one door between the library and the outside world.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

pub trait FileSystem {
    /// The bytes of a file. Reading may stop anywhere past `limit` bytes: the caller then refuses
    /// the file, so an endless one is harmless.
    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>>;

    /// The same path for every spelling of one file.
    fn canonical(&self, path: &Path) -> PathBuf {
        normalize(path)
    }
}

/// Files held in memory. A folder exists where some file's name implies it.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles {
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl MemoryFiles {
    pub fn insert(&mut self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) {
        self.files.insert(normalize(path.as_ref()), contents.into());
    }
}

impl FileSystem for MemoryFiles {
    fn read(&self, path: &Path, _limit: usize) -> io::Result<Vec<u8>> {
        let path = normalize(path);
        match self.files.range(path.clone()..).next() {
            Some((name, contents)) if *name == path => Ok(contents.clone()),
            Some((name, _)) if name.starts_with(&path) => Err(ErrorKind::IsADirectory.into()),
            _ => Err(ErrorKind::NotFound.into()),
        }
    }
}

/// Resolves `.` and `..` by the names alone.
pub(crate) fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => {
                normal.pop();
            }
            other => normal.push(other),
        }
    }
    normal
}

/// A path written in a source file. Where the system allows it, it need not be UTF-8.
pub(crate) fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}
