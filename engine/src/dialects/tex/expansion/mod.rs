//! TeX's mouth: macros and expandable primitives, which are replaced by other tokens.

mod calls;
pub mod conditionals;
mod control;
mod conversions;
pub mod random;
mod strings;
mod verdicts;

use super::expander::{Expander, State};
use super::reading::input::Reading;
use super::reading::token::Token;
use super::tables::command::{Command, Expandable};
use super::waits::{Role, Scan};
use crate::observer::StepKind;

pub const TOKEN_WORK: usize = 3;

impl<const OBSERVED: bool> Expander<'_, '_, OBSERVED> {
    /// Expands until a token comes that cannot be expanded.
    #[inline(always)]
    pub fn next_expanded(&mut self) -> Scan<(Token, Command)> {
        let token = self.next_raw(Reading::Ordinary)?;
        let command = self.state.tables.command(token);
        if !command.is_expandable() {
            return Ok((token, command));
        }
        let token = self.expand_from(token)?;
        self.with_command(token, Reading::AnyToken)
    }

    /// It gives the token alone, which comes back in a register, and may be a shield.
    #[inline(never)]
    fn expand_from(&mut self, mut token: Token) -> Scan<Token> {
        loop {
            match self.state.tables.command(token) {
                Command::Undefined => {
                    self.warn_of_undefined(token);
                    return Ok(token);
                }
                command if command.expands() => self.expand(token, command, Role::Expansion)?,
                _ => return Ok(token),
            }
            self.pause_if_asked()?;
            token = self.next_raw(Reading::Ordinary)?;
        }
    }

    /// Expands a macro or an expandable primitive, once.
    #[inline(always)]
    pub fn expand(&mut self, head: Token, command: Command, role: Role) -> Scan {
        self.report_waiting(head)?;
        match command {
            Command::Macro => self.call_macro(head),
            Command::Latex { .. } => {
                self.state.input.note_use_of_latex();
                self.call_macro(head)
            }
            Command::Expandable(Expandable::Fi) if self.quick_fi() => Ok(()),
            Command::If(test) if self.quick_conditional(head, test) => Ok(()),
            _ => self.wait((head, command), role, |this| this.expand_primitive(head, command)),
        }
    }

    #[inline(always)]
    pub fn expand_primitive(&mut self, head: Token, command: Command) -> Scan {
        match command {
            Command::If(test) => self.conditional(head, test, false),
            Command::Expandable(expandable) => self.convert(head, expandable),
            _ => Ok(()),
        }
    }

    fn convert(&mut self, head: Token, expandable: Expandable) -> Scan {
        use Expandable::*;
        match expandable {
            ExpandAfter => self.expand_after(),
            NoExpand => self.no_expand(),
            CsName => self.build_name(head),
            Expanded | Unexpanded => self.give_text(expandable == Expanded),
            ScanTokens => self.scan_tokens(head),
            Input => self.input(head),
            EndInput => self.end_input(),
            Primitive => self.original_primitive(),
            Unless => self.unless(head),
            Else | Or | Fi => self.end_branch(head, expandable),
            The => self.the(head),
            Number => self.number(head),
            Roman => self.roman_numeral(head),
            String => self.string(head),
            Meaning => self.meaning(head),
            Detokenize => self.detokenize(head),
            StringCompare => self.compare_strings(head),
            EscapeHex | UnescapeHex | EscapeString | EscapeName => self.escape(head, expandable),
            FileSize => self.file_size(head),
            UniformDeviate => self.uniform_deviate(head),
            JobName | FontName | EtexRevision | PdftexRevision | PdftexBanner => {
                self.fact(head, expandable)
            }
            Unavailable(_) => Err(self.unavailable(head)),
        }
    }

    /// Ends an expansion, whose result is all that was gathered from `start` on.
    #[inline(always)]
    pub fn give(&mut self, start: usize, explain: impl Fn(&State, &[Token]) -> String) -> Scan {
        self.give_as(StepKind::Expand, start, explain)
    }

    #[inline(always)]
    pub fn give_as(
        &mut self,
        kind: StepKind,
        start: usize,
        explain: impl Fn(&State, &[Token]) -> String,
    ) -> Scan {
        self.report_result(kind, start, explain)?;
        if self.role() != Role::Insertion {
            self.state.input.pending.push_all(&self.state.gathered[start..]);
            self.state.gathered.truncate(start);
        } else if self.is_watched() {
            self.report_insertion(start);
        }
        Ok(())
    }

    /// As `give`, for characters that have no category of their own.
    #[inline(always)]
    pub fn give_bytes(
        &mut self,
        head: Token,
        text: &[u8],
        explain: impl Fn(&State, &[Token]) -> String,
    ) -> Scan {
        self.pay_for(text.len(), TOKEN_WORK)?;
        let start = self.state.gathered.len();
        self.state.gathered.extend(text.iter().map(|&byte| Token::printed(byte, head.at())));
        self.give(start, explain)
    }
}
