//! Writing the result without damaging anything.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use macrolens::Sources;

use crate::Failure;
use crate::inputs::STANDARD_INPUT;

/// To `path`, or to standard output. A closed pipe is no failure: the reader has had enough.
pub fn write(path: Option<&Path>, chunks: &[&[u8]]) -> Result<(), Failure> {
    let result = match path {
        Some(path) => write_file(path, chunks),
        None => write_all(io::stdout().lock(), chunks),
    };
    match result {
        Err(fault) if fault.kind() != ErrorKind::BrokenPipe => {
            let target =
                path.map_or("standard output".into(), |path| format!("`{}`", path.display()));
            Err(Failure::Output(format!("cannot write {target}: {fault}")))
        }
        _ => Ok(()),
    }
}

/// Replacing a source with its expansion would lose its macros.
pub fn check_not_an_input(output: &Path, sources: &Sources) -> Result<(), Failure> {
    let Some(target) = output.canonicalize().ok().filter(|target| target.is_file()) else {
        return Ok(());
    };
    let is_target = |path: &Path| {
        let path = if path == Path::new(STANDARD_INPUT) { Path::new("/dev/stdin") } else { path };
        path.canonicalize().is_ok_and(|path| path == target)
    };
    if sources.iter().any(|source| is_target(source.path())) {
        let output = output.display();
        return Err(Failure::Usage(format!("`{output}` is also an input; give -o another name")));
    }
    Ok(())
}

fn write_all(mut writer: impl Write, chunks: &[&[u8]]) -> io::Result<()> {
    chunks.iter().try_for_each(|chunk| writer.write_all(chunk))?;
    writer.flush()
}

/// Writes beside the file and then renames, so that a full disk leaves the old file whole.
fn write_file(path: &Path, chunks: &[&[u8]]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return write_all(File::create(path)?, chunks);
    }
    if existing.is_some() {
        // A rename would replace even a file that the user may not write.
        File::options().append(true).open(path)?;
    }
    let target = follow_links(path);
    let (draft_path, draft) = create_draft(&target)?;
    let written = existing
        .map_or(Ok(()), |metadata| draft.set_permissions(metadata.permissions()))
        .and_then(|()| write_all(draft, chunks))
        .and_then(|()| fs::rename(&draft_path, &target));
    written.inspect_err(|_| drop(fs::remove_file(&draft_path)))
}

/// The last link may name a file that does not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    let next = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(40).last().unwrap_or_default()
}

fn create_draft(target: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0;
    loop {
        let path = target.with_file_name(format!(".macrolens-{}-{attempt}", std::process::id()));
        match File::create_new(&path) {
            Err(fault) if fault.kind() == ErrorKind::AlreadyExists => attempt += 1,
            created => return Ok((path, created?)),
        }
    }
}
