//! The name of every primitive, and the tables as they are before the prelude.

use std::sync::LazyLock;

use super::command::{Action, Assignment, Command, Expandable, Operation, Prefix, Quantity, Test};
use super::fonts::NULL_FONT;
use super::variables::{Bank, END_LINE_CHAR, ESCAPE_CHAR, Kind, MAG, PARAMETERS, Variable};
use super::{Scope, Tables};
use crate::dialects::tex::reading::names::{FROZEN_RELAX, FROZEN_WRITE, Names};
use crate::dialects::tex::reading::token::{END, FIRST_NAME, SHIELD, Token};
use crate::tex_syntax::Category;

const EXPANDABLES: &[(&str, Expandable)] = &[
    ("expandafter", Expandable::ExpandAfter),
    ("noexpand", Expandable::NoExpand),
    ("csname", Expandable::CsName),
    ("expanded", Expandable::Expanded),
    ("unexpanded", Expandable::Unexpanded),
    ("detokenize", Expandable::Detokenize),
    ("scantokens", Expandable::ScanTokens),
    ("input", Expandable::Input),
    ("endinput", Expandable::EndInput),
    ("unless", Expandable::Unless),
    ("else", Expandable::Else),
    ("or", Expandable::Or),
    ("fi", Expandable::Fi),
    ("the", Expandable::The),
    ("number", Expandable::Number),
    ("romannumeral", Expandable::Roman),
    ("string", Expandable::String),
    ("meaning", Expandable::Meaning),
    ("jobname", Expandable::JobName),
    ("fontname", Expandable::FontName),
    ("eTeXrevision", Expandable::EtexRevision),
    ("pdftexrevision", Expandable::PdftexRevision),
    ("pdftexbanner", Expandable::PdftexBanner),
    ("pdfstrcmp", Expandable::StringCompare),
    ("pdfescapehex", Expandable::EscapeHex),
    ("pdfunescapehex", Expandable::UnescapeHex),
    ("pdfescapestring", Expandable::EscapeString),
    ("pdfescapename", Expandable::EscapeName),
    ("pdffilesize", Expandable::FileSize),
    ("pdfuniformdeviate", Expandable::UniformDeviate),
    ("pdfprimitive", Expandable::Primitive),
];

const TESTS: &[(&str, Test)] = &[
    ("if", Test::Character),
    ("ifcat", Test::Category),
    ("ifnum", Test::Number),
    ("ifdim", Test::Dimen),
    ("ifodd", Test::Odd),
    ("ifvmode", Test::Vertical),
    ("ifhmode", Test::Horizontal),
    ("ifmmode", Test::Math),
    ("ifinner", Test::Inner),
    ("ifvoid", Test::Void),
    ("ifhbox", Test::Hbox),
    ("ifvbox", Test::Vbox),
    ("ifx", Test::Meaning),
    ("ifeof", Test::Eof),
    ("iftrue", Test::True),
    ("iffalse", Test::False),
    ("ifcase", Test::Case),
    ("ifdefined", Test::Defined),
    ("ifcsname", Test::CsName),
    ("iffontchar", Test::FontChar),
    ("ifincsname", Test::InCsName),
    ("ifpdfprimitive", Test::Primitive),
    ("ifpdfabsnum", Test::AbsNumber),
    ("ifpdfabsdim", Test::AbsDimen),
];

const INDEXED: &[(&str, Bank)] = &[
    ("count", Bank::Count),
    ("dimen", Bank::Dimen),
    ("skip", Bank::Skip),
    ("muskip", Bank::Muskip),
    ("toks", Bank::Toks),
    ("catcode", Bank::Catcode),
    ("lccode", Bank::Lccode),
    ("uccode", Bank::Uccode),
    ("sfcode", Bank::Sfcode),
    ("mathcode", Bank::Mathcode),
    ("delcode", Bank::Delcode),
];

const QUANTITIES: &[(&str, Quantity)] = &[
    ("numexpr", Quantity::Expression(Kind::Integer)),
    ("dimexpr", Quantity::Expression(Kind::Dimen)),
    ("glueexpr", Quantity::Expression(Kind::Glue)),
    ("muexpr", Quantity::Expression(Kind::MuGlue)),
    ("gluestretch", Quantity::GlueStretch),
    ("glueshrink", Quantity::GlueShrink),
    ("gluestretchorder", Quantity::GlueStretchOrder),
    ("glueshrinkorder", Quantity::GlueShrinkOrder),
    ("gluetomu", Quantity::GlueToMu),
    ("mutoglue", Quantity::MuToGlue),
    ("inputlineno", Quantity::InputLine),
    ("currentgrouplevel", Quantity::GroupLevel),
    ("currentgrouptype", Quantity::GroupType),
    ("currentiflevel", Quantity::IfLevel),
    ("currentiftype", Quantity::IfType),
    ("currentifbranch", Quantity::IfBranch),
    ("pdfrandomseed", Quantity::RandomSeed),
    ("eTeXversion", Quantity::EtexVersion),
    ("pdftexversion", Quantity::PdftexVersion),
    ("pdflastobj", Quantity::LastObject),
    ("pdfshellescape", Quantity::ShellEscape),
];

const ASSIGNMENTS: &[(&str, Assignment)] = &[
    ("def", Assignment::Def { is_global: false, expands: false }),
    ("gdef", Assignment::Def { is_global: true, expands: false }),
    ("edef", Assignment::Def { is_global: false, expands: true }),
    ("xdef", Assignment::Def { is_global: true, expands: true }),
    ("let", Assignment::Let),
    ("futurelet", Assignment::FutureLet),
    ("chardef", Assignment::CharDef),
    ("mathchardef", Assignment::MathCharDef),
    ("countdef", Assignment::RegisterDef(Bank::Count)),
    ("dimendef", Assignment::RegisterDef(Bank::Dimen)),
    ("skipdef", Assignment::RegisterDef(Bank::Skip)),
    ("muskipdef", Assignment::RegisterDef(Bank::Muskip)),
    ("toksdef", Assignment::RegisterDef(Bank::Toks)),
    ("advance", Assignment::Arithmetic(Operation::Advance)),
    ("multiply", Assignment::Arithmetic(Operation::Multiply)),
    ("divide", Assignment::Arithmetic(Operation::Divide)),
    ("read", Assignment::Read),
    ("readline", Assignment::ReadLine),
    ("font", Assignment::Font),
    ("fontdimen", Assignment::FontDimen),
    ("hyphenchar", Assignment::FontInteger(0)),
    ("skewchar", Assignment::FontInteger(1)),
    ("batchmode", Assignment::Interaction(0)),
    ("nonstopmode", Assignment::Interaction(1)),
    ("scrollmode", Assignment::Interaction(2)),
    ("errorstopmode", Assignment::Interaction(3)),
];

const ACTIONS: &[(&str, Action)] = &[
    ("par", Action::Par),
    (" ", Action::ControlSpace),
    ("char", Action::Char),
    ("unskip", Action::Unskip),
    ("quitvmode", Action::LeaveVertical),
    ("ignorespaces", Action::IgnoreSpaces),
    ("begingroup", Action::BeginGroup),
    ("endgroup", Action::EndGroup),
    ("aftergroup", Action::AfterGroup),
    ("afterassignment", Action::AfterAssignment),
    ("uppercase", Action::Uppercase),
    ("lowercase", Action::Lowercase),
    ("endcsname", Action::EndCsName),
    ("message", Action::Message),
    ("errmessage", Action::ErrorMessage),
    ("show", Action::Show),
    ("showthe", Action::ShowThe),
    ("showtokens", Action::ShowTokens),
    ("immediate", Action::Immediate),
    ("write", Action::Write),
    ("openout", Action::OpenOut),
    ("closeout", Action::CloseOut),
    ("openin", Action::OpenIn),
    ("closein", Action::CloseIn),
    ("pdfsetrandomseed", Action::SetRandomSeed),
    ("pdfobj", Action::PdfObject),
    ("end", Action::End),
    ("dump", Action::Dump),
];

const OTHERS: &[(&str, Command)] = &[
    ("relax", Command::Relax),
    ("nullfont", Command::Font(NULL_FONT)),
    ("global", Command::Prefix(Prefix::Global)),
    ("long", Command::Prefix(Prefix::Long)),
    ("outer", Command::Prefix(Prefix::Outer)),
    ("protected", Command::Prefix(Prefix::Protected)),
];

const UNAVAILABLE: &str = "topmark firstmark botmark splitfirstmark splitbotmark topmarks firstmarks \
    botmarks splitfirstmarks splitbotmarks pdfmdfivesum pdffilemoddate pdffiledump pdfcreationdate \
    pdfnormaldeviate pdfmatch pdflastmatch pdffontsize pdffontname pdfpageref pdfcolorstackinit";

const TYPESET_QUANTITIES: &str = "wd ht dp lastskip lastkern lastpenalty lastnodetype badness \
    spacefactor prevdepth prevgraf pagegoal pagetotal pagestretch pagefilstretch pagefillstretch \
    pagefilllstretch pageshrink pagedepth insertpenalties fontcharwd fontcharht fontchardp \
    fontcharic parshapelength parshapeindent parshapedimen pdflastxpos pdflastypos pdfelapsedtime \
    pdflastxform pdflastximage";

/// What follows a typesetting command. It is read, so that the register in `\kern\dimen0` is not
/// taken for the start of an assignment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operand {
    Nothing,
    Value(Kind),
    /// `to` or `spread` and a length, perhaps; then a box's `{`.
    BoxSize,
    Rule,
    /// A number, and perhaps `=`.
    Family,
    /// Likewise, and then a box, which is kept and not set.
    NewBox,
    /// The number of a box that was kept.
    StoredBox,
}

/// What a typesetting command does that a program can find out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Nothing,
    Horizontal,
    Vertical,
    Font,
}

/// Commands that only typeset, and are written out. Some are macros in plain TeX.
pub const TYPESETTING: &[(Operand, Effect, &str)] = &[
    (Operand::BoxSize, Effect::Horizontal, "hbox"),
    (Operand::BoxSize, Effect::Vertical, "vbox vtop vcenter halign valign"),
    (Operand::Rule, Effect::Horizontal, "vrule"),
    (Operand::Rule, Effect::Vertical, "hrule"),
    (Operand::NewBox, Effect::Nothing, "setbox"),
    (Operand::StoredBox, Effect::Nothing, "box copy unhbox unhcopy unvbox unvcopy vsplit"),
    (Operand::Family, Effect::Nothing, "textfont scriptfont scriptscriptfont"),
    (Operand::Value(Kind::Glue), Effect::Horizontal, "hskip hglue"),
    (Operand::Value(Kind::Glue), Effect::Vertical, "vskip vglue topglue"),
    (Operand::Value(Kind::MuGlue), Effect::Nothing, "mskip mkern"),
    (Operand::Value(Kind::Dimen), Effect::Nothing, "kern raise lower moveleft moveright openup"),
    (
        Operand::Value(Kind::Integer),
        Effect::Nothing,
        "penalty insert accent mathchar mathaccent \
         delimiter radical setlanguage marks showbox",
    ),
    (
        Operand::Nothing,
        Effect::Horizontal,
        "noindent indent hfil hfill hss hfilneg discretionary - / quad qquad enspace enskip \
         thinspace negthinspace hrulefill dotfill llap rlap strut dots ldots ' ` \" ^ ~ = . u v H \
         t c d b ss ae oe o AE OE O aa AA l L i j dag ddag S P copyright slash",
    ),
    (
        Operand::Nothing,
        Effect::Vertical,
        "vfil vfill vss vfilneg smallskip medskip bigskip smallbreak medbreak bigbreak goodbreak \
         filbreak eject supereject centerline leftline rightline line item itemitem beginsection",
    ),
    (
        Operand::Nothing,
        Effect::Font,
        "rm bf it sl tt cal mit oldstyle tenbf tenit tensl tentt sevenrm fiverm teni seveni fivei \
         tensy sevensy fivesy tenex sevenbf fivebf",
    ),
    (
        Operand::Nothing,
        Effect::Nothing,
        "break nobreak allowbreak null cr crcr noalign omit span leaders cleaders xleaders lastbox \
         unkern unpenalty mark special vadjust shipout noboundary parshape hyphenation patterns \
         showlists showgroups showifs mathord mathop mathbin mathrel mathopen mathclose mathpunct \
         mathinner mathchoice underline overline over atop above overwithdelims atopwithdelims \
         abovewithdelims left right middle limits nolimits displaylimits nonscript eqno leqno \
         displaystyle textstyle scriptstyle scriptscriptstyle pagediscards splitdiscards beginL \
         endL beginR endR pdfliteral pdfinfo pdfsavepos pdfresettimer nopagenumbers raggedright \
         frenchspacing nonfrenchspacing offinterlineskip nointerlineskip phantom smash footnote",
    ),
    (
        Operand::Nothing,
        Effect::Nothing,
        "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu \
         xi pi rho sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma \
         Phi Psi Omega infty partial nabla ell emptyset forall exists neg prime sum prod int bigcup \
         bigcap times div cdot cdots pm mp ast star circ bullet cap cup wedge vee land lor oplus \
         otimes setminus le leq ge geq ne neq equiv sim simeq approx subset subseteq supset in notin \
         mid to gets mapsto rightarrow leftarrow Rightarrow Leftarrow iff langle rangle lbrace \
         rbrace lfloor rfloor lceil rceil backslash sqrt root hat bar vec tilde dot log ln exp sin \
         cos tan lim min max gcd det bmod pmod choose matrix pmatrix cases big Big bigl bigr , ; ! > |",
    ),
    (
        Operand::Nothing,
        Effect::Nothing,
        "Im Re Upsilon aleph amalg angle asymp bigcirc bigodot bigoplus bigotimes bigsqcup \
         bigtriangledown bigtriangleup biguplus bigvee bigwedge bot bowtie cdotp clubsuit colon \
         cong coprod dagger dashv ddagger ddots diamond diamondsuit doteq flat frown gg hbar \
         heartsuit imath jmath ldotp ll lnot models natural ni not odot oint ominus oslash owns \
         parallel perp prec preceq propto sharp smallint smile spadesuit sqcap sqcup sqsubseteq \
         sqsupseteq succ succeq supseteq surd top triangle triangleleft triangleright uplus varpi \
         varrho varsigma vdash vdots wp wr Leftrightarrow leftrightarrow Longleftarrow \
         Longleftrightarrow Longrightarrow longleftarrow longleftrightarrow longmapsto \
         longrightarrow Downarrow Uparrow Updownarrow downarrow uparrow updownarrow nearrow \
         nwarrow searrow swarrow hookleftarrow hookrightarrow leftharpoondown leftharpoonup \
         rightharpoondown rightharpoonup rightleftharpoons Relbar relbar joinrel Arrowvert \
         arrowvert Vert vert bracevert lgroup rgroup lmoustache rmoustache Bigg Biggl Biggm Biggr \
         Bigl Bigm Bigr bigg biggl biggm biggr bigm Pr arccos arcsin arctan arg cosh cot coth csc \
         deg dim hom inf ker lg liminf limsup sec sinh sup tanh acute breve check ddot grave skew \
         widehat widetilde overbrace underbrace overleftarrow overrightarrow brace brack buildrel \
         bordermatrix displaylines eqalign eqalignno leqalignno mathpalette mathstrut",
    ),
    (
        Operand::Nothing,
        Effect::Nothing,
        "hphantom vphantom underbar hang hidewidth ialign oalign ooalign multispan narrower \
         normalbaselines normalbottom raggedbottom ttraggedright removelastskip leftarrowfill \
         rightarrowfill upbracefill downbracefill footnoterule vfootnote midinsert topinsert \
         pageinsert endinsert textindent settabs cleartabs showhyphens m@th eTeX pdfcatalog \
         pdfnames pdftrailer pdftrailerid pdfmapfile pdfmapline pdfglyphtounicode pdfsave \
         pdfrestore pdfsetmatrix pdfendlink",
    ),
];

static PRIMITIVES: LazyLock<Vec<(&str, Command)>> = LazyLock::new(|| {
    fn rows<T: Copy>(
        table: &'static [(&str, T)],
        command: fn(T) -> Command,
    ) -> impl Iterator<Item = (&'static str, Command)> {
        table.iter().map(move |&(name, value)| (name, command(value)))
    }
    let mut all: Vec<_> = OTHERS.into();
    all.extend(rows(EXPANDABLES, Command::Expandable).chain(rows(TESTS, Command::If)));
    all.extend(rows(INDEXED, Command::Indexed).chain(rows(QUANTITIES, Command::Quantity)));
    all.extend(rows(ASSIGNMENTS, Command::Assignment).chain(rows(ACTIONS, Command::Action)));
    let mut add = |names: &'static str, command: &dyn Fn(u8) -> Command| {
        all.extend(names.split(' ').zip(0..).map(|(name, index)| (name, command(index))));
    };
    add(UNAVAILABLE, &|index| Command::Expandable(Expandable::Unavailable(index)));
    add(TYPESET_QUANTITIES, &|index| Command::Quantity(Quantity::Typeset(index)));
    for (bank, names) in PARAMETERS {
        add(names, &|index| Command::Variable(bank, index.into()));
    }
    for ((.., names), row) in TYPESETTING.iter().zip(0..) {
        add(names, &|index| Command::Typeset(row, index));
    }
    all
});

pub fn name_of(command: Command) -> Option<&'static str> {
    PRIMITIVES.iter().find(|row| row.1 == command).map(|row| row.0)
}

pub fn named(name: &[u8]) -> Option<Command> {
    PRIMITIVES.iter().find(|row| row.0.as_bytes() == name).map(|row| row.1)
}

pub fn initial_tables(names: &mut Names) -> Tables {
    let mut tables = Tables::default();
    for code in (0..FIRST_NAME).rev() {
        if let Some((category, byte)) = Token::new(code, 0).character()
            && category != Category::Active
        {
            tables.set_command(code, Command::Character(category, byte));
        }
    }
    tables.set_command(END, Command::End);
    tables.set_command(SHIELD, Command::Shield);
    tables.set_command(FROZEN_RELAX, Command::Relax);
    tables.set_command(FROZEN_WRITE, Command::Action(Action::WriteNow));
    for &(name, command) in PRIMITIVES.iter() {
        tables.define(Token::new(names.intern(name.as_bytes()), 0), command.into(), Scope::Global);
    }
    for byte in (0..=u8::MAX).rev() {
        for (bank, value) in initial_codes(byte) {
            tables.set_number(Variable(bank, byte.into()), value, Scope::Global);
        }
    }
    for (parameter, value) in [(ESCAPE_CHAR, b'\\'.into()), (END_LINE_CHAR, 13), (MAG, 1000)] {
        tables.set_number(parameter, value, Scope::Global);
    }
    tables
}

fn initial_codes(byte: u8) -> [(Bank, i32); 6] {
    let if_letter = |value: u8| if byte.is_ascii_alphabetic() { value.into() } else { 0 };
    let family = match byte {
        b'0'..=b'9' => 0x7000,
        _ if byte.is_ascii_alphabetic() => 0x7100,
        _ => 0,
    };
    [
        (Bank::Catcode, Category::plain(byte) as i32),
        (Bank::Lccode, if_letter(byte.to_ascii_lowercase())),
        (Bank::Uccode, if_letter(byte.to_ascii_uppercase())),
        (Bank::Sfcode, if byte.is_ascii_uppercase() { 999 } else { 1000 }),
        (Bank::Mathcode, family + i32::from(byte)),
        (Bank::Delcode, -1),
    ]
}
