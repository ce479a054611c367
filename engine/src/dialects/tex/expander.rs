//! A run: the prelude, then each file, within the budget.

use super::commands::files::Streams;
use super::commands::groups::Groups;
use super::commands::messages::Terminal;
use super::expansion::conditionals::Conditional;
use super::expansion::random::Random;
use super::reading::input::Input;
use super::reading::lexer::Lexer;
use super::reading::names::Names;
use super::reading::token::Token;
use super::report::record::Record;
use super::tables::Tables;
use super::tables::command::Prefixes;
use super::tables::fonts::Fonts;
use super::waits::{Scan, Transit, Unwind, Waits};
use super::writer::Writer;
use crate::budget::{Budget, Spender};
use crate::context::Context;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::limits::Limit;
use crate::span::Span;

/// All that a run needs in order to go on.
#[derive(Clone, Default)]
pub struct State {
    pub names: Names,
    pub tables: Tables,
    pub fonts: Fonts,
    pub input: Input,
    pub waits: Waits,
    /// The texts that the waiting primitives have gathered, one after another.
    pub gathered: Vec<Token>,
    pub conditionals: Vec<Conditional>,
    pub groups: Groups,
    /// Those of the assignment that is next or at hand.
    pub prefixes: Prefixes,
    pub after_assignment: Option<Token>,
    pub streams: Streams,
    pub random: Random,
    /// `\pdflastobj`
    pub last_object: i32,
    pub terminal: Terminal,
    pub writer: Writer,
    pub record: Record,
    pub progress: Progress,
}

#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub prelude: Span,
    pub entries_opened: usize,
    /// The latest macro that was called, which is blamed for a runaway.
    pub last_call: Token,
}

impl State {
    /// Without what copies share: names, macros, token lists and fonts.
    fn unshared_cost(&self) -> usize {
        self.tables.own_cost()
            + self.input.cost()
            + self.waits.cost()
            + self.groups.cost()
            + self.terminal.cost()
            + self.writer.cost()
            + size_of_val(&*self.gathered)
            + size_of_val(&*self.conditionals)
    }

    fn cost(&self) -> usize {
        self.unshared_cost() + self.names.cost() + self.tables.shared_cost() + self.fonts.cost()
    }

    /// The names are copied whenever one is added after a save.
    fn copy_cost(&self) -> usize {
        self.unshared_cost() + self.record.cost() + self.names.cost() / 2
    }

    fn depth(&self) -> usize {
        self.waits.all().len()
            + self.input.files().len()
            + self.groups.depth()
            + self.conditionals.len()
    }
}

pub struct Expander<'c, 'a, const OBSERVED: bool> {
    pub context: &'c mut Context<'a, OBSERVED>,
    pub state: State,
    pub transit: Transit,
    /// Room for the tokens of a macro's call, and for the bytes of a name.
    pub call: Vec<Token>,
    pub name: Vec<u8>,
}

pub fn run<const OBSERVED: bool>(context: &mut Context<OBSERVED>) -> Fallible {
    let saved = context.saved::<State>();
    let (state, transit) = (saved.cloned().unwrap_or_default(), Transit::default());
    let mut expander = Expander { context, state, transit, call: Vec::new(), name: Vec::new() };
    let ready = if saved.is_some() { Ok(()) } else { expander.load_prelude() };
    let result = ready.and_then(|()| expander.run_entries());
    expander.finish(result)
}

impl<const OBSERVED: bool> Expander<'_, '_, OBSERVED> {
    fn run_entries(&mut self) -> Fallible {
        loop {
            self.run_input()?;
            let opened = self.state.progress.entries_opened;
            if let Some(path) = self.context.request.entries.get(opened) {
                let source = self.context.open(path, Span::default())?;
                self.state.progress.entries_opened += 1;
                self.state.writer.end_like(source);
                self.open(Lexer::of_file(source), 0);
            } else if !self.release_writes() {
                self.warn_of_what_is_open();
                self.end_output();
                return Ok(());
            }
        }
    }

    /// Runs until no input is left.
    pub fn run_input(&mut self) -> Fallible {
        while !self.proceed()? {
            self.save_if_asked();
        }
        Ok(())
    }

    /// Only when no scanner is on the native stack.
    #[inline(always)]
    pub fn save_if_asked(&self) {
        if self.is_watched() && self.context.wants_save() {
            self.context.save(self.state.copy_cost(), || self.state.clone());
        }
    }

    /// Called wherever a scanner could be paused.
    #[inline(always)]
    pub fn pause_if_asked(&self) -> Scan {
        if self.is_watched() && self.context.wants_save() { Err(Unwind) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn add_work(&mut self, work: usize) {
        self.charge(work);
    }

    #[inline(always)]
    pub fn pay(&mut self, work: usize) -> Scan {
        self.spend(work).map_err(|halt| self.fail(halt))
    }

    /// Pays for tokens before they are made, since one step can make any number.
    #[inline(always)]
    pub fn pay_for(&mut self, tokens: usize, work_each: usize) -> Scan {
        let (work, bytes) =
            (tokens.saturating_mul(work_each), tokens.saturating_mul(size_of::<Token>()));
        self.spend_to_hold(work, bytes).map_err(|halt| self.fail(halt))
    }
}

impl<const OBSERVED: bool> Spender for Expander<'_, '_, OBSERVED> {
    #[inline(always)]
    fn budget(&mut self) -> &mut Budget {
        &mut self.context.budget
    }

    fn held(&self) -> usize {
        self.state.cost() + self.context.held()
    }

    fn depth(&self) -> usize {
        self.state.depth()
    }

    fn refusal(&self, limit: Limit) -> Diagnostic {
        self.runaway(limit)
    }
}
