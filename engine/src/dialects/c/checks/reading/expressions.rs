//! Operands, and the operators between them (6.5).

use std::ops::Range;

use super::text::{REACH, Text};
use crate::dialects::c::lexing::Kind;

/// How tightly an operator binds, the loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Assignment,
    Choice,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equality,
    Order,
    Shift,
    Sum,
    Product,
    /// Prefix operators and casts.
    Prefix,
    Postfix,
}

impl Level {
    /// The loosest operator that the right operand of this one may hold outside brackets.
    pub fn of_right_operand(self) -> Self {
        use Level::*;
        match self {
            Assignment | Choice => self,
            Or => And,
            And => BitOr,
            BitOr => BitXor,
            BitXor => BitAnd,
            BitAnd => Equality,
            Equality => Order,
            Order => Shift,
            Shift => Sum,
            Sum => Product,
            Product | Prefix | Postfix => Prefix,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Operator {
    /// The index of its token. For a cast, that of its `)`.
    pub at: usize,
    pub level: Level,
}

/// An expression's operators that lie in no brackets, in order. Postfix ones are left out.
pub struct Shape(pub Vec<Operator>);

impl Text<'_> {
    pub fn binary_level(&self, at: usize) -> Option<Level> {
        Some(match self.word(at) {
            b"=" | b"+=" | b"-=" | b"*=" | b"/=" | b"%=" | b"&=" | b"|=" | b"^=" | b"<<="
            | b">>=" => Level::Assignment,
            b"?" => Level::Choice,
            b"||" => Level::Or,
            b"&&" => Level::And,
            b"|" => Level::BitOr,
            b"^" => Level::BitXor,
            b"&" => Level::BitAnd,
            b"==" | b"!=" => Level::Equality,
            b"<" | b">" | b">>" if self.partner(at).is_some() => return None,
            b"<" | b">" | b"<=" | b">=" => Level::Order,
            b"<<" | b">>" => Level::Shift,
            b"+" | b"-" => Level::Sum,
            b"*" | b"/" | b"%" => Level::Product,
            _ => return None,
        })
    }

    fn is_prefix(&self, at: usize) -> bool {
        matches!(self.word(at), b"-" | b"+" | b"!" | b"~" | b"*" | b"&" | b"++" | b"--" | b"sizeof")
    }

    /// The operators of the expression in `range`. `None` unless it is one expression with no comma
    /// outside its brackets.
    pub fn shape(&self, range: Range<usize>) -> Option<Shape> {
        let (mut operators, mut at, mut open_choices) = (Vec::new(), range.start, 0_usize);
        while operators.len() < REACH {
            at = self.operand(at..range.end, &mut operators)?;
            if at == range.end {
                return (open_choices == 0).then_some(Shape(operators));
            }
            let level = match self.word(at) {
                b":" => {
                    open_choices = open_choices.checked_sub(1)?;
                    Level::Choice
                }
                word => {
                    open_choices += usize::from(word == b"?");
                    self.binary_level(at)?
                }
            };
            operators.push(Operator { at, level });
            at += 1;
        }
        None
    }

    /// The end of the operand that starts the range. Its prefixes and casts go to `operators`.
    pub fn operand(&self, range: Range<usize>, operators: &mut Vec<Operator>) -> Option<usize> {
        let mut at = range.start;
        while at < range.end {
            if self.word(at) == b"sizeof" && self.word(at + 1) == b"(" {
                at += 1;
                break;
            } else if self.is_prefix(at) || self.is_cast(at) && self.past(at) < range.end {
                at = self.past(at);
                operators.push(Operator { at: at - 1, level: Level::Prefix });
            } else if matches!(self.word(at), b"__extension__" | b"::") {
                at += 1;
            } else {
                break;
            }
        }
        // A cast with nothing after it, as in an argument `(long) (int)`, is no operand.
        let is_group = self.word(at) == b"("
            && self.partner(at).is_some()
            && (self.before(at) == b"sizeof"
                || !self.begins_type(at + 1)
                || self.word(self.past(at)) == b"{");
        if at >= range.end || !(is_group || self.is_literal(at) || self.is_identifier(at)) {
            return None;
        }
        at = self.past(at);
        while let Some(end) = self.postfix_end(at).filter(|_| at < range.end) {
            at = end;
        }
        (at <= range.end).then_some(at)
    }

    /// The end of what continues an operand at `at`: a call, an index, a member, `++`, a template's
    /// arguments, an initialiser or one more string.
    pub(super) fn postfix_end(&self, at: usize) -> Option<usize> {
        match self.word(at) {
            b"(" | b"[" | b"<" => Some(self.partner(at)? + 1),
            b"{" if self.is_cpp || self.before(at) == b")" => Some(self.partner(at)? + 1),
            b"." | b"->" | b"::" => self.is_identifier(at + 1).then_some(at + 2),
            b"++" | b"--" => Some(at + 1),
            _ => (self.kind(at) == Some(Kind::String) && self.is_literal(at - 1)).then_some(at + 1),
        }
    }

    /// The start of the operand that ends at `end`, without its prefixes.
    pub fn operand_start(&self, end: usize) -> usize {
        let mut start = end;
        while end - start < REACH && self.ends_operand(start.wrapping_sub(1)) {
            let is_word = self.kind(start - 1) != Some(Kind::Symbolic);
            start = self.partner(start - 1).map_or(start - 1, |open| open.min(start - 1));
            match self.before(start) {
                b"." | b"->" | b"::" => start -= 1,
                _ if is_word => break,
                _ => {}
            }
        }
        start
    }

    /// As `operand_start`, but with a `sizeof` that stands before the operand.
    pub fn sized_operand_start(&self, end: usize) -> usize {
        let start = self.operand_start(end);
        start - usize::from(self.before(start) == b"sizeof")
    }

    /// The operator's first token, which for a cast is its `(`.
    pub fn operator_start(&self, operator: Operator) -> usize {
        self.partner(operator.at).unwrap_or(operator.at)
    }

    /// The start of all that a binary operator has on its left: for the last `-` of `a - b - c`, the `a`.
    pub fn left_operand_start(&self, operator: Operator) -> usize {
        let mut start = self.operand_start(operator.at);
        while let Some(earlier) = self.operator_before(start)
            && earlier.level >= operator.level
            && operator.at - start < REACH
        {
            start = match earlier.level {
                Level::Prefix => self.operator_start(earlier),
                _ => self.operand_start(earlier.at),
            };
        }
        start
    }

    /// The end of all that a binary operator has on its right: for the `+` of `a + b * c`, that of `c`.
    pub fn right_operand_end(&self, operator: Operator) -> Option<usize> {
        let operand_after = |at: usize| self.operand(at + 1..self.tokens.len(), &mut Vec::new());
        let mut end = operand_after(operator.at)?;
        while self.binary_level(end) > Some(operator.level)
            && end - operator.at < REACH
            && let Some(further) = operand_after(end)
        {
            end = further;
        }
        Some(end)
    }

    /// Whether a type begins here. In C++, `float(a)` is a value.
    fn begins_type(&self, at: usize) -> bool {
        let converts = self.is_cpp
            && self.is_among(at, "char short int long float double unsigned bool")
            && self.word(at + 1) == b"("
            && self.word(at + 2) != b"*";
        self.is_type_word(at) && !converts
    }

    /// Whether the `(` at `open` begins a cast. `(x) - 1` is one only if `x` looks like a type.
    pub fn is_cast(&self, open: usize) -> bool {
        let Some(close) = self.partner(open).filter(|_| self.word(open) == b"(") else {
            return false;
        };
        let (first, next) = (open + 1, close + 1);
        let is_argument_list = self.kind(open.wrapping_sub(1)) == Some(Kind::Name)
            && !self.is_among(open - 1, "return else do case __extension__");
        if is_argument_list || self.word(next) == b"{" || close == first {
            return false;
        } else if self.begins_type(first) || matches!(self.before(close), b"*" | b"&") {
            return true;
        } else if close != first + 1 || !self.is_identifier(first) {
            return false;
        }
        let is_tight = self.tokens.get(next + 1).is_some_and(|token| !token.is_spaced());
        match self.word(next) {
            b"-" | b"+" | b"*" | b"&" if is_tight && self.word(next + 1) != b"(" => {
                self.word(first)[0].is_ascii_uppercase() || self.is_type_name(first)
            }
            b"-" | b"+" | b"*" | b"&" | b"(" | b"++" | b"--" => self.is_type_name(first),
            b"!" | b"~" | b"sizeof" => true,
            _ => self.is_literal(next) || self.is_identifier(next),
        }
    }

    /// Whether an operator after this token would have an operand on its left.
    pub fn ends_operand(&self, mut at: usize) -> bool {
        if matches!(self.word(at), b"++" | b"--") {
            at = at.wrapping_sub(1);
        }
        match self.word(at) {
            b"]" => true,
            b")" => {
                self.partner(at).is_some_and(|open| !self.is_cast(open) && self.head(at).is_none())
            }
            _ => self.is_literal(at) || self.is_identifier(at),
        }
    }

    /// The operator that stands before an operand at `start`, and could take it.
    pub fn operator_before(&self, start: usize) -> Option<Operator> {
        let at = start.checked_sub(1)?;
        let level = match self.word(at) {
            b")" => self.is_cast(self.partner(at)?).then_some(Level::Prefix)?,
            _ if self.ends_operand(at.wrapping_sub(1)) => self.binary_level(at)?,
            // After a type, `*` and `&` belong to a declarator.
            _ if self.is_type_word(at.wrapping_sub(1))
                || self.partner(at.wrapping_sub(1)).is_some() && self.before(at) == b">" =>
            {
                return None;
            }
            _ => self.is_prefix(at).then_some(Level::Prefix)?,
        };
        Some(Operator { at, level })
    }

    /// The operator that stands after an operand which ends at `at`.
    pub fn operator_after(&self, at: usize) -> Option<Operator> {
        let level = match self.word(at) {
            b"." | b"->" | b"[" | b"(" | b"++" | b"--" => Level::Postfix,
            _ => self.binary_level(at)?,
        };
        Some(Operator { at, level })
    }

    /// Whether what stands before `start` lets an expression begin there.
    pub fn may_begin_expression(&self, start: usize) -> bool {
        self.begins_statement(start)
            || matches!(self.before(start), b"(" | b"[" | b"," | b"return" | b"case" | b"<")
            || self.operator_before(start).is_some()
    }
}

impl Shape {
    pub fn loosest(&self) -> Option<Level> {
        self.0.iter().map(|operator| operator.level).min()
    }
}
