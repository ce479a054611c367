//! The findings of one job or of a whole build, gathered for printing.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use macrolens::check::{self, Checked};
use macrolens::printable;

use super::patch::Patch;
use super::places::Places;
use super::{Form, Options, json};
use crate::destination;
use crate::failure::{Failure, tell, tell_error};
use crate::inputs::Inputs;
use crate::job::Job;

pub struct Report {
    form: Form,
    options: check::Options,
    places: Places,
    /// The places and the code of each finding, since many files of a build include one header.
    seen: BTreeSet<(Vec<String>, &'static str)>,
    text: String,
    patch: Patch,
    /// The findings for which the patch has no fix.
    unfixed: Vec<String>,
    notices: BTreeSet<String>,
    /// The files whose entries could not be used, by the reason.
    unchecked: BTreeMap<String, Vec<PathBuf>>,
}

impl Report {
    pub fn new(flags: &Options) -> Self {
        let form = flags.form.unwrap_or(Form::Lines);
        let mut options = check::Options::default();
        options.allowed = flags.allowed.clone();
        options.counts_steps = form == Form::Json;
        if form == Form::Lines {
            (options.trials, options.keeps_output) = (0, false);
        }
        let places = Places::new(&flags.home);
        let (seen, text, patch, unfixed, notices, unchecked) = Default::default();
        Self { form, options, places, seen, text, patch, unfixed, notices, unchecked }
    }

    /// Runs the job, as far as the report's form needs.
    pub fn check(&self, job: &Job) -> Result<Checked, Failure> {
        let inputs = Inputs::new(job).map_err(Failure::Usage)?;
        let checked = check::check(&job.request, &inputs, &self.options);
        if let Some(path) = &job.output {
            destination::check_not_an_input(path, &checked.outcome.sources)?;
        }
        Ok(checked)
    }

    pub fn add(&mut self, job: &Job, checked: Checked) {
        let sources = &checked.outcome.sources;
        for finding in &checked.findings {
            let place_of = |span| self.places.of(span, sources, job.request.entries.first());
            let places = finding.causes().into_iter().map(|span| place_of(span).to_string());
            if !self.seen.insert((places.collect(), finding.code)) {
                continue;
            }
            let place = place_of(finding.span);
            let line = printable(&format!("{place}: {}", finding.summary()));
            match (self.form, &finding.fix) {
                (Form::Lines, _) => self.text += &(line + "\n"),
                (Form::Json, _) => self.text += &json::line(finding, &place, &self.places, sources),
                (Form::Diff, Some(fix)) if self.patch.add(fix, &self.places, sources) => {}
                (Form::Diff, _) => self.unfixed.push(line),
            }
        }
    }

    pub fn add_notices(&mut self, lines: impl Iterator<Item = String>) {
        self.notices.extend(lines);
    }

    pub fn add_unchecked(&mut self, file: &Path, reason: String) {
        self.unchecked.entry(reason).or_default().push(file.to_owned());
    }

    pub fn print(self, output: Option<&Path>) -> Result<(), Failure> {
        let has_findings = !self.seen.is_empty();
        // Where nothing was found and something was not checked, an earlier report is left as it is.
        if has_findings || self.unchecked.is_empty() {
            destination::write(output, &[self.text.as_bytes(), &self.patch.render()])?;
        }
        self.notices.iter().for_each(|line| tell(line));
        self.unfixed.iter().for_each(|line| tell(&format!("{line} (not in the patch)")));
        let mut faults = self.unchecked.iter().map(|(reason, files)| match files.len() - 1 {
            0 => format!("for `{}`: {reason}", files[0].display()),
            more => format!("for `{}` and {more} more: {reason}", files[0].display()),
        });
        let last = faults.next_back();
        faults.for_each(|fault| tell_error(&fault));
        match last {
            Some(fault) => Err(Failure::Usage(fault)),
            None if has_findings => Err(Failure::Findings),
            None => Ok(()),
        }
    }
}
