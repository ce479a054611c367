//! The operands of primitives (The TeXbook, chapter 24). Reading one expands what comes.

pub mod careful;
mod expressions;
mod integers;
mod lengths;
mod quantities;
mod ready;
mod shortcuts;
mod text;

use super::expander::Expander;
use super::reading::input::Reading;
use super::reading::token::{Token, other};
use super::report::record::Wanted;
use super::tables::command::Command;
use super::waits::{Scan, once};
use crate::tex_syntax::Category;

const LONGEST_FILE_NAME: usize = 1024;

impl<const OBSERVED: bool> Expander<'_, '_, OBSERVED> {
    /// As `next_expanded`, for a token that becomes part of the primitive at hand.
    #[inline(always)]
    pub fn take_expanded(&mut self) -> Scan<(Token, Command)> {
        let (token, command) = self.next_expanded()?;
        self.note_taken(token);
        Ok((token, command))
    }

    /// The first that is no space.
    #[inline(always)]
    pub fn take_solid(&mut self) -> Scan<(Token, Command)> {
        loop {
            let (token, command) = self.take_expanded()?;
            if !command.is_space() {
                return Ok((token, command));
            }
        }
    }

    /// The first that is neither a space nor `\relax`.
    #[inline]
    pub fn take_after_filler(&mut self) -> Scan<(Token, Command)> {
        loop {
            let (token, command) = self.take_solid()?;
            if !command.is_relax() {
                return Ok((token, command));
            }
        }
    }

    #[inline]
    pub fn optional_space(&mut self) -> Scan {
        let (token, command) = self.take_expanded()?;
        if !command.is_space() {
            self.put_back(token);
        }
        Ok(())
    }

    #[inline]
    pub fn optional_equals(&mut self) -> Scan {
        let (token, _) = self.take_solid()?;
        if !token.is(other(b'=')) {
            self.put_back(token);
        }
        Ok(())
    }

    /// Takes the word if it comes, in either case and with any categories. Spaces before it go
    /// even if it does not.
    #[inline(always)]
    pub fn keyword(&mut self, word: &str) -> Scan<bool> {
        self.read_ready(|ready| ready.keyword(word)).map_or_else(|| self.read_keyword(word), Ok)
    }

    #[inline(never)]
    fn read_keyword(&mut self, word: &str) -> Scan<bool> {
        self.resumable(|this, matched: &mut usize| {
            while let Some(&wanted) = word.as_bytes().get(*matched) {
                let (token, command) = this.take_expanded()?;
                if token.spells(wanted) {
                    this.state.gathered.push(token);
                    *matched += 1;
                } else if *matched > 0 || !command.is_space() {
                    this.put_back(token);
                    for _ in 0..*matched {
                        let letter = this.state.gathered.pop().unwrap_or_default();
                        this.put_back(letter);
                    }
                    return Ok(false);
                }
            }
            this.state.gathered.truncate(this.state.gathered.len() - word.len());
            Ok(true)
        })
    }

    /// The index of the first of these words that comes.
    pub fn any_keyword(&mut self, words: &[&str]) -> Scan<Option<usize>> {
        self.resumable(|this, tried: &mut usize| {
            while let Some(word) = words.get(*tried) {
                if this.keyword(word)? {
                    return Ok(Some(*tried));
                }
                *tried += 1;
            }
            Ok(None)
        })
    }

    /// The token that is to get a meaning.
    pub fn definable(&mut self) -> Scan<Token> {
        loop {
            let (token, command) = self.take(Reading::Ordinary)?;
            if token.is_definable() {
                return Ok(token);
            } else if !command.is_space() {
                return Err(self.not_definable(token));
            }
        }
    }

    /// A name in braces, or one that ends at a space or a command. Quotes protect spaces.
    pub fn file_name(&mut self) -> Scan<Vec<u8>> {
        self.want(Wanted::FileName);
        let mut name =
            self.resumable(|this, (is_braced, name): &mut (Option<bool>, Vec<u8>)| {
                if once!(*is_braced, {
                    let (token, command) = this.take_after_filler()?;
                    this.put_back(token);
                    matches!(command, Command::Character(Category::BeginGroup, _))
                }) {
                    return this.text_as_bytes(true);
                }
                loop {
                    match this.take_expanded()? {
                        (_, Command::Character(_, b' '))
                            if name.iter().filter(|&&byte| byte == b'"').count() % 2 == 0 =>
                        {
                            break;
                        }
                        (_, Command::Character(_, byte)) if name.len() < LONGEST_FILE_NAME => {
                            name.push(byte)
                        }
                        (token, _) => break this.put_back(token),
                    }
                }
                Ok(std::mem::take(name))
            })?;
        name.retain(|&byte| byte != b'"');
        Ok(name)
    }
}
