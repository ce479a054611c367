//! What the stepper and the report tell a reader.

use macrolens::stepper::Stepper;

use super::{expand, program};

fn explanations(text: &str) -> Vec<String> {
    let (request, files) = program(text.as_bytes());
    let stepper = Stepper::new(request, files);
    (1..stepper.count()).map(|number| stepper.state(number).unwrap().rewrite.explanation).collect()
}

#[test]
fn a_call_names_its_arguments() {
    let expected = [
        r"`\x` now stands for `#2_{#1}`, and the definition leaves the text.",
        r"`\x` is replaced by its body, with the default `1` for `#1` and `a` for `#2`.",
    ];
    assert_eq!(explanations(r"\newcommand\x[2][1]{#2_{#1}}\x{a}"), expected);
}

#[test]
fn a_star_and_a_missing_option_are_no_defaults() {
    let expected = [
        r"`\x` is replaced by its body, with `\BooleanTrue` for `#1` and `-NoValue-` for `#2`.",
        r"The optional argument was left out, so the test of `\IfValueT` is false.",
    ];
    assert_eq!(explanations(r"\NewDocumentCommand\x{so}{\IfValueT{#2}{#2}}\x*")[1..], expected);
}

#[test]
fn only_the_pass_that_counts_is_shown() {
    let expected = [
        r"`\x` keeps its definition: it is handed unexpanded to `\index`.",
        r"`\x` is replaced by its body.",
    ];
    assert_eq!(explanations(r"\def\x{a}\x\index{\x}"), expected);
}

#[test]
fn the_report_lists_every_macro_in_order() {
    let text = br"\def\x{a}\def\y{}\def\figurename{F}\newenvironment{e}{}{}\begin{e}\x\x\end{e}";
    let report = expand(text).report;
    let rows: Vec<_> = report.iter().map(|row| (row.group, &*row.name, &*row.detail)).collect();
    let expected = [
        ("Removed", r"\x", "2 uses expanded"),
        ("Removed", r"\y", "never used"),
        ("Kept", r"\figurename", "LaTeX or a package reads it"),
        ("Removed", r"\begin{e}", "1 use expanded"),
    ];
    assert_eq!(rows, expected);
}
