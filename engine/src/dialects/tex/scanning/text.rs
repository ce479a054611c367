//! A balanced text in braces, such as the body of a definition.

use crate::dialects::tex::expander::Expander;
use crate::dialects::tex::expansion::TOKEN_WORK;
use crate::dialects::tex::reading::input::Reading;
use crate::dialects::tex::reading::token::Token;
use crate::dialects::tex::report::record::Wanted;
use crate::dialects::tex::tables::command::{Command, Expandable, Prefix};
use crate::dialects::tex::waits::{Role, Scan, once};
use crate::tex_syntax::{Category, Shape, TexToken};

#[derive(Clone, Copy, Default)]
struct Progress {
    start: Option<usize>,
    depth: usize,
    /// A `#` in a definition, which the next token gives its sense.
    hash: Option<Token>,
}

impl<const OBSERVED: bool> Expander<'_, '_, OBSERVED> {
    /// Finds the `{`, gathers the text after it, and says where that starts.
    pub fn text(&mut self, expands: bool) -> Scan<usize> {
        self.want(Wanted::Brace);
        self.resumable(|this, opened: &mut Option<()>| {
            once!(
                *opened,
                match this.take_after_filler()? {
                    (_, Command::Character(Category::BeginGroup, _)) => {}
                    (token, _) => return Err(this.missing("`{`", token, "put its text in braces")),
                }
            );
            this.rest_of_text(expands, None).map(|(start, _)| start)
        })
    }

    /// A text as TeX would print it.
    pub fn text_as_bytes(&mut self, expands: bool) -> Scan<Vec<u8>> {
        let start = self.text(expands)?;
        self.drain_as_bytes(start)
    }

    pub fn drain_as_bytes(&mut self, start: usize) -> Scan<Vec<u8>> {
        self.pay_for(self.state.printed_len(&self.state.gathered[start..]), TOKEN_WORK)?;
        let mut text = Vec::new();
        self.state.print_list(&self.state.gathered[start..], &mut text);
        self.state.gathered.truncate(start);
        Ok(text)
    }

    /// Gathers up to the `}` that matches a `{` already taken, and gives the start and that brace.
    /// For the body of a definition, `parameters` is how many it has.
    pub fn rest_of_text(&mut self, expands: bool, parameters: Option<u8>) -> Scan<(usize, Token)> {
        self.want(if expands { Wanted::ExpandedText } else { Wanted::Text });
        let (start, close) = self.resumable(|this, text: &mut Progress| {
            let start = once!(text.start, {
                let waits = &mut this.state.waits;
                waits.texts.push(waits.asker().map(|wait| wait.head).unwrap_or_default());
                this.state.gathered.len()
            });
            loop {
                let token = if expands {
                    this.next_in_text()?
                } else {
                    this.next_token(Reading::Ordinary)?
                };
                this.report_finished(token);
                let shape = match parameters {
                    Some(_) => this.state.tables.explicit_hash(token).shape(),
                    None => token.shape(),
                };
                match (text.hash.take(), shape, parameters) {
                    (Some(_), Shape::Hash, _) => {}
                    (Some(hash), _, count) => {
                        let slot = this.slot(hash, token, count.unwrap_or(0))?;
                        this.state.gathered.push(slot);
                        continue;
                    }
                    (_, Shape::Hash, Some(_)) => {
                        text.hash = Some(token);
                        continue;
                    }
                    (_, Shape::Close, _) if text.depth == 0 => return Ok((start, token)),
                    (_, Shape::Close, _) => text.depth -= 1,
                    (_, Shape::Open, _) => text.depth += 1,
                    _ => {}
                }
                this.state.gathered.push(token);
            }
        })?;
        self.state.waits.texts.pop();
        self.note_gathered(start, close);
        self.pay(TOKEN_WORK * (self.state.gathered.len() - start))?;
        Ok((start, close))
    }

    fn slot(&mut self, hash: Token, digit: Token, count: u8) -> Scan<Token> {
        match digit.other().map(|byte| byte.wrapping_sub(b'1')) {
            Some(index) if index < count => Ok(Token::slot(index, hash.at())),
            _ => Err(self.illegal_parameter(hash, digit, count)),
        }
    }

    /// As `next_expanded`, but `\protected` macros and the results of `\the` and its kin stay.
    #[inline(always)]
    fn next_in_text(&mut self) -> Scan<Token> {
        use Expandable::{Detokenize, The, Unexpanded};
        loop {
            let (token, command) = self.next_command(Reading::Ordinary)?;
            let is_protected = || {
                self.state
                    .tables
                    .definition(token)
                    .is_some_and(|found| found.prefixes.has(Prefix::Protected))
            };
            let role = match command {
                _ if !command.is_expandable() => return Ok(token),
                Command::Undefined => {
                    self.warn_of_undefined(token);
                    return Ok(token);
                }
                Command::Macro | Command::Latex { .. } if is_protected() => return Ok(token),
                Command::Expandable(The | Unexpanded | Detokenize) => Role::Insertion,
                _ => Role::Expansion,
            };
            self.expand(token, command, role)?;
            self.pause_if_asked()?;
        }
    }
}
