//! What the stepper shows.

use macrolens::stepper::{Change, State, Stepper};
use macrolens::{Dialect, MemoryFiles, Request, StepKind};
use macrolens_tests::lossy;

fn states(input: &str) -> Vec<State> {
    let mut request = Request::new(["main"]);
    request.dialect = Dialect::named("hmacro").unwrap();
    request.limits.depth = 60;
    let mut files = MemoryFiles::default();
    files.insert("lib", r"dropped\def{l}{L}");
    files.insert("main", input);
    let stepper = Stepper::new(request, files);
    (1..=stepper.count()).map(|number| stepper.state(number).unwrap()).collect()
}

#[test]
fn scopes_open_and_close_and_a_name_says_what_it_found() {
    use StepKind::{Define, End, Enter, Expand, Leave};
    let steps = states("\\def{a}{out}\n{\\def{a}{in}\\def{b}{}\\a}\n\\a");
    let outline: Vec<_> = steps.iter().map(|state| (state.step.kind, state.step.depth)).collect();
    let inside = [(Define, 1), (Define, 1), (Expand, 1), (Leave, 1)];
    assert_eq!(
        outline,
        [&[(Define, 0), (Enter, 0)], &inside[..], &[(Expand, 0), (End, 0)]].concat()
    );
    assert_eq!(steps[4].step.definition, steps[2].step.call);
    assert!(
        steps[4].rewrite.explanation.contains("line 2, column 2, which hides the one at line 1")
    );
    assert_eq!(lossy(&steps[4].scene.rest), "}\n\\a");
    let changes: Vec<_> =
        steps[5].changes.iter().map(|(how, it)| (*how, lossy(&it.body))).collect();
    assert_eq!(changes, [(Change::Changed, "out".into()), (Change::Removed, String::new())]);
    assert_eq!(steps[6].step.definition, steps[0].step.call);
}

#[test]
fn pending_text_has_its_arguments_in_place() {
    let steps = states(r"\def{a}{<$2>}\def{b}{\a{}{$1}$1\def{c}{$1}}\b{x}!");
    assert_eq!(lossy(&steps[2].rewrite.replacement.to_vec()), r"\a{}{x}x\def{c}{$1}");
    assert_eq!(lossy(&steps[3].rewrite.call.to_vec()), r"\a{}{x}");
    assert_eq!(lossy(&steps[3].scene.rest), r"x\def{c}{$1}!");
    let segments = &steps[3].rewrite.replacement.segments;
    assert_eq!(
        segments.iter().map(|part| part.argument).collect::<Vec<_>>(),
        [None, Some(2), None]
    );
}

#[test]
fn a_built_in_waits_for_its_name_or_its_file() {
    let steps = states(r"\def{n}{k}\def{a\n{}-}{v}.\incldefs{lib}!");
    let waiting = |index: usize| {
        let [wait] = &steps[index].scene.waiting[..] else { panic!("step {index}") };
        [&wait.before, &wait.done, &steps[index].scene.rest, &wait.after].map(|text| lossy(text))
    };
    assert_eq!(waiting(2), [r"\def{", "a", "-", r"}{v}.\incldefs{lib}!"]);
    assert_eq!(waiting(5), [r"\incldefs{", "", "", "}!"]);
}

#[test]
fn an_argument_too_large_to_show_is_cut() {
    let steps = states(r"\def{a}{\a{$1$1}}\a{x}");
    let shown = lossy(&steps[steps.len() - 2].rewrite.args[0]);
    assert!(shown.starts_with("xxx") && shown.ends_with('…') && shown.len() < 1 << 21);
}
