//! One run that looks for mistakes.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::{Options, allowance, error, misspelt_name};
use crate::diagnostic::Severity;
use crate::expand::expand_inspected;
use crate::finding::{Finding, Inspection};
use crate::host::files::FileSystem;
use crate::observation::checkpoint::Watcher;
use crate::observation::observer::{Details, Observer, Step};
use crate::run::outcome::Outcome;
use crate::run::request::Request;

/// Runs the request, and gives the findings that the user has not allowed, in order of position.
/// Their fixes have not been tried yet.
pub fn inspect(
    request: &Request,
    files: &dyn FileSystem,
    options: &Options,
) -> (Vec<Finding>, Outcome) {
    let inspection =
        Inspection::new(options.keeps_output || options.trials > 0 || options.counts_steps);
    let mut counter: &mut dyn Observer = &mut StepCounter(&inspection);
    let watcher = options.counts_steps.then_some(&mut counter as &mut dyn Watcher);
    let outcome = expand_inspected(request, files, watcher, Some(&inspection));
    let last_step = inspection.steps();
    let mut found = inspection.into_findings();
    if let Some(fault) = outcome.error().filter(|_| !found.iter().any(Finding::is_error)) {
        let finding = misspelt_name::find(fault, &outcome.sources);
        found.push(finding.unwrap_or_else(|| error::find(fault)).fatal().at_step(last_step));
    }
    let places = |it: &Finding| {
        [it.span].into_iter().chain(it.related.iter().map(|it| it.span)).collect::<Vec<_>>()
    };
    let explained: BTreeSet<_> = found.iter().flat_map(places).map(|span| span.start).collect();
    for warning in outcome.diagnostics.iter().filter(|found| found.severity == Severity::Warning) {
        if !explained.contains(&warning.span.start) {
            found.extend(misspelt_name::find(warning, &outcome.sources));
        }
    }
    // An error cannot be allowed, since silence would claim that the rest was checked.
    let is_allowed = |finding: &Finding| {
        !finding.is_error()
            && (options.allowed.iter().any(|code| code == finding.code)
                || allowance::is_allowed(finding, &outcome.sources))
    };
    found.retain(|finding| !is_allowed(finding));
    if !options.counts_steps {
        found.iter_mut().for_each(|finding| finding.step = None);
    }
    (without_repeats(found), outcome)
}

/// In order of position, the first of the findings that have the same causes, or would read the same.
fn without_repeats(mut findings: Vec<Finding>) -> Vec<Finding> {
    findings.sort_by_key(|it| (it.span.start, it.code, it.is_error()));
    let (mut known, mut said) = (BTreeSet::new(), BTreeSet::new());
    findings.retain(|it| {
        let causes = Vec::from_iter(it.causes().iter().map(|span| span.start));
        known.insert((causes, it.code, it.is_error())) && said.insert((it.span.start, it.summary()))
    });
    findings
}

struct StepCounter<'i>(&'i Inspection);

impl Observer for StepCounter<'_> {
    fn step(&mut self, _: &Step, _: &Details) -> ControlFlow<()> {
        self.0.count_step();
        ControlFlow::Continue(())
    }

    fn wants_writes(&self) -> bool {
        false
    }
}
