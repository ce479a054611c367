//! Charging for work. Adding up all that is held is slow, so it is done once in a while: every
//! byte held was charged as work, so memory cannot grow far in between.

use super::builtins::Wait;
use super::expander::Expander;
use super::text::Slice;
use crate::diagnostic::Fallible;

pub(super) const STEP_WORK: usize = 32;
pub(super) const PIECE_WORK: usize = 12;
/// Making and freeing a buffer, whatever its size.
pub(super) const BUFFER_WORK: usize = 300;
pub(super) const WORK_BETWEEN_CHECKS: usize = 16_384;

impl<const OBSERVED: bool> Expander<'_, '_, OBSERVED> {
    #[inline(always)]
    pub(super) fn add_work(&mut self, work: usize) {
        self.unchecked_work += work;
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, work: usize) -> Fallible {
        self.add_work(work);
        if self.unchecked_work < WORK_BETWEEN_CHECKS && self.depth() <= self.context.limits.depth {
            return Ok(());
        }
        self.reserve(0, 0)
    }

    /// Checks the whole budget now, with `work` more done and `extra_bytes` more held.
    #[inline(never)]
    pub(super) fn reserve(&mut self, work: usize, extra_bytes: usize) -> Fallible {
        self.context.add_work(work.saturating_add(std::mem::take(&mut self.unchecked_work)));
        let held = self.meter.get()
            + self.macros.cost
            + self.inner_output.cost()
            + self.pending.height() * size_of::<Slice>()
            + self.waits.len() * size_of::<Wait>();
        let checked = self.context.check_budget(held.saturating_add(extra_bytes), self.depth());
        checked.map_err(|limit| self.runaway(limit).into())
    }

    /// Memory is checked first: it is the better explanation when one copy passes both limits.
    pub(super) fn reserve_copy(&mut self, bytes: usize) -> Fallible {
        self.reserve(0, bytes)?;
        self.reserve(bytes.saturating_add(BUFFER_WORK), 0)
    }

    #[inline(always)]
    pub(super) fn depth(&self) -> usize {
        self.pending.height().max(self.waits.len())
    }
}
