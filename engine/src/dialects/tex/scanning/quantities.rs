//! The values that TeX holds, and can read where a number is wanted.

use crate::dialects::tex::expander::{Expander, State};
use crate::dialects::tex::expansion::conditionals::Branch;
use crate::dialects::tex::reading::token::Token;
use crate::dialects::tex::tables::command::{Assignment, Command, Quantity};
use crate::dialects::tex::tables::values::Value;
use crate::dialects::tex::tables::variables::{FONT, Variable};
use crate::dialects::tex::waits::{Scan, once};

/// pdfTeX, as TeX Live builds it, has room for no more.
const MOST_FONT_PARAMETERS: i32 = 8_000_000;

impl<const OBSERVED: bool> Expander<'_, '_, OBSERVED> {
    #[inline(always)]
    pub fn internal(&mut self, head: Token, command: Command) -> Scan<Value> {
        match command {
            Command::Variable(bank, index) => self.value_of(head, Variable(bank, index)),
            Command::CharDef(code) => Ok(Value::Integer(code.into())),
            Command::MathCharDef(code) => Ok(Value::Integer(code.into())),
            _ => self.wait_for_value(head, command),
        }
    }

    #[inline(always)]
    fn value_of(&mut self, head: Token, variable: Variable) -> Scan<Value> {
        self.state.tables.value(variable).ok_or_else(|| self.missing_number(head))
    }

    /// A value that has operands of its own.
    pub fn evaluate(&mut self, head: Token, command: Command) -> Scan<Value> {
        match command {
            Command::Quantity(Quantity::Expression(kind)) => self.expression(head, kind),
            Command::Indexed(bank) => {
                self.index(bank).and_then(|variable| self.value_of(head, variable))
            }
            Command::Quantity(quantity) => self.quantity(head, quantity),
            Command::Assignment(Assignment::FontDimen) => {
                let (number, font) = self.font_parameter()?;
                let value = self.state.fonts.get(font).parameter(number);
                value.map(Value::Dimen).ok_or_else(|| self.needs_typesetting(head))
            }
            Command::Assignment(Assignment::FontInteger(which)) => {
                let font = self.font()?;
                Ok(Value::Integer(self.state.fonts.get(font).integers[usize::from(which)]))
            }
            _ => Err(self.missing_number(head)),
        }
    }

    fn quantity(&mut self, head: Token, quantity: Quantity) -> Scan<Value> {
        Ok(match quantity {
            Quantity::GlueStretch => Value::Dimen(self.glue(false)?.stretch.amount),
            Quantity::GlueShrink => Value::Dimen(self.glue(false)?.shrink.amount),
            Quantity::GlueStretchOrder => Value::Integer(self.glue(false)?.stretch.order.into()),
            Quantity::GlueShrinkOrder => Value::Integer(self.glue(false)?.shrink.order.into()),
            Quantity::GlueToMu => Value::MuGlue(self.glue(false)?),
            Quantity::MuToGlue => Value::Glue(self.glue(true)?),
            _ => Value::Integer(
                self.state.status(quantity).ok_or_else(|| self.needs_typesetting(head))?,
            ),
        })
    }

    /// The number and the font after `\fontdimen`.
    pub fn font_parameter(&mut self) -> Scan<(usize, u16)> {
        self.resumable(|this, number: &mut Option<i32>| {
            let number =
                once!(*number, this.integer_up_to(MOST_FONT_PARAMETERS, "a font's parameter")?);
            if number == 0 {
                return Err(this.error_here("a font has no parameter 0".into(), "the first is 1"));
            }
            Ok((number as usize, this.font()?))
        })
    }

    pub fn font(&mut self) -> Scan<u16> {
        let (token, command) = self.take_solid()?;
        self.font_of(token, command)
    }

    pub fn font_of(&mut self, token: Token, command: Command) -> Scan<u16> {
        match command {
            Command::Font(font) => Ok(font),
            Command::Assignment(Assignment::Font) => {
                self.state.tables.number(FONT).try_into().map_err(|_| self.needs_typesetting(token))
            }
            Command::Typeset(..) => Err(self.needs_typesetting(token)),
            _ => Err(self.missing("a font", token, "name one that `\\font` has defined")),
        }
    }

    /// `em` or `ex`.
    pub fn font_unit(&mut self, parameter: usize, unit: &str) -> Scan<i32> {
        let font = u16::try_from(self.state.tables.number(FONT)).ok();
        font.and_then(|font| self.state.fonts.get(font).parameter(parameter)).ok_or_else(|| {
            let message = format!("only typesetting could give the size of `{unit}` in this font");
            self.error_here(message, "use a unit such as `pt`")
        })
    }
}

impl State {
    fn status(&self, quantity: Quantity) -> Option<i32> {
        let conditional = self.conditionals.last();
        Some(match quantity {
            Quantity::InputLine => self.input.files().last().map_or(0, |file| file.lexer.line()),
            Quantity::GroupLevel => self.groups.depth() as i32,
            Quantity::GroupType => self.groups.innermost_type(),
            Quantity::IfLevel => self.conditionals.len() as i32,
            Quantity::IfType => conditional
                .map_or(0, |open| (open.test as i32 + 1) * if open.is_negated { -1 } else { 1 }),
            Quantity::IfBranch => match conditional.map(|open| open.branch) {
                Some(Branch::First | Branch::Case) => 1,
                Some(Branch::Else) => -1,
                _ => 0,
            },
            Quantity::RandomSeed => self.random.seed,
            Quantity::EtexVersion => 2,
            Quantity::PdftexVersion => 140,
            Quantity::ShellEscape => 0,
            Quantity::LastObject => self.last_object,
            _ => return None,
        })
    }
}
