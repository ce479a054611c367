//! One step in full.

use std::cmp::Ordering;

use super::{Chain, StepRecord, Stepper, Trail, stop_if};
use crate::{Details, FileSystem, Macro, Rewrite, Scene, Span};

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
    pub fn state(&self, wanted: usize) -> Option<State> {
        let (mut trail, mut macros_before, mut state) = (Trail::default(), None, None);
        self.replay_steps(|number, step, details| {
            trail.record(step);
            if number + 1 == wanted {
                macros_before = Some(details.scene().macros);
            } else if number == wanted {
                let step = StepRecord::new(number, step);
                state = Some(capture(step, details, &trail, macros_before.take()));
            }
            stop_if(number >= wanted)
        });
        state
    }
}

#[cold]
fn capture(
    step: StepRecord,
    details: &Details,
    trail: &Trail,
    before: Option<Vec<Macro>>,
) -> State {
    let mut scene = details.scene();
    scene.macros.sort_unstable_by(by_name);
    // Before the first step there were the predefined macros: all that it did not define.
    let mut before = before.unwrap_or_else(|| {
        let is_older = |known: &&Macro| !overlap(known.definition, step.call);
        scene.macros.iter().filter(is_older).cloned().collect()
    });
    before.sort_unstable_by(by_name);
    State {
        rewrite: details.rewrite(),
        changes: changes(before, &scene.macros),
        scene,
        output_len: details.output_len(),
        chain: trail.chain(step.depth),
        step,
    }
}

fn by_name(left: &Macro, right: &Macro) -> Ordering {
    left.name.cmp(&right.name).then(left.definition.start.cmp(&right.definition.start))
}

fn overlap(left: Span, right: Span) -> bool {
    left.start < right.end && right.start < left.end
}

/// Both lists are sorted by name.
fn changes(before: Vec<Macro>, after: &[Macro]) -> Vec<(Change, Macro)> {
    let mut before = before.into_iter().peekable();
    let mut changes = Vec::new();
    for new in after {
        while let Some(old) = before.next_if(|old| old.name < new.name) {
            changes.push((Change::Removed, old));
        }
        match before.next_if(|old| old.name == new.name) {
            None => changes.push((Change::Added, new.clone())),
            Some(old) if old != *new => changes.push((Change::Changed, new.clone())),
            Some(_) => {}
        }
    }
    changes.extend(before.map(|old| (Change::Removed, old)));
    changes
}
