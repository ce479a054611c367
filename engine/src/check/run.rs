//! One run that looks for mistakes.

use std::collections::{BTreeMap, BTreeSet};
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
    let mut by_place = BTreeMap::new();
    for finding in found.into_iter().filter(|finding| !is_allowed(finding)) {
        let finding = Finding { step: finding.step.filter(|_| options.counts_steps), ..finding };
        by_place.entry((finding.span.start, finding.code, finding.is_error())).or_insert(finding);
    }
    let mut known = BTreeSet::new();
    let is_new = |finding: &Finding| {
        let causes = Vec::from_iter(finding.causes().iter().map(|span| span.start));
        known.insert((causes, finding.code, finding.is_error()))
    };
    (by_place.into_values().filter(is_new).collect(), outcome)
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
