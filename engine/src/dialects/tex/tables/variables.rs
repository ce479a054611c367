//! Registers, parameters and code tables: where a value can be kept.

/// The sort of value. Token lists are no sort of number, and have none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Integer,
    Dimen,
    Glue,
    MuGlue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bank {
    Count,
    IntegerParameter,
    Catcode,
    Lccode,
    Uccode,
    Sfcode,
    Mathcode,
    Delcode,
    Dimen,
    DimenParameter,
    Skip,
    GlueParameter,
    Muskip,
    MuParameter,
    Toks,
    ToksParameter,
}

impl Bank {
    pub const COUNT: usize = 16;
    pub const ALL: [Self; Self::COUNT] = {
        use Bank::*;
        [
            Count,
            IntegerParameter,
            Catcode,
            Lccode,
            Uccode,
            Sfcode,
            Mathcode,
            Delcode,
            Dimen,
            DimenParameter,
            Skip,
            GlueParameter,
            Muskip,
            MuParameter,
            Toks,
            ToksParameter,
        ]
    };

    #[inline(always)]
    pub fn kind(self) -> Option<Kind> {
        match self {
            Self::Dimen | Self::DimenParameter => Some(Kind::Dimen),
            Self::Skip | Self::GlueParameter => Some(Kind::Glue),
            Self::Muskip | Self::MuParameter => Some(Kind::MuGlue),
            Self::Toks | Self::ToksParameter => None,
            _ => Some(Kind::Integer),
        }
    }

    /// For a table with an entry for each character, the largest value that it takes.
    #[inline]
    pub fn largest_code(self) -> Option<i32> {
        match self {
            Self::Catcode => Some(15),
            Self::Lccode | Self::Uccode => Some(255),
            Self::Sfcode => Some(0x7FFF),
            Self::Mathcode => Some(0x8000),
            Self::Delcode => Some(0xFF_FFFF),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable(pub Bank, pub u16);

// These follow the order of the names in `PARAMETERS`.
pub const ESCAPE_CHAR: Variable = Variable(Bank::IntegerParameter, 0);
pub const END_LINE_CHAR: Variable = Variable(Bank::IntegerParameter, 1);
pub const NEW_LINE_CHAR: Variable = Variable(Bank::IntegerParameter, 2);
pub const GLOBAL_DEFS: Variable = Variable(Bank::IntegerParameter, 3);
pub const MAG: Variable = Variable(Bank::IntegerParameter, 4);
pub const INTERACTION: Variable = Variable(Bank::IntegerParameter, 5);
/// `\time`, `\day`, `\month` and `\year` start here.
pub const TIME: Variable = Variable(Bank::IntegerParameter, 6);
/// The number of the current font, which has no name but is restored by groups as they are.
pub const FONT: Variable = Variable(Bank::IntegerParameter, 127);
pub const PX: Variable = Variable(Bank::DimenParameter, 0);
pub const EVERY_EOF: Variable = Variable(Bank::ToksParameter, 0);
pub const EVERY_PAR: Variable = Variable(Bank::ToksParameter, 1);

pub const PARAMETERS: [(Bank, &str); 5] = [
    (
        Bank::IntegerParameter,
        "escapechar endlinechar newlinechar globaldefs mag interactionmode time day month year \
         pretolerance tolerance linepenalty hyphenpenalty exhyphenpenalty clubpenalty widowpenalty \
         displaywidowpenalty brokenpenalty binoppenalty relpenalty predisplaypenalty \
         postdisplaypenalty interlinepenalty doublehyphendemerits finalhyphendemerits adjdemerits \
         delimiterfactor looseness showboxbreadth showboxdepth hbadness vbadness pausing \
         tracingonline tracingmacros tracingstats tracingparagraphs tracingpages tracingoutput \
         tracinglostchars tracingcommands tracingrestores uchyph outputpenalty maxdeadcycles \
         hangafter floatingpenalty fam defaulthyphenchar defaultskewchar language lefthyphenmin \
         righthyphenmin holdinginserts errorcontextlines tracingassigns tracinggroups tracingifs \
         tracingscantokens tracingnesting predisplaydirection lastlinefit savingvdiscards \
         savinghyphcodes TeXXeTstate tracingstacklevels pdfoutput pdfcompresslevel \
         pdfobjcompresslevel pdfdecimaldigits pdfmajorversion pdfminorversion pdfadjustspacing \
         pdfprotrudechars pdfdraftmode pdfgentounicode synctex deadcycles pdfpkresolution \
         pdfimageresolution pdfinclusionerrorlevel pdfinfoomitdate pdfsuppressptexinfo",
    ),
    (
        Bank::DimenParameter,
        "pdfpxdimen parindent mathsurround lineskiplimit hsize vsize maxdepth splitmaxdepth \
         boxmaxdepth hfuzz vfuzz delimitershortfall nulldelimiterspace scriptspace predisplaysize \
         displaywidth displayindent overfullrule hangindent hoffset voffset emergencystretch \
         pdfpagewidth pdfpageheight pdfhorigin pdfvorigin pdflinkmargin",
    ),
    (
        Bank::GlueParameter,
        "lineskip baselineskip parskip abovedisplayskip belowdisplayskip abovedisplayshortskip \
         belowdisplayshortskip leftskip rightskip topskip splittopskip tabskip spaceskip \
         xspaceskip parfillskip",
    ),
    (Bank::MuParameter, "thinmuskip medmuskip thickmuskip"),
    (
        Bank::ToksParameter,
        "everyeof everypar everymath everydisplay everyhbox everyvbox everyjob everycr output \
         errhelp pdfpageattr pdfpagesattr pdfpageresources",
    ),
];
