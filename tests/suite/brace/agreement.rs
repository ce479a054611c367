//! The engine against the naive expander, on programs full of seams.

use std::cell::Cell;
use std::collections::HashMap;

use macrolens::{MemoryFiles, Request};
use macrolens_tests::{invariants, lossy, seeded};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;

use super::reference::{Reference, Stop};

/// `\cut{}` leaves half a name, `\id{…}` ends a seam after any text, and `\slash{}` leaves a
/// backslash that escapes whatever comes next.
const PRELUDE: &str = r"\def{id}{#}\def{two}{#.#}\def{cut}{\tw}\def{join}{\t#}\def{é}{(#)}%
    \def{slash}{\expandafter{}{\\}}\def{pass}{\if{#}{\two{#}}{\é}}\def{many}{#############}%
    \def{list}{\if{#}{#,\list}{.}}";

fn atom() -> impl Strategy<Value = String> {
    let text =
        select(vec!["a", "b ", "é", "名", "#", "\n", "\r\n", "", r"\#", r"\$", "%c}\n  ", "%\r"]);
    let escape = select(vec![r"\\", r"\{", r"\}", r"\%", r"\slash{}#", r"\slash{}\ "]);
    // Long enough to pass the distances at which the engine changes its method.
    let long = (60..300_usize).prop_map(|len| "-".repeat(len));
    prop_oneof![12 => text.prop_map(String::from), 3 => escape.prop_map(String::from), 2 => long]
}

fn program() -> impl Strategy<Value = String> {
    let callee = || {
        let plain = [r"\id", r"\two", r"\é", r"\many", r"\list{x}", r"\pass{}", r"\pass", ""];
        let split = [
            r"\cut{}o",
            r"\join{wo}",
            r"\join{w}o",
            r"\slash{}id",
            r"\id{\i}d",
            r"\include{half}o",
        ];
        select([&plain[..], &split[..]].concat())
    };
    atom().prop_recursive(6, 48, 4, move |inner| {
        let name = || select(vec!["p", "q"]);
        let pair = || (inner.clone(), inner.clone());
        prop_oneof![
            5 => prop::collection::vec(inner.clone(), 2..5).prop_map(|parts| parts.concat()),
            6 => (callee(), inner.clone()).prop_map(|(callee, a)| format!("{callee}{{{a}}}{{}}")),
            2 => (atom(), pair()).prop_map(|(test, (a, b))| format!(r"\if{{{test}}}{{{a}}}{{{b}}}")),
            3 => pair().prop_map(|(a, b)| format!(r"\expandafter{{{a}}}{{{b}}}")),
            2 => (callee(), inner.clone()).prop_map(|(f, a)| format!(r"\expandafter{{{f}}}{{{{{a}}}{{}}}}")),
            1 => inner.clone().prop_map(|a| format!(r"\include{{open}}{a}\expandafter{{}}{{\}}}}\slash{{}}}}\{{{{}}")),
            3 => (name(), inner.clone())
                .prop_map(|(n, a)| format!(r"\ifdef{{{n}}}{{\undef{{{n}}}}}{{}}\def{{{n}}}{{{a}}}")),
            3 => (name(), pair()).prop_map(|(n, (a, b))| format!(r"\ifdef{{{n}}}{{\{n}{{{a}}}}}{{{b}}}")),
        ]
    })
}

/// Cuts the program anywhere at all into two entry files, the first of which starts by including
/// a third.
fn scatter(program: &str, cuts: [Index; 2]) -> HashMap<String, String> {
    let characters: Vec<char> = program.chars().collect();
    let mut cuts = cuts.map(|cut| cut.index(characters.len() + 1));
    cuts.sort();
    let part = |range: std::ops::Range<usize>| characters[range].iter().collect::<String>();
    let files = [
        ("start", part(0..cuts[0])),
        ("first", format!(r"{PRELUDE}\include{{start}}{}", part(cuts[0]..cuts[1]))),
        ("second", part(cuts[1]..characters.len())),
        ("half", r"\tw% no line end".into()),
        ("open", r"\id{<".into()),
    ];
    files.map(|(name, text)| (name.into(), text)).into()
}

#[test]
fn agrees_with_the_naive_expander() {
    let (expanded, refused) = (Cell::new(0), Cell::new(0));
    let programs = prop::collection::vec(program(), 1..4).prop_map(|parts| parts.concat());
    let result =
        TestRunner::new(seeded(4000)).run(&(programs, any::<[Index; 2]>()), |(text, cuts)| {
            let texts = scatter(&text, cuts);
            let mut reference = Reference::new(&texts);
            let expected = reference.run(&["first", "second"]);
            if expected == Err(Stop::TooLong) {
                return Ok(());
            }
            let mut files = MemoryFiles::default();
            texts.iter().for_each(|(name, text)| files.insert(name, text.as_str()));
            let outcome = invariants::check(&Request::new(["first", "second"]), &files)
                .map_err(TestCaseError::fail)?;
            let actual =
                outcome.error().map_or(Ok(lossy(&outcome.output.to_vec())), |_| Err(Stop::Error));
            prop_assert_eq!(&actual, &expected, "{:?}", outcome.diagnostics);
            let tally = if expected.is_ok() { &expanded } else { &refused };
            tally.update(|count| count + 1);
            Ok(())
        });
    result.unwrap();
    // A generator that made only errors would compare nothing.
    assert!(expanded.get() > 2000 && refused.get() > 200, "{expanded:?} {refused:?}");
}

/// The plain run takes short cuts that the observed one does not.
#[test]
fn plain_and_observed_runs_reach_a_limit_at_the_same_point() {
    let calls = r"\id{a} \two{} \é{an argument of some length}\two{b}\many{c}\id{\#}".repeat(600);
    let mut files = MemoryFiles::default();
    files.insert("main", format!("{PRELUDE}{calls}"));
    for work in (20_000..400_000).step_by(37_001) {
        let mut request = Request::new(["main"]);
        request.limits.work = work;
        assert!(invariants::check(&request, &files).unwrap().error().is_some());
    }
}
