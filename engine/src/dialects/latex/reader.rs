//! Reading arguments. Every token taken goes into a log, so that a command that turns out to stay
//! can be put back, or written, just as it was.

use std::ops::Range;

use super::input::Input;
use super::macros::unbraced;
use super::names::{BEGIN, END};
use super::token::{Kind, Token};

pub(super) type Log = Vec<Token>;

/// Why an argument could not be read.
#[derive(Clone, Copy)]
pub(super) enum Miss {
    /// This brace or bracket is never closed.
    Unclosed(Token),
    /// The group or the input ends first.
    Missing,
    /// This token does not come.
    Expected(Token),
    Paragraph,
    /// What follows this `#` is no parameter of the macro.
    Parameter(Token),
    /// The text is not of a form that the expander knows.
    Unsupported,
}

pub(super) type Read<T = Range<usize>> = Result<T, Miss>;

impl Input<'_> {
    /// The next single token that TeX sees.
    pub fn take(&mut self, log: &mut Log) -> Token {
        loop {
            let token = self.next();
            if token.kind == Kind::End {
                return token;
            }
            let token = self.single(token);
            log.push(token);
            if !token.is_unseen() {
                return token;
            }
        }
    }

    pub fn take_solid(&mut self, log: &mut Log) -> Token {
        loop {
            let token = self.take(log);
            if token.kind != Kind::Space {
                return token;
            }
        }
    }

    /// Puts back all that the log holds from `start` on.
    pub fn give_back(&mut self, log: &mut Log, start: usize) {
        self.unread_all(&log[start..]);
        log.truncate(start);
    }

    /// Takes the next token, after any spaces, only if it is this character.
    pub fn take_if(&mut self, byte: u8, log: &mut Log) -> Option<Token> {
        let start = log.len();
        let token = self.take_solid(log);
        if self.first_byte(token) == Some(byte) {
            return Some(token);
        }
        self.give_back(log, start);
        None
    }

    /// The inside of the group that `open` began.
    pub fn take_rest_of_group(&mut self, open: Token, log: &mut Log) -> Read {
        let (start, mut depth) = (log.len(), 0_usize);
        loop {
            let token = self.next();
            match token.kind {
                Kind::End => return Err(Miss::Unclosed(open)),
                Kind::Open => depth += 1,
                Kind::Close if depth == 0 => {
                    log.push(token);
                    return Ok(start..log.len() - 1);
                }
                Kind::Close => depth -= 1,
                _ => {}
            }
            log.push(token);
        }
    }

    /// One token, or a group without its braces.
    pub fn take_argument(&mut self, log: &mut Log) -> Read {
        let token = self.take_solid(log);
        match token.kind {
            Kind::Open => self.take_rest_of_group(token, log),
            Kind::Close | Kind::End => Err(Miss::Missing),
            _ => Ok(log.len() - 1..log.len()),
        }
    }

    /// The same, but quicker for a few words in braces.
    #[inline]
    pub fn take_plain_argument(&mut self, log: &mut Log) -> Read {
        if self.is_reading_file()
            && let Some(group) = self.lexer.next_plain_group(self.categories)
        {
            group.into_iter().for_each(|token| log.push(token));
            return Ok(log.len() - 2..log.len() - 1);
        }
        self.take_argument(log)
    }

    /// The shortest balanced text before `delimiter`. Matching spends from `work`, since a long
    /// delimiter can be tried at every place.
    pub fn take_until(&mut self, delimiter: &[Token], log: &mut Log, work: &mut u64) -> Read {
        let (start, Some(&last)) = (log.len(), delimiter.last()) else {
            return Err(Miss::Unsupported);
        };
        loop {
            let token = self.take(log);
            if self.same(token, last)
                && let Some(end) = self.delimiter_start(delimiter, &log[start..], work)
            {
                if token.kind == Kind::Open {
                    self.give_back(log, log.len() - 1);
                }
                let inside = unbraced(&log[start..start + end]);
                return Ok(start + inside.start..start + inside.end);
            }
            match token.kind {
                Kind::Open => _ = self.take_rest_of_group(token, log)?,
                Kind::Close | Kind::End => return Err(Miss::Expected(delimiter[0])),
                _ => {}
            }
        }
    }

    fn delimiter_start(
        &self,
        delimiter: &[Token],
        read: &[Token],
        work: &mut u64,
    ) -> Option<usize> {
        let mut seen = read.iter().enumerate().rev().filter(|(_, token)| !token.is_unseen());
        delimiter.iter().rev().try_fold(0, |_, &wanted| {
            *work += 10;
            seen.next().filter(|(_, token)| self.same(**token, wanted)).map(|(index, _)| index)
        })
    }

    /// `[...]`, if it is there.
    pub fn take_option(&mut self, log: &mut Log) -> Read<Option<Range<usize>>> {
        let Some(open) = self.take_if(b'[', log) else { return Ok(None) };
        let inside = self.take_until(&[Token::character(b']', open)], log, &mut 0);
        inside.map(Some).map_err(|_| Miss::Unclosed(open))
    }

    /// The text up to the `close` that matches `open`.
    pub fn take_nested(&mut self, open: Token, close: Token, log: &mut Log) -> Read {
        let (start, mut depth) = (log.len(), 0_usize);
        loop {
            let token = self.take(log);
            match token.kind {
                Kind::Open => _ = self.take_rest_of_group(token, log)?,
                Kind::Close | Kind::End => return Err(Miss::Unclosed(open)),
                _ if self.same(token, close) && depth == 0 => {
                    let inside = unbraced(&log[start..log.len() - 1]);
                    return Ok(start + inside.start..start + inside.end);
                }
                _ if self.same(token, close) => depth -= 1,
                _ => depth += usize::from(self.same(token, open)),
            }
        }
    }

    /// The text before the `\end` of the current environment.
    pub fn take_body(&mut self, trims_spaces: bool, log: &mut Log) -> Read {
        let (start, beside) = (log.len(), Token::default());
        self.take_nested(Token::control(BEGIN, beside), Token::control(END, beside), log)
            .map_err(|_| Miss::Expected(Token::control(END, beside)))?;
        self.give_back(log, log.len() - 1);
        let is_trimmed = |token: &&Token| trims_spaces && token.is_blank();
        let start = start + log[start..].iter().take_while(is_trimmed).count();
        Ok(start..log.len() - log[start..].iter().rev().take_while(is_trimmed).count())
    }

    /// The characters of a list that holds nothing else.
    pub fn plain_text(&self, tokens: &[Token]) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        for &token in tokens.iter().filter(|token| !token.is_unseen()) {
            match token.kind {
                Kind::Text if text.len() < 1 << 16 => text.extend_from_slice(self.texts.of(token)),
                Kind::Space => text.push(b' '),
                _ => return None,
            }
        }
        Some(text)
    }
}
