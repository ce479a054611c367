//! The real file system, whole or confined to one folder.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use crate::files::{FileSystem, normalize};

#[derive(Clone, Debug, Default)]
pub struct DiskFiles {
    root: Option<PathBuf>,
}

impl DiskFiles {
    /// Refuses any path that resolves outside `root`, through `..`, an absolute path or a link.
    pub fn confined_to(root: &Path) -> io::Result<Self> {
        let root = root.canonicalize()?;
        if !root.is_dir() {
            return Err(ErrorKind::NotADirectory.into());
        }
        Ok(Self { root: Some(root) })
    }
}

impl FileSystem for DiskFiles {
    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        let file = match &self.root {
            Some(root) => File::open(resolve_inside(root, path)?)?,
            None => File::open(path)?,
        };
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        }
        if metadata.len() > limit as u64 {
            return Err(ErrorKind::FileTooLarge.into());
        }
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(metadata.len() as usize)?;
        file.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| normalize(path))
    }
}

/// A path outside gets the same answer whether or not it exists, so input learns nothing by asking.
fn resolve_inside(root: &Path, path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    let nearest_real = path.ancestors().find_map(|ancestor| ancestor.canonicalize().ok());
    if !nearest_real.is_some_and(|real| real.starts_with(root)) {
        return Err(io::Error::new(ErrorKind::Unsupported, "it lies outside the --root folder"));
    }
    path.canonicalize()
}
