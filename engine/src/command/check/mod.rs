//! `--check`: findings in place of the output, as lines, as JSON or as a patch.

mod build;
mod json;
mod patch;
mod places;
mod report;
mod settings;

use std::path::PathBuf;

use macrolens::check;

use crate::c;
use crate::failure::Failure;
use crate::job::Job;
use crate::words::Words;
use report::Report;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Lines,
    Json,
    Diff,
}

#[derive(Default)]
pub struct Options {
    /// `None` without `--check`.
    form: Option<Form>,
    allowed: Vec<String>,
    /// The folder in which the command was started. Paths are printed as seen from there.
    home: PathBuf,
}

impl Options {
    /// Says whether the current word was one of these flags.
    pub fn read(&mut self, words: &mut Words) -> Result<bool, String> {
        if let Some(codes) = words.value("--allow")? {
            for code in codes.to_string_lossy().split(',') {
                self.allowed.push(known_code(code)?);
            }
            return Ok(true);
        }
        self.form = Some(match words.current.as_encoded_bytes() {
            b"--check" | b"--check=text" => Form::Lines,
            b"--check=json" => Form::Json,
            b"--check=diff" => Form::Diff,
            word if word.starts_with(b"--check=") => {
                let word = words.current.display();
                return Err(format!("there is no `{word}`; choose --check=json or --check=diff"));
            }
            _ => return Ok(false),
        });
        self.home = std::env::current_dir().unwrap_or_default();
        Ok(true)
    }

    pub fn is_wanted(&self) -> bool {
        self.form.is_some()
    }

    /// `has_other_output` says whether another flag also replaces the output or traces the run.
    pub fn validate(&self, has_other_output: bool) -> Result<(), String> {
        match self.form {
            None if !self.allowed.is_empty() => Err("`--allow` needs `--check`".into()),
            Some(_) if has_other_output => {
                Err("`--check` prints findings and nothing else; ask for the rest in another run"
                    .into())
            }
            _ => Ok(()),
        }
    }
}

fn known_code(code: &str) -> Result<String, String> {
    let codes: Vec<_> = check::checks().map(|check| check.code).collect();
    match codes.contains(&code) {
        true => Ok(code.into()),
        false => Err(format!("there is no check `{code}`; choose from {}", codes.join(", "))),
    }
}

/// Checks the job, or each file of the build if `--compile-commands` has not been used up.
pub fn run(job: &Job, flags: &Options, c_flags: &c::Options) -> Result<(), Failure> {
    let mut report = Report::new(flags);
    match c_flags.open_database().map_err(Failure::Usage)? {
        Some(database) => build::check(&database, (job, c_flags), &flags.home, &mut report)?,
        None => {
            report.add_notices(c_flags.notices());
            report.add(job, report.check(job)?);
        }
    }
    report.print(job.output.as_deref())
}
