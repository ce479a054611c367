//! Finding the step to go to: over, out, past hidden steps, or to a breakpoint.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::{Stepper, stop_if};
use crate::files::normalize;
use crate::{FileSystem, Source, Span, Step};

/// A search for the nearest step beyond `from` that is not hidden and meets every condition given.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Seek {
    pub from: usize,
    pub backward: bool,
    /// The current depth steps over; one less steps out.
    pub max_depth: Option<u32>,
    pub breakpoints: Option<Breakpoints>,
    pub hidden: Hidden,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Breakpoints {
    pub names: Vec<String>,
    pub lines: Vec<(PathBuf, usize)>,
}

/// Calls of these macros, calls written inside them, and calls written in these files.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Hidden {
    pub names: Vec<String>,
    pub files: Vec<PathBuf>,
}

impl<Files: FileSystem> Stepper<Files> {
    /// With none to find, it gives the last step, or going backward the first.
    pub fn seek(&self, seek: &Seek) -> usize {
        let mut veil = self.veil(&seek.hidden);
        let stops = seek.breakpoints.as_ref().map(|stops| (&stops.names, self.line_spans(stops)));
        let mut found = if seek.backward { 1 } else { self.count };
        self.replay_steps(|number, step, _| {
            let fits = !veil.hides(step)
                && seek.max_depth.is_none_or(|depth| step.depth <= depth)
                && stops.as_ref().is_none_or(|(names, lines)| {
                    is_named(step, names) || lines.iter().any(|line| line.contains(step.call.start))
                });
            let is_beyond = if seek.backward { number < seek.from } else { number > seek.from };
            if fits && is_beyond {
                found = number;
            }
            stop_if(if seek.backward { !is_beyond } else { fits && is_beyond })
        });
        found
    }

    /// One file may have been read under several spellings of its path.
    pub(super) fn sources_named(&self, path: &Path) -> impl Iterator<Item = &Source> {
        let path = normalize(path);
        self.outcome.sources.iter().filter(move |source| normalize(source.path()) == path)
    }

    fn line_spans(&self, breakpoints: &Breakpoints) -> Vec<Span> {
        let spans = breakpoints.lines.iter().flat_map(|(path, line)| {
            self.sources_named(path)
                .filter_map(|source| Some(source.span(source.line_range(*line)?)))
        });
        spans.collect()
    }

    pub(super) fn veil<'h>(&self, hidden: &'h Hidden) -> Veil<'h> {
        let files = hidden.files.iter().flat_map(|path| self.sources_named(path));
        let files = files.map(|source| source.span(0..source.text().len())).collect();
        Veil { names: &hidden.names, files, definitions: BTreeMap::new() }
    }
}

/// [`Hidden`], applied to the steps of one replay in order.
pub(super) struct Veil<'h> {
    names: &'h [String],
    files: Vec<Span>,
    /// Of the hidden macros called so far, by where each starts.
    definitions: BTreeMap<u32, Span>,
}

impl Veil<'_> {
    pub fn hides(&mut self, step: &Step) -> bool {
        if step.kind.is_last() {
            return false;
        }
        if is_named(step, self.names) {
            self.definitions.insert(step.definition.start, step.definition);
            return true;
        }
        // A definition does not lie inside itself, so the step that makes it stays in view.
        let at = step.call.start;
        let around = self.definitions.range(..at).next_back().map(|(_, span)| span);
        self.files.iter().chain(around).any(|span| span.contains(at))
    }
}

fn is_named(step: &Step, names: &[String]) -> bool {
    names.iter().any(|name| name.as_bytes() == step.name)
}
