//! A reader of unexpanded tokens that can go on into the files.

use crate::dialects::tex::expander::Expander;
use crate::dialects::tex::expansion::TOKEN_WORK;
use crate::dialects::tex::reading::input::Reading;
use crate::dialects::tex::reading::token::{END, Token};
use crate::dialects::tex::waits::Scan;
use crate::tex_syntax::TokenReader;

/// It leaves the tokens that it took in the expander's `call`.
pub struct Careful<'e, 'c, 'a, const OBSERVED: bool> {
    expander: &'e mut Expander<'c, 'a, OBSERVED>,
    reading: Reading,
    result: Scan,
}

impl<'e, 'c, 'a, const OBSERVED: bool> Careful<'e, 'c, 'a, OBSERVED> {
    pub fn new(expander: &'e mut Expander<'c, 'a, OBSERVED>, reading: Reading) -> Self {
        expander.call.clear();
        Self { expander, reading, result: Ok(()) }
    }

    /// The fault that made the tokens seem to end, if one did.
    pub fn finish(self) -> Scan {
        self.result
    }
}

impl<const OBSERVED: bool> TokenReader for Careful<'_, '_, '_, OBSERVED> {
    type Token = Token;

    #[inline]
    fn take(&mut self) -> Token {
        match self.expander.pay(TOKEN_WORK).and_then(|()| self.expander.next_token(self.reading)) {
            Ok(mut token) => {
                if matches!(self.reading, Reading::Definition(_)) {
                    token = self.expander.state.tables.explicit_hash(token);
                }
                self.expander.call.extend((!token.is(END)).then_some(token));
                token
            }
            Err(unwind) => {
                self.result = Err(unwind);
                Token::default()
            }
        }
    }

    fn put_back(&mut self) {
        if let Some(token) = self.expander.call.pop() {
            self.expander.state.input.pending.push(token);
        }
    }

    fn log(&self) -> &[Token] {
        &self.expander.call
    }

    fn same(&self, left: Token, right: Token) -> bool {
        left.is(right.code())
    }

    fn byte(&self, token: Token) -> Option<u8> {
        token.other()
    }

    fn count_comparison(&mut self) {
        self.expander.add_work(TOKEN_WORK);
    }
}
