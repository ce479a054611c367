//! The command's file system: the disk, and standard input.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use macrolens::{DiskFiles, FileSystem};

use crate::arguments::Job;

pub const STANDARD_INPUT: &str = "<stdin>";

pub struct Inputs<'a> {
    /// The user chose these, so `--root` does not apply to them.
    entries: &'a [PathBuf],
    included: DiskFiles,
}

impl<'a> Inputs<'a> {
    pub fn new(job: &'a Job) -> Result<Self, String> {
        let included = match &job.root {
            Some(root) => DiskFiles::confined_to(root)
                .map_err(|fault| format!("cannot use `{}` as --root: {fault}", root.display()))?,
            None => DiskFiles::default(),
        };
        Ok(Self { entries: &job.request.entries, included })
    }
}

impl FileSystem for Inputs<'_> {
    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        if !self.entries.iter().any(|entry| entry == path) {
            return self.included.read(path, limit);
        }
        if path != Path::new(STANDARD_INPUT) {
            return DiskFiles::default().read(path, limit);
        }
        let mut bytes = Vec::new();
        io::stdin().lock().take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        self.included.canonical(path)
    }
}
