//! Operands that lie ready among the pending tokens, with nothing to expand.

use crate::dialects::tex::expansion::conditionals::Skipper;
use crate::dialects::tex::reading::token::{Token, other};
use crate::dialects::tex::tables::Tables;
use crate::dialects::tex::tables::command::{Command, Expandable};
use crate::dialects::tex::tables::variables::{Bank, Variable};
use crate::tex_syntax::number;

/// Any number with this many digits fits.
const SAFE_DIGITS: usize = 9;

/// Each method gives what the full scanner would, or `None` to leave the whole job to it.
pub struct Ready<'s> {
    tokens: &'s [Token],
    tables: &'s Tables,
    taken: usize,
}

impl<'s> Ready<'s> {
    #[inline(always)]
    pub fn new(tokens: &'s [Token], tables: &'s Tables) -> Self {
        Self { tokens, tables, taken: 0 }
    }

    #[inline(always)]
    pub fn taken(&self) -> usize {
        self.taken
    }

    #[inline(always)]
    fn peek(&self) -> Option<Token> {
        self.tokens.get(self.taken).copied()
    }

    #[inline(always)]
    fn take(&mut self) -> Option<Token> {
        self.peek().inspect(|_| self.taken += 1)
    }

    /// Takes spaces, and gives the token after them.
    #[inline(always)]
    fn peek_solid(&mut self) -> Option<(Token, Command)> {
        loop {
            let token = self.peek()?;
            match self.tables.command(token) {
                command if command.is_space() => self.taken += 1,
                command => return (!command.is_expandable()).then_some((token, command)),
            }
        }
    }

    /// A name that `\countdef` has made, and its value.
    #[inline(always)]
    pub fn count(&mut self) -> Option<(Variable, i32)> {
        let Command::Variable(Bank::Count, index) = self.tables.command(self.take()?) else {
            return None;
        };
        let count = Variable(Bank::Count, index);
        Some((count, self.tables.number(count)))
    }

    #[inline(always)]
    pub fn integer(&mut self) -> Option<i32> {
        loop {
            let token = self.take()?;
            match self.tables.command(token) {
                Command::Variable(Bank::Count, index) => {
                    return Some(self.tables.number(Variable(Bank::Count, index)));
                }
                Command::CharDef(code) => return Some(code.into()),
                command if command.is_space() => {}
                _ if token.is(other(b'-')) => {
                    let first = self.take()?;
                    return self.constant(first).map(|size| -size);
                }
                _ => return self.constant(token),
            }
        }
    }

    #[inline(always)]
    fn constant(&mut self, first: Token) -> Option<i32> {
        let (mut value, last) = (first.digit()?, self.taken + SAFE_DIGITS - 1);
        while let Some(digit) = self.peek()?.digit() {
            if self.taken == last {
                return None;
            }
            (value, self.taken) = (10 * value + digit, self.taken + 1);
        }
        let next = self.tables.command(self.peek()?);
        self.taken += usize::from(next.is_space());
        (!next.is_expandable()).then_some(value)
    }

    #[inline(always)]
    pub fn optional_equals(&mut self) -> Option<()> {
        self.taken += usize::from(self.peek_solid()?.0.is(other(b'=')));
        Some(())
    }

    #[inline(always)]
    pub fn keyword(&mut self, word: &str) -> Option<bool> {
        let (first, _) = self.peek_solid()?;
        if !first.spells(*word.as_bytes().first()?) {
            return Some(false);
        }
        let letters = self.tokens.get(self.taken..self.taken + word.len())?;
        self.taken += word.len();
        letters.iter().zip(word.bytes()).all(|(token, letter)| token.spells(letter)).then_some(true)
    }

    /// What follows `\ifnum`.
    #[inline(always)]
    pub fn comparison(&mut self) -> Option<bool> {
        let left = self.integer()?;
        let order = self.take()?.other().and_then(number::relation)?;
        Some(left.cmp(&self.integer()?) == order)
    }

    /// Skips a branch, and gives what ends it and how many tokens went.
    #[inline(always)]
    pub fn branch(&mut self) -> Option<(Expandable, usize)> {
        let (len, end) = Skipper::default().find(self.tokens.get(self.taken..)?, self.tables)?;
        self.taken += len;
        Some((end, len))
    }
}
