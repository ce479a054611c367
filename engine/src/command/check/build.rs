//! Checking the files of a build, several at once.
//!
//! A file is checked in its entry's folder, and a process has only one working folder. So the files
//! that run together are neighbours in the database that share it.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::thread;

use macrolens::check::Checked;
use macrolens::printable;

use super::report::Report;
use super::settings::Settings;
use crate::c::{self, Database};
use crate::failure::Failure;
use crate::job::Job;
use crate::progress::Progress;

const MOST_THREADS: usize = 16;
/// A batch keeps the sources of its files until it ends, so its size bounds the memory.
const FILES_PER_THREAD: usize = 16;
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// One file, with its entry's flags.
struct Unit {
    job: Job,
    folder: PathBuf,
    /// What the progress line says of it.
    label: String,
    /// The database lists it, and it does not exist.
    is_unmade: bool,
}

/// Checks the job's files, or with none all of the database's. `home` is the folder in which the
/// command was started.
pub fn check(
    database: &Database,
    (job, c_flags): (&Job, &c::Options),
    home: &Path,
    report: &mut Report,
) -> Result<(), Failure> {
    let is_listed = job.request.entries.is_empty();
    let listed: Vec<_> = database.sources().map(|listed| listed.input.clone()).collect();
    let files = if is_listed { &listed } else { &job.request.entries };
    if files.is_empty() {
        return Err(Failure::Usage(database.refusal("it lists no C or C++ file")));
    }
    let mut batch = Batch::new(Settings::new(&listed));
    for (index, file) in files.iter().enumerate() {
        let (mut job, mut c_flags) = (job.clone(), c_flags.clone());
        job.request.entries = vec![file.clone()];
        enter(home)?;
        if let Err(fault) = c::prepare_entry(database, &mut job, &mut c_flags, is_listed) {
            report.add_unchecked(file, fault);
            continue;
        }
        report.add_notices(c_flags.notices());
        let name = printable(&file.file_name().unwrap_or_default().to_string_lossy());
        let unit = Unit {
            job,
            folder: std::env::current_dir().unwrap_or_default(),
            label: format!("checking {} of {}: {name}", index + 1, files.len()),
            is_unmade: is_listed && !file.exists(),
        };
        if !batch.has_room_for(&unit) {
            batch.run(report)?;
        }
        batch.units.push(unit);
    }
    batch.run(report)?;
    enter(home)
}

fn enter(folder: &Path) -> Result<(), Failure> {
    std::env::set_current_dir(folder)
        .map_err(|fault| Failure::Output(format!("cannot go to `{}`: {fault}", folder.display())))
}

struct Batch<'b> {
    units: Vec<Unit>,
    threads: usize,
    progress: Progress,
    settings: Settings<'b>,
}

impl<'b> Batch<'b> {
    fn new(settings: Settings<'b>) -> Self {
        let threads = thread::available_parallelism().map_or(1, NonZero::get).min(MOST_THREADS);
        Self { units: Vec::new(), threads, progress: Progress::default(), settings }
    }

    fn has_room_for(&self, unit: &Unit) -> bool {
        self.units.len() < self.threads * FILES_PER_THREAD
            && self.units.first().is_none_or(|first| first.folder == unit.folder)
    }

    /// Checks the units, adds their findings in the database's order, and leaves the batch empty.
    fn run(&mut self, report: &mut Report) -> Result<(), Failure> {
        let Some(first) = self.units.first() else { return Ok(()) };
        enter(&first.folder)?;
        let results = self.check_all(report);
        for (unit, checked) in self.units.drain(..).zip(results) {
            let mut checked = checked?;
            if let Some(error) = checked.findings.first_mut().filter(|_| unit.is_unmade) {
                error.hint = Some("if the build generates it, build first".into());
            }
            self.settings.excuse(&mut checked);
            report.add(&unit.job, checked);
        }
        Ok(())
    }

    fn check_all(&mut self, report: &Report) -> Vec<Result<Checked, Failure>> {
        let mut results = Vec::from_iter(self.units.iter().map(|_| None));
        let queue = Mutex::new((self.units.iter().zip(&mut results), &mut self.progress));
        let take = || {
            let (waiting, progress) = &mut *queue.lock().unwrap_or_else(PoisonError::into_inner);
            waiting.next().inspect(|(unit, _)| progress.show(&unit.label))
        };
        let work = || {
            while let Some((unit, result)) = take() {
                *result = Some(report.check(&unit.job));
            }
        };
        thread::scope(|scope| {
            for _ in 1..self.threads.min(self.units.len()) {
                // If a thread cannot start, the others do its share.
                let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
            }
            work();
        });
        results.into_iter().flatten().collect()
    }
}
