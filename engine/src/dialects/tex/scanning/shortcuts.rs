//! The commonest operands and primitives, when all that they read is [`Ready`]. They need no wait,
//! no pause and no record, and count the same work as the full scanners. The tests compare the two,
//! since a watched run takes no shortcuts.

use super::ready::Ready;
use crate::dialects::tex::expander::Expander;
use crate::dialects::tex::expansion::TOKEN_WORK;
use crate::dialects::tex::expansion::conditionals::{Branch, Conditional};
use crate::dialects::tex::reading::token::Token;
use crate::dialects::tex::tables::command::{Expandable, Operation, Test};
use crate::dialects::tex::tables::variables::{Kind, Variable};
use crate::dialects::tex::waits::WAIT_WORK;

impl<const OBSERVED: bool> Expander<'_, '_, OBSERVED> {
    #[inline(always)]
    fn may_take_shortcuts(&self) -> bool {
        !self.state.record.is_keeping() && !self.is_returning()
    }

    /// Takes what `read` has read, if it came to an end.
    #[inline(always)]
    pub(super) fn read_ready<T>(
        &mut self,
        read: impl FnOnce(&mut Ready) -> Option<T>,
    ) -> Option<T> {
        if !self.may_take_shortcuts() {
            return None;
        }
        let mut ready = Ready::new(self.state.input.pending.ahead(), &self.state.tables);
        let value = read(&mut ready)?;
        self.state.input.pending.skip(ready.taken());
        Some(value)
    }

    /// `\n=5`, after the `\n`.
    #[inline(always)]
    pub fn quick_assignment(&mut self, count: Variable) -> bool {
        self.quick_set(
            #[inline(always)]
            |ready| {
                ready.optional_equals()?;
                Some((count, ready.integer()?))
            },
        )
    }

    /// `\advance\n by 5`, after the `\advance`.
    #[inline(always)]
    pub fn quick_arithmetic(&mut self, operation: Operation) -> bool {
        self.quick_set(
            #[inline(always)]
            |ready| {
                let (count, old) = ready.count()?;
                ready.keyword("by")?;
                Some((count, operation.on(old, ready.integer()?, Kind::Integer)?))
            },
        )
    }

    #[inline(always)]
    fn quick_set(&mut self, read: impl FnOnce(&mut Ready) -> Option<(Variable, i32)>) -> bool {
        if self.state.after_assignment.is_some() {
            return false;
        }
        let Some((count, number)) = self.read_ready(read) else { return false };
        let scope = self.scope(false);
        self.state.tables.set_number(count, number, scope);
        self.state.prefixes = Default::default();
        self.add_work(WAIT_WORK);
        true
    }

    /// A test, and the branch that it skips.
    #[inline(always)]
    pub fn quick_conditional(&mut self, head: Token, test: Test) -> bool {
        let Some((branch, skipped)) = self.read_ready(
            #[inline(always)]
            |ready| {
                let holds = match test {
                    Test::True | Test::False => test == Test::True,
                    Test::Number => ready.comparison()?,
                    _ => return None,
                };
                match holds {
                    true => Some((Some(Branch::First), 0)),
                    false => match ready.branch()? {
                        (Expandable::Else, len) => Some((Some(Branch::Else), len)),
                        (Expandable::Fi, len) => Some((None, len)),
                        _ => None,
                    },
                }
            },
        ) else {
            return false;
        };
        if let Some(branch) = branch {
            self.state.conditionals.push(Conditional { head, test, is_negated: false, branch });
        }
        self.add_work(WAIT_WORK + TOKEN_WORK * skipped);
        true
    }

    #[inline(always)]
    pub fn quick_fi(&mut self) -> bool {
        let is_done = self.may_take_shortcuts()
            && self.state.conditionals.pop_if(|open| open.branch != Branch::Undecided).is_some();
        self.add_work(if is_done { WAIT_WORK } else { 0 });
        is_done
    }
}
