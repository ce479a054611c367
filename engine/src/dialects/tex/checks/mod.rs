//! `--check` for TeX and LaTeX.
//!
//! The gullet and the stomach tell an [`Inspector`] what they do, and it hands each event to the
//! checks that need it. Each file with a `CHECK` looks for one kind of mistake, and owns its state.

mod definitions;
mod found;
mod fragile_command;
mod here;
mod layouts;
mod lost_space;
mod lost_with_group;
mod missing_expandafter;
mod number_runs_on;
mod places;
mod single_hash;
mod spurious_space;
mod tested_too_early;
mod unclosed_brace;
mod unseen_difference;
mod wrong_category;

pub use self::here::{Here, LastFile};

use self::definitions::Definitions;
use self::found::Found;
use self::fragile_command::Expanding;
use self::layouts::Layouts;
use self::lost_space::Words;
use self::lost_with_group::Locals;
use self::places::Places;
use self::spurious_space::Gaps;
use self::tested_too_early::Assigning;
use self::wrong_category::{CutName, Use};
use super::tables::Scope;
use super::tables::command::Command;
use super::tables::variables::Variable;
use super::tokens::Token;
use crate::diagnostic::Diagnostic;
use crate::finding::{Check, Finding};

pub static CHECKS: [&Check; 11] = [
    &spurious_space::CHECK,
    &lost_space::CHECK,
    &number_runs_on::CHECK,
    &tested_too_early::CHECK,
    &unseen_difference::CHECK,
    &lost_with_group::CHECK,
    &wrong_category::CHECK,
    &fragile_command::CHECK,
    &missing_expandafter::CHECK,
    &single_hash::CHECK,
    &unclosed_brace::CHECK,
];

#[derive(Clone, Default)]
pub struct Inspector {
    definitions: Definitions,
    places: Places,
    found: Found,
    layouts: Layouts,
    gaps: Gaps,
    words: Words,
    locals: Locals,
    cut_name: CutName,
    /// These two fields are reset before each command.
    assigning: Option<Assigning>,
    expanding: Option<Box<Expanding>>,
}

impl Inspector {
    /// Whether the next operand must be read a token at a time, for the sake of the variables in it.
    #[inline(always)]
    pub fn wants_reads(&self) -> bool {
        self.assigning.is_some_and(|it| it.has_digit())
    }

    /// The stomach is about to obey a token.
    #[inline(always)]
    pub fn obey(&mut self, here: Here, token: Token, command: Command) {
        (self.assigning, self.expanding) = (None, None);
        self.cut_name.obey(&mut self.found, token);
        if !matches!(command, Command::Variable(..) | Command::Assignment(_) | Command::Relax) {
            self.set(here, token, command);
        }
    }

    /// Called for a command that may put something on the page.
    #[inline(never)]
    fn set(&mut self, here: Here, token: Token, command: Command) {
        self.gaps.obey(here, &self.definitions, token, command);
        self.words.obey(here, &mut self.found, token, command);
    }

    /// A token is about to be expanded, or has been found undefined.
    #[inline(always)]
    pub fn expand(&mut self, here: Here, head: Token, command: Command) {
        let is_primitive = matches!(command, Command::If(_) | Command::Expandable(_));
        if !is_primitive || self.places.of(here, head).may_be_cut {
            self.call(here, head, command);
        }
    }

    #[inline(never)]
    fn call(&mut self, here: Here, head: Token, command: Command) {
        let (is_macro, count) =
            (matches!(command, Command::Macro | Command::Latex { .. }), self.found.count());
        let place = self.places.of(here, head);
        if (is_macro || command == Command::Undefined) && here.state.waits.is_reading_text() {
            let expanding = self.expanding.get_or_insert_default();
            expanding.meet(here, &mut self.found, (head, place.is_written), command);
        }
        if place.may_be_cut {
            self.cut_name.meet(here, &self.definitions, &mut self.found, head, Use::Expanding);
        }
        if place.is_before_word {
            self.words.call(here, head);
        }
        if is_macro {
            self.definitions.note_call(here, head, place.is_written);
            self.locals.call(here, &mut self.found, head);
        } else if command == Command::Undefined {
            if self.found.count() == count
                && !self.expanding.as_ref().is_some_and(|it| it.has_suspect())
            {
                self.locals.miss(here, &mut self.found, head);
            }
            if !here.state.job.is_builtin {
                self.found.blame_for_error(count);
            }
        }
    }

    /// A token has been read that is to get a meaning.
    #[inline]
    pub fn name(&mut self, here: Here, name: Token) {
        let place = self.places.of(here, name);
        if place.may_be_cut {
            self.cut_name.meet(here, &self.definitions, &mut self.found, name, Use::Defining);
        }
        if place.is_written {
            self.layouts.name(here, name);
            missing_expandafter::take(here, &mut self.found, name, false);
        }
    }

    /// `\def` or one of its kin has given `name` its meaning.
    pub fn define(&mut self, here: Here, name: Token, scope: Scope) {
        let Some(definition) = here.state.tables.definition(name) else { return };
        let is_written = self.places.of(here, name).is_written;
        self.locals.define(here, name, scope, is_written);
        if is_written && self.definitions.repeat(here, name, definition) {
            return;
        }
        if is_written {
            single_hash::define(here, &self.definitions, &mut self.found, name);
        }
        if let Some(written) = self.definitions.add(here, name, definition, is_written) {
            self.gaps.define(here, definition, written);
        }
    }

    /// `\let` has given `name` the meaning of `source`.
    #[inline]
    pub fn copy(&mut self, here: Here, name: Token, source: Token, scope: Scope) {
        let has_meaning = here.state.tables.command(name) != Command::Undefined;
        let is_written = self.places.of(here, name).is_written;
        self.locals.define(here, name, scope, is_written && has_meaning);
        missing_expandafter::take(here, &mut self.found, source, true);
        if self.places.of(here, source).may_be_cut {
            self.cut_name.meet(here, &self.definitions, &mut self.found, source, Use::Copying);
        }
    }

    /// `\ifx` has read its two tokens.
    #[inline]
    pub fn compare(&mut self, here: Here, tokens: [Token; 2]) {
        for (index, token) in tokens.into_iter().enumerate() {
            missing_expandafter::take(here, &mut self.found, token, index == 1);
        }
    }

    /// `\ifx` has found two macros different.
    #[inline]
    pub fn differ(&mut self, here: Here, tokens: [Token; 2]) {
        unseen_difference::compare(here, &self.definitions, &mut self.found, tokens);
    }

    /// Called before the value for `variable` is read. If the gullet pauses (see `gullet::waits`),
    /// the assignment restarts and calls this again, which changes nothing.
    #[inline]
    pub fn assign(&mut self, variable: Variable) {
        self.assigning.get_or_insert(Assigning::new(variable));
    }

    #[inline]
    pub fn read(&mut self, here: Here, name: Token, variable: Variable) {
        if let Some(assigning) = &self.assigning {
            assigning.read(here, &self.definitions, &mut self.found, (name, variable));
        }
    }

    /// A constant has begun with this token.
    #[inline]
    pub fn begin_constant(&mut self, here: Here, token: Token) {
        if let Some(assigning) =
            self.assigning.as_mut().filter(|_| token.digit().is_some() && here.is_own(token.at()))
        {
            assigning.digit(here, token);
        }
    }

    /// A scanner has taken a further digit, or an optional keyword that begins with this token.
    #[inline]
    pub fn go_on(&mut self, here: Here, token: Token, is_keyword: bool) {
        if here.is_own(token.at()) {
            number_runs_on::take(here, &self.definitions, &mut self.found, token, is_keyword);
        }
    }

    /// Ends the checks when the run ends. `call` is the tokens that the last macro call had taken.
    pub fn finish(
        mut self,
        here: Here,
        error: Option<&Diagnostic>,
        call: &[Token],
    ) -> Vec<Finding> {
        self.gaps.finish(here, &self.layouts, &mut self.found);
        let is_reported = |it: &Finding| it.is_error() || !self.layouts.hold(here, it.span.start);
        let Some(error) = error else {
            return self.found.into_findings().into_iter().filter(is_reported).collect();
        };
        self.expanding.into_iter().for_each(|expanding| expanding.fail(&mut self.found));
        if error.limit.is_none() {
            missing_expandafter::fail(here, &mut self.found, error.span);
            self.cut_name.fail(&mut self.found, error.span);
            single_hash::fail(here, &mut self.found, error.span);
            unclosed_brace::fail(here, &mut self.found, call);
        }
        let mut findings = self.found.into_findings();
        // A finding about the name at which the run ended is the error's cause, and takes its place.
        let is_cause = |it: &Finding| {
            it.span.contains(error.span.start)
                || it.code == fragile_command::CHECK.code && here.state.waits.is_reading_text()
        };
        if let Some(cause) =
            findings.iter().position(is_cause).filter(|_| !findings.iter().any(Finding::is_error))
        {
            findings[cause] = findings[cause].clone().fatal();
        }
        findings.retain(is_reported);
        findings
    }
}
