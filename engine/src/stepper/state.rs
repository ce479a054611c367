//! One step in full.

use std::ops::ControlFlow;

use super::{Chain, StepRecord, Stepper, Trail, stop_if};
use crate::hash::FastMap;
use crate::{Details, FileSystem, Macro, Observer, Rewrite, Scene, Span, Step};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    pub step: StepRecord,
    pub rewrite: Rewrite,
    /// Its macros are sorted by name.
    pub scene: Scene,
    /// What this step did to the macros, by name.
    pub changes: Vec<(Change, Macro)>,
    /// How much of the run's output was written before this step.
    pub output_len: usize,
    pub chain: Chain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Added,
    Changed,
    Removed,
}

impl<Files: FileSystem> Stepper<Files> {
    /// `None` if the run has no step with this number.
    pub fn state(&self, number: usize) -> Option<State> {
        let mut capture = Capture { number, ..Capture::default() };
        self.replay(&mut capture);
        capture.state
    }
}

#[derive(Default)]
struct Capture {
    number: usize,
    trail: Trail,
    output_len: usize,
    macros_before: Option<Vec<Macro>>,
    state: Option<State>,
}

impl Observer for Capture {
    fn step(&mut self, step: &Step, details: &Details) -> ControlFlow<()> {
        let number = self.trail.record(step);
        if number + 1 == self.number {
            self.macros_before = Some(details.scene().macros);
        } else if number == self.number {
            let mut scene = details.scene();
            scene.macros.sort_by(|left, right| left.name.cmp(&right.name));
            // Before the first step there were the predefined macros: all that it did not define.
            let before = self.macros_before.take().unwrap_or_else(|| {
                let is_older = |known: &&Macro| !overlap(known.definition, step.call);
                scene.macros.iter().filter(is_older).cloned().collect()
            });
            self.state = Some(State {
                step: StepRecord::new(number, step),
                rewrite: details.rewrite(),
                changes: changes(&before, &scene.macros),
                scene,
                output_len: self.output_len,
                chain: self.trail.chain(step.depth),
            });
        }
        stop_if(number >= self.number)
    }

    fn wrote(&mut self, text: &[u8], _: Span, _: u32) {
        self.output_len += text.len();
    }
}

fn overlap(left: Span, right: Span) -> bool {
    left.start < right.end && right.start < left.end
}

fn changes(before: &[Macro], after: &[Macro]) -> Vec<(Change, Macro)> {
    let mut gone: FastMap<&[u8], &Macro> = before.iter().map(|old| (&*old.name, old)).collect();
    let mut changes = Vec::new();
    for new in after {
        match gone.remove(&*new.name) {
            None => changes.push((Change::Added, new.clone())),
            Some(old) if old != new => changes.push((Change::Changed, new.clone())),
            Some(_) => {}
        }
    }
    changes.extend(gone.into_values().map(|old| (Change::Removed, old.clone())));
    changes.sort_by(|left, right| left.1.name.cmp(&right.1.name));
    changes
}
