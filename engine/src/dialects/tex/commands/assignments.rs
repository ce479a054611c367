//! The assignments that give a variable a value.

use crate::dialects::tex::expander::Expander;
use crate::dialects::tex::reading::token::Token;
use crate::dialects::tex::tables::command::{Assignment, Command, Operation, Prefix};
use crate::dialects::tex::tables::fonts::{Font, design_size};
use crate::dialects::tex::tables::values::{Value, within};
use crate::dialects::tex::tables::variables::{
    Bank, FONT, GLOBAL_DEFS, INTERACTION, Kind, Variable,
};
use crate::dialects::tex::tables::{List, Scope};
use crate::dialects::tex::waits::{Scan, once};
use crate::observer::StepKind;

impl<const OBSERVED: bool> Expander<'_, '_, OBSERVED> {
    #[inline]
    pub fn scope(&self, is_global: bool) -> Scope {
        match self.state.tables.number(GLOBAL_DEFS) {
            0 if is_global || self.state.prefixes.has(Prefix::Global) => Scope::Global,
            1.. => Scope::Global,
            _ => Scope::Local,
        }
    }

    pub fn assignment(&mut self, head: Token, assignment: Assignment) -> Scan {
        use Assignment::*;
        match assignment {
            Def { is_global, expands } => self.define_macro(head, is_global, expands),
            Let => self.let_token(),
            FutureLet => self.future_let(),
            CharDef | MathCharDef | RegisterDef(_) => self.define_shorthand(assignment),
            Arithmetic(operation) => self.arithmetic(head, operation),
            Read | ReadLine => self.read(head, assignment == ReadLine),
            Font => self.define_font(),
            FontDimen => self.set_font_parameter(),
            FontInteger(which) => self.set_font_integer(which),
            Interaction(mode) => {
                self.state.tables.set_number(INTERACTION, mode.into(), Scope::Global);
                Ok(())
            }
        }
    }

    pub fn assign_indexed(&mut self, head: Token, bank: Bank) -> Scan {
        self.resumable(|this, variable: &mut Option<Variable>| {
            let variable = once!(*variable, this.index(bank)?);
            this.assign(head, variable)
        })
    }

    pub fn assign(&mut self, head: Token, variable: Variable) -> Scan {
        let Some(kind) = variable.0.kind() else {
            let list = self.after_equals(|this| this.token_list())?;
            let scope = self.scope(false);
            self.state.tables.set_list(variable, list, scope);
            return self.report_assignment(head, variable, scope);
        };
        let value = self.after_equals(|this| this.value(kind))?;
        if let Some(largest) = variable.0.largest_code()
            && (value.number() > largest || value.number() < 0 && variable.0 != Bank::Delcode)
        {
            return Err(self.out_of_range(value.number(), largest, "this code"));
        }
        self.set(head, variable, value)
    }

    #[inline(always)]
    fn after_equals<T>(&mut self, operand: impl FnOnce(&mut Self) -> Scan<T>) -> Scan<T> {
        self.resumable(|this, equals: &mut Option<()>| {
            once!(*equals, this.optional_equals()?);
            operand(this)
        })
    }

    #[inline(always)]
    fn set(&mut self, name: Token, variable: Variable, value: Value) -> Scan {
        let scope = self.scope(false);
        self.state.tables.set_value(variable, value, scope);
        self.report_assignment(name, variable, scope)
    }

    #[inline(always)]
    fn report_assignment(&mut self, name: Token, variable: Variable, scope: Scope) -> Scan {
        self.report(StepKind::Define, |state| state.explain_assignment(name, variable, scope))
            .map(drop)
    }

    /// A text in braces, or another variable's.
    fn token_list(&mut self) -> Scan<List> {
        self.resumable(|this, first: &mut Option<Command>| {
            let first = once!(*first, {
                let (token, command) = this.take_after_filler()?;
                if !matches!(
                    command,
                    Command::Variable(Bank::Toks | Bank::ToksParameter, _)
                        | Command::Indexed(Bank::Toks)
                ) {
                    this.put_back(token);
                }
                command
            });
            let source = match first {
                Command::Variable(bank @ (Bank::Toks | Bank::ToksParameter), index) => {
                    Variable(bank, index)
                }
                Command::Indexed(Bank::Toks) => this.index(Bank::Toks)?,
                _ => {
                    let start = this.text(false)?;
                    return Ok(Some(this.state.gathered.drain(start..).collect()));
                }
            };
            Ok(this.state.tables.shared_list(source))
        })
    }

    #[inline(never)]
    fn arithmetic(&mut self, head: Token, operation: Operation) -> Scan {
        type Locals = (Option<(Token, Command)>, Option<(Variable, Kind)>, Option<bool>);
        let (name, variable, kind, operand) =
            self.resumable(|this, (target, variable, by): &mut Locals| {
                let (name, command) = once!(*target, this.take_expanded()?);
                let (variable, kind) = once!(*variable, this.target(head, name, command)?);
                once!(*by, this.keyword("by")?);
                let operand =
                    this.value(if operation == Operation::Advance { kind } else { Kind::Integer })?;
                Ok((name, variable, kind, operand))
            })?;
        let number = operand.number();
        if kind == Kind::Integer {
            let new = operation.on(self.state.tables.number(variable), number, kind);
            let new = new.ok_or_else(|| self.overflow(head, number == 0))?;
            return self.set(name, variable, Value::Integer(new));
        }
        let old = self.state.tables.value(variable).unwrap_or(operand).glue();
        let new = match operation {
            Operation::Advance => operand.glue().join(old, |one, two| operation.on(one, two, kind)),
            _ => old.map(|part| operation.on(part, number, kind)),
        };
        let new = new.ok_or_else(|| self.overflow(head, number == 0))?;
        self.set(name, variable, Value::of(kind, new))
    }

    #[inline(always)]
    fn target(&mut self, head: Token, token: Token, command: Command) -> Scan<(Variable, Kind)> {
        let variable = match command {
            Command::Variable(bank, index) => Some(Variable(bank, index)),
            Command::Indexed(bank) if bank.largest_code().is_none() => Some(self.index(bank)?),
            _ => None,
        };
        let target = variable.and_then(|variable| Some((variable, variable.0.kind()?)));
        target.ok_or_else(|| {
            self.cannot_follow(head, token, "a register that holds a number, a length or glue")
        })
    }

    fn define_font(&mut self) -> Scan {
        type Locals = (Option<Token>, Option<Vec<u8>>, Option<Option<usize>>);
        let (name, file, size) = self.resumable(|this, (name, file, word): &mut Locals| {
            let name = once!(*name, this.name_to_come()?);
            let file = match file {
                Some(file) => file,
                None => file.insert(this.file_name()?),
            };
            let size = match once!(*word, this.any_keyword(&["at", "scaled"])?) {
                Some(0) => Some(this.dimen()?),
                Some(_) => {
                    let thousandths = i64::from(this.integer_up_to(0x8000, "a magnification")?);
                    design_size(file).map(|size| (i64::from(size) * thousandths / 1000) as i32)
                }
                None => None,
            };
            Ok((name, std::mem::take(file), size))
        })?;
        self.add_work(8 * self.state.fonts.len());
        let font = self.state.fonts.load(Font::new(&file, size, name));
        let font =
            font.ok_or_else(|| self.error_here("there are too many fonts".into(), "define fewer"))?;
        self.define_as(name, Command::Font(font))
    }

    pub fn select_font(&mut self, head: Token, font: u16) {
        let scope = self.scope(false);
        self.state.tables.set_number(FONT, font.into(), scope);
        self.write_command(head);
    }

    fn set_font_parameter(&mut self) -> Scan {
        let ((number, font), value) =
            self.resumable(|this, place: &mut Option<(usize, u16)>| {
                Ok((once!(*place, this.font_parameter()?), this.after_equals(Self::dimen)?))
            })?;
        self.pay_for(self.state.fonts.get(font).lack(number), 1)?;
        self.state.fonts.set_parameter(font, number, value);
        self.note(|_| {
            format!(
                "Parameter {number} of the font is now {}, whatever the group.",
                Value::Dimen(value)
            )
        })
    }

    fn set_font_integer(&mut self, which: u8) -> Scan {
        let (font, value) = self.resumable(|this, font: &mut Option<u16>| {
            Ok((once!(*font, this.font()?), this.after_equals(Self::integer)?))
        })?;
        self.state.fonts.get_mut(font).integers[usize::from(which)] = value;
        self.note(|_| format!("For this font it is now {value}, whatever the group."))
    }
}

impl Operation {
    /// TeX does not look for overflow in a sum.
    #[inline(always)]
    pub fn on(self, old: i32, operand: i32, kind: Kind) -> Option<i32> {
        match self {
            Self::Advance => Some(old.wrapping_add(operand)),
            Self::Multiply => within(i64::from(old) * i64::from(operand), kind),
            Self::Divide => (operand != 0).then(|| old.wrapping_div(operand)),
        }
    }
}
