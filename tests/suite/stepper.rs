//! The stepper's questions, asked of brace programs.

use macrolens::stepper::{Breakpoints, Change, Hidden, Seek, State, Stepper};
use macrolens::{MemoryFiles, Request, StepKind};
use macrolens_tests::lossy;

const LIBRARY: &str = r"\def{list}{\if{#}{#, \list}{omega}}";
/// Its steps, indented by depth:
///
/// ```text
/// 1 include    3 def    4 list              10 mine    11 end
///   2 def                 5 if
///                           6 mine
///                           7 list
///                             8 if
///                       9 undef
/// ```
const MAIN: &str = "\\include{lib}\\def{mine}{<#>}\n\\list{\\mine{a}}{}\n\\undef{list}\\mine{b}";

fn stepper(main: &str) -> Stepper<MemoryFiles> {
    let mut files = MemoryFiles::default();
    files.insert("main", main);
    files.insert("lib", LIBRARY);
    Stepper::new(Request::new(["main"]), files)
}

fn seek(from: usize, change: impl FnOnce(&mut Seek)) -> usize {
    let mut seek = Seek::default();
    seek.from = from;
    change(&mut seek);
    stepper(MAIN).seek(&seek)
}

fn chain(state: &State) -> Vec<usize> {
    state.chain.steps.iter().map(|step| step.number).collect()
}

#[test]
fn steps_over_and_out_in_both_directions() {
    assert_eq!(seek(4, |_| {}), 5);
    assert_eq!(seek(4, |seek| seek.max_depth = Some(0)), 9);
    assert_eq!(seek(6, |seek| seek.max_depth = Some(2)), 7);
    assert_eq!(seek(8, |seek| (seek.max_depth, seek.backward) = (Some(1), true)), 5);
    assert_eq!(seek(11, |_| {}), 11);
    assert_eq!(seek(1, |seek| seek.backward = true), 1);
}

#[test]
fn continues_to_a_macro_or_a_line() {
    let (mut on_macro, mut on_line) = (Breakpoints::default(), Breakpoints::default());
    on_macro.names = vec!["mine".into()];
    on_line.lines = vec![("./main".into(), 3), ("main".into(), 99)];
    let run = |from, backward, stops: &Breakpoints| {
        seek(from, |seek| (seek.backward, seek.breakpoints) = (backward, Some(stops.clone())))
    };
    assert_eq!([1, 6, 10].map(|from| run(from, false, &on_macro)), [6, 10, 11]);
    assert_eq!([11, 10, 6].map(|from| run(from, true, &on_macro)), [10, 6, 1]);
    assert_eq!(run(1, false, &on_line), 9);
}

#[test]
fn hiding_a_library_keeps_the_users_own_calls() {
    let (mut by_name, mut by_file) = (Hidden::default(), Hidden::default());
    by_name.names = vec!["list".into()];
    by_file.files = vec!["lib".into()];
    let next = |from, hidden: &Hidden| seek(from, |seek| seek.hidden = hidden.clone());
    assert_eq!([3, 6].map(|from| next(from, &by_name)), [6, 9]);
    assert_eq!([1, 3, 4, 6].map(|from| next(from, &by_file)), [3, 4, 6, 9]);
    let nodes = stepper(MAIN).children(4, 0, 9, &by_file).nodes;
    assert_eq!(nodes.iter().map(|node| &node.preview).collect::<Vec<_>>(), [r"\mine{a}"]);
}

#[test]
fn the_tree_opens_a_window_at_a_time() {
    let window = |parent, after, limit| {
        let window = stepper(MAIN).children(parent, after, limit, &Hidden::default());
        let nodes = window.nodes.iter().map(|node| (node.step.number, node.has_children));
        (nodes.collect::<Vec<_>>(), window.more)
    };
    assert_eq!(window(0, 0, 3), (vec![(1, true), (3, false), (4, true)], true));
    assert_eq!(window(0, 4, 3), (vec![(9, false), (10, false), (11, false)], false));
    assert_eq!(window(5, 0, 3), (vec![(6, false), (7, true)], false));
}

#[test]
fn a_state_has_its_chain_its_output_and_its_changes() {
    let stepper = stepper(MAIN);
    let state = |number| stepper.state(number).unwrap();
    assert_eq!(chain(&state(8)), [4, 5, 7]);
    assert_eq!(lossy(&stepper.outcome().output.to_vec()[..state(7).output_len]), "\n<a>, ");
    let changes = |number| -> Vec<_> {
        state(number).changes.iter().map(|(change, known)| (*change, lossy(&known.name))).collect()
    };
    assert_eq!(changes(3), [(Change::Added, "mine".into())]);
    assert_eq!(changes(4), []);
    assert_eq!(changes(9), [(Change::Removed, "list".into())]);
    assert!(stepper.state(0).is_none() && stepper.state(12).is_none());
}

#[test]
fn an_inner_run_is_drawn_inside_those_that_wait() {
    let stepper = stepper(r"\def{a}{}\expandafter{1}{2\expandafter{3}{4\a{}5}6}7");
    let State { rewrite, scene, .. } = stepper.state(4).unwrap();
    let innermost = lossy(&[rewrite.call.to_vec(), scene.rest].concat());
    let drawn = scene.waiting.iter().rev().fold(innermost, |inner, outer| {
        format!("{}[{}]{inner}{}", lossy(&outer.before), lossy(&outer.done), lossy(&outer.after))
    });
    assert_eq!(drawn, r"\expandafter{1}{[2]\expandafter{3}{[4]\a{}5}6}7");
}

#[test]
fn an_error_is_the_last_step_and_a_long_chain_keeps_both_ends() {
    let stepper = stepper(&format!(r"\include{{lib}}\list{}{{\oops{{x}}}}", "{a}".repeat(2000)));
    let state = stepper.state(stepper.count()).unwrap();
    assert_eq!((state.step.kind, state.rewrite.call.to_vec()), (StepKind::Error, br"\oops".into()));
    let chain = chain(&state);
    assert_eq!((chain[0], chain.last()), (3, Some(&(stepper.count() - 1))));
    assert_eq!(chain.len() + state.chain.omitted, 2 * 2001);
}

#[test]
fn each_output_byte_is_the_source_byte_it_maps_to() {
    let stepper = stepper("\\include{lib}% note\n\\expandafter{\\list{a}}{{\\list{b\\#}{}}}{}");
    let outcome = stepper.outcome();
    assert_eq!(lossy(&outcome.output.to_vec()), "a, b#, omega, omega");
    for (offset, byte) in outcome.output.to_vec().into_iter().enumerate() {
        let origin = stepper.origin(offset).unwrap();
        let at = outcome.sources.locate(origin.source).unwrap();
        let source_offset = at.range.start + offset - origin.output.start;
        assert_eq!(at.source.text()[source_offset], byte);
        let outputs = stepper.outputs(at.source.path(), source_offset);
        assert!(outputs.iter().any(|range| range.contains(&offset)));
    }
}

#[test]
fn a_call_in_an_inner_run_leads_to_the_output_of_the_call_that_waits() {
    let main = r"\def{a}{A}(\expandafter{<}{\a{}>})";
    let outputs = stepper(main).outputs("main".as_ref(), main.find(r"\a{}").unwrap());
    assert_eq!(outputs, vec![1..4; 1]);
}
