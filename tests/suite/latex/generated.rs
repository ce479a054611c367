//! Random macro programs beside real TeX. Each is set in a box, before and after expansion, and
//! TeX's own listings of the two boxes must agree in every character, kern, ligature and space.

use macrolens_tests::command::folder_with;
use macrolens_tests::{lossy, seeded};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::typeset::pdflatex;
use super::{expand, names_used};

const PROGRAMS: usize = 400;

/// How a macro is defined and called, with `_` for each body or argument, and how many it takes.
/// A body calls only the macros before its own, so every program ends.
const MACROS: &[(&str, &str, &str, usize)] = &[
    ("ma", r"\def\ma{_}", r"\ma ", 0),
    ("mb", r"\def\mb#1{_}", r"\mb{_}", 1),
    ("mc", r"\def\mc#1;#2.{_}", r"\mc {_};{_}f.", 2),
    ("md", r"\renewcommand\md[2][fi]{_}", r"\md[{_}] {_}", 2),
    ("me", r"\def\me{_}", r"\me{}", 0),
    ("mf", r"\RenewDocumentCommand\mf{sO{V}m}{\IfBooleanTF{#1}{_}{_}#2#3}", r"\mf*{_}", 0),
    ("mg", r"\def\mg#1#{_}", r"\mg A {_}", 1),
    ("mh", r"\renewenvironment{mh}[1]{_}{i}", r"\begin{mh}{_}_\end{mh}", 1),
];
const PLAIN: &[&str] = &[
    "f", "i", "A", "V", "-", "x y", " ", " ", "\n ", "%\n  ", r"\relax", r"\TeX", r"\ ", "1", ",",
    "{}",
];
/// Constructs that any text may use.
const GENERAL: &[&str] = &[
    "{_}",
    r"\begingroup_\endgroup",
    r"\textbf{_}",
    r"\ifnum 3<2 _\else_\fi",
    r"\ifcase 1 _\or_\else_\fi",
    r"\if aa_\fi",
    r"\ifswitch_\else_\fi",
    r"\ifhmode_\else_\fi",
    r"\switchtrue",
    r"\global\switchfalse",
    r"\@ifnextchar f{_}{_}f",
    r"\@firstoftwo{_}{_}",
];
/// Constructs that only the top level uses, since they call any macro.
const OUTERMOST: &[&str] = &[
    r"\ifx\ma\me_\else_\fi",
    r"\let\me\ma",
    r"\edef\me{f\word}",
    r"\xdef\word{\word i}",
    r"\def\word{A V}",
    r"\word",
    r"\mb\word",
    r"\mb f",
    r"\md{_}",
    r"\mf[f]{_}",
    r"\expandafter\mb\word",
    r"\expandafter\mb\expandafter{\word}",
    r"\csname m\letter\endcsname{_}",
    r"\futurelet\next\peek f",
    r"\textit\word",
    r"$x^\word\frac\word\word$",
];

/// Constructs with `#`, which an argument of `\@ifnextchar` cannot hold.
const DEFINING: &[&str] = &[
    r"\expandafter\def\csname m\letter\endcsname#1{#1f}",
    r"\def\maker#1{\def\made##1{#1##1}}\maker{f}\made{_}",
];

struct Writer<'a> {
    choices: std::slice::Iter<'a, usize>,
}

#[derive(Clone, Copy)]
struct Scope {
    callable: usize,
    parameters: usize,
    depth: usize,
    is_outermost: bool,
}

impl Writer<'_> {
    fn choose(&mut self, count: usize) -> usize {
        self.choices.next().map_or(0, |choice| choice % count)
    }

    fn fill(&mut self, template: &str, scope: Scope) -> String {
        let mut parts = template.split('_');
        let start = parts.next().unwrap().to_owned();
        parts.fold(start, |text, part| {
            join(join(text, &self.text(Scope { depth: scope.depth + 1, ..scope })), part)
        })
    }

    fn definition(&mut self, index: usize) -> String {
        let (_, template, _, parameters) = MACROS[index];
        self.fill(template, Scope { callable: index, parameters, depth: 1, is_outermost: false })
    }

    fn text(&mut self, scope: Scope) -> String {
        let len = self.choose(if scope.depth < 2 { 9 } else { 4 });
        (0..len).fold(String::new(), |text, _| join(text, &self.piece(scope)))
    }

    fn piece(&mut self, scope: Scope) -> String {
        let template = match self.choose(if scope.depth > 2 { 4 } else { 10 }) {
            3 if scope.parameters > 0 => return format!("#{}", 1 + self.choose(scope.parameters)),
            4 => GENERAL[self.choose(GENERAL.len())],
            5 | 6 if scope.callable > 0 => MACROS[self.choose(scope.callable)].2,
            8 if scope.is_outermost && scope.depth == 1 && self.choose(3) == 0 => {
                DEFINING[self.choose(2)]
            }
            7 | 8 if scope.is_outermost => OUTERMOST[self.choose(OUTERMOST.len())],
            9 if scope.is_outermost && scope.depth == 1 => {
                let index = self.choose(MACROS.len());
                return self.definition(index);
            }
            _ => PLAIN[self.choose(PLAIN.len())],
        };
        self.fill(template, scope)
    }

    fn program(&mut self) -> String {
        let start = r"\makeatletter\newif\ifswitch\def\word{fi}\def\letter{b}\def\peek{\ifx\next f!\fi}
            \def\md{}\NewDocumentCommand\mf{}{}\newenvironment{mh}{}{}";
        let definitions: String =
            (0..MACROS.len()).map(|index| self.definition(index) + "\n").collect();
        let scope = Scope { callable: MACROS.len(), parameters: 0, depth: 0, is_outermost: true };
        format!("{start}{definitions}{}\n", self.fill(r"\setbox0=\hbox{(_)(_)}", scope))
    }
}

/// Keeps a control word from swallowing a letter, and two line ends from making a paragraph.
fn join(mut text: String, more: &str) -> String {
    let ends_in_word = text.trim_end_matches(|c: char| c.is_ascii_alphabetic()).ends_with('\\');
    if ends_in_word && more.starts_with(|c: char| c.is_ascii_alphabetic()) {
        text.push(' ');
    } else if text.trim_end_matches(' ').ends_with('\n')
        && more.trim_start_matches(' ').starts_with('\n')
    {
        return text + more.trim_start();
    }
    text + more
}

fn boxes(programs: &[String]) -> Vec<String> {
    let shown =
        programs.iter().map(|program| format!("{{{program}\\wlog{{@@}}\\shipout\\box0 }}\n"));
    let start = r"\documentclass{article}\showboxdepth=99 \showboxbreadth=99999 \tracingoutput=1
        \begin{document}\ExplSyntaxOn\let\shipout\tex_shipout:D\ExplSyntaxOff";
    let text = format!("{start}{}\\end{{document}}", shown.collect::<String>());
    let log = pdflatex(folder_with([("main.tex", text)]).path(), "main.tex", &["-draftmode"]);
    let listing = |part: &str| {
        part.lines().filter(|line| line.starts_with('.')).collect::<Vec<_>>().join("\n")
    };
    log.split("\n@@").skip(1).map(listing).collect()
}

#[test]
fn random_programs_agree_with_tex() {
    let mut runner = TestRunner::new(seeded(1));
    let choices = prop::collection::vec(0..5040_usize * 11 * 13, 1500);
    let program =
        |_| Writer { choices: choices.new_tree(&mut runner).unwrap().current().iter() }.program();
    let programs: Vec<String> = (0..PROGRAMS).map(program).collect();
    let expand = |program: &String| {
        let outcome = expand(program.as_bytes());
        assert!(outcome.error().is_none(), "{:?}\n{program}", outcome.error());
        lossy(&outcome.output.to_vec())
    };
    let outputs: Vec<String> = programs.iter().map(expand).collect();
    let (before, after) = (boxes(&programs), boxes(&outputs));
    assert_eq!((before.len(), after.len()), (PROGRAMS, PROGRAMS));
    let differing = (0..PROGRAMS).filter(|&index| before[index] != after[index]);
    let mut faults: Vec<_> = differing
        .map(|index| {
            let lines = before[index].lines().zip(after[index].lines());
            let first = lines.enumerate().find(|(_, (before, after))| before != after);
            format!("{}became\n{}{first:?}\n", programs[index], outputs[index])
        })
        .collect();
    faults.sort_by_key(String::len);
    assert!(
        faults.is_empty(),
        "{} differ:\n{}",
        faults.len(),
        faults[..faults.len().min(4)].join("\n")
    );
    let is_clean = |output: &&String| {
        names_used(output).iter().all(|name| MACROS.iter().all(|(own, ..)| own != name))
    };
    let clean = outputs.iter().filter(is_clean).count();
    println!("{PROGRAMS} programs agree, and {clean} keep none of their macros");
    assert!(clean > PROGRAMS * 3 / 4);
}
