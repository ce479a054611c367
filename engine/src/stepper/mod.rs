//! Questions about a run, each answered by running it again. No trace is kept, so memory does not
//! grow with the number of steps.

mod provenance;
mod seek;
mod state;
mod trail;
mod tree;

use std::ops::ControlFlow;

pub use provenance::Origin;
pub use seek::{Breakpoints, Hidden, Seek};
pub use state::{Change, State};
pub use trail::{Chain, StepRecord, Trail};
pub use tree::{TreeNode, TreeWindow};

use crate::{Details, FileSystem, Observer, Outcome, Request, Step, expand};

/// Steps count from 1. The files must not change while it lives.
pub struct Stepper<Files> {
    request: Request,
    files: Files,
    outcome: Outcome,
    count: usize,
}

impl<Files: FileSystem> Stepper<Files> {
    pub fn new(request: Request, files: Files) -> Self {
        let mut count = 0;
        let mut counter = EachStep(|_: &Step, _: &Details| {
            count += 1;
            ControlFlow::Continue(())
        });
        let outcome = expand(&request, &files, Some(&mut counter));
        Self { request, files, outcome, count }
    }

    /// The last step, and no other, is the end of the run or its error. A request with an option
    /// that its dialect does not take has no steps.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Of the whole run. Its sources resolve the spans in every answer.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    fn replay(&self, observer: &mut dyn Observer) {
        expand(&self.request, &self.files, Some(observer));
    }

    /// Replays for an observer that wants only the steps, with their numbers.
    fn replay_steps(&self, mut visit: impl FnMut(usize, &Step, &Details) -> ControlFlow<()>) {
        let mut number = 0;
        self.replay(&mut EachStep(|step: &Step, details: &Details| {
            number += 1;
            visit(number, step, details)
        }));
    }
}

struct EachStep<Visit>(Visit);

impl<Visit: FnMut(&Step, &Details) -> ControlFlow<()>> Observer for EachStep<Visit> {
    fn step(&mut self, step: &Step, details: &Details) -> ControlFlow<()> {
        (self.0)(step, details)
    }

    fn wants_writes(&self) -> bool {
        false
    }
}

fn stop_if(done: bool) -> ControlFlow<()> {
    if done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}
