//! What a token can mean.

use super::variables::{Bank, Kind, Variable};
use crate::tex_syntax::Category;

/// The expandable meanings come first, so that one comparison finds them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(4))]
pub enum Command {
    Macro,
    /// A macro of the LaTeX prelude. A library takes such names as a sign that it runs under
    /// LaTeX, so until a file uses one, its tests find them undefined, or `\relax` after `\csname`.
    Latex {
        seems_relax: bool,
    },
    Expandable(Expandable),
    If(Test),
    /// Put before a token by `\noexpand`.
    Shield,
    #[default]
    Undefined,
    /// What an expandable token means behind a shield: it acts as `\relax`.
    Shielded,
    Relax,
    Character(Category, u8),
    CharDef(u8),
    MathCharDef(u16),
    Variable(Bank, u16),
    /// `\count` or `\catcode`, say, which a number makes a variable.
    Indexed(Bank),
    Quantity(Quantity),
    Assignment(Assignment),
    Prefix(Prefix),
    Action(Action),
    Font(u16),
    /// A row of the table of typesetting commands, and a name in it.
    Typeset(u8, u8),
    /// There is no more input.
    End,
}

impl Command {
    #[inline(always)]
    pub fn is_expandable(self) -> bool {
        use Command::{Expandable, If, Latex, Macro, Shield, Undefined};
        matches!(self, Macro | Latex { .. } | Expandable(_) | If(_) | Shield | Undefined)
    }

    /// Whether expanding it changes anything. TeX would stop at an undefined token; here it stays.
    #[inline(always)]
    pub fn expands(self) -> bool {
        matches!(self, Self::Macro | Self::Latex { .. } | Self::Expandable(_) | Self::If(_))
    }

    #[inline(always)]
    pub fn is_space(self) -> bool {
        matches!(self, Self::Character(Category::Space, _))
    }

    #[inline(always)]
    pub fn is_relax(self) -> bool {
        matches!(self, Self::Relax | Self::Shielded)
    }

    /// Whether it has a value, which can stand where a number is wanted.
    #[inline(always)]
    pub fn is_internal(self) -> bool {
        use Assignment::{Font, FontDimen, FontInteger};
        use Command::{CharDef, Indexed, MathCharDef, Quantity, Variable};
        matches!(self, CharDef(_) | MathCharDef(_) | Variable(..) | Indexed(_) | Quantity(_))
            || matches!(self, Self::Font(_) | Self::Assignment(Font | FontDimen | FontInteger(_)))
    }
}

impl From<Variable> for Command {
    fn from(Variable(bank, index): Variable) -> Self {
        Self::Variable(bank, index)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expandable {
    ExpandAfter,
    NoExpand,
    CsName,
    Expanded,
    Unexpanded,
    Detokenize,
    ScanTokens,
    Input,
    EndInput,
    Unless,
    Else,
    Or,
    Fi,
    The,
    Number,
    Roman,
    String,
    Meaning,
    JobName,
    FontName,
    EtexRevision,
    PdftexRevision,
    PdftexBanner,
    StringCompare,
    EscapeHex,
    UnescapeHex,
    EscapeString,
    EscapeName,
    FileSize,
    UniformDeviate,
    Primitive,
    /// One of pdfTeX's that has no counterpart here; the number tells them apart.
    Unavailable(u8),
}

/// `as i32` is what `\currentiftype` gives, less one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Character,
    Category,
    Number,
    Dimen,
    Odd,
    Vertical,
    Horizontal,
    Math,
    Inner,
    Void,
    Hbox,
    Vbox,
    Meaning,
    Eof,
    True,
    False,
    Case,
    Defined,
    CsName,
    FontChar,
    InCsName,
    Primitive,
    AbsNumber,
    AbsDimen,
}

/// A value that can be read and is no variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Expression(Kind),
    GlueStretch,
    GlueShrink,
    GlueStretchOrder,
    GlueShrinkOrder,
    GlueToMu,
    MuToGlue,
    InputLine,
    GroupLevel,
    GroupType,
    IfLevel,
    IfType,
    IfBranch,
    RandomSeed,
    EtexVersion,
    PdftexVersion,
    ShellEscape,
    LastObject,
    /// Only typesetting could give it; the number tells them apart.
    Typeset(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assignment {
    Def {
        is_global: bool,
        expands: bool,
    },
    Let,
    FutureLet,
    CharDef,
    MathCharDef,
    /// `\countdef` and its kin.
    RegisterDef(Bank),
    Arithmetic(Operation),
    Read,
    ReadLine,
    Font,
    FontDimen,
    /// `\hyphenchar` is 0, and `\skewchar` 1.
    FontInteger(u8),
    /// `\batchmode` and its kin.
    Interaction(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Advance,
    Multiply,
    Divide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Global = 1,
    Long = 2,
    Outer = 4,
    Protected = 8,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Prefixes(u8);

impl Prefixes {
    #[inline]
    pub fn has(self, prefix: Prefix) -> bool {
        self.0 & prefix as u8 != 0
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub fn with(self, prefix: Prefix, is_on: bool) -> Self {
        Self(if is_on { self.0 | prefix as u8 } else { self.0 & !(prefix as u8) })
    }

    /// In the order that `\meaning` gives them.
    pub fn iter(self) -> impl Iterator<Item = Prefix> {
        let all = [Prefix::Global, Prefix::Protected, Prefix::Long, Prefix::Outer];
        all.into_iter().filter(move |&prefix| self.has(prefix))
    }
}

/// The commands that are neither expanded nor assignments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Par,
    ControlSpace,
    Char,
    Unskip,
    LeaveVertical,
    IgnoreSpaces,
    BeginGroup,
    EndGroup,
    AfterGroup,
    AfterAssignment,
    Uppercase,
    Lowercase,
    EndCsName,
    Message,
    ErrorMessage,
    Show,
    ShowThe,
    ShowTokens,
    Immediate,
    Write,
    /// A `\write` whose time has come.
    WriteNow,
    OpenOut,
    CloseOut,
    OpenIn,
    CloseIn,
    SetRandomSeed,
    PdfObject,
    End,
    Dump,
}
