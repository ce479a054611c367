//! TeX's stomach, without the typesetting: what each unexpandable token does.

mod assignments;
mod definitions;
pub mod files;
pub mod groups;
pub mod messages;
mod objects;
mod typesetting;

use super::expander::{Expander, State};
use super::expansion::TOKEN_WORK;
use super::reading::input::Reading;
use super::reading::token::{Token, code};
use super::tables::command::{Action, Assignment, Command, Prefix};
use super::tables::variables::{Bank, Variable};
use super::waits::{Role, Scan};
use crate::observer::StepKind;

const COMMAND_WORK: usize = 10;

impl<const OBSERVED: bool> Expander<'_, '_, OBSERVED> {
    /// The main loop, which ends with the input.
    pub fn obey_input(&mut self) -> Scan {
        loop {
            self.save_if_asked();
            let (token, command) = self.next_expanded()?;
            if !self.state.prefixes.is_empty() && !self.may_follow_prefix(token, command)? {
                continue;
            }
            match command {
                Command::Character(category, byte) => self.character(token, category, byte)?,
                Command::CharDef(byte) => self.set_character(token, byte)?,
                Command::Relax | Command::Shielded => {}
                Command::Prefix(prefix) => {
                    self.state.prefixes = self.state.prefixes.with(prefix, true)
                }
                Command::Undefined | Command::MathCharDef(_) => self.write_command(token),
                Command::End => return Ok(()),
                Command::Variable(Bank::Count, index)
                    if self.quick_assignment(Variable(Bank::Count, index)) => {}
                Command::Assignment(Assignment::Arithmetic(operation))
                    if self.quick_arithmetic(operation) => {}
                _ => self
                    .wait((token, command), Role::Command, |this| this.carry_out(token, command))?,
            }
            self.pay(COMMAND_WORK)?;
        }
    }

    /// False for what is passed over between a prefix and its assignment.
    fn may_follow_prefix(&mut self, token: Token, command: Command) -> Scan<bool> {
        let only_for_def = self.state.prefixes.with(Prefix::Global, false).iter().next();
        match (command, only_for_def) {
            _ if command.is_space() || command.is_relax() => Ok(false),
            (Command::Prefix(_) | Command::Assignment(Assignment::Def { .. }), _) => Ok(true),
            (
                Command::Assignment(_)
                | Command::Variable(..)
                | Command::Indexed(_)
                | Command::Font(_),
                None,
            ) => Ok(true),
            (Command::Typeset(..), None) => Ok(true),
            (_, prefix) => Err(self.misplaced_prefix(prefix.unwrap_or(Prefix::Global), token)),
        }
    }

    pub fn carry_out(&mut self, head: Token, command: Command) -> Scan {
        match command {
            Command::Action(action) => return self.act(head, action),
            Command::Typeset(row, _) if !self.is_idle_alias(head, command) => {
                return self.typeset(head, row);
            }
            Command::Typeset(..) => return self.note(|_| "The font is roman already.".into()),
            Command::Variable(bank, index) => self.assign(head, Variable(bank, index))?,
            Command::Indexed(bank) => self.assign_indexed(head, bank)?,
            Command::Assignment(assignment) => self.assignment(head, assignment)?,
            Command::Font(font) => self.select_font(head, font),
            _ => return Err(self.value_out_of_place(head, command)),
        }
        self.state.prefixes = Default::default();
        if let Some(token) = self.state.after_assignment.take() {
            self.report_token(StepKind::Note, head, &[token], |_| {
                "The assignment is done, so the token that `\\afterassignment` saved comes next."
                    .into()
            })?;
            self.state.input.pending.push(token);
        }
        Ok(())
    }

    fn act(&mut self, head: Token, action: Action) -> Scan {
        match action {
            Action::Par => self.end_paragraph(head),
            Action::ControlSpace => self.control_space(head),
            Action::Char => self.character_by_code(head),
            Action::Unskip => {
                self.state.writer.unskip();
                Ok(())
            }
            Action::LeaveVertical => self.begin_paragraph(None).map(drop),
            Action::IgnoreSpaces => self.take_solid().map(|(token, _)| self.put_back(token)),
            Action::BeginGroup => self.begin_group(head, groups::Kind::SemiSimple),
            Action::EndGroup => self.end_group(head, groups::Kind::SemiSimple),
            Action::AfterGroup => self.after_group(),
            Action::AfterAssignment => self.after_assignment(),
            Action::Uppercase => self.change_case(Bank::Uccode),
            Action::Lowercase => self.change_case(Bank::Lccode),
            Action::EndCsName => Err(self.error_here(
                "`\\endcsname` has no `\\csname` to end".into(),
                "remove it, or begin the name",
            )),
            Action::Message | Action::ErrorMessage => {
                self.message(head, action == Action::ErrorMessage)
            }
            Action::Show | Action::ShowThe | Action::ShowTokens => self.show(head, action),
            Action::Immediate => self.immediate(head),
            Action::Write => self.write_to_stream(head, false),
            Action::WriteNow => self.write_now(head),
            Action::OpenOut | Action::OpenIn => self.open_stream(head, action == Action::OpenOut),
            Action::CloseOut | Action::CloseIn => self.close_stream(action == Action::CloseOut),
            Action::SetRandomSeed => self.integer().map(|seed| self.state.random.seed(seed)),
            Action::PdfObject => self.pdf_object(),
            Action::End | Action::Dump => self.end(head),
        }
    }

    fn after_assignment(&mut self) -> Scan {
        let (token, _) = self.take(Reading::Ordinary)?;
        self.state.after_assignment = Some(token);
        self.note(|state| {
            format!("{} is saved, to be read just after the next assignment.", state.quote(token))
        })
    }

    fn change_case(&mut self, table: Bank) -> Scan {
        let start = self.text(false)?;
        for token in &mut self.state.gathered[start..] {
            if let Some((category, byte)) = token.character()
                && let changed @ 1.. = self.state.tables.number(Variable(table, byte.into()))
            {
                *token = Token::new(code(category, changed as u8), token.at());
            }
        }
        self.give(start, |_, _| {
            let table = if table == Bank::Uccode { "\\uccode" } else { "\\lccode" };
            format!("Each character becomes its `{table}` and keeps its category. Macros are neither changed nor expanded.")
        })
    }

    /// Puts a parameter such as `\everypar` in the input.
    pub fn insert_list(&mut self, variable: Variable) -> Scan {
        self.pay_for(self.state.tables.list(variable).len(), TOKEN_WORK)?;
        self.state.input.pending.push_all(self.state.tables.list(variable));
        Ok(())
    }

    /// A step that changes nothing that can be seen.
    pub fn note(&mut self, explain: impl Fn(&State) -> String) -> Scan {
        self.report(StepKind::Note, explain).map(drop)
    }
}
