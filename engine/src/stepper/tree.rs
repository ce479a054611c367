//! The tree of expansions, a window of one level at a time.

use std::ops::ControlFlow;

use super::{Hidden, StepRecord, Stepper, stop_if};
use crate::FileSystem;
use crate::diagnostic::{excerpt, printable};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TreeNode {
    pub step: StepRecord,
    /// The call, shortened to one line.
    pub preview: String,
    pub has_children: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TreeWindow {
    pub nodes: Vec<TreeNode>,
    pub more: bool,
}

impl<Files: FileSystem> Stepper<Files> {
    /// Up to `limit` children of step `parent` (0 for the top level) that come after step `after`.
    /// What lies under a hidden step takes that step's place.
    pub fn children(
        &self,
        parent: usize,
        after: usize,
        limit: usize,
        hidden: &Hidden,
    ) -> TreeWindow {
        let mut veil = self.veil(hidden);
        let mut window = TreeWindow::default();
        let (mut parent_depth, mut child_depth) = (None, None);
        self.replay_steps(|number, step, details| {
            let is_hidden = veil.hides(step);
            if number <= parent {
                parent_depth = Some(step.depth);
                return ControlFlow::Continue(());
            }
            if parent_depth.is_some_and(|depth| step.depth <= depth) {
                return ControlFlow::Break(());
            }
            if child_depth.is_some_and(|depth| step.depth > depth) {
                if let Some(child) = window.nodes.last_mut() {
                    child.has_children |= !is_hidden;
                }
                return ControlFlow::Continue(());
            }
            child_depth = (!is_hidden).then_some(step.depth);
            if !is_hidden && number > after {
                window.more = window.nodes.len() == limit;
                if !window.more {
                    let preview = printable(&excerpt(&details.rewrite().call.to_vec()));
                    let step = StepRecord::new(number, step);
                    window.nodes.push(TreeNode { step, preview, has_children: false });
                }
            }
            stop_if(window.more)
        });
        window
    }
}
