//! `\makeatletter ... \makeatother` around definitions that have all gone goes too.

use super::findings::{Correction, Findings};
use super::judge::Judge;
use crate::dialects::latex::syntax::Token;

#[derive(Clone, Default)]
pub struct AtPairs {
    /// The last `\makeatletter`, and how many definitions came before it.
    opened: Option<(Token, usize)>,
    is_dropping: bool,
    /// They are corrected only once all else is settled, since a definition may yet come back.
    emptied: Vec<Token>,
}

impl Judge<'_, '_> {
    /// Whether this `\makeatletter` or `\makeatother` goes. `was_letter` is the state before it.
    pub fn drops_make_at(&mut self, token: Token, is_letter: bool, was_letter: bool) -> bool {
        let is_dropping = is_letter && self.findings.needs(Correction::DropPair, token);
        let (pairs, last) = (&mut self.findings.at_pairs, self.written.last);
        if std::mem::replace(&mut pairs.is_dropping, is_dropping) || is_dropping {
            return true;
        }
        if let Some((opener, definitions)) = pairs.opened
            && !is_letter
            && definitions < self.state.definitions()
            && (last.file, last.at) == (opener.file, opener.at)
        {
            pairs.emptied.push(opener);
        }
        let is_plain = is_letter && !was_letter && self.input.is_reading_file();
        pairs.opened = is_plain.then_some((token, self.state.definitions()));
        false
    }

    /// A package that was never read may leave `@` a letter. Then it is the pair's `\makeatother`
    /// that keeps the space after a later `\@`.
    pub(super) fn keep_pairs_that_may_matter(&mut self) {
        let names = &self.input.names;
        if self.packages.has_unknown()
            && names.find(b"@").is_some_and(|name| names[name].history.is_used_outside)
        {
            self.findings.at_pairs.emptied.clear();
        }
    }
}

impl Findings {
    pub fn drop_emptied_pairs(&mut self) {
        if !self.is_stale {
            for opener in std::mem::take(&mut self.at_pairs.emptied) {
                self.correct(Correction::DropPair, opener);
            }
        }
    }
}
