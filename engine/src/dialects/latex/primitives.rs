//! The commands of TeX and LaTeX that the expander carries out or must follow.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Primitive {
    Define(Definer),
    /// `\global`, `\long`, `\outer`, `\protected`
    Prefix,
    If(Test),
    Unless,
    Else,
    Or,
    Fi,
    Expandable(Expandable),
    NoExpand,
    IfNextChar,
    IfStar,
    Relax,
    Begin,
    End,
    BeginGroup,
    EndGroup,
    BeginMath,
    EndMath,
    EndRow,
    Loop,
    Repeat,
    Input,
    Include,
    IncludeOnly,
    EndInput,
    /// Reads a file that cannot be put in its place.
    ReadFile,
    Class,
    Package,
    MakeAt(bool),
    ShortVerb,
    OuterQuote,
    NewVerbatim,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Definer {
    Def {
        expands: bool,
        is_global: bool,
    },
    Let,
    /// `\NewCommandCopy`, a `\let` whose names may be in braces.
    Copy,
    FutureLet,
    Command(Verb),
    Environment(Verb),
    DocumentCommand(Verb),
    DocumentEnvironment(Verb),
    Operator,
    Delimiters,
    /// `\DeclarePairedDelimiterX`
    DelimitedBody,
    NewIf,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verb {
    New,
    Renew,
    Provide,
    /// Defines the name whether or not it has a meaning.
    Declare,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Test {
    Always(bool),
    Meaning,
    Character,
    Category,
    Number,
    Odd,
    Case,
    Defined,
    NameDefined,
    /// Known only while typesetting.
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expandable {
    ExpandAfter,
    CsName,
    String,
    Detokenize,
    Number,
    Roman,
    The,
    IfUndefined,
    /// `\IfBooleanTF` and its kin. The name's last letters say which branches follow.
    Choice(Choice),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Choice {
    Boolean,
    Value,
    NoValue,
    Blank,
    Empty,
}

use Primitive::{Define, If};

const fn def(expands: bool, is_global: bool) -> Primitive {
    Define(Definer::Def { expands, is_global })
}

const fn choice(choice: Choice) -> Primitive {
    Primitive::Expandable(Expandable::Choice(choice))
}

pub(super) const PRIMITIVES: &[(&str, Primitive)] = &[
    ("def", def(false, false)),
    ("gdef", def(false, true)),
    ("edef protected@edef", def(true, false)),
    ("xdef protected@xdef", def(true, true)),
    ("let", Define(Definer::Let)),
    ("NewCommandCopy RenewCommandCopy DeclareCommandCopy LetLtxMacro", Define(Definer::Copy)),
    ("futurelet", Define(Definer::FutureLet)),
    ("newcommand newrobustcmd algnewcommand", Define(Definer::Command(Verb::New))),
    ("renewcommand renewrobustcmd algrenewcommand", Define(Definer::Command(Verb::Renew))),
    ("providecommand providerobustcmd", Define(Definer::Command(Verb::Provide))),
    ("DeclareRobustCommand", Define(Definer::Command(Verb::Declare))),
    ("newenvironment", Define(Definer::Environment(Verb::New))),
    ("renewenvironment", Define(Definer::Environment(Verb::Renew))),
    (
        "NewDocumentCommand NewExpandableDocumentCommand",
        Define(Definer::DocumentCommand(Verb::New)),
    ),
    (
        "RenewDocumentCommand RenewExpandableDocumentCommand",
        Define(Definer::DocumentCommand(Verb::Renew)),
    ),
    (
        "ProvideDocumentCommand ProvideExpandableDocumentCommand",
        Define(Definer::DocumentCommand(Verb::Provide)),
    ),
    (
        "DeclareDocumentCommand DeclareExpandableDocumentCommand",
        Define(Definer::DocumentCommand(Verb::Declare)),
    ),
    ("NewDocumentEnvironment", Define(Definer::DocumentEnvironment(Verb::New))),
    ("RenewDocumentEnvironment", Define(Definer::DocumentEnvironment(Verb::Renew))),
    ("ProvideDocumentEnvironment", Define(Definer::DocumentEnvironment(Verb::Provide))),
    ("DeclareDocumentEnvironment", Define(Definer::DocumentEnvironment(Verb::Declare))),
    ("DeclareMathOperator", Define(Definer::Operator)),
    ("DeclarePairedDelimiter", Define(Definer::Delimiters)),
    ("DeclarePairedDelimiterX", Define(Definer::DelimitedBody)),
    ("newif", Define(Definer::NewIf)),
    ("global long outer protected", Primitive::Prefix),
    ("iftrue", If(Test::Always(true))),
    ("iffalse", If(Test::Always(false))),
    ("ifx", If(Test::Meaning)),
    ("if", If(Test::Character)),
    ("ifcat", If(Test::Category)),
    ("ifnum", If(Test::Number)),
    ("ifodd", If(Test::Odd)),
    ("ifcase", If(Test::Case)),
    ("ifdefined", If(Test::Defined)),
    ("ifcsname", If(Test::NameDefined)),
    (
        "ifdim ifmmode ifhmode ifvmode ifinner ifvoid ifhbox ifvbox ifeof iffontchar",
        If(Test::Unknown),
    ),
    ("unless", Primitive::Unless),
    ("else", Primitive::Else),
    ("or", Primitive::Or),
    ("fi", Primitive::Fi),
    ("expandafter", Primitive::Expandable(Expandable::ExpandAfter)),
    ("csname", Primitive::Expandable(Expandable::CsName)),
    ("string", Primitive::Expandable(Expandable::String)),
    ("detokenize", Primitive::Expandable(Expandable::Detokenize)),
    ("number", Primitive::Expandable(Expandable::Number)),
    ("romannumeral", Primitive::Expandable(Expandable::Roman)),
    ("the", Primitive::Expandable(Expandable::The)),
    ("@ifundefined", Primitive::Expandable(Expandable::IfUndefined)),
    ("IfBooleanTF IfBooleanT IfBooleanF", choice(Choice::Boolean)),
    ("IfValueTF IfValueT IfValueF", choice(Choice::Value)),
    ("IfNoValueTF IfNoValueT IfNoValueF", choice(Choice::NoValue)),
    ("IfBlankTF IfBlankT IfBlankF ifblank", choice(Choice::Blank)),
    ("ifstrempty", choice(Choice::Empty)),
    ("noexpand unexpanded", Primitive::NoExpand),
    ("@ifnextchar kernel@ifnextchar", Primitive::IfNextChar),
    ("@ifstar", Primitive::IfStar),
    ("relax endcsname", Primitive::Relax),
    ("begin", Primitive::Begin),
    ("end", Primitive::End),
    ("begingroup bgroup left", Primitive::BeginGroup),
    ("endgroup egroup right", Primitive::EndGroup),
    ("( [", Primitive::BeginMath),
    (") ]", Primitive::EndMath),
    ("\\ cr crcr tabularnewline", Primitive::EndRow),
    ("loop", Primitive::Loop),
    ("repeat", Primitive::Repeat),
    ("input", Primitive::Input),
    ("include", Primitive::Include),
    ("includeonly", Primitive::IncludeOnly),
    ("endinput", Primitive::EndInput),
    (
        "bibliography addbibresource InputIfFileExists subfile import subimport includestandalone",
        Primitive::ReadFile,
    ),
    ("documentclass documentstyle LoadClass LoadClassWithOptions", Primitive::Class),
    ("usepackage RequirePackage RequirePackageWithOptions", Primitive::Package),
    ("makeatletter", Primitive::MakeAt(true)),
    ("makeatother", Primitive::MakeAt(false)),
    ("MakeShortVerb DefineShortVerb lstMakeShortInline", Primitive::ShortVerb),
    ("MakeOuterQuote", Primitive::OuterQuote),
    (
        "lstnewenvironment DefineVerbatimEnvironment CustomVerbatimEnvironment newtcblisting excludecomment",
        Primitive::NewVerbatim,
    ),
];

/// LaTeX's small helpers, which macros are written with. `\empty` and `\space` stay in text.
pub(super) const HELPERS: &str = r"\def\empty{}\def\@empty{}\def\space{ }
\def\@firstofone#1{#1}\def\@iden#1{#1}\def\@firstoftwo#1#2{#1}\def\@secondoftwo#1#2{#2}
\def\@gobble#1{}\def\@gobbletwo#1#2{}\def\@gobblefour#1#2#3#4{}
\def\@car#1#2\@nil{#1}\def\@cdr#1#2\@nil{#2}\def\@nnil{\@nil}
\def\@namedef#1{\expandafter\def\csname#1\endcsname}\def\@nameuse#1{\csname#1\endcsname}
\def\@testopt#1#2{\@ifnextchar[{#1}{#1[{#2}]}}
\def\sized@delimiter#1#2{\csname\expandafter\@gobble\string#1#2\endcsname}
\def\paired@group#1#2#3#4#5{\begingroup\IfBooleanTF{#3}{\def\delimsize{\middle}}{\def\delimsize{#4}}%
\paired@delimiters{#1}{#2}{#3}{#4}{#5}\endgroup}
\def\paired@delimiters#1#2#3#4#5{\IfBooleanTF{#3}{\mathopen{}\mathclose{\left#1#5\right#2}}%
{\IfBlankTF{#4}{\mathopen#1#5\mathclose#2}%
{\mathopen{\sized@delimiter#4l#1}#5\mathclose{\sized@delimiter#4r#2}}}}";
