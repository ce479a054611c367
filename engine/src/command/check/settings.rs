//! Names that one file seems to misspell, and that the rest of the build shows to be settings.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use macrolens::check::Checked;

use crate::c::is_word_byte;

pub struct Settings<'b> {
    /// The canonical paths of the build's files.
    files: &'b [PathBuf],
    /// For each name that was looked up, at most two of the files that have it.
    holders: BTreeMap<Vec<u8>, Vec<&'b Path>>,
}

impl<'b> Settings<'b> {
    pub fn new(files: &'b [PathBuf]) -> Self {
        Self { files, holders: BTreeMap::new() }
    }

    /// Removes each finding of a misspelt condition whose name another of the build's files has too.
    pub fn excuse(&mut self, checked: &mut Checked) {
        let sources = &checked.outcome.sources;
        checked.findings.retain(|finding| match sources.locate(finding.span) {
            Some(at) if finding.code == "misspelt-condition" && !finding.is_error() => {
                let own = at.source.path().canonicalize().unwrap_or_default();
                self.holders(&at.source.text()[at.range]).iter().all(|&file| file == own)
            }
            _ => true,
        });
    }

    fn holders(&mut self, name: &[u8]) -> &[&'b Path] {
        self.holders.entry(name.to_owned()).or_insert_with(|| {
            let mut holders = Vec::new();
            for file in self.files {
                if holders.len() < 2 && !holders.contains(&&**file) && has_word(file, name) {
                    holders.push(file);
                }
            }
            holders
        })
    }
}

fn has_word(file: &Path, word: &[u8]) -> bool {
    let is_apart = |byte: &u8| !is_word_byte(byte);
    file.is_file()
        && std::fs::read(file).is_ok_and(|text| text.split(is_apart).any(|it| it == word))
}
